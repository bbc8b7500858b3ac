"""Kuratowski subdivisions that the LP's solution crosses little, as starts for the local search."""

from __future__ import annotations

import numpy as np

from satcr.base.compiling import Array, lean, uniform
from satcr.graphs.planarity.kuratowski import BRANCHES, FOUND, PATH, find_subdivision, subdivision_room


def light_subdivisions(n: int, ends: Array, crossed: Array, tries: int, state: Array, work: Array) -> Array:
    """Walks as in `rerouting`, for the edges of K5 or of K3,3 in lexicographic order.

    Each try drops the edges that are crossed most, or lie far from a random vertex, while it can.
    For K3,3 the tenth walk is empty.
    """
    scores, label = np.empty((tries, len(ends))), np.empty(n, np.int64)
    _score(ends, crossed, state, label, scores)
    batch = np.zeros((tries, 10, n + 2), np.int16)
    room, marks = subdivision_room(n, len(ends))
    for walks, order in zip(batch, scores.argsort(axis=1), strict=True):
        size = find_subdivision(n, ends, order, work, room, marks)
        if not size:
            return batch[:0]
        as_walks(ends, room, size, label, walks)
    return batch


@lean
def _score(ends: Array, crossed: Array, state: Array, distance: Array, scores: Array) -> None:
    for k in range(len(scores)):
        for v in range(len(distance)):
            distance[v] = len(distance)
        distance[int(uniform(state) * len(distance))] = 0
        changed = True
        while changed:
            changed = False
            for d in range(2 * len(ends)):
                u, v = ends[d >> 1, d & 1], ends[d >> 1, 1 - (d & 1)]
                if distance[u] > distance[v] + 1:
                    distance[u], changed = distance[v] + 1, True
        far, noise = 0.5 * uniform(state) * uniform(state), 0.02 + 0.8 * uniform(state) * uniform(state)
        for e in range(len(ends)):
            scores[k, e] = (
                -crossed[e] - far * (distance[ends[e, 0]] + distance[ends[e, 1]]) - noise * uniform(state)
            )


@lean
def as_walks(ends: Array, room: Array, size: int, label: Array, walks: Array) -> None:
    paths, first = room[PATH, size - 1] + 1, room[BRANCHES, 0]
    for v in range(len(label)):
        label[v] = -1
    # The neighbours of the first branch vertex get the highest labels: in K3,3 they are one side.
    label[first], high, low = 0, 5 if paths == 9 else 4, 1
    for i in range(2 * paths):
        if room[BRANCHES, i] == first:
            label[room[BRANCHES, i ^ 1]], high = high, high - 1
    for i in range(2 * paths):
        if label[room[BRANCHES, i]] < 0:
            label[room[BRANCHES, i]], low = low, low + 1
    k = 0
    for i in range(paths):
        a, b = label[room[BRANCHES, 2 * i]], label[room[BRANCHES, 2 * i + 1]]
        c, d = (a, b) if a < b else (b, a)
        row = 3 * c + d - 3 if paths == 9 else c * (7 - c) // 2 + d - 1
        length = 1
        while k + length - 1 < size and room[PATH, k + length - 1] == i:
            length += 1
        walks[row, 0], v = length, room[BRANCHES, 2 * i]
        for j in range(length):
            walks[row, j + 1 if a < b else length - j] = v
            if j < length - 1:
                v, k = ends[room[FOUND, k], 0] + ends[room[FOUND, k], 1] - v, k + 1
