"""A rest for the garbage collector, while a great many objects are made that all stay.

Python looks for cycles whenever enough new objects have piled up. Where none of them is garbage, as in
building a large graph, those looks are wasted time.
"""

from __future__ import annotations

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def no_collecting() -> Iterator[None]:
    """A context manager or decorator. It leaves the collector on or off, as it found it."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()
