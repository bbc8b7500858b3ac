"""The lower bound of the path for small graphs: the LP at the root, and its bound in integers.

It is the LP of `satcr.solver.lp`, with a column for each pair. Its cuts come from four patterns whose lemmas
are already proved, and `append_cuts` tests their walks, so each row is sound. No row is ever dropped.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from satcr.base.compiling import Array, floats, inner, pasted, uniform
from satcr.base.vectors import LANES, padded
from satcr.graphs.planarity.kuratowski import SubdivisionRoom, find_subdivision, subdivision_room
from satcr.graphs.planarity.left_right import workspace
from satcr.solver import tuning
from satcr.solver.lp.cuts.inequalities import Candidates, Columns, append_cuts, read_walks, with_room
from satcr.solver.lp.cuts.rerouting import Host, ReroutingRoom, Schedule, reroute, rerouting_room
from satcr.solver.lp.cuts.subdivisions import K33_EDGES, as_walks
from satcr.solver.lp.cuts.walks import FIRST_VERTEX, LENGTH, UNROUTED, Shape, empty_batch
from satcr.solver.lp.proximal import Point, add_loads, ascend
from satcr.solver.lp.table import RowTable, add_exactly, empty_table

PRECISION = 2**20
"""Duals are rounded down to integers over this denominator."""

GREATEST_DUAL = 1000
"""A larger one is left out, which keeps the sums within 64 bits."""

K33_KIND, K5_KIND = 0, 1


class SmallLP(NamedTuple):
    """The LP, with room for its exact bound. Each pair costs 1, which is also its limit."""

    table: RowTable
    columns: Columns
    point: Point
    duals: Array
    loads: Array
    multipliers: Array  # the duals, and what they overload each pair by, times PRECISION
    overloads: Array


class CutRoom(NamedTuple):
    """Room for one batch of cuts. A row's kind is a place in `shapes`, which start with K3,3 and K5."""

    shapes: tuple[Shape, ...]
    host: Host
    rerouting: ReroutingRoom
    subdivision: SubdivisionRoom
    work: Array  # for planarity tests
    batch: Array
    violations: Array
    scores: Array  # of the edges, and the edges by falling score
    order: Array
    chosen_rows: Array
    by_vertex: Array


def small_lp(n: int, m: int) -> SmallLP:
    """For graphs with n vertices and m edges."""
    size, rows = padded(m * m // 2), tuning.SMALL_MOST_ROWS
    point = Point(*floats(len(Point._fields), size))
    point.limit[:] = 1
    edge_at, number = np.zeros((n, n), np.int32), np.zeros((m, m), np.int32)
    return SmallLP(
        table=empty_table(rows, tuning.SMALL_MOST_ENTRIES),
        columns=with_room(edge_at, number, of=np.arange(size), scale=point.limit),
        point=point,
        duals=np.zeros(rows, np.float32),
        loads=floats(size),
        multipliers=np.zeros(rows, np.int64),
        overloads=np.zeros(size, np.int64),
    )


def cut_room(lp: SmallLP, shapes: tuple[Shape, ...]) -> CutRoom:
    """For the graphs of this LP."""
    n, m = len(lp.columns.edge_at), len(lp.columns.number)
    starts, heads, edges = (np.zeros(length, np.uint32) for length in (n + 1, 2 * m, 2 * m))
    degree = max(int(np.bincount(shape.ends.ravel()).max()) for shape in shapes)
    return CutRoom(
        shapes=shapes,
        host=Host(starts, heads, edges, lp.columns.edge_at, x=floats(m, padded(m))),
        rerouting=rerouting_room(n, m, degree),
        subdivision=subdivision_room(n, m),
        work=workspace(n, m),
        batch=empty_batch(LANES, max(len(shape.ends) for shape in shapes), n),
        violations=np.zeros(LANES),
        scores=np.zeros(m),
        order=np.zeros(m, np.int64),
        chosen_rows=np.zeros(LANES, np.int64),
        by_vertex=np.zeros(n + LANES, np.int64),
    )


@inner
def start_lp(ends: Array, lp: SmallLP, host: Host) -> None:
    """From `edge_at`, list the edges at each vertex. Then number the pairs, and begin with no rows."""
    starts, heads, edges, edge_at, _ = host
    listed = 0
    for v in range(len(edge_at)):
        for u in range(len(edge_at)):
            if edge_at[v, u] >= 0:
                heads[listed], edges[listed] = u, edge_at[v, u]
                listed += 1
        starts[v + 1] = listed
    number, pairs = lp.columns.number, 0
    for e in range(len(ends)):
        for f in range(e + 1):
            a, b, c, d = ends[e, 0], ends[e, 1], ends[f, 0], ends[f, 1]
            are_disjoint = (a != c) & (a != d) & (b != c) & (b != d)
            number[e, f] = number[f, e] = pairs if are_disjoint else -1
            pairs += are_disjoint
    lp.table.used[0] = 0
    for p in range(len(lp.point.z)):
        lp.point.z[p], lp.point.last_x[p], lp.point.excess[p] = -tuning.SMALL_STEP, 0, 0


@pasted
def cut_once(ends: Array, lp: SmallLP, room: CutRoom, turn: int, upper: int, state: Array) -> float:
    """Add one batch of cuts, and solve. Returns where the LP seems to be.

    The batch starts from a subdivision, from tight rows or from scratch, as the `turn` has it.
    """
    table, batch, pinned = lp.table, room.batch, 0
    _aim(lp.columns.number, lp.point.z, room.host.x, room.scores, state)
    is_subdivision_due = (
        turn < tuning.SMALL_FIRST_SUBDIVISIONS or (turn + 1) % tuning.SMALL_SUBDIVISION_PERIOD == 0
    )
    if is_subdivision_due or table.used[0] == 0:
        _sort_falling(room.scores, room.order)
        size = find_subdivision(len(room.host.edge_at), ends, room.order, room.work, room.subdivision)
        as_walks(ends, room.subdivision, size, room.by_vertex, batch[0])
        paths = room.subdivision.path[size - 1] + 1
        kind = K33_KIND if paths == K33_EDGES else K5_KIND
        _repeat_first(batch, paths)
    elif turn < tuning.SMALL_FIRST_SCRATCH or (turn + 1) % tuning.SMALL_SCRATCH_PERIOD != 0:
        kind = _choose_rows(table, room.chosen_rows, state)
        read_walks(table, room.chosen_rows, len(room.shapes[kind].ends), batch)
    else:
        kind = turn // tuning.SMALL_SCRATCH_PERIOD % len(room.shapes)
        while room.shapes[kind].bound > upper:
            kind -= 1
        pinned = _place_at_random(
            room.shapes[kind].ends, len(room.host.edge_at), batch, room.by_vertex, state
        )
    shape, no_vertices = room.shapes[kind], room.by_vertex[:0]
    if len(shape.ends) <= len(ends):
        if pinned:
            schedule = Schedule(
                no_vertices, tuning.SMALL_SCRATCH_SWEEPS * pinned, pinned, tuning.SMALL_SCRATCH_HEAT
            )
        else:
            schedule = Schedule(no_vertices, tuning.SMALL_MOVES, pinned, tuning.SMALL_HEAT)
        reroute(room.host, shape, batch, schedule, room.rerouting, state)
        candidates = Candidates(shape, kind, batch, room.violations)
        append_cuts(table, lp.columns, candidates, lp.point.z, tuning.SMALL_STEP, tuning.SMALL_VIOLATION)
    ascend(table, lp.point, tuning.SMALL_SWEEPS, tuning.SMALL_STEP, state)
    return _value(table)


@inner
def _aim(number: Array, z: Array, prices: Array, scores: Array, state: Array) -> None:
    """Price each two edges by x, and score each edge by how much x crosses it, with some noise."""
    for e in range(len(number)):
        scores[e] = tuning.SMALL_SCORE_NOISE * uniform(state)
        for f in range(e):
            x = max(z[number[e, f]], 0) if number[e, f] >= 0 else 0
            prices[e, f] = prices[f, e] = x + tuning.SMALL_LENGTH_PRICE
            scores[e] += x
            scores[f] += x


@inner
def _sort_falling(scores: Array, order: Array) -> None:
    for e in range(len(order)):
        i = e
        while i and scores[order[i - 1]] < scores[e]:
            order[i] = order[i - 1]
            i -= 1
        order[i] = e


@inner
def _repeat_first(batch: Array, walks: int) -> None:
    for k in range(1, len(batch)):
        for i in range(walks):
            for at in range(batch[0, i, LENGTH] + 1):
                batch[k, i, at] = batch[0, i, at]


@inner
def _choose_rows(table: RowTable, chosen: Array, state: Array) -> int:
    """Choose random rows of one kind, mostly tight ones, and return that kind."""
    kind, count = table.rows[int(uniform(state) * table.used[0])].kind, 0
    while count < len(chosen):
        chosen[count] = int(uniform(state) * table.used[0])
        row = table.rows[chosen[count]]
        if row.kind == kind and (row.dual > 0 or uniform(state) < tuning.SMALL_SLACK_ROW_CHANCE):
            count += 1
    return kind


@inner
def _place_at_random(ends: Array, n: int, batch: Array, places: Array, state: Array) -> int:
    """Put the vertices of a pattern on random ones of n, with no walks yet. Returns their number."""
    vertices = ends[-1, 1] + 1
    for k in range(len(batch)):
        for v in range(vertices):
            places[v] = int(uniform(state) * n)
        for i in range(len(ends)):
            batch[k, i, LENGTH] = UNROUTED
            batch[k, i, FIRST_VERTEX], batch[k, i, FIRST_VERTEX + 1] = places[ends[i, 0]], places[ends[i, 1]]
    return vertices


@inner
def _value(table: RowTable) -> float:
    value = 0.0
    for c in range(table.used[0]):
        value += table.rows[c].bound * table.rows[c].dual
    return value


@pasted
def exact_bound(lp: SmallLP, state: Array) -> int:
    """The bound that the mean duals of some more sweeps prove."""
    table, duals, ones = lp.table, lp.duals[: lp.table.used[0]], lp.point.limit
    for c in range(len(duals)):
        table.rows[c].dual_sum = 0
    ascend(table, lp.point, tuning.SMALL_POLISH_SWEEPS, tuning.SMALL_STEP, state)
    for c in range(len(duals)):
        duals[c] = table.rows[c].dual_sum / tuning.SMALL_POLISH_SWEEPS
    for p in range(len(lp.loads)):
        lp.loads[p] = 0
    add_loads(table, duals, lp.loads, ones, ones, True)
    return _rounded_bound(table, duals, lp.multipliers[: len(duals)], lp.overloads)


@inner
def _rounded_bound(table: RowTable, duals: Array, multipliers: Array, overloads: Array) -> int:
    """Add up the rows in integers, and give up what they load a pair with beyond 1, as x ≤ 1.

    That is sound for any duals. The entries of these rows are whole numbers.
    """
    total = 0
    for c in range(len(duals)):
        multipliers[c] = int(duals[c] * PRECISION) if 0 < duals[c] < GREATEST_DUAL else 0
        total += multipliers[c] * int(table.rows[c].bound)
    for p in range(len(overloads)):
        overloads[p] = -PRECISION
    add_exactly(table, multipliers, overloads)
    for p in range(len(overloads)):
        total -= max(0, overloads[p])
    return -(-total // PRECISION)
