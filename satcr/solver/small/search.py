"""The kernel for small graphs: the heuristic and the LP in turns, until their bounds meet.

An answer has a lower bound that was added up in integers, and a drawing that passed a planarity test. The
kernel gives up after a fixed number of turns, so the same graph and seed always give the same result.
"""

from __future__ import annotations

from typing import NamedTuple

from satcr.base.compiling import Array, inner, lean
from satcr.graphs.planarity.left_right import left_right
from satcr.solver import tuning
from satcr.solver.heuristic.dual import RANDOM
from satcr.solver.heuristic.insertion import NO_ROUTE
from satcr.solver.small.bounding import CutRoom, SmallLP, cut_once, exact_bound, start_lp
from satcr.solver.small.drawing import DrawingRoom, draw_anew, is_checked, mark_movable

OPEN = -1
"""In place of a crossing number that was not found."""


class SmallRooms(NamedTuple):
    """All the room for graphs of one size. What one graph leaves there has no effect on the next."""

    drawing: DrawingRoom
    lp: SmallLP
    cuts: CutRoom


@lean
def search_small(n: int, ends: Array, seed: int, rooms: SmallRooms) -> int:
    """The crossing number of a simple, connected, non-planar graph. OPEN for any other, and if it is hard."""
    drawing, lp, cuts = rooms
    state = drawing.dual.counters
    state[RANDOM] = seed
    if not _read_graph(ends, drawing.prices.ends, drawing.active, cuts.host.edge_at):
        return OPEN
    if left_right(n, ends, drawing.active, drawing.work):
        return OPEN
    if not mark_movable(n, ends, drawing.work, drawing.annealing.movable):
        return OPEN
    # Sparse graphs are the ones where the first drawings are often poor.
    is_sparse = len(ends) < tuning.SMALL_SPARSE * n
    lower, upper = 1, tuning.SMALL_MOST_CROSSINGS + 1
    for turn in range(tuning.SMALL_TURNS):
        is_drawing = turn % tuning.SMALL_DRAWING_PERIOD == 0 or (is_sparse and turn % 2 == 1)
        if turn == 1:
            start_lp(ends, lp, cuts.host)
        # The LP waits for the first drawing, and in a sparse graph for the second: one crossing needs no LP.
        if turn > 1 or (turn == 1 and not is_drawing):
            value = cut_once(ends, lp, cuts, turn, upper, state)
            if value > lower + tuning.SMALL_BOUND_MARGIN:
                lower = max(lower, exact_bound(lp, state))
        if is_drawing and lower < upper:
            upper = draw_anew(n, ends, drawing, upper, lower)
        if upper == NO_ROUTE or lower >= upper:
            break
    if lower != upper or upper > tuning.SMALL_MOST_CROSSINGS:
        return OPEN
    return upper if is_checked(n, ends, drawing, upper) else OPEN


@inner
def _read_graph(ends: Array, copy: Array, active: Array, edge_at: Array) -> bool:
    """Copy the edges, make all active, and fill in `edge_at`. False if two are parallel."""
    for v in range(len(edge_at)):
        for u in range(len(edge_at)):
            edge_at[v, u] = -1
    for e in range(len(ends)):
        u, v = ends[e, 0], ends[e, 1]
        if edge_at[u, v] >= 0:
            return False
        edge_at[u, v] = edge_at[v, u] = e
        copy[e, 0], copy[e, 1], active[e] = u, v, True
    return True
