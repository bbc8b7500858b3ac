"""The counts of crossings that are even in every drawing of a ring, and constant in all of least slope.

Two kinds of count are always even: the crossings between two disjoint closed curves, and twice the crossings
of any one kind of pair. Their integer combinations are a lattice. Each solution of least slope that turns up
rules out the combinations that it does not keep at an even number in each period. Lattice reduction finds
short vectors among the rest, and short vectors make simple splits.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations, product

import numpy as np

from satcr.base.compiling import Array
from satcr.families import tuning
from satcr.families.periodic.argument import Count, PairKind, Side
from satcr.families.periodic.classes import PairClasses
from satcr.families.periodic.tile import Tile, link
from satcr.families.periodic.windows import routes
from satcr.solver.lp.facts import check_parity

ZERO = 1e-6
"""Smaller errors of a solution, and smaller gains of a reduction, count as none."""

ERROR_WEIGHT, NO_ERROR = 1e5, 0.1
"""A vector's error joins it as a last coordinate, times the first. Below the second, that counts as 0."""

TOWARDS_ZERO = 0.999
"""Rounds a multiple of exactly one half down, where either way would gain nothing."""


class CountLattice:
    """A vector has a factor for each of `counts`, and last the even number that it gains in each period.

    The rows of `basis` span the vectors that have been constant so far. `norms` weighs their coordinates.
    """

    def __init__(self, classes: PairClasses, residue: int, period: int) -> None:
        self.residue, self.period = residue, period
        tile, member, n = classes.tile, classes.member, classes.n
        of_curves = [
            count
            for count in _crossings_of_routes(tile)
            if check_parity(member, np.flatnonzero(count.loads(tile, member, n))) == 0
        ]
        kinds = _kinds_of_classes(classes)
        self.counts = of_curves + [Count(((kind, 2),)) for kind in kinds.values()]
        doubled = [2.0 * (np.arange(len(classes)) == i) for i in kinds]
        self.loads = np.array([*map(classes.of_term, of_curves), *doubled])
        self.norms = np.array([1] * len(of_curves) + [tuning.KIND_NORM] * len(kinds) + [tuning.SLOPE_NORM])
        self.basis = np.eye(len(self.norms))

    def splits(self, y: Array, t: float) -> Iterator[tuple[Array, Side]]:
        """The vectors that the solution y at t does not make even, each with the upper side of its split.

        Those come first that are shortest for their distance from an even number.
        """
        excess = self.basis @ np.append(self.loads @ y, -2 * (t - self.residue) / self.period)
        distance = 1 - np.abs(excess % 2 - 1)
        lengths = (self.basis**2 @ self.norms**2) ** 0.5
        off_even = np.flatnonzero(distance >= tuning.LEAST_ODDNESS)
        for i in off_even[np.argsort(lengths[off_even] / distance[off_even], kind="stable")]:
            vector = self.basis[i]
            slope = Fraction(2 * int(vector[-1]), self.period)
            nearest_odd = 2 * math.floor(excess[i] / 2) + 1
            yield vector, Side(self._count(vector), slope, nearest_odd - slope * self.residue, 1)

    def _count(self, vector: Array) -> Count:
        weights: Counter[PairKind] = Counter()
        for j in np.flatnonzero(vector[:-1]).tolist():
            weights.update({kind: weight * int(vector[j]) for kind, weight in self.counts[j].weights})
        return Count(tuple(weights.items()))

    def remove(self, vector: Array) -> None:
        self.basis = self.basis[(self.basis != vector).any(axis=1)]

    def keep_constant(self, y: Array) -> None:
        """Reduce the basis to short vectors that y, a solution of least slope, is orthogonal to."""
        error = self.basis @ np.append(self.loads @ y, -2 / self.period)
        is_off = np.abs(error) > ZERO
        # Only vectors that share a coordinate with one that is off can help to shorten it.
        involved = is_off | self.basis[:, self.basis[is_off].any(axis=0)].any(axis=1)
        rows = _reduced(np.column_stack([self.basis * self.norms, ERROR_WEIGHT * error * is_off])[involved])
        constant = np.round(rows[np.abs(rows[:, -1]) < NO_ERROR, :-1] / self.norms)
        is_simple = np.abs(constant[:, :-1]).max(axis=1) <= tuning.LARGEST_COUNT_FACTOR
        # Adding 0 turns −0 into 0, so that equal vectors have equal bytes.
        self.basis = np.vstack([constant[is_simple], self.basis[~involved]]) + 0.0


def _reduced(rows: Array) -> Array:
    """Shorten each row by multiples of the others, the shortest first, until that gains nothing."""
    before, total = math.inf, (rows**2).sum()
    while total < before - ZERO:
        for i in np.argsort((rows**2).sum(axis=1)):
            times = np.round(rows @ rows[i] / (rows[i] @ rows[i]) * TOWARDS_ZERO)
            times[i] = 0
            rows -= np.outer(times, rows[i])
        before, total = total, (rows**2).sum()
    return rows


def _kinds_of_classes(classes: PairClasses) -> dict[int, PairKind]:
    """For each class whose two edges start within one window, the kind of its pairs."""
    keys, d, kinds = classes.tile.keys(classes.n), classes.windows[0].d, {}
    for i, (g, h) in enumerate(classes.member.named(classes.leader)):
        (start, e), (later_start, f) = keys[g], keys[h]
        ahead = later_start - start
        if ahead <= d:
            kinds[i] = e, f, ahead
        elif classes.n - ahead <= d:
            kinds[i] = f, e, classes.n - ahead
    return dict(kinds)


def _crossings_of_routes(tile: Tile) -> Iterator[Count]:
    """Routes with no common vertex are disjoint closed curves, unless a twist joins them."""
    cycles = {
        frozenset(link(a, b, s) for (_, a), (s, b) in zip((route[-1], *route), route, strict=False))
        for route in routes(tile).values()
    }
    for one, other in combinations(sorted(map(sorted, cycles)), 2):
        vertices = {w for u, v, _ in one for w in (u, v)}
        if vertices.isdisjoint(w for u, v, _ in other for w in (u, v)):
            kinds = ((tile.links.index(e), tile.links.index(f), None) for e, f in product(one, other))
            yield Count(tuple((kind, 1) for kind in kinds))
