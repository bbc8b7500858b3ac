"""Upper bounds: the heuristic draws patterns, and their stars are repeated in the cheapest way."""

from __future__ import annotations

import random
from collections.abc import Generator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from itertools import combinations, combinations_with_replacement

import numpy as np

from satcr.base.compiling import Array
from satcr.base.deadline import Deadline
from satcr.families import tuning
from satcr.families.formula import Formula, zarankiewicz
from satcr.families.joins.patterns import Pattern, join_edges, owner
from satcr.families.paths.tile_search import draw_tile
from satcr.families.paths.tiles import Order, Tile
from satcr.model.factor import Factor
from satcr.model.instance import Instance
from satcr.solver.heuristic.restarts import draw

SMALL = 8
"""All ways to repeat a pattern's stars are tried up to this n."""


@dataclass(frozen=True)
class Plan:
    """`counts[i]` copies of star i, and for each further 2 in n, one more copy of each star in `pair`.

    For G □ Sn, the centre of each copy of star i is replaced by `leaves[i]`.
    """

    pattern: Pattern
    counts: tuple[int, ...]
    pair: tuple[int, ...]
    leaves: tuple[Tile, ...]

    @property
    def first_n(self) -> int:
        return sum(self.counts)

    def covers(self, n: int) -> bool:
        return n == self.first_n or (bool(self.pair) and n > self.first_n and (n - self.first_n) % 2 == 0)

    def counts_at(self, n: int) -> list[int]:
        return [count + (n - self.first_n) // 2 * (i in self.pair) for i, count in enumerate(self.counts)]

    def cost(self, n: int) -> int:
        counts = self.counts_at(n)
        in_leaves = sum(count * leaf.cost for count, leaf in zip(counts, self.leaves, strict=False))
        return int(self.pattern.costs(np.array(counts))) + in_leaves

    def line(self) -> tuple[Fraction, Fraction]:
        """The slope and the constant of its crossings beyond Z(m, n)."""
        n, m = self.first_n, self.pattern.graph.order
        excess = [self.cost(k) - zarankiewicz(m, k) for k in (n, n + 2)]
        slope = Fraction(excess[1] - excess[0], 2)
        return slope, excess[0] - slope * n


@dataclass(frozen=True)
class UpperBound:
    """The best plans for all large even and odd n, and for each small n."""

    tails: tuple[Plan, Plan]
    small: Mapping[int, Plan]

    @property
    def formula(self) -> Formula:
        (slope, even), (_, odd) = (plan.line() for plan in self.tails)
        return Formula.of(slope, (even, odd), self.tails[0].pattern.graph.order)

    def plan(self, n: int) -> Plan:
        plans = [plan for plan in (self.tails[n % 2], self.small.get(n)) if plan and plan.covers(n)]
        return min(plans, key=lambda plan: plan.cost(n))

    def at(self, n: int) -> int:
        return self.plan(n).cost(n)

    @property
    def exceptions(self) -> tuple[int, ...]:
        """The crossings for n = 1, 2, …, as far as the last n at which they are not the formula's."""
        formula = self.formula
        last = max((n for n in self.small if self.at(n) != formula.at(n)), default=0)
        return tuple(map(self.at, range(1, last + 1)))


class PatternSearch:
    """`best` improves as patterns are drawn. With `zipped` it bounds G □ Sn, and otherwise G + nK1."""

    def __init__(self, graph: Factor, seed: int, zipped: bool = False) -> None:
        self.graph, self._zipped, self._random = graph, zipped, random.Random(seed)
        self._tails: list[Plan] = []
        self._small: dict[int, Plan] = {}
        self._leaves: dict[Order, Tile] = {}
        self._seen: set[bytes] = set()
        self.patterns: list[Pattern] = []
        while not self._tails:
            self.draw((graph.order**3,) * 2, Deadline(), tuning.FIRST_PATTERN_EFFORT)

    def steps(self, deadline: Deadline, effort: float = 1.0) -> Generator[None]:
        for counts in tuning.PATTERN_ROUND:
            yield
            self.draw(counts, deadline, effort)

    def draw(self, counts: Sequence[int], deadline: Deadline, effort: float = 1.0) -> None:
        graph, k, copies = self.graph, len(counts), (1, *counts)
        instance = Instance(tuple(range(graph.order + k)), join_edges(graph, k))
        if max(counts) > 1:
            weights = {(e, f): copies[owner(graph, e)] * copies[owner(graph, f)] for e, f in instance.pairs()}
            instance = Instance(instance.vertices, instance.edges, weights)
        if drawing := draw(instance, self._random.getrandbits(30), deadline, effort):
            self.add(Pattern(graph, k, drawing.crossings))

    def add(self, pattern: Pattern) -> None:
        leaves = tuple(self._leaf(pattern.order(i)) for i in range(pattern.k)) if self._zipped else ()
        extra = np.array([leaf.cost for leaf in leaves] or [0] * pattern.k)
        counts = _all_counts(pattern.k)
        key = pattern.table.tobytes() + extra.tobytes()
        if key in self._seen:
            return
        self._seen.add(key)
        self.patterns.append(pattern)
        m, sizes, costs = self.graph.order, counts.sum(1), pattern.costs(counts) + counts @ extra
        for n in range(1, SMALL + 1):
            i = np.where(sizes == n, costs, np.inf).argmin()
            if n not in self._small or costs[i] < self._small[n].cost(n):
                self._small[n] = Plan(pattern, tuple(counts[i].tolist()), (), leaves)
        excess = costs - zarankiewicz(m, 3) * ((sizes - 1) ** 2 // 4)
        for a, b in combinations(range(pattern.k), 2):
            if pattern.table[a + 1, b + 1] == 0:
                row = pattern.table[a + 1] + pattern.table[b + 1]
                step = row[0] + extra[a] + extra[b] + counts @ (row[1:] - zarankiewicz(m, 3))
                ranked = np.lexsort((sizes, 2 * excess - step * sizes, step))
                firsts = (counts[ranked[sizes[ranked] % 2 == parity][0]].tolist() for parity in (0, 1))
                plans = [Plan(pattern, tuple(first), (a, b), leaves) for first in firsts]
                # Both at once, so that they have one slope even after Ctrl-C.
                self._tails = [
                    min(both, key=_merit) for both in zip(self._tails or plans, plans, strict=True)
                ]

    def best(self) -> UpperBound:
        return UpperBound((self._tails[0], self._tails[1]), dict(self._small))

    def _leaf(self, order: Order) -> Tile:
        while order not in self._leaves:
            if tile := draw_tile(
                self.graph, 1, None, order, self._random.getrandbits(30), Deadline(), tuning.LEAF_EFFORT
            ):
                self._leaves[order] = tile
        return self._leaves[order]


def _merit(plan: Plan) -> tuple[Fraction, Fraction, int]:
    return *plan.line(), plan.first_n


@cache
def _all_counts(k: int) -> Array:
    """Up to SMALL stars, the empty choice first."""
    choices = combinations_with_replacement(range(k + 1), SMALL)
    return (np.array(list(choices))[:, :, None] == np.arange(1, k + 1)).sum(1)
