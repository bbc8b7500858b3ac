"""Time limits."""

from __future__ import annotations

import math
import time
from collections.abc import Callable


class Deadline:
    """A moment `seconds` from now, or never. Benchmarks pass `time.process_time` as the clock."""

    def __init__(self, seconds: float | None = None, clock: Callable[[], float] = time.monotonic) -> None:
        self.clock = clock
        self._start = clock()
        self._seconds = math.inf if seconds is None else seconds

    @property
    def elapsed(self) -> float:
        return self.clock() - self._start

    @property
    def left(self) -> float:
        return max(0.0, self._seconds - self.elapsed)

    @property
    def passed(self) -> bool:
        return self.left <= 0

    def within(self, seconds: float) -> Deadline:
        """The earlier of this deadline and `seconds` from now."""
        return Deadline(min(seconds, self.left), self.clock)
