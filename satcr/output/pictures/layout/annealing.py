"""Move the vertices of a straight drawing about, an orbit at a time, until it has the wanted crossings.

A search takes some million moves, each of which depends on the last, which is why it is compiled.
"""

from __future__ import annotations

import math

import numpy as np

from satcr.base.compiling import Array, kernel
from satcr.output.pictures.layout.symmetry import Symmetry

TRIES = 4
"""Places that a vertex tries before the next has its turn."""

COLD = 0.12
COLLINEAR = 1e-12


@kernel
def anneal(
    at: Array,
    ends: Array,
    price: Array,
    symmetry: Symmetry,
    excess: float,
    gap: float,
    heat: float,
    moves: int,
    seed: int,
) -> Array:
    """The least crowded drawing met whose crossings cost `excess` less than those of `at`; or no points.

    A crossing of e and f costs `price[e, f]`. Points stay in the unit disc, and prefer a `gap` to edges.
    """
    np.random.seed(seed)
    leader, along, across, _ = symmetry
    best, least, crowding, side = at[:0].copy(), np.inf, 0.0, np.empty(len(at))
    if excess == 0:
        best, least = at.copy(), 0.0
    for move in range(moves // TRIES):
        temperature = heat * (COLD / heat) ** (move * TRIES / moves)
        v = leader[np.random.randint(len(at))]
        cost, crowd = _costs(at, ends, price, leader, v, gap, side)
        for _ in range(TRIES):
            old = at[v]
            new = old + gap * (1 / gap) ** np.random.random() * complex(np.random.randn(), np.random.randn())
            if new.real**2 + new.imag**2 > 1:
                continue
            _put(at, leader, along, across, v, new)
            new_cost, new_crowd = _costs(at, ends, price, leader, v, gap, side)
            # An orbit pays for each of its members, and would freeze at the temperature of one vertex.
            rise = (new_cost + new_crowd - cost - crowd) / symmetry.order
            if rise > -temperature * math.log(1 - np.random.random()):
                _put(at, leader, along, across, v, old)
                continue
            excess, crowding = excess + new_cost - cost, crowding + new_crowd - crowd
            cost, crowd = new_cost, new_crowd
            if excess == 0 and crowding < least:
                best, least = at.copy(), crowding
    return best


@kernel
def _put(at: Array, leader: Array, along: Array, across: Array, v: int, place: complex) -> None:
    for w in range(v, len(at)):
        if leader[w] == v:
            at[w] = along[w] * place.real + across[w] * place.imag


@kernel
def _costs(
    at: Array, ends: Array, price: Array, leader: Array, v: int, gap: float, side: Array
) -> tuple[float, float]:
    """The crossings and the crowding in which the orbit of v takes part, from those of v itself.

    Whatever has two parts that move is met from both, and so counts half.
    """
    cost = crowd = size = 0.0
    for w in range(len(at)):
        size += leader[w] == v
    for e in range(len(ends)):
        a, b = ends[e, 0], ends[e, 1]
        moving = (leader[a] == v) + (leader[b] == v)
        d = at[b] - at[a]
        reach = gap**2 * (d.real**2 + d.imag**2)
        if a != v and b != v:
            if _wedge(d, at[v] - at[a]) ** 2 <= reach:
                crowd += _crowding(at[v] - at[a], d, gap) * (0.5 if moving else 1.0)
            continue
        for w in range(len(at)):
            side[w] = _wedge(d, at[w] - at[a])
            if side[w] ** 2 <= reach and w != a and w != b:
                crowd += _crowding(at[w] - at[a], d, gap) * (0.5 if leader[w] == v else 1.0) / moving
        for f in range(len(ends)):
            p, q = ends[f, 0], ends[f, 1]
            if side[p] * side[q] < -COLLINEAR:
                other = at[q] - at[p]
                if _wedge(other, at[a] - at[p]) * _wedge(other, at[b] - at[p]) < -COLLINEAR:
                    cost += price[e, f] * (0.5 if leader[p] == v or leader[q] == v else 1.0) / moving
    return size * cost, size * crowd


@kernel
def _wedge(a: complex, b: complex) -> float:
    return a.real * b.imag - a.imag * b.real


@kernel
def _crowding(point: complex, edge: complex, gap: float) -> float:
    """For a point near an edge that starts at 0."""
    share = (point.real * edge.real + point.imag * edge.imag) / (edge.real**2 + edge.imag**2 + 1e-30)
    off = point - min(1.0, max(0.0, share)) * edge
    return 0.3 * max(0.0, gap / (math.sqrt(off.real**2 + off.imag**2) + gap / 50) - 1)
