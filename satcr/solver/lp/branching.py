"""Branch and cut, with orbital branching (Ostrowski, Linderoth, Rossi and Smriglio, 2011).

Either some set of pairs has a crossing, or no image of that set under the symmetries has one. This is what
happens at one node. `satcr.solver.tree` runs the nodes, stores them and shares them out.
"""

from __future__ import annotations

from collections.abc import Generator

import numpy as np

from satcr.base.vectors import LANES
from satcr.graphs.automorphisms import generators, orbits
from satcr.model.proof import Assumed, Fact, Ints, LowerBound
from satcr.solver.lp.cutting import Cutter
from satcr.solver.lp.facts import Orbits, capacities, clash, tightened
from satcr.solver.lp.lemmas import Lemmas
from satcr.solver.lp.relaxation import Relaxation
from satcr.solver.lp.snapshots import restore, snapshot
from satcr.solver.tree.split import Split

PROBES, SWEEPS = LANES - 1, 3
"""So many rows are probed at once, with so many sweeps."""


class Brancher:
    """A `NodeSolver` whose state is a relaxation. `limit` assumes that the objective is at most some k."""

    def __init__(self, cutter: Cutter, root: Relaxation, lemmas: Lemmas) -> None:
        self.cutter, self.root, self.pairs, self._lemmas = cutter, root, cutter.pairs, lemmas

    def start(
        self, assumed: tuple[Fact, ...], limit: Fact, hint: bytes | None
    ) -> Generator[None, None, Relaxation]:
        rows = [tightened(self.pairs, fact) if fact.bound > 0 else fact for fact in assumed]
        if hint:
            lp = Relaxation(self.pairs, self._orbits(self.root, assumed))
            lp.add([*capacities(self.pairs), *rows])
            restore(hint, lp, self.cutter, self._lemmas)
            return lp
        lp = self.root.copy(self._orbits(self.root, assumed))
        lp.add(rows)
        # It has none of the cuts that the nodes above it found.
        for _ in self.cutter.rounds(lp, lambda: -limit.bound, 4, 0.1) if assumed else ():
            if lp.value > 0.1 * lp.unit - limit.bound:
                break
            yield
        return lp

    def hint(self, lp: Relaxation) -> bytes:
        return snapshot(lp, self.cutter)

    def visit(self, lp: Relaxation, limit: Fact) -> Generator[None, None, Fact | Split | None]:
        if absurd := (yield from self._cut(lp, limit)):
            return absurd
        return (yield from self._choose(lp, -limit.bound))

    def children(
        self, lp: Relaxation, assumed: tuple[Fact, ...], split: Split
    ) -> tuple[Relaxation, Relaxation]:
        child = lp.copy(self._orbits(lp, (*assumed, split.first)))
        child.add([tightened(self.pairs, split.first)])
        lp.add([split.second])
        return child, lp

    def lemmas(self) -> list[LowerBound]:
        return [pattern.lemma for pattern, _ in self.cutter.patterns if pattern.lemma]

    def _orbits(self, lp: Relaxation, assumed: tuple[Fact, ...]) -> Orbits:
        """Under those symmetries of the relaxation that keep each of these assumptions."""
        if not (lp.orbits.symmetries and assumed):
            return lp.orbits
        marked = [
            fact.pairs[fact.coefficients == c] for fact in assumed for c in np.unique(fact.coefficients)
        ]
        return Orbits(self.pairs, generators(self.pairs, marked))

    def _cut(self, lp: Relaxation, limit: Fact) -> Generator[None, None, Fact | None]:
        most, wait = -limit.bound, 0
        lp.solve(2)
        # Far from the goal the subtree is large, and an LP that has not settled would choose its split badly.
        gap = min(3, max(0, most - lp.value) / lp.unit)
        for _ in self.cutter.rounds(lp, lambda: most, 3 + int(2 * gap), 0.3 / max(1, gap)):
            wait -= 1
            if wait < 0 and lp.value > most + min(0.03, 2e-5 * len(lp.rows)):
                wait = min(3, len(lp.rows) // 300)
                if fact := (yield from self.cutter.bound(lp, most)):
                    if fact.is_contradiction:
                        return fact
                    if fact.bound > most and len(fact.pairs):
                        return clash(fact, limit)
            yield
        return None

    def _choose(self, lp: Relaxation, most: int) -> Generator[None, None, Split | None]:
        """The set whose two cases raise the LP most, by a few sweeps of each (strong branching)."""
        # Ruling out a pair gains in proportion to the crossings that x has on its orbit.
        x, size = lp.x, lp.orbits.size[lp.orbits.of]
        mass = np.where((x > 0.01) & (x < 0.95), x * size * (self.pairs.weights > 0), 0)
        best = np.array([np.argmax(mass)])
        if lp.orbits.symmetries and most - lp.value < lp.unit / 2 and (split := self._descend(lp)):
            return split
        if mass[best[0]] >= 0.4 and size[best[0]] > 2:
            return Split.orbital(best, lp.orbits)
        # Without symmetry that is little, and two cycles that do not cross rule out dozens of pairs.
        cycles, random = self.cutter.cycles, self.cutter.embedder.random
        gap = max(0, most - lp.value) / lp.unit
        # The larger the subtree, the more a better choice saves.
        count = PROBES * int(min(6, 1 + 2.5 * gap**2))
        sets = [np.array([p]) for p in np.argsort(np.abs(mass - 0.5))[:2] if abs(mass[p] - 0.5) < 0.15]
        checks = cycles.promising(x, count - len(sets), random)
        sets[:0] = [cycles.check(*check) for check in checks.tolist()]
        if not sets:
            return Split.orbital(best, lp.orbits) if mass[best[0]] > 0 else None
        scores: list[float] = []
        while len(scores) < len(sets):
            scores += self._scores(lp, sets[len(scores) :][:PROBES], SWEEPS)
            yield
        cycles.note(checks, np.array(scores[: len(checks)]) / np.mean(scores))
        if len(sets) > 2 * PROBES:
            sets = [sets[i] for i in np.argsort(scores)[-PROBES:]]
            scores = self._scores(lp, sets, 3 * SWEEPS)
        return Split.orbital(sets[int(np.argmax(scores))], lp.orbits)

    def _descend(self, lp: Relaxation) -> Split | None:
        """If half of the vertices are twins, one has at most its share of the crossings, rounded down.

        Near the goal that can leave the LP no room at all, and the other twins keep most of the symmetry.
        """
        pairs = self.pairs
        orbit = orbits(pairs.n, [np.array(symmetry) for symmetry in lp.orbits.symmetries])
        v = int(np.argmax(np.bincount(orbit)))
        around = pairs.edge_at[orbit == v] >= 0
        if 2 * len(around) < pairs.n or (around != around[0]).any():
            return None
        at_v = (pairs.ends == v).any(axis=1)
        star = np.flatnonzero(at_v[pairs.first] | at_v[pairs.second])
        share = float(lp.x[star].sum())
        return Split.at_most(star, int(share), lp.orbits) if 0.05 < share % 1 < 0.95 else None

    def _scores(self, lp: Relaxation, sets: list[Ints], sweeps: int) -> list[float]:
        none = [Fact(chosen, -np.ones_like(chosen), 0, Assumed()) for chosen in sets]
        crossed = [Fact(chosen, np.ones_like(chosen), min(2, len(chosen)), Assumed()) for chosen in sets]
        one, other = (lp.probe(rows, sweeps, self.cutter.embedder.random) for rows in (none, crossed))
        return np.sqrt(np.maximum(one, 0.003) * np.maximum(other, 0.003)).tolist()
