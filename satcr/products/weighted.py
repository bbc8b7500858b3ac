"""Weighted windows: choose weights, look for a drawing that is too light, and repeat until there is none."""

from __future__ import annotations

from collections.abc import Generator, Iterator
from dataclasses import dataclass
from functools import cached_property

from satcr.model.instance import Pair
from satcr.products.attempt import Attempt, Induction
from satcr.products.proof import Window, WindowArgument
from satcr.products.questions import Problem
from satcr.products.weight_search import Demand, WeightSearch
from satcr.products.weights import Weights, first_weights, front_shares, front_weights
from satcr.products.windows import restriction, window_instance

UNITS = (2, 4)


@dataclass(frozen=True)
class Layout:
    """How windows cover the product, and what they must weigh. The middle has `surplus` above unit · a."""

    unit: int
    margin: int
    front_d: int
    n0: int
    surplus: int
    middle: int
    front: int


class WeightedWindows(Attempt):
    @property
    def title(self) -> str:
        return f"Weighted windows with d = {self.d}"

    @cached_property
    def _search(self) -> WeightSearch:
        return WeightSearch(self.graph, self.d)

    def steps(self) -> Generator[None, None, Induction | None]:
        self._middles: list[list[Pair]] = []
        self._fronts: dict[int, list[list[Pair]]] = {d: [] for d in range(1, self.d + 1)}
        hopeless = set()
        for layout in self._layouts():
            if layout.unit in hopeless:
                continue
            for weights in self._candidates(layout):
                if found := (yield from self._test(layout, weights)):
                    return found
                yield
            slope_only = [(pairs, layout.unit * self.a) for pairs in self._middles]
            if self._search.choose(layout.unit, slope_only, self.oracle.deadline) is None:
                hopeless.add(layout.unit)
            yield
        if UNITS[-1] in hopeless:
            self.fail(
                "slope",
                f"no weights found give each of {len(self._middles)} drawings the weight a = {self.a}",
            )
        else:
            self.fail("ends", "no weights found make the middle and the ends heavy enough at once")
        return None

    def _layouts(self) -> Iterator[Layout]:
        """Cheapest first. The later ones make up for light ends."""
        d, a = self.d, self.a
        shapes = [(0, 2, 0)] * (d == 3) + [(0, d, 0), (0, d, 1), (1, d, 0)]
        for margin, front_d, surplus in shapes:
            for unit in UNITS:
                n0 = max(self.n0, front_d, d - 1 + 2 * margin)
                middle = unit * a + surplus
                missing = unit * (a * n0 - self.b - 1) - (n0 - d + 1 - 2 * margin) * middle
                yield Layout(unit, margin, front_d, n0, surplus, middle, missing // 2 + 1)

    def _candidates(self, layout: Layout) -> Iterator[Weights]:
        """Weights that served a subgraph, and then ever new ones that no drawing seen so far refutes."""
        first = first_weights(self.graph, self.d, layout.unit)
        for lemma in self.oracle.lemmas.matching(self._role("middle", layout.unit), self.d, layout.middle):
            if borrowed := lemma.weights_in(self.graph, first):
                yield borrowed
        shares = front_shares(self.graph, self.d, layout.margin, layout.front_d)
        while True:
            demands: list[Demand] = [(pairs, layout.middle) for pairs in self._middles]
            for pairs in self._fronts[layout.front_d]:
                demands.append(([other for pair in pairs for other in shares.get(pair, ())], layout.front))
            weights = self._search.choose(layout.unit, demands, self.oracle.deadline)
            if weights is None:
                return
            yield weights

    def _test(self, layout: Layout, weights: Weights) -> Generator[None, None, Induction | None]:
        """Prove that both windows are heavy enough, or note a drawing that is not."""
        oracle, unit = self.oracle, layout.unit
        at_front = front_weights(self.graph, self.d, weights, layout.margin, layout.front_d)
        middle = self._problem("middle", unit, self.d, weights)
        front = self._problem("front", unit, layout.front_d, at_front)
        questions = (
            ("middle", middle, layout.middle, self._middles),
            ("front", front, layout.front, self._fronts[layout.front_d]),
        )
        self.status = f"looking for weights, with {len(self._middles)} drawings seen"
        if oracle.plausible(middle, layout.middle) and oracle.plausible(front, layout.front):
            for name, problem, least, _ in questions:
                for _ in oracle.holds(problem, least):
                    reached = f"the {name} window weighs at least {problem.lower}/{unit}"
                    self.status = f"{reached}, and must reach {least}/{unit}"
                    self.note_slope(middle, unit)
                    yield
                if problem.lower < least:
                    break
            else:
                self.note_slope(middle, unit)
                ends = Window(layout.front_d, at_front, front.bound)
                argument = WindowArgument(
                    unit, layout.margin, ends, Window(self.d, weights, middle.bound), ends
                )
                return Induction(layout.n0, argument)
        for _, problem, least, drawings in questions:
            if problem.upper < least:
                drawings.append(problem.witness)
            if problem.lower < least:
                oracle.forget(problem)
        return None

    def _problem(self, part: str, unit: int, d: int, weights: Weights) -> Problem:
        limits = restriction(self.graph, d, self.a, first=part == "front")
        return self.oracle.problem(self._role(part, unit), d, window_instance(self.graph, d, weights, limits))

    def _role(self, part: str, unit: int) -> str:
        return f"{unit} × the {part} window (a = {self.a}, d = {self.d})"
