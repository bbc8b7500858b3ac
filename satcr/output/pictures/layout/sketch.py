"""A layout in the making: the edges as polylines, and what holds their nodes in place."""

from __future__ import annotations

import math
from dataclasses import dataclass, field, replace
from itertools import pairwise

import numpy as np

from satcr.base.compiling import Array
from satcr.model.instance import Pair
from satcr.output.pictures.layout import tuning
from satcr.output.pictures.layout.symmetry import Symmetry


@dataclass(frozen=True)
class Sketch:
    """A *node* is a vertex, a crossing or a bend. A *piece* is the line between two nodes of an edge."""

    vertices: int
    """How many of the nodes are vertices. They come first."""
    points: Array
    """The place of each node."""
    paths: list[list[int]]
    """The nodes along each edge. Paths meet only in nodes, except as `crossed` says."""
    frame: list[int] = field(default_factory=list)
    """The nodes on a rectangle round the sketch, if it has one, anticlockwise. They stay where they are."""
    sliding: list[int] = field(default_factory=list)
    """The nodes of the frame that may nevertheless move sideways."""
    straight: frozenset[int] = frozenset()
    """The edges that resist bending `stiffness` times as much as the others."""
    stiffness: float = tuning.STRAIGHT
    crossed: list[Pair] = field(default_factory=list)
    """Where all edges are single pieces, they cross without a node. These are the pairs that do."""
    symmetry: Symmetry | None = None
    """The points have it, and keep it as they move."""
    anchors: dict[int, complex] = field(default_factory=dict)
    """Places to which nodes are drawn, by `anchor_weight`; only sideways where the height is NaN."""
    anchor_weight: float = 0.0
    energy: float = math.inf
    """As `relax` left it. Less is better."""

    def lines(self) -> list[Array]:
        return [self.points[path] for path in self.paths]

    def refined(self) -> Sketch:
        """The same lines, with more bends in their long pieces."""
        points = self.points.tolist()
        length = sum(abs(points[b] - points[a]) for path in self.paths for a, b in pairwise(path))
        longest = max(tuning.PIECE_LENGTH, length / tuning.MOST_PIECES)
        paths = []
        for path in self.paths:
            finer = path[:1]
            for a, b in pairwise(path):
                parts = min(tuning.MOST_PARTS, math.ceil(abs(points[b] - points[a]) / longest))
                for i in range(1, parts):
                    finer.append(len(points))
                    points.append(points[a] + (points[b] - points[a]) * i / parts)
                finer.append(b)
            paths.append(finer)
        return replace(self, points=np.array(points), paths=paths)

    def straightened(self, sag: float) -> Sketch:
        """Mark as straight the edges that leave their chord by at most this share of its length."""
        flat = (e for e, line in enumerate(self.lines()) if _sag(line) <= sag)
        return replace(self, straight=frozenset(flat))


def looks_straight(line: Array, within: float = tuning.LOOKS_STRAIGHT) -> bool:
    """Whether the line stays within this distance of its chord."""
    return _sag(line) * abs(line[-1] - line[0]) < within


def _sag(line: Array) -> float:
    """How far a line leaves its chord, as a share of the chord's length."""
    return float(abs(((line - line[0]) / (line[-1] - line[0])).imag).max())
