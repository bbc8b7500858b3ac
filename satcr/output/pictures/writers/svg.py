"""A picture as SVG, with no script, style sheet or link, so that it can also stand inside a page."""

from __future__ import annotations

import re
from itertools import groupby

from satcr.output.pictures.picture import STYLES, Disc, Label, Picture, Stroke, number
from satcr.output.pictures.writers.text import xml


def to_svg(picture: Picture) -> str:
    size = picture.high - picture.low
    width, height = number(size.real), number(size.imag)
    origin = complex(picture.low.real, picture.high.imag)
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" version="1.1" role="img" width="{width}pt" '
        f'height="{height}pt" viewBox="0 0 {width} {height}">',
        f"<title>{xml(picture.title)}</title>",
        f'<rect width="{width}" height="{height}" fill="#FFFFFF"/>',
    ]
    shapes: list[Stroke | Disc] = [*picture.strokes, *picture.discs]
    for name, group in groupby(shapes, key=lambda shape: shape.style):
        line, fill, thickness = STYLES[name]
        paint = f'fill="{"#" + fill if fill else "none"}"'
        paint += f' stroke="#{line}" stroke-width="{thickness}" stroke-linejoin="round"' if line else ""
        lines += [f'<g class="{name}" {paint}>', *(_shape(shape, origin) for shape in group), "</g>"]
    lines.append('<g font-family="Helvetica, Arial, sans-serif" text-anchor="middle" fill="#000000">')
    lines += [_label(label, origin) for label in picture.labels]
    return "\n".join([*lines, "</g>", "</svg>", ""])


def _xy(point: complex, origin: complex) -> tuple[str, str]:
    return number(point.real - origin.real), number(origin.imag - point.imag)


def _shape(shape: Stroke | Disc, origin: complex) -> str:
    if isinstance(shape, Disc):
        x, y = _xy(shape.centre, origin)
        return f'<circle cx="{x}" cy="{y}" r="{number(shape.radius)}"/>'
    (x, y), *rest = (_xy(point, origin) for point in shape.points.tolist())
    if STYLES[shape.style].fill and len(rest) == 1:
        return f'<path d="M{x},{y} H{rest[0][0]} V{rest[0][1]} H{x} Z"/>'
    return f'<path d="M{x},{y} {"L" if len(rest) == 1 else "C"}{" ".join(map(",".join, rest))}"/>'


def _label(label: Label, origin: complex) -> str:
    # Not every program knows dominant-baseline, so the baseline is placed here.
    x, y = _xy(label.centre - 0.35j * label.size, origin)
    halo = ' stroke="#FFFFFF" stroke-width="2" stroke-linejoin="round" paint-order="stroke"' * label.halo
    font, content = "", xml(label.text)
    if label.math:
        base, index, primes = label.math
        font = ' font-family="Times New Roman, Times, serif"'
        content = _italic(base) + "′" * primes
        if index:
            drop, size = number(0.2 * label.size), number(0.7 * label.size)
            content += f'<tspan dy="{drop}" font-size="{size}">{_italic(index)}</tspan>'
    return f'<text x="{x}" y="{y}" font-size="{number(label.size)}"{font}{halo}>{content}</text>'


def _italic(part: str) -> str:
    return re.sub(r"[^\W\d]+", r'<tspan font-style="italic">\g<0></tspan>', part.replace("-", "−"))
