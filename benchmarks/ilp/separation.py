"""Violated inequalities of the ILP, found in roundings of its LP solution.

There is a column x[e,f] for each pair of disjoint edges, and an ordering column for "f crosses e before
g does". An inequality is a clause: the sum of its `some` columns, plus the sum of 1 − v over its `not_all`
columns, is at least 1.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from graphlib import CycleError, TopologicalSorter
from itertools import combinations, pairwise
from typing import NamedTuple

import networkx as nx
import numpy as np

from satcr.base.compiling import Array, as_ends
from satcr.graphs.planarity.kuratowski import subdivision
from satcr.graphs.planarity.left_right import workspace
from satcr.graphs.planarity.planarization import Planarization, planarize
from satcr.model.instance import Instance

Order = tuple[int, int, int]
"""(e, f, g): on e, the crossing with f comes before that with g."""

MIN_VIOLATION = 0.01


class Cut(NamedTuple):
    some: tuple[int, ...]
    not_all: tuple[int, ...]


class Separator:
    """`on_planar` hears of each rounding that can be drawn. Ordering columns are made as they are needed."""

    def __init__(self, instance: Instance, seed: int, on_planar: Callable[[list[list[int]]], None]) -> None:
        self.n, self.ends = len(instance.vertices), as_ends(instance.edges)
        self.pairs = list(instance.pairs())
        self.orders: dict[Order, int] = {}
        """The column that is 0 for this order and 1 for its reverse, which is not listed."""
        self._on_planar = on_planar
        self._random = np.random.default_rng(seed)
        self._first, self._second = np.array(self.pairs).T
        self._column = np.full((len(self.ends),) * 2, -1)
        self._column[self._first, self._second] = np.arange(len(self.pairs))
        self._column[self._second, self._first] = np.arange(len(self.pairs))
        hops = nx.floyd_warshall_numpy(nx.Graph(instance.edges), range(self.n))
        self._distance = np.minimum(hops, self.n)[:, self.ends].mean(axis=2)

    @property
    def columns(self) -> int:
        return len(self.pairs) + len(self.orders)

    def separate(self, values: Array, roundings: int, subdivisions: int, keep: int) -> list[Cut]:
        """The most violated cuts. `values` are those of the columns made so far."""
        x = values[: len(self.pairs)]
        integral = bool(np.all(np.abs(x - x.round()) < 1e-5))
        load = np.bincount(self._first, x, len(self.ends)) + np.bincount(self._second, x, len(self.ends))
        found: dict[Cut, float] = {}
        for i in range(roundings):
            crossings = self._orderings(self._round(x, i), values, found)
            plan = planarize(self.n, self.ends, crossings)
            work = workspace(plan.n, len(plan.edges))
            for _ in range(subdivisions):
                order = np.argsort(-self._scores(load)[plan.owner])
                segments, paths, branches = subdivision(plan.n, plan.edges, order, work)
                if not len(segments):
                    self._on_planar(crossings)
                    break
                some, crossed, orders = self._kuratowski(plan, crossings, segments, paths, branches)
                slack = x[some].sum() + (1 - x[crossed]).sum()
                # As in the original's column generation, only an integral solution earns new columns.
                if slack < 1 and (integral or all(map(self._exists, orders))):
                    self._add(found, some.tolist(), crossed.tolist(), orders, slack, values)
        return sorted(found, key=lambda cut: -found[cut])[:keep]

    def _round(self, x: Array, attempt: int) -> Array:
        """The pairs to cross: those above one half, then none, then those above a random threshold."""
        if attempt < 2:
            return np.flatnonzero(x > (0.5, 1.5)[attempt])
        if attempt % 2:
            return np.flatnonzero(x > 0.999)
        return np.flatnonzero(x > self._random.uniform(0.3, 1.0, len(x)))

    def _scores(self, load: Array) -> Array:
        """Edges that are crossed much, or far from a random vertex, go first: a short subdivision stays."""
        distance = self._distance[self._random.integers(self.n)]
        pull, noise = self._random.random(2)
        return load + 0.5 * pull * distance + (0.05 + 0.5 * noise) * self._random.random(len(load))

    def _orderings(self, chosen: Array, values: Array, found: dict[Cut, float]) -> list[list[int]]:
        """Order the crossings on each edge as the ordering columns say. A cyclic order gives a cut."""
        crossings: list[list[int]] = [[] for _ in self.ends]
        for column in self._random.permutation(chosen):
            e, f = self.pairs[column]
            crossings[e].append(f)
            crossings[f].append(e)
        for e, others in enumerate(crossings):
            if len(others) < 2:
                continue
            earlier: dict[int, list[int]] = {f: [] for f in others}
            for pair in combinations(others, 2):
                for f, g in (pair, pair[::-1]):
                    if self._exists((e, f, g)) and self._doubt((e, f, g), values) < 0.5:
                        earlier[g].append(f)
            try:
                crossings[e] = list(TopologicalSorter(earlier).static_order())
            except CycleError as cycle:
                self._add(found, [], [], [(e, f, g) for f, g in pairwise(cycle.args[1])], 0.0, values)
        return crossings

    def _kuratowski(
        self, plan: Planarization, crossings: list[list[int]], segments: Array, paths: Array, branches: Array
    ) -> tuple[Array, Array, list[Order]]:
        """Some pair on disjoint paths crosses, if the crossings and orders that the paths rest on stay."""
        owners = plan.owner[segments]
        ends = branches[: paths[-1] + 1]
        disjoint = ~(ends[:, None, :, None] == ends[None, :, None, :]).any(axis=(2, 3))
        on_path = np.zeros((len(ends), len(self.ends)), np.float32)
        on_path[paths, owners] = 1
        across = on_path.T @ disjoint.astype(np.float32) @ on_path > 0
        # Pin a crossing at which a path turns or branches, and one whose pair would count though the
        # paths do not cross there.
        e, f = plan.pairs.T
        touching = np.zeros((plan.n, len(self.ends)), np.bool_)
        touching[plan.edges[segments], owners[:, None]] = True
        nodes = np.arange(self.n, plan.n)
        pinned = (touching[nodes, e] & touching[nodes, f]) | across[e, f]
        e, f = e[pinned], f[pinned]
        across[e, f] = across[f, e] = False
        met = defaultdict(set)
        for g, h in zip(e.tolist(), f.tolist(), strict=True):
            met[g].add(h)
            met[h].add(g)
        orders = [
            (g, *pair)
            for g, others in met.items()
            for pair in pairwise(h for h in crossings[g] if h in others)
        ]
        return np.flatnonzero(across[self._first, self._second]), self._column[e, f], orders

    def _exists(self, order: Order) -> bool:
        e, f, g = order
        return order in self.orders or (e, g, f) in self.orders

    def _doubt(self, order: Order, values: Array) -> float:
        """0 if the LP solution has this order, and 1 if it has the reverse."""
        e, f, g = order
        reverse = (e, g, f) in self.orders
        column = self.orders.get((e, g, f) if reverse else order, len(values))
        value = values[column] if column < len(values) else 0.0
        return 1 - value if reverse else value

    def _add(
        self,
        found: dict[Cut, float],
        some: list[int],
        not_all: list[int],
        orders: list[Order],
        slack: float,
        values: Array,
    ) -> None:
        violation = 1 - slack - sum(self._doubt(order, values) for order in orders)
        if violation < MIN_VIOLATION:
            return
        for e, f, g in orders:
            if (e, g, f) in self.orders:
                not_all.append(self.orders[e, g, f])
            else:
                some.append(self.orders.setdefault((e, f, g), self.columns))
        found[Cut(tuple(some), tuple(not_all))] = violation / (len(some) + len(not_all)) ** 0.5
