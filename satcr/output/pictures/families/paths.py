"""G □ Pn, from its tiles."""

from __future__ import annotations

from satcr.families.paths.tiles import Family, Tile
from satcr.model.factor import Factor
from satcr.output.pictures.families.common import row_picture, strip
from satcr.output.pictures.layout.seam import Block
from satcr.output.pictures.picture import Picture


def product_picture(graph: Factor, family: Family, title: str = "", labels: str = "names") -> Picture:
    """The two end tiles with the middle tile between them, twice unless it is long."""
    tiles = [family.front, *[family.middle] * (2 if family.middle.copies <= 2 else 1), family.end]
    copies, words = sum(tile.copies for tile in tiles), graph.names or range(graph.order)
    layout = strip([[_tile_block(graph, tile)] for tile in tiles])
    names = [(v, j) for j in range(copies) for v in words]
    return row_picture(
        layout, graph.order, names, [*words] * copies, f"{title or 'G'} □ P{copies - 1}", labels
    )


def _tile_block(graph: Factor, tile: Tile) -> Block:
    k, size = graph.order, tile.copies * graph.order
    left, right = tile.left or (), tile.right or ()
    edges = (
        *((size + v, v) for v in range(len(left))),
        *graph.product_edges(tile.copies - 1),
        *((size - k + v, size + len(left) + v) for v in range(len(right))),
    )
    return Block(tile.copies, k, edges, tile.crossings, left, right)
