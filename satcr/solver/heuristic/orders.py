"""Orders of the edges, in which the heuristic builds its planar subgraphs.

A *sweep* goes across the graph from one side to the other. That keeps the structure of a regular graph, such
as a mesh, which a random order tears apart.
"""

from __future__ import annotations

import numpy as np

from satcr.base.compiling import Array

FUNCTIONS, ITERATED = 8, 12
"""So many smooth functions are wanted, and so many vectors are iterated to find them."""

ROUNDS, STEPS_A_ROUND = 4, 31
"""Of that iteration. After each round the vectors are made orthogonal again."""


def sweep(ends: Array, place: Array) -> Array:
    """The edges by the place of their later end, and then of their earlier one."""
    return np.lexsort(np.sort(place[ends], axis=1).T)


def sweep_breadth_first(n: int, ends: Array, start: int, strays_last: bool) -> Array:
    """A sweep outwards from the vertex `start`, for a graph that is too large for `smooth_functions`.

    A *stray* is an edge on no short cycle. It is likely to be what keeps a mesh from being planar.
    """
    edges = ends.tolist()
    around: list[set[int]] = [set() for _ in range(n)]
    for u, v in edges:
        around[u].add(v)
        around[v].add(u)
    reached, seen = [start], {start}
    for v in reached:
        new = around[v] - seen
        reached += new
        seen |= new
    order = sweep(ends, np.argsort(reached))
    if not strays_last:
        return order
    is_stray = np.array([not _on_short_cycle(around, u, v) for u, v in edges])[order]
    return np.concatenate((order[~is_stray], order[is_stray]))


def _on_short_cycle(around: list[set[int]], u: int, v: int) -> bool:
    """Whether the edge uv lies on a cycle of length 3 or 4."""
    return any(a in around[v] or len(around[a] & around[v]) > 1 for a in around[u] if a != v)


def smooth_functions(n: int, ends: Array, random: np.random.Generator) -> Array:
    """Columns of places for a sweep, in each of which neighbours lie close together.

    They are about the lowest eigenvectors of the Laplacian, after the constant one, by subspace iteration.
    `eigh` of the whole matrix would wake the threads of BLAS, which on a busy machine takes 50 ms.
    """
    degrees, (u, v) = np.bincount(ends.ravel()), ends.T
    smoothing = np.diag(1 - degrees / (2 * degrees.max()))
    smoothing[u, v] = smoothing[v, u] = 1 / (2 * degrees.max())
    basis = random.standard_normal((n, min(n, ITERATED)))
    for _ in range(ROUNDS):
        for _ in range(STEPS_A_ROUND):
            basis = smoothing @ basis
        basis = np.linalg.qr(basis).Q
    return basis @ np.linalg.eigh(-basis.T @ smoothing @ basis).eigenvectors[:, 1 : 1 + FUNCTIONS]
