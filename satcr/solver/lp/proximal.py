"""The relaxation by a first-order method, on a table of rows that grows and shrinks in place.

Each sweep is one pass of Hildreth's dual coordinate ascent on the LP plus a pull towards the last x (the
proximal point method). With the duals y, x is the positive part of z = last x + step · (load − cost).
It follows a stream of new cuts many times faster than the simplex method, and its smooth x leads to
better cuts. Its duals are never quite feasible, which the exact bound charges for.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from satcr.base.compiling import Array, inner, lean, uniform
from satcr.base.vectors import LANES, gather, if_less, load, most, spread, store, total

START, SIZE, END, KIND, IDLE, ORDER = range(6)  # columns of `rows`
BOUND, DUAL, MEAN = range(3)  # columns of `numbers`


class Table(NamedTuple):
    """`used[0]` rows. Each has SIZE entries from START on, zeros up to a whole lane, and notes up to END."""

    used: Array
    rows: Array
    numbers: Array
    columns: Array
    values: Array


@lean
def ascend(table: Table, point: Array, sweeps: int, step: float, state: Array) -> None:
    """`point` is z, x, what x ≤ 1 takes off z, and that upper limit. Each sweep adds the duals to MEAN."""
    rows, numbers, size = table.rows, table.numbers, point.shape[1]
    busy = table.used[0]
    for c in range(busy):
        rows[c, ORDER], rows[c, IDLE] = c, rows[c, IDLE] + 1
    for _ in range(sweeps):
        for i in range(busy):
            # Random swaps keep the order from falling into a cycle with the rows.
            j = i + int(uniform(state) * (busy - i))
            rows[i, ORDER], rows[j, ORDER] = rows[j, ORDER], rows[i, ORDER]
        kept = 0
        for i in range(busy):
            c = rows[i, ORDER]
            gap = settle(table, c, point, step, -1e30)
            numbers[c, MEAN] += numbers[c, DUAL]
            if numbers[c, DUAL] > 0:
                rows[c, IDLE] = 0
            rows[kept, ORDER] = c
            kept += (numbers[c, DUAL] > 0) | (gap > -0.02)
        busy = kept
        for p in range(0, size, LANES):
            z = load(point, p) + load(point, 2 * size + p)
            excess = most(z - load(point, 3 * size + p), spread(0.0))
            level = most(z - excess, spread(0.0))
            store(point, p, z - excess + level - load(point, size + p))
            store(point, size + p, level)
            store(point, 2 * size + p, excess)


@inner
def settle(table: Table, c: int, z: Array, step: float, wanted: float) -> float:
    """How far x violates row c. If by more than `wanted`, its dual moves towards making it tight."""
    _, rows, numbers, columns, values = table
    start, zero = rows[c, START], spread(0.0)
    left = curvature = zero
    for k in range(start, start + rows[c, SIZE], LANES):
        level, value = gather(z, columns, k), load(values, k)
        left = left + value * most(level, zero)
        curvature = curvature + value * value * if_less(zero, level, spread(1.1), spread(0.1))
    gap = numbers[c, BOUND] - total(left)
    if gap > wanted and (gap > 0 or numbers[c, DUAL] > 0):
        change = np.float32(max(-numbers[c, DUAL], gap / (step * total(curvature) + 1e-6)))
        numbers[c, DUAL] += change
        _add_row(table, c, change * step, z)
    return gap


@inner
def _add_row(table: Table, c: int, times: float, target: Array) -> None:
    start, factor = np.uint32(table.rows[c, START]), np.float32(times)
    for k in range(start, np.uint32(start + table.rows[c, SIZE])):
        target[0, np.uint32(table.columns[k])] += factor * table.values[k]


@lean
def add_loads(table: Table, y: Array, loads: Array, costs: Array, mend: int) -> None:
    """Add the rows, times y, to `loads[0]`. Then shrink each y by its share of the worst overload."""
    rows, numbers, columns, values = table.rows, table.numbers, table.columns, table.values
    for c in range(len(y)):
        if y[c]:
            _add_row(table, c, float(y[c]), loads)
    for _ in range(mend):
        for c in range(len(y)):
            worst = overloaded = 0.0
            for k in range(rows[c, START], rows[c, START] + (rows[c, SIZE] if y[c] else 0)):
                p = columns[k]
                over = loads[0, p] - costs[0, p]
                if over > 1e-6:
                    overloaded += values[k] * costs[1, p]
                    worst = max(worst, over / max(loads[0, p], costs[1, p]))
            if overloaded > numbers[c, BOUND] > 0:
                _add_row(table, c, -y[c] * worst, loads)
                y[c] -= y[c] * worst


@lean
def add_exactly(table: Table, multipliers: Array, loads: Array) -> None:
    """Add the rows to `loads`, in integers. Their entries must be whole numbers."""
    for c in range(len(multipliers)):
        start = table.rows[c, START]
        for k in range(start, start + (table.rows[c, SIZE] if multipliers[c] else 0)):
            loads[table.columns[k]] += multipliers[c] * int(table.values[k])


@lean
def keep_rows(source: Table, kept: Array, target: Table) -> None:
    """Copy these rows, in rising order. The target may be the source."""
    at = 0
    for i in range(len(kept)):
        c = kept[i]
        start, length = source.rows[c, START], source.rows[c, END] - source.rows[c, START]
        for k in range(0, length if at < start or target.used[0] == 0 else 0, LANES):
            store(target.values, at + k, load(source.values, start + k))
            for j in range(LANES):
                target.columns[np.uint32(at + k + j)] = source.columns[np.uint32(start + k + j)]
        for j in range(5):
            target.rows[i, j] = source.rows[c, j]
        for j in range(3):
            target.numbers[i, j] = source.numbers[c, j]
        target.rows[i, START], target.rows[i, END] = at, at + length
        at += length
    target.used[0] = len(kept)
