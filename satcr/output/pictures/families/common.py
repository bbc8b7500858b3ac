"""What the pictures of all families share: titles, limits, and the colours of a row of copies."""

from __future__ import annotations

from collections.abc import Hashable, Sequence

from satcr.base.words import counted
from satcr.output.pictures.compose import Look, compose, refuse_if_large
from satcr.output.pictures.layout.block import Block
from satcr.output.pictures.layout.graph import Layout
from satcr.output.pictures.layout.strip import lay_out_strip
from satcr.output.pictures.picture import Picture


def row_picture(
    layout: Layout, size: int, names: Sequence[Hashable], words: Sequence[Hashable], title: str, labels: str
) -> Picture:
    """The picture of a row or a ring of copies, with `size` vertices each. `words` are as in a `Look`.

    Edges between copies get a colour of their own, if there are others.
    """
    between = {e: "path" for e, (u, v) in enumerate(layout.edges) if u // size != v // size}
    look = Look(labels, words, between if len(between) < len(layout.edges) else {})
    return compose(layout, names, titled(title, layout), look)


def titled(title: str, layout: Layout) -> str:
    """With the number of crossings at its end."""
    return f"{title}: {counted(sum(map(len, layout.crossings)) // 2, 'crossing')}"


def strip(parts: list[list[Block]]) -> Layout:
    """As `lay_out_strip`, unless the blocks are too large for a picture."""
    check_size([block for part in parts for block in part])
    return lay_out_strip(parts)


def check_size(blocks: list[Block]) -> None:
    """Raise InputError if they are too large for a picture. An edge between two blocks counts once."""
    edges = sum(len(block.edges) - len(block.left) for block in blocks)
    refuse_if_large(sum(block.vertices for block in blocks), edges, sum(block.cost for block in blocks))
