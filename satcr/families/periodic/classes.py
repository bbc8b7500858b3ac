"""The columns of the linear program: classes of pairs of a member that the windows load alike.

A *window* is a few consecutive copies of the tile, with a weight on each of its pairs of edges. It is laid
over a member of the family at every place. The *load* of a pair is the sum of the weights that fall on it,
and must not exceed 1, so that no crossing is counted twice.

A long member has many pairs, but few that differ: moving a pair along the row, or by a symmetry of the
windows, does not change its load. To find the classes, each orbit of each window gets a random weight. Pairs
with the same load are then loaded alike by any weights, but for a small chance. That chance cannot make a
proof wrong, as every sum is tested on the members themselves in the end.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from satcr.base.compiling import Array
from satcr.families.periodic.argument import Term, horizon
from satcr.families.periodic.tile import Tile
from satcr.families.periodic.windows import Window, route_period
from satcr.model.pairs import Pairs
from satcr.model.proof import Fact
from satcr.solver.lp.exact import MinorCut

Cut = MinorCut | Fact
"""An inequality that holds for all parity vectors of a window."""


class _Shares(NamedTuple):
    """A sparse matrix: a weight of 1, spread over the `orbit`, loads each pair of the `column` by `share`."""

    orbit: Array
    column: Array
    share: Array


class PairClasses:
    """The classes of the `member` at `n`, which is of this residue and long enough to show them all.

    `terms`, of at most this `reach`, tell further pairs apart. `leader` has one pair of each class.
    """

    def __init__(
        self, tile: Tile, windows: Sequence[Window], residue: int, terms: Sequence[Term] = (), reach: int = 0
    ) -> None:
        self.tile, self.windows = tile, windows
        period = route_period(route for window in windows for route in window.arcs.values())
        least = horizon(tile, max(reach, *(window.reach for window in windows)), period)
        self.n = least + (residue - least) % period
        self.member = Pairs(tile.member(self.n))
        _, self.leader, class_of = np.unique(
            self._random_loads(terms), return_index=True, return_inverse=True
        )
        self._shares = [self._shares_of(window, class_of) for window in windows]

    def _random_loads(self, terms: Sequence[Term]) -> Array:
        random, loads = np.random.default_rng(0), np.zeros(len(self.member), np.int64)
        for window in self.windows:
            weights = random.integers(2**48, size=len(window.orbits))[window.orbits.of]
            for in_window, in_member in window.placed_pairs(self.member, self.n, ~window.two_arcs):
                np.add.at(loads, in_member, weights[in_window])
        for term in terms:
            loads += term.loads(self.tile, self.member, self.n) * random.integers(2**32)
        return loads

    def _shares_of(self, window: Window, class_of: Array) -> _Shares:
        is_leader = self.leader[class_of] == np.arange(len(self.member))
        cells = []
        for in_window, in_member in window.placed_pairs(self.member, self.n, ~window.two_arcs):
            leads = is_leader[in_member]
            cells.append(window.orbits.of[in_window[leads]] * len(self) + class_of[in_member[leads]])
        distinct, times = np.unique(np.concatenate(cells), return_counts=True)
        orbit, column = np.divmod(distinct, len(self))
        return _Shares(orbit, column, times / window.orbits.size[orbit])

    def __len__(self) -> int:
        return len(self.leader)

    def of_cut(self, i: int, cut: Cut) -> Array:
        """The load on each class from a cut in window i, averaged over the window's symmetries."""
        (orbit, column, share), orbits = self._shares[i], self.windows[i].orbits
        by_orbit = np.bincount(orbits.of[cut.pairs], cut.coefficients, len(orbits))
        return np.bincount(column, by_orbit[orbit] * share, len(self))

    def of_term(self, term: Term) -> Array:
        """The load on each class from a count, a side or a deletion."""
        loads: Array = term.loads(self.tile, self.member, self.n)[self.leader].astype(float)
        return loads

    def matrix(self, i: int) -> Array:
        """For each class and each orbit of window i, the load from a weight of 1 on the whole orbit."""
        (orbit, column, share), orbits = self._shares[i], self.windows[i].orbits
        loads = np.zeros((len(self), len(orbits)))
        loads[column, orbit] = np.round(share * orbits.size[orbit])
        return loads

    def in_window(self, i: int, y: Array) -> Array:
        """The crossings of each pair of window i, summed over its places, if the classes have y crossings."""
        (orbit, column, share), orbits = self._shares[i], self.windows[i].orbits
        return np.bincount(orbit, y[column] * share, len(orbits))[orbits.of]
