"""From the walks of a pattern to a row of the LP, and back: a row keeps its walks as its notes.

The search that found the walks is not trusted. Whatever is no almost-embedding is left out here.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from satcr.base.compiling import Array, inner, lean
from satcr.base.vectors import LANES
from satcr.solver.lp.proximal import BOUND, DUAL, END, IDLE, KIND, MEAN, SIZE, START, Table, settle


class Shape(NamedTuple):
    """A pattern's edges, and the weight of each two."""

    ends: Array
    weight: Array
    bound: int


class Columns(NamedTuple):
    """Edges e and f are the pair `number[e, f]`, and pair p adds `scale[of[p]]` to the column `of[p]`.

    `counts` has two rows over the pairs, which are 0 between calls, and `lists` is room for lists.
    """

    edge_at: Array
    number: Array
    of: Array
    scale: Array
    counts: Array
    lists: Array


@lean
def pull_back(
    columns: Columns,
    shape: Shape,
    batch: Array,
    first: int,
    kind: int,
    table: Table,
    z: Array,
    step: float,
    wanted: float,
    gaps: Array,
) -> int:
    """Append the rows of `batch[first:]` that z violates by more than `wanted`, and note by how much.

    If that is not positive, z is not looked at. Returns the first for which there was no room.
    """
    _, number, of, scale, counts, lists = columns
    rows, numbers = table.rows, table.numbers
    for k in range(first, len(batch)):
        steps = _list_steps(columns, shape, batch, k)
        c = table.used[0]
        start = rows[c - 1, END] if c else 0
        if c == len(rows) or start + min(steps * steps, len(of)) + steps + 2 * len(
            shape.ends
        ) + 2 * LANES > len(table.values):
            return k
        size = 0
        for a in range(steps):
            e, i = np.uint32(lists[0, a]), np.uint32(lists[1, a])
            for b in range(a):
                weight = shape.weight[i, np.uint32(lists[1, b])]
                if weight:
                    p = np.uint32(number[e, np.uint32(lists[0, b])])
                    lists[2, size] = p
                    size += counts[0, p] == 0
                    counts[0, p] += weight
        stop, sound = start, steps > 0
        for a in range(size):
            p = np.uint32(lists[2, a])
            times, counts[0, p] = counts[0, p], 0
            sound &= times >= -1
            column = np.uint32(of[p])
            table.columns[stop] = column
            stop += (counts[1, column] == 0) & (times != 0)
            counts[1, column] += times
        for at in range(start, stop):
            column = np.uint32(table.columns[at])
            table.values[at], counts[1, column] = counts[1, column] * scale[column], 0
        rows[c, START], rows[c, SIZE], rows[c, KIND], rows[c, IDLE] = start, stop - start, kind, 0
        numbers[c, BOUND], numbers[c, DUAL], numbers[c, MEAN] = shape.bound, 0, 0
        while (stop - start) % LANES:
            table.columns[stop], table.values[stop], stop = 0, 0, stop + 1
        gap = settle(table, c, z, step, wanted) if sound and wanted > 0 else 0.0
        if sound and gap > wanted:
            for walk in range(len(shape.ends)):
                for at in range(batch[k, walk, 0] + 1):
                    table.columns[stop], stop = batch[k, walk, at], stop + 1
            rows[c, END], table.used[0], gaps[k] = stop + -stop % LANES, c + 1, gap
    return len(batch)


@inner
def _list_steps(columns: Columns, shape: Shape, batch: Array, k: int) -> int:
    """List the edge and the walk of each step. None are listed unless the walks are an almost-embedding."""
    edge_at, lists, walks = columns.edge_at, columns.lists, len(shape.ends)
    steps = 0
    for i in range(2 * walks):
        lists[2, i] = -1
    for i in range(walks):
        length = batch[k, i, 0]
        if length < 1 or steps + length > lists.shape[1]:
            return 0
        for side in range(2):
            v, place = shape.ends[i, side], batch[k, i, length if side else 1]
            if lists[2, v] >= 0 and lists[2, v] != place:
                return 0
            lists[2, v] = place
        for at in range(1, length):
            lists[0, steps], lists[1, steps] = edge_at[batch[k, i, at], batch[k, i, at + 1]], i
            if lists[0, steps] < 0:
                return 0
            steps += 1
    for u in range(len(edge_at)):
        lists[2, u] = 0
    for i in range(walks):
        apart = 0
        for j in range(i):
            apart |= (shape.weight[i, j] != 0) << j
        for at in range(1, batch[k, i, 0] + 1):
            if lists[2, batch[k, i, at]] & apart:
                return 0
            lists[2, batch[k, i, at]] |= 1 << i
    return steps


@lean
def read_walks(table: Table, chosen: Array, walks: int, batch: Array) -> None:
    for k in range(len(chosen)):
        size = table.rows[chosen[k], SIZE]
        at = table.rows[chosen[k], START] + size + -size % LANES
        for i in range(walks):
            length = table.columns[at] + 1
            for step in range(length):
                batch[k, i, step] = table.columns[at + step]
            at += length
