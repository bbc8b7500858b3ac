"""Strong branching: what sixteen different rows would each add to the LP, for about the price of two.

Sixteen copies of the LP, one in each lane of a vector, make the sweeps of `proximal` together. All have all
the rows, but in each lane the duals of the rows that belong to other lanes are held at 0. The result only
chooses a branching, and so need not be exact: the limit x ≤ 1 is left out.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from satcr.base.compiling import Array, lean
from satcr.base.vectors import LANES, if_less, least, load, most, spread, store
from satcr.solver import tuning
from satcr.solver.lp.proximal import TINY
from satcr.solver.lp.table import RowTable


class Probes(NamedTuple):
    """Sixteen LPs on the rows `order`. In the other arrays, the last axis is the lane."""

    order: Array
    z: Array  # by column
    last_x: Array
    duals: Array  # by place in `order`
    greatest_duals: Array


@lean
def ascend_lanes(table: RowTable, probes: Probes, sweeps: int, step: float) -> None:
    """Make so many sweeps, forth and back."""
    _, rows, columns, values = table
    order, z, last_x, duals, greatest_duals = probes
    zero = spread(0.0)
    if_positive, if_zero = spread(tuning.CURVATURE_IF_POSITIVE), spread(tuning.CURVATURE_IF_ZERO)
    for sweep in range(sweeps):
        for i in range(len(order)):
            at = len(order) - 1 - i if sweep & 1 else i
            row = rows[order[at]]
            start, stop = np.uint32(row.start), np.uint32(row.start + row.size)
            left_side, curvature = zero, spread(TINY)
            for k in range(start, stop):
                level, value = load(z, columns[k] * LANES), spread(values[k])
                left_side = left_side + value * most(level, zero)
                curvature = curvature + value * value * if_less(zero, level, if_positive, if_zero)
            old = load(duals, at * LANES)
            new = most(zero, old + (spread(row.bound) - left_side) / (spread(step) * curvature))
            new = least(new, load(greatest_duals, at * LANES))
            store(duals, at * LANES, new)
            change = (new - old) * spread(step)
            for k in range(start, stop):
                store(z, columns[k] * LANES, load(z, columns[k] * LANES) + change * spread(values[k]))
        for p in range(0, z.size, LANES):
            x = most(load(z, p), zero)
            store(z, p, load(z, p) + x - load(last_x, p))
            store(last_x, p, x)
