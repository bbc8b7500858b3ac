"""Even parity checks: two disjoint cycles cross an even number of times."""

from __future__ import annotations

import os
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
        graph, cycles = nx.Graph(pairs.instance.edges), []
        for length in range(3, min(pairs.n - 2, 14)):
            cycles = list(islice(nx.simple_cycles(graph, length_bound=length), 4 * CYCLES))
            if len(cycles) >= CYCLES:
                break
        cycles = sorted(cycles, key=len)[:CYCLES]
        self._edges = np.zeros((len(cycles), pairs.m), np.float32)
        on = np.zeros((len(cycles), pairs.n), np.float32)
        for i, cycle in enumerate(cycles):
            on[i, cycle] = self._edges[i, pairs.edge_at[cycle, np.roll(cycle, 1)]] = 1
        self._meet = np.where(on @ on.T > 0, np.float32(np.inf), np.float32(0))

    def cuts(self, x: Array, each: int = 10) -> Iterator[Known]:
        """Where a pair is nearly crossed, another pair on two cycles through it must be as well."""
        heavy = np.argsort(-x)[:12]
        heavy = heavy[x[heavy] > 0.3]
        loads = self._loads(x) if len(heavy) else None
        for p, (e, f) in zip(heavy, self.pairs.named(heavy), strict=True):
            these, those = np.flatnonzero(self._edges[:, e]), np.flatnonzero(self._edges[:, f])
            through = loads[np.ix_(these, those)].ravel()
            for k in np.argsort(through)[:each]:
                if through[k] < 2 * x[p] - 0.02:
                    check = self._check(these[k // len(those)], those[k % len(those)])
                    yield Known(parity_cut(self.pairs, check, np.where(check == p, -1, 1)), lasting=False)

    def undecided(self, x: Array, count: int) -> list[Ints]:
        """Small checks with a load near 1, where a drawing has 0 or at least 2."""
        length = self._edges.sum(axis=1)
        loads = self._loads(x)
        score = (
            np.abs(loads - float(os.environ.get("MID", 0.8)))
            + float(os.environ.get("SZ", 0.01)) * np.outer(length, length)
            + np.where((loads < 0.2) | (loads > 1.7), np.inf, 0)
        ).ravel()
        best = np.argsort(score)[: 2 * count : 2]
        return [self._check(*divmod(int(k), len(length))) for k in best if np.isfinite(score[k])]

    def _loads(self, x: Array) -> Array:
        matrix = np.append(x, 0).astype(np.float32)[self.pairs.number]
        return self._edges @ matrix @ self._edges.T + self._meet

    def _check(self, one: int, other: int) -> Ints:
        return (
            self.pairs.number[np.ix_(self._edges[one] > 0, self._edges[other] > 0)].ravel().astype(np.int64)
        )
