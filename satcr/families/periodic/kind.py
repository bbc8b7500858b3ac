"""Strips and rings as a kind of family. They are written as an expression, or given by a tile file."""

from __future__ import annotations

from typing import TYPE_CHECKING

from satcr.families.kind import Family, Kind, Recognised
from satcr.families.result import FamilyResult, proof_of
from satcr.inputs.constructions import Expression, G

if TYPE_CHECKING:
    from satcr.certificate.records import Record
    from satcr.certificate.steps import LemmaWriter
    from satcr.families.driver import Context, Prover
    from satcr.model.instance import Instance


class StripsAndRings(Kind):
    """The source of such a family is its expression, or the `Periodic` that its tile file describes."""

    def recognise(self, expression: Expression) -> Recognised:
        """Any expression. Whether it does repeat a tile shows only once G is known, in `prover`."""
        return Recognised(source=expression)

    def read_file(self, path: str) -> Recognised | None:
        from satcr.families.periodic.tile_file import read_tile_file

        periodic = read_tile_file(path)
        return None if periodic is None else Recognised(source=periodic)

    def prover(self, family: Family, graph: Instance, context: Context) -> Prover:
        """Finds the tile of the expression, with this graph for G."""
        from satcr.families.periodic.family import Periodic, from_expression
        from satcr.families.periodic.prover import PeriodicProver

        source = family.source
        if isinstance(source, Expression):
            source = from_expression(family.text, source, graph if source.count(G) else None)
        assert isinstance(source, Periodic)
        return PeriodicProver(source, context)

    def statement(self, result: FamilyResult, lemmas: LemmaWriter) -> Record:
        from satcr.families.periodic.proof import PeriodicProof

        return proof_of(result, PeriodicProof).statement(lemmas)


PERIODIC = StripsAndRings("periodic")
KINDS = (PERIODIC,)
