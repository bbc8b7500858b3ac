"""The upper bound of a strip or ring for every n: pieces that glue.

A *piece* is a drawing of some copies on the sphere. Each *strand*, an edge that leaves them, ends in a tip,
which a spoke joins to a hub. Cut out a small disc around each hub. A strip's piece has a hub for each cut,
and becomes a cylinder or a cap. A ring's has one hub, and becomes a rectangle with the strands on two
opposite sides. Pieces whose strands come in the same order can be sewn together, to a sphere or an annulus.
"""

from __future__ import annotations

from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from satcr.checker.drawing import drawing_cost
from satcr.checker.formulas import Formula
from satcr.checker.guard import Series
from satcr.checker.periodic.tile import Key, Tile
from satcr.checker.problem import MAX_TABLE, Pair, Problem
from satcr.checker.reading import earlier, field, integer, integers, items, require, within


@dataclass(frozen=True)
class Piece:
    """A checked drawing with `cost` crossings. The front of a strip has no left cut, and its end no right."""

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
    records = items(field(record, "rows"), "the rows")
    period, rows = len(records), []
    require(period and period % len(upper.constants) == 0, "the rows do not have the period of the formula")
    for i, row in enumerate(records):
        with within(f"row {i}"):
            rows.append(_row(tile, upper, period, pieces, row))
    # The last `period` of these n are drawn by rows, and each repetition more keeps the bound.
    for n in range(from_n, max([from_n, *drawn]) + period + 1):
        costs = [drawn[n]] if n in drawn else []
        costs += [row.cost(n) for row in rows if row.covers(n)]
        require(costs and min(costs) < upper.at(n) + 1, f"no drawing for n = {n} keeps the bound")
    return rows + [Series.single(n, cost) for n, cost in drawn.items()]


def _row(tile: Tile, upper: Formula, period: int, pieces: list[Piece], record: Any) -> Series:
    """The drawings made of `before`, then `repeated` any number of times, then `after`."""
    before, repeated, after = (
        [earlier(pieces, number, "piece") for number in items(field(record, part), "a row's pieces")]
        for part in ("before", "repeated", "after")
    )
    # More than two repetitions bring no new neighbours.
    for times in range(3):
        _check_glues(tile, before + repeated * times + after)
    step = sum(piece.cost for piece in repeated)
    require(sum(piece.copies for piece in repeated) == period, "the repeated pieces are not one period")
    require(step <= upper.slope * period, "the repeated pieces have too many crossings for the slope")
    first = sum(piece.copies for piece in before + after) - tile.spare
    return Series.linear(first, period, sum(piece.cost for piece in before + after), step)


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
    tile.require_small(copies)
    left_tips = _tips(tile, left, copies * tile.size)
    right_tips = _tips(tile, right, copies * tile.size + len(left_tips))
    first_hub = copies * tile.size + len(left_tips) + len(right_tips)
    on_left, on_right = [left_tips[key] for key in left or ()], [right_tips[key] for key in right or ()]
    # A wheel lists the tips around one hub, in the order that the piece states.
    wheels = [on_left + on_right[::-1]] if tile.ring else [side for side in (on_left, on_right) if side]
    edges = _edges(tile, copies, left_tips, right_tips)
    edges += [(hub, tip) for hub, wheel in enumerate(wheels, first_hub) for tip in sorted(wheel)]
    cost = drawing_cost(Problem(first_hub + len(wheels), edges), record)
    for hub, wheel in enumerate(wheels, first_hub):
        _check_order(wheel, [edges[spoke][1] for spoke in record["rotations"][hub]])
    return Piece(copies, left, right, cost)


def _tips(tile: Tile, order: list[Key] | None, first: int) -> dict[Key, int]:
    """The vertex in which each strand ends on a cut. There are none where there is no cut."""
    return {key: tip for tip, key in enumerate(tile.strands, first)} if order else {}


def _edges(tile: Tile, copies: int, left_tips: dict[Key, int], right_tips: dict[Key, int]) -> list[Pair]:
    """Those within the copies, and those through a cut, which end at their tip."""
    return [
        (left_tips.get((j, e), j * tile.size + u), right_tips.get((j - copies, e), (j + s) * tile.size + v))
        for j in range(-tile.step if left_tips else 0, copies)
        for e, (u, v, s) in enumerate(tile.links)
        if j + s >= 0 and (right_tips or j + s < copies)
    ]


def _check_order(stated: list[int], drawn: list[int]) -> None:
    """That these are one cyclic order, up to reversal."""
    start = drawn.index(stated[0])
    rest = drawn[start + 1 :] + drawn[:start]
    require(stated[1:] in (rest, rest[::-1]), "the strands do not leave in the stated order")


def _order(tile: Tile, value: Any) -> list[Key] | None:
    if value is None:
        return None
    keys = [integers(key, "a strand", -tile.step, MAX_TABLE, 2) for key in items(value, "an order")]
    order = [(j, e) for j, e in keys]
    require(sorted(order) == tile.strands, "an order must have each strand once")
    return order
