"""METIS's lists, and others where row i has the neighbours of vertex i, with each edge at both ends.

file = [ n [ m [ code [ weights per vertex ] ] ] ] row { row }
row  = [ size ] { weight } { neighbour [ weight ] }

The three digits of the code say whether vertices have sizes, vertices have weights, and edges have weights.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

from satcr.inputs import limits
from satcr.inputs.formats.grammar import Foreign, Format, Graphs, Options, Text
from satcr.inputs.formats.neighbours import from_neighbours, is_symmetric
from satcr.inputs.formats.raw import Name, natural, vertex_name
from satcr.inputs.formats.tables.cells import distinct
from satcr.inputs.formats.tables.table import Table

Lists = list[list[str]]


def read(text: Text, options: Options) -> Graphs:
    """The first reading of the rows, from 1 or else from 0, under which each edge is at both its ends."""
    for lists, notices in _bodies(text.table, options.trusted):
        for base in (1, 0):
            if not (_first_lists_back(lists, base) and all(map(distinct, lists))):
                continue
            neighbours: dict[Name, list[Name]] = {
                v: [*map(vertex_name, row)] for v, row in enumerate(lists, base)
            }
            if is_symmetric(neighbours):
                graph = from_neighbours(neighbours)
                graph.notices += [f"the rows are read as the neighbours of {base}, {base + 1}, …", *notices]
                yield graph
                return
    raise Foreign("the rows are not the neighbours of the vertices 1, 2, …, with each edge at both ends")


def _bodies(table: Table, trusted: bool) -> Iterator[tuple[Lists, list[str]]]:
    """The rows below the counts, where those fit, and then all rows. Each comes with its notices."""
    if not table.rows:
        return
    top, *below = (row.cells for row in table.rows)
    n = natural(top[0])
    columns = _neighbour_columns(*top[2:]) if 2 <= len(top) <= 4 else None
    if n is not None and columns and natural(top[1]) == sum(len(row[columns]) for row in below) / 2:
        rows = below if n == len(below) else _with_empty_lines(table, n)
        has_weights = any(row[columns] != row for row in rows)
        yield [row[columns] for row in rows], ["weights ignored"] if has_weights else []
    # Without m to check, rows of two are edges.
    if trusted or max(len(row.cells) for row in table.rows) > 2:
        yield below if n == len(below) and len(top) == 1 else [top, *below], []


def _neighbour_columns(code: str = "0", weights_per_vertex: str = "1") -> slice | None:
    if not re.fullmatch("[01]{1,3}", code) or (count := natural(weights_per_vertex)) is None:
        return None
    has_size, has_weights, has_edge_weights = (digit == "1" for digit in code.zfill(3))
    first = int(has_size) + (max(count, 1) if has_weights else 0)
    return slice(first, None, 2 if has_edge_weights else 1)


def _with_empty_lines(table: Table, n: int) -> Lists:
    """An empty line is a vertex without neighbours."""
    top, *rows = table.rows
    if not rows or n > limits.MAX_VERTICES:
        return []
    filled = {row.line: row.cells for row in rows}
    lines = range(top.line + 1, rows[-1].line + 1)
    lists = [filled.get(line, []) for line in lines if line not in table.skipped]
    return lists + [[]] * (n - len(lists)) if len(lists) <= n else []


def _first_lists_back(lists: Lists, base: int) -> bool:
    """Whether the first neighbour of all lists its vertex in turn, which rules out most tables at once."""
    v, w = next(((v, natural(row[0])) for v, row in enumerate(lists, base) if row), (0, None))
    return w is not None and 0 <= w - base < len(lists) and str(v) in lists[w - base]


FORMAT = Format(("metis",), read, bare=True, tabular=True, extensions=("graph", "metis"))
