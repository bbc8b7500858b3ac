"""The upper bound of the path for small graphs: runs of the insertion heuristic, and a test of the result."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from satcr.base.compiling import Array, inner, pasted, uniform
from satcr.graphs.planarity.embedding import read_embedding
from satcr.graphs.planarity.kuratowski import grow_planar
from satcr.graphs.planarity.left_right import (
    DART,
    HEIGHT,
    LOWPT,
    PARENT,
    left_right,
    workspace,
)
from satcr.graphs.planarity.planarization import (
    CrossingLists,
    Planarization,
    empty_planarization,
    fill_planarization,
    planarization_room,
)
from satcr.solver import tuning
from satcr.solver.heuristic.dual import Dual, Prices, empty_dual
from satcr.solver.heuristic.insertion import Annealing, Moves, anneal
from satcr.solver.heuristic.plane import Plane, as_plane, list_crossings, load_embedding, plane_memory
from satcr.solver.heuristic.pricing import NONE, without_capacities


class DrawingRoom(NamedTuple):
    """Room for drawing a graph of one size. The drawing ends up in `crossings`."""

    plane: Plane
    best: Plane
    dual: Dual
    prices: Prices
    annealing: Annealing
    work: Array  # for planarity tests
    active: Array
    order: Array  # of the edges
    after: Array  # the embedding of a planar subgraph, and its inverse
    before: Array
    crossings: CrossingLists
    plan: Planarization  # as large as may be needed
    plan_room: Array


def drawing_room(n: int, m: int) -> DrawingRoom:
    """For plain graphs with n vertices and m edges, in which all edges are of one kind."""
    most = tuning.SMALL_MOST_CROSSINGS
    memory, backup, best = (plane_memory(n, m, m * m // 2 + m) for _ in range(3))
    plane, plan = as_plane(n, m, memory), empty_planarization(n, m, 2 * most)
    weight, movable, star = np.ones((1, 1), np.int64), np.ones(n + m, np.bool_), np.zeros(m, np.int64)
    return DrawingRoom(
        plane=plane,
        best=as_plane(n, m, best),
        dual=empty_dual(plane, degree=n, seed=0),
        prices=without_capacities(np.zeros((m, 2), np.int32), np.zeros(m, np.int64), np.ones((1, 1))),
        annealing=Annealing(weight, NONE, movable, backup, best, star, room_before=NONE),
        work=workspace(plan.n, len(plan.edges)),
        active=np.ones(len(plan.edges), np.bool_),
        order=np.zeros(m, np.int64),
        after=np.zeros(2 * m, np.int32),
        before=np.zeros(2 * m, np.int32),
        crossings=CrossingLists(np.zeros(m + 1, np.int64), np.zeros(2 * most, np.int64)),
        plan=plan,
        plan_room=planarization_room(m, most),
    )


@inner
def mark_movable(n: int, ends: Array, work: Array, movable: Array) -> bool:
    """Mark the vertices and edges that do not cut the graph. False if its edges are not connected.

    `work` holds the depth-first search of a planarity test.
    """
    for v in range(n):
        movable[v] = True
    root, root_children = -1, 0
    for e in range(len(ends)):
        tail, head = ends[e, work[DART, e] & 1], ends[e, 1 - (work[DART, e] & 1)]
        is_root, returns_above = work[PARENT, tail] < 0, work[LOWPT, e] < work[HEIGHT, tail]
        if is_root:
            if root >= 0 and root != tail:
                return False
            root, root_children = tail, root_children + 1
        movable[tail] &= returns_above or (is_root and root_children == 1)
        # An edge on a cycle leads down the tree and returns above its tail, or leads up.
        movable[n + e] = returns_above or work[PARENT, head] != e
    return True


@pasted
def draw_anew(n: int, ends: Array, room: DrawingRoom, record: int, target: int) -> int:
    """One short run from a random maximal planar subgraph. Returns what `anneal` does."""
    m, order, active, work = len(ends), room.order, room.active, room.work
    _shuffle(order, active, room.dual.counters)
    grow_planar(n, ends, order, active, work, m * m)
    left_right(n, ends, active, work)
    read_embedding(n, ends, work, room.after, room.before)
    load_embedding(room.plane, ends, room.after)
    missing = order[: _list_inactive(order, active)]
    moves = Moves(m, tuning.SMALL_TEMPERATURE, record, target)
    return anneal(room.plane, room.dual, room.prices, room.annealing, missing, moves)


@inner
def _shuffle(order: Array, active: Array, state: Array) -> None:
    """Put the edges in a random order, with none of them active."""
    for e in range(len(order)):
        other = int(uniform(state) * (e + 1))
        order[e], active[e] = order[other], False
        order[other] = e


@inner
def _list_inactive(order: Array, active: Array) -> int:
    count = 0
    for e in range(len(order)):
        if not active[e]:
            order[count] = e
            count += 1
    return count


@pasted
def is_checked(n: int, ends: Array, room: DrawingRoom, optimum: int) -> bool:
    """List the crossings of the best drawing, and test that they are a good drawing with just so many.

    With no crossing to spare, none in a planar planarization is a mere touch.
    """
    m, large = len(ends), room.plan
    list_crossings(room.best, room.crossings)
    plan = Planarization(n + optimum, large.edges[: m + 2 * optimum], large.owner, large.pairs[:optimum])
    for i in range(len(room.plan_room)):
        room.plan_room[i] = 0
    for segment in range(len(room.active)):
        room.active[segment] = True
    return (
        room.crossings.starts[m] == 2 * optimum
        and fill_planarization(ends, room.crossings, plan, room.plan_room)
        and left_right(plan.n, plan.edges, room.active, room.work)
    )
