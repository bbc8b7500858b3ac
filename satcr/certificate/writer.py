"""Writing a certificate: a result and its proof as one zip file, which appears whole or not at all.

The member `certificate.json` has the statement and the drawing that shows the upper bound. The other members
have the proof of the lower bound.
"""

from __future__ import annotations

import os
from collections.abc import Callable

from satcr.base.errors import InputError
from satcr.base.files import replacing
from satcr.certificate.pieces import StepArchive
from satcr.certificate.records import Record, drawing_record, instance_record
from satcr.certificate.steps import LemmaWriter
from satcr.model.drawing import json_name
from satcr.model.instance import Instance
from satcr.model.result import SearchResult
from satcr.version import __version__

VERSION = 1
MANIFEST = "certificate.json"

Destination = str | os.PathLike[str]


def write_solution(path: Destination, instance: Instance, result: SearchResult) -> None:
    """Certify an optimum, infeasibility or mere bounds, from a search with `Settings.certify`."""
    bound = result.proof
    if bound is None:
        raise InputError("this result has no proof: ask for the certificate when solving")

    def statement(lemmas: LemmaWriter) -> Record:
        return {
            "kind": "solve",
            "name": result.name,
            "lower": result.lower,
            "upper": result.upper,
            "instance": instance_record(instance),
            "vertex_names": [json_name(v) for v in instance.vertices],
            **_upper_bound(instance, result),
            "parts": lemmas.parts(bound),
        }

    write_certificate(path, statement)


def write_certificate(path: Destination, statement: Callable[[LemmaWriter], Record]) -> None:
    """Certify any kind of result. `statement` writes the lemmas it needs, and returns the JSON fields."""
    with replacing(path) as file, StepArchive(file) as archive:
        lemmas = LemmaWriter(archive.emit)
        head = {"format": "satcr-certificate", "version": VERSION, "writer": f"satcr {__version__}"}
        archive.finish(lemmas.proofs, MANIFEST, head | statement(lemmas))


def _upper_bound(instance: Instance, result: SearchResult) -> Record:
    if result.book is not None:
        return {"drawing": None, "book": {"places": result.book.places, "pages": result.book.pages}}
    if result.drawing is None:
        return {"drawing": None}
    return {"drawing": drawing_record(len(instance.vertices), instance.edges, result.drawing.crossings)}
