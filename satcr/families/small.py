"""Single members of a family, solved directly: the bases of inductions, and the n that no argument covers.

A kind of family says in a subclass what its members are and how it draws them. The lower bounds are found
and kept here.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Generator
from contextlib import closing
from dataclasses import dataclass

from satcr.families import tuning
from satcr.families.driver import Context
from satcr.graphs.planarity.planarization import Crossings
from satcr.model.instance import Instance
from satcr.model.proof import LowerBound, Reduction
from satcr.solver.bracket import Bracket
from satcr.solver.cores import lift
from satcr.solver.schedule import narrow


@dataclass(frozen=True, eq=False)
class SmallBound:
    """One member needs `value` crossings, as `bound` is at least `value`.

    If `restricted`, `bound` is not about the member, but about `SmallCases.restricted(n, value)`.
    """

    value: int
    bound: LowerBound
    restricted: bool = False


class SmallCases(ABC):
    """`bounds` and `bases` hold lower bounds for some n.

    The `bases` rest on the parity equations alone, so they hold for every solution of those, drawn or not.
    """

    def __init__(self, context: Context, effort: float = tuning.SMALL_EFFORT) -> None:
        self.context, self.effort = context, effort
        self.bounds: dict[int, SmallBound] = {}
        self.bases: dict[int, SmallBound] = {}
        self._drawn: set[int] = set()

    @abstractmethod
    def member(self, n: int) -> Instance:
        """A simple graph without isolated vertices."""

    @abstractmethod
    def draw(self, n: int, effort: float) -> None:
        """Let the heuristic look for a better drawing of the member."""

    @abstractmethod
    def best(self, n: int) -> Crossings:
        """The best drawing known. It is asked for only after `draw`."""

    @abstractmethod
    def offer(self, n: int, crossings: Crossings) -> None:
        """Take a drawing that a search has found, if it is better than the best."""

    def restricted(self, n: int, value: int) -> Generator[None, None, Instance | None]:
        """The member with capacities that every drawing with fewer than `value` crossings keeps, if any.

        Finding them may take steps. A subclass that gives capacities also overrides `search`.
        """
        yield from ()
        return None

    def lower(self, n: int) -> int:
        """The best lower bound so far."""
        return max(_value(self.bounds, n), _value(self.bases, n))

    def upper(self, n: int) -> int:
        """The crossings of the best drawing, after the heuristic has had one go at the member."""
        if n not in self._drawn:
            self.draw(n, self.effort)
            self._drawn.add(n)
        return self._fewest(n)

    def settle(self, n: int) -> Generator[None]:
        """Find the crossing number of the member."""
        while self.lower(n) < self.upper(n):
            yield from self.at_least(n, self.upper(n))

    def at_least(self, n: int, value: int) -> Generator[None, None, bool]:
        """Prove that the member needs `value` crossings, or find a drawing with fewer. True for the first."""
        if self.lower(n) >= value:
            return True
        restricted = yield from self.restricted(n, value)
        if self.upper(n) < value:
            return False
        with closing(self.search(n, restricted or self.member(n), value)) as bounds:
            for bound in bounds:
                proved = value if bound.value is None else bound.value
                if restricted is None and proved > self.lower(n):
                    self.bounds[n] = SmallBound(proved, bound)
                # The capacities were chosen for `value`, so under them a bound proves that value or nothing.
                if restricted is not None and proved >= value > self.lower(n):
                    self.bounds[n] = SmallBound(value, bound, restricted=True)
                yield
        return self.lower(n) >= value

    def base(self, n: int, value: int) -> Generator[None, None, bool]:
        """Whether parity alone shows that the member needs `value` crossings."""
        if _value(self.bases, n) >= value:
            return True
        self.draw(n, tuning.BASE_EFFORT)
        if self._fewest(n) < value:
            return False
        bracket = Bracket.of(self.member(n), self.context.settings, self.context.resources, parity_only=True)
        bracket.upper = value
        with closing(self._narrow(bracket)) as bounds:
            for bound in bounds:
                if bracket.lower > _value(self.bases, n):
                    self.bases[n] = SmallBound(int(bracket.lower), bound)
                yield
        return _value(self.bases, n) >= value

    def search(self, n: int, instance: Instance, value: int) -> Generator[LowerBound]:
        """The lower bound after each step, until it reaches `value` or a drawing with fewer is offered."""
        bracket = Bracket.of(instance, self.context.settings, self.context.resources)
        bracket.offer_drawing(self.best(n), self._fewest(n))
        bracket.ceiling = value - 1
        try:
            yield from self._narrow(bracket)
        finally:
            if bracket.crossings:
                self.offer(n, lift(instance, [(bracket.core, bracket.crossings)]).crossings)

    def _narrow(self, bracket: Bracket) -> Generator[LowerBound]:
        with closing(narrow(bracket)) as steps:
            while not bracket.done:
                next(steps)
                yield LowerBound(bracket.core.whole, int(bracket.lower), Reduction(bracket.parts))

    def _fewest(self, n: int) -> int:
        # Each crossing is listed on both of its edges.
        return sum(map(len, self.best(n))) // 2


def _value(bounds: dict[int, SmallBound], n: int) -> int:
    return bounds[n].value if n in bounds else 0
