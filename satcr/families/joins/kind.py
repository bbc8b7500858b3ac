"""Two kinds of family that share one method: joins G + nK1, and products with stars G □ Sn."""

from __future__ import annotations

from typing import TYPE_CHECKING, ClassVar

from satcr.families.kind import Family, Kind, Recognised, fixed_operand
from satcr.families.result import FamilyResult, proof_of
from satcr.inputs.constructions import Expression, G, N

if TYPE_CHECKING:
    from satcr.certificate.records import Record
    from satcr.certificate.steps import LemmaWriter
    from satcr.families.driver import Context, Prover
    from satcr.model.instance import Instance

_ISOLATED_VERTICES = (Expression("empty", (N,)), Expression("copies", (N, Expression("complete", (1,)))))
"""The ways to write nK1."""
_STARS = (Expression("star", (N,)), Expression("complete", (1, N)), Expression("complete", (N, 1)))
"""The ways to write Sn."""


class StarKind(Kind):
    """What the two kinds share."""

    construction: ClassVar[Expression]
    """The members, in terms of G and n."""
    certificate_kind: ClassVar[str]
    has_leaves: ClassVar[bool]
    """Whether a copy of G stands in place of the centre of each star."""

    def statement(self, result: FamilyResult, lemmas: LemmaWriter) -> Record:
        """See docs/joins-certificates.md."""
        from satcr.families.joins.certificate import statement
        from satcr.families.joins.proof import JoinProof

        return statement(proof_of(result, JoinProof), lemmas)


class Joins(StarKind):
    """G with n new vertices, each joined to all of G."""

    construction = Expression("join", (G, Expression("empty", (N,))))
    certificate_kind = "join"
    has_leaves = False

    @property
    def needs_connected_graph(self) -> bool:
        return False

    def recognise(self, expression: Expression) -> Recognised | None:
        """Complete multipartite graphs are joins too: K2,3,n is K2,3 + nK1, and K3,n is 3K1 + nK1."""
        if expression.operator == "complete" and len(expression.arguments) > 1:
            parts = tuple(part for part in expression.arguments if part != N)
            return Recognised(graph=Expression("complete" if len(parts) > 1 else "empty", parts))
        return fixed_operand(expression, "join", _ISOLATED_VERTICES)

    def prover(self, family: Family, graph: Instance, context: Context) -> Prover:
        from satcr.families.joins.prover import JoinProver

        return JoinProver(graph, context)


class StarProducts(StarKind):
    """A central copy of G, and n outer copies that are each matched to it."""

    construction = Expression("cartesian", (G, Expression("star", (N,))))
    certificate_kind = "star-product"
    has_leaves = True

    def recognise(self, expression: Expression) -> Recognised | None:
        return fixed_operand(expression, "cartesian", _STARS)

    def prover(self, family: Family, graph: Instance, context: Context) -> Prover:
        from satcr.families.joins.products import StarProductProver

        return StarProductProver(graph, context)


JOINS, STAR_PRODUCTS = Joins("G+nK1"), StarProducts("GxSn")
KINDS = (JOINS, STAR_PRODUCTS)
