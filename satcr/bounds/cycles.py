"""Even parity checks: two disjoint cycles cross an even number of times."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

import networkx as nx
import numpy as np

from satcr.bounds.facts import parity_cut
from satcr.bounds.rows import Known
from satcr.model.pairs import Pairs
from satcr.model.proof import Ints
from satcr.planarity.compiling import Array

CYCLES = 500


class CyclePairs:
    """The pairs among the shortest cycles of the graph."""

    def __init__(self, pairs: Pairs) -> None:
        self.pairs = pairs
        graph = nx.Graph(pairs.instance.edges)
        cycles: list[list[int]] = []
        # The paths that are tried grow quickly with their length, whether they close or not.
        for length in range(3, min(pairs.n - 2, 14 if pairs.m < 150 else 7)):
            cycles = list(islice(nx.simple_cycles(graph, length_bound=length), 4 * CYCLES))
            if len(cycles) >= CYCLES:
                break
        cycles = sorted(cycles, key=len)[:CYCLES]
        # The edges of each cycle, padded with an edge m that crosses nothing.
        self._edges = np.full((len(cycles), max(map(len, cycles), default=0)), pairs.m)
        on = np.zeros((pairs.n, len(cycles)), bool)
        for i, cycle in enumerate(cycles):
            on[cycle, i] = True
            self._edges[i, : len(cycle)] = pairs.edge_at[cycle, np.roll(cycle, 1)]
        meet = np.array([on[cycle].any(axis=0) for cycle in cycles]).reshape(len(cycles), len(cycles))
        self._meet = np.where(meet, np.float32(np.inf), np.float32(0))

    def cuts(self, x: Array) -> Iterator[Known]:
        """Where a pair is nearly crossed, another pair on two cycles through it must be as well."""
        heavy = np.argsort(-x)[:12]
        heavy = heavy[x[heavy] > 0.3]
        if not len(heavy):
            return
        loads = self._loads(x)
        for p, (e, f) in zip(heavy, self.pairs.named(heavy), strict=True):
            these, those = np.nonzero(self._edges == e)[0], np.nonzero(self._edges == f)[0]
            through = loads[np.ix_(these, those)].ravel()
            for k in np.argsort(through)[:10]:
                if through[k] < 2 * x[p] - 0.02:
                    check = self._check(these[k // len(those)], those[k % len(those)])
                    yield Known(parity_cut(self.pairs, check, np.where(check == p, -1, 1)), lasting=False)

    def undecided(self, x: Array) -> Ints | None:
        """A small check with a load near 1, where a drawing has 0 or at least 2."""
        length, loads = (self._edges < self.pairs.m).sum(axis=1), self._loads(x)
        fractional = (loads > 0.2) & (loads < 1.7)
        if not fractional.any():
            return None
        score = np.where(fractional, np.abs(loads - 0.8) + 0.01 * np.outer(length, length), np.inf)
        return self._check(*divmod(int(np.argmin(score)), len(length)))

    def _loads(self, x: Array) -> Array:
        # Not as a matrix product: BLAS would keep threads spinning on cores that the search needs.
        matrix = np.pad(np.append(x, 0).astype(np.float32)[self.pairs.number], (0, 1))
        on_edges = np.ascontiguousarray(matrix[self._edges].sum(axis=1).T)
        return sum((on_edges[column] for column in self._edges.T), self._meet)

    def _check(self, one: int, other: int) -> Ints:
        these, those = (edges[edges < self.pairs.m] for edges in self._edges[[one, other]])
        return self.pairs.number[np.ix_(these, those)].ravel().astype(np.int64)
