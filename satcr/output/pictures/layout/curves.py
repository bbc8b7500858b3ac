"""Smooth curves for the edges, with exactly the crossings of the answer.

This is where a picture is checked. Each polyline of a layout becomes a straight line or a chain of cubic
Bézier pieces. These are rounded as they will be printed, and their crossings are counted afresh. Smoothing
may push one edge over another; such edges go back, step by step, to their polylines. If even those fail the
count, there is no picture. Lengths are in points.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence

import numpy as np

from satcr.base.compiling import Array
from satcr.base.errors import InputError
from satcr.model.instance import Pair
from satcr.output.pictures.layout.geometry import TOLERANCE, flatten, intersections
from satcr.output.pictures.layout.sketch import looks_straight
from satcr.output.pictures.picture import DECIMALS

GRID = 10**DECIMALS
"""Printed coordinates are integers, once they are multiplied by this."""

CHORD, SPLINE, POLYLINE = range(3)
"""The shapes of an edge. Each is truer to its line than the one before."""

FLAT = 1.2
"""A line that stays so near its chord is drawn as that chord."""

MOST_REPAIRS = 5
"""In a crowded fan each repair upsets the next edge, so after so many rounds all edges go back at once."""


def checked_curves(
    lines: list[Array], pairs: Sequence[Pair], tangents: Sequence[Mapping[int, complex]]
) -> tuple[list[Array], list[tuple[Pair, complex]]]:
    """A curve for each line, and the points at which they cross, which are the given pairs and no others.

    `tangents[e]` has the direction, up to sign, that curve e must have at some of the points of its line.
    """
    shapes = [CHORD if looks_straight(line, FLAT) else SPLINE for line in lines]
    curves = list(map(_curve, lines, shapes, tangents))
    wanted = Counter(pairs)
    repairs = 0
    while True:
        # On the printer's grid the ends are integers, so for straight edges no sign is rounded.
        found = intersections([flatten((curve * GRID).round(), TOLERANCE * GRID) for curve in curves])
        seen = Counter(pair for pair, _ in found)
        if seen == wanted:
            return curves, [(pair, point / GRID) for pair, point in found]
        wrong = (seen - wanted) + (wanted - seen)
        truer = {e: shapes[e] + 1 for pair in wrong for e in pair if shapes[e] != POLYLINE}
        if not truer:
            raise InputError("this drawing is too crowded for a picture that shows its crossings truly")
        if repairs >= MOST_REPAIRS:
            truer = dict.fromkeys(range(len(lines)), POLYLINE)
        for e, shape in truer.items():
            shapes[e] = shape
            curves[e] = _curve(lines[e], shape, tangents[e])
        repairs += 1


def _curve(line: Array, shape: int, tangents: Mapping[int, complex]) -> Array:
    if shape == CHORD or len(line) == 2:
        return line[[0, -1]].round(DECIMALS)
    chords = np.diff(line)
    leaving, arriving = (chords / 3, chords / 3) if shape == POLYLINE else _handles(chords, tangents)
    controls = np.stack([line[:-1], line[:-1] + leaving, line[1:] - arriving], axis=1)
    return np.append(controls, line[-1]).round(DECIMALS)


def _handles(chords: Array, tangents: Mapping[int, complex]) -> tuple[Array, Array]:
    """For each chord, the step from its start to its first control point, and from the second to its end.

    At each point the curve follows the circle through it and its neighbours, unless a tangent is given.
    """
    lengths = abs(chords)
    along = chords / lengths
    heading = np.concatenate([along[:1], along[:-1] * lengths[1:] + along[1:] * lengths[:-1], along[-1:]])
    for i, axis in tangents.items():
        heading[i] = axis if (heading[i] / axis).real > 0 else -axis
    heading = np.exp(1j * np.angle(heading))
    # At an end of the line, the heading is that at the next point, reflected in the chord between them.
    heading[[0, -1]] = along[[0, -1]] ** 2 / heading[[1, -2]]

    def handle(direction: Array) -> Array:
        # The length that makes a symmetric piece a circular arc.
        cosine = np.maximum(0, (direction / along).real)
        return direction * lengths * 2 / (3 + 3 * cosine)

    return handle(heading[:-1]), handle(heading[1:])
