"""The problem that satcr solves: a graph, perhaps with weights and limits on its crossings.

This is the capacity-constrained crossing number problem (BCCNP) of Asiri et al., with integer weights. Each
pair of disjoint edges has a weight, which a drawing pays if the two cross. A *capacity* is a set of such
pairs, of which only so many may cross. With all weights 1 and no capacity, it is the crossing number.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from numbers import Integral
from typing import Any

from satcr.base.errors import InputError

Edge = tuple[int, int]
"""Two positions in `Instance.vertices`."""

Pair = tuple[int, int]
"""Two positions in `Instance.edges`, the smaller first."""

MAX_WEIGHT = 10**9
"""Keeps every cost exact in 64-bit arithmetic."""


@dataclass(frozen=True)
class Capacity:
    """At most `max` of these pairs may cross."""

    pairs: frozenset[Pair]
    max: int


@dataclass(frozen=True)
class Instance:
    """Minimise the weight of the crossings over all good drawings that respect the capacities.

    Build one with `from_edges` or `from_graph`. They validate, and keep only pairs of disjoint edges.
    `weights` is None where every pair weighs 1; otherwise a pair that it leaves out is free.

    K5 needs one crossing. Here it is cheapest on edge 0, and then no crossing is allowed at all:

    >>> edges = list(nx.complete_graph(5).edges)
    >>> pairs = list(satcr.Instance.from_edges(edges).pairs())
    >>> weights = {pair: 5 if 0 in pair else 7 for pair in pairs}
    >>> satcr.crossing_number(satcr.Instance.from_edges(edges, objective=weights))
    5
    >>> satcr.solve(satcr.Instance.from_edges(edges, capacities=[(pairs, 0)])).status
    'infeasible'
    """

    vertices: tuple[Hashable, ...]
    edges: tuple[Edge, ...]
    weights: Mapping[Pair, int] | None = None
    capacities: tuple[Capacity, ...] = ()
    name: str = ""

    @classmethod
    def from_edges(
        cls,
        edges: Iterable[Iterable[Hashable]],
        *,
        objective: Iterable[Pair] | Mapping[Pair, int] | None = None,
        capacities: Iterable[tuple[Iterable[Pair], int]] = (),
        vertices: Iterable[Hashable] = (),
        name: str = "",
    ) -> Instance:
        """An instance on named vertices. A pair is two positions in `edges`, in either order.

        `objective` is the pairs that count, or a weight for each. A capacity is (pairs, max).
        `vertices` fixes the order of the vertices and adds isolated ones.
        """
        position = {v: i for i, v in enumerate(dict.fromkeys(vertices))}
        numbered = []
        for i, edge in enumerate(edges):
            ends = [position.setdefault(v, len(position)) for v in edge]
            if len(ends) != 2:
                raise InputError(f"edge {i} has {len(ends)} ends, not 2")
            if ends[0] == ends[1]:
                raise InputError(f"edge {i} is a loop")
            numbered.append((ends[0], ends[1]))
        graph = cls(tuple(position), tuple(numbered), name=name)
        limits = tuple(
            _capacity(graph, pairs, most, f"capacity {i}") for i, (pairs, most) in enumerate(capacities)
        )
        if objective is None and not limits:
            return graph
        _refuse_parallel_edges(graph)
        weights = None if objective is None else _weights(graph, objective)
        return cls(graph.vertices, graph.edges, weights, limits, name)

    @classmethod
    def from_graph(cls, graph: Any, name: str = "") -> Instance:
        """The plain crossing number problem of a networkx graph.

        Loops and directions are dropped. Only a `MultiGraph` or `MultiDiGraph` keeps parallel edges.
        """
        edges = [(u, v) for u, v in graph.edges() if u != v]
        if not graph.is_multigraph():
            first: dict[frozenset[Hashable], tuple[Hashable, Hashable]] = {}
            for edge in edges:
                first.setdefault(frozenset(edge), edge)
            edges = list(first.values())
        return cls.from_edges(edges, vertices=graph.nodes, name=name)

    @property
    def is_plain(self) -> bool:
        """Whether this is the ordinary crossing number. Only then may edges be parallel."""
        return self.weights is None and not self.capacities

    @property
    def named_edges(self) -> tuple[tuple[Hashable, Hashable], ...]:
        """The edges with the vertices' own names in place of their positions."""
        return tuple((self.vertices[u], self.vertices[v]) for u, v in self.edges)

    def disjoint(self, e: int, f: int) -> bool:
        """Whether the edges share no vertex, and so may cross in a good drawing."""
        a, b = self.edges[e]
        return a not in self.edges[f] and b not in self.edges[f]

    def pairs(self) -> Iterator[Pair]:
        """The paper's C(G): all pairs of disjoint edges, in lexicographic order."""
        m = len(self.edges)
        return ((e, f) for e in range(m) for f in range(e + 1, m) if self.disjoint(e, f))

    def weight(self, pair: Pair) -> int:
        return 1 if self.weights is None else self.weights.get(pair, 0)


def _checked_pair(graph: Instance, given: Any, place: str) -> Pair:
    """What the user gave as a pair, with the smaller edge first. `place` is for the message."""
    try:
        e, f = sorted(given)
    except (TypeError, ValueError):
        raise InputError(f"{place}: {given!r} is not a pair of edge positions") from None
    for edge in (e, f):
        if not _is_integer(edge) or not 0 <= edge < len(graph.edges):
            raise InputError(
                f"{place}: the pair {list(given)!r} names edge {edge!r}, "
                f"but the edges are numbered 0 to {len(graph.edges) - 1}"
            )
    return int(e), int(f)


def _capacity(graph: Instance, given: Iterable[Pair], most: int, place: str) -> Capacity:
    pairs = (_checked_pair(graph, pair, place) for pair in given)
    disjoint = frozenset(pair for pair in pairs if graph.disjoint(*pair))
    return Capacity(disjoint, _count(most, f"{place}: the maximum"))


def _weights(graph: Instance, objective: Iterable[Pair] | Mapping[Pair, int]) -> dict[Pair, int]:
    """The positive weights of disjoint pairs."""
    entries = objective.items() if isinstance(objective, Mapping) else ((pair, 1) for pair in objective)
    weights: dict[Pair, int] = {}
    for given_pair, given_weight in entries:
        pair = _checked_pair(graph, given_pair, "objective")
        if not graph.disjoint(*pair):
            continue
        weight = _count(given_weight, f"objective: the weight of {list(pair)}")
        if weight > MAX_WEIGHT:
            raise InputError(f"objective: the weight of {list(pair)} is above the limit of {MAX_WEIGHT}")
        if weights.setdefault(pair, weight) != weight:
            raise InputError(f"objective: {list(pair)} has two weights, {weights[pair]} and {weight}")
    return {pair: weight for pair, weight in weights.items() if weight}


def _refuse_parallel_edges(graph: Instance) -> None:
    first_with_ends: dict[frozenset[int], int] = {}
    for e, edge in enumerate(graph.edges):
        first = first_with_ends.setdefault(frozenset(edge), e)
        if first != e:
            raise InputError(
                f"edges {first} and {e} join the same two vertices; "
                "an instance with an objective or capacities must be a simple graph"
            )


def _is_integer(value: Any) -> bool:
    return type(value) is int or (isinstance(value, Integral) and not isinstance(value, bool))


def _count(value: Any, what: str) -> int:
    if not _is_integer(value) or value < 0:
        raise InputError(f"{what} must be an integer of at least 0, not {value!r}")
    return int(value)
