"""Even parity checks: two disjoint cycles cross an even number of times."""

from __future__ import annotations

import numpy as np

from satcr.base.compiling import Array, floats, lean
from satcr.base.vectors import LANES, load, most, padded, spread, store
from satcr.model.pairs import Pairs
from satcr.model.proof import Ints

CYCLES = 400
PATHS = 50_000
MEET = 100.0


class CyclePairs:
    """The pairs among the shortest cycles of the graph."""

    def __init__(self, pairs: Pairs) -> None:
        self.pairs = pairs
        self._walks = short_cycles(pairs, CYCLES)
        self.length = self._walks[:, 0] - 1
        # The edges of each cycle, padded with an edge m that crosses nothing.
        edges = pairs.edge_at[self._walks[:, 1:-1], self._walks[:, 2:]]
        self.edges = np.where(np.arange(edges.shape[1]) < self.length[:, None], edges, pairs.m).astype(
            np.int64
        )
        size, count = padded(pairs.m + 1), padded(len(edges))
        self._x, self._half = floats(2, size, size), floats(2, len(edges), size)
        self._turned, self._both = floats(2, size, count), floats(2, len(edges), count)
        self._history = floats(2, len(edges), len(edges))

    def aim(self, x: Array) -> Array:
        """The load of each two cycles, which is at least MEET if they meet."""
        m, count = self.pairs.m, len(self.edges)
        self._x[:, :m, :m] = np.append(x, np.float32(0))[self.pairs.number]
        self._x[0, :m, :m][self.pairs.number < 0] = MEET
        _along(self.edges, self._x, self._half)
        self._turned[:, :, :count] = self._half.transpose(0, 2, 1)
        _along(self.edges, self._turned, self._both)
        return self._both[0, :, :count]

    def cuts(self, tries: int) -> Array:
        """Walks for `TWO_CYCLES` where one pair has more than half of the load."""
        excess = (2 * self._both[1] - self._both[0]).ravel()
        found = np.flatnonzero(excess > 0.01)
        one, other = np.divmod(found[np.argsort(-excess[found])[: 2 * tries]], self._both.shape[2])
        one, other = one[one < other], other[one < other]
        width = self.edges.shape[1]
        crossed = self._x[1][self.edges[one][:, :, None], self.edges[other][:, None, :]]
        e, f = np.divmod(crossed.reshape(len(one), width * width).argmax(axis=1), width)
        batch = np.full((len(one), 4, width + 2), 2, np.int16)
        batch[:, 0], batch[:, 1] = self._walks[one], self._walks[other]
        batch[:, 2, 1:3], batch[:, 3, 1:3] = (
            self.pairs.ends[self.edges[one, e]],
            self.pairs.ends[self.edges[other, f]],
        )
        return batch

    def promising(self, x: Array, count: int, random: np.random.Generator) -> Array:
        """The two cycles of so many checks with a load near 1, where a drawing has 0 or at least 2.

        Those come first that have scored well before, or whose cycles have (pseudo-costs).
        """
        off = np.abs(self.aim(x) - np.float32(0.9))
        one, other = np.nonzero(off < (0.25 if (off < 0.25).any() else 0.7))
        one, other = one[one < other], other[one < other]
        scores, times = self._history
        by_cycle = (scores.sum(axis=0) + 1) / (times.sum(axis=0) + 1)
        hope = (2 * scores[one, other] + by_cycle[one] * by_cycle[other]) / (2 * times[one, other] + 1)
        hope *= np.exp(0.1 * random.standard_normal(len(one)) - (off[one, other] / 0.6) ** 2)
        return np.column_stack((one, other))[np.argsort(-hope)[:count]]

    def note(self, checks: Array, scores: Array) -> None:
        """How these did in a probe, where 1 is usual. Older scores fade."""
        for one, other in (checks.T, checks.T[::-1]):
            self._history[:, one, other] = 0.7 * self._history[:, one, other] + [scores, np.ones_like(scores)]

    def check(self, one: int, other: int) -> Ints:
        these, those = (edges[edges < self.pairs.m] for edges in self.edges[[one, other]])
        return self.pairs.number[np.ix_(these, those)].ravel().astype(np.int64)


def short_cycles(pairs: Pairs, count: int) -> Array:
    """Closed walks as in `rerouting`. Paths grow from their least vertex, while they could close in time."""
    joined, vertices = pairs.edge_at >= 0, np.arange(pairs.n)
    paths = np.sort(pairs.ends, axis=1)
    found: list[Array] = []
    while (
        len(paths) and sum(len(cycles) for cycles in found) < count and paths.shape[1] < min(pairs.n - 3, 16)
    ):
        paths = paths[:: 1 + len(paths) * pairs.n // (100 * PATHS)]
        free = joined[paths[:, -1]] & (vertices > paths[:, :1])
        free[np.arange(len(paths))[:, None], paths] = False
        row, v = np.nonzero(free)
        paths = np.column_stack((paths[row], v))
        found.append(paths[joined[paths[:, 0], v] & (paths[:, 1] < v)])
    walks = np.zeros((sum(len(cycles) for cycles in found), len(found) + 4), np.int16)
    at = 0
    for cycles in found:
        rows, length = slice(at, at := at + len(cycles)), cycles.shape[1]
        walks[rows, 0], walks[rows, 1 : length + 1], walks[rows, length + 1] = (
            length + 1,
            cycles,
            cycles[:, 0],
        )
    return walks[:count]


@lean
def _along(edges: Array, source: Array, target: Array) -> None:
    """For each cycle, the sum of its edges' rows of `source[0]`, and the largest of those of `source[1]`."""
    _, rows, size = source.shape
    for c in range(len(edges)):
        for at in range(0, size, LANES):
            added = largest = spread(0.0)
            for k in range(edges.shape[1]):
                added = added + load(source, edges[c, k] * size + at)
                largest = most(largest, load(source, (rows + edges[c, k]) * size + at))
            store(target, c * size + at, added)
            store(target, (len(edges) + c) * size + at, largest)
