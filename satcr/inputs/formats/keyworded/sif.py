"""Cytoscape's simple interaction format. It has no quotes and no comments.

row = vertex [ type vertex { vertex } ]

Tabs separate if the file has any, and spaces otherwise. Nothing but the extension, or one of Cytoscape's own
types, tells such rows from edges with a label.
"""

from __future__ import annotations

from collections.abc import Iterator

from satcr.inputs import limits
from satcr.inputs.formats.grammar import Format, Graphs, Options, Text
from satcr.inputs.formats.places import at, quote
from satcr.inputs.formats.raw import RawGraph, vertex_name
from satcr.inputs.formats.tables.cells import Row, number
from satcr.inputs.formats.tables.header import end_columns

_USUAL_TYPES = {"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp"}


def read(text: Text, options: Options) -> Graphs:
    """The one graph. The types are ignored."""
    rows = list(_rows(text.string))
    for row in rows:
        if row.cells[0] == "#" or row.cells[0].startswith("# "):
            raise at(row.line, "SIF has no comments, so this line would be read as vertices; remove it")
        if len(row.cells) == 2 or "" in row.cells:
            raise at(row.line, f"expected a vertex, a type and its neighbours, not {row.shown}")
    if rows and not options.trusted:
        _refuse_other_columns(rows)
    # An interaction that is given again, with the same type, is still one edge.
    interactions = dict.fromkeys((row.cells[0], row.cells[1], v) for row in rows for v in row.cells[2:])
    limits.check(len(interactions), limits.MAX_ROWS, "listed edges")
    graph = RawGraph([vertex_name(cell) for row in rows for cell in _vertices(row)])
    graph.edges = [(vertex_name(u), vertex_name(v)) for u, _, v in interactions]
    graph.notices.append("the second column is read as the type of the edges, and ignored")
    if rows:
        yield graph


def _rows(string: str) -> Iterator[Row]:
    limits.check(string.count("\n"), limits.MAX_ROWS, "rows")
    separator = "\t" if "\t" in string else None
    for line, content in enumerate(string.split("\n"), 1):
        if content.strip():
            yield Row(line, [cell.strip() for cell in content.strip().split(separator)])


def _vertices(row: Row) -> list[str]:
    return [row.cells[0], *row.cells[2:]]


def _refuse_other_columns(rows: list[Row]) -> None:
    """Tables with weights or remarks are saved as .sif too."""
    advice = "name the columns in a header, as in source, type, target"
    vertices = {cell for row in rows for cell in _vertices(row)}
    is_worded = all(number(row.cells[0]) is None for row in rows)
    for row in rows:
        if len(row.cells) > 1 and row.cells[1] in vertices:
            raise at(row.line, f"{quote(row.cells[1])} is both a type and a vertex; {advice}")
        if is_worded and len(row.cells) > 2 and number(row.cells[-1]) is not None:
            raise at(row.line, f"{quote(row.cells[-1])} may be a weight, and no vertex; {advice}")
    last = {row.cells[-1] for row in rows}
    if {len(row.cells) for row in rows} == {4} and last.isdisjoint(c for row in rows for c in row.cells[:3]):
        raise at(rows[0].line, f"the last column may hold remarks, and no vertices; {advice}")


def _signed(text: Text) -> bool:
    rows = list(_rows(text.opening))
    whole = rows[:-1] or rows
    if not rows or end_columns(rows[0]) or any(len(row.cells) == 2 for row in whole):
        return False
    types = {row.cells[1] for row in whole if len(row.cells) > 2}
    return bool(types) and (text.extension == "sif" or types <= _USUAL_TYPES)


FORMAT = Format(("sif",), read, _signed)
