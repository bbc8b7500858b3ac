"""From rows that are each a vertex and its neighbours, with or without colons, to a graph.

Unless the user has named the format, lists that may hold weights, degrees or remarks are refused. So are
lists that give only some edges at both ends, as those may be mistyped or cut off.
"""

from __future__ import annotations

import re
from collections.abc import Sequence

from satcr.inputs import limits
from satcr.inputs.formats.grammar import Doubt, Options
from satcr.inputs.formats.neighbours import from_neighbours, refuse_records
from satcr.inputs.formats.places import at, quote, within
from satcr.inputs.formats.raw import Name, RawGraph
from satcr.inputs.formats.tables import cells, collapse, vertices
from satcr.inputs.formats.tables.cells import Quoted, Row


def from_rows(rows: Sequence[Row], options: Options) -> RawGraph:
    """Each row is a vertex and its neighbours."""
    limits.check(sum(len(row.cells) - 1 for row in rows), limits.MAX_ROWS, "neighbours")
    name = vertices.names(cell for row in rows for cell in row.cells if cell)
    vertices.refuse_strays(rows, name)
    neighbours: dict[Name, list[Name]] = {}
    for line, (head, *others), _ in rows:
        if not head or name[head] in neighbours:
            raise at(line, f"a second row for vertex {quote(head)}" if head else "the row has no vertex")
        neighbours[name[head]] = [name[cell] for cell in others if cell]
    graph = from_neighbours(neighbours)
    if not options.trusted:
        _refuse_odd_neighbours(rows, neighbours, name)
        with within(f"line {rows[0].line}"):
            refuse_records(neighbours)
        if graph.directed:
            _refuse_directions(rows, neighbours)
        if not options.multi:
            collapse.refuse_repeats(rows[0].line, graph.edges)
    graph.notices += vertices.near_doubles(name, options.trusted)
    return graph


def _refuse_odd_neighbours(
    rows: Sequence[Row], neighbours: dict[Name, list[Name]], name: dict[str, Name]
) -> None:
    """A neighbour that has no row, and is named unlike those that have, is a weight, an edge or a remark."""
    rowless = {cell: vertex for cell, vertex in name.items() if vertex not in neighbours}
    if not rowless:
        return
    heads = [row.cells[0] for row in rows]
    numbered = all(isinstance(vertex, int) for vertex in neighbours)
    worded = all(cells.number(head) is None for head in heads)
    linked = any(v in neighbours for others in neighbours.values() for v in others)
    usual = set("".join(heads)) | (set("-/") if linked else set())
    for row in rows:
        for cell in filter(rowless.__contains__, row.cells):
            if numbered and isinstance(rowless[cell], str):
                raise at(row.line, f"{quote(cell)} is not a number, as the vertices are")
            if worded and linked and cells.number(cell) is not None:
                raise at(row.line, f"{quote(cell)} may be a weight; if it is a vertex, give it a row")
            if not isinstance(cell, Quoted) and not usual.issuperset(re.findall(r"[-–/(\[{<>=:|]", cell)):
                raise at(row.line, f"{quote(cell)} may be more than a name; if it is a vertex, give it a row")


def _refuse_directions(rows: Sequence[Row], neighbours: dict[Name, list[Name]]) -> None:
    arcs = {(u, v) for u, others in neighbours.items() for v in others}
    u, v = next((u, v) for u, others in neighbours.items() for v in others if (v, u) not in arcs)
    cause = f"{quote(u)} lists {quote(v)}, but not the reverse, though other edges are listed at both ends"
    if any(v in others or len(set(others)) < len(others) for v, others in neighbours.items()):
        raise at(rows[0].line, f"{cause}; with loops and repeats too, the lists may hold weights or degrees")
    if any(v not in neighbours for _, v in arcs):
        raise at(rows[-1].line, f"{cause}, and some vertices have no row; is the file cut off?")
    flags = {"--format adjlist": "the graph is directed"}
    raise at(rows[list(neighbours).index(v)].line, Doubt(f"{cause}, so it may be mistyped or cut off", flags))
