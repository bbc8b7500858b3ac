"""The heuristic and the LP at the root, in turns, without a return to Python."""

from __future__ import annotations

from typing import NamedTuple

from satcr.base.compiling import Array, inner, lean, uniform
from satcr.base.vectors import LANES
from satcr.graphs.planarity.embedding import DART, HEIGHT, LOWPT, PARENT, left_right, read_embedding
from satcr.graphs.planarity.kuratowski import find_subdivision, grow_planar
from satcr.graphs.planarity.planarization import fill_planarization
from satcr.solver.heuristic.insertion import Annealing, anneal
from satcr.solver.heuristic.plane import Plane, list_crossings, load_embedding
from satcr.solver.heuristic.routing import Dual, Prices
from satcr.solver.lp.cuts.pulling import Columns, Shape, pull_back, read_walks
from satcr.solver.lp.cuts.rerouting import UNROUTED, Host, Room, reroute
from satcr.solver.lp.cuts.subdivisions import as_walks
from satcr.solver.lp.proximal import BOUND, DUAL, KIND, MEAN, Table, add_exactly, add_loads, ascend

ROUNDS, STEP = 160, 0.3
PRECISION = 2**20
MOST_CROSSINGS = 20


class Above(NamedTuple):
    """Room for a drawing, which ends up in `starts` and `others`, and for its check."""

    plane: Plane
    best: Plane
    dual: Dual
    prices: Prices
    annealing: Annealing
    work: Array
    order: Array
    active: Array
    after: Array
    starts: Array
    others: Array
    segments: Array
    owner: Array
    room: Array


class Below(NamedTuple):
    """Room for the LP. `shapes` are K3,3, K5 and patterns whose lemmas are proved."""

    shapes: tuple[Shape, ...]
    host: Host
    room: Room
    columns: Columns
    table: Table
    point: Array
    costs: Array
    x: Array
    batch: Array
    duals: Array
    loads: Array
    scores: Array
    numbers: Array
    subdivision: Array
    marks: Array


@lean
def settle(n: int, ends: Array, seed: int, above: Above, below: Below) -> int:
    """The crossing number of a non-planar graph, or −1 if it was not found."""
    m, state, plane, work, order = len(ends), above.dual.counters, above.plane, above.work, above.order
    state[0] = seed
    if not _prepare(n, ends, above, below.host.edge_at):
        return -1
    lower, upper, turn = 1, MOST_CROSSINGS + 1, 0
    while lower < upper:
        if turn == ROUNDS:
            return -1
        if turn == 1:
            _start_lp(n, ends, below)
        # Sparse graphs are the ones where the first drawings are often poor.
        is_drawing = turn % 4 == 0 or (turn % 2 == 1 and m < 1.8 * n)
        if (
            turn
            and not (is_drawing and turn == 1)
            and _cut(n, ends, turn, upper, above, below) > lower + 0.01
        ):
            lower = max(lower, _bound(below, state))
        if is_drawing and lower < upper:
            missing = 0
            for e in range(m):
                other = int(uniform(state) * (e + 1))
                order[e], above.active[e] = order[other], False
                order[other] = e
            grow_planar(n, ends, order, above.active, work, m * m)
            left_right(n, ends, above.active, work)
            read_embedding(n, ends, work, above.after[0], above.after[1])
            load_embedding(plane, ends, above.after[0])
            for e in range(m):
                order[missing] = e
                missing += not above.active[e]
            upper = anneal(
                plane, above.dual, above.prices, above.annealing, order[:missing], m, 0.3, upper, lower
            )
            if upper < 0:
                return -1
        turn += 1
    if lower != upper or upper > MOST_CROSSINGS:
        return -1
    list_crossings(above.best.darts, above.best.first, above.starts, above.others)
    for i in range(len(above.room)):
        above.room[i] = 0
    # With no crossing to spare, none of a planar planarization is a mere touch.
    segments, owner, pairs = above.segments[0, : m + 2 * upper], above.owner, above.segments[1, :upper]
    good = above.starts[m] == 2 * upper
    good = good and fill_planarization(
        n, ends, above.starts, above.others, segments, owner, pairs, above.room
    )
    for e in range(len(above.active)):
        above.active[e] = True
    return upper if good and left_right(n + upper, segments, above.active, work) else -1


@inner
def _prepare(n: int, ends: Array, above: Above, edge_at: Array) -> bool:
    """Mark what the heuristic may take out. False unless the graph is simple, connected and non-planar."""
    w, movable = above.work, above.annealing.movable
    for v in range(n):
        movable[v] = True
        for u in range(n):
            edge_at[v, u] = -1
    for e in range(len(ends)):
        u, v = ends[e, 0], ends[e, 1]
        if edge_at[u, v] >= 0:
            return False
        edge_at[u, v] = edge_at[v, u] = e
        above.prices.ends[e, 0], above.prices.ends[e, 1], above.active[e] = u, v, True
    if left_right(n, ends, above.active, w):
        return False
    root, children = -1, 0
    for e in range(len(ends)):
        tail, head = ends[e, w[DART, e] & 1], ends[e, 1 - (w[DART, e] & 1)]
        if w[PARENT, tail] < 0:
            if 0 <= root != tail:
                return False
            root, children = tail, children + 1
        movable[tail] &= w[LOWPT, e] < w[HEIGHT, tail] or (w[PARENT, tail] < 0 and children == 1)
        # An edge on a cycle leads down the tree and returns above its tail, or leads up.
        movable[n + e] = w[LOWPT, e] < w[HEIGHT, tail] or w[PARENT, head] != e
    return True


@inner
def _start_lp(n: int, ends: Array, below: Below) -> None:
    (starts, heads, edges, edge_at), number, size = below.host, below.columns.number, 0
    for v in range(n):
        for u in range(n):
            if edge_at[v, u] >= 0:
                heads[size], edges[size], size = u, edge_at[v, u], size + 1
        starts[v + 1] = size
    size = below.table.used[0] = 0
    for e in range(len(ends)):
        for f in range(e + 1):
            a, b, c, d = ends[e, 0], ends[e, 1], ends[f, 0], ends[f, 1]
            apart = (a != c) & (a != d) & (b != c) & (b != d)
            number[e, f] = number[f, e] = size if apart else -1
            size += apart
    for p in range(below.point.shape[1]):
        below.point[0, p], below.point[1, p], below.point[2, p] = -STEP, 0, 0


@inner
def _cut(n: int, ends: Array, turn: int, upper: int, above: Above, below: Below) -> float:
    """One batch, from a subdivision, from tight rows or from scratch. Returns where the LP seems to be."""
    m, state, table, batch, order = len(ends), above.dual.counters, below.table, below.batch, above.order
    for e in range(m):
        below.scores[e] = 0.5 * uniform(state)
        for f in range(e):
            p = below.columns.number[e, f]
            level = max(below.point[0, p], 0) if p >= 0 else 0
            below.x[e, f] = below.x[f, e] = level + 0.003
            below.scores[e], below.scores[f] = below.scores[e] + level, below.scores[f] + level
    kind = pinned = 0
    if turn < 3 or turn % 8 == 7 or table.used[0] == 0:
        for e in range(m):
            i = e
            while i and below.scores[order[i - 1]] < below.scores[e]:
                order[i], i = order[i - 1], i - 1
            order[i] = e
        batch[0, 9, 0] = 0
        size = find_subdivision(n, ends, order, above.work, below.subdivision, below.marks)
        as_walks(ends, below.subdivision, size, below.numbers, batch[0])
        kind = int(batch[0, 9, 0] > 0)
        for k in range(1, LANES):
            for i in range(9 + kind):
                for at in range(batch[0, i, 0] + 1):
                    batch[k, i, at] = batch[0, i, at]
    elif turn < 5 or turn % 3 != 2:
        kind, k = table.rows[int(uniform(state) * table.used[0]), KIND], 0
        while k < LANES:
            below.numbers[k] = c = int(uniform(state) * table.used[0])
            k += table.rows[c, KIND] == kind and (table.numbers[c, DUAL] > 0 or uniform(state) < 0.1)
        read_walks(table, below.numbers[:LANES], len(below.shapes[kind].ends), batch)
    else:
        kind = turn // 3 % len(below.shapes)
        while below.shapes[kind].bound > upper:
            kind -= 1
        corners = below.shapes[kind].ends
        pinned = corners[-1, 1] + 1
        for k in range(LANES):
            for v in range(pinned):
                below.numbers[v] = int(uniform(state) * n)
            for i in range(len(corners)):
                batch[k, i, 0] = UNROUTED
                batch[k, i, 1], batch[k, i, 2] = below.numbers[corners[i, 0]], below.numbers[corners[i, 1]]
    shape = below.shapes[kind]
    if len(shape.ends) <= m:
        first, moves, heat = above.prices.starts, 4 * pinned if pinned else 5, 6.0 if pinned else 0.4
        reroute(
            below.host,
            below.x,
            shape.ends,
            shape.weight,
            batch,
            first,
            pinned,
            moves,
            heat,
            below.room,
            state,
        )
        pull_back(below.columns, shape, batch, 0, kind, table, below.point, STEP, 0.02, below.scores)
    ascend(table, below.point, 4, STEP, state)
    value = 0.0
    for c in range(table.used[0]):
        value += table.numbers[c, BOUND] * table.numbers[c, DUAL]
    return value


@inner
def _bound(below: Below, state: Array) -> int:
    """In integers, from the mean duals of some more sweeps. The entries of these rows are whole numbers."""
    table, duals, loads = below.table, below.duals[: below.table.used[0]], below.loads
    for c in range(len(duals)):
        table.numbers[c, MEAN] = 0
    ascend(table, below.point, 8, STEP, state)
    for c in range(len(duals)):
        duals[c] = table.numbers[c, MEAN] / 8
    for p in range(loads.shape[1]):
        loads[0, p] = 0
    add_loads(table, duals, loads, below.costs, 1)
    excess, times, total = below.columns.lists[2], below.columns.lists[0, : len(duals)], 0
    for p in range(loads.shape[1]):
        excess[p] = -PRECISION
    for c in range(len(duals)):
        times[c] = int(duals[c] * PRECISION) if 0 < duals[c] < 1000 else 0
        total += times[c] * int(table.numbers[c, BOUND])
    add_exactly(table, times, excess)
    for p in range(loads.shape[1]):
        total -= max(0, excess[p])
    return -(-total // PRECISION)
