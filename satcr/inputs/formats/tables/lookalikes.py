"""Tables that have the shape of an edge list, and are something else.

An edge list has no redundancy that could prove it right. So each test here names another thing that the rows
may be, and which does not `collapse`. The refusal asks for a header, which settles the matter in the
file, and suggests no flag.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from itertools import combinations, takewhile

from satcr.inputs.formats import graph6
from satcr.inputs.formats.grammar import Text
from satcr.inputs.formats.places import at
from satcr.inputs.formats.raw import Name, natural
from satcr.inputs.formats.tables.cells import Row, distinct, number
from satcr.inputs.formats.tables.header import Layout, end_columns
from satcr.inputs.formats.tables.matrix_shape import resembles_matrix

_WHOLE = re.compile(r"-?[0-9]+(?:\.0+)?|[0-9.]+e\+[0-9]+")
_TOTAL = re.compile(r"(?i)(?:grand )?total:?|summe?|count")
_NUMBERED_PART = re.compile(r"(?im)^\s*+[#%/]++ *(?:graph *#?)?[0-9]+\W*\n\s*+[^#%/]")
_HEADER = "name the columns in a header, as in source,target,weight"
_HEADER_OR_COLONS = f"{_HEADER}, or put a colon after each vertex that heads a list of neighbours"
_ELSEWHERE = "the ends seem to be in other columns; name the columns in a header, as in source,type,target"


def refuse(text: Text, found: Layout, name: dict[str, Name], multi: bool) -> None:
    body = found.body
    if len(_NUMBERED_PART.findall(text.head)) > 1:
        raise at(body[0].line, "numbered comments divide the rows, so they may be several graphs")
    width = max(len(row.cells) for row in body)
    if width > 2 and resembles_matrix(text.table.rows):
        raise at(body[0].line, "this may be a matrix")
    if width > 2 and _lists_all_pairs(found):
        raise at(body[0].line, "every pair is listed, with 0 or 1; keep only the rows that are edges")
    _refuse_text_rows(found, name)
    if found.named and found.header and len(found.header.cells) >= width:
        return
    first, second = _column(body, 0), _column(body, 1)
    attributes = [] if width == 2 else [row for row in body if _has_plain_attributes(row)]
    other = _wide_tables(found, attributes, name, multi) if attributes else None
    if other is None and set(first).isdisjoint(second):
        other = _two_kinds_of_thing(first, second, attributes)
    if other:
        raise at(body[0].line, other)


def are_triangles(rows: Sequence[Sequence[Hashable]]) -> bool:
    """Whether these are the faces of a closed surface, which have each edge in two of them."""
    if not 4 <= len(rows) <= 10**4 or any(len(set(row)) != 3 or len(row) != 3 for row in rows):
        return False
    return set(Counter(frozenset(pair) for row in rows for pair in combinations(row, 2)).values()) == {2}


def ends_are_elsewhere(rows: Sequence[Sequence[Hashable]]) -> bool:
    """Whether the first two columns make many loops and repeats, and two others would make none."""

    def faults(i: int, j: int) -> int:
        return len(rows) - len({(row[i], row[j]) for row in rows if row[i] != row[j]})

    def meet(i: int, j: int) -> bool:
        return not {row[i] for row in rows}.isdisjoint(row[j] for row in rows)

    if min(map(len, rows)) < 3 or faults(0, 1) < max(2, len(rows) / 5):
        return False
    return not meet(0, 1) or any(not faults(i, 2) and meet(i, 2) for i in (0, 1))


def _refuse_text_rows(found: Layout, name: dict[str, Name]) -> None:
    """A remark, a total, a second header or a table of labels shows as words that are in no other edge."""
    if not (words := {cell for cell, v in name.items() if isinstance(v, str) and number(cell) is None}):
        return
    body, (a, b) = found.body, found.columns
    uses = Counter(row.cells[i] for row in body for i in (a, b))
    once = {word for word in words if uses[word] == 1}
    numbered = len(name) > 2 * len(words)
    for row in (row for row in body if row.cells[a] in once):
        last = row is body[-1] and len(body) > 2
        if numbered and (row.cells[b] in once or (last and len(words) == 1)):
            raise at(row.line, f"{row.shown} is text among numbered vertices; begin a comment with #")
        if (last and _TOTAL.fullmatch(row.cells[a])) or (row.cells[b] in once and end_columns(row)):
            raise at(row.line, f"{row.shown} seems to be a total or a second header; keep only the edges")
    labels = list(takewhile(lambda row: row.cells[b] in once and row.cells[a].isdigit(), body))
    if 2 < len(labels) < len(body) and 2 * len(labels) == len(name):
        raise at(body[0].line, "the first rows seem to label the vertices; put a line with only # below them")


def _lists_all_pairs(found: Layout) -> bool:
    """A matrix in long form has a row for each pair, whether it is an edge or not."""
    values = {row.cells[-1].casefold() for row in found.body}
    if values not in ({"0", "1"}, {"0.0", "1.0"}, {"false", "true"}, {"no", "yes"}):
        return False
    a, b = found.columns
    pairs = {frozenset((row.cells[a], row.cells[b])) for row in found.body if row.cells[a] != row.cells[b]}
    n = len({end for pair in pairs for end in pair})
    return n > 3 and 2 * len(pairs) == n * (n - 1)


def _has_plain_attributes(row: Row) -> bool:
    """networkx's {'weight': 2} can be nothing else."""
    return len(row.cells) > 2 and not row.cells[2].startswith(("{}", "{'", '{"'))


def _wide_tables(found: Layout, wide: list[Row], name: dict[str, Name], multi: bool) -> str | None:
    """What the rows may be, if the cells after the second are no attributes."""
    body, width = found.body, len(found.body[0].cells)
    first = _column(body, 0)
    rest = [cell for row in wide for cell in row.cells[2:]]
    if any(len(row.cells) != width for row in body) and (found.header is None or distinct(first)):
        if any(cell in name for cell in rest):
            return f"the rows differ in length, so they may be lists and no edges; {_HEADER_OR_COLONS}"
        if found.header is None and not _numbers(_column(wide, 2)):
            return f"the rows differ in length; quote any names with spaces, or {_HEADER}"
    if len(body) == 1:
        return f"{body[0].shown} is too long for an edge, and is the only row; {_HEADER}"
    if len(body) > 2 and _counts_up(first):
        return "the first column may only number the rows; add a header, as in id,source,target"
    if len(body) > 2 and distinct(first) and all(cell in name for cell in rest):
        return f"the rows may be edges with weights, or lists of neighbours; {_HEADER_OR_COLONS}"
    if not multi and ends_are_elsewhere([row.cells for row in body]):
        return _ELSEWHERE
    further = [cell for row in wide for cell in row.cells[2:4]]
    if width > 3 and len(set(further)) > 2 and 2 * sum(cell in name for cell in further) > len(further):
        return f"columns 3 and 4 hold vertices too, so a row may be a face or several edges; {_HEADER}"
    is_square = width == len(body) > 3 or (width > 4 and abs(width - len(body)) <= 2)
    if is_square and (found.header is None or _numbers(body[0].cells[:-1])):
        return f"the table is about square, so it may be a matrix; {_HEADER}"
    if are_triangles([row.cells for row in body]):
        return f"the rows seem to be the triangles of a surface; list the edges, or {_HEADER}"
    return None


def _two_kinds_of_thing(first: list[str], second: list[str], wide: list[Row]) -> str | None:
    """Columns without a common name are the two sides of a bipartite graph, or not both vertices at all."""
    for i, column in enumerate((first, second), 1):
        if all(len(cell) > 2 and graph6.is_valid(cell.encode()) for cell in column) and distinct(column):
            return f"column {i} looks like graph6; keep that column alone"
    if len(first) < 2:
        return None
    fractions = [_numbers(column) and not all(map(_WHOLE.fullmatch, column)) for column in (first, second)]
    if fractions[0] != fractions[1] and not all("." in cell for cell in first + second):
        return f"column {1 + fractions[1]} seems to hold weights, not vertices; {_HEADER}"
    if (
        all(re.fullmatch(r"\S+ [0-9.]+", cell) for cell in second)
        and not any(" " in cell for cell in first)
        and len({cell.split()[0] for cell in second}) > 1
    ):
        return f"column 2 seems to hold a name and a weight; use one separator, or {_HEADER}"
    if wide and _may_stand_between(first, second, _column(wide, 2)):
        return _ELSEWHERE
    if not _is_believable(first, second, wide):
        return f"read as edges, the rows give only stars, so they may be split wrongly; {_HEADER}"
    return None


def _may_stand_between(first: list[str], second: list[str], third: list[str]) -> bool:
    """Whether the second column may hold a weight or a type, as in `a [13] b`, and the third an end."""
    if not set(first).isdisjoint(third):
        return True
    kinds = [set(map(_kind, column)) for column in (first, second, third)]
    if kinds[2] == {"number"}:
        return kinds[1] == {"other"} != kinds[0]
    may_be_ends = kinds[2] == kinds[0] and len(set(third)) > 1
    return may_be_ends or kinds[0] != kinds[1] or not set(second).isdisjoint(third)


def _kind(cell: str) -> str:
    if number(cell) is not None:
        return "number"
    return "word" if cell[:1].isalpha() else "other"


def _is_believable(first: list[str], second: list[str], wide: list[Row]) -> bool:
    """Rows that are split wrongly each have something of their own, and so give only stars.

    Such a graph is believed only where its table is as plain as can be.
    """
    edges, sides = len(set(zip(first, second, strict=True))), (len(set(first)), len(set(second)))
    if edges not in sides:
        return True
    one_star, matching = 1 in sides, sides[0] == sides[1]
    plain = r"[\w ]+" if one_star else r"\w+|[^\W\d]{2,}(?: [^\W\d]{2,})+"
    if not all(re.fullmatch(plain, cell) for cell in first + second):
        return False
    if edges > 2 and distinct(first) and _numbers(second) and not _numbers(first):
        return False  # things, each with a number
    weights = all(len(row.cells) == 3 for row in wide) and _numbers(_column(wide, 2))
    return not wide or (weights and (one_star or matching) and edges == len(first))


def _column(body: Iterable[Row], i: int) -> list[str]:
    return [row.cells[i] for row in body if len(row.cells) > i]


def _numbers(cells: list[str]) -> bool:
    return all(number(cell) is not None for cell in cells)


def _counts_up(cells: list[str]) -> bool:
    start = natural(cells[0].rstrip("."))
    return start in (0, 1) and all(cell.rstrip(".") == str(i) for i, cell in enumerate(cells, start or 0))
