"""Put a layout on a page: choose its scale, check its crossings as printed, and add discs and labels."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from satcr.base.errors import InputError
from satcr.model.drawing import Drawing
from satcr.output.pictures.layout.curves import DECIMALS, checked_curves
from satcr.output.pictures.layout.geometry import clearances, flatten
from satcr.output.pictures.layout.graph import Layout
from satcr.output.pictures.layout.labels import place_labels
from satcr.output.pictures.picture import FONT, STYLES, Disc, Label, Picture, Stroke
from satcr.output.pictures.writers import text

MAX_NODES = 1000
"""Vertices and crossings together. Parallel edges are the only way to have over 3 edges for each."""

MARGIN = 5
DOT = RING = 2.8


@dataclass(frozen=True)
class Look:
    """`labels` is names, math or none. `words` stand in for the names. Edges and vertices may have styles."""

    labels: str = "names"
    words: Sequence[Hashable] = ()
    edges: Mapping[int, str] = field(default_factory=dict)
    vertices: Mapping[int, str] = field(default_factory=dict)
    rings: bool = True


def compose(layout: Layout, names: Sequence[Hashable], title: str, look: Look) -> Picture:
    drawing = Drawing(tuple((names[u], names[v]) for u, v in layout.edges), layout.crossings)
    words = [] if look.labels == "none" else [text.shortened(v) for v in look.words or names]
    labels = [
        Label(word, 0, FONT, vertex=v, math=text.Symbol.of(word) if look.labels == "math" else None)
        for v, word in enumerate(words)
    ]
    widest = max((2 * label.half.real / FONT for label in labels), default=0)
    inside = 0 < widest <= 2
    radius = max(6.5, FONT * widest / 2 + 2.2) if inside else DOT
    usual = 22 + 2.3 * radius if inside else min(80, 36 + 4 * widest) if labels or layout.notes else 26
    scale = _scale(layout, radius, usual)
    tangents = [
        {i: layout.tangents[point] for i, point in enumerate(line.tolist()) if point in layout.tangents}
        for line in layout.lines
    ]
    curves, crossings = checked_curves([line * scale for line in layout.lines], drawing.pairs(), tangents)
    centres, lines = (layout.vertices * scale).round(DECIMALS), [flatten(curve) for curve in curves]
    # Where a drawing is crowded, a vertex shrinks rather than touch an edge that is not its own.
    radii = 0.8 * clearances(centres, lines, radius / 0.8)

    strokes = [Stroke(look.edges.get(e, "edge"), curve, e) for e, curve in enumerate(curves)]
    spots = np.array([at for _, at in crossings], complex)
    ring = max(RING / 2, 0.8 * clearances(spots, [], RING / (0.8 if labels else 1)).min(initial=RING / 0.8))
    discs = [Disc("crossing", at, ring, edges=pair) for pair, at in crossings if look.rings]
    for v, (at, r) in enumerate(zip(centres, radii, strict=True)):
        discs.append(Disc(look.vertices.get(v, "vertex" if inside else "dot"), at, r, v))
    if inside:
        labels = [t._replace(centre=centres[v], size=FONT * radii[v] / radius) for v, t in enumerate(labels)]
    elif labels:
        spots = place_labels(centres, np.array([label.half for label in labels]), lines, radius)
        labels = [label._replace(centre=at, halo=True) for label, at in zip(labels, spots, strict=True)]
    strokes += [Stroke(style, points * scale) for style, points in layout.ground]
    for rows, centre in layout.notes:
        labels += [
            Label(row, centre * scale + 5.5j * (len(rows) - 1 - 2 * i), FONT) for i, row in enumerate(rows)
        ]
    strokes.sort(key=lambda stroke: list(STYLES).index(stroke.style))
    vertices = dict(zip(names, centres.tolist(), strict=True))
    return Picture(
        text.visible(title), *_frame(strokes, discs, labels), strokes, discs, labels, vertices, drawing
    )


def _scale(layout: Layout, radius: float, usual: float) -> float:
    """Points for each unit of the layout: less than usual if it is airy, up to twice if a vertex needs it."""
    if not len(layout.vertices):
        return usual
    room = clearances(layout.vertices, layout.lines, 1.2)
    least = usual * min(1.0, 0.62 / float(np.median(room)))
    wanted = radius + (6 if len(room) <= 30 and not layout.notes else 3)
    # However crowded it is, a gap must stay well above the rounding of the coordinates.
    return float(max(np.clip(wanted / room.min(), least, 2 * usual), 0.2 / room.min()))


def _frame(strokes: list[Stroke], discs: list[Disc], labels: list[Label]) -> tuple[complex, complex]:
    boxes = [(d.centre, d.radius * (1 + 1j)) for d in discs] + [(t.centre, t.half) for t in labels]
    corners = [centre + side * half for centre, half in boxes for side in (-1, 1)]
    ink = np.concatenate([corners or [0j], *(flatten(stroke.points) for stroke in strokes)])
    return (
        complex(np.floor(ink.real.min()) - MARGIN, np.floor(ink.imag.min()) - MARGIN),
        complex(np.ceil(ink.real.max()) + MARGIN, np.ceil(ink.imag.max()) + MARGIN),
    )


def refuse_if_large(vertices: int, edges: int, crossings: int) -> None:
    if vertices + crossings > MAX_NODES or edges > 3 * MAX_NODES:
        raise InputError(
            f"too large for a picture: {vertices:,} vertices, {edges:,} edges and {crossings:,} crossings; "
            f"the limits are {MAX_NODES:,} vertices and crossings together, and {3 * MAX_NODES:,} edges"
        )
