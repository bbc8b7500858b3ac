"""Long work is a generator that yields often, so that it can share a core and be stopped at any time."""

from __future__ import annotations

from collections.abc import Generator
from contextlib import closing
from typing import Any, TypeVar

from satcr.base.deadline import Deadline

T = TypeVar("T")


def finish(steps: Generator[Any, None, T], deadline: Deadline) -> T | None:
    """What the steps return, or None if the deadline comes first."""
    with closing(steps):
        while not deadline.passed:
            try:
                next(steps)
            except StopIteration as stop:
                value: T = stop.value
                return value
    return None
