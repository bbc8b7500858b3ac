"""A SAT solver whose models are drawings: it refines the formula until a model can be drawn."""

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
from satcr.model.proof import ClausalProof, Fact, Kuratowski, Ordered, Recipe, Unsatisfiable, contradiction
from satcr.solver.sat.backends.protocol import SatSolver
from satcr.solver.sat.backends.registry import Backend, find
from satcr.solver.sat.encoding.formula import Formula, build
from satcr.solver.sat.obstructions import obstructions

SLICE = 0.3
"""Seconds in the solver between two looks at the clock."""


class Drawer:
    """After `solve` returns True, `crossings` is a drawing; if `relaxed`, `chosen` is only a model."""

    def __init__(
        self,
        pairs: Pairs,
        recipe: Recipe,
        backend: Backend,
        seed: int,
        certify: bool = False,
        relaxed: bool = False,
    ) -> None:
        self.pairs, self.backend, self.seed = pairs, backend, seed
        self.certify, self.relaxed = certify, relaxed
        self.formula = Formula(pairs, recipe)
        self.refinements: list[Ordered | Kuratowski] = list(recipe.refinements)
        self.chosen: list[Pair] = []
        self.crossings: Crossings | None = None
        self.solver: SatSolver = backend.new(certify, seed)
        # The many small questions around one model need assumptions. No bound rests on their answers.
        self._local = self.solver if backend.incremental else find(None).new(False, seed)
        self._true: set[int] = set()
        self._random = np.random.default_rng(seed)
        self._slice = 0.02
        self._pristine = True

    @property
    def recipe(self) -> Recipe:
        return dataclasses.replace(self.formula.recipe, refinements=tuple(self.refinements))

    def load(self) -> Generator[None]:
        for _ in self.formula.write():
            if len(self.formula.clauses) > 5000:
                self._flush()
                yield

    def solve(self, assumptions: Sequence[int] = ()) -> Generator[None, None, bool]:
        while (yield from self._ask(self.solver, assumptions)):
            self._pristine = False
            yield from self._shrink(assumptions)
            if self.relaxed or self._draw():
                return True
            # Other orders of the same crossings are quick to try, and free pairs are kept from piling up.
            while (yield from self._ask(self._local, [*assumptions, *self._uncrossed()])):
                if self._draw():
                    return True
        return False

    def refutation(self) -> Generator[None, None, Fact]:
        """After `solve` returned False, with no assumptions."""
        if not self.certify:
            return contradiction(Unsatisfiable(self.recipe, None))
        if self.backend.incremental and not self._pristine:
            # Between calls a solver may bring back clauses that its proof has deleted, so start afresh.
            self.close()
            self.solver = self._local = self.backend.new(True, self.seed)
            self.formula = Formula(self.pairs, self.recipe)
            yield from self.load()
            if (yield from self._ask(self.solver, ())):
                raise SolverError(f"the solver {self.backend.name!r} gave two answers for one formula")
        return contradiction(Unsatisfiable(self.recipe, self._proof()))

    def close(self) -> None:
        for solver in {self.solver, self._local}:
            solver.close()

    def _proof(self) -> ClausalProof:
        format = self.backend.proof_format
        assert format
        try:
            data = self.solver.proof()
        except InputError as error:
            return LostProof(format, b"", str(error))
        if self.backend.sees_failed_writes:
            return ClausalProof(format, data)
        formula = build(self.pairs.instance, self.recipe)
        literals = array("i", (literal for clause in formula.clauses for literal in (*clause, 0)))
        return ForeignProof(format, data, self.backend.name, formula.variables, literals)

    def _flush(self) -> None:
        clauses = self.formula.take()
        for solver in {self.solver, self._local}:
            for clause in clauses:
                solver.add_clause(clause)

    def _ask(self, solver: SatSolver, assumptions: Sequence[int]) -> Generator[None, None, bool]:
        self._flush()
        while (answer := solver.solve(assumptions, self._slice)) is None:
            self._slice = min(SLICE, 2 * self._slice)
            yield
        if answer:
            self._true = {literal for literal in solver.model() if literal > 0}
            self.chosen = self.pairs.named([v - 1 for v in sorted(self._true) if v <= len(self.pairs)])
            yield
        return answer

    def _uncrossed(self) -> list[int]:
        return [-v for v in range(1, len(self.pairs) + 1) if v not in self._true]

    def _shrink(self, assumptions: Sequence[int]) -> Generator[None]:
        """Drop crossings until none can go. A model is full of needless ones wherever they are free."""
        for pair in self.chosen:
            if self.formula.x[pair] in self._true:
                yield from self._ask(self._local, [*assumptions, *self._uncrossed(), -self.formula.x[pair]])

    def _draw(self) -> bool:
        """Planarize the model. If that is not planar, add clauses against it."""
        orderings = self.formula.orderings
        met: list[list[int]] = [[] for _ in range(self.pairs.m)]
        for e, f in self.chosen:
            met[e].append(f)
            met[f].append(e)
        for e, others in enumerate(met):
            ordered = [f for f in others if f in orderings.members[e]]
            place = {
                g: sum(self._holds(orderings.before(e, f, g)) for f in ordered if f != g) for g in ordered
            }
            met[e] = sorted(ordered, key=place.__getitem__) + [f for f in others if f not in place]
        self.crossings = realize(self.pairs.n, self.pairs.ends, met)
        if self.crossings is not None:
            return True
        for found in obstructions(self.pairs, met, self._random):
            for e, order in found.orders:
                for f in order if len(order) > 1 else ():
                    if f not in orderings.members[e]:
                        self._refine(Ordered(e, f))
            self._refine(found)
        return False

    def _holds(self, literal: int) -> bool:
        return (abs(literal) in self._true) == (literal > 0)

    def _refine(self, step: Ordered | Kuratowski) -> None:
        self.refinements.append(step)
        self.formula.orderings.add(step)
