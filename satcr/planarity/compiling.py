"""Compiling kernels: once, cached, and not in silence."""

from __future__ import annotations

import zlib
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import numba
import numpy as np
from numba.core import event
from numpy.typing import NDArray

Array = NDArray[Any]


@cache
def _source_stamp() -> int:
    return zlib.crc32(b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py"))))


def kernel(function: Callable[..., Any], **options: Any) -> Callable[..., Any]:
    """Compile `function` on first use, and cache the code wherever numba finds a writable folder."""
    # numba notices a change in the kernel's own file, but not in a kernel that it calls from this package.
    function.__qualname__ += f"_{_source_stamp():08x}"
    options |= {"nogil": True, "error_model": "numpy"}
    try:
        return numba.njit(cache=True, **options)(function)
    except RuntimeError:  # a read-only install and a read-only home
        return numba.njit(**options)(function)


def inner(function: Callable[..., Any]) -> Callable[..., Any]:
    """A kernel that makes no array, and so can do without reference counts, which cost half its time."""
    return kernel(function, _nrt=False)


def as_ends(edges: Any) -> Array:
    """An edge list in the one array type that the kernels are compiled for."""
    return np.ascontiguousarray(edges, dtype=np.int32).reshape(-1, 2)


class _FirstCompile(event.Listener):
    def __init__(self) -> None:
        self.callback: Callable[[], None] | None = None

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
