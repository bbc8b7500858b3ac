"""Adjacency lists with colons, as House of Graphs, `showg`, GENREG and the planarity suite write them.

file  = graph { graph }
graph = { title } row { row } [ invariants ]
row   = vertex ":" neighbours [ terminator ]
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from satcr.inputs import limits
from satcr.inputs.formats.grammar import Foreign, Format, Graphs, Options, Text, attempt
from satcr.inputs.formats.keyworded.listings import SHOWG_TITLE
from satcr.inputs.formats.neighbours import is_symmetric
from satcr.inputs.formats.places import at, quote
from satcr.inputs.formats.raw import RawGraph
from satcr.inputs.formats.tables import cells, comments, vertices
from satcr.inputs.formats.tables.cells import Line, Row
from satcr.inputs.formats.tables.lists import from_rows

_ROW = re.compile(r"""\s*+((?:"[^"]*+")++|(?![\[{(])[^\s:,;"]++)\s*+:(?![^\s"]*:|=)(.*)""")
_WRAPPED = re.compile(r"\s*(?:\[(.*)\]|\{(.*)\})[\s,;]*")
_COMMAS = re.compile(r"""("[^"]*")|[,;]""")
_MORE_NEIGHBOURS = re.compile(r" +[\d ]+;?")  # showg breaks long rows.
_ORDER = re.compile(rf"{SHOWG_TITLE}|N=(\d{{1,9}})")
_INVARIANT = re.compile(r"([A-Z][\w -]{3,}[\w)]): *(\S+|\D*)")
# GENREG's automorphisms look like rows, and the planarity suite appends its drawing.
_APPENDIX = re.compile(r"(?s)\nTaillenweite:.*?(?=\nGraph \d|\Z)|\n<DrawPlanar>.*?</DrawPlanar>")


class _ListLine(NamedTuple):
    line: int
    vertex: str
    neighbours: str


@dataclass
class _Block:
    """The lines of one graph."""

    titles: list[Line] = field(default_factory=list)
    rows: list[_ListLine] = field(default_factory=list)
    below: list[Line] = field(default_factory=list)

    def add_other(self, line: int, content: str) -> None:
        (self.below if self.rows else self.titles).append((line, content))

    def start_next(self) -> _Block:
        """Of the lines below the rows, those that are no invariants are titles of the next graph."""
        titles = [entry for entry in self.below if not _INVARIANT.fullmatch(entry[1].strip())]
        self.below = [entry for entry in self.below if entry not in titles]
        return _Block(titles)


def read(text: Text, options: Options) -> Graphs:
    """Each graph in turn. One that is damaged does not spoil the others."""
    lines = cells.lines(_APPENDIX.sub(lambda appendix: "\n" * appendix[0].count("\n"), text.string))
    _refuse_marked_names(lines)
    for block in _blocks(comments.removed(lines)):
        yield attempt(_graph, block, options)


def _refuse_marked_names(lines: list[Line]) -> None:
    """A row such as "#1: a b" is no comment if #1 is in other lists."""
    marked = [(line, content) for line, content in lines if comments.has_marks(content)]
    listed = {word for _, content in marked for word in re.split(r"[\s,;]+", content.partition(":")[2])}
    for line, content in marked:
        if comments.is_comment(content) and (row := _ROW.fullmatch(content)) and row[1] in listed:
            raise at(
                line, f"{quote(row[1])} could begin a comment, or be a vertex; put such a name in quotes"
            )


def _blocks(lines: list[Line]) -> Iterator[_Block]:
    """A new graph begins where the first vertex comes again, after a gap or a title."""
    matches = [_ROW.fullmatch(content) for _, content in lines]
    keys = _keys_of_remarks([match[1] for match in matches if match])
    block, last = _Block(), 0
    for (line, content), match in zip(lines, matches, strict=True):
        rows, after_gap = block.rows, line > last + 1
        if match and match[1] in keys and _is_remark(block, content, after_gap):
            block.add_other(line, content)
        elif match:
            if rows and match[1] == rows[0].vertex and after_gap:
                following = block.start_next()
                yield block
                block = following
            block.rows.append(_ListLine(line, match[1], match[2]))
            last = line
        elif (
            rows and not after_gap and ";" not in rows[-1].neighbours and _MORE_NEIGHBOURS.fullmatch(content)
        ):
            rows[-1] = rows[-1]._replace(neighbours=rows[-1].neighbours + content)
            last = line
        else:
            block.add_other(line, content)
    yield block


def _keys_of_remarks(heads: list[str]) -> set[str]:
    """Among numbered vertices, "Name: Petersen" above them and "Girth: 5" below need not be rows."""
    if not heads:
        raise Foreign("expected a vertex, a colon and its neighbours in each line")
    words = {head for head in heads if not head.lstrip("-").isdigit()}
    are_numbered = len(words) < len(heads) and all(len(word) > 3 or word == heads[0] for word in words)
    return words if are_numbered else set()


def _is_remark(block: _Block, content: str, after_gap: bool) -> bool:
    if not block.rows:
        return True
    return (bool(block.below) or after_gap) and _INVARIANT.fullmatch(content.strip()) is not None


def _graph(block: _Block, options: Options) -> RawGraph:
    if not block.rows:
        raise at(block.titles[-1][0], "no vertex with its neighbours follows; is the file cut off?")
    characters = sum(len(row.neighbours) for row in block.rows)
    limits.check(characters, 4 * limits.MAX_ITEMS, "characters in one graph")
    rows = [Row(line, cells.split(line, f"{head} {_spaced(rest)}", " ")) for line, head, rest in block.rows]
    stated, notices = _remarks(block)
    is_from_planarity_suite = any("N=" in title for _, title in block.titles)
    graph = from_rows(_without_terminators(rows, is_from_planarity_suite), options)
    for key, found in (("Vertices", len(rows)), ("Edges", len(graph.edges))):
        line, value = stated.get(f"Number of {key}", (0, ""))
        if value.isdigit() and value != str(found):
            raise at(line, f"{value} {key.lower()} announced, but the lists have {found}; is it cut off?")
    graph.notices += notices
    return graph


def _remarks(block: _Block) -> tuple[dict[str, Line], list[str]]:
    """The line and value of each invariant that stands above or below the rows, and the notices."""
    stated, notices = {}, []
    for line, title in block.titles:
        if order := _ORDER.fullmatch(title.strip()):
            stated["Number of Vertices"] = line, order[1] or order[2]
        elif not re.search(r"[^\W\d]|^\s*\d+\s*$", title) or not vertices.is_prose(title):
            raise at(line, f"expected a vertex, a colon and its neighbours, not {quote(title)}")
        elif not re.fullmatch(r"Graph \d+:", title.strip()):
            notices.append(f"line {line} ({quote(title)}) skipped as a title")
    for line, content in block.below:
        if line < block.rows[-1].line or not (invariant := _INVARIANT.fullmatch(content.strip())):
            raise at(line, f"expected a vertex, a colon and its neighbours, not {quote(content)}")
        stated[invariant[1]] = line, invariant[2]
    if block.below:
        notices.append(f"lines {block.below[0][0]} to {block.below[-1][0]} skipped as invariants")
    return stated, notices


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


def _signed(text: Text) -> bool:
    """Most lines have a colon, and it is no part of names such as n:1."""
    lines = [re.sub('"[^"]*"', "x", line) for _, line in comments.removed(cells.lines(text.opening))]
    rows = [line for line in lines if _ROW.fullmatch(line) or _INVARIANT.fullmatch(line)]
    if all(re.match(r"[^\s:]++:[^\s,;]++[\s,;]++[^\s:]++:", line) for line in lines[-2:]):
        return False
    broken = len(lines) > 1 and re.fullmatch(_ORDER, lines[0].strip()) and _ROW.fullmatch(lines[1])
    return bool(broken) or (any(map(_ROW.fullmatch, rows)) and 2 * len(rows) >= len(lines))


FORMAT = Format(("adjlist", "showg", "genreg", "planarity"), read, _signed)
