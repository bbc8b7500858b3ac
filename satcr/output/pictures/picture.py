"""A page of strokes, discs and text, the same for every file format.

A place is a complex number x + iy. Lengths are in points, and y is up.
"""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass
from typing import NamedTuple

from satcr.base.compiling import Array
from satcr.model.drawing import Drawing
from satcr.output.symbols import Symbol, text_width

DECIMALS = 2
"""Of a printed length. Curves are rounded before they are checked, so what is checked is what is written."""

FONT_SIZE = 8.0
LINE_HEIGHT = 1.1  # of a label, as a share of its size
BASELINE_DROP = 0.35  # from the centre of a label, likewise


class Style(NamedTuple):
    """Colours are hexadecimal RGB, or None for no paint. `width` is that of the line."""

    line: str | None
    fill: str | None
    width: float = 0.0


STYLES = {
    "repeat": Style(None, "FBF1D9"),  # the ground of the part of a family that repeats
    "cut": Style("BDB49F", None, 0.5),  # its borders
    "faint": Style("BBBBBB", None, 0.5),  # an edge outside a Kuratowski subdivision
    "ray": Style("3D85C6", None, 0.6),  # an edge at a new vertex of a join
    "path": Style("3D85C6", None, 0.9),  # an edge between two copies
    "edge": Style("222222", None, 0.9),
    "bold": Style("222222", None, 1.7),  # an edge of a subdivision
    "crossing": Style("D1261B", None, 0.9),  # the ring round one
    "vertex": Style("222222", "FFFFFF", 0.9),  # with its name inside
    "branch": Style("222222", "9CC3E6", 1.2),  # a branch vertex of a subdivision
    "other branch": Style("222222", "F6CE6B", 1.2),  # one on the second side of a K3,3
    "copy": Style("222222", "FBF1D9", 0.9),  # a new vertex of a join that repeats
    "dot": Style(None, "222222"),  # a vertex with its name beside it, or with none
}
"""In the order of painting."""


class Stroke(NamedTuple):
    """Two points are a straight line, or the corners of a filled box. More are Bézier control points.

    `edge` is the position of the edge that it shows, if any.
    """

    style: str
    points: Array
    edge: int | None = None

    @property
    def is_box(self) -> bool:
        return len(self.points) == 2 and STYLES[self.style].fill is not None

    @property
    def is_curve(self) -> bool:
        return len(self.points) > 2


class Disc(NamedTuple):
    """It is a `vertex`, or marks the crossing of two `edges`."""

    style: str
    centre: complex
    radius: float
    vertex: int | None = None
    edges: tuple[int, ...] = ()


class Label(NamedTuple):
    """A label with a `halo` may lie on an edge, and gets a white ground. `math` is its text as a symbol."""

    text: str
    centre: complex
    size: float
    halo: bool = False
    vertex: int | None = None
    math: Symbol | None = None

    @property
    def half(self) -> complex:
        """From the centre to the upper right corner."""
        width = self.math.width if self.math else text_width(self.text)
        return self.size * complex(width, LINE_HEIGHT) / 2

    @property
    def baseline(self) -> complex:
        """The middle of the line on which the letters stand."""
        return self.centre - 1j * BASELINE_DROP * self.size


@dataclass(frozen=True)
class Picture:
    """The page runs from the corner `low` to the corner `high`. It shows `drawing`, on these `vertices`."""

    title: str
    low: complex
    high: complex
    strokes: list[Stroke]
    discs: list[Disc]
    labels: list[Label]
    vertices: dict[Hashable, complex]
    drawing: Drawing

    @property
    def size(self) -> complex:
        """Width + i height."""
        return self.high - self.low

    @property
    def shapes(self) -> list[Stroke | Disc]:
        """In the order of painting. The labels go on top."""
        return [*self.strokes, *self.discs]


def number(value: float, decimals: int = DECIMALS) -> str:
    """Without an exponent or trailing zeros."""
    rounded = round(value, decimals) + 0.0  # the sum turns −0 into 0
    return f"{rounded:.{decimals}f}".rstrip("0").rstrip(".")
