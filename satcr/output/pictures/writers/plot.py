"""A picture as PNG or PDF. Only this module needs matplotlib."""

from __future__ import annotations

from io import BytesIO

from matplotlib import font_manager, style
from matplotlib.collections import PathCollection
from matplotlib.figure import Figure
from matplotlib.path import Path
from matplotlib.transforms import Affine2D

from satcr.output.pictures.picture import STYLES, Disc, Picture, Stroke

DPI = 300
MOST_PIXELS = 5000
"""On the longer side."""

_HALO = {"facecolor": "white", "edgecolor": "none", "alpha": 0.8, "pad": 0.5}


def to_bytes(picture: Picture, kind: str) -> bytes:
    size = (picture.high - picture.low) / 72
    # The user's own settings could send names through TeX. Journals refuse Type 3 fonts.
    with style.context(["default", {"pdf.fonttype": 42, "path.snap": False, "path.simplify": False}]):
        figure = Figure(figsize=(size.real, size.imag))
        page = (
            Affine2D().translate(-picture.low.real, -picture.low.imag).scale(1 / 72) + figure.dpi_scale_trans
        )
        shapes: list[Stroke | Disc] = [*picture.strokes, *picture.discs]
        for name, (line, fill, width) in STYLES.items():
            paths = [_path(shape) for shape in shapes if shape.style == name]
            edge, face = (f"#{code}" if code else "none" for code in (line, fill))
            figure.add_artist(PathCollection(paths, edgecolor=edge, facecolor=face, lw=width, transform=page))
        glyphs = font_manager.get_font(font_manager.findfont("DejaVu Sans")).get_charmap()
        for label in picture.labels:
            at = label.centre - 0.35j * label.size
            shown = "".join(c if ord(c) in glyphs else f"[U+{ord(c):04X}]" for c in label.text)
            figure.text(
                at.real,
                at.imag,
                label.math.tex if label.math else shown,
                size=max(1.0, 0.95 * label.size),
                ha="center",
                parse_math=label.math is not None,
                math_fontfamily="cm",
                transform=page,
                bbox=_HALO if label.halo else None,
            )
        output = BytesIO()
        metadata = {"Title": picture.title} | ({"CreationDate": None} if kind == "pdf" else {})
        dpi = min(DPI, MOST_PIXELS / max(size.real, size.imag))
        figure.savefig(output, format=kind, dpi=dpi, metadata=metadata)
    return output.getvalue()


def _path(shape: Stroke | Disc) -> Path:
    if isinstance(shape, Disc):
        return Path.circle((shape.centre.real, shape.centre.imag), shape.radius)
    points = [(point.real, point.imag) for point in shape.points]
    if STYLES[shape.style].fill and len(points) == 2:
        (left, low), (right, high) = points
        return Path([(left, low), (right, low), (right, high), (left, high), (left, low)], closed=True)
    return Path(points, None if len(points) == 2 else [Path.MOVETO] + [Path.CURVE4] * (len(points) - 1))
