"""The one insertion order that the gauge, the counters and the symmetry breaking all follow."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from satcr.model.pairs import Pairs
from satcr.model.proof import Ints


class InsertionOrder:
    """Edges go by (later end, earlier end), and pairs by (later edge, earlier edge).

    `step[p]` is the place of the later edge of pair p.
    """

    def __init__(self, pairs: Pairs, vertices: Sequence[int]) -> None:
        self.vertices = tuple(vertices)
        earlier, later = np.sort(np.argsort(vertices)[pairs.ends], axis=1).T
        self.edges: list[int] = np.lexsort((earlier, later)).tolist()
        place = np.argsort(self.edges)
        one, other = place[pairs.first], place[pairs.second]
        self.step: Ints = np.maximum(one, other)
        self.pairs: Ints = np.lexsort((np.minimum(one, other), self.step))


def insertion_order(pairs: Pairs, seed: int = 0) -> InsertionOrder:
    """Start where the objective is; then always take a vertex with the most neighbours placed."""
    adjacent = (pairs.edge_at >= 0).astype(float)
    paid = np.bincount(pairs.first, pairs.weights, pairs.m) + np.bincount(
        pairs.second, pairs.weights, pairs.m
    )
    possible = np.maximum(1, (pairs.number >= 0).sum(axis=1))
    degree = adjacent.sum(axis=1)
    interest = np.bincount(pairs.ends.ravel(), np.repeat(paid / possible, 2), pairs.n) / np.maximum(1, degree)
    interest = np.round(interest / max(interest.max(), 1e-9), 1)
    noise = np.random.default_rng(seed).random(pairs.n) if seed else -np.arange(pairs.n)
    placed = np.zeros(pairs.n)
    vertices: list[int] = []
    for _ in range(pairs.n):
        neighbours = adjacent @ placed
        # Among equals, prefer the vertex that brings the next closed cycle nearest.
        soon = adjacent @ (neighbours * (1 - placed))
        gain = (neighbours + 0.01) * (interest + 0.05)
        v = int(np.lexsort((noise, degree, soon, gain, -placed))[-1])
        placed[v] = 1
        vertices.append(v)
    return InsertionOrder(pairs, vertices)
