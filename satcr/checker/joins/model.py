"""Configurations: a finite model of the drawings of G + nK1, where G has the vertices 0 to m − 1.

A *star* is one of the n new vertices with its m edges. By Lemma 1 of docs/joins-proof.md, a good drawing has
at least as many crossings as some *configuration* costs. That gives each star a *type*, a matrix Y over
GF(2), and each edge e of G a vector Z[e, ·] on the vertices off e. Its cost is the sum of

    c₀        for the crossings within G,
    c(Y)      for those of each star with G, and
    d(Y, Y′)  for those of each two stars.

By Lemma 2, a star with the least c has the type 0, and U[a, b] is 1 just for a < b. What is then left of G is
a *case*: a copy of G on the circle 0, …, m − 1, which is its *placement*, and a Z with k = c(0) ones.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache, lru_cache
from itertools import combinations, permutations
from typing import NamedTuple

import numpy as np

from satcr.checker.problem import Pair, pair
from satcr.checker.reading import Array, require

MAX_CASES = 2**24
CACHED_STARS = 1000
UNREACHED = 99
"""More ones than any matrix has."""


class Types:
    """All types on m vertices, numbered by their rising `codes`.

    A type is a matrix Y over GF(2) on the vertices 1 to m − 1, such that Y + Yᵀ marks the inversions of a
    linear order and Y[1, 2] = 0. Row 0 and column 0 are zero. The code of a matrix has a bit for each entry
    off the diagonal, in lexicographic order. `entry[a, b]` is Y[a, b] of each type.
    """

    def __init__(self, m: int) -> None:
        self.m = m
        bit = {cell: 1 << i for i, cell in enumerate(permutations(range(1, m), 2))}
        self.codes = _codes_of_types(m, bit)
        self.entry = np.zeros((m, m, len(self.codes)), np.int8)
        for a, b in bit:
            self.entry[a, b] = (self.codes & bit[a, b]) > 0
        # The code of U + Yᵀ for each type Y.
        self._facing = sum((self.entry[b, a] ^ (a < b)).astype(np.int64) * bit[a, b] for a, b in bit)
        self._fewest_ones = _fewest_ones(m, bit)
        self.with_star = lru_cache(CACHED_STARS)(self._with_star)
        self.with_edge = cache(self._with_edge)

    def _with_star(self, star: int) -> Array:
        """d between this type and each type: the fewest ones in a switching of U + Y + Y′ᵀ."""
        return self._fewest_ones[self.codes[star] ^ self._facing]

    def _with_edge(self, edge: Pair, z: int) -> Array:
        """What an edge bc adds to c of each type, if its vector Z has the bits of z.

        That is min(w, m − 2 − w), where w counts the a off bc with an odd Z[bc, a] + Y[a, b] + Y[a, c].
        """
        b, c = edge
        off = [a for a in range(self.m) if a not in edge]
        w = sum(self.entry[a, b] ^ self.entry[a, c] ^ ((z >> i) & 1) for i, a in enumerate(off))
        return np.minimum(w, len(off) - w)


types_on = cache(Types)


def _codes_of_types(m: int, bit: dict[tuple[int, int], int]) -> Array:
    """Of the codes of all matrices, those that are types."""
    every = np.arange(1 << len(bit))

    def entry(a: int, b: int) -> Array:
        return (every & bit[a, b]) > 0

    # Both have the bit of (a, b), for a < b: if Y + Yᵀ has a one there, and if the order puts b before a.
    marked = sum((entry(a, b) ^ entry(b, a)) * bit[a, b] for a, b in combinations(range(1, m), 2))
    inversions = [
        sum(bit[a, b] for b, a in combinations(order, 2) if a < b) for order in permutations(range(1, m))
    ]
    return every[np.isin(marked, inversions) & ~entry(1, 2)]


def _fewest_ones(m: int, bit: dict[tuple[int, int], int]) -> Array:
    """For each code, the fewest ones in a *switching* of its matrix, which complements rows and columns.

    Switching clears row 0 and column 0 of any matrix, and that fixes the rest up to its complement. A one
    elsewhere flips one bit of the code that is left, and a one in row 0 or column 0 flips a whole line. So
    start from the two codes of the zero matrix, and for each entry in turn either take it or leave it.
    """
    every = np.arange(1 << len(bit))
    rows = [sum(bit[a, b] for a, b in bit if a == v) for v in range(1, m)]
    columns = [sum(bit[a, b] for a, b in bit if b == v) for v in range(1, m)]
    fewest = np.full(len(every), UNREACHED, np.int8)
    fewest[0] = fewest[-1] = 0
    for flipped in (*bit.values(), *rows, *columns):
        fewest = np.minimum(fewest, fewest[every ^ flipped] + 1)
    return fewest


class _Partial(NamedTuple):
    """Cases in which only the first edges have their Z yet, with the k and the c₀ of each so far."""

    codes: Array
    k: Array
    inside: Array

    def fitting(self, room: Array) -> _Partial:
        """Those with c₀ ≤ room[k]."""
        fits = self.inside <= room[self.k]
        return _Partial(self.codes[fits], self.k[fits], self.inside[fits])


class Placement:
    """G on the circle 0, …, m − 1, with the smaller end of each edge first.

    The *code* of a case holds its Z, with `width` bits for each edge. Bit `slot[e, a]` is Z[e, a].
    """

    def __init__(self, m: int, edges: list[Pair]) -> None:
        self.m, self.edges, self.width = m, edges, m - 2
        entries = [(e, a) for e in edges for a in range(m) if a not in e]
        self.slot = {entry: i for i, entry in enumerate(entries)}

    def with_graph(self, code: int) -> Array:
        """c of each type, in this case."""
        types = types_on(self.m)
        total = np.zeros(len(types.codes), np.int8)
        for i, edge in enumerate(self.edges):
            total += types.with_edge(edge, (code >> (i * self.width)) % (1 << self.width))
        return total

    def inside(self, codes: Array) -> Array:
        """c₀ of each of these cases."""
        return sum((self.with_earlier(codes, i) for i in range(len(self.edges))), np.zeros_like(codes))

    def with_earlier(self, codes: Array, i: int) -> Array:
        """In each case, the crossings of edge i with the edges before it.

        Disjoint edges ab and cd cross if their chords do, but each of four entries of Z turns that over.
        """
        a, b = e = self.edges[i]
        total = np.zeros(len(codes), np.int8)
        for f in self.edges[:i]:
            c, d = f
            if a not in f and b not in f:
                odd = np.full(len(codes), (a < c < b) != (a < d < b))
                for entry in ((e, c), (e, d), (f, a), (f, b)):
                    odd ^= (codes & (1 << self.slot[entry])) > 0
                total += odd
        return total

    def cases(self, room: Callable[[int], int]) -> Array:
        """The codes of all cases with c₀ ≤ room(k), in which at most half of each edge's bits are ones.

        They are built edge by edge. Later edges only add to k and to c₀, and `room` must not rise with k,
        so what does not fit on the way can be dropped.
        """
        most = np.array([room(k) for k in range(len(self.slot) + 1)])
        vectors = [z for z in range(1 << self.width) if 2 * z.bit_count() <= self.width]
        found = _Partial(np.zeros(1, np.int64), np.zeros(1, np.int8), np.zeros(1, np.int8)).fitting(most)
        for i in range(len(self.edges)):
            longer = []
            for z in vectors:
                codes, k = found.codes | (z << (i * self.width)), found.k + z.bit_count()
                codes, k, inside = _Partial(codes, k, found.inside).fitting(most)
                longer.append(_Partial(codes, k, inside + self.with_earlier(codes, i)).fitting(most))
                require(sum(len(part.codes) for part in longer) <= MAX_CASES, "there are too many cases")
            found = _Partial(*map(np.concatenate, zip(*longer, strict=True)))
        return found.codes

    def turned(self, codes: Array, turn: list[int]) -> Array:
        """The same cases, after a symmetry of the circle that maps G to itself."""
        images = np.zeros_like(codes)
        for ((b, c), a), i in self.slot.items():
            images |= ((codes >> i) & 1) << self.slot[pair(turn[b], turn[c]), turn[a]]
        return images


def turns(m: int) -> list[list[int]]:
    """The symmetries of the m-gon. Cases that differ by one need to be treated only once."""
    return [[(start + sense * v) % m for v in range(m)] for start in range(m) for sense in (1, -1)]


def renamed(edges: list[Pair], name: Sequence[int]) -> frozenset[Pair]:
    """The edges, once each vertex v is called `name[v]`."""
    return frozenset(pair(name[u], name[v]) for u, v in edges)
