"""Simulated annealing: move the vertices of a straight drawing about until it has the wanted crossings.

A move takes one vertex to a random place nearby, and the rest of its orbit under a symmetry with it. It is
kept if it lowers the price of the crossings plus the *crowding*, a penalty for vertices that are near edges.
It is also kept by chance, less and less often as the temperature falls, which lets the search leave a local
minimum. A search takes some million moves, each of which depends on the last, which is why it is compiled.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from satcr.base.compiling import Array, kernel
from satcr.output.pictures.layout.symmetry import Symmetry

# These are compiled in, so they stand here: numba's cache notices a change only in this file.
TRIES = 4  # places that a vertex tries before the next has its turn
LAST_TEMPERATURE = 0.12  # in crossings
CROWDING = 0.3  # roughly what a vertex costs at half the wanted gap from an edge
GAP_SOFTENING = 50  # a distance counts as longer by the gap divided by this, so that crowding stays finite
COLLINEAR = 1e-12  # a product of two areas that is nearer to 0 shows no crossing
TINY = 1e-30  # keeps a divisor from being 0


class Goal(NamedTuple):
    """What a drawing of the edges with these `ends` should be like."""

    ends: Array
    price: Array
    """A crossing of e and f costs `price[e, f]`."""
    gap: float
    """The room that a vertex prefers between itself and an edge."""


class Cooling(NamedTuple):
    """One run: in so many `moves`, it cools geometrically from `temperature` to `LAST_TEMPERATURE`."""

    temperature: float
    moves: int
    seed: int


@kernel
def anneal(at: Array, excess: float, goal: Goal, symmetry: Symmetry, cooling: Cooling) -> Array:
    """The least crowded drawing met whose crossings cost `excess` less than those of `at`; or no points.

    `at` is changed. Its points stay in the unit disc.
    """
    gap = goal.gap
    first_temperature, moves, seed = cooling
    leader, along, across, order = symmetry
    np.random.seed(seed)
    sides = np.empty(len(at))
    crowding = 0.0  # of the whole drawing, less that at the start
    best, least_crowding = at[:0].copy(), np.inf
    if excess == 0:
        best, least_crowding = at.copy(), 0.0
    for turn in range(moves // TRIES):
        temperature = first_temperature * (LAST_TEMPERATURE / first_temperature) ** (turn * TRIES / moves)
        v = leader[np.random.randint(len(at))]
        cost, crowd = _costs(at, goal, leader, v, sides)
        for _ in range(TRIES):
            old = at[v]
            stride = gap * (1 / gap) ** np.random.random()  # from the gap up to 1, all scales alike
            new = old + stride * complex(np.random.randn(), np.random.randn())
            if new.real**2 + new.imag**2 > 1:
                continue
            _move_orbit(at, leader, along, across, v, new)
            new_cost, new_crowd = _costs(at, goal, leader, v, sides)
            # An orbit pays for each of its members, and would freeze at the temperature of one vertex.
            rise = (new_cost + new_crowd - cost - crowd) / order
            if rise > -temperature * math.log(1 - np.random.random()):
                _move_orbit(at, leader, along, across, v, old)
                continue
            excess = excess + new_cost - cost
            crowding = crowding + new_crowd - crowd
            cost, crowd = new_cost, new_crowd
            if excess == 0 and crowding < least_crowding:
                best, least_crowding = at.copy(), crowding
    return best


@kernel
def _move_orbit(at: Array, leader: Array, along: Array, across: Array, v: int, place: complex) -> None:
    for w in range(v, len(at)):
        if leader[w] == v:
            at[w] = along[w] * place.real + across[w] * place.imag


@kernel
def _costs(at: Array, goal: Goal, leader: Array, v: int, sides: Array) -> tuple[float, float]:
    """The price of the crossings, and the crowding, in which the orbit of v takes part.

    They are those of v itself, times the size of the orbit. Whatever has two parts that move with the orbit
    is met from both, and so counts half. `sides` is room to work in.
    """
    ends, price, gap = goal
    cost = crowd = orbit_size = 0.0
    for w in range(len(at)):
        orbit_size += leader[w] == v
    for e in range(len(ends)):
        a, b = ends[e, 0], ends[e, 1]
        moving_ends = (leader[a] == v) + (leader[b] == v)
        edge = at[b] - at[a]
        # A point is within the gap of the edge's line if its squared wedge with the edge is at most this.
        near = gap**2 * (edge.real**2 + edge.imag**2)
        if a != v and b != v:
            if _wedge(edge, at[v] - at[a]) ** 2 <= near:
                crowd += _crowding(at[v] - at[a], edge, gap) * (0.5 if moving_ends else 1.0)
            continue
        for w in range(len(at)):
            sides[w] = _wedge(edge, at[w] - at[a])
            if sides[w] ** 2 <= near and w != a and w != b:
                crowd += _crowding(at[w] - at[a], edge, gap) * (0.5 if leader[w] == v else 1.0) / moving_ends
        for f in range(len(ends)):
            # Two edges cross if each has the ends of the other on different sides.
            p, q = ends[f, 0], ends[f, 1]
            if sides[p] * sides[q] < -COLLINEAR:
                other = at[q] - at[p]
                if _wedge(other, at[a] - at[p]) * _wedge(other, at[b] - at[p]) < -COLLINEAR:
                    cost += price[e, f] * (0.5 if leader[p] == v or leader[q] == v else 1.0) / moving_ends
    return orbit_size * cost, orbit_size * crowd


@kernel
def _wedge(a: complex, b: complex) -> float:
    """The area of the parallelogram on a and b, which is positive if b points to the left of a."""
    return a.real * b.imag - a.imag * b.real


@kernel
def _crowding(point: complex, edge: complex, gap: float) -> float:
    """For a point near an edge that starts at 0."""
    share = (point.real * edge.real + point.imag * edge.imag) / (edge.real**2 + edge.imag**2 + TINY)
    away = point - min(1.0, max(0.0, share)) * edge
    distance = math.sqrt(away.real**2 + away.imag**2)
    return CROWDING * max(0.0, gap / (distance + gap / GAP_SOFTENING) - 1)
