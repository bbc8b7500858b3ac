"""Upper bounds: drawings on a cylinder, cut through the path edges, that glue into G □ Pn for every n."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from satcr.model.factor import Factor
from satcr.model.instance import Edge

Crossings = tuple[tuple[int, ...], ...]
"""For each edge, the edges that cross it, from its first end on."""

Order = tuple[int, ...]
"""The vertices of G in the cyclic order in which their path edges meet a cut. See `canonical`."""


def canonical(cycle: Sequence[int]) -> Order:
    """The least rotation or reversal. A tile can be twisted and turned over, so these glue alike."""
    start = cycle.index(0)
    rest = (*cycle[start + 1 :], *cycle[:start])
    return (0, *min(rest, rest[::-1]))


@dataclass(frozen=True)
class Tile:
    """A good drawing of consecutive copies of G, with k half path edges (stubs) on each side that is cut.

    `left` and `right` are the orders on the cuts; a front tile has no left cut and an end tile no right.
    The edges are numbered from 0 and directed as in the product: left stubs, first copy, path edges, …,
    last copy, right stubs. Stubs end in vertices of their own, so they may cross each other.
    """

    copies: int
    left: Order | None
    right: Order | None
    crossings: Crossings

    @property
    def cost(self) -> int:
        return sum(map(len, self.crossings)) // 2

    def to_json(self) -> dict[str, Any]:
        return {
            "copies": self.copies,
            "left": self.left and list(self.left),
            "right": self.right and list(self.right),
            "crossings": [list(others) for others in self.crossings],
        }

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Tile:
        left, right = (data[side] and tuple(data[side]) for side in ("left", "right"))
        return cls(data["copies"], left, right, tuple(map(tuple, data["crossings"])))


@dataclass(frozen=True)
class Family:
    """`front`, then `middle` t ≥ 0 times, then `end`. All four cuts have one order."""

    front: Tile
    middle: Tile
    end: Tile

    @property
    def first_n(self) -> int:
        return self.front.copies + self.end.copies - 1

    def covers(self, n: int) -> bool:
        return n >= self.first_n and (n - self.first_n) % self.middle.copies == 0

    def tiles(self, n: int) -> tuple[Tile, ...]:
        return (self.front, *[self.middle] * ((n - self.first_n) // self.middle.copies), self.end)


@dataclass(frozen=True)
class Tiling:
    """Families whose middle tiles have one length L, one for each residue of n modulo L."""

    families: tuple[Family, ...]

    @property
    def first_n(self) -> int:
        """Every n from here on is covered."""
        return max(1, max(family.first_n for family in self.families) - len(self.families) + 1)

    def family(self, n: int) -> Family | None:
        return next((family for family in self.families if family.covers(n)), None)

    def crossings(self, graph: Factor, n: int) -> Crossings | None:
        """The glued drawing of G □ Pn, or None for an n that is too small."""
        from satcr.graphs.planarity.planarization import realize

        if (family := self.family(n)) is None:
            return None
        return realize((n + 1) * graph.order, graph.product_edges(n), glue(graph, family.tiles(n)).crossings)

    def to_json(self) -> list[dict[str, Any]]:
        return [
            {"front": f.front.to_json(), "middle": f.middle.to_json(), "end": f.end.to_json()}
            for f in self.families
        ]

    @classmethod
    def from_json(cls, data: list[dict[str, Any]]) -> Tiling:
        parts = ("front", "middle", "end")
        return cls(tuple(Family(*(Tile.from_json(family[part]) for part in parts)) for family in data))


def glue(graph: Factor, tiles: Sequence[Tile]) -> Tile:
    """Join each right stub to the next tile's left stub."""
    if any(one.right is None or one.right != other.left for one, other in pairwise(tiles)):
        raise ValueError("the tiles do not fit")
    met = [list(others) for others in tiles[0].crossings]
    for tile in tiles[1:]:
        offset = len(met) - graph.order
        met += [[] for _ in range(len(tile.crossings) - graph.order)]
        for e, others in enumerate(tile.crossings):
            met[offset + e] += [offset + f for f in others]
    return Tile(sum(tile.copies for tile in tiles), tiles[0].left, tiles[-1].right, tuple(map(tuple, met)))


def mirror(graph: Factor, tile: Tile) -> Tile:
    """The tile with left and right exchanged."""
    # Think of the tile inside a product that has one more copy on each side.
    old = graph.period if tile.left is None else len(graph.edges)
    new = graph.period if tile.right is None else len(graph.edges)
    image = [graph.reflected(old + e, tile.copies + 1) - new for e in range(len(tile.crossings))]
    met: list[tuple[int, ...]] = [()] * len(image)
    for e, others in enumerate(tile.crossings):
        along_path = graph.position(old + e) % 2
        met[image[e]] = tuple(image[f] for f in (others[::-1] if along_path else others))
    return Tile(tile.copies, tile.right, tile.left, tuple(met))


def framed(graph: Factor, copies: int, left: Order | None, right: Order | None) -> tuple[int, list[Edge]]:
    """The vertex count and edges of a tile, followed by a wheel on each cut that holds its order.

    A tile is a drawing of this graph in which no wheel is crossed. The empty order leaves a cut free:
    its stubs then end in one apex, and it has no wheel.
    """
    k = graph.order
    size = copies * k
    stubs: list[list[Edge]] = []
    wheels: list[Edge] = []
    for order, first in ((left, 0), (right, size - k)):
        if order is None:
            stubs.append([])
            continue
        hub = size
        stubs.append([(hub + 1 + v if order else hub, first + v) for v in range(k)])
        rim = [hub + 1 + v for v in order]
        wheels += [(hub, v) for v in rim]
        wheels += pairwise(rim + rim[:1] if k > 2 else rim)
        size += 1 + len(rim)
    return size, [*stubs[0], *graph.product_edges(copies - 1), *((v, end) for end, v in stubs[1]), *wheels]
