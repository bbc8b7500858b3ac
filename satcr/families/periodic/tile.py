"""A tile, and the graphs that its copies make. The graph at n is called the *member* at n.

A *tile* is some vertices and *links*. A link joins a vertex of each copy to a vertex of the same copy, or of
one that lies some steps further on. A *strip* lays the copies in a row, and a *ring* round a circle.

>>> prism = Tile.of(2, [(0, 1, 0), (0, 0, 1), (1, 1, 1)], ring=True)
>>> prism.first_n, prism.edges(3)[:3]
(3, ((0, 1), (0, 2), (1, 3)))
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import networkx as nx
import numpy as np

from satcr.base.errors import InputError
from satcr.model.instance import Edge, Instance
from satcr.model.proof import Ints

Link = tuple[int, int, int]
"""(u, v, s): an edge from u in each copy j to v in copy j + s. Here s ≥ 0, and u < v if s = 0."""

Spot = tuple[int, int]
"""(j, v): vertex v of copy j, in the row that is endless both ways."""

Key = tuple[int, int]
"""(j, e): the edge that link number e has from copy j."""

MAX_EDGES = 1500
"""The most edges of the shortest member on which a proof for all n can be tested."""


def link(u: int, v: int, step: int) -> Link:
    """The link from u to v that goes `step` copies on, or back, in its normal form."""
    is_forward = step > 0 or (step == 0 and u < v)
    return (u, v, step) if is_forward else (v, u, -step)


@dataclass(frozen=True)
class Tile:
    """Each copy has the vertices 0 to `size` − 1, and the member at n has n + `spare` copies.

    In a ring, vertex v of copy n is `twist[v]` of copy 0. Vertex v of copy j has the number j · size + v.
    """

    size: int
    links: tuple[Link, ...]
    ring: bool
    spare: int
    twist: tuple[int, ...]

    @classmethod
    def of(
        cls, size: int, links: Iterable[Link], ring: bool, spare: int = 0, twist: Sequence[int] = ()
    ) -> Tile:
        """A tile from a user, checked, and with its links in the order of their steps."""
        normal = sorted({link(*each) for each in links})
        by_step = sorted(normal, key=_step_of)
        tile = cls(size, tuple(by_step), ring, spare, tuple(twist or range(size)))
        if tile.step == 0:
            raise InputError("no edge joins two copies, so solve one copy: their crossing numbers add up")
        cls.check_size(size, len(by_step), tile.step)
        if not tile.keeps(tile.twist, 1):
            raise InputError("the twist must map the edges of the tile onto themselves")
        return tile

    @staticmethod
    def check_size(size: int, links: int, step: int) -> None:
        """Refuse a tile with so many vertices or links that no proof for all n could be tested."""
        copies = 12 * step + 6
        if max(size, links) * copies > MAX_EDGES:
            raise InputError(
                f"the tile is too large: where the longest step is {step}, it may have at most "
                f"{MAX_EDGES // copies} vertices and as many edges"
            )

    @cached_property
    def step(self) -> int:
        """The longest step of a link."""
        return max(map(_step_of, self.links), default=0)

    @cached_property
    def first_n(self) -> int:
        """From here on, each member is a simple graph."""
        n = 2 * self.step + 1
        while n > 1 and self._is_simple(n - 1):
            n -= 1
        return n

    def _is_simple(self, n: int) -> bool:
        edges = self.edges(n)
        return len({frozenset((u, v)) for u, v in edges if u != v}) == len(edges)

    @property
    def is_twisted(self) -> bool:
        return len(self._twist_powers) > 1

    def copies(self, n: int) -> int:
        return n + self.spare

    def vertex(self, n: int, copy: Any, v: Any) -> Any:
        """The number of a spot in the member at n; or of arrays of them."""
        if not self.ring:
            return copy * self.size + v
        times_round, copy = copy // n, copy % n
        return copy * self.size + self._twist_powers[times_round % len(self._twist_powers), v]

    @cached_property
    def _twist_powers(self) -> Ints:
        powers = [list(range(self.size))]
        while (twisted := [self.twist[v] for v in powers[-1]]) != powers[0]:
            powers.append(twisted)
        return np.array(powers)

    def keys(self, n: int) -> list[Key]:
        """The edges of the member at n, in order. A strip lacks those that would leave its last copy."""
        copies = self.copies(n)
        every = ((j, e, s) for j in range(copies) for e, (_, _, s) in enumerate(self.links))
        return [(j, e) for j, e, s in every if self.ring or j + s < copies]

    def edges(self, n: int) -> tuple[Edge, ...]:
        j, e = np.array(self.keys(n), np.int64).reshape(-1, 2).T
        u, v, s = np.array(self.links)[e].T
        return tuple(zip(self.vertex(n, j, u).tolist(), self.vertex(n, j + s, v).tolist(), strict=True))

    def member(self, n: int) -> Instance:
        return Instance(tuple(range(self.copies(n) * self.size)), self.edges(n))

    @cached_property
    def strands(self) -> tuple[Key, ...]:
        """The edges that pass between the copies −1 and 0, and so through a cut there."""
        before = range(-self.step, 0)
        return tuple((j, e) for j in before for e, (_, _, s) in enumerate(self.links) if j + s >= 0)

    def keeps(self, images: Sequence[int], direction: int) -> bool:
        """Whether (j, v) ↦ (direction · j, images[v]) is a symmetry of the endless row."""
        return {link(images[u], images[v], direction * s) for u, v, s in self.links} == set(self.links)

    @cached_property
    def reflection(self) -> tuple[int, ...] | None:
        """The images of the vertices under a symmetry that reverses the row, if there is one."""
        if self.keeps(range(self.size), -1):
            return tuple(range(self.size))
        steps: dict[Edge, set[int]] = {(v, v): set() for v in range(self.size)}
        for u, v, s in self.links:
            steps.setdefault((u, v), set()).add(s)
            steps.setdefault((v, u), set()).add(-s)
        graph = nx.DiGraph((u, v, {"steps": these}) for (u, v), these in steps.items())
        found = nx.isomorphism.DiGraphMatcher(graph, graph.reverse(), edge_match=dict.__eq__)
        return tuple(found.mapping[v] for v in range(self.size)) if found.is_isomorphic() else None

    @property
    def factor(self) -> Instance | None:
        """G, if the members are G □ Cn, G ⊠ Cn or the same with Pn."""
        edges = tuple((u, v) for u, v, s in self.links if s == 0)
        rows = {(v, v, 1) for v in range(self.size)}
        diagonals = {(a, b, 1) for edge in edges for a, b in (edge, edge[::-1])}
        between = {(u, v, s) for u, v, s in self.links if s > 0}
        # Cn has n vertices, and Pn has n + 1.
        has_usual_length = self.spare == (0 if self.ring else 1)
        if self.is_twisted or not has_usual_length or between not in (rows, rows | diagonals):
            return None
        return Instance(tuple(range(self.size)), edges)

    def to_json(self) -> dict[str, Any]:
        """As a certificate holds it."""
        return {
            "vertices": self.size,
            "links": [list(each) for each in self.links],
            "ring": self.ring,
            "spare": self.spare,
            "twist": list(self.twist),
        }


def _step_of(each: Link) -> int:
    _, _, step = each
    return step
