"""Measure curves as they will be printed: where they cross, and how near they come to the vertices."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from satcr.base.compiling import Array
from satcr.model.instance import Pair

TOLERANCE = 0.02
"""Points. How far a curve may be from the chords by which it is measured."""


def flatten(curve: Array, tolerance: float = TOLERANCE) -> Array:
    """Points along a curve: either the two ends of a straight line, or 3k + 1 Bézier control points."""
    if len(curve) == 2:
        return curve
    controls = np.stack([curve[:-1:3], curve[1::3], curve[2::3], curve[3::3]])
    # With k equal steps, a cubic is within 3/4k² of its largest second difference from its chords.
    bend = abs(np.diff(controls, 2, axis=0)).max(axis=0)
    counts = np.sqrt(0.75 * bend / tolerance).astype(int) + 2
    piece = np.repeat(np.arange(len(counts)), counts)
    t = (np.arange(len(piece)) - (np.cumsum(counts) - counts)[piece]) / (counts[piece] - 1)
    # Two curves that cross share a knot. Sampling just beside it makes that an ordinary crossing of chords.
    t = 3e-5 + t * (1 - 5e-5)
    a, b, c, d = controls[:, piece]
    inner = (1 - t) ** 3 * a + 3 * t * (1 - t) * ((1 - t) * b + t * c) + t**3 * d
    return np.concatenate([curve[:1], inner, curve[-1:]])


def intersections(lines: list[Array]) -> list[tuple[Pair, complex]]:
    """Every point at which two polylines cross, or one crosses itself."""
    a, b, owner = _chords(lines)
    found = []
    for i, j in _near(a, b, 0):
        apart = (a[i] != a[j]) & (a[i] != b[j]) & (b[i] != a[j]) & (b[i] != b[j])
        i, j = i[apart], j[apart]
        start, end = _side(a[j], b[j], a[i]), _side(a[j], b[j], b[i])
        hit = ((start > 0) != (end > 0)) & ((_side(a[i], b[i], a[j]) > 0) != (_side(a[i], b[i], b[j]) > 0))
        i, j, t = i[hit], j[hit], start[hit] / (start[hit] - end[hit])
        for e, f, at in zip(owner[i].tolist(), owner[j].tolist(), a[i] + t * (b[i] - a[i]), strict=True):
            found.append(((min(e, f), max(e, f)), complex(at)))
    return found


def clearances(vertices: Array, lines: list[Array], most: float) -> Array:
    """The radius, up to `most`, that each vertex has to itself: off other edges, and off other vertices."""
    n = len(vertices)
    a, b, owner = _chords([*np.stack([vertices, vertices], axis=1), *lines])
    ends = np.array([*zip(vertices, vertices, strict=True), *(line[[0, -1]] for line in lines)]).reshape(
        -1, 2
    )
    room = np.full(n, most)
    for i, j in _near(a, b, np.where(owner < n, most, 0)):
        v, j = np.minimum(i, j), np.maximum(i, j)
        v, j = v[v < n], j[v < n]
        foreign = (j < n) | (ends[owner[j]] != vertices[v, None]).all(axis=1)
        v, j = v[foreign], j[foreign]
        along, offset = b[j] - a[j], vertices[v] - a[j]
        t = np.clip((offset * along.conj()).real / (abs(along) ** 2 + 1e-30), 0, 1)
        gap = abs(offset - t * along) / np.where(j < n, 2, 1)
        np.minimum.at(room, v, gap)
        np.minimum.at(room, j[j < n], gap[j < n])
    return room


def _chords(lines: list[Array]) -> tuple[Array, Array, Array]:
    empty = np.empty(0, complex)
    return (
        np.concatenate([empty, *(line[:-1] for line in lines)]),
        np.concatenate([empty, *(line[1:] for line in lines)]),
        np.repeat(np.arange(len(lines)), [len(line) - 1 for line in lines]),
    )


def _side(a: Array, b: Array, point: Array) -> Array:
    return ((b - a).conj() * (point - a)).imag


def _near(a: Array, b: Array, margin: Array | float) -> Iterator[tuple[Array, Array]]:
    """In batches, the pairs of chords whose boxes meet once they are grown by the margin."""
    order = np.argsort(np.minimum(a.real, b.real) - margin)
    left, low = ((np.minimum(p, q) - margin)[order] for p, q in ((a.real, b.real), (a.imag, b.imag)))
    right, high = ((np.maximum(p, q) + margin)[order] for p, q in ((a.real, b.real), (a.imag, b.imag)))
    for first in range(0, len(a), 128):
        rows = slice(first, first + 128)
        rest = slice(first, np.searchsorted(left, right[rows].max(), "right"))
        meet = (left[rest] <= right[rows, None]) & (low[rest] <= high[rows, None])
        i, j = np.nonzero(meet & (low[rows, None] <= high[rest]))
        yield order[first + i[i < j]], order[first + j[i < j]]
