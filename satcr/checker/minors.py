"""Carrying a bound from a small graph H into G, where each edge of H is a walk.

If the walks of disjoint edges share no vertex, a drawing of G draws H, though perhaps badly. Let x′[e, f]
be the parity of the crossings between the walks of e and f. It solves the parity equations of H, as in any
drawing, and it is at most the number of those crossings. So a bound that needs only parity carries over.
"""

from __future__ import annotations

from itertools import pairwise
from typing import Any

import numpy as np

from satcr.checker.problem import MAX_COEFFICIENT, Table, pair
from satcr.checker.reading import Array, integers, items, require


def carry(minor: Table, host: Table, walks: Any) -> tuple[Array, Array]:
    """The minor's objective as pairs and coefficients of the host."""
    image: dict[int, int] = {}
    for (u, v), walk in zip(minor.problem.edges, items(walks, "the walks", minor.m), strict=True):
        require(integers(walk, "a walk's vertices", 0, host.n), "a walk is empty")
        joined = image.setdefault(u, walk[0]) == walk[0] and image.setdefault(v, walk[-1]) == walk[-1]
        require(joined, "the walks at one vertex of the minor do not meet")
    visited = list(map(set, walks))
    pairs = zip(minor.first.tolist(), minor.second.tolist(), strict=True)
    require(all(visited[e].isdisjoint(visited[f]) for e, f in pairs), "the walks of disjoint edges meet")
    steps = [
        (e, host.problem.edge_at.get(pair(*step), -1)) for e in range(minor.m) for step in pairwise(walks[e])
    ]
    owner, edge = np.array(steps, np.int64).reshape(-1, 2).T
    require((edge >= 0).all(), "a walk takes a step that is no edge")
    require(int(minor.weights.max(initial=0)) * len(steps) ** 2 < 2**63, "a coefficient is too large")

    used, column = np.unique(edge, return_inverse=True)
    times = np.zeros((minor.m, len(used)), np.int64)
    np.add.at(times, (owner, column), 1)
    weights = np.zeros((minor.m, minor.m), np.int64)
    weights[minor.first, minor.second] = weights[minor.second, minor.first] = minor.weights
    coefficients = np.triu(times.T @ weights @ times)
    require(coefficients.max(initial=0) < MAX_COEFFICIENT, "a coefficient is too large")
    g, h = np.nonzero(coefficients)
    return host.number[used[g], used[h]], coefficients[g, h]
