"""A guard against a false theorem: no lower bound on a family may exceed the certificate's own drawings.

If the theorems are sound, this rejects nothing. No proof rests on it. It is there because the theorems on
families are new, and it stops a false bound however large the first n is at which a drawing beats it.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass

from satcr.checker.formulas import Formula
from satcr.checker.reading import require

CONTRADICTION = "the lower bound exceeds the certificate's own drawing"


@dataclass(frozen=True)
class Series:
    """Checked drawings for n = first, first + period, …, or only for the first if the period is 0.

    Along these n, `cost` is a polynomial of degree at most 2.
    """

    first: int
    period: int
    cost: Callable[[int], int]

    @classmethod
    def linear(cls, first: int, period: int, cost: int, step: int) -> Series:
        """The first drawing has `cost` crossings, and each further one has `step` more."""
        return cls(first, period, lambda n: cost + (n - first) // period * step)

    @classmethod
    def single(cls, n: int, cost: int) -> Series:
        """One drawing."""
        return cls(n, 0, lambda _: cost)

    def covers(self, n: int) -> bool:
        """Whether it has a drawing for n."""
        return n == self.first or (n > self.first and self.period > 0 and (n - self.first) % self.period == 0)


def check_below_drawings(
    lower: Formula, from_n: int, small: Mapping[int, int], drawings: Iterable[Series]
) -> None:
    """That no drawing beats a lower bound. Those are `lower` for n ≥ `from_n`, and `small` for single n."""
    for series in drawings:
        for n in filter(series.covers, small):
            require(small[n] <= series.cost(n), f"{CONTRADICTION} for n = {n}")
        # In steps of `period`, the formula is a polynomial too. Z(m, n) has the period 2.
        period = math.lcm(series.period or 1, len(lower.constants), 2)
        start = max(from_n, series.first)
        for first in filter(series.covers, range(start, start + period)):
            n = _tightest(lower, series, first, period) if series.period else first
            require(lower.at(n) <= series.cost(n), f"{CONTRADICTION} for n = {n}")


def _tightest(lower: Formula, series: Series, first: int, period: int) -> int:
    """The n among first, first + period, … at which the drawings have the least room above the formula.

    The room is a polynomial of degree at most 2, so three values determine it. It must not fall for ever.
    """
    room = [series.cost(n) - lower.at(n) for n in (first, first + period, first + 2 * period)]
    rise = room[1] - room[0]
    bend = room[2] - room[1] - rise
    require(bend > 0 or (bend == 0 and rise >= 0), f"{CONTRADICTION} for large n")
    # From step t to step t + 1, the room changes by rise + t · bend.
    return first if rise >= 0 else first + period * math.ceil(-rise / bend)
