"""What the reports of a census say about one graph."""

from __future__ import annotations

import hashlib
import json
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from satcr.base.errors import InputError
from satcr.base.files import make_folder, write_atomically
from satcr.families.formula import Formula
from satcr.families.notation import presentation_of
from satcr.model.factor import Factor
from satcr.output.pictures.files import inline

REPORT_VERSION = 1


@dataclass(frozen=True)
class Row:
    """The fields are those of a JSON line. Most are None for a graph whose attempt crashed."""

    name: str
    graph6: str
    graph: Factor
    status: str
    a: int | None
    b: int | None
    from_n: int | None
    from_n_least: bool | None
    small_n: Mapping[str, int]
    method: str | None
    parameters: Mapping[str, int]
    lower_a: int | None
    lower_b: int | None
    cause: str | None
    certificate: str | None
    seconds: float | None
    steps: tuple[str, ...]
    family: str
    formula: Formula | None
    lower: Formula | None
    certificate_file: str | None
    drawing_file: str | None

    @classmethod
    def of(cls, record: Mapping[str, Any], folder: Path) -> Row:
        graph, lower = Factor.from_graph6(record["graph6"]), record.get("lower") or {}
        checked, presentation = record.get("certificate_checked"), presentation_of(record)
        return cls(
            family=record.get("family") or "GxPn",
            formula=presentation.formula(record, "upper"),
            lower=presentation.formula(record, "lower"),
            certificate_file=_file(folder, record.get("certificate")),
            drawing_file=_file(folder, record.get("drawing")) or _drawn(folder, record),
            name=record.get("name") or "",
            graph6=record["graph6"],
            graph=Factor(graph.order, graph.edges, tuple(record.get("vertices") or ())),
            status=record["status"],
            a=record.get("a"),
            b=record.get("b"),
            from_n=record.get("from_n"),
            from_n_least=record.get("from_n_least"),
            small_n=record.get("small_n") or {},
            method=record.get("method"),
            parameters=record.get("parameters") or {},
            lower_a=lower.get("a"),
            lower_b=lower.get("b"),
            cause="error" if record.get("error") else record.get("cause"),
            certificate=None if checked is None else "checked" if checked else "failed",
            seconds=record.get("seconds"),
            steps=(
                *(record.get("steps") or ()),
                *(record[key] for key in ("error", "certificate_error") if record.get(key)),
            ),
        )

    @property
    def vertices(self) -> int:
        return self.graph.order

    @property
    def edges(self) -> int:
        return len(self.graph.edges)

    @property
    def proved(self) -> bool:
        return self.status == "proved"

    @property
    def verdict(self) -> str:
        if not self.proved:
            return f"open ({self.cause})" if self.cause else "open"
        return (self.method or "proved") + ", certificate failed" * (self.certificate == "failed")


def family_of(rows: Sequence[Row]) -> str:
    """As it is printed. The record of a crash may not name it."""
    family = next((row.family for row in rows if row.formula), rows[0].family if rows else "GxPn")
    return re.sub(r"(?<=G)x|x(?=G)", " □ ", family).replace("+", " + ")


def _file(folder: Path, name: object) -> str | None:
    """A page links only to what lies in its own folder, whatever a record says."""
    own = isinstance(name, str) and re.fullmatch(r"certificates/\w+\.zip|drawings/\w+\.svg", name, re.ASCII)
    return str(name) if own and (folder / str(name)).is_file() else None


def _drawn(folder: Path, record: Mapping[str, Any]) -> str | None:
    """The picture of a line that holds its own drawings, as that of G □ Pn holds its tiles."""
    content = json.dumps([record.get(key) for key in ("name", "graph6", "vertices", "tiles")])
    name = f"drawings/{hashlib.sha256(content.encode()).hexdigest()[:20]}.svg"
    if not (folder / name).is_file():
        try:
            result = presentation_of(record).restore(record)
            picture = None if result is None else inline(result)
        except InputError:
            picture = None
        if picture is None:
            return None
        make_folder(folder / "drawings")
        write_atomically(folder / name, picture.encode())
    return name
