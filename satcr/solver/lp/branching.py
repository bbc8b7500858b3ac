"""Branch and cut at one node. `satcr.solver.tree` runs the nodes, stores them and shares them out.

A node has to refute "the objective is at most k" under its assumptions. It adds cuts, and if the LP stays at
or below k, it splits by orbital branching (Ostrowski, Linderoth, Rossi and Smriglio, 2011): either some set
of pairs has a crossing, or no image of that set under the node's symmetries has one. That loses nothing,
since a drawing with a crossing in an image can be relabelled to have it in the set itself. Any set is sound,
so floats and chance may choose it.
"""

from __future__ import annotations

from collections.abc import Generator

import numpy as np

from satcr.base.vectors import LANES
from satcr.graphs.automorphisms import generators, orbits
from satcr.model.proof import Assumed, Fact, Ints, LowerBound
from satcr.solver import tuning
from satcr.solver.lp.cutting import Cutter
from satcr.solver.lp.facts import Orbits, capacities, clash, tightened
from satcr.solver.lp.lemmas import PatternSupply
from satcr.solver.lp.relaxation import Relaxation
from satcr.solver.lp.snapshots import restore, snapshot
from satcr.solver.tree.split import Split

PROBES = LANES - 1
"""So many rows are probed at once."""


class Brancher:
    """A `NodeSolver` whose state is a relaxation. `limit` assumes that the objective is at most some k."""

    def __init__(self, cutter: Cutter, root: Relaxation, lemmas: PatternSupply) -> None:
        self.cutter, self.root, self.pairs, self._lemmas = cutter, root, cutter.pairs, lemmas

    def start(
        self, assumed: tuple[Fact, ...], limit: Fact, hint: bytes | None
    ) -> Generator[None, None, Relaxation]:
        """The LP of a node that is taken up anew: from its `hint`, or else from the root's."""
        rows = [tightened(self.pairs, fact) if fact.bound > 0 else fact for fact in assumed]
        if hint:
            lp = Relaxation(self.pairs, self._orbits(self.root, assumed))
            lp.add([*capacities(self.pairs), *rows])
            restore(hint, lp, self.cutter, self._lemmas)
            return lp
        lp = self.root.copy(self._orbits(self.root, assumed))
        lp.add(rows)
        if assumed:  # it has none of the cuts that the nodes above it found
            most = -limit.bound
            for _ in self.cutter.rounds(
                lp, lambda: most, tuning.CATCH_UP_PATIENCE, tuning.CATCH_UP_TOLERANCE
            ):
                if lp.value > most + tuning.CATCH_UP_MARGIN * lp.unit:
                    break
                yield
        return lp

    def hint(self, lp: Relaxation) -> bytes:
        return snapshot(lp, self.cutter)

    def visit(self, lp: Relaxation, limit: Fact) -> Generator[None, None, Fact | Split | None]:
        """A contradiction, or else a split. None if x is too near to whole numbers to offer one."""
        if absurd := (yield from self._cut(lp, limit)):
            return absurd
        return (yield from self._choose(lp, -limit.bound))

    def children(
        self, lp: Relaxation, assumed: tuple[Fact, ...], split: Split
    ) -> tuple[Relaxation, Relaxation]:
        """The LPs of the two cases. The second is the node's own, which is used up."""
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
        """Add cuts until they stall, or give a contradiction."""
        most, wait = -limit.bound, 0
        lp.solve(tuning.NODE_FIRST_EFFORT)
        # Far from the goal the subtree is large, and an LP that has not settled would choose its split badly.
        gap = min(tuning.FAR_FROM_GOAL, max(0, most - lp.value) / lp.unit)
        patience = tuning.NODE_PATIENCE + int(tuning.NODE_PATIENCE_PER_CROSSING * gap)
        for _ in self.cutter.rounds(lp, lambda: most, patience, tuning.NODE_TOLERANCE / max(1, gap)):
            wait -= 1
            margin = min(tuning.NODE_MOST_MARGIN, tuning.NODE_MARGIN_PER_ROW * len(lp.rows))
            if wait < 0 and lp.value > most + margin:
                wait = min(tuning.NODE_MOST_WAIT, len(lp.rows) // tuning.NODE_ROWS_PER_WAIT)
                if fact := (yield from self.cutter.bound(lp, most)):
                    if fact.is_contradiction:
                        return fact
                    if fact.bound > most and len(fact.pairs):
                        return clash(fact, limit)
            yield
        return None

    def _choose(self, lp: Relaxation, most: int) -> Generator[None, None, Split | None]:
        """A split on twins, on one pair with a large orbit, or on the set that does best in a probe."""
        x, size = lp.x, lp.orbits.size[lp.orbits.of]
        gap = max(0, most - lp.value) / lp.unit
        if lp.orbits.symmetries and gap < tuning.TWINS_GAP and (split := self._split_on_twins(lp)):
            return split
        # Ruling out a pair gains in proportion to its mass: the crossings that x has on its orbit.
        low, high = tuning.FRACTIONAL_X
        mass = np.where((x > low) & (x < high) & (self.pairs.weights > 0), x * size, 0)
        heaviest = int(np.argmax(mass))
        if mass[heaviest] >= tuning.ORBIT_MASS and size[heaviest] >= tuning.ORBIT_SIZE:
            return Split.orbital(np.array([heaviest]), lp.orbits)
        # Without symmetry that is little, and two cycles that do not cross rule out dozens of pairs.
        off_half = np.abs(mass - 0.5)
        nearest = np.argsort(off_half)[: tuning.PROBED_PAIRS]
        singles = [np.array([p]) for p in nearest if off_half[p] < tuning.PROBED_PAIR_OFF_HALF]
        # The larger the subtree, the more a better choice saves.
        count = PROBES * int(min(tuning.MOST_PROBE_BATCHES, 1 + tuning.PROBE_BATCHES_GROWTH * gap**2))
        checks = self.cutter.cycles.promising(x, count - len(singles), self.cutter.embedder.random)
        if len(checks) or singles:
            return Split.orbital((yield from self._best_set(lp, checks, singles)), lp.orbits)
        return Split.orbital(np.array([heaviest]), lp.orbits) if mass[heaviest] > 0 else None

    def _best_set(self, lp: Relaxation, checks: Ints, singles: list[Ints]) -> Generator[None, None, Ints]:
        """Strong branching: the set whose two cases raise the LP most, by a few sweeps of each."""
        cycles = self.cutter.cycles
        sets = [cycles.check(one, other) for one, other in checks.tolist()] + singles
        scores: list[float] = []
        for first in range(0, len(sets), PROBES):
            scores += self._scores(lp, sets[first : first + PROBES], tuning.PROBE_SWEEPS)
            yield
        cycles.note(checks, np.array(scores[: len(checks)]) / np.mean(scores))
        if len(sets) > 2 * PROBES:
            sets = [sets[i] for i in np.argsort(scores)[-PROBES:]]
            scores = self._scores(lp, sets, tuning.FINAL_PROBE_SWEEPS)
        return sets[int(np.argmax(scores))]

    def _split_on_twins(self, lp: Relaxation) -> Split | None:
        """If half of the vertices are twins, one has at most its share of the crossings, rounded down.

        Twins have the same neighbours. Near the goal this can leave the LP no room at all, and the other
        twins keep most of the symmetry.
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
        low, high = tuning.FRACTIONAL_TWIN
        return Split.at_most(star, int(share), lp.orbits) if low < share % 1 < high else None

    def _scores(self, lp: Relaxation, sets: list[Ints], sweeps: int) -> list[float]:
        """For each set, the geometric mean of what its two cases gain. Two cycles that cross do so twice."""
        none = [Fact(chosen, -np.ones_like(chosen), 0, Assumed()) for chosen in sets]
        crossed = [Fact(chosen, np.ones_like(chosen), min(2, len(chosen)), Assumed()) for chosen in sets]
        random, least = self.cutter.embedder.random, tuning.LEAST_PROBE_GAIN
        one, other = (np.maximum(lp.probe(rows, sweeps, random), least) for rows in (none, crossed))
        return np.sqrt(one * other).tolist()
