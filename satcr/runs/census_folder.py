"""The folder of a census, which keeps the best result so far for each graph.

`census.json` names the family and the method, and `results.jsonl` has a line for each graph6 string. A line
may point to a file in `certificates/` and one in `drawings/`. Those are written before the line is, so that a
kill leaves no line without its files.
"""

from __future__ import annotations

import hashlib
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from satcr.base.errors import InputError
from satcr.base.files import make_folder, write_atomically, writing
from satcr.families.census_record import CensusRecord
from satcr.families.kind import Family
from satcr.families.notation import PATHS, family_with_g
from satcr.runs.journal import Journal

NAME_LENGTH = 20
"""A file is named by so many hexadecimal digits of a hash."""


class CensusFolder(Journal[CensusRecord]):
    """Opening it raises InputError if it was begun for another method or family."""

    NOUN, VERSION = "census", 2
    OUTPUTS = ("index.html", "results.csv", "table.tex")

    def __init__(self, path: str | os.PathLike[str], method: str, family: Family = PATHS) -> None:
        self.family = family
        # Version 1 knows only products with paths, so its readers must refuse any other family.
        for_family = {"version": 1} if family == PATHS else {"family": family.text}
        super().__init__(path, {"method": method, **for_family})

    def check_purpose(self, manifest: Mapping[str, Any]) -> None:
        """Results of another family, or by another method, would be mistaken for this run's."""
        family = family_with_g(manifest.get("family"))
        if family != self.family:
            raise InputError(
                f"{self.path} holds a census of --family {family.text}; give that, or choose another folder"
            )
        method = manifest["method"]
        if method != self.purpose["method"]:
            raise InputError(
                f"{self.path} holds a census by --method {method}; give that, or choose another folder"
            )

    def record_from(self, fields: Any) -> CensusRecord | None:
        """Only the fields on which the run itself depends are checked."""
        record = CensusRecord(fields)
        integers = self.family.kind.presentation.integer_keys if record.is_proved else ()
        is_whole = (
            isinstance(record.graph6, str)
            and record.status in ("proved", "open")
            and all(type(fields[name]) is int for name in integers)
            and isinstance(record.seconds, int | float)
            and isinstance(record.time_limit, int | float)
        )
        return record if is_whole else None

    def key_of(self, record: CensusRecord) -> str:
        return record.graph6

    def replaces(self, new: CensusRecord, old: CensusRecord) -> bool:
        """Between two proofs, or two open lines, a checked certificate outranks one that failed."""
        if new.status == old.status:
            if new.certificate_checked and old.certificate_error is not None:
                return True
            if old.certificate_checked and new.certificate_error is not None:
                return False
        return _worth(new) >= _worth(old)

    def add(self, record: CensusRecord, certificate: bytes | None = None, picture: str | None = None) -> None:
        """Keep the record with its files, unless the folder has a better one for its graph."""
        if not self.is_worth_keeping(record):
            return
        old = self.records.get(record.graph6)
        if picture is not None:
            name = f"drawings/{_hash(record.graph6.encode())}.svg"
            self._write(name, picture.encode())
            record = record.updated(drawing=name)
        if certificate is not None:
            # Named by content, so that a line never points to the certificate of another attempt.
            name = f"certificates/{_hash(certificate)}.zip"
            self._write(name, certificate)
            record = record.updated(certificate=name)
        self.append(record)
        if old is not None and old.certificate_file not in (None, record.certificate_file):
            # Only within `certificates/`, whatever the old line says.
            with writing(self.path):
                (self.path / "certificates" / Path(str(old.certificate_file)).name).unlink(missing_ok=True)

    def is_certified(self, record: CensusRecord) -> bool:
        """Whether the record's certificate has been checked, and is still there."""
        return bool(record.certificate_checked) and (self.path / str(record.certificate_file)).is_file()

    def _write(self, name: str, data: bytes) -> None:
        path = self.path / name
        make_folder(path.parent)
        write_atomically(path, data)


def _hash(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:NAME_LENGTH]


def _worth(record: CensusRecord) -> tuple[int, ...]:
    """Larger is better. A proof outranks bounds, and bounds outrank a crash.

    Of two proofs, that from the smaller n is better. Of two open lines, that with more exact values is.
    """
    if not record.is_proved:
        return False, record.error is None, len(record.values)
    assert record.from_n is not None
    return True, -record.from_n, bool(record.from_n_least), bool(record.certificate_checked)
