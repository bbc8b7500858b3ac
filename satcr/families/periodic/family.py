"""A strip or ring as the user wrote it: its tile, and the names of its members' vertices.

An expression such as strong(K3,Cn) is taken apart from the outside in. The construction that holds the
letter n gives a first tile, and each product, power or line graph around it turns that into another. Nothing
rests on this derivation: each member that is asked for is compared with the construction itself.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from itertools import combinations, product
from typing import NamedTuple

import networkx as nx
import numpy as np

from satcr.base.errors import InputError
from satcr.families.periodic.tile import Link, Tile, link
from satcr.inputs.constructions import Expression, N, build
from satcr.model.instance import Instance
from satcr.model.proof import Ints

_MOVES = {"king": ((0, 1), (1, 0), (1, 1), (1, -1)), "knight": ((1, 2), (1, -2), (2, 1), (2, -1))}
"""How far each chess move goes along the board, and how far across it."""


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
        places = _derive(self.expression, self.graph, n).places.ravel().tolist()
        ours = sorted(sorted((places[u], places[v])) for u, v in self.tile.edges(n))
        if len(places) != len(graph.vertices) or ours != sorted(map(sorted, graph.edges)):
            raise InputError(f"the member at n = {n} is not a row of copies of one tile")
        return graph, places


def from_expression(text: str, expression: Expression, graph: Instance | None = None) -> Periodic:
    """The family that the expression describes, with `graph` for its G. It must repeat one tile."""
    if expression.count(N) != 1:
        raise InputError("the letter n must stand for exactly one number")
    raw = _derive(expression, graph, None).tile
    family = Periodic(text, Tile.of(raw.size, raw.links, raw.ring, raw.spare, raw.twist), expression, graph)
    # Near the ends of a strip, a power can lack edges that it has in the middle.
    for n in range(family.tile.first_n, 3 * family.tile.step + 3):
        family.member(n)
    return family


class _Derived(NamedTuple):
    """A tile, and at `places[j, v]` the number that the construction gives to vertex v of copy j."""

    tile: Tile
    places: Ints


def _derive(part: Expression, graph: Instance | None, n: int | None) -> _Derived:
    """Without an n, there are no places."""
    arguments = part.arguments
    at = [i for i, each in enumerate(arguments) if isinstance(each, Expression) and each.count(N)]
    others = [each for i, each in enumerate(arguments) if i not in at]
    numbers = [each for each in others if isinstance(each, int)]
    n_is_first = at == [0]
    if tile := _basic_tile(part.operator, numbers, n_is_first):
        places = np.arange(0 if n is None else tile.size * tile.copies(n))
        goes_copy_by_copy = part.operator == "lcf" or (part.operator in _MOVES and n_is_first)
        return _Derived(
            tile, places.reshape(-1, tile.size) if goes_copy_by_copy else places.reshape(tile.size, -1).T
        )
    match part.operator, arguments[at[0]] if at else None:
        case "cartesian" | "strong" | "tensor" | "copies", Expression() as inner if inner != N:
            fixed = Expression("empty", tuple(numbers)) if numbers else others[0]
            assert isinstance(fixed, Expression)
            is_first = n_is_first or part.operator == "copies"
            return _product(part.operator, _derive(inner, graph, n), build(fixed, graph=graph), is_first)
        case "power", Expression() as inner if n_is_first:
            base = _derive(inner, graph, n)
            return _Derived(_power(base.tile, numbers[0]), base.places)
        case "line", Expression() as inner:
            base = _derive(inner, graph, n)
            if base.tile.ring:
                return _line(base, None if n is None else build(inner, n=n, graph=graph))
        case "moebius_ladder", _:
            raise InputError("Mn exists for even n only; a tile file with a twist gives the Möbius ladders")
    raise InputError(
        "this family is not periodic: its members must be rows of copies of one tile, as those of K4xCn, "
        "strong(P3,Pn), GP(n,3), Cn(1,4), Jn and Pn^5 are"
    )


def _basic_tile(operator: str, numbers: list[int], n_is_first: bool) -> Tile | None:
    """That of a construction which takes n itself, and these other numbers. None if it has none."""
    match operator:
        case "path":
            return _raw(1, [(0, 0, 1)], ring=False, spare=1)
        case "cycle":
            return _raw(1, [(0, 0, 1)], ring=True)
        case "circulant" if n_is_first and numbers and all(numbers):
            return _raw(1, [(0, 0, jump) for jump in numbers], ring=True)
        case "generalized_petersen" if n_is_first and all(numbers):
            return _raw(2, [(0, 0, 1), (0, 1, 0), (1, 1, numbers[0])], ring=True)
        case "sunlet":
            return _raw(2, [(0, 0, 1), (0, 1, 0)], ring=True)
        case "flower_snark":
            links = [each for v in (1, 2, 3) for each in ((0, v, 0), (v, v, 1))]
            return _raw(4, links, ring=True, twist=(0, 1, 3, 2))
        case "lcf" if n_is_first and all(abs(shift) > 1 for shift in numbers):
            return _lcf_tile(numbers)
        case "king" | "knight" if all(numbers):
            return _board_tile(operator, numbers[0])
    return None


def _lcf_tile(shifts: list[int]) -> Tile:
    """Each vertex of a cycle has an edge to the next, and a chord that goes its shift further."""
    k = len(shifts)
    links = [(v, (v + s) % k, (v + s) // k) for v, shift in enumerate(shifts) for s in (1, shift)]
    return _raw(k, links, ring=True)


def _board_tile(piece: str, width: int) -> Tile:
    Tile.check_size(width, 0, 1)
    moves = [(v, v + across, along) for v in range(width) for along, across in _MOVES[piece]]
    return _raw(width, [(u, v, s) for u, v, s in moves if 0 <= v < width], ring=False)


def _raw(size: int, links: list[Link], ring: bool, spare: int = 0, twist: tuple[int, ...] = ()) -> Tile:
    """Unlike `Tile.of`, this keeps the order of the links, and checks nothing but the size."""
    Tile.check_size(size, len(links), max((abs(s) for _, _, s in links), default=0))
    distinct = tuple(dict.fromkeys(link(*each) for each in links))
    return Tile(size, distinct, ring, spare, twist or tuple(range(size)))


def _product(operator: str, base: _Derived, other: Instance, base_is_first: bool) -> _Derived:
    """Vertex v of the tile and u of the other factor make vertex v · k + u."""
    (tile, places), k, links = base, len(other.vertices), list[Link]()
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
    in_base, in_other = places[:, :, None], np.arange(k)
    spread = in_base + places.size * in_other if base_is_first else in_base * k + in_other
    return _Derived(
        _raw(k * tile.size, links, tile.ring, tile.spare, twist), spread.reshape(-1, k * tile.size)
    )


def _power(tile: Tile, k: int) -> Tile:
    """Vertices at a distance of up to k are joined."""
    reach = k * tile.step
    Tile.check_size(tile.size, 0, reach)
    row = nx.Graph(((j, u), (j + s, v)) for j in range(-reach, reach + 1) for u, v, s in tile.links)
    starts = [u for u in range(tile.size) if (0, u) in row]
    near = [(u, v, j) for u in starts for j, v in nx.ego_graph(row, (0, u), k, center=False) if j >= 0]
    return replace(tile, links=_raw(tile.size, near, tile.ring).links)


def _line(base: _Derived, member: Instance | None) -> _Derived:
    """The links of a ring become vertices. `member` is the ring's construction, if an n is given."""
    tile, places = base
    # Each vertex of copy 0 has these edges: the number of a link, and the copy from which it starts.
    at_vertex = [[(e, 0) for e, (u, _, _) in enumerate(tile.links) if u == v] for v in range(tile.size)]
    for e, (_, v, s) in enumerate(tile.links):
        at_vertex[v].append((e, -s))
    links = [(e, f, j - i) for edges in at_vertex for (e, i), (f, j) in combinations(edges, 2)]
    twist = tuple(tile.links.index(link(tile.twist[u], tile.twist[v], s)) for u, v, s in tile.links)
    numbers = []
    if member:
        number = {frozenset(edge): e for e, edge in enumerate(member.edges)}
        ends = places.ravel()[np.array(tile.edges(len(places)))].tolist()
        numbers = [number[frozenset(edge)] for edge in ends]
    spread = np.array(numbers, np.int64).reshape(-1, len(tile.links))
    return _Derived(_raw(len(tile.links), links, ring=True, twist=twist), spread)
