"""Weighted windows: choose weights, look for a drawing that is too light, and repeat until there is none.

The paper's Theorem 1 gives each crossing to one band, whole. Here it is shared among the windows that see it,
so crossings cannot hide in the next band. The step of the induction holds if every restricted drawing of the
middle window weighs at least a, and those of the front and the end window make up the constant.
docs/weighted-windows.md has the theorem.

The first choice of weights proves most graphs. Where it does not, each light drawing, of the middle or of
the front, becomes a demand on the next choice.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Generator, Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import chain, product
from typing import NamedTuple

from satcr.base.scheduler import race
from satcr.families import tuning
from satcr.families.paths.attempt import Attempt, Induction
from satcr.families.paths.proof import WindowArgument, WindowBound
from satcr.families.paths.questions import Problem
from satcr.families.paths.weight_search import Demand, WeightChooser
from satcr.families.paths.weights import (
    Weights,
    counts_once,
    first_weights,
    front_shares,
    front_weights,
    units,
)
from satcr.families.paths.windows import restriction, window_instance
from satcr.model.instance import Pair


class _Ends(NamedTuple):
    """One way to cover the ends of the product. The end window is the mirror image of the front one."""

    front_d: int
    margin: int = 0
    """So many copies at each end have no middle window. The front window takes over their weights."""
    surplus: int = 0
    """What a middle window must weigh beyond a, in 1/unit. With a later n0, that makes up for light ends."""


@dataclass(frozen=True)
class _Goal:
    """What the `middle` and the `front` must weigh, in this unit, to make the step from `n0` on."""

    unit: int
    ends: _Ends
    n0: int
    middle: int
    front: int


class WeightedWindows(Attempt):
    """With a middle window of length d."""

    @property
    def title(self) -> str:
        return f"Weighted windows with d = {self.d}"

    def steps(self) -> Generator[None, None, Induction | None]:
        """Race the ways to cover the ends, cheapest first. The later ones make up for light ends."""
        d, (_, finest_unit) = self.d, units(self.d)
        coarse, fine = WeightChooser(self.graph, d, coarse=True), WeightChooser(self.graph, d)
        self._choosers = coarse, fine
        self._light_middles: list[list[Pair]] = []
        self._light_fronts: dict[int, list[list[Pair]]] = defaultdict(list)
        self._hopeless: set[tuple[WeightChooser, int]] = set()
        """The choosers and units that found no weights even for the middle alone."""
        ways = [_Ends(d), _Ends(d, surplus=1), _Ends(d, margin=1)]
        if d > 2:
            ways.insert(0, _Ends(d - 1))
        runs = [*map(self._with_known_weights, ways), *map(self._with_new_weights, ways)]
        if found := (yield from race(runs, tuning.ENDS_SHARE)):
            return found
        if (fine, finest_unit) in self._hopeless:
            count = len(self._light_middles)
            self.fail("slope", f"found no weights under which {count} drawings all weigh a = {self.a}")
        else:
            self.fail("ends", "found no weights that make the middle and the ends heavy enough at once")
        return None

    def _goal(self, unit: int, ends: _Ends) -> _Goal:
        """By condition (3) of the theorem: 2F + N(n0) · μ > a·n0 − b − 1."""
        n0 = max(self.n0, ends.front_d, self.d - 1 + 2 * ends.margin)
        middle, middle_count = unit * self.a + ends.surplus, n0 - self.d + 1 - 2 * ends.margin
        missing = unit * (self.a * n0 - self.b - 1) - middle_count * middle
        return _Goal(unit, ends, n0, middle, missing // 2 + 1)

    def _with_known_weights(self, ends: _Ends) -> Generator[None, None, Induction | None]:
        """Weights that served a subgraph, and then the first choice."""
        unit, _ = units(self.d)
        goal, first = self._goal(unit, ends), first_weights(self.graph, self.d, unit)
        lemmas = self.oracle.lemmas.matching(self._role("middle", unit), self.d, goal.middle)
        for weights in chain((lemma.weights_in(self.graph, first) for lemma in lemmas), [first]):
            if weights and (found := (yield from self._test(goal, weights))):
                return found
        return None

    def _with_new_weights(self, ends: _Ends) -> Generator[None, None, Induction | None]:
        for chooser, unit in product(self._choosers, units(self.d)):
            goal = self._goal(unit, ends)
            for weights in self._candidates(chooser, goal):
                if found := (yield from self._test(goal, weights)):
                    return found
            yield
        return None

    def _candidates(self, chooser: WeightChooser, goal: _Goal) -> Iterator[Weights]:
        """Ever new weights that no drawing seen so far refutes."""
        unit, deadline = goal.unit, self.oracle.deadline
        shares = front_shares(self.graph, self.d, goal.ends.margin, goal.ends.front_d)
        while (chooser, unit) not in self._hopeless:
            demands = [Demand(pairs, goal.middle) for pairs in self._light_middles]
            for pairs in self._light_fronts[goal.ends.front_d]:
                demands.append(
                    Demand([other for pair in pairs for other in shares.get(pair, ())], goal.front)
                )
            weights = chooser.choose(unit, demands, deadline)
            if weights is None:
                for_the_slope = [Demand(pairs, unit * self.a) for pairs in self._light_middles]
                if chooser.choose(unit, for_the_slope, deadline) is None:
                    self._hopeless.add((chooser, unit))
                return
            yield weights

    def _test(self, goal: _Goal, weights: Weights) -> Generator[None, None, Induction | None]:
        """Prove that both windows are heavy enough, or note a drawing that is not."""
        unit, front_d, margin = goal.unit, goal.ends.front_d, goal.ends.margin
        if not counts_once(self.graph, self.d, weights, unit):
            raise RuntimeError("window weights count a crossing twice: please report this bug")
        self.status = f"looking for weights, with {len(self._light_middles)} light drawings seen"
        yield
        middle = self._problem("middle", unit, self.d, weights)
        if self.oracle.plausible(middle, goal.middle):
            at_front = front_weights(self.graph, self.d, weights, margin, front_d)
            front = self._problem("front", unit, front_d, at_front)
            if (
                self.oracle.plausible(front, goal.front)
                and (yield from self._holds("middle", middle, goal.middle, unit))
                and (yield from self._holds("front", front, goal.front, unit))
            ):
                outer = WindowBound(front_d, at_front, front.bound, max(0, goal.front))
                between = WindowBound(self.d, weights, middle.bound, goal.middle)
                return Induction(goal.n0, WindowArgument(unit, margin, outer, between, outer))
            self._learn(front, goal.front, self._light_fronts[front_d])
        self._learn(middle, goal.middle, self._light_middles)
        return None

    def _holds(self, part: str, problem: Problem, least: int, unit: int) -> Generator[None, None, bool]:
        """As `Oracle.holds`. The progress is noted after each slice, and at the end in any case."""
        for _ in chain(self.oracle.holds(problem, least), [None]):
            self.status = f"the {part} window must weigh {Fraction(least, unit)}"
            if (reached := Fraction(int(min(problem.lower, least)), unit)) > 0:
                self.status += f", and has reached {reached}"
            if part == "middle":
                self.note_slope(problem, unit)
            yield
        return problem.lower >= least

    def _learn(self, problem: Problem, least: int, drawings: list[list[Pair]]) -> None:
        """Keep the drawing that was too light. Once choosing is slow, bring it several at a time."""
        if problem.upper >= least:
            return
        self.oracle.forget(problem)
        if problem.witness in drawings:
            return
        drawings.append(problem.witness)
        for _ in range(min(len(drawings) // tuning.DRAWINGS_PER_EXTRA, tuning.MOST_EXTRA_DRAWINGS)):
            other = self.oracle.draw(problem, least - 1, tuning.LIGHT_EFFORT)
            if other is None or other.cost(problem.instance) >= least:
                break
            drawings.append(other.pairs())

    def _problem(self, part: str, unit: int, d: int, weights: Weights) -> Problem:
        limits = restriction(self.graph, d, self.a, first=part == "front")
        return self.oracle.problem(self._role(part, unit), d, window_instance(self.graph, d, weights, limits))

    def _role(self, part: str, unit: int) -> str:
        return f"{unit} × the {part} window (a = {self.a}, d = {self.d})"
