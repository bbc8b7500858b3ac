"""Adjacency lists with colons, as House of Graphs, `showg`, GENREG and the planarity suite write them.

file  = graph { graph }
graph = { title } row { row } [ invariants ]
row   = vertex ":" neighbours [ terminator ]
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from satcr.inputs import limits
from satcr.inputs.formats.grammar import Doubt, Foreign, Format, Graphs, Options, Text, attempt
from satcr.inputs.formats.listings import SHOWG_TITLE
from satcr.inputs.formats.neighbours import from_neighbours, is_symmetric, refuse_records
from satcr.inputs.formats.places import at, quote, within
from satcr.inputs.formats.raw import Name, RawGraph
from satcr.inputs.formats.tables import cells, collapse, comments, vertices
from satcr.inputs.formats.tables.cells import Quoted, Row

_ROW = re.compile(r"""\s*+((?:"[^"]*+")++|(?![\[{(])[^\s:,;"]++)\s*+:(?![^\s"]*:|=)(.*)""")
_WRAPPED = re.compile(r"\s*(?:\[(.*)\]|\{(.*)\})[\s,;]*")
_COMMAS = re.compile(r"""("[^"]*")|[,;]""")
_ORDER = re.compile(rf"{SHOWG_TITLE}|N=(\d{{1,9}})")
_INVARIANT = re.compile(r"([A-Z][\w -]{3,}[\w)]): *(\S+|\D*)")
# GENREG's automorphisms look like rows, and the planarity suite appends its drawing.
_APPENDIX = re.compile(r"(?s)\nTaillenweite:.*?(?=\nGraph \d|\Z)|\n<DrawPlanar>.*?</DrawPlanar>")


@dataclass
class _Block:
    """The lines of one graph."""

    titles: list[tuple[int, str]] = field(default_factory=list)
    rows: list[tuple[int, str, str]] = field(default_factory=list)
    below: list[tuple[int, str]] = field(default_factory=list)


def read(text: Text, options: Options) -> Graphs:
    lines = cells.lines(_APPENDIX.sub(lambda appendix: "\n" * appendix[0].count("\n"), text.string))
    _refuse_marked_names(lines)
    for block in _blocks(comments.removed(lines)):
        yield attempt(_graph, block, options)


def _refuse_marked_names(lines: list[cells.Line]) -> None:
    """A row such as "#1: a b" is no comment if #1 is in other lists."""
    marked = [(line, content) for line, content in lines if comments.has_marks(content)]
    listed = {word for _, content in marked for word in re.split(r"[\s,;]+", content.partition(":")[2])}
    for line, content in marked:
        if comments.is_comment(content) and (row := _ROW.fullmatch(content)) and row[1] in listed:
            raise at(
                line, f"{quote(row[1])} could begin a comment, or be a vertex; put such a name in quotes"
            )


def _blocks(lines: list[tuple[int, str]]) -> Iterator[_Block]:
    """A new graph begins where the first vertex comes again, after a gap or a title."""
    matches = [_ROW.fullmatch(content) for _, content in lines]
    heads = [match[1] for match in matches if match]
    if not heads:
        raise Foreign("expected a vertex, a colon and its neighbours in each line")
    worded = {head for head in heads if not head.lstrip("-").isdigit()}
    numbered = len(worded) < len(heads) and all(len(head) > 3 or head == heads[0] for head in worded)
    block, last = _Block(), 0
    for (line, content), match in zip(lines, matches, strict=True):
        rows = block.rows
        # Among numbered vertices, "Name: Petersen" above them and "Girth: 5" below are no rows.
        aside = match and numbered and match[1] in worded and (not rows or block.below or line > last + 1)
        if match and not (aside and (not rows or _INVARIANT.fullmatch(content.strip()))):
            if rows and match[1] == rows[0][1] and line > last + 1:
                titles = [entry for entry in block.below if not _INVARIANT.fullmatch(entry[1].strip())]
                block.below = [entry for entry in block.below if entry not in titles]
                yield block
                block = _Block(titles)
            block.rows.append((line, match[1], match[2]))
            last = line
        elif rows and line == last + 1 and ";" not in rows[-1][2] and re.fullmatch(r" +[\d ]+;?", content):
            rows[-1], last = (*rows[-1][:2], rows[-1][2] + content), line  # showg breaks long rows.
        else:
            (block.below if rows else block.titles).append((line, content))
    yield block


def _graph(block: _Block, options: Options) -> RawGraph:
    if not block.rows:
        raise at(block.titles[-1][0], "no vertex with its neighbours follows; is the file cut off?")
    limits.check(sum(len(row[2]) for row in block.rows), 4 * limits.MAX_ITEMS, "characters in one graph")
    rows = [Row(line, cells.split(line, f"{head} {_spaced(rest)}", " ")) for line, head, rest in block.rows]
    notices, stated = [], {}
    for line, title in block.titles:
        if order := _ORDER.fullmatch(title.strip()):
            stated["Number of Vertices"] = line, order[1] or order[2]
        elif not re.search(r"[^\W\d]|^\s*\d+\s*$", title) or not vertices.is_prose(title):
            raise at(line, f"expected a vertex, a colon and its neighbours, not {quote(title)}")
        elif not re.fullmatch(r"Graph \d+:", title.strip()):
            notices.append(f"line {line} ({quote(title)}) skipped as a title")
    for line, content in block.below:
        if line < rows[-1].line or not (invariant := _INVARIANT.fullmatch(content.strip())):
            raise at(line, f"expected a vertex, a colon and its neighbours, not {quote(content)}")
        stated[invariant[1]] = line, invariant[2]
    if block.below:
        notices.append(f"lines {block.below[0][0]} to {block.below[-1][0]} skipped as invariants")
    graph = from_rows(_without_terminators(rows, any("N=" in title for _, title in block.titles)), options)
    for key, found in (("Vertices", len(rows)), ("Edges", len(graph.edges))):
        line, value = stated.get(f"Number of {key}", (0, ""))
        if value.isdigit() and value != str(found):
            raise at(line, f"{value} {key.lower()} announced, but the lists have {found}; is it cut off?")
    graph.notices += notices
    return graph


def _spaced(neighbours: str) -> str:
    if wrapped := _WRAPPED.fullmatch(neighbours):
        neighbours = wrapped[1] or wrapped[2] or ""
    return _COMMAS.sub(lambda found: found[1] or " ", neighbours)


def _without_terminators(rows: list[Row], announced: bool) -> list[Row]:
    """The planarity suite ends each list with a number below the first vertex: 0, or else a negative one."""
    end = {"1": "0", "0": "-[0-9]+" if announced else "-1"}.get(rows[0].cells[0])
    if end is None or not (announced or rows[0].cells[-1] == end):
        return rows
    unended = [row for row in rows if not re.fullmatch(end, row.cells[-1])]
    if len(unended) > (len(rows) // 2 if announced else 0) or any(row.cells[0] == end for row in rows):
        return rows
    if unended:
        raise at(unended[0].line, "this list lacks the last number that the others have; is it cut off?")
    shorter = [Row(row.line, row.cells[:-1]) for row in rows]
    lists = {row.cells[0]: row.cells[1:] for row in shorter}
    if announced or end == "-1" or (any(lists.values()) and is_symmetric(lists)):
        return shorter
    if any(lists.values()):
        raise at(
            rows[0].line, "every list ends with 0, which may be a vertex or not; give 0 a row, or drop it"
        )
    return rows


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


def _signed(text: Text) -> bool:
    """Most lines have a colon, and it is no part of names such as n:1."""
    lines = [re.sub('"[^"]*"', "x", line) for _, line in comments.removed(cells.lines(text.head[:8192]))]
    rows = [line for line in lines if _ROW.fullmatch(line) or _INVARIANT.fullmatch(line)]
    if all(re.match(r"[^\s:]++:[^\s,;]++[\s,;]++[^\s:]++:", line) for line in lines[-2:]):
        return False
    broken = len(lines) > 1 and re.fullmatch(_ORDER, lines[0].strip()) and _ROW.fullmatch(lines[1])
    return bool(broken) or (any(map(_ROW.fullmatch, rows)) and 2 * len(rows) >= len(lines))


FORMAT = Format(("adjlist", "showg", "genreg", "planarity"), read, _signed)
