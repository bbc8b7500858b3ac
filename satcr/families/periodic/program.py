"""The linear program that finds the weights of the windows.

It looks for the cheapest fractional drawing of a long member. A column y counts the crossings of one class
of pairs in the member at t, where t is a variable too. A row says that a cut holds in a window, summed over
all places of the window. By duality, the multipliers of the rows load no pair above 1 and add up to the
optimum. So the cuts, each times its multiplier, are the weights. Nothing here is trusted: see `exact`.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from satcr.base.compiling import Array
from satcr.base.highs import LinearProgram
from satcr.families import tuning
from satcr.families.periodic.argument import Side
from satcr.families.periodic.classes import Cut, PairClasses
from satcr.families.periodic.deletions import Deletion
from satcr.solver.lp.exact import MinorCut

ESCAPE = 1e-2
"""The load of an assumption on a last column, which keeps the program feasible and the duals below 100."""

LARGEST_T = 1e4
"""This stands for an endless member."""

TOWARDS_SMALL_T = 1e-8
"""A cost on t. Of equally good solutions, it picks the one with the shortest member."""

VIOLATED, SLACK, POSITIVE = 1e-5, 1e-6, 1e-8
"""The least amounts by which a row counts as violated or as slack, and a dual as positive."""

FAILED = -1e9
"""The value when HiGHS finds no optimum. It is below any goal."""


@dataclass(eq=False)
class Constraint:
    """A row, loads · y ≥ slope · t + constant. It is a cut in a `window`, or else an *assumption*.

    `dual` is its multiplier in the last solution, and `idle` the number of solves for which it was slack.
    """

    loads: Array
    slope: Fraction | int
    constant: Fraction | int
    source: Cut | Deletion | Side
    window: int | None = None
    dual: float = 0.0
    idle: int = 0

    @property
    def escape(self) -> float:
        return ESCAPE if self.window is None else 0.0


class WeightProgram:
    """Until `aim` is called, t is 1, the constants are left out, and `value` is the greatest slope."""

    def __init__(self, classes: PairClasses) -> None:
        self.classes, self.least = classes, 1
        self.slope: Fraction | None = None
        self.rows: list[Constraint] = []
        self._held: list[Constraint] = []
        """The rows that HiGHS has, in its order. Some of them are dropped, but not yet deleted."""
        self.y, self.t, self.value = np.zeros(len(classes)), 1.0, 0.0
        self._lp = LinearProgram()
        # After the classes come the escape, t, and the factor of the constants.
        self._lp.add_columns(np.ones(len(classes) + 1))
        self._lp.add_columns([0, 0], lower=[1, 0], upper=[1, 0])

    def aim(self, slope: Fraction, least: int) -> None:
        """From now on, `value` is the greatest c with a bound of slope · n + c for all n ≥ `least`."""
        self.slope, self.least = slope, least
        t, constants = len(self.y) + 1, len(self.y) + 2
        self._lp.set_cost(t, -float(slope) + TOWARDS_SMALL_T)
        self._lp.set_bounds([t, constants], lower=[least, 1], upper=[LARGEST_T, 1])

    def add(self, row: Constraint) -> None:
        """The row takes effect at the next `solve`."""
        factors = np.append(row.loads, [row.escape, -row.slope, -row.constant]).astype(float)
        columns = np.flatnonzero(factors)
        self._lp.add_row(columns, factors[columns], lower=0)
        self.rows.append(row)
        self._held.append(row)

    def cut_row(self, i: int, cut: Cut) -> Constraint:
        """The cut, summed over all places of window i."""
        window, loads = self.classes.windows[i], self.classes.of_cut(i, cut)
        if window.slides:
            return Constraint(loads, cut.bound, -cut.bound * self._missed_places(i), cut, i)
        return Constraint(loads, 0, cut.bound * len(window.placements), cut, i)

    def places(self, i: int) -> float:
        """How often window i is placed."""
        window = self.classes.windows[i]
        if not window.slides:
            return len(window.placements)
        return self.t if self.slope is None else self.t - self._missed_places(i)

    def _missed_places(self, i: int) -> int:
        """A window that slides has n less this many places in the member at n."""
        tile = self.classes.tile
        return 0 if tile.ring else self.classes.windows[i].reach - tile.spare

    def violates(self, row: Constraint) -> bool:
        constant = 0 if self.slope is None else row.constant
        return bool(row.loads @ self.y < row.slope * self.t + constant - VIOLATED)

    def solve(self) -> None:
        """Set `y`, `t`, `value` and the duals of the rows."""
        if not self.rows:
            self.y, self.t = np.zeros(len(self.y)), self.least
            self.value = -float(self.slope or 0) * self.t
            return
        if not self._optimise():
            self.value = FAILED
            return
        *y, escape, self.t, _ = self._lp.values.tolist()
        self.y = np.maximum(0, y)
        self.value = float(self.y.sum() + escape - (self.slope or 0) * self.t)
        duals, slacks = self._lp.duals.tolist(), self._lp.row_values.tolist()
        for row, dual, slack in zip(self._held, duals, slacks, strict=True):
            row.dual = max(0.0, dual)
            row.idle = row.idle + 1 if slack > SLACK and isinstance(row.source, MinorCut) else 0

    def _optimise(self) -> bool:
        """These programs are so degenerate that a warm start now and then goes round in circles."""
        self._lp.limit_iterations(tuning.SIMPLEX_STEPS + tuning.SIMPLEX_STEPS_PER_ROW * len(self._held))
        for _ in range(2):
            if self._lp.solve():
                return True
            self._lp.forget_basis()
        return False

    def drop(self, gone: Iterable[Constraint]) -> None:
        """HiGHS would lose its basis if a tight row were deleted, so such rows are freed first."""
        for row in list(gone):
            self._lp.free_row(self._held.index(row))
            self.rows.remove(row)

    def drop_idle(self) -> None:
        """Drop the cuts that have long been slack, and delete all dropped rows that the basis can spare."""
        self.rows = [row for row in self.rows if row.idle < tuning.IDLE_SOLVES]
        kept, is_basic = set(self.rows), self._lp.basic_rows()
        if is_basic is None:
            return
        gone = [basic and row not in kept for row, basic in zip(self._held, is_basic, strict=True)]
        self._lp.delete_rows(np.flatnonzero(gone))
        self._held = [row for row, is_gone in zip(self._held, gone, strict=True) if not is_gone]

    @property
    def in_use(self) -> list[Constraint]:
        """The rows with a positive multiplier."""
        return [row for row in self.rows if row.dual > POSITIVE]
