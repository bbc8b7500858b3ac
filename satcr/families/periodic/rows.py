"""Upper bounds for every n: the cheapest rows of pieces, one for each residue of n.

Take the orders on the cuts as the nodes of a digraph, and each piece as an arc from its left order to its
right one. A row of pieces is then a walk. A closed walk can be repeated, so the cheapest one for its length
gives the slope. What remains of a member is a walk from the front to the end of a strip, or one that closes
a ring, and gives the constant. One table of shortest walks, by their number of copies, answers both.
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from satcr.base.compiling import Array
from satcr.families import tuning
from satcr.families.formula import Formula
from satcr.families.periodic.pieces import Order, Piece, moved_order
from satcr.families.periodic.tile import Tile

Pieces = tuple[Piece, ...]

SAME_SLOPE = 1e-4
"""The table of walks holds 32-bit floats, so slopes that are as close as this count as equal."""


def copies(pieces: Pieces) -> int:
    return sum(piece.copies for piece in pieces)


def cost(pieces: Pieces) -> int:
    return sum(piece.cost for piece in pieces)


@dataclass(frozen=True)
class PieceRow:
    """`before`, then `repeated` t ≥ 0 times, then `after`. A ring has nothing before.

    With t = 0 it draws the member at `first_n`.
    """

    before: Pieces
    repeated: Pieces
    after: Pieces
    first_n: int

    def pieces(self, n: int) -> Pieces:
        return self.before + self.repeated * ((n - self.first_n) // copies(self.repeated)) + self.after


@dataclass(frozen=True)
class Tiling:
    """`rows[r]` draws each n ≡ r from its first on, with at most as many crossings as `formula` says."""

    formula: Formula
    rows: tuple[PieceRow, ...]

    @classmethod
    def of(cls, rows: Iterable[PieceRow]) -> Tiling:
        """From P rows that each repeat P copies, one for each residue."""
        rows = list(rows)
        period = len(rows)
        rows.sort(key=lambda row: row.first_n % period)
        slope = Fraction(max(cost(row.repeated) for row in rows), period)
        constants = [cost(row.before + row.after) - slope * row.first_n for row in rows]
        return cls(Formula.of(slope, constants), tuple(rows))

    @property
    def from_n(self) -> int:
        """Every n from here on is drawn."""
        return max(row.first_n for row in self.rows) - len(self.rows) + 1

    @property
    def rows_by_start(self) -> list[PieceRow]:
        return sorted(self.rows, key=lambda row: row.first_n)

    def pieces(self, n: int) -> Pieces | None:
        """None for an n that is too small."""
        row = self.rows[n % len(self.rows)]
        return row.pieces(n) if n >= row.first_n else None

    @property
    def rank(self) -> _Rank:
        """Less is better."""
        return _rank(
            [_RowSizes(row.first_n, cost(row.before + row.after), cost(row.repeated)) for row in self.rows]
        )


class _RowSizes(NamedTuple):
    """Of a row: its first n, its crossings there, and those of each repetition."""

    first_n: int
    fixed: int
    repeated: int


class _Rank(NamedTuple):
    slope: Fraction
    mean_constant: Fraction
    period: int
    latest_start: int


def _rank(rows: list[_RowSizes]) -> _Rank:
    period, starts = len(rows), [row.first_n for row in rows]
    slope = Fraction(max(row.repeated for row in rows), period)
    return _Rank(slope, (sum(row.fixed for row in rows) - slope * sum(starts)) / period, period, max(starts))


class _Choice(NamedTuple):
    """A row whose pieces are not yet looked up: it repeats at the node `order`."""

    order: int
    sizes: _RowSizes


def best_tiling(tile: Tile, stock: Iterable[Piece], longest: int) -> Tiling | None:
    """The best that these pieces allow, if no part of a row has more than `longest` copies."""
    walks = _Walks(tile, stock, longest)
    slopes = walks.slopes(min(longest, tuning.LONGEST_PERIOD))
    found: dict[_Rank, list[_Choice]] = {}
    least_slope = math.inf
    for period in sorted(slopes, key=slopes.__getitem__):
        if slopes[period] > least_slope + SAME_SLOPE:
            break
        is_long = period > max(tuning.SHORT_PERIOD, 2 * tile.step)
        if is_long and slopes[period] > least_slope - SAME_SLOPE:
            continue
        choices = [choice for residue in range(period) if (choice := walks.choose(period, residue))]
        if len(choices) == period:
            rank = _rank([choice.sizes for choice in choices])
            found[rank], least_slope = choices, min(least_slope, float(rank.slope))
    if not found:
        return None
    best = min(found)
    return Tiling.of(walks.row(best.period, choice) for choice in found[best])


class _Walks:
    """`least[c, t, s]` is the least cost of a row of c copies from the node s to the node t.

    The nodes are the orders, and then `front` and `end`, where a strip has no cut. `rest[c, s]` is the least
    cost of c copies that make a whole member with a closed walk at the order s.
    """

    def __init__(self, tile: Tile, stock: Iterable[Piece], longest: int) -> None:
        self.tile, self.longest = tile, longest
        self.stock = [piece for piece in stock if piece.copies <= longest]
        orders = list(dict.fromkeys(order for piece in self.stock for order in piece.cuts if order))
        node: dict[Order | None, int] = {order: i for i, order in enumerate(orders)}
        self.orders, self.front, self.end = np.arange(len(orders)), len(orders), len(orders) + 1
        arcs = [
            (node.get(piece.right, self.end), node.get(piece.left, self.front), piece.copies, piece.cost, i)
            for i, piece in enumerate(self.stock)
        ]
        self.head, self.tail, self.length, self.price, self.piece_number = np.array(sorted(arcs)).T
        self.least = self._shortest_walks()
        if tile.ring:
            # A row that ends in the order t closes up with one that starts in its twist.
            twisted = [node.get(moved_order(tile, order, tile.twist), self.front) for order in orders]
            self.closing = np.full(self.end + 1, self.end)
            self.closing[twisted] = self.orders
            self.rest = self.least[:-1, self.closing[self.orders], self.orders]
        else:
            ways = self._front_and_end()
            self.rest, self.copies_before = ways.min(axis=1), ways.argmin(axis=1)
        self.rest[: tile.copies(tile.first_n)] = np.inf

    def _shortest_walks(self) -> Array:
        heads, first_arcs = np.unique(self.head, return_index=True)
        # One layer more stays infinite. It is looked up, as layer −1, for an arc that is too long.
        least = np.full((self.longest + 2, self.end + 1, self.end + 1), np.inf, np.float32)
        np.fill_diagonal(least[0], 0)
        price = self.price[:, None].astype(np.float32)
        for c in range(1, self.longest + 1):
            by_last_arc = least[np.maximum(c - self.length, -1), self.tail] + price
            least[c, heads] = np.minimum.reduceat(by_last_arc, first_arcs)
        return least

    def _front_and_end(self) -> Array:
        """At [c, k, s]: the least cost of k copies from the front to s, and c − k from there to the end."""
        count = self.longest + 1
        ways = np.full((count, count, len(self.orders)), np.inf, np.float32)
        for k in range(count):
            to_end = self.least[: count - k, self.end, self.orders]
            ways[k:, k] = self.least[k, self.orders, self.front] + to_end
        return ways

    def slopes(self, longest_period: int) -> dict[int, float]:
        """For each period, the least cost per copy of a closed walk."""
        cheapest = self.least[1 : longest_period + 1, self.orders, self.orders].min(axis=1)
        return {period: price / period for period, price in enumerate(cheapest.tolist(), 1)}

    def choose(self, period: int, residue: int) -> _Choice | None:
        """The row of least slope, then of least constant, and then the shortest."""
        lengths = np.arange(self.tile.copies(residue) % period, self.longest + 1, period)
        can_finish = np.isfinite(self.rest[lengths]).any(axis=0)
        repeat = np.where(can_finish, self.least[period, self.orders, self.orders], np.inf)
        cheapest = repeat.min()
        if cheapest == np.inf:
            return None
        # These are the constants, times the period.
        excess = np.where(
            repeat == cheapest, self.rest[lengths] * period - cheapest * lengths[:, None], np.inf
        )
        i, order = divmod(int(np.argmin(excess)), len(self.orders))
        c = int(lengths[i])
        return _Choice(order, _RowSizes(c - self.tile.spare, int(self.rest[c, order]), int(cheapest)))

    def row(self, period: int, choice: _Choice) -> PieceRow:
        order, first_n = choice.order, choice.sizes.first_n
        c, repeated = self.tile.copies(first_n), self._pieces(period, order, order)
        if self.tile.ring:
            return PieceRow((), repeated, self._pieces(c, order, self.closing[order]), first_n)
        k = self.copies_before[c, order]
        before, after = self._pieces(k, self.front, order), self._pieces(c - k, order, self.end)
        return PieceRow(before, repeated, after, first_n)

    def _pieces(self, c: int, start: int, end: int) -> Pieces:
        """A cheapest row of c copies, traced back from its end."""
        found = []
        while c:
            by_last_arc = self.least[np.maximum(c - self.length, -1), self.tail, start] + self.price
            arc = np.argmin(np.where(self.head == end, by_last_arc, np.inf))
            found.append(self.stock[self.piece_number[arc]])
            c, end = c - self.length[arc], self.tail[arc]
        return tuple(reversed(found))
