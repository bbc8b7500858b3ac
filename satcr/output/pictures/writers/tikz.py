"""A picture as TikZ that an author can edit: vertices have names, and each kind of thing has a style."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterable, Iterator

from satcr.output.pictures.picture import DECIMALS, FONT_SIZE, STYLES, Disc, Label, Picture, Stroke, number
from satcr.output.text import TEX_PRELUDE, tex

LARGEST = 5000  # points; a larger picture is shrunk, as TeX cannot hold a length over 16,384
SHRUNK_DECIMALS = 5  # of its coordinates
WIDTH_DECIMALS = 3  # of the width of a line
LEAST_LABEL_SCALE = 0.02
LONGEST_NAME = 29  # characters; with a longer one, the coordinates are numbered
USUAL_HEIGHT = 0.8  # the share of the page's height that a picture may take

_ONE_PAGE = r"""\documentclass{article}
\usepackage{tikz}
\begin{document}
\setbox0=\hbox{%
PICTURE}
\hoffset=\dimexpr 5pt-1in\relax \voffset=\hoffset
\ifdefined\pagewidth \let\pdfpagewidth\pagewidth \let\pdfpageheight\pageheight \fi
\pdfpagewidth=\dimexpr\wd0+10pt\relax \pdfpageheight=\dimexpr\ht0+10pt\relax
\shipout\box0
\end{document}
"""


def to_tikz(picture: Picture, fit: bool = True, height: float = USUAL_HEIGHT) -> str:
    """If it is to `fit`, it shrinks to the width of the line, and to this share of the page's `height`."""
    writer = _TikzWriter(picture)
    size = picture.size * writer.shrink
    fitting = rf"min(1, \linewidth/{size.real + 1:.0f}, {height:g}*\textheight/{size.imag:.0f})"
    used = {shape.style for shape in picture.shapes}
    styles = {name: style_of(name, writer.shrink, r"*\satcrscale") for name in STYLES if name in used}
    lines = [
        f"% {tex(picture.title)}",
        rf"\noindent\pgfmathsetmacro\satcrscale{{{fitting if fit else 1}}}%",
        r"\begin{tikzpicture}[x=1pt, y=1pt, scale=\satcrscale, transform shape, line join=round,",
        *(f"  satcr {name}/.style={{{options}}}," for name, options in styles.items()),
        "  satcr label/.style={inner sep=0.5pt, text height=6.1pt, text depth=0.9pt,",
        rf"    font=\fontsize{{{FONT_SIZE:g}}}{{{FONT_SIZE:g}}}\selectfont}},",
        "  satcr halo/.style={fill=white, fill opacity=0.8, text opacity=1}]",
        TEX_PRELUDE,
        *writer.commands(),
    ]
    return "\n".join([*lines, r"\end{tikzpicture}%", ""])


def to_document(picture: Picture) -> str:
    """A whole LaTeX document, whose one page fits the picture. It needs no package but TikZ."""
    return _ONE_PAGE.replace("PICTURE", to_tikz(picture, fit=False))


def style_of(name: str, shrink: float = 1.0, factor: str = "") -> str:
    """The TikZ options for one of `STYLES`. The width of its line is times `shrink`, and `factor` in TeX."""
    line, fill, width = STYLES[name]
    options = []
    if line:
        options += [f"draw={_colour(line)}", f"line width={number(width * shrink, WIDTH_DECIMALS)}pt{factor}"]
    if fill:
        options.append(f"fill={_colour(fill)}")
    return ", ".join(options)


def _colour(code: str) -> str:
    red, green, blue = bytes.fromhex(code)
    return f"{{rgb,255:red,{red};green,{green};blue,{blue}}}"


def _coordinate_names(vertices: Iterable[Hashable]) -> list[str]:
    """From the letters and digits of their names, or from their numbers if those do not tell them apart."""
    words = ["-".join(re.findall("[A-Za-z0-9]+", str(name))) for name in vertices]
    if len(set(words)) == len(words) and all(0 < len(word) <= LONGEST_NAME for word in words):
        return [f"v{word}" for word in words]
    return [f"v{v}" for v in range(len(words))]


class _TikzWriter:
    """Whatever belongs to a vertex is placed from that vertex's name, and so moves with it."""

    def __init__(self, picture: Picture) -> None:
        self.picture = picture
        self.shrink = min(1.0, LARGEST / max(picture.size.real, picture.size.imag))
        self.decimals = DECIMALS if self.shrink == 1 else SHRUNK_DECIMALS
        self.centres = list(picture.vertices.values())
        self.names = _coordinate_names(picture.vertices)
        name = dict(zip(picture.vertices, self.names, strict=True))
        self.ends = [(name[u], name[v]) for u, v in picture.drawing.edges]
        self.straight_edges = {stroke.edge for stroke in picture.strokes if not stroke.is_curve}

    def commands(self) -> Iterator[str]:
        picture = self.picture
        yield rf"\useasboundingbox (0,0) rectangle {self._point(picture.high)};"
        for name, centre in zip(self.names, self.centres, strict=True):
            yield rf"\coordinate ({name}) at {self._point(centre)};"
        for stroke in picture.strokes:
            yield rf"\path[satcr {stroke.style}] {self._stroke(stroke)};"
        for disc in picture.discs:
            yield rf"\path[satcr {disc.style}] {self._disc(disc)};"
        for label in picture.labels:
            yield rf"\path {self._label(label)};"

    def _stroke(self, stroke: Stroke) -> str:
        points = stroke.points.tolist()
        stops = list(map(self._point, points))
        if stroke.edge is not None:
            tail, head = self.ends[stroke.edge]
            stops[0], stops[-1] = f"({tail})", f"({head})"
            if stroke.is_curve:
                stops[1] = "+" + self._offset(points[1] - points[0])
                stops[-2] = "+" + self._offset(points[-2] - points[-1])
        if not stroke.is_curve:
            return (" rectangle " if stroke.is_box else " -- ").join(stops)
        pieces = zip(stops[1::3], stops[2::3], stops[3::3], strict=True)
        return stops[0] + " " + "\n  ".join(f".. controls {a} and {b} .. {end}" for a, b, end in pieces)

    def _disc(self, disc: Disc) -> str:
        if disc.edges and self.straight_edges.issuperset(disc.edges):
            one, other = ("--".join(self.ends[e]) for e in disc.edges)
            centre = f"(intersection of {one} and {other})"
        else:
            centre = self._from_vertex(disc.vertex, disc.centre)
        return f"{centre} circle[radius={self._length(disc.radius)}]"

    def _label(self, label: Label) -> str:
        options = ["satcr label"]
        if label.halo:
            options.append("satcr halo")
        scale = number(max(LEAST_LABEL_SCALE, self.shrink * label.size / FONT_SIZE))
        if scale != "1":
            options.append(f"scale={scale}")
        content = label.math.tex if label.math else tex(label.text)
        return f"{self._from_vertex(label.vertex, label.centre)} node[{', '.join(options)}] {{{content}}}"

    def _from_vertex(self, v: int | None, at: complex) -> str:
        if v is None:
            return self._point(at)
        step = at - self.centres[v]
        return f"({self.names[v]}) ++{self._offset(step)}" if step else f"({self.names[v]})"

    def _point(self, at: complex) -> str:
        return self._offset(at - self.picture.low)

    def _offset(self, step: complex) -> str:
        return f"({self._length(step.real)},{self._length(step.imag)})"

    def _length(self, points: float) -> str:
        return number(points * self.shrink, self.decimals)
