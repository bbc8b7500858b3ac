"""The search for a lower bound that meets one formula: first its slope, and then its constants.

The slope comes from one window, which is made longer until its cuts reach the slope. Where they stall, whole
weights are searched for instead. A strip's constant then comes from windows for its ends. A ring's constants
come from splits or from deletions, which race. Whatever is proved on the way is offered to `Cases`, so a
search that is stopped or fails still leaves a bound.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Generator, Sequence
from contextlib import closing
from fractions import Fraction
from typing import NamedTuple, TypeVar

from satcr.base.scheduler import race
from satcr.families import tuning
from satcr.families.periodic.argument import ResidueBound, horizon
from satcr.families.periodic.cases import Cases
from satcr.families.periodic.classes import PairClasses
from satcr.families.periodic.cutting import CutFinder
from satcr.families.periodic.deletions import deletions
from satcr.families.periodic.exact import exact_sum
from satcr.families.periodic.program import Constraint, WeightProgram
from satcr.families.periodic.splitting import Splitter
from satcr.families.periodic.weight_search import WeightSearch
from satcr.families.periodic.windows import Window, middle_window, ring_window, strip_windows
from satcr.families.small import SmallCases
from satcr.model.proof import Fact

T = TypeVar("T")

SLOPE_ERROR = 1e-6
"""The value of a program may be too low by this much when it is rounded down to a fraction."""


class _Stalled(NamedTuple):
    """A program whose cuts did not reach the slope. `d` is the length that its window was asked to have."""

    program: WeightProgram
    cuts: CutFinder
    d: int


class LowerBounds:
    """Aims at `cases.target`. A ring needs a window of its own for each `phase`: n modulo `arc_period`."""

    def __init__(self, cases: Cases, small: SmallCases, report: Callable[[str], None]) -> None:
        self.cases, self.small, self.report = cases, small, report
        self.tile, self.context, self.slope = cases.tile, small.context, cases.slope
        self.goal = float(self.slope) - tuning.SLOPE_TOLERANCE
        self.shortest: dict[int, int] = {}
        """For each phase, the length of the window that has the slope."""
        self.searched: dict[tuple[int, int], Fact] = {}
        """For a phase and a length, the cut that a search for weights gave."""

    def steps(self) -> Generator[None]:
        """They end when nothing is left to try. The caller stops them once no residue is missing."""
        searches = []
        for phase in range(self.cases.arc_period if self.slope else 0):
            searches += yield from self.slope_by_cuts(phase)
        residues = self.cases.missing() if self.tile.ring else []

        def without_induction() -> Generator[None]:
            yield from race(searches, tuning.SEARCH_SHARE)
            yield from race(self._while_missing(r, self._splits(r)) for r in residues)

        yield from race(
            [without_induction(), *(self._while_missing(r, self._deletions(r)) for r in residues)]
        )

    def _while_missing(self, r: int, steps: Generator[None]) -> Generator[None]:
        return _as_long_as(lambda: r in self.cases.missing(), steps)

    def _lengths(self, most_edges: int) -> list[int]:
        """Those of the windows with up to so many edges, whose loads can still be tested."""
        step, links = self.tile.step, len(self.tile.links)
        return [d for d in range(3 * step - 1, most_edges // links, step) if self._can_test(d)]

    def _can_test(self, reach: int) -> bool:
        return horizon(self.tile, reach, self.cases.period) * len(self.tile.links) <= tuning.MEMBER_EDGES

    def _cut_finder(self, windows: Sequence[Window]) -> CutFinder:
        largest = max(tuning.SMALL_PATTERN, float(self.slope) + tuning.PATTERN_ABOVE_SLOPE)
        return CutFinder(windows, self.context, largest)

    def _add_searched_cut(self, program: WeightProgram, r: int) -> None:
        if cut := self.searched.get((r % self.cases.arc_period, program.classes.windows[0].d)):
            program.add(program.cut_row(0, cut))

    def _residues(self, phase: int) -> range:
        return range(phase, self.cases.period, self.cases.arc_period)

    # The slope.

    def slope_by_cuts(self, phase: int) -> Generator[None, None, list[Generator[None]]]:
        """Lengthen the window until it has the slope. If it twice gains next to nothing, return searches."""
        tile, stalled = self.tile, list[_Stalled]()
        for d in self._lengths(tuning.WINDOW_EDGES):
            self.report(f"windows of length {d}")
            windows = [ring_window(tile, d, phase) if tile.ring else middle_window(tile, d)]
            program, cuts = WeightProgram(PairClasses(tile, windows, phase)), self._cut_finder(windows)
            if (yield from cuts.raise_to(program, self.goal)) and (yield from self._take(program, phase, d)):
                return []
            stalled.append(_Stalled(program, cuts, d))
            if len(stalled) > 2 and program.value < stalled[-3].program.value + tuning.LEAST_LENGTH_GAIN:
                break
        if stalled:
            yield from self._take_smaller_slope(stalled, phase)
        short = self._lengths(tuning.SEARCHED_EDGES)
        return [self._search(each, phase) for each in stalled[: tuning.SEARCHED_LENGTHS] if each.d in short]

    def _take(self, program: WeightProgram, phase: int, d: int) -> Generator[None, None, bool]:
        """From a program that has the slope. False if its multipliers cannot be made exact."""
        total = exact_sum(program, self.slope)
        if total is None:
            return False
        self.shortest[phase] = d
        yield from self.cases.offer_sum(total, self._residues(phase), self.slope)
        if not self.tile.ring:
            yield from self._ends(d)
        return True

    def _take_smaller_slope(self, stalled: list[_Stalled], phase: int) -> Generator[None]:
        """From the shortest window that is about as good as any, for a formula that stays open."""
        best = max(each.program.value for each in stalled)
        program, cuts, _ = next(
            each for each in stalled if each.program.value > best - 1 / tuning.OPEN_SLOPE_UNIT
        )
        yield from cuts.prove_lemmas(program)
        slope = min(_rounded_down(program.value, tuning.OPEN_SLOPE_UNIT), self.slope)
        if slope > 0 and (total := exact_sum(program, slope)):
            yield from self.cases.offer_sum(total, self._residues(phase), slope)

    def _search(self, stalled: _Stalled, phase: int) -> Generator[None]:
        """Search for whole weights, until some window of this phase has the slope."""

        def is_needed() -> bool:
            if phase not in self.shortest:
                self.report("searching for weights")
            return phase not in self.shortest

        classes, search = stalled.program.classes, WeightSearch(stalled.program, self.slope, self.context)
        if cut := (yield from _as_long_as(is_needed, search.steps())):
            self.searched[phase, classes.windows[0].d] = cut
            program = WeightProgram(classes)
            self._add_searched_cut(program, phase)
            program.solve()
            yield from self._take(program, phase, stalled.d)

    # The constants.

    def _ends(self, shortest: int) -> Generator[None]:
        """A strip's constant, from windows for its ends."""
        tile, cases = self.tile, self.cases
        for longer, wide in tuning.STRIP_ENDS:
            d, margin = shortest + longer * tile.step, wide * tile.step
            if not cases.missing() or not self._can_test(d + 2 * margin):
                return
            self.report(f"windows of length {d}, and of length {d + margin} for the ends")
            windows = strip_windows(tile, d, margin)
            program, cuts = WeightProgram(PairClasses(tile, windows, 0)), self._cut_finder(windows)
            self._add_searched_cut(program, 0)
            if not (yield from cuts.raise_to(program, self.goal)):
                continue
            program.aim(self.slope, 2 * (d + 2 * margin + 1))
            # Crossings are whole, so it is enough to exceed the constant less 1.
            too_little = float(max(map(cases.constant, cases.missing()))) - 1
            yield from cuts.raise_to(program, too_little + tuning.CONSTANT_MARGIN)
            yield from cuts.prove_lemmas(program)
            if total := exact_sum(program, self.slope, program.value - tuning.CONSTANT_MARGIN / 2):
                yield from cases.offer_sum(total, range(cases.period), self.slope)

    def _splits(self, r: int) -> Generator[None]:
        """Raise a ring's constant by splits, by 1 at each success."""
        cases, lengths = self.cases, self._lengths(tuning.SEARCHED_EDGES)
        # The shortest window is skipped if there is another, unless a search may have found a cut for it.
        if len(lengths) > 1 and not self.searched:
            lengths = lengths[1:]
        least = self.shortest.get(r % cases.arc_period, 0)
        for d in [d for d in lengths if d >= least][: tuning.SPLIT_LENGTHS]:
            if cases.proved(r) is None:
                return
            cuts = self._cut_finder([ring_window(self.tile, d, r, symmetric=False)])
            splitter = Splitter(cuts, self.slope, r, cases.period, least=2 * d + 3)
            self._add_searched_cut(splitter.program, r)
            is_rising = yield from splitter.start()
            while is_rising and (above := cases.proved(r)) is not None:
                self.report("splitting on the parity of a count")
                if argument := (yield from splitter.argue(above)):
                    yield from cases.offer(argument, r, self.slope, above + 1)
                is_rising = cases.proved(r) != above

    def _deletions(self, r: int) -> Generator[None]:
        """In a least counterexample the slope may be greater, and then any constant follows from a base."""
        cases, p = self.cases, self.cases.period
        step = yield from self._earliest_induction(r)
        if step is None:
            return
        for n in range(step.from_n, step.from_n + tuning.BASES_TRIED * p, p):
            if (n - p) * len(self.tile.links) > tuning.BASE_EDGES:
                return
            self.report(f"the base case n = {n - p}")
            if (yield from self.small.base(n - p, cases.target.at(n - p))):
                cases.best[r] = ResidueBound(step.argument, n, step.slope, step.constant)
                return

    def _earliest_induction(self, r: int) -> Generator[None, None, ResidueBound | None]:
        """A longer window may let the induction start sooner, and so needs a smaller base case."""
        best: ResidueBound | None = None
        for d in self._lengths(tuning.WINDOW_EDGES)[: tuning.DELETION_LENGTHS]:
            step = yield from self._induction(r, d)
            if step and (best is None or step.from_n < best.from_n):
                best = step
            if best and best.from_n <= 2 * d + 2 + self.cases.period:
                break
            # After a failure, longer windows are tried only if even the slope is still open.
            if best is None and self.cases.proved(r) is not None:
                break
        return best

    def _induction(self, r: int, d: int) -> Generator[None, None, ResidueBound | None]:
        """The step from n − period to n. Its base case is not yet proved."""
        tile, p, constant = self.tile, self.cases.period, self.cases.constant(r)
        if not (found := deletions(tile, p)):
            return None
        windows = [ring_window(tile, d, r)]
        classes = PairClasses(tile, windows, r, found, p + tile.step)
        program, cuts = WeightProgram(classes), self._cut_finder(windows)
        for each in found:
            program.add(Constraint(classes.of_term(each), 1 - self.slope * p, 0, each))
        # With this slope, the base is as small as the window allows.
        enough = self.goal
        if constant > 0:
            enough += max(0.0, float(constant) - 1) / (2 * d) + tuning.INDUCTION_SURPLUS
        if not (yield from cuts.raise_to(program, enough)) and program.value >= self.goal:
            yield from cuts.prove_lemmas(program)
        if program.value < self.goal:
            return None
        slope = max(self.slope, _rounded_down(min(program.value, enough), tuning.INDUCTION_SLOPE_UNIT))
        total = exact_sum(program, slope)
        return (yield from self.cases.bound(total, r, self.slope, constant)) if total else None


def _rounded_down(value: float, unit: int) -> Fraction:
    return Fraction(math.floor(unit * (value + SLOPE_ERROR)), unit)


def _as_long_as(
    condition: Callable[[], bool], steps: Generator[None, None, T]
) -> Generator[None, None, T | None]:
    """The steps, and what they return; or None if the condition fails before one of them."""
    with closing(steps):
        while condition():
            try:
                next(steps)
            except StopIteration as stop:
                value: T = stop.value
                return value
            yield
    return None
