"""Raising the value of a `WeightProgram`, by cuts that its solution violates.

The solution is read as a fractional drawing of each window. The solver's own search then looks there for a
minor with a known crossing number, a *pattern*, that is crossed too little. K3,3 and K5 come first. When
they stall, larger patterns are tried one by one. The crossing number of such a pattern is at first only the
heuristic's guess, and is proved as a lemma once the program turns out to need it.
"""

from __future__ import annotations

from collections.abc import Generator, Iterator, Sequence

import numpy as np

from satcr.base.compiling import Array
from satcr.families import tuning
from satcr.families.driver import Context
from satcr.families.periodic.program import WeightProgram
from satcr.families.periodic.windows import Window
from satcr.model.instance import Instance
from satcr.solver.bracket import Bracket
from satcr.solver.lp.cuts.minors import MinorSearch
from satcr.solver.lp.cuts.patterns import K5, K33, Pattern
from satcr.solver.lp.exact import MinorCut
from satcr.solver.lp.lemmas import PatternSupply, Places
from satcr.solver.schedule import narrow

FEWEST_PLACES = 1e-3
"""Keeps a division finite where a window has no place at all."""


class CutFinder:
    """Raises programs over these windows, and keeps the patterns, of values up to `largest`, that helped."""

    def __init__(self, windows: Sequence[Window], context: Context, largest: float) -> None:
        settings = context.settings
        self.windows, self.largest, self.random = windows, largest, np.random.default_rng(settings.seed)
        self.searches = [MinorSearch(window.pairs, self.random) for window in windows]
        self.patterns: list[tuple[Pattern, Places]] = []
        # Without its arcs, the window has a minor with an apex on each side of the middle copy.
        window, size = windows[0], windows[0].tile.size
        bracket = Bracket.of(
            Instance(window.instance.vertices, window.inner_edges), settings, context.resources
        )
        middle = window.d // 2
        bracket.hints = [range(middle * size, (middle + 1) * size)]
        self.lemmas = PatternSupply(bracket, narrow)

    def raise_to(
        self, program: WeightProgram, goal: float, new_patterns: bool = True
    ) -> Generator[None, None, bool]:
        """Whether the value reaches the goal, with all its lemmas proved."""
        offers = self._offers() if new_patterns else iter(())
        program.solve()
        while True:
            yield from self._rounds(program, goal)
            if program.value >= goal:
                yield from self.prove_lemmas(program)
                if program.value >= goal:
                    return True
            elif not (yield from self._add_a_pattern(program, offers)):
                return False

    def prove_lemmas(self, program: WeightProgram) -> Generator[None]:
        """Of the cuts in use. Where one falls short, its cuts go, and others may come into use."""
        while True:
            cuts = (row.source for row in program.in_use if isinstance(row.source, MinorCut))
            for pattern in sorted(dict.fromkeys(cut.pattern for cut in cuts), key=lambda each: each.value):
                if not pattern.is_kuratowski and pattern.lemma is None:
                    yield from self.lemmas.prove(pattern)
            stale = [
                row
                for row in program.rows
                if isinstance(row.source, MinorCut) and row.source.bound > row.source.pattern.value
            ]
            if not stale:
                return
            program.drop(stale)
            program.solve()

    def _offers(self) -> Iterator[tuple[Pattern, Places]]:
        return ((pattern, home) for pattern, home in self.lemmas.offers() if pattern.value <= self.largest)

    def _add_a_pattern(
        self, program: WeightProgram, offers: Iterator[tuple[Pattern, Places]]
    ) -> Generator[None, None, bool]:
        """Whether one of the offers has a violated cut. The first that has is kept."""
        for pattern, home in offers:
            if (pattern, home) not in self.patterns:
                added = 0
                for i in self._in_play(program):
                    self.searches[i].aim(self._point(program, i))
                    added += self._add(
                        program, i, self.searches[i].from_scratch(pattern, tuning.CUT_STARTS, home)
                    )
                if added:
                    self.patterns.append((pattern, home))
                    program.solve()
                    return True
            yield
        return False

    def _rounds(self, program: WeightProgram, goal: float) -> Iterator[None]:
        """Add cuts of the known patterns, until the goal is reached or they stall."""
        values, empty_rounds = [program.value], 0
        smooth = [self._point(program, i) for i in range(len(self.windows))]
        while program.value < goal and empty_rounds < tuning.EMPTY_ROUNDS:
            added = 0
            for i in self._in_play(program):
                # The simplex method jumps from corner to corner, and their mean leads to better cuts.
                x = self._point(program, i)
                smooth[i] = x if empty_rounds else (smooth[i] + x) / 2
                self.searches[i].aim(smooth[i])
                added += self._add(program, i, self._cuts(program, i, effort=1 + empty_rounds))
            empty_rounds = 0 if added else empty_rounds + 1
            if added:
                program.solve()
                program.drop_idle()
            values.append(program.value)
            if _has_stalled(values, goal):
                return
            yield

    def _in_play(self, program: WeightProgram) -> range:
        """The ends of a strip do nothing for its slope."""
        return range(1 if program.slope is None else len(self.windows))

    def _point(self, program: WeightProgram, i: int) -> Array:
        """How much each pair of window i crosses, on average over its places."""
        x = np.minimum(1, program.classes.in_window(i, program.y) / max(FEWEST_PLACES, program.places(i)))
        return np.where(self.windows[i].two_arcs, tuning.TWO_ARCS_PRICE, x)

    def _cuts(self, program: WeightProgram, i: int, effort: int) -> Iterator[MinorCut]:
        """Near the cuts in use, from subdivisions, and from scratch."""
        search = self.searches[i]
        used = [row.source for row in program.in_use if row.window == i and isinstance(row.source, MinorCut)]
        starts = effort * tuning.CUT_STARTS
        tries = starts * min(tuning.MOST_CUT_BATCHES, 1 + len(used) // tuning.CUTS_PER_BATCH)
        yield from search.from_rows(used, tries)
        has_few_cuts = len(used) <= tuning.FEW_CUTS
        yield from search.from_subdivisions(tries if has_few_cuts else tries // tuning.SUBDIVISION_DIVISOR)
        for pattern, home in ((K33, None), (K5, None), *self.patterns):
            yield from search.from_scratch(pattern, starts, home)

    def _add(self, program: WeightProgram, i: int, cuts: Iterator[MinorCut]) -> int:
        """Add those that are violated, once for each set of loads. Returns their number."""
        rows = (program.cut_row(i, cut) for cut in cuts if not self.windows[i].two_arcs[cut.pairs].any())
        new = {row.loads.round(7).tobytes(): row for row in rows if program.violates(row)}
        for row in new.values():
            program.add(row)
        return len(new)


def _has_stalled(values: list[float], goal: float) -> bool:
    if len(values) <= tuning.STALL_ROUNDS:
        return False
    gain = values[-1] - values[-1 - tuning.STALL_ROUNDS]
    return gain < tuning.STALL_GAIN * min(1, goal - values[-1])
