"""Patterns: small graphs whose walks in the instance must cross, and so give the LP a row.

The walks of disjoint pattern edges cross at least as often as the pattern's parity equations demand.
For K3,3 and K5 that is a parity cut, which includes that of every Kuratowski subdivision.
"""

from __future__ import annotations

from collections.abc import Iterable
from itertools import combinations, product

import numpy as np

from satcr.base.compiling import as_ends
from satcr.model.instance import Edge, Instance
from satcr.model.proof import Fact, LowerBound, ParityCut
from satcr.solver.lp.cuts.pulling import Shape

MOST_EDGES = 62
"""A set of a pattern's edges is the bits of one integer."""


class Pattern:
    """A small plain instance. Rows use `value` at once, but give facts only when `lemma` proves it.

    The row of a parity check is also a parity cut. `parts` is (n,) for Kn and (a, b) for Ka,b.
    """

    def __init__(self, edges: Iterable[Edge], value: int, is_check: bool = False) -> None:
        self.edges, self.value, self.is_check = tuple(edges), value, is_check
        self.ends = as_ends(self.edges)
        self.n, self.m = int(self.ends.max()) + 1, len(self.edges)
        self.degree = int(np.bincount(self.ends.ravel()).max())
        splits = [(self.n,), *((a, self.n - a) for a in range(1, self.n))]
        self.parts: tuple[int, ...] = next((parts for parts in splits if complete(*parts) == self.edges), ())
        assert self.m <= MOST_EDGES
        self.weight = (
            (self.ends[:, None, :, None] != self.ends[None, :, None, :]).all(axis=(2, 3)).astype(np.int8)
        )
        self.lemma: LowerBound | None = None

    @property
    def is_kuratowski(self) -> bool:
        return self is K33 or self is K5

    @property
    def is_claws(self) -> bool:
        """Whether it is a K3,n, whose lemma takes only counting."""
        return self.parts[:1] == (3,)

    @property
    def shape(self) -> Shape:
        return Shape(self.ends, self.weight, self.value)

    @property
    def instance(self) -> Instance:
        return Instance(tuple(range(self.n)), self.edges)


def complete(*parts: int) -> tuple[Edge, ...]:
    """The edges of Kn or of Ka,b."""
    if len(parts) == 1:
        return tuple(combinations(range(parts[0]), 2))
    return tuple(product(range(parts[0]), range(parts[0], sum(parts))))


K33, K5 = Pattern(complete(3, 3), 1, True), Pattern(complete(5), 1, True)
for _pattern in (K33, K5):
    _all = np.arange(int(_pattern.weight.sum()) // 2)
    _pattern.lemma = LowerBound(_pattern.instance, 1, Fact(_all, np.ones_like(_all), 1, ParityCut()))

TWO_CYCLES = Pattern([(0, 0), (1, 1), (2, 3), (4, 5)], 0, True)
"""Two disjoint cycles, and an edge of each. If those cross, so does another pair of the cycles."""
TWO_CYCLES.weight[:] = [[0, 1, 0, 0], [1, 0, 0, 0], [0, 0, 0, -2], [0, 0, -2, 0]]
