"""The folder of a census: results that survive a kill, a second run and a later release.

`census.json` names the format's version and the method. `results.jsonl` is a journal while a run lasts:
each result is appended and synced. It is tidied to one line a graph when a run starts and when it ends.
"""

from __future__ import annotations

import hashlib
import json
import os
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from satcr.files import make_folder, write_atomically, writing
from satcr.model.errors import InputError

FOLDER_VERSION = 1

Record = dict[str, Any]


class Folder:
    """`records` has the best result so far for each graph6 string. `notices` tells what was mended."""

    def __init__(self, path: str | os.PathLike[str], method: str) -> None:
        self.path = make_folder(path)
        self.records: dict[str, Record] = {}
        self.notices: list[str] = []
        self._results = self.path / "results.jsonl"
        with writing(self.path):
            self._lock = (self.path / ".lock").open("ab")
        try:
            self._take_lock()
            self._agree_on(method)
            self._load()
            self.tidy()
        except BaseException:
            self.close()
            raise

    def close(self) -> None:
        self._lock.close()

    def add(self, record: Record, certificate: bytes | None = None) -> None:
        """Keep the record, unless the folder has a better one for its graph."""
        old = self.records.get(record["graph6"])
        if old is not None and not _replaces(record, old):
            return
        if certificate is not None:
            # Named by content, so that a line never points to the certificate of another attempt.
            name = f"certificates/{hashlib.sha256(certificate).hexdigest()[:20]}.zip"
            make_folder(self.path / "certificates")
            write_atomically(self.path / name, certificate)
            record = record | {"certificate": name}
        self.records[record["graph6"]] = record
        with writing(self._results), self._results.open("ab") as file:
            file.write(_line(record))
            file.flush()
            os.fsync(file.fileno())
        if old is not None and (stale := old.get("certificate")) not in (None, record.get("certificate")):
            with writing(self.path):
                (self.path / "certificates" / Path(str(stale)).name).unlink(missing_ok=True)

    def tidy(self, order: Sequence[str] = ()) -> None:
        """One line a graph. Those in `order` come in that order; any others keep their places."""
        wanted = set(order)
        present = (key for key in order if key in self.records)
        keys = [next(present) if key in wanted else key for key in self.records]
        self.records = {key: self.records[key] for key in keys}
        write_atomically(self._results, b"".join(map(_line, self.records.values())))

    def is_certified(self, record: Record) -> bool:
        return bool(record.get("certificate_checked")) and (self.path / str(record["certificate"])).is_file()

    def _take_lock(self) -> None:
        try:
            if sys.platform == "win32":
                import msvcrt

                msvcrt.locking(self._lock.fileno(), msvcrt.LK_NBLCK, 1)
            else:
                import fcntl

                fcntl.flock(self._lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except (BlockingIOError, PermissionError):
            raise InputError(f"{self.path}: another census is running in this folder") from None
        except OSError:
            self.notices.append(f"{self.path}: this file system has no locks; run one census in it at a time")

    def _agree_on(self, method: str) -> None:
        manifest = self.path / "census.json"
        if not manifest.exists():
            for name in ("results.jsonl", "index.html", "results.csv", "table.tex"):
                if (self.path / name).exists():
                    raise InputError(f"{self.path} has a {name} but no census.json; choose another folder")
            return write_atomically(manifest, _line({"version": FOLDER_VERSION, "method": method}))
        try:
            found = json.loads(manifest.read_bytes())
            if found["version"] > FOLDER_VERSION:
                raise InputError(f"{manifest}: version {found['version']} needs a newer satcr")
            began_with = found["method"]
        except InputError:
            raise
        except (OSError, ValueError, KeyError, TypeError, RecursionError):
            raise InputError(f"{manifest}: this does not describe a census") from None
        if began_with != method:
            raise InputError(
                f"{self.path} holds a census by --method {began_with}; give that, or choose another folder"
            )

    def _load(self) -> None:
        try:
            lines = self._results.read_bytes().splitlines()
        except FileNotFoundError:
            return
        except OSError as error:
            raise InputError(f"{self._results}: {error.strerror}") from None
        damaged = []
        for number, line in enumerate(lines, 1):
            if (record := _parse(line)) is not None:
                if _replaces(record, self.records.get(record["graph6"], record)):
                    self.records[record["graph6"]] = record
            elif line.strip():
                damaged.append(number)
        if damaged:
            aside = self.path / "damaged.txt"
            with writing(aside), aside.open("ab") as file:
                file.writelines(lines[number - 1] + b"\n" for number in damaged)
            others = f" and {len(damaged) - 1} more" if damaged[1:] else ""
            self.notices.append(
                f"{self._results}: line {damaged[0]}{others}: not a whole result; moved to {aside.name}"
            )


def _replaces(new: Record, old: Record) -> bool:
    """Nothing proved is given up, unless its certificate failed and another proof's has been checked."""
    if new["status"] == "proved" and new.get("certificate_checked") and "certificate_error" in old:
        return True
    return _worth(new) >= _worth(old)


def _worth(record: Record) -> tuple[int, ...]:
    """A proof outranks bounds, and bounds outrank a crash."""
    if record["status"] != "proved":
        return 0, "error" not in record
    return 1, -record["from_n"], bool(record.get("from_n_least")), bool(record.get("certificate_checked"))


def _line(record: Record) -> bytes:
    return json.dumps(record).encode() + b"\n"


def _parse(line: bytes) -> Record | None:
    try:
        record = json.loads(line)
        numbers = [record[key] for key in ("a", "b", "from_n")] if record["status"] == "proved" else []
        whole = (
            isinstance(record["graph6"], str)
            and record["status"] in ("proved", "open")
            and all(type(number) is int for number in numbers)
            and isinstance(record["seconds"], int | float)
            and isinstance(record.get("time_limit"), int | float | None)
        )
    except (ValueError, KeyError, TypeError, RecursionError):
        return None
    return record if whole else None
