"""Kuratowski subdivisions that the LP's solution crosses little, as starts for the local search."""

from __future__ import annotations

import numpy as np

from satcr.planarity.compiling import Array, kernel
from satcr.planarity.kuratowski import subdivision


@kernel
def light_subdivisions(n: int, ends: Array, crossed: Array, tries: int, seed: int, work: Array) -> Array:
    """Walks as in `rerouting`, for the edges of K5 or of K3,3 in lexicographic order.

    Each try drops the edges that are crossed most, or lie far from a random vertex, while it can.
    For K3,3 the tenth walk is empty.
    """
    np.random.seed(seed)
    found = np.zeros((tries, 10, n + 1), np.int16)
    score, distance = np.empty(len(ends)), np.empty(n, np.int64)
    for k in range(tries):
        _distances(ends, np.random.randint(n), distance)
        far, noise = 0.3 * np.random.random() ** 2, 0.02 + 0.6 * np.random.random() ** 2
        for e in range(len(ends)):
            away = distance[ends[e, 0]] + distance[ends[e, 1]]
            score[e] = -crossed[e] - far * away - noise * np.random.random()
        edges, path, branches = subdivision(n, ends, np.argsort(score), work)
        if len(edges) == 0:
            return found[:0]
        _as_walks(ends, edges, path, branches, distance, found[k])
    return found


@kernel
def _distances(ends: Array, source: int, distance: Array) -> None:
    for v in range(len(distance)):
        distance[v] = len(distance)
    distance[source] = 0
    changed = True
    while changed:
        changed = False
        for e in range(len(ends)):
            u, v = ends[e, 0], ends[e, 1]
            if abs(distance[u] - distance[v]) > 1:
                nearer = min(distance[u], distance[v])
                distance[u], distance[v] = min(distance[u], nearer + 1), min(distance[v], nearer + 1)
                changed = True


@kernel
def _as_walks(ends: Array, edges: Array, path: Array, branches: Array, label: Array, walks: Array) -> None:
    paths, first = path[-1] + 1, branches[0, 0]
    for v in range(len(label)):
        label[v] = -1
    # The neighbours of the first branch vertex get the highest labels: in K3,3 they are one side.
    label[first], high, low = 0, 5 if paths == 9 else 4, 1
    for i in range(paths):
        if branches[i, 0] == first or branches[i, 1] == first:
            label[branches[i, 0] + branches[i, 1] - first], high = high, high - 1
    for i in range(2 * paths):
        if label[branches[i >> 1, i & 1]] < 0:
            label[branches[i >> 1, i & 1]], low = low, low + 1
    k = 0
    for i in range(paths):
        a, b = label[branches[i, 0]], label[branches[i, 1]]
        c, d = min(a, b), max(a, b)
        row = 3 * c + d - 3 if paths == 9 else c * (7 - c) // 2 + d - 1
        length = 1
        while k + length - 1 < len(path) and path[k + length - 1] == i:
            length += 1
        walks[row, 0], v = length, branches[i, 0]
        for j in range(length):
            walks[row, j + 1 if a < b else length - j] = v
            if j < length - 1:
                v, k = ends[edges[k], 0] + ends[edges[k], 1] - v, k + 1
