"""Checking a certificate from its first byte to its statement."""

from __future__ import annotations

import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from satcr.checker.clausal import Refutations
from satcr.checker.joins.statement import check_join, check_star_product
from satcr.checker.lemmas import read_lemmas
from satcr.checker.paths.statement import check_formula
from satcr.checker.periodic.statement import check_periodic
from satcr.checker.reading import MAX_BYTES, Archive, Rejected, field, integer, require
from satcr.checker.statements import Proved, check_solution

FORMAT, VERSION = "satcr-certificate", 1
MANIFEST = "certificate.json"
VERDICT_VERSION = 1
KINDS = {
    "solve": check_solution,
    "prove": check_formula,
    "periodic": check_periodic,
    "join": check_join,
    "star-product": check_star_product,
}


@dataclass(frozen=True)
class Verdict:
    """A valid certificate has `statement`, and the same for programs in `claim`. Any other has `error`."""

    valid: bool
    statement: str | None = None
    claim: dict[str, Any] | None = None
    error: str | None = None

    def __bool__(self) -> bool:
        return self.valid

    def to_json(self) -> dict[str, Any]:
        return {"version": VERDICT_VERSION, **vars(self)}


def check(
    path: str | os.PathLike[str],
    *,
    export: str | os.PathLike[str] | None = None,
    max_bytes: int = MAX_BYTES,
    verified: set[bytes] | None = None,
) -> Verdict:
    """Raises OSError if `path` cannot be opened, `export` cannot be written, or numba's compiler is needed
    and turned off. It never raises for a bad certificate.

    `export` is a folder for each formula and its proof. `max_bytes` scales the limits on size. Passing one
    set as `verified` to many calls saves checking again a clausal proof that they share.
    """
    with open(path, "rb") as file:
        folder = None if export is None else Path(export)
        if folder is not None:
            folder.mkdir(parents=True, exist_ok=True)
        try:
            archive = Archive(file, max_bytes)
            return Verdict(
                True, *_proved(archive, Refutations(archive, folder, set() if verified is None else verified))
            )
        except Rejected as error:
            reason = str(error)
        except MemoryError:
            reason = "checking it needs more memory than there is"
    return Verdict(False, error="".join(c if c.isprintable() else "?" for c in reason[:500]))


def _proved(archive: Archive, refutations: Refutations) -> Proved:
    record = archive.json(MANIFEST)
    require(field(record, "format") == FORMAT, "this is not a satcr certificate")
    version = integer(field(record, "version"), "the version")
    require(version == VERSION, f"version {version} is unknown; this checker reads version {VERSION}")
    require(field(record, "kind") in list(KINDS), "the kind of statement is unknown")
    return KINDS[record["kind"]](record, read_lemmas(archive, refutations))
