"""The weights of the windows of G □ Pn: each crossing is shared among the windows that see it.

Weights are integers, counted in 1/unit. The middle window is placed at every position. So a pair of the
product collects the weights of all its *translates* within the window: the same two edges, some copies
further left or right. These add up to the unit. What the middle windows miss of a crossing near the front of
the product is left to the front window. docs/weighted-windows.md has the theorem.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Mapping
from functools import lru_cache
from itertools import product

from satcr.model.factor import Factor
from satcr.model.instance import Pair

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
    """How far the pair lies from the middle of the window."""
    e, f = pair
    return abs(graph.position(e) + graph.position(f) - 2 * d)


def units(d: int) -> tuple[int, int]:
    """The least unit in which `first_weights` are whole, and a finer one."""
    return math.lcm(2, d - 1), 2 * math.lcm(2, d - 1)


@lru_cache(maxsize=16)
def first_weights(graph: Factor, d: int, unit: int) -> Weights:
    """The weights to try first, and to stay close to: the average of the window's d − 1 middle tiles.

    Each inner copy is joined along its path edges to an apex in copy 0 and to another in copy d. Where G
    has a dominating vertex that is a subdivision of G + 2K1, whose crossing number is the usual slope.
    """
    uses: Counter[tuple[int, int]] = Counter()
    for here in range(2, 2 * d, 2):
        left, right = (0, *range(1, here, 2)), (*range(here + 1, 2 * d, 2), 2 * d)
        uses.update(product((*left, here), (here, *right)))
    weights = {}
    for row in translates(graph, d):
        counts = [uses[graph.position(e), graph.position(f)] for e, f in row]
        shares = [count * unit // max(1, sum(counts)) for count in counts]
        rest = unit - sum(shares)  # goes to the middle translate, or in halves to the middle two
        shares[len(row) // 2] += rest // 2
        shares[(len(row) - 1) // 2] += rest - rest // 2
        weights.update({pair: share for pair, share in zip(row, shares, strict=True) if share})
    return weights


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
    """What the middle windows with these weights leave to the front window."""
    shares = front_shares(graph, d, margin, front_d)
    totals = {pair: sum(weights.get(other, 0) for other in others) for pair, others in shares.items()}
    return {pair: total for pair, total in totals.items() if total}


def counts_once(graph: Factor, d: int, weights: Weights, unit: int) -> bool:
    """Whether translates share at most `unit`, and the front's mirror image can stand for the end."""
    mirrored = {tuple(sorted(graph.reflected(e, d) for e in pair)): w for pair, w in weights.items()}
    totals = (sum(weights.get(pair, 0) for pair in row) for row in translates(graph, d))
    return mirrored == weights and min(weights.values(), default=1) > 0 and max(totals, default=0) <= unit
