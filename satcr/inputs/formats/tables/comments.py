"""Telling comments from names that look like them.

In a text, #, % and // begin a comment. But CSV has no comments, and vertices are called `#1` or `House #2`.
To drop such a row, or to cut such a name short, would silently give another graph. So the table is first read
without all that could be a comment, and each piece that was dropped is then held against the cells that are
left. It is put back if they show it to be a name. If they cannot tell, the table is in doubt.
"""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import cached_property

from satcr.base.errors import InputError
from satcr.inputs.formats.places import counted, quote
from satcr.inputs.formats.tables.cells import DELIMITERS, QUOTED, Line, Row, number, split

_MARKS = "#%/"
# A spreadsheet program puts a comment in quotes if it has a comma.
_WHOLE_LINE = re.compile(r'\s*+(?:#|%|//|"#(?:[^"]|"")*+"[\s,;]*+\Z)')
_AT_THE_END = re.compile(rf"{QUOTED}|(?<=[^\s,;])(\s++(?:#|//|%\s)(?s:.*))")
_SPACED = re.compile(r"\s*+[#%/]++(?:\s|\Z)")


@dataclass
class Judgement:
    """`rows` are the lines that are rows, although they begin with a mark. `names` are the lines in which a
    later mark is part of a name. `doubt` says what could be either.
    """

    rows: set[int] = field(default_factory=set)
    names: set[int] = field(default_factory=set)
    notices: list[str] = field(default_factory=list)
    doubt: str | None = None


def has_marks(text: str) -> bool:
    return "#" in text or "%" in text or "//" in text


def is_comment(line: str) -> bool:
    return _WHOLE_LINE.match(line) is not None


def removed(lines: list[Line], judgement: Judgement | None = None) -> list[Line]:
    """The lines without their comments, but with whatever the judgement puts back."""
    judgement = judgement or Judgement()
    kept = []
    for line, content in lines:
        if not has_marks(content) or line in judgement.rows or line in judgement.names:
            kept.append((line, content))
        elif not is_comment(content):
            kept.append((line, _cut(content)[0]))
    return kept


def judge(lines: list[Line], rows: list[Row], separator: str) -> Judgement:
    """`rows` is the table of these lines without all that could be a comment."""
    evidence = _Evidence(lines, rows, separator)
    judgement = Judgement()
    _judge_whole_lines(evidence, judgement)
    if evidence.is_csv:
        _judge_ends_of_cells(evidence, judgement)
    else:
        _judge_last_words(evidence, judgement)
    return judgement


class _Evidence:
    """What the rest of the table says about a piece that could be a comment."""

    def __init__(self, lines: list[Line], rows: list[Row], separator: str) -> None:
        self.rows, self.separator, self.is_csv = rows, separator, separator in DELIMITERS
        marked = [(line, content) for line, content in lines if has_marks(content)]
        self.whole_lines = {line: self.cells(content) for line, content in marked if is_comment(content)}
        self.cut_lines = {
            line: content for line, content in marked if line not in self.whole_lines and _cut(content)[1]
        }

    @cached_property
    def like_rows(self) -> dict[int, list[str]]:
        """The whole lines that have cells enough for a row. Where spaces separate, a lone mark is no name."""
        return {
            line: cells
            for line, cells in self.whole_lines.items()
            if len(cells) > 1 and (self.is_csv or not _SPACED.match(cells[0]))
        }

    @cached_property
    def later_in_marked_lines(self) -> set[str]:
        return {cell for first, *others in self.like_rows.values() for cell in others if cell != first}

    @cached_property
    def marked_lines_with(self) -> Counter[str]:
        return Counter(cell for cells in self.like_rows.values() for cell in set(cells))

    def cells(self, content: str) -> list[str]:
        try:
            return [cell for cell in split(0, content, self.separator) if cell]
        except InputError:
            return []

    @cached_property
    def uses(self) -> Counter[str]:
        """How often each cell occurs, if no mark within a line is a comment."""
        whole = Counter(cell for row in self.rows if row.line not in self.cut_lines for cell in row.cells)
        return whole + Counter(cell for content in self.cut_lines.values() for cell in self.cells(content))

    @cached_property
    def width(self) -> int:
        """That of the first row that has no mark, which may be a header."""
        return next((len(row.cells) for row in self.rows if row.line not in self.cut_lines), 2)

    @cached_property
    def is_numbered(self) -> bool:
        """Whether the rows below a possible header begin with two numbers."""
        ends = {cell for row in self.rows[1:] for cell in row.cells[:2]}
        return bool(ends) and all(number(cell) is not None for cell in ends)


class _Reading(Enum):
    """What a piece that begins with a mark seems to be."""

    NAME = auto()
    COMMENT = auto()
    SWITCHED_OFF = auto()
    """A row that somebody has made a comment of."""
    EITHER = auto()


def _judge_whole_lines(evidence: _Evidence, judgement: Judgement) -> None:
    lines: dict[_Reading, list[int]] = defaultdict(list)
    for line in evidence.like_rows:
        lines[_read_whole_line(evidence, line)].append(line)
    doubtful, switched_off = lines[_Reading.EITHER], lines[_Reading.SWITCHED_OFF]
    if lines[_Reading.NAME]:  # Then this file has such names, which settles the doubtful lines too.
        judgement.rows.update(lines[_Reading.NAME], doubtful)
    elif doubtful:
        name = quote(evidence.like_rows[doubtful[0]][0])
        judgement.doubt = f"line {doubtful[0]}: this could be a comment, or a row of the vertex {name}"
    if switched_off:
        rows = counted(len(switched_off), "row")
        judgement.notices.append(f"{rows} behind a comment mark skipped, the first in line {switched_off[0]}")


def _read_whole_line(evidence: _Evidence, line: int) -> _Reading:
    """A line such as `#1,b` is a row if `#1` is a cell elsewhere, and in doubt if only `b` is."""
    cells, is_csv = evidence.like_rows[line], evidence.is_csv
    first = cells[0]
    unmarked, is_spaced = first.lstrip(_MARKS + " "), _SPACED.match(first) is not None
    if first in evidence.uses or (is_csv and first in evidence.later_in_marked_lines):
        return _Reading.NAME
    if unmarked in evidence.uses:
        # People switch an edge off with a mark, but seldom in CSV, where #a may stand beside a.
        is_usual = is_spaced or evidence.is_numbered or not is_csv
        return _Reading.SWITCHED_OFF if is_usual else _Reading.EITHER
    if is_spaced and evidence.is_numbered and number(unmarked) is None:
        return _Reading.COMMENT  # as in "# vertices, 10"
    shares_a_cell = is_csv and any(evidence.marked_lines_with[cell] > 1 for cell in cells)
    return _Reading.EITHER if shares_a_cell or _looks_like_a_row(evidence, line) else _Reading.COMMENT


def _looks_like_a_row(evidence: _Evidence, line: int) -> bool:
    """Whether the line has a cell of the table, or stands among the rows and is as wide as they are."""
    first, second, *others = evidence.whole_lines[line]
    if second in evidence.uses or (second[0] in _MARKS and any(map(str.isalnum, second))):
        return True
    if not evidence.is_csv:
        return False
    if any(cell in evidence.uses for cell in others):
        return True
    above = [row for row in evidence.rows[:1] if row.line < line]
    return not _SPACED.match(first) and any(len(row.cells) == len(others) + 2 for row in above)


def _judge_ends_of_cells(evidence: _Evidence, judgement: Judgement) -> None:
    """In `a,House #2`, is the second cell `House` or `House #2`? One answer must hold for the whole file."""
    votes: dict[_Reading | None, int] = {}  # the first line that speaks for each
    names_by_stem: dict[str, set[str]] = defaultdict(set)
    for line, content in evidence.cut_lines.items():
        before, comment = _cut(content)
        short, long = evidence.cells(before), evidence.cells(content)
        if len(short) < len(long) and (len(short) < 2 or len(long) == evidence.width):
            vote: _Reading | None = _Reading.NAME  # Without the rest, the row would lack a cell.
        elif not 0 < len(short) <= len(long) or short[-1] == long[len(short) - 1]:
            vote = _Reading.COMMENT  # It follows a closing quote or a separator, and so cuts no name short.
        else:
            stem, name = short[-1], long[len(short) - 1]
            names_by_stem[stem].add(name)
            vote = _vote(evidence, stem, name, comment)
        votes.setdefault(vote, line)
    silent = votes.pop(None, 0)
    would_merge = any(len(names) > 1 for names in names_by_stem.values())
    if _Reading.EITHER in votes or len(votes) > 1 or (would_merge and not votes):
        line = votes.get(_Reading.EITHER) or votes.get(_Reading.NAME) or silent
        comment = quote(_cut(evidence.cut_lines[line])[1].strip())
        judgement.doubt = f"line {line}: {comment} could be a comment, or the end of a name"
    elif _Reading.COMMENT not in votes:
        judgement.names.update(evidence.cut_lines)


def _vote(evidence: _Evidence, stem: str, name: str, comment: str) -> _Reading | None:
    """Whether a cell is the `name`, or its `stem` and a `comment`. None if nothing speaks for either."""
    is_spaced, recurs = _SPACED.match(comment) is not None, evidence.uses[name] > 1
    if comment.startswith("  "):
        return _Reading.COMMENT
    is_percentage = comment.startswith(" %")
    if number(stem) is not None and not is_percentage and (is_spaced or stem in evidence.uses):
        return _Reading.COMMENT
    if stem in evidence.uses:
        return _Reading.COMMENT if is_spaced and not recurs else _Reading.EITHER
    return _Reading.NAME if recurs or not is_spaced else None


def _judge_last_words(evidence: _Evidence, judgement: Judgement) -> None:
    """In `a b #1`, the last word may be a vertex if it also begins a line."""
    firsts = {cells[0] for cells in evidence.whole_lines.values() if cells and not _SPACED.match(cells[0])}
    for line, content in evidence.cut_lines.items():
        if (word := _cut(content)[1].split()[0]) in firsts:
            judgement.doubt = f"line {line}: {quote(word)} could begin a comment, or be a vertex"
            return


def _cut(content: str) -> tuple[str, str]:
    """A line before its first mark outside quotes, and from there on."""
    for match in _AT_THE_END.finditer(content):
        if match[1]:
            return content[: match.start()], match[1]
    return content, ""
