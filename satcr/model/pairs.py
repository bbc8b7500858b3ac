"""An instance as numpy arrays, the form in which bounds are computed.

The unknowns of every formula and LP are the pairs of disjoint edges, which are those that may cross. They are
numbered here, once for all of them.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property

import numpy as np

from satcr.model.instance import Instance, Pair
from satcr.model.proof import Ints, Permutation


class Pairs:
    """Pair p is (`first[p]`, `second[p]`), numbered as `Instance.pairs` lists them.

    `number[e, f]` is p in either order, and −1 for edges that meet. The graph has `n` vertices and `m`
    edges. `ends[e]` is the two vertices of edge e, and `edge_at[u, v]` the edge between two vertices, or −1.
    `weights[p]` is what pair p costs, and each of `capacities` is (the numbers of its pairs, its maximum).
    """

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.n, self.m = len(instance.vertices), len(instance.edges)
        self.ends = np.array(instance.edges, np.int32).reshape(-1, 2)
        u, v = self.ends[:, :1], self.ends[:, 1:]
        disjoint = (u != u.T) & (u != v.T) & (v != u.T) & (v != v.T)
        self.first, self.second = np.nonzero(np.triu(disjoint))
        self.number = np.full((self.m, self.m), -1, np.int32)
        self.number[self.first, self.second] = self.number[self.second, self.first] = np.arange(len(self))
        self.edge_at = np.full((self.n, self.n), -1, np.int32)
        self.edge_at[u, v] = self.edge_at[v, u] = np.arange(self.m)[:, None]
        self.weights = np.ones(len(self), np.int64)
        if instance.weights is not None:
            self.weights[:] = 0
            self.weights[self.numbers(instance.weights)] = list(instance.weights.values())
        self.capacities = [(np.sort(self.numbers(limit.pairs)), limit.max) for limit in instance.capacities]

    def __len__(self) -> int:
        return len(self.first)

    @cached_property
    def unit(self) -> int:
        """A typical weight: the median of those that are not 0."""
        paid = np.sort(self.weights[self.weights > 0])
        return int(paid[len(paid) // 2]) if len(paid) else 1

    def numbers(self, pairs: Iterable[Pair]) -> Ints:
        """The number of each pair of edges."""
        e, f = np.array(list(pairs), np.int64).reshape(-1, 2).T
        return self.number[e, f].astype(np.int64)

    def named(self, numbers: Sequence[int] | Ints) -> list[Pair]:
        """The two edges of each pair. This is the inverse of `numbers`."""
        chosen = np.asarray(numbers, np.int64)
        return list(zip(self.first[chosen].tolist(), self.second[chosen].tolist(), strict=True))

    def edge_images(self, permutation: Permutation | Ints) -> Ints:
        """Where a vertex permutation takes each edge; −1 where that is no edge."""
        ends = np.asarray(permutation)[self.ends]
        return self.edge_at[ends[:, 0], ends[:, 1]].astype(np.int64)

    def images(self, automorphism: Permutation | Ints) -> Ints:
        """Where an automorphism of the graph takes each pair."""
        edges = self.edge_images(automorphism)
        return self.number[edges[self.first], edges[self.second]].astype(np.int64)
