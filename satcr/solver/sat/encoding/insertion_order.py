"""The *insertion order*: an order of the vertices, and with it of the edges and the pairs.

The whole formula follows this one order, so that the solver works as if it drew the graph edge by edge, and
gave up once the crossings were too many. It gives up soonest if the first parts are dense, and hold the pairs
that the objective pays for. The order never affects the answer, but a poor one easily costs a factor of 10.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from satcr.model.pairs import Pairs
from satcr.model.proof import Ints
from satcr.solver import tuning

Floats = NDArray[np.float64]

DIGITS = 9
"""Scores that agree in so many decimals differ only by rounding errors."""

TINY = 1e-9
"""Keeps a divisor from being 0."""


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
    orders = _greedy_orders(pairs, adjacent)
    # Between equals, the one that starts in the thick of the graph does best.
    late_degrees = adjacent.sum(axis=1)[orders] @ np.arange(pairs.n)
    best = np.lexsort((late_degrees, _lateness(pairs, orders)))[0]
    return InsertionOrder(pairs, orders[best].tolist())


def _greedy_orders(pairs: Pairs, adjacent: Floats) -> Ints:
    """One order in each row. They are built side by side, and differ in how they break ties."""
    n, interest = pairs.n, _interest(pairs, adjacent)
    tries = max(1, min(tuning.ORDER_TRIES, tuning.ORDER_TRIES_PER_VERTEX * n, tuning.ORDER_WORK // n**2))
    noise = tuning.ORDER_NOISE * np.random.default_rng(0).random((tries, n))
    placed = np.zeros((tries, n))
    orders = np.empty((tries, n), np.int64)
    for i in range(n):
        placed_neighbours = placed @ adjacent
        gain = (placed_neighbours + tuning.ORDER_NO_NEIGHBOUR) * interest
        # Among equals, prefer a vertex after which a cycle can be closed, and then any at random.
        closes_cycle = np.minimum(1, (placed_neighbours * (1 - placed)) @ adjacent)
        gain = gain + tuning.ORDER_CYCLE_BONUS * closes_cycle + noise
        orders[:, i] = np.argmax(np.where(placed, -np.inf, gain), axis=1)
        placed[np.arange(tries), orders[:, i]] = 1
    return orders


def _lateness(pairs: Pairs, orders: Ints) -> Floats:
    """For each order, the weighted mean over the pairs of the logarithm of the place that completes them."""
    edge_places = np.argsort(orders, axis=1)[:, pairs.ends].max(axis=2)
    paid = pairs.weights > 0
    pair_places = np.maximum(edge_places[:, pairs.first[paid]], edge_places[:, pairs.second[paid]])
    return np.round(np.log1p(pair_places) @ pairs.weights[paid] / max(1, pairs.weights.sum()), DIGITS)


def _interest(pairs: Pairs, adjacent: Floats) -> Floats:
    """For each vertex, roughly what share of the crossings near it are paid for.

    A pair counts at its four ends, and the more so the more edges join its two edges.
    """
    (a, b), (c, d) = pairs.ends[pairs.first].T, pairs.ends[pairs.second].T
    near = tuning.ORDER_FAR_PAIR + adjacent[a, c] + adjacent[a, d] + adjacent[b, c] + adjacent[b, d]
    full_weight = max(1, np.quantile(pairs.weights, tuning.ORDER_FULL_WEIGHT_QUANTILE))
    paid = np.minimum(1, pairs.weights / full_weight)

    def at_vertices(of_pairs: Floats) -> Floats:
        return np.bincount(np.concatenate((a, b, c, d)), np.tile(of_pairs, 4), pairs.n).astype(float)

    share = at_vertices(near * paid) / (at_vertices(near) + TINY)
    levels = tuning.ORDER_INTEREST_LEVELS
    return np.round(share / (share.max() + TINY) * levels) / levels + tuning.ORDER_MIN_INTEREST
