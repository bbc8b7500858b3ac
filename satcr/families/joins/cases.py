"""The cases of a proof: how G lies around the star that crosses it least, and where that star crosses it."""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import permutations

import numpy as np

from satcr.base.compiling import Array
from satcr.families.joins.model import types_on
from satcr.model.factor import Factor
from satcr.model.instance import Edge


@dataclass(frozen=True)
class Placement:
    """G, renumbered so that `order[i]` is vertex i.

    A *code* has m − 2 bits for each edge, one for each vertex off it: does the edge cross the first star's
    edge to that vertex?
    """

    order: tuple[int, ...]
    edges: tuple[Edge, ...]

    @cached_property
    def slots(self) -> list[tuple[Edge, int]]:
        return [(edge, a) for edge in self.edges for a in range(len(self.order)) if a not in edge]

    @cached_property
    def _masks(self) -> list[list[int]]:
        """For each edge and each value of its bits, the set of vertices."""
        m = len(self.order)
        return [[z for z in range(1 << m) if not z & (1 << b | 1 << c)] for b, c in self.edges]

    @property
    def uncrossed(self) -> Array:
        """The crossings of each type with G, in the case with the code 0."""
        return types_on(len(self.order)).with_edges(self.edges)

    def crossed(self, code: int) -> list[int]:
        width = len(self.order) - 2
        return [masks[code >> e * width & (1 << width) - 1] for e, masks in enumerate(self._masks)]

    def codes(self, room: Callable[[int], int]) -> Generator[None, None, list[tuple[int, int]]]:
        """One code of each orbit, with the crossings within G: at most `room(k)` if k bits are set."""
        width, slot = len(self.order) - 2, {pair: i for i, pair in enumerate(self.slots)}
        most = np.array([max(-1, min(room(k), 127)) for k in range(len(slot) + 1)], np.int8)
        codes: Array = np.zeros(int(most[0] >= 0), np.int64)
        bits = within = codes.astype(np.int8)
        for e, (a, b) in enumerate(self.edges):
            grown = []
            for z in (z for z in range(1 << width) if 2 * z.bit_count() <= width):
                kept = within <= most[bits + z.bit_count()]
                new, count, inside = codes[kept] | z << e * width, bits[kept] + z.bit_count(), within[kept]
                for c, d in (f for f in self.edges[:e] if a not in f and b not in f):
                    pulls = slot[(a, b), c], slot[(a, b), d], slot[(c, d), a], slot[(c, d), b]
                    inside += _odd(new, pulls) ^ ((a < c < b) != (a < d < b))
                kept = inside <= most[count]
                grown.append((new[kept], count[kept], inside[kept]))
                yield
            codes, bits, within = map(np.concatenate, zip(*grown, strict=True))
        for turn in _turns(len(self.order))[1:]:
            if _renamed(self.edges, turn) == self.edges:
                images = np.zeros_like(codes)
                for i, (edge, a) in enumerate(self.slots):
                    images |= (codes >> i & 1) << slot[_renamed([edge], turn)[0], turn[a]]
                    yield
                codes, bits, within = (array[codes <= images] for array in (codes, bits, within))
        ranked = np.lexsort((within, bits))
        return list(zip(codes[ranked].tolist(), within[ranked].tolist(), strict=True))


@dataclass(frozen=True)
class Case:
    """`within` counts the crossings of G with itself."""

    placement: Placement
    code: int
    within: int

    @cached_property
    def with_graph(self) -> Array:
        """For each type c, its fewest crossings with G."""
        types = types_on(len(self.placement.order))
        total = self.placement.uncrossed.copy()
        for (b, c), crossed in zip(self.placement.edges, self.placement.crossed(self.code), strict=True):
            if crossed:
                total += types.with_edge(b, c, crossed)
                total -= types.with_edge(b, c, 0)
        return total.astype(np.int16)

    def cost(self, stars: Sequence[int]) -> int:
        among = types_on(len(self.placement.order)).among(stars)
        return self.within + sum(map(self.with_graph.item, stars)) + among


def placements(graph: Factor) -> Iterator[Placement]:
    """One for each way to put G on a circle, up to turning and reflecting the circle."""
    seen: set[tuple[Edge, ...]] = set()
    for order in permutations(range(graph.order)):
        edges = _renamed(graph.edges, [order.index(v) for v in range(graph.order)])
        if edges not in seen:
            seen.update(_renamed(edges, turn) for turn in _turns(graph.order))
            yield Placement(order, edges)


def _odd(codes: Array, bits: tuple[int, int, int, int]) -> Array:
    return (codes >> bits[0] ^ codes >> bits[1] ^ codes >> bits[2] ^ codes >> bits[3]) & 1 == 1


def _turns(m: int) -> list[list[int]]:
    return [[(start + sense * v) % m for v in range(m)] for start in range(m) for sense in (1, -1)]


def _renamed(edges: Sequence[Edge], name: Sequence[int]) -> tuple[Edge, ...]:
    return tuple(sorted((min(name[u], name[v]), max(name[u], name[v])) for u, v in edges))
