"""Upper bounds: the insertion heuristic, restarted from many planar subgraphs.

A *run* embeds a maximal planar subgraph, inserts the other edges one by one, and improves the drawing by the
moves of `insertion`. Some runs go on from the best drawing instead. No one length suits all graphs, so the
runs grow by the sequence of Luby, Sinclair and Zuckerman (1993). Once the LP has a solution x, most runs are
*guided* by it: the pairs that x crosses are cheaper at first.
"""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterator
from functools import cached_property

import networkx as nx
import numpy as np

from satcr.base.compiling import Array, as_ends
from satcr.base.deadline import Deadline
from satcr.graphs.planarity.embedding import dart_embedding
from satcr.graphs.planarity.kuratowski import grow_planar
from satcr.graphs.planarity.left_right import workspace
from satcr.graphs.planarity.planarization import Crossings, unflatten
from satcr.model.drawing import Drawing
from satcr.model.instance import Instance
from satcr.solver import tuning
from satcr.solver.cores import Core, cores, lift
from satcr.solver.heuristic.dual import empty_dual
from satcr.solver.heuristic.insertion import NO_ROUTE, Annealing, Moves, anneal
from satcr.solver.heuristic.orders import smooth_functions, sweep, sweep_breadth_first
from satcr.solver.heuristic.plane import USED, as_plane, crossing_lists, load_embedding, plane_memory
from satcr.solver.heuristic.pricing import NONE, pricing

NO_DRAWING = 2**62
"""The cost while there is no drawing."""

MAX_CROSSINGS = 3_000_000
"""A drawing has room for no more."""


class Heuristic:
    """The search for a drawing of one core.

    `cost` is that of the best feasible drawing so far, which `crossings` gives. It stops improving at
    `target`. It has made `moves` moves, and `moves_to_best` of them before it found that drawing.
    """

    def __init__(self, core: Core, seed: int) -> None:
        self.cost, self.target = NO_DRAWING, 0
        self.moves = self.moves_to_best = 0
        self.guide: Callable[[], Array | None] = lambda: None
        """The LP's x, if there is one. Most runs then follow it."""
        self.is_guide_early: Callable[[], bool] = lambda: False
        """Whether the guide is still getting much better."""
        self._core, self._seed = core, seed
        self._n, self._m = len(core.vertices), len(core.edges)
        self._is_large = self._m >= tuning.LARGE_EDGES
        self._ends, movable = _connected(core)
        self._prices, weight, self._unit = pricing(core, self._ends, self._is_large)
        n, m = self._n, len(self._ends)
        crossings = min(m * m // 2, MAX_CROSSINGS) + m
        self._memory, backup, best = (plane_memory(n, m, crossings) for _ in range(3))
        self._plane, self._best = as_plane(n, m, self._memory), as_plane(n, m, best)
        most = self._prices.room.copy()
        star = np.zeros(m, np.int64)
        self._work = Annealing(weight, most, movable, backup, best, star, room_before=most.copy())
        self._dual = empty_dual(self._plane, int(np.bincount(self._ends.ravel()).max()), seed % 2**62)
        self._has_best = False

    @cached_property
    def _random(self) -> np.random.Generator:
        return np.random.default_rng(self._seed)

    def crossings(self) -> Crossings:
        """The best drawing, without the bridges that were added to connect the graph."""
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
        """Work for ever, yielding often."""
        run = 0
        while True:
            x = None
            if run and not self._is_large and self._random.random() < tuning.GUIDED_RUN_CHANCE:
                x = self.guide()
            if x is None:
                run += 1
                yield from self._run(run)
            else:
                yield from self._guided_run(np.append(x, 0)[self._core.pairs.number])

    def _run(self, run: int) -> Iterator[None]:
        if run > 1:
            self._set_prices()
        from_best = tuning.LARGE_FROM_BEST_CHANCE if self._is_large else tuning.FROM_BEST_CHANCE
        if self._has_best and self._random.random() < from_best:
            unused_darts = self._best.darts[self._best.pool[USED] :]
            size = len(self._memory) - unused_darts.size
            self._memory[:size] = self._work.best[:size]
        elif not (yield from self._construct(self._edge_order(run))):
            yield
            return
        crossings = (int(self._plane.pool[USED]) - 2 * self._m) // 4
        busy_edges = min(self._m, tuning.BUSY_EDGES + tuning.BUSY_EDGES_PER_CROSSING * crossings)
        moves = tuning.RUN_MOVES_PER_EDGE * busy_edges * luby(run)
        yield from self._improve(moves, tuning.RUN_TEMPERATURES[run % len(tuning.RUN_TEMPERATURES)])

    def _guided_run(self, x: Array) -> Iterator[None]:
        """Start from the edges that x crosses least, and let a discount on the pairs that it crosses fade."""
        random, m = self._random, len(self._ends)
        x = np.pad(x, (0, m - self._m))
        likely = np.sqrt(np.minimum(1, x * tuning.GUIDE_BOOST ** random.random()))
        crossed = x.sum(axis=1) * np.sqrt(random.random(m))
        order = np.argsort(crossed + tuning.GUIDE_NOISE * random.random(m))
        for stage, (discount, temperature) in enumerate(tuning.GUIDED_STAGES):
            self._set_prices(1 - discount * likely)
            if stage == 0 and not (yield from self._construct(order)):
                yield
                return
            yield from self._improve(tuning.GUIDED_MOVES_PER_EDGE * m, temperature)

    def _set_prices(self, factor: Array | float = 1.0) -> None:
        core, random = self._core, self._random
        if not core.is_plain:
            # Where weights differ widely, no one scale lets the search feel them all.
            unit = random.choice(core.pairs.weights) * random.choice(tuning.PRICE_SCALES)
            self._unit = float(unit) or self._unit
        self._prices = self._prices._replace(price=self._work.weight / self._unit * factor)

    def _edge_order(self, run: int) -> Array:
        """The order in which the edges are offered to the planar subgraph."""
        prices, random = self._prices, self._random
        if self._is_large:
            start = int(random.integers(self._n))
            return sweep_breadth_first(self._n, self._ends, start, strays_last=run % 2 == 1)
        if run > 1 and random.random() < tuning.SWEEP_ORDER_CHANCE:
            place = self._smooth[:, random.integers(self._smooth.shape[1])]
            return sweep(self._ends, place + tuning.SWEEP_ORDER_NOISE * random.random(self._n))
        # At random, but edges that are dear to cross tend to come first.
        heaviness = prices.price.max(axis=1)[prices.kind] + 0.5
        return np.argsort(-heaviness * random.random(len(self._ends)))

    @cached_property
    def _smooth(self) -> Array:
        return smooth_functions(self._n, self._ends, self._random)

    def _construct(self, order: Array) -> Generator[None, None, bool]:
        """Embed a maximal planar subgraph, taking edges in this order, and insert the other edges.

        False if one of them found no route.
        """
        plane, ends = self._plane, self._ends
        active, work = np.zeros(len(ends), np.bool_), workspace(self._n, len(ends))
        tests = tuning.PLANARITY_TESTS_PER_STEP + tuning.DARTS_PER_STEP // len(ends)
        done = 0
        while done < len(order):
            done += grow_planar(self._n, ends, order[done:], active, work, tests)
            yield
        after = dart_embedding(self._n, ends, active)
        assert after is not None
        load_embedding(plane, ends, after)
        self._prices.fine[:] = np.where(self._work.most == 0, tuning.FIRST_FINE_OF_A_BAN, tuning.FIRST_FINE)
        missing = order[~active[order]]
        while len(missing):
            chunk, missing = np.split(missing, [1 + tuning.DARTS_PER_STEP // plane.pool[USED]])
            self.moves += len(chunk)
            if self._anneal(chunk, 0, 0.0) == NO_ROUTE:
                return False
            yield
        return True

    def _improve(self, moves: int, temperature: float) -> Iterator[None]:
        # A large drawing would melt at a temperature that a small one needs.
        temperature *= min(1.0, (tuning.FULL_HEAT_EDGES / self._m) ** tuning.COOLING_POWER)
        while moves > 0:
            darts_a_move = int(self._plane.pool[USED]) * (1 + 2 * self._m // self._n)
            chunk = min(moves, self._m + self.moves, 1 + tuning.DARTS_PER_STEP // darts_a_move)
            cost = self._anneal(NONE, chunk, temperature)
            if cost < self.cost:
                self.cost, self._has_best = cost, True
                self.moves_to_best = self.moves
            moves -= chunk
            self.moves += chunk
            yield

    def _anneal(self, missing: Array, number: int, heat: float) -> int:
        moves = Moves(number, heat, self.cost, self.target)
        return anneal(self._plane, self._dual, self._prices, self._work, missing, moves)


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
            # Without capacities there is a drawing, so the search goes on until it has one.
            may_stop = core.capacities or heuristic.cost < NO_DRAWING
            if may_stop and heuristic.moves >= tuning.DRAW_MOVES_PER_EDGE * effort * len(core.edges):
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


def _connected(core: Core) -> tuple[Array, Array]:
    """The core's edges, and then bridges that join its components. With `movable`, as in `Annealing`."""
    n = len(core.vertices)
    if core.is_block:
        return as_ends(core.edges), np.ones(n + len(core.edges), np.bool_)
    graph = nx.Graph(list(core.edges))
    hubs = [min(component) for component in nx.connected_components(graph)]
    joined = [*core.edges, *((hubs[0], hub) for hub in hubs[1:])]
    graph.add_edges_from(joined)
    cut, bridges = set(nx.articulation_points(graph)), set(map(frozenset, nx.bridges(graph)))
    movable = [v not in cut for v in range(n)] + [frozenset(edge) not in bridges for edge in joined]
    return as_ends(joined), np.array(movable)
