"""The formula of a recipe: the clause families, put together in a fixed order."""

from __future__ import annotations

from collections.abc import Iterator

from satcr.model.instance import Instance
from satcr.model.pairs import Pairs
from satcr.model.proof import Recipe
from satcr.solver.sat.encoding.cnf import Cnf
from satcr.solver.sat.encoding.counting import Outputs, add_counter
from satcr.solver.sat.encoding.ordering import Orderings
from satcr.solver.sat.encoding.parity import add_parity
from satcr.solver.sat.encoding.rotation import add_rotations
from satcr.solver.sat.encoding.symmetry import add_lex_leader


class Formula(Cnf):
    """Pair p is variable p + 1. After `write`, `outputs` are those of the recipe's first counter."""

    def __init__(self, pairs: Pairs, recipe: Recipe) -> None:
        super().__init__()
        self.pairs, self.recipe = pairs, recipe
        self.x, self.y = self.group("x"), self.group("y")
        self.orderings = Orderings(self, pairs.instance, self.x)
        self.outputs: Outputs = {}

    def write(self) -> Iterator[None]:
        """Add the clauses, yielding often enough for a time limit."""
        pairs, recipe = self.pairs, self.recipe
        for e, f in pairs.named(range(len(pairs))):
            self.x.new(e, f)
        for e, v in recipe.gauge:
            self.y.new(e, v)
        yield from add_parity(self, pairs, recipe.circle, self.x, self.y)
        if recipe.rotations:
            yield from add_rotations(self, pairs, recipe.circle, self.y)
        for i, counted in enumerate(recipe.counters):
            outputs = yield from add_counter(self, counted)
            if i == 0:
                self.outputs = outputs
        for cut in recipe.cuts:
            self.clauses.append(((cut.pairs + 1) * cut.coefficients).tolist())
        for automorphism in recipe.symmetries:
            add_lex_leader(self, recipe.lex_order, pairs.images(automorphism).tolist())
            yield
        for step in recipe.refinements:
            self.orderings.add(step)


def build(instance: Instance, recipe: Recipe) -> Formula:
    formula = Formula(Pairs(instance), recipe)
    for _ in formula.write():
        pass
    return formula
