"""Upper bounds: the cost of a drawing, once it is shown to exist and to be feasible.

A drawing is given by the `crossings` along each edge, the `rotations`, which are the cyclic orders of the
edges at the vertices, and the `sides` from which edges cross. Put a node on each crossing. That gives a graph
with a rotation at every node, the *planarization*. The drawing exists if this meets Euler's formula (trusted
fact 1).

The crossings cut the edges into *segments*, which are numbered edge by edge. Each segment has two *darts*,
one for each direction: dart 2s leaves the start of segment s, and dart 2s + 1 leaves its end. `after[d]` is
the dart that follows d in the rotation at the node that it leaves.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right, insort
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from satcr.checker.problem import Problem, components, pair
from satcr.checker.reading import Array, distinct, field, integers, items, require

MAX_SEGMENTS = 2**30
"""So the numbers of the darts fit in 32 bits."""


class _Stops(NamedTuple):
    """The places at which edges are crossed, edge by edge, and along each edge from its first end on.

    At stop i, `edge[i]` meets `other[i]`. Edge e has `counts[e]` stops. Crossing c, in lexicographic order,
    is the stop `low[c]` on its smaller edge and the stop `high[c]` on its larger one.
    """

    counts: Array
    edge: Array
    other: Array
    low: Array
    high: Array


def drawing_cost(problem: Problem, drawing: Any) -> int:
    """The cost of a drawing, which must be feasible."""
    stops = _read_stops(problem, field(drawing, "crossings"))
    segments = len(problem.edges) + len(stops.edge)
    require(segments < MAX_SEGMENTS, "the drawing is too large")
    after = np.zeros(2 * segments, np.int32)
    _around_vertices(problem, field(drawing, "rotations"), stops.counts, after)
    _around_crossings(stops, field(drawing, "sides"), after)
    require(_is_plane(after), "the rotations are not those of a drawing in the plane")

    if problem.is_plain:
        return len(stops.low)
    crossings = set(zip(stops.edge[stops.low].tolist(), stops.other[stops.low].tolist(), strict=True))
    for i, (pairs, most) in enumerate(problem.capacities):
        require(len(pairs & crossings) <= most, f"the drawing exceeds capacity {i}")
    return sum(map(problem.weight, crossings))


def _read_stops(problem: Problem, crossings: Any) -> _Stops:
    """The crossings must be those of a good drawing, and both edges must list each."""
    m = len(problem.edges)
    lists = items(crossings, "the crossings", m)
    counts = np.array([len(items(others, "an edge's crossings")) for others in lists], np.int64)
    edge = np.repeat(np.arange(m), counts)
    other = np.array(integers(list(chain.from_iterable(lists)), "crossed edges", 0, m), np.int64)
    ends = np.array(problem.edges, np.int32).reshape(-1, 2)
    require((ends[edge][:, :, None] != ends[other][:, None, :]).all(), "edges with a common vertex cross")
    low, high = np.flatnonzero(edge < other), np.flatnonzero(edge > other)
    low = low[np.lexsort((other[low], edge[low]))]
    high = high[np.lexsort((edge[high], other[high]))]
    keys = edge[low] * m + other[low]  # e·m + f for the crossing of e < f
    require(np.array_equal(keys, other[high] * m + edge[high]), "only one edge of a crossing lists it")
    require((keys[1:] > keys[:-1]).all(), "two edges cross twice")
    return _Stops(counts, edge, other, low, high)


def _around_vertices(problem: Problem, rotations: Any, counts: Array, after: Array) -> None:
    """Fill in `after` at the vertices. The rotations must have each end of each edge once."""
    last_segments = (np.cumsum(counts + 1) - 1).tolist()
    unused = {}  # the dart by which edge e leaves vertex v
    for e, (u, v) in enumerate(problem.edges):
        last = last_segments[e]
        first = last - int(counts[e])
        unused[e, u], unused[e, v] = 2 * first, 2 * last + 1
    for v, edges in enumerate(items(rotations, "the rotations", problem.n)):
        ring = [unused.pop((e, v), -1) for e in integers(edges, "a rotation's edges", 0, len(counts))]
        require(-1 not in ring, f"the rotation at vertex {v} has an edge twice, or one that is not there")
        after[ring] = ring[1:] + ring[:1]
    require(not unused, "a rotation leaves out an edge")


def _around_crossings(stops: _Stops, sides: Any, after: Array) -> None:
    """Fill in `after` at each crossing of e < f. The two edges alternate there, so they really cross.

    For the side 0 the order is e forwards, f forwards, e backwards, f backwards. For 1, f is turned round.
    """
    side = np.array(integers(sides, "the sides", 0, 2, len(stops.low)), np.int64)
    # Stop i on edge e is the end of segment i + e. The dart forwards has the next number.
    e_backwards = 2 * (stops.low + stops.edge[stops.low]) + 1
    f_backwards = 2 * (stops.high + stops.edge[stops.high]) + 1
    ring = [e_backwards + 1, f_backwards + 1 - side, e_backwards, f_backwards + side]
    for i in range(4):
        after[ring[i - 1]] = ring[i]


def _is_plane(after: Array) -> bool:
    """Whether V − E + F = 2 in each component. It is never more, so the sum over all of them tells."""
    darts = np.arange(len(after), dtype=after.dtype)
    # A node, a face and a component are each known by their least dart.
    node = components(len(darts), darts, after)
    is_node = node == darts
    faces = int((components(len(darts), darts, after[darts ^ 1]) == darts).sum())
    pieces = int(((components(len(darts), node[::2], node[1::2]) == darts) & is_node).sum())
    return int(is_node.sum()) - len(darts) // 2 + faces == 2 * pieces


def book_cost(problem: Problem, book: Any) -> int:
    """The crossings of a drawing in a book with two pages, which always exists and takes little room.

    Vertex v is at `places[v]` on a line, and each edge an arc above or below it, as its page says.
    Two arcs on one side cross, once, exactly if their ends a < b and c < d lie as a < c < b < d.
    """
    require(problem.is_plain, "a book can draw a plain instance only")
    place = distinct(field(book, "places"), "the places", problem.n, problem.n)
    pages = integers(field(book, "pages"), "the pages", 0, 2, len(problem.edges))
    arcs = [(*pair(place[u], place[v]), page) for (u, v), page in zip(problem.edges, pages, strict=True)]
    cost = 0
    right_ends: tuple[list[int], list[int]] = [], []  # for each page the b of the arcs so far, rising
    # Of the arcs that begin at one place the shortest comes last, so that they do not count each other.
    for c, d, page in sorted(arcs, key=lambda arc: (arc[0], -arc[1])):
        cost += bisect_left(right_ends[page], d) - bisect_right(right_ends[page], c)
        insort(right_ends[page], d)
    return cost
