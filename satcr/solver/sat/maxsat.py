"""MaxSAT by RC2 (Ignatiev, Morgado and Marques-Silva, 2019), with a `Drawer` as its SAT solver.

RC2 assumes that no *soft* literal has to be paid for. Each refutation names a set of them of which one must
be, an unsatisfiable *core*, and so raises the lower bound. RC2 relaxes that set and asks again. The first
model is optimal.

With small weights, the soft literals are the outputs of the objective's counter, not the crossings: the
counter follows the insertion order, and the totalizers that RC2 would build from cores do not. Large weights
have no such counter. Then the crossings are soft, the heaviest first (stratification).
"""

from __future__ import annotations

from collections.abc import Generator, Sequence
from contextlib import closing
from itertools import groupby, pairwise
from typing import Any, NamedTuple

from satcr.solver.sat.drawer import Drawer
from satcr.solver.sat.encoding.cnf import pair_variable


class _Soft(NamedTuple):
    """A variable that costs `weight` if it is true."""

    variable: int
    weight: int


class _Paused(Exception):
    """Carries control out of RC2, between two of its steps. `compute` takes up where it was."""


class _Oracle:
    """As much of PySAT's solver interface as RC2 uses.

    RC2 cannot yield. So `solve` takes one step of the drawer and raises `_Paused`, until it has the answer.
    """

    def __init__(self, drawer: Drawer) -> None:
        self.drawer = drawer
        self.answer: bool | None = None
        self._running: Generator[None, None, bool] | None = None
        self._known = drawer.formula.variables
        self._renamed: dict[int, int] = {}

    def _ours(self, literal: int) -> int:
        """Our name for a literal of RC2. Both it and the refinement make variables from `_known` on."""
        if abs(literal) <= self._known:
            return literal
        if literal not in self._renamed:
            variable = self.drawer.formula.fresh()
            self._renamed |= {literal: variable, -literal: -variable}
        return self._renamed[literal]

    def solve(self, assumptions: Sequence[int] = (), **_: Any) -> bool:
        if self._running is None:
            self._running = self.drawer.solve([self._ours(literal) for literal in assumptions])
            raise _Paused  # cores may come by the thousand, each at once
        try:
            next(self._running)
        except StopIteration as stop:
            self._running, self.answer = None, bool(stop.value)
            return self.answer
        raise _Paused

    solve_limited = solve

    def add_clause(self, clause: Sequence[int]) -> None:
        self.drawer.formula.clauses.append([self._ours(literal) for literal in clause])

    def get_core(self) -> list[int]:
        theirs = {ours: literal for literal, ours in self._renamed.items()}
        return [theirs.get(literal, literal) for literal in self.drawer.solver.core()]

    def supports_atmost(self) -> bool:
        return False

    def get_status(self) -> bool | None:
        return self.answer

    def get_model(self) -> list[int]:
        return []


def by_counter(drawer: Drawer, known: int) -> Generator[int]:
    """Yield rising lower bounds on the first counter's sum, from `known` on, up to the optimum.

    In the end `drawer` has an optimal drawing, unless the formula has no drawing at all.
    """
    formula, outputs = drawer.formula, drawer.formula.outputs
    for lower, higher in pairwise(outputs.values()):
        formula.implies([higher], lower)
    soft, paid = [], 0
    for below, value in pairwise((0, *outputs)):
        if below < known:
            formula.require(outputs[value])
            paid = value
        else:
            soft.append(_Soft(outputs[value], value - below))
    with closing(_rc2(drawer, [soft])) as steps:
        for cost in steps:
            yield paid + cost


def by_crossings(drawer: Drawer) -> Generator[int]:
    """As `by_counter`, for the objective. A stratum has the weights within a factor of 2."""
    weights = drawer.pairs.weights.tolist()
    soft = [_Soft(pair_variable(p), weight) for p, weight in enumerate(weights) if weight]
    soft.sort(key=lambda one: one.weight, reverse=True)
    return _rc2(drawer, [list(stratum) for _, stratum in groupby(soft, lambda one: one.weight.bit_length())])


def _rc2(drawer: Drawer, strata: list[list[_Soft]]) -> Generator[int]:
    """Solve with the first stratum, add the next, and so on. Each step yields the lower bound so far."""
    from pysat.examples.rc2 import RC2
    from pysat.formula import WCNF

    empty = WCNF()
    empty.nv = drawer.formula.variables
    with RC2(empty) as solver:
        own, solver.oracle = solver.oracle, _Oracle(drawer)
        try:
            for stratum in strata:
                for variable, weight in stratum:
                    solver.add_clause([-variable], weight=weight)
                while True:
                    try:
                        solver.compute()
                        break
                    except _Paused:
                        yield solver.cost
                yield solver.cost
                if not solver.oracle.answer:
                    return
        finally:
            solver.oracle = own
