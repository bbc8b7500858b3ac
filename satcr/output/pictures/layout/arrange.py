"""Turn each component upright, and put the components side by side."""

from __future__ import annotations

from itertools import combinations

import numpy as np

from satcr.base.compiling import Array
from satcr.output.pictures.layout.sketch import Sketch

GAP = 1.2
"""Between components."""


def upright(sketch: Sketch) -> Array:
    """Turn a mirror axis upright if there is one, and otherwise an edge or the long side level."""
    at = sketch.points - sketch.points[: sketch.vertices].mean()
    vertices = at[: sketch.vertices]
    level = np.exp(-0.5j * np.angle(np.sum((at - at.mean()) ** 2)))
    # The fourth power of a direction is the same for all four sides of a square.
    chords = np.array([at[path[-1]] - at[path[0]] for path in sketch.paths])
    if abs(grain := np.mean((chords / abs(chords)) ** 4)) > 0.6:
        level = min(np.exp(-0.25j * np.angle(grain)) * np.array([1, 1j]), key=lambda t: np.ptp((at * t).imag))
    if len(vertices) > 60:
        return at * level
    # A reflection takes the outermost vertex to itself or to another as far out.
    far = vertices[abs(vertices) > 0.9 * abs(vertices).max()]
    axes = [*(np.angle(far)), *((np.angle(a) + np.angle(b)) / 2 for a, b in combinations(far[:8], 2))]
    errors = {}
    for turn in np.exp(1j * (np.pi / 2 - np.array(axes))).tolist():
        errors[turn] = abs(-(vertices * turn).conj()[:, None] - vertices * turn).min(axis=1).max()
    most = min(0.15, min(errors.values()) + 1e-6)
    turns = [turn * quarter for turn, error in errors.items() if error <= most for quarter in (1, -1, 1j)]
    if not turns and abs(grain) <= 0.6:
        # Without a mirror, the picture lies on an edge.
        starts = np.tile(at[[path[0] for path in sketch.paths]], 2)
        flat = np.concatenate([abs(chords) / chords, -abs(chords) / chords])
        turns = flat[((at - starts[:, None]) * flat[:, None]).imag.min(axis=1) > -1e-6].tolist()

    def awkwardness(turn: complex) -> float:
        # Pages prefer wide to tall, and a triangle stands on its base.
        turned = at * turn
        return float(np.ptp(turned.imag) - 0.1 * (turned.imag.max() + turned.imag.min()))

    return at * min(turns or [level], key=awkwardness)


def packed(parts: list[Array]) -> list[Array]:
    """Shift the parts into rows, each centred on its row's middle line."""
    boxes = [complex(np.ptp(part.real) + GAP, np.ptp(part.imag) + GAP) for part in parts]
    width = 1.6 * sum(box.real * box.imag for box in boxes) ** 0.5 + 2 * GAP
    rows: list[list[int]] = [[]]
    used = 0.0
    for i, box in enumerate(boxes):
        if used and used + box.real > width:
            rows.append([])
            used = 0.0
        rows[-1].append(i)
        used += box.real
    placed, top = [], 0.0
    for row in filter(None, rows):
        height, left = max(boxes[i].imag for i in row), 0.0
        for i in row:
            corner = complex(parts[i].real.min(), parts[i].imag.max())
            placed.append(parts[i] - corner + complex(left, top - (height - boxes[i].imag) / 2))
            left += boxes[i].real
        top -= height
    return placed
