"""Finding tiles with the insertion heuristic.

The cheapest end need not fit the cheapest middle, so each is drawn freely and the other is then drawn to
fit its cut. Later rounds also try tiles of more copies, which can be cheaper.
"""

from __future__ import annotations

import random

from satcr.base.deadline import Deadline
from satcr.families.paths.tiles import Order, Tile, canonical, framed, mirror
from satcr.families.paths.tiling import UpperBound, best_tiling, slope
from satcr.graphs.planarity.planarization import embed_drawing
from satcr.model.factor import Factor
from satcr.model.instance import Capacity, Instance
from satcr.solver.heuristic.restarts import draw

FREE: Order = ()
EFFORT = 0.4


class TileSearch:
    def __init__(self, graph: Factor, seed: int) -> None:
        self.graph = graph
        self._random = random.Random(seed)
        self._stock: dict[tuple[int, Order | None, Order | None], Tile] = {}
        self._fitted: set[tuple[int, Order]] = set()

    def first(self) -> UpperBound:
        """Some tiling, from one quick drawing: without its left stubs, a middle tile is a front tile."""
        k = self.graph.order
        middle = draw_tile(self.graph, 1, FREE, FREE, self._random.getrandbits(30), Deadline(), effort=0)
        assert middle
        self._add(middle)
        for tile in (middle, mirror(self.graph, middle)):
            kept = tuple(tuple(f - k for f in others if f >= k) for others in tile.crossings[k:])
            self._add(Tile(1, None, tile.right, kept))
        found = self.best()
        assert found
        return found

    def round(self, copies: int, deadline: Deadline) -> None:
        """One free middle tile and one free front tile of this length, and tiles that fit them."""
        self._fit_fronts(self._draw(copies, FREE, FREE, deadline), copies, deadline)
        if (front := self._draw(copies, None, FREE, deadline)) and front.right:
            self._fit_fronts(self._draw(1, front.right, FREE, deadline), copies, deadline)

    def best(self) -> UpperBound | None:
        return best_tiling(self.graph, list(self._stock.values()))

    def _fit_fronts(self, middle: Tile | None, copies: int, deadline: Deadline) -> None:
        if middle is None or middle.cost > slope(self._stock.values()) * middle.copies:
            return
        for order in (middle.left, middle.right):
            for length in range(1, copies + 1):
                if order and (length, order) not in self._fitted:
                    self._fitted.add((length, order))
                    self._draw(length, None, order, deadline)

    def _draw(self, copies: int, left: Order | None, right: Order, deadline: Deadline) -> Tile | None:
        tile = draw_tile(self.graph, copies, left, right, self._random.getrandbits(30), deadline)
        if tile:
            self._add(tile)
        return tile

    def _add(self, tile: Tile) -> None:
        for turned in (tile, mirror(self.graph, tile)) if tile.left else (tile,):
            key = (tile.copies, turned.left, turned.right)
            if key not in self._stock or turned.cost < self._stock[key].cost:
                self._stock[key] = turned


def draw_tile(
    graph: Factor,
    copies: int,
    left: Order | None,
    right: Order,
    seed: int,
    deadline: Deadline,
    effort: float = EFFORT,
) -> Tile | None:
    """A front or middle tile. The heuristic chooses the order on a cut that is `FREE`."""
    size, edges = framed(graph, copies, left, right)
    own = copies * graph.period + (0 if left is None else graph.order)
    instance = Instance(tuple(range(size)), tuple(edges))
    if len(edges) > own:
        on_wheels = frozenset(pair for pair in instance.pairs() if pair[1] >= own)
        instance = Instance(instance.vertices, instance.edges, None, (Capacity(on_wheels, 0),))
    drawing = draw(instance, seed, deadline, effort)
    if drawing is None:
        return None
    embedded = embed_drawing(size, edges, drawing.crossings)
    assert embedded is not None
    plan, rotation = embedded

    def order_at(apex: int, first_stub: int) -> Order:
        return canonical([int(plan.owner[segment]) - first_stub for segment in rotation[apex]])

    if left == FREE:
        left = order_at(edges[0][0], 0)
    right = right or order_at(edges[own - 1][1], own - graph.order)
    return Tile(copies, left, right, drawing.crossings[:own])
