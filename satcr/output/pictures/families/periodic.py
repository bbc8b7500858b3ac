"""The picture of a ring or a strip: one member, drawn from its pieces, with the part that repeats shaded."""

from __future__ import annotations

from collections.abc import Sequence

from satcr.families.periodic.pieces import Piece
from satcr.families.periodic.proof import PeriodicMembers
from satcr.families.periodic.rows import PieceRow, copies
from satcr.families.periodic.tile import Tile
from satcr.output.pictures.families.common import check_size, row_picture, strip
from satcr.output.pictures.layout.block import Block
from satcr.output.pictures.layout.ring import lay_out_ring
from satcr.output.pictures.picture import Picture

SHORT_PERIOD = 2
"""A strip shows the part that repeats twice if that has at most so many copies."""

SHORTEST_RING = 6
"""A ring needs so many copies to look like one, and more if its edges are long."""


def member_picture(
    members: PeriodicMembers, title: str, labels: str, residue: int = 0, words: Sequence[str] = ()
) -> Picture:
    """The member at `shown_n` of this residue. `words` stand for the names of the vertices, if given."""
    family, row = members.family, members.tiling.rows[residue]
    tile, n = family.tile, shown_n(family.tile, row)
    graph, places = family.member(n)
    names = [graph.vertices[place] for place in places]
    before, repeated, after = (_blocks(tile, pieces) for pieces in (row.before, row.repeated, row.after))
    times = (n - row.first_n) // copies(row.repeated)
    if tile.ring:
        blocks = repeated * times + after
        check_size(blocks)
        layout = lay_out_ring(blocks, len(repeated))
    else:
        layout = strip([before, *[repeated] * times, after])
    return row_picture(layout, tile.size, names, words, f"{title}, n = {n}", labels)


def shown_n(tile: Tile, row: PieceRow) -> int:
    """The n of the picture of this row."""
    period = copies(row.repeated)
    if not tile.ring:
        return row.first_n + (2 * period if period <= SHORT_PERIOD else period)
    n = row.first_n + period
    while n < max(SHORTEST_RING, 3 * tile.step + 2):
        n += period
    return n


def block_of(tile: Tile, piece: Piece) -> Block:
    """The piece as the layout takes it, with its strands numbered from 0."""
    left, right = (tuple(map(tile.strands.index, order or ())) for order in piece.cuts)
    return Block(
        piece.copies, tile.size, tuple(piece.frame(tile).edges), piece.crossings, left, right, tile.ring
    )


def _blocks(tile: Tile, pieces: Sequence[Piece]) -> list[Block]:
    """Pieces that are shorter than an edge are glued, so that edges need not bend at so many cuts."""
    blocks: list[Block] = []
    has_long_edges = tile.step > 1 and not tile.ring
    for piece in pieces:
        block = block_of(tile, piece)
        if blocks and (blocks[-1].copies < tile.step or has_long_edges):
            glued = blocks[-1].then(block)
            if _crosses_simply(glued):
                blocks[-1] = glued
                continue
        blocks.append(block)
    return blocks


def _crosses_simply(block: Block) -> bool:
    """Whether no edge crosses itself, or another edge twice."""
    return all(
        e not in others and len(set(others)) == len(others) for e, others in enumerate(block.crossings)
    )
