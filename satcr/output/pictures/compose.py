"""Put a layout on a page: choose its scale, check its crossings as printed, and add discs and labels.

If all names are short, each vertex is a disc with its name inside. Otherwise it is a dot with its name beside
it. The size of the discs and of the names then sets the scale.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from satcr.base.compiling import Array
from satcr.base.errors import InputError
from satcr.model.drawing import Drawing
from satcr.model.instance import Pair
from satcr.output.pictures.layout.curves import checked_curves
from satcr.output.pictures.layout.geometry import clearances, flatten
from satcr.output.pictures.layout.graph import Layout
from satcr.output.pictures.layout.labels import place_labels
from satcr.output.pictures.picture import DECIMALS, FONT_SIZE, STYLES, Disc, Label, Picture, Stroke
from satcr.output.symbols import Symbol
from satcr.output.text import shortened, visible

MAX_NODES = 1000
"""Vertices and crossings together."""

MAX_EDGES = 3 * MAX_NODES
"""Within `MAX_NODES`, parallel edges are the only way to have more."""

# The measures of the page, in points unless they say otherwise. All were found by trial.
MARGIN = 5
DOT_RADIUS = 2.8
RING_RADIUS = 2.8  # round a crossing; where crossings are close, it shrinks down to half
LEAST_DISC_RADIUS = 6.5  # of a vertex with its name inside
DISC_PADDING = 2.2  # between the widest name and the rim of its disc
WIDEST_INSIDE = 2  # ems; with a wider name, all stand beside their vertices
FILLED_SHARE = 0.8  # of the room round a vertex or a crossing, that its disc may take
CAPTION_LINE = 11  # from one line of a caption to the next

# The scale: points for each unit of the layout, which is a typical short edge.
BARE_SCALE = 26  # without any text
DISC_SCALE, SCALE_PER_RADIUS = 22, 2.3  # with names inside: the first, plus the second times the radius
TEXT_SCALE, SCALE_PER_EM = 36, 4  # with text outside: likewise, by the widest name
MOST_TEXT_SCALE = 80
MOST_GROWTH = 2  # by which the scale may exceed that usual one, for a crowded vertex
USUAL_ROOM = 0.62  # units; where the median vertex has more room, the scale may be less than usual
MOST_ROOM = 1.2  # units; more room round a vertex does not count
WIDE_CLEARING, NARROW_CLEARING = 6, 3  # wanted round each disc: in a small graph without captions, and else
SMALL_GRAPH = 30  # vertices
LEAST_ROOM = 0.2  # however crowded it is, a gap must stay well above the rounding of the coordinates


@dataclass(frozen=True)
class Look:
    """How the parts of a picture are shown."""

    labels: str = "names"
    """names, math or none."""
    words: Sequence[Hashable] = ()
    """What the labels say, if not the names of the vertices."""
    edges: Mapping[int, str] = field(default_factory=dict)
    """The styles of those that differ from the usual."""
    vertices: Mapping[int, str] = field(default_factory=dict)
    rings: bool = True
    """Whether the crossings are marked."""


class _PageSizes(NamedTuple):
    """What the names call for: whether they go `inside` the vertices, the radius of those, and a scale."""

    inside: bool
    radius: float
    usual_scale: float


def compose(layout: Layout, names: Sequence[Hashable], title: str, look: Look) -> Picture:
    """`names` are those of the vertices. Raises InputError if the page cannot show the crossings truly."""
    drawing = Drawing(tuple((names[u], names[v]) for u, v in layout.edges), layout.crossings)
    labels = _unplaced_labels(look.words or names, look.labels)
    sizes = _sizes(labels, layout)
    scale = _scale(layout, sizes)
    scaled = [line * scale for line in layout.lines]
    curves, crossings = checked_curves(scaled, drawing.pairs(), _tangents(layout))
    centres, lines = (layout.vertices * scale).round(DECIMALS), [flatten(curve) for curve in curves]

    strokes = [Stroke(look.edges.get(e, "edge"), curve, e) for e, curve in enumerate(curves)]
    strokes += [Stroke(style, points * scale) for style, points in layout.ground]
    strokes.sort(key=lambda stroke: list(STYLES).index(stroke.style))

    # Where a drawing is crowded, a vertex shrinks rather than touch an edge that is not its own.
    radii = FILLED_SHARE * clearances(centres, lines, sizes.radius / FILLED_SHARE)
    discs = _rings(crossings, bool(labels)) if look.rings else []
    usual_style = "vertex" if sizes.inside else "dot"
    discs += [Disc(look.vertices.get(v, usual_style), at, radii[v], v) for v, at in enumerate(centres)]

    labels = [*_placed_labels(labels, sizes, centres, radii, lines), *_captions(layout, scale)]
    low, high = _corners(strokes, discs, labels)
    vertices = dict(zip(names, centres.tolist(), strict=True))
    return Picture(visible(title), low, high, strokes, discs, labels, vertices, drawing)


def refuse_if_large(vertices: int, edges: int, crossings: int) -> None:
    """Raise InputError, before any time goes into a layout."""
    if vertices + crossings > MAX_NODES or edges > MAX_EDGES:
        raise InputError(
            f"too large for a picture: {vertices:,} vertices, {edges:,} edges and {crossings:,} crossings; "
            f"the limits are {MAX_NODES:,} vertices and crossings together, and {MAX_EDGES:,} edges"
        )


def _unplaced_labels(names: Sequence[Hashable], kind: str) -> list[Label]:
    if kind == "none":
        return []
    return [
        Label(word, 0, FONT_SIZE, vertex=v, math=Symbol.of(word) if kind == "math" else None)
        for v, word in enumerate(map(shortened, names))
    ]


def _sizes(labels: list[Label], layout: Layout) -> _PageSizes:
    widest = max((2 * label.half.real / FONT_SIZE for label in labels), default=0)
    if 0 < widest <= WIDEST_INSIDE:
        radius = max(LEAST_DISC_RADIUS, FONT_SIZE * widest / 2 + DISC_PADDING)
        return _PageSizes(True, radius, DISC_SCALE + SCALE_PER_RADIUS * radius)
    if labels or layout.captions:
        return _PageSizes(False, DOT_RADIUS, min(MOST_TEXT_SCALE, TEXT_SCALE + SCALE_PER_EM * widest))
    return _PageSizes(False, DOT_RADIUS, BARE_SCALE)


def _scale(layout: Layout, sizes: _PageSizes) -> float:
    """That at which the most crowded vertex has its clearing, as far as this is near the usual one."""
    if not len(layout.vertices):
        return sizes.usual_scale
    room = clearances(layout.vertices, layout.lines, MOST_ROOM)
    clearing = WIDE_CLEARING if len(room) <= SMALL_GRAPH and not layout.captions else NARROW_CLEARING
    wanted = (sizes.radius + clearing) / room.min()
    least = sizes.usual_scale * min(1.0, USUAL_ROOM / float(np.median(room)))
    most = MOST_GROWTH * sizes.usual_scale
    return float(max(np.clip(wanted, least, most), LEAST_ROOM / room.min()))


def _tangents(layout: Layout) -> list[dict[int, complex]]:
    """For each line, the directions that are prescribed, by the position of the point in it."""
    return [
        {i: layout.tangents[point] for i, point in enumerate(line.tolist()) if point in layout.tangents}
        for line in layout.lines
    ]


def _rings(crossings: list[tuple[Pair, complex]], labelled: bool) -> list[Disc]:
    """All have one size, which keeps them apart if it can. They are a little smaller among bare dots."""
    full_room = RING_RADIUS / FILLED_SHARE
    points = np.array([at for _, at in crossings], complex)
    room = clearances(points, [], full_room if labelled else RING_RADIUS).min(initial=full_room)
    radius = max(RING_RADIUS / 2, FILLED_SHARE * room)
    return [Disc("crossing", at, radius, edges=pair) for pair, at in crossings]


def _placed_labels(
    labels: list[Label], sizes: _PageSizes, centres: Array, radii: Array, lines: list[Array]
) -> list[Label]:
    """A name inside its vertex shrinks with it."""
    if not labels:
        return []
    if sizes.inside:
        return [
            label._replace(centre=at, size=FONT_SIZE * radius / sizes.radius)
            for label, at, radius in zip(labels, centres, radii, strict=True)
        ]
    spots = place_labels(centres, np.array([label.half for label in labels]), lines, sizes.radius)
    return [label._replace(centre=at, halo=True) for label, at in zip(labels, spots, strict=True)]


def _captions(layout: Layout, scale: float) -> Iterator[Label]:
    for lines, centre in layout.captions:
        middle = (len(lines) - 1) / 2
        for i, line in enumerate(lines):
            yield Label(line, centre * scale + 1j * CAPTION_LINE * (middle - i), FONT_SIZE)


def _corners(strokes: list[Stroke], discs: list[Disc], labels: list[Label]) -> tuple[complex, complex]:
    """The lower left and the upper right corner of a page that holds all this, in whole points."""
    boxes = [(disc.centre, disc.radius * (1 + 1j)) for disc in discs]
    boxes += [(label.centre, label.half) for label in labels]
    corners = [centre + side * half for centre, half in boxes for side in (-1, 1)]
    ink = np.concatenate([corners or [0j], *(flatten(stroke.points) for stroke in strokes)])
    return (
        complex(np.floor(ink.real.min()) - MARGIN, np.floor(ink.imag.min()) - MARGIN),
        complex(np.ceil(ink.real.max()) + MARGIN, np.ceil(ink.imag.max()) + MARGIN),
    )
