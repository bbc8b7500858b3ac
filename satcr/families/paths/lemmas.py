"""Lower bounds on products with paths, kept from one graph G of a census to the next.

A drawing of G □ Pn contains one of H □ Pn for each subgraph H of G. So a bound for H is a bound for G,
wherever the weights and capacities of G's instance, cut down to H, are those of H's. In a census, most
graphs contain an earlier one with the same slope, and need no search of their own.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, fields, is_dataclass
from functools import lru_cache

import networkx as nx
import numpy as np

from satcr.families import tuning
from satcr.families.paths.proof import value_of
from satcr.families.paths.weights import Weights
from satcr.model.factor import Factor
from satcr.model.instance import Instance, Pair
from satcr.model.proof import LowerBound, Part, Reduction

_BYTES_PER_PAIR, _BYTES_PER_OBJECT = 100, 200
"""Rough sizes in memory: of an instance for each two of its edges, and of an array beside its data."""


@dataclass(frozen=True, eq=False)
class Lemma:
    """`bound` is about an instance on `graph` □ Pn. `role` says what for; only equal roles are compared."""

    role: str
    graph: Factor
    n: int
    bound: LowerBound

    @property
    def value(self) -> float:
        return value_of(self.bound)

    def edges_in(self, graph: Factor) -> list[int] | None:
        """Where each edge of this product lies in that of a supergraph."""
        vertices = embedding(self.graph, graph)
        if vertices is None:
            return None
        number = {frozenset(edge): i for i, edge in enumerate(graph.edges)}
        first_period = [number[frozenset((vertices[u], vertices[v]))] for u, v in self.graph.edges]
        first_period += [len(graph.edges) + v for v in vertices]
        every = [j * graph.period + e for j in range(self.n + 1) for e in first_period]
        return every[: -self.graph.order]  # the last copy has no path edges after it

    def weights_in(self, graph: Factor, others: Weights) -> Weights | None:
        """This lemma's weights on its own pairs, and `others` on the rest of a supergraph's."""
        edges = self.edges_in(graph)
        if edges is None:
            return None
        instance = self.bound.instance
        weights = {**others, **{_image(edges, pair): instance.weight(pair) for pair in instance.pairs()}}
        return {pair: weight for pair, weight in weights.items() if weight}

    def carried_to(self, graph: Factor, instance: Instance) -> LowerBound | None:
        """The same bound for an instance on the product of a supergraph, if it applies."""
        own = self.bound.instance
        if instance.is_plain != own.is_plain or _maxima(instance) != _maxima(own):
            return None
        edges, vertices = self.edges_in(graph), embedding(self.graph, graph)
        if edges is None or vertices is None:
            return None
        limits = list(zip(own.capacities, instance.capacities, strict=True))
        for pair in own.pairs():
            image = _image(edges, pair)
            if own.weight(pair) != instance.weight(image):
                return None
            if any((pair in one.pairs) != (image in other.pairs) for one, other in limits):
                return None
        places = [j * graph.order + v for j in range(self.n + 1) for v in vertices]
        assert isinstance(self.bound.reason, Reduction)
        parts = tuple(
            Part(
                part.bound,
                tuple(places[v] for v in part.vertices),
                tuple(tuple(tuple(edges[e] for e in path) for path in paths) for paths in part.paths),
            )
            for part in self.bound.reason.parts
        )
        return LowerBound(instance, self.bound.value, Reduction(parts))


class SubgraphLemmas:
    """A store for `prove` to share between graphs. Beyond `memory` bytes, the oldest lemmas go."""

    def __init__(self, memory: int = tuning.LEMMA_BYTES) -> None:
        self.memory = memory
        self._sizes: dict[Lemma, int] = {}

    def add(self, lemma: Lemma) -> None:
        """Keep a lemma, and let older ones go if there is no room."""
        self._sizes[lemma] = _size(lemma.bound)
        while sum(self._sizes.values()) > self.memory:
            del self._sizes[next(iter(self._sizes))]

    def matching(self, role: str, n: int, at_least: float) -> Iterator[Lemma]:
        """The lemmas that could give this bound, small proofs first."""
        found = [x for x in self._sizes if x.role == role and x.n == n and x.value >= at_least]
        return iter(sorted(found, key=self._sizes.__getitem__))


@lru_cache(maxsize=4096)
def embedding(small: Factor, large: Factor) -> tuple[int, ...] | None:
    """The vertices of a copy of one graph inside another."""
    if small == large:
        return tuple(range(small.order))
    inner, outer = small.to_networkx(), large.to_networkx()
    degrees = [sorted((degree for _, degree in graph.degree), reverse=True) for graph in (inner, outer)]
    if small.order > large.order or large.order > tuning.LARGEST_BORROWER:
        return None
    if any(needed > had for needed, had in zip(*degrees, strict=False)):
        return None
    found = next(nx.isomorphism.GraphMatcher(outer, inner).subgraph_monomorphisms_iter(), None)
    return found and tuple(sorted(found, key=found.__getitem__))


def _image(edges: list[int], pair: Pair) -> Pair:
    e, f = edges[pair[0]], edges[pair[1]]
    return (e, f) if e < f else (f, e)


def _maxima(instance: Instance) -> list[int]:
    return [limit.max for limit in instance.capacities]


def _size(bound: LowerBound) -> int:
    """Roughly the bytes that a derivation holds: its clausal proofs and arrays, and its instances."""
    total, seen = 0, set()
    stack: list[object] = [bound]
    while stack:
        item = stack.pop()
        if id(item) in seen:
            continue
        seen.add(id(item))
        if isinstance(item, Instance):
            total += _BYTES_PER_PAIR * len(item.edges) ** 2
        elif isinstance(item, bytes | np.ndarray):
            total += _BYTES_PER_OBJECT + (len(item) if isinstance(item, bytes) else item.nbytes)
        elif is_dataclass(item):
            stack += [getattr(item, field.name) for field in fields(item)]
        elif isinstance(item, tuple) and item and not isinstance(item[0], int):
            stack += item
    return total
