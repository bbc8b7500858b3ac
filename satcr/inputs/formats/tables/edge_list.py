"""Edge lists and CSV.

    file = { title } [ header | counts ] edge { edge }
    edge = a row in which two cells are names; any other cells are attributes

Many other tables have this shape too. `lookalikes` rules them out, unless the user has named the format.
"""

from __future__ import annotations

from dataclasses import replace

from satcr.inputs.formats.grammar import Format, Graphs, Options, Sheet, Text, begins
from satcr.inputs.formats.places import at, counted
from satcr.inputs.formats.raw import Name, RawGraph
from satcr.inputs.formats.tables import collapse, lookalikes, vertices
from satcr.inputs.formats.tables.cells import Row
from satcr.inputs.formats.tables.counts import take_counts
from satcr.inputs.formats.tables.header import EdgeRows, find_edge_rows


def read(text: Text, options: Options) -> Graphs:
    """The one graph of the table, with its vertices in the order in which they occur."""
    rows, separator = text.table.rows, text.table.separator
    if not rows:
        return
    found, order = _top(rows, options.header)
    if not found.body and order is None:
        raise at(rows[-1].line, "no edges follow the header; is the file cut off?")
    _check_rows(found, separator)
    a, b = found.columns
    name = vertices.names(row.cells[i] for row in found.body for i in (a, b))
    vertices.refuse_strays(found.body, name)
    graph = RawGraph(_announced_vertices(order, name), notices=found.notices)
    graph.edges = [(name[row.cells[a]], name[row.cells[b]]) for row in found.body]
    if found.body and not options.trusted:
        vertices.refuse_compounds(found.body, name, separator)
        if isinstance(text, Sheet) and not found.named:
            vertices.refuse_split_text(found.body)
        collapse.refuse(found, graph.edges, options.multi)
        lookalikes.refuse(text, found, name, options.multi)
    graph.notices += vertices.near_doubles(name, options.trusted)
    if extra := max((len(row.cells) for row in found.body), default=2) - 2:
        ignored = counted(extra, "other")
        graph.notices.append(f"edges read from columns {a + 1} and {b + 1}; {ignored} ignored")
    yield graph


def read_matrix_market(text: Text, options: Options) -> Graphs:
    """The coordinates of a sparse matrix are an edge list below three counts."""
    for top in text.table.rows[:1]:
        if len(top.cells) != 3 or top.cells[0] != top.cells[1]:
            raise at(top.line, f"expected the size of a square matrix and its entries, not {top.shown}")
    yield from read(text, replace(options, header=True, format="edgelist"))


def _top(rows: list[Row], header: bool | None) -> tuple[EdgeRows, int | None]:
    """Where the edges are, and the number of vertices if the top states it."""
    if header is False:
        return EdgeRows(rows), None
    found, order = find_edge_rows(rows, insist=bool(header)), None
    # pandas calls unnamed columns 0, 1, …, which only the user can tell from an edge.
    if found.body and found.header is None and not (header and rows[0].cells[:2] == ["0", "1"]):
        order = take_counts(found, insist=bool(header) and found.body is rows)
    if header and found.body is rows:
        found.header = rows[0]
        found.skip(1, "a header")
    return found, order


def _announced_vertices(order: int | None, name: dict[str, Name]) -> list[Name]:
    """Numbered vertices that are in no edge exist all the same, if the top has counted them."""
    if order is None or not all(type(v) is int and v >= 0 for v in name.values()):
        return []
    first = 0 if 0 in name.values() else 1
    return list(range(first, first + order))


def _check_rows(found: EdgeRows, separator: str) -> None:
    """Each row must be one edge. Those that plainly are none are taken out, with a notice."""
    if separator == "->" and (chain := next((row for row in found.body if len(row.cells) > 2), None)):
        raise at(chain.line, "several arrows may be a path, a list of neighbours or a label; write one edge")
    a, b = found.columns
    if found.named:
        filled = [row for row in found.body if any(row.cells[a : a + 1] + row.cells[b : b + 1])]
        if len(filled) < len(found.body):
            found.notices.append(f"{counted(len(found.body) - len(filled), 'row')} without an edge skipped")
            found.body = filled
    last = max(a, b)
    for row in found.body:
        if len(row.cells) <= last or not row.cells[a] or not row.cells[b]:
            cut = "; is the file cut off?" if row is found.body[-1] else ""
            raise at(row.line, f"expected the two ends of an edge, not {row.shown}{cut}")
    _drop_end_mark(found)


def _drop_end_mark(found: EdgeRows) -> None:
    """Programming contests end their input with a loop at a vertex that does not exist."""
    if len(found.body) < 2 or found.body[-1].cells not in (["0", "0"], ["-1", "-1"]):
        return
    *others, end = found.body
    if not any(end.cells[0] in row.cells for row in others):
        found.notices.append(f"line {end.line} ({end.shown}) skipped as the end of the list")
        found.body = others


FORMAT = Format(("edgelist", "csv"), read, bare=True, tabular=True, extensions=("edgelist", "edges"))
MATRIX_MARKET = Format(("edgelist",), read_matrix_market, begins("%%MatrixMarket"))
