"""A tile, and the graphs that a row of its copies makes."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import networkx as nx
import numpy as np

from satcr.base.errors import InputError
from satcr.model.instance import Edge, Instance

Link = tuple[int, int, int]
"""(u, v, s): an edge from u in each copy j to v in copy j + s. Here s ≥ 0, and u < v if s = 0."""

Spot = tuple[int, int]
"""(j, v): vertex v of copy j, in the row that is endless both ways."""

MAX_EDGES = 1500
"""Of the shortest member on which a proof for all n can be tested."""


def link(u: int, v: int, step: int) -> Link:
    return (u, v, step) if (step, v) > (0, u) else (v, u, -step)


@dataclass(frozen=True)
class Tile:
    """The member at n has n + `spare` copies. In a ring, vertex v of copy n is `twist[v]` of copy 0."""

    size: int
    links: tuple[Link, ...]
    ring: bool
    spare: int
    twist: tuple[int, ...]

    @classmethod
    def of(
        cls, size: int, links: Iterable[Link], ring: bool, spare: int = 0, twist: Sequence[int] = ()
    ) -> Tile:
        ordered = sorted({link(*each) for each in links}, key=lambda each: (each[2], each))
        tile = cls(size, tuple(ordered), ring, spare, tuple(twist or range(size)))
        if tile.step == 0:
            raise InputError("no edge joins two copies, so solve one copy: their crossing numbers add up")
        cls.check_size(size, len(ordered), tile.step)
        if not tile.keeps(tile.twist, 1):
            raise InputError("the twist must map the edges of the tile onto themselves")
        return tile

    @staticmethod
    def check_size(size: int, links: int, step: int) -> None:
        if max(size, links) * (12 * step + 6) > MAX_EDGES:
            raise InputError(
                f"the tile is too large: where the longest step is {step}, it may have at most "
                f"{MAX_EDGES // (12 * step + 6)} vertices and as many edges"
            )

    @cached_property
    def step(self) -> int:
        """The longest."""
        return max((s for _, _, s in self.links), default=0)

    @cached_property
    def first_n(self) -> int:
        """From here on, each member is a simple graph."""
        n = 2 * self.step + 1
        while n > 1 and len({frozenset(e) for e in self.edges(n - 1) if e[0] != e[1]}) == len(
            self.edges(n - 1)
        ):
            n -= 1
        return n

    @property
    def is_twisted(self) -> bool:
        return len(self._turns) > 1

    def copies(self, n: int) -> int:
        return n + self.spare

    def vertex(self, n: int, copy: Any, v: Any) -> Any:
        """The number of a spot in the member at n; or of arrays of them."""
        if not self.ring:
            return copy * self.size + v
        return copy % n * self.size + self._turns[copy // n % len(self._turns), v]

    @cached_property
    def _turns(self) -> Any:
        turns = [list(range(self.size))]
        while (turned := [self.twist[v] for v in turns[-1]]) != turns[0]:
            turns.append(turned)
        return np.array(turns)

    def placed(self, n: int) -> list[tuple[int, int]]:
        """The edges of the member at n, each as the copy where it starts and the number of its link."""
        copies = self.copies(n)
        every = ((j, e, s) for j in range(copies) for e, (_, _, s) in enumerate(self.links))
        return [(j, e) for j, e, s in every if self.ring or j + s < copies]

    def edges(self, n: int) -> tuple[Edge, ...]:
        j, e = np.array(self.placed(n), np.int64).reshape(-1, 2).T
        u, v, s = np.array(self.links)[e].T
        return tuple(zip(self.vertex(n, j, u).tolist(), self.vertex(n, j + s, v).tolist(), strict=True))

    def member(self, n: int) -> Instance:
        return Instance(tuple(range(self.copies(n) * self.size)), self.edges(n))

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
    def factor(self) -> tuple[Instance, str] | None:
        """G and the sign of the product, if the members are G □ Cn, G ⊠ Cn or the same with Pn."""
        edges = tuple((u, v) for u, v, s in self.links if s == 0)
        rows = {(v, v, 1) for v in range(self.size)}
        diagonals = {(a, b, 1) for edge in edges for a, b in (edge, edge[::-1])}
        between = {each for each in self.links if each[2]}
        if self.is_twisted or self.spare == self.ring or between not in (rows, rows | diagonals):
            return None
        return Instance(tuple(range(self.size)), edges), "□" if between == rows else "⊠"

    def to_json(self) -> dict[str, Any]:
        links = [list(each) for each in self.links]
        return {"vertices": self.size, "links": links, "ring": self.ring, "spare": self.spare} | {
            "twist": list(self.twist)
        }
