"""A strip from left to right.

Its blocks are drawings on a cylinder. Each is slit open along a seam that meets few edges. An edge that meets
the seam leaves its box at the top and comes back at the bottom, by a loop round the nearer end of the row.
The loops are nested and cross nothing.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate, pairwise

import numpy as np

from satcr.output.pictures.layout.boxes import boxed, eased, stitched
from satcr.output.pictures.layout.graph import Layout, Note
from satcr.output.pictures.layout.seam import Block
from satcr.output.pictures.writers.text import counted

LANE = 0.25
"""Between loops."""

CAPTION = 0.8
"""The room below the loops."""


def lay_out_strip(parts: Sequence[Sequence[Block]]) -> Layout:
    """All parts but the first and the last are marked as repeating."""
    row = boxed([block for part in parts for block in part])
    borders = [row.borders[i] for i in accumulate(map(len, parts), initial=0)]
    height, middle = row.height, borders[len(parts) // 2]
    tops = sorted(
        x for part, at in zip(row.slits, row.points, strict=True) for x in at[part.sides[2][1:]].real
    )
    lefts = sum(x < middle for x in tops)
    tangents: dict[complex, complex] = {}

    def loop(top: complex, bottom: complex) -> list[complex]:
        rank = tops.index(top.real)
        lane, wall, way = (rank, 0, -1) if rank < lefts else (len(tops) - 1 - rank, borders[-1], 1)
        rise = 0.45 + LANE * lane
        # Turning no wider than the innermost loop does keeps the loops apart where they leave the boxes.
        turn, inset = 0.45, min(1.0, height / 2)
        side = wall + way * (rise - 0.45)
        stops = [(top, 1j), (top + 1j * (rise - turn), 1j), (top + way * turn + 1j * rise, 1)]
        stops += [(complex(wall - way * inset, height + rise), 1)]
        stops += [(complex(side, height + 0.45 - inset), 1j), (complex(side, inset - 0.45), 1j)]
        stops += [(complex(wall - way * inset, -rise), 1)]
        stops += [(bottom + way * turn - 1j * rise, 1), (bottom - 1j * (rise - turn), 1j), (bottom, 1j)]
        tangents.update(stops)
        return list(dict(stops))

    layout = stitched(row, loop)
    layout = replace(layout, tangents={**layout.tangents, **tangents})
    if len(parts[0][0].right) > parts[0][0].size:
        layout = eased(layout, level=True)
    heights = np.concatenate(layout.lines).imag
    low, high = 1j * (heights.min() - 0.45 - CAPTION), 1j * (heights.max() + 0.45)
    ground = [("repeat", np.array([left + low, right + high])) for left, right in pairwise(borders[1:-1])]
    ground += [("cut", np.array([x + low, x + high])) for x in borders[1:-1]]
    words = ["end", *["repeats"] * (len(parts) - 2), "end"]
    notes = [
        Note(
            (word, counted(sum(block.cost for block in part), "crossing")), (a + b) / 2 + low + 0.5j * CAPTION
        )
        for word, part, (a, b) in zip(words, parts, pairwise(borders), strict=True)
    ]
    return replace(layout, ground=ground, notes=notes)
