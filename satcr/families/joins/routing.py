"""From G □ Sn to G + nK1: each outer copy of G shrinks to a point, along paths that are chosen at random."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice, pairwise, product

import networkx as nx
import numpy as np

from satcr.families.joins.mixtures import minimize_first, whole_numbers
from satcr.families.joins.model import LARGEST
from satcr.model.factor import Factor
from satcr.model.instance import Edge

Path = tuple[int, ...]


@dataclass(frozen=True)
class Routing:
    """A random root, and a random path from it to each of `vertices`: path p has the chance `paths[p]`.

    The *load* of an edge, the expected number of paths on it, is at most 1.
    """

    vertices: tuple[int, ...]
    paths: dict[Path, Fraction]

    def loads(self) -> dict[Edge, Fraction]:
        loads: dict[Edge, Fraction] = {}
        for path, chance in self.paths.items():
            for edge in _edges(path):
                loads[edge] = loads.get(edge, 0) + chance
        return loads

    def light(self, graph: Factor) -> dict[Edge, Fraction]:
        """The edges among `vertices` with a load below 1."""
        loads = self.loads()
        inside = {
            edge: loads.get(edge, Fraction()) for edge in graph.edges if set(edge) <= set(self.vertices)
        }
        return {edge: load for edge, load in inside.items() if load < 1}

    def is_sound(self) -> bool:
        reached: Counter[tuple[int, int]] = Counter()
        for path, chance in self.paths.items():
            reached[path[0], path[-1]] += chance  # type: ignore[assignment]
        evenly = all(reached[r, v] == reached[r, r] for r, v in product(self.vertices, repeat=2))
        return evenly and max(self.loads().values()) <= 1 == sum(reached[r, r] for r in self.vertices)


def widest_routing(graph: Factor) -> Routing | None:
    """A routing to as many vertices as are found to have one, if those are 3 or more."""
    whole = graph.to_networkx()
    for size in range(min(graph.order, LARGEST), 2, -1):
        balls = {tuple(sorted(islice(nx.bfs_tree(whole, v), size))) for v in whole}
        for vertices in sorted(balls, key=lambda ball: (-whole.subgraph(ball).size(), ball)):
            if found := _routing(whole.subgraph(vertices), vertices):
                return found
    return None


def _routing(graph: nx.Graph, vertices: tuple[int, ...]) -> Routing | None:
    """The LP keeps the load low on all edges but bridges, which cannot have less than 1."""
    pairs = [(r, v) for r, v in product(vertices, repeat=2) if r != v]
    paths = [(r,) for r in vertices] + [tuple(p) for r, v in pairs for p in nx.all_simple_paths(graph, r, v)]
    used, bridges = [set(_edges(path)) for path in paths], {tuple(sorted(e)) for e in nx.bridges(graph)}
    edges = sorted(tuple(sorted(edge)) for edge in graph.edges)
    rows = [[0, *(len(path) == 1 for path in paths)]]
    rows += [[0, *(((p[0], p[-1]) == (r, v)) - (p == (r,)) for p in paths)] for r, v in pairs]
    rows += [[-(edge not in bridges), *(edge in these for these in used)] for edge in edges]
    equal = [1.0] + [0.0] * len(pairs)
    upper = equal + [float(edge in bridges) for edge in edges]
    values, _ = minimize_first(np.array(rows, float), equal + [-np.inf] * len(edges), upper, 0.0)
    unit, *weights = whole_numbers(np.array([1, *np.clip(values[1:], 0, 1)]))
    found = Routing(vertices, {p: Fraction(w, unit) for p, w in zip(paths, weights, strict=True) if w})
    return found if found.loads() and found.is_sound() else None


def _edges(path: Path) -> Iterator[Edge]:
    return ((min(edge), max(edge)) for edge in pairwise(path))


def path_on_four(graph: Factor) -> Path | None:
    whole = graph.to_networkx()
    walks = ((a, b, c, d) for b, c in graph.edges for a in whole[b] for d in whole[c])
    return next((walk for walk in walks if len(set(walk)) == 4), None)
