"""Where to put names that are too long to go inside their vertices.

Each label in turn tries 16 places round its vertex, and takes the first that hides least of the edges, the
other vertices and the other labels. Lengths are in points, and the size of a box is given by its *half*:
half its width + i times half its height.
"""

from __future__ import annotations

import numpy as np

from satcr.base.compiling import Array

DIRECTIONS = np.exp(2j * np.pi * np.array([4, 12, 0, 8, 2, 6, 10, 14, 1, 3, 5, 7, 9, 11, 13, 15]) / 16)
"""In order of preference: above, below, right, left, the diagonals, and those between."""

PASSES = 2  # in the second, each label knows where all the others went
OWN_GAP = 1.5  # between a label and its vertex
EDGE_GAP = 1  # an edge that is nearer to a label counts as hidden
VERTEX_GAP = 3  # and so does another vertex
SEARCH_MARGIN = 2  # edges are looked at this far beyond a label's width from its vertex
CORNER_PUSH = 1.5  # more than √2, so that in a diagonal direction the label's corner faces the vertex
DOT_SPACING = 3  # an edge is measured as dots so far apart
MOST_DOTS = 500  # on one edge
COLLISION = 30  # hiding a vertex or a label is as bad as hiding so many dots


def place_labels(vertices: Array, halves: Array, lines: list[Array], radius: float) -> Array:
    """The centre of each label, for vertices that are discs of this radius."""
    dots = np.concatenate([np.empty(0, complex), *map(_dotted, lines)])
    dots = dots[np.argsort(dots.real)]
    dots_x = dots.real.copy()
    # Until a label is placed, its box is that of its vertex.
    centres, boxes = vertices.copy(), np.full(len(vertices), radius * (1 + 1j))
    for _ in range(PASSES):
        for v, (at, half) in enumerate(zip(vertices, halves, strict=True)):
            spots = _spots(at, half, radius)
            reach = 2 * half.real + radius + SEARCH_MARGIN
            first, last = np.searchsorted(dots_x, [at.real - reach, at.real + reach])
            others = np.arange(len(vertices)) != v
            hidden = (
                _covered(spots, dots[first:last], half + EDGE_GAP * (1 + 1j))
                + COLLISION * _covered(spots, vertices[others], half + (radius + VERTEX_GAP) * (1 + 1j))
                + COLLISION * _covered(spots, centres[others], half + boxes[others])
            )
            centres[v], boxes[v] = spots[hidden.argmin()], half
    return centres


def _spots(at: complex, half: complex, radius: float) -> Array:
    """For each direction, the centre of a label that stands beside the vertex there."""
    right = np.clip(CORNER_PUSH * DIRECTIONS.real, -1, 1) * half.real
    up = np.clip(CORNER_PUSH * DIRECTIONS.imag, -1, 1) * half.imag
    return at + (radius + OWN_GAP) * DIRECTIONS + (right + 1j * up)


def _covered(spots: Array, points: Array, half: Array) -> Array:
    """For each spot, how many of the points lie in the box round it."""
    offset = spots[:, None] - points
    return ((abs(offset.real) < half.real) & (abs(offset.imag) < half.imag)).sum(axis=1)


def _dotted(line: Array) -> Array:
    travelled = np.concatenate([[0], np.cumsum(abs(np.diff(line)))])
    dots = min(MOST_DOTS, 2 + int(travelled[-1] / DOT_SPACING))
    return np.interp(np.linspace(0, travelled[-1], dots), travelled, line)
