"""Sharing each crossing among the windows that see it. See docs/weighted-windows.md.

The translates of a pair of edges within a window have weights that add up to the unit. What the middle
windows miss of a crossing near the front of the product is left to the front window.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from functools import lru_cache
from itertools import product

from satcr.model.instance import Pair
from satcr.products.factor import Factor
from satcr.products.windows import pairs_by_position

Weights = Mapping[Pair, int]


@lru_cache(maxsize=16)
def translates(graph: Factor, d: int) -> list[list[Pair]]:
    """The pairs of the window, in rows of translates from left to right."""
    window, step = graph.product(d), graph.period
    return [
        [(e + shift, f + shift) for shift in range(0, len(window.edges) - f, step)]
        for e, f in window.pairs()
        if e < step
    ]


def off_centre(graph: Factor, d: int, pair: Pair) -> int:
    return abs(graph.position(pair[0]) + graph.position(pair[1]) - 2 * d)


@lru_cache(maxsize=16)
def central_weights(graph: Factor, d: int, unit: int) -> Weights:
    """Each crossing goes to the window in whose middle it lies, or half to each of two. `unit` is even."""
    weights = {}
    for row in translates(graph, d):
        distances = [off_centre(graph, d, pair) for pair in row]
        nearest = [pair for pair, distance in zip(row, distances, strict=True) if distance == min(distances)]
        weights.update(dict.fromkeys(nearest, unit // len(nearest)))
    return weights


@lru_cache(maxsize=16)
def first_weights(graph: Factor, d: int, unit: int) -> Weights:
    """The weights to try first, and to stay close to.

    For d = 3 they are those of two middle tiles, half each. Copy 1 is joined to an apex through copy 0 and
    to another through copy 3, bypassing the edges of copy 2; and likewise in the mirror image. Where G has
    a dominating vertex each is a subdivision of G + 2K1, as in Bokal's zip product.
    """
    if d != 3:
        return central_weights(graph, d, unit)
    left, right = (0, 1), (3, 5, 6)
    tile = [(2, 2), (3, 3), *((p, 2) for p in left), *((2, q) for q in right), *product(left, right)]
    halves = Counter([*tile, *((6 - q, 6 - p) for p, q in tile)])
    groups = pairs_by_position(graph, d)
    return {pair: count * unit // 2 for at, count in halves.items() for pair in groups.get(at, ())}


def front_shares(graph: Factor, d: int, margin: int, front_d: int) -> dict[Pair, list[Pair]]:
    """For each pair of the front window, the pairs of the middle window whose weights it is given.

    They are its images in the middle windows that are not there: those that would start left of `margin`.
    """
    size = len(graph.product_edges(front_d))
    shares = {}
    for row in translates(graph, d):
        for i in range(len(row) + margin - 1):
            e, f = (edge + i * graph.period for edge in row[0])
            if f < size:
                shares[e, f] = row[max(0, i + 1 - margin) :]
    return shares


def front_weights(graph: Factor, d: int, weights: Weights, margin: int, front_d: int) -> Weights:
    shares = front_shares(graph, d, margin, front_d)
    totals = {pair: sum(weights.get(other, 0) for other in others) for pair, others in shares.items()}
    return {pair: total for pair, total in totals.items() if total}


def counts_once(graph: Factor, d: int, weights: Weights, unit: int) -> bool:
    """Whether translates share at most `unit`, and the front's mirror image can stand for the end."""
    mirrored = {tuple(sorted(graph.reflected(e, d) for e in pair)): w for pair, w in weights.items()}
    totals = (sum(weights.get(pair, 0) for pair in row) for row in translates(graph, d))
    return mirrored == weights and min(weights.values(), default=1) > 0 and max(totals, default=0) <= unit
