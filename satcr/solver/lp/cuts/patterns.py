"""Patterns: small graphs whose walks in the instance must cross, and so give the LP a row.

Lay a pattern into the instance so that disjoint edges get disjoint walks (see `walks`). Any drawing of the
instance then draws the pattern, if badly. How often its disjoint edges cross, modulo 2, solves the pattern's
*parity equations*, as in every drawing (van Kampen, Hanani, Tutte). So if each solution of those has at least
k crossings, the walks of disjoint edges cross at least k times. A proof of that k is the pattern's *lemma*.

A *parity check* is a set of pairs whose crossings have the same parity in every drawing. K3,3 and K5 are odd
checks, and so have k = 1. Their cuts include that of every Kuratowski subdivision.
"""

from __future__ import annotations

from collections.abc import Iterable
from itertools import combinations, product

import numpy as np

from satcr.base.compiling import as_ends
from satcr.model.instance import Edge, Instance
from satcr.model.proof import Fact, LowerBound, ParityCut
from satcr.solver.lp.cuts.walks import Shape

MOST_EDGES = 62
"""A set of a pattern's edges is the bits of one integer."""


class Pattern:
    """A small graph with the k of its cuts. Rows use that `value` at once, but need `lemma` for a proof.

    If it `is_check`, each of its rows is a parity cut, which needs no lemma. `parts` is (n,) for Kn, (a, b)
    for Ka,b, and else empty. `weight[i, j]` is what a crossing between the walks of two edges counts.
    """

    def __init__(self, edges: Iterable[Edge], value: int, is_check: bool = False) -> None:
        self.edges, self.value, self.is_check = tuple(edges), value, is_check
        self.ends = as_ends(self.edges)
        self.n, self.m = int(self.ends.max()) + 1, len(self.edges)
        assert self.m <= MOST_EDGES
        self.degree = int(np.bincount(self.ends.ravel()).max())
        splits = [(self.n,), *((a, self.n - a) for a in range(1, self.n))]
        self.parts: tuple[int, ...] = next((parts for parts in splits if complete(*parts) == self.edges), ())
        are_disjoint = (self.ends[:, None, :, None] != self.ends[None, :, None, :]).all(axis=(2, 3))
        self.weight = are_disjoint.astype(np.int8)
        self.lemma: LowerBound | None = None

    @property
    def is_kuratowski(self) -> bool:
        return self is K33 or self is K5

    @property
    def is_k3n(self) -> bool:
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


def _kuratowski(*parts: int) -> Pattern:
    """All its pairs together are an odd check, so one of them crosses."""
    pattern = Pattern(complete(*parts), value=1, is_check=True)
    pairs = np.arange(int(pattern.weight.sum()) // 2)
    pattern.lemma = LowerBound(pattern.instance, 1, Fact(pairs, np.ones_like(pairs), 1, ParityCut()))
    return pattern


K33, K5 = _kuratowski(3, 3), _kuratowski(5)

TWO_CYCLES = Pattern([(0, 0), (1, 1), (2, 3), (4, 5)], value=0, is_check=True)
"""Two disjoint cycles, and an edge of each. If those cross, so does another pair of the cycles.

So the row has 1 on each pair of the two cycles, and −1 = 1 − 2 on the pair of the two edges.
"""
TWO_CYCLES.weight[:] = [[0, 1, 0, 0], [1, 0, 0, 0], [0, 0, 0, -2], [0, 0, -2, 0]]
