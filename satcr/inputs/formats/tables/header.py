"""What stands above the edges of an edge list: titles, and a header that may name the columns of the ends.

Skipping a row that is an edge gives a wrong graph, and so does reading a title as an edge. The words decide:
those of a title or a header occur in no edge, and are not named like the vertices. A row that could be either
is a doubt, which `--header` or `--no-header` settles.
"""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import dataclass, field

from satcr.inputs.formats.grammar import Doubt
from satcr.inputs.formats.places import at, quote
from satcr.inputs.formats.tables.cells import Row, number
from satcr.inputs.formats.tables.vertices import is_prose

_MAX_ROWS = 20
"""No more than this may stand above the edges."""
_MAX_COLUMNS = 100
_NOUN = "(?:node|vertex|id|name|label)?"
_ENDS = [
    [re.compile(f"{_NOUN}(?:{words}){_NOUN}") for words in pair]
    for pair in (
        ("source|src|from", "target|tgt|dst|dest|destination|to"),
        ("source|src|from|tail|start|origin", "target|tgt|dst|dest|destination|to|head|end"),
    )
]
_END = re.compile("(?:node|vertex|endpoint|end)(?:id)?[12ab]?|participant[ab]|neighbou?r")
_NO_END = re.compile(
    "weights?|costs?|length|distance|km|capacity|value|count|degree|label|type|colou?r|lat|latitude"
    "|index|edge(?:id)?|neighbou?rs|adjacent|adjacency"
)
_SHORT = {("u", "v"), ("i", "j"), ("x", "y"), ("a", "b"), ("v1", "v2"), ("n1", "n2"), ("id1", "id2")}
_TWINS = re.compile(
    r"(\w{3,})[1a] \1[2b]|(?:from|source|start)(\w+) (?:to|target|end)\2|(\w+)(?:from|source) \3(?:to|target)"
)
_NO_TWINS = re.compile("col|column|field|var|date|time|year")
_TITLE = re.compile(r"(?i)\b(?:graph|edges?|edgelist|vertices|nodes|network|table|export(?:ed)?)\b")
_OTHER_LIST = re.compile(
    r"(?i)\b(?:faces|triangles|hyperedges|cliques|(?:non-?|missing )edges|coordinates|complement.*)\W*$"
)


@dataclass
class EdgeRows:
    """`body` has an edge in each row, with its ends in `columns`, which are `named` if a header says so."""

    body: list[Row]
    columns: tuple[int, int] = (0, 1)
    header: Row | None = None
    named: bool = False
    notices: list[str] = field(default_factory=list)
    skipped: int = 0

    def skip(self, count: int, what: str) -> None:
        for row in self.body[:count]:
            self.notices.append(f"line {row.line} ({row.shown}) skipped as {what}")
        self.body = self.body[count:]
        self.skipped += count


def header_or_edge(row: Row, cause: str) -> Exception:
    """The doubt about a first row, with the two flags that settle it."""
    flags = {"--header": "it is no edge", "--no-header": "it is an edge"}
    return at(row.line, Doubt(f"{row.shown} {cause}", flags))


def find_edge_rows(rows: list[Row], insist: bool) -> EdgeRows:
    """The rows below titles and header. `insist` means that the user has said that the first is no edge."""
    found = EdgeRows(rows)
    if not _find_header(found, insist):
        _skip_titles(found, insist)
    for row in rows[: len(rows) - len(found.body)] if not insist else ():
        if row is not found.header or _OTHER_LIST.search(" ".join(row.cells[:2])):
            _check_title(row, found.body)
    if found.header and not found.named and not insist:
        for cell in found.header.cells[:2]:
            if _NO_END.fullmatch(_word(cell)):
                cause = f"the column {quote(cell)} is not an end of an edge"
                raise at(found.header.line, f"{cause}; two columns should be called source and target")
    return found


def end_columns(row: Row) -> tuple[int, int] | None:
    """The columns that this row calls the ends of an edge."""
    words = [_word(cell) for cell in row.cells[:_MAX_COLUMNS]]
    for patterns in _ENDS:
        sources, targets = ([i for i, word in enumerate(words) if end.fullmatch(word)] for end in patterns)
        if sources and targets:
            return sources[0], targets[0]
    ends = [i for i, word in enumerate(words) if _END.fullmatch(word)]
    return (ends[0], ends[1]) if len(ends) > 1 else None


def _word(cell: str) -> str:
    return re.sub(r"[\W_]", "", cell.casefold())


def _short_columns(row: Row) -> tuple[int, int] | None:
    """Letters such as u and v, unless they are among the labels A, B, C, … of a matrix."""
    words = [_word(cell) for cell in row.cells[:_MAX_COLUMNS]]
    if len(words) > 4 and 2 * sum(bool(re.fullmatch(r"[a-z][0-9]*", word)) for word in words) > len(words):
        return None
    return next(((i, i + 1) for i in range(len(words)) if tuple(words[i : i + 2]) in _SHORT), None)


def _twin_columns(row: Row, last: Row) -> tuple[int, int] | None:
    """The first two columns, if they are called as station1 and station2 are, and there is no station3."""
    words = [_word(cell) for cell in row.cells[:_MAX_COLUMNS]]
    if not (twins := _TWINS.fullmatch(" ".join(words[:2]))) or not _heads_numbers(row, last):
        return None
    stem = twins[1] or twins[2] or twins[3]
    is_other = (
        _NO_END.fullmatch(stem) or _NO_TWINS.fullmatch(stem) or f"{stem}3" in words or f"{stem}c" in words
    )
    return None if is_other else (0, 1)


def _find_header(found: EdgeRows, insist: bool) -> bool:
    """Looks for a row that names the columns of the two ends, with nothing but titles above it."""
    rows = found.body
    for i, row in enumerate(rows[:_MAX_ROWS]):
        columns = end_columns(row) or _short_columns(row) or _twin_columns(row, rows[-1])
        if columns is None or any(number(cell) is not None for cell in row.cells):
            continue
        # Joined files repeat their header.
        body = [other for other in rows[i + 1 :] if other.cells != row.cells]
        if not _is_header(row, columns, rows[:i], body, insist):
            return False
        found.skip(i, "a title")
        found.header, found.columns, found.named, found.body = row, columns, True, body
        return True
    return False


def _is_header(row: Row, columns: tuple[int, int], above: list[Row], body: list[Row], insist: bool) -> bool:
    """Whether a row with the words of a header is one. Vertices can be called u and v too."""
    ends = {other.cells[column] for other in body for column in columns if column < len(other.cells)}
    words = [row.cells[column] for column in columns]
    is_explicit = end_columns(row) is not None
    for title in above:
        if _may_be_an_edge(title.cells, ends, by_scheme=not is_explicit):
            return False
    if not ends.isdisjoint(words) and not (insist and (not above or is_explicit)):
        return False
    if insist or is_explicit or not _like_vertices(words, ends) or (body and _heads_numbers(row, body[-1])):
        return True
    if body and words[0].casefold() in "uix":  # u v, i j or x y, where a b is more likely an edge
        raise header_or_edge(row, "could be a header or an edge")
    return False


def _may_be_an_edge(cells: list[str], ends: set[str], by_scheme: bool) -> bool:
    if len(cells) < 2:
        return False
    return number(cells[0]) is not None or cells[0] in ends or (by_scheme and _like_vertices(cells, ends))


def _like_vertices(words: list[str], others: set[str]) -> bool:
    """Whether the words are named to the same scheme as other vertices, as c is to a, or n7 to n12."""

    def scheme(name: str) -> str:
        return "a" if len(name) == 1 and name.isalpha() else re.sub("[0-9]+", "0", name)

    return not others or {scheme(word) for word in words} <= {scheme(name) for name in others}


def _skip_titles(found: EdgeRows, insist: bool) -> None:
    """Skips the first rows while they are text that has nothing to do with the rest."""
    uses: Counter[str] = Counter()
    for _ in range(min(_MAX_ROWS, len(found.body) - 1)):
        row, last = found.body[0], found.body[-1]
        if not (words := [cell for cell in row.cells[:2] if cell and number(cell) is None]):
            return
        uses = uses or Counter(cell for row in found.body for cell in row.cells[:2])
        if any(uses[word] > 1 for word in words):
            return
        titled = _TITLE.search(" ".join(row.cells)) is not None
        if len(row.cells) > 1 and not titled and not insist and _is_edge(row, words, last, uses):
            return
        if len(row.cells) == len(last.cells) and not titled:
            found.header = row
            found.skip(1, "a header")
            return
        found.skip(1, "a title")


def _is_edge(row: Row, words: list[str], last: Row, uses: Counter[str]) -> bool:
    """Whether a first row, whose `words` occur nowhere else, is an edge all the same."""
    ends = set(row.cells[:2])
    numbered = 2 * sum(number(cell) is not None for cell in uses) > len(uses)
    if not numbered and any(uses[end] > 1 for end in ends):
        return True
    if _like_vertices(words, uses.keys() - ends) or any(number(cell) is not None for cell in row.cells[2:3]):
        return True
    if len(words) == len(ends - {""}) and (_heads_numbers(row, last) or len(row.cells) > len(last.cells) + 1):
        return False
    raise header_or_edge(row, "could be a title, a header or an edge")


def _heads_numbers(row: Row, last: Row) -> bool:
    """Whether the row has a word in some column in which the last row has a number."""
    columns = zip(row.cells, last.cells, strict=False)
    return any(number(top) is None and number(bottom) is not None for top, bottom in columns)


def _check_title(row: Row, body: list[Row]) -> None:
    """A title is passed over, so it must hold no part of the graph, and not announce something else."""
    title = " ".join(row.cells)
    if not is_prose(title.removesuffix(":=")):
        raise at(row.line, f"{row.shown} has a stray bracket or :=, so it is neither a title nor an edge")
    if _OTHER_LIST.search(title):
        raise at(row.line, f"{row.shown} announces something other than the edges of a graph")
    label, colon, rest = title.partition(":")
    last = re.findall(r"\w+", rest if colon else label)[-2:]
    if len(last) == 2 and len(row.cells) > 1 and not title.endswith(")"):
        ends = {cell for other in body for cell in other.cells[:2]}
        if ends.issuperset(last) or (colon and not ends.isdisjoint(last) and _like_vertices(last, ends)):
            raise at(row.line, f"{row.shown} seems to be a title and an edge; put them on two lines")
