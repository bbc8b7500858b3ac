"""The left-right planarity test, in linear time and with an embedding.

It follows Brandes, "The left-right planarity test" (2009), whose names it keeps. A depth-first search
orients the graph; a second one assigns each back edge to a side of the tree, and fails exactly when two
constraints contradict each other. Parallel edges are allowed, loops are not.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from satcr.base.compiling import Array, as_ends, inner, lean

# Rows of the workspace, which callers reuse so that a test allocates nothing.
HEIGHT, PARENT, CURSOR, FIRST, LINK, DART, LOWPT, LOWPT2, NESTING, BUCKET = range(10)
REF, SIDE, LOWPT_EDGE, BOTTOM, LEFT_LOW, LEFT_HIGH, RIGHT_LOW, RIGHT_HIGH = range(10, 18)
ROWS = 18


def is_planar(n: int, edges: Any) -> bool:
    ends = as_ends(edges)
    return bool(left_right(n, ends, np.ones(len(ends), np.bool_), workspace(n, len(ends))))


def dart_embedding(n: int, ends: Array, active: Array | None = None) -> Array | None:
    """`after` for the active edges (−1 at the others), or None if they are not planar."""
    work = workspace(n, len(ends))
    if not left_right(n, ends, np.ones(len(ends), np.bool_) if active is None else active, work):
        return None
    after = np.empty(2 * len(ends), np.int32)
    read_embedding(n, ends, work, after, np.empty_like(after))
    return after


def embed(n: int, edges: Any) -> list[list[int]] | None:
    """For each vertex, the positions of its edges in cyclic order; None if the graph is not planar."""
    ends = as_ends(edges)
    after = dart_embedding(n, ends)
    return None if after is None else rotation_system(n, ends, after)


def rotation_system(n: int, ends: Array, after: Array) -> list[list[int]]:
    rotation: list[list[int]] = [[] for _ in range(n)]
    following = after.tolist()
    for first, v in enumerate(ends.ravel().tolist()):
        dart = first
        while not rotation[v] or dart != first:
            rotation[v].append(dart >> 1)
            dart = following[dart]
    return rotation


def workspace(n: int, m: int) -> Array:
    return np.empty((ROWS, max(4 * n + 4, 2 * m)), np.int32)


@lean
def left_right(n: int, ends: Array, active: Array, work: Array) -> bool:
    """Whether the active edges are planar."""
    orient(n, ends, active, work)
    _sort_by_nesting(n, ends, work)
    return _assign_sides(n, ends, work)


@lean
def orient(n: int, ends: Array, active: Array, w: Array) -> None:
    """Search depth first. DART[e] is the dart along which e was met; PARENT[v] is the edge into v."""
    for v in range(n):
        w[HEIGHT, v] = w[PARENT, v] = w[CURSOR, v] = -1
    for e in range(len(ends)):
        w[DART, e] = -1
        if active[e]:
            for side in range(2):
                w[LINK, 2 * e + side] = w[CURSOR, ends[e, side]]
                w[CURSOR, ends[e, side]] = 2 * e + side
    for root in range(n):
        if w[HEIGHT, root] >= 0:
            continue
        w[HEIGHT, root] = 0
        v = root
        while True:
            dart = w[CURSOR, v]
            if dart >= 0:
                w[CURSOR, v] = w[LINK, dart]
                e = dart >> 1
                if w[DART, e] >= 0:
                    continue
                w[DART, e] = dart
                head = ends[e, 1 - (dart & 1)]
                w[LOWPT, e] = w[LOWPT2, e] = w[HEIGHT, v]
                if w[HEIGHT, head] < 0:
                    w[PARENT, head] = e
                    w[HEIGHT, head] = w[HEIGHT, v] + 1
                    v = head
                    continue
                w[LOWPT, e] = w[HEIGHT, head]
            elif v == root:
                break
            else:
                e = w[PARENT, v]
                v = ends[e, w[DART, e] & 1]
            # The edge e out of v is finished.
            w[NESTING, e] = 2 * w[LOWPT, e] + (w[LOWPT2, e] < w[HEIGHT, v])
            parent = w[PARENT, v]
            if parent < 0:
                continue
            if w[LOWPT, e] < w[LOWPT, parent]:
                w[LOWPT2, parent] = min(w[LOWPT, parent], w[LOWPT2, e])
                w[LOWPT, parent] = w[LOWPT, e]
            elif w[LOWPT, e] > w[LOWPT, parent]:
                w[LOWPT2, parent] = min(w[LOWPT2, parent], w[LOWPT, e])
            else:
                w[LOWPT2, parent] = min(w[LOWPT2, parent], w[LOWPT2, e])


@inner
def _sort_by_nesting(n: int, ends: Array, w: Array) -> None:
    """List the edges out of each vertex (FIRST, LINK) by rising NESTING, with one bucket sort."""
    deepest = -1
    for e in range(len(ends)):
        if w[DART, e] >= 0:
            while deepest < w[NESTING, e]:
                deepest += 1
                w[BUCKET, deepest] = -1
            w[LINK, e] = w[BUCKET, w[NESTING, e]]
            w[BUCKET, w[NESTING, e]] = e
    for v in range(n):
        w[FIRST, v] = -1
    for depth in range(deepest, -1, -1):
        e = w[BUCKET, depth]
        while e >= 0:
            following = w[LINK, e]
            tail = ends[e, w[DART, e] & 1]
            w[LINK, e] = w[FIRST, tail]
            w[FIRST, tail] = e
            e = following


@inner
def _assign_sides(n: int, ends: Array, w: Array) -> bool:
    """Keep a stack of `top` conflict pairs: a left and a right interval of return edges."""
    for e in range(len(ends)):
        w[REF, e] = -1
        w[SIDE, e] = 1
    for root in range(n):
        if w[PARENT, root] >= 0:
            continue
        top, v, e = 0, root, w[FIRST, root]
        while e >= 0 or v != root:
            if e >= 0:
                w[BOTTOM, e] = top
                head = ends[e, 1 - (w[DART, e] & 1)]
                if w[PARENT, head] == e:
                    v, e = head, w[FIRST, head]
                    continue
                w[LOWPT_EDGE, e] = w[RIGHT_LOW, top] = w[RIGHT_HIGH, top] = e
                w[LEFT_LOW, top] = w[LEFT_HIGH, top] = -1
                top += 1
            else:
                e = w[PARENT, v]
                v = ends[e, w[DART, e] & 1]
                top = _remove_back_edges(w, top, e, w[HEIGHT, v])
            if w[LOWPT, e] < w[HEIGHT, v]:
                if e == w[FIRST, v]:
                    w[LOWPT_EDGE, w[PARENT, v]] = w[LOWPT_EDGE, e]
                else:
                    top = _add_constraints(w, top, e, w[PARENT, v])
                    if top < 0:
                        return False
            e = w[LINK, e]
    return True


@inner
def _add_constraints(w: Array, top: int, e: int, parent: int) -> int:
    """Merge the return edges of e with those of its elder siblings. The new top, or −1 on a conflict."""
    left_low = left_high = right_low = right_high = -1
    while top > w[BOTTOM, e]:
        top -= 1
        low, high = w[RIGHT_LOW, top], w[RIGHT_HIGH, top]
        if w[LEFT_LOW, top] >= 0:
            if low >= 0:
                return -1
            low, high = w[LEFT_LOW, top], w[LEFT_HIGH, top]
        if w[LOWPT, low] > w[LOWPT, parent]:
            if right_low < 0:
                right_high = high
            else:
                w[REF, right_low] = high
            right_low = low
        else:
            w[REF, low] = w[LOWPT_EDGE, parent]
    while top > 0:
        low, high = w[LEFT_LOW, top - 1], w[LEFT_HIGH, top - 1]
        other_low, other_high = w[RIGHT_LOW, top - 1], w[RIGHT_HIGH, top - 1]
        conflicts = high >= 0 and w[LOWPT, high] > w[LOWPT, e]
        if other_high >= 0 and w[LOWPT, other_high] > w[LOWPT, e]:
            if conflicts:
                return -1
            low, high, other_low, other_high = other_low, other_high, low, high
        elif not conflicts:
            break
        top -= 1
        if other_low >= 0:
            if right_low < 0:
                right_high = other_high
            else:
                w[REF, right_low] = other_high
            right_low = other_low
        if left_low < 0:
            left_high = high
        else:
            w[REF, left_low] = high
        left_low = low
    if left_low < 0 and right_low < 0:
        return top
    w[LEFT_LOW, top], w[LEFT_HIGH, top] = left_low, left_high
    w[RIGHT_LOW, top], w[RIGHT_HIGH, top] = right_low, right_high
    return top + 1


@inner
def _remove_back_edges(w: Array, top: int, e: int, height: int) -> int:
    """Drop the return edges that end at the tail of the tree edge e, which has this height."""
    while top > 0:
        left, right = w[LEFT_LOW, top - 1], w[RIGHT_LOW, top - 1]
        if (left >= 0 and w[LOWPT, left] < height) or (right >= 0 and w[LOWPT, right] < height):
            break
        top -= 1
        if left >= 0:
            w[SIDE, left] = -1
    if top == 0:
        return top
    last = top - 1
    for low, high, other_low in ((LEFT_LOW, LEFT_HIGH, RIGHT_LOW), (RIGHT_LOW, RIGHT_HIGH, LEFT_LOW)):
        while w[high, last] >= 0 and w[LOWPT, w[high, last]] == height:
            w[high, last] = w[REF, w[high, last]]
        if w[high, last] < 0 and w[low, last] >= 0:
            w[REF, w[low, last]] = w[other_low, last]
            w[SIDE, w[low, last]] = -1
            w[low, last] = -1
    if w[LOWPT, e] < height:
        left, right = w[LEFT_HIGH, last], w[RIGHT_HIGH, last]
        w[REF, e] = left if left >= 0 and (right < 0 or w[LOWPT, left] > w[LOWPT, right]) else right
    return top


@lean
def read_embedding(n: int, ends: Array, w: Array, after: Array, before: Array) -> None:
    """The rotation system, from the workspace of a test that succeeded."""
    m = len(ends)
    for e in range(m):
        after[2 * e] = after[2 * e + 1] = -1
        if w[DART, e] < 0:
            continue
        # A side is relative to the side of REF. Resolve the chain from its far end.
        depth, f = 0, e
        while w[REF, f] >= 0:
            w[BOTTOM, depth] = f
            depth, f = depth + 1, w[REF, f]
        for i in range(depth - 1, -1, -1):
            f = w[BOTTOM, i]
            w[SIDE, f] *= w[SIDE, w[REF, f]]
            w[REF, f] = -1
        w[NESTING, e] = 2 * n + w[SIDE, e] * w[NESTING, e]
    _sort_by_nesting(n, ends, w)

    for v in range(n):
        last = w[DART, w[PARENT, v]] ^ 1 if w[PARENT, v] >= 0 else -1
        if last >= 0:
            after[last] = before[last] = last
        e = w[FIRST, v]
        while e >= 0:
            dart = w[DART, e]
            if last < 0:
                after[dart] = before[dart] = dart
            else:
                _put_after(after, before, last, dart)
            last, e = dart, w[LINK, e]
    left_ref, right_ref = LEFT_LOW, RIGHT_LOW
    for root in range(n):
        if w[PARENT, root] >= 0:
            continue
        v, e = root, w[FIRST, root]
        while e >= 0 or v != root:
            if e < 0:
                e = w[PARENT, v]
                v, e = ends[e, w[DART, e] & 1], w[LINK, e]
                continue
            dart = w[DART, e]
            head = ends[e, 1 - (dart & 1)]
            if w[PARENT, head] == e:
                w[left_ref, v] = w[right_ref, v] = dart
                v, e = head, w[FIRST, head]
                continue
            if w[SIDE, e] == 1:
                _put_after(after, before, w[right_ref, head], dart ^ 1)
            else:
                _put_after(after, before, before[w[left_ref, head]], dart ^ 1)
                w[left_ref, head] = dart ^ 1
            e = w[LINK, e]


@inner
def _put_after(after: Array, before: Array, anchor: int, dart: int) -> None:
    after[dart], before[dart] = after[anchor], anchor
    before[after[anchor]] = dart
    after[anchor] = dart
