"""A SAT solver whose models are drawings.

The static formula is a relaxation: it says which pairs cross, but not in which order along an edge, and a
model may have no order that can be drawn. To forbid all that beforehand would take too many clauses. So each
model is tested for planarity, with a vertex on each crossing. If it fails, clauses against its Kuratowski
subdivisions are added, the *refinements*, and the solver is asked again. Each refinement holds in every
drawing and fails in the model at hand, so the loop ends, in a drawing or in a sound refutation.
"""

from __future__ import annotations

import dataclasses
from array import array
from collections.abc import Generator, Sequence

import numpy as np

from satcr.base.errors import InputError, SolverError
from satcr.certificate.clausal import ForeignProof, LostProof
from satcr.graphs.planarity.planarization import Crossings, realize
from satcr.model.instance import Pair
from satcr.model.pairs import Pairs
from satcr.model.proof import (
    ClausalProof,
    Fact,
    FormulaPlan,
    Kuratowski,
    Ordered,
    Unsatisfiable,
    contradiction,
)
from satcr.solver import tuning
from satcr.solver.sat.backends.protocol import SatSolver
from satcr.solver.sat.backends.registry import Backend, find
from satcr.solver.sat.encoding.formula import DrawingFormula, build
from satcr.solver.sat.obstructions import obstructions


class Drawer:
    """One formula in one solver. Call `load`, then `solve`, and in the end `close`.

    After `solve` returns True, `crossings` is a drawing. With `parity_only` no model is drawn, and the first
    is the answer: `crossed` has its pairs.
    """

    def __init__(
        self,
        pairs: Pairs,
        plan: FormulaPlan,
        backend: Backend,
        seed: int,
        *,
        certify: bool = False,
        parity_only: bool = False,
    ) -> None:
        self.pairs, self.backend, self.seed = pairs, backend, seed
        self.certify, self.parity_only = certify, parity_only
        self.formula = DrawingFormula(pairs, plan)
        self.refinements: list[Ordered | Kuratowski] = list(plan.refinements)
        self.crossed: list[Pair] = []
        self.crossings: Crossings | None = None
        self.solver: SatSolver = backend.new(certify, seed)
        self._incremental = self.solver if backend.incremental else find(None).new(False, seed)
        """For the many small questions around one model, which need assumptions. No bound rests on them."""
        self._true: set[int] = set()
        """The variables that are true in the last model."""
        self._random = np.random.default_rng(seed)
        self._slice = tuning.SAT_FIRST_SLICE
        self._had_model = False

    @property
    def plan(self) -> FormulaPlan:
        """That of the formula as it is now, with its refinements."""
        return dataclasses.replace(self.formula.plan, refinements=tuple(self.refinements))

    def load(self) -> Generator[None]:
        """Write the formula into the solver."""
        for _ in self.formula.write():
            if len(self.formula.clauses) > tuning.LOAD_STEP_CLAUSES:
                self._flush()
                yield

    def solve(self, assumptions: Sequence[int] = ()) -> Generator[None, None, bool]:
        """Whether some drawing satisfies the formula and these literals."""
        while (yield from self._ask(self.solver, assumptions)):
            self._had_model = True
            yield from self._shrink(assumptions)
            if self.parity_only or self._draw():
                return True
            # Other orders of the same crossings are quick to try, and free pairs are kept from piling up.
            while (yield from self._ask(self._incremental, [*assumptions, *self._uncrossed()])):
                if self._draw():
                    return True
        return False

    def refutation(self) -> Generator[None, None, Fact]:
        """After `solve` returned False without assumptions: the contradiction, with any proof wanted."""
        if not self.certify:
            return contradiction(Unsatisfiable(self.plan, None))
        if self.backend.incremental and self._had_model:
            # Between calls a solver may bring back clauses that its proof has deleted, so start afresh.
            self.close()
            self.solver = self._incremental = self.backend.new(True, self.seed)
            self.formula = DrawingFormula(self.pairs, self.plan)
            yield from self.load()
            if (yield from self._ask(self.solver, ())):
                raise SolverError(f"the solver {self.backend.name!r} gave two answers for one formula")
        return contradiction(Unsatisfiable(self.plan, self._proof()))

    def close(self) -> None:
        for solver in {self.solver, self._incremental}:
            solver.close()

    def _proof(self) -> ClausalProof:
        """A proof that may have gaps comes with its formula, so that it can be checked before use."""
        proof_format = self.backend.proof_format
        assert proof_format
        try:
            data = self.solver.proof()
        except InputError as error:
            return LostProof(proof_format, b"", str(error))
        if self.backend.sees_failed_writes:
            return ClausalProof(proof_format, data)
        formula = build(self.pairs.instance, self.plan)
        literals = array("i", (literal for clause in formula.clauses for literal in (*clause, 0)))
        return ForeignProof(proof_format, data, self.backend.name, formula.variables, literals)

    def _flush(self) -> None:
        """Hand the new clauses to the solvers."""
        clauses = self.formula.take()
        for solver in {self.solver, self._incremental}:
            for clause in clauses:
                solver.add_clause(clause)

    def _ask(self, solver: SatSolver, assumptions: Sequence[int]) -> Generator[None, None, bool]:
        """Solve in slices of time, each of which is a step, and keep the model if there is one."""
        self._flush()
        while (answer := solver.solve(assumptions, self._slice)) is None:
            self._slice = min(tuning.SAT_LONGEST_SLICE, 2 * self._slice)
            yield
        if answer:
            self._true = {literal for literal in solver.model() if literal > 0}
            self.crossed = self.pairs.named([v - 1 for v in sorted(self._true) if v <= len(self.pairs)])
            yield
        return answer

    def _uncrossed(self) -> list[int]:
        """Literals which say that no pair crosses beyond those of the last model."""
        return [-v for v in range(1, len(self.pairs) + 1) if v not in self._true]

    def _shrink(self, assumptions: Sequence[int]) -> Generator[None]:
        """Drop crossings until none can go. A model is full of needless ones wherever they are free."""
        for pair in self.crossed:
            x = self.formula.x[pair]
            if x in self._true:
                yield from self._ask(self._incremental, [*assumptions, *self._uncrossed(), -x])

    def _draw(self) -> bool:
        """Planarize the model. If that is not planar, add clauses against it."""
        orders = self._crossing_orders()
        self.crossings = realize(self.pairs.n, self.pairs.ends, orders)
        if self.crossings is not None:
            return True
        for obstruction in obstructions(self.pairs, orders, self._random):
            self._forbid(obstruction)
        return False

    def _crossing_orders(self) -> list[list[int]]:
        """For each edge, those that cross it: as the model orders them, and then those that it does not."""
        met: list[list[int]] = [[] for _ in range(self.pairs.m)]
        for e, f in self.crossed:
            met[e].append(f)
            met[f].append(e)
        return [self._in_order(e, others) for e, others in enumerate(met)]

    def _in_order(self, e: int, others: list[int]) -> list[int]:
        orderings = self.formula.orderings
        ordered = [f for f in others if f in orderings.members[e]]
        place = {g: sum(self._holds(orderings.before(e, f, g)) for f in ordered if f != g) for g in ordered}
        return sorted(ordered, key=place.__getitem__) + [f for f in others if f not in place]

    def _forbid(self, obstruction: Kuratowski) -> None:
        """Add its clause, after the ordering variables that the clause needs."""
        for e, order in obstruction.orders:
            if len(order) > 1:
                for f in order:
                    if f not in self.formula.orderings.members[e]:
                        self._refine(Ordered(e, f))
        self._refine(obstruction)

    def _holds(self, literal: int) -> bool:
        return (abs(literal) in self._true) == (literal > 0)

    def _refine(self, step: Ordered | Kuratowski) -> None:
        self.refinements.append(step)
        self.formula.orderings.add(step)
