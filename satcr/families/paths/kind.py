"""Products with paths, G □ Pn, as a kind of family."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from satcr.families.formula import Formula
from satcr.families.kind import Family, Kind, Recognised, fixed_operand
from satcr.families.presentation import Presentation
from satcr.inputs.constructions import Expression, N

if TYPE_CHECKING:
    from satcr.certificate.records import Record
    from satcr.certificate.steps import LemmaWriter
    from satcr.families.driver import Context, Prover
    from satcr.families.paths.results import ProductResult
    from satcr.families.result import FamilyResult
    from satcr.model.instance import Instance


class ProductPresentation(Presentation):
    """Users get a `ProductResult`. Its JSON writes an − b as `a` and `b`, and holds the tiles."""

    formula_keys = ("a", "b")
    integer_keys = ("a", "b", "from_n")
    first_methods = ("planar", "theorem 1", "theorem 2", "weighted windows")

    def view(self, result: FamilyResult) -> ProductResult:
        from satcr.families.paths.results import ProductResult

        return ProductResult.of(result)

    def formula(self, line: Mapping[str, Any], side: str) -> Formula | None:
        """The upper bound stands in the line itself, and the lower one under `lower`."""
        fields = line if side == "upper" else line.get("lower") or {}
        if fields.get("a") is None or fields.get("b") is None:
            return None
        return Formula.of(int(fields["a"]), [-int(fields["b"])])

    def restore(self, line: Mapping[str, Any]) -> ProductResult | None:
        from satcr.families.paths.results import ProductResult

        return ProductResult.from_json(line) if line.get("tiles") else None


class PathProducts(Kind):
    """The method "paper" keeps to Theorems 1 and 2 of Asiri et al."""

    methods = ("auto", "paper")
    presentation = ProductPresentation()

    def recognise(self, expression: Expression) -> Recognised | None:
        return fixed_operand(expression, "cartesian", (Expression("path", (N,)),))

    def prover(self, family: Family, graph: Instance, context: Context) -> Prover:
        from satcr.families.paths.prover import PathProver, checked_factor

        return PathProver(checked_factor(graph, context.method), context)

    def statement(self, result: FamilyResult, lemmas: LemmaWriter) -> Record:
        from satcr.families.paths.certificate import statement

        return statement(result, lemmas)


PATH_PRODUCTS = PathProducts("GxPn")
KINDS = (PATH_PRODUCTS,)
