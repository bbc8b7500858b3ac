"""Writing the certificate of a formula for G □ Pn: the kind `prove` of docs/certificate-format.md."""

from __future__ import annotations

from collections.abc import Mapping

from satcr.certificate.records import Record, drawing_record, weights_record
from satcr.certificate.steps import LemmaWriter
from satcr.families.paths.proof import ForceArgument, FormulaProof, OpenBounds, WindowArgument
from satcr.families.paths.results import ProductMembers, coefficients
from satcr.families.paths.tiles import ProductTile, strip_of
from satcr.families.paths.windows import PARTS
from satcr.families.result import FamilyResult, evidence_of, members_of, proof_of
from satcr.families.small import SmallBound
from satcr.model.drawing import json_name
from satcr.model.factor import Factor


def statement(result: FamilyResult, lemmas: LemmaWriter) -> Record:
    """Certify cr(G □ Pn) = an − b, or for an open result its bounds."""
    members, proof = members_of(result, ProductMembers), evidence_of(result).proof
    graph, (a, b) = members.graph, coefficients(result.upper)
    record = {
        "kind": "prove",
        "name": result.name,
        "a": a,
        "b": b,
        "from_n": result.from_n,
        "graph": {"vertices": graph.order, "edges": graph.edges},
        "vertex_names": [json_name(v) for v in graph.names or range(graph.order)],
        "tiles": [
            {name: tile_record(graph, tile) for name, tile in family.parts.items()}
            for family in members.tiling.families
        ],
        "drawings": [
            {"n": n, **drawing_record((n + 1) * graph.order, graph.product_edges(n), crossings)}
            for n, crossings in sorted(members.drawings.items())
        ],
        "lower": None,
    }
    if result.status == "proved":
        record["lower"] = _lower_record(proof_of(result, FormulaProof), result.small_n, lemmas)
    elif isinstance(proof, OpenBounds):
        copy = lemmas.parts(proof.copy)
        record["open"] = {"copy": copy, **_small_record(proof.small, result.small_n, lemmas)}
    return record


def _lower_record(proof: FormulaProof, small_n: Mapping[int, int], lemmas: LemmaWriter) -> Record:
    record = {"n0": proof.n0, **_small_record(proof.small, small_n, lemmas), "argument": None}
    if isinstance(proof.argument, ForceArgument):
        record["argument"] = _forces_record(proof.argument, lemmas)
    elif isinstance(proof.argument, WindowArgument):
        record["argument"] = _windows_record(proof.argument, lemmas)
    return record


def _small_record(
    bounds: Mapping[int, SmallBound], small_n: Mapping[int, int], lemmas: LemmaWriter
) -> Record:
    return {
        "small_n": sorted(small_n.items()),
        "small": [
            {"n": n, "value": small.value, "restricted": small.restricted, "parts": lemmas.parts(small.bound)}
            for n, small in sorted(bounds.items())
        ],
    }


def _forces_record(argument: ForceArgument, lemmas: LemmaWriter) -> Record:
    # Theorem 2 names all plus-forces. One with no parts is bounded by its force.
    forces: Record = {f"{part}_plus": [] for part in PARTS} if argument.theorem == 2 else {}
    forces |= {name: lemmas.parts(bound) for name, bound in argument.forces.items()}
    parameters = {"d": argument.d, "m": argument.m, "l": argument.ell}
    return {"method": f"theorem {argument.theorem}", **parameters, "forces": forces}


def _windows_record(argument: WindowArgument, lemmas: LemmaWriter) -> Record:
    record: Record = {"method": "weighted windows", "unit": argument.unit, "margin": argument.margin}
    for name, window in zip(PARTS, (argument.front, argument.middle, argument.end), strict=True):
        record[name] = {"d": window.d, **weights_record(window.weights), "parts": lemmas.parts(window.bound)}
    return record


def tile_record(graph: Factor, tile: ProductTile) -> Record:
    """The record of the tile as a piece of a strip, but with each hub numbered just before its tips."""
    record, k = tile.piece(graph).drawing_record(strip_of(graph)), graph.order
    inner, cuts = tile.copies * k, sum(order is not None for order in (tile.left, tile.right))
    vertices = list(range(inner))
    for cut in range(cuts):
        hub, first_tip = inner + cuts * k + cut, inner + cut * k
        vertices += [hub, *range(first_tip, first_tip + k)]
    return {"copies": tile.copies, **record, "rotations": [record["rotations"][v] for v in vertices]}
