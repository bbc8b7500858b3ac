"""Patterns beyond K3,3 and K5. Nothing is looked up: each value is found, and proved, when it is needed."""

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
from satcr.solver.bracket import Bracket
from satcr.solver.heuristic.restarts import draw
from satcr.solver.lp.cuts.patterns import Pattern, complete

MOST_EDGES = MOST_CROSSINGS = 36
"""A lemma beyond K9 is out of reach."""

COMPLETE = (7,), (5, 5)
"""With K3,n for odd n, the small ones that counting over their own subgraphs does not settle."""

SLOW = 100
"""Seconds that must be left for K5,7, whose lemma takes a good part of them."""

Home = list[int] | None
"""Where the vertices of a pattern lie in the graph that it was taken from."""


class Lemmas:
    """The patterns on offer for one bracket. `narrow` is the search that proves them."""

    def __init__(self, bracket: Bracket, narrow: Callable[[Bracket], Generator[None]]) -> None:
        self._bracket, self._narrow = bracket, narrow
        self._settings, self._resources = bracket.settings, bracket.resources

    def keep_to_one_core(self) -> None:
        """The others now belong to the branches."""
        self._settings = dataclasses.replace(self._settings, jobs=1)
        self._resources = dataclasses.replace(self._resources, cluster=None)

    def offers(self, share: Callable[[Pattern], float] = lambda _: 0) -> Iterator[tuple[Pattern, Home]]:
        """Patterns with fewer edges than the graph: those hinted at, complete ones, and its own minors.

        Beyond K3,7, a K3,n is offered only if the one before has a `share` in the bound by then. For K5,7,
        K5,5 must have most of it.
        """
        core = self._bracket.core
        hinted = [[i for i, v in enumerate(core.vertices) if v in hint] for hint in self._bracket.hints]
        yield from self.fitting(self._minors(hinted))
        last = None
        for n in range(5, 21, 2):
            if n <= 7 or (last and share(last)):
                last = None
                for last, _ in self.fitting([(complete(3, n), None)]):
                    yield last, None
        for parts in COMPLETE:
            yield from self.fitting([(complete(*parts), None)])
        order = self._bracket.order.vertices
        yield from self.fitting(self._minors(order[:size] for size in range(4, min(core.pairs.n - 1, 11))))
        is_wanted = any(share(pattern) > 0.5 for pattern, _ in self.fitting([(complete(5, 5), None)]))
        if is_wanted and self._bracket.deadline.left > SLOW:
            yield from self.fitting([(complete(5, 7), None)])

    def fitting(self, found: Iterable[tuple[tuple[Edge, ...], Home]]) -> Iterator[tuple[Pattern, Home]]:
        """The patterns of those graphs that could be minors of this one."""
        pairs, settings = self._bracket.core.pairs, self._bracket.settings
        for edges, home in found:
            size = 1 + max(map(max, edges))
            if len(edges) < pairs.m and len(edges) - size <= pairs.m - pairs.n and size <= pairs.n:
                pattern = _pattern(edges, settings.solver, settings.certify, threading.get_ident())
                if pattern.value > 1 and (pattern.is_claws or pattern.value <= MOST_CROSSINGS):
                    yield pattern, home

    def prove(self, pattern: Pattern) -> Generator[None]:
        """Give the pattern its lemma. Its value falls if the parity equations allow less than a drawing."""
        instance, library = pattern.instance, self._resources.library
        lemma = library.find(instance) if library else None
        if lemma is None:
            bracket = Bracket.of(instance, self._settings, self._resources, parity_only=True)
            bracket.upper = pattern.value
            with closing(self._narrow(bracket)) as steps:
                while not bracket.done and pattern.lemma is None:
                    yield next(steps)
            lemma = pattern.lemma or bracket.parts[0].bound
            if library and library.is_lasting:
                lemma = library.keep(lemma)
        if pattern.lemma is None:
            pattern.value, pattern.lemma = lemma.value or 0, lemma

    def _minors(self, kept_sets: Iterable[Sequence[int]]) -> Iterator[tuple[tuple[Edge, ...], Home]]:
        """For each set of vertices, the minor that has each component of the rest as one vertex."""
        graph = nx.Graph(self._bracket.core.edges)
        seen = set()
        for kept in kept_sets:
            minor = nx.Graph(graph.subgraph(kept))
            for rest in nx.connected_components(graph.subgraph(set(graph) - set(kept))):
                minor.add_edges_from((max(rest, key=graph.degree), v) for v in nx.node_boundary(graph, rest))
            while thin := [v for v in minor if minor.degree(v) <= 2]:
                minor.add_edges_from(combinations(minor[thin[0]], 2))
                minor.remove_node(thin[0])
            home = sorted(minor, key=lambda v: (-minor.degree(v), v not in kept, v))
            edges = tuple(sorted(_sorted_edge(home.index(u), home.index(v)) for u, v in minor.edges))
            if 12 <= len(edges) <= MOST_EDGES and (edges, *home) not in seen:
                seen.add((edges, *home))
                yield edges, home


def _sorted_edge(u: int, v: int) -> Edge:
    return min(u, v), max(u, v)


@lru_cache(maxsize=200)
def _pattern(edges: tuple[Edge, ...], *_: object) -> Pattern:
    """One pattern, and so one proof, for all the searches of a thread with the same solver settings."""
    instance = Instance.from_edges(edges, vertices=range(1 + max(map(max, edges))))
    drawing = draw(instance, 0, Deadline(), effort=1)
    assert drawing is not None
    return Pattern(edges, drawing.crossing_count)
