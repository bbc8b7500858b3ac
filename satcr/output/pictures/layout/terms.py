"""The energy of one sketch: which terms of `energy` act on which nodes, and how strongly."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from satcr.base.compiling import Array
from satcr.output.pictures.layout import energy, tuning
from satcr.output.pictures.layout.energy import NONE, Barriers, Charges, Corners, Springs, Sums, Terms
from satcr.output.pictures.layout.sketch import Sketch

NODE_WORK = 10
CHARGE_PAIRS_PER_WORK = 10
"""Work is counted in pairs of a node and a piece. A node counts as 10, and 10 pairs of charges as one."""

Corner = tuple[tuple[int, int, int], float, float]
"""One entry of `Corners`: its nodes, its ideal angle and its weight."""


class Evaluation(NamedTuple):
    """The energy at some points. The arrays are those of `energy.Sums`."""

    value: float
    gradient: Array
    curvature: Array
    room: Array


class SketchEnergy:
    """A function of the places of the nodes. Its weights are set by the lengths that the sketch has now."""

    def __init__(self, sketch: Sketch) -> None:
        self.work = 0
        """What all evaluations have cost so far."""
        self._sketch = sketch
        lies_on = _edges_through(sketch)
        is_vertex = np.arange(len(sketch.points)) < sketch.vertices
        is_crossing = lies_on[:, 1] != NONE
        reach = np.select(
            [is_vertex, is_crossing], [tuning.VERTEX_REACH, tuning.CROSSING_REACH], tuning.BEND_REACH
        )
        barriers = _barriers(sketch, lies_on, reach)
        ends = barriers.ends
        charged = np.flatnonzero(is_vertex | is_crossing)
        charge = np.where(is_vertex, tuning.VERTEX_CHARGE, tuning.CROSSING_CHARGE)
        self._terms = Terms(
            Springs(ends, _stiffness(sketch, set(charged.tolist()))),
            Charges(charged, charge[charged]),
            _corners([*_bends(sketch), *_fans(sketch, ends)]),
            barriers,
        )
        self._fixed_work = NODE_WORK * len(sketch.points) + len(charged) ** 2 // CHARGE_PAIRS_PER_WORK
        self._least_curvature = np.full(len(sketch.points), tuning.LEAST_CURVATURE)
        self._most_room = np.full(len(sketch.points), tuning.SIGHT)
        self._crossed = ends[np.array(sketch.crossed, int)]
        self._anchored = np.array(list(sketch.anchors), int)
        self._anchors = np.array(list(sketch.anchors.values()))
        self._frame, self._sliding = np.array(sketch.frame, int), np.array(sketch.sliding, int)
        self._near = np.empty((0, 2), np.int32)

    def __call__(self, at: Array) -> Evaluation:
        near = self._pairs_in_sight(at)
        self.work += len(near) + self._fixed_work
        sums = Sums(np.zeros(len(at), complex), self._least_curvature.copy(), self._most_room.copy())
        value = energy.compiled_terms(at, near, self._terms, sums)
        if len(self._crossed):
            value += energy.crossings(at, self._crossed, sums.gradient)
        if len(self._anchored):
            value += self._anchoring(at, sums)
        return Evaluation(value, self._constrained(sums.gradient), sums.curvature, sums.room)

    def _pairs_in_sight(self, at: Array) -> Array:
        while True:
            count = energy.in_sight(at, self._terms.barriers.ends, tuning.SIGHT, self._near)
            if count <= len(self._near):
                return self._near[:count]
            self._near = np.empty((count + count // 4, 2), np.int32)

    def _anchoring(self, at: Array, sums: Sums) -> float:
        """One more term: a node costs the weight times its squared distance from its anchor."""
        weight = self._sketch.anchor_weight
        away = np.nan_to_num(at[self._anchored] - self._anchors)
        sums.gradient[self._anchored] += 2 * weight * away
        sums.curvature[self._anchored] += 2 * weight
        return weight * float(np.vdot(away, away).real)

    def _constrained(self, gradient: Array) -> Array:
        """Without the moves that would break the symmetry or the frame."""
        if self._sketch.symmetry:
            gradient = self._sketch.symmetry.imposed(gradient)
        if len(self._frame):
            sideways = gradient[self._sliding].real
            gradient[self._frame] = 0
            gradient[self._sliding] = sideways
        return gradient


def _edges_through(sketch: Sketch) -> Array:
    """`Barriers.lies_on`. The frame counts as one more edge."""
    lies_on = np.full((len(sketch.points), 2), NONE)
    inner_nodes = [path[1:-1] for path in sketch.paths]
    for e, nodes in enumerate([*inner_nodes, sketch.frame]):
        for v in nodes:
            lies_on[v] = e, lies_on[v, 0]
    return lies_on


def _barriers(sketch: Sketch, lies_on: Array, reach: Array) -> Barriers:
    """The pieces of the edges, and then those of the frame, which is an edge without ends."""
    lines = [*sketch.paths, sketch.frame + sketch.frame[:1]]
    ends = np.array([piece for line in lines for piece in pairwise(line)])
    edge = np.array([e for e, line in enumerate(lines) for _ in line[1:]])
    edge_ends = np.array([*((path[0], path[-1]) for path in sketch.paths), (NONE, NONE)])
    return Barriers(ends, edge, edge_ends[edge], lies_on, reach, tuning.OWN_REACH)


def _stiffness(sketch: Sketch, stops: set[int]) -> Array:
    """For each piece. Those between two `stops` act as one spring, however many they are."""
    at = sketch.points.tolist()
    stiffness = []
    for path in sketch.paths:
        pieces, length = 0, 0.0
        for a, b in pairwise(path):
            pieces += 1
            length += abs(at[a] - at[b])
            if b in stops or b == path[-1]:
                stiffness += [pieces * tuning.TENSION / max(1.0, length) ** tuning.SLACK] * pieces
                pieces, length = 0, 0.0
    return np.array(stiffness + [0.0] * len(sketch.frame))


def _corners(corners: list[Corner]) -> Corners:
    return Corners(
        np.array([nodes for nodes, _, _ in corners], int).reshape(-1, 3),
        np.array([ideal for _, ideal, _ in corners]),
        np.array([weight for _, _, weight in corners]),
    )


def _bends(sketch: Sketch) -> Iterator[Corner]:
    """An edge goes straight on at each of its inner nodes."""
    at = sketch.points.tolist()
    for e, path in enumerate(sketch.paths):
        weight = tuning.BENDING * (sketch.stiffness if e in sketch.straight else 1)
        for a, v, b in zip(path, path[1:], path[2:], strict=False):
            length = (abs(at[a] - at[v]) + abs(at[b] - at[v])) / 2
            yield (v, a, b), math.pi, weight / min(1.0, max(tuning.SHORTEST_BEND, length))


def _fans(sketch: Sketch, pieces: Array) -> Iterator[Corner]:
    """Edges leave a vertex at equal angles, and meet each other and the frame at right angles."""
    tails, heads = np.concatenate([pieces, pieces[:, ::-1]]).T
    anticlockwise = np.lexsort((np.angle(sketch.points[heads] - sketch.points[tails]), tails))
    fans: dict[int, list[int]] = {}
    for v, w in zip(tails[anticlockwise].tolist(), heads[anticlockwise].tolist(), strict=True):
        fans.setdefault(v, []).append(w)
    frame = set(sketch.frame)
    for v, fan in fans.items():
        for a, b in pairwise(fan + fan[:1]):
            if v < sketch.vertices and a != b:
                yield (v, a, b), 2 * math.pi / len(fan), tuning.EVEN_FAN
            elif len(fan) > 2 and not (a in frame and b in frame):
                yield (v, a, b), math.pi / 2, tuning.STRAIGHT if v in frame else tuning.SQUARE_CROSSING
