"""Gluing a row of pieces, to one longer piece or to the drawing of a member.

An edge that passes a cut has its crossings in the pieces on both sides, one list after the other. Two edges
may then cross twice, or cross although they have a common end. The usual exchange mends that, and adds no
crossing: where two edges meet twice, they swap what lies between.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from satcr.families.periodic.pieces import Piece
from satcr.families.periodic.tile import Key, Tile
from satcr.graphs.planarity.planarization import Crossings, realize
from satcr.model.instance import Edge

_BUG = "glued pieces failed their check; this is a bug in satcr, please report it"


class _Crossing(NamedTuple):
    """That of the edges e < f of the piece that starts at copy `offset`."""

    offset: int
    e: int
    f: int


_Stop = int | _Crossing
"""A point on an edge: one of its ends, or a crossing."""


class MemberEdge(NamedTuple):
    """The number of an edge of the member, and 1 if a key runs along it or −1 if against it."""

    number: int
    direction: int


def member_edges(tile: Tile, n: int, copies: range) -> dict[Key, MemberEdge]:
    """Where each edge that starts in these copies lies in the member at n. In a ring they wrap round."""
    between = {}
    for number, (u, v) in enumerate(tile.edges(n)):
        between[u, v], between[v, u] = MemberEdge(number, 1), MemberEdge(number, -1)
    return {
        (j, e): between[int(tile.vertex(n, j, u)), int(tile.vertex(n, j + s, v))]
        for j in copies
        for e, (u, v, s) in enumerate(tile.links)
        if tile.ring or 0 <= j < tile.copies(n) - s
    }


def glue(tile: Tile, pieces: Sequence[Piece]) -> Crossings:
    """The checked drawing of the member that these pieces make."""
    copies = sum(piece.copies for piece in pieces)
    n = copies - tile.spare
    member, lies_on = tile.member(n), member_edges(tile, n, range(-tile.step, copies))
    along = _crossings_along(tile, pieces)
    stops: list[list[_Crossing]] = [[] for _ in member.edges]
    # An edge that closes a ring has two keys. It starts in the last copies, and goes on from before copy 0.
    for key in sorted(along, reverse=True):
        stops[lies_on[key].number] += along[key]
    drawn = realize(len(member.vertices), member.edges, _untangled(member.edges, stops))
    if drawn is None:
        raise RuntimeError(_BUG)
    return drawn


def glued_piece(tile: Tile, pieces: Sequence[Piece]) -> Piece:
    """These pieces as one, which is checked. It keeps the outer two cuts."""
    if len(pieces) == 1:
        return pieces[0]
    shape = Piece(sum(piece.copies for piece in pieces), pieces[0].left, pieces[-1].right)
    along = _crossings_along(tile, pieces)
    crossings = _untangled(shape.frame(tile).edges, [along[key] for key in shape.keys(tile)])
    piece = replace(shape, crossings=crossings).checked(tile)
    if piece is None:
        raise RuntimeError(_BUG)
    return piece


def _crossings_along(tile: Tile, pieces: Sequence[Piece]) -> dict[Key, list[_Crossing]]:
    """The crossings on each edge of the row, from left to right."""
    along: dict[Key, list[_Crossing]] = defaultdict(list)
    offset = 0
    for piece in pieces:
        for e, (j, link) in enumerate(piece.keys(tile)):
            along[offset + j, link] += [_Crossing(offset, min(e, f), max(e, f)) for f in piece.crossings[e]]
        offset += piece.copies
    return along


def _untangled(edges: Sequence[Edge], stops: list[list[_Crossing]]) -> Crossings:
    """A good drawing. Edges that meet twice swap what lies between, and an edge leaves out its loops."""
    walks: list[list[_Stop]] = [[u, *between, v] for (u, v), between in zip(edges, stops, strict=True)]
    while True:
        through = defaultdict(list)
        for e, walk in enumerate(walks):
            for stop in walk:
                through[stop].append(e)
        gone = _first_loop(walks, through) or _swap_once(walks, through)
        if not gone:
            # Two edges pass through each crossing, so the other is their sum less this one.
            return tuple(tuple(sum(through[stop]) - e for stop in walk[1:-1]) for e, walk in enumerate(walks))
        walks = [[stop for stop in walk if stop not in gone] for walk in walks]


def _first_loop(walks: list[list[_Stop]], through: dict[_Stop, list[int]]) -> set[_Stop]:
    """The stops on a loop of an edge that crosses itself, if there is one."""
    for stop, edges in through.items():
        if len(set(edges)) < len(edges):
            walk = walks[edges[0]]
            first = walk.index(stop)
            return set(walk[first : walk.index(stop, first + 1)])
    return set()


def _swap_once(walks: list[list[_Stop]], through: dict[_Stop, list[int]]) -> set[_Stop]:
    """Let two edges that meet twice swap their ways between. Returns the crossings that this undoes."""
    twice = next(_meetings(walks, through), None)
    if twice is None:
        return set()
    e, f, both = twice
    (a, b), (c, d) = (sorted(map(walks[g].index, both)) for g in (e, f))
    direction = 1 if walks[e][a] == walks[f][c] else -1
    of_e, of_f = walks[e][a : b + 1], walks[f][c : d + 1]
    walks[e][a : b + 1], walks[f][c : d + 1] = of_f[::direction], of_e[::direction]
    return {stop for stop in both if isinstance(stop, _Crossing)}


def _meetings(
    walks: list[list[_Stop]], through: dict[_Stop, list[int]]
) -> Iterator[tuple[int, int, tuple[_Stop, _Stop]]]:
    """Two edges, with two stops that they share."""
    for e, walk in enumerate(walks):
        first_met: dict[int, _Stop] = {}
        for stop in walk:
            for f in through[stop]:
                if f == e:
                    continue
                if f in first_met:
                    yield e, f, (first_met[f], stop)
                else:
                    first_met[f] = stop
