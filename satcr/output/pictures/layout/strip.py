"""The layout of a strip, such as G □ Pn: its blocks from left to right, with those that repeat shaded.

The blocks are drawings on a cylinder. Each is slit open along a seam that meets few edges. An edge that meets
the seam leaves its box at the top and comes back at the bottom, by a loop round the nearer end of the row.
The loops are nested and cross nothing.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate, pairwise

import numpy as np

from satcr.base.words import counted
from satcr.output.pictures.layout.block import Block
from satcr.output.pictures.layout.boxes import BoxRow, eased, lay_out_boxes, stitched
from satcr.output.pictures.layout.graph import Caption, Layout

# In units of a typical short edge.
INNER_LOOP = 0.45  # how far the innermost loop runs above and below the boxes
LOOP_GAP = 0.25  # from one loop to the next
END_TURN = 1.0  # the radius with which the innermost loop turns round an end, if the row is high enough
GROUND_MARGIN = 0.45  # how far the shading reaches beyond the edges
CAPTION_HEIGHT = 0.8  # more room at the bottom

LEVEL, UPRIGHT = 1, 1j
"""Directions."""


def lay_out_strip(parts: Sequence[Sequence[Block]]) -> Layout:
    """All parts but the first and the last are marked as repeating."""
    row = lay_out_boxes([block for part in parts for block in part])
    borders = [row.borders[i] for i in accumulate(map(len, parts), initial=0)]
    loops = _Loops(row, middle=borders[len(parts) // 2])
    layout = stitched(row, loops.between)
    layout = replace(layout, tangents={**layout.tangents, **loops.tangents})
    first = parts[0][0]
    if len(first.right) > first.size:
        layout = eased(layout, level=True)
    return _marked(layout, parts, borders)


class _Loops:
    """The loops of a row. Those that start left of x = `middle` go round its left end."""

    def __init__(self, row: BoxRow, middle: float) -> None:
        self.width, self.height, self.middle = row.borders[-1], row.height, middle
        self.starts = sorted(x for box in row.boxes for x in box.points[box.slit.on_top].real)
        self.tangents: dict[complex, complex] = {}
        """The direction at each point of the loops that have been made."""

    def between(self, top: complex, bottom: complex) -> list[complex]:
        """Up from the top, along the row, down beyond its end, back along it, and up to the bottom."""
        rank = self.starts.index(top.real)
        if top.real < self.middle:
            loops_inside, end, outwards = rank, 0.0, -1
        else:
            loops_inside, end, outwards = len(self.starts) - 1 - rank, self.width, 1
        rise = INNER_LOOP + LOOP_GAP * loops_inside
        # Turning no wider than the innermost loop does keeps the loops apart where they leave the boxes.
        turn, end_turn = INNER_LOOP, min(END_TURN, self.height / 2)
        before_end, beyond_end = end - outwards * end_turn, end + outwards * (rise - INNER_LOOP)
        stops = {
            top: UPRIGHT,
            top + 1j * (rise - turn): UPRIGHT,
            top + outwards * turn + 1j * rise: LEVEL,
            complex(before_end, self.height + rise): LEVEL,
            complex(beyond_end, self.height + INNER_LOOP - end_turn): UPRIGHT,
            complex(beyond_end, end_turn - INNER_LOOP): UPRIGHT,
            complex(before_end, -rise): LEVEL,
            bottom + outwards * turn - 1j * rise: LEVEL,
            bottom - 1j * (rise - turn): UPRIGHT,
            bottom: UPRIGHT,
        }
        self.tangents.update(stops)
        return list(stops)


def _marked(layout: Layout, parts: Sequence[Sequence[Block]], borders: list[float]) -> Layout:
    """With the repeating parts shaded, and a caption under each part."""
    heights = np.concatenate(layout.lines).imag
    low = 1j * (heights.min() - GROUND_MARGIN - CAPTION_HEIGHT)
    high = 1j * (heights.max() + GROUND_MARGIN)
    cuts = borders[1:-1]
    ground = [("repeat", np.array([left + low, right + high])) for left, right in pairwise(cuts)]
    ground += [("cut", np.array([x + low, x + high])) for x in cuts]
    words = ["end", *["repeats"] * (len(parts) - 2), "end"]
    captions = []
    for word, part, (left, right) in zip(words, parts, pairwise(borders), strict=True):
        crossings = counted(sum(block.cost for block in part), "crossing")
        captions.append(Caption((word, crossings), (left + right) / 2 + low + 1j * CAPTION_HEIGHT / 2))
    return replace(layout, ground=ground, captions=captions)
