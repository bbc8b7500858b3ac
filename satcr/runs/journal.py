"""A folder of results that survive a kill, a second run and a later release.

A manifest names the format's version and what the folder was begun for. `results.jsonl` is a journal while a
run lasts: each result is appended. It is tidied to one line a graph when a run starts and when it ends.
"""

from __future__ import annotations

import hashlib
import json
import os
import sys
from abc import ABC, abstractmethod
from collections.abc import Sequence
from pathlib import Path
from typing import Any, ClassVar

from satcr.base.errors import InputError
from satcr.base.files import append, make_folder, write_atomically, writing

Record = dict[str, Any]


class Journal(ABC):
    """`records` has the best result so far for each key. `notices` tells what was mended.

    `purpose` goes into the manifest of a new folder.
    """

    NOUN: ClassVar[str]
    """What runs in the folder. The manifest is NOUN.json."""
    VERSION: ClassVar[int]
    KEY: ClassVar[str]
    """The field of a record that names its graph."""
    OUTPUTS: ClassVar[tuple[str, ...]] = ()
    """Further names that a run may overwrite, and which a new folder must therefore not have."""
    SYNCED: ClassVar[bool] = True
    """Whether each line must survive a power cut."""

    def __init__(self, path: str | os.PathLike[str], purpose: Record) -> None:
        self.path, self.purpose = make_folder(path), purpose
        self.records: dict[Any, Record] = {}
        self.notices: list[str] = []
        self._results = self.path / "results.jsonl"
        with writing(self.path):
            self._lock = (self.path / ".lock").open("ab")
        if hasattr(os, "register_at_fork"):  # a helper that outlives a kill must not hold the lock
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
    def agree(self, manifest: Record) -> None:
        """Raise InputError if the folder was begun for another purpose. A KeyError counts as damage."""

    @abstractmethod
    def is_whole(self, record: Any) -> bool:
        """Whether a line that was read back is a record. A KeyError or TypeError counts as no."""

    @abstractmethod
    def replaces(self, new: Record, old: Record) -> bool:
        """Whether `new` is at least as good."""

    def close(self) -> None:
        self._lock.close()

    def add(self, record: Record, certificate: bytes | None = None) -> None:
        """Keep the record, unless the folder has a better one for its graph."""
        old = self.records.get(record[self.KEY])
        if old is not None and not self.replaces(record, old):
            return
        if certificate is not None:
            # Named by content, so that a line never points to the certificate of another attempt.
            name = f"certificates/{hashlib.sha256(certificate).hexdigest()[:20]}.zip"
            make_folder(self.path / "certificates")
            write_atomically(self.path / name, certificate)
            record = record | {"certificate": name}
        self.records[record[self.KEY]] = record
        append(self._results, _line(record), self.SYNCED)
        if old is not None and (stale := old.get("certificate")) not in (None, record.get("certificate")):
            with writing(self.path):
                (self.path / "certificates" / Path(str(stale)).name).unlink(missing_ok=True)

    def tidy(self, order: Sequence[Any] = ()) -> None:
        """One line a graph. Those in `order` come in that order; any others keep their places."""
        wanted = set(order)
        present = (key for key in order if key in self.records)
        keys = [next(present) if key in wanted else key for key in self.records]
        self.records = {key: self.records[key] for key in keys}
        write_atomically(self._results, b"".join(map(_line, self.records.values())))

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
            return write_atomically(manifest, _line({"version": self.VERSION, **self.purpose}))
        try:
            found = json.loads(manifest.read_bytes())
            if found["version"] > self.VERSION:
                raise InputError(f"{manifest}: version {found['version']} needs a newer satcr")
            self.agree(found)
        except InputError:
            raise
        except (OSError, ValueError, KeyError, TypeError, RecursionError):
            raise InputError(f"{manifest}: this does not describe a {self.NOUN}") from None

    def _load(self) -> None:
        try:
            lines = self._results.read_bytes().splitlines()
        except FileNotFoundError:
            return
        except OSError as error:
            raise InputError(f"{self._results}: {error.strerror}") from None
        damaged = []
        for number, line in enumerate(lines, 1):
            if (record := self._parse(line)) is not None:
                if self.replaces(record, self.records.get(record[self.KEY], record)):
                    self.records[record[self.KEY]] = record
            elif line.strip():
                damaged.append(number)
        if damaged:
            aside = self.path / "damaged.txt"
            append(aside, b"".join(lines[number - 1] + b"\n" for number in damaged))
            others = f" and {len(damaged) - 1} more" if damaged[1:] else ""
            self.notices.append(
                f"{self._results}: line {damaged[0]}{others}: not a whole result; moved to {aside.name}"
            )

    def _parse(self, line: bytes) -> Record | None:
        try:
            record: Record = json.loads(line)
            return record if self.is_whole(record) else None
        except (ValueError, KeyError, TypeError, RecursionError):
            return None


def _line(record: Record) -> bytes:
    return json.dumps(record).encode() + b"\n"
