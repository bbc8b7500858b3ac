"""From G □ Sn to G + nK1: each outer copy of G shrinks to a point, along paths that are chosen at random.

In an outer copy, pick a random root and a random path from it to each vertex, and go on along the matching
to the central copy. Those paths draw a star. If no edge expects more than one path, then in expectation the
stars have no more crossings than the copies had, so a lower bound for the join holds for the product.
Theorem 2 of docs/joins-proof.md has the details. An LP finds the probabilities, which are checked exactly.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice, pairwise, permutations

import networkx as nx
import numpy as np

from satcr.families.joins.programs import minimize_first, whole_numbers
from satcr.families.joins.star_types import LARGEST
from satcr.model.factor import Factor
from satcr.model.instance import Edge

VertexPath = tuple[int, ...]


@dataclass(frozen=True)
class Routing:
    """A random root, and a random path from it to each of `vertices`: path p has the chance `paths[p]`.

    The chance of the path with one vertex is that of its being the root.
    """

    vertices: tuple[int, ...]
    paths: dict[VertexPath, Fraction]

    @property
    def roots(self) -> dict[int, Fraction]:
        """The chance of each vertex that can be the root."""
        return {path[0]: chance for path, chance in self.paths.items() if len(path) == 1}

    def loads(self) -> dict[Edge, Fraction]:
        """The *load* of each edge that is used, which is the expected number of paths on it."""
        loads: dict[Edge, Fraction] = defaultdict(Fraction)
        for path, chance in self.paths.items():
            for edge in _edges(path):
                loads[edge] += chance
        return dict(loads)

    def light(self, graph: Factor) -> dict[Edge, Fraction]:
        """The edges among `vertices` with a load below 1, and their loads."""
        loads = self.loads()
        inside = (edge for edge in graph.edges if set(edge) <= set(self.vertices))
        return {edge: load for edge in inside if (load := loads.get(edge, Fraction())) < 1}

    def is_sound(self) -> bool:
        """Whether there is always one root, with one path to each vertex, and no load is above 1."""
        reached: dict[tuple[int, int], Fraction] = defaultdict(Fraction)
        for path, chance in self.paths.items():
            reached[path[0], path[-1]] += chance
        reaches_all = all(
            reached[root, v] == reached[root, root] for root, v in permutations(self.vertices, 2)
        )
        return reaches_all and sum(self.roots.values()) == 1 and max(self.loads().values()) <= 1


def widest_routing(graph: Factor) -> Routing | None:
    """A routing to as many vertices as are found to have one, if those are 3 or more.

    The sets that are tried are the first vertices of a breadth-first search, those with most edges first.
    """
    whole = graph.to_networkx()
    for size in range(min(graph.order, LARGEST), 2, -1):
        balls = {tuple(sorted(islice(nx.bfs_tree(whole, v), size))) for v in whole}
        for vertices in sorted(balls, key=lambda ball: (-whole.subgraph(ball).size(), ball)):
            if found := _routing(whole.subgraph(vertices), vertices):
                return found
    return None


def _routing(graph: nx.Graph, vertices: tuple[int, ...]) -> Routing | None:
    """The LP keeps the load low on all edges but bridges, which cannot have less than 1.

    Its first variable is the largest of those loads, and the others are the chances of the paths.
    """
    ends = list(permutations(vertices, 2))
    paths: list[VertexPath] = [(root,) for root in vertices]
    paths += [tuple(path) for root, v in ends for path in nx.all_simple_paths(graph, root, v)]

    # There is one root, and the paths from a root to a vertex are together as likely as that root.
    rows = [[0, *(int(len(path) == 1) for path in paths)]]
    for root, v in ends:
        rows.append([0, *(int((path[0], path[-1]) == (root, v)) - int(path == (root,)) for path in paths)])
    lower = [1.0] + [0.0] * len(ends)
    upper = list(lower)

    used = [set(_edges(path)) for path in paths]
    bridges = {tuple(sorted(edge)) for edge in nx.bridges(graph)}
    for edge in sorted(tuple(sorted(edge)) for edge in graph.edges):
        load = [int(edge in edges) for edges in used]
        rows.append([0 if edge in bridges else -1, *load])
        lower.append(-np.inf)
        upper.append(1.0 if edge in bridges else 0.0)

    values, _ = minimize_first(np.array(rows, float), lower, upper, floor=0.0)
    unit, *weights = whole_numbers(np.array([1, *np.clip(values[1:], 0, 1)]))
    chances = {path: Fraction(weight, unit) for path, weight in zip(paths, weights, strict=True) if weight}
    found = Routing(vertices, chances)
    return found if found.loads() and found.is_sound() else None


def _edges(path: VertexPath) -> Iterator[Edge]:
    return ((min(edge), max(edge)) for edge in pairwise(path))


def path_on_four(graph: Factor) -> VertexPath | None:
    """A path on four vertices. It has no routing, but gives Z(4, n) by an argument of its own (Theorem 3)."""
    whole = graph.to_networkx()
    walks = ((a, b, c, d) for b, c in graph.edges for a in whole[b] for d in whole[c])
    return next((walk for walk in walks if len(set(walk)) == 4), None)
