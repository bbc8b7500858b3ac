"""Upper bounds for every n: pieces that glue.

A piece is a drawing of some copies on the sphere. Each strand that leaves them ends in a tip, which a spoke
joins to a hub. Cut out a small disc around each hub. A strip's piece has a hub for each cut, and becomes a
cylinder or a cap. A ring's has one hub, and becomes a rectangle with the strands on two opposite sides.
Pieces whose strands come in the same order can be sewn together, to a sphere or to an annulus.
"""

from __future__ import annotations

from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from satcr.checker.drawing import drawing_cost
from satcr.checker.formulas import Formula
from satcr.checker.guard import Series
from satcr.checker.periodic.tile import Key, Tile
from satcr.checker.problem import MAX_TABLE, Problem
from satcr.checker.reading import earlier, field, integer, integers, items, require, within


@dataclass(frozen=True)
class Piece:
    copies: int
    left: list[Key] | None
    right: list[Key] | None
    cost: int


def check_upper_bound(
    tile: Tile, upper: Formula, from_n: int, record: Any, drawn: dict[int, int]
) -> list[Series]:
    """That cr ≤ ⌈upper⌉ for n ≥ `from_n`. Returns all the drawings.

    `drawn` has the crossings of drawings for single n.
    """
    pieces = []
    for i, piece in enumerate(items(field(record, "pieces"), "the pieces")):
        with within(f"piece {i}"):
            pieces.append(_piece(tile, piece))
    rows = items(field(record, "rows"), "the rows")
    period, found = len(rows), []
    require(period and period % len(upper.constants) == 0, "the rows do not have the period of the formula")
    for i, row in enumerate(rows):
        with within(f"row {i}"):
            before, repeated, after = (
                [earlier(pieces, number, "piece") for number in items(field(row, part), "a row's pieces")]
                for part in ("before", "repeated", "after")
            )
            for times in range(3):
                _check_glues(tile, before + repeated * times + after)
            step = sum(piece.cost for piece in repeated)
            require(
                sum(piece.copies for piece in repeated) == period, "the repeated pieces are not one period"
            )
            require(step <= upper.slope * period, "the repeated pieces have too many crossings for the slope")
            first = sum(piece.copies for piece in before + after) - tile.spare
            found.append(Series.linear(first, period, sum(piece.cost for piece in before + after), step))
    # The last `period` of these n are drawn by rows, and each repetition more keeps the bound.
    for n in range(from_n, max([from_n, *drawn]) + period + 1):
        costs = [drawn[n]] if n in drawn else []
        costs += [row.cost(n) for row in found if row.covers(n)]
        require(costs and min(costs) < upper.at(n) + 1, f"no drawing for n = {n} keeps the bound")
    return found + [Series.single(n, cost) for n, cost in drawn.items()]


def _check_glues(tile: Tile, row: list[Piece]) -> None:
    require(row and all(a.right and a.right == b.left for a, b in pairwise(row)), "the pieces do not glue")
    if tile.ring:
        last = [(j, *tile.links[e]) for j, e in row[-1].right or ()]
        twisted = [(j, tile.links.index((tile.twist[u], tile.twist[v], s))) for j, u, v, s in last]
        require(twisted == row[0].left, "the ring does not close")
    else:
        require(row[0].left is None and row[-1].right is None, "the strip lacks its front or its end")


def _piece(tile: Tile, record: Any) -> Piece:
    left, right = (_order(tile, field(record, side)) for side in ("left", "right"))
    require(not tile.ring or (left and right), "a ring's piece has two cuts")
    copies = integer(field(record, "copies"), "the copies", 1 if left and right else tile.step, MAX_TABLE)
    tile.keys(copies)
    size, tips = copies * tile.size, []
    for order in (left, right):
        tips.append({key: size + i for i, key in enumerate(tile.strands if order else ())})
        size += len(tips[-1])
    edges = [
        (tips[0].get((j, e), j * tile.size + u), tips[1].get((j - copies, e), (j + s) * tile.size + v))
        for j in range(-tile.step if left else 0, copies)
        for e, (u, v, s) in enumerate(tile.links)
        if j + s >= 0 and (right or j + s < copies)
    ]
    sides = [[at[key] for key in order] for at, order in zip(tips, (left, right), strict=True) if order]
    wheels = [sides[0] + sides[1][::-1]] if tile.ring else sides
    edges += [(size + i, tip) for i, wheel in enumerate(wheels) for tip in sorted(wheel)]
    cost = drawing_cost(Problem(size + len(wheels), edges), record)
    for i, wheel in enumerate(wheels):
        around = [edges[spoke][1] for spoke in record["rotations"][size + i]]
        start = around.index(wheel[0])
        rest = around[start + 1 :] + around[:start]
        require(wheel[1:] in (rest, rest[::-1]), "the strands do not leave in the stated order")
    return Piece(copies, left, right, cost)


def _order(tile: Tile, value: Any) -> list[Key] | None:
    if value is None:
        return None
    order = [
        (j, e)
        for key in items(value, "an order")
        for j, e in [integers(key, "a strand", -tile.step, MAX_TABLE, 2)]
    ]
    require(sorted(order) == tile.strands, "an order must have each strand once")
    return order
