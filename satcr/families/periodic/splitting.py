"""Constants by parity: a count that is the same in all drawings of least slope, but of the wrong parity.

Two rows may cross once in each copy of every such drawing. They must cross an even number of times, so for
odd n the count is at most n − 1 or at least n + 1, and either costs something.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Generator, Iterator
from fractions import Fraction
from itertools import combinations, product, takewhile

import numpy as np

from satcr.base.compiling import Array
from satcr.families.periodic.argument import Argument, Count, Kind, Side, Split
from satcr.families.periodic.classes import Classes
from satcr.families.periodic.cutting import Cutter
from satcr.families.periodic.exact import exact_sum
from satcr.families.periodic.program import Program, Row
from satcr.families.periodic.tile import Tile, link
from satcr.families.periodic.windows import routes
from satcr.solver.lp.facts import check_parity

MARGIN = 0.01
TRIED = 4
"""How many counts are compared before one is chosen."""

KIND_NORM = 3
"""Counts of whole rows make better splits than counts of single kinds, so those are taken to be longer."""


class Splitter:
    """For the n ≡ `residue` modulo `period` from `least` on. The cutter's window has no symmetries."""

    def __init__(self, cutter: Cutter, slope: Fraction, residue: int, period: int, least: int) -> None:
        self.cutter, self.slope, self.residue, self.period, self.least = cutter, slope, residue, period, least
        window = cutter.windows[0]
        tile, links = window.tile, range(len(window.tile.links))
        kinds: list[Kind] = [
            (e, f, far) for e in links for f in links for far in (None, *range(window.d + 1))
        ]
        marks = Count(tuple(zip(kinds, cutter.random.integers(2**20, size=len(kinds)).tolist(), strict=True)))
        self.classes = classes = Classes(tile, [window], residue, [marks])
        self.program = Program(classes)
        member, n, (copy, of) = classes.member, classes.n, np.array(tile.placed(classes.n)).T
        self.counts = [
            count
            for count in _crossings_of_routes(tile)
            if check_parity(member, np.flatnonzero(count.loads(tile, member, n))) == 0
        ]
        columns, norms = list(map(classes.of_term, self.counts)), [1] * len(self.counts)
        for i, pair in enumerate(classes.leader.tolist()):
            g, h = sorted(member.named([pair])[0], key=lambda g: copy[g])
            g, h = (g, h) if copy[h] - copy[g] <= window.d else (h, g)
            if (distance := int(copy[h] - copy[g]) % n) <= window.d:
                self.counts.append(Count((((int(of[g]), int(of[h]), distance), 2),)))
                columns.append(2.0 * (np.arange(len(classes)) == i))
                norms.append(KIND_NORM)
        # Integer combinations of these are even. A last one stands for an even number in each period.
        self.loads, self.norms = np.array(columns), np.array([*norms, 0.1])
        self.basis = np.eye(len(self.norms))
        self.constant: set[bytes] = set()
        self.nodes = 0

    def start(self) -> Generator[None, None, bool]:
        if reached := (yield from self.cutter.raise_to(self.program, float(self.slope) - 1e-7)):
            self._keep_constant(self.program.y)
            self.program.aim(self.slope, self.least)
        return reached

    def argue(self, above: Fraction, nodes: int) -> Generator[None, None, Argument | None]:
        """That the crossing number exceeds slope · n + `above`."""
        self.nodes = nodes
        return (yield from self._node(float(above), ()))

    def _node(self, above: float, sides: tuple[Side, ...]) -> Generator[None, None, Argument | None]:
        self.nodes -= 1
        self._assume(sides)
        if (yield from self.cutter.raise_to(self.program, above + MARGIN, new_patterns=False)):
            return exact_sum(self.program, self.slope, above + MARGIN / 2)
        side = (yield from self._choose(above, sides)) if self.nodes > 0 else None
        if side and (below := (yield from self._node(above, (*sides, side.other)))):
            over = yield from self._node(above, (*sides, side))
            return over and Split(side, below, over)
        return None

    def _assume(self, sides: tuple[Side, ...]) -> None:
        """The program's assumptions become these, in this order."""
        present = [row for row in self.program.rows if row.window is None]
        kept = sum(takewhile(bool, (row.source == side for row, side in zip(present, sides, strict=False))))
        self.program.drop(present[kept:])
        for side in sides[kept:]:
            loads = self.classes.of_term(side)
            self.program.add(Row(loads, side.sign * side.slope, side.sign * side.constant + 1, side))

    def _choose(self, above: float, sides: tuple[Side, ...]) -> Generator[None, None, Side | None]:
        y, t, value = self.program.y, self.program.t, self.program.value
        scores: dict[Side, float] = {}
        while found := next((each for each in self._splits(y, t) if each[1] not in scores), None):
            vector, side = found
            gains = []
            for each in (side.other, side):
                self._assume((*sides, each))
                self.program.solve()
                gains.append(min(1, (self.program.value - value) / (above + MARGIN - value)))
                yield
            if min(gains) > 1e-3 or (yield from self._is_constant(vector, side)):
                scores[side] = (gains[0] + 1e-2) * (gains[1] + 1e-2)
                if min(gains) == 1 or not sides or len(scores) == TRIED:
                    break
        return max(scores, key=scores.__getitem__, default=None)

    def _splits(self, y: Array, t: float) -> Iterator[tuple[Array, Side]]:
        """The counts that have been constant so far, and that y does not make even. The shortest first."""
        excess = self.basis @ np.append(self.loads @ y, -2 * (t - self.residue) / self.period)
        off = 1 - np.abs(excess % 2 - 1)
        for i in np.argsort((self.basis**2 @ self.norms**2) ** 0.5 / np.maximum(off, 1e-9), kind="stable"):
            if off[i] < 0.05:
                continue
            weights: Counter[Kind] = Counter()
            for j in np.flatnonzero(self.basis[i, :-1]).tolist():
                weights.update({kind: w * int(self.basis[i, j]) for kind, w in self.counts[j].weights})
            slope = Fraction(2 * int(self.basis[i, -1]), self.period)
            constant = 2 * math.floor(excess[i] / 2) + 1 - slope * self.residue
            yield self.basis[i], Side(Count(tuple(weights.items())), slope, constant, 1)

    def _is_constant(self, vector: Array, side: Side) -> Generator[None, None, bool]:
        """Whether moving the count off its slope costs something, both ways. If not, the basis learns why."""
        for sign in (1, -1) if vector.tobytes() not in self.constant else ():
            self._assume((Side(side.count, side.slope, Fraction(0), sign),))
            if not (yield from self.cutter.raise_to(self.program, 1e-3, new_patterns=False)):
                self._keep_constant(self.program.y / self.program.t)
                self.basis = self.basis[(self.basis != vector).any(axis=1)]
                return False
        self.constant.add(vector.tobytes())
        return True

    def _keep_constant(self, y: Array) -> None:
        """Reduce the basis to short vectors that y, a solution of least slope, is orthogonal to."""
        error = self.basis @ np.append(self.loads @ y, -2 / self.period)
        moved = np.abs(error) > 1e-6
        touched = moved | (self.basis[:, self.basis[moved].any(axis=0)]).any(axis=1)
        rows = np.column_stack([self.basis * self.norms, 1e5 * error * moved])[touched]
        before = math.inf
        while (total := (rows**2).sum()) < before - 1e-6:
            before = total
            for i in np.argsort((rows**2).sum(axis=1)):
                times = np.round(rows @ rows[i] / (rows[i] @ rows[i]) * 0.999)
                times[i] = 0
                rows -= np.outer(times, rows[i])
        kept = np.round(rows[np.abs(rows[:, -1]) < 0.1, :-1] / self.norms)
        self.basis = np.vstack([kept[np.abs(kept[:, :-1]).max(axis=1) <= 6], self.basis[~touched]]) + 0.0


def _crossings_of_routes(tile: Tile) -> Iterator[Count]:
    """Routes with no common vertex are disjoint closed curves, unless a twist joins them."""
    cycles = {
        frozenset(link(a, b, s) for (_, a), (s, b) in zip((route[-1], *route), route, strict=False))
        for route in routes(tile).values()
    }
    for one, other in combinations(sorted(map(sorted, cycles)), 2):
        if {u for each in one for u in each[:2]}.isdisjoint(u for each in other for u in each[:2]):
            yield Count(
                tuple(((tile.links.index(e), tile.links.index(f), None), 1) for e, f in product(one, other))
            )
