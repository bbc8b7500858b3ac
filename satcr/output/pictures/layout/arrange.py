"""Turn each component of a layout upright, and put the components side by side.

Points are complex numbers, so a *turn* is a number of modulus 1, by which they are multiplied.
"""

from __future__ import annotations

from itertools import combinations

import numpy as np

from satcr.base.compiling import Array
from satcr.output.pictures.layout.sketch import Sketch

GRID_LIKE = 0.6  # how well the edges must agree on two directions at right angles, from 0 to 1
MOST_VERTICES = 60  # a larger component is not searched for a mirror axis
FAR_OUT = 0.9  # an axis passes through or between vertices at this share of the radius, or more
MOST_PAIRED = 8  # of those, between which an axis is tried
MIRROR_ERROR = 0.15  # how far the image of a vertex may be from a vertex
ROUNDING = 1e-6  # lengths that differ by less are equal
BASE_WEIGHT = 0.1  # how much it counts, beside the height, that the centre lies low

GAP = 1.2  # between components
ROW_WIDTH = 1.6  # as a multiple of the side of a square with the area of all components


def upright(sketch: Sketch) -> Array:
    """The points, with a mirror axis upright if there is one, and else an edge or the long side level."""
    if not sketch.paths:
        return sketch.points
    at = sketch.points - sketch.points[: sketch.vertices].mean()
    starts = at[[path[0] for path in sketch.paths]]
    chords = at[[path[-1] for path in sketch.paths]] - starts
    # The fourth power of a direction is the same for all four sides of a square.
    grain = np.mean((chords / abs(chords)) ** 4)
    grid_like = abs(grain) > GRID_LIKE
    level = _along_grid(at, grain) if grid_like else _along_long_side(at)
    if sketch.vertices > MOST_VERTICES:
        return at * level
    turns = _along_mirrors(at[: sketch.vertices])
    if not turns and not grid_like:
        turns = _onto_edges(at, starts, chords)
    return at * min(turns or [level], key=lambda turn: _awkwardness(at * turn))


def _along_grid(at: Array, grain: complex) -> complex:
    """Of the two turns that make the edges level and upright, that which makes the picture lower."""
    turns = np.exp(-1j / 4 * np.angle(grain)) * np.array([1, 1j])
    return min(turns, key=lambda turn: np.ptp((at * turn).imag))


def _along_long_side(at: Array) -> complex:
    """The turn that makes the principal axis of the points level."""
    return np.exp(-1j / 2 * np.angle(np.sum((at - at.mean()) ** 2)))


def _along_mirrors(vertices: Array) -> list[complex]:
    """The turns that make a best mirror axis upright, either way up, or level."""
    # A reflection takes the outermost vertex to itself or to another as far out.
    far = vertices[abs(vertices) > FAR_OUT * abs(vertices).max()]
    between = [(np.angle(a) + np.angle(b)) / 2 for a, b in combinations(far[:MOST_PAIRED], 2)]
    axes = np.array([*np.angle(far), *between])
    errors = {}
    for turn in np.exp(1j * (np.pi / 2 - axes)).tolist():
        turned = vertices * turn
        reflected = -turned.conj()
        errors[turn] = abs(reflected[:, None] - turned).min(axis=1).max()
    most = min(MIRROR_ERROR, min(errors.values()) + ROUNDING)
    return [turn * quarter for turn, error in errors.items() if error <= most for quarter in (1, -1, 1j)]


def _onto_edges(at: Array, starts: Array, chords: Array) -> list[complex]:
    """The turns after which the picture lies on an edge: that is level, and nothing is below it."""
    turns = np.concatenate([abs(chords) / chords, -abs(chords) / chords])
    heights = ((at - np.tile(starts, 2)[:, None]) * turns[:, None]).imag
    return turns[heights.min(axis=1) > -ROUNDING].tolist()


def _awkwardness(at: Array) -> float:
    """Pages prefer wide to tall, and a triangle stands on its base."""
    return float(np.ptp(at.imag) - BASE_WEIGHT * (at.imag.max() + at.imag.min()))


def packed(parts: list[Array]) -> list[Array]:
    """Shift the parts into rows, each centred on its row's middle line."""
    sizes = [complex(np.ptp(part.real) + GAP, np.ptp(part.imag) + GAP) for part in parts]
    placed, top = [], 0.0
    for row in _rows(sizes):
        height, left = max(sizes[i].imag for i in row), 0.0
        for i in row:
            corner = complex(parts[i].real.min(), parts[i].imag.max())
            placed.append(parts[i] - corner + complex(left, top - (height - sizes[i].imag) / 2))
            left += sizes[i].real
        top -= height
    return placed


def _rows(sizes: list[complex]) -> list[list[int]]:
    """Break a sequence of boxes, each given as width + i height, into rows as words are."""
    width = ROW_WIDTH * sum(size.real * size.imag for size in sizes) ** 0.5 + 2 * GAP
    rows: list[list[int]] = []
    used = 0.0
    for i, size in enumerate(sizes):
        if not rows or used + size.real > width:
            rows.append([])
            used = 0.0
        rows[-1].append(i)
        used += size.real
    return rows
