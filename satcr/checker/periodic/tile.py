"""A tile, and the graphs that its copies make. The graph at n is called the *member* at n.

A *strip* lays the copies in a row. A *ring* lays them round a circle, so that copy n is copy 0 again.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from satcr.checker.problem import MAX_TABLE, Problem
from satcr.checker.reading import distinct, field, integer, integers, items, require
from satcr.checker.wording import described, graph6

Link = tuple[int, int, int]
"""(u, v, s): an edge from u in each copy j to v in copy j + s. Here s ≥ 0, and u < v if s = 0."""

Key = tuple[int, int]
"""(j, e): the edge that link e has from copy j."""

Spot = tuple[int, int]
"""(j, v): vertex v of copy j."""


@dataclass(frozen=True)
class Tile:
    """Each copy has `size` vertices, and the member at n has n + `spare` copies.

    In a ring, vertex v of copy j + n is `twist[v]` of copy j. `step` is the largest s of a link.
    """

    size: int
    links: list[Link]
    ring: bool
    spare: int
    twist: list[int]
    step: int

    @property
    def is_twisted(self) -> bool:
        return self.twist != sorted(self.twist)

    def vertex(self, n: int, j: int, v: int) -> int:
        """The number of the spot (j, v) in the member at n."""
        while self.ring and j >= n:
            j, v = j - n, self.twist[v]
        return j * self.size + v

    def require_small(self, n: int) -> None:
        copies = n + self.spare
        require(copies * max(self.size, len(self.links)) <= MAX_TABLE, f"the member at n = {n} is too large")

    def keys(self, n: int) -> list[Key]:
        """The edges of the member at n, in order. A strip lacks those that would leave its last copy."""
        self.require_small(n)
        copies = n + self.spare
        every = [(j, e, s) for j in range(copies) for e, (_, _, s) in enumerate(self.links)]
        return [(j, e) for j, e, s in every if self.ring or j + s < copies]

    def ends(self, key: Key) -> list[Spot]:
        j, e = key
        u, v, s = self.links[e]
        return [(j, u), (j + s, v)]

    def member(self, n: int) -> Problem:
        """The graph at n. It is rejected if it has a loop or parallel edges."""
        edges = [(self.vertex(n, *a), self.vertex(n, *b)) for a, b in map(self.ends, self.keys(n))]
        graph = Problem((n + self.spare) * self.size, edges)
        require(graph.is_simple and all(u != v for u, v in edges), f"the member at n = {n} is not simple")
        return graph

    @property
    def strands(self) -> list[Key]:
        """The edges that pass between the copies −1 and 0."""
        return [(j, e) for j in range(-self.step, 0) for e, (_, _, s) in enumerate(self.links) if j + s >= 0]

    def description(self) -> tuple[str, str, str | None]:
        """The name of the member at n, what the name means, and the graph6 of its G if it is a product."""
        graph = Problem(self.size, [(u, v) for u, v, s in self.links if s == 0])
        rows = {(v, v, 1) for v in range(self.size)}
        diagonals = {(a, b, 1) for u, v in graph.edges for a, b in ((u, v), (v, u))}
        between = {(u, v, s) for u, v, s in self.links if s > 0}
        # Cn has n vertices, and Pn has n + 1.
        has_usual_length = self.ring or self.spare == 1
        if self.is_twisted or not has_usual_length or between not in (rows, rows | diagonals):
            return "Tn", self._spelled_out(), None
        sign = "□" if between == rows else "⊠"
        if self.ring:
            return f"G {sign} Cn", described(graph), graph6(graph)
        return f"G {sign} Pn", described(graph) + ", where Pn has n edges", graph6(graph)

    def _spelled_out(self) -> str:
        edges = " ".join(f"({u},j)-({v},j+{s})" if s else f"({u},j)-({v},j)" for u, v, s in self.links)
        copies = "0 ≤ j ≤ n" if self.spare else "0 ≤ j < n"
        text = f"Tn with the vertices (v,j) for 0 ≤ v < {self.size} and {copies}, and the edges {edges}"
        if self.ring:
            text += ", where copy n is copy 0"
        if self.is_twisted:
            text += " with " + ", ".join(f"{u} as {v}" for u, v in enumerate(self.twist) if u != v)
        return text


def read_tile(record: Any) -> Tile:
    """The links must be distinct and in their normal form, and the twist must map them onto themselves."""
    size = integer(field(record, "vertices"), "the number of vertices", 1, MAX_TABLE)
    listed = [
        integers(link, "a link", 0, MAX_TABLE, 3) for link in items(field(record, "links"), "the links")
    ]
    links = [(u, v, s) for u, v, s in listed]
    require(all(max(u, v) < size and (s or u < v) for u, v, s in links), "a link is not in its normal form")
    step = max((s for _, _, s in links), default=0)
    require(len(set(links)) == len(links) and step > 0, "the links must differ, and join copies")
    ring, twist = field(record, "ring"), distinct(field(record, "twist"), "the twist", size, size)
    require(type(ring) is bool and (ring or twist == sorted(twist)), "only a ring has a twist")
    require({_twisted(link, twist) for link in links} == set(links), "the twist does not keep the links")
    spare = integer(field(record, "spare"), "the number of spare copies", 0, 1 if ring else 2)
    tile = Tile(size, links, ring, spare, twist, step)
    tile.require_small(2 * step + 1)
    return tile


def _twisted(link: Link, twist: list[int]) -> Link:
    u, v, s = link
    return (twist[u], twist[v], s) if s or twist[u] < twist[v] else (twist[v], twist[u], 0)
