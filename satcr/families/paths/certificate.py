"""The certificate of a formula for G □ Pn."""

from __future__ import annotations

from collections.abc import Mapping

from satcr.certificate.records import Record, drawing_record, weights_record
from satcr.certificate.steps import Lemmas
from satcr.families.paths.proof import ForceArgument, FormulaProof, OpenBounds
from satcr.families.paths.results import ProductMembers, coefficients
from satcr.families.paths.tiles import Tile, framed
from satcr.families.result import FamilyResult, evidence_of, members_of, proof_of
from satcr.families.small import SmallBound
from satcr.model.drawing import json_name
from satcr.model.factor import Factor


def statement(result: FamilyResult, lemmas: Lemmas) -> Record:
    """Certify cr(G □ Pn) = an − b, or for an open result its bounds."""
    members, proof = members_of(result, ProductMembers), evidence_of(result).proof
    graph, tiling, drawings = members.graph, members.tiling, members.drawings
    whole = proof_of(result, FormulaProof) if result.status == "proved" else None
    a, b = coefficients(result.upper)
    return {
        "kind": "prove",
        "name": result.name,
        "a": a,
        "b": b,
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
        "lower": whole and _lower_record(whole, lemmas),
    } | ({"open": _open_record(proof, result.small_n, lemmas)} if isinstance(proof, OpenBounds) else {})


def _open_record(bounds: OpenBounds, small_n: Mapping[int, int], lemmas: Lemmas) -> Record:
    return {"copy": lemmas.parts(bounds.copy), **_small_record(bounds.small, small_n, lemmas)}


def _lower_record(proof: FormulaProof, lemmas: Lemmas) -> Record:
    small = _small_record(proof.small, proof.small_n, lemmas)
    return {"n0": proof.n0, **small, "argument": _argument_record(proof, lemmas)}


def _small_record(bounds: Mapping[int, SmallBound], small_n: Mapping[int, int], lemmas: Lemmas) -> Record:
    return {
        "small_n": sorted(small_n.items()),
        "small": [
            {"n": n, "value": small.value, "restricted": small.restricted, "parts": lemmas.parts(small.bound)}
            for n, small in sorted(bounds.items())
        ],
    }


def _argument_record(proof: FormulaProof, lemmas: Lemmas) -> Record | None:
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


def tile_record(graph: Factor, tile: Tile) -> Record:
    """Embed the tile with a wheel on each cut, which holds its order, and then drop the wheels' rims."""
    n, edges = framed(graph, tile.copies, tile.left, tile.right)
    own = len(tile.crossings)
    hubs = range(tile.copies * graph.order, n, graph.order + 1)
    spokes = [(hub, hub + 1 + v) for hub in hubs for v in range(graph.order)]
    rims = [edge for edge in edges[own:] if edge[0] not in hubs]
    record = drawing_record(n, edges[:own] + spokes + rims, tile.crossings + ((),) * len(spokes + rims))
    size = own + len(spokes)
    return {
        "copies": tile.copies,
        "crossings": record["crossings"][:size],
        "rotations": [[e for e in around if e < size] for around in record["rotations"]],
        "sides": record["sides"],
    }
