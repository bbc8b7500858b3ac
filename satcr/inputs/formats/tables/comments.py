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
class Verdict:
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


def removed(lines: list[Line], verdict: Verdict | None = None) -> list[Line]:
    """The lines without their comments, but with whatever the verdict puts back."""
    verdict = verdict or Verdict()
    kept = []
    for line, content in lines:
        if not has_marks(content) or line in verdict.rows or line in verdict.names:
            kept.append((line, content))
        elif not is_comment(content):
            kept.append((line, _cut(content)[0]))
    return kept


def judge(lines: list[Line], rows: list[Row], separator: str) -> Verdict:
    """`rows` is the table of these lines without all that could be a comment."""
    evidence = _Evidence(lines, rows, separator)
    verdict = Verdict()
    _judge_whole_lines(evidence, verdict)
    if separator in DELIMITERS:
        _judge_ends_of_cells(evidence, verdict)
    else:
        _judge_last_words(evidence, verdict)
    return verdict


class _Evidence:
    """What the rest of the table says about a piece that could be a comment."""

    def __init__(self, lines: list[Line], rows: list[Row], separator: str) -> None:
        self.rows, self.separator = rows, separator
        marked = [(line, content) for line, content in lines if has_marks(content)]
        self.whole_lines = {line: self.cells(content) for line, content in marked if is_comment(content)}
        self.cut_lines = {
            line: content for line, content in marked if line not in self.whole_lines and _cut(content)[1]
        }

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


def _judge_whole_lines(evidence: _Evidence, verdict: Verdict) -> None:
    """A line such as `#1,b` is a row if `#1` is a cell elsewhere, and in doubt if only `b` is."""
    is_csv = evidence.separator in DELIMITERS
    wide = {line: cells for line, cells in evidence.whole_lines.items() if len(cells) > 1}
    if not is_csv:
        wide = {line: cells for line, cells in wide.items() if not _SPACED.match(cells[0])}
    later = {cell for first, *others in wide.values() for cell in others if cell != first}
    lines_with = Counter(cell for cells in wide.values() for cell in set(cells))
    certain: list[int] = []
    possible: list[int] = []
    switched_off: list[int] = []
    for line, cells in wide.items():
        first, is_spaced = cells[0], _SPACED.match(cells[0]) is not None
        unmarked = first.lstrip(_MARKS + " ")
        if first in evidence.uses or (is_csv and first in later):
            certain.append(line)
        elif unmarked in evidence.uses:
            # People switch an edge off with a mark, but seldom in CSV, where #a may stand beside a.
            is_usual = is_spaced or evidence.is_numbered or not is_csv
            (switched_off if is_usual else possible).append(line)
        elif is_spaced and evidence.is_numbered and number(unmarked) is None:
            continue  # as in "# vertices, 10"
        elif _looks_like_a_row(evidence, line) or (is_csv and any(lines_with[cell] > 1 for cell in cells)):
            possible.append(line)
    if certain:
        verdict.rows.update(certain, possible)
    elif possible:
        name = quote(wide[possible[0]][0])
        verdict.doubt = f"line {possible[0]}: this could be a comment, or a row of the vertex {name}"
    if switched_off:
        rows = counted(len(switched_off), "row")
        verdict.notices.append(f"{rows} behind a comment mark skipped, the first in line {switched_off[0]}")


def _looks_like_a_row(evidence: _Evidence, line: int) -> bool:
    """Whether the line has a cell of the table, or stands among the rows and is as wide as they are."""
    first, second, *others = evidence.whole_lines[line]
    if second in evidence.uses or (second[0] in _MARKS and any(map(str.isalnum, second))):
        return True
    if evidence.separator not in DELIMITERS:
        return False
    if any(cell in evidence.uses for cell in others):
        return True
    above = [row for row in evidence.rows[:1] if row.line < line]
    return not _SPACED.match(first) and any(len(row.cells) == len(others) + 2 for row in above)


def _judge_ends_of_cells(evidence: _Evidence, verdict: Verdict) -> None:
    """In `a,House #2`, is the second cell `House` or `House #2`? One answer must hold for the whole file."""
    votes: dict[str | None, int] = {}
    names_by_stem: dict[str, set[str]] = defaultdict(set)
    for line, content in evidence.cut_lines.items():
        before, comment = _cut(content)
        short, long = evidence.cells(before), evidence.cells(content)
        if len(short) < len(long) and (len(short) < 2 or len(long) == evidence.width):
            vote: str | None = "name"  # Without the rest, the row would lack a cell.
        elif not 0 < len(short) <= len(long) or short[-1] == long[len(short) - 1]:
            vote = "comment"  # It follows a closing quote or a separator, and so cuts no name short.
        else:
            stem, name = short[-1], long[len(short) - 1]
            names_by_stem[stem].add(name)
            vote = _vote(evidence, stem, name, comment)
        votes.setdefault(vote, line)
    silent = votes.pop(None, 0)
    would_merge = any(len(names) > 1 for names in names_by_stem.values())
    if "doubt" in votes or len(votes) > 1 or (would_merge and not votes):
        line = votes.get("doubt") or votes.get("name") or silent
        comment = quote(_cut(evidence.cut_lines[line])[1].strip())
        verdict.doubt = f"line {line}: {comment} could be a comment, or the end of a name"
    elif "comment" not in votes:
        verdict.names.update(evidence.cut_lines)


def _vote(evidence: _Evidence, stem: str, name: str, comment: str) -> str | None:
    """Whether a cell is the `name`, or its `stem` and a `comment`. None if nothing speaks for either."""
    is_spaced, recurs = _SPACED.match(comment) is not None, evidence.uses[name] > 1
    if comment.startswith("  "):
        return "comment"
    is_percentage = comment.startswith(" %")
    if number(stem) is not None and not is_percentage and (is_spaced or stem in evidence.uses):
        return "comment"
    if stem in evidence.uses:
        return "comment" if is_spaced and not recurs else "doubt"
    return "name" if recurs or not is_spaced else None


def _judge_last_words(evidence: _Evidence, verdict: Verdict) -> None:
    """In `a b #1`, the last word may be a vertex if it also begins a line."""
    firsts = {cells[0] for cells in evidence.whole_lines.values() if cells and not _SPACED.match(cells[0])}
    for line, content in evidence.cut_lines.items():
        if (word := _cut(content)[1].split()[0]) in firsts:
            verdict.doubt = f"line {line}: {quote(word)} could begin a comment, or be a vertex"
            return


def _cut(content: str) -> tuple[str, str]:
    """A line before its first mark outside quotes, and from there on."""
    for match in _AT_THE_END.finditer(content):
        if match[1]:
            return content[: match.start()], match[1]
    return content, ""
