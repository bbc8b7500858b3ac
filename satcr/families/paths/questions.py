"""Threshold questions about one graph's products, asked as cheaply as they can be.

The methods never need an optimum, only to know "is it at least k?". The `Oracle` puts that first to the
drawings already seen, then to the lemmas of subgraphs, then to the heuristic, and only then to the exact
search, which is run a slice at a time. Most hopeless questions end with a drawing in milliseconds.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Generator, Hashable
from dataclasses import dataclass, field

from satcr.base.deadline import Deadline
from satcr.families import tuning
from satcr.families.driver import Context
from satcr.families.paths.lemmas import Lemma, SubgraphLemmas
from satcr.families.paths.proof import value_of
from satcr.families.paths.windows import copies
from satcr.model.drawing import Drawing
from satcr.model.factor import Factor
from satcr.model.instance import Instance, Pair
from satcr.model.proof import LowerBound, Reduction
from satcr.solver.heuristic.restarts import draw
from satcr.solver.solve import Search


@dataclass(eq=False)
class Problem:
    """An instance on G □ Pn, whose optimum lies between `lower` and `upper`.

    `role` says in words what it is for. `witness` is the crossings of a feasible drawing that costs `upper`.
    """

    role: str
    n: int
    instance: Instance
    bound: LowerBound
    upper: float = math.inf
    witness: list[Pair] = field(default_factory=list)
    probed: float = math.inf
    """The heuristic has looked for a drawing that is cheaper than this."""
    looked_up: set[int] = field(default_factory=set)
    """The thresholds for which the lemmas of subgraphs have been tried."""
    searches: dict[int, Search] = field(default_factory=dict)
    """For each threshold, the exact search that is under way."""

    @property
    def lower(self) -> float:
        return value_of(self.bound)

    def is_open(self, at_least: int) -> bool:
        """Whether the bounds do not yet tell if the optimum is at least this."""
        return self.lower < at_least <= self.upper

    def offer(self, pairs: list[Pair]) -> None:
        """Take the crossings of some drawing of the product, if it is feasible here and the cheapest."""
        cost, limits = sum(map(self.instance.weight, pairs)), self.instance.capacities
        if cost < self.upper and all(len(limit.pairs.intersection(pairs)) <= limit.max for limit in limits):
            self.upper, self.witness = cost, pairs
            self.drop_settled()

    def drop_settled(self) -> None:
        for threshold in [k for k in self.searches if not self.is_open(k)]:
            self.searches.pop(threshold).close()


class Oracle:
    """Keeps every problem, search and drawing, so that methods which ask the same share the work."""

    def __init__(self, graph: Factor, context: Context) -> None:
        self.graph, self.context, self.lemmas = graph, context, context.shared(SubgraphLemmas)
        self.fewest: dict[int, Drawing] = {}
        """For each n, the drawing of G □ Pn with the fewest crossings so far."""
        self.lenders: list[Factor] = []
        """The subgraphs whose lemmas were used."""
        self._problems: dict[int, dict[Hashable, Problem]] = defaultdict(dict)
        self._seen: dict[int, list[list[Pair]]] = defaultdict(list)
        self._probes = 0

    @property
    def deadline(self) -> Deadline:
        return self.context.deadline

    def problem(self, role: str, n: int, instance: Instance) -> Problem:
        """The one problem for this instance on G □ Pn. A new one is offered all drawings seen so far."""
        weights = None if instance.weights is None else frozenset(instance.weights.items())
        key = weights, instance.capacities
        if key not in self._problems[n]:
            problem = Problem(role, n, instance, LowerBound(instance, 0, Reduction(())))
            for pairs in self._seen[n]:
                problem.offer(pairs)
            self._problems[n][key] = problem
        return self._problems[n][key]

    def forget(self, problem: Problem) -> None:
        """Free a problem, unless work on it would be lost."""
        if problem.lower == 0 and not problem.searches:
            kept = self._problems[problem.n]
            self._problems[problem.n] = {key: other for key, other in kept.items() if other is not problem}

    def close(self) -> None:
        """End all searches. The bounds and drawings stay."""
        for problems in self._problems.values():
            for problem in problems.values():
                for search in problem.searches.values():
                    search.close()

    def plausible(self, problem: Problem, at_least: int) -> bool:
        """False if a cheaper drawing is known, or the heuristic finds one at once."""
        self._look_up(problem, at_least)
        if problem.is_open(at_least):
            self.probe(problem, at_least)
        return problem.upper >= at_least

    def probe(self, problem: Problem, below: int = 1) -> None:
        """Let the heuristic lower `problem.upper`. It stops once it is `below`."""
        if below < problem.probed and problem.lower < problem.upper:
            target = int(max(below - 1, problem.lower))
            self.add_drawing(problem.n, self.draw(problem, target, tuning.PROBE_EFFORT))
            problem.probed = below

    def draw(self, problem: Problem, target: int, effort: float) -> Drawing | None:
        """The heuristic, with a new seed each time."""
        self._probes += 1
        return draw(
            problem.instance, self.context.settings.seed + self._probes, self.deadline, effort, target
        )

    def holds(self, problem: Problem, at_least: int) -> Generator[None, None, bool]:
        """Settle whether the optimum is at least this, yielding after each slice of work."""
        while problem.is_open(at_least):
            self.work(problem, at_least)
            yield
        return problem.lower >= at_least

    def work(self, problem: Problem, at_least: int) -> None:
        """One slice of the exact search, unless a lemma answers the question."""
        self._look_up(problem, at_least)
        if not problem.is_open(at_least):
            return
        found = self._search(problem, at_least).run(self.deadline.within(tuning.QUESTION_SLICE))
        if found.drawing:
            self.add_drawing(problem.n, found.drawing)
            problem.offer(found.drawing.pairs())
        assert found.proof is not None
        if found.lower is None or found.lower > problem.lower:
            problem.bound = found.proof
            if problem.lower >= at_least:
                self.lemmas.add(Lemma(problem.role, self.graph, problem.n, problem.bound))
        problem.drop_settled()

    def add_drawing(self, n: int, drawing: Drawing | None) -> None:
        """Offer a drawing of G □ Pn to every problem on it, now and later."""
        if drawing is None:
            return
        pairs = drawing.pairs()
        if pairs in self._seen[n]:
            return
        self._seen[n].append(pairs)
        for problem in self._problems[n].values():
            problem.offer(pairs)
        if n not in self.fewest or len(pairs) < self.fewest[n].crossing_count:
            self.fewest[n] = drawing

    def _search(self, problem: Problem, at_least: int) -> Search:
        if at_least not in problem.searches:
            context, hints = self.context, copies(self.graph, problem.n)
            context.report(f"{problem.role} ≥ {at_least}?")
            problem.searches[at_least] = Search(
                problem.instance, context.settings, at_least - 1, hints=hints, resources=context.resources
            )
        return problem.searches[at_least]

    def _look_up(self, problem: Problem, at_least: int) -> None:
        if at_least in problem.looked_up or not problem.is_open(at_least):
            return
        problem.looked_up.add(at_least)
        for lemma in self.lemmas.matching(problem.role, problem.n, at_least):
            if bound := lemma.carried_to(self.graph, problem.instance):
                problem.bound = bound
                if lemma.graph not in (self.graph, *self.lenders):
                    self.lenders.append(lemma.graph)
                return
