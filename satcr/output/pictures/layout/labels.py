"""Where to put names that are too long to go inside their vertices."""

from __future__ import annotations

import numpy as np

from satcr.base.compiling import Array

_DIRECTIONS = np.exp(2j * np.pi * np.array([4, 12, 0, 8, 2, 6, 10, 14, 1, 3, 5, 7, 9, 11, 13, 15]) / 16)


def place_labels(vertices: Array, halves: Array, lines: list[Array], radius: float) -> Array:
    """The centre of each label, where it hides least. `halves` are half their widths + i heights."""
    ink = np.concatenate([np.empty(0, complex), *map(_dotted, lines)])
    ink = ink[np.argsort(ink.real)]
    columns = ink.real.copy()
    centres = vertices.copy()
    boxes = np.full(len(vertices), radius * (1 + 1j))
    for _ in range(2):
        for v, (at, half) in enumerate(zip(vertices, halves, strict=True)):
            outward = np.clip(1.5 * _DIRECTIONS.view(float), -1, 1).reshape(-1, 2) * (half.real, half.imag)
            spots = at + (radius + 1.5) * _DIRECTIONS + outward.view(complex).ravel()
            reach = 2 * half.real + radius + 2
            near = ink[slice(*np.searchsorted(columns, [at.real - reach, at.real + reach]))]
            others = np.arange(len(vertices)) != v
            hidden = (
                _overlaps(spots, near, half + 1 + 1j)
                + 30 * _overlaps(spots, vertices[others], half + (radius + 3) * (1 + 1j))
                + 30 * _overlaps(spots, centres[others], half + boxes[others])
            )
            centres[v], boxes[v] = spots[hidden.argmin()], half
    return centres


def _overlaps(spots: Array, points: Array, half: Array) -> Array:
    offset = spots[:, None] - points
    return ((abs(offset.real) < half.real) & (abs(offset.imag) < half.imag)).sum(axis=1)


def _dotted(line: Array) -> Array:
    """Points about 3 pt apart."""
    travelled = np.concatenate([[0], np.cumsum(abs(np.diff(line)))])
    return np.interp(np.linspace(0, travelled[-1], min(500, 2 + int(travelled[-1] / 3))), travelled, line)
