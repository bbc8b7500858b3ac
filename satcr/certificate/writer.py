"""A result and its proof as one zip file, which appears whole or not at all."""

from __future__ import annotations

import json
import os
import zipfile
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from satcr.certificate.clausal import binary_chunks
from satcr.certificate.records import Record, drawing_record, instance_record, tile_record, weights_record
from satcr.certificate.steps import Lemmas
from satcr.files import replacing
from satcr.model.drawing import json_name
from satcr.model.errors import InputError
from satcr.model.instance import Instance
from satcr.model.result import Result
from satcr.version import __version__

if TYPE_CHECKING:
    from satcr.products.proof import FormulaProof
    from satcr.products.results import ProductResult

VERSION = 1

Destination = str | os.PathLike[str]


def write_solution(path: Destination, instance: Instance, result: Result) -> None:
    """Certify an optimum, infeasibility or mere bounds, from a search with `Settings.certify`."""
    bound, drawing = result._proof, result.drawing
    if bound is None:
        raise InputError("this result has no proof: ask for the certificate when solving")

    def statement(lemmas: Lemmas) -> Record:
        return {
            "kind": "solve",
            "name": result.name,
            "lower": result.lower,
            "upper": result.upper,
            "instance": instance_record(instance),
            "vertex_names": [json_name(v) for v in instance.vertices],
            "drawing": drawing and drawing_record(len(instance.vertices), instance.edges, drawing.crossings),
            "parts": lemmas.parts(bound),
        }

    _write(path, statement)


def write_formula(path: Destination, result: ProductResult) -> None:
    """Certify cr(G □ Pn) = an − b, or for an open result the upper bound."""
    graph, proof = result._graph, result._proof
    if proof is None and result.status == "proved":
        raise InputError("this result has no proof: ask for the certificate when proving")
    tiling, drawings = (result._tiling, result._drawings) if proof is None else (proof.tiling, proof.drawings)

    def statement(lemmas: Lemmas) -> Record:
        return {
            "kind": "prove",
            "name": result.name,
            "a": result.a,
            "b": result.b,
            "from_n": result.from_n,
            "graph": {"vertices": graph.order, "edges": graph.edges},
            "vertex_names": [json_name(v) for v in graph.names or range(graph.order)],
            "tiles": [
                {name: tile_record(graph, getattr(family, name)) for name in ("front", "middle", "end")}
                for family in tiling.families
            ],
            "drawings": [
                {"n": n, **drawing_record((n + 1) * graph.order, graph.product_edges(n), crossings)}
                for n, crossings in sorted(drawings.items())
            ],
            "lower": proof and _lower_record(proof, lemmas),
        }

    _write(path, statement)


def _lower_record(proof: FormulaProof, lemmas: Lemmas) -> Record:
    return {
        "n0": proof.n0,
        "small_n": sorted(proof.small_n.items()),
        "small": [
            {"n": n, "value": small.value, "restricted": small.restricted, "parts": lemmas.parts(small.bound)}
            for n, small in sorted(proof.small.items())
        ],
        "argument": _argument_record(proof, lemmas),
    }


def _argument_record(proof: FormulaProof, lemmas: Lemmas) -> Record | None:
    from satcr.products.proof import ForceArgument

    argument = proof.argument
    if argument is None:
        return None
    if isinstance(argument, ForceArgument):
        forces: Record = {f"{name}_plus": [] for name in ("front", "middle", "end") if argument.theorem == 2}
        forces |= {name: lemmas.parts(bound) for name, bound in argument.forces.items()}
        parameters = {"d": argument.d, "m": argument.m, "l": argument.ell}
        return {"method": f"theorem {argument.theorem}", **parameters, "forces": forces}
    windows = {"front": argument.front, "middle": argument.middle, "end": argument.end}
    return {"method": "weighted windows", "unit": argument.unit, "margin": argument.margin} | {
        name: {"d": window.d, **weights_record(window.weights), "parts": lemmas.parts(window.bound)}
        for name, window in windows.items()
    }


def _write(path: Destination, statement: Callable[[Lemmas], Record]) -> None:
    # The lowest level packs a clausal proof almost as well as the default, several times faster.
    with (
        replacing(path) as file,
        zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
    ):
        with archive.open("steps.jsonl", "w", force_zip64=True) as steps:
            lemmas = Lemmas(lambda step: steps.write(_line(step)))
            record = statement(lemmas)
        for name, proof in lemmas.proofs.items():
            with archive.open(name, "w", force_zip64=True) as member:
                member.writelines(binary_chunks(proof))
        with archive.open("certificate.json", "w") as member:
            head = {"format": "satcr-certificate", "version": VERSION, "writer": f"satcr {__version__}"}
            member.write(_line(head | record))


def _line(value: Any) -> bytes:
    # numpy's integers and booleans have `item`.
    return json.dumps(value, separators=(",", ":"), default=lambda number: number.item()).encode() + b"\n"
