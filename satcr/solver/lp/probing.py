"""Strong branching: what sixteen different rows would each add to the LP, for about the price of two."""

from __future__ import annotations

import numpy as np

from satcr.base.compiling import Array, lean
from satcr.base.vectors import LANES, if_less, least, load, most, spread, store
from satcr.solver.lp.proximal import BOUND, SIZE, START, Table


@lean
def ascend_lanes(
    table: Table, order: Array, z: Array, x: Array, y: Array, top: Array, sweeps: int, step: float
) -> None:
    """The sweeps of `proximal.ascend`, with a lane for each LP. No dual exceeds its `top`."""
    _, rows, numbers, columns, values = table
    zero = spread(0.0)
    for sweep in range(sweeps):
        for i in range(len(order)):
            at = len(order) - 1 - i if sweep & 1 else i
            c = order[at]
            start, stop = np.uint32(rows[c, START]), np.uint32(rows[c, START] + rows[c, SIZE])
            left, curvature = zero, spread(1e-6)
            for k in range(start, stop):
                level, value = load(z, columns[k] * LANES), spread(values[k])
                left = left + value * most(level, zero)
                curvature = curvature + value * value * if_less(zero, level, spread(1.1), spread(0.1))
            old = load(y, at * LANES)
            new = most(zero, old + (spread(numbers[c, BOUND]) - left) / (spread(step) * curvature))
            new = least(new, load(top, at * LANES))
            store(y, at * LANES, new)
            change = (new - old) * spread(step)
            for k in range(start, stop):
                store(z, columns[k] * LANES, load(z, columns[k] * LANES) + change * spread(values[k]))
        for p in range(0, z.size, LANES):
            level = most(load(z, p), zero)
            store(z, p, load(z, p) + level - load(x, p))
            store(x, p, level)
