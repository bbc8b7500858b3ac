"""Text as rows of cells, for edge lists, matrices and adjacency lists: lines, separators and quotes."""

from __future__ import annotations

import csv
import re
import unicodedata
from typing import NamedTuple

from satcr.inputs import limits
from satcr.inputs.formats.places import at, quote

QUOTED = r""""(?:[^"]|"")*+"|(?<!\w)'[^']*+'(?!\w)"""
_GROUP = r"\([^()]*+\)|\{[^{}]*+\}"
_WORD = re.compile(rf"(?:{QUOTED}|{_GROUP})(?!\S)|\S+")
_OPAQUE = re.compile(rf"{QUOTED}|{_GROUP}")
_SPECIAL = re.compile(r"""["'({]""")
_ARROW = re.compile(r"<->|<=>|-->|->|--|[→↔]|\s[-–—]\s")
_DASHED = re.compile(r"\s*\w+[-–]\w+\s*")
_NUMBER = re.compile(r"[-+]?(?:[0-9]++(?:[.,][0-9]*+)?|\.[0-9]++)(?:[eE][-+]?[0-9]{1,3})?")
_RULE = re.compile(r"(?m)^[ |:+]*+[-=]{3}[-= |:+]*$")
_CELL_IN_QUOTES = re.compile(r'(?m)(?:^|(?<=[,;\t|])) *+"(?:[^"]++|"")*+" *+(?=[,;\t|]|$)')
_ODD_SPACES = str.maketrans("\u00a0\u202f", "  ", "\u200b")
_CURLY_QUOTES = str.maketrans("“”„", '"""')

DELIMITERS = ("\t", ";", ",", "|")
"""The separators with which a name may have spaces."""

Line = tuple[int, str]
"""A line of a text, after its number."""


class Row(NamedTuple):
    """`blanks` counts the empty cells at the end, which `cells` leaves out."""

    line: int
    cells: list[str]
    blanks: int = 0

    @property
    def shown(self) -> str:
        return quote(" ".join(self.cells[:20]).strip())

    @property
    def has_networkx_attributes(self) -> bool:
        """As in `1 2 {'weight': 2}`, which can be nothing but an edge."""
        return len(self.cells) > 2 and self.cells[2].startswith(("{}", "{'", '{"'))


class Quoted(str):
    """A cell that was in quotes or in a workbook, and so is one name whatever it holds."""

    __slots__ = ()


class InSingleQuotes(Quoted):
    __slots__ = ()


def plain_spelling(text: str) -> str:
    """One spelling for what looks the same: accents are composed, and spaces are ordinary."""
    return text if text.isascii() else unicodedata.normalize("NFC", text).translate(_ODD_SPACES)


def lines(text: str) -> list[Line]:
    """The lines that are not blank or rules."""
    limits.check(text.count("\n"), 2 * limits.MAX_ROWS, "lines")
    if not text.isascii():
        text = plain_spelling(text).translate(_CURLY_QUOTES)
    if "---" in text or "===" in text:
        text = _RULE.sub("", text)
    kept = [(number, line) for number, line in enumerate(text.split("\n"), 1) if line.strip(" \t,;")]
    limits.check(len(kept), limits.MAX_ROWS, "rows")
    return kept


def records(text: str) -> list[Line]:
    """As `lines`, but a line break in a quoted cell does not end the line."""
    if '"' not in text or all(line.count('"') % 2 == 0 for line in text.split("\n")):
        return lines(text)
    # Decoding has turned each carriage return into a line feed, so it is free to stand in for one.
    joined = _CELL_IN_QUOTES.sub(lambda cell: cell[0].replace("\n", "\r"), text)
    found, hidden = [], 0
    for number, line in lines(joined):
        found.append((number + hidden, line.replace("\r", "\n")))
        hidden += line.count("\r")
    return found


def split(number: int, line: str, separator: str) -> list[str]:
    """The cells of a line. The separators "->" and "-" stand for any arrow and any dash."""
    if separator == "->":
        return [_unquoted(cell.strip(" \t,;")) for cell in _ARROW.split(line)]
    if separator == "-":
        return [cell.strip() for cell in re.split("[-–]", line)]
    has_quotes_or_brackets = _SPECIAL.search(line)
    if separator == " ":
        return _split_at_spaces(number, line) if has_quotes_or_brackets else line.rstrip("; ").split()
    if has_quotes_or_brackets:
        return _split_as_csv(number, line, separator)
    return [cell.strip() for cell in line.split(separator)]


def _split_at_spaces(number: int, line: str) -> list[str]:
    """What is in quotes or brackets stays together, as the vertex (0, 1) of a grid must."""
    words = _WORD.findall(line)
    if any(word[0] == '"' and (len(word) == 1 or word[-1] != '"') for word in words):
        raise at(number, "a quotation is not closed")
    return [_unquoted(word) for word in words]


def _split_as_csv(number: int, line: str, separator: str) -> list[str]:
    """Beyond CSV itself, this allows single quotes, spaces round a quoted cell, and commas in brackets."""
    cells = line[1:-1].split(f'"{separator}"')
    if line[0] == line[-1] == '"' and line.count('"') == 2 * len(cells):  # Quick, where all are in quotes.
        return [Quoted(cell.strip()) for cell in cells]
    tight = re.sub(rf'" +(?={re.escape(separator)}|$)', '"', line) if '" ' in line else line
    has_single_quotes = line.startswith("'") and '"' not in line and line.count("'") % 2 == 0
    mark = "'" if has_single_quotes else '"'
    try:
        reader = csv.reader([tight], delimiter=separator, quotechar=mark, skipinitialspace=True, strict=True)
        cells = next(reader)
    except csv.Error as error:
        raise at(number, f"cannot split {quote(line)} into cells: {error}") from None
    if separator == "," and '"' not in line and any(cell.count("(") != cell.count(")") for cell in cells):
        cells = re.split(r",(?![^(]*?\))", line)
    return [_after_csv(cell, line, mark) for cell in cells]


def _after_csv(cell: str, line: str, mark: str) -> str:
    """The csv module does not say which cells were in quotes, so they are looked up in the line."""
    if mark + cell.replace(mark, 2 * mark) + mark not in line:
        return _unquoted(cell.strip(), "'")
    return (Quoted if mark == '"' else InSingleQuotes)(cell.strip())


def number(cell: str) -> float | None:
    """The value of a cell that is a number, with a decimal point or comma."""
    return float(cell.replace(",", ".")) if _NUMBER.fullmatch(cell) else None


def distinct(cells: list[str]) -> bool:
    return len(set(cells)) == len(cells)


def _unquoted(cell: str, marks: str = "\"'") -> str:
    if len(cell) > 1 and cell[0] == cell[-1] and cell[0] in marks:
        return (Quoted if cell[0] == '"' else InSingleQuotes)(cell[1:-1].replace('""', '"').strip())
    return cell


def separator(sample: list[Line]) -> str:
    """What separates the cells in at least half of these lines."""
    bare = [_OPAQUE.sub("x", line[:1000]).strip(" ") for _, line in sample]
    bare = [line for line in bare if not line.isalnum()] or bare

    def usual(pattern: str | re.Pattern[str]) -> bool:
        return 2 * sum(re.search(pattern, line) is not None for line in bare) >= len(bare)

    if usual(rf"^[^,;\t]*?(?:{_ARROW.pattern})"):
        return "->"
    # Whatever follows two numbers, such as a weight with a decimal comma, does not separate them.
    if usual(r"^[0-9]+ +[0-9]+(?:\s|$)"):
        return " "
    for delimiter in DELIMITERS:
        if usual(rf"[{delimiter}][^\w]*\w") and not (delimiter == "\t" and usual(r"^[^\t]*[,;]\t")):
            return delimiter
    return "-" if usual(rf"^{_DASHED.pattern}$") else " "
