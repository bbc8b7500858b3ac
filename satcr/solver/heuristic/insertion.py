"""The insertion heuristic: reinsert edges and stars into a planarization, at a low temperature.

Star reinsertion is from Clancy, Haythorpe and Newcombe, "An effective crossing minimisation heuristic
based on star insertion" (2019). Every move keeps the drawing good. A capacity is a fine for each
crossing too many, which rises for as long as the capacity is exceeded.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from satcr.base.compiling import Array, inner, lean, uniform
from satcr.solver.heuristic.plane import AFTER, OWNER, TAIL, USED, Plane, copy, remove_edge
from satcr.solver.heuristic.routing import NOISE, NUISANCE, Dual, Prices, best_face, restart_counters, route


class Annealing(NamedTuple):
    """Moves go by prices. What a drawing costs goes by `weight`, which is indexed like them.

    `movable` marks the vertices, and then the edges, without which the graph stays connected.
    """

    weight: Array
    most: Array
    movable: Array
    backup: Array
    best: Array
    star: Array
    kept: Array


@lean
def anneal(
    plane: Plane,
    dual: Dual,
    prices: Prices,
    work: Annealing,
    missing: Array,
    moves: int,
    heat: float,
    record: int,
    target: int,
) -> int:
    """Draw the `missing` edges, whose ends are drawn already. Then move vertices and edges.

    A feasible drawing below `record` goes into `work.best`. Returns the new record, at once if it reaches
    `target`, or −1 if a missing edge has no good route.
    """
    darts, room, fine, star, state = plane.darts, prices.room, prices.fine, work.star, dual.counters
    n, m = len(plane.at), len(plane.first)
    restart_counters(dual)
    cost = 0
    for c in range(len(room)):
        room[c] = work.most[c]
    for e in range(m if moves or len(room) else 0):
        if plane.first[e] >= 0:
            cost += _count(plane, prices, work.weight, e, e, 1)[0]
    for e in missing:
        state[NOISE] = int(uniform(state) * 2**30)
        if not route(plane, dual, prices, e, e & 1, -1, -1):
            return -1
        cost += _count(plane, prices, work.weight, e, m, 1)[0]
    if not moves:
        return record
    copy(plane.pool, work.backup, 2 + n + m)
    for move in range(moves + 1):
        rise = 0.0
        for c in range(len(room)):
            rise -= fine[c] * max(0, -room[c])
            work.kept[c] = room[c]
        if rise == 0 and cost < record:
            record = cost
            copy(plane.pool, work.best, 2 + n + m)
        if record <= target or move == moves:
            break
        state[NOISE], e = int(uniform(state) * 2**30), int(uniform(state) * m)
        # In a large graph most edges are far from any crossing, so look for one that is crossed.
        for _ in range(m if uniform(state) * m > 200 else 0):
            d = int(uniform(state) * plane.pool[USED])
            if darts[d, OWNER] >= 0 and darts[d, TAIL] < 0:
                e = darts[d, OWNER]
                break
        v = prices.ends[e, move & 1]
        whole = work.movable[v] and uniform(state) < 0.7
        if not whole and not work.movable[n + e]:
            continue
        degree, new_cost, crossed = 0, cost, 0
        while plane.at[v] >= 0 if whole else degree == 0:
            e, other = darts[plane.at[v], OWNER] if whole else e, int(uniform(state) * (degree + 1))
            star[degree] = star[other]
            star[other], degree = e, degree + 1
            weight, price, count = _count(plane, prices, work.weight, e, m, -1)
            new_cost, rise, crossed = new_cost - weight, rise - price, crossed + count
            remove_edge(plane, e)
        start = (
            best_face(plane, dual, prices, v, star, degree, 300 + 30 * crossed * crossed, heat)
            if whole
            else 0
        )
        moved = start >= 0
        for i in range(degree):
            e = star[i]
            moved = moved and route(
                plane, dual, prices, e, int(prices.ends[e, 1] == v), start, i if whole else -1
            )
            if moved:
                weight, price, _ = _count(plane, prices, work.weight, e, m, 1)
                new_cost, rise = new_cost + weight, rise + price
        for c in range(len(room)):
            rise += fine[c] * max(0, -room[c])
        moved = moved and rise <= -2 * heat * np.log(uniform(state) + 1e-12)
        cost = new_cost if moved else cost
        copy(plane.pool if moved else work.backup, work.backup if moved else plane.pool, 2 + n + m)
        for c in range(len(room)):
            room[c] = room[c] if moved else work.kept[c]
            fine[c] = min(max(fine[c] * (1.03 if room[c] < 0 else 0.998), 0.1), 30.0)
    return record


@inner
def _count(
    plane: Plane, prices: Prices, weight: Array, e: int, below: int, sign: int
) -> tuple[int, float, int]:
    """The weight, price and number of e's crossings with the edges `below`. They take or give back room."""
    darts, kind, starts = plane.darts, prices.kind, prices.starts
    cost, price, count, d = 0, 0.0, 0, plane.first[e]
    while darts[d ^ 1, TAIL] < 0:
        side = darts[d ^ 1, AFTER]
        f, d = darts[side, OWNER], darts[side, AFTER]
        if f < below:
            cost, count = cost + weight[kind[e], kind[f]], count + 1
            price += prices.price[kind[e], kind[f]] + NUISANCE
            if len(prices.room):
                for k in range(starts[e * len(kind) + f], starts[e * len(kind) + f + 1]):
                    prices.room[prices.members[k]] -= sign
    return cost, price, count
