"""Which cells are names of vertices, and which vertex each stands for."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Collection, Iterable, Sequence

from satcr.base.errors import InputError
from satcr.inputs.formats.places import at, quote
from satcr.inputs.formats.raw import Name, vertex_name
from satcr.inputs.formats.tables.cells import Quoted, Row

_WHOLE = re.compile(r"[0-9]{1,15}\.0+|[0-9](?:\.[0-9]+)?[eE]\+[0-9]{1,2}")
_SPELLED = re.compile(r"\+?(?:0(?=[0-9]))*+([0-9]++)(?:[.,]0*)?")
_PAIR_OF_BRACKETS = re.compile(r"\([^()\[\]{}]*\)|\[[^()\[\]{}]*\]|\{[^()\[\]{}]*\}")
_PART = re.compile(r"[^\s,;|()\[\]{}']+")
_NUMBERS = re.compile(r"[0-9]++[\s;][\s0-9.,;]++")
_SPREADSHEET_ERROR = re.compile(r"#(?:N/A|NV|[A-Z/0]{3,}[!?])")
_AS_TYPED = str.maketrans("‘’“”–—", "''\"\"--")
_NO_NAME = re.compile(
    r"[\0-/:-@\[-`{-~]*"  # only punctuation,
    r"|[,;:=&|\\].*|.*[,;:=&|\\]|<[^>]*|[^<]*>"  # what is left of a separator or bracket,
    r"|.*(?:->|<-|--|=>|[→↔]).*"  # an arrow,
    r"|(?:\W|[0-9]+\.|\w+:) .*"  # a bullet, number or label before a name,
    r"|\w+ ?=.*|(?i:from|to|source|target) ?:.*|\{.*:.*\}"  # or a key with its value
)


def names(cells: Iterable[str]) -> dict[str, Name]:
    """The vertex that each cell stands for. Spreadsheets and numpy write 3 as 3.0 or 3.0e+00."""
    named = {cell: vertex_name(str(cell)) for cell in dict.fromkeys(cells)}
    texts = [cell for cell, name in named.items() if isinstance(name, str)]
    if all(_WHOLE.fullmatch(cell) and float(cell).is_integer() for cell in texts):
        return named | {cell: int(float(cell)) for cell in texts}
    return named


def near_doubles(name: dict[str, Name], trusted: bool) -> list[str]:
    """A notice for two names such as Bonn and bonn.

    Two spellings of one number need the user's word. So do L'Aquila and L’Aquila, as a word processor changes
    such signs unasked.
    """
    if all(isinstance(vertex, int) for vertex in name.values()):
        return []
    seen: dict[str, str] = {}
    notices = []
    for cell in name:
        typed = cell.translate(_AS_TYPED)
        plain = " ".join(unicodedata.normalize("NFKC", typed).casefold().split())
        whole = _SPELLED.fullmatch(plain)
        alike = seen.setdefault(whole[1] if whole else plain, cell)
        if alike == cell:
            continue
        both = f"{quote(alike)} and {quote(cell)}"
        if (whole or alike.translate(_AS_TYPED) == typed) and not trusted:
            advice = "write them alike, or name the format with --format to keep them apart"
            raise InputError(f"{both} may be one vertex or two; {advice}")
        notices.append(f"{both} are read as two different vertices")
    return notices[:1]


def is_prose(text: str) -> bool:
    """Whether this has no stray bracket and no :=, which only a piece of some program has."""
    for _ in range(9):
        text = _PAIR_OF_BRACKETS.sub("", text)
    return re.search(r"[()\[\]{}]|:=", text) is None


def refuse_strays(rows: Sequence[Row], cells: Iterable[str]) -> None:
    """Under any flag, a spreadsheet's error is not a name. Nor is a piece of a program, unless in quotes."""
    for cell in cells:
        if cell.isalnum():
            continue
        if _SPREADSHEET_ERROR.fullmatch(cell):
            cause = "is an error from a spreadsheet"
        elif not isinstance(cell, Quoted) and not is_prose(cell):
            cause = "has a stray bracket or :="
        else:
            continue
        line = next(row.line for row in rows if cell in row.cells)
        raise at(line, f"{quote(cell)} {cause}, so it is not the name of a vertex")


def refuse_split_text(rows: Sequence[Row]) -> None:
    """A text such as (1,2) that was opened as a sheet leaves a bracket or a sign in a whole column."""
    first, second = ({row.cells[i] for row in rows} for i in (0, 1))
    if first.isdisjoint(second):
        for i, column in enumerate((first, second), 1):
            if all(not is_prose(cell) or _NO_NAME.fullmatch(cell) for cell in column):
                cause = f"column {i} seems to hold pieces of a text, such as {quote(rows[0].cells[i - 1])}"
                raise at(
                    rows[0].line, f"{cause}; if they are names, put the header source, target above them"
                )


def refuse_compounds(rows: Sequence[Row], cells: Collection[str], separator: str) -> None:
    """A row that was split wrongly leaves cells that are less or more than one name."""
    for cell in cells:
        if not cell.isalnum() and (cause := _not_one_name(cell, cells, separator)):
            line = next(row.line for row in rows if cell in row.cells)
            raise at(line, f"{quote(cell)} {cause}; put one edge in each row, and quote odd names")


def _not_one_name(cell: str, others: Collection[str], separator: str) -> str | None:
    parts = _PART.findall(cell)
    listed = len(parts) > 1 or cell[0] in "[{"
    if _NUMBERS.fullmatch(cell) or (listed and parts and all(part in others for part in parts)):
        return "seems to be a list of vertices"
    if isinstance(cell, Quoted):
        return None
    if _NO_NAME.fullmatch(cell) or (
        separator == "->" and re.search(r" & |: | :| -\w+$|[,;|=](?![^(]*\))", cell)
    ):
        return "is not a name"
    # Without a real separator, what follows the name of a vertex is a remark, unless it is "… am Main".
    first = re.match(r"(\w+)(?:[ :,;(\[{]|\.$)", cell)
    place = re.fullmatch(r"[^\W\d]{6,} [^\d\[]+", cell) and not cell.partition(" ")[2].islower()
    if separator in (" ", "->") and first and first[1] in others and not place:
        return f"may be the vertex {quote(first[1])} and something else"
    return None
