"""The energy of one sketch: which terms act on which nodes, and how strongly."""

from __future__ import annotations

import math
from itertools import pairwise

import numpy as np

from satcr.base.compiling import Array
from satcr.output.pictures.layout import energy
from satcr.output.pictures.layout.sketch import STRAIGHT, Sketch

VERTEX_REACH, CROSSING_REACH, BEND_REACH = 0.75, 0.5, 0.35
VERTEX_CHARGE, CROSSING_CHARGE = 1.0, 0.35
TENSION, SLACK = 0.7, 0.9
BENDING, SQUARE_CROSSING, EVEN_FAN = 1.0, 0.4, 0.12


class Terms:
    """The arrays that `energy` needs for one sketch. Weights are set by its present lengths."""

    def __init__(self, sketch: Sketch) -> None:
        size, paths = len(sketch.points), sketch.paths
        walls = list(pairwise(sketch.frame + sketch.frame[:1]))
        self.pieces = np.array(
            [(a, b, e, path[0], path[-1]) for e, path in enumerate(paths) for a, b in pairwise(path)]
            + [(a, b, len(paths), -1, -1) for a, b in walls]
        )
        self.near = np.empty((0, 2), np.int32)
        self.work = 0
        self.lies_on = np.full((size, 2), -1)
        for e, path in enumerate([*paths, [-1, *sketch.frame, -1]]):
            for v in path[1:-1]:
                self.lies_on[v] = e, self.lies_on[v, 0]
        vertex, crossing = np.arange(size) < sketch.vertices, self.lies_on[:, 1] >= 0
        self.reach = np.select([vertex, crossing], [VERTEX_REACH, CROSSING_REACH], BEND_REACH)
        self.charged = np.flatnonzero(vertex | crossing)
        self.charge = np.where(vertex, VERTEX_CHARGE, CROSSING_CHARGE)[self.charged]
        self.frame, self.sliding = np.array(sketch.frame, int), np.array(sketch.sliding, int)
        self.stiffness = np.array(self._tension(sketch) + [0.0] * len(walls))
        corners = [*self._bends(sketch), *self._fans(sketch)]
        self.corners = np.array([corner[:3] for corner in corners], int).reshape(-1, 3)
        self.ideal, self.weight = (np.array([corner[i] for corner in corners]) for i in (3, 4))
        self.anchored, self.anchors = np.array([*sketch.anchors], int), np.array([*sketch.anchors.values()])
        self.pull = sketch.pull
        self.crossed, self.symmetry = self.pieces[np.array(sketch.crossed, int), :2], sketch.symmetry

    def _tension(self, sketch: Sketch) -> list[float]:
        """Between two vertices or crossings, the pull grows only slowly with length: outer edges are long."""
        at, stops = sketch.points.tolist(), set(self.charged.tolist())
        stiffness = []
        for path in sketch.paths:
            pieces, length = 0, 0.0
            for a, b in pairwise(path):
                pieces, length = pieces + 1, length + abs(at[a] - at[b])
                if b in stops or b == path[-1]:
                    stiffness += [pieces * TENSION / max(1.0, length) ** SLACK] * pieces
                    pieces, length = 0, 0.0
        return stiffness

    def _bends(self, sketch: Sketch) -> list[tuple[int, int, int, float, float]]:
        at = sketch.points.tolist()
        corners = []
        for e, path in enumerate(sketch.paths):
            stiff = BENDING * (sketch.stiffness if e in sketch.straight else 1)
            for a, v, b in zip(path, path[1:], path[2:], strict=False):
                length = (abs(at[a] - at[v]) + abs(at[b] - at[v])) / 2
                corners.append((v, a, b, math.pi, stiff / min(1.0, max(0.3, length))))
        return corners

    def _fans(self, sketch: Sketch) -> list[tuple[int, int, int, float, float]]:
        tails, heads = np.concatenate([self.pieces[:, :2], self.pieces[:, 1::-1]]).T
        order = np.lexsort((np.angle(sketch.points[heads] - sketch.points[tails]), tails))
        fans: dict[int, list[int]] = {}
        for v, w in zip(tails[order].tolist(), heads[order].tolist(), strict=True):
            fans.setdefault(v, []).append(w)
        frame = set(sketch.frame)
        corners = []
        for v, fan in fans.items():
            for a, b in pairwise(fan + fan[:1]):
                if v < sketch.vertices and a != b:
                    corners.append((v, a, b, 2 * math.pi / len(fan), EVEN_FAN))
                elif len(fan) > 2 and not (a in frame and b in frame):
                    corners.append((v, a, b, math.pi / 2, STRAIGHT if v in frame else SQUARE_CROSSING))
        return corners

    def __call__(self, at: Array) -> tuple[float, Array, Array, Array]:
        gradient, curvature = np.zeros_like(at), np.full(len(at), 1e-3)
        room = np.full(len(at), energy.SIGHT)
        while (count := energy.in_sight(at, self.pieces, self.near)) > len(self.near):
            self.near = np.empty((count + count // 4, 2), np.int32)
        self.work += count + 10 * len(at) + len(self.charged) ** 2 // 10
        near = self.near[:count]
        value = (
            energy.tension(at, self.pieces, self.stiffness, gradient, curvature)
            + energy.spread(at, self.charged, self.charge, gradient, curvature)
            + energy.angles(at, self.corners, self.ideal, self.weight, gradient, curvature)
            + energy.barrier(at, near, self.pieces, self.lies_on, self.reach, gradient, curvature, room)
        )
        if len(self.crossed):
            value += energy.crossings(at, self.crossed, gradient)
        if len(self.anchored):
            off = np.nan_to_num(at[self.anchored] - self.anchors)
            value += self.pull * float(np.vdot(off, off).real)
            gradient[self.anchored] += 2 * self.pull * off
            curvature[self.anchored] += 2 * self.pull
        if self.symmetry:
            gradient = self.symmetry.imposed(gradient)
        if len(self.frame):
            sideways = gradient[self.sliding].real
            gradient[self.frame] = 0
            gradient[self.sliding] = sideways
        return value, gradient, curvature, room
