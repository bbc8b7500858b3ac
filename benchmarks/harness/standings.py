"""One contestant against another."""

from __future__ import annotations

from statistics import geometric_mean
from typing import NamedTuple

from benchmarks.harness.runs import Run, Runs
from benchmarks.harness.suites import Case

NOISE = 0.05
"""Seconds by which two runs may differ without either being the faster."""


class Match(NamedTuple):
    """Two runs on one instance. Times are compared under the shorter of their limits."""

    ours: Run
    theirs: Run

    @property
    def limit(self) -> float:
        return min(self.ours.limit, self.theirs.limit)

    def seconds(self, run: Run) -> float:
        return max(run.seconds, 0.001) if run.closed_within(self.limit) else self.limit

    @property
    def lost(self) -> bool:
        """Whether the other closed it clearly sooner, or came nearer to closing what we did not."""
        ours, theirs = self
        if ours.closed:
            return theirs.closed and ours.seconds > 1.1 * theirs.seconds + NOISE
        return theirs.closed or theirs.lower > ours.lower or theirs.upper < ours.upper


def matches(runs: Runs, cases: list[Case], ours: str, theirs: str) -> list[Match]:
    both = ((runs.get(ours, case), runs.get(theirs, case)) for case in cases)
    return [Match(a, b) for a, b in both if a and b and not a.error and not b.error]


def hard(found: list[Match]) -> list[Match]:
    """Those that take the other more than a second."""
    return [match for match in found if match.seconds(match.theirs) > 1]


def speedup(found: list[Match]) -> float | None:
    """The geometric mean of their time over ours, with time-outs counted at the limit."""
    return geometric_mean(m.seconds(m.theirs) / m.seconds(m.ours) for m in found) if found else None
