"""Lists of neighbours without colons, in the two forms that networkx writes.

In the first, a row is a vertex and its neighbours: "1 2 3 4". That could as well be an edge with weights, so
it is believed only if every vertex has its row. In the second, each neighbour has a line of its own.
"""

from __future__ import annotations

import re

from satcr.inputs.formats.grammar import (
    COMMENTS,
    Doubt,
    Foreign,
    Format,
    Graphs,
    Options,
    Sheet,
    Text,
    begins,
)
from satcr.inputs.formats.neighbours import is_symmetric
from satcr.inputs.formats.places import at, quote
from satcr.inputs.formats.tables.cells import Row
from satcr.inputs.formats.tables.lists import from_rows

_NETWORKX = r"#.*\n# GMT .*\n#.*\n"
"""The comment with which networkx begins its lists."""


def read_headed(text: Text, options: Options) -> Graphs:
    """Each row is a vertex and its neighbours: "1 2 3 4"."""
    if not (rows := text.table.rows[1 if options.header else 0 :]):
        return
    if isinstance(text, Sheet) and all(row.cells[0].endswith(":") for row in rows):
        rows = [row._replace(cells=[row.cells[0][:-1].strip(), *map(str, row.cells[1:])]) for row in rows]
    elif not options.trusted and text.extension != "adjlist":
        _require_lists(rows, text)
    yield from_rows(rows, options)


def _require_lists(rows: list[Row], text: Text) -> None:
    """Every vertex has its row, and either all edges are at both ends, or the last row has none left."""
    by_networkx = re.match(_NETWORKX, text.head) is not None
    lists: dict[str, list[str]] = {}
    for _, (head, *others), _ in rows:
        if head in lists or not head or (len({head, *others}) <= len(others) and not by_networkx):
            raise Foreign("the rows are not lists of neighbours")
        lists[head] = others
    if text.table.separator in ("->", "-") or (max(map(len, lists.values())) < 2 and not by_networkx):
        raise Foreign("the rows are single edges")
    listed = {cell for others in lists.values() for cell in others}
    if listed <= lists.keys() and (by_networkx or len(rows[-1].cells) == 1 or is_symmetric(lists)):
        return
    if not _could_be_lists(lists, listed):
        raise Foreign("the rows are not lists of neighbours")
    flags = {"--format adjlist": "each is a vertex and its neighbours, and none is lost"}
    raise at(rows[0].line, Doubt("the rows differ in length", flags))


def _could_be_lists(lists: dict[str, list[str]], listed: set[str]) -> bool:
    """The flag is worth naming only where the names are of one kind, and no column is a mere word."""
    differ_in_length = len(set(map(len, lists.values()))) > 1
    are_of_one_kind = len(set(map(_kind, listed | lists.keys()))) == 1
    share_a_word = len(lists) > 2 and len({tuple(others[:1]) for others in lists.values()}) == 1
    mostly_have_rows = 2 * len(listed & lists.keys()) >= len(listed)
    return differ_in_length and are_of_one_kind and not share_a_word and mostly_have_rows


def _kind(cell: str) -> str:
    if cell.isdigit():
        return "whole"
    return "word" if cell.isalnum() else cell


def read_multiline(text: Text, options: Options) -> Graphs:
    """A line "vertex count", and then that many lines "neighbour {attributes}"."""
    rows, lines = [], iter(text.lines)
    for line, content in lines:
        if not (head := re.fullmatch(r"\s*(\S.*?)[\s,]([0-9]{1,9})\s*", content)):
            raise at(line, f"expected a vertex and its number of neighbours, not {quote(content)}")
        rows.append(Row(line, [head[1]]))
        for _ in range(int(head[2])):
            line, content = next(lines, (line, ""))
            if not (neighbour := re.fullmatch(r"\s*(\S.*?)[\s,]\{.*\}\s*", content)):
                raise at(line, f"{quote(head[1])} should have {head[2]} neighbours; is the file cut off?")
            rows[-1].cells.append(neighbour[1])
    if not rows:
        return
    heads = {row.cells[0] for row in rows}
    if lost := next((cell for row in rows for cell in row.cells if cell not in heads), None):
        raise at(rows[-1].line, f"vertex {quote(lost)} has no list; is the file cut off?")
    yield from_rows(rows, options)


# A count with an attribute below it, perhaps after isolated vertices; or only those, as networkx writes them.
_MULTILINE = (
    rf"{COMMENTS}(?:[^{{\n]+[ \t,]0\n)*+[^{{\n]+[ \t,][0-9]+\n(?:[^\s,]+|\(.*\)|\D+)[ \t,]\{{.*\}}\n"
    rf"|(?:{_NETWORKX}|0 0\n)(?:\S+ 0\n?)*+\Z"
)
HEADED = Format(("adjlist",), read_headed, bare=True, tabular=True, extensions=("adjlist",))
MULTILINE = Format(("adjlist",), read_multiline, begins(_MULTILINE))
