"""The types of stars, and how often each must cross another or an edge of G. See docs/joins-proof.md.

The vertices of G are numbered in the order of the first star's edges. A type is a matrix Y over GF(2): the
star's edge to a is that of the first star, pulled over the vertices b with Y[a, b] = 1.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache, lru_cache
from itertools import combinations, permutations

import numpy as np

from satcr.base.compiling import Array

LARGEST = 6
"""The most vertices of G. With 7 there are 12 million types, and cr(K7,n) is an open problem."""


class Types:
    """Type t has the t-th least of `codes`. A code has a bit for each Y[a, b] with 0 ≠ a ≠ b ≠ 0."""

    def __init__(self, m: int) -> None:
        self.m, inner = m, range(1, m)
        bit = {cell: 1 << i for i, cell in enumerate(permutations(inner, 2))}
        codes = np.array(
            [sum(bit[a, b] for a, b in combinations(p, 2) if a > b) for p in permutations(inner)]
        )
        for a, b in list(combinations(inner, 2))[1:]:
            codes = np.concatenate((codes, codes ^ bit[a, b] ^ bit[b, a]))
        self.codes = np.sort(codes)
        has = {cell: (self.codes & value) > 0 for cell, value in bit.items()}
        self._opposites = np.sum([(has[a, b] ^ (a > b)) * bit[b, a] for a, b in bit], 0)
        self._columns = np.zeros((m, len(codes)), np.uint8)
        for a, b in bit:
            self._columns[b] |= has[a, b].astype(np.uint8) << a
        lines = [sum(bit[cell] for cell in bit if cell[side] == a) for a in inner for side in (0, 1)]
        self._fewest = _distances([*bit.values(), *lines], sum(bit.values()))
        self.with_star = lru_cache(600)(self._with_star)
        self.with_edge = cache(self._with_edge)
        self.with_edges = lru_cache(8)(self._with_edges)

    def __len__(self) -> int:
        return len(self.codes)

    def between(self, these: Sequence[int] | Array, those: Sequence[int] | Array) -> Array:
        """The table of d, the fewest crossings of two stars."""
        return self._fewest[self.codes[these, None] ^ self._opposites[those]]

    def among(self, stars: Sequence[int]) -> int:
        return sum(self.with_star(a).item(b) for a, b in combinations(stars, 2))

    def _with_star(self, star: int) -> Array:
        return self._fewest.take(self._opposites ^ self.codes[star]).astype(np.int16)

    def _with_edge(self, b: int, c: int, crossed: int) -> Array:
        """For each type, the fewest crossings with bc if that crosses the first star's edges `crossed`."""
        odd = (self._columns[b] ^ self._columns[c] ^ crossed) & (255 ^ 1 << b ^ 1 << c)
        count = np.array([i.bit_count() for i in range(1 << self.m)], np.int8)[odd]
        return np.minimum(count, self.m - 2 - count)

    def _with_edges(self, edges: tuple[tuple[int, int], ...]) -> Array:
        return sum((self.with_edge(b, c, 0) for b, c in edges), np.zeros(len(self), np.int8))


types_on = cache(Types)


def _distances(moves: list[int], full: int) -> Array:
    """For each code, the fewest moves that lead there from 0 or from its complement."""
    distance = np.full(full + 1, 99, np.int8)
    distance[[0, full]] = reach = 0
    while len(border := np.flatnonzero(distance == reach)):
        reach += 1
        for move in moves:
            distance[border ^ move] = np.minimum(distance[border ^ move], reach)
    return distance
