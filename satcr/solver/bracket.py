"""What is known about the optimum of one core: a drawing above it, and a derivation below it.

The two bounds *bracket* the optimum, as two points bracket a root in numerical analysis. The strategies of a
search read their goal from the bracket and offer it what they find, and it keeps the best of each kind.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Generator, Sequence
from functools import cached_property

from satcr.base.deadline import Deadline
from satcr.base.errors import SolverError
from satcr.graphs.automorphisms import generators
from satcr.graphs.planarity.planarization import Crossings
from satcr.graphs.reductions import single
from satcr.model.instance import Instance, Pair
from satcr.model.proof import Fact, LowerBound, Part, Permutation
from satcr.solver.cores import Core
from satcr.solver.lp.facts import Orbits, assume_at_most, tightened
from satcr.solver.sat.encoding.insertion_order import InsertionOrder, insertion_order
from satcr.solver.settings import NO_RESOURCES, Resources, Settings


class Bracket:
    """`lower` ≤ optimum ≤ `upper`. An infeasible core ends with both infinite.

    With `parity_only`, the bounds are not on drawings but on the solutions of the parity equations, of which
    there are more. A lemma needs that stronger kind of lower bound (see `MinorBound`).
    """

    def __init__(
        self,
        core: Core,
        settings: Settings,
        resources: Resources = NO_RESOURCES,
        *,
        parity_only: bool = False,
    ) -> None:
        self.core, self.settings, self.resources = core, settings, resources
        self.parity_only = parity_only
        self.lower: float = 0
        self.parts: tuple[Part, ...] = ()
        """The derivation of `lower`: subgraphs without a common edge, whose bounds add up to it."""
        self.upper: float = math.inf
        self.crossings: Crossings | None = None
        """The drawing that costs `upper`."""
        self.ceiling: float = math.inf
        """A threshold question is answered with no once `lower` is above this."""
        self.enough: float = 0
        """A threshold question is answered with yes once `upper` is at most this."""
        self.hints: Sequence[Collection[int]] = ()
        """Sets of vertices that, with the rest contracted, are likely to give the LP a good lemma."""
        self.deadline = Deadline()
        """Advice on what is still worth starting. It is the caller who stops the steps."""
        self.candidate: list[Pair] | None = None
        """A subclass ends the search by keeping here a model that `offer_model` was given."""

    @classmethod
    def of(
        cls,
        instance: Instance,
        settings: Settings,
        resources: Resources = NO_RESOURCES,
        *,
        parity_only: bool = False,
    ) -> Bracket:
        """For a simple graph without isolated vertices, with no reduction."""
        bundles = [single(instance.edges, e) for e in range(len(instance.edges))]
        return cls(Core(instance, bundles, is_block=False), settings, resources, parity_only=parity_only)

    @property
    def goal(self) -> float:
        """Refuting "at most this" would end the search."""
        return min(self.upper - 1, self.ceiling)

    @property
    def done(self) -> bool:
        """Whether the bounds have met, or answer the threshold question."""
        settled = self.lower >= self.upper or self.lower > self.ceiling or self.upper <= self.enough
        return settled or self.candidate is not None

    @cached_property
    def symmetries(self) -> list[Permutation]:
        """Generators of the automorphisms that keep the weights and the capacities."""
        return generators(self.core.pairs) if self.settings.symmetry else []

    @cached_property
    def orbits(self) -> Orbits:
        """The orbits of the pairs under the symmetries."""
        return Orbits(self.core.pairs, self.symmetries)

    @cached_property
    def order(self) -> InsertionOrder:
        return insertion_order(self.core.pairs)

    def assume(self, most: int) -> Fact:
        """The assumption that a drawing costs at most `most`, for a strategy to refute."""
        return assume_at_most(self.core.pairs.weights, most)

    def offer_drawing(self, crossings: Crossings, cost: int) -> None:
        """Keep a drawing of the core, if it is the best so far."""
        if cost < self.upper:
            self.upper, self.crossings = cost, crossings
            self._check()

    def offer_model(self, crossed: list[Pair]) -> None:
        """With `parity_only`: take the crossings of a solution of the parity equations."""
        self.upper = min(self.upper, sum(map(self.core.instance.weight, crossed)))

    def offer_bound(self, fact: Fact) -> None:
        """Take a bound on the objective, or a contradiction, that assumes nothing."""
        if not fact.is_contradiction:
            fact = tightened(self.core.pairs, fact)
        value = math.inf if fact.is_contradiction else fact.bound
        if value > self.lower:
            bound = LowerBound(self.core.instance, None if fact.is_contradiction else fact.bound, fact)
            self.offer_parts((self.core.part(bound),), value)

    def offer_parts(self, parts: tuple[Part, ...], value: float) -> None:
        """Keep parts whose bounds add up to `value`, if that is the best so far."""
        if value > self.lower:
            self.lower, self.parts = value, parts
            self._check()

    def _check(self) -> None:
        if self.lower > self.upper:
            raise SolverError(
                f"a drawing of cost {self.upper} exists, yet it was refuted; "
                f"the SAT solver {self.settings.solver or 'in use'!r} gave a wrong answer, or satcr has a bug"
            )


Narrow = Callable[[Bracket], Generator[None]]
"""The type of `schedule.narrow`, for a strategy that has a smaller graph to solve."""
