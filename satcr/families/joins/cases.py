"""The cases of a lower bound for G + nK1: how G lies around the star that crosses it least.

Call that star the first. A *placement* is the cyclic order in which its edges reach the vertices of G. A
*case* is a placement together with the crossings between the first star and G. By parity, the case decides
which edges of G cross each other, and how often a star of each type must cross G.

There are few cases, because every star crosses G as often as the first: a counterexample in which that is
often has no room left for crossings within G. See "Cases" in docs/joins-proof.md.
"""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import permutations
from typing import NamedTuple

import numpy as np

from satcr.base.compiling import Array
from satcr.families.joins.star_types import types_on
from satcr.model.factor import Factor
from satcr.model.instance import Edge


class _Codes(NamedTuple):
    """Candidates for the cases of one placement, as parallel arrays."""

    codes: Array
    with_first: Array
    """The crossings of G with the first star, which are the ones in the code."""
    within: Array
    """The crossings of G with itself."""

    def where(self, kept: Array) -> _Codes:
        return _Codes(self.codes[kept], self.with_first[kept], self.within[kept])


@dataclass(frozen=True)
class JoinPlacement:
    """G, renumbered so that `order[i]` is vertex i.

    A *code* has m − 2 bits for each edge, one for each vertex off it: does the edge cross the first star's
    edge to that vertex?
    """

    order: tuple[int, ...]
    edges: tuple[Edge, ...]

    @cached_property
    def slots(self) -> list[tuple[Edge, int]]:
        """The edge and the vertex of each bit of a code."""
        return [(edge, a) for edge in self.edges for a in range(len(self.order)) if a not in edge]

    @cached_property
    def _bit_of(self) -> dict[tuple[Edge, int], int]:
        return {slot: i for i, slot in enumerate(self.slots)}

    @cached_property
    def _vertex_sets(self) -> list[list[int]]:
        """For each edge and each value of its bits in a code, the same set with bit a for vertex a."""
        m = len(self.order)
        return [[z for z in range(1 << m) if not z & (1 << b | 1 << c)] for b, c in self.edges]

    @property
    def uncrossed(self) -> Array:
        """The crossings of each type with G, in the case with the code 0."""
        return types_on(len(self.order)).with_edges(self.edges)

    def crossed(self, code: int) -> list[int]:
        """For each edge, the vertices whose edge from the first star it crosses, as a set of bits."""
        width = len(self.order) - 2
        mask = (1 << width) - 1
        return [sets[(code >> (e * width)) & mask] for e, sets in enumerate(self._vertex_sets)]

    def codes(self, room: Callable[[int], int]) -> Generator[None, None, list[tuple[int, int]]]:
        """One code of each orbit, with the crossings within G: at most `room(k)` if k bits are set.

        The codes grow edge by edge. Both counts only rise, so a code without room is dropped at once.
        """
        limits = np.clip([room(k) for k in range(len(self.slots) + 1)], -1, np.iinfo(np.int8).max)
        most = limits.astype(np.int8)
        empty = _Codes(np.zeros(1, np.int64), np.zeros(1, np.int8), np.zeros(1, np.int8))
        found = empty.where(empty.within <= most[0])
        for e in range(len(self.edges)):
            found = yield from self._with_edge(found, e, most)
        found = yield from self._least_of_each_orbit(found)
        ranked = found.where(np.lexsort((found.within, found.with_first)))
        return list(zip(ranked.codes.tolist(), ranked.within.tolist(), strict=True))

    def _with_edge(self, found: _Codes, e: int, most: Array) -> Generator[None, None, _Codes]:
        """Extend the codes by the bits of edge e."""
        width, grown = len(self.order) - 2, []
        for bits in range(1 << width):
            ones = bits.bit_count()
            if 2 * ones > width:
                continue  # complementing the bits of one edge changes no cost
            kept = found.where(found.within <= most[found.with_first + ones])
            codes, with_first, within = (
                kept.codes | (bits << (e * width)),
                kept.with_first + ones,
                kept.within,
            )
            for earlier in self.edges[:e]:
                if set(earlier).isdisjoint(self.edges[e]):
                    within += self._cross(codes, self.edges[e], earlier)
            grown.append(_Codes(codes, with_first, within).where(within <= most[with_first]))
            yield
        return _Codes(*map(np.concatenate, zip(*grown, strict=True)))

    def _cross(self, codes: Array, one: Edge, other: Edge) -> Array:
        """Whether two disjoint edges of G cross: as chords of the circle do, changed by four bits."""
        (a, b), (c, d) = one, other
        as_chords = (a < c < b) != (a < d < b)
        p, q, r, s = (self._bit_of[slot] for slot in ((one, c), (one, d), (other, a), (other, b)))
        is_odd = ((codes >> p) ^ (codes >> q) ^ (codes >> r) ^ (codes >> s)) & 1 == 1
        return is_odd ^ as_chords

    def _least_of_each_orbit(self, found: _Codes) -> Generator[None, None, _Codes]:
        """Under those symmetries of the circle that keep this placement."""
        _identity, *symmetries = _circle_symmetries(len(self.order))
        for image in symmetries:
            if _renamed(self.edges, image) == self.edges:
                moved = np.zeros_like(found.codes)
                for i, (edge, a) in enumerate(self.slots):
                    (moved_edge,) = _renamed([edge], image)
                    moved |= ((found.codes >> i) & 1) << self._bit_of[moved_edge, image[a]]
                    yield
                found = found.where(found.codes <= moved)
        return found


@dataclass(frozen=True)
class JoinCase:
    """A placement and one of its codes. `within` counts the crossings of G with itself."""

    placement: JoinPlacement
    code: int
    within: int

    @property
    def crossings(self) -> list[tuple[Edge, int]]:
        """Each edge of G that the first star crosses, with the vertex whose edge from the star does so."""
        return [slot for i, slot in enumerate(self.placement.slots) if (self.code >> i) & 1]

    @cached_property
    def with_graph(self) -> Array:
        """For each type, its fewest crossings with G. The theorems call this c."""
        types = types_on(len(self.placement.order))
        total = self.placement.uncrossed.copy()
        for (b, c), crossed in zip(self.placement.edges, self.placement.crossed(self.code), strict=True):
            if crossed:
                total += types.with_edge(b, c, crossed)
                total -= types.with_edge(b, c, 0)
        return total.astype(np.int16)

    def cost(self, stars: Sequence[int]) -> int:
        """The fewest crossings of G together with stars of these types."""
        among = types_on(len(self.placement.order)).among(stars)
        return self.within + sum(map(self.with_graph.item, stars)) + among


def placements(graph: Factor) -> Iterator[JoinPlacement]:
    """One for each way to put G on a circle, up to turning and reflecting the circle."""
    seen: set[tuple[Edge, ...]] = set()
    for order in permutations(range(graph.order)):
        edges = _renamed(graph.edges, [order.index(v) for v in range(graph.order)])
        if edges not in seen:
            seen.update(_renamed(edges, image) for image in _circle_symmetries(graph.order))
            yield JoinPlacement(order, edges)


def _circle_symmetries(m: int) -> list[list[int]]:
    """The turns and reflections of m points on a circle, the identity first."""
    return [[(start + sense * v) % m for v in range(m)] for start in range(m) for sense in (1, -1)]


def _renamed(edges: Sequence[Edge], image: Sequence[int]) -> tuple[Edge, ...]:
    return tuple(sorted((min(image[u], image[v]), max(image[u], image[v])) for u, v in edges))
