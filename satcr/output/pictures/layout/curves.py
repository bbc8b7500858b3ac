"""Smooth curves for the edges, with exactly the crossings of the answer."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence

import numpy as np

from satcr.base.compiling import Array
from satcr.base.errors import InputError
from satcr.model.instance import Pair
from satcr.output.pictures.layout.geometry import TOLERANCE, flatten, intersections
from satcr.output.pictures.layout.sketch import looks_straight

DECIMALS = 2
"""Curves are rounded before they are checked, so that what is checked is what is written."""

GRID = 10**DECIMALS

CHORD, SPLINE, POLYLINE = range(3)
REPAIRS = 6
FLAT = 1.2
"""Points. A line that stays so near its chord is drawn as that chord."""


def checked_curves(
    lines: list[Array], pairs: Sequence[Pair], tangents: Sequence[Mapping[int, complex]]
) -> tuple[list[Array], list[tuple[Pair, complex]]]:
    """A curve for each line, and the points at which they cross, which are the given pairs and no others.

    Smoothing may push one edge over another. Such edges go back, step by step, to their polylines.
    """
    shapes = [CHORD if looks_straight(line, FLAT) else SPLINE for line in lines]
    curves = list(map(_curve, lines, shapes, tangents))
    wanted = Counter(pairs)
    attempt = 0
    while True:
        attempt += 1
        # On the printer's grid the ends are integers, so for straight edges no sign is rounded.
        found = intersections([flatten((curve * GRID).round(), TOLERANCE * GRID) for curve in curves])
        seen = Counter(pair for pair, _ in found)
        if seen == wanted:
            return curves, [(pair, point / GRID) for pair, point in found]
        offenders = {e for pair in (seen - wanted) + (wanted - seen) for e in pair if shapes[e] < POLYLINE}
        if not offenders:
            raise InputError("this drawing is too crowded for a picture that shows its crossings truly")
        # In a crowded fan each repair upsets the next edge, so in the end all edges go back at once.
        for e in offenders if attempt < REPAIRS else range(len(lines)):
            shapes[e] = shapes[e] + 1 if attempt < REPAIRS else POLYLINE
            curves[e] = _curve(lines[e], shapes[e], tangents[e])


def _curve(line: Array, shape: int, tangents: Mapping[int, complex]) -> Array:
    if shape == CHORD or len(line) == 2:
        return line[[0, -1]].round(DECIMALS)
    chords = np.diff(line)
    leaving, arriving = (chords / 3, chords / 3) if shape == POLYLINE else _handles(chords, tangents)
    controls = np.stack([line[:-1], line[:-1] + leaving, line[1:] - arriving], axis=1)
    return np.append(controls, line[-1]).round(DECIMALS)


def _handles(chords: Array, tangents: Mapping[int, complex]) -> tuple[Array, Array]:
    """At each point, follow the circle through it and its neighbours, unless a tangent is given."""
    lengths = abs(chords)
    along = chords / lengths
    heading = np.concatenate([along[:1], along[:-1] * lengths[1:] + along[1:] * lengths[:-1], along[-1:]])
    for i, axis in tangents.items():
        heading[i] = axis if (heading[i] / axis).real > 0 else -axis
    heading = np.exp(1j * np.angle(heading))
    heading[[0, -1]] = along[[0, -1]] ** 2 / heading[[1, -2]]

    def handle(unit: Array) -> Array:
        # The length that makes a symmetric piece a circular arc.
        return unit * lengths * 2 / (3 + 3 * np.maximum(0, (unit / along).real))

    return handle(heading[:-1]), handle(heading[1:])
