"""Reading a stranger's file: the zip, its limits, and JSON values of the right type and range.

Throughout the checker, a value of the type `Any` comes from the file and may be anything. It passes through
`field`, `items`, `integer` and the like before it is used. Their argument `what` names it in the message.
"""

from __future__ import annotations

import json
import os
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, BinaryIO

from numpy.typing import NDArray

Array = NDArray[Any]

MAX_BYTES = 2**31
"""The default limit on the unpacked size. The limits on memory are in proportion to it."""
MAX_UNPACKING_RATIO = 100
HUGE = 2**256
"""Bounds, multipliers and divisors stay below this. They are Python integers, which do not overflow."""


class Rejected(Exception):
    """The certificate does not prove what it says."""


def require(condition: Any, otherwise: str) -> None:
    """A condition of the proof. Without it the certificate is rejected, with this message."""
    if not condition:
        raise Rejected(otherwise)


@contextmanager
def within(place: str) -> Iterator[None]:
    """Name the place of whatever fails inside."""
    try:
        yield
    except Rejected as error:
        raise Rejected(f"{place}: {error}") from None


def field(record: Any, name: str) -> Any:
    """A field that the JSON object must have."""
    require(type(record) is dict and name in record, f"the field '{name}' is missing")
    return record[name]


def items(value: Any, what: str, length: int | None = None) -> list[Any]:
    """A list, of this length if one is given."""
    require(type(value) is list, f"{what} must be a list")
    require(length in (None, len(value)), f"{what} must have {length} entries")
    return value


def integer(value: Any, what: str, low: int = -HUGE, end: int = HUGE) -> int:
    """An integer in range(low, end). Neither true nor 1.0 is one."""
    require(type(value) is int, f"{what} must be an integer")
    require(low <= value < end, f"{what} is out of range")
    return value


def integers(value: Any, what: str, low: int, end: int, length: int | None = None) -> list[int]:
    """A list of integers in range(low, end)."""
    require(set(map(type, items(value, what, length))) <= {int}, f"{what} must be integers")
    require(not value or (low <= min(value) and max(value) < end), f"{what} must be in range")
    return value


def distinct(value: Any, what: str, end: int, length: int | None = None) -> list[int]:
    """A list of distinct integers in range(end)."""
    require(len(set(integers(value, what, 0, end, length))) == len(value), f"{what} must be distinct")
    return value


def earlier(known: list[Any], number: Any, what: str) -> Any:
    """The entry with this number. References point backwards only, so no argument is circular."""
    require(type(number) is int and 0 <= number < len(known), f"it refers to a {what} that is not before it")
    return known[number]


class Budget:
    """Counts the numbers that a few bytes of a certificate make the checker hold.

    It only keeps a small file from filling the memory. What is spent is a rough estimate, with a few dozen
    numbers for each Python object, and no proof rests on it.
    """

    def __init__(self, numbers: int, what: str) -> None:
        self._left = numbers
        self._message = f"{what} expands beyond the limit of {numbers} numbers; --max-bytes raises it"

    def spend(self, numbers: int) -> None:
        self._left -= numbers
        require(self._left >= 0, self._message)


class Archive:
    """A zip file whose members are only ever read into memory, and the limits that go with `max_bytes`.

    `max_text` limits the bytes of one JSON value, and `max_numbers` what is held for one formula, for the
    facts of one lemma, or for all instances. `max_work` limits the numbers that hold one clausal proof, and
    the steps that all averages take.
    """

    def __init__(self, file: BinaryIO, max_bytes: int) -> None:
        self.max_text = self.max_numbers = max_bytes // 32
        self.max_work = max_bytes // 8
        with _unpacking():
            self._zip = zipfile.ZipFile(file)
        members = self._zip.infolist()
        self._names = {member.filename for member in members}
        require(len(self._names) == len(members), "two members have the same name")
        size = sum(member.file_size for member in members)
        require(size <= max_bytes, f"it unpacks to {size} bytes, above the limit of {max_bytes}")
        packed = file.seek(0, os.SEEK_END)
        require(
            size <= max_bytes // 64 or size <= MAX_UNPACKING_RATIO * packed,
            f"it unpacks to over {MAX_UNPACKING_RATIO} times its size",
        )
        methods = {member.compress_type for member in members}
        require(methods <= {zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED}, "members must be stored or deflated")

    def read(self, name: str) -> bytes:
        """The bytes of a member, and no more of them than the archive has declared."""
        size = self._size(name)
        with _unpacking(), self._zip.open(name) as member:
            return member.read(size)

    def json(self, name: str) -> Any:
        """A member that is one JSON value."""
        self._limit_text(name, self._size(name))
        return _parse(self.read(name), name)

    def json_lines(self, name: str) -> Iterator[Any]:
        """A member with a JSON value on each line. Only one line is in memory at a time."""
        self._require_member(name)
        with _unpacking(), self._zip.open(name) as member:
            lines = iter(lambda: member.readline(self.max_text + 1), b"")
            for number, line in enumerate(lines, 1):
                place = f"line {number} of {name}"
                self._limit_text(place, len(line))
                yield _parse(line, place)

    def _require_member(self, name: str) -> None:
        require(name in self._names, f"the member {name} is missing")

    def _size(self, name: str) -> int:
        self._require_member(name)
        return self._zip.getinfo(name).file_size

    def _limit_text(self, what: str, size: int) -> None:
        require(size <= self.max_text, f"{what} is above the limit of {self.max_text} bytes")


@contextmanager
def _unpacking() -> Iterator[None]:
    try:
        yield
    except Rejected:
        raise
    except Exception as error:  # zipfile and zlib have a dozen ways to say so
        raise Rejected(f"the file is not an intact zip archive ({error})") from None


def _parse(text: bytes, what: str) -> Any:
    try:
        return json.loads(text.decode(), object_pairs_hook=_record)
    except (ValueError, RecursionError):
        raise Rejected(f"{what} is not valid JSON") from None


def _record(fields: list[tuple[str, Any]]) -> dict[str, Any]:
    # Otherwise two readers could see two statements.
    require(len(dict(fields)) == len(fields), "a JSON object has two fields of the same name")
    return dict(fields)
