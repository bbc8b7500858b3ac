"""Adjacency matrices, one after another.

matrix = { title } [ size ] [ column labels ] row { row }
row    = [ label ] an entry for each column, or for each on one side of the diagonal
"""

from __future__ import annotations

from itertools import pairwise

from satcr.inputs import limits
from satcr.inputs.formats.grammar import Foreign, Format, Graphs, Options, Text, attempt, begins
from satcr.inputs.formats.listings import SHOWG_TITLE
from satcr.inputs.formats.places import at, quote, within
from satcr.inputs.formats.raw import RawGraph
from satcr.inputs.formats.square import Entries, from_entries, value_of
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
    size, heads = len(body), [row.cells[0] for row in body]
    # R calls the columns V1 or X1 where the row is 1.
    if labels and all(
        a.casefold() in (b.casefold(), f"v{b}", f"x{b}") for a, b in zip(labels, heads, strict=True)
    ):
        labels = heads
    by_name = labels is not None and set(heads) == set(labels) and size > 1
    labelled = by_name or len(body[0].cells) == size + 1
    if labelled and labels is not None and set(heads) != set(labels):
        row = next((row for row in body if row.cells[0] not in labels), body[0])
        cause = "the rows and the columns have different labels"
        raise at(row.line, f"{cause}: no column of the matrix is called {quote(row.cells[0])}")
    names = labels or (heads if labelled else [str(i) for i in range(size)])
    if not distinct(names):
        raise at(body[0].line, "two rows or columns of the matrix have the same label")
    name = vertices.names(names)
    vertices.refuse_strays([Row(body[0].line, names)], names)
    position = {label: i for i, label in enumerate(names)}
    values = {position[row.cells[0]] if labelled else i: row for i, row in enumerate(body)}
    entries = _entries({i: row._replace(cells=row.cells[labelled:]) for i, row in values.items()}, by_name)
    with within(f"line {body[0].line}"):
        graph = from_entries([name[label] for label in names], entries, options)
    graph.notices += notices
    return graph


def _entries(rows: dict[int, Row], by_name: bool) -> Entries:
    """Only a matrix with labels on both sides may be a triangle, or leave cells blank at the end of a row."""
    size, entries = len(rows), {}
    starts = _triangle(rows) if by_name else None
    short = [row for row in rows.values() if len(row.cells) + row.blanks * by_name < size and not starts]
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
    blank = any("" in row.cells for row in rows.values())
    # Where blanks stand for zeros, a row that ends early is whole if its column says the same.
    if short and not (by_name and blank and all(entries.get((j, i)) == v for (i, j), v in entries.items())):
        line, cells, _ = short[0]
        raise at(line, f"expected {size} entries in this row of the matrix, not {len(cells)}")
    if blank and not by_name and any(i == j for i, j in entries):
        raise at(rows[0].line, "with blank cells and no labels, it is not clear where the diagonal is")
    return entries


def _triangle(rows: dict[int, Row]) -> list[int] | None:
    """The column in which each row starts, if the rows are one half, with no diagonal or a zero one."""
    n = len(rows)
    cells = [rows[i].cells for i in range(n)]
    lengths = [len(row) for row in cells]
    # "1 2 3" below "0 1 2 3" is a list of neighbours: there, each row goes on as the one above it.
    if n > 2 and distinct(cells[0]) and all(row[1:] == below for row, below in pairwise(cells)):
        return None
    if any("" in row for row in cells):
        return None
    if lengths == [n - 1 - i for i in range(n)]:
        return [i + 1 for i in range(n)]
    if lengths == [n - i for i in range(n)] and not any(value_of(row[0]) for row in cells):
        return list(range(n))
    if lengths == [i + 1 for i in range(n)] and not any(value_of(row[-1]) for row in cells):
        return [0] * n
    return [0] * n if lengths == list(range(n)) else None


FORMAT = Format(
    ("matrix", "showg"), read, begins(rf"\s*{SHOWG_TITLE}\n(?:[01]+|0(?: [01])+)\n"), bare=True, tabular=True
)
