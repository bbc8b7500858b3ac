"""Cuts for the windows, from the solver's own search for almost-embedded minors."""

from __future__ import annotations

from collections.abc import Generator, Iterator, Sequence
from functools import partial

import numpy as np

from satcr.base.compiling import Array
from satcr.families.periodic.program import Program
from satcr.families.periodic.windows import Window
from satcr.model.instance import Instance
from satcr.solver.bracket import Bracket
from satcr.solver.lp.cuts.minors import MinorSearch
from satcr.solver.lp.cuts.patterns import K5, K33, Pattern
from satcr.solver.lp.exact import MinorCut
from satcr.solver.lp.lemmas import Home, Lemmas
from satcr.solver.sat.backends.registry import find
from satcr.solver.schedule import narrow
from satcr.solver.settings import Settings

FREE_PRICE = 4.0
"""What the search pays for a pair of two arcs, which no cut may have."""

ROUNDS = 15
"""The cuts have stalled when so many rounds gain little."""


class Cutter:
    """Raises programs over these windows, and keeps the patterns, of values up to `largest`, that helped."""

    def __init__(self, windows: Sequence[Window], settings: Settings, largest: float) -> None:
        self.largest = largest
        self.windows, self.random = windows, np.random.default_rng(settings.seed)
        self.searches = [MinorSearch(window.pairs, self.random) for window in windows]
        self.patterns: list[tuple[Pattern, Home]] = []
        # Without its arcs, the window has a minor with an apex on each side of the middle copy.
        window, size = windows[0], windows[0].tile.size
        inner = window.instance.edges[: len(window.instance.edges) - len(window.arcs)]
        bracket = Bracket.of(Instance(window.instance.vertices, inner), settings)
        bracket.hints = [range(window.d // 2 * size, (window.d // 2 + 1) * size)]
        self.lemmas = Lemmas(bracket, partial(narrow, backend=find(settings.solver, settings.certify)))

    def raise_to(
        self, program: Program, goal: float, new_patterns: bool = True
    ) -> Generator[None, None, bool]:
        """Whether the value reaches the goal, with all its lemmas proved."""
        offers = (offer for offer in self.lemmas.offers() if offer[0].value <= self.largest)
        program.solve()
        while True:
            yield from self._rounds(program, goal)
            if program.value >= goal:
                yield from self.prove_lemmas(program)
                if program.value >= goal:
                    return True
                continue
            for offer in offers if new_patterns else ():
                if offer not in self.patterns and self._helps(program, *offer):
                    break
                yield
            else:
                return False

    def prove_lemmas(self, program: Program) -> Generator[None]:
        """Of the cuts in use. Where one falls short, its cuts go, and others may come into use."""
        while True:
            used = dict.fromkeys(
                row.source.pattern for row in program.in_use if isinstance(row.source, MinorCut)
            )
            for pattern in sorted(used, key=lambda pattern: pattern.value):
                if not pattern.is_kuratowski and pattern.lemma is None:
                    yield from self.lemmas.prove(pattern)
            cuts = [(row, row.source) for row in program.rows if isinstance(row.source, MinorCut)]
            if not (stale := [row for row, cut in cuts if cut.bound > cut.pattern.value]):
                return
            program.drop(stale)
            program.solve()

    def _rounds(self, program: Program, goal: float) -> Iterator[None]:
        values, empty = [program.value], 0
        smooth = [self._point(program, i) for i in range(len(self.windows))]
        while program.value < goal and empty < 4:
            added = 0
            for i in self._in_play(program):
                # The simplex method jumps from corner to corner, and their mean leads to better cuts.
                x = self._point(program, i)
                smooth[i] = x if empty else (smooth[i] + x) / 2
                self.searches[i].aim(smooth[i])
                added += self._add(program, i, self._cuts(program, i, 16 * (1 + empty)))
            empty = 0 if added else empty + 1
            if added:
                program.solve()
                program.drop_idle()
            values.append(program.value)
            if len(values) > ROUNDS and values[-1] - values[-1 - ROUNDS] < 0.02 * min(1, goal - values[-1]):
                return
            yield

    def _in_play(self, program: Program) -> range:
        """The ends of a strip do nothing for its slope."""
        return range(1 if program.slope is None else len(self.windows))

    def _point(self, program: Program, i: int) -> Array:
        x = np.minimum(1, program.classes.in_window(i, program.y) / max(1e-3, program.places(i)))
        return np.where(self.windows[i].free, FREE_PRICE, x)

    def _cuts(self, program: Program, i: int, starts: int) -> Iterator[MinorCut]:
        search = self.searches[i]
        used = [row.source for row in program.in_use if row.window == i and isinstance(row.source, MinorCut)]
        tries = min(64, 16 * (1 + len(used) // 8)) * starts // 16
        yield from search.from_rows(used, tries)
        yield from search.from_subdivisions(max(2, tries // 6) if len(used) > 3 else tries)
        for pattern, home in ((K33, None), (K5, None), *self.patterns):
            yield from search.from_scratch(pattern, starts, home)

    def _add(self, program: Program, i: int, cuts: Iterator[MinorCut]) -> int:
        rows = (program.cut_row(i, cut) for cut in cuts if not self.windows[i].free[cut.pairs].any())
        new = {row.loads.round(7).tobytes(): row for row in rows if program.violates(row)}
        for row in new.values():
            program.add(row)
        return len(new)

    def _helps(self, program: Program, pattern: Pattern, home: Home) -> bool:
        added = 0
        for i in self._in_play(program):
            self.searches[i].aim(self._point(program, i))
            added += self._add(program, i, self.searches[i].from_scratch(pattern, 16, home))
        if added:
            self.patterns.append((pattern, home))
            program.solve()
        return added > 0
