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


class Pace:
    """A chore, done in a `with`, is due every `seconds`, but for at most `share` of the time."""

    def __init__(
        self, seconds: float, share: float = 0.1, clock: Callable[[], float] = time.monotonic
    ) -> None:
        self._seconds, self._share, self._wait = seconds, share, Deadline(seconds, clock)

    @property
    def is_due(self) -> bool:
        return self._wait.passed

    def __enter__(self) -> None:
        self._wait = Deadline(None, self._wait.clock)

    def __exit__(self, *_: object) -> None:
        self._wait = Deadline(max(self._seconds, self._wait.elapsed / self._share), self._wait.clock)
