"""Small linear and integer programs, solved in floating point by HiGHS.

    minimise  costs · x   subject to   lower ≤ x ≤ upper   and   lower ≤ matrix · x ≤ upper

A variable is a *column* and a constraint is a *row*; both are numbered in the order of their arrival. A
program can be changed and solved again, and the simplex method then starts from its last basis. No answer
is exact, so callers only use it to find what they then verify in exact arithmetic.

>>> program = LinearProgram()
>>> program.add_columns(costs=[1, 2])
>>> program.add_rows([[1, 1], [0, 1]], lower=[3, 1])
>>> program.solve(), program.values.tolist(), program.duals.tolist()
(True, [2.0, 1.0], [1.0, 1.0])
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, Literal

import highspy
import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]


class LinearProgram:
    """A program that starts empty. Wherever bounds are asked for, one number may stand for all.

    The method "choose" leaves the choice to HiGHS. Presolving does not pay in a small program that is solved
    again and again, so it is off unless asked for.
    """

    def __init__(self, *, method: Literal["simplex", "ipm", "choose"] = "simplex", presolve: bool = False):
        self._highs: Any = highspy.Highs()
        self._set(output_flag=False, solver=method, presolve="choose" if presolve else "off")
        self.has_failed = False
        """Whether HiGHS reported an error of its own in the last `solve`."""

    def _set(self, **options: bool | int | float | str) -> None:
        for name, value in options.items():
            self._highs.setOptionValue(name, value)

    def add_columns(self, costs: ArrayLike, *, lower: ArrayLike = 0, upper: ArrayLike = np.inf) -> None:
        """Add a variable for each of the costs."""
        costs = np.asarray(costs, float)
        count, nothing = len(costs), np.zeros(0, np.int32)
        bounds = _each(lower, count), _each(upper, count)
        self._highs.addCols(count, costs, *bounds, len(nothing), nothing, nothing, np.zeros(0))

    def add_row(
        self, columns: ArrayLike, factors: ArrayLike, *, lower: float = -np.inf, upper: float = np.inf
    ) -> None:
        """Ask for lower ≤ factors · x[columns] ≤ upper. No column may be named twice."""
        columns = np.asarray(columns, np.int32)
        self._highs.addRow(lower, upper, len(columns), columns, np.asarray(factors, float))

    def add_rows(self, matrix: ArrayLike, *, lower: ArrayLike = -np.inf, upper: ArrayLike = np.inf) -> None:
        """Ask for lower ≤ matrix · x ≤ upper. The matrix is dense, and may leave out the last columns."""
        matrix = np.asarray(matrix, float)
        count = len(matrix)
        rows, columns = np.nonzero(matrix)
        starts = np.searchsorted(rows, np.arange(count))
        bounds = _each(lower, count), _each(upper, count)
        self._highs.addRows(count, *bounds, len(columns), starts, columns, matrix[rows, columns])

    def replace(
        self,
        costs: ArrayLike,
        matrix: Floats,
        *,
        column_lower: ArrayLike = 0,
        row_lower: ArrayLike = -np.inf,
        row_upper: ArrayLike = np.inf,
    ) -> None:
        """Become another program, whose variables have no upper bounds. That is quicker than a new object."""
        height, width = matrix.shape
        entries = np.arange(matrix.size, dtype=np.int32)
        row_starts, columns = entries[::width].copy(), entries % width
        objective_offset = 0
        self._highs.passModel(
            width,
            height,
            matrix.size,
            _BY_ROWS,
            _MINIMISE,
            objective_offset,
            np.asarray(costs, float),
            _each(column_lower, width),
            _each(np.inf, width),
            _each(row_lower, height),
            _each(row_upper, height),
            row_starts,
            columns,
            matrix.ravel(),
            np.full(width, _CONTINUOUS, np.int32),
        )

    def set_cost(self, column: int, cost: float) -> None:
        self._highs.changeColCost(column, cost)

    def set_bounds(self, columns: ArrayLike, *, lower: ArrayLike, upper: ArrayLike) -> None:
        """Give new bounds to the variables with these numbers."""
        columns = np.asarray(columns, np.int32)
        count = len(columns)
        self._highs.changeColsBounds(count, columns, _each(lower, count), _each(upper, count))

    def free_row(self, row: int) -> None:
        """Let a row ask for nothing. Unlike deleting it, this keeps the basis even if the row is tight."""
        self._highs.changeRowBounds(row, -np.inf, np.inf)

    def delete_rows(self, rows: ArrayLike) -> None:
        """Delete rows, given in rising order; later ones move up. The basis survives if all were basic."""
        rows = np.asarray(rows, np.int32)
        self._highs.deleteRows(len(rows), rows)

    def basic_rows(self) -> list[bool] | None:
        """For each row, whether its slack is in the basis. None if there is no basis."""
        basis = self._highs.getBasis()
        if not basis.valid:
            return None
        return [status == highspy.HighsBasisStatus.kBasic for status in basis.row_status]

    def forget_basis(self) -> None:
        """Make the next `solve` start from nothing."""
        self._highs.clearSolver()

    def limit_iterations(self, most: int) -> None:
        """From now on, `solve` gives up after so many steps of the simplex method."""
        self._set(simplex_iteration_limit=most)

    def solve(self) -> bool:
        """Run HiGHS, and tell whether it found an optimum."""
        self.has_failed = self._highs.run() == highspy.HighsStatus.kError
        return bool(self._highs.getModelStatus() == highspy.HighsModelStatus.kOptimal)

    @property
    def values(self) -> Floats:
        """The x that the last `solve` ended with."""
        return np.array(self._highs.getSolution().col_value)

    @property
    def row_values(self) -> Floats:
        """matrix · x."""
        return np.array(self._highs.getSolution().row_value)

    @property
    def duals(self) -> Floats:
        """For each row, the growth of the optimum with its bound: ≥ 0 at a lower one, ≤ 0 at an upper one."""
        return np.array(self._highs.getSolution().row_dual)


class InteriorProgram(LinearProgram):
    """Its solution lies in the middle of the optimal face, and so is tight only where all optima are.

    That is where the interior point method ends, if it is not made to cross over to a vertex.
    """

    def __init__(self, *, tolerance: float) -> None:
        super().__init__(method="ipm")
        self._set(run_crossover="off", ipm_optimality_tolerance=tolerance)


class IntegerProgram(LinearProgram):
    """All its variables are integers.

    The search ends with a solution within the fraction `gap` of the optimum, after `most_nodes` nodes of
    branch and bound, or when `should_stop` says so.
    """

    def __init__(self, *, gap: float, most_nodes: int, should_stop: Callable[[], bool]) -> None:
        super().__init__(method="choose", presolve=True)
        self._set(mip_rel_gap=gap, mip_max_nodes=most_nodes, mip_heuristic_run_feasibility_jump=False)
        self._highs.cbMipInterrupt.subscribe(lambda event: event.interrupt(should_stop()))

    def add_columns(self, costs: ArrayLike, *, lower: ArrayLike = 0, upper: ArrayLike = np.inf) -> None:
        """Add an integer variable for each of the costs."""
        before = self._highs.getNumCol()
        super().add_columns(costs, lower=lower, upper=upper)
        added = np.arange(before, self._highs.getNumCol(), dtype=np.int32)
        self._highs.changeColsIntegrality(len(added), added, np.full(len(added), _INTEGER, np.uint8))

    def solve(self) -> bool:
        """Run HiGHS, and tell whether it found a solution, be it optimal or not."""
        super().solve()
        return bool(self._highs.getInfo().primal_solution_status == highspy.kSolutionStatusFeasible)


# The calls that take arrays want these as plain numbers.
_BY_ROWS = int(highspy.MatrixFormat.kRowwise)
_MINIMISE = int(highspy.ObjSense.kMinimize)
_CONTINUOUS = int(highspy.HighsVarType.kContinuous)
_INTEGER = int(highspy.HighsVarType.kInteger)


def _each(bounds: ArrayLike, count: int) -> Floats:
    """`count` bounds, from as many or from one. HiGHS itself would read past the end of too few."""
    each = np.empty(count)
    each[:] = bounds
    return each
