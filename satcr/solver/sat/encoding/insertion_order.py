"""The one insertion order that the gauge, the counters and the symmetry breaking all follow."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from satcr.model.pairs import Pairs
from satcr.model.proof import Ints

TRIES = 40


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


def insertion_order(pairs: Pairs) -> InsertionOrder:
    """Start where the objective is; then always take a vertex with the most neighbours placed.

    Of several such orders, take the one whose first parts hold the most weight.
    """
    if not len(pairs):
        return InsertionOrder(pairs, range(pairs.n))
    adjacent = (pairs.edge_at >= 0).astype(float)
    interest = _interest(pairs, adjacent)
    random = np.random.default_rng(0)
    tries = np.arange(max(1, min(TRIES, 3 * pairs.n, 100_000 // pairs.n**2)))
    noise = random.random((len(tries), pairs.n))
    placed = np.zeros((len(tries), pairs.n))
    orders = np.empty((len(tries), pairs.n), np.int64)
    for i in range(pairs.n):
        neighbours = placed @ adjacent
        # Among equals, prefer a vertex after which a cycle can be closed.
        soon = np.minimum(1, (neighbours * (1 - placed)) @ adjacent)
        gain = (neighbours + 0.01) * interest + 1e-4 * soon + 1e-5 * noise
        orders[:, i] = np.argmax(gain - 2 * pairs.n * placed, axis=1)
        placed[tries, orders[:, i]] = 1
    complete = np.argsort(orders, axis=1)[:, pairs.ends].max(axis=2)
    paid = pairs.weights > 0
    lateness = np.maximum(complete[:, pairs.first[paid]], complete[:, pairs.second[paid]])
    score = np.round(np.log1p(lateness) @ pairs.weights[paid] / max(1, pairs.weights.sum()), 9)
    # Between equals, the one that starts in the thick of the graph does best.
    late_degrees = adjacent.sum(axis=1)[orders] @ np.arange(pairs.n)
    return InsertionOrder(pairs, orders[np.lexsort((late_degrees, score))[0]].tolist())


def _interest(pairs: Pairs, adjacent: NDArray[np.float64]) -> NDArray[np.float64]:
    """For each vertex, roughly what share of the crossings near it are paid for."""
    (a, b), (c, d) = pairs.ends[pairs.first].T, pairs.ends[pairs.second].T
    near = 0.01 + adjacent[a, c] + adjacent[a, d] + adjacent[b, c] + adjacent[b, d]
    paid = np.minimum(1, pairs.weights / max(1, np.quantile(pairs.weights, 0.9)))
    corners = np.concatenate((a, b, c, d))
    share = np.bincount(corners, np.tile(near * paid, 4), pairs.n) / (
        np.bincount(corners, np.tile(near, 4), pairs.n) + 1e-9
    )
    return np.round(share / (share.max() + 1e-9) * 4) / 4 + 0.05
