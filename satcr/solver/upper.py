"""The upper bound of a whole instance: its best checked drawing.

A drawing counts only once that of the whole instance has been planarized and embedded. For a huge drawing
this takes seconds, so it is not done for each improvement of a core. The search works with the cost that the
cores *promise*, and has the check made when it needs a result and can afford it.

A large graph starts with a book drawing (see `large.book`), whose crossings may be too many to list.
"""

from __future__ import annotations

import math
from collections.abc import Sequence

from satcr.model.drawing import Drawing
from satcr.model.instance import Instance
from satcr.model.result import Book
from satcr.solver import tuning
from satcr.solver.bracket import Bracket
from satcr.solver.cores import Core, lift
from satcr.solver.large.book import book_drawing, list_crossings


class BestDrawing:
    """`cost` is that of `drawing`, or of `book` if there is one, which `drawing` then lists or is None."""

    def __init__(self, instance: Instance, brackets: Sequence[Bracket]) -> None:
        self._instance, self._brackets = instance, brackets
        self.cost: float = math.inf
        self.drawing: Drawing | None = None
        self.book: Book | None = None

    def offer(self, drawing: Drawing) -> None:
        """Keep a checked drawing, if it is the best so far."""
        cost = drawing.cost(self._instance)
        if cost < self.cost:
            self.cost, self.drawing, self.book = cost, drawing, None

    def offer_book(self, book: Book) -> None:
        """Keep a book, if it is the best so far. With weights, only a list of its crossings tells that."""
        if not self._instance.is_plain:
            if self._can_list(book):
                self.offer(list_crossings(self._instance, book))
        elif book.crossings < self.cost:
            self.cost, self.drawing, self.book = book.crossings, None, book

    def start_with_book(self) -> None:
        """Where there is no drawing yet and the heuristic would be slow. A book ignores capacities."""
        is_wanted = any(_wants_book(bracket.core) for bracket in self._brackets)
        if is_wanted and self.cost == math.inf and not self._instance.capacities:
            self.offer_book(book_drawing(self._instance))

    @property
    def promised(self) -> float:
        """The cost once the drawings of the cores have been put together."""
        return min(self.cost, sum(bracket.upper for bracket in self._brackets))

    @property
    def seconds_to_check(self) -> float:
        """About how long `check` would take."""
        if self.promised < self.cost:
            crossings = self.promised if self._instance.is_plain else 0
        elif book := self._book_to_list():
            crossings = book.crossings
        else:
            return 0.0
        return tuning.CHECK_TIME * (crossings + len(self._instance.edges))

    def check(self) -> None:
        """Make `drawing` the best that there is: that of the cores, or else the book with its crossings."""
        if self.promised < self.cost:
            drawn = [(bracket.core, bracket.crossings or ()) for bracket in self._brackets]
            self.offer(lift(self._instance, drawn))
        elif book := self._book_to_list():
            drawing = list_crossings(self._instance, book)
            self.offer(drawing)  # it may have fewer crossings than the book, and then replaces it
            self.drawing = drawing

    def _book_to_list(self) -> Book | None:
        if self.book and self.drawing is None and self._can_list(self.book):
            return self.book
        return None

    def _can_list(self, book: Book) -> bool:
        has_few_edges = len(self._instance.edges) <= tuning.BOOK_LISTED_EDGES
        return has_few_edges and book.crossings <= tuning.BOOK_LISTED_CROSSINGS


def _wants_book(core: Core) -> bool:
    n, m = len(core.vertices), len(core.edges)
    is_dense = m >= n * n / tuning.BOOK_DENSE_DIVISOR
    return m >= tuning.BOOK_MIN_EDGES or (is_dense and m >= tuning.BOOK_DENSE_MIN_EDGES)
