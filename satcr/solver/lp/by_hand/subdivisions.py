"""A lower bound from weighted Kuratowski subdivisions, and its test in exact arithmetic.

Two edges are *opposed* in a subdivision of K5 or K3,3 if they lie on paths with no common end. In any drawing
some opposed pair crosses (Hanani, Tutte). So if weights on subdivisions, averaged over a group of
automorphisms, load no pair with more than it costs, their sum is a lower bound.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations, pairwise
from typing import NamedTuple

import networkx as nx

from satcr.model.instance import Instance, Pair
from satcr.model.proof import Permutation

Subdivision = tuple[tuple[int, ...], ...]
"""Its nine or ten paths, as vertices."""


class Orbit(NamedTuple):
    """An orbit of pairs. `opposed[i]` of its `size` pairs are opposed in subdivision i."""

    first: Pair
    size: int
    opposed: tuple[int, ...]
    load: Fraction


@dataclass(frozen=True)
class Packing:
    """Weighted subdivisions that prove a bound. Only `verified` makes one. `orbits` are those with a load."""

    subdivisions: Sequence[Subdivision]
    weights: Sequence[Fraction]
    generators: Sequence[Permutation]
    orbits: Sequence[Orbit]


def verified(
    instance: Instance,
    subdivisions: Sequence[Subdivision],
    weights: Sequence[Fraction],
    generators: Sequence[Permutation],
) -> Packing | None:
    """None unless every drawing of the instance costs at least the sum of the weights. Nothing is trusted."""
    number = {frozenset(edge): e for e, edge in enumerate(instance.edges)}
    if len(number) < len(instance.edges) or min(weights, default=0) < 0 or len(weights) != len(subdivisions):
        return None
    classes = _orbits(instance, number, generators)
    opposed_in = [_opposed_pairs(paths, number) for paths in subdivisions]
    if classes is None or None in opposed_in:
        return None
    counts = [Counter(classes[pair] for pair in pairs or ()) for pairs in opposed_in]
    orbits = []
    for pairs in classes.to_sets():
        opposed = tuple(count[classes[min(pairs)]] for count in counts)
        load = sum((w * times for w, times in zip(weights, opposed, strict=True)), Fraction()) / len(pairs)
        if load > min(map(instance.weight, pairs)):
            return None
        if load:
            orbits.append(Orbit(min(pairs), len(pairs), opposed, load))
    return Packing(subdivisions, weights, generators, sorted(orbits))


def _orbits(
    instance: Instance, number: dict[frozenset[int], int], generators: Sequence[Permutation]
) -> nx.utils.UnionFind | None:
    """The orbits of the pairs. None unless each generator is an automorphism of the graph."""
    classes = nx.utils.UnionFind(instance.pairs())
    for images in generators:
        moved = [number.get(frozenset((images[u], images[v])), -1) for u, v in instance.edges]
        if sorted(images) != list(range(len(instance.vertices))) or -1 in moved:
            return None
        for e, f in instance.pairs():
            classes.union((e, f), (min(moved[e], moved[f]), max(moved[e], moved[f])))
    return classes


def _opposed_pairs(paths: Subdivision, number: dict[frozenset[int], int]) -> list[Pair] | None:
    """None unless the paths are a Kuratowski subdivision in the graph."""
    edges = [[number.get(frozenset(step), -1) for step in pairwise(path)] for path in paths]
    if not is_kuratowski(paths) or any(-1 in path for path in edges):
        return None
    apart = [(i, j) for i, j in combinations(range(len(paths)), 2) if not {*paths[i]} & {*paths[j]}]
    return [(min(e, f), max(e, f)) for i, j in apart for e in edges[i] for f in edges[j]]


def is_kuratowski(paths: Subdivision) -> bool:
    """Whether the paths meet only in their ends, and join those as in K5 or K3,3."""
    pattern = nx.Graph((path[0], path[-1]) for path in paths)
    vertices = [*pattern, *(v for path in paths for v in path[1:-1])]
    if len(set(vertices)) < len(vertices) or pattern.size() < len(paths) or nx.number_of_selfloops(pattern):
        return False
    shape = len(pattern), len(paths)
    return shape == (5, 10) or (shape == (6, 9) and nx.is_bipartite(pattern))
