"""The insertion heuristic: reinsert edges and stars into a planarization, at a low temperature.

Star reinsertion is from Clancy, Haythorpe and Newcombe, "An effective crossing minimisation heuristic
based on star insertion" (2019). Every move keeps the drawing good. A capacity is a fine for each
crossing too many, which rises for as long as the capacity is exceeded.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from satcr.planarity.compiling import Array, inner, kernel
from satcr.planarity.plane import (
    AFTER,
    FAR,
    OWNER,
    TAIL,
    USED,
    Dual,
    Plane,
    copy,
    crossed_twice,
    draw_edge,
    find_faces,
    remove_edge,
    shortest_paths,
)

NUISANCE = 0.02
"""What a free crossing costs, in typical weights, so that drawings do not fill with them."""


class Costs(NamedTuple):
    """The pair (e, f) weighs `weight[kind[e], kind[f]]`; `unit` is a typical weight.

    With capacities, it lies in those numbered `members[starts[e·m + f] : starts[e·m + f + 1]]`.
    """

    ends: Array
    kind: Array
    weight: Array
    unit: float
    starts: Array
    members: Array
    most: Array
    fine: Array
    load: Array


@kernel
def seed_kernels(seed: int) -> None:
    np.random.seed(seed)


@kernel
def insert_edges(plane: Plane, dual: Dual, costs: Costs, edges: Array) -> bool:
    """Draw these edges, whose ends are drawn already. False if one has no good route."""
    price, seen = np.empty(len(costs.ends)), np.zeros(len(costs.ends), np.bool_)
    for e in edges:
        if len(costs.most):
            _tally(plane, costs)
        if not _route(plane, dual, costs, e, e & 1, np.int64(-1), price, seen):
            return False
    return True


@kernel
def anneal(
    planes: tuple[Plane, Plane, Plane],
    dual: Dual,
    costs: Costs,
    movable: tuple[Array, Array],
    moves: int,
    temperature: float,
    record: int,
    target: int,
) -> int:
    """Move vertices and edges of `planes[0]`. A feasible drawing below `record` goes into `planes[2]`.

    Returns the new record, at once if it reaches `target`. `movable` marks the vertices and the edges
    without which the graph stays connected.
    """
    plane, backup, best = planes
    vertices, edges = movable
    m = len(costs.ends)
    price, seen, star = np.empty(m), np.zeros(m, np.bool_), np.empty(m, np.int64)
    total, kept = np.empty(len(dual.face)), np.empty(len(costs.load), np.int64)
    cost, count = _tally(plane, costs)
    copy(plane, backup)
    for move in range(moves + 1):
        excess, feasible = _excess(costs)
        if feasible and cost < record:
            record = cost
            copy(plane, best)
        if record <= target or move == moves:
            break
        for c in range(len(kept)):
            kept[c] = costs.load[c]
        e = _pick_edge(plane, m, 1 - 200 / m)
        v = np.int64(costs.ends[e, np.random.randint(2)])
        moved = False
        if vertices[v] and np.random.random() < 0.7:
            moved = _move_star(plane, dual, costs, v, temperature, price, seen, star, total)
        elif edges[e]:
            remove_edge(plane, e)
            if len(kept):
                _tally(plane, costs)
            moved = _route(plane, dual, costs, e, move & 1, np.int64(-1), price, seen)
        new_cost, new_count = _tally(plane, costs)
        rise = (new_cost - cost) / costs.unit + NUISANCE * (new_count - count) + _excess(costs)[0] - excess
        if moved and rise <= -2 * temperature * np.log(np.random.random() + 1e-12):
            cost, count = new_cost, new_count
            copy(plane, backup)
        else:
            copy(backup, plane)
            for c in range(len(kept)):
                costs.load[c] = kept[c]
        for c in range(len(kept)):
            change = 1.03 if costs.load[c] > costs.most[c] else 0.998
            costs.fine[c] = min(max(costs.fine[c] * change, 0.1), 30.0)
    return record


@inner
def _pick_edge(plane: Plane, m: int, focus: float) -> int:
    """With the chance `focus`, one that is crossed: in a large graph most edges are far from any crossing."""
    for _ in range(m if np.random.random() < focus else 0):
        d = np.random.randint(plane.pool[USED])
        if plane.darts[d, OWNER] >= 0 and plane.darts[d, TAIL] < 0:
            return plane.darts[d, OWNER] + np.int64(0)
    return np.random.randint(m)


@inner
def _tally(plane: Plane, costs: Costs) -> tuple[int, int]:
    """The weight and the number of the crossings. Sets the load of each capacity."""
    darts, kind, weight, load = plane.darts, costs.kind, costs.weight, costs.load
    for c in range(len(load)):
        load[c] = 0
    cost = count = 0
    for d in range(0, plane.pool[USED], 2):
        e = darts[d, OWNER]
        if e < 0 or darts[d, TAIL] >= 0:
            continue
        f = darts[darts[d, AFTER], OWNER]
        if e < f:
            cost, count = cost + weight[kind[e], kind[f]], count + 1
            if len(load):
                for k in range(costs.starts[e * len(kind) + f], costs.starts[e * len(kind) + f + 1]):
                    load[costs.members[k]] += 1
    return cost, count


@inner
def _excess(costs: Costs) -> tuple[float, bool]:
    fines = 0.0
    for c in range(len(costs.load)):
        fines += costs.fine[c] * max(0, costs.load[c] - costs.most[c])
    return fines, fines == 0


@inner
def _set_prices(costs: Costs, e: int, price: Array) -> None:
    """What it costs e to cross each edge, with a little noise."""
    ends, kind, weight, starts, members = costs.ends, costs.kind, costs.weight, costs.starts, costs.members
    most, fine, load = costs.most, costs.fine, costs.load
    a, b, m = ends[e, 0], ends[e, 1], len(ends)
    noise, stride, scale = np.random.randint(1 << 30), np.random.randint(1 << 30), 1 / costs.unit
    margin = noise % 3  # a route may cross several pairs of a capacity that is nearly full
    for f in range(m):
        if ends[f, 0] == a or ends[f, 0] == b or ends[f, 1] == a or ends[f, 1] == b:
            price[f] = FAR
            continue
        cost = weight[kind[e], kind[f]] * scale + NUISANCE * (1 + ((noise + f * stride) & 1023) / 2048)
        if len(load):
            for k in range(starts[e * m + f], starts[e * m + f + 1]):
                if load[members[k]] + margin >= most[members[k]]:
                    cost += fine[members[k]]
        price[f] = cost


@inner
def _route(
    plane: Plane, dual: Dual, costs: Costs, e: int, side: int, goal: int, price: Array, seen: Array
) -> bool:
    """Draw e from its end `side`, to its other end or, if that is not drawn yet, into the face `goal`."""
    if plane.pool[USED] + 4 * len(price) > len(plane.darts):
        return False
    faces = find_faces(plane, dual)
    _set_prices(costs, e, price)
    source, target = np.int64(costs.ends[e, side]), np.int64(costs.ends[e, 1 - side])
    for _ in range(8):
        corner = shortest_paths(plane, dual, faces, source, target, price)
        face = goal if corner < 0 else dual.face[corner]
        if face < 0 or dual.distance[face] >= FAR:
            return False
        twice = crossed_twice(plane, dual, face, seen)
        if twice < 0:
            draw_edge(plane, dual, e, costs.ends, side, face, corner)
            return True
        price[twice] = 4 * price[twice] + 1
    return False


@inner
def _move_star(
    plane: Plane,
    dual: Dual,
    costs: Costs,
    v: int,
    temperature: float,
    price: Array,
    seen: Array,
    star: Array,
    total: Array,
) -> bool:
    """Take v out, and put it into a face drawn at random by the cost of reaching its neighbours."""
    degree = 0
    while plane.at[v] >= 0:
        star[degree] = plane.darts[plane.at[v], OWNER]
        remove_edge(plane, star[degree])
        other = np.random.randint(degree + 1)
        star[degree], star[other] = star[other], star[degree]
        degree += 1
    if len(costs.load):
        _tally(plane, costs)
    faces = find_faces(plane, dual)
    for f in range(faces):
        total[f] = temperature * np.log(1e-12 - np.log(np.random.random() + 1e-12))
    for i in range(degree):
        _set_prices(costs, star[i], price)
        shortest_paths(plane, dual, faces, costs.ends[star[i], 0] + costs.ends[star[i], 1] - v, v, price)
        for f in range(faces):
            total[f] += dual.distance[f]
    goal = np.int64(0)
    for f in range(faces):
        if total[f] < total[goal]:
            goal = np.int64(f)
    for i in range(degree):
        side = np.int64(costs.ends[star[i], 0] == v)
        if not _route(plane, dual, costs, star[i], side, goal if i == 0 else -1, price, seen):
            return False
    return True
