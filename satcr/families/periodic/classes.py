"""The columns of the linear program: pairs of a member that the windows load alike."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from satcr.base.compiling import Array
from satcr.families.periodic.argument import horizon, placements
from satcr.families.periodic.tile import Tile
from satcr.families.periodic.windows import Window, period
from satcr.model.pairs import Pairs
from satcr.model.proof import Fact
from satcr.solver.lp.exact import MinorCut

Cut = MinorCut | Fact


class Classes:
    """The pairs of a long member, together where all weights that are equal on orbits load them alike.

    `marks` tells further pairs apart. `leader` has one pair of each class.
    """

    def __init__(
        self, tile: Tile, windows: Sequence[Window], residue: int, marks: Sequence[Any] = (), reach: int = 0
    ) -> None:
        self.tile, self.windows = tile, windows
        turn = period([route for window in windows for route in window.arcs.values()])
        least = horizon(tile, max(reach, *(window.layouts[0].reach for window in windows)), turn)
        self.n = n = least + (residue - least) % turn
        self.member = member = Pairs(tile.member(n))
        random = np.random.default_rng(0)
        mixed = np.zeros(len(member), np.int64)
        for window in windows:
            weights = random.integers(2**48, size=len(window.orbits))[window.orbits.of]
            for own, theirs in placements(window, member, n, ~window.free):
                np.add.at(mixed, theirs, weights[own])
        for mark in marks:
            mixed += mark.loads(tile, member, n) * random.integers(2**32)
        _, self.leader, of = np.unique(mixed, return_index=True, return_inverse=True)
        leads = self.leader[of] == np.arange(len(member))
        self._entries = []
        for window in windows:
            found = [
                window.orbits.of[own[leads[theirs]]] * len(self) + of[theirs[leads[theirs]]]
                for own, theirs in placements(window, member, n, ~window.free)
            ]
            cells, times = np.unique(np.concatenate(found), return_counts=True)
            orbit, column = np.divmod(cells, len(self))
            self._entries.append((orbit, column, times / window.orbits.size[orbit]))

    def __len__(self) -> int:
        return len(self.leader)

    def of_cut(self, i: int, cut: Cut) -> Array:
        """The loads of a cut in window i, averaged over the window's symmetries."""
        orbit, column, share = self._entries[i]
        orbits = self.windows[i].orbits
        spread = np.bincount(orbits.of[cut.pairs], cut.coefficients, len(orbits))
        return np.bincount(column, spread[orbit] * share, len(self))

    def matrix(self, i: int) -> Array:
        """For each class and each orbit of window i, the load from a weight of 1 on that orbit."""
        (orbit, column, share), orbits = self._entries[i], self.windows[i].orbits
        loads = np.zeros((len(self), len(orbits)))
        loads[column, orbit] = np.round(share * orbits.size[orbit])
        return loads

    def of_term(self, term: Any) -> Array:
        loads: Array = term.loads(self.tile, self.member, self.n)[self.leader].astype(float)
        return loads

    def in_window(self, i: int, y: Array) -> Array:
        """The crossings of each pair of window i, summed over its places."""
        orbit, column, share = self._entries[i]
        orbits = self.windows[i].orbits
        return np.bincount(orbit, y[column] * share, len(orbits))[orbits.of]
