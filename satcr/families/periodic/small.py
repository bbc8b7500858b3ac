"""Single members of a strip or ring, for `SmallCases`."""

from __future__ import annotations

from satcr.families.driver import Context
from satcr.families.periodic.upper import UpperBounds
from satcr.families.small import SmallCases
from satcr.graphs.planarity.planarization import Crossings
from satcr.model.instance import Instance


class SmallPeriodic(SmallCases):
    """A better drawing of one member is taken apart, and so may give a better formula for all."""

    def __init__(self, drawings: UpperBounds, context: Context) -> None:
        super().__init__(context)
        self.drawings = drawings

    def member(self, n: int) -> Instance:
        return self.drawings.tile.member(n)

    def draw(self, n: int, effort: float) -> None:
        self.drawings.draw(n, effort)

    def best(self, n: int) -> Crossings:
        return self.drawings.drawing(n)

    def offer(self, n: int, crossings: Crossings) -> None:
        self.drawings.offer(n, crossings)
