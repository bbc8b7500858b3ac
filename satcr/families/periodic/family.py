"""A periodic family as the user wrote it: its tile, and the names of its members' vertices."""

from __future__ import annotations

from dataclasses import dataclass, replace
from itertools import combinations, product

import networkx as nx
import numpy as np

from satcr.base.errors import InputError
from satcr.families.periodic.tile import Link, Tile, link
from satcr.inputs.constructions import Expression, N, build
from satcr.model.instance import Instance
from satcr.model.proof import Ints

_MOVES = {"king": ((0, 1), (1, 0), (1, 1), (1, -1)), "knight": ((1, 2), (1, -2), (2, 1), (2, -1))}


@dataclass(frozen=True)
class Periodic:
    """It is an `expression`, with `graph` for its G; or else a tile file, whose vertices have `names`."""

    text: str
    tile: Tile
    expression: Expression | None = None
    graph: Instance | None = None
    names: tuple[int | str, ...] = ()

    def member(self, n: int) -> tuple[Instance, list[int]]:
        """The member with the user's names, and where in it each vertex of the tile's member is."""
        if self.expression is None:
            names = tuple(f"{name}.{j}" for j in range(self.tile.copies(n)) for name in self.names)
            return Instance(names, self.tile.edges(n)), list(range(len(names)))
        graph = build(self.expression, n=n, graph=self.graph)
        places = _derive(self.expression, self.graph, n)[1].ravel().tolist()
        ours = sorted(sorted((places[u], places[v])) for u, v in self.tile.edges(n))
        if len(places) != len(graph.vertices) or ours != sorted(map(sorted, graph.edges)):
            raise InputError(f"the member at n = {n} is not a row of copies of one tile")
        return graph, places


def from_expression(text: str, expression: Expression, graph: Instance | None = None) -> Periodic:
    if expression.count(N) != 1:
        raise InputError("the letter n must stand for exactly one number")
    raw = _derive(expression, graph, None)[0]
    family = Periodic(text, Tile.of(raw.size, raw.links, raw.ring, raw.spare, raw.twist), expression, graph)
    # Near the ends of a strip, a power can lack edges that it has in the middle.
    for n in range(family.tile.first_n, 3 * family.tile.step + 3):
        family.member(n)
    return family


def _raw(size: int, links: list[Link], ring: bool, spare: int = 0, twist: tuple[int, ...] = ()) -> Tile:
    Tile.check_size(size, len(links), max((abs(s) for _, _, s in links), default=0))
    return Tile(
        size, tuple(dict.fromkeys(link(*each) for each in links)), ring, spare, twist or tuple(range(size))
    )


def _derive(part: Expression, graph: Instance | None, n: int | None) -> tuple[Tile, Ints]:
    """The tile, and if n is given the place in the construction of vertex v of copy j, at [j, v]."""

    def leaf(tile: Tile, by_copy: bool = False) -> tuple[Tile, Ints]:
        places = np.arange(tile.size * (0 if n is None else tile.copies(n)))
        return tile, places.reshape(-1, tile.size) if by_copy else places.reshape(tile.size, -1).T

    at = [i for i, each in enumerate(part.arguments) if isinstance(each, Expression) and each.count(N)]
    others = [each for i, each in enumerate(part.arguments) if i not in at]
    numbers = [each for each in others if isinstance(each, int)]
    match part.operator, at, part.arguments[at[0]] if at else None:
        case "path", _, _:
            return leaf(_raw(1, [(0, 0, 1)], False, 1))
        case "cycle", _, _:
            return leaf(_raw(1, [(0, 0, 1)], True))
        case "circulant", [0], _ if numbers and all(numbers):
            return leaf(_raw(1, [(0, 0, jump) for jump in numbers], True))
        case "generalized_petersen", [0], _ if all(numbers):
            return leaf(_raw(2, [(0, 0, 1), (0, 1, 0), (1, 1, numbers[0])], True))
        case "sunlet", _, _:
            return leaf(_raw(2, [(0, 0, 1), (0, 1, 0)], True))
        case "flower_snark", _, _:
            links = [each for v in (1, 2, 3) for each in ((0, v, 0), (v, v, 1))]
            return leaf(_raw(4, links, True, twist=(0, 1, 3, 2)))
        case "lcf", [0], _ if all(abs(shift) > 1 for shift in numbers):
            k = len(numbers)
            chords = [(v, (v + s) % k, (v + s) // k) for v, shift in enumerate(numbers) for s in (1, shift)]
            return leaf(_raw(k, chords, True), by_copy=True)
        case "king" | "knight", _, _ if all(numbers):
            Tile.check_size(k := numbers[0], 0, 1)
            moves = [
                (v, v + side, s) for v in range(k) for s, side in _MOVES[part.operator] if 0 <= v + side < k
            ]
            return leaf(_raw(k, moves, False), by_copy=at == [0])
        case "cartesian" | "strong" | "tensor" | "copies", _, Expression() as inner if inner != N:
            fixed = Expression("empty", tuple(numbers)) if numbers else others[0]
            assert isinstance(fixed, Expression)
            first = at == [0] or part.operator == "copies"
            return _product(part.operator, *_derive(inner, graph, n), build(fixed, graph=graph), first)
        case "power", [0], Expression() as inner:
            tile, places = _derive(inner, graph, n)
            return _power(tile, numbers[0]), places
        case "line", _, Expression() as inner if (found := _derive(inner, graph, n))[0].ring:
            return _line(*found, None if n is None else build(inner, n=n, graph=graph))
        case "moebius_ladder", _, _:
            raise InputError("Mn exists for even n only; a tile file with a twist gives the Möbius ladders")
    raise InputError(
        "this family is not periodic: its members must be rows of copies of one tile, as those of K4xCn, "
        "strong(P3,Pn), GP(n,3), Cn(1,4), Jn and Pn^5 are"
    )


def _product(operator: str, tile: Tile, places: Ints, other: Instance, first: bool) -> tuple[Tile, Ints]:
    """Vertex v of the tile and u of the other factor make vertex v · k + u."""
    k, links = len(other.vertices), list[Link]()
    Tile.check_size(k * tile.size, len(other.edges), 1)
    if not k or len(set(map(frozenset, other.edges))) < len(other.edges):
        raise InputError("the other factor must be a simple graph with a vertex")
    if operator != "tensor":
        links += ((v * k + a, v * k + b, 0) for v in range(tile.size) for a, b in other.edges)
        links += ((u * k + a, v * k + a, s) for u, v, s in tile.links for a in range(k))
    if operator in ("strong", "tensor"):
        for (u, v, s), (a, b) in product(tile.links, other.edges):
            links += (u * k + a, v * k + b, s), (u * k + b, v * k + a, s)
    twist = tuple(v * k + a for v in tile.twist for a in range(k))
    spread = (
        places[:, :, None] + places.size * np.arange(k) if first else places[:, :, None] * k + np.arange(k)
    )
    return _raw(k * tile.size, links, tile.ring, tile.spare, twist), spread.reshape(-1, k * tile.size)


def _power(tile: Tile, k: int) -> Tile:
    Tile.check_size(tile.size, 0, reach := k * tile.step)
    row = nx.Graph(((j, u), (j + s, v)) for j in range(-reach, reach + 1) for u, v, s in tile.links)
    starts = [u for u in range(tile.size) if (0, u) in row]
    near = [(u, v, j) for u in starts for j, v in nx.ego_graph(row, (0, u), k, center=False)]
    return replace(tile, links=_raw(tile.size, [each for each in near if each[2] >= 0], tile.ring).links)


def _line(tile: Tile, places: Ints, graph: Instance | None) -> tuple[Tile, Ints]:
    ends = [[(e, 0) for e, each in enumerate(tile.links) if each[0] == v] for v in range(tile.size)]
    for e, (_, v, s) in enumerate(tile.links):
        ends[v].append((e, -s))
    links = [(e, f, j - i) for each in ends for (e, i), (f, j) in combinations(each, 2)]
    twist = tuple(tile.links.index(link(tile.twist[u], tile.twist[v], s)) for u, v, s in tile.links)
    number = {frozenset(edge): e for e, edge in enumerate(graph.edges if graph else ())}
    edges = places.ravel()[np.array(tile.edges(len(places)))].tolist() if graph else []
    spread = np.array([number[frozenset(edge)] for edge in edges], np.int64).reshape(-1, len(tile.links))
    return _raw(len(tile.links), links, True, twist=twist), spread
