"""Phrases and tables that several commands print. `satcr --help` loads this, so it imports nothing heavy."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from satcr.base.words import counted

if TYPE_CHECKING:
    from satcr.model.instance import Instance


def printable(text: str) -> str:
    """Escape control characters: a name from a file must not move the cursor, or start a false result."""
    if text.isprintable():
        return text
    return "".join(sign if sign.isprintable() else sign.encode("unicode_escape").decode() for sign in text)


def sizes(instance: Instance) -> str:
    """As in "5 vertices, 10 edges". Every result shows this, so that a misread graph is noticed."""
    return f"{counted(len(instance.vertices), 'vertex', 'vertices')}, {counted(len(instance.edges), 'edge')}"


def size_fields(instance: Instance) -> dict[str, int]:
    """`sizes` for JSON."""
    return {"vertex_count": len(instance.vertices), "edge_count": len(instance.edges)}


def bounds_text(lower: int, upper: int | None) -> str:
    return f"at least {lower}, no drawing yet" if upper is None else f"between {lower} and {upper}"


def table(rows: Sequence[Sequence[object]], align: str) -> list[str]:
    """The lines of a table whose columns line up. `align` has < or > for each column."""
    widths = [max(len(str(cell)) for cell in column) for column in zip(*rows, strict=True)]
    lines = []
    for row in rows:
        cells = (f"{cell!s:{side}{width}}" for cell, side, width in zip(row, align, widths, strict=True))
        lines.append("  ".join(cells).rstrip())
    return lines
