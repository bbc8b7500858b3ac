"""A drawing of G with a few stars, and the drawings of G + nK1 in which these are repeated side by side.

Such a drawing is a *pattern*. To repeat a star, widen each of its edges into a ribbon with one strand for
each copy, and put the centres in a row, with half of the ribbons on either side. Each copy then crosses the
rest as the star did, and two copies cross Z(m, 3) times (Lemma 3 of docs/joins-proof.md).

In G + nK1, star i has the centre m + i. The edges are those of G, and then star by star those from each
vertex of G to the centre.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate

import numpy as np

from satcr.base.compiling import Array
from satcr.certificate.records import Record, drawing_record
from satcr.families.formula import zarankiewicz
from satcr.families.paths.tiles import Order, canonical
from satcr.graphs.planarity.planarization import Crossings
from satcr.model.factor import Factor
from satcr.model.instance import Edge


def join_edges(graph: Factor, n: int) -> tuple[Edge, ...]:
    """The edges of G + nK1."""
    return (*graph.edges, *((v, graph.order + i) for i in range(n) for v in range(graph.order)))


def owner(graph: Factor, edge: int) -> int:
    """0 for an edge of G, and i + 1 for one of star i."""
    if edge < len(graph.edges):
        return 0
    return (edge - len(graph.edges)) // graph.order + 1


@dataclass(frozen=True, eq=False)
class StarPattern:
    """A good drawing of G + kK1."""

    graph: Factor
    k: int
    crossings: Crossings

    @cached_property
    def record(self) -> Record:
        """As a certificate holds it: with the rotation at each vertex, and the side of each crossing."""
        return drawing_record(self.graph.order + self.k, join_edges(self.graph, self.k), self.crossings)

    @cached_property
    def _table(self) -> Array:
        """For each two owners, how often an edge of the first meets one of the second."""
        table = np.zeros((self.k + 1, self.k + 1), np.int64)
        for e, others in enumerate(self.crossings):
            for f in others:
                table[owner(self.graph, e), owner(self.graph, f)] += 1
        return table

    @property
    def within(self) -> int:
        """The crossings of G with itself."""
        return int(self._table[0, 0]) // 2

    @property
    def with_graph(self) -> Array:
        """The crossings of each star with G."""
        return self._table[0, 1:]

    @cached_property
    def between(self) -> Array:
        """The crossings of each two stars. A star's entry with itself is what two copies of it have."""
        between = self._table[1:, 1:].copy()
        np.fill_diagonal(between, zarankiewicz(self.graph.order, 3))
        return between

    def costs(self, counts: Array) -> Array:
        """The crossings with `counts[…, i]` copies of star i."""
        # No copy crosses itself, and each crossing is counted from both of its stars.
        on_each_copy = counts @ self.between - zarankiewicz(self.graph.order, 3)
        return self.within + counts @ self.with_graph + (on_each_copy * counts).sum(-1) // 2

    def order(self, star: int) -> Order:
        """The cyclic order in which the star's edges leave its centre, up to reversal."""
        return canonical(self._rotation(star))

    def _rotation(self, star: int) -> list[int]:
        m = self.graph.order
        return [(e - len(self.graph.edges)) % m for e in self.record["rotations"][m + star]]

    def repeated(self, counts: Sequence[int]) -> Crossings:
        """The drawing with `counts[i]` copies of star i. The copies of each star are numbered in a row."""
        ribbons, at_centre = self._ribbons(counts)
        pairs = sorted((e, f) for e, others in enumerate(self.crossings) for f in others if e < f)
        side = dict(zip(pairs, self.record["sides"], strict=True))
        found: list[tuple[int, ...]] = [()] * len(at_centre)
        for e, others in enumerate(self.crossings):
            met: list[int] = []
            for f in others:
                # The side of a crossing is stored as the lower edge sees it.
                is_backwards = side[e, f] if e < f else not side[f, e]
                met += reversed(ribbons[f]) if is_backwards else ribbons[f]
            for strand in ribbons[e]:
                found[strand] = (*met, *reversed(at_centre[strand]))
        return tuple(found)

    def _ribbons(self, counts: Sequence[int]) -> tuple[list[list[int]], list[list[int]]]:
        """The strands of each edge of the pattern, and the strands that each strand meets near its centre.

        A ribbon is listed from left to right, as seen when going from the edge's first end.
        """
        m, graph_edges = self.graph.order, len(self.graph.edges)
        starts = list(accumulate((m * count for count in counts), initial=graph_edges))
        ribbons = [[e] for e in range(graph_edges)] + [[] for _ in range(m * self.k)]
        at_centre: list[list[int]] = [[] for _ in range(starts[-1])]
        for star in range(self.k):
            around, copies = self._rotation(star), range(starts[star], starts[star + 1], m)
            for half, row in ((around[: m // 2], copies), (around[m // 2 :], copies[::-1])):
                _fan_out(half, row, at_centre)
                for v in half:
                    ribbons[graph_edges + star * m + v] = [first + v for first in row]
        return ribbons, at_centre


def _fan_out(half: Sequence[int], row: Sequence[int], met: list[list[int]]) -> None:
    """The centres stand in a row. On one side of it, sort the strands from fans into ribbons.

    `half` has the vertices of G whose ribbons leave on this side, and `row` the first edge of each copy.
    """
    for i, first in enumerate(row):
        for place, v in enumerate(half):
            for w in reversed(half[place + 1 :]):
                for earlier in reversed(row[:i]):
                    met[first + v].append(earlier + w)
                    met[earlier + w].append(first + v)
