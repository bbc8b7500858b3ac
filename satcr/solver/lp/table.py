"""The rows of an LP as kernels see them: a sparse table that grows and shrinks in place.

A row says Σ values[k] · x[columns[k]] ≥ bound, for `size` positions k from `start` on. Zeros follow up to a
whole vector, so that the row can be read sixteen entries at a time. After those, up to `end`, a cut keeps
in `columns` the walks from which it was made.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from satcr.base.compiling import Array, inner, lean
from satcr.base.vectors import LANES, load, store

ROW = np.dtype(
    [
        ("start", np.int32),
        ("size", np.int32),
        ("end", np.int32),
        ("kind", np.int32),  # the number of the pattern or fact from which it comes
        ("idle", np.int32),  # for how many calls of `ascend` its dual has been 0
        ("queued", np.int32),  # room for `ascend`: the row that has this place in its sweep
        ("bound", np.float32),
        ("dual", np.float32),
        ("dual_sum", np.float32),  # over the sweeps since it was set to 0
    ],
    align=True,
)


class RowTable(NamedTuple):
    """The first `used[0]` of its `rows` are in use."""

    used: Array
    rows: Array
    columns: Array
    values: Array


def empty_table(rows: int, entries: int) -> RowTable:
    """A table with room for so many rows, and so many entries in all."""
    return RowTable(
        used=np.zeros(1, np.int64),
        rows=np.empty(rows, ROW),
        columns=np.empty(entries, np.int32),
        values=np.empty(entries, np.float32),
    )


@inner
def add_row(table: RowTable, c: int, times: float, target: Array) -> None:
    """Add a multiple of row c to an array over the columns."""
    row = table.rows[c]
    start, factor = np.uint32(row.start), np.float32(times)
    for k in range(start, np.uint32(start + row.size)):
        target[np.uint32(table.columns[k])] += factor * table.values[k]


@lean
def add_exactly(table: RowTable, multipliers: Array, loads: Array) -> None:
    """Add the rows to `loads`, in integers. Their entries must be whole numbers."""
    for c in range(len(multipliers)):
        if multipliers[c]:
            row = table.rows[c]
            for k in range(row.start, row.start + row.size):
                loads[table.columns[k]] += multipliers[c] * int(table.values[k])


@lean
def keep_rows(source: RowTable, kept: Array, target: RowTable) -> None:
    """Copy these rows, which are in rising order. The target is empty, or is the source itself."""
    at = 0
    for i in range(len(kept)):
        row = source.rows[kept[i]]
        start, length = row.start, row.end - row.start
        if at < start or target.used[0] == 0:
            for k in range(0, length, LANES):
                store(target.values, at + k, load(source.values, start + k))
                for j in range(LANES):
                    target.columns[np.uint32(at + k + j)] = source.columns[np.uint32(start + k + j)]
        target.rows[i] = row
        target.rows[i].start, target.rows[i].end = at, at + length
        at += length
    target.used[0] = len(kept)
