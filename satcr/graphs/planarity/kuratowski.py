"""Kuratowski subdivisions and maximal planar subgraphs, both by repeated planarity tests."""

from __future__ import annotations

from typing import Any

import numpy as np

from satcr.base.compiling import Array, as_ends, inner, lean
from satcr.graphs.planarity.embedding import left_right, workspace

FOUND, PATH, BRANCHES, DEGREE, MIXED = range(5)  # rows of the room for a subdivision


def kuratowski(n: int, edges: Any, order: Any = None) -> list[list[int]] | None:
    """The paths of a subdivision of K5 or K3,3, as edge positions; None if the graph is planar.

    Edges early in `order` are the first to be left out, and edges not in it are not used.
    """
    ends = as_ends(edges)
    order = np.arange(len(ends)) if order is None else np.ascontiguousarray(order, dtype=np.int64)
    found, path, _ = subdivision(n, ends, order, workspace(n, len(ends)))
    return [found[path == i].tolist() for i in range(path[-1] + 1)] if len(found) else None


def subdivision(n: int, ends: Array, order: Array, work: Array) -> tuple[Array, Array, Array]:
    """The edges of a subdivision path by path, the path of each, and the two ends of each path."""
    room, marks = subdivision_room(n, len(ends))
    size = find_subdivision(n, ends, order, work, room, marks)
    return room[FOUND, :size], room[PATH, :size], room[BRANCHES, :20].reshape(10, 2)


def subdivision_room(n: int, m: int) -> tuple[Array, Array]:
    return np.zeros((5, max(n, m, 20)), np.int64), np.empty((2, m), np.bool_)


@lean
def find_subdivision(n: int, ends: Array, order: Array, work: Array, room: Array, marks: Array) -> int:
    """As `subdivision`, into `room`. Returns the number of its edges."""
    # At a vertex of degree 1 or 2, the XOR of its edges gives one edge from the other.
    active, needed, degree, mixed, run = marks[0], marks[1], room[DEGREE], room[MIXED], room[FOUND]
    for v in range(n):
        degree[v] = mixed[v] = 0
    for e in range(len(ends)):
        active[e] = needed[e] = False
    for e in order:
        _toggle(ends, active, degree, mixed, e)
    if left_right(n, ends, active, work):
        return 0

    # Drop edges in runs that double after a success and halve after a failure.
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
            _need_path(ends, needed, degree, mixed, run[0])
            length = 1
            continue
        for i in range(size):
            _drop(ends, active, degree, mixed, run[i])
        length += (length + 1) // 2
    return _paths(ends, active, degree, mixed, room)


@inner
def _toggle(ends: Array, active: Array, degree: Array, mixed: Array, e: int) -> None:
    active[e] = not active[e]
    for side in range(2):
        degree[ends[e, side]] += 1 if active[e] else -1
        mixed[ends[e, side]] ^= e


@inner
def _drop(ends: Array, active: Array, degree: Array, mixed: Array, e: int) -> None:
    """Delete e, and the paths that it leaves dangling."""
    if active[e]:
        _toggle(ends, active, degree, mixed, e)
    for side in range(2):
        v = ends[e, side]
        while degree[v] == 1:
            f = mixed[v]
            _toggle(ends, active, degree, mixed, f)
            v = ends[f, 0] + ends[f, 1] - v


@inner
def _need_path(ends: Array, needed: Array, degree: Array, mixed: Array, e: int) -> None:
    """An edge that cannot go makes its whole path through vertices of degree 2 stay."""
    needed[e] = True
    for side in range(2):
        f, v = e, ends[e, side]
        while degree[v] == 2:
            f ^= mixed[v]
            needed[f] = True
            v = ends[f, 0] + ends[f, 1] - v


@inner
def _paths(ends: Array, active: Array, degree: Array, mixed: Array, room: Array) -> int:
    size = paths = 0
    for e in range(len(ends)):
        for side in range(2):
            if not active[e] or degree[ends[e, side]] == 2:
                continue
            f, v = e, ends[e, side]
            room[BRANCHES, 2 * paths] = v
            while True:
                active[f] = False
                room[FOUND, size], room[PATH, size] = f, paths
                size += 1
                v = ends[f, 0] + ends[f, 1] - v
                if degree[v] != 2:
                    break
                f ^= mixed[v]
            room[BRANCHES, 2 * paths + 1] = v
            paths += 1
    return size


@lean
def grow_planar(n: int, ends: Array, order: Array, active: Array, work: Array, tests: int) -> int:
    """Activate each edge of `order` that keeps the graph planar. Returns how many `tests` tests settled."""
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
