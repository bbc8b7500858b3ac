"""Kuratowski subdivisions that the LP's solution crosses little, as starts for the local search.

Each try deletes edges while the graph stays non-planar: first those that x crosses most, or that lie far from
a random vertex. The paths of what is left are walks for K5 or K3,3 (see `walks`).
"""

from __future__ import annotations

import numpy as np

from satcr.base.compiling import Array, inner, lean, uniform
from satcr.graphs.planarity.kuratowski import SubdivisionRoom, find_subdivision, subdivision_room
from satcr.graphs.planarity.left_right import workspace
from satcr.solver import tuning
from satcr.solver.lp.cuts.walks import FIRST_VERTEX, LENGTH, empty_batch

K33_EDGES, K5_EDGES = 9, 10


def light_subdivisions(n: int, ends: Array, crossed: Array, tries: int, state: Array) -> Array:
    """A batch with ten walks for each try, or none if the graph is planar. For K3,3 the tenth is empty.

    `crossed[e]` is how much x crosses the edge e.
    """
    scores, by_vertex = np.empty((tries, len(ends))), np.empty(n, np.int64)
    _score(ends, crossed, state, by_vertex, scores)
    batch = empty_batch(tries, K5_EDGES, n)
    work, room = workspace(n, len(ends)), subdivision_room(n, len(ends))
    for walks, order in zip(batch, scores.argsort(axis=1), strict=True):
        size = find_subdivision(n, ends, order, work, room)
        if not size:
            return batch[:0]
        as_walks(ends, room, size, by_vertex, walks)
    return batch


@lean
def _score(ends: Array, crossed: Array, state: Array, distance: Array, scores: Array) -> None:
    """Fill in a row of scores for each try. The edges with the lowest are deleted first."""
    n = len(distance)
    for k in range(len(scores)):
        for v in range(n):
            distance[v] = n
        distance[int(uniform(state) * n)] = 0
        changed = True
        while changed:
            changed = False
            for d in range(2 * len(ends)):
                u, v = ends[d >> 1, d & 1], ends[d >> 1, 1 - (d & 1)]
                if distance[u] > distance[v] + 1:
                    distance[u], changed = distance[v] + 1, True
        far = tuning.SUBDIVISION_DISTANCE_WEIGHT * uniform(state) * uniform(state)
        noise = tuning.SUBDIVISION_LEAST_NOISE + tuning.SUBDIVISION_NOISE * uniform(state) * uniform(state)
        for e in range(len(ends)):
            away = distance[ends[e, 0]] + distance[ends[e, 1]]
            scores[k, e] = -crossed[e] - far * away - noise * uniform(state)


@lean
def as_walks(ends: Array, found: SubdivisionRoom, size: int, label: Array, walks: Array) -> None:
    """Write a subdivision with `size` edges as the walks of K5's or K3,3's edges, in lexicographic order.

    `label` is room for a number at each vertex.
    """
    paths, k = found.path[size - 1] + 1, 0
    _label_branches(found.branches, paths, label)
    for path in range(paths):
        v = found.branches[path, 0]
        a, b = label[v], label[found.branches[path, 1]]
        low, high = (a, b) if a < b else (b, a)
        i = 3 * low + high - 3 if paths == K33_EDGES else low * (7 - low) // 2 + high - 1
        length = 1
        while k + length - 1 < size and found.path[k + length - 1] == path:
            length += 1
        walks[i, LENGTH] = length
        for j in range(length):
            walks[i, FIRST_VERTEX + j if a < b else length - j] = v
            if j < length - 1:
                v = ends[found.edges[k], 0] + ends[found.edges[k], 1] - v
                k += 1


@inner
def _label_branches(branches: Array, paths: int, label: Array) -> None:
    """Number the branch vertices. Those next to the first come last, as in K3,3 they are one side."""
    for v in range(len(label)):
        label[v] = -1
    first, low, high = branches[0, 0], 1, 5 if paths == K33_EDGES else 4
    label[first] = 0
    for path in range(paths):
        if branches[path, 0] == first or branches[path, 1] == first:
            label[branches[path, 0] + branches[path, 1] - first] = high
            high -= 1
    for end in range(2 * paths):
        if label[branches[end >> 1, end & 1]] < 0:
            label[branches[end >> 1, end & 1]] = low
            low += 1
