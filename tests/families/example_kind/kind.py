"""Disjoint copies nG as a kind of family."""

from __future__ import annotations

from typing import TYPE_CHECKING

from satcr.families.kind import Family, Kind, Recognised
from satcr.families.result import FamilyResult
from satcr.inputs.constructions import Expression, N

if TYPE_CHECKING:
    from satcr.certificate.records import Record
    from satcr.certificate.steps import LemmaWriter
    from satcr.families.driver import Context, Prover
    from satcr.model.instance import Instance


class Copies(Kind):
    """Written nK5, or nG."""

    @property
    def needs_connected_graph(self) -> bool:
        return False

    def recognise(self, expression: Expression) -> Recognised | None:
        match expression:
            case Expression("copies", (count, Expression() as graph)) if count == N:
                return Recognised(graph=graph)
        return None

    def prover(self, family: Family, graph: Instance, context: Context) -> Prover:
        from satcr.families.example_kind.prover import CopiesProver

        return CopiesProver(graph, context)

    def statement(self, result: FamilyResult, lemmas: LemmaWriter) -> Record:
        from satcr.families.example_kind.prover import statement

        return statement(result, lemmas)


COPIES = Copies("nG")
KINDS = (COPIES,)
