"""Windows: a few copies of the tile, in a ring with arcs for the curves that go round and return."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import cycle
from typing import Literal

import networkx as nx
import numpy as np

from satcr.families.periodic.tile import Link, Spot, Tile
from satcr.graphs.automorphisms import generators
from satcr.model.instance import Edge, Instance
from satcr.model.pairs import Pairs
from satcr.solver.lp.facts import Orbits

Route = tuple[tuple[int, int], ...]
"""Moves (s, v), each s copies on to the vertex v. They lead back to the first vertex in a later copy."""

Place = Literal["every", "front", "end"]

MAX_PERIOD = 12


def routes(tile: Tile) -> dict[Link, Route]:
    """For each link between copies, a short way to go on for ever, if its period suits the others."""
    moves = nx.DiGraph()
    for u, v, s in reversed(tile.links):
        moves.add_edges_from([(u, v), (v, u)][: 1 if s else 2], step=s)
    found: dict[Link, Route] = {}
    for u, v, s in tile.links:
        if s and nx.has_path(moves, v, u):
            back = nx.utils.pairwise(nx.shortest_path(moves, v, u))
            route = ((s, v), *((moves[a][b]["step"], b) for a, b in back))
            if period([*found.values(), route]) <= MAX_PERIOD:
                found[u, v, s] = route
    return found


def period(these: list[Route]) -> int:
    return math.lcm(*(sum(s for s, _ in route) for route in these))


def follow(start: Spot, route: Route, n: int) -> list[Spot]:
    """The walk along the route up to its first vertex in copy n or later."""
    walk, moves = [start], cycle(route)
    while walk[-1][0] < n:
        s, v = next(moves)
        walk.append((walk[-1][0] + s, v))
    return walk


@dataclass(frozen=True)
class Layout:
    """Vertex i of a window lies on `spots[i]`, within the copies 0 to `reach`, and all that is shifted."""

    place: Place
    reach: int
    spots: tuple[Spot, ...]

    def shifts(self, tile: Tile, n: int) -> range:
        last = n - 1 if tile.ring else tile.copies(n) - 1 - self.reach
        return {"every": range(last + 1), "front": range(1), "end": range(last, last + 1)}[self.place]


class Window:
    """The copies 0 to d. `arcs` has the route of each edge that goes round. Two arcs cross for `free`."""

    def __init__(
        self, tile: Tile, d: int, layouts: list[Layout], arcs: dict[Edge, Route], symmetric: bool = True
    ) -> None:
        self.tile, self.d, self.layouts = tile, d, layouts
        inner = _inner_edges(tile, d)
        self.arcs = dict(enumerate(arcs.values(), len(inner)))
        self.instance = Instance(tuple(range((d + 1) * tile.size)), (*inner, *arcs))
        self.pairs = Pairs(self.instance)
        self.free = self.pairs.first >= len(inner)
        self.slides = layouts[0].place == "every"
        self.orbits = Orbits(self.pairs, generators(Pairs(self._labelled())) if symmetric else ())

    def _labelled(self) -> Instance:
        """Weights that tell pairs apart by where they lie, up to reflection if the window slides."""
        copy = self.pairs.ends.astype(np.int64) // self.tile.size
        middle, span = copy.sum(axis=1) - self.d * self.slides, copy[:, 1] - copy[:, 0]
        kind = np.unique(np.abs(middle) * (2 * self.d + 1) + span, return_inverse=True)[1]
        e, f = self.pairs.first, self.pairs.second
        low, high = np.minimum(kind[e], kind[f]), np.maximum(kind[e], kind[f])
        labels = 1 + 2 * (low * len(kind) + high) + (middle[e] * middle[f] < 0)
        weights = dict(zip(self.instance.pairs(), labels.tolist(), strict=True))
        return Instance(self.instance.vertices, self.instance.edges, weights)

    def walks(self, layout: Layout, n: int) -> Iterator[list[Spot]]:
        for e, (u, v) in enumerate(self.instance.edges):
            start = layout.spots[u]
            yield follow(start, self.arcs[e], n) if e in self.arcs else [start, layout.spots[v]]


def _inner_edges(tile: Tile, d: int) -> list[Edge]:
    k = tile.size
    return [(j * k + u, (j + s) * k + v) for j in range(d + 1) for u, v, s in tile.links if j + s <= d]


def _spots(tile: Tile, d: int, first: int = 0) -> tuple[Spot, ...]:
    return tuple((first + j, v) for j in range(d + 1) for v in range(tile.size))


def ring_window(tile: Tile, d: int, n: int, symmetric: bool = True) -> Window:
    """For the n of one residue, with d raised by up to 1 if that keeps two arcs from having the same ends."""
    n += period(list(routes(tile).values())) * (d + 2)

    def arcs(d: int) -> dict[Edge, Route]:
        found: dict[Edge, Route] = {}
        for (u, _, s), route in routes(tile).items():
            for j in range(d + 1 - s, d + 1):
                ends = j * tile.size + u, int(tile.vertex(n, *follow((j, u), route, n)[-1]))
                found.setdefault(ends, route)
        return found

    d = max(d, d + 1, key=lambda d: len(arcs(d)))
    return Window(tile, d, [Layout("every", d, _spots(tile, d))], arcs(d), symmetric)


def strip_windows(tile: Tile, d: int, margin: int) -> list[Window]:
    """The middle keeps `margin` copies from each end. Under a reflection, the front serves as the end too."""
    middle = Window(tile, d, [Layout("every", d + 2 * margin, _spots(tile, d, margin))], {})
    d += margin
    front = Layout("front", d, _spots(tile, d))
    if not (turn := tile.reflection):
        return [middle, Window(tile, d, [front], {}), Window(tile, d, [Layout("end", d, front.spots)], {})]
    end = Layout("end", d, tuple((d - j, turn[v]) for j, v in front.spots))
    return [middle, Window(tile, d, [front, end], {})]
