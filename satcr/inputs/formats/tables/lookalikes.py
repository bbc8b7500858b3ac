"""Tables that have the shape of an edge list, and are something else.

An edge list has no redundancy that could prove it right. Most wrong readings `collapse`; this module is for
those that do not. Each test here looks for one other thing that the rows may be, and says what it is, or
gives None. The refusal asks for a header, which settles the matter in the file. It suggests no flag, as a
flag would only force the doubtful reading.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, takewhile

from satcr.inputs.formats import graph6
from satcr.inputs.formats.grammar import Text
from satcr.inputs.formats.places import at
from satcr.inputs.formats.raw import Name, natural
from satcr.inputs.formats.tables.cells import Row, distinct, number
from satcr.inputs.formats.tables.header import EdgeRows, end_columns
from satcr.inputs.formats.tables.matrix_shape import resembles_matrix

_WHOLE = re.compile(r"-?[0-9]+(?:\.0+)?|[0-9.]+e\+[0-9]+")
_TOTAL = re.compile(r"(?i)(?:grand )?total:?|summe?|count")
_NUMBERED_PART = re.compile(r"(?im)^\s*+[#%/]++ *(?:graph *#?)?[0-9]+\W*\n\s*+[^#%/]")
_YES_AND_NO = ({"0", "1"}, {"0.0", "1.0"}, {"false", "true"}, {"no", "yes"})
_MOST_TRIANGLES = 10**4
_HEADER = "name the columns in a header, as in source,target,weight"
_HEADER_OR_COLONS = f"{_HEADER}, or put a colon after each vertex that heads a list of neighbours"
_ELSEWHERE = "the ends seem to be in other columns; name the columns in a header, as in source,type,target"


@dataclass
class _Guess:
    """Rows whose first two cells are taken for the ends of an edge. `name` has all those cells."""

    rows: list[Row]
    has_header: bool
    name: dict[str, Name]
    multi: bool

    @cached_property
    def first(self) -> list[str]:
        return [row.cells[0] for row in self.rows]

    @cached_property
    def second(self) -> list[str]:
        return [row.cells[1] for row in self.rows]

    @cached_property
    def wide(self) -> list[Row]:
        """The rows with further cells, other than networkx's attributes."""
        return [row for row in self.rows if len(row.cells) > 2 and not row.has_networkx_attributes]

    @cached_property
    def third(self) -> list[str]:
        return [row.cells[2] for row in self.wide]

    @cached_property
    def further(self) -> list[str]:
        return [cell for row in self.wide for cell in row.cells[2:]]

    @property
    def width(self) -> int:
        return len(self.rows[0].cells)


def refuse(text: Text, found: EdgeRows, name: dict[str, Name], multi: bool) -> None:
    """Raises if the rows may be anything but edges. `name` has the vertex for each cell that is an end."""
    top, width = found.body[0], max(len(row.cells) for row in found.body)
    if len(_NUMBERED_PART.findall(text.head)) > 1:
        raise at(top.line, "numbered comments divide the rows, so they may be several graphs")
    if width > 2 and resembles_matrix(text.table.rows):
        raise at(top.line, "this may be a matrix")
    if width > 2 and _lists_all_pairs(found):
        raise at(top.line, "every pair is listed, with 0 or 1; keep only the rows that are edges")
    _refuse_text_rows(found, name)
    if found.named and found.header and len(found.header.cells) >= width:
        return
    guess = _Guess(found.body, found.header is not None, name, multi)
    tests = list(_WITH_FURTHER_CELLS) if guess.wide else []
    if set(guess.first).isdisjoint(guess.second):
        tests += _WITHOUT_A_COMMON_NAME
    for test in tests:
        if other := test(guess):
            raise at(top.line, other)


def are_triangles(rows: Sequence[Sequence[Hashable]]) -> bool:
    """Whether these are the faces of a closed surface, which have each edge in two of them."""
    if not 4 <= len(rows) <= _MOST_TRIANGLES or any(len(set(row)) != 3 or len(row) != 3 for row in rows):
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


def _lists_all_pairs(found: EdgeRows) -> bool:
    """A matrix in long form has a row for each pair, whether it is an edge or not."""
    if {row.cells[-1].casefold() for row in found.body} not in _YES_AND_NO:
        return False
    a, b = found.columns
    pairs = {frozenset((row.cells[a], row.cells[b])) for row in found.body if row.cells[a] != row.cells[b]}
    n = len({end for pair in pairs for end in pair})
    return n > 3 and 2 * len(pairs) == n * (n - 1)


def _refuse_text_rows(found: EdgeRows, name: dict[str, Name]) -> None:
    """A remark, a total, a second header or a table of labels shows as words that are in no other edge."""
    words = {cell for cell, vertex in name.items() if isinstance(vertex, str) and number(cell) is None}
    if not words:
        return
    body, (a, b) = found.body, found.columns
    uses = Counter(row.cells[i] for row in body for i in (a, b))
    once = {word for word in words if uses[word] == 1}
    is_numbered = len(name) > 2 * len(words)
    for row in body:
        if row.cells[a] not in once:
            continue
        is_last, is_apart = row is body[-1] and len(body) > 2, row.cells[b] in once
        if is_numbered and (is_apart or (is_last and len(words) == 1)):
            raise at(row.line, f"{row.shown} is text among numbered vertices; begin a comment with #")
        if (is_last and _TOTAL.fullmatch(row.cells[a])) or (is_apart and end_columns(row)):
            raise at(row.line, f"{row.shown} seems to be a total or a second header; keep only the edges")
    labels = list(takewhile(lambda row: row.cells[b] in once and row.cells[a].isdigit(), body))
    if 2 < len(labels) < len(body) and 2 * len(labels) == len(name):
        raise at(body[0].line, "the first rows seem to label the vertices; put a line with only # below them")


# What the rows may be, if the cells after the second are no attributes.


def _ragged_lists(guess: _Guess) -> str | None:
    if all(len(row.cells) == guess.width for row in guess.rows):
        return None
    if guess.has_header and not distinct(guess.first):
        return None
    if any(cell in guess.name for cell in guess.further):
        return f"the rows differ in length, so they may be lists and no edges; {_HEADER_OR_COLONS}"
    if not guess.has_header and not _numbers(guess.third):
        return f"the rows differ in length; quote any names with spaces, or {_HEADER}"
    return None


def _one_long_row(guess: _Guess) -> str | None:
    if len(guess.rows) == 1:
        return f"{guess.rows[0].shown} is too long for an edge, and is the only row; {_HEADER}"
    return None


def _a_row_for_each_vertex(guess: _Guess) -> str | None:
    if len(guess.rows) < 3:
        return None
    if _counts_up(guess.first):
        return "the first column may only number the rows; add a header, as in id,source,target"
    if distinct(guess.first) and all(cell in guess.name for cell in guess.further):
        return f"the rows may be edges with weights, or lists of neighbours; {_HEADER_OR_COLONS}"
    return None


def _better_columns(guess: _Guess) -> str | None:
    if not guess.multi and ends_are_elsewhere([row.cells for row in guess.rows]):
        return _ELSEWHERE
    return None


def _faces_or_several_edges(guess: _Guess) -> str | None:
    next_two = [cell for row in guess.wide for cell in row.cells[2:4]]
    vertices = sum(cell in guess.name for cell in next_two)
    if guess.width > 3 and len(set(next_two)) > 2 and 2 * vertices > len(next_two):
        return f"columns 3 and 4 hold vertices too, so a row may be a face or several edges; {_HEADER}"
    return None


def _a_square(guess: _Guess) -> str | None:
    """Labels and titles may add a row or column or two."""
    width, height = guess.width, len(guess.rows)
    is_square = width == height > 3 or (width > 4 and abs(width - height) <= 2)
    if is_square and (not guess.has_header or _numbers(guess.rows[0].cells[:-1])):
        return f"the table is about square, so it may be a matrix; {_HEADER}"
    return None


def _triangles(guess: _Guess) -> str | None:
    if are_triangles([row.cells for row in guess.rows]):
        return f"the rows seem to be the triangles of a surface; list the edges, or {_HEADER}"
    return None


_WITH_FURTHER_CELLS = (
    _ragged_lists,
    _one_long_row,
    _a_row_for_each_vertex,
    _better_columns,
    _faces_or_several_edges,
    _a_square,
    _triangles,
)

# Two columns without a common name are the two sides of a bipartite graph, or not both vertices at all.


def _graph6_strings(guess: _Guess) -> str | None:
    for i, column in enumerate((guess.first, guess.second), 1):
        if all(len(cell) > 2 and graph6.is_valid(cell.encode()) for cell in column) and distinct(column):
            return f"column {i} looks like graph6; keep that column alone"
    return None


def _a_column_of_weights(guess: _Guess) -> str | None:
    first, second = guess.first, guess.second
    if len(first) < 2:
        return None
    if _has_fractions(first) != _has_fractions(second) and not all("." in cell for cell in first + second):
        return f"column {1 if _has_fractions(first) else 2} seems to hold weights, not vertices; {_HEADER}"
    if (
        all(re.fullmatch(r"\S+ [0-9.]+", cell) for cell in second)
        and not any(" " in cell for cell in first)
        and len({cell.split()[0] for cell in second}) > 1
    ):
        return f"column 2 seems to hold a name and a weight; use one separator, or {_HEADER}"
    return None


def _something_between_the_ends(guess: _Guess) -> str | None:
    """The second column may hold a weight or a type, as in `a [13] b`, and the third the other end."""
    if len(guess.rows) < 2 or not guess.wide:
        return None
    first, second, third = set(guess.first), set(guess.second), set(guess.third)
    first_kinds, second_kinds, third_kinds = (set(map(_kind, column)) for column in (first, second, third))
    if third_kinds == {"number"}:
        is_between = second_kinds == {"other"} != first_kinds
    else:
        may_be_ends = third_kinds == first_kinds and len(third) > 1
        is_between = may_be_ends or first_kinds != second_kinds or not second.isdisjoint(third)
    return _ELSEWHERE if is_between or not first.isdisjoint(third) else None


def _only_stars(guess: _Guess) -> str | None:
    """Rows that are split wrongly each have something of their own, and so give only stars."""
    edges = len(set(zip(guess.first, guess.second, strict=True)))
    are_stars = edges in (len(set(guess.first)), len(set(guess.second)))
    if len(guess.rows) > 1 and are_stars and not _is_plain_enough(guess, edges):
        return f"read as edges, the rows give only stars, so they may be split wrongly; {_HEADER}"
    return None


_WITHOUT_A_COMMON_NAME = (_graph6_strings, _a_column_of_weights, _something_between_the_ends, _only_stars)


def _is_plain_enough(guess: _Guess, edges: int) -> bool:
    """A graph of stars is believed only where its table is as plain as can be."""
    first, second = guess.first, guess.second
    sides = len(set(first)), len(set(second))
    is_one_star, is_matching = 1 in sides, sides[0] == sides[1]
    plain = r"[\w ]+" if is_one_star else r"\w+|[^\W\d]{2,}(?: [^\W\d]{2,})+"
    if not all(re.fullmatch(plain, cell) for cell in first + second):
        return False
    if edges > 2 and distinct(first) and _numbers(second) and not _numbers(first):
        return False  # things, each with a number
    if not guess.wide:
        return True
    has_weights = all(len(row.cells) == 3 for row in guess.wide) and _numbers(guess.third)
    return has_weights and (is_one_star or is_matching) and edges == len(first)


def _kind(cell: str) -> str:
    if number(cell) is not None:
        return "number"
    return "word" if cell[:1].isalpha() else "other"


def _numbers(cells: list[str]) -> bool:
    return all(number(cell) is not None for cell in cells)


def _has_fractions(cells: list[str]) -> bool:
    return _numbers(cells) and not all(map(_WHOLE.fullmatch, cells))


def _counts_up(cells: list[str]) -> bool:
    start = natural(cells[0].rstrip("."))
    return start in (0, 1) and all(cell.rstrip(".") == str(i) for i, cell in enumerate(cells, start or 0))
