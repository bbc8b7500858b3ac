"""Upper bounds: the insertion heuristic, restarted from many planar subgraphs."""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterator
from functools import cached_property

import networkx as nx
import numpy as np

from satcr.base.compiling import Array, as_ends
from satcr.base.deadline import Deadline
from satcr.graphs.planarity.embedding import dart_embedding, workspace
from satcr.graphs.planarity.kuratowski import grow_planar
from satcr.graphs.planarity.planarization import Crossings, unflatten
from satcr.model.drawing import Drawing
from satcr.model.instance import Instance
from satcr.solver.cores import Core, cores, lift
from satcr.solver.heuristic.insertion import Annealing, anneal
from satcr.solver.heuristic.plane import USED, as_plane, crossing_lists, load_embedding, plane_memory
from satcr.solver.heuristic.routing import Prices, empty_dual

NO_DRAWING = 2**62
MAX_CROSSINGS = 3_000_000
STEP = 1_000_000
"""Darts visited between two looks at the clock."""
TEMPERATURES = (0.3, 0.15, 0.25)
FADING = (0.6, 0.25), (0.25, 0.2), (0.0, 0.15)
"""The discount and the temperature in each stage of a guided run."""
LARGE = 600
NONE = np.zeros(0, np.int64)


class Heuristic:
    """`cost` is that of the best feasible drawing so far. It stops improving at `target`."""

    def __init__(self, core: Core, seed: int) -> None:
        self.cost, self.target = NO_DRAWING, 0
        self.moves = self.moves_to_best = 0
        self._core, self._seed = core, seed
        self._n, self._m = n, m = len(core.vertices), len(core.edges)
        edges, movable = (
            (core.edges, np.ones(n + m, np.bool_)) if core.is_block else _connect(n, list(core.edges))
        )
        self._ends, m = as_ends(edges), len(edges)
        self._prices, weight, self._unit = _prices(core, self._ends)
        self._memory, backup, best = (
            plane_memory(n, m, min(m * m // 2, MAX_CROSSINGS) + m) for _ in range(3)
        )
        self._plane, self._best = as_plane(n, m, self._memory), as_plane(n, m, best)
        room = self._prices.room
        self._work = Annealing(weight, room.copy(), movable, backup, best, np.zeros(m, np.int64), room.copy())
        self._dual = empty_dual(self._plane, int(np.bincount(self._ends.ravel()).max()), seed % 2**62)
        self._has_plane = False
        self.guide: Callable[[], Array | None] = lambda: None
        """The LP's x, if there is one. Most runs then follow it."""
        self.is_guide_early: Callable[[], bool] = lambda: False

    @cached_property
    def _random(self) -> np.random.Generator:
        return np.random.default_rng(self._seed)

    def crossings(self) -> Crossings:
        found = unflatten(*crossing_lists(self._best))
        if len(found) == self._m:
            return found
        return tuple(tuple(f for f in others if f < self._m) for others in found[: self._m])

    def compile_start(self) -> None:
        """For a planar core: have the kernels compiled, but for that of the moves."""
        for _ in self._construct(np.arange(self._m)):
            pass
        crossing_lists(self._plane)

    def compile_moves(self) -> None:
        """Have the kernel of the moves compiled, with nothing to do."""
        self._anneal(NONE, 0, 0.0)

    def steps(self) -> Iterator[None]:
        """Work for ever, yielding often. Runs without a guide grow longer by Luby's sequence."""
        run = 0
        while True:
            x = self.guide() if run and self._m < LARGE and self._random.random() < 0.8 else None
            if x is None:
                run += 1
                yield from self._run(run)
            else:
                yield from self._guided_run(np.append(x, 0)[self._core.pairs.number])

    def _run(self, run: int) -> Iterator[None]:
        if run > 1:
            self._set_prices()
        if self._has_plane and self._random.random() < (0.2 if self._m < LARGE else 0.6):
            size = len(self._memory) - self._best.darts[self._best.pool[USED] :].size
            self._memory[:size] = self._work.best[:size]
        elif not (yield from self._construct(self._edge_order(run))):
            yield
            return
        crossings = (int(self._plane.pool[USED]) - 2 * self._m) // 4
        moves = 4 * min(self._m, 100 + 3 * crossings) * luby(run)
        yield from self._improve(moves, TEMPERATURES[run % len(TEMPERATURES)])

    def _guided_run(self, x: Array) -> Iterator[None]:
        """Start from the edges that x crosses least, and let a discount on the pairs that it crosses fade."""
        random, m = self._random, len(self._ends)
        x = np.pad(x, (0, m - self._m))
        likely = np.sqrt(np.minimum(1, x * 30 ** random.random()))
        order = np.argsort(x.sum(axis=1) * np.sqrt(random.random(m)) + 0.1 * random.random(m))
        for stage, (discount, temperature) in enumerate(FADING):
            self._set_prices(1 - discount * likely)
            if stage == 0 and not (yield from self._construct(order)):
                yield
                return
            yield from self._improve(2 * m, temperature)

    def _set_prices(self, factor: Array | float = 1.0) -> None:
        core, random = self._core, self._random
        if not core.is_plain:
            # Where weights differ widely, no one scale lets the search feel them all.
            self._unit = float(random.choice(core.pairs.weights) * random.choice((1, 0.3))) or self._unit
        self._prices = self._prices._replace(price=self._work.weight / self._unit * factor)

    def _edge_order(self, run: int) -> Array:
        """Sweeps across the graph keep a regular graph's structure, which a random order tears apart."""
        costs, random = self._prices, self._random
        if self._m >= LARGE:
            around: list[set[int]] = [set() for _ in range(self._n)]
            for u, v in (edges := costs.ends.tolist()):
                around[u].add(v)
                around[v].add(u)
            rank = np.argsort(_breadth_first(around, int(random.integers(self._n))))
            # An edge on no short cycle is likely to be what keeps a mesh from being planar.
            stray = [run % 2 == 1 and not _on_short_cycle(around, u, v) for u, v in edges]
            return np.lexsort((*np.sort(rank[costs.ends], axis=1).T, stray))
        if run > 1 and random.random() < 0.7:
            place = self._waves[:, random.integers(self._waves.shape[1])] + 1e-3 * random.random(self._n)
        else:
            heaviness = costs.price.max(axis=1)[costs.kind] + 0.5
            return np.argsort(-heaviness * random.random(len(costs.ends)))
        return np.lexsort(np.sort(place[costs.ends], axis=1).T)

    @cached_property
    def _waves(self) -> Array:
        """About the smoothest eigenvectors of the Laplacian, by subspace iteration.

        `eigh` of the whole matrix would wake the threads of BLAS, which on a busy machine takes 50 ms.
        """
        degrees, (u, v) = np.bincount(self._ends.ravel()), self._ends.T
        smooth = np.diag(1 - degrees / (2 * degrees.max()))
        smooth[u, v] = smooth[v, u] = 1 / (2 * degrees.max())
        basis = self._random.standard_normal((self._n, min(self._n, 12)))
        for step in range(1, 129):
            basis = smooth @ basis if step % 32 else np.linalg.qr(basis)[0]
        return basis @ np.linalg.eigh(-basis.T @ smooth @ basis)[1][:, 1:9]

    def _construct(self, order: Array) -> Generator[None, None, bool]:
        """Embed a maximal planar subgraph, taking edges in this order, and insert the other edges."""
        plane, ends = self._plane, self._ends
        active, work = np.zeros(len(ends), np.bool_), workspace(self._n, len(ends))
        done = 0
        while done < len(order):
            done += grow_planar(self._n, ends, order[done:], active, work, 40 + STEP // len(ends))
            yield
        after = dart_embedding(self._n, ends, active)
        assert after is not None
        load_embedding(plane, ends, after)
        self._prices.fine[:] = np.where(self._work.most == 0, 4.0, 0.5)
        missing = order[~active[order]]
        while len(missing):
            chunk, missing = np.split(missing, [1 + STEP // plane.pool[USED]])
            self.moves += len(chunk)
            if self._anneal(chunk, 0, 0.0) < 0:
                return False
            yield
        return True

    def _improve(self, moves: int, temperature: float) -> Iterator[None]:
        # A large drawing would melt at a temperature that a small one needs.
        temperature *= min(1.0, (100 / self._m) ** 0.25)
        while moves > 0:
            size = int(self._plane.pool[USED]) * (1 + 2 * self._m // self._n)
            chunk = min(moves, self._m + self.moves, 1 + STEP // size)
            cost = self._anneal(NONE, chunk, temperature)
            if cost < self.cost:
                self.cost, self._has_plane = cost, True
                self.moves_to_best = self.moves
            moves -= chunk
            self.moves += chunk
            yield

    def _anneal(self, missing: Array, moves: int, heat: float) -> int:
        return anneal(
            self._plane, self._dual, self._prices, self._work, missing, moves, heat, self.cost, self.target
        )


def draw(
    instance: Instance, seed: int, deadline: Deadline, effort: float = 1.0, target: int = 0
) -> Drawing | None:
    """A checked, feasible drawing by the heuristic alone, which stops early at a cost of `target`."""
    drawn, parts = [], cores(instance)
    for core in parts:
        heuristic = Heuristic(core, seed)
        heuristic.target = target if core is parts[-1] else 0
        for _ in heuristic.steps():
            if heuristic.cost <= heuristic.target or deadline.passed:
                break
            if heuristic.moves >= 10 * effort * len(core.edges) and (
                core.capacities or heuristic.cost < NO_DRAWING
            ):
                break
        if heuristic.cost == NO_DRAWING:
            return None
        drawn.append((core, heuristic.crossings()))
        target = max(0, target - heuristic.cost)
    return lift(instance, drawn)


def luby(i: int) -> int:
    """1, 1, 2, 1, 1, 2, 4, …, from i = 1."""
    while i & (i + 1):
        i -= (1 << (i.bit_length() - 1)) - 1
    return (i + 1) // 2


def _breadth_first(around: list[set[int]], start: int) -> list[int]:
    order, seen = [start], {start}
    for v in order:
        order += (new := around[v] - seen)
        seen |= new
    return order


def _on_short_cycle(around: list[set[int]], u: int, v: int) -> bool:
    return any(a in around[v] or len(around[a] & around[v]) > 1 for a in around[u] if a != v)


def _connect(n: int, edges: list[tuple[int, int]]) -> tuple[list[tuple[int, int]], Array]:
    """Join the components by bridges, and find what can be taken out without cutting the graph."""
    graph = nx.Graph(edges)
    hubs = [min(component) for component in nx.connected_components(graph)]
    joined = edges + [(hubs[0], hub) for hub in hubs[1:]]
    graph.add_edges_from(joined)
    cut, bridges = set(nx.articulation_points(graph)), set(map(frozenset, nx.bridges(graph)))
    vertices = [v not in cut for v in range(n)]
    movable = [frozenset(edge) not in bridges for edge in joined]
    return joined, np.array(vertices + movable)


def _prices(core: Core, ends: Array) -> tuple[Prices, Array, float]:
    """With the weights, and a typical one. In a large plain graph, edges of one multiplicity are one kind."""
    m = len(ends)
    if core.is_plain:
        # The bridges that `_connect` adds are not in the drawing, so crossing them costs nothing.
        sizes, kind = np.pad(core.multiplicities, (0, m - len(core.edges))), np.arange(m)
        if len(core.edges) >= LARGE:
            sizes, kind = np.unique(sizes, return_inverse=True)
        weight, unit = sizes[:, None] * sizes, float(min(core.multiplicities) ** 2)
        return Prices(ends, kind, weight / unit, NONE, NONE, NONE, np.zeros(0)), weight, unit
    pairs = core.pairs
    weight = np.zeros((m, m), np.int64)
    weight[pairs.first, pairs.second] = weight[pairs.second, pairs.first] = pairs.weights
    paid = pairs.weights[pairs.weights > 0]
    listed = np.concatenate([NONE, *(numbers for numbers, _ in pairs.capacities)])
    owners = np.repeat(np.arange(len(pairs.capacities)), [len(numbers) for numbers, _ in pairs.capacities])
    e, f = pairs.first[listed], pairs.second[listed]
    cells = np.concatenate((e * m + f, f * m + e))
    order = np.argsort(cells, kind="stable")
    most = np.array([min(limit, len(numbers)) for numbers, limit in pairs.capacities], np.int64)
    unit = float(np.median(paid)) if len(paid) else 1.0
    starts = np.searchsorted(cells[order], np.arange(m * m + 1))
    prices = Prices(
        ends, np.arange(m), weight / unit, starts, np.tile(owners, 2)[order], most, np.ones(len(most))
    )
    return prices, weight, unit
