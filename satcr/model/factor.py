"""The fixed graph G of a family, and the one numbering of G □ Pn that provers and certificates share.

G has the vertices 0 to k − 1 and m edges (u, v), u < v, in lexicographic order. Vertex v of copy j is
j·k + v. The edges run from left to right: copy 0, the k path edges from it to copy 1, copy 1, and so on.
So edge i of copy j is j·(m + k) + i, the path edge from vertex v of copy j is j·(m + k) + m + v, and
adding m + k moves an edge one copy to the right.
"""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Any

from satcr.base.errors import InputError
from satcr.model.instance import Edge, Instance


@dataclass(frozen=True)
class Factor:
    """A simple graph G. `names` are the user's names for its vertices, if it has any."""

    order: int
    edges: tuple[Edge, ...]
    names: tuple[Hashable, ...] = field(default=(), compare=False)

    @classmethod
    def from_instance(cls, instance: Instance) -> Factor:
        """Refuses what is not a plain, simple graph with a vertex. The edges get the order above."""
        place = f"{instance.name}: " if instance.name else ""
        if not instance.is_plain:
            raise InputError(f"{place}a product needs a plain graph, without an objective or capacities")
        if not instance.vertices:
            raise InputError(f"{place}a product needs a graph with at least one vertex")
        edges = sorted({(min(edge), max(edge)) for edge in instance.edges})
        if len(edges) < len(instance.edges):
            raise InputError(f"{place}a product needs a simple graph, but this one has parallel edges")
        return cls(len(instance.vertices), tuple(edges), instance.vertices)

    @classmethod
    def from_graph6(cls, text: str) -> Factor:
        import networkx as nx

        return cls.from_instance(Instance.from_graph(nx.from_graph6_bytes(text.encode())))

    @property
    def graph6(self) -> str:
        import networkx as nx

        return str(nx.to_graph6_bytes(self.to_networkx(), header=False).decode().strip())

    def to_networkx(self) -> Any:
        """On the vertices 0 to k − 1, without the names."""
        import networkx as nx

        graph = nx.empty_graph(self.order)
        graph.add_edges_from(self.edges)
        return graph

    @property
    def period(self) -> int:
        """The edges of one copy and the path edges after it."""
        return len(self.edges) + self.order

    def product_edges(self, n: int) -> tuple[Edge, ...]:
        """The edges of G □ Pn, in the order above."""
        k = self.order
        one_period = (*self.edges, *((v, v + k) for v in range(k)))
        edges = tuple((u + j * k, v + j * k) for j in range(n + 1) for u, v in one_period)
        return edges[:-k]  # no path edges leave the last copy

    def product(self, n: int) -> Instance:
        """The plain crossing number problem of G □ Pn."""
        return Instance(tuple(range((n + 1) * self.order)), self.product_edges(n))

    def position(self, edge: int) -> int:
        """2j for an edge of copy j, and 2j + 1 for a path edge after it."""
        j, i = divmod(edge, self.period)
        return 2 * j if i < len(self.edges) else 2 * j + 1

    def reflected(self, edge: int, n: int) -> int:
        """The image of an edge of G □ Pn when copy j changes places with copy n − j."""
        j, i = divmod(edge, self.period)
        # The path edges after copy j become those before copy n − j.
        image = n - j if i < len(self.edges) else n - j - 1
        return image * self.period + i
