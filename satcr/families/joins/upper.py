"""The search for upper bounds on cr(G + nK1) and cr(G □ Sn).

The heuristic draws G with a few stars. Weights make it draw as if each star were there several times. For
each such *pattern*, all ways to repeat its stars are tried for small n, and from each of these every two
stars that do not cross are repeated for ever. The cheapest ways are kept, as plans (see `plans.py`).
"""

from __future__ import annotations

import random
from collections.abc import Generator, Sequence
from fractions import Fraction
from functools import cache
from itertools import combinations, combinations_with_replacement

import numpy as np

from satcr.base.compiling import Array
from satcr.base.deadline import Deadline
from satcr.families import tuning
from satcr.families.formula import zarankiewicz
from satcr.families.joins.patterns import StarPattern, join_edges, owner
from satcr.families.joins.plans import SMALL, BestPlans, RepeatPlan
from satcr.families.paths.tile_search import draw_tile
from satcr.families.paths.tiles import Order, ProductTile
from satcr.model.factor import Factor
from satcr.model.instance import Instance
from satcr.solver.heuristic.restarts import draw


class PatternSearch:
    """`best` improves as patterns are drawn. It bounds G □ Sn if `with_leaves`, and otherwise G + nK1."""

    def __init__(self, graph: Factor, seed: int, with_leaves: bool = False) -> None:
        self.graph, self._with_leaves, self._random = graph, with_leaves, random.Random(seed)
        self.patterns: list[StarPattern] = []
        self._tails: list[RepeatPlan] = []
        self._small: dict[int, RepeatPlan] = {}
        self._leaves: dict[Order, ProductTile] = {}
        self._seen: set[tuple[int, bytes, bytes, bytes]] = set()
        # There must be a bound whatever the time limit. Two very heavy stars are drawn not to cross.
        heavy = graph.order**3
        while not self._tails:
            self.draw((heavy, heavy), Deadline(), tuning.FIRST_PATTERN_EFFORT)

    def steps(self, deadline: Deadline, effort: float = 1.0) -> Generator[None]:
        """One round of patterns."""
        for counts in tuning.PATTERN_ROUND:
            yield
            self.draw(counts, deadline, effort)

    def draw(self, counts: Sequence[int], deadline: Deadline, effort: float = 1.0) -> None:
        """Draw a pattern that is cheap with `counts[i]` copies of star i."""
        graph, k = self.graph, len(counts)
        instance = Instance(tuple(range(graph.order + k)), join_edges(graph, k))
        if max(counts) > 1:
            copies = (1, *counts)  # by owner
            weights = {(e, f): copies[owner(graph, e)] * copies[owner(graph, f)] for e, f in instance.pairs()}
            instance = Instance(instance.vertices, instance.edges, weights)
        if drawing := draw(instance, self._seed(), deadline, effort):
            self.add(StarPattern(graph, k, drawing.crossings))

    def add(self, pattern: StarPattern) -> None:
        """Keep each way to repeat its stars that beats the best so far."""
        leaves = tuple(self._leaf(pattern.order(i)) for i in range(pattern.k)) if self._with_leaves else ()
        leaf_costs = np.array([leaf.cost for leaf in leaves] or [0] * pattern.k)
        key = pattern.within, pattern.with_graph.tobytes(), pattern.between.tobytes(), leaf_costs.tobytes()
        if key in self._seen:
            return
        self._seen.add(key)
        self.patterns.append(pattern)
        counts = _all_counts(pattern.k)
        sizes, costs = counts.sum(1), pattern.costs(counts) + counts @ leaf_costs
        for n in range(1, SMALL + 1):
            cheapest = np.where(sizes == n, costs, np.inf).argmin()
            if n not in self._small or costs[cheapest] < self._small[n].cost(n):
                self._small[n] = RepeatPlan(pattern, tuple(counts[cheapest].tolist()), (), leaves)
        for pair in combinations(range(pattern.k), 2):
            if pattern.between[pair] == 0:
                starts = _best_starts(pattern, pair, leaf_costs, costs)
                plans = [RepeatPlan(pattern, start, pair, leaves) for start in starts]
                # Both at once, so that they have one slope even after Ctrl-C.
                self._tails = [
                    min(both, key=_merit) for both in zip(self._tails or plans, plans, strict=True)
                ]

    def best(self) -> BestPlans:
        """The upper bound so far."""
        even, odd = self._tails
        return BestPlans((even, odd), dict(self._small))

    def _leaf(self, order: Order) -> ProductTile:
        """One copy of G whose outgoing edges leave in this order, which is a front tile of G □ Pn."""
        while order not in self._leaves:
            if tile := draw_tile(self.graph, 1, None, order, self._seed(), Deadline(), tuning.LEAF_EFFORT):
                self._leaves[order] = tile
        return self._leaves[order]

    def _seed(self) -> int:
        return self._random.getrandbits(30)


def _best_starts(
    pattern: StarPattern, pair: tuple[int, int], leaf_costs: Array, costs: Array
) -> list[tuple[int, ...]]:
    """The counts from which repeating this pair is cheapest, for even and for odd n.

    `costs` are those of `_all_counts`. The least slope wins, then the least constant, then the least n.
    """
    counts, both = _all_counts(pattern.k), list(pair)
    sizes, two_copies = counts.sum(1), zarankiewicz(pattern.graph.order, 3)
    excess = costs - two_copies * ((sizes - 1) ** 2 // 4)  # the crossings beyond Z(m, n)
    # What one more copy of each of the two adds to that.
    with_other_stars = counts @ (pattern.between[both].sum(0) - two_copies)
    twice_slope = pattern.with_graph[both].sum() + leaf_costs[both].sum() + with_other_stars
    twice_constant = 2 * excess - twice_slope * sizes
    ranked = np.lexsort((sizes, twice_constant, twice_slope))  # the last key decides first
    winners = (ranked[sizes[ranked] % 2 == parity][0] for parity in (0, 1))
    return [tuple(counts[i].tolist()) for i in winners]


def _merit(plan: RepeatPlan) -> tuple[Fraction, Fraction, int]:
    return *plan.line(), plan.first_n


@cache
def _all_counts(k: int) -> Array:
    """A row for each way to take up to `SMALL` copies of k stars, the empty choice first."""
    # Each of `SMALL` places takes one of the stars 1 to k, or 0 for none.
    choices = np.array(list(combinations_with_replacement(range(k + 1), SMALL)))
    return (choices[:, :, None] == np.arange(1, k + 1)).sum(1)
