"""What is proved of one formula so far, residue by residue.

The searches offer arguments. Each is tried on ever smaller members, to find the first n from which it holds,
and is kept if it is the best for its residue.
"""

from __future__ import annotations

import math
from collections.abc import Generator, Iterable
from fractions import Fraction

from satcr.families import tuning
from satcr.families.formula import Formula
from satcr.families.periodic.argument import Argument, ResidueBound, WindowSum, horizon, sums
from satcr.families.periodic.tile import Tile
from satcr.families.periodic.windows import route_period, routes

CHECKED_EDGES = 4000
"""The largest member that the checker builds."""


class Cases:
    """`target` is the formula to prove, and `best[r]` is for the n ≡ r modulo `period`.

    The arcs of a ring's window depend on n modulo `arc_period`, which divides `period`.
    """

    def __init__(self, tile: Tile, target: Formula) -> None:
        self.tile, self.target, self.slope = tile, target, target.slope
        self.arc_period = route_period(routes(tile).values()) if tile.ring else 1
        self.period = math.lcm(target.period, self.arc_period)
        self.best: dict[int, ResidueBound] = {}

    def constant(self, r: int) -> Fraction:
        """The target's."""
        return self.target.constants[r % self.target.period]

    def proved(self, r: int) -> Fraction | None:
        """The constant that goes with the target's slope, once that is proved."""
        if r in self.best and self.best[r].slope == self.slope:
            return self.best[r].constant
        return None if self.slope else Fraction(0)

    def missing(self) -> list[int]:
        """The residues for which the target is not yet proved."""
        return [r for r in range(self.period) if (got := self.proved(r)) is None or got < self.constant(r)]

    def offer_sum(self, total: WindowSum, residues: Iterable[int], slope: Fraction) -> Generator[None]:
        """Offer a sum that has at least this slope, with the best constant that it gives for each residue."""
        for r in residues:
            if slope == self.slope:
                # Crossings are whole, so the constant is rounded up to one that the residue allows.
                constant = self.constant(r) - max(0, math.floor(self.constant(r) - total.constant))
            else:
                constant = Fraction(math.floor(total.constant))
            yield from self.offer(total, r, slope, constant)

    def offer(self, argument: Argument, r: int, slope: Fraction, constant: Fraction) -> Generator[None]:
        """Keep the argument if it gives this bound, and that is the best for the residue."""
        if r in self.best and (slope, constant) <= (self.best[r].slope, self.best[r].constant):
            return
        if bound := (yield from self.bound(argument, r, slope, constant)):
            self.best[r] = bound

    def bound(
        self, argument: Argument, r: int, slope: Fraction, constant: Fraction
    ) -> Generator[None, None, ResidueBound | None]:
        """With the least first n from which the argument gives slope · n + constant, if there is one."""
        tile, leaves, first = self.tile, sums(argument), None
        reach = max(leaf.reach(tile) for leaf in leaves)
        last_checked = horizon(tile, reach + tile.step, self.period) + self.period + 1
        if last_checked * max(tile.size, len(tile.links)) > CHECKED_EDGES:
            return None
        repeats_from = horizon(tile, reach, self.arc_period)
        top = max(repeats_from, tuning.LATEST_START_EDGES // len(tile.links))
        for n in range(top + (r - top) % self.period, 0, -self.period):
            margin = min(leaf.slope * n + leaf.constant for leaf in leaves) - slope * n - constant
            is_enough = margin > -1 if slope == self.slope else margin >= 0
            if not is_enough or (n <= repeats_from and not all(leaf.fits(tile, n) for leaf in leaves)):
                break
            first = n
            yield
        return None if first is None else ResidueBound(argument, first, slope, constant)
