"""A result as a LaTeX document: the theorem, its figures, and its proof as far as paper can hold it.

`document` has what all of them share. `solution` writes about one graph, with the help of `packing` and
`subdivisions`; each kind of family has a module of its own, and its fixed text in `texts`.
"""

from __future__ import annotations

from pathlib import Path

from satcr.base.errors import InputError
from satcr.base.files import write_atomically
from satcr.families.joins.proof import JoinProof
from satcr.families.paths.results import ProductResult
from satcr.families.periodic.proof import PeriodicProof
from satcr.families.result import FamilyResult
from satcr.model.instance import Instance
from satcr.model.result import Result
from satcr.output.latex import joins, paths, periodic, solution
from satcr.output.latex.document import Document


def write(path: Path, result: object, instance: Instance | None, certificate: Path | None = None) -> None:
    """`instance` is what a solve was about. `certificate` is the file that was written for the result."""
    write_atomically(path, _document(result, instance, certificate).text().encode())


def _document(result: object, instance: Instance | None, certificate: Path | None) -> Document:
    if isinstance(result, Result):
        assert instance is not None
        return solution.document(result, instance, certificate)
    if isinstance(result, ProductResult):
        return paths.document(result, certificate)
    assert isinstance(result, FamilyResult)
    if isinstance(result._proof, JoinProof):
        return joins.document(result, result._proof, certificate)
    if isinstance(result._proof, PeriodicProof):
        return periodic.document(result, result._proof, certificate)
    raise InputError("this result has no proof: ask for the document when proving")
