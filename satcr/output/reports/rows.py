"""What the reports of a census say about one graph: its record, its formulas as data, and its files."""

from __future__ import annotations

import hashlib
import json
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from satcr.base.errors import InputError
from satcr.base.files import make_folder, write_atomically
from satcr.families.census_record import CensusRecord
from satcr.families.formula import Formula
from satcr.families.notation import presentation_of
from satcr.model.factor import Factor
from satcr.output.pictures.files import inline

REPORT_VERSION = 1

HASH_DIGITS = 20
"""In the name of a drawing's file."""

_OWN_FILE = re.compile(r"certificates/\w+\.zip|drawings/\w+\.svg", re.ASCII)


@dataclass(frozen=True)
class ReportRow:
    """A graph whose attempt crashed has no bounds. The files exist, and are relative to the folder."""

    record: CensusRecord
    graph: Factor
    upper: Formula | None
    lower: Formula | None
    certificate_file: str | None
    drawing_file: str | None

    @classmethod
    def of(cls, record: CensusRecord, folder: Path) -> ReportRow:
        """This writes the record's drawing into the folder, if it is missing there and can be made."""
        line = record.fields
        graph, presentation = Factor.from_graph6(record.graph6), presentation_of(line)
        return cls(
            record,
            Factor(graph.order, graph.edges, tuple(line.get("vertices") or ())),
            upper=presentation.formula(line, "upper"),
            lower=presentation.formula(line, "lower"),
            certificate_file=_own_file(folder, record.certificate_file),
            drawing_file=_own_file(folder, record.drawing_file) or _drawn(folder, record),
        )

    @property
    def name(self) -> str:
        return self.record.name or ""

    @property
    def seconds(self) -> float | None:
        return self.record.fields.get("seconds")

    @property
    def cause(self) -> str | None:
        """Why the formula is open, in a word or two."""
        return "error" if self.record.error else self.record.cause

    @property
    def verdict(self) -> str:
        """The method of the proof, or why there is none. The page groups the graphs by it."""
        if not self.record.is_proved:
            return f"open ({self.cause})" if self.cause else "open"
        method = self.record.method or "proved"
        return f"{method}, certificate failed" if self.certificate == "failed" else method

    @property
    def certificate(self) -> str | None:
        """Either "checked" or "failed", or None if none was asked for."""
        if self.record.certificate_checked is None:
            return None
        return "checked" if self.record.certificate_checked else "failed"

    @property
    def steps(self) -> list[str]:
        """The proof in words, or what is missing from one, and then whatever went wrong."""
        errors = (self.record.error, self.record.certificate_error)
        return [*self.record.steps, *filter(None, errors)]


def family_of(rows: Sequence[ReportRow]) -> str:
    """As it is printed. The record of a crash may not name it, so one with a formula is asked first."""
    records = [row.record for row in rows if row.upper] or [row.record for row in rows]
    family = records[0].family if records else "GxPn"
    return re.sub(r"(?<=G)x|x(?=G)", " □ ", family).replace("+", " + ")


def _own_file(folder: Path, name: object) -> str | None:
    """A page links only to what lies in its own folder, whatever a record says."""
    if isinstance(name, str) and _OWN_FILE.fullmatch(name) and (folder / name).is_file():
        return name
    return None


def _drawn(folder: Path, record: CensusRecord) -> str | None:
    """The picture of a line that holds its own drawings, as that of G □ Pn holds its tiles.

    The first censuses kept those tiles, but no picture of them.
    """
    content = json.dumps([record.fields.get(key) for key in ("name", "graph6", "vertices", "tiles")])
    name = f"drawings/{hashlib.sha256(content.encode()).hexdigest()[:HASH_DIGITS]}.svg"
    if (folder / name).is_file():
        return name
    try:
        result = presentation_of(record.fields).restore(record.fields)
    except InputError:
        return None
    picture = None if result is None else inline(result)
    if picture is None:
        return None
    make_folder(folder / "drawings")
    write_atomically(folder / name, picture.encode())
    return name
