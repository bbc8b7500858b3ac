"""A result as a LaTeX document: the theorem, its figures, and its proof as far as paper can hold it.

All documents are built with `document` and `notation`, and end with the section from `certificate`.
`solution` writes about one graph, with the proof of its lower bound from `kuratowski`. Each kind of family
has a module of its own, and its fixed text in `texts`; `family` has what they share.
"""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import Any

from satcr.base.files import write_atomically
from satcr.families.result import FamilyResult, FamilyView, evidence_of, for_users
from satcr.model.instance import Instance
from satcr.model.result import Result
from satcr.output.latex import family, joins, paths, periodic, solution
from satcr.output.latex.document import Document

FAMILY_DOCUMENTS: dict[str, Callable[[Any, Path | None], Document]] = {
    "GxPn": paths.document,
    "G+nK1": joins.document,
    "GxSn": joins.document,
    "periodic": periodic.document,
}
"""By the name of the kind; each takes what `for_users` gives. Other kinds get `family.plain_document`."""


def write(path: Path, result: object, instance: Instance | None, certificate: Path | None = None) -> None:
    """`instance` is what a solve was about. `certificate` is the file that was written for the result."""
    write_atomically(path, _document(result, instance, certificate).text().encode())


def _document(result: object, instance: Instance | None, certificate: Path | None) -> Document:
    if isinstance(result, Result):
        assert instance is not None
        return solution.document(result, instance, certificate)
    if isinstance(result, FamilyResult):
        result = for_users(result)
    assert isinstance(result, FamilyView)
    return FAMILY_DOCUMENTS.get(evidence_of(result).kind.name, family.plain_document)(result, certificate)
