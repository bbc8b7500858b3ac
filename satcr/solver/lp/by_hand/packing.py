"""Look for a few weighted Kuratowski subdivisions that prove a bound. `subdivisions` checks what is found.

An LP weighs the subdivisions found so far. Its duals price the pairs, and a local search looks for a
subdivision whose opposed pairs are cheap. Once the bound is reached, subdivisions are traded for fewer.
"""

from __future__ import annotations

import math
from collections.abc import Collection, Sequence
from fractions import Fraction
from functools import cache
from heapq import heappop, heappush
from itertools import pairwise

import numpy as np

from satcr.base.compiling import Array
from satcr.base.highs import LinearProgram
from satcr.graphs.automorphisms import automorphisms, few, orbits
from satcr.graphs.planarity.kuratowski import kuratowski
from satcr.model.instance import Instance
from satcr.model.pairs import Pairs
from satcr.model.proof import Permutation
from satcr.solver.lp.by_hand.subdivisions import Packing, Subdivision, verified

MOST, MOST_EDGES = 12, 150
ROUNDS, TRADES, STARTS, MOVES = 40, 6, 8, 16
SPARE = 0.02
"""How far the weights must add up beyond the bound less 1, so that they can be rounded."""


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
    if not simple or len(instance.edges) > MOST_EDGES or bound < 1:
        return None
    if generators is None:
        generators = automorphisms(instance) if bound > 1 else []
    search = _Search(instance, generators)
    if not search.generators and bound > MOST * search.pairs.weights.max(initial=0):
        return None
    chosen = search.fewest(bound - 1 + SPARE, hints)
    if not 0 < len(chosen) <= MOST:
        return None
    exact = search.solve(chosen)[0]
    for unit in range(1, int(len(chosen) / SPARE) + 2):
        weights = [Fraction(math.floor(weight * unit + 1e-6), unit) for weight in exact]
        if sum(weights) > bound - 1:
            used = sorted(zip(weights, chosen, strict=True), key=lambda entry: -entry[0])
            used = [(weight, paths) for weight, paths in used if weight]
            return verified(instance, [s for _, s in used], [w for w, _ in used], search.generators)
    return None


class _Search:
    def __init__(self, instance: Instance, generators: Sequence[Permutation]) -> None:
        self.pairs = pairs = Pairs(instance)
        self.generators = list(few(generators))

        def leaders(some: list[Permutation]) -> Array:
            return orbits(len(pairs), [pairs.images(images) for images in some])

        least = leaders(self.generators)
        for images in self.generators[:]:
            if np.array_equal(leaders(rest := [g for g in self.generators if g != images]), least):
                self.generators = rest
        first, self.orbit, self.size = np.unique(least, return_inverse=True, return_counts=True)
        self.costs = pairs.weights[first].astype(float)
        self.around = [[(w, e) for w, e in enumerate(row) if e >= 0] for row in pairs.edge_at.tolist()]
        self.loads = cache(self._loads)
        self.random = np.random.default_rng(0)

    def fewest(self, goal: float, hints: Sequence[Collection[int]]) -> list[Subdivision]:
        within = (self._fresh(self.random.permutation(sorted(edges))) for edges in hints for _ in range(3))
        chosen = list(filter(None, within))
        prices, values = self.size[self.orbit] ** -0.5, [-1.0] * 5
        for _ in range(ROUNDS):
            chosen = list(dict.fromkeys(chosen + self.cheap(prices, chosen)))
            weights, prices = self.solve(chosen)
            chosen = [paths for paths, weight in zip(chosen, weights, strict=True) if weight > 1e-9]
            values.append(weights.sum())
            if values[-1] >= goal or values[-1] < values[-6] + 0.02 * (goal - values[-1]):
                break
        best: list[Subdivision] = []
        trades = 0
        while chosen and values[-1] >= goal and trades < TRADES:
            weights, prices = self.solve(chosen)
            if weights.sum() >= goal:
                best, trades = chosen, 0
            elif len(best) > 2 * MOST:
                break
            else:
                trades += 1
                offers = [paths for paths in self.cheap(prices, chosen) if paths not in chosen]
                chosen = max(([*chosen, paths] for paths in offers), key=self.value, default=[])
                weights = self.solve(chosen)[0]
            lightest = np.argsort(weights)[: 1 if len(chosen) > 2 * MOST else 5]
            chosen = max((chosen[:i] + chosen[i + 1 :] for i in lightest), key=self.value, default=[])
        return best

    def value(self, chosen: list[Subdivision]) -> float:
        return float(self.solve(chosen)[0].sum())

    def solve(self, chosen: list[Subdivision]) -> tuple[Array, Array]:
        """The best weights, and a price for each pair."""
        if not chosen:
            return np.zeros(0), np.zeros(len(self.orbit))
        matrix = np.array([self.loads(paths) for paths in chosen]).T
        # Of the many orbits with the same loads one is enough, and they share its price.
        keys = np.column_stack([matrix, self.costs]) @ np.sqrt(np.arange(2, len(chosen) + 3) + np.pi)
        _, kept, kind, times = np.unique(keys, return_index=True, return_inverse=True, return_counts=True)
        program = LinearProgram(method="choose", presolve=True)
        program.add_columns(costs=-np.ones(len(chosen)))
        program.add_rows(matrix[kept], upper=self.costs[kept])
        program.solve()
        prices = (np.abs(program.duals) / times)[kind] / self.size
        return program.values, prices[self.orbit]

    def cheap(self, prices: Array, known: list[Subdivision]) -> list[Subdivision]:
        noise = 0.02 * prices.mean() * (1 + self.random.random(len(prices))) + 1e-9
        matrix, found = np.append(prices + noise, 0)[self.pairs.number], []
        for start in range(STARTS):
            crossed = matrix.sum(axis=1) * self.random.random(len(matrix))
            paths = (
                known[self.random.integers(len(known))]
                if known and start % 2
                else self._fresh(np.argsort(-crossed))
            )
            if not paths:
                return []
            price = prices[self._opposed(paths)].sum()
            for _ in range(MOVES):
                other = self._moved(paths, matrix)
                if other and (cost := prices[self._opposed(other)].sum()) <= price + 1e-9:
                    paths, price = other, cost
            found.append(paths)
        return found

    def _fresh(self, order: Array) -> Subdivision:
        """On the edges in `order`, of which it avoids the first."""
        edges, paths = self.pairs.instance.edges, []
        for path in kuratowski(self.pairs.n, edges, order) or ():
            walk = [next(v for v in edges[path[0]] if len(path) == 1 or v not in edges[path[1]])]
            for e in path:
                walk.append(sum(edges[e]) - walk[-1])
            paths.append(tuple(walk))
        return tuple(paths)

    def _loads(self, paths: Subdivision) -> Array:
        return np.bincount(self.orbit[self._opposed(paths)], None, len(self.size)) / self.size

    def _edges(self, paths: Sequence[Sequence[int]]) -> list[int]:
        return [self.pairs.edge_at[step] for path in paths for step in pairwise(path)]

    def _opposed(self, paths: Subdivision) -> Array:
        ends = np.array([(path[0], path[-1]) for path in paths for _ in path[1:]])
        apart = (ends[:, None, :, None] != ends[None, :, None, :]).all(axis=(2, 3))
        edges = self._edges(paths)
        return self.pairs.number[np.ix_(edges, edges)][np.triu(apart)]

    def _moved(self, paths: Subdivision, matrix: Array) -> Subdivision | None:
        """Take out a branch vertex with its paths, and put it back where that is cheapest."""
        branch = paths[self.random.integers(len(paths))][-int(self.random.integers(2))]
        rest = [path for path in paths if branch not in path]
        ends = [path[0] + path[-1] - branch for path in paths if branch in path]
        taken = {v for path in rest for v in path}
        lengths = [
            matrix[self._edges([path for path in rest if end not in path])].sum(axis=0) for end in ends
        ]
        trees = [self._tree(end, length.tolist(), taken) for end, length in zip(ends, lengths, strict=True)]
        places = [v for v in trees[0] if v not in taken and all(v in tree for tree in trees)]
        centre = min(
            places, key=lambda v: sum(tree[v][0] for tree in trees) * (1 + 0.1 * self.random.random())
        )
        for end, length, tree in zip(ends, lengths, trees, strict=True):
            if taken.intersection(tree[centre][1][1:]):
                tree = self._tree(end, length.tolist(), taken)
            if centre not in tree:
                return None
            rest.append(tree[centre][1])
            taken.update(rest[-1][:-1])
        return tuple(rest)

    def _tree(
        self, source: int, length: list[float], taken: set[int]
    ) -> dict[int, tuple[float, tuple[int, ...]]]:
        """Shortest paths that avoid what is taken."""
        reached: dict[int, tuple[float, tuple[int, ...]]] = {}
        queue: list[tuple[float, tuple[int, ...]]] = [(0.0, (source,))]
        while queue:
            far, path = entry = heappop(queue)
            if reached.setdefault(path[-1], entry) is entry:
                for w, e in self.around[path[-1]]:
                    if w not in taken and w not in reached:
                        heappush(queue, (far + length[e], (*path, w)))
        return reached
