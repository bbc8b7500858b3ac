"""A connected drawing that can be edited: take an edge out, find the faces, route an edge back in.

Segment s has the darts 2s, which points along its edge, and 2s + 1. Crossings are nodes without a name.
The corner before a dart belongs to that dart's face.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from satcr.planarity.compiling import Array, inner, kernel

AFTER, BEFORE, TAIL, OWNER = range(4)  # columns of `darts`; TAIL is −1 at a crossing, OWNER on a free dart
USED, FREE = range(2)  # entries of `pool`: darts ever used, and the head of the list of freed ones
FAR = 1e30


class Plane(NamedTuple):
    darts: Array
    pool: Array
    at: Array  # a dart out of each vertex, or −1
    first: Array  # the first dart of each edge, or −1


class Dual(NamedTuple):
    """Room for shortest paths between faces."""

    face: Array  # of each dart
    border: Array  # a dart of each face
    distance: Array
    via: Array  # the dart crossed on the way into each face; at the start, −1 − the corner's dart
    heap: Array
    keys: Array


def empty_plane(n: int, m: int, crossings: int) -> Plane:
    darts = np.empty((2 * m + 4 * crossings, 4), np.int32)
    return Plane(darts, np.array([0, -1], np.int32), np.full(n, -1, np.int32), np.full(m, -1, np.int32))


def empty_dual(plane: Plane) -> Dual:
    size = len(plane.darts) + 1
    face, border, via, heap = np.empty((4, size), np.int32)
    return Dual(face, border, np.empty(size), via, heap, np.empty(size))


def load_embedding(plane: Plane, ends: Array, after: Array) -> None:
    """Start from a planar embedding of some of the edges."""
    drawn = np.flatnonzero(after >= 0)
    darts = plane.darts[: len(after)]
    darts[:, AFTER], darts[:, TAIL], darts[:, OWNER] = after, ends.ravel(), -1
    darts[after[drawn], BEFORE] = drawn
    darts[drawn, OWNER] = drawn >> 1
    plane.at[darts[drawn, TAIL]] = drawn
    plane.first[:] = np.where(after[::2] >= 0, np.arange(0, len(after), 2), -1)
    plane.pool[:] = len(after), -1


@inner
def copy(source: Plane, target: Plane) -> None:
    old, new = source.darts, target.darts
    for d in range(source.pool[USED]):
        for column in range(4):
            new[d, column] = old[d, column]
    for v in range(len(source.at)):
        target.at[v] = source.at[v]
    for e in range(len(source.first)):
        target.first[e] = source.first[e]
    target.pool[USED], target.pool[FREE] = source.pool[USED], source.pool[FREE]


@kernel
def crossing_lists(plane: Plane) -> tuple[Array, Array]:
    darts = plane.darts
    starts, others = np.zeros(len(plane.first) + 1, np.int64), np.empty(plane.pool[USED] // 2, np.int64)
    size = 0
    for e in range(len(plane.first)):
        d = plane.first[e]
        while darts[d ^ 1, TAIL] < 0:
            side = darts[d ^ 1, AFTER]
            others[size] = darts[side, OWNER]
            size, d = size + 1, darts[side, AFTER]
        starts[e + 1] = size
    return starts, others[:size]


@inner
def remove_edge(plane: Plane, e: int) -> None:
    darts, pool, at, first = plane
    d = np.int64(first[e])
    first[e] = -1
    _unlink(darts, at, d)
    while darts[d ^ 1, TAIL] < 0:
        # Join the two segments of the edge that crossed here.
        one, other = darts[d ^ 1, AFTER], darts[d ^ 1, BEFORE]
        following = np.int64(darts[one, AFTER])
        onward, back = (other, one) if one & 1 else (one, other)
        _replace(darts, at, onward ^ 1, np.int64(back))
        _free(darts, pool, np.int64(onward))
        _free(darts, pool, d)
        d = following
    _unlink(darts, at, d ^ 1)
    _free(darts, pool, d)


@inner
def find_faces(plane: Plane, dual: Dual) -> int:
    darts, face, used = plane.darts, dual.face, plane.pool[USED]
    for d in range(used):
        face[d] = -1
    faces = 0
    for start in range(used):
        if face[start] < 0 and darts[start, OWNER] >= 0:
            dual.border[faces] = d = start
            while face[d] < 0:
                face[d] = faces
                d = darts[d ^ 1, AFTER]
            faces += 1
    return faces


@inner
def shortest_paths(plane: Plane, dual: Dual, faces: int, source: int, target: int, price: Array) -> int:
    """Dijkstra from the faces at `source`, paying `price` for each edge crossed.

    Stops at the first face that has the vertex `target`, and returns the dart of that corner, or −1.
    """
    darts = plane.darts
    face, border, distance, via, heap, keys = dual
    for f in range(faces):
        distance[f] = FAR
    size = 0
    d = plane.at[source]
    while True:
        if distance[face[d]] == FAR:
            # The noise picks at random among routes of equal price.
            distance[face[d]], via[face[d]] = 1e-3 * np.random.random(), -1 - d
            size = _push(heap, keys, size, np.int64(face[d]), distance[face[d]])
        d = darts[d, AFTER]
        if d == plane.at[source]:
            break
    while size:
        f, key = heap[0], keys[0]
        size = _pop(heap, keys, size)
        if key > distance[f]:
            continue
        d = border[f]
        while True:
            if darts[d, TAIL] == target:
                return d
            beyond, total = face[d ^ 1], key + price[darts[d, OWNER]]
            if total < distance[beyond]:
                distance[beyond], via[beyond] = total, d
                size = _push(heap, keys, size, np.int64(beyond), total)
            d = darts[d ^ 1, AFTER]
            if d == border[f]:
                break
    return -1


@inner
def crossed_twice(plane: Plane, dual: Dual, goal: int, seen: Array) -> int:
    """An edge that the shortest path to the face `goal` crosses twice, or −1. `seen` stays all False."""
    twice = -1
    for mark in (True, False):
        d = dual.via[goal]
        while d >= 0:
            owner = plane.darts[d, OWNER]
            if mark and seen[owner]:
                twice = owner
            seen[owner] = mark
            d = dual.via[dual.face[d]]
    return twice


@inner
def draw_edge(plane: Plane, dual: Dual, e: int, ends: Array, side: int, goal: int, corner: int) -> None:
    """Draw e backwards along the shortest path that began at its end `side`.

    The other end lies in the face `goal`: at the corner before the dart `corner`, or by itself if −1.
    """
    darts, pool, at, first = plane
    d = _new_segment(darts, pool, e) + 1 - side
    _link(darts, at, d, np.int64(ends[e, 1 - side]), corner)
    if side == 1:
        first[e] = d
    crossed = np.int64(dual.via[goal])
    while crossed >= 0:
        back = crossed | 1
        onward = _new_segment(darts, pool, np.int64(darts[back, OWNER]))
        _replace(darts, at, back, onward ^ 1)
        near, far = (onward, back) if crossed & 1 else (back, onward)
        leaving = _new_segment(darts, pool, e) + 1 - side
        ring = (d ^ 1, near, leaving, far)
        for i in range(4):
            darts[ring[i], AFTER], darts[ring[i], BEFORE] = ring[(i + 1) & 3], ring[(i + 3) & 3]
            darts[ring[i], TAIL] = -1
        d, crossed = leaving, np.int64(dual.via[dual.face[crossed]])
    _link(darts, at, d ^ 1, np.int64(ends[e, side]), -1 - crossed)
    if side == 0:
        first[e] = d ^ 1


@inner
def _new_segment(darts: Array, pool: Array, owner: int) -> int:
    d = pool[FREE] + np.int64(0)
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


@inner
def _push(heap: Array, keys: Array, size: int, item: int, key: float) -> int:
    i = size
    while i and keys[(i - 1) >> 1] > key:
        heap[i], keys[i] = heap[(i - 1) >> 1], keys[(i - 1) >> 1]
        i = (i - 1) >> 1
    heap[i], keys[i] = item, key
    return size + 1


@inner
def _pop(heap: Array, keys: Array, size: int) -> int:
    size -= 1
    i = 0
    while 2 * i + 1 < size:
        child = 2 * i + 1
        if child + 1 < size and keys[child + 1] < keys[child]:
            child += 1
        if keys[child] >= keys[size]:
            break
        heap[i], keys[i] = heap[child], keys[child]
        i = child
    heap[i], keys[i] = heap[size], keys[size]
    return size
