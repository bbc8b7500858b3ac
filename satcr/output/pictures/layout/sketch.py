"""A layout in the making."""

from __future__ import annotations

import math
from dataclasses import dataclass, field, replace
from itertools import pairwise

import numpy as np

from satcr.base.compiling import Array
from satcr.model.instance import Pair
from satcr.output.pictures.layout.symmetry import Symmetry

# Lengths are in units of a typical short edge.
PIECE, MOST_PIECES = 0.8, 2000
STRAIGHT = 100.0
"""How much stiffer an edge is once it has been chosen to be straight."""


@dataclass(frozen=True)
class Sketch:
    """Edges as paths through `points`, of which the first are vertices. Paths meet only in nodes.

    A sketch may have a rectangular `frame`, listed anticlockwise. Only its `sliding` nodes move, sideways.
    Where all edges are single pieces, they cross without a node: `crossed` lists those pairs.
    Nodes with `anchors` are drawn to those places by `pull`, and only sideways where the height is NaN.
    """

    vertices: int
    points: Array
    paths: list[list[int]]
    frame: list[int] = field(default_factory=list)
    sliding: list[int] = field(default_factory=list)
    straight: frozenset[int] = frozenset()
    stiffness: float = STRAIGHT
    crossed: list[Pair] = field(default_factory=list)
    symmetry: Symmetry | None = None
    anchors: dict[int, complex] = field(default_factory=dict)
    pull: float = 4.0
    energy: float = math.inf

    def refined(self) -> Sketch:
        """The same lines, with more bends in their long pieces."""
        points, paths = self.points.tolist(), []
        length = sum(abs(points[b] - points[a]) for path in self.paths for a, b in pairwise(path))
        piece = max(PIECE, length / MOST_PIECES)
        for path in self.paths:
            paths.append(path[:1])
            for a, b in pairwise(path):
                parts = min(6, math.ceil(abs(points[b] - points[a]) / piece))
                paths[-1] += [*range(len(points), len(points) + parts - 1), b]
                points += [points[a] + (points[b] - points[a]) * i / parts for i in range(1, parts)]
        return replace(self, points=np.array(points), paths=paths)

    def straightened(self, sag: float) -> Sketch:
        """Mark the edges that leave their chord by at most this share of its length."""
        flat = (e for e, path in enumerate(self.paths) if _sag(self.points[path]) <= sag)
        return replace(self, straight=frozenset(flat))


def _sag(line: Array) -> float:
    return float(abs(((line - line[0]) / (line[-1] - line[0])).imag).max())


def looks_straight(line: Array, within: float = 0.05) -> bool:
    return _sag(line) * abs(line[-1] - line[0]) < within
