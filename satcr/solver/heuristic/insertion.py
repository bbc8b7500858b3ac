"""The insertion heuristic: take an edge or a star out of a drawing, and put it back where it is cheap.

A *star* is a vertex with its edges. Star reinsertion is from Clancy, Haythorpe and Newcombe, "An effective
crossing minimisation heuristic based on star insertion" (2019). Here it is simulated annealing at a low
temperature: a move that raises the price is kept now and then, and else undone from a copy. Every move keeps
the drawing good. A capacity is a fine for each crossing too many, which rises for as long as the capacity is
exceeded.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from satcr.base.compiling import Array, inner, lean, uniform
from satcr.solver import tuning
from satcr.solver.heuristic.dual import NO_DART, NOISE, Dual, Prices, restart_counters
from satcr.solver.heuristic.plane import AFTER, OWNER, POOL_SIZE, TAIL, USED, Plane, copy, remove_edge
from satcr.solver.heuristic.routing import NO_LANE, RouteRequest, route
from satcr.solver.heuristic.stars import TINY, Star, best_face

NO_ROUTE = -1
TAKEN_OUT, PUT_IN = -1, 1


class Annealing(NamedTuple):
    """What the moves need beside the plane. They go by prices, but a drawing is judged by its true cost."""

    weight: Array  # the true cost of a crossing, indexed like the prices
    most: Array  # how many crossings each capacity allows
    movable: Array  # the vertices, and then the edges, without which the graph stays connected
    backup: Array  # the memory of the plane before the move
    best: Array  # the memory of the best plane
    star: Array  # the edges that the move has taken out
    room_before: Array  # the room in each capacity before the move


class Moves(NamedTuple):
    """So many moves at this temperature, to beat the cost `record`. They end early at the cost `target`."""

    number: int
    heat: float
    record: int
    target: int


@lean
def anneal(plane: Plane, dual: Dual, prices: Prices, work: Annealing, missing: Array, moves: Moves) -> int:
    """Draw the `missing` edges, whose ends are drawn already. Then make the moves.

    A feasible drawing below the record goes into `work.best`. Returns the new record, or NO_ROUTE if a
    missing edge has no good route. It is one function, as each `inner` one above `route` would compile that
    once more.
    """
    state, (number, heat, record, target) = dual.counters, moves
    n, m = len(plane.at), len(plane.first)
    head = POOL_SIZE + n + m
    restart_counters(dual)
    cost = _count_all(plane, prices, work) if number or len(prices.room) else 0
    for e in missing:
        state[NOISE] = int(uniform(state) * 2**30)
        if not route(plane, dual, prices, RouteRequest(e, e & 1, NO_DART, NO_LANE)):
            return NO_ROUTE
        weight, _, _ = _count(plane, prices, work.weight, e, m, PUT_IN)
        cost += weight
    if not number:
        return record
    copy(plane.pool, work.backup, head)
    for move in range(number + 1):
        rise = 0.0  # of the price, by this move
        for c in range(len(prices.room)):
            rise -= prices.fine[c] * max(0, -prices.room[c])
            work.room_before[c] = prices.room[c]
        is_feasible = rise == 0
        if is_feasible and cost < record:
            record = cost
            copy(plane.pool, work.best, head)
        if record <= target or move == number:
            break
        state[NOISE] = int(uniform(state) * 2**30)
        e = _random_edge(plane, state)
        v = prices.ends[e, move & 1]
        is_star = work.movable[v] and uniform(state) < tuning.STAR_MOVE_CHANCE
        if not is_star and not work.movable[n + e]:
            continue

        # Take out the star at v, with its edges in a random order, or else just e.
        degree, new_cost, crossings = 0, cost, 0
        while degree == 0 or (is_star and plane.at[v] >= 0):
            if is_star:
                e = plane.darts[plane.at[v], OWNER]
            other = int(uniform(state) * (degree + 1))
            work.star[degree] = work.star[other]
            work.star[other] = e
            weight, price, count = _count(plane, prices, work.weight, e, m, TAKEN_OUT)
            degree, new_cost, rise, crossings = degree + 1, new_cost - weight, rise - price, crossings + count
            remove_edge(plane, e)

        # Put it back.
        start = 0
        if is_star:
            faces = tuning.STAR_FACES + tuning.STAR_FACES_GROWTH * crossings * crossings
            start = best_face(plane, dual, prices, Star(v, work.star, degree), faces, heat)
        is_drawn = start != NO_DART
        for i in range(degree):
            e = work.star[i]
            request = RouteRequest(e, int(prices.ends[e, 1] == v), start, i if is_star else NO_LANE)
            is_drawn = is_drawn and route(plane, dual, prices, request)
            if is_drawn:
                weight, price, _ = _count(plane, prices, work.weight, e, m, PUT_IN)
                new_cost, rise = new_cost + weight, rise + price
        is_kept = is_drawn and _is_accepted(prices, rise, heat, state)
        _keep_or_undo(plane, prices, work, is_kept)
        if is_kept:
            cost = new_cost
    return record


@inner
def _random_edge(plane: Plane, state: Array) -> int:
    """In a large graph most edges are far from any crossing, so there it is mostly one that is crossed."""
    m = len(plane.first)
    e = int(uniform(state) * m)
    if uniform(state) * m > tuning.ANY_EDGE_UP_TO:
        for _ in range(m):
            d = int(uniform(state) * plane.pool[USED])
            if plane.darts[d, OWNER] >= 0 and plane.darts[d, TAIL] < 0:
                return plane.darts[d, OWNER]
    return e


@inner
def _is_accepted(prices: Prices, rise: float, heat: float, state: Array) -> bool:
    """Metropolis's rule, at twice the heat. `rise` lacks only the fines that are due now."""
    for c in range(len(prices.room)):
        rise += prices.fine[c] * max(0, -prices.room[c])
    return rise <= -2 * heat * np.log(uniform(state) + TINY)


@inner
def _keep_or_undo(plane: Plane, prices: Prices, work: Annealing, is_kept: bool) -> None:
    """End a move, and adjust the fines to the drawing that stays."""
    room, fine = prices.room, prices.fine
    source, target = (plane.pool, work.backup) if is_kept else (work.backup, plane.pool)
    copy(source, target, POOL_SIZE + len(plane.at) + len(plane.first))
    for c in range(len(room)):
        if not is_kept:
            room[c] = work.room_before[c]
        factor = tuning.FINE_GROWTH if room[c] < 0 else tuning.FINE_DECAY
        fine[c] = min(max(fine[c] * factor, tuning.LEAST_FINE), tuning.GREATEST_FINE)


@inner
def _count_all(plane: Plane, prices: Prices, work: Annealing) -> int:
    """The cost of what is drawn. It also sets the room in each capacity."""
    for c in range(len(prices.room)):
        prices.room[c] = work.most[c]
    cost = 0
    for e in range(len(plane.first)):
        if plane.first[e] >= 0:
            weight, _, _ = _count(plane, prices, work.weight, e, e, PUT_IN)
            cost += weight
    return cost


@inner
def _count(
    plane: Plane, prices: Prices, weight: Array, e: int, below: int, change: int
) -> tuple[int, float, int]:
    """The weight, price and number of e's crossings with the edges numbered less than `below`.

    They take room in their capacities if e is PUT_IN, and give it back if it is TAKEN_OUT.
    """
    darts, kind, starts = plane.darts, prices.kind, prices.starts
    cost, price, count, d = 0, 0.0, 0, plane.first[e]
    while darts[d ^ 1, TAIL] < 0:
        side = darts[d ^ 1, AFTER]
        f, d = darts[side, OWNER], darts[side, AFTER]
        if f < below:
            cost, count = cost + weight[kind[e], kind[f]], count + 1
            price += prices.price[kind[e], kind[f]] + tuning.FREE_CROSSING_PRICE
            if len(prices.room):
                for k in range(starts[e * len(kind) + f], starts[e * len(kind) + f + 1]):
                    prices.room[prices.members[k]] -= change
    return cost, price, count
