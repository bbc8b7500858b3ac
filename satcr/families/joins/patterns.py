"""A drawing of G with a few stars, and the drawings of G + nK1 in which they are repeated side by side.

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
from satcr.families.paths.tiles import Crossings, Order, canonical
from satcr.model.factor import Factor
from satcr.model.instance import Edge


def join_edges(graph: Factor, n: int) -> tuple[Edge, ...]:
    return (*graph.edges, *((v, graph.order + i) for i in range(n) for v in range(graph.order)))


def owner(graph: Factor, edge: int) -> int:
    """0 for an edge of G, and i + 1 for one of star i."""
    return max(0, (edge - len(graph.edges)) // graph.order + 1)


@dataclass(frozen=True, eq=False)
class Pattern:
    """A good drawing of G + kK1."""

    graph: Factor
    k: int
    crossings: Crossings

    @cached_property
    def record(self) -> Record:
        return drawing_record(self.graph.order + self.k, join_edges(self.graph, self.k), self.crossings)

    @cached_property
    def table(self) -> Array:
        """The crossings between owners. A star's entry with itself is what two copies of it have."""
        table = np.zeros((self.k + 1, self.k + 1), np.int64)
        for e, others in enumerate(self.crossings):
            for f in others:
                table[owner(self.graph, e), owner(self.graph, f)] += 1
        np.fill_diagonal(table, [table[0, 0] // 2] + [zarankiewicz(self.graph.order, 3)] * self.k)
        return table

    def costs(self, counts: Array) -> Array:
        """The crossings with `counts[…, i]` copies of star i."""
        between = self.table[1:, 1:]
        twice = ((counts @ between - between[0, 0]) * counts).sum(-1)
        return self.table[0, 0] + counts @ self.table[0, 1:] + twice // 2

    def order(self, star: int) -> Order:
        return canonical(self._rotation(star))

    def _rotation(self, star: int) -> list[int]:
        m = self.graph.order
        return [(e - len(self.graph.edges)) % m for e in self.record["rotations"][m + star]]

    def repeated(self, counts: Sequence[int]) -> Crossings:
        """Each edge of a star becomes a ribbon, with a strand for each copy."""
        m, own = self.graph.order, len(self.graph.edges)
        starts = list(accumulate((m * count for count in counts), initial=own))
        # From left to right, as seen when going from the edge's first end.
        ribbons = [[e] for e in range(own)] + [[] for _ in range(m * self.k)]
        at_centre: list[list[int]] = [[] for _ in range(starts[-1])]
        for star in range(self.k):
            around, copies = self._rotation(star), range(starts[star], starts[star + 1], m)
            for half, stack in ((around[: m // 2], copies), (around[m // 2 :], copies[::-1])):
                _fan_out(half, stack, at_centre)
                for v in half:
                    ribbons[own + star * m + v] = [first + v for first in stack]
        pairs = sorted((e, f) for e, others in enumerate(self.crossings) for f in others if e < f)
        side = dict(zip(pairs, self.record["sides"], strict=True))
        found: list[tuple[int, ...]] = [()] * starts[-1]
        for e, others in enumerate(self.crossings):
            met = []
            for f in others:
                met += ribbons[f][:: -1 if side[min(e, f), max(e, f)] ^ (e > f) else 1]
            for strand in ribbons[e]:
                found[strand] = (*met, *reversed(at_centre[strand]))
        return tuple(found)


def _fan_out(half: Sequence[int], stack: Sequence[int], met: list[list[int]]) -> None:
    """The centres stand in a row. On one side of it, sort the strands from fans into ribbons."""
    for i, first in enumerate(stack):
        for a, v in enumerate(half):
            for w in half[:a:-1]:
                for earlier in reversed(stack[:i]):
                    met[first + v].append(earlier + w)
                    met[earlier + w].append(first + v)
