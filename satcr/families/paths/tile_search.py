"""The search for the tiles of G □ Pn, which is that for the pieces of any strip, and the an − b they give."""

from __future__ import annotations

import math
from collections.abc import Generator
from dataclasses import dataclass
from fractions import Fraction

from satcr.base.deadline import Deadline
from satcr.families import tuning
from satcr.families.paths.tiles import Order, ProductTile, ProductTiling, strip_of
from satcr.families.periodic.pieces import draw_piece
from satcr.families.periodic.upper import UpperBounds
from satcr.model.factor import Factor


@dataclass(frozen=True)
class LinearBound:
    """cr(G □ Pn) ≤ an − b from `tiling.first_n` on. Unless `is_linear`, the tiles take fewer for some n."""

    a: int
    b: int
    is_linear: bool
    tiling: ProductTiling

    @classmethod
    def of(cls, tiling: ProductTiling) -> LinearBound:
        """The best bound with integers a and b that all the families keep."""
        slopes = {Fraction(family.middle.cost, family.middle.copies) for family in tiling.families}
        a = math.ceil(max(slopes))
        savings = {a * family.first_n - family.front.cost - family.end.cost for family in tiling.families}
        return cls(a, min(savings), slopes == {a} and len(savings) == 1, tiling)

    def at(self, n: int) -> int:
        return self.a * n - self.b

    @property
    def is_zero(self) -> bool:
        return self.a == self.b == 0

    @property
    def rank(self) -> tuple[int, int, bool, int]:
        """Less is better."""
        return self.a, -self.b, not self.is_linear, self.tiling.first_n


class TileSearch:
    """There is some tiling from the start, whatever the time."""

    def __init__(self, graph: Factor, seed: int, deadline: Deadline) -> None:
        self.graph = graph
        self._pieces = UpperBounds(strip_of(graph), seed, deadline)
        self._rounds_begun = 0

    def rounds(self, count: int) -> Generator[None]:
        """So many more rounds of drawing, unless the product turns out to be planar."""
        for _ in range(count):
            steps = self._pieces.round(min(self._rounds_begun, tuning.PIECE_ROUNDS - 1))
            self._rounds_begun += 1
            for _ in steps:
                formula = self._pieces.tiling.formula
                if formula.slope == 0 and not any(formula.constants):
                    return
                yield

    def best(self) -> LinearBound:
        """From all pieces so far, even those of a round that was stopped."""
        self._pieces.update()
        return LinearBound.of(ProductTiling.of(self.graph, self._pieces.tiling))


def draw_tile(
    graph: Factor,
    copies: int,
    left: Order | None,
    right: Order,
    seed: int,
    deadline: Deadline,
    effort: float = tuning.PIECE_EFFORT,
) -> ProductTile | None:
    """One front or middle tile with these orders. Where an order is empty, the heuristic chooses it."""
    piece = draw_piece(strip_of(graph), ProductTile(copies, left, right).piece(graph), seed, deadline, effort)
    return None if piece is None else ProductTile.of(graph, piece)
