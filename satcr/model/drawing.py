"""A drawing of a graph, told by which edges cross and in what order. It has no coordinates.

Drawings are *good*: edges that share a vertex do not cross, no two edges cross twice, and no three cross in
one point. Some drawing with the fewest crossings is always good.
"""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass
from itertools import chain
from typing import TYPE_CHECKING, Any

from satcr.model.instance import Instance, Pair
from satcr.model.pictured import Pictured

if TYPE_CHECKING:
    import networkx as nx


@dataclass(frozen=True)
class Drawing(Pictured):
    """`crossings[i]` lists the edges that cross `edges[i]` = (u, v), in order from u to v.

    Putting a vertex on each crossing gives a planar graph, with an embedding in which the two edges
    really cross at each such vertex.

    >>> drawing = satcr.solve("K5").drawing
    >>> drawing
    <Drawing: 10 edges, 1 crossing>
    >>> [(e, f)] = drawing.pairs()
    >>> drawing.crossings[e] == (f,) and drawing.crossings[f] == (e,)
    True
    >>> planar = drawing.planarization()
    >>> len(planar), nx.is_planar(planar)
    (6, True)
    """

    edges: tuple[tuple[Hashable, Hashable], ...]
    crossings: tuple[tuple[int, ...], ...]

    @property
    def crossing_count(self) -> int:
        return sum(map(len, self.crossings)) // 2

    def pairs(self) -> list[Pair]:
        """The pairs of edges that cross."""
        return [(e, f) for e, others in enumerate(self.crossings) for f in others if e < f]

    def cost(self, instance: Instance) -> int:
        """The total weight of the crossings. The instance must have the same edges, in the same order."""
        if instance.weights is None:
            return self.crossing_count
        return sum(map(instance.weight, self.pairs()))

    def respects_capacities(self, instance: Instance) -> bool:
        pairs = self.pairs() if instance.capacities else []
        return all(len(limit.pairs.intersection(pairs)) <= limit.max for limit in instance.capacities)

    def planarization(self) -> nx.Graph:
        """The planar graph that has a node on each crossing; a `MultiGraph` if edges are parallel.

        The crossing of edges e < f is the node ("crossing", e, f), with the attribute `crossing` = (e, f).
        Each segment has the attribute `edge`, the position of its edge in `edges`.
        """
        import networkx as nx

        is_simple = len(set(map(frozenset, self.edges))) == len(self.edges)
        graph = nx.Graph() if is_simple else nx.MultiGraph()
        graph.add_nodes_from(v for edge in self.edges for v in edge)
        word = "crossing"
        # The drawing may itself be one of a planarization.
        while any((word, *pair) in graph for pair in self.pairs()):
            word += "'"
        graph.add_nodes_from(((word, *pair), {"crossing": pair}) for pair in self.pairs())
        for e, ((u, v), others) in enumerate(zip(self.edges, self.crossings, strict=True)):
            nx.add_path(graph, [u, *((word, min(e, f), max(e, f)) for f in others), v], edge=e)
        return graph

    def __repr__(self) -> str:
        edges = "edge" if len(self.edges) == 1 else "edges"
        crossings = "crossing" if self.crossing_count == 1 else "crossings"
        return f"<Drawing: {len(self.edges)} {edges}, {self.crossing_count} {crossings}>"

    def to_json(self) -> dict[str, Any]:
        """The field `drawing` of `satcr solve --json`."""
        are_numbers = set(map(type, chain.from_iterable(self.edges))) == {int}
        edges = self.edges if are_numbers else (map(json_name, edge) for edge in self.edges)
        return {"edges": list(map(list, edges)), "crossings": list(map(list, self.crossings))}


def json_name(vertex: Hashable) -> int | str:
    """A vertex name as JSON holds it: an integer stays one, and anything else becomes text."""
    return vertex if type(vertex) is int else str(vertex)
