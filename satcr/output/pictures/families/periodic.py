"""A ring or a strip, from its pieces."""

from __future__ import annotations

from collections.abc import Sequence

from satcr.families.periodic.pieces import Piece, strands
from satcr.families.periodic.proof import PeriodicMembers
from satcr.families.periodic.rows import Row
from satcr.families.periodic.tile import Tile
from satcr.output.pictures.families.common import check_size, row_picture, strip
from satcr.output.pictures.layout.ring import lay_out_ring
from satcr.output.pictures.layout.seam import Block
from satcr.output.pictures.picture import Picture


def member_picture(
    members: PeriodicMembers, title: str, labels: str, residue: int = 0, words: Sequence[str] = ()
) -> Picture:
    family, row = members.family, members.tiling.rows[residue]
    tile, n = family.tile, shown_n(family.tile, row)
    graph, places = family.member(n)
    names = [graph.vertices[place] for place in places]
    before, repeated, after = (_blocks(tile, pieces) for pieces in (row.before, row.repeated, row.after))
    times = (n - row.first_n) // sum(block.copies for block in repeated)
    if tile.ring:
        check_size(blocks := repeated * times + after)
        layout = lay_out_ring(blocks, len(repeated))
    else:
        layout = strip([before, *[repeated] * times, after])
    return row_picture(layout, tile.size, names, words, f"{title}, n = {n}", labels)


def shown_n(tile: Tile, row: Row) -> int:
    """The n of the picture. A ring needs a certain length to look like one."""
    period = sum(piece.copies for piece in row.repeated)
    n = row.first_n + period * (2 if period <= 2 and not tile.ring else 1)
    while tile.ring and n < max(6, 3 * tile.step + 2):
        n += period
    return n


def _blocks(tile: Tile, pieces: Sequence[Piece]) -> list[Block]:
    """Pieces that are shorter than an edge are glued, so that edges need not bend at so many cuts."""
    number = {key: i for i, key in enumerate(strands(tile))}
    blocks: list[Block] = []
    for piece in pieces:
        edges = tuple(piece.framed(tile)[1][: len(piece.crossings)])
        left, right = (tuple(number[key] for key in order or ()) for order in piece.cuts)
        block = Block(piece.copies, tile.size, edges, piece.crossings, left, right, tile.ring)
        if blocks and (blocks[-1].copies < tile.step or (tile.step > 1 and not tile.ring)):
            glued = blocks[-1].then(block)
            if all(len({e, *others}) > len(others) for e, others in enumerate(glued.crossings)):
                blocks[-1] = glued
                continue
        blocks.append(block)
    return blocks
