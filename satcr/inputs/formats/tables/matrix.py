"""Adjacency matrices, one after another.

matrix = { title } [ size ] [ column labels ] row { row }
row    = [ label ] an entry for each column, or for each on one side of the diagonal
"""

from __future__ import annotations

from itertools import pairwise

from satcr.inputs import limits
from satcr.inputs.formats.grammar import Foreign, Format, Graphs, Options, Text, attempt, begins
from satcr.inputs.formats.keyworded.listings import SHOWG_TITLE
from satcr.inputs.formats.places import at, quote, within
from satcr.inputs.formats.raw import RawGraph
from satcr.inputs.formats.square import Entries, from_entries, is_symmetric_matrix, value_of
from satcr.inputs.formats.tables import vertices
from satcr.inputs.formats.tables.cells import Row, distinct
from satcr.inputs.formats.tables.matrix_shape import (
    column_labels,
    has_row_labels,
    is_bit_row,
    resembles_matrix,
    skip_titles,
)


def read(text: Text, options: Options) -> Graphs:
    """Each matrix in turn. Its first row, or its labels, say how many rows it has."""
    rows = text.table.rows
    if not (options.trusted or FORMAT.signed(text) or resembles_matrix(rows)):
        raise Foreign("this is no matrix")
    rows = [Row(row.line, list(row.cells[0])) if is_bit_row(row, rows[-1]) else row for row in rows]
    start = 0
    while start < len(rows):
        start, notices = skip_titles(rows, start)
        labels = column_labels(rows, start, options.header)
        start += labels is not None
        size = len(labels) if labels is not None else len(rows[start].cells) - has_row_labels(rows, start)
        body = rows[start : start + size]
        if not size or len(body) < size:
            cause = f"the matrix has {size} columns, but only {len(body)} rows; is the file cut off?"
            raise at(rows[-1].line, cause)
        start += size
        for row in rows[start : start + 1]:
            is_title = len(row.cells) < size or any(value_of(cell) is None for cell in row.cells[1:])
            if not is_title and (row.line == body[-1].line + 1 or size == 1):
                raise at(row.line, f"the matrix has more rows than its {size} columns")
        yield attempt(_graph, labels, body, notices, options)


def _graph(labels: list[str] | None, body: list[Row], notices: list[str], options: Options) -> RawGraph:
    """`labels` are those of the columns. If the rows have the same, they may come in any order."""
    size, heads = len(body), [row.cells[0] for row in body]
    if labels and all(map(_is_same_label, labels, heads)):
        labels = heads
    on_both_sides = labels is not None and set(heads) == set(labels) and size > 1
    has_heads = on_both_sides or len(body[0].cells) == size + 1
    names = _names(labels, body, has_heads)
    name = vertices.names(names)
    vertices.refuse_strays([Row(body[0].line, names)], names)
    if has_heads:
        position = {label: i for i, label in enumerate(names)}
        rows = {position[row.cells[0]]: row._replace(cells=row.cells[1:]) for row in body}
    else:
        rows = dict(enumerate(body))
    entries = _entries(rows, on_both_sides)
    with within(f"line {body[0].line}"):
        graph = from_entries([name[label] for label in names], entries, options)
    graph.notices += notices
    return graph


def _is_same_label(column: str, row: str) -> bool:
    """R calls the column V1 or X1 where the row is 1."""
    return column.casefold() in (row.casefold(), f"v{row}", f"x{row}")


def _names(labels: list[str] | None, body: list[Row], has_heads: bool) -> list[str]:
    """The labels of the columns, or else of the rows, or else 0, 1, …."""
    heads = [row.cells[0] for row in body]
    if has_heads and labels is not None and set(heads) != set(labels):
        row = next((row for row in body if row.cells[0] not in labels), body[0])
        cause = "the rows and the columns have different labels"
        raise at(row.line, f"{cause}: no column of the matrix is called {quote(row.cells[0])}")
    names = labels or (heads if has_heads else [str(i) for i in range(len(body))])
    if not distinct(names):
        raise at(body[0].line, "two rows or columns of the matrix have the same label")
    return names


def _entries(rows: dict[int, Row], on_both_sides: bool) -> Entries:
    """Only a matrix with labels on both sides may be a triangle, or leave cells blank at the end of a row."""
    size, entries = len(rows), {}
    starts = _triangle(rows) if on_both_sides else None
    for i, (line, cells, _) in rows.items():
        if len(cells) > size:
            raise at(line, f"expected {size} entries in this row of the matrix, not {len(cells)}")
        for j, cell in enumerate(cells, starts[i] if starts else 0):
            if cell == "0" or (i == j and cell in ("-", "x", "X")):
                continue
            if (value := value_of(cell)) is None:
                raise at(line, f"entry {j + 1} of the row is {quote(cell)}, not a number")
            if value:
                entries[i, j] = value
        limits.check(len(entries), limits.MAX_ROWS, "entries other than 0")
    if not starts:
        _check_lengths(rows, entries, on_both_sides)
    return entries


def _check_lengths(rows: dict[int, Row], entries: Entries, on_both_sides: bool) -> None:
    size = len(rows)
    has_blanks = any("" in row.cells for row in rows.values())
    for line, cells, blanks in rows.values():
        if len(cells) + (blanks if on_both_sides else 0) >= size:
            continue
        # Where blanks stand for zeros, a row that ends early is whole if its column says the same.
        if on_both_sides and has_blanks and is_symmetric_matrix(entries):
            return
        raise at(line, f"expected {size} entries in this row of the matrix, not {len(cells)}")
    if has_blanks and not on_both_sides and any(i == j for i, j in entries):
        raise at(rows[0].line, "with blank cells and no labels, it is not clear where the diagonal is")


def _triangle(rows: dict[int, Row]) -> list[int] | None:
    """The column in which each row starts, if the rows are one half, with no diagonal or a zero one."""
    n = len(rows)
    cells = [rows[i].cells for i in range(n)]
    lengths = [len(row) for row in cells]
    # "1 2 3" below "0 1 2 3" is a list of neighbours: there, each row goes on as the one above it.
    are_lists = n > 2 and distinct(cells[0]) and all(row[1:] == below for row, below in pairwise(cells))
    if are_lists or any("" in row for row in cells):
        return None
    if lengths[::-1] == list(range(n)):  # above the diagonal
        return list(range(1, n + 1))
    if lengths[::-1] == list(range(1, n + 1)) and not any(value_of(row[0]) for row in cells):
        return list(range(n))
    if lengths == list(range(n)):  # below the diagonal
        return [0] * n
    if lengths == list(range(1, n + 1)) and not any(value_of(row[-1]) for row in cells):
        return [0] * n
    return None


FORMAT = Format(
    ("matrix", "showg"), read, begins(rf"\s*{SHOWG_TITLE}\n(?:[01]+|0(?: [01])+)\n"), bare=True, tabular=True
)
