"""Subgraphs of a core, and how a bound on one becomes a part of the whole instance's."""

from __future__ import annotations

from collections.abc import Container, Sequence

from satcr.model.instance import Edge, Instance
from satcr.model.proof import LowerBound, Part
from satcr.solver.cores import Core


class Subgraph:
    """`graph` is the plain instance on these edges of the core. `position` gives a vertex's number there."""

    def __init__(self, core: Core, edges: Sequence[int]) -> None:
        self._core, self._edges = core, edges
        ends = [core.edges[e] for e in edges]
        self.position = {v: i for i, v in enumerate(sorted({v for edge in ends for v in edge}))}
        renumbered = tuple((self.position[u], self.position[v]) for u, v in ends)
        self.graph = Instance(tuple(range(len(self.position))), renumbered)

    @classmethod
    def induced(cls, core: Core, vertices: Container[int]) -> Subgraph:
        """All edges of the core between these vertices."""
        return cls(core, [e for e, (u, v) in enumerate(core.edges) if u in vertices and v in vertices])

    def part(self, bound: LowerBound) -> Part:
        """A bound on `graph`, with or without weights, and its place in the whole instance."""
        paths = tuple(tuple(map(tuple, self._core.bundles[e].paths)) for e in self._edges)
        return Part(bound, tuple(self._core.vertices[v] for v in self.position), paths)


def neighbours(n: int, edges: Sequence[Edge]) -> list[dict[int, int]]:
    """For each vertex, the edge to each of its neighbours."""
    around: list[dict[int, int]] = [{} for _ in range(n)]
    for e, (u, v) in enumerate(edges):
        around[u][v] = around[v][u] = e
    return around


def breadth_first(around: list[dict[int, int]], centre: int) -> tuple[list[int], list[int]]:
    """The vertices in the order in which they are reached, and the edges by which they are."""
    order, tree, seen = [centre], [], {centre}
    for v in order:
        for u, e in around[v].items():
            if u not in seen:
                seen.add(u)
                order.append(u)
                tree.append(e)
    return order, tree
