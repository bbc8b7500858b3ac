"""The best checked drawing of the whole instance, and the time that checking a better one would take."""

from __future__ import annotations

import math
from collections.abc import Sequence

from satcr.model.drawing import Drawing
from satcr.model.instance import Instance
from satcr.model.result import Book
from satcr.solver.bracket import Bracket
from satcr.solver.cores import lift
from satcr.solver.large.book import listed, open_book

BOOK_EDGES = 600
"""From here on the heuristic takes a while to give its first drawing."""

DENSE_EDGES = 200
"""From here on it may not match the book of a graph that has a good part of all edges."""

LISTED_CROSSINGS, LISTED_EDGES = 1_600_000, 20_000
"""A book with more is only counted. Listing and checking its crossings would take a gigabyte, or minutes."""

SECONDS_EACH = 2e-6
"""To check a drawing, for each crossing and each edge."""


class Upper:
    """`cost` is that of `drawing`, or of `book` if there is one, which `drawing` then lists or is None."""

    def __init__(self, instance: Instance, brackets: Sequence[Bracket]) -> None:
        self._instance, self._brackets = instance, brackets
        self.cost: float = math.inf
        self.drawing: Drawing | None = None
        self.book: Book | None = None

    def offer(self, drawing: Drawing) -> None:
        if (cost := drawing.cost(self._instance)) < self.cost:
            self.cost, self.drawing, self.book = cost, drawing, None

    def offer_book(self, book: Book) -> None:
        if not self._instance.is_plain:
            if self._can_list(book):
                self.offer(listed(self._instance, book))
        elif book.crossings < self.cost:
            self.cost, self.drawing, self.book = book.crossings, None, book

    def start(self) -> None:
        sizes = [(len(one.core.vertices), len(one.core.edges)) for one in self._brackets]
        is_wanted = any(m >= BOOK_EDGES or m >= max(DENSE_EDGES, n * n / 5) for n, m in sizes)
        if is_wanted and self.cost == math.inf and not self._instance.capacities:
            self.offer_book(open_book(self._instance))

    @property
    def promised(self) -> float:
        """The cost once the drawings of the cores have been put together."""
        return min(self.cost, sum(bracket.upper for bracket in self._brackets))

    @property
    def seconds_due(self) -> float:
        """About how long `settle` would take."""
        if self.promised < self.cost:
            crossings = self.promised if self._instance.is_plain else 0
        elif self.book and self.drawing is None and self._can_list(self.book):
            crossings = self.book.crossings
        else:
            return 0.0
        return SECONDS_EACH * (crossings + len(self._instance.edges))

    def settle(self) -> None:
        """Make `drawing` the best that there is."""
        if self.promised < self.cost:
            self.offer(lift(self._instance, [(one.core, one.crossings or ()) for one in self._brackets]))
        elif self.book and self.drawing is None and self._can_list(self.book):
            self.offer(drawing := listed(self._instance, self.book))
            self.drawing = drawing

    def _can_list(self, book: Book) -> bool:
        return book.crossings <= LISTED_CROSSINGS and len(self._instance.edges) <= LISTED_EDGES
