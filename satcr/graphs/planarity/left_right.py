"""The left-right planarity test, in linear time.

It follows Brandes, "The left-right planarity test" (2009), whose names it keeps. A depth-first search
orients the graph; a second one assigns each back edge to a side of the tree, and fails exactly when two
constraints contradict each other. Parallel edges are allowed, loops are not.
"""

from __future__ import annotations

import numpy as np

from satcr.base.compiling import Array, inner, lean

# The rows of the workspace `w`, which callers reuse so that a test allocates nothing. It is one array, as
# making and passing eighteen would slow down the test of a small graph.
HEIGHT, PARENT = 0, 1  # of a vertex: its depth in the tree, and the edge into it
CURSOR, FIRST, LINK = 2, 3, 4  # linked lists: a vertex's darts yet to be followed, and its edges out
DART = 5  # of an edge: the direction in which the search took it, or −1
LOWPT, LOWPT2 = 6, 7  # of an edge: the two least heights to which back edges return from beyond it
NESTING, BUCKET = 8, 9  # the key by which the edges out of a vertex are sorted, and room for that sort
REF, SIDE = 10, 11  # of an edge: it lies on the same side as the edge REF (1), or on the other (−1)
LOWPT_EDGE, BOTTOM = 12, 13  # of an edge: its lowest return edge, and the size of the stack when it was met
LEFT_LOW, LEFT_HIGH, RIGHT_LOW, RIGHT_HIGH = 14, 15, 16, 17  # the stack of conflict pairs
ROWS = 18


def workspace(n: int, m: int) -> Array:
    """Room for the test of a graph with up to n vertices and m edges."""
    return np.empty((ROWS, max(4 * n + 4, 2 * m)), np.int32)


@lean
def left_right(n: int, ends: Array, active: Array, work: Array) -> bool:
    """Whether the active edges are planar."""
    orient(n, ends, active, work)
    sort_by_nesting(n, ends, work)
    return _assign_sides(n, ends, work)


@lean
def orient(n: int, ends: Array, active: Array, w: Array) -> None:
    """Search the active edges depth first, and fill in the rows HEIGHT, PARENT and DART to NESTING."""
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
            _finish_edge(w, e, v)


@inner
def _finish_edge(w: Array, e: int, v: int) -> None:
    """All beyond the edge e out of v has been searched. Hand its lowpoints up to the edge into v."""
    w[NESTING, e] = 2 * w[LOWPT, e] + (w[LOWPT2, e] < w[HEIGHT, v])
    parent = w[PARENT, v]
    if parent < 0:
        return
    if w[LOWPT, e] < w[LOWPT, parent]:
        w[LOWPT2, parent] = min(w[LOWPT, parent], w[LOWPT2, e])
        w[LOWPT, parent] = w[LOWPT, e]
    elif w[LOWPT, e] > w[LOWPT, parent]:
        w[LOWPT2, parent] = min(w[LOWPT2, parent], w[LOWPT, e])
    else:
        w[LOWPT2, parent] = min(w[LOWPT2, parent], w[LOWPT2, e])


@inner
def sort_by_nesting(n: int, ends: Array, w: Array) -> None:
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
    """Whether the back edges can be given sides. Keeps a stack of `top` conflict pairs.

    A conflict pair is two intervals of return edges, each of which must lie on one side, opposite the other.
    """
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
    # The return edges of e itself must all go to one side.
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
    # Those of its siblings that return higher than e's lowpoint must go to the other.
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
