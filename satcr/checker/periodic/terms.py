"""The inequalities from which a lower bound for a strip or ring is added up.

Take any drawing of the member at n, and let x[p] be 1 if the pair of edges p crosses an odd number of times,
and 0 if not. Each inequality reads loads · x ≥ bound, and `loads[p]` is called the *load* of p. They come
from windows (Lemma 1), from deletions (Lemma 2), and from counts, on which an argument splits (Lemma 3).

Each is the same for all n, but for the length of its walks and the number of its places. Its `reach` says
over how many copies it extends, which decides up to which n it must be tested (Lemma 4).
"""

from __future__ import annotations

from itertools import cycle, pairwise
from typing import Any, NamedTuple

import numpy as np

from satcr.checker.facts import Lemma
from satcr.checker.formulas import Formula
from satcr.checker.periodic.tile import Spot, Tile
from satcr.checker.problem import MAX_TABLE, Table, pair
from satcr.checker.reading import Array, earlier, field, integer, integers, items, require

MAX_REACH = 1000
MAX_COUNT_WEIGHT = 2**20
MAX_LOAD = 2**62
"""Loads are 64-bit integers, and below this they cannot overflow."""

Walk = list[Spot]

Route = list[tuple[int, int]]
"""Moves (s, v), each s copies on to the vertex v. They are repeated to go round a ring."""


class Inequality(NamedTuple):
    """loads · x ≥ bound."""

    loads: Array
    bound: int


class Member(Table):
    """The pairs of the member at n = `at`."""

    def __init__(self, tile: Tile, n: int) -> None:
        super().__init__(tile.member(n))
        self.tile, self.at = tile, n

    def carry(self, graph: Table, walks: list[Walk], shifts: range) -> Array:
        """The loads when edge e of `graph` lies on `walks[e]`, moved on by each of the `shifts` in turn.

        The weight of a pair of `graph` goes to every pair of the member that has an edge on each walk.
        """
        steps = [(e, a, b) for e, walk in enumerate(walks) for a, b in pairwise(walk)]
        require(
            len(steps) <= MAX_TABLE and min(map(len, walks)) > 1, "the walks are too long, or one is empty"
        )
        owner = np.array([e for e, _, _ in steps])
        # Two edges that are no pair have the number −1, which picks the weight 0 that is appended here.
        between_steps = np.triu(np.append(graph.weights, 0)[graph.number[np.ix_(owner, owner)]])
        first, second = np.nonzero(between_steps)
        weights, loads = between_steps[first, second], np.zeros(self.size, np.int64)
        require(weights.sum(dtype=float) * len(shifts) < MAX_LOAD, "the weights are too large")
        vertex, edge_at = self.tile.vertex, self.problem.edge_at
        for t in shifts:
            ends = (pair(vertex(self.at, i + t, u), vertex(self.at, j + t, v)) for _, (i, u), (j, v) in steps)
            edges = np.array([edge_at.get(each, -1) for each in ends])
            require((edges >= 0).all(), "a walk takes a step that is no edge")
            pairs = self.number[edges[first], edges[second]]
            require((pairs >= 0).all(), "the walks of a weighted pair meet")
            np.add.at(loads, pairs, weights)
        return loads


class Window:
    """Lemma 1: a weighted graph with a proved least weight, placed in the member.

    Vertex v of the graph lies on `spots[v]`, within the copies 0 to `reach`. An edge without a route lies on
    one edge of the member. An edge with a route is an *arc*, which follows the route round the ring. `place`
    says whether the window lies at every position, or only at the front or the end of a strip.
    """

    def __init__(self, tile: Tile, record: Any, lemmas: list[Lemma], period: int) -> None:
        lemma: Lemma = earlier(lemmas, field(record, "lemma"), "lemma")
        require(lemma.by_parity and lemma.problem.edges, "a window's lemma must be proved from parity alone")
        self.tile, self.graph, self.value = tile, Table(lemma.problem), lemma.value or 0
        self.place = field(record, "place")
        self.reach = integer(field(record, "reach"), "a reach", 0, MAX_REACH)
        require(self.place in (["every"] if tile.ring else ["every", "front", "end"]), "the place is unknown")
        self.spots = _spots(tile, items(field(record, "spots"), "the spots", self.graph.n), 0, self.reach + 1)
        routes = items(field(record, "routes"), "the routes", self.graph.m)
        self.routes = [None if route is None else _spots(tile, route, 0, tile.step + 1) for route in routes]
        for (u, _), route in zip(lemma.problem.edges, self.routes, strict=True):
            if route:
                self._check_route(self.spots[u], route, period)
        is_arc = np.array([route is not None for route in self.routes])
        two_arcs = is_arc[self.graph.first] & is_arc[self.graph.second]
        require(not self.graph.weights[two_arcs].any(), "two arcs have a weight")

    def _check_route(self, start: Spot, route: Route, period: int) -> None:
        (_, first_vertex), (_, last_vertex) = start, route[-1]
        require(self.tile.ring and last_vertex == first_vertex, "a route does not return to its vertex")
        advance = sum(s for s, _ in route)
        require(advance and period % advance == 0, "a route does not advance by a divisor of the period")

    def on(self, member: Member) -> Inequality:
        """The sum over all the positions of the window."""
        tile, n, walks = self.tile, member.at, []
        last = n + tile.spare - 1 - self.reach
        require(last >= 0, "a window is longer than the member")
        for (u, v), route in zip(self.graph.problem.edges, self.routes, strict=True):
            walk = _follow(self.spots[u], route, n) if route else [self.spots[u], self.spots[v]]
            _require_links(tile, walk)
            require(tile.vertex(n, *walk[-1]) == tile.vertex(n, *self.spots[v]), "an arc misses its end")
            walks.append(walk)
        shifts = {
            "every": range(n if tile.ring else last + 1),
            "front": range(1),
            "end": range(last, last + 1),
        }[self.place]
        return Inequality(member.carry(self.graph, walks, shifts), self.value * len(shifts))


class Deletion:
    """Lemma 2: the ring at n − p keeps its bound, which in a least counterexample the whole ring does not.

    The smaller ring is placed in the larger with a gap of p = `reach` copies. Each strand passes the gap on
    one of the `walks`. `gain` is by how much the bound grows from n − p to n.
    """

    def __init__(self, tile: Tile, record: Any, lower: Formula) -> None:
        p = integer(field(record, "p"), "p", 1, MAX_REACH)
        self.tile, self.reach, self.gain = tile, p, lower.slope * p
        require(tile.ring, "only a ring has deletions")
        require(p % len(lower.constants) == 0 and self.gain.denominator == 1, "p is no period of the bound")
        self.walks = {}
        listed = items(field(record, "walks"), "the walks", len(tile.strands))
        for strand, value in zip(tile.strands, listed, strict=True):
            walk = _spots(tile, value, -tile.step, p + tile.step)
            start, (j, v) = tile.ends(strand)
            require((walk[0], walk[-1]) == (start, (j + p, v)), "a walk does not join its strand's ends")
            _require_links(tile, walk)
            self.walks[strand] = walk

    def on(self, member: Member) -> Inequality:
        """(loads − n) · x ≥ n(1 − gain), for the loads of all n positions of the gap."""
        tile, n, smaller = self.tile, member.at, member.at - self.reach
        require(smaller >= tile.step, "the smaller ring is shorter than a link")
        walks = []
        for j, e in tile.keys(smaller):
            if (j - smaller, e) in self.walks:
                walks.append([(smaller + i, v) for i, v in self.walks[j - smaller, e]])
            else:
                walks.append(tile.ends((j, e)))
        loads = member.carry(Table(tile.member(smaller)), walks, range(n))
        return Inequality(loads - n, n * (1 - int(self.gain)))


class Count:
    """A weighted count of the crossings in a ring, for Lemma 3.

    An entry [e, f, δ, weight] weighs the pairs of an edge of link e and an edge of link f that starts δ
    copies later. A null δ is any distance.
    """

    def __init__(self, tile: Tile, value: Any) -> None:
        require(tile.ring, "only a ring has splits")
        self.tile, self.entries = tile, [items(entry, "an entry", 4) for entry in items(value, "a count")]
        for e, f, _, weight in self.entries:
            integers([e, f], "a count's links", 0, len(tile.links))
            integer(weight, "a count's weight", -MAX_COUNT_WEIGHT, MAX_COUNT_WEIGHT)
        distances = [distance for _, _, distance, _ in self.entries if distance is not None]
        self.reach = max(integers(distances, "a count's distances", 0, MAX_REACH), default=0)

    def on(self, member: Member) -> Array:
        """The weight of each pair, which is looked up in both orders."""
        n, links = member.at, len(self.tile.links)
        require(n > self.reach, "a count's distance is longer than the ring")
        weights = np.zeros((links, links, n), np.int64)
        for e, f, distance, weight in self.entries:
            weights[e, f, slice(None) if distance is None else distance] += weight
        # In a ring, the edge with the key (j, e) has the number j · links + e.
        (i, e), (j, f) = np.divmod(member.first, links), np.divmod(member.second, links)
        loads: Array = weights[e, f, (j - i) % n] + weights[f, e, (i - j) % n]
        return loads


def _follow(start: Spot, route: Route, n: int) -> Walk:
    """The walk that repeats the route until it comes to copy n or a later one, or has grown too long."""
    walk, (copy, _), moves = [start], start, cycle(route)
    while copy < n and len(walk) <= MAX_TABLE:
        s, v = next(moves)
        copy += s
        walk.append((copy, v))
    return walk


def _spots(tile: Tile, value: Any, low: int, end: int) -> list[Spot]:
    """Spots in the copies from `low` to `end` − 1."""
    spots = [integers(spot, "a spot", -MAX_REACH, MAX_TABLE, 2) for spot in items(value, "a list of spots")]
    require(spots and all(low <= j < end and 0 <= v < tile.size for j, v in spots), "a spot is out of range")
    return [(j, v) for j, v in spots]


def _require_links(tile: Tile, walk: Walk) -> None:
    links = set(tile.links)
    along = all((u, v, j - i) in links or (v, u, i - j) in links for (i, u), (j, v) in pairwise(walk))
    require(along, "a walk takes a step that is no link")
