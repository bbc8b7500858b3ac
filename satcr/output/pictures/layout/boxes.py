"""Blocks in boxes of one height, side by side, so that equal blocks look equal."""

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
from satcr.output.pictures.layout.graph import Layout, polish
from satcr.output.pictures.layout.relax import relax
from satcr.output.pictures.layout.seam import Block, Column, Slit, slit
from satcr.output.pictures.layout.sketch import Sketch
from satcr.output.pictures.layout.start import planar_start

Loop = Callable[[complex, complex], list[complex]]
"""The way from a point on the top of the row to the one below it on the bottom."""


class Row(NamedTuple):
    """`points[i]` are those of `sketches[i]`, between `borders[i]` and the next."""

    slits: list[Slit]
    sketches: list[Sketch]
    points: list[Array]
    borders: list[float]
    height: float


def boxed(blocks: Sequence[Block]) -> Row:
    """Try each place for the seam on the first cut, and lay out those that meet the fewest edges."""
    order = blocks[0].left or blocks[0].right
    spacing = 0.8 if blocks[0].flat or len(order) > 8 else 1.05
    height = max(spacing * (len(order) + 1), *(spacing * math.sqrt(_area(b) / b.copies) for b in blocks))
    cut = cache(slit)

    @cache
    def drawn(part: Slit) -> Sketch:
        least = (
            (1.6 if len(order) <= part.block.size else 2.2) if part.block.left and part.block.right else 2.5
        )
        return _drawn(part, complex(max(least, (_area(part.block) + 0.5 * part.seam) / height), height))

    def row_from(column: Column) -> list[Slit]:
        row = [cut(blocks[0], column)]
        for block in blocks[1:]:
            row.append(cut(block, row[-1].right))
        return row

    rows = [row_from(order[i:] + order[:i]) for i in range(1 if blocks[0].flat else len(order))]
    rows.sort(key=lambda row: sum(part.cost for part in row))
    rows = [row for row in rows[:4] if sum(part.cost for part in row) <= sum(part.cost for part in rows[0])]
    best = min(rows[: 4 if len(order) <= 8 else 1], key=lambda row: sum(drawn(part).energy for part in row))
    sketches = list(map(drawn, best))
    widths = (sketch.points[part.sides[2][0]].real for part, sketch in zip(best, sketches, strict=True))
    borders = list(accumulate(widths, initial=0.0))
    points = [sketch.points + left for sketch, left in zip(sketches, borders, strict=False)]
    return Row(best, sketches, points, borders, height)


def _area(block: Block) -> float:
    return 1.1 * block.vertices + 0.6 * (len(block.edges) - len(block.right or block.left)) + 0.9 * block.cost


def _drawn(part: Slit, size: complex) -> Sketch:
    corners = [0j, complex(size.real), size, complex(0, size.imag), 0j]
    pinned = {
        v: start + (end - start) * i / len(side)
        for side, (start, end) in zip(part.sides, pairwise(corners), strict=True)
        for i, v in enumerate(side)
    }
    points = planar_start(part.rotation, (part.sides[1][0], part.sides[0][-1]), pinned)
    if points is None:
        raise InputError("these tiles are too crowded for a picture")
    sliding = part.sides[0][1:] + part.sides[2][1:]
    sketch = Sketch(part.block.vertices, points, part.paths, list(pinned), sliding)
    return polish(relax(relax(sketch, 60), 60), 200)


def stitched(row: Row, loop: Loop | None = None) -> Layout:
    """Join each strand to the one level with it in the next box. After the last box comes the first."""
    courses: dict[tuple[int, int], list[complex]] = {}
    for b, (part, sketch, at) in enumerate(zip(row.slits, row.sketches, row.points, strict=True)):
        for e, path in zip(part.owners, sketch.paths, strict=True):
            line, course = courses.setdefault((b, e), []), at[path].tolist()
            if line and loop:
                over = path[0] in part.sides[0]
                line += loop(line[-1], course[0])[1:] if over else loop(course[0], line[-1])[-2::-1]
            line += course[bool(line) :]
    following: dict[tuple[int, int], tuple[int, int]] = {}
    for b, part in enumerate(row.slits):
        other = row.slits[c := (b + 1) % len(row.slits)]
        ending = {v: e for e, (_, v) in enumerate(part.block.edges)}
        starting = {u: e for e, (u, _) in enumerate(other.block.edges)}
        tips = part.block.tips((), part.right)[1], other.block.tips(other.left, ())[0]
        following |= {(b, ending[v]): (c, starting[u]) for v, u in zip(*tips, strict=True)}
    walks = [[step] for step in sorted(set(courses) - set(following.values()))]
    for walk in walks:
        while walk[-1] in following:
            walk.append(following[walk[-1]])
    number = {step: i for i, walk in enumerate(walks) for step in walk}
    blocks = [part.block for part in row.slits]
    firsts = list(accumulate((block.vertices for block in blocks), initial=0))

    def end(step: tuple[int, int], which: int) -> int:
        return firsts[step[0]] + blocks[step[0]].edges[step[1]][which]

    return Layout(
        np.concatenate([at[: block.vertices] for block, at in zip(blocks, row.points, strict=True)]),
        [(end(walk[0], 0), end(walk[-1], 1)) for walk in walks],
        tuple(tuple(number[b, f] for b, e in walk for f in blocks[b].crossings[e]) for walk in walks),
        [np.array(courses[walk[0]][:1] + [p for step in walk for p in courses[step][1:]]) for walk in walks],
        dict.fromkeys((courses[step][-1] for step in following), 1),
    )


def eased(layout: Layout, level: bool) -> Layout:
    """Where strands outnumber vertices they run aslant, so only vertices and crossings keep their places.

    They may still move up and down if the row is `level`.
    """
    uses = Counter([*layout.vertices.tolist(), *np.concatenate(layout.lines).tolist()])
    node = {point: i for i, point in enumerate(uses)}
    paths = [[node[point] for point in line.tolist()] for line in layout.lines]
    anchors = {
        node[point]: complex(point.real, math.nan if level else point.imag)
        for point, times in uses.items()
        if times > 1
    }
    sketch = Sketch(len(layout.vertices), np.array([*node]), paths, anchors=anchors, pull=25.0)
    sketch = polish(relax(sketch, 300), 200)
    lines = [sketch.points[path] for path in sketch.paths]
    return replace(layout, vertices=sketch.points[: sketch.vertices], lines=lines, tangents={})
