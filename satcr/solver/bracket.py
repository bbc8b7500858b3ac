"""What is known about one core: a drawing above, a derivation below."""

from __future__ import annotations

import math
from collections.abc import Collection, Sequence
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
    """`lower` ≤ optimum ≤ `upper`; an infeasible core has both infinite. Strategies narrow it in turns.

    A threshold question ends early: once `lower` is above `ceiling`, or `upper` is at most `enough`.
    If `relaxed`, a model that is not drawn ends it too. With `parity_only`, the bounds are not on drawings
    but on the solutions of the parity equations, as a lemma needs them. `deadline` is only advice.
    """

    def __init__(
        self,
        core: Core,
        settings: Settings,
        resources: Resources = NO_RESOURCES,
        *,
        relaxed: bool = False,
        parity_only: bool = False,
    ) -> None:
        self.parity_only = parity_only
        self.core, self.settings, self.relaxed = core, settings, relaxed
        self.resources = resources
        self.lower: float = 0
        self.upper: float = math.inf
        self.ceiling: float = math.inf
        self.enough: float = 0
        self.hints: Sequence[Collection[int]] = ()
        self.deadline = Deadline()
        self.parts: tuple[Part, ...] = ()
        self.crossings: Crossings | None = None
        self.candidate: list[Pair] | None = None

    @classmethod
    def of(
        cls,
        instance: Instance,
        settings: Settings,
        resources: Resources = NO_RESOURCES,
        *,
        parity_only: bool = False,
    ) -> Bracket:
        """For a simple graph without isolated vertices, as it is."""
        bundles = [single(instance.edges, e) for e in range(len(instance.edges))]
        return cls(Core(instance, bundles, False), settings, resources, parity_only=parity_only)

    @property
    def goal(self) -> float:
        """Refuting "at most this" would end the search."""
        return min(self.upper - 1, self.ceiling)

    @property
    def done(self) -> bool:
        settled = self.lower >= self.upper or self.lower > self.ceiling or self.upper <= self.enough
        return settled or self.candidate is not None

    @cached_property
    def symmetries(self) -> list[Permutation]:
        return generators(self.core.pairs) if self.settings.symmetry else []

    @cached_property
    def orbits(self) -> Orbits:
        return Orbits(self.core.pairs, self.symmetries)

    @cached_property
    def order(self) -> InsertionOrder:
        return insertion_order(self.core.pairs)

    def assume(self, most: int) -> Fact:
        return assume_at_most(self.core.pairs.weights, most)

    def offer_drawing(self, crossings: Crossings, cost: int) -> None:
        if cost < self.upper:
            self.upper, self.crossings = cost, crossings
            self._check()

    def offer_model(self, crossed: list[Pair]) -> None:
        """Take a model of the static formula, which nobody has tried to draw."""
        if self.parity_only:
            self.upper = min(self.upper, sum(map(self.core.instance.weight, crossed)))
        else:
            self.candidate = crossed

    def offer_bound(self, fact: Fact) -> None:
        """Take a bound on the objective, or a contradiction, that assumes nothing."""
        if not fact.is_contradiction:
            fact = tightened(self.core.pairs, fact)
        value = math.inf if fact.is_contradiction else fact.bound
        if value > self.lower:
            bound = LowerBound(self.core.instance, None if fact.is_contradiction else fact.bound, fact)
            self.offer_parts((self.core.part(bound),), value)

    def offer_parts(self, parts: tuple[Part, ...], value: float) -> None:
        if value > self.lower:
            self.lower, self.parts = value, parts
            self._check()

    def _check(self) -> None:
        if self.lower > self.upper:
            raise SolverError(
                f"a drawing of cost {self.upper} exists, yet it was refuted; "
                f"the SAT solver {self.settings.solver or 'in use'!r} gave a wrong answer, or satcr has a bug"
            )
