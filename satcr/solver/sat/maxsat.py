"""RC2 (Ignatiev, Morgado and Marques-Silva, 2019), with a `Drawer` as its oracle.

With small weights, the soft literals are the outputs of the objective's counter, not the crossings: the
counter follows the insertion order, and the totalizers that RC2 would build from cores do not. Large weights
have no such counter. Then the crossings are soft, the heaviest first (stratification).
"""

from __future__ import annotations

from collections.abc import Generator, Sequence
from contextlib import closing
from itertools import groupby, pairwise
from typing import Any

from satcr.solver.sat.drawer import Drawer


class _Paused(Exception):
    """Carries control out of RC2, between two of its steps. `compute` takes up where it was."""


class _Oracle:
    """As much of PySAT's solver interface as RC2 uses."""

    def __init__(self, drawer: Drawer) -> None:
        self.drawer = drawer
        self.answer: bool | None = None
        self._running: Generator[None, None, bool] | None = None
        self._known = drawer.formula.variables
        self._renamed: dict[int, int] = {}

    def _ours(self, literal: int) -> int:
        # RC2 and the refinement both make variables, from the same number on.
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
    outputs = drawer.formula.outputs
    drawer.formula.clauses += [[-higher, lower] for lower, higher in pairwise(outputs.values())]
    soft, paid = [], 0
    for below, value in pairwise((0, *outputs)):
        if below < known:
            drawer.formula.clauses.append([outputs[value]])
            paid = value
        else:
            soft.append((outputs[value], value - below))
    with closing(_rc2(drawer, [soft])) as steps:
        for cost in steps:
            yield paid + cost


def by_crossings(drawer: Drawer) -> Generator[int]:
    """As `by_counter`, for the objective. A stratum has the weights within a factor of 2."""
    soft = sorted(enumerate(drawer.pairs.weights.tolist(), 1), key=lambda one: -one[1])
    strata = [list(stratum) for bits, stratum in groupby(soft, lambda one: one[1].bit_length()) if bits]
    return _rc2(drawer, strata)


def _rc2(drawer: Drawer, strata: list[list[tuple[int, int]]]) -> Generator[int]:
    """Each stratum lists variables, with the cost of making them true."""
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
