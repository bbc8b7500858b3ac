"""Branch and cut, with orbital branching (Ostrowski, Linderoth, Rossi and Smriglio, 2011).

Either some set of pairs has a crossing, or no image of that set under the symmetries has one. The first
case is refuted in a child node. That makes the second a fact, with which the node goes on.
"""

from __future__ import annotations

import os
from collections.abc import Generator

import numpy as np

from satcr.bounds.facts import Orbits, clash, refute, tightened, uncrossed
from satcr.bounds.lp import Relaxation
from satcr.bounds.minors import MinorCut
from satcr.bounds.rows import Known
from satcr.graphs.automorphisms import elements, generators
from satcr.model.proof import Assumed, Fact, Ints
from satcr.search.cutting import Cutter, relaxation

DEPTH = 60
NODES = [0]


class Brancher:
    """Refutes `limit`, the assumption that the objective is at most some k."""

    def __init__(self, cutter: Cutter, limit: Fact) -> None:
        self.cutter, self.limit, self.pairs = cutter, limit, cutter.pairs
        cutter.with_cycles = True

    def refute(self, lp: Relaxation, crossed: tuple[Ints, ...] = ()) -> Generator[None, None, Fact | None]:
        """A contradiction, or None if a node is left with nothing to branch on. Changes `lp`."""
        while True:
            NODES[0] += 1
            if absurd := (yield from self._cut(lp)):
                return absurd
            chosen = self._choose(lp)
            if chosen is None or len(crossed) > DEPTH:
                return None
            if os.environ.get("V") and len(crossed) < int(os.environ["V"]):
                print(
                    "  " * len(crossed),
                    f"{lp.value:.2f} cols={len(lp.orbits)} rows={len(lp.rows)} |S|={len(chosen)} x={lp.x[chosen].sum():.2f} nodes={NODES[0]}",
                )
            assumption = Fact(chosen, np.ones_like(chosen), 1, Assumed())
            child = self.copy(lp, (*crossed, chosen))
            child.add([Known(tightened(self.pairs, assumption))])
            absurd = yield from self.refute(child, (*crossed, chosen))
            if absurd is None:
                return None
            lp.add([Known(uncrossed([refute(assumption, absurd)], lp.orbits))])

    def copy(self, lp: Relaxation, crossed: tuple[Ints, ...]) -> Relaxation:
        """The relaxation, under the symmetries that keep each of these sets."""
        orbits = lp.orbits
        if orbits.symmetries and crossed:
            orbits = Orbits(self.pairs, generators(self.pairs, crossed))
        child = relaxation(self.pairs, orbits)
        child.x = lp.x
        if len(orbits) == len(lp.orbits):
            child.add(lp.rows, lp.duals)
            return child
        # A row stood for all its images, which now are rows of their own.
        images = [np.array(image) for image in elements(lp.orbits.symmetries, 600 // (1 + len(lp.in_use)))]
        child.add(lp.rows)
        cuts = [row for row in lp.in_use if isinstance(row, MinorCut)]
        child.add(self.cutter.minors.moved(cut, image) for cut in cuts for image in images)
        return child

    def _cut(self, lp: Relaxation) -> Generator[None, None, Fact | None]:
        most = -self.limit.bound
        yield from lp.solve()
        for _ in self.cutter.rounds(
            lp, most, int(os.environ.get("PAT", 3)), float(os.environ.get("TOL", 0.15))
        ):
            if lp.value > most + 1e-4 and (fact := (yield from self.cutter.bound(lp))):
                if fact.is_contradiction:
                    return fact
                if fact.bound > most and len(fact.pairs):
                    return clash(fact, self.limit)
            yield
        return None

    def _choose(self, lp: Relaxation) -> Ints | None:
        # Ruling out a pair gains in proportion to the crossings that x has on its orbit.
        mass = np.where(
            (lp.x > 0.01) & (lp.x < 0.95), lp.x * lp.orbits.size[lp.orbits.of] * (lp.weights > 0), 0
        )
        pair = np.array([np.argmax(mass)])
        if mass[pair[0]] < float(os.environ.get("MASS", 0.4)):
            for check in self.cutter.cycles.undecided(lp.x, 1):
                return check
        return pair if mass[pair[0]] > 0 else None
