"""A result and its proof as one zip file, which appears whole or not at all."""

from __future__ import annotations

import os
from collections.abc import Callable

from satcr.base.errors import InputError
from satcr.base.files import replacing
from satcr.certificate.pieces import Output
from satcr.certificate.records import Record, drawing_record, instance_record
from satcr.certificate.steps import Lemmas
from satcr.model.drawing import json_name
from satcr.model.instance import Instance
from satcr.model.result import SearchResult
from satcr.version import __version__

VERSION = 1
MANIFEST = "certificate.json"

Destination = str | os.PathLike[str]


def write_solution(path: Destination, instance: Instance, result: SearchResult) -> None:
    """Certify an optimum, infeasibility or mere bounds, from a search with `Settings.certify`."""
    bound, drawing = result.proof, result.drawing
    if bound is None:
        raise InputError("this result has no proof: ask for the certificate when solving")

    def drawn() -> Record:
        if book := result.book:
            return {"drawing": None, "book": {"places": book.places, "pages": book.pages}}
        n = len(instance.vertices)
        return {"drawing": drawing and drawing_record(n, instance.edges, drawing.crossings)}

    def statement(lemmas: Lemmas) -> Record:
        return {
            "kind": "solve",
            "name": result.name,
            "lower": result.lower,
            "upper": result.upper,
            "instance": instance_record(instance),
            "vertex_names": [json_name(v) for v in instance.vertices],
            **drawn(),
            "parts": lemmas.parts(bound),
        }

    write_certificate(path, statement)


def write_certificate(path: Destination, statement: Callable[[Lemmas], Record]) -> None:
    with replacing(path) as file, Output(file) as output:
        lemmas = Lemmas(output.emit)
        head = {"format": "satcr-certificate", "version": VERSION, "writer": f"satcr {__version__}"}
        output.finish(lemmas.proofs, MANIFEST, head | statement(lemmas))
