"""Windows: a few consecutive copies of the tile, with a weight on each pair of edges.

If every drawing of a window weighs at least μ, then so does its image wherever it is placed in a member.
Added over all placements, that bounds the member's crossings from below, provided that no pair of the member
collects more than 1 (Lemma 1 of docs/periodic-theorems.md). This module makes the graphs of the windows, and
says where they lie. Their weights come from `program`.

A few copies of a ring do not show that the ring closes. So a ring's window also has an *arc* for each edge
that leaves it, which stands for a walk that goes round the ring and returns on the other side.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import cycle, pairwise
from typing import Literal

import networkx as nx
import numpy as np

from satcr.base.compiling import Array
from satcr.families import tuning
from satcr.families.periodic.tile import Link, Spot, Tile
from satcr.graphs.automorphisms import generators
from satcr.model.instance import Edge, Instance, Pair
from satcr.model.pairs import Pairs
from satcr.model.proof import Ints
from satcr.solver.lp.facts import Orbits

Route = tuple[tuple[int, int], ...]
"""Moves (s, v), each s copies on to the vertex v. They lead back to the first vertex in a later copy."""


def routes(tile: Tile) -> dict[Link, Route]:
    """For each link between copies, a short way to go on for ever, if its period suits the others."""
    moves = nx.DiGraph()
    # Of two links with the same ends, the one with the shorter step comes last, and stays.
    for u, v, s in reversed(tile.links):
        moves.add_edge(u, v, step=s)
        if s == 0:
            moves.add_edge(v, u, step=s)
    found: dict[Link, Route] = {}
    for u, v, s in tile.links:
        if s and nx.has_path(moves, v, u):
            back = pairwise(nx.shortest_path(moves, v, u))
            route = ((s, v), *((moves[a][b]["step"], b) for a, b in back))
            if route_period([*found.values(), route]) <= tuning.LONGEST_ROUTE_PERIOD:
                found[u, v, s] = route
    return found


def route_period(these: Iterable[Route]) -> int:
    """Where arcs along these routes end depends only on n modulo this."""
    return math.lcm(*(sum(s for s, _ in route) for route in these))


def follow(start: Spot, route: Route, n: int) -> list[Spot]:
    """The walk along the route up to its first vertex in copy n or later."""
    walk, (copy, _), moves = [start], start, cycle(route)
    while copy < n:
        s, v = next(moves)
        copy += s
        walk.append((copy, v))
    return walk


class Steps:
    """The steps of some walks, as arrays. Step i belongs to the walk `owner[i]`."""

    def __init__(self, tile: Tile, walks: Iterable[Sequence[Spot]]) -> None:
        table = [(i, *a, *b) for i, walk in enumerate(walks) for a, b in pairwise(walk)]
        self.tile = tile
        self.owner, self._from_copy, self._from_vertex, self._to_copy, self._to_vertex = np.array(table).T

    def edges(self, member: Pairs, n: int, shift: int) -> Ints:
        """The edge of the member at n that each step takes, if the walks are moved on by `shift` copies."""
        starts = self.tile.vertex(n, self._from_copy + shift, self._from_vertex)
        return member.edge_at[starts, self.tile.vertex(n, self._to_copy + shift, self._to_vertex)]


@dataclass(frozen=True)
class WindowPlacement:
    """Vertex i of a window lies on `spots[i]`, within the copies 0 to `reach`.

    All that is moved on to "every" position in the member, or only to the "front" or the "end" of a strip.
    """

    place: Literal["every", "front", "end"]
    reach: int
    spots: tuple[Spot, ...]

    def shifts(self, tile: Tile, n: int) -> range:
        last = n - 1 if tile.ring else tile.copies(n) - 1 - self.reach
        return {"every": range(last + 1), "front": range(1), "end": range(last, last + 1)}[self.place]


class Window:
    """The copies 0 to d, and where they are placed. d is its *length*.

    `arcs` has the route of each edge that goes round; these edges come last. A pair of `two_arcs` may have
    no weight, as their walks can meet. Weights are equal on the `orbits` of pairs.
    """

    def __init__(
        self,
        tile: Tile,
        d: int,
        placements: list[WindowPlacement],
        arcs: dict[Edge, Route],
        symmetric: bool = True,
    ) -> None:
        self.tile, self.d, self.placements = tile, d, placements
        self.inner_edges = _inner_edges(tile, d)
        self.arcs = dict(enumerate(arcs.values(), len(self.inner_edges)))
        self.instance = Instance(tuple(range((d + 1) * tile.size)), (*self.inner_edges, *arcs))
        self.pairs = Pairs(self.instance)
        self.two_arcs = self.pairs.first >= len(self.inner_edges)
        self.slides = placements[0].place == "every"
        self.reach = placements[0].reach
        self.orbits = Orbits(self.pairs, generators(Pairs(self._labelled())) if symmetric else ())

    @property
    def role(self) -> str:
        """ "ring" or "middle"; or else "front", "end" or "front and end"."""
        if self.tile.ring:
            return "ring"
        return "middle" if self.slides else " and ".join(each.place for each in self.placements)

    def _labelled(self) -> Instance:
        """Weights that tell pairs apart by where they lie, up to reflection if the window slides."""
        first_copy, second_copy = self.pairs.ends.astype(np.int64).T // self.tile.size
        position = first_copy + second_copy - (self.d if self.slides else 0)
        span = second_copy - first_copy
        _, kind = np.unique(np.abs(position) * (2 * self.d + 1) + span, return_inverse=True)
        e, f = self.pairs.first, self.pairs.second
        low, high = np.minimum(kind[e], kind[f]), np.maximum(kind[e], kind[f])
        on_opposite_sides = position[e] * position[f] < 0
        labels = 1 + 2 * (low * len(kind) + high) + on_opposite_sides
        weights: dict[Pair, int] = dict(zip(self.instance.pairs(), labels.tolist(), strict=True))
        return Instance(self.instance.vertices, self.instance.edges, weights)

    def placed_pairs(self, member: Pairs, n: int, chosen: Array) -> Iterator[tuple[Array, Array]]:
        """For each position in the member at n: `chosen` pairs of the window, and the pairs that they lie on.

        A pair with an arc is listed once for each step of that. Where two steps meet, they lie on −1.
        """
        for placement in self.placements:
            steps = Steps(self.tile, self._walks(placement, n))
            number = self.pairs.number[np.ix_(steps.owner, steps.owner)]
            # Edges that are no pair have the number −1, which picks the False that is appended.
            a, b = np.nonzero(np.triu(np.append(chosen, False)[number]))
            for shift in placement.shifts(self.tile, n):
                edges = steps.edges(member, n, shift)
                yield number[a, b], member.number[edges[a], edges[b]]

    def _walks(self, placement: WindowPlacement, n: int) -> Iterator[list[Spot]]:
        for e, (u, v) in enumerate(self.instance.edges):
            start = placement.spots[u]
            yield follow(start, self.arcs[e], n) if e in self.arcs else [start, placement.spots[v]]


def _inner_edges(tile: Tile, d: int) -> tuple[Edge, ...]:
    k = tile.size
    return tuple((j * k + u, (j + s) * k + v) for j in range(d + 1) for u, v, s in tile.links if j + s <= d)


def _spots(tile: Tile, d: int, first: int = 0) -> tuple[Spot, ...]:
    return tuple((first + j, v) for j in range(d + 1) for v in range(tile.size))


def ring_window(tile: Tile, d: int, residue: int, symmetric: bool = True) -> Window:
    """For the n of one residue, with d raised by 1 if that keeps two arcs from having the same ends."""
    by_link = routes(tile)
    n = residue + route_period(by_link.values()) * (d + 2)

    def arcs(d: int) -> dict[Edge, Route]:
        found: dict[Edge, Route] = {}
        for (u, _, s), route in by_link.items():
            for j in range(d + 1 - s, d + 1):
                ends = j * tile.size + u, int(tile.vertex(n, *follow((j, u), route, n)[-1]))
                found.setdefault(ends, route)
        return found

    if len(arcs(d + 1)) > len(arcs(d)):
        d += 1
    return Window(tile, d, [WindowPlacement("every", d, _spots(tile, d))], arcs(d), symmetric)


def middle_window(tile: Tile, d: int, margin: int = 0) -> Window:
    """A strip's window for every position that keeps `margin` copies from each end."""
    return Window(tile, d, [WindowPlacement("every", d + 2 * margin, _spots(tile, d, margin))], {})


def strip_windows(tile: Tile, d: int, margin: int) -> list[Window]:
    """The middle window, and those for the ends. Under a reflection, the front serves as the end too."""
    middle, outer = middle_window(tile, d, margin), d + margin
    front = WindowPlacement("front", outer, _spots(tile, outer))
    if tile.reflection is None:
        end = WindowPlacement("end", outer, front.spots)
        return [middle, Window(tile, outer, [front], {}), Window(tile, outer, [end], {})]
    end = WindowPlacement("end", outer, tuple((outer - j, tile.reflection[v]) for j, v in front.spots))
    return [middle, Window(tile, outer, [front, end], {})]
