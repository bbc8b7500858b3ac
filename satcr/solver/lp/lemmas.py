"""Patterns beyond K3,3 and K5. Nothing is looked up: each value is found, and proved, when it is needed.

The cuts of a pattern say that its walks cross at least k times (see `cuts.patterns`). The heuristic guesses
k, by drawing the pattern, and the LP uses the guess at once. Only if a bound comes to rest on the pattern
does a search of its own prove k, from the parity equations alone. That proof is the pattern's *lemma*. It is
kept for the life of the process, and in the store if there is one.
"""

from __future__ import annotations

import dataclasses
import threading
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import closing
from functools import lru_cache
from itertools import combinations

import networkx as nx

from satcr.base.deadline import Deadline
from satcr.model.instance import Edge, Instance
from satcr.solver import tuning
from satcr.solver.bracket import Bracket, Narrow
from satcr.solver.heuristic.restarts import draw
from satcr.solver.lp.cuts.patterns import Pattern, complete

Places = list[int] | None
"""The places of a pattern's vertices in the graph of which it is a minor. None if it may lie anywhere."""

Offer = tuple[Pattern, Places]


class PatternSupply:
    """The patterns on offer for one bracket. `narrow` is the search that proves them."""

    def __init__(self, bracket: Bracket, narrow: Narrow) -> None:
        self._bracket, self._narrow = bracket, narrow
        self._settings, self._resources = bracket.settings, bracket.resources

    def keep_to_one_core(self) -> None:
        """Prove lemmas on one processor from now on, as the others belong to the branches."""
        self._settings = dataclasses.replace(self._settings, jobs=1)
        self._resources = dataclasses.replace(self._resources, cluster=None)

    def offers(self, share: Callable[[Pattern], float] = lambda _: 0) -> Iterator[Offer]:
        """Patterns with fewer edges than the graph: those hinted at, complete ones, and its own minors.

        Beyond K3,7, a K3,n is offered only if the one before has a `share` in the bound by then. For K5,7,
        K5,5 must have most of it.
        """
        core = self._bracket.core
        hinted = [[i for i, v in enumerate(core.vertices) if v in hint] for hint in self._bracket.hints]
        yield from self.fitting(self._minors(hinted))
        yield from self._k3n(share)
        for parts in tuning.COMPLETE_PATTERNS:
            yield from self._complete(*parts)
        order = self._bracket.order.vertices
        sizes = range(tuning.MINOR_LEAST_KEPT, min(core.pairs.n - 1, tuning.MINOR_MOST_KEPT + 1))
        yield from self.fitting(self._minors(order[:size] for size in sizes))
        is_wanted = any(share(k55) > tuning.K57_AFTER_FRACTION for k55, _ in self._complete(5, 5))
        if is_wanted and self._bracket.deadline.left > tuning.K57_SECONDS:
            yield from self._complete(5, 7)

    def _k3n(self, share: Callable[[Pattern], float]) -> Iterator[Offer]:
        """K3,n for odd n. For even n, counting over its own subgraphs gives as much."""
        offered: list[Offer] = []
        for n in range(5, tuning.LARGEST_K3N + 1, 2):
            if n > tuning.ALWAYS_K3N and not any(share(pattern) for pattern, _ in offered):
                return
            offered = list(self._complete(3, n))
            yield from offered

    def _complete(self, *parts: int) -> Iterator[Offer]:
        return self.fitting([(complete(*parts), None)])

    def fitting(self, found: Iterable[tuple[tuple[Edge, ...], Places]]) -> Iterator[Offer]:
        """The patterns of those graphs that could be minors of this one."""
        pairs, settings = self._bracket.core.pairs, self._bracket.settings
        for edges, places in found:
            size = 1 + max(map(max, edges))
            # A minor has no more vertices, and no more independent cycles.
            if len(edges) < pairs.m and len(edges) - size <= pairs.m - pairs.n and size <= pairs.n:
                pattern = _pattern(edges, settings.solver, settings.certify, threading.get_ident())
                if pattern.value > 1 and (pattern.is_k3n or pattern.value <= tuning.LEMMA_MOST_CROSSINGS):
                    yield pattern, places

    def prove(self, pattern: Pattern) -> Generator[None]:
        """Give the pattern its lemma. Its value falls if the parity equations allow less than a drawing."""
        instance, store = pattern.instance, self._resources.store
        lemma = store.find(instance) if store else None
        if lemma is None:
            bracket = Bracket.of(instance, self._settings, self._resources, parity_only=True)
            bracket.upper = pattern.value
            with closing(self._narrow(bracket)) as steps:
                while not bracket.done and pattern.lemma is None:
                    yield next(steps)
            lemma = pattern.lemma or bracket.parts[0].bound
            if store and store.is_lasting:
                lemma = store.keep(lemma)
        if pattern.lemma is None:
            pattern.value, pattern.lemma = lemma.value or 0, lemma

    def _minors(self, kept_sets: Iterable[Sequence[int]]) -> Iterator[tuple[tuple[Edge, ...], Places]]:
        """For each set of vertices, the minor that has each component of the rest as one vertex."""
        graph = nx.Graph(self._bracket.core.edges)
        seen = set()
        for kept in kept_sets:
            minor = nx.Graph(graph.subgraph(kept))
            for rest in nx.connected_components(graph.subgraph(set(graph) - set(kept))):
                minor.add_edges_from((max(rest, key=graph.degree), v) for v in nx.node_boundary(graph, rest))
            # Vertices of degree 1 and 2 change no crossing number.
            while thin := [v for v in minor if minor.degree(v) <= 2]:
                minor.add_edges_from(combinations(minor[thin[0]], 2))
                minor.remove_node(thin[0])
            places = sorted(minor, key=lambda v: (-minor.degree(v), v not in kept, v))
            edges = tuple(sorted(_sorted_edge(places.index(u), places.index(v)) for u, v in minor.edges))
            if (
                tuning.MINOR_LEAST_EDGES <= len(edges) <= tuning.MINOR_MOST_EDGES
                and (edges, *places) not in seen
            ):
                seen.add((edges, *places))
                yield edges, places


def _sorted_edge(u: int, v: int) -> Edge:
    return min(u, v), max(u, v)


@lru_cache(maxsize=200)
def _pattern(edges: tuple[Edge, ...], *_key: object) -> Pattern:
    """One pattern, and so one proof, for all the searches of a thread with the same solver settings."""
    instance = Instance.from_edges(edges, vertices=range(1 + max(map(max, edges))))
    drawing = draw(instance, 0, Deadline(), effort=1)
    assert drawing is not None
    return Pattern(edges, drawing.crossing_count)
