"""A ring as a ring: a row of flat blocks, bent round until its two ends meet."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from satcr.base.compiling import Array
from satcr.output.pictures.layout.boxes import boxed, eased, stitched
from satcr.output.pictures.layout.graph import Layout, Note
from satcr.output.pictures.layout.seam import Block
from satcr.output.pictures.writers.text import counted

SQUEEZE = 0.62
"""The length of the innermost circle, as a share of the row's."""


def lay_out_ring(blocks: Sequence[Block], repeated: int) -> Layout:
    """The first `repeated` blocks are at the top, and are shaded."""
    row = boxed(blocks)
    flat, length, end = stitched(row), row.borders[-1], row.borders[repeated]
    heights = np.concatenate([flat.vertices, *flat.lines]).imag
    low, high = heights.min() - 0.4, heights.max() + 0.4
    hole = max(1.1, SQUEEZE * length / (2 * math.pi) - 0.4)

    def outward(x: Array | float) -> Array:
        return 1j * np.exp(-2j * math.pi * (x - end / 2) / length)

    def bent(at: Array) -> Array:
        return (hole + at.imag - low) * outward(at.real)

    def arc(y: float) -> Array:
        """Control points for four Bézier pieces."""
        stops = bent(np.linspace(0, end, 5) + 1j * y)
        handle = -1j * stops * 4 / 3 * math.tan(math.pi * end / length / 8)
        return np.append(np.stack([stops, stops + handle, np.roll(stops - handle, -1)], 1)[:-1], stops[-1])

    inner, outer = arc(low), arc(high)[::-1]
    sides = [np.linspace(inner[-1], outer[0], 4), np.linspace(outer[-1], inner[0], 4)]
    sector = np.concatenate([inner, sides[0][1:-1], outer, sides[1][1:]])
    cost = sum(block.cost for block in blocks[:repeated])
    layout = Layout(
        bent(flat.vertices),
        flat.edges,
        flat.crossings,
        list(map(bent, flat.lines)),
        ground=[("repeat", sector), *(("cut", side[::3]) for side in sides)],
        notes=[Note(("repeats", counted(cost, "crossing")), 1j * (hole + high - low + 0.5))],
    )
    return eased(layout, level=False) if len(blocks[0].left) > blocks[0].size else layout
