"""cr(G □ Pn) for small n: the base case, and the values below the formula's first n."""

from __future__ import annotations

from collections.abc import Generator

from satcr.base.deadline import Deadline
from satcr.families.paths.proof import SmallBound
from satcr.families.paths.questions import Oracle
from satcr.families.paths.tiles import Tiling
from satcr.families.paths.windows import restriction, window_instance
from satcr.model.drawing import Drawing
from satcr.solver.heuristic.restarts import draw


class SmallCases:
    def __init__(self, oracle: Oracle) -> None:
        self.oracle, self.graph = oracle, oracle.graph
        self.bounds: dict[int, SmallBound] = {}
        self._drawn: set[int] = set()

    def lower(self, n: int) -> int:
        return self.bounds[n].value if n in self.bounds else 0

    def upper(self, n: int) -> int:
        if n not in self._drawn:
            oracle, product = self.oracle, self.graph.product(n)
            oracle.add_drawing(n, draw(product, oracle.settings.seed, oracle.deadline, 1.5))
            if n not in oracle.fewest:
                oracle.add_drawing(n, draw(product, oracle.settings.seed, Deadline(), 0))
            self._drawn.add(n)
        return self.oracle.fewest[n].crossing_count

    def add_tiling(self, tiling: Tiling, n: int) -> None:
        if crossings := tiling.crossings(self.graph, n):
            self.oracle.add_drawing(n, Drawing(self.graph.product_edges(n), crossings))

    def at_least(self, n: int, value: int) -> Generator[None, None, bool]:
        """Prove cr(G □ Pn) ≥ `value`, or find a drawing with fewer crossings."""
        if self.lower(n) >= value:
            return True
        if n > 1:
            yield from self.settle(n - 1)
        # As in the induction, deleting a copy from a counterexample must leave enough crossings.
        restricted = 0 < self.lower(n - 1) < value
        instance, role = self.graph.product(n), f"cr(G □ P{n})"
        if restricted:
            limits = restriction(self.graph, n, value - self.lower(n - 1), first=True, last=True)
            instance = window_instance(self.graph, n, None, limits)
        problem = self.oracle.problem(role, n, instance)
        if self.upper(n) >= value:
            for _ in self.oracle.holds(problem, value):
                if n == 1 and problem.lower > self.lower(n):
                    self.bounds[n] = SmallBound(int(problem.lower), problem.bound)
                yield
        if problem.lower >= value > self.lower(n):
            self.bounds[n] = SmallBound(value, problem.bound, restricted)
        return self.lower(n) >= value

    def settle(self, n: int) -> Generator[None]:
        while self.lower(n) < self.upper(n):
            yield from self.at_least(n, self.upper(n))
