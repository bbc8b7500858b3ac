"""The picture of G □ Pn: its tiles in a row, with the one that repeats shaded."""

from __future__ import annotations

from satcr.families.paths.tiles import TileFamily, strip_of
from satcr.model.factor import Factor
from satcr.output.pictures.families.common import row_picture, strip
from satcr.output.pictures.families.periodic import SHORT_PERIOD, block_of
from satcr.output.pictures.picture import Picture


def product_picture(graph: Factor, family: TileFamily, title: str = "", labels: str = "names") -> Picture:
    """The two end tiles with the middle tile between them, twice unless it is long."""
    middles = [family.middle] * (2 if family.middle.copies <= SHORT_PERIOD else 1)
    tiles = [family.front, *middles, family.end]
    layout = strip([[block_of(strip_of(graph), tile.piece(graph))] for tile in tiles])
    copies, words = sum(tile.copies for tile in tiles), graph.names or range(graph.order)
    names = [(v, j) for j in range(copies) for v in words]
    return row_picture(
        layout, graph.order, names, [*words] * copies, f"{title or 'G'} □ P{copies - 1}", labels
    )
