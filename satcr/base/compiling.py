"""Kernels: the inner loops that numba compiles, once, cached, and not in silence.

A kernel takes numbers, arrays and NamedTuples of those. It checks no index, and cannot be interrupted, so it
does a bounded amount of work and returns. There are four decorators:

- `kernel` may make arrays, and can be called from Python.
- `lean` makes no array. Its caller lends it all the room that it needs. Most kernels are lean.
- `inner` is a lean function that only kernels call. It is compiled, and then built into each of them.
- `pasted` is for a piece of one kernel that calls large ones, which `inner` would compile once more.

numba copies the functions that a kernel calls, and the globals that it reads, into its machine code, but
renews that code only when the kernel's own file changes. So the cache here also knows the source of the
modules that the kernel's module imports from, and the value of each number that the kernel reads.
"""

from __future__ import annotations

import math
import sys
import zlib
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager
from functools import cache
from itertools import product
from numbers import Number
from pathlib import Path
from types import ModuleType
from typing import Any

import numba
import numpy as np
from numba.core import event, types
from numba.core.dispatcher import Dispatcher
from numpy.typing import NDArray

from satcr.base.errors import SatcrError
from satcr.checker.kernel_cache import NO_COMPILER, cached_njit

if numba.config.DISABLE_JIT:  # type: ignore[attr-defined]
    raise SatcrError(NO_COMPILER)

Array = NDArray[Any]

_OPTIONS: dict[str, Any] = {"error_model": "numpy", "no_cfunc_wrapper": True, "nogil": True}
"""Division by zero raises nothing, no entry for C is compiled, and other threads may run meanwhile."""

_LEAN: dict[str, Any] = {"_nrt": False, "no_rewrites": True}
"""No reference counts, and no time is spent on looking for expressions on whole arrays."""

CACHE_LINE = 64
"""In bytes."""


@cache
def _stamp(name: str) -> int:
    """A checksum of a module, and of all modules of satcr from which it takes a function or a class."""
    module = sys.modules[name]
    callables = filter(callable, vars(module).values())
    sources = {getattr(value, "__module__", None) or name for value in callables} - {name}
    stamps = [_stamp(source) for source in sorted(sources) if source.startswith("satcr.")]
    return zlib.crc32(Path(module.__file__ or "").read_bytes() + repr(stamps).encode())


def _numbers_read(function: Callable[..., Any], seen: set[object]) -> Iterator[tuple[str, object]]:
    """Each number that a kernel, or one that it calls, reads as `NAME` or as `module.NAME`."""
    seen.add(function)
    names = function.__code__.co_names
    scopes = [function.__globals__]
    scopes += [vars(value) for value in map(function.__globals__.get, names) if isinstance(value, ModuleType)]
    for scope, name in product(scopes, names):
        value = scope.get(name)
        if isinstance(value, Number | tuple):
            yield name, value
        elif isinstance(value, Dispatcher) and value.py_func not in seen:
            yield from _numbers_read(value.py_func, seen)


def _one_version(compiled: Any) -> Any:
    """Keep numba from compiling it anew for each constant, and width of integer, that a kernel passes."""
    resolve = compiled.get_call_template
    compiled.get_call_template = lambda given, named: resolve(
        tuple(types.int64 if isinstance(kind, types.Integer) else types.unliteral(kind) for kind in given),
        named,
    )
    return compiled


def kernel(function: Callable[..., Any], **options: Any) -> Callable[..., Any]:
    """Compile `function` on first use, and cache the code wherever numba finds a writable folder."""
    function.__qualname__ += f"_{_stamp(function.__module__):08x}"
    compiled = _one_version(cached_njit(function, options | _OPTIONS))
    stored = compiled._cache
    # The numbers are looked up only on first use, as what the function calls may not be defined yet.
    if key := getattr(stored, "_index_key", None):
        stored._index_key = lambda *given: (key(*given), repr(list(_numbers_read(function, set()))))
    return compiled


def lean(function: Callable[..., Any]) -> Callable[..., Any]:
    """A kernel that makes no array, and so can do without reference counts, which cost half its time."""
    return kernel(function, **_LEAN)


def pasted(function: Callable[..., Any]) -> Callable[..., Any]:
    """A function that is never compiled by itself: its statements take the place of each call."""
    return numba.njit(inline="always")(function)


def inner(function: Callable[..., Any]) -> Callable[..., Any]:
    """A lean function for kernels to call. It has no entry from Python."""
    options: dict[str, Any] = _OPTIONS | _LEAN | {"no_cpython_wrapper": True, "forceinline": True}
    return _one_version(numba.njit(**options)(function))


@inner
def uniform(state: Array) -> float:
    """A random number in [0, 1), by Knuth's 64-bit congruential generator, whose state is `state[0]`."""
    state[0] = state[0] * 6364136223846793005 + 1442695040888963407
    return ((state[0] >> 24) & (2**40 - 1)) * 2.0**-40


def random_state(seed: int) -> Array:
    """A state for `uniform`."""
    return np.array([zlib.crc32(b"%d" % seed)], np.int64)


def floats(*shape: int) -> Array:
    """32-bit zeros that start on a cache line, as vectors are read twice as fast from there."""
    size, item_bytes = math.prod(shape), 4
    room = np.zeros(size + CACHE_LINE // item_bytes, np.float32)
    start = -room.__array_interface__["data"][0] % CACHE_LINE // item_bytes
    return room[start : start + size].reshape(shape)


def as_ends(edges: Any) -> Array:
    """An edge list in the one array type that the kernels are compiled for."""
    return np.ascontiguousarray(edges, dtype=np.int32).reshape(-1, 2)


class _FirstCompile(event.Listener):
    def __init__(self, callback: Callable[[], None] | None = None) -> None:
        self.callback = callback

    def on_start(self, _: Any) -> None:
        callback, self.callback = self.callback, None
        if callback:
            callback()

    def on_end(self, _: Any) -> None:
        pass


_listener = _FirstCompile()
event.register("numba:compile", _listener)


def on_compile(callback: Callable[[], None]) -> None:
    """Call `callback` once, if and when a kernel is not found in the cache."""
    _listener.callback = callback


def when_compiling(callback: Callable[[], None]) -> AbstractContextManager[object]:
    """As `on_compile`, for the length of a `with`."""
    return event.install_listener("numba:compile", _FirstCompile(callback))
