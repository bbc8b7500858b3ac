"""Even parity checks: two disjoint cycles cross an even number of times, by Jordan's curve theorem.

The *load* of two cycles is the LP's x, summed over their pairs. In a drawing it is 0 or at least 2, and that
has two uses. If one pair has more than half of the load, the cut `TWO_CYCLES` is violated. And if the load is
near 1, both "they cross" and "they do not" are far from x, which makes a good branching.

The loads of all pairs among some hundred short cycles are found at once, as C · x · Cᵀ, where C says which
edges lie on which cycle.
"""

from __future__ import annotations

import numpy as np

from satcr.base.compiling import Array, floats, lean
from satcr.base.vectors import LANES, load, most, padded, spread, store
from satcr.model.pairs import Pairs
from satcr.model.proof import Ints
from satcr.solver import tuning
from satcr.solver.lp.cuts.walks import FIRST_VERTEX, LENGTH

MEET = 100.0
"""Stands for x on two adjacent edges, so that cycles which meet have a load that is of no use."""

SUM, LARGEST = 0, 1
"""The two layers of the tables here: x added up over some edges, and its largest value there."""


class CyclePairs:
    """The pairs among the shortest cycles of the graph."""

    def __init__(self, pairs: Pairs) -> None:
        self.pairs = pairs
        self._walks = short_cycles(pairs, tuning.SHORT_CYCLES)
        steps = pairs.edge_at[self._walks[:, FIRST_VERTEX:-1], self._walks[:, FIRST_VERTEX + 1 :]]
        is_step = np.arange(steps.shape[1]) < self._walks[:, LENGTH, None] - 1
        self._edges = np.where(is_step, steps, pairs.m).astype(np.int64)
        """Of each cycle, padded with an edge m that crosses nothing."""
        edges, cycles = padded(pairs.m + 1), len(self._edges)
        self._edge_by_edge = floats(2, edges, edges)
        self._cycle_by_edge = floats(2, cycles, edges)
        self._edge_by_cycle = floats(2, edges, padded(cycles))
        self._cycle_by_cycle = floats(2, cycles, padded(cycles))
        self._scores, self._times_probed = floats(2, cycles, cycles)

    def aim(self, x: Array) -> Array:
        """The load of each two cycles, which is at least MEET if they meet."""
        m, cycles = self.pairs.m, len(self._edges)
        self._edge_by_edge[:, :m, :m] = np.append(x, np.float32(0))[self.pairs.number]
        self._edge_by_edge[SUM, :m, :m][self.pairs.number < 0] = MEET
        _along(self._edges, self._edge_by_edge, self._cycle_by_edge)
        self._edge_by_cycle[:, :, :cycles] = self._cycle_by_edge.transpose(0, 2, 1)
        _along(self._edges, self._edge_by_cycle, self._cycle_by_cycle)
        return self._cycle_by_cycle[SUM, :, :cycles]

    def cuts(self, tries: int) -> Array:
        """A batch of up to about so many walks for `TWO_CYCLES`, which the x of `aim` violates most."""
        violation = (2 * self._cycle_by_cycle[LARGEST] - self._cycle_by_cycle[SUM]).ravel()
        found = np.flatnonzero(violation > tuning.CYCLES_VIOLATION)
        worst = found[np.argsort(-violation[found])[: 2 * tries]]  # each is there in both orders
        one, other = np.divmod(worst, self._cycle_by_cycle.shape[2])
        one, other = one[one < other], other[one < other]
        width = self._edges.shape[1]
        crossed = self._edge_by_edge[LARGEST][self._edges[one][:, :, None], self._edges[other][:, None, :]]
        e, f = np.divmod(crossed.reshape(len(one), width * width).argmax(axis=1), width)
        batch = np.zeros((len(one), 4, width + 2), np.int16)
        batch[:, 0], batch[:, 1] = self._walks[one], self._walks[other]
        for walk, edges in ((2, self._edges[one, e]), (3, self._edges[other, f])):
            batch[:, walk, LENGTH] = 2
            batch[:, walk, FIRST_VERTEX : FIRST_VERTEX + 2] = self.pairs.ends[edges]
        return batch

    def promising(self, x: Array, count: int, random: np.random.Generator) -> Array:
        """The two cycles of so many checks with a load near 1, to be probed as branchings.

        Those come first that have scored well before, or whose cycles have (pseudo-costs).
        """
        off = np.abs(self.aim(x) - np.float32(tuning.BEST_CYCLES_LOAD))
        is_near = off < tuning.NEAR_CYCLES_LOAD
        one, other = np.nonzero(is_near if is_near.any() else off < tuning.FAR_CYCLES_LOAD)
        one, other = one[one < other], other[one < other]
        scores, times = self._scores, self._times_probed
        by_cycle = (scores.sum(axis=0) + 1) / (times.sum(axis=0) + 1)
        # The mean of its own scores, in which those of its cycles count as half a probe.
        hope = (2 * scores[one, other] + by_cycle[one] * by_cycle[other]) / (2 * times[one, other] + 1)
        noise = tuning.CYCLES_HOPE_NOISE * random.standard_normal(len(one))
        hope *= np.exp(noise - (off[one, other] / tuning.CYCLES_LOAD_WIDTH) ** 2)
        return np.column_stack((one, other))[np.argsort(-hope)[:count]]

    def note(self, checks: Array, scores: Array) -> None:
        """How these did in a probe, where 1 is usual. Older scores fade."""
        fading = tuning.CYCLES_SCORE_FADING
        for one, other in (checks.T, checks.T[::-1]):
            self._scores[one, other] = fading * self._scores[one, other] + scores
            self._times_probed[one, other] = fading * self._times_probed[one, other] + 1

    def check(self, one: int, other: int) -> Ints:
        """The pairs that have an edge on each of these cycles."""
        these, those = (edges[edges < self.pairs.m] for edges in self._edges[[one, other]])
        return self.pairs.number[np.ix_(these, those)].ravel().astype(np.int64)


def short_cycles(pairs: Pairs, count: int) -> Array:
    """Up to `count` shortest cycles, as closed walks. All paths grow together, each from its least vertex."""
    joined, vertices = pairs.edge_at >= 0, np.arange(pairs.n)
    longest = min(pairs.n - 3, tuning.LONGEST_CYCLE)  # which leaves room for a second cycle
    paths = np.sort(pairs.ends, axis=1)
    by_length: list[Array] = []
    while len(paths) and sum(map(len, by_length)) < count and paths.shape[1] < longest:
        paths = paths[:: 1 + len(paths) * pairs.n // tuning.CYCLE_SEARCH_CELLS]
        free = joined[paths[:, -1]] & (vertices > paths[:, :1])
        free[np.arange(len(paths))[:, None], paths] = False
        row, v = np.nonzero(free)
        paths = np.column_stack((paths[row], v))
        # Of the two directions of a cycle, one is taken.
        by_length.append(paths[joined[paths[:, 0], v] & (paths[:, 1] < v)])
    walks = np.zeros((sum(map(len, by_length)), len(by_length) + 4), np.int16)
    at = 0
    for cycles in by_length:
        closed = np.column_stack((cycles, cycles[:, 0]))
        rows = walks[at : at + len(cycles)]
        rows[:, LENGTH] = closed.shape[1]
        rows[:, FIRST_VERTEX : FIRST_VERTEX + closed.shape[1]] = closed
        at += len(cycles)
    return walks[:count]


@lean
def _along(edges: Array, source: Array, target: Array) -> None:
    """Give each cycle a row of `target` from its edges' rows of `source`, in the layers SUM and LARGEST."""
    _, rows, size = source.shape
    for c in range(len(edges)):
        for at in range(0, size, LANES):
            added = largest = spread(0.0)
            for k in range(edges.shape[1]):
                added = added + load(source, edges[c, k] * size + at)
                largest = most(largest, load(source, (rows + edges[c, k]) * size + at))
            store(target, c * size + at, added)
            store(target, (len(edges) + c) * size + at, largest)
