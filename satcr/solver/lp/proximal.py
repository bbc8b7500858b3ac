"""Solving the LP roughly, by a first-order method that follows a stream of new cuts.

The proximal point method (Rockafellar, 1976) replaces the LP by a series of easier problems, each of which
also pays for the squared distance from the last x. Hildreth's method (1957) solves such a problem one dual
at a time: each moves so that its row becomes tight, but stays at or above 0. A *sweep* does that once for
each row, and then makes the present x the last one.

The *load* of a column is the sum of its entries, times the duals of their rows. With these loads, x is the
positive part of z = last x + step · (load − cost), so z is all that has to be kept up to date.

This follows new cuts many times faster than the simplex method, and its smooth x leads to better cuts. Its
duals are never quite feasible, which the exact bound charges for.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from satcr.base.compiling import Array, inner, lean, uniform
from satcr.base.vectors import LANES, gather, if_less, load, most, spread, store, total
from satcr.solver import tuning
from satcr.solver.lp.table import RowTable, add_row

ANY_VIOLATION = -1e30

TINY = 1e-6
"""Keeps a divisor from 0, and a rounding error from counting as an overload."""


class Point(NamedTuple):
    """The primal side of the method. Each array has an entry for each column, padded to whole vectors."""

    z: Array
    last_x: Array
    excess: Array  # what the limit on x has taken off z
    limit: Array  # the greatest x that the column may have


@lean
def ascend(table: RowTable, point: Point, sweeps: int, step: float, state: Array) -> None:
    """Make so many sweeps. A row that is clearly slack sits out the rest of them."""
    rows, busy = table.rows, table.used[0]
    for c in range(busy):
        rows[c].queued = c
        rows[c].idle += 1
    for _ in range(sweeps):
        for i in range(busy):
            # Random swaps keep the order from falling into a cycle with the rows.
            j = i + int(uniform(state) * (busy - i))
            rows[i].queued, rows[j].queued = rows[j].queued, rows[i].queued
        kept = 0
        for i in range(busy):
            c = rows[i].queued
            violation = tighten(table, c, point.z, step, ANY_VIOLATION)
            row = rows[c]
            row.dual_sum += row.dual
            if row.dual > 0:
                row.idle = 0
            rows[kept].queued = c
            kept += (row.dual > 0) | (violation > -tuning.CLEAR_SLACK)
        busy = kept
        for p in range(0, len(point.z), LANES):
            z = load(point.z, p) + load(point.excess, p)
            excess = most(z - load(point.limit, p), spread(0.0))
            x = most(z - excess, spread(0.0))
            store(point.z, p, z - excess + x - load(point.last_x, p))
            store(point.last_x, p, x)
            store(point.excess, p, excess)


@inner
def tighten(table: RowTable, c: int, z: Array, step: float, wanted: float) -> float:
    """How far x violates row c. If by more than `wanted`, its dual moves towards making it tight."""
    row, zero = table.rows[c], spread(0.0)
    if_positive, if_zero = spread(tuning.CURVATURE_IF_POSITIVE), spread(tuning.CURVATURE_IF_ZERO)
    left_side = curvature = zero
    for k in range(row.start, row.start + row.size, LANES):
        level, value = gather(z, table.columns, k), load(table.values, k)
        left_side = left_side + value * most(level, zero)
        curvature = curvature + value * value * if_less(zero, level, if_positive, if_zero)
    violation = row.bound - total(left_side)
    if violation > wanted and (violation > 0 or row.dual > 0):
        change = np.float32(max(-row.dual, violation / (step * total(curvature) + TINY)))
        row.dual += change
        add_row(table, c, change * step, z)
    return violation


@lean
def add_loads(table: RowTable, duals: Array, loads: Array, costs: Array, limits: Array, mend: bool) -> None:
    """Add the rows, times these duals, to `loads`.

    A load above its cost is charged, times the column's limit. With `mend`, a dual that is charged more than
    it earns then shrinks by its share of the worst overload in its row.
    """
    for c in range(len(duals)):
        if duals[c]:
            add_row(table, c, np.float64(duals[c]), loads)
    if not mend:
        return
    for c in range(len(duals)):
        if not duals[c]:
            continue
        row = table.rows[c]
        worst = charged = 0.0
        for k in range(row.start, row.start + row.size):
            p = table.columns[k]
            overload = loads[p] - costs[p]
            if overload > TINY:
                charged += table.values[k] * limits[p]
                worst = max(worst, overload / max(loads[p], limits[p]))
        if charged > row.bound > 0:
            add_row(table, c, -duals[c] * worst, loads)
            duals[c] -= duals[c] * worst
