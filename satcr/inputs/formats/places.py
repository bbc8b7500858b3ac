"""Saying where in a file something is wrong."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import contextmanager

from satcr.base.errors import InputError


def at(line: int, cause: object) -> InputError:
    return placed(f"line {line}", cause if isinstance(cause, InputError) else InputError(str(cause)))


def placed(place: str, error: InputError) -> InputError:
    """The same kind of error, with `place` before its message."""
    return type(error)(f"{place}: {error.args[0]}", *error.args[1:])


@contextmanager
def within(place: str) -> Iterator[None]:
    """Puts `place` before the message of an `InputError`."""
    try:
        yield
    except InputError as error:
        raise placed(place, error) from None


def quote(value: object) -> str:
    """A short, printable quotation of the user's text."""
    if isinstance(value, str):
        return repr(value if len(value) <= 40 else value[:40] + "…")
    text = repr(value)
    return text if len(text) <= 40 else text[:40] + "…"


def counted(count: int, noun: str, plural: str = "") -> str:
    """As in "2,000 edges". Results use `base.words.counted`, which leaves the comma out."""
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


class Tokens:
    """A cursor over group 1 of a pattern's matches, which is empty at the end of the text.

    The pattern must match everywhere, so that nothing is passed over unseen.
    """

    def __init__(self, pattern: re.Pattern[str], text: str) -> None:
        self.pattern, self.text = pattern, text
        self.seek(0)

    def seek(self, offset: int) -> None:
        self._matches = self.pattern.finditer(self.text, offset)
        self._match = next(self._matches)
        self.next: str = self._match[1]

    def take(self) -> str:
        """The next token, which is then left behind."""
        token = self.next
        if token:
            self._match = next(self._matches)
            self.next = self._match[1]
        return token

    def skip(self, token: str) -> bool:
        return self.next == token and bool(self.take())

    def expect(self, token: str) -> None:
        if not self.skip(token):
            raise self.unexpected(repr(token))

    @property
    def offset(self) -> int:
        return self._match.start(1)

    def unexpected(self, wanted: str) -> InputError:
        """The error for a next token that is not what was `wanted`."""
        if not self.next:
            return InputError(f"expected {wanted}, but the file ends here; is it cut off?")
        if self.next in ('"', "'"):
            return InputError("this quotation is never closed; is the file cut off?")
        return InputError(f"expected {wanted}, not {quote(self.next)}")

    def located(self, error: InputError, offset: int | None = None) -> InputError:
        """The error with the line and column of `offset`, by default those of the next token."""
        if offset is None:
            offset = self.offset if self.next else len(self.text.rstrip())
        line = self.text.count("\n", 0, offset) + 1
        column = offset - self.text.rfind("\n", 0, offset)
        return placed(f"line {line}, column {column}", error)
