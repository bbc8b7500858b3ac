"""What the two compiled proof checkers, for DRAT and for LRAT, share.

A *kernel* is a function that numba compiles. Compiled code does not check its indices, so a kernel must test
each number from the proof before it uses it as one.

As in the binary formats, the literals v and −v are held as 2v and 2v + 1, so that `^ 1` negates. The
number 0 closes a clause, and 1 is no literal.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numba
import numpy as np

from satcr.checker.kernel_cache import NO_COMPILER, cached_njit
from satcr.checker.reading import Array

if numba.config.DISABLE_JIT:  # type: ignore[attr-defined]
    raise OSError(NO_COMPILER)  # not `Rejected`, as the certificate may be right

ADD, DELETE = b"ad"
"""The bytes with which a step begins."""
TOO_LARGE = 2**35
"""Above any number of five bytes, and any index."""
SPARE_VARIABLES = 2**20
"""A proof may bring in this many variables of its own."""

MALFORMED = "the clausal proof is malformed, or expands beyond the limit"
INCOMPLETE = "the clausal proof ends before a contradiction"

Record = Any
"""Named integers that a kernel can change in place. It writes `used.trail`, and Python `used["trail"]`."""


def record(**values: int) -> Record:
    """A `Record` with these fields and first values."""
    return np.array([tuple(values.values())], [(name, np.int64) for name in values])[0]


def kernel(function: Callable[..., Any]) -> Callable[..., Any]:
    """For Python to call. Kernels allocate nothing, so they are compiled without reference counts."""
    return cached_njit(function, {"nogil": True, "_nrt": False, "no_cfunc_wrapper": True})


def inner(function: Callable[..., Any]) -> Callable[..., Any]:
    """For kernels to call. Without an entry from Python it compiles in half the time."""
    options: dict[str, Any] = {"_nrt": False, "no_cfunc_wrapper": True, "no_cpython_wrapper": True}
    return numba.njit(**options)(function)


@inner
def number(proof: Array, at: int) -> tuple[int, int]:
    """The number that starts here, seven bits a byte, and where the next does. TOO_LARGE if there is none."""
    value = 0
    for i in range(min(5, len(proof) - at)):
        value |= (proof[at + i] & 127) << (7 * i)
        if proof[at + i] < 128:
            return value, at + i + 1
    return TOO_LARGE, at
