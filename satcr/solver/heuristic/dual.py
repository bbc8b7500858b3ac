"""The dual graph of a plane, in which the heuristic looks for routes, and the prices of its steps.

The dual graph has a vertex for each face, and a step across each segment, which costs the price of crossing
that edge. It is never built: `routing` and `stars` trace faces as they meet them, and leave marks on the
darts.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from satcr.base.compiling import Array, floats, inner
from satcr.base.vectors import LANES, padded
from satcr.solver import tuning
from satcr.solver.heuristic.plane import Plane

FAR = 1e30
"""The price of a crossing that is not allowed."""

MOST_FACES = 2**20
"""Keeps the tables of `best_face` within memory."""

# The rows of `marks`. The first three have an entry for each dart.
FACE = 0  # BASE + the number of its face, if the last `best_face` reached that
SEEN = 1  # equals STAMP if the search in hand has been here
VIA = 2  # as in `Route`
LIST, BORDER = 3, 4  # face f has the darts LIST[k] for BORDER[f] ≤ k < BORDER[f + 1]
BEYOND = 5  # the face on the other side of the dart LIST[k]
HEAP = EDGE = 6  # the heap of `route`, and in `best_face` the edge of the dart LIST[k]
MARKS = 7

# The entries of `counters`. Raising STAMP or BASE wipes the marks without a visit to them.
RANDOM = 0  # so `counters` is a state for `uniform`
STAMP, BASE = 1, 2
FACES = 3  # how many the last `best_face` reached
NOISE = 4  # a random number, from which the move in hand takes a little noise for each price

NO_DART = -1


class Prices(NamedTuple):
    """Crossing e and f is priced at `price[kind[e], kind[f]]`, and the fines of its full capacities.

    Its capacities are numbered `members[starts[e·m + f] : starts[e·m + f + 1]]`.
    """

    ends: Array
    kind: Array
    price: Array
    starts: Array
    members: Array
    room: Array  # how many more crossings each capacity allows; negative if it is exceeded
    fine: Array


class Dual(NamedTuple):
    """Room for searches in the dual graph. The edges of a star are in groups of sixteen, a lane for each."""

    counters: Array
    marks: Array
    keys: Array  # of the heap
    toll: Array  # a surcharge for crossing each edge, which is 0 between routes
    price: Array  # by group, edge crossed, and lane
    distance: Array  # by group, face, and lane


def empty_dual(plane: Plane, degree: int, seed: int) -> Dual:
    """Room for this plane, and for stars of up to this degree."""
    size, m, groups = len(plane.darts) + 1, len(plane.first), padded(degree) // LANES
    faces = min(size // 2, MOST_FACES // groups)
    counters = np.zeros(NOISE + 1, np.int64)
    counters[RANDOM], counters[BASE] = seed, 1
    return Dual(
        counters,
        marks=np.zeros((MARKS, size), np.int32),
        keys=np.empty(size),
        toll=np.zeros(m),
        price=floats(groups if groups * m < 4 * MOST_FACES else 1, m, LANES),
        distance=floats(groups, faces, LANES),
    )


@inner
def restart_counters(dual: Dual) -> None:
    """Marks have 32 bits, so the counters must start again long before those run out."""
    if dual.counters[STAMP] + dual.counters[BASE] > 2**30:
        for d in range(dual.marks.shape[1]):
            dual.marks[FACE, d] = dual.marks[SEEN, d] = 0
        dual.counters[STAMP], dual.counters[BASE] = 0, 1


@inner
def price_of(prices: Prices, e: int, f: int, noise: int) -> float:
    """What it costs to draw e across f. It is FAR if they are adjacent, which keeps the drawing good."""
    ends, kind, price, starts, members, room, fine = prices
    a, b, c, d = ends[e, 0], ends[e, 1], ends[f, 0], ends[f, 1]
    jitter = ((noise * (f + 7 * e + 1) >> 10) & 1023) / 2048  # a hash, in [0, 1/2)
    cost = price[kind[e], kind[f]] + tuning.FREE_CROSSING_PRICE * (1 + jitter)
    if len(room):
        for k in range(starts[e * len(ends) + f], starts[e * len(ends) + f + 1]):
            # A route may cross several pairs of a capacity that is nearly full.
            if room[members[k]] <= noise % 3:
                cost += fine[members[k]]
    return FAR if (a == c) | (a == d) | (b == c) | (b == d) else cost
