"""The linear relaxation on HiGHS: a column for each orbit of pairs, and a row for each fact."""

from __future__ import annotations

from collections.abc import Generator, Sequence

import highspy
import numpy as np

from satcr.bounds.facts import Orbits, combine, contradiction
from satcr.model.proof import Fact, Ints
from satcr.planarity.compiling import Array

SLICE = 0.25
PRECISION = 2**26
"""Duals are rounded to multiples of the largest weight over this."""


class Relaxation:
    """Minimise weights · x over 0 ≤ x ≤ 1. The weights, and what the facts assume, must be symmetric.

    An LP has a symmetric optimum, so one column serves a whole orbit. Nothing here is trusted: a bound
    comes out only through `bound`, in integers.
    """

    def __init__(self, weights: Ints, orbits: Orbits) -> None:
        self.weights, self.orbits = weights, orbits
        self.rows: list[Fact] = []
        self.value = 0.0
        self.x = np.zeros(len(weights))
        self.infeasible = False
        self._scale = max(1, int(weights.max(initial=1)))
        self._keys: list[bytes] = []
        self._idle = np.zeros(0)
        self._duals = np.zeros(0)
        self._reduced = np.zeros(len(orbits))
        self._highs = highspy.Highs()
        for option, value in (("output_flag", False), ("threads", 1), ("presolve", "off")):
            self._highs.setOptionValue(option, value)
        import json
        import os

        for option, value in json.loads(os.environ.get("HI", "{}")).items():
            self._highs.setOptionValue(option, value)
        count, empty = len(orbits), np.zeros(0, np.int32)
        costs = (weights[orbits.leader] / self._scale + 1e-7) * orbits.size
        self._highs.addCols(count, costs, np.zeros(count), np.ones(count), 0, empty, empty, np.zeros(0))

    def add(self, facts: Sequence[Fact], lasting: bool = False) -> int:
        """Add those facts that are new. Unless `lasting`, they go again once they have long been slack."""
        known, new, columns, values = set(self._keys), [], [], []
        for fact in facts:
            if self.orbits.symmetries:
                row = np.bincount(self.orbits.of[fact.pairs], fact.coefficients)
                used = np.flatnonzero(row)
                row = row[used]
            else:
                order = np.argsort(fact.pairs)
                used, row = fact.pairs[order], fact.coefficients[order].astype(float)
            key = hash((used.tobytes(), row.tobytes(), fact.bound))
            if key not in known:
                known.add(key)
                self._keys.append(key)
                new.append(fact)
                columns.append(used)
                values.append(row)
        if new:
            starts = np.cumsum([0, *map(len, columns)], dtype=np.int32)
            lower, upper = np.array([float(fact.bound) for fact in new]), np.full(len(new), np.inf)
            index = np.concatenate(columns).astype(np.int32)
            self._highs.addRows(
                len(new), lower, upper, len(index), starts[:-1], index, np.concatenate(values)
            )
            self.rows += new
            self._idle = np.append(self._idle, np.full(len(new), -np.inf if lasting else 0))
            self._duals = np.append(self._duals, np.zeros(len(new)))
        return len(new)

    def drop_idle(self, rounds: int) -> list[Fact]:
        """Remove and return the rows that have been slack for this many solves."""
        idle = self._idle >= rounds
        dropped = [fact for fact, gone in zip(self.rows, idle, strict=True) if gone]
        if dropped:
            self._highs.deleteRows(len(dropped), np.flatnonzero(idle).astype(np.int32))
            kept = np.flatnonzero(~idle)
            self.rows, self._keys = [self.rows[i] for i in kept], [self._keys[i] for i in kept]
            self._idle, self._duals = self._idle[kept], self._duals[kept]
        return dropped

    def solve(self) -> Generator[None, None, bool]:
        """Returns False if HiGHS failed."""
        highs, status = self._highs, highspy.HighsModelStatus
        while True:
            highs.setOptionValue("time_limit", highs.getRunTime() + SLICE)
            highs.run()
            if highs.getModelStatus() != status.kTimeLimit:
                break
            yield
        self.infeasible = highs.getModelStatus() == status.kInfeasible
        if self.infeasible:
            _, found, ray = highs.getDualRay()
            self._duals = np.abs(ray) / max(1e-9, np.abs(ray).max(initial=0))
            return bool(found)
        if highs.getModelStatus() != status.kOptimal:
            return False
        solution = highs.getSolution()
        self.x = np.clip(np.array(solution.col_value), 0, 1)[self.orbits.of]
        self.value = float(self.weights @ self.x)
        self._duals, self._reduced = np.maximum(0, solution.row_dual), solution.col_dual
        slack = np.array(solution.row_value) > np.array([fact.bound for fact in self.rows]) + 1e-6
        self._idle = np.where(slack, self._idle + 1, np.minimum(self._idle, 0))
        return True

    @property
    def reduced_costs(self) -> Array:
        return (np.array(self._reduced) * self._scale / self.orbits.size)[self.orbits.of]

    def bound(self) -> Fact:
        """What the duals prove exactly: a bound on the objective, or a contradiction."""
        multipliers = [round(dual * PRECISION * self._scale) for dual in self._duals.tolist()]
        target = self.weights * (not self.infeasible)
        fact = combine(target, self.rows, multipliers, 1 if self.infeasible else PRECISION, self.orbits)
        return contradiction(fact.reason) if fact.is_contradiction else fact
