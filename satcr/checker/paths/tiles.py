"""Upper bounds for every n: tiles that glue.

A tile is a drawing of some copies of G on the sphere. On a side that is cut, each vertex has half a path
edge, which an uncrossed spoke joins to one hub. Cut a small disc around a hub out of two tiles. If their
spokes come in the same cyclic order, up to reversal, the spheres can be sewn together there, one of them
mirrored if need be. That is again a sphere, with just the crossings of the two (trusted fact 7).

A *family* of tiles is a front, a middle that may be repeated any number of times, and an end.
"""

from __future__ import annotations

from typing import Any, NamedTuple

from satcr.checker.drawing import drawing_cost
from satcr.checker.guard import Series
from satcr.checker.paths.product import MAX_N, product
from satcr.checker.problem import Pair, Problem
from satcr.checker.reading import field, integer, items, require, within


class _Tile(NamedTuple):
    """A checked drawing of some copies of G. `orders` has the cyclic order of the spokes at each hub."""

    copies: int
    crossings: int
    orders: set[tuple[int, ...]]


def check_upper_bound(
    graph: Problem, a: int, b: int, from_n: int, families: Any, drawn: dict[int, int]
) -> list[Series]:
    """That cr(G □ Pn) ≤ an − b for n ≥ `from_n`. Returns all the drawings.

    `drawn` has the crossings of drawings for single n.
    """
    found = []
    for i, record in enumerate(items(families, "the tiles")):
        with within(f"family {i} of tiles"):
            front, middle, end = _read_family(graph, record)
            require(middle.crossings <= a * middle.copies, "the middle tile has over a crossings a copy")
            first_n, crossings = front.copies + end.copies - 1, front.crossings + end.crossings
            found.append(Series.linear(first_n, middle.copies, crossings, middle.crossings))
    require(len({family.period for family in found}) == 1, "the middle tiles must have one length")
    length = found[0].period
    # The last `length` of these n are drawn by tiles, and each middle tile more keeps the bound.
    for n in range(from_n, max([from_n, *drawn]) + length + 1):
        costs = [drawn[n]] if n in drawn else []
        costs += [family.cost(n) for family in found if family.covers(n)]
        require(costs, f"there is no drawing for n = {n}")
        require(min(costs) <= a * n - b, f"the drawing for n = {n} has more than an − b crossings")
    return found + [Series.single(n, cost) for n, cost in drawn.items()]


def _read_family(graph: Problem, record: Any) -> list[_Tile]:
    """The front, the middle and the end. All four of their hubs must have one cyclic order."""
    tiles = []
    for name, left, right in (("front", False, True), ("middle", True, True), ("end", True, False)):
        with within(f"the {name} tile"):
            tiles.append(_read_tile(graph, field(record, name), left, right))
    orders = {order for tile in tiles for order in tile.orders}
    require(len(orders) == 1, "the tiles do not glue: their path edges leave in different orders")
    return tiles


def _read_tile(graph: Problem, tile: Any, left: bool, right: bool) -> _Tile:
    """A tile that is cut on these sides."""
    copies = integer(field(tile, "copies"), "the number of copies", 1, MAX_N)
    problem, hubs = _framed(graph, copies, left, right)
    crossings = drawing_cost(problem, tile)
    first_spoke = len(problem.edges) - len(hubs) * graph.n
    require(not any(tile["crossings"][first_spoke:]), "a spoke is crossed")
    orders = {_cyclic([(e - first_spoke) % graph.n for e in tile["rotations"][hub]]) for hub in hubs}
    return _Tile(copies, crossings, orders)


def _framed(graph: Problem, copies: int, left: bool, right: bool) -> tuple[Problem, list[int]]:
    """The graph that a tile draws, and its hubs. The tip of the half edge at v is the vertex hub + 1 + v.

    The edges are the left half edges, those of the copies, the right half edges, and last the spokes.
    """
    k, inner = graph.n, product(graph, copies - 1)
    hubs = [inner.n, inner.n + k + 1] if left and right else [inner.n]
    edges: list[Pair] = []
    if left:
        edges += [(hubs[0] + 1 + v, v) for v in range(k)]
    edges += inner.edges
    if right:
        edges += [(inner.n - k + v, hubs[-1] + 1 + v) for v in range(k)]
    edges += [(hub, hub + 1 + v) for hub in hubs for v in range(k)]
    return Problem(hubs[-1] + 1 + k, edges), hubs


def _cyclic(order: list[int]) -> tuple[int, ...]:
    """One form for a cyclic order and its reverse: what follows 0, in the direction that reads less."""
    rest = order[order.index(0) + 1 :] + order[: order.index(0)]
    return tuple(min(rest, rest[::-1]))
