"""Finding pieces: members are drawn and taken apart, and pieces are drawn to fit the best orders."""

from __future__ import annotations

import random
from collections.abc import Generator

from satcr.base.deadline import Deadline
from satcr.families.periodic.gluing import glue, take_apart
from satcr.families.periodic.pieces import (
    FREE,
    Order,
    Piece,
    canonical,
    draw_piece,
    moved_order,
    straight_piece,
    strands,
    variants,
)
from satcr.families.periodic.rows import Tiling, Walks
from satcr.families.periodic.tile import Tile
from satcr.graphs.planarity.planarization import Crossings
from satcr.solver.heuristic.restarts import draw

MOST_PIECES = 600
"""The search for rows takes memory in the square of this."""


def count(crossings: Crossings) -> int:
    return sum(map(len, crossings)) // 2


class UpperBounds:
    """`tiling` is the best for large n so far, and `drawn` has the best drawings of single members."""

    def __init__(self, tile: Tile, seed: int, deadline: Deadline) -> None:
        self.tile, self.deadline = tile, deadline
        self.drawn: dict[int, Crossings] = {}
        self._random = random.Random(seed)
        self._stock: dict[tuple[int, Order | None, Order | None], Piece] = {}
        self._longest = 4 * tile.step + 8
        self.tiling = self._first()

    def _first(self) -> Tiling:
        """Some tiling, whatever the time."""
        order = canonical(self.tile, strands(self.tile))
        for shape in (Piece(1, order, order), *self._ends(order, self.tile.step)):
            self._add(straight_piece(self.tile, shape))
        found = Walks(self.tile, self._stock.values(), self._longest).best()
        assert found
        return found

    def _ends(self, order: Order, copies: int) -> list[Piece]:
        """What makes a member of pieces that repeat this order."""
        if self.tile.ring:
            return [Piece(copies, moved_order(self.tile, order, self.tile.twist), order)]
        return [Piece(copies, None, order), Piece(copies, order, None)]

    def round(self, number: int) -> Generator[None]:
        """Later rounds take longer members and more effort."""
        tile, step, effort = self.tile, self.tile.step, 0.5 * 1.5**number
        for copies in (1, 2):
            if free := self._draw(Piece(copies * step, FREE, FREE), effort):
                self._draw(Piece(step, free.left, free.left), effort)
            yield
        self._update()
        first = 4 * step + 2 + number % 3 * max(2, step) if number else max(tile.first_n, 3 * step + 2)
        for n in range(first, first + max(2, step)):
            self.draw(n, effort)
            yield
        self._update()
        for order in dict.fromkeys(row.repeated[0].left for row in self.tiling.rows):
            assert order
            for copies in range(step, step + min(len(self.tiling.rows), 4) + number % 3):
                for shape in dict.fromkeys([Piece(copies, order, order), *self._ends(order, copies)]):
                    self._draw(shape, effort)
                    yield
        self._update()

    def draw(self, n: int, effort: float) -> None:
        if drawing := draw(self.tile.member(n), self._seed(), self.deadline, effort):
            self._take(n, drawing.crossings)

    def offer(self, n: int, crossings: Crossings) -> None:
        if n not in self.drawn or count(crossings) < count(self.drawn[n]):
            self._take(n, crossings)
            self._update()

    def drawing(self, n: int) -> Crossings:
        """The best that is known at n."""
        if (pieces := self.tiling.pieces(n)) and (
            n not in self.drawn or self.tiling.formula.at(n) < count(self.drawn[n])
        ):
            self.drawn[n] = glue(self.tile, pieces)
        if n not in self.drawn:
            drawing = draw(self.tile.member(n), self._seed(), Deadline(), 0)
            assert drawing
            self.drawn[n] = drawing.crossings
        return self.drawn[n]

    def _take(self, n: int, crossings: Crossings) -> None:
        if n not in self.drawn or count(crossings) < count(self.drawn[n]):
            self.drawn[n] = crossings
        self._longest = max(self._longest, min(2 * n, 48))
        for piece in take_apart(self.tile, n, crossings):
            self._add(piece)

    def _draw(self, shape: Piece, effort: float) -> Piece | None:
        piece = draw_piece(self.tile, shape, self._seed(), self.deadline, effort)
        self._add(piece)
        return piece

    def _add(self, piece: Piece | None) -> None:
        if piece and self._is_better(piece) and (piece := piece.checked(self.tile)):
            for each in variants(self.tile, piece):
                if self._is_better(each):
                    self._stock[each.copies, *each.cuts] = each

    def _is_better(self, piece: Piece) -> bool:
        known = self._stock.get((piece.copies, *piece.cuts))
        return known is None or piece.cost < known.cost

    def _update(self) -> None:
        used = {piece for row in self.tiling.rows for piece in row.before + row.repeated + row.after}
        for key in [key for key, piece in self._stock.items() if piece not in used][:-MOST_PIECES]:
            del self._stock[key]
        found = Walks(self.tile, self._stock.values(), self._longest).best()
        self.tiling = min(self.tiling, found or self.tiling, key=lambda tiling: tiling.rank)

    def _seed(self) -> int:
        return self._random.getrandbits(30)
