"""Long work as a series of short steps.

Whatever may take long is written as a generator that yields often, and returns its result. What happens
between two yields is a *step*. The caller can stop after any step, go on later, or take turns with other
work (see `satcr.base.scheduler`), all without threads. Closing the generator frees what it holds.
"""

from __future__ import annotations

from collections.abc import Generator
from contextlib import closing
from typing import Any, TypeVar

from satcr.base.deadline import Deadline

T = TypeVar("T")


def advance(steps: Generator[Any, None, Any]) -> bool:
    """Take one step. False if the work has ended."""
    try:
        next(steps)
    except StopIteration:
        return False
    return True


def finish(steps: Generator[Any, None, T], deadline: Deadline) -> T | None:
    """What the steps return, or None if the deadline comes first. They are closed either way."""
    with closing(steps):
        while not deadline.passed:
            try:
                next(steps)
            except StopIteration as stop:
                value: T = stop.value
                return value
    return None
