"""A picture as SVG, with no script, style sheet or link, so that it can also stand inside a page."""

from __future__ import annotations

import re
from itertools import groupby

from satcr.output.pictures.picture import STYLES, Disc, Label, Picture, Stroke, Style, number
from satcr.output.symbols import INDEX_SIZE, Symbol
from satcr.output.text import xml

INDEX_DROP = 0.2
"""How far a subscript stands below the line, as a share of the size of its letter."""

_HALO = 'stroke="#FFFFFF" stroke-width="2" stroke-linejoin="round" paint-order="stroke"'
_MATH_FONT = 'font-family="Times New Roman, Times, serif"'


def to_svg(picture: Picture) -> str:
    """The shapes of each style are a group, whose class is the name of that style."""
    width, height = number(picture.size.real), number(picture.size.imag)
    origin = complex(picture.low.real, picture.high.imag)
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" version="1.1" role="img" width="{width}pt" '
        f'height="{height}pt" viewBox="0 0 {width} {height}">',
        f"<title>{xml(picture.title)}</title>",
        f'<rect width="{width}" height="{height}" fill="#FFFFFF"/>',
    ]
    for name, group in groupby(picture.shapes, key=lambda shape: shape.style):
        lines.append(f'<g class="{name}" {_paint(STYLES[name])}>')
        lines += [_shape(shape, origin) for shape in group]
        lines.append("</g>")
    lines.append('<g font-family="Helvetica, Arial, sans-serif" text-anchor="middle" fill="#000000">')
    lines += [_label(label, origin) for label in picture.labels]
    return "\n".join([*lines, "</g>", "</svg>", ""])


def _paint(style: Style) -> str:
    fill = f'fill="#{style.fill}"' if style.fill else 'fill="none"'
    if not style.line:
        return fill
    return f'{fill} stroke="#{style.line}" stroke-width="{style.width}" stroke-linejoin="round"'


def _xy(point: complex, origin: complex) -> tuple[str, str]:
    """In SVG the origin is the upper left corner, and y is down."""
    return number(point.real - origin.real), number(origin.imag - point.imag)


def _shape(shape: Stroke | Disc, origin: complex) -> str:
    if isinstance(shape, Disc):
        x, y = _xy(shape.centre, origin)
        return f'<circle cx="{x}" cy="{y}" r="{number(shape.radius)}"/>'
    (x, y), *rest = (_xy(point, origin) for point in shape.points.tolist())
    if shape.is_box:
        far_x, far_y = rest[0]
        return f'<path d="M{x},{y} H{far_x} V{far_y} H{x} Z"/>'
    command = "C" if shape.is_curve else "L"
    return f'<path d="M{x},{y} {command}{" ".join(map(",".join, rest))}"/>'


def _label(label: Label, origin: complex) -> str:
    # Not every program knows dominant-baseline, so the baseline is placed here.
    x, y = _xy(label.baseline, origin)
    attributes = [f'x="{x}" y="{y}" font-size="{number(label.size)}"']
    if label.math:
        attributes.append(_MATH_FONT)
    if label.halo:
        attributes.append(_HALO)
    content = _symbol(label.math, label.size) if label.math else xml(label.text)
    return f"<text {' '.join(attributes)}>{content}</text>"


def _symbol(symbol: Symbol, size: float) -> str:
    content = _italic(symbol.base) + "′" * symbol.primes
    if symbol.subscript:
        drop, index_size = number(INDEX_DROP * size), number(INDEX_SIZE * size)
        content += f'<tspan dy="{drop}" font-size="{index_size}">{_italic(symbol.subscript)}</tspan>'
    return content


def _italic(part: str) -> str:
    """As in mathematics, letters slant and digits do not."""
    return re.sub(r"[^\W\d]+", r'<tspan font-style="italic">\g<0></tspan>', part.replace("-", "−"))
