"""The Trivial Graph Format, and the Rome graphs' original form: the vertices, a lone #, and the edges.

TGF    1 label    #    1 2 label
Rome   1 0        #    7 0 1 2     (edge 7 joins 1 and 2)
"""

from __future__ import annotations

import re

from satcr.inputs.formats.grammar import Foreign, Format, Graphs, Options, Text
from satcr.inputs.formats.places import at, quote
from satcr.inputs.formats.raw import declared, natural
from satcr.inputs.formats.tables.cells import Row, number

_DIVIDER = re.compile(r"\n[ \t]*+#[ \t]*+(?=\n|\Z)")


def read(text: Text, options: Options) -> Graphs:
    """The one graph, unless the # seems to be only an empty comment in some other format."""
    vertices, edges = _halves(text)
    if not vertices or not (
        options.trusted or _signed(text) or (edges and _is_mostly_declared(vertices, edges))
    ):
        raise Foreign("expected the vertices, a line with only #, and the edges")
    rome = _is_rome(vertices, edges)
    labels: dict[str, str] = {}
    for line, (vertex, *label), _ in vertices:
        if vertex in labels:
            raise at(line, f"a second line for vertex {quote(vertex)}")
        labels[vertex] = "" if rome else " ".join(label)
    for line, cells, _ in edges:
        if len(cells) < 2 or (rome and not _is_rome_edge(cells)):
            wanted = "an edge's number, 0 and its two ends" if rome else "the two ends of an edge"
            raise at(line, f"expected {wanted}, not {quote(' '.join(cells))}")
    yield declared(labels, ((line, cells[2 * rome], cells[2 * rome + 1]) for line, cells, _ in edges))


def _halves(text: Text) -> tuple[list[Row], list[Row]]:
    """The rows above and below the first lone #, if there are any above."""
    divider = _DIVIDER.search(text.string)
    if not divider or not (vertices := _rows(above := text.string[: divider.end()], 1)):
        return [], []
    return vertices, _rows(text.string[divider.end() :], above.count("\n") + 1)


def _rows(string: str, first_line: int) -> list[Row]:
    rows = (Row(line, content.split()) for line, content in enumerate(string.split("\n"), first_line))
    return [row for row in rows if row.cells and not row.cells[0].startswith("#")]


def _is_rome_edge(cells: list[str]) -> bool:
    return len(cells) == 4 and cells[1] == "0"


def _is_rome(vertices: list[Row], edges: list[Row]) -> bool:
    zeros = sum(row.cells[1:] == ["0"] for row in vertices)
    return 2 * zeros > len(vertices) and 2 * sum(_is_rome_edge(row.cells) for row in edges) >= len(edges)


def _is_mostly_declared(vertices: list[Row], edges: list[Row]) -> bool:
    """Otherwise, the # is an empty comment in some other format."""
    ids = {row.cells[0] for row in vertices}
    known = sum(len(row.cells) > 1 and ids.issuperset(row.cells[:2]) for row in edges)
    return len(ids) >= max(len(vertices) - 1, 1) and 4 * known >= 3 * len(edges)


def _signed(text: Text) -> bool:
    """Whether the lines above the # are surely vertices. "1 2" and "2 3" could be edges just as well."""
    vertices, edges = _halves(text)
    if not vertices or _is_rome(vertices, edges):
        return bool(vertices)
    if not _is_mostly_declared(vertices, edges) or not (
        edges or all(row.cells[0].isdigit() for row in vertices)
    ):
        return False
    ids = {row.cells[0] for row in vertices}
    labelled = [row.cells for row in vertices if len(row.cells) > 1]
    words = all(label not in ids and number(label) is None for _, label, *_ in labelled)
    same = all(label == vertex for vertex, label, *_ in labelled)
    from_zero = all(natural(label) == (natural(vertex) or 0) - 1 for vertex, label, *_ in labelled)
    return words or same or from_zero


FORMAT = Format(("tgf", "rome"), read, _signed, bare=True, extensions=("tgf",))
