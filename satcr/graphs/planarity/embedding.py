"""Whether a graph is planar, and if so an embedding: the cyclic order of the edges at each vertex.

The left-right test leaves each edge on the left or the right of its search tree. Those sides give the order,
as in the last phase of Brandes, "The left-right planarity test" (2009).
"""

from __future__ import annotations

from typing import Any

import numpy as np

from satcr.base.compiling import Array, as_ends, inner, lean
from satcr.graphs.planarity.left_right import (
    BOTTOM,
    DART,
    FIRST,
    LEFT_LOW,
    LINK,
    NESTING,
    PARENT,
    REF,
    RIGHT_LOW,
    SIDE,
    left_right,
    sort_by_nesting,
    workspace,
)


def is_planar(n: int, edges: Any) -> bool:
    ends = as_ends(edges)
    return bool(left_right(n, ends, np.ones(len(ends), np.bool_), workspace(n, len(ends))))


def dart_embedding(n: int, ends: Array, active: Array | None = None) -> Array | None:
    """`after` for the active edges (−1 at the others), or None if they are not planar."""
    work = workspace(n, len(ends))
    if active is None:
        active = np.ones(len(ends), np.bool_)
    if not left_right(n, ends, active, work):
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
    """The embedding as lists: for each vertex, the positions of its edges in cyclic order."""
    rotation: list[list[int]] = [[] for _ in range(n)]
    following = after.tolist()
    for first, v in enumerate(ends.ravel().tolist()):
        dart = first
        while not rotation[v] or dart != first:
            rotation[v].append(dart >> 1)
            dart = following[dart]
    return rotation


@lean
def read_embedding(n: int, ends: Array, w: Array, after: Array, before: Array) -> None:
    """Fill in `after` and its inverse `before`, from the workspace of a test that succeeded."""
    for e in range(len(ends)):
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
    sort_by_nesting(n, ends, w)
    # Round each vertex go the edge to its parent, and then its edges out, from left to right.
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
    _place_back_edges(n, ends, w, after, before)


@inner
def _place_back_edges(n: int, ends: Array, w: Array, after: Array, before: Array) -> None:
    """Each arrives on its side of the tree edge by which the search left its head."""
    left_ref, right_ref = LEFT_LOW, RIGHT_LOW  # the stack is no longer needed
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
