"""A picture as PNG or PDF. Only this module needs matplotlib."""

from __future__ import annotations

from io import BytesIO

from matplotlib import font_manager, style
from matplotlib.collections import PathCollection
from matplotlib.figure import Figure
from matplotlib.path import Path
from matplotlib.transforms import Affine2D, Transform

from satcr.output.pictures.picture import STYLES, Disc, Label, Picture, Stroke

POINTS_PER_INCH = 72
DPI = 300
MOST_PIXELS = 5000  # on the longer side
FONT_SCALE = 0.95  # labels are set a little smaller in matplotlib's font
LEAST_FONT_SIZE = 1.0

_HALO = {"facecolor": "white", "edgecolor": "none", "alpha": 0.8, "pad": 0.5}
_TRUETYPE = 42
"""As matplotlib numbers the kinds of font. Journals refuse its default, Type 3."""


def to_bytes(picture: Picture, kind: str) -> bytes:
    """`kind` is png or pdf."""
    inches = picture.size / POINTS_PER_INCH
    # Start from the defaults, since the user's own settings could send names through TeX.
    with style.context(["default", {"pdf.fonttype": _TRUETYPE, "path.snap": False, "path.simplify": False}]):
        figure = Figure(figsize=(inches.real, inches.imag))
        to_inches = Affine2D().translate(-picture.low.real, -picture.low.imag).scale(1 / POINTS_PER_INCH)
        page = to_inches + figure.dpi_scale_trans
        for name, (line, fill, width) in STYLES.items():
            paths = [_path(shape) for shape in picture.shapes if shape.style == name]
            figure.add_artist(
                PathCollection(
                    paths, edgecolor=_colour(line), facecolor=_colour(fill), lw=width, transform=page
                )
            )
        _add_labels(figure, picture.labels, page)
        metadata: dict[str, str | None] = {"Title": picture.title}
        if kind == "pdf":
            metadata["CreationDate"] = None  # so that the same picture gives the same file
        output = BytesIO()
        dpi = min(DPI, MOST_PIXELS / max(inches.real, inches.imag))
        figure.savefig(output, format=kind, dpi=dpi, metadata=metadata)
    return output.getvalue()


def _colour(code: str | None) -> str:
    return f"#{code}" if code else "none"


def _path(shape: Stroke | Disc) -> Path:
    if isinstance(shape, Disc):
        return Path.circle((shape.centre.real, shape.centre.imag), shape.radius)
    points = [(point.real, point.imag) for point in shape.points]
    if shape.is_box:
        (left, low), (right, high) = points
        return Path([(left, low), (right, low), (right, high), (left, high), (left, low)], closed=True)
    if shape.is_curve:
        return Path(points, [Path.MOVETO] + [Path.CURVE4] * (len(points) - 1))
    return Path(points)


def _add_labels(figure: Figure, labels: list[Label], page: Transform) -> None:
    """A character that the font lacks is shown by its number."""
    glyphs = font_manager.get_font(font_manager.findfont("DejaVu Sans")).get_charmap()
    for label in labels:
        text = "".join(chr(code) if code in glyphs else f"[U+{code:04X}]" for code in map(ord, label.text))
        figure.text(
            label.baseline.real,
            label.baseline.imag,
            label.math.tex if label.math else text,
            size=max(LEAST_FONT_SIZE, FONT_SCALE * label.size),
            ha="center",
            parse_math=label.math is not None,
            math_fontfamily="cm",
            transform=page,
            bbox=_HALO if label.halo else None,
        )
