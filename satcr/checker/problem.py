"""An instance, and the table of its pairs of disjoint edges.

A *pair* is two edges without a common vertex. In a *good* drawing only pairs cross, each at most once. An
*instance* is a graph with a weight on each pair, and with *capacities*, each of which limits how many of some
pairs may cross. A drawing is *feasible* if it is good and keeps to the capacities, and its *cost* is the
weight of the pairs that cross. In a *plain* instance each pair weighs 1 and there is no capacity, so the
least cost is the crossing number (trusted fact 2).
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from satcr.checker.reading import Array, field, integer, integers, items, require

Pair = tuple[int, int]
"""Two edge numbers, the smaller first; or the two ends of an edge."""

MAX_VERTICES = 10**7
MAX_TABLE = 4000
"""The most vertices and edges of a graph whose pairs are numbered. So there are under 2**23 pairs."""
MAX_COEFFICIENT = 2**40
"""So the absolute values in one inequality add up to less than 2**63."""


def pair(e: int, f: int) -> Pair:
    """The two numbers, the smaller first."""
    return (e, f) if e < f else (f, e)


class Capacity(NamedTuple):
    """At most `most` of these pairs cross."""

    pairs: frozenset[Pair]
    most: int


@dataclass(frozen=True, eq=False)
class Problem:
    """An instance on the vertices 0 to n − 1. An edge is known by its position in `edges`.

    With `weights` None every pair weighs 1. Otherwise a pair that is left out weighs 0.
    """

    n: int
    edges: list[Pair]
    weights: dict[Pair, int] | None = None
    capacities: tuple[Capacity, ...] = ()

    @property
    def is_plain(self) -> bool:
        return self.weights is None and not self.capacities

    @property
    def is_simple(self) -> bool:
        return len(self.edge_at) == len(self.edges)

    @cached_property
    def edge_at(self) -> dict[Pair, int]:
        """The edge with these ends; of parallel edges, the last."""
        return {pair(u, v): e for e, (u, v) in enumerate(self.edges)}

    def disjoint(self, e: int, f: int) -> bool:
        """Whether the edges e and f are a pair."""
        return self.edges[e][0] not in self.edges[f] and self.edges[e][1] not in self.edges[f]

    def weight(self, crossing: Pair) -> int:
        return 1 if self.weights is None else self.weights.get(crossing, 0)

    def edge_images(self, part: Problem, vertices: list[int]) -> list[int]:
        """The edges here on which those of `part` fall, if its vertex v is `vertices[v]`."""
        ends = [pair(vertices[u], vertices[v]) for u, v in part.edges]
        require(all(edge in self.edge_at for edge in ends), "an edge is mapped to a non-edge")
        return [self.edge_at[edge] for edge in ends]


def read_graph(record: Any) -> Problem:
    """The plain instance with these `vertices` and `edges`. It has no loop, but may have parallel edges."""
    n = integer(field(record, "vertices"), "the number of vertices", 0, MAX_VERTICES + 1)
    ends = [integers(edge, "an edge's ends", 0, n, 2) for edge in items(field(record, "edges"), "the edges")]
    require(all(u != v for u, v in ends), "an edge is a loop")
    return Problem(n, [(u, v) for u, v in ends])


def read_problem(record: Any) -> Problem:
    """A graph with its `objective` and `capacities`."""
    graph = read_graph(record)
    objective = field(record, "objective")
    weights = None if objective is None else read_weights(graph, objective)
    limits = items(field(record, "capacities"), "the capacities")
    capacities = tuple(_read_capacity(graph, limit) for limit in limits)
    problem = Problem(graph.n, graph.edges, weights, capacities)
    require(problem.is_plain or problem.is_simple, "only a plain instance may have parallel edges")
    return problem


def read_weights(graph: Problem, record: Any) -> dict[Pair, int]:
    """An objective: some `pairs` and their `weights`, of which none is negative."""
    pairs = _read_pairs(graph, field(record, "pairs"))
    weights = integers(field(record, "weights"), "the weights", 0, MAX_COEFFICIENT, len(pairs))
    return dict(zip(pairs, weights, strict=True))


def _read_capacity(graph: Problem, record: Any) -> Capacity:
    pairs = _read_pairs(graph, field(record, "pairs"))
    return Capacity(frozenset(pairs), integer(field(record, "max"), "a capacity", 0))


def _read_pairs(graph: Problem, value: Any) -> list[Pair]:
    """Distinct pairs, from the flat list e, f, e, f, …"""
    flat = integers(value, "the edges of pairs", 0, len(graph.edges))
    require(len(flat) % 2 == 0, "a list of pairs has odd length")
    pairs = list(map(pair, flat[::2], flat[1::2]))
    require(len(set(pairs)) == len(pairs), "a pair is listed twice")
    require(all(graph.disjoint(e, f) for e, f in pairs), "the edges of a pair share a vertex")
    return pairs


class Table:
    """The pairs of a simple graph with n vertices and m edges, numbered from 0 to `size` − 1.

    Pair p is the edges `first[p]` < `second[p]`, in lexicographic order, and weighs `weights[p]`.
    `number[e, f]` is p, or −1 if e and f are no pair. `ends[e]` are the two vertices of edge e.
    """

    def __init__(self, problem: Problem) -> None:
        self.problem, self.n, self.m = problem, problem.n, len(problem.edges)
        require(
            max(self.n, self.m) <= MAX_TABLE, f"a graph with facts is above the limit of {MAX_TABLE} edges"
        )
        require(problem.is_simple, "a graph with facts must be simple")
        self.ends = np.array(problem.edges, np.int64).reshape(-1, 2)
        self.first, self.second = np.nonzero(np.triu(_disjoint(self.ends)))
        self.size = len(self.first)
        self.number = np.full((self.m, self.m), -1, np.int32)
        self.number[self.first, self.second] = self.number[self.second, self.first] = np.arange(self.size)
        self.weights = np.full(self.size, 1 if problem.weights is None else 0, np.int64)
        if problem.weights:
            self.weights[self.numbers(problem.weights)] = list(problem.weights.values())

    @cached_property
    def edge_at(self) -> Array:
        """The edge that joins each two vertices, or −1."""
        table = np.full((self.n, self.n), -1, np.int16)
        u, v = self.ends.T
        table[u, v] = table[v, u] = np.arange(self.m)
        return table

    @cached_property
    def later_partners(self) -> list[Array]:
        """For each edge e, the edges f > e that make a pair with it."""
        return [e + np.flatnonzero(self.number[e, e:] >= 0) for e in range(self.m)]

    def numbers(self, pairs: Iterable[Pair]) -> Array:
        """The number of each of these pairs."""
        e, f = np.array(list(pairs), np.int64).reshape(-1, 2).T
        return self.number[e, f]

    def images(self, permutation: list[int]) -> Array:
        """Where a permutation of the vertices takes each pair. It must be an automorphism."""
        edges = np.array(self.problem.edge_images(self.problem, permutation), np.int64)
        return self.number[edges[self.first], edges[self.second]]

    def chords_cross(self, pairs: Array, place: Array) -> Array:
        """Whether each pair crosses when edges are chords and vertex v is at `place[v]` on a circle."""
        a, b = place[self.ends[self.first[pairs]]].T
        c, d = place[self.ends[self.second[pairs]]].T
        # They cross if just one of c and d lies between a and b.
        return (a < c) ^ (b < c) ^ (a < d) ^ (b < d)

    def parity(self, pairs: Array) -> int:
        """The parity of the number of these pairs that cross. They must be a *check*, which fixes it.

        Any drawing comes from one by chords by *pulling* edges over vertices (trusted fact 3). The pull
        (e, v) flips the parity of e with each edge at v. So whether e = ab and f = cd cross is given by
        the *parity equation*

            x[e, f] = chords_cross(e, f) + y[e, c] + y[e, d] + y[f, a] + y[f, b]   (mod 2),

        where y counts the pulls. In a check each pull occurs an even number of times. So all y cancel in
        the sum of its equations, and what is left is the same for every drawing.
        """
        e, f = self.first[pairs], self.second[pairs]
        # The pull (e, v) gets the number e·n + v. Once they are sorted, they must come in twos.
        pulls = np.concatenate((e[:, None] * self.n + self.ends[f], f[:, None] * self.n + self.ends[e]))
        pulls = np.sort(pulls, axis=None)
        require((pulls[::2] == pulls[1::2]).all(), "the parity check does not cancel")
        return int(self.chords_cross(pairs, np.arange(self.n)).sum()) % 2


def _disjoint(ends: Array) -> Array:
    """For each two edges, whether they have no common vertex."""
    u, v = ends[:, :1], ends[:, 1:]
    return (u != u.T) & (u != v.T) & (v != u.T) & (v != v.T)


def components(n: int, a: Array, b: Array) -> Array:
    """For each of n nodes the least one that it can reach by the links a[i] – b[i].

    Each node points to a node of its component that is no larger. In each round, a link between two trees
    hangs the larger root under the smaller, and then all nodes are made to point straight to their roots.
    """
    root = np.arange(n, dtype=a.dtype)
    while (apart := root[a] != root[b]).any():
        a, b = root[a[apart]], root[b[apart]]
        np.minimum.at(root, np.maximum(a, b), np.minimum(a, b))
        while ((higher := root[root]) != root).any():
            root = higher
    return root
