"""Kuratowski subdivisions and maximal planar subgraphs, both by repeated planarity tests."""

from __future__ import annotations

from typing import Any

import numpy as np

from satcr.planarity.compiling import Array, as_ends, inner, kernel
from satcr.planarity.embedding import left_right, workspace


def kuratowski(n: int, edges: Any, order: Any = None) -> list[list[int]] | None:
    """The paths of a subdivision of K5 or K3,3, as edge positions; None if the graph is planar.

    Edges early in `order` are the first to be left out, and edges not in it are not used.
    """
    ends = as_ends(edges)
    order = np.arange(len(ends)) if order is None else np.ascontiguousarray(order, dtype=np.int64)
    found, path, _ = subdivision(n, ends, order, workspace(n, len(ends)))
    return [found[path == i].tolist() for i in range(path[-1] + 1)] if len(found) else None


@kernel
def subdivision(n: int, ends: Array, order: Array, work: Array) -> tuple[Array, Array, Array]:
    """The edges of a subdivision path by path, the path of each, and the two ends of each path."""
    m = len(ends)
    active, needed = np.zeros(m, np.bool_), np.zeros(m, np.bool_)
    # At a vertex of degree 1 or 2, the XOR of its edges gives one edge from the other.
    degree, mixed = np.zeros(n, np.int64), np.zeros(n, np.int64)
    for e in order:
        _toggle(ends, active, degree, mixed, e)
    if left_right(n, ends, active, work):
        return np.zeros(0, np.int64), np.zeros(0, np.int64), np.zeros((10, 2), np.int64)

    # Drop edges in runs that double after a success and halve after a failure.
    run = np.empty(m, np.int64)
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
    return _paths(ends, active, degree, mixed)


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


@kernel
def _paths(ends: Array, active: Array, degree: Array, mixed: Array) -> tuple[Array, Array, Array]:
    found, path = np.empty(len(ends), np.int64), np.empty(len(ends), np.int64)
    branches = np.zeros((10, 2), np.int64)
    size = paths = 0
    for e in range(len(ends)):
        for side in range(2):
            if not active[e] or degree[ends[e, side]] == 2:
                continue
            f, v = e, ends[e, side]
            branches[paths, 0] = v
            while True:
                active[f] = False
                found[size], path[size] = f, paths
                size += 1
                v = ends[f, 0] + ends[f, 1] - v
                if degree[v] != 2:
                    break
                f ^= mixed[v]
            branches[paths, 1] = v
            paths += 1
    return found[:size], path[:size], branches


@inner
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
