"""A picture as TikZ that an author can edit: vertices have names, and each kind of thing has a style."""

from __future__ import annotations

import re
from collections.abc import Iterator

from satcr.output.pictures.layout.curves import DECIMALS
from satcr.output.pictures.picture import FONT, STYLES, Picture, Stroke, number
from satcr.output.pictures.writers.text import TEX_PRELUDE, tex

_SCALED = r"*\satcrscale"

LARGEST = 5000
"""Points. TeX cannot hold a length over 16,384."""


def to_tikz(picture: Picture, fit: bool = True, height: float = 0.8) -> str:
    """If it is to `fit`, it shrinks to the width of the line, and to this share of the page's `height`."""
    course = _Course(picture)
    size = (picture.high - picture.low) * course.shrink
    limits = rf"min(1, \linewidth/{size.real + 1:.0f}, {height:g}*\textheight/{size.imag:.0f})"
    used = {stroke.style for stroke in picture.strokes} | {disc.style for disc in picture.discs}
    lines = [
        f"% {tex(picture.title)}",
        rf"\noindent\pgfmathsetmacro\satcrscale{{{limits if fit else 1}}}%",
        r"\begin{tikzpicture}[x=1pt, y=1pt, scale=\satcrscale, transform shape, line join=round,",
        *(
            f"  satcr {name}/.style={{{style_of(name, course.shrink, _SCALED)}}},"
            for name in STYLES
            if name in used
        ),
        "  satcr label/.style={inner sep=0.5pt, text height=6.1pt, text depth=0.9pt,",
        rf"    font=\fontsize{{{FONT:g}}}{{{FONT:g}}}\selectfont}},",
        "  satcr halo/.style={fill=white, fill opacity=0.8, text opacity=1}]",
        TEX_PRELUDE,
        rf"\useasboundingbox (0,0) rectangle {course.point(picture.high)};",
        *course.commands(),
    ]
    return "\n".join([*lines, r"\end{tikzpicture}%", ""])


class _Course:
    """Whatever belongs to a vertex is placed from that vertex's name, and so moves with it."""

    def __init__(self, picture: Picture) -> None:
        size = picture.high - picture.low
        self.picture, self.shrink = picture, min(1.0, LARGEST / max(size.real, size.imag))
        self.decimals = DECIMALS if self.shrink == 1 else 5
        self.centres = list(picture.vertices.values())
        words = ["-".join(re.findall("[A-Za-z0-9]+", str(name))) for name in picture.vertices]
        usable = len(set(words)) == len(words) and all(0 < len(word) < 30 for word in words)
        self.names = [f"v{word if usable else v}" for v, word in enumerate(words)]
        name = dict(zip(picture.vertices, self.names, strict=True))
        self.ends = [(name[u], name[v]) for u, v in picture.drawing.edges]

    def offset(self, step: complex) -> str:
        step *= self.shrink
        return f"({number(step.real, self.decimals)},{number(step.imag, self.decimals)})"

    def point(self, at: complex) -> str:
        return self.offset(at - self.picture.low)

    def near(self, v: int | None, at: complex) -> str:
        if v is None:
            return self.point(at)
        step = at - self.centres[v]
        return f"({self.names[v]})" + f" ++{self.offset(step)}" * bool(step)

    def commands(self) -> Iterator[str]:
        picture = self.picture
        for name, centre in zip(self.names, self.centres, strict=True):
            yield rf"\coordinate ({name}) at {self.point(centre)};"
        for stroke in picture.strokes:
            yield rf"\path[satcr {stroke.style}] {self.stroke(stroke)};"
        straight = {stroke.edge for stroke in picture.strokes if len(stroke.points) == 2}
        for disc in picture.discs:
            at = self.near(disc.vertex, disc.centre)
            if disc.edges and straight.issuperset(disc.edges):
                at = f"(intersection of {' and '.join('--'.join(self.ends[e]) for e in disc.edges)})"
            radius = number(disc.radius * self.shrink, self.decimals)
            yield rf"\path[satcr {disc.style}] {at} circle[radius={radius}];"
        for label in picture.labels:
            scale = number(max(0.02, self.shrink * label.size / FONT))
            options = "satcr label" + ", satcr halo" * label.halo + f", scale={scale}" * (scale != "1")
            content = label.math.tex if label.math else tex(label.text)
            yield rf"\path {self.near(label.vertex, label.centre)} node[{options}] {{{content}}};"

    def stroke(self, stroke: Stroke) -> str:
        points = stroke.points.tolist()
        stops = list(map(self.point, points))
        if stroke.edge is not None:
            if len(points) > 2:
                stops[1], stops[-2] = (
                    "+" + self.offset(points[i] - points[j]) for i, j in ((1, 0), (-2, -1))
                )
            stops[0], stops[-1] = (f"({name})" for name in self.ends[stroke.edge])
        if len(points) == 2:
            return (" rectangle " if STYLES[stroke.style].fill else " -- ").join(stops)
        pieces = zip(stops[1::3], stops[2::3], stops[3::3], strict=True)
        return stops[0] + " " + "\n  ".join(f".. controls {a} and {b} .. {c}" for a, b, c in pieces)


def to_document(picture: Picture) -> str:
    """A whole LaTeX document, whose one page fits the picture. It needs no package but TikZ."""
    return (
        "\\documentclass{article}\n\\usepackage{tikz}\n\\begin{document}\n\\setbox0=\\hbox{%\n"
        + to_tikz(picture, fit=False)
        + "}\n\\hoffset=\\dimexpr 5pt-1in\\relax \\voffset=\\hoffset\n"
        "\\ifdefined\\pagewidth \\let\\pdfpagewidth\\pagewidth \\let\\pdfpageheight\\pageheight \\fi\n"
        "\\pdfpagewidth=\\dimexpr\\wd0+10pt\\relax \\pdfpageheight=\\dimexpr\\ht0+10pt\\relax\n"
        "\\shipout\\box0\n\\end{document}\n"
    )


def style_of(name: str, shrink: float = 1.0, factor: str = "") -> str:
    def colour(code: str) -> str:
        return "{{rgb,255:red,{};green,{};blue,{}}}".format(*bytes.fromhex(code))

    line, fill, width = STYLES[name]
    options = [f"draw={colour(line)}, line width={number(width * shrink, 3)}pt{factor}"] if line else []
    return ", ".join(options + ([f"fill={colour(fill)}"] if fill else []))
