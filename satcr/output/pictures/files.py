"""Write a picture in the format that its file name asks for.

The name is checked before a solve starts. That must be quick, so the code that makes pictures is imported
only when one is made.
"""

from __future__ import annotations

import os
from importlib.util import find_spec
from typing import TYPE_CHECKING

from satcr.base.errors import InputError
from satcr.base.files import ensure_writable, write_atomically

if TYPE_CHECKING:
    from satcr.output.pictures.subjects import Subject

FilePath = str | os.PathLike[str]

SUFFIXES = (".svg", ".tikz", ".tex", ".png", ".pdf", ".json")
LABELS = ("names", "math", "none")


def check_target(path: FilePath) -> None:
    """Raise InputError before a solve, if its picture could not be written afterwards."""
    _suffix(path)
    ensure_writable(path)


def draw(subject: Subject, path: FilePath, labels: str = "names") -> None:
    """Write the file whole or not at all. Raises InputError, with its name, if there is no picture."""
    from satcr.output.pictures.subjects import picture_of
    from satcr.output.pictures.writers import coordinates, svg, tikz

    suffix = _suffix(path)
    if labels not in LABELS:
        raise InputError(f"labels must be {', '.join(LABELS[:-1])} or {LABELS[-1]}, not {labels!r}")
    try:
        picture = picture_of(subject, labels)
    except InputError as error:
        raise InputError(f"{os.fspath(path)}: {error}") from None
    writers = {
        ".svg": svg.to_svg,
        ".tikz": tikz.to_tikz,
        ".tex": tikz.to_document,
        ".json": coordinates.to_json,
    }
    if suffix in writers:
        data = writers[suffix](picture).encode()
    else:
        from satcr.output.pictures.writers.plot import to_bytes

        data = to_bytes(picture, suffix.removeprefix("."))
    write_atomically(path, data)


def inline(subject: Subject) -> str | None:
    """SVG for a notebook, which shows the repr where there is no picture."""
    from satcr.output.pictures.subjects import picture_of
    from satcr.output.pictures.writers.svg import to_svg

    try:
        return to_svg(picture_of(subject))
    except InputError:
        return None


def _suffix(path: FilePath) -> str:
    """Raises InputError unless it is that of a format which can be written here."""
    name = os.fspath(path)
    suffix = next((suffix for suffix in SUFFIXES if name.lower().endswith(suffix)), None)
    if suffix is None:
        raise InputError(
            f"{name}: the name of a picture ends in {', '.join(SUFFIXES[:-1])} or {SUFFIXES[-1]}"
        )
    if suffix in (".png", ".pdf") and find_spec("matplotlib") is None:
        raise InputError(
            f'{name}: PNG and PDF need matplotlib: run `pip install ".[plot]"` in satcr\'s folder, '
            "or `pip install matplotlib`; SVG and TikZ work without it"
        )
    return suffix
