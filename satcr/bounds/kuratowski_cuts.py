"""Parity cuts from Kuratowski subdivisions: an odd number of crossings lie between disjoint paths."""

from __future__ import annotations

import numpy as np

from satcr.model.pairs import Pairs
from satcr.model.proof import Fact, ParityCut
from satcr.planarity.compiling import Array, kernel
from satcr.planarity.embedding import workspace
from satcr.planarity.kuratowski import subdivision


def kuratowski_cuts(pairs: Pairs, x: Array, tries: int, seed: int) -> list[tuple[float, Fact]]:
    """Cuts that x violates, each with the amount."""
    support = np.flatnonzero(x > 1e-9)
    crossed = np.bincount(pairs.first[support], x[support], pairs.m)
    crossed += np.bincount(pairs.second[support], x[support], pairs.m)
    work = workspace(pairs.n, pairs.m)
    found = _search(pairs.n, pairs.ends, pairs.number, x, crossed.astype(float), tries, seed, work)
    return [(1 - float(x[check].sum()), Fact(check, np.ones_like(check), 1, ParityCut())) for check in found]


@kernel
def _search(
    n: int, ends: Array, number: Array, x: Array, crossed: Array, tries: int, seed: int, work: Array
) -> list[Array]:
    """Drop the edges that x crosses most, or that lie far from a random vertex, while that is possible."""
    np.random.seed(seed)
    m = len(ends)
    found = []
    score, distance = np.empty(m), np.empty(n, np.int64)
    for _ in range(tries):
        _distances(ends, np.random.randint(n), distance)
        far, noise = 0.3 * np.random.random() ** 2, 0.02 + 0.6 * np.random.random() ** 2
        for e in range(m):
            score[e] = (
                -crossed[e] - far * (distance[ends[e, 0]] + distance[ends[e, 1]]) - noise * np.random.random()
            )
        edges, path, branches = subdivision(n, ends, np.argsort(score), work)
        check = _disjoint_pairs(edges, path, branches, number)
        load = 0.0
        for p in check:
            load += x[p]
        if len(check) and load < 1 - 1e-4:
            found.append(check)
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
                distance[u], distance[v] = (
                    min(distance[u], distance[v] + 1),
                    min(distance[v], distance[u] + 1),
                )
                changed = True


@kernel
def _disjoint_pairs(edges: Array, path: Array, branches: Array, number: Array) -> Array:
    check = np.empty(len(edges) ** 2 // 2, np.int64)
    size = 0
    for i in range(len(edges)):
        a, b = branches[path[i], 0], branches[path[i], 1]
        for j in range(i):
            c, d = branches[path[j], 0], branches[path[j], 1]
            if a != c and a != d and b != c and b != d:
                check[size] = number[edges[i], edges[j]]
                size += 1
    return check[:size].copy()
