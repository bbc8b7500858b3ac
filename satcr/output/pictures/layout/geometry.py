"""Measure curves as they will be printed: where they cross, and how near they come to the vertices.

A *curve* is the two ends of a straight line, or the 3k + 1 control points of k cubic Bézier pieces. It is
measured as a *line*: a polyline, whose straight parts are its *chords*. Points are complex numbers.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from satcr.base.compiling import Array
from satcr.graphs.planarity.planarization import Crossings
from satcr.model.instance import Edge, Pair

TOLERANCE = 0.02
"""Points. How far a curve may be from the chords by which it is measured."""

CHORD_ERROR = 0.75
"""With k equal steps, a cubic is within this/k² times its largest second difference from its chords."""

FIRST_SAMPLE, SAMPLED_RANGE = 3e-5, 1 - 5e-5
"""Two curves that cross share a knot. Sampling just beside it makes that an ordinary crossing of chords."""

BATCH = 128
"""Chords that are compared with the others in one array."""

TINY = 1e-30
"""Keeps a divisor from being 0."""


class _Chords(NamedTuple):
    """Chord i runs from `starts[i]` to `ends[i]`, and is part of the line `owner[i]`."""

    starts: Array
    ends: Array
    owner: Array


def flatten(curve: Array, tolerance: float = TOLERANCE) -> Array:
    """A line that stays within the tolerance of the curve."""
    if len(curve) == 2:
        return curve
    controls = np.stack([curve[:-1:3], curve[1::3], curve[2::3], curve[3::3]])
    bend = abs(np.diff(controls, 2, axis=0)).max(axis=0)
    samples = np.sqrt(CHORD_ERROR * bend / tolerance).astype(int) + 2
    # For each sample, its Bézier piece and its parameter t in that piece.
    piece = np.repeat(np.arange(len(samples)), samples)
    first_of_piece = np.cumsum(samples) - samples
    t = (np.arange(len(piece)) - first_of_piece[piece]) / (samples[piece] - 1)
    t = FIRST_SAMPLE + t * SAMPLED_RANGE
    a, b, c, d = controls[:, piece]
    inner = (1 - t) ** 3 * a + 3 * t * (1 - t) * ((1 - t) * b + t * c) + t**3 * d
    return np.concatenate([curve[:1], inner, curve[-1:]])


def intersections(lines: list[Array]) -> list[tuple[Pair, complex]]:
    """Every point at which two lines cross, or one crosses itself, with the positions of those lines.

    Two chords without a common end cross if each has the ends of the other on different sides.
    """
    a, b, owner = _chords(lines)
    found = []
    for i, j in _near(a, b, 0):
        apart = (a[i] != a[j]) & (a[i] != b[j]) & (b[i] != a[j]) & (b[i] != b[j])
        i, j = i[apart], j[apart]
        start, end = _side(a[j], b[j], a[i]), _side(a[j], b[j], b[i])
        other_start, other_end = _side(a[i], b[i], a[j]), _side(a[i], b[i], b[j])
        hit = ((start > 0) != (end > 0)) & ((other_start > 0) != (other_end > 0))
        i, j, t = i[hit], j[hit], start[hit] / (start[hit] - end[hit])
        for e, f, at in zip(owner[i].tolist(), owner[j].tolist(), a[i] + t * (b[i] - a[i]), strict=True):
            found.append(((min(e, f), max(e, f)), complex(at)))
    return found


def straight_crossings(at: Array, edges: Sequence[Edge]) -> tuple[Crossings, Array]:
    """What each straight edge crosses, in order, and the points where edges cross."""
    found = intersections(list(at[np.array(edges)]))
    met: list[list[tuple[float, int]]] = [[] for _ in edges]
    for pair, point in found:
        for e, f in (pair, pair[::-1]):
            met[e].append((abs(point - at[edges[e][0]]), f))
    return tuple(tuple(f for _, f in sorted(row)) for row in met), np.array([point for _, point in found])


def clearances(vertices: Array, lines: list[Array], most: float) -> Array:
    """The radius, up to `most`, that each vertex has to itself: off other edges, and off other vertices."""
    n = len(vertices)
    # The vertices are taken as n more lines, of length 0, which come first.
    lines = [*np.stack([vertices, vertices], axis=1), *lines]
    a, b, owner = _chords(lines)
    line_ends = np.array([(line[0], line[-1]) for line in lines]).reshape(-1, 2)
    room = np.full(n, most)
    for one, other in _near(a, b, np.where(owner < n, most, 0)):
        # Keep the pairs of a vertex v and a chord j that is another vertex, or on an edge not at v.
        v, j = np.minimum(one, other), np.maximum(one, other)
        v, j = v[v < n], j[v < n]
        foreign = (j < n) | (line_ends[owner[j]] != vertices[v, None]).all(axis=1)
        v, j = v[foreign], j[foreign]
        along, offset = b[j] - a[j], vertices[v] - a[j]
        t = np.clip((offset * along.conj()).real / (abs(along) ** 2 + TINY), 0, 1)
        # Two vertices share the distance between them.
        is_vertex = j < n
        gap = abs(offset - t * along) / np.where(is_vertex, 2, 1)
        np.minimum.at(room, v, gap)
        np.minimum.at(room, j[is_vertex], gap[is_vertex])
    return room


def _chords(lines: list[Array]) -> _Chords:
    empty = np.empty(0, complex)
    return _Chords(
        np.concatenate([empty, *(line[:-1] for line in lines)]),
        np.concatenate([empty, *(line[1:] for line in lines)]),
        np.repeat(np.arange(len(lines)), [len(line) - 1 for line in lines]),
    )


def _side(a: Array, b: Array, point: Array) -> Array:
    """Positive where the point lies to the left of the way from a to b."""
    return ((b - a).conj() * (point - a)).imag


def _near(a: Array, b: Array, margin: Array | float) -> Iterator[tuple[Array, Array]]:
    """In batches, the pairs of chords whose boxes meet once they are grown by the margin.

    The boxes are sorted by their left sides, so a batch need only be compared with a run of those after it.
    """
    order = np.argsort(np.minimum(a.real, b.real) - margin)
    left, right = (np.minimum(a.real, b.real) - margin)[order], (np.maximum(a.real, b.real) + margin)[order]
    low, high = (np.minimum(a.imag, b.imag) - margin)[order], (np.maximum(a.imag, b.imag) + margin)[order]
    for first in range(0, len(a), BATCH):
        batch = slice(first, first + BATCH)
        run = slice(first, np.searchsorted(left, right[batch].max(), "right"))
        meet = (left[run] <= right[batch, None]) & (low[run] <= high[batch, None])
        i, j = np.nonzero(meet & (low[batch, None] <= high[run]))
        yield order[first + i[i < j]], order[first + j[i < j]]
