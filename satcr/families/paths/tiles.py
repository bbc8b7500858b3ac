"""The upper bound for G □ Pn in the form of Asiri et al., as results and certificates hold it.

G □ Pn is a strip, so its drawings are found and glued as the pieces of any strip (`families.periodic`). The
paper calls such a piece a *tile*. It has one front tile, one middle tile that repeats, and one end tile, and
it names a path edge on a cut by its vertex of G. This module translates between the two.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from satcr.families.periodic import pieces, rows, tile
from satcr.families.periodic.gluing import glue, glued_piece
from satcr.graphs.planarity.planarization import Crossings
from satcr.model.factor import Factor

Order = tuple[int, ...]
"""The vertices of G in the cyclic order in which their path edges meet a cut. See `canonical`."""


def canonical(cycle: Sequence[int]) -> Order:
    """The least rotation or reversal. A tile can be twisted and turned over, so these glue alike."""
    return pieces.least_cyclic(cycle)


def strip_of(graph: Factor) -> tile.Tile:
    """G □ Pn as a strip. Its members have the vertices and edges of `graph.product`, in the same order."""
    vertices = range(graph.order)
    links = (*((u, v, 0) for u, v in graph.edges), *((v, v, 1) for v in vertices))
    return tile.Tile(graph.order, links, ring=False, spare=1, twist=tuple(vertices))


@dataclass(frozen=True)
class ProductTile:
    """A good drawing of consecutive copies of G, with half a path edge at each vertex of a side that is cut.

    `left` and `right` are the orders on the cuts; a front tile has no left cut and an end tile no right.
    The edges are numbered from 0 and directed as in the product: left half edges, first copy, path edges, …,
    last copy, right half edges. Half edges end in vertices of their own, so they may cross each other.
    """

    copies: int
    left: Order | None
    right: Order | None
    crossings: Crossings = ()

    @classmethod
    def of(cls, graph: Factor, piece: pieces.Piece) -> ProductTile:
        """From a piece of `strip_of(graph)`, where the path edges are the links after the edges of G."""
        m = len(graph.edges)
        left, right = (None if order is None else tuple(e - m for _, e in order) for order in piece.cuts)
        return cls(piece.copies, left, right, piece.crossings)

    def piece(self, graph: Factor) -> pieces.Piece:
        """The way back."""
        m, cuts = len(graph.edges), (self.left, self.right)
        left, right = (None if order is None else tuple((-1, m + v) for v in order) for order in cuts)
        return pieces.Piece(self.copies, left, right, self.crossings)

    @property
    def cost(self) -> int:
        return pieces.crossing_count(self.crossings)

    def to_json(self) -> dict[str, Any]:
        """As the field `tiles` of a result has it."""
        return {
            "copies": self.copies,
            "left": self.left and list(self.left),
            "right": self.right and list(self.right),
            "crossings": [list(others) for others in self.crossings],
        }

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> ProductTile:
        left, right = (data[side] and tuple(data[side]) for side in ("left", "right"))
        return cls(data["copies"], left, right, tuple(map(tuple, data["crossings"])))


@dataclass(frozen=True)
class TileFamily:
    """`front`, then `middle` t ≥ 0 times, then `end`. All four cuts have one order."""

    front: ProductTile
    middle: ProductTile
    end: ProductTile

    @classmethod
    def of(cls, graph: Factor, row: rows.PieceRow) -> TileFamily:
        """Each part of the row is glued to one tile."""
        strip, parts = strip_of(graph), (row.before, row.repeated, row.after)
        return cls(*(ProductTile.of(graph, glued_piece(strip, part)) for part in parts))

    @property
    def parts(self) -> dict[str, ProductTile]:
        return {"front": self.front, "middle": self.middle, "end": self.end}

    @property
    def first_n(self) -> int:
        return self.front.copies + self.end.copies - 1

    def covers(self, n: int) -> bool:
        return n >= self.first_n and (n - self.first_n) % self.middle.copies == 0

    def tiles(self, n: int) -> tuple[ProductTile, ...]:
        return (self.front, *[self.middle] * ((n - self.first_n) // self.middle.copies), self.end)


@dataclass(frozen=True)
class ProductTiling:
    """Families whose middle tiles have one length L, one for each residue of n modulo L."""

    families: tuple[TileFamily, ...]

    @classmethod
    def of(cls, graph: Factor, tiling: rows.Tiling) -> ProductTiling:
        return cls(tuple(TileFamily.of(graph, row) for row in tiling.rows_by_start))

    @property
    def first_n(self) -> int:
        """Every n from here on is covered."""
        return max(family.first_n for family in self.families) - len(self.families) + 1

    def family(self, n: int) -> TileFamily | None:
        return next((family for family in self.families if family.covers(n)), None)

    def crossings(self, graph: Factor, n: int) -> Crossings | None:
        """The glued and checked drawing of G □ Pn, or None for an n that is too small."""
        family = self.family(n)
        if family is None:
            return None
        return glue(strip_of(graph), [each.piece(graph) for each in family.tiles(n)])

    def to_json(self) -> list[dict[str, Any]]:
        return [{name: each.to_json() for name, each in family.parts.items()} for family in self.families]

    @classmethod
    def from_json(cls, data: list[dict[str, Any]]) -> ProductTiling:
        names = ("front", "middle", "end")
        return cls(
            tuple(TileFamily(*(ProductTile.from_json(family[name]) for name in names)) for family in data)
        )
