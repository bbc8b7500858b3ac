"""Threshold questions about one graph's products, asked as cheaply as they can be.

"Is the optimum at least k?" is first put to the drawings already seen, then to the lemmas of subgraphs,
then to the heuristic, and only then to the exact search, which is run a slice at a time.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Generator, Hashable
from dataclasses import dataclass, field

from satcr.base.deadline import Deadline
from satcr.families.driver import Context
from satcr.families.paths.lemmas import Lemma, Lemmas
from satcr.families.paths.windows import copies
from satcr.model.drawing import Drawing
from satcr.model.factor import Factor
from satcr.model.instance import Instance, Pair
from satcr.model.proof import LowerBound, Reduction
from satcr.solver.heuristic.restarts import draw
from satcr.solver.solve import Search

SLICE = 0.2
PROBE_EFFORT = 4.0


@dataclass(eq=False)
class Problem:
    """An instance on G □ Pn, whose optimum lies between `lower` and `upper`.

    `witness` is the crossings of a feasible drawing that costs `upper`.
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
    searches: dict[int, Search] = field(default_factory=dict)

    @property
    def lower(self) -> float:
        return math.inf if self.bound.value is None else self.bound.value

    def offer(self, pairs: list[Pair]) -> None:
        cost = sum(map(self.instance.weight, pairs))
        if cost < self.upper and all(
            len(c.pairs.intersection(pairs)) <= c.max for c in self.instance.capacities
        ):
            self.upper, self.witness = cost, pairs
            self.drop_settled()

    def drop_settled(self) -> None:
        for threshold in [k for k in self.searches if not self.lower < k <= self.upper]:
            self.searches.pop(threshold).close()


class Oracle:
    """Keeps every problem, search and drawing, so that methods which ask the same share the work."""

    def __init__(self, graph: Factor, context: Context) -> None:
        self.graph, self.context, self.lemmas = graph, context, context.shared(Lemmas)
        self.settings, self.report = context.settings, context.report
        self.fewest: dict[int, Drawing] = {}
        """For each n, the drawing of G □ Pn with the fewest crossings so far."""
        self._problems: dict[int, dict[Hashable, Problem]] = defaultdict(dict)
        self._seen: dict[int, list[list[Pair]]] = defaultdict(list)
        self._probes = 0
        self.lenders: list[Factor] = []
        """The subgraphs whose lemmas were used."""

    @property
    def deadline(self) -> Deadline:
        return self.context.deadline

    def problem(self, role: str, n: int, instance: Instance) -> Problem:
        key = (
            instance.weights if instance.weights is None else frozenset(instance.weights.items()),
            instance.capacities,
        )
        if key not in self._problems[n]:
            self._problems[n][key] = problem = Problem(
                role, n, instance, LowerBound(instance, 0, Reduction(()))
            )
            for pairs in self._seen[n]:
                problem.offer(pairs)
        return self._problems[n][key]

    def forget(self, problem: Problem) -> None:
        """Free a problem, unless work on it would be lost."""
        if problem.lower == 0 and not problem.searches:
            kept = self._problems[problem.n]
            self._problems[problem.n] = {key: other for key, other in kept.items() if other is not problem}

    def close(self) -> None:
        for problems in self._problems.values():
            for problem in problems.values():
                for search in problem.searches.values():
                    search.close()

    def plausible(self, problem: Problem, at_least: int) -> bool:
        """False if a cheaper drawing is known, or the heuristic finds one at once."""
        self._look_up(problem, at_least)
        if problem.lower < at_least <= problem.upper:
            self.probe(problem, at_least)
        return problem.upper >= at_least

    def probe(self, problem: Problem, below: int = 1) -> None:
        """Let the heuristic lower `problem.upper`. It stops once it is `below`."""
        if below < problem.probed and problem.lower < problem.upper:
            self.add_drawing(problem.n, self.draw(problem, int(max(below - 1, problem.lower)), PROBE_EFFORT))
            problem.probed = below

    def draw(self, problem: Problem, target: int, effort: float) -> Drawing | None:
        """The heuristic, with a new seed each time."""
        self._probes += 1
        return draw(problem.instance, self.settings.seed + self._probes, self.deadline, effort, target)

    def holds(self, problem: Problem, at_least: int) -> Generator[None, None, bool]:
        """Settle whether the optimum is at least this, yielding after each slice of work."""
        while problem.lower < at_least <= problem.upper:
            self.work(problem, at_least)
            yield
        return problem.lower >= at_least

    def work(self, problem: Problem, at_least: int) -> None:
        self._look_up(problem, at_least)
        if not problem.lower < at_least <= problem.upper:
            return
        if at_least not in problem.searches:
            self.report(f"{problem.role} ≥ {at_least}?")
            hints = copies(self.graph, problem.n)
            problem.searches[at_least] = Search(
                problem.instance, self.settings, at_least - 1, hints=hints, resources=self.context.resources
            )
        found = problem.searches[at_least].run(self.deadline.within(SLICE))
        self.add_drawing(problem.n, found.drawing)
        if found.drawing:
            problem.offer(found.drawing.pairs())
        assert found.proof is not None
        if found.lower is None or found.lower > problem.lower:
            problem.bound = found.proof
            if problem.lower >= at_least:
                self.lemmas.add(Lemma(problem.role, self.graph, problem.n, problem.bound))
        problem.drop_settled()

    def add_drawing(self, n: int, drawing: Drawing | None) -> None:
        if drawing is None or (pairs := drawing.pairs()) in self._seen[n]:
            return
        self._seen[n].append(pairs)
        for problem in self._problems[n].values():
            problem.offer(pairs)
        if n not in self.fewest or len(pairs) < self.fewest[n].crossing_count:
            self.fewest[n] = drawing

    def _look_up(self, problem: Problem, at_least: int) -> None:
        if at_least in problem.looked_up or not problem.lower < at_least <= problem.upper:
            return
        problem.looked_up.add(at_least)
        for lemma in self.lemmas.matching(problem.role, problem.n, at_least):
            if bound := lemma.carried_to(self.graph, problem.instance):
                problem.bound = bound
                if lemma.graph not in (self.graph, *self.lenders):
                    self.lenders.append(lemma.graph)
                return
