"""Single members, solved directly: the bases of inductions, and the n that no argument covers."""

from __future__ import annotations

from collections.abc import Generator
from contextlib import closing

from satcr.families.periodic.upper import UpperBounds, count
from satcr.model.proof import LowerBound, Reduction
from satcr.solver.bracket import Bracket
from satcr.solver.cores import lift
from satcr.solver.sat.backends.registry import find
from satcr.solver.schedule import narrow
from satcr.solver.settings import Settings


class SmallCases:
    """`bounds` and `bases` have lower bounds for some n. The bases rest on parity alone."""

    def __init__(self, upper: UpperBounds, settings: Settings) -> None:
        self.upper, self.settings = upper, settings
        self.bounds: dict[int, LowerBound] = {}
        self.bases: dict[int, LowerBound] = {}

    def lower(self, n: int) -> int:
        return max(_value(self.bounds, n), _value(self.bases, n))

    def settle(self, n: int) -> Generator[None]:
        self.upper.draw(n, 1)
        if self.lower(n) < count(self.upper.drawing(n)):
            bracket = Bracket.of(self.upper.tile.member(n), self.settings)
            bracket.offer_drawing(self.upper.drawing(n), count(self.upper.drawing(n)))
            try:
                yield from self._narrow(n, bracket)
            finally:
                if bracket.crossings:
                    self.upper.offer(
                        n, lift(bracket.core.whole, [(bracket.core, bracket.crossings)]).crossings
                    )

    def base(self, n: int, value: int) -> Generator[None, None, bool]:
        """Whether parity alone shows that the member has this many crossings."""
        if _value(self.bases, n) < value:
            self.upper.draw(n, 2)
            if count(self.upper.drawing(n)) < value:
                return False
            bracket = Bracket.of(self.upper.tile.member(n), self.settings, parity_only=True)
            bracket.upper = value
            yield from self._narrow(n, bracket)
        return _value(self.bases, n) >= value

    def _narrow(self, n: int, bracket: Bracket) -> Generator[None]:
        try:
            with closing(narrow(bracket, find(self.settings.solver, self.settings.certify))) as steps:
                while not bracket.done:
                    yield next(steps)
        finally:
            bound = LowerBound(bracket.core.whole, int(bracket.lower), Reduction(bracket.parts))
            found = self.bases if bracket.parity_only else self.bounds
            if bracket.lower > _value(found, n):
                found[n] = bound


def _value(bounds: dict[int, LowerBound], n: int) -> int:
    return (bounds[n].value or 0) if n in bounds else 0
