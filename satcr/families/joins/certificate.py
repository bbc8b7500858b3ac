"""The certificate of G + nK1 or G □ Sn. docs/joins-certificates.md describes each field."""

from __future__ import annotations

from satcr.certificate.records import Record
from satcr.certificate.steps import LemmaWriter
from satcr.families.joins.arguments import Argument, JoinTheorem
from satcr.families.joins.plans import RepeatPlan
from satcr.families.joins.proof import JoinBound, JoinProof
from satcr.families.paths.certificate import tile_record
from satcr.model.drawing import json_name


def statement(proof: JoinProof, lemmas: LemmaWriter) -> Record:
    """The certificate's fields, from `kind` on."""
    graph, upper, lower = proof.graph, proof.upper, proof.lower
    plans = dict.fromkeys([*upper.tails, *map(upper.plan, upper.small)])
    record: Record = {
        "kind": proof.kind.certificate_kind,
        "graph": {"vertices": graph.order, "edges": graph.edges},
        "vertex_names": list(map(json_name, graph.names)),
        "upper": upper.formula.to_json(),
        "lower": lower.formula.to_json(),
        "from_n": proof.from_n,
        "small_n": sorted(proof.small_n.items()),
        "plans": list(map(_plan_record, plans)),
        "kleitman": lower.kleitman and _theorem_record(lower.kleitman),
        "theorems": [{"images": images, **_theorem_record(theorem)} for theorem, images in lower.theorems],
    }
    return record | _product_fields(lower, lemmas) if proof.kind.has_leaves else record


def _product_fields(lower: JoinBound, lemmas: LemmaWriter) -> Record:
    routing = lower.routing and {
        "vertices": lower.routing.vertices,
        "paths": [{"path": path, "chance": str(chance)} for path, chance in lower.routing.paths.items()],
        "parts": lemmas.parts(lower.apex) if lower.apex else [],
    }
    solved = [{"n": n, "parts": lemmas.parts(bound)} for n, bound in sorted(lower.solved.items())]
    return {"routing": routing, "path": lower.path, "solved": solved}


def _plan_record(plan: RepeatPlan) -> Record:
    leaves = [tile_record(plan.pattern.graph, leaf) for leaf in plan.leaves]
    return {"drawing": plan.pattern.record, "counts": plan.counts, "pair": plan.pair, "leaves": leaves}


def _theorem_record(theorem: JoinTheorem) -> Record:
    """Many cases have the same argument, so each is written once, and cases give its number."""
    numbers: dict[Argument, int] = {}

    def number(argument: Argument) -> int:
        return numbers.setdefault(argument, len(numbers))

    placements = [
        {
            "edges": placement.edges,
            "cases": [[case.code, number(case.odd), number(case.even)] for case in cases],
        }
        for placement, cases in theorem.cases.items()
    ]
    return {
        "graph": {"vertices": theorem.graph.order, "edges": theorem.graph.edges},
        "formula": theorem.claim.formula.to_json(),
        "small": theorem.claim.small,
        "placements": placements,
        "arguments": list(map(_argument_record, numbers)),
    }


def _argument_record(argument: Argument) -> Record:
    return {
        "singly": list(map(_argument_record, argument.singly)),
        "stars": [[star, _argument_record(deeper)] for star, deeper in argument.stars],
        "count": [[weight, *budget] for weight, budget in argument.count],
    }
