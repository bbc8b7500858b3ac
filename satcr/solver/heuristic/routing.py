"""Drawing one edge into a plane, along a cheapest route through its faces.

That is a shortest path in the dual graph, found by Dijkstra's algorithm, or by A* where `stars` has left its
distances. A good drawing lets no two edges cross twice, which a shortest path cannot know. So an edge that
the route crosses twice gets a toll, and the search is repeated.
"""

from __future__ import annotations

from typing import NamedTuple

from satcr.base.compiling import Array, inner, uniform
from satcr.base.vectors import LANES
from satcr.solver import tuning
from satcr.solver.heuristic.dual import (
    BASE,
    FACE,
    FAR,
    HEAP,
    NO_DART,
    NOISE,
    SEEN,
    STAMP,
    VIA,
    Dual,
    Prices,
    price_of,
)
from satcr.solver.heuristic.plane import AFTER, OWNER, TAIL, USED, Plane, Route, as_start, draw_edge

NO_LANE = -1


class RouteRequest(NamedTuple):
    """An edge is to be drawn from its end `side` or, if that is not drawn yet, from the face of `start`.

    Unless `lane` is NO_LANE, it says which distances of `best_face` guide the search, as in A*.
    """

    edge: int
    side: int
    start: int
    lane: int


@inner
def route(plane: Plane, dual: Dual, prices: Prices, request: RouteRequest) -> bool:
    """Draw an edge along a cheapest route that crosses no edge twice. False if none was found."""
    darts, marks, toll, e = plane.darts, dual.marks, dual.toll, request.edge
    if plane.pool[USED] + 4 * len(toll) > len(darts):
        return False
    for attempt in range(tuning.ROUTE_ATTEMPTS):
        corner = _search(plane, dual, prices, request)
        # An edge that the route crosses twice is made dearer. Each edge is marked at its first dart.
        twice, d = -1, marks[VIA, corner] if corner >= 0 else NO_DART
        dual.counters[STAMP] += 1
        while d >= 0:
            crossed = darts[d, OWNER]
            if marks[SEEN, plane.first[crossed]] == dual.counters[STAMP]:
                twice = crossed
            marks[SEEN, plane.first[crossed]] = dual.counters[STAMP]
            d = marks[VIA, d]
        if twice < 0 or attempt == tuning.ROUTE_ATTEMPTS - 1:
            break
        toll[twice] = tuning.TOLL_GROWTH * (toll[twice] + price_of(prices, e, twice, 0))
    if attempt > 0:
        for f in range(len(toll)):
            toll[f] = 0
    if corner < 0 or twice >= 0:
        return False
    draw_edge(plane, Route(marks[VIA], corner), marks[FACE], e, prices.ends, request.side)
    return True


@inner
def _search(plane: Plane, dual: Dual, prices: Prices, request: RouteRequest) -> int:
    """The dart of the corner at which a cheapest route arrives, or NO_DART."""
    darts = plane.darts
    counters, marks, keys, toll, _, distance = dual
    e, side, start, lane = request
    counters[STAMP] += 1
    stamp, base, noise = counters[STAMP], counters[BASE], counters[NOISE]
    source, target = plane.at[prices.ends[e, side]], prices.ends[e, 1 - side]
    # The heap holds darts to cross, and the corners to start from.
    size, d = 0, source if source >= 0 else start
    while True:
        size = _push(marks, keys, size, as_start(d), tuning.CORNER_NOISE * uniform(counters))
        d = darts[d, AFTER]
        if source < 0 or d == source:
            break
    while size:
        via, key = marks[HEAP, 0], keys[0]
        size = _pop(marks, keys, size)
        d = first = via ^ 1 if via >= 0 else as_start(via)
        if marks[SEEN, d] == stamp:
            continue
        if via < 0 and source < 0:
            via = NO_DART
        if via >= 0 and lane != NO_LANE:
            key -= distance[lane // LANES, marks[FACE, d] - base, lane % LANES]
        # Go round the face once to look for the target, and again to offer each way out.
        while True:
            marks[SEEN, d], marks[VIA, d] = stamp, via
            if darts[d, TAIL] == target:
                return d
            d = darts[d ^ 1, AFTER]
            if d == first:
                break
        while True:
            cost = key + price_of(prices, e, darts[d, OWNER], noise) + toll[darts[d, OWNER]]
            if cost < FAR and marks[SEEN, d ^ 1] != stamp:
                if lane == NO_LANE:
                    size = _push(marks, keys, size, d, cost)
                elif marks[FACE, d ^ 1] >= base:
                    cost += distance[lane // LANES, marks[FACE, d ^ 1] - base, lane % LANES]
                    size = _push(marks, keys, size, d, cost)
            d = darts[d ^ 1, AFTER]
            if d == first:
                break
    return NO_DART


@inner
def _push(marks: Array, keys: Array, size: int, item: int, key: float) -> int:
    """Add to the binary heap of this size, and return its new size."""
    i = size
    while i and keys[(i - 1) >> 1] > key:
        marks[HEAP, i], keys[i] = marks[HEAP, (i - 1) >> 1], keys[(i - 1) >> 1]
        i = (i - 1) >> 1
    marks[HEAP, i], keys[i] = item, key
    return size + 1


@inner
def _pop(marks: Array, keys: Array, size: int) -> int:
    """Remove the item with the least key from the heap, and return its new size."""
    size -= 1
    i = 0
    while 2 * i + 1 < size:
        child = 2 * i + 1
        child += (child + 1 < size) & (keys[child + 1] < keys[child])
        if keys[child] >= keys[size]:
            break
        marks[HEAP, i], keys[i] = marks[HEAP, child], keys[child]
        i = child
    marks[HEAP, i], keys[i] = marks[HEAP, size], keys[size]
    return size
