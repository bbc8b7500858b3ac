"""Straight edges, with no more crossings than the drawing has.

Not every drawing can be made straight, so this is a search that may fail. It has three sources: annealing
under each symmetry of the graph, pulling the given drawing taut, and annealing from nothing. What they find
is relaxed, and the clearest picture wins, with a bonus for symmetry.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from satcr.base.compiling import Array
from satcr.graphs.planarity.planarization import Crossings
from satcr.model.instance import Edge, Instance, Pair
from satcr.output.pictures.layout import tuning
from satcr.output.pictures.layout.annealing import Cooling, Goal, anneal
from satcr.output.pictures.layout.geometry import clearances, intersections, straight_crossings
from satcr.output.pictures.layout.plane import Dart, Rotation, Routes, outer_faces, without_bends
from satcr.output.pictures.layout.relax import relax
from satcr.output.pictures.layout.sketch import Sketch
from satcr.output.pictures.layout.start import planar_start
from satcr.output.pictures.layout.symmetry import Symmetry, symmetries, symmetrised

TOUCHING = 1e-6
"""A gap so small, as a share of the picture's width, that the drawing is degenerate."""


class StraightDrawing(NamedTuple):
    """The places of the vertices, and what then crosses. The drawing with the most `merit` is shown."""

    points: Array
    crossings: Crossings
    symmetries: int
    merit: float


def straighten(routes: Routes, crossings: Crossings, attempts: int, free: bool) -> StraightDrawing | None:
    """Unless `free`, the same edges cross in the same order. A simple planar graph always has an answer."""
    edges = [(path[0], path[-1]) for path in routes.paths]
    if len(set(map(frozenset, edges))) < len(edges):
        return None
    search = _StraightSearch(routes.vertices, edges, crossings, free)
    small, full = len(edges) <= tuning.MOST_EDGES_ANNEALED, tuning.FULL_WORK_EDGES
    work = attempts * tuning.ANNEALING_WORK * min(len(edges), full) ** 3 // full**3
    found = list(search.annealed(search.groups(), work)) if small else []
    found += search.taut(routes, attempts)
    if small and not any(one.symmetries > 1 and one.merit > tuning.CLEAR_GAP for one in found):
        if found:
            work //= tuning.LAST_RESORT_DIVISOR
        found += search.annealed([Symmetry.none(routes.vertices)], work)
    return max(found, key=lambda one: one.merit, default=None)


class _StraightSearch:
    """The sources of straight drawings of one connected drawing.

    To annealing, the wanted crossings are those whose prices add up to `target`. If the search is free, all
    cost 1 and the target is their number. Otherwise those of the drawing cost −1, and only they reach it.
    """

    def __init__(self, n: int, edges: list[Edge], crossings: Crossings, free: bool) -> None:
        self.n, self.edges, self.crossings, self.free = n, edges, crossings, free
        self.pairs = [(e, f) for e, others in enumerate(crossings) for f in others if e < f]
        self.ends = np.array(edges)
        price = np.ones((len(edges), len(edges)), np.int8)
        if not free:
            for e, f in self.pairs:
                price[e, f] = price[f, e] = -1
        self.target = len(self.pairs) if free else -len(self.pairs)
        self.goal = Goal(self.ends, price, min(tuning.WIDEST_GAP, tuning.GAP_TIMES_EDGES / len(edges)))
        self.random = np.random.default_rng(0)

    def groups(self) -> list[Symmetry]:
        """The symmetries to try. Unless the search is free, they keep the set of crossing pairs."""
        marked = None if self.free else self.pairs
        graph = Instance.from_edges(self.edges, vertices=range(self.n), objective=marked)
        return symmetries(graph, len(self.pairs))

    def annealed(self, groups: list[Symmetry], work: int) -> Iterator[StraightDrawing]:
        """Rounds of runs, ever longer, until the work is spent or each group has been drawn a few times."""
        # A move compares the edges at a vertex, 2m/n on average, with all m, and the vertex with them too.
        work_per_move = 2 * len(self.edges) ** 2 // self.n + len(self.edges)
        sweeps = tuning.FIRST_SWEEPS
        drawn = [0] * len(groups)
        while work > 0 and sum(drawn) < tuning.ENOUGH_IN_ALL:
            wanted = [i for i, count in enumerate(drawn) if count < tuning.ENOUGH_PER_GROUP]
            if not wanted:
                return
            for i in wanted:
                if work <= 0:
                    return
                symmetry = groups[i]
                moves = _moves(symmetry, sweeps)
                work -= (moves + tuning.RUN_OVERHEAD) * work_per_move
                start = self.random.uniform(-tuning.START_SQUARE, tuning.START_SQUARE, 2 * self.n)
                at = symmetry.imposed(start.view(complex))
                found = self._anneal(at, symmetry, tuning.START_TEMPERATURE, moves)
                if found is not None:
                    drawn[i] += 1
                    if drawing := self._finished(found, symmetry):
                        yield drawing
            sweeps += sweeps // 2

    def taut(self, routes: Routes, attempts: int) -> Iterator[StraightDrawing]:
        """Stiffen the edges at their crossings, and let annealing mend what then still goes wrong."""
        drawn = 0
        for rotation, outer in outer_faces(routes, min(tuning.EMBEDDINGS, attempts), attempts):
            at = self._mended(self._stiffened(*without_bends(routes, rotation, outer)))
            if at is not None and (drawing := self._finished(at, Symmetry.none(self.n))):
                drawn += 1
                yield drawing._replace(merit=tuning.TAUT_BONUS * drawing.merit)
            if drawn > attempts // tuning.ATTEMPTS_PER_TAUT_DRAWING:
                return

    def _stiffened(self, rotation: Rotation, outer: Dart, paths: list[list[int]]) -> Array:
        """The places of the vertices, once the edges are all but straight."""
        sketch = Sketch(self.n, planar_start(rotation, outer), paths, straight=frozenset(range(len(paths))))
        if self.pairs:
            for stiffness in tuning.TAUT_STIFFNESS:
                sketch = relax(replace(sketch, stiffness=stiffness), tuning.ROUGH_STEPS)
        else:
            sketch = relax(sketch, tuning.ROUGH_STEPS)
            # A large planar graph must be straight however crowded it starts, and so gets longer to unfold.
            for _ in range(min(tuning.MOST_UNFOLDINGS, self.n // tuning.VERTICES_PER_UNFOLDING)):
                sketch = relax(sketch, tuning.FINE_STEPS)
        return sketch.points[: self.n]

    def _mended(self, at: Array) -> Array | None:
        """Annealed, if a few crossings are wrong. None if that fails."""
        if not 0 < self._excess(at) <= tuning.MOST_MENDED:
            return at
        centred = at - at.mean()
        start = tuning.MENDING_RADIUS * centred / abs(centred).max()
        moves = tuning.MENDING_WORK // len(self.edges)
        return self._anneal(start, Symmetry.none(self.n), tuning.MENDING_TEMPERATURE, moves)

    def _anneal(self, at: Array, symmetry: Symmetry, temperature: float, moves: int) -> Array | None:
        cooling = Cooling(temperature, moves, seed=int(self.random.integers(2**31)))
        found = anneal(at, float(self._excess(at)), self.goal, symmetry, cooling)
        return found if len(found) else None

    def _finished(self, at: Array, symmetry: Symmetry) -> StraightDrawing | None:
        """Relaxed and judged. None if it is illegible, or its crossings are not the wanted ones."""
        if self._excess(at) or (self.pairs and self._gaps(at).min() < TOUCHING):
            return None
        sketch = Sketch(self.n, at, self.ends.tolist(), crossed=self._crossed(at), symmetry=symmetry)
        at = relax(relax(sketch, tuning.ROUGH_STEPS), tuning.FINE_STEPS).points
        crossings, _ = straight_crossings(at, self.edges)
        gaps, order = self._gaps(at), symmetry.order

        exact, exact_order = symmetrised(at, self.ends)
        if exact_order > order and straight_crossings(exact, self.edges)[0] == crossings:
            exact_gaps = self._gaps(exact)
            if exact_gaps.min() > tuning.SYMMETRISED_GAP * gaps.min():
                at, gaps, order = exact, exact_gaps, exact_order

        if self.pairs and gaps.min() < tuning.LEGIBLE_GAP * min(1, tuning.LEGIBLE_NODES / len(gaps)) ** 0.5:
            return None
        if crossings == self.crossings or (self.free and not self._excess(at)):
            return StraightDrawing(at, crossings, order, _merit(gaps, order))
        return None

    def _crossed(self, at: Array) -> list[Pair]:
        return [pair for pair, _ in intersections(list(at[self.ends]))]

    def _excess(self, at: Array) -> int:
        """By how much the crossings cost more than the wanted ones."""
        return sum(int(self.goal.price[pair]) for pair in self._crossed(at)) - self.target

    def _gaps(self, at: Array) -> Array:
        """The room round each vertex and each crossing, as a share of the width, up to a quarter."""
        width = 2 * abs(at - at.mean()).max()
        _, points = straight_crossings(at, self.edges)
        apart = abs(points[:, None] - points) + width * np.eye(len(points))
        round_vertices = clearances(at, list(at[self.ends]), width / 4)
        round_crossings = apart.min(axis=1, initial=width / 4)
        return np.concatenate([round_vertices, round_crossings]) / width


def _moves(symmetry: Symmetry, sweeps: int) -> int:
    """The length of a run. A sweep is a move for each orbit, and few orbits need few sweeps."""
    orbits = len(set(symmetry.leader.tolist()))
    enough = (tuning.SYMMETRIC_SWEEPS if symmetry.order > 1 else tuning.PLAIN_SWEEPS) * orbits**2
    return min(sweeps, enough) * orbits


def _merit(gaps: Array, order: int) -> float:
    """A mean of the gaps in which the smallest count most, with a bonus for `order` symmetries."""
    tightest = np.mean(np.minimum(gaps, tuning.CLEAR_GAP) ** -2) ** -0.5
    clarity = float(tightest + tuning.MEAN_GAP_WEIGHT * gaps.mean())
    bonus = tuning.SYMMETRY_BONUS * order**tuning.SYMMETRY_EXPONENT if order > 1 else 1
    return clarity * bonus
