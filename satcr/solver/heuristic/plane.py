"""A connected drawing that can be edited: take an edge out, and draw it back in along a route.

Crossings cut the edges into *segments*. Segment s has two *darts*, or directions: 2s points along its edge,
and 2s + 1 back, so d ^ 1 is the reverse of d. The darts that leave one vertex or crossing are linked in a
ring, in the order in which they lie round it. Crossings have no numbers: each is just a ring of four darts.
The dart that follows d along its face is the one after d ^ 1. A *corner* is the angle between two neighbours
in a ring; the corner before a dart belongs to that dart's face.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from satcr.base.compiling import Array, inner, lean
from satcr.base.vectors import LANES, load, store
from satcr.graphs.planarity.planarization import CrossingLists

# The columns of `darts`.
AFTER, BEFORE = 0, 1  # its neighbours in its ring
TAIL = 2  # the vertex that it leaves, or −1 at a crossing
OWNER = 3  # its edge, or −1 if the dart is free
DART_SIZE = 4

# The entries of `pool`.
USED = 0  # how many darts have ever been used
FREE = 1  # the first of the freed darts, which are linked by AFTER; or −1
POOL_SIZE = 2


class Route(NamedTuple):
    """A way through the faces, which arrives in the corner before the dart `corner`.

    `via[d]` is the dart that it crossed to enter the face of d. In its first face that is `as_start` of the
    dart of its first corner, or −1 if the end at which it starts is not drawn yet.
    """

    via: Array
    corner: int


class Plane(NamedTuple):
    """Views of one array, which starts with `pool` and ends with `darts`, so that it is copied in one go."""

    darts: Array
    pool: Array
    at: Array  # a dart out of each vertex, or −1
    first: Array  # the first dart of each edge, or −1


def plane_memory(n: int, m: int, crossings: int) -> Array:
    """The array behind a plane with up to so many crossings. It has a spare vector at its end for `copy`."""
    darts = 2 * m + 4 * crossings
    return np.empty(POOL_SIZE + n + m + DART_SIZE * darts + LANES, np.int32)


def as_plane(n: int, m: int, memory: Array) -> Plane:
    """The views of a `plane_memory`."""
    rest = memory[POOL_SIZE:-LANES]
    darts = rest[n + m :].reshape(-1, DART_SIZE)
    return Plane(darts, pool=memory[:POOL_SIZE], at=rest[:n], first=rest[n : n + m])


@lean
def load_embedding(plane: Plane, ends: Array, after: Array) -> None:
    """Start from a planar embedding of some of the edges."""
    darts, pool, at, first = plane
    for v in range(len(at)):
        at[v] = -1
    for d in range(len(after)):
        drawn, v = after[d] >= 0, ends[d >> 1, d & 1]
        darts[d, AFTER], darts[d, TAIL], darts[d, OWNER] = after[d], v, d >> 1 if drawn else -1
        first[d >> 1] = d & ~1 if drawn else -1
        if drawn:
            darts[after[d], BEFORE] = at[v] = d
    pool[USED], pool[FREE] = len(after), -1


@inner
def copy(source: Array, target: Array, head: int) -> None:
    """Copy the memory of a plane, which has `head` entries before its darts."""
    for at in range(0, head + DART_SIZE * source[USED], LANES):
        store(target, at, load(source, at))


def crossing_lists(plane: Plane) -> CrossingLists:
    """The crossings along each edge. All edges must be drawn."""
    starts, others = np.zeros(len(plane.first) + 1, np.int64), np.empty(plane.pool[USED] // 2, np.int64)
    list_crossings(plane, CrossingLists(starts, others))
    return CrossingLists(starts, others[: starts[-1]])


@lean
def list_crossings(plane: Plane, lists: CrossingLists) -> None:
    """As `crossing_lists`, into lists that are long enough."""
    darts, first = plane.darts, plane.first
    starts, others = lists
    size = 0
    for e in range(len(first)):
        d = first[e]
        while darts[d ^ 1, TAIL] < 0:
            side = darts[d ^ 1, AFTER]
            others[size] = darts[side, OWNER]
            size, d = size + 1, darts[side, AFTER]
        starts[e + 1] = size


@inner
def remove_edge(plane: Plane, e: int) -> None:
    """Take e out of the drawing, with its crossings."""
    darts, pool, at, first = plane
    d = first[e]
    first[e] = -1
    _unlink(darts, at, d)
    while darts[d ^ 1, TAIL] < 0:
        # Join the two segments of the edge that crossed here.
        one, other = darts[d ^ 1, AFTER], darts[d ^ 1, BEFORE]
        following = darts[one, AFTER]
        onward, back = (other, one) if one & 1 else (one, other)
        _replace(darts, at, onward ^ 1, back)
        _free(darts, pool, onward)
        _free(darts, pool, d)
        d = following
    _unlink(darts, at, d ^ 1)
    _free(darts, pool, d)


@inner
def as_start(d: int) -> int:
    """Tells the corner before the dart d from a dart that is crossed, by its sign. It is its own inverse."""
    return -2 - d


@inner
def draw_edge(plane: Plane, route: Route, face: Array, e: int, ends: Array, side: int) -> None:
    """Draw e backwards along a route that starts at its end `side`.

    The halves of a dart that is crossed keep its `face`.
    """
    via, corner = route
    darts, pool, at, first = plane
    d = _new_segment(darts, pool, e) + 1 - side
    _link(darts, at, d, ends[e, 1 - side], corner)
    if side == 1:
        first[e] = d
    crossed = via[corner]
    while crossed >= 0:
        back = crossed | 1
        onward = _new_segment(darts, pool, darts[back, OWNER])
        face[onward], face[onward ^ 1] = face[back ^ 1], face[back]
        _replace(darts, at, back, onward ^ 1)
        near, far = (onward, back) if crossed & 1 else (back, onward)
        leaving = _new_segment(darts, pool, e) + 1 - side
        ring = (d ^ 1, near, leaving, far)
        for i in range(4):
            darts[ring[i], AFTER], darts[ring[i], BEFORE] = ring[(i + 1) & 3], ring[(i + 3) & 3]
            darts[ring[i], TAIL] = -1
        d, crossed = leaving, via[crossed]
    _link(darts, at, d ^ 1, ends[e, side], as_start(crossed))
    if side == 0:
        first[e] = d ^ 1


@inner
def _new_segment(darts: Array, pool: Array, owner: int) -> int:
    """The forward dart of a segment for the edge `owner`."""
    d = pool[FREE]
    if d >= 0:
        pool[FREE] = darts[d, AFTER]
    else:
        d = pool[USED]
        pool[USED] += 2
    darts[d, OWNER] = darts[d + 1, OWNER] = owner
    return d


@inner
def _free(darts: Array, pool: Array, d: int) -> None:
    darts[d, OWNER] = darts[d ^ 1, OWNER] = -1
    darts[d & ~1, AFTER], pool[FREE] = pool[FREE], d & ~1


@inner
def _link(darts: Array, at: Array, d: int, v: int, corner: int) -> None:
    """Let d leave the vertex v, before the dart `corner`; or as its only dart, if that is −1."""
    darts[d, TAIL], at[v] = v, d
    if corner < 0:
        darts[d, AFTER] = darts[d, BEFORE] = d
    else:
        darts[d, AFTER], darts[d, BEFORE] = corner, darts[corner, BEFORE]
        darts[darts[d, BEFORE], AFTER] = darts[corner, BEFORE] = d


@inner
def _unlink(darts: Array, at: Array, d: int) -> None:
    after, before = darts[d, AFTER], darts[d, BEFORE]
    darts[before, AFTER], darts[after, BEFORE] = after, before
    if darts[d, TAIL] >= 0:
        at[darts[d, TAIL]] = -1 if after == d else after


@inner
def _replace(darts: Array, at: Array, old: int, new: int) -> None:
    """Put the dart `new` where `old` is."""
    after, before = darts[old, AFTER], darts[old, BEFORE]
    if after == old:
        after = before = new
    darts[new, AFTER], darts[new, BEFORE], darts[new, TAIL] = after, before, darts[old, TAIL]
    darts[before, AFTER] = darts[after, BEFORE] = new
    if darts[new, TAIL] >= 0:
        at[darts[new, TAIL]] = new
