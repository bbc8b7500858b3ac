"""What a format is, what it is given, and the ways in which it says no."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property

from satcr.base.errors import InputError
from satcr.inputs.formats.raw import Finished, RawGraph
from satcr.inputs.formats.tables import cells, comments, table
from satcr.inputs.formats.tables.table import Table

COMMENTS = r"(?:\s++|(?:#|%|//).*+|/\*(?s:.*?)\*/|\(\*(?s:.*?)\*\))*+"
"""A pattern for any blanks and comments, in the style of any language that is read."""
_HEAD = 2**16
_OPENING = 2**13

Graphs = Iterator[RawGraph | Finished | InputError]
"""What a reader gives. It yields an error that spoils one graph, and raises one that spoils the rest."""


class Foreign(InputError):
    """The text is nothing like this format, so another format will explain it better."""


class Doubt(InputError):
    """The text may be misread, and a flag would settle it. `flags` says for each when it is the right one."""

    def __init__(self, cause: str, flags: dict[str, str]) -> None:
        super().__init__(cause, flags)
        self.flags = flags

    def __str__(self) -> str:
        return "; ".join([self.args[0], *(f"if {case}, give {flag}" for flag, case in self.flags.items())])


@dataclass(frozen=True)
class Options:
    """What the user said. `format` is one of `names.FORMATS`."""

    multi: bool = False
    header: bool | None = None
    format: str | None = None

    @property
    def trusted(self) -> bool:
        """Whoever names the format has settled that the text is nothing else."""
        return self.format is not None


@dataclass
class Text:
    """A decoded file. It is split only once, however many formats look at it."""

    string: str
    extension: str = ""

    @cached_property
    def head(self) -> str:
        return self.string[:_HEAD]

    @cached_property
    def opening(self) -> str:
        """Less than the `head`, for the slower tests of what format this is."""
        return self.string[:_OPENING]

    @cached_property
    def lines(self) -> list[cells.Line]:
        """Without blank lines, rules and comments."""
        return comments.removed(cells.lines(self.string))

    @cached_property
    def table(self) -> Table:
        return table.of_text(self.string)

    @property
    def is_empty(self) -> bool:
        return not self.lines


class Sheet(Text):
    """Cells that are cells already. It has no text, so that no rule for text can reach them."""

    def __init__(self, table: Table) -> None:
        super().__init__("")
        self.table = table

    @property
    def is_empty(self) -> bool:
        return not self.table.rows


@dataclass(frozen=True)
class Format:
    """`read` is the grammar. `signed` finds the format's own keywords, without which it would say no.

    A `bare` format can do without them. A `tabular` one reads rows of cells, and so the sheets of a workbook
    too. `extensions` only decide between readings that are all valid.
    """

    names: tuple[str, ...]
    read: Callable[[Text, Options], Graphs]
    signed: Callable[[Text], bool] = lambda text: False
    bare: bool = False
    tabular: bool = False
    extensions: tuple[str, ...] = ()


def begins(pattern: str) -> Callable[[Text], bool]:
    """Whether a text begins so, in any letter case."""
    return lambda text: re.match(pattern, text.head, re.IGNORECASE) is not None


def attempt(read: Callable[..., RawGraph], *arguments: object) -> RawGraph | InputError:
    """One graph of a collection, or in its place the error that spoils it."""
    try:
        return read(*arguments)
    except InputError as error:
        return error
