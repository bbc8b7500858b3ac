"""The relaxation on HiGHS, which is exact and quick while there are few columns."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import highspy
import numpy as np

from satcr.bounds.facts import Orbits
from satcr.bounds.lp import Relaxation
from satcr.model.proof import Ints
from satcr.planarity.compiling import Array

SLICE = 0.25


class Simplex(Relaxation):
    patience = 3

    def __init__(self, weights: Ints, orbits: Orbits) -> None:
        super().__init__(weights, orbits)
        self._highs: Any = highspy.Highs()
        for option, value in (("output_flag", False), ("presolve", "off"), ("solver", "simplex")):
            self._highs.setOptionValue(option, value)
        count, empty = len(orbits), np.zeros(0, np.int32)
        costs = self._costs * orbits.size
        self._highs.addCols(count, costs, np.zeros(count), np.ones(count), 0, empty, empty, np.zeros(0))

    def drop(self, gone: Array) -> None:
        loaded = np.flatnonzero(gone[: self._highs.getNumRow()]).astype(np.int32)
        self._highs.deleteRows(len(loaded), loaded)
        super().drop(gone)

    def solve(self) -> Iterator[None]:
        highs, status = self._highs, highspy.HighsModelStatus
        if highs.getNumRow() < len(self.rows):
            starts, columns, values, bounds = self._matrix(highs.getNumRow())
            highs.addRows(
                len(bounds), bounds, np.full(len(bounds), np.inf), len(values), starts[:-1], columns, values
            )
        while True:
            highs.setOptionValue("time_limit", highs.getRunTime() + SLICE)
            highs.run()
            if highs.getModelStatus() != status.kTimeLimit:
                break
            yield
        if highs.getModelStatus() == status.kInfeasible:
            _, self.infeasible, ray = highs.getDualRay()
            if self.infeasible:
                self.duals, self.value = np.abs(ray) / np.abs(ray).max(initial=1e-9), np.inf
        elif highs.getModelStatus() == status.kOptimal:
            solution = highs.getSolution()
            self.x = np.clip(solution.col_value, 0, 1)[self.orbits.of]
            self.duals, self.value = np.maximum(0, solution.row_dual), float(self.weights @ self.x)
            slack = np.array(solution.row_value) > np.array([row.bound for row in self.rows]) + 1e-6
            self._idle = np.where(slack, self._idle + 1, 0)
