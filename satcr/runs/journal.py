"""A folder of results that survive a kill, a second run and a later release.

A manifest names the format's version and what the folder was begun for. `results.jsonl` has a line of JSON,
called a record, for each graph. While a run lasts it is a journal: each new record is appended, so a kill can
spoil only the last line. It is tidied to one line a graph when a run starts and when it ends. A lock keeps a
second run out. The folders of a census and of `solve --work` are both of this kind.
"""

from __future__ import annotations

import json
import os
import sys
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from typing import Any, ClassVar, Generic, Protocol, TypeVar

from satcr.base.errors import InputError
from satcr.base.files import append, make_folder, write_atomically, writing


class JournalRecord(Protocol):
    def to_json(self) -> dict[str, Any]: ...


R = TypeVar("R", bound=JournalRecord)


class Journal(ABC, Generic[R]):
    """`records` has the best result so far for each key. `notices` tells what was mended.

    `purpose` goes into the manifest of a new folder.
    """

    NOUN: ClassVar[str]
    """What runs in the folder. The manifest is NOUN.json."""
    VERSION: ClassVar[int]
    OUTPUTS: ClassVar[tuple[str, ...]] = ()
    """Further names that a run may overwrite, and which a new folder must therefore not have."""
    SYNCED: ClassVar[bool] = True
    """Whether each line must survive a power cut."""

    def __init__(self, path: str | os.PathLike[str], purpose: Mapping[str, Any]) -> None:
        self.path, self.purpose = make_folder(path), purpose
        self.records: dict[Any, R] = {}
        self.notices: list[str] = []
        self._results = self.path / "results.jsonl"
        with writing(self.path):
            self._lock = (self.path / ".lock").open("ab")
        if hasattr(os, "register_at_fork"):  # a forked process that outlives a kill must not hold the lock
            os.register_at_fork(after_in_child=self._lock.close)
        try:
            self._take_lock()
            self._open_manifest()
            self._load()
            self.tidy()
        except BaseException:
            self.close()
            raise

    @abstractmethod
    def check_purpose(self, manifest: Mapping[str, Any]) -> None:
        """Raise InputError if the folder was begun for another purpose. A KeyError counts as damage."""

    @abstractmethod
    def record_from(self, fields: Any) -> R | None:
        """The record in the JSON of a line. None, a KeyError or a TypeError says that it is damaged."""

    @abstractmethod
    def key_of(self, record: R) -> Any:
        """What tells the record's graph from the others."""

    @abstractmethod
    def replaces(self, new: R, old: R) -> bool:
        """Whether `new` is at least as good."""

    def close(self) -> None:
        self._lock.close()

    def is_worth_keeping(self, record: R) -> bool:
        """Whether the folder has no better record for the same graph."""
        old = self.records.get(self.key_of(record))
        return old is None or self.replaces(record, old)

    def append(self, record: R) -> None:
        """Make this the record of its graph."""
        self.records[self.key_of(record)] = record
        append(self._results, _line(record.to_json()), self.SYNCED)

    def tidy(self, order: Sequence[Any] = ()) -> None:
        """One line a graph. Those in `order` come in that order; any others keep their places."""
        wanted = set(order)
        present = (key for key in order if key in self.records)
        # The lines of the wanted graphs trade places among themselves.
        keys = [next(present) if key in wanted else key for key in self.records]
        self.records = {key: self.records[key] for key in keys}
        write_atomically(self._results, b"".join(_line(record.to_json()) for record in self.records.values()))

    def _take_lock(self) -> None:
        try:
            if sys.platform == "win32":
                import msvcrt

                msvcrt.locking(self._lock.fileno(), msvcrt.LK_NBLCK, 1)
            else:
                import fcntl

                fcntl.flock(self._lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except (BlockingIOError, PermissionError):
            raise InputError(f"{self.path}: another {self.NOUN} is running in this folder") from None
        except OSError:
            self.notices.append(f"{self.path}: this file system has no locks; run one {self.NOUN} at a time")

    def _open_manifest(self) -> None:
        manifest = self.path / f"{self.NOUN}.json"
        if not manifest.exists():
            for name in (self._results.name, *self.OUTPUTS):
                if (self.path / name).exists():
                    raise InputError(
                        f"{self.path} has a {name} but no {manifest.name}; choose another folder"
                    )
            write_atomically(manifest, _line({"version": self.VERSION, **self.purpose}))
            return
        try:
            found = json.loads(manifest.read_bytes())
            if found["version"] > self.VERSION:
                raise InputError(f"{manifest}: version {found['version']} needs a newer satcr")
            self.check_purpose(found)
        except InputError:
            raise
        except (OSError, ValueError, KeyError, TypeError, RecursionError):
            raise InputError(f"{manifest}: this does not describe a {self.NOUN}") from None

    def _load(self) -> None:
        """Take the best record of each graph, and move damaged lines aside."""
        try:
            lines = self._results.read_bytes().splitlines()
        except FileNotFoundError:
            return
        except OSError as error:
            raise InputError(f"{self._results}: {error.strerror}") from None
        damaged = []
        for number, line in enumerate(lines, 1):
            record = self._parse(line)
            if record is None and line.strip():
                damaged.append(number)
            elif record is not None and self.is_worth_keeping(record):
                self.records[self.key_of(record)] = record
        if damaged:
            aside = self.path / "damaged.txt"
            append(aside, b"".join(lines[number - 1] + b"\n" for number in damaged))
            others = f" and {len(damaged) - 1} more" if len(damaged) > 1 else ""
            self.notices.append(
                f"{self._results}: line {damaged[0]}{others}: not a whole result; moved to {aside.name}"
            )

    def _parse(self, line: bytes) -> R | None:
        try:
            return self.record_from(json.loads(line))
        except (ValueError, KeyError, TypeError, RecursionError):
            return None


def _line(fields: Mapping[str, Any]) -> bytes:
    return json.dumps(fields).encode() + b"\n"
