"""The layout of a ring, such as G □ Cn: a row of flat blocks, bent round until its two ends meet.

Bending takes x to an angle and y to a radius. That maps the row one to one onto an annulus, so it keeps the
crossings.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from satcr.base.compiling import Array
from satcr.base.words import counted
from satcr.output.pictures.layout.block import Block
from satcr.output.pictures.layout.boxes import eased, lay_out_boxes, stitched
from satcr.output.pictures.layout.graph import Caption, Layout

# Lengths are in units of a typical short edge.
SQUEEZE = 0.62  # the length of the innermost circle of the graph, as a share of the row's
LEAST_HOLE = 1.1  # the radius of what is left free in the middle
GROUND_MARGIN = 0.4  # how far the shading reaches beyond the graph
CAPTION_GAP = 0.5  # from the shading to the centre of the caption
ARC_PIECES = 4  # Bézier pieces in each arc of the shading


class _Bending(NamedTuple):
    """Takes a row of this `length` clockwise round 0.

    The height `low` goes to the radius `hole`, and the part from x = 0 to `shaded` goes to the top.
    """

    length: float
    shaded: float
    low: float
    hole: float

    def bent(self, at: Array) -> Array:
        outwards = 1j * np.exp(-2j * math.pi * (at.real - self.shaded / 2) / self.length)
        return (self.hole + at.imag - self.low) * outwards

    def arc(self, y: float) -> Array:
        """The Bézier control points of the shaded part of the circle that the height y becomes."""
        stops = self.bent(np.linspace(0, self.shaded, ARC_PIECES + 1) + 1j * y)
        # A circular arc of angle θ has handles of 4/3 · tan(θ/4) times its radius.
        angle = 2 * math.pi * self.shaded / self.length / ARC_PIECES
        handles = -1j * stops * 4 / 3 * math.tan(angle / 4)
        pieces = np.stack([stops[:-1], (stops + handles)[:-1], (stops - handles)[1:]], axis=1)
        return np.append(pieces, stops[-1])


def lay_out_ring(blocks: Sequence[Block], repeated: int) -> Layout:
    """The first `repeated` blocks are at the top, and are shaded."""
    row = lay_out_boxes(blocks)
    flat, length = stitched(row), row.borders[-1]
    heights = np.concatenate([flat.vertices, *flat.lines]).imag
    low, high = heights.min() - GROUND_MARGIN, heights.max() + GROUND_MARGIN
    hole = max(LEAST_HOLE, SQUEEZE * length / (2 * math.pi) - GROUND_MARGIN)
    bending = _Bending(length, row.borders[repeated], low, hole)
    crossings = counted(sum(block.cost for block in blocks[:repeated]), "crossing")
    layout = Layout(
        bending.bent(flat.vertices),
        flat.edges,
        flat.crossings,
        [bending.bent(line) for line in flat.lines],
        ground=_sector(bending.arc(low), bending.arc(high)[::-1]),
        captions=[Caption(("repeats", crossings), 1j * (hole + high - low + CAPTION_GAP))],
    )
    return eased(layout, level=False) if len(blocks[0].left) > blocks[0].size else layout


def _sector(inner: Array, outer: Array) -> list[tuple[str, Array]]:
    """The shading between two arcs that run opposite ways, and its two straight borders."""
    # A straight line is a Bézier piece with four evenly spaced control points.
    out, back = np.linspace(inner[-1], outer[0], 4), np.linspace(outer[-1], inner[0], 4)
    outline = np.concatenate([inner, out[1:-1], outer, back[1:]])
    return [("repeat", outline), ("cut", out[[0, -1]]), ("cut", back[[0, -1]])]
