"""Time limits, and a pace for chores, such as saving, that must not take up much of the time."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

CHORE_SHARE = 0.1
"""The fraction of the time that a chore may take, unless it is given another."""


class Deadline:
    """A moment `seconds` from now, or never. One that never comes still serves as a stopwatch.

    Benchmarks pass `time.process_time` as the clock.
    """

    def __init__(self, seconds: float | None = None, clock: Callable[[], float] = time.monotonic) -> None:
        self.clock = clock
        self._start = clock()
        self._seconds = math.inf if seconds is None else seconds
        self._pauses, self._paused_at = 0, 0.0

    @property
    def elapsed(self) -> float:
        return self.clock() - self._start

    @property
    def left(self) -> float:
        """The seconds that remain, which are never negative."""
        used = self._paused_at if self._pauses else self.elapsed
        return max(0.0, self._seconds - used)

    @property
    def passed(self) -> bool:
        return self.left <= 0

    @contextmanager
    def paused(self) -> Iterator[None]:
        """The time within elapses, but is not taken from what is left. Pauses may overlap."""
        if not self._pauses:
            self._paused_at = self.elapsed
        self._pauses += 1
        try:
            yield
        finally:
            self._pauses -= 1
            if not self._pauses:
                self._seconds += self.elapsed - self._paused_at

    def within(self, seconds: float) -> Deadline:
        """The earlier of this deadline and `seconds` from now."""
        return Deadline(min(seconds, self.left), self.clock)


class Pace:
    """A chore, done in a `with`, is due every `seconds`, but for at most `share` of the time."""

    def __init__(
        self, seconds: float, share: float = CHORE_SHARE, clock: Callable[[], float] = time.monotonic
    ) -> None:
        self._seconds, self._share = seconds, share
        self._wait = Deadline(seconds, clock)
        """Until the chore is due. While it is being done, this times it."""

    @property
    def is_due(self) -> bool:
        return self._wait.passed

    def __enter__(self) -> None:
        self._wait = Deadline(None, self._wait.clock)

    def __exit__(self, *_: object) -> None:
        self._wait = Deadline(max(self._seconds, self._wait.elapsed / self._share), self._wait.clock)
