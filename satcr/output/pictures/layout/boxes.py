"""The blocks of a strip or a ring in boxes of one height, side by side, so that equal blocks look equal.

Each block is slit open (`seam`) and laid out within a fixed frame, on whose sides the strands, the edges that
lead to other blocks, are evenly spaced. So a strand leaves one box just where it enters the next, and the
boxes can be joined without a new crossing.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from satcr.base.compiling import Array
from satcr.base.errors import InputError
from satcr.output.pictures.layout import tuning
from satcr.output.pictures.layout.block import Block, Column
from satcr.output.pictures.layout.graph import Layout, polish
from satcr.output.pictures.layout.relax import relax
from satcr.output.pictures.layout.seam import Slit, slit
from satcr.output.pictures.layout.sketch import Sketch
from satcr.output.pictures.layout.start import pinned_start

# The size of a box, in units of a typical short edge. All were found by trial.
VERTEX_AREA, EDGE_AREA, CROSSING_AREA = 1.1, 0.6, 0.9  # what each needs
SEAM_AREA = 0.5  # for each edge that meets the seam
STRAND_SPACING = 1.05
TIGHT_SPACING = 0.8  # in a ring, or with many strands
MANY_STRANDS = 8  # more than this are many
LEAST_WIDTH = 1.6
LEAST_SLANTED_WIDTH = 2.2  # where strands outnumber the vertices of a copy, and so run aslant
LEAST_END_WIDTH = 2.5  # at an end of a strip

SEAMS_TRIED = 4  # of those that cost least; only one with many strands
EASING_STEPS = 300  # of the minimiser, when a whole row is relaxed
EASING_ANCHOR_WEIGHT = 25.0  # holds its vertices and crossings meanwhile

Loop = Callable[[complex, complex], list[complex]]
"""The way from a point on the top of the row to the one below it on the bottom."""


class Box(NamedTuple):
    """A slit block, laid out: `paths` are those of its sketch, and `points` its nodes in the row."""

    slit: Slit
    paths: list[list[int]]
    points: Array


class BoxRow(NamedTuple):
    """Box i reaches from x = `borders[i]` to the next border, and from y = 0 to `height`."""

    boxes: list[Box]
    borders: list[float]
    height: float


class _Stretch(NamedTuple):
    """The part of an edge that lies in one box, where it is this edge of the block."""

    box: int
    edge: int


def lay_out_boxes(blocks: Sequence[Block]) -> BoxRow:
    """Lay out the rows whose seams meet the fewest edges, and keep that with the least energy."""
    strands = len(blocks[0].left or blocks[0].right)
    spacing = TIGHT_SPACING if blocks[0].flat or strands > MANY_STRANDS else STRAND_SPACING
    height = max(spacing * (strands + 1), *(spacing * math.sqrt(_area(b) / b.copies) for b in blocks))

    @cache
    def sketch_of(part: Slit) -> Sketch:
        return _sketch(part, _width(part, strands, height), height)

    rows = _cheapest_rows(blocks)[: 1 if strands > MANY_STRANDS else SEAMS_TRIED]
    best = min(rows, key=lambda row: sum(sketch_of(part).energy for part in row))
    boxes, borders = [], [0.0]
    for part in best:
        sketch = sketch_of(part)
        boxes.append(Box(part, sketch.paths, sketch.points + borders[-1]))
        top_right_corner = sketch.points[part.frame.top[0]]
        borders.append(borders[-1] + top_right_corner.real)
    return BoxRow(boxes, borders, height)


def _cheapest_rows(blocks: Sequence[Block]) -> list[list[Slit]]:
    """Try each place for the seam on the first cut. In each further block it goes on from where it ended."""
    slit_once = cache(slit)

    def row_from(column: Column) -> list[Slit]:
        row = []
        for block in blocks:
            row.append(slit_once(block, column))
            column = row[-1].right
        return row

    def cost(row: list[Slit]) -> float:
        return sum(part.cost for part in row)

    order = blocks[0].left or blocks[0].right
    rows = [row_from(order[i:] + order[:i]) for i in range(1 if blocks[0].flat else len(order))]
    least = min(map(cost, rows))
    return [row for row in rows if cost(row) == least]


def _area(block: Block) -> float:
    # A strand is an edge of two blocks, and counts in one.
    edges = len(block.edges) - len(block.right or block.left)
    return VERTEX_AREA * block.vertices + EDGE_AREA * edges + CROSSING_AREA * block.cost


def _width(part: Slit, strands: int, height: float) -> float:
    block = part.block
    if not (block.left and block.right):
        least = LEAST_END_WIDTH
    elif strands > block.size:
        least = LEAST_SLANTED_WIDTH
    else:
        least = LEAST_WIDTH
    return max(least, (_area(block) + SEAM_AREA * len(part.on_top)) / height)


def _sketch(part: Slit, width: float, height: float) -> Sketch:
    """Within a box whose lower left corner is 0. Edges that meet the seam may slide along it."""
    corners = [0j, complex(width, 0), complex(width, height), complex(0, height), 0j]
    pinned = {
        v: start + (end - start) * i / len(side)
        for side, (start, end) in zip(part.frame, pairwise(corners), strict=True)
        for i, v in enumerate(side)
    }
    outside = (part.frame.right[0], part.frame.bottom[-1])
    points = pinned_start(part.rotation, outside, pinned)
    if points is None:
        raise InputError("these tiles are too crowded for a picture")
    sketch = Sketch(
        part.block.vertices, points, part.paths, frame=list(pinned), sliding=part.on_bottom + part.on_top
    )
    return polish(relax(relax(sketch, tuning.ROUGH_STEPS), tuning.ROUGH_STEPS), tuning.FINE_STEPS)


def stitched(row: BoxRow, loop: Loop | None = None) -> Layout:
    """Join each strand to the one level with it in the next box. After the last box comes the first.

    Where an edge meets the seam, `loop` leads it round from the top to the bottom.
    """
    blocks = [box.slit.block for box in row.boxes]
    lines = {
        _Stretch(b, e): line for b, box in enumerate(row.boxes) for e, line in _lines_in(box, loop).items()
    }
    following = _following(row)
    # Each edge of the whole is a chain of stretches.
    chains = [[stretch] for stretch in sorted(set(lines) - set(following.values()))]
    for chain in chains:
        while chain[-1] in following:
            chain.append(following[chain[-1]])
    edge_of = {stretch: e for e, chain in enumerate(chains) for stretch in chain}
    first_vertex = list(accumulate((block.vertices for block in blocks), initial=0))

    edges, crossings, whole_lines = [], [], []
    for chain in chains:
        first, last = chain[0], chain[-1]
        tail, _ = blocks[first.box].edges[first.edge]
        _, head = blocks[last.box].edges[last.edge]
        edges.append((first_vertex[first.box] + tail, first_vertex[last.box] + head))
        crossings.append(tuple(edge_of[_Stretch(b, f)] for b, e in chain for f in blocks[b].crossings[e]))
        whole_lines.append(np.array(lines[first][:1] + [p for stretch in chain for p in lines[stretch][1:]]))
    vertices = np.concatenate([box.points[: box.slit.block.vertices] for box in row.boxes])
    level_at_borders = dict.fromkeys((lines[stretch][-1] for stretch in following), 1)
    return Layout(vertices, edges, tuple(crossings), whole_lines, level_at_borders)


def _lines_in(box: Box, loop: Loop | None) -> dict[int, list[complex]]:
    """The line of each edge of a block, with loops between the parts into which the seam cut it."""
    lines: dict[int, list[complex]] = {}
    for e, path in zip(box.slit.owners, box.paths, strict=True):
        part = box.points[path].tolist()
        if e not in lines:
            lines[e] = part
            continue
        assert loop is not None, "a block with a seam needs loops"
        if path[0] in box.slit.on_bottom:
            way_round = loop(lines[e][-1], part[0])
        else:
            way_round = loop(part[0], lines[e][-1])[::-1]
        lines[e] += way_round[1:] + part[1:]
    return lines


def _following(row: BoxRow) -> dict[_Stretch, _Stretch]:
    """For each stretch that leaves its box on the right, the one in which it goes on."""
    following = {}
    for b, box in enumerate(row.boxes):
        next_b = (b + 1) % len(row.boxes)
        here, there = box.slit, row.boxes[next_b].slit
        ending_in = {v: e for e, (_, v) in enumerate(here.block.edges)}
        starting_in = {u: e for e, (u, _) in enumerate(there.block.edges)}
        for v, u in zip(here.block.right_tips(here.right), there.block.left_tips(there.left), strict=True):
            following[_Stretch(b, ending_in[v])] = _Stretch(next_b, starting_in[u])
    return following


def eased(layout: Layout, level: bool) -> Layout:
    """Relax a whole row, in which only the vertices and crossings keep their places.

    This is for strands that outnumber the vertices of a copy: they run aslant, and should not have to be
    level at each border. If the row is `level`, vertices and crossings may still move up and down.
    """
    uses = Counter([*layout.vertices.tolist(), *np.concatenate(layout.lines).tolist()])
    node = {point: i for i, point in enumerate(uses)}
    paths = [[node[point] for point in line.tolist()] for line in layout.lines]
    anchors = {
        node[point]: complex(point.real, math.nan if level else point.imag)
        for point, times in uses.items()
        if times > 1
    }
    sketch = Sketch(
        len(layout.vertices), np.array(list(node)), paths, anchors=anchors, anchor_weight=EASING_ANCHOR_WEIGHT
    )
    sketch = polish(relax(sketch, EASING_STEPS), tuning.FINE_STEPS)
    return replace(layout, vertices=sketch.points[: sketch.vertices], lines=sketch.lines(), tangents={})
