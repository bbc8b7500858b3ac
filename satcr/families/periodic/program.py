"""The linear program behind the weights: a column for each class of pairs, and a row for each cut.

A column y counts the crossings of a class in a drawing of the member at t, where t is a variable too. The
duals are multipliers that load no pair above 1. Nothing here is trusted.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import highspy
import numpy as np

from satcr.base.compiling import Array
from satcr.families.periodic.argument import Side
from satcr.families.periodic.classes import Classes, Cut
from satcr.families.periodic.deletions import Deletion
from satcr.solver.lp.exact import MinorCut

PATIENCE = 4
"""How many solves a cut may stay slack."""

ESCAPE = 1e-2
"""The load of an assumption on a last column, which keeps the program feasible and the duals below 100."""


@dataclass(eq=False)
class Row:
    """loads · y ≥ slope · t + constant. It is a cut in a window, or else an assumption."""

    loads: Array
    slope: Fraction | int
    constant: Fraction | int
    source: Cut | Deletion | Side
    window: int | None = None
    dual: float = 0.0
    idle: int = 0


class Program:
    """Until `aim` is called, `value` is the greatest slope."""

    def __init__(self, classes: Classes, rows: Iterable[Row] = ()) -> None:
        self.classes, self.least = classes, 1
        self.slope: Fraction | None = None
        self.rows: list[Row] = []
        self._held: list[Row] = []
        self.y, self.t, self.value = np.zeros(len(classes)), 1.0, 0.0
        self._highs = new_solver("simplex")
        count, empty = len(classes) + 3, np.zeros(0, np.int32)
        # After the classes come the escape, t, and the factor of the constants.
        costs, upper = np.append(np.ones(count - 2), [0, 0]), np.append(np.full(count - 2, np.inf), [1, 0])
        lower = np.append(np.zeros(count - 2), [1, 0])
        self._highs.addCols(count, costs, lower, upper, 0, empty, empty, np.zeros(0))
        for row in rows:
            self.add(row)

    def aim(self, slope: Fraction, least: int) -> Program:
        """From now on, `value` is the greatest c with a bound of slope · n + c for all n ≥ `least`."""
        self.slope, self.least = slope, least
        t = len(self.y) + 1
        self._highs.changeColCost(t, -float(slope) + 1e-8)
        self._highs.changeColBounds(t, least, 1e4)
        self._highs.changeColBounds(t + 1, 1, 1)
        return self

    def add(self, row: Row) -> None:
        values = np.append(row.loads, [ESCAPE * (row.window is None), -row.slope, -row.constant]).astype(
            float
        )
        used = np.flatnonzero(values).astype(np.int32)
        self._highs.addRow(0, np.inf, len(used), used, values[used])
        self.rows.append(Row(row.loads, row.slope, row.constant, row.source, row.window))
        self._held.append(self.rows[-1])

    def cut_row(self, i: int, cut: Cut) -> Row:
        tile, layouts = self.classes.tile, self.classes.windows[i].layouts
        if not self.classes.windows[i].slides:
            return Row(self.classes.of_cut(i, cut), 0, cut.bound * len(layouts), cut, i)
        fewer = 0 if tile.ring else layouts[0].reach - tile.spare
        return Row(self.classes.of_cut(i, cut), cut.bound, -cut.bound * fewer, cut, i)

    def places(self, i: int) -> float:
        """How often window i is placed."""
        tile, window = self.classes.tile, self.classes.windows[i]
        if not window.slides:
            return len(window.layouts)
        return self.t - (0 if tile.ring or self.slope is None else window.layouts[0].reach - tile.spare)

    def violates(self, row: Row) -> bool:
        return bool(row.loads @ self.y < row.slope * self.t + row.constant * (self.slope is not None) - 1e-5)

    def solve(self) -> None:
        highs = self._highs
        if not self.rows:
            self.y, self.t = np.zeros(len(self.y)), self.least
            self.value = -float(self.slope or 0) * self.t
            return
        # These programs are so degenerate that a warm start now and then goes round in circles.
        highs.setOptionValue("simplex_iteration_limit", 2000 + 20 * len(self._held))
        for _ in range(2):
            highs.run()
            if highs.getModelStatus() == highspy.HighsModelStatus.kOptimal:
                break
            highs.clearSolver()
        else:
            self.value = -1e9
            return
        solution = highs.getSolution()
        *y, escape, self.t, _ = solution.col_value
        self.y = np.maximum(0, y)
        self.value = float(self.y.sum() + escape - (self.slope or 0) * self.t)
        for row, dual, slack in zip(self._held, solution.row_dual, solution.row_value, strict=True):
            row.dual = max(0.0, dual)
            row.idle = row.idle + 1 if slack > 1e-6 and isinstance(row.source, MinorCut) else 0

    def drop(self, gone: Iterable[Row]) -> None:
        """HiGHS would lose its basis if a tight row were deleted, so such rows are freed first."""
        for row in list(gone):
            self._highs.changeRowBounds(self._held.index(row), -np.inf, np.inf)
            self.rows.remove(row)

    def drop_idle(self) -> None:
        self.rows = [row for row in self.rows if row.idle < PATIENCE]
        kept, basis = set(self.rows), self._highs.getBasis()
        if not basis.valid:
            return
        loose = (status == highspy.HighsBasisStatus.kBasic for status in basis.row_status)
        gone = [is_loose and row not in kept for row, is_loose in zip(self._held, loose, strict=True)]
        self._highs.deleteRows(sum(gone), np.flatnonzero(gone).astype(np.int32))
        self._held = [row for row, leaves in zip(self._held, gone, strict=True) if not leaves]

    @property
    def in_use(self) -> list[Row]:
        return [row for row in self.rows if row.dual > 1e-8]


def new_solver(method: str) -> Any:
    highs = highspy.Highs()
    for option, value in (("output_flag", False), ("presolve", "off"), ("solver", method)):
        highs.setOptionValue(option, value)
    return highs


def add_rows(highs: Any, matrix: Array, limits: Array) -> None:
    """matrix · x ≤ limits."""
    i, j = np.nonzero(matrix)
    starts, lower = np.searchsorted(i, np.arange(len(matrix))), np.full(len(matrix), -np.inf)
    highs.addRows(len(matrix), lower, limits.astype(float), len(j), starts, j, matrix[i, j].astype(float))
