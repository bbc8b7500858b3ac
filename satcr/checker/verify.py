"""Checking a certificate from its first byte to its statement.

All kinds of certificate begin alike: the file is opened, and every lemma in it is checked. The `kind` then
chooses, from the table `KINDS`, the function that checks the rest.
"""

from __future__ import annotations

import os
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from satcr.checker.facts import Lemma
from satcr.checker.joins.statement import check_join, check_star_product
from satcr.checker.lemmas import read_lemmas
from satcr.checker.paths.statement import check_formula
from satcr.checker.periodic.statement import check_periodic
from satcr.checker.reading import MAX_BYTES, Archive, Rejected, field, integer, require
from satcr.checker.sat.clausal import Refutations
from satcr.checker.solve import check_solution
from satcr.checker.wording import Proved

FORMAT, VERSION = "satcr-certificate", 1
MANIFEST = "certificate.json"
VERDICT_VERSION = 1
MAX_ERROR_LENGTH = 500

KINDS: dict[str, Callable[[Any, list[Lemma]], Proved]] = {
    "solve": check_solution,  # one instance
    "prove": check_formula,  # G □ Pn
    "periodic": check_periodic,  # a strip or ring
    "join": check_join,  # G + nK1
    "star-product": check_star_product,  # G □ Sn
}
"""The kinds of certificate. A new kind is a module or folder of its own, and a line here.

Its function gets the content of certificate.json, of which nothing but the format, the version and the kind
has been looked at, and the lemmas, which are all true. It builds each graph that it speaks of by itself. It
raises `Rejected`, and nothing else, unless all is proved. Otherwise it answers for three things:

- The *statement*, which it returns first: one line that says what is proved, and for which graph.
- The *claim*, which it returns second: the same as JSON, with at least `kind`, `graph6`, `status`, `lower`
  and `upper`. Both are made of checked values only, and never repeat a text of the certificate. For a
  family, `formulas.family_statement` writes the bounds into both.
- The *guard*: before it returns, a family passes its lower bounds and all its drawings to
  `guard.check_below_drawings`, which rejects a bound that is above a drawing.
"""


@dataclass(frozen=True)
class Verdict:
    """A valid certificate has `statement`, and the same for programs in `claim`. Any other has `error`.

    >>> _ = satcr.solve("K5", certificate="k5.zip")
    >>> verdict = satcr.check("k5.zip")
    >>> verdict.valid, verdict.claim["lower"], verdict.claim["upper"]
    (True, 1, 1)
    """

    valid: bool
    statement: str | None = None
    claim: dict[str, Any] | None = None
    error: str | None = None

    def __bool__(self) -> bool:
        return self.valid

    def to_json(self) -> dict[str, Any]:
        """What `satcr check --json` prints."""
        return {"version": VERDICT_VERSION, **vars(self)}


def check(
    path: str | os.PathLike[str],
    *,
    export: str | os.PathLike[str] | None = None,
    max_bytes: int = MAX_BYTES,
    verified: set[bytes] | None = None,
) -> Verdict:
    """The verdict on the certificate at `path`. It never raises for a bad certificate.

    Raises OSError if `path` cannot be opened, `export` cannot be written, or numba's compiler is needed and
    turned off.

    `export` is a folder for each formula and its proof. `max_bytes` scales the limits on size. Passing one
    set as `verified` to many calls saves checking again a clausal proof that they share.
    """
    with open(path, "rb") as file:
        folder = None if export is None else Path(export)
        if folder is not None:
            folder.mkdir(parents=True, exist_ok=True)
        try:
            archive = Archive(file, max_bytes)
            refutations = Refutations(archive, folder, set() if verified is None else verified)
            statement, claim = _proved(archive, refutations)
            return Verdict(True, statement, claim)
        except Rejected as error:
            reason = str(error)
        except MemoryError:
            reason = "checking it needs more memory than there is"
    # A reason may quote the file, which must not get to write to the terminal.
    return Verdict(False, error="".join(c if c.isprintable() else "?" for c in reason[:MAX_ERROR_LENGTH]))


def _proved(archive: Archive, refutations: Refutations) -> Proved:
    record = archive.json(MANIFEST)
    require(field(record, "format") == FORMAT, "this is not a satcr certificate")
    version = integer(field(record, "version"), "the version")
    require(version == VERSION, f"version {version} is unknown; this checker reads version {VERSION}")
    kind = field(record, "kind")
    require(type(kind) is str and kind in KINDS, "the kind of statement is unknown")
    return KINDS[kind](record, read_lemmas(archive, refutations))
