"""Compiling kernels: once, cached, and not in silence."""

from __future__ import annotations

import math
import sys
import zlib
from collections.abc import Callable
from contextlib import AbstractContextManager
from functools import cache
from pathlib import Path
from typing import Any

import numba
import numpy as np
from numba.core import event, types
from numpy.typing import NDArray

from satcr.base.errors import SatcrError
from satcr.checker.kernel_cache import NO_COMPILER, cached_njit

if numba.config.DISABLE_JIT:  # type: ignore[attr-defined]
    raise SatcrError(NO_COMPILER)

Array = NDArray[Any]

_OPTIONS: dict[str, Any] = {"error_model": "numpy", "no_cfunc_wrapper": True, "nogil": True}


@cache
def _stamp(name: str) -> int:
    """A checksum of a module and of all that it imports from satcr, which numba's cache would overlook."""
    module = sys.modules[name]
    homes = {getattr(value, "__module__", None) or name for value in vars(module).values() if callable(value)}
    stamps = [_stamp(home) for home in sorted(homes - {name}) if home.startswith("satcr.")]
    return zlib.crc32(Path(module.__file__ or "").read_bytes() + repr(stamps).encode())


def kernel(function: Callable[..., Any], **options: Any) -> Callable[..., Any]:
    """Compile `function` on first use, and cache the code wherever numba finds a writable folder."""
    function.__qualname__ += f"_{_stamp(function.__module__):08x}"
    return cached_njit(function, options | _OPTIONS)


def lean(function: Callable[..., Any]) -> Callable[..., Any]:
    """A kernel that makes no array, and so can do without reference counts, which cost half its time."""
    return kernel(function, _nrt=False)


def inner(function: Callable[..., Any]) -> Callable[..., Any]:
    """A lean function for kernels to call. It has no entry from Python, and one version for all integers."""
    options: dict[str, Any] = _OPTIONS | {"_nrt": False, "no_cpython_wrapper": True, "forceinline": True}
    compiled: Any = numba.njit(**options)(function)
    resolve = compiled.get_call_template
    compiled.get_call_template = lambda given, named: resolve(
        tuple(types.int64 if isinstance(kind, types.Integer) else types.unliteral(kind) for kind in given),
        named,
    )
    return compiled


@inner
def uniform(state: Array) -> float:
    """A random number in [0, 1), by Knuth's 64-bit congruential generator."""
    state[0] = state[0] * 6364136223846793005 + 1442695040888963407
    return ((state[0] >> 24) & (2**40 - 1)) * 2.0**-40


def random_state(seed: int) -> Array:
    return np.array([zlib.crc32(b"%d" % seed)], np.int64)


def floats(*shape: int) -> Array:
    """Zeros that start on a cache line, as lanes are read twice as fast from there."""
    size = math.prod(shape)
    room = np.zeros(size + 16, np.float32)
    start = -room.__array_interface__["data"][0] % 64 // 4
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
