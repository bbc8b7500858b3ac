"""From the walks of a pattern to a row of the LP, and back, as a row keeps its walks.

The row counts each pair of the host once for each time that its two edges lie on two walks, times the weight
of those walks in the pattern. It says that this sum is at least the pattern's bound.

The search that found the walks is not trusted. Whatever is no almost-embedding (see `walks`) is left out
here.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from satcr.base.compiling import Array, inner, lean
from satcr.base.vectors import LANES
from satcr.solver.lp.cuts.walks import FIRST_VERTEX, LENGTH, Shape
from satcr.solver.lp.proximal import tighten
from satcr.solver.lp.table import RowTable

SPARE_STEPS = 1000
"""The walks of one cut have room for so many more steps than there are pairs and vertices."""


class Columns(NamedTuple):
    """How edges of the host become columns of the LP, with room for making a row.

    Edges e and f are the pair `number[e, f]`, and pair p adds `scale[of[p]]` to the column `of[p]`.
    """

    edge_at: Array
    number: Array
    of: Array
    scale: Array
    pair_counts: Array  # 0 between calls
    column_counts: Array  # 0 between calls
    step_edges: Array  # the edge of the host that each step of the walks takes
    step_walks: Array  # the walk to which it belongs
    scratch: Array


class Candidates(NamedTuple):
    """Walks that may become rows of this `kind`. For those that do, `violations` is filled in."""

    shape: Shape
    kind: int
    batch: Array
    violations: Array


def with_room(edge_at: Array, number: Array, of: Array, scale: Array) -> Columns:
    """These columns, with the room that they need."""
    pair_counts, column_counts = np.zeros((2, len(of)), np.int32)
    step_edges, step_walks, scratch = np.empty((3, len(of) + len(edge_at) + SPARE_STEPS), np.int64)
    return Columns(edge_at, number, of, scale, pair_counts, column_counts, step_edges, step_walks, scratch)


@lean
def append_cuts(
    table: RowTable, columns: Columns, candidates: Candidates, z: Array, step: float, wanted: float
) -> int:
    """Append the rows that z violates by more than `wanted`, each with a dual that makes it tight.

    If `wanted` is negative, all sound rows are appended, with the dual 0, and z is not looked at. Returns how
    many candidates were dealt with, which is all unless the table is full.
    """
    shape, kind, batch, violations = candidates
    walks = len(shape.ends)
    for k in range(len(batch)):
        steps = _list_steps(columns, shape, batch, k)
        c = table.used[0]
        start = table.rows[c - 1].end if c else 0
        most_entries = min(steps * steps, len(columns.of)) + LANES
        most_notes = steps + 2 * walks + LANES
        if c == len(table.rows) or start + most_entries + most_notes > len(table.values):
            return k
        stop, is_sound = _write_entries(table, columns, shape, steps, start)
        row = table.rows[c]
        row.start, row.size, row.kind, row.idle = start, stop - start, kind, 0
        row.bound, row.dual, row.dual_sum = shape.bound, 0, 0
        while (stop - start) % LANES:
            table.columns[stop], table.values[stop] = 0, 0
            stop += 1
        violation = tighten(table, c, z, step, wanted) if is_sound and wanted > 0 else 0.0
        if is_sound and violation > wanted:
            for i in range(walks):
                for at in range(batch[k, i, LENGTH] + 1):
                    table.columns[stop] = batch[k, i, at]
                    stop += 1
            row.end = stop + -stop % LANES
            table.used[0], violations[k] = c + 1, violation
    return len(batch)


@inner
def _list_steps(columns: Columns, shape: Shape, batch: Array, k: int) -> int:
    """List the steps of `batch[k]`, and return their number. That is 0 unless it is an almost-embedding."""
    edge_at, walks, steps = columns.edge_at, len(shape.ends), 0
    # The walks at one vertex of the pattern must meet, and each step must be an edge.
    image = columns.scratch
    for v in range(2 * walks):
        image[v] = -1
    for i in range(walks):
        length = batch[k, i, LENGTH]
        if length < 1 or steps + length > len(columns.step_edges):
            return 0
        for side in range(2):
            v, place = shape.ends[i, side], batch[k, i, length if side else FIRST_VERTEX]
            if image[v] >= 0 and image[v] != place:
                return 0
            image[v] = place
        for at in range(FIRST_VERTEX, length):
            edge = edge_at[batch[k, i, at], batch[k, i, at + 1]]
            if edge < 0:
                return 0
            columns.step_edges[steps], columns.step_walks[steps] = edge, i
            steps += 1
    # Two walks with a weight must share no vertex. A set of walks is the bits of one integer.
    visitors = columns.scratch
    for u in range(len(edge_at)):
        visitors[u] = 0
    for i in range(walks):
        apart = 0
        for j in range(i):
            apart |= (shape.weight[i, j] != 0) << j
        for at in range(FIRST_VERTEX, batch[k, i, LENGTH] + 1):
            if visitors[batch[k, i, at]] & apart:
                return 0
            visitors[batch[k, i, at]] |= 1 << i
    return steps


@inner
def _write_entries(
    table: RowTable, columns: Columns, shape: Shape, steps: int, start: int
) -> tuple[int, bool]:
    """Write the entries for the listed steps. Returns where they stop, and whether the row is sound.

    It is not if there are no steps, or if a pair counts less than −1 times: the one pattern with a negative
    weight, `TWO_CYCLES`, is a cut only if its two single edges lie on its cycles.
    """
    _, number, of, scale, pair_counts, column_counts, step_edges, step_walks, listed = columns
    size = 0
    for a in range(steps):
        e, i = np.uint32(step_edges[a]), np.uint32(step_walks[a])
        for b in range(a):
            weight = shape.weight[i, np.uint32(step_walks[b])]
            if weight:
                # Each is written down, but the list grows only if it is new. That needs no branch.
                p = np.uint32(number[e, np.uint32(step_edges[b])])
                listed[size] = p
                size += pair_counts[p] == 0
                pair_counts[p] += weight
    stop, is_sound = start, steps > 0
    for a in range(size):
        p = np.uint32(listed[a])
        times, pair_counts[p] = pair_counts[p], 0
        is_sound &= times >= -1
        column = np.uint32(of[p])
        table.columns[stop] = column
        stop += (column_counts[column] == 0) & (times != 0)
        column_counts[column] += times
    for at in range(start, stop):
        column = np.uint32(table.columns[at])
        table.values[at], column_counts[column] = column_counts[column] * scale[column], 0
    return stop, is_sound


@lean
def read_walks(table: RowTable, chosen: Array, walks: int, batch: Array) -> None:
    """Copy into `batch` what the chosen rows were made from. Each has so many walks."""
    for k in range(len(chosen)):
        row = table.rows[chosen[k]]
        at = row.start + row.size + -row.size % LANES
        for i in range(walks):
            entries = table.columns[at + LENGTH] + 1
            for j in range(entries):
                batch[k, i, j] = table.columns[at + j]
            at += entries
