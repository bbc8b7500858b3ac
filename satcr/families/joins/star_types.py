"""The types of stars in a drawing of G + nK1, and how often each must cross another star or an edge of G.

A star is a new vertex with its edges to the m vertices of G. Take one star as the first, and number the
vertices of G in the order of its edges. Up to the parity of crossings, the edge from any other star to a is
that of the first star, pulled over some vertices b. The star's *type* is the matrix Y over GF(2) that has
Y[a, b] = 1 for those. Two edges whose crossings are odd do cross, so types give lower bounds on crossings.

Pulling an edge over the centre of another star complements a row or a column of the matrix of their
crossings. That is a *switching*, and the types do not tell which has happened, so each bound is the least
over all switchings. docs/joins-proof.md has the definitions (U, c and d) and the proof (Lemma 1).
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache, lru_cache
from itertools import combinations, permutations

import numpy as np

from satcr.base.compiling import Array

LARGEST = 6
"""The most vertices of G. With 7 there are 12 million types, and cr(K7,n) is an open problem."""

KEPT_STAR_ROWS, KEPT_PLACEMENTS = 600, 8
"""How many results of `with_star` and of `with_edges` are cached. Each has an entry for every type."""

Cell = tuple[int, int]


class StarTypes:
    """All types for one m. Type t has the t-th least of `codes`, so the first star has the type 0.

    A type is switched so that its row 0, its column 0 and Y[1, 2] are zero. Its code has one bit for each
    cell outside that row and column, in the order of `cells`.
    """

    def __init__(self, m: int) -> None:
        self.m = m
        self.cells: list[Cell] = [(a, b) for a, b in permutations(range(1, m), 2)]
        bit = {cell: 1 << i for i, cell in enumerate(self.cells)}
        self.codes = _all_codes(m, bit)
        entry = {cell: (self.codes & value) > 0 for cell, value in bit.items()}
        # For each type the code of U + Yᵀ, where U[b, a] = 1 for b < a.
        self._transposed = np.sum([(entry[a, b] ^ (b < a)) * bit[b, a] for a, b in bit], 0)
        # For each b and each type, the a with Y[a, b] = 1, as a set of bits.
        self._columns = np.zeros((m, len(self.codes)), np.uint8)
        for a, b in bit:
            self._columns[b] |= entry[a, b].astype(np.uint8) << a
        self._fewest_ones = _fewest_ones(m, bit)
        self.with_star = lru_cache(KEPT_STAR_ROWS)(self._with_star)
        self.with_edge = cache(self._with_edge)
        self.with_edges = lru_cache(KEPT_PLACEMENTS)(self._with_edges)

    def __len__(self) -> int:
        return len(self.codes)

    def ones(self, star: int) -> list[Cell]:
        """The cells in which the matrix of this type has a 1."""
        return [cell for i, cell in enumerate(self.cells) if int(self.codes[star]) >> i & 1]

    def between(self, these: Sequence[int] | Array, those: Sequence[int] | Array) -> Array:
        """The table of d, the fewest crossings of two stars, with a row for each of these types."""
        return self._fewest_ones[self.codes[these, None] ^ self._transposed[those]]

    def among(self, stars: Sequence[int]) -> int:
        """The fewest crossings of stars of these types with each other."""
        return sum(self.with_star(a).item(b) for a, b in combinations(stars, 2))

    def _with_star(self, star: int) -> Array:
        """For each type, the fewest crossings with a star of this type."""
        return self._fewest_ones.take(self._transposed ^ self.codes[star]).astype(np.int16)

    def _with_edge(self, b: int, c: int, crossed: int) -> Array:
        """For each type, the fewest crossings with bc, if that crosses the first star's edges to `crossed`.

        `crossed` is a set of vertices, as bits. Pulling bc over the star's centre changes the parity with
        all m − 2 edges that it can cross, so the star has either the odd ones or the others.
        """
        off_the_edge = ((1 << self.m) - 1) ^ (1 << b) ^ (1 << c)
        odd = (self._columns[b] ^ self._columns[c] ^ crossed) & off_the_edge
        count = np.array([i.bit_count() for i in range(1 << self.m)], np.int8)[odd]
        return np.minimum(count, self.m - 2 - count)

    def _with_edges(self, edges: tuple[tuple[int, int], ...]) -> Array:
        """For each type, the fewest crossings with these edges, if the first star crosses none of them."""
        return sum((self.with_edge(b, c, 0) for b, c in edges), np.zeros(len(self), np.int8))


types_on = cache(StarTypes)


def _all_codes(m: int, bit: dict[Cell, int]) -> Array:
    """Y + Yᵀ + U must be the order of the star's edges. So take one Y for each order that starts with 0.

    Any symmetric matrix may be added to it, but for the cell (1, 2), which stays zero.
    """
    orders = permutations(range(1, m))
    codes = np.array([sum(bit[a, b] for a, b in combinations(order, 2) if a > b) for order in orders])
    for a, b in combinations(range(1, m), 2):
        if (a, b) != (1, 2):
            codes = np.concatenate((codes, codes ^ bit[a, b] ^ bit[b, a]))
    return np.sort(codes)


def _fewest_ones(m: int, bit: dict[Cell, int]) -> Array:
    """For the matrix of each code, the fewest ones in any of its switchings.

    This is a breadth-first search from the switchings of the zero matrix, which have the code 0 or its
    complement. A move changes one entry of the whole matrix. If that lies in row 0 or column 0, switching it
    back to zero complements a column or a row of the code.
    """
    rows = [sum(value for (a, _), value in bit.items() if a == v) for v in range(1, m)]
    columns = [sum(value for (_, b), value in bit.items() if b == v) for v in range(1, m)]
    complement = sum(bit.values())
    distance = np.full(complement + 1, np.iinfo(np.int8).max, np.int8)
    distance[[0, complement]] = reach = 0
    while len(border := np.flatnonzero(distance == reach)):
        reach += 1
        for move in (*bit.values(), *rows, *columns):
            distance[border ^ move] = np.minimum(distance[border ^ move], reach)
    return distance
