"""Constants by parity: a count that is the same in all drawings of least slope, but of the wrong parity.

Two rows may cross once in each copy of every such drawing. They must cross an even number of times, so for
odd n the count is at most n − 1 or at least n + 1, and either costs something (Lemma 3 of
docs/periodic-theorems.md). The search is branch and cut on the `WeightProgram`: where its value is too low,
it splits on a count from the `CountLattice`, and tries a few to find the one that gains most.
"""

from __future__ import annotations

from collections.abc import Generator
from fractions import Fraction

from satcr.base.compiling import Array
from satcr.families import tuning
from satcr.families.periodic.argument import Argument, Count, PairKind, ParitySplit, Side
from satcr.families.periodic.classes import PairClasses
from satcr.families.periodic.cutting import CutFinder
from satcr.families.periodic.exact import exact_sum
from satcr.families.periodic.lattice import CountLattice
from satcr.families.periodic.program import Constraint, WeightProgram


class Splitter:
    """For the n ≡ `residue` modulo `period` from `least` on. The window of `cuts` has no symmetries."""

    def __init__(self, cuts: CutFinder, slope: Fraction, residue: int, period: int, least: int) -> None:
        self.cuts, self.slope, self.least = cuts, slope, least
        window = cuts.windows[0]
        links, distances = range(len(window.tile.links)), (None, *range(window.d + 1))
        kinds: list[PairKind] = [(e, f, distance) for e in links for f in links for distance in distances]
        # A count with random weights gives each kind of pair a class of its own.
        weights = cuts.random.integers(2**20, size=len(kinds)).tolist()
        self.classes = PairClasses(
            window.tile, [window], residue, [Count(tuple(zip(kinds, weights, strict=True)))]
        )
        self.program = WeightProgram(self.classes)
        self.lattice = CountLattice(self.classes, residue, period)
        self._known_constant: set[bytes] = set()
        self._nodes_left = 0

    def start(self) -> Generator[None, None, bool]:
        """Whether the window has the slope, without which splits are of no use."""
        reached = yield from self.cuts.raise_to(self.program, float(self.slope) - tuning.SLOPE_TOLERANCE)
        if reached:
            self.lattice.keep_constant(self.program.y)
            self.program.aim(self.slope, self.least)
        return reached

    def argue(self, above: Fraction) -> Generator[None, None, Argument | None]:
        """That the crossing number exceeds slope · n + `above`."""
        self._nodes_left = tuning.SPLIT_NODES
        return (yield from self._node(float(above), ()))

    def _node(self, above: float, sides: tuple[Side, ...]) -> Generator[None, None, Argument | None]:
        self._nodes_left -= 1
        self._assume(sides)
        if (yield from self.cuts.raise_to(self.program, above + tuning.CONSTANT_MARGIN, new_patterns=False)):
            return exact_sum(self.program, self.slope, above + tuning.CONSTANT_MARGIN / 2)
        side = (yield from self._choose(above, sides)) if self._nodes_left > 0 else None
        if side is None:
            return None
        if_below = yield from self._node(above, (*sides, side.other))
        if if_below is None:
            return None
        if_above = yield from self._node(above, (*sides, side))
        return None if if_above is None else ParitySplit(side, if_below, if_above)

    def _assume(self, sides: tuple[Side, ...]) -> None:
        """The program's assumptions become these, in this order."""
        present, kept = [row for row in self.program.rows if row.window is None], 0
        while kept < min(len(present), len(sides)) and present[kept].source == sides[kept]:
            kept += 1
        self.program.drop(present[kept:])
        for side in sides[kept:]:
            loads = self.classes.of_term(side)
            self.program.add(Constraint(loads, side.sign * side.slope, side.sign * side.constant + 1, side))

    def _choose(self, above: float, sides: tuple[Side, ...]) -> Generator[None, None, Side | None]:
        """By strong branching: the split whose two sides close the greatest parts of the gap."""
        y, t, value = self.program.y, self.program.t, self.program.value
        gap = above + tuning.CONSTANT_MARGIN - value
        scores: dict[Side, float] = {}
        while True:
            # A count that proves not to be constant changes the lattice, so it is asked afresh.
            untried = ((vector, side) for vector, side in self.lattice.splits(y, t) if side not in scores)
            if (found := next(untried, None)) is None:
                break
            (vector, side), gains = found, []
            for each in (side.other, side):
                self._assume((*sides, each))
                self.program.solve()
                gains.append(min(1, (self.program.value - value) / gap))
                yield
            if min(gains) > tuning.LEAST_SPLIT_GAIN or (yield from self._is_constant(vector, side)):
                gain_below, gain_above = gains
                scores[side] = (gain_below + tuning.SPLIT_SCORE_FLOOR) * (
                    gain_above + tuning.SPLIT_SCORE_FLOOR
                )
                if min(gains) == 1 or not sides or len(scores) == tuning.SPLITS_COMPARED:
                    break
        return max(scores, key=scores.__getitem__, default=None)

    def _is_constant(self, vector: Array, side: Side) -> Generator[None, None, bool]:
        """Whether moving the count off its slope costs something, both ways. If not, the lattice learns."""
        if vector.tobytes() in self._known_constant:
            return True
        for sign in (1, -1):
            self._assume((Side(side.count, side.slope, Fraction(0), sign),))
            if not (yield from self.cuts.raise_to(self.program, tuning.LEAST_SPLIT_GAIN, new_patterns=False)):
                self.lattice.keep_constant(self.program.y / self.program.t)
                self.lattice.remove(vector)
                return False
        self._known_constant.add(vector.tobytes())
        return True
