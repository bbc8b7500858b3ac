"""The table that a text holds, or a sheet of a workbook: rows of cells, without empty rows and columns."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass, field

from satcr.inputs import limits
from satcr.inputs.formats.places import at, quote
from satcr.inputs.formats.tables import cells, comments
from satcr.inputs.formats.tables.cells import DELIMITERS, InSingleQuotes, Line, Row

_SAMPLE = 200
"""The separator is judged from so many of the last lines, as the first may be a title."""


@dataclass
class Table:
    """`skipped` are the lines that held only a comment. `doubt` says why the rows may be wrong."""

    rows: list[Row]
    separator: str
    skipped: set[int] = field(default_factory=set)
    notices: list[str] = field(default_factory=list)
    doubt: str | None = None


def of_cells(rows: Iterable[tuple[int, list[str]]], separator: str = "\t") -> Table:
    """Each row is given with its number."""
    kept = []
    total = 0
    for line, row in rows:
        width = len(row)
        while row and not row[-1]:
            row.pop()
        if row:
            kept.append(Row(line, row, width - len(row)))
        total += width
        if total > limits.MAX_ITEMS:
            limits.check(total, limits.MAX_ITEMS, "cells")
    if any("" in row.cells for row in kept):
        used = {i for row in kept for i, cell in enumerate(row.cells) if cell}
        kept = [row._replace(cells=[cell for i, cell in enumerate(row.cells) if i in used]) for row in kept]
    return Table(kept, separator)


def of_text(text: str) -> Table:
    """Finds the separator, and leaves out the comments."""
    lines = cells.records(text)
    if lines and re.fullmatch(r'(?i)"?sep=."?\s*', lines[0][1]):  # Excel's hint
        lines = lines[1:]
    if comments.has_marks(text):
        table = _without_comments(lines)
    else:
        table = _split(lines, cells.separator(lines[-_SAMPLE:]))
    if '"' in text:
        for line, content in lines:
            if "\n" in content:
                table.notices.append(f"a quoted cell in line {line} goes on in the next line")
                break
    if "'" in text:
        table.doubt = table.doubt or _doubt_about_single_quotes(table.rows)
    return table


def _split(lines: list[Line], separator: str) -> Table:
    for line, content in lines:
        if len(content) > limits.MAX_ITEMS:
            raise at(line, f"more characters in one row than the limit of {limits.MAX_ITEMS:,}")
    return of_cells(((line, cells.split(line, content, separator)) for line, content in lines), separator)


def _without_comments(lines: list[Line]) -> Table:
    kept = comments.removed(lines)
    separator = _separator_despite_marks(lines, kept)
    table = _split(kept, separator)
    judgement = comments.judge(lines, table.rows, separator)
    if judgement.rows or judgement.names:
        kept = comments.removed(lines, judgement)
        table = _split(kept, separator)
    table.skipped = {line for line, _ in lines}.difference(line for line, _ in kept)
    table.notices, table.doubt = judgement.notices, judgement.doubt
    return table


def _separator_despite_marks(lines: list[Line], kept: list[Line]) -> str:
    """Cut at its mark, `My house #1,b` would seem to have spaces between its cells. So a delimiter counts if
    it is in all whole lines, or in all that are left.
    """
    whole = dict(lines)
    for sample in (lines[-_SAMPLE:], [(line, whole[line]) for line, _ in kept[-_SAMPLE:]]):
        separator = cells.separator(sample)
        if separator in DELIMITERS and all(separator in content for _, content in sample):
            return separator
    return cells.separator(kept[-_SAMPLE:])


def _doubt_about_single_quotes(rows: list[Row]) -> str | None:
    """CSV knows only double quotes, so a and 'a' may be two vertices."""
    quoted = {cell for row in rows for cell in row.cells if isinstance(cell, InSingleQuotes)}
    for row in rows if quoted else ():
        for cell in row.cells:
            if cell in quoted and not isinstance(cell, InSingleQuotes) and cells.number(cell) is None:
                return f"line {row.line}: {quote(cell)} is written both with single quotes and without"
    return None
