"""Straight edges, with no more crossings than the drawing has.

There are three sources: annealing under each symmetry of the graph, pulling the given drawing taut, and
annealing from nothing. What they find is relaxed, and the clearest picture wins, with a bonus for symmetry.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from satcr.base.compiling import Array
from satcr.graphs.planarity.planarization import Crossings
from satcr.model.instance import Edge, Instance
from satcr.output.pictures.layout.annealing import anneal
from satcr.output.pictures.layout.geometry import clearances, intersections
from satcr.output.pictures.layout.plane import Routes, openings, without_bends
from satcr.output.pictures.layout.relax import relax
from satcr.output.pictures.layout.sketch import Sketch
from satcr.output.pictures.layout.start import planar_start
from satcr.output.pictures.layout.symmetry import Symmetry, symmetries, symmetrised

SMALL = 64
"""The most edges for which annealing from a random start has a chance."""

WORK = 20_000_000
"""Pairs of edges that the annealing may look at for each attempt, with symmetry and again without."""

CLEAR, LEGIBLE = 0.09, 0.008
"""Gaps, as shares of a picture's width: more than the first is no gain, and less than the second no use."""


class Straight(NamedTuple):
    points: Array
    crossings: Crossings
    symmetries: int
    merit: float


def straighten(routes: Routes, crossings: Crossings, attempts: int, free: bool) -> Straight | None:
    """Unless `free`, the same edges cross in the same order. A simple planar graph always has an answer."""
    edges = [(path[0], path[-1]) for path in routes.paths]
    if len(set(map(frozenset, edges))) < len(edges):
        return None
    search = _Search(routes.vertices, edges, crossings, free)
    work = attempts * WORK * min(len(edges), 20) ** 3 // 20**3
    found = list(search.symmetric(work)) if len(edges) <= SMALL else []
    found += search.taut(routes, attempts)
    if len(edges) <= SMALL and not any(one.symmetries > 1 and one.merit > CLEAR for one in found):
        found += search.annealed([Symmetry.none(routes.vertices)], work // (4 if found else 1))
    return max(found, key=lambda one: one.merit, default=None)


def crossings_of(at: Array, edges: Sequence[Edge]) -> tuple[Crossings, Array]:
    """What each straight edge crosses, in order, and the points where edges cross."""
    found = intersections(list(at[np.array(edges)]))
    met: list[list[tuple[float, int]]] = [[] for _ in edges]
    for pair, point in found:
        for e, f in (pair, pair[::-1]):
            met[e].append((abs(point - at[edges[e][0]]), f))
    return tuple(tuple(f for _, f in sorted(row)) for row in met), np.array([point for _, point in found])


class _Search:
    def __init__(self, n: int, edges: list[Edge], crossings: Crossings, free: bool) -> None:
        self.n, self.edges, self.crossings, self.free = n, edges, crossings, free
        self.pairs = [(e, f) for e, others in enumerate(crossings) for f in others if e < f]
        self.ends = np.array(edges)
        self.price = np.ones((len(edges), len(edges)), np.int8)
        for e, others in enumerate(() if free else crossings):
            self.price[e, list(others)] = -1
        self.target = len(self.pairs) * (1 if free else -1)
        self.random = np.random.default_rng(0)

    def symmetric(self, work: int) -> Iterator[Straight]:
        marked = None if self.free else self.pairs
        graph = Instance.from_edges(self.edges, vertices=range(self.n), objective=marked)
        return self.annealed(symmetries(graph, len(self.pairs)), work)

    def annealed(self, groups: list[Symmetry], work: int) -> Iterator[Straight]:
        """Rounds of runs, ever longer, until the work is spent or each group has been drawn a few times."""
        per_move, sweeps = 2 * len(self.edges) ** 2 // self.n + len(self.edges), 150
        wins = [0] * len(groups)
        while work > 0 and min(wins, default=3) < 3 and sum(wins) < 12:
            for i, symmetry in enumerate(groups):
                orbits = len(set(symmetry.leader.tolist()))
                moves = min(sweeps, (8 if symmetry.order > 1 else 40) * orbits**2) * orbits
                if wins[i] < 3 and work > 0:
                    work -= (moves + 300) * per_move
                    start = symmetry.imposed(self.random.uniform(-0.7, 0.7, 2 * self.n).view(complex))
                    at = self._anneal(start, symmetry, 0.6, moves)
                    wins[i] += len(at) > 0
                    yield from self._finished(at, symmetry)
            sweeps += sweeps // 2

    def taut(self, routes: Routes, attempts: int) -> Iterator[Straight]:
        """Stiffen the edges at their crossings, and let annealing mend what then still goes wrong."""
        none, wins = Symmetry.none(self.n), 0
        for opening in openings(routes, min(4, attempts), attempts):
            rotation, outer, paths = without_bends(routes, *opening)
            at = planar_start(rotation, outer)
            assert at is not None
            sketch = Sketch(self.n, at, paths, straight=frozenset(range(len(paths))))
            for stiffness in (1.0, 5.0, 30.0, 300.0) if self.pairs else (1.0,):
                sketch = relax(replace(sketch, stiffness=stiffness), 60)
            # A large planar graph must be straight however crowded it starts, and so gets longer to unfold.
            for _ in range(0 if self.pairs else min(6, self.n // 60)):
                sketch = relax(sketch, 200)
            at = sketch.points[: self.n]
            if 0 < self._excess(at) <= 6:
                at = at - at.mean()
                at = self._anneal(0.8 * at / abs(at).max(), none, 0.15, WORK // (4 * len(self.edges)))
            for one in self._finished(at, none):
                wins += 1
                # Only here do pendant parts hang outside, which is worth a little room.
                yield one._replace(merit=1.12 * one.merit)
            if wins > attempts // 3:
                return

    def _excess(self, at: Array) -> int:
        return sum(int(self.price[pair]) for pair, _ in intersections(list(at[self.ends]))) - self.target

    def _anneal(self, at: Array, symmetry: Symmetry, heat: float, moves: int) -> Array:
        gap, seed = min(0.1, 1.5 / len(self.edges)), int(self.random.integers(2**31))
        return anneal(at, self.ends, self.price, symmetry, float(self._excess(at)), gap, heat, moves, seed)

    def _finished(self, at: Array, symmetry: Symmetry) -> Iterator[Straight]:
        if not len(at) or self._excess(at) or (self.pairs and self._gaps(at).min() < 1e-6):
            return
        crossed = [pair for pair, _ in intersections(list(at[self.ends]))]
        sketch = Sketch(self.n, at, self.ends.tolist(), crossed=crossed, symmetry=symmetry)
        at = relax(relax(sketch, 60), 200).points
        crossings, gaps, order = crossings_of(at, self.edges)[0], self._gaps(at), symmetry.order
        even, count = symmetrised(at, self.ends)
        alike = count > order and crossings_of(even, self.edges)[0] == crossings
        if alike and (room := self._gaps(even)).min() > 0.8 * gaps.min():
            at, gaps, order = even, room, count
        if self.pairs and gaps.min() < LEGIBLE * min(1, 30 / len(gaps)) ** 0.5:
            return
        if crossings == self.crossings or (self.free and not self._excess(at)):
            clarity = float(np.mean(np.minimum(gaps, CLEAR) ** -2) ** -0.5 + 0.1 * gaps.mean())
            yield Straight(at, crossings, order, clarity * (1 if order == 1 else 1.2 * order**0.2))

    def _gaps(self, at: Array) -> Array:
        """The room round each vertex, and round each crossing, as a share of the picture's width."""
        width = 2 * abs(at - at.mean()).max()
        points = crossings_of(at, self.edges)[1]
        apart = abs(points[:, None] - points) + width * np.eye(len(points))
        rooms = clearances(at, list(at[self.ends]), width / 4), apart.min(axis=1, initial=width / 4)
        return np.concatenate(rooms) / width
