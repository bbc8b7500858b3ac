"""An instance, and the table of its pairs of disjoint edges."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any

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
    return (e, f) if e < f else (f, e)


@dataclass(frozen=True, eq=False)
class Problem:
    """A drawing is *feasible* if it is good and has at most `most` crossings in each (pairs, most).

    Its cost is the weight of its crossings. With `weights` None every pair weighs 1.
    """

    n: int
    edges: list[Pair]
    weights: dict[Pair, int] | None = None
    capacities: tuple[tuple[frozenset[Pair], int], ...] = ()

    @property
    def is_plain(self) -> bool:
        return self.weights is None and not self.capacities

    @property
    def is_simple(self) -> bool:
        return len(self.edge_at) == len(self.edges)

    @cached_property
    def edge_at(self) -> dict[Pair, int]:
        return {pair(u, v): e for e, (u, v) in enumerate(self.edges)}

    def disjoint(self, e: int, f: int) -> bool:
        return self.edges[e][0] not in self.edges[f] and self.edges[e][1] not in self.edges[f]

    def weight(self, crossing: Pair) -> int:
        return 1 if self.weights is None else self.weights.get(crossing, 0)

    def edge_images(self, part: Problem, vertices: list[int]) -> list[int]:
        """The edges here on which those of `part` fall, if its vertex v is `vertices[v]`."""
        ends = [pair(vertices[u], vertices[v]) for u, v in part.edges]
        require(all(edge in self.edge_at for edge in ends), "an edge is mapped to a non-edge")
        return [self.edge_at[edge] for edge in ends]


def read_graph(record: Any) -> Problem:
    n = integer(field(record, "vertices"), "the number of vertices", 0, MAX_VERTICES + 1)
    ends = [integers(edge, "an edge's ends", 0, n, 2) for edge in items(field(record, "edges"), "the edges")]
    require(all(u != v for u, v in ends), "an edge is a loop")
    return Problem(n, [(u, v) for u, v in ends])


def read_problem(record: Any) -> Problem:
    graph = read_graph(record)
    weights = None
    if (objective := field(record, "objective")) is not None:
        pairs = read_pairs(graph, field(objective, "pairs"))
        values = integers(field(objective, "weights"), "the weights", 0, MAX_COEFFICIENT, len(pairs))
        weights = dict(zip(pairs, values, strict=True))
    capacities = tuple(
        (frozenset(read_pairs(graph, field(limit, "pairs"))), integer(field(limit, "max"), "a capacity", 0))
        for limit in items(field(record, "capacities"), "the capacities")
    )
    problem = Problem(graph.n, graph.edges, weights, capacities)
    require(problem.is_plain or problem.is_simple, "only a plain instance may have parallel edges")
    return problem


def read_pairs(graph: Problem, value: Any) -> list[Pair]:
    """From the flat list e, f, e, f, …"""
    flat = integers(value, "the edges of pairs", 0, len(graph.edges))
    require(len(flat) % 2 == 0, "a list of pairs has odd length")
    pairs = list(map(pair, flat[::2], flat[1::2]))
    require(len(set(pairs)) == len(pairs), "a pair is listed twice")
    require(all(graph.disjoint(e, f) for e, f in pairs), "the edges of a pair share a vertex")
    return pairs


class Table:
    """Pair p is (`first[p]`, `second[p]`), in lexicographic order, and `number[e, f]` is p or −1."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.n, self.m = problem, problem.n, len(problem.edges)
        require(
            max(self.n, self.m) <= MAX_TABLE, f"a graph with facts is above the limit of {MAX_TABLE} edges"
        )
        require(problem.is_simple, "a graph with facts must be simple")
        self.ends = np.array(problem.edges, np.int64).reshape(-1, 2)
        u, v = self.ends[:, :1], self.ends[:, 1:]
        self.first, self.second = np.nonzero(np.triu((u != u.T) & (u != v.T) & (v != u.T) & (v != v.T)))
        self.size = len(self.first)
        self.number = np.full((self.m, self.m), -1, np.int32)
        self.number[self.first, self.second] = self.number[self.second, self.first] = np.arange(self.size)
        self.weights = np.full(self.size, problem.weights is None, np.int64)
        if problem.weights:
            self.weights[self.numbers(problem.weights)] = list(problem.weights.values())

    @cached_property
    def edge_at(self) -> Array:
        """The edge that joins each two vertices, or −1."""
        table, (u, v) = np.full((self.n, self.n), -1, np.int16), self.ends.T
        table[u, v] = table[v, u] = np.arange(self.m)
        return table

    def numbers(self, pairs: Any) -> Array:
        e, f = np.array(list(pairs), np.int64).reshape(-1, 2).T
        return self.number[e, f]

    def images(self, permutation: list[int]) -> Array:
        """Where an automorphism takes each pair."""
        edges = np.array(self.problem.edge_images(self.problem, permutation), np.int64)
        return self.number[edges[self.first], edges[self.second]]

    def chords_cross(self, pairs: Array, place: Array) -> Array:
        """Whether each pair crosses when edges are chords and vertex v is at `place[v]` on a circle."""
        (a, b), (c, d) = place[self.ends[self.first[pairs]]].T, place[self.ends[self.second[pairs]]].T
        return (a < c) ^ (b < c) ^ (a < d) ^ (b < d)

    def parity(self, pairs: Array) -> int:
        """The parity of the crossings among `pairs`, which must be the same in every good drawing.

        Pulling e over v flips e's parity with each edge at v, so each (e, v) must flip an even number.
        """
        e, f = self.first[pairs], self.second[pairs]
        pulls = np.concatenate((e[:, None] * self.n + self.ends[f], f[:, None] * self.n + self.ends[e]))
        pulls = np.sort(pulls, axis=None)
        require((pulls[::2] == pulls[1::2]).all(), "the parity check does not cancel")
        return int(self.chords_cross(pairs, np.arange(self.n)).sum()) % 2


def components(n: int, a: Array, b: Array) -> Array:
    """For each of n nodes the least one that it can reach by the links a[i] – b[i]."""
    label = np.arange(n, dtype=a.dtype)
    while (apart := label[a] != label[b]).any():
        a, b = label[a[apart]], label[b[apart]]
        np.minimum.at(label, np.maximum(a, b), np.minimum(a, b))
        while ((jumped := label[label]) != label).any():
            label = jumped
    return label
