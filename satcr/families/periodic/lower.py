"""Lower bounds that aim at one formula: windows for its slope, splits and deletions for its constants."""

from __future__ import annotations

import math
from collections.abc import Callable, Generator, Sequence
from contextlib import closing
from fractions import Fraction

from satcr.families.periodic.argument import Case, horizon
from satcr.families.periodic.cases import Cases
from satcr.families.periodic.classes import Classes
from satcr.families.periodic.cutting import Cutter
from satcr.families.periodic.deletions import deletions
from satcr.families.periodic.exact import exact_sum
from satcr.families.periodic.program import Program, Row
from satcr.families.periodic.splitting import MARGIN, Splitter
from satcr.families.periodic.weight_search import WeightSearch
from satcr.families.periodic.windows import Window, ring_window, strip_windows
from satcr.families.race import share_time
from satcr.families.small import SmallCases
from satcr.model.proof import Fact

WINDOW_EDGES, SEARCHED_EDGES = 420, 130
"""The most edges of a window; and of one that is split, or whose weights are searched."""

MEMBER_EDGES, BASE_EDGES = 2500, 400
"""The most edges of a member on which loads are tested; and of a base case."""

NODES = 150
ENDS = ((0, 0), (0, 1), (1, 1), (1, 2))
"""How many steps longer than needed a strip's middle window is, and how many it keeps from the ends."""


class LowerBounds:
    def __init__(self, cases: Cases, small: SmallCases, report: Callable[[str], None]) -> None:
        self.cases, self.small, self.report = cases, small, report
        self.tile, self.settings, self.slope = cases.tile, small.context.settings, cases.slope
        self.goal = float(self.slope) - 1e-7
        self.shortest: dict[int, int] = {}
        self.searched: dict[tuple[int, int], Fact] = {}
        """For each residue of the arcs, the length that has the slope; and the cuts that searches gave."""

    def steps(self) -> Generator[None]:
        cases, stalled = self.cases, []
        for turn in range(cases.turn if self.slope else 0):
            stalled += yield from self._windows(turn)

        def without_induction() -> Generator[None]:
            yield from share_time(stalled, 3)
            yield from share_time([self._while_missing(r, self._splits(r)) for r in ring_residues], 1)

        ring_residues = cases.missing() if self.tile.ring else []
        inductions = [self._while_missing(r, self._deletions(r)) for r in ring_residues]
        yield from share_time([without_induction(), *inductions], 1)

    def _while_missing(self, r: int, steps: Generator[None]) -> Generator[None]:
        with closing(steps):
            while r in self.cases.missing() and next(steps, steps) is not steps:
                yield

    def _lengths(self, most: int = WINDOW_EDGES) -> list[int]:
        step, links = self.tile.step, len(self.tile.links)
        every = range(3 * step - 1, most // links, step)
        return [d for d in every if horizon(self.tile, d, self.cases.period) * links <= MEMBER_EDGES]

    def _cutter(self, windows: Sequence[Window]) -> Cutter:
        return Cutter(windows, self.settings, max(9, float(self.slope) + 4))

    def _start(self, program: Program, r: int) -> Program:
        if cut := self.searched.get((r % self.cases.turn, program.classes.windows[0].d)):
            program.add(program.cut_row(0, cut))
        return program

    def _windows(self, turn: int) -> Generator[None, None, list[Generator[None]]]:
        """Lengthen the window until it has the slope. If it twice gains next to nothing, return searches."""
        tile, values, stalled = self.tile, [-1.0, -1.0], []
        for d in self._lengths():
            self.report(f"windows of length {d}")
            windows = [ring_window(tile, d, turn)] if tile.ring else strip_windows(tile, d, 0)[:1]
            program, cutter = Program(Classes(tile, windows, turn)), self._cutter(windows)
            if (yield from cutter.raise_to(program, self.goal)) and (yield from self._take(program, turn, d)):
                return []
            stalled.append((program, cutter, d))
            values.append(program.value)
            if values[-1] < values[-3] + 0.02:
                break
        for program, cutter, _ in [each for each in stalled if each[0].value > max(values) - 0.01][:1]:
            yield from cutter.prove_lemmas(program)
            slope = min(Fraction(math.floor(100 * program.value + 1e-5), 100), self.slope)
            if slope > 0 and (total := exact_sum(program, slope)):
                yield from self.cases.offer_sum(total, range(turn, self.cases.period, self.cases.turn), slope)
        return [
            self._search(program, turn, d)
            for program, _, d in stalled[:3]
            if d in self._lengths(SEARCHED_EDGES)
        ]

    def _take(self, program: Program, turn: int, d: int) -> Generator[None, None, bool]:
        """From a program that has the slope."""
        if total := exact_sum(program, self.slope):
            self.shortest[turn] = d
            yield from self.cases.offer_sum(
                total, range(turn, self.cases.period, self.cases.turn), self.slope
            )
            if not self.tile.ring:
                yield from self._ends(d)
        return total is not None

    def _search(self, stalled: Program, turn: int, d: int) -> Generator[None]:
        with closing(WeightSearch(stalled, self.slope, self.settings).steps()) as steps:
            while turn not in self.shortest:
                self.report("searching for weights")
                try:
                    yield next(steps)
                except StopIteration as stop:
                    if stop.value:
                        self.searched[turn, stalled.classes.windows[0].d] = stop.value
                        program = self._start(Program(stalled.classes), turn)
                        program.solve()
                        yield from self._take(program, turn, d)
                    return

    def _ends(self, shortest: int) -> Generator[None]:
        """A strip's constant, from windows for its ends."""
        tile, cases = self.tile, self.cases
        for longer, wide in ENDS:
            d, margin = shortest + longer * tile.step, wide * tile.step
            if (
                not cases.missing()
                or horizon(tile, d + 2 * margin, cases.period) * len(tile.links) > MEMBER_EDGES
            ):
                return
            self.report(f"windows of length {d}, and of length {d + margin} for the ends")
            windows = strip_windows(tile, d, margin)
            program, cutter = self._start(Program(Classes(tile, windows, 0)), 0), self._cutter(windows)
            if (yield from cutter.raise_to(program, self.goal)):
                program.aim(self.slope, 2 * (d + 2 * margin + 1))
                yield from cutter.raise_to(
                    program, float(max(map(cases.constant, cases.missing()))) - 1 + MARGIN
                )
                yield from cutter.prove_lemmas(program)
                if total := exact_sum(program, self.slope, program.value - MARGIN / 2):
                    yield from cases.offer_sum(total, range(cases.period), self.slope)

    def _splits(self, r: int) -> Generator[None]:
        """Each success raises the constant by 1."""
        cases, lengths = self.cases, self._lengths(SEARCHED_EDGES)
        least = self.shortest.get(r % cases.turn, 0)
        for d in [d for d in (lengths if self.searched else lengths[1:] or lengths) if d >= least][:2]:
            if cases.proved(r) is None:
                return
            cutter = self._cutter([ring_window(self.tile, d, r, symmetric=False)])
            splitter = Splitter(cutter, self.slope, r, cases.period, 2 * d + 3)
            self._start(splitter.program, r)
            rising = yield from splitter.start()
            while rising and (above := cases.proved(r)) is not None:
                self.report("splitting on the parity of a count")
                if argument := (yield from splitter.argue(above, NODES)):
                    yield from cases.offer(argument, r, self.slope, above + 1)
                rising = cases.proved(r) != above

    def _deletions(self, r: int) -> Generator[None]:
        """In a least counterexample the slope may be greater, and then any constant follows from a base."""
        cases, p = self.cases, self.cases.period
        best: Case | None = None
        for d in self._lengths()[:3]:
            case = yield from self._induction(r, d)
            if case and (not best or case.from_n < best.from_n):
                best = case
            if best.from_n <= 2 * d + 2 + p if best else cases.proved(r) is not None:
                break
        for n in range(best.from_n, best.from_n + 3 * p, p) if best else ():
            if best and (n - p) * len(self.tile.links) <= BASE_EDGES:
                self.report(f"the base case n = {n - p}")
                if (yield from self.small.base(n - p, cases.target.at(n - p))):
                    cases.best[r] = Case(best.argument, n, best.slope, best.constant)
                    return

    def _induction(self, r: int, d: int) -> Generator[None, None, Case | None]:
        tile, p, constant = self.tile, self.cases.period, self.cases.constant(r)
        if not (found := deletions(tile, p)):
            return None
        windows = [ring_window(tile, d, r)]
        program, cutter = Program(Classes(tile, windows, r, found, p + tile.step)), self._cutter(windows)
        for each in found:
            program.add(Row(program.classes.of_term(each), 1 - self.slope * p, 0, each))
        # With this slope, the base is as small as the window allows.
        enough = self.goal + max(0.0, float(constant) - 1) / (2 * d) + 0.02 * (constant > 0)
        if not (yield from cutter.raise_to(program, enough)) and program.value >= self.goal:
            yield from cutter.prove_lemmas(program)
        slope = max(self.slope, Fraction(math.floor(1000 * min(program.value, enough) + 1e-3), 1000))
        total = exact_sum(program, slope) if program.value >= self.goal else None
        return (yield from self.cases.case(total, r, self.slope, constant)) if total else None
