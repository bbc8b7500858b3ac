"""LAD, the format of solvers for subgraph isomorphism. Vertices count from 0.

file = n, and then for each vertex a row: the number of its neighbours, and the neighbours
"""

from __future__ import annotations

import re

from satcr.base.errors import InputError
from satcr.inputs import limits
from satcr.inputs.formats.grammar import Foreign, Format, Graphs, Options, Text
from satcr.inputs.formats.neighbours import from_neighbours
from satcr.inputs.formats.places import at, quote
from satcr.inputs.formats.raw import Name, natural
from satcr.inputs.formats.tables.cells import Row

_SAMPLE = 20
_TELLING_ROWS = 5
"""So many rows that count their own cells are no accident."""


def read(text: Text, options: Options) -> Graphs:
    """Says no quietly, unless something has shown that the file is meant to be LAD."""
    try:
        neighbours = _neighbours(text.table.rows)
    except InputError as error:
        raise error if options.trusted or _signed(text) else Foreign(str(error)) from None
    graph = from_neighbours(neighbours)
    graph.notices.append("the rows are read as the degrees and neighbours of 0, 1, …")
    yield graph


def _neighbours(rows: list[Row]) -> dict[Name, list[Name]]:
    if len(rows) < 2 or len(rows[0].cells) > 1 or (n := natural(rows[0].cells[0])) is None:
        raise at(rows[0].line if rows else 1, "expected the number of vertices, and a row for each below it")
    neighbours: dict[Name, list[Name]] = {}
    for v, row in enumerate(rows[1:]):
        if not _counts_itself(row.cells):
            raise at(row.line, f"expected the number of neighbours and then so many, not {row.shown}")
        neighbours[v] = []
        for cell in row.cells[1:]:
            if (w := natural(cell)) is None or w >= n:
                raise at(row.line, f"{quote(cell)} is not a vertex from 0 to {n - 1}")
            neighbours[v].append(w)
    if len(neighbours) != n:
        cut = "; is the file cut off?" if len(neighbours) < n else ""
        raise at(rows[0].line, f"{n:,} vertices announced, but {len(neighbours):,} rows follow{cut}")
    limits.check(sum(map(len, neighbours.values())), limits.MAX_ROWS, "neighbours")
    return neighbours


def _counts_itself(cells: list[str]) -> bool:
    return cells[:1] == [str(len(cells) - 1)]


def _signed(text: Text) -> bool:
    """A lone number above rows that count their own cells. Shorter rows could be the edges of a star."""
    if not re.match(r"\s*+[0-9]++ *\n", text.head):
        return False
    # The last piece is the rest of the text, or a line that may be cut off.
    _, *lines, _ = text.head.lstrip().split("\n", _SAMPLE)
    rows = [line.split() for line in lines if line.strip()]
    is_telling = len(rows) >= _TELLING_ROWS and max(map(len, rows)) > 3
    return all(map(_counts_itself, rows)) and (is_telling or text.extension == "lad")


FORMAT = Format(("lad",), read, _signed, bare=True, tabular=True, extensions=("lad",))
