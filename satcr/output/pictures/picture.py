"""A page of strokes, discs and text, the same for every file format. Lengths are in points, y is up."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass
from typing import NamedTuple

from satcr.base.compiling import Array
from satcr.model.drawing import Drawing
from satcr.output.pictures.layout.curves import DECIMALS
from satcr.output.pictures.writers import text

FONT = 8.0


class Style(NamedTuple):
    """Colours are hexadecimal RGB, or None for no paint."""

    line: str | None
    fill: str | None
    width: float = 0.0


STYLES = {
    "repeat": Style(None, "FBF1D9"),
    "cut": Style("BDB49F", None, 0.5),
    "faint": Style("BBBBBB", None, 0.5),
    "ray": Style("3D85C6", None, 0.6),
    "path": Style("3D85C6", None, 0.9),
    "edge": Style("222222", None, 0.9),
    "bold": Style("222222", None, 1.7),
    "crossing": Style("D1261B", None, 0.9),
    "vertex": Style("222222", "FFFFFF", 0.9),
    "branch": Style("222222", "9CC3E6", 1.2),
    "other branch": Style("222222", "F6CE6B", 1.2),
    "copy": Style("222222", "FBF1D9", 0.9),
    "dot": Style(None, "222222"),
}
"""In the order of painting."""


class Stroke(NamedTuple):
    """Two points are a straight line, or the corners of a filled box. More are Bézier control points."""

    style: str
    points: Array
    edge: int | None = None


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
    math: text.Symbol | None = None

    @property
    def half(self) -> complex:
        return self.size * complex(self.math.width if self.math else text.width(self.text), 1.1) / 2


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


def number(value: float, decimals: int = DECIMALS) -> str:
    """Without an exponent or trailing zeros."""
    return f"{round(value, decimals) + 0.0:.{decimals}f}".rstrip("0").rstrip(".")
