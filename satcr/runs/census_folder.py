"""The folder of a census. `census.json` names its family and method; results go by graph6 string."""

from __future__ import annotations

import hashlib
import os
from typing import Any

from satcr.base.errors import InputError
from satcr.base.files import make_folder, write_atomically
from satcr.families.kind import Family
from satcr.families.notation import PATHS, family_with_g
from satcr.runs.journal import Journal
from satcr.runs.journal import Record as Record


class Folder(Journal):
    NOUN, VERSION, KEY = "census", 2, "graph6"
    OUTPUTS = ("index.html", "results.csv", "table.tex")

    def __init__(self, path: str | os.PathLike[str], method: str, family: Family = PATHS) -> None:
        self.family = family
        # Version 1 knows only products with paths, so its readers must refuse any other family.
        super().__init__(
            path, {"method": method} | ({"version": 1} if family == PATHS else {"family": family.text})
        )

    def agree(self, manifest: Record) -> None:
        if (family := family_with_g(manifest.get("family"))) != self.family:
            raise InputError(
                f"{self.path} holds a census of --family {family.text}; give that, or choose another folder"
            )
        if (method := manifest["method"]) != self.purpose["method"]:
            raise InputError(
                f"{self.path} holds a census by --method {method}; give that, or choose another folder"
            )

    def is_whole(self, record: Any) -> bool:
        keys = self.family.kind.presentation.integer_keys
        numbers = [record[key] for key in keys] if record["status"] == "proved" else []
        return (
            isinstance(record["graph6"], str)
            and record["status"] in ("proved", "open")
            and all(type(number) is int for number in numbers)
            and isinstance(record["seconds"], int | float)
            and isinstance(record.get("time_limit"), int | float | None)
        )

    def replaces(self, new: Record, old: Record) -> bool:
        """Between two proofs, or two open lines, a checked certificate outranks one that failed."""
        if new["status"] == old["status"]:
            if new.get("certificate_checked") and "certificate_error" in old:
                return True
            if old.get("certificate_checked") and "certificate_error" in new:
                return False
        return _worth(new) >= _worth(old)

    def add(self, record: Record, certificate: bytes | None = None, picture: str | None = None) -> None:
        old = self.records.get(record["graph6"])
        if picture is not None and (old is None or self.replaces(record, old)):
            name = f"drawings/{hashlib.sha256(record['graph6'].encode()).hexdigest()[:20]}.svg"
            make_folder(self.path / "drawings")
            write_atomically(self.path / name, picture.encode())
            record = record | {"drawing": name}
        super().add(record, certificate)

    def is_certified(self, record: Record) -> bool:
        return bool(record.get("certificate_checked")) and (self.path / str(record["certificate"])).is_file()


def _worth(record: Record) -> tuple[int, ...]:
    """A proof outranks bounds, and bounds outrank a crash."""
    if record["status"] != "proved":
        return 0, "error" not in record, len(record.get("values") or ())
    return 1, -record["from_n"], bool(record.get("from_n_least")), bool(record.get("certificate_checked"))
