"""The search for pieces, which gives the upper bound of every strip and ring, G □ Pn among them.

Pieces come from three sources. The heuristic draws a few copies and chooses the orders on the cuts itself.
It draws whole members, which are taken apart. And it draws pieces to fit the orders of the best rows so far,
as the cheapest end need not fit the cheapest middle. The best piece of each shape is kept in a stock.
"""

from __future__ import annotations

import random
from collections.abc import Generator

from satcr.base.deadline import Deadline
from satcr.families import tuning
from satcr.families.periodic.gluing import glue
from satcr.families.periodic.pieces import (
    FREE,
    Order,
    Piece,
    canonical,
    crossing_count,
    draw_piece,
    ends_of,
    moved_order,
    straight_piece,
    variants,
)
from satcr.families.periodic.rows import Tiling, best_tiling
from satcr.families.periodic.slicing import take_apart
from satcr.families.periodic.tile import Tile
from satcr.graphs.planarity.planarization import Crossings
from satcr.solver.heuristic.restarts import draw


class UpperBounds:
    """`tiling` is the best for large n so far, and `drawn` has the best drawings of single members."""

    def __init__(self, tile: Tile, seed: int, deadline: Deadline) -> None:
        self.tile, self.deadline = tile, deadline
        self.drawn: dict[int, Crossings] = {}
        self._random = random.Random(seed)
        self._stock: dict[tuple[int, Order | None, Order | None], Piece] = {}
        self._longest = 4 * tile.step + 8
        """The most copies in a part of a row. It grows with the members that are taken apart."""
        self.tiling = self._sketch() or self._straight()
        self._has_changed = False
        """Whether the stock or the longest row has changed since the last `update`."""

    def _sketch(self) -> Tiling | None:
        """A first tiling of a strip, whatever the time: one quick piece, its mirror image and its ends.

        None if the heuristic finds no piece at once. For G □ Pn it always does.
        """
        if self.tile.ring or not self.tile.reflection:
            return None
        shape = Piece(self.tile.step, FREE, FREE)
        self._add_with_ends(draw_piece(self.tile, shape, self._seed(), Deadline(), effort=0))
        return best_tiling(self.tile, self._stock.values(), self._longest) if self._stock else None

    def _straight(self) -> Tiling:
        """A poor tiling that always exists."""
        order = canonical(self.tile, self.tile.strands)
        for shape in (Piece(1, order, order), *self._closing_shapes(order, self.tile.step)):
            self._add(straight_piece(self.tile, shape))
        found = best_tiling(self.tile, self._stock.values(), self._longest)
        assert found
        return found

    def round(self, number: int) -> Generator[None]:
        """Draw from all three sources. Rounds count from 0, and later ones take more copies and effort."""
        effort = tuning.PIECE_EFFORT * tuning.PIECE_EFFORT_GROWTH**number
        for source in (self._free_pieces, self._members, self._fitting_pieces):
            yield from source(number, effort)
            self.update()

    def _leans_on_mirror(self, number: int) -> bool:
        """Whether this round draws no middle and no end to fit an order, which is the slowest drawing.

        Where a strip has a reflection, a free piece can alternate with its mirror image, and the mirror image
        of a front is an end. In the first round that is enough.
        """
        return number == 0 and not self.tile.ring and self.tile.reflection is not None

    def _free_pieces(self, number: int, effort: float) -> Generator[None]:
        step = self.tile.step
        for copies in (step, 2 * step):
            free = draw_piece(self.tile, Piece(copies, FREE, FREE), self._seed(), self.deadline, effort)
            self._add_with_ends(free)
            if free and not self._leans_on_mirror(number):
                self._draw_shape(Piece(step, free.left, free.left), effort)
            yield

    def _members(self, number: int, effort: float) -> Generator[None]:
        """Consecutive n, to meet each residue. The later rounds go through three such ranges in turn."""
        step = self.tile.step
        count = max(2, step)
        first = 4 * step + 2 + number % 3 * count if number else max(self.tile.first_n, 3 * step + 2)
        for n in range(first, first + count):
            self.draw(n, effort)
            yield

    def _fitting_pieces(self, number: int, effort: float) -> Generator[None]:
        step, rows = self.tile.step, self.tiling.rows
        for order in dict.fromkeys(row.repeated[0].left for row in rows):
            assert order
            for copies in range(step, step + min(len(rows), tuning.FITTED_LENGTHS) + number % 3):
                if self._leans_on_mirror(number):
                    shapes = [Piece(copies, None, order)]
                else:
                    shapes = [Piece(copies, order, order), *self._closing_shapes(order, copies)]
                for shape in dict.fromkeys(shapes):
                    self._draw_shape(shape, effort)
                    yield

    def _closing_shapes(self, order: Order, copies: int) -> list[Piece]:
        """What makes a member of pieces that repeat this order."""
        if self.tile.ring:
            return [Piece(copies, moved_order(self.tile, order, self.tile.twist), order)]
        return [Piece(copies, None, order), Piece(copies, order, None)]

    def draw(self, n: int, effort: float) -> None:
        """Let the heuristic draw the member at n."""
        if drawing := draw(self.tile.member(n), self._seed(), self.deadline, effort):
            self._take(n, drawing.crossings)

    def offer(self, n: int, crossings: Crossings) -> None:
        """Take a drawing that was found elsewhere, if it is the best at n."""
        if self._is_best_at(n, crossing_count(crossings)):
            self._take(n, crossings)
            self.update()

    def drawing(self, n: int) -> Crossings:
        """The best that is known at n. If there is none yet, one is made, whatever the time."""
        pieces = self.tiling.pieces(n)
        if pieces and self._is_best_at(n, self.tiling.formula.at(n)):
            self.drawn[n] = glue(self.tile, pieces)
        if n not in self.drawn:
            drawing = draw(self.tile.member(n), self._seed(), Deadline(), 0)
            assert drawing
            self.drawn[n] = drawing.crossings
        return self.drawn[n]

    def update(self) -> None:
        """Make `tiling` the best that the stock allows. Of too many pieces, the oldest unused ones go."""
        if not self._has_changed:
            return
        used = {piece for row in self.tiling.rows for piece in row.before + row.repeated + row.after}
        unused = [shape for shape, piece in self._stock.items() if piece not in used]
        for shape in unused[: -tuning.MOST_PIECES]:
            del self._stock[shape]
        found = best_tiling(self.tile, self._stock.values(), self._longest)
        if found and found.rank < self.tiling.rank:
            self.tiling = found
        self._has_changed = False

    def _is_best_at(self, n: int, crossings: int) -> bool:
        return n not in self.drawn or crossings < crossing_count(self.drawn[n])

    def _take(self, n: int, crossings: Crossings) -> None:
        if self._is_best_at(n, crossing_count(crossings)):
            self.drawn[n] = crossings
        if (longest := min(2 * n, tuning.LONGEST_ROW)) > self._longest:
            self._longest, self._has_changed = longest, True
        for piece in take_apart(self.tile, n, crossings):
            self._add(piece)

    def _draw_shape(self, shape: Piece, effort: float) -> None:
        self._add(draw_piece(self.tile, shape, self._seed(), self.deadline, effort))

    def _add_with_ends(self, piece: Piece | None) -> None:
        self._add(piece)
        if piece and not self.tile.ring:
            for end in ends_of(self.tile, piece):
                self._add(end)

    def _add(self, piece: Piece | None) -> None:
        """Nothing enters the stock unchecked."""
        checked = piece.checked(self.tile) if piece and self._is_best_of_shape(piece) else None
        for each in variants(self.tile, checked) if checked else ():
            if self._is_best_of_shape(each):
                self._stock[each.copies, *each.cuts] = each
                self._has_changed = True

    def _is_best_of_shape(self, piece: Piece) -> bool:
        known = self._stock.get((piece.copies, *piece.cuts))
        return known is None or piece.cost < known.cost

    def _seed(self) -> int:
        return self._random.getrandbits(30)
