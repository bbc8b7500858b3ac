"""Kuratowski subdivisions and maximal planar subgraphs, both by repeated planarity tests.

A non-planar graph from which no edge can be deleted without making it planar is a subdivision of K5 or K3,3
(Kuratowski, 1930). So edges are deleted, in an order that the caller chooses, while the rest stays
non-planar. A maximal planar subgraph grows in the opposite way. Both take edges in runs, which grow after a
success and halve after a failure, and so need far fewer tests than there are edges.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from satcr.base.compiling import Array, as_ends, inner, lean
from satcr.graphs.planarity.left_right import left_right, workspace

MOST_PATHS = 10
"""Those of K5."""


class FoundSubdivision(NamedTuple):
    """A subdivision of K5 or K3,3. It has no edges if the graph is planar."""

    edges: Array  # path by path
    path: Array  # the number of the path on which each of them lies
    branches: Array  # the two ends of each path


class SubdivisionRoom(NamedTuple):
    """Room for `find_subdivision`. The first three arrays take its result, as in `FoundSubdivision`."""

    edges: Array
    path: Array
    branches: Array
    active: Array  # the edges that are not deleted
    needed: Array  # the edges without which the rest is planar
    degree: Array
    xor: Array  # of the active edges at a vertex: at degree 2, it turns each of them into the other


def kuratowski(n: int, edges: Any, order: Any = None) -> list[list[int]] | None:
    """The paths of a subdivision of K5 or K3,3, as edge positions; None if the graph is planar.

    Edges early in `order` are the first to be left out, and edges not in it are not used.
    """
    ends = as_ends(edges)
    order = np.arange(len(ends)) if order is None else np.ascontiguousarray(order, dtype=np.int64)
    found, path, _ = subdivision(n, ends, order, workspace(n, len(ends)))
    return [found[path == i].tolist() for i in range(path[-1] + 1)] if len(found) else None


def subdivision(n: int, ends: Array, order: Array, work: Array) -> FoundSubdivision:
    """As `kuratowski`, on arrays. `work` is a `workspace`."""
    room = subdivision_room(n, len(ends))
    size = find_subdivision(n, ends, order, work, room)
    return FoundSubdivision(room.edges[:size], room.path[:size], room.branches)


def subdivision_room(n: int, m: int) -> SubdivisionRoom:
    """For a graph with n vertices and m edges."""
    return SubdivisionRoom(
        edges=np.zeros(m, np.int64),
        path=np.zeros(m, np.int64),
        branches=np.zeros((MOST_PATHS, 2), np.int64),
        active=np.empty(m, np.bool_),
        needed=np.empty(m, np.bool_),
        degree=np.empty(n, np.int64),
        xor=np.empty(n, np.int64),
    )


@lean
def find_subdivision(n: int, ends: Array, order: Array, work: Array, room: SubdivisionRoom) -> int:
    """As `subdivision`, into `room`. Returns the number of its edges."""
    active, needed, run = room.active, room.needed, room.edges
    for v in range(n):
        room.degree[v] = room.xor[v] = 0
    for e in range(len(ends)):
        active[e] = needed[e] = False
    for e in order:
        _toggle(ends, room, e)
    if left_right(n, ends, active, work):
        return 0

    position, length = 0, max(1, len(order) // 4)
    while position < len(order):
        size, stop = 0, position
        while stop < len(order) and size < length:
            if active[order[stop]] and not needed[order[stop]]:
                run[size] = order[stop]
                active[order[stop]] = False
                size += 1
            stop += 1
        planar = size > 0 and left_right(n, ends, active, work)
        for i in range(size):
            active[run[i]] = True
        if planar and size > 1:
            length = size // 2
            continue
        position = stop
        if planar:
            _need_path(ends, room, run[0])
            length = 1
            continue
        for i in range(size):
            _drop(ends, room, run[i])
        length += (length + 1) // 2
    return _list_paths(ends, room)


@inner
def _toggle(ends: Array, room: SubdivisionRoom, e: int) -> None:
    room.active[e] = not room.active[e]
    for side in range(2):
        room.degree[ends[e, side]] += 1 if room.active[e] else -1
        room.xor[ends[e, side]] ^= e


@inner
def _drop(ends: Array, room: SubdivisionRoom, e: int) -> None:
    """Delete e, and the paths that it leaves dangling."""
    if room.active[e]:
        _toggle(ends, room, e)
    for side in range(2):
        v = ends[e, side]
        while room.degree[v] == 1:
            f = room.xor[v]
            _toggle(ends, room, f)
            v = ends[f, 0] + ends[f, 1] - v


@inner
def _need_path(ends: Array, room: SubdivisionRoom, e: int) -> None:
    """An edge that cannot go makes its whole path through vertices of degree 2 stay."""
    room.needed[e] = True
    for side in range(2):
        f, v = e, ends[e, side]
        while room.degree[v] == 2:
            f ^= room.xor[v]
            room.needed[f] = True
            v = ends[f, 0] + ends[f, 1] - v


@inner
def _list_paths(ends: Array, room: SubdivisionRoom) -> int:
    """Follow the active edges from one branch vertex to the next. Returns their number."""
    size = paths = 0
    for e in range(len(ends)):
        for side in range(2):
            if not room.active[e] or room.degree[ends[e, side]] == 2:
                continue
            f, v = e, ends[e, side]
            room.branches[paths, 0] = v
            while True:
                room.active[f] = False
                room.edges[size], room.path[size] = f, paths
                size += 1
                v = ends[f, 0] + ends[f, 1] - v
                if room.degree[v] != 2:
                    break
                f ^= room.xor[v]
            room.branches[paths, 1] = v
            paths += 1
    return size


@lean
def grow_planar(n: int, ends: Array, order: Array, active: Array, work: Array, tests: int) -> int:
    """Activate each edge of `order` that keeps the graph planar.

    It stops after `tests` planarity tests, and returns how many edges of `order` it has decided.
    """
    position, length = 0, max(1, min(n, len(order) // 2))
    for _ in range(tests):
        stop = min(position + length, len(order))
        if stop == position:
            break
        for i in range(position, stop):
            active[order[i]] = True
        if left_right(n, ends, active, work):
            position, length = stop, length + (length + 1) // 2
            continue
        for i in range(position, stop):
            active[order[i]] = False
        length = (stop - position) // 2
        if length == 0:
            position, length = stop, 1
    return position
