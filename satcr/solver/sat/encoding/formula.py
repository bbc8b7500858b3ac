"""The formula whose models are the drawings of a graph, and some that only look like drawings.

It is built from a plan (see `satcr.solver.sat.planning`), which leaves no choice open: the families of
clauses are put together in a fixed order. x[e,f] says that the edges e and f cross, and the y are the
auxiliary variables of `parity`.
"""

from __future__ import annotations

from collections.abc import Iterator

from satcr.model.instance import Instance
from satcr.model.pairs import Pairs
from satcr.model.proof import FormulaPlan
from satcr.solver.sat.encoding.cnf import Cnf, pair_variable
from satcr.solver.sat.encoding.counting import Outputs, add_counter
from satcr.solver.sat.encoding.ordering import Orderings
from satcr.solver.sat.encoding.parity import add_parity
from satcr.solver.sat.encoding.rotation import add_rotations
from satcr.solver.sat.encoding.symmetry import add_lex_leader


class DrawingFormula(Cnf):
    """It is empty until `write` has run. Then `outputs` are those of the plan's first counter."""

    def __init__(self, pairs: Pairs, plan: FormulaPlan) -> None:
        super().__init__()
        self.pairs, self.plan = pairs, plan
        self.x, self.y = self.group("x"), self.group("y")
        self.orderings = Orderings(self, pairs.instance, self.x)
        self.outputs: Outputs = {}

    def write(self) -> Iterator[None]:
        """Add the clauses, yielding often enough for a time limit."""
        pairs, plan = self.pairs, self.plan
        for e, f in pairs.named(range(len(pairs))):
            self.x.new(e, f)
        for e, v in plan.gauge:
            self.y.new(e, v)
        yield from add_parity(self, pairs, plan.circle, self.x, self.y)
        if plan.rotations:
            yield from add_rotations(self, pairs, plan.circle, self.y)
        for i, counter in enumerate(plan.counters):
            outputs = yield from add_counter(self, counter)
            if i == 0:
                self.outputs = outputs
        for cut in plan.cuts:
            signs = zip(cut.pairs.tolist(), cut.coefficients.tolist(), strict=True)
            self.require(*(sign * pair_variable(p) for p, sign in signs))
        for automorphism in plan.symmetries:
            add_lex_leader(self, plan.lex_order, pairs.images(automorphism).tolist())
            yield
        for step in plan.refinements:
            self.orderings.add(step)


def build(instance: Instance, plan: FormulaPlan) -> DrawingFormula:
    """The whole formula at once."""
    formula = DrawingFormula(Pairs(instance), plan)
    for _ in formula.write():
        pass
    return formula
