"""Look for a few weighted Kuratowski subdivisions that prove a bound. `subdivisions` checks what is found.

This is column generation. An LP weighs the subdivisions found so far, so that no pair is loaded above its
cost. Its duals price the pairs, and a local search looks for a subdivision whose opposed pairs are cheap.
Once the bound is reached, subdivisions are traded for fewer, and the weights are rounded to small fractions.
"""

from __future__ import annotations

import math
from collections.abc import Collection, Sequence
from fractions import Fraction
from functools import cache
from heapq import heappop, heappush
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from satcr.base.compiling import Array
from satcr.base.highs import LinearProgram
from satcr.graphs.automorphisms import automorphisms, few, orbits
from satcr.graphs.planarity.kuratowski import kuratowski
from satcr.model.instance import Instance
from satcr.model.pairs import Pairs
from satcr.model.proof import Permutation
from satcr.solver import tuning
from satcr.solver.lp.by_hand.subdivisions import Packing, Subdivision, verified

MOST = 12
"""A reader is not asked to check more subdivisions."""

SPARE = 0.02
"""How far the weights must add up beyond the bound less 1, so that they can be rounded."""

TINY, ROUNDING_ERROR = 1e-9, 1e-6


class _Weighing(NamedTuple):
    """The LP's solution: a weight for each subdivision, and from its duals a price for each pair."""

    weights: Array
    prices: Array


class _Reached(NamedTuple):
    """A shortest path to a vertex."""

    length: float
    path: tuple[int, ...]


def find_packing(
    instance: Instance,
    bound: int,
    generators: Sequence[Permutation] | None = None,
    hints: Sequence[Collection[int]] = (),
) -> Packing | None:
    """At most `MOST` subdivisions whose weights add up to more than `bound` − 1.

    The group is that of all automorphisms unless it is given. Each of `hints` is edges that may hold one.
    """
    simple = len(set(map(frozenset, instance.edges))) == len(instance.edges)
    if not simple or len(instance.edges) > tuning.PACKING_MOST_EDGES or bound < 1:
        return None
    if generators is None:
        generators = automorphisms(instance) if bound > 1 else []
    search = _PackingSearch(instance, generators)
    if not search.generators and bound > MOST * search.pairs.weights.max(initial=0):
        return None
    chosen = search.fewest(bound - 1 + SPARE, hints)
    if not 0 < len(chosen) <= MOST:
        return None
    exact = search.weigh(chosen).weights
    for unit in range(1, int(len(chosen) / SPARE) + 2):
        weights = [Fraction(math.floor(weight * unit + ROUNDING_ERROR), unit) for weight in exact]
        if sum(weights) > bound - 1:
            used = sorted((i for i, weight in enumerate(weights) if weight), key=lambda i: -weights[i])
            return verified(
                instance, [chosen[i] for i in used], [weights[i] for i in used], search.generators
            )
    return None


class _PackingSearch:
    """Pair p lies in the orbit `orbit[p]`, which has a `size`, and a cost for each of its pairs."""

    def __init__(self, instance: Instance, generators: Sequence[Permutation]) -> None:
        self.pairs = pairs = Pairs(instance)

        def leaders(some: list[Permutation]) -> Array:
            return orbits(len(pairs), [pairs.images(images) for images in some])

        # The reader has to check each generator, so those go that the orbits do not need.
        self.generators = few(generators)
        least = leaders(self.generators)
        for images in self.generators[:]:
            rest = [other for other in self.generators if other != images]
            if np.array_equal(leaders(rest), least):
                self.generators = rest
        first, self.orbit, self.size = np.unique(least, return_inverse=True, return_counts=True)
        self.costs = pairs.weights[first].astype(float)
        self.around = [[(w, e) for w, e in enumerate(row) if e >= 0] for row in pairs.edge_at.tolist()]
        self.loads = cache(self._loads)
        self.random = np.random.default_rng(0)

    def fewest(self, goal: float, hints: Sequence[Collection[int]]) -> list[Subdivision]:
        """As few subdivisions as were found whose weights add up to the goal; or none."""
        chosen = self._reach(goal, hints)
        best: list[Subdivision] = []
        trades = 0
        # Drop a light one. If the rest fall short, take in a new one and drop another.
        while chosen and trades < tuning.PACKING_TRADES:
            weights, prices = self.weigh(chosen)
            if weights.sum() >= goal:
                best, trades = chosen, 0
            elif len(best) > 2 * MOST:
                break
            else:
                trades += 1
                offers = [paths for paths in self.cheap(prices, chosen) if paths not in chosen]
                chosen = max(([*chosen, paths] for paths in offers), key=self.value, default=[])
                weights = self.weigh(chosen).weights
            lightest = np.argsort(weights)[: 1 if len(chosen) > 2 * MOST else tuning.PACKING_DROPS_TRIED]
            chosen = max((chosen[:i] + chosen[i + 1 :] for i in lightest), key=self.value, default=[])
        return best

    def _reach(self, goal: float, hints: Sequence[Collection[int]]) -> list[Subdivision]:
        """Any number of subdivisions whose weights add up to the goal; or none, if the LP stalls below it."""
        orders = (
            self.random.permutation(sorted(edges))
            for edges in hints
            for _ in range(tuning.PACKING_HINT_TRIES)
        )
        chosen = list(filter(None, map(self._fresh, orders)))
        prices, values = self.size[self.orbit] ** -0.5, [-1.0] * tuning.PACKING_PATIENCE
        for _ in range(tuning.PACKING_ROUNDS):
            chosen = list(dict.fromkeys(chosen + self.cheap(prices, chosen)))
            weights, prices = self.weigh(chosen)
            chosen = [paths for paths, weight in zip(chosen, weights, strict=True) if weight > TINY]
            value = weights.sum()
            if value >= goal:
                return chosen
            if value < values[-tuning.PACKING_PATIENCE] + tuning.PACKING_TOLERANCE * (goal - value):
                break
            values.append(value)
        return []

    def value(self, chosen: list[Subdivision]) -> float:
        return float(self.weigh(chosen).weights.sum())

    def weigh(self, chosen: list[Subdivision]) -> _Weighing:
        if not chosen:
            return _Weighing(np.zeros(0), np.zeros(len(self.orbit)))
        matrix = np.array([self.loads(paths) for paths in chosen]).T
        # Of the many orbits with the same loads one is enough, and they share its price.
        # They are found by a key that mixes the loads and the cost with irrational factors.
        keys = np.column_stack([matrix, self.costs]) @ np.sqrt(np.arange(2, len(chosen) + 3) + np.pi)
        _, kept, kind, times = np.unique(keys, return_index=True, return_inverse=True, return_counts=True)
        program = LinearProgram(method="choose", presolve=True)
        program.add_columns(costs=-np.ones(len(chosen)))
        program.add_rows(matrix[kept], upper=self.costs[kept])
        program.solve()
        prices = (np.abs(program.duals) / times)[kind] / self.size
        return _Weighing(program.values, prices[self.orbit])

    def cheap(self, prices: Array, known: list[Subdivision]) -> list[Subdivision]:
        """Subdivisions whose opposed pairs are cheap, by local search from new and from known ones."""
        noise = tuning.PACKING_PRICE_NOISE * prices.mean() * (1 + self.random.random(len(prices))) + TINY
        matrix, found = np.append(prices + noise, 0)[self.pairs.number], []
        for start in range(tuning.PACKING_STARTS):
            crossed = matrix.sum(axis=1) * self.random.random(len(matrix))
            if known and start % 2:
                paths = known[self.random.integers(len(known))]
            else:
                paths = self._fresh(np.argsort(-crossed))
            if not paths:
                return []
            price = prices[self._opposed(paths)].sum()
            for _ in range(tuning.PACKING_MOVES):
                other = self._moved(paths, matrix)
                if other and (cost := prices[self._opposed(other)].sum()) <= price + TINY:
                    paths, price = other, cost
            found.append(paths)
        return found

    def _fresh(self, order: Array) -> Subdivision:
        """A subdivision on the edges in `order`, of which it avoids the first. Empty if they are planar."""
        edges, paths = self.pairs.instance.edges, []
        for path in kuratowski(self.pairs.n, edges, order) or ():
            walk = [next(v for v in edges[path[0]] if len(path) == 1 or v not in edges[path[1]])]
            for e in path:
                walk.append(sum(edges[e]) - walk[-1])
            paths.append(tuple(walk))
        return tuple(paths)

    def _loads(self, paths: Subdivision) -> Array:
        """For each orbit, the share of its pairs that are opposed in the subdivision."""
        return np.bincount(self.orbit[self._opposed(paths)], None, len(self.size)) / self.size

    def _edges(self, paths: Sequence[Sequence[int]]) -> list[int]:
        return [self.pairs.edge_at[step] for path in paths for step in pairwise(path)]

    def _opposed(self, paths: Subdivision) -> Array:
        """The pairs of edges that lie on paths with no common end."""
        ends = np.array([(path[0], path[-1]) for path in paths for _ in path[1:]])
        apart = (ends[:, None, :, None] != ends[None, :, None, :]).all(axis=(2, 3))
        edges = self._edges(paths)
        return self.pairs.number[np.ix_(edges, edges)][np.triu(apart)]

    def _moved(self, paths: Subdivision, matrix: Array) -> Subdivision | None:
        """Take out a branch vertex with its paths, and put it back where that is cheapest."""
        through = paths[self.random.integers(len(paths))]
        branch = through[-1] if self.random.integers(2) else through[0]
        rest = [path for path in paths if branch not in path]
        ends = [path[0] + path[-1] - branch for path in paths if branch in path]
        taken = {v for path in rest for v in path}
        lengths = [
            matrix[self._edges([path for path in rest if end not in path])].sum(axis=0) for end in ends
        ]
        trees = [self._tree(end, length.tolist(), taken) for end, length in zip(ends, lengths, strict=True)]
        places = [v for v in trees[0] if v not in taken and all(v in tree for tree in trees)]

        def noisy_length(v: int) -> float:
            return sum(tree[v].length for tree in trees) * (
                1 + tuning.PACKING_PLACE_NOISE * self.random.random()
            )

        centre = min(places, key=noisy_length)
        for end, length, tree in zip(ends, lengths, trees, strict=True):
            if taken.intersection(tree[centre].path[1:]):
                tree = self._tree(end, length.tolist(), taken)
            if centre not in tree:
                return None
            rest.append(tree[centre].path)
            taken.update(rest[-1][:-1])
        return tuple(rest)

    def _tree(self, source: int, length: list[float], taken: set[int]) -> dict[int, _Reached]:
        """Shortest paths that avoid what is taken, by Dijkstra's algorithm."""
        reached: dict[int, _Reached] = {}
        queue: list[tuple[float, tuple[int, ...]]] = [(0.0, (source,))]
        while queue:
            far, path = heappop(queue)
            if path[-1] not in reached:
                reached[path[-1]] = _Reached(far, path)
                for w, e in self.around[path[-1]]:
                    if w not in taken and w not in reached:
                        heappush(queue, (far + length[e], (*path, w)))
        return reached
