"""G □ Pn for small n, for `SmallCases`: the base case, and the values below the formula's first n."""

from __future__ import annotations

from collections.abc import Generator

from satcr.base.deadline import Deadline
from satcr.families import tuning
from satcr.families.paths.questions import Oracle
from satcr.families.paths.tiles import ProductTiling
from satcr.families.paths.windows import restriction, window_instance
from satcr.families.small import SmallCases
from satcr.graphs.planarity.planarization import Crossings
from satcr.model.drawing import Drawing
from satcr.model.instance import Instance
from satcr.model.proof import LowerBound
from satcr.solver.heuristic.restarts import draw


class SmallProducts(SmallCases):
    """Drawings and searches go through the oracle, which shares them with the windows and with subgraphs."""

    def __init__(self, oracle: Oracle) -> None:
        super().__init__(oracle.context, tuning.SMALL_PRODUCT_EFFORT)
        self.oracle, self.graph = oracle, oracle.graph

    def member(self, n: int) -> Instance:
        return self.graph.product(n)

    def draw(self, n: int, effort: float) -> None:
        """Some drawing is made even when the time is up."""
        oracle, seed = self.oracle, self.context.settings.seed
        oracle.add_drawing(n, draw(self.member(n), seed, oracle.deadline, effort))
        if n not in oracle.fewest:
            oracle.add_drawing(n, draw(self.member(n), seed, Deadline(), 0))

    def best(self, n: int) -> Crossings:
        return self.oracle.fewest[n].crossings

    def offer(self, n: int, crossings: Crossings) -> None:
        self.oracle.add_drawing(n, Drawing(self.graph.product_edges(n), crossings))

    def add_tiling(self, tiling: ProductTiling, n: int) -> None:
        """Offer the drawing that the tiles give, if they cover this n."""
        if crossings := tiling.crossings(self.graph, n):
            self.offer(n, crossings)

    def restricted(self, n: int, value: int) -> Generator[None, None, Instance | None]:
        """The paper's Lemma 1: deleting a copy from a counterexample must leave cr(G □ Pn−1) crossings."""
        if n > 1:
            yield from self.settle(n - 1)
        if not 0 < self.lower(n - 1) < value:
            return None
        limits = restriction(self.graph, n, value - self.lower(n - 1), first=True, last=True)
        return window_instance(self.graph, n, None, limits)

    def search(self, n: int, instance: Instance, value: int) -> Generator[LowerBound]:
        """Several methods may need one base case, and then they all work on the same problem."""
        problem = self.oracle.problem(f"cr(G □ P{n})", n, instance)
        for _ in self.oracle.holds(problem, value):
            yield problem.bound
        yield problem.bound
