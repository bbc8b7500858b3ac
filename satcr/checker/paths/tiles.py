"""Upper bounds for every n: tiles that glue.

A tile is a drawing of some copies of G on the sphere. On a side that is cut, each vertex has half a path
edge, which an uncrossed spoke joins to one hub. Cut a small disc around a hub out of two tiles. If their
spokes come in the same cyclic order, up to reversal, the spheres can be sewn together there, one of them
mirrored if need be. That is again a sphere, with just the crossings of the two.
"""

from __future__ import annotations

from typing import Any

from satcr.checker.drawing import drawing_cost
from satcr.checker.guard import Series
from satcr.checker.paths.product import MAX_N, product
from satcr.checker.problem import Pair, Problem
from satcr.checker.reading import field, integer, items, require, within


def check_upper_bound(
    graph: Problem, a: int, b: int, from_n: int, families: Any, drawn: dict[int, int]
) -> list[Series]:
    """That cr(G □ Pn) ≤ an − b for n ≥ `from_n`. Returns all the drawings.

    `drawn` has the crossings of drawings for single n.
    """
    found = []
    for i, record in enumerate(items(families, "the tiles")):
        with within(f"family {i} of tiles"):
            first, length, cost, step = _family(graph, record)
            require(step <= a * length, "the middle tile has over a crossings a copy")
            found.append(Series.linear(first, length, cost, step))
    require(len({family.period for family in found}) == 1, "the middle tiles must have one length")
    # The last `length` of these n are drawn by tiles, and each middle tile more keeps the bound.
    for n in range(from_n, max([from_n, *drawn]) + length + 1):
        costs = [drawn[n]] if n in drawn else []
        costs += [family.cost(n) for family in found if family.covers(n)]
        require(costs, f"there is no drawing for n = {n}")
        require(min(costs) <= a * n - b, f"the drawing for n = {n} has more than an − b crossings")
    return found + [Series.single(n, cost) for n, cost in drawn.items()]


def _family(graph: Problem, record: Any) -> tuple[int, int, int, int]:
    """The n without a middle tile, and that tile's length; the crossings without it, and that tile's."""
    copies, costs, orders = [], [], set()
    for name, left, right in (("front", False, True), ("middle", True, True), ("end", True, False)):
        with within(f"the {name} tile"):
            tile = field(record, name)
            copies.append(integer(field(tile, "copies"), "the number of copies", 1, MAX_N))
            problem, hubs = _framed(graph, copies[-1], left, right)
            costs.append(drawing_cost(problem, tile))
            spokes = len(problem.edges) - len(hubs) * graph.n
            require(not any(tile["crossings"][spokes:]), "a spoke is crossed")
            orders |= {_cyclic([(e - spokes) % graph.n for e in tile["rotations"][hub]]) for hub in hubs}
    require(len(orders) == 1, "the tiles do not glue: their path edges leave in different orders")
    return copies[0] + copies[2] - 1, copies[1], costs[0] + costs[2], costs[1]


def _framed(graph: Problem, copies: int, left: bool, right: bool) -> tuple[Problem, list[int]]:
    """Left half edges, the copies, right half edges, and last the spokes. Also returns the hubs."""
    k, inner = graph.n, product(graph, copies - 1)
    hubs = [inner.n + i * (k + 1) for i in range(left + right)]
    edges: list[Pair] = [(hubs[0] + 1 + v, v) for v in range(k) if left]
    edges += inner.edges
    edges += [(inner.n - k + v, hubs[-1] + 1 + v) for v in range(k) if right]
    edges += [(hub, hub + 1 + v) for hub in hubs for v in range(k)]
    return Problem(hubs[-1] + 1 + k, edges), hubs


def _cyclic(order: list[int]) -> tuple[int, ...]:
    rest = order[order.index(0) + 1 :] + order[: order.index(0)]
    return tuple(min(rest, rest[::-1]))
