"""The relaxation by a first-order method, for when there are many columns.

Each sweep is one pass of Hildreth's dual coordinate ascent on the LP plus a pull towards the last x (the
proximal point method). It follows a stream of new cuts many times faster than the simplex method, and
its smooth x leads to better cuts. Its duals are never quite feasible, which the exact bound charges for.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from satcr.bounds.facts import Orbits
from satcr.bounds.lp import Relaxation
from satcr.model.proof import Ints
from satcr.planarity.compiling import Array, inner, kernel

STEP = 0.1
SWEEPS = 20
DISCOUNT = 0.001
"""The duals aim this far below each weight, so that their error seldom takes them above it."""


class Proximal(Relaxation):
    patience = 1

    def __init__(self, weights: Ints, orbits: Orbits) -> None:
        super().__init__(weights, orbits)
        self._random = np.random.default_rng(0)

    def solve(self) -> Iterator[None]:
        if not self.rows:
            return
        starts, columns, values, bounds = self._matrix()
        for c in np.flatnonzero((bounds == 0) & (self.duals == 0)):
            if self.rows[c].coefficients.max(initial=0) <= 0:
                self.duals[c] = 20  # a row that forbids its pairs outright loses nothing by a large dual
        x, share = self.x[self.orbits.leader], 1 / self.orbits.size
        order = self._random.permutation(len(bounds))
        sweeps = max(4, min(SWEEPS, 40_000_000 // len(values)))
        matrix = starts.astype(np.uint32), columns.astype(np.uint32), values, values * share[columns]
        self.duals, value = _ascend(
            matrix, bounds, self._costs, share, x, self.duals, order, sweeps, STEP, DISCOUNT
        )
        self.x, self.value = x[self.orbits.of], value * self.unit
        self._idle = np.where(self.duals > 0, 0, self._idle + 1)
        yield


@kernel
def _ascend(
    matrix: tuple[Array, Array, Array, Array],
    bounds: Array,
    costs: Array,
    share: Array,
    x: Array,
    y: Array,
    order: Array,
    sweeps: int,
    step: float,
    discount: float,
) -> tuple[Array, float]:
    """Moves x. Returns the mean of the later duals, mended, and the bound that they prove."""
    starts, columns, values, spread = matrix
    load, mean = np.zeros(len(x)), np.zeros(len(y))
    _add_loads(matrix, y, load)
    z = x + step * (load - costs + discount)
    for sweep in range(sweeps):
        for i in range(len(order)):
            # Random swaps keep the order from falling into a cycle with the rows.
            j = np.random.randint(i, len(order))
            order[i], order[j] = order[j], order[i]
            c = order[i]
            gap, curvature = bounds[c], 1e-9
            for k in range(starts[c], starts[c + 1]):
                level = z[columns[k]]
                gap -= values[k] * min(max(level, 0.0), 1.0)
                curvature += values[k] * spread[k] * (1.1 if level > 0 else 0.1)
            change = max(-y[c], gap / (step * curvature))
            if change:
                y[c] += change
                for k in range(starts[c], starts[c + 1]):
                    z[columns[k]] += change * step * spread[k]
        for p in range(len(x)):
            level = min(max(z[p], 0.0), 1.0)
            z[p], x[p] = z[p] + level - x[p], level
        if sweep >= sweeps // 2:
            for c in range(len(y)):
                mean[c] += y[c] / (sweeps - sweeps // 2)
    for p in range(len(x)):
        load[p] = 0
    _add_loads(matrix, mean, load)
    value = 0.0
    for _ in range(2):
        for c in order:
            _mend(matrix, bounds, costs, mean, load, c)
    for c in range(len(y)):
        value += bounds[c] * mean[c]
    for p in range(len(x)):
        value -= max(0.0, load[p] - costs[p]) / share[p]
    return mean, value


@inner
def _add_loads(matrix: tuple[Array, Array, Array, Array], y: Array, load: Array) -> None:
    starts, columns, _, spread = matrix
    for c in range(len(y)):
        for k in range(starts[c], starts[c + 1] if y[c] else starts[c]):
            load[columns[k]] += y[c] * spread[k]


@inner
def _mend(
    matrix: tuple[Array, Array, Array, Array], bounds: Array, costs: Array, y: Array, load: Array, c: int
) -> None:
    """Shrink a cut's dual by its share of the worst overload, where that gains more than it loses."""
    starts, columns, values, spread = matrix
    worst = overloaded = 0.0
    for k in range(starts[c], starts[c + 1] if y[c] else starts[c]):
        p = columns[k]
        if load[p] > costs[p] + 1e-12:
            overloaded += values[k]
            worst = max(worst, (load[p] - costs[p]) / max(load[p], 1.0))
    if bounds[c] > 0 and overloaded > bounds[c]:
        for k in range(starts[c], starts[c + 1]):
            load[columns[k]] -= y[c] * worst * spread[k]
        y[c] -= y[c] * worst
