"""Subgraphs and isomorphism, for graphs so small that all permutations can be tried at once."""

from __future__ import annotations

from functools import cache
from itertools import combinations, permutations

import numpy as np

from satcr.base.compiling import Array
from satcr.model.factor import Factor


@cache
def _permutations(m: int) -> Array:
    return np.array(list(permutations(range(m))))


def _images(graph: Factor) -> Array:
    """The edges under each permutation, the identity first. Edge uv with u < v is the bit u·m + v."""
    ends = _permutations(graph.order)[:, np.array(graph.edges, int).reshape(-1, 2)]
    return (1 << (ends.min(2) * graph.order + ends.max(2))).sum(1)


def canonical(graph: Factor) -> Factor:
    """The graph, renumbered so that isomorphic graphs become equal."""
    m, least = graph.order, int(_images(graph).min())
    return Factor(m, tuple((u, v) for u, v in combinations(range(m), 2) if (least >> (u * m + v)) & 1))


def embedding(part: Factor, whole: Factor) -> tuple[int, ...] | None:
    """The images of the vertices of `part`, if it is isomorphic to a spanning subgraph of `whole`."""
    if part.order != whole.order:
        return None
    non_edges = ~_images(whole)[0]
    fitting = np.flatnonzero((_images(part) & non_edges) == 0)
    return tuple(_permutations(part.order)[fitting[0]].tolist()) if len(fitting) else None


def less_an_edge(graph: Factor) -> list[Factor]:
    """The graphs that deleting one edge leaves, up to isomorphism."""
    parts = (Factor(graph.order, tuple(e for e in graph.edges if e != gone)) for gone in graph.edges)
    return list(dict.fromkeys(map(canonical, parts)))


def induced(graph: Factor, vertices: tuple[int, ...]) -> Factor:
    """The subgraph on these vertices, which are in rising order. Its vertex i is `vertices[i]`."""
    inside = (edge for edge in graph.edges if set(edge) <= set(vertices))
    return Factor(len(vertices), tuple((vertices.index(u), vertices.index(v)) for u, v in inside))
