"""Cheap routes through the faces of a plane: for one edge, or for all the edges of a vertex at once."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from satcr.base.compiling import Array, floats, inner, uniform
from satcr.base.vectors import LANES, least, load, spread, store, total
from satcr.solver.heuristic.plane import AFTER, OWNER, TAIL, USED, Plane, draw_edge

FAR = 1e30
NUISANCE = 0.02
"""What a free crossing costs, in typical weights, so that drawings do not fill with them."""

FACE, SEEN, VIA, LIST, BEYOND, BORDER, HEAP = range(7)  # rows of `darts`
STATE, STAMP, BASE, FACES, NOISE = range(5)  # entries of `counters`
MOST_FACES = 2**20


class Prices(NamedTuple):
    """Crossing e and f is priced at `price[kind[e], kind[f]]`, and the fines of its full capacities.

    Those are numbered `members[starts[e·m + f] : starts[e·m + f + 1]]`, and each has `room` for more.
    """

    ends: Array
    kind: Array
    price: Array
    starts: Array
    members: Array
    room: Array
    fine: Array


class Dual(NamedTuple):
    """Room for the searches. A dart's FACE counts from BASE, and it was SEEN if that equals STAMP."""

    counters: Array
    darts: Array
    keys: Array
    toll: Array
    price: Array  # by sixteen edges of the star, edge crossed, and lane
    distance: Array  # by sixteen edges of the star, face, and lane


def empty_dual(plane: Plane, degree: int, seed: int) -> Dual:
    size, m, groups = len(plane.darts) + 1, len(plane.first), -(-degree // LANES)
    faces = min(size // 2, MOST_FACES // groups)
    price = floats(groups if groups * m < 4 * MOST_FACES else 1, m, LANES)
    counters = np.array([seed, 0, 1, 0, 0], np.int64)
    return Dual(
        counters,
        np.zeros((7, size), np.int32),
        np.empty(size),
        np.zeros(m),
        price,
        floats(groups, faces, LANES),
    )


@inner
def restart_counters(dual: Dual) -> None:
    """Marks have 32 bits, so the counters must start again long before those run out."""
    if dual.counters[STAMP] + dual.counters[BASE] > 2**30:
        for d in range(dual.darts.shape[1]):
            dual.darts[FACE, d] = dual.darts[SEEN, d] = 0
        dual.counters[STAMP], dual.counters[BASE] = 0, 1


@inner
def _price(prices: Prices, e: int, f: int, noise: int) -> float:
    ends, kind, price, starts, members, room, fine = prices
    a, b, c, d = ends[e, 0], ends[e, 1], ends[f, 0], ends[f, 1]
    cost = price[kind[e], kind[f]] + NUISANCE * (1 + ((noise * (f + 7 * e + 1) >> 10) & 1023) / 2048)
    if len(room):
        for k in range(starts[e * len(ends) + f], starts[e * len(ends) + f + 1]):
            # A route may cross several pairs of a capacity that is nearly full.
            if room[members[k]] <= noise % 3:
                cost += fine[members[k]]
    return FAR if (a == c) | (a == d) | (b == c) | (b == d) else cost


@inner
def route(plane: Plane, dual: Dual, prices: Prices, e: int, side: int, start: int, lane: int) -> bool:
    """Draw e from its end `side` or, if that is not drawn yet, from the face of the dart `start`.

    Unless `lane` is −1, it says which distances of `best_face` guide the search, as in A*.
    """
    darts, marks, toll = plane.darts, dual.darts, dual.toll
    if plane.pool[USED] + 4 * len(toll) > len(darts):
        return False
    for attempt in range(8):
        corner = _search(plane, dual, prices, e, side, start, lane)
        # An edge that the route crosses twice is made dearer.
        twice, d = -1, marks[VIA, corner] if corner >= 0 else -1
        dual.counters[STAMP] += 1
        while d >= 0:
            if marks[SEEN, plane.first[darts[d, OWNER]]] == dual.counters[STAMP]:
                twice = darts[d, OWNER]
            marks[SEEN, plane.first[darts[d, OWNER]]], d = dual.counters[STAMP], marks[VIA, d]
        if twice < 0 or attempt == 7:
            break
        toll[twice] = 4 * (toll[twice] + _price(prices, e, twice, 0))
    for f in range(len(toll) if attempt else 0):
        toll[f] = 0
    if corner < 0 or twice >= 0:
        return False
    draw_edge(plane, marks[VIA], marks[FACE], e, prices.ends, side, corner)
    return True


@inner
def _search(plane: Plane, dual: Dual, prices: Prices, e: int, side: int, start: int, lane: int) -> int:
    """The dart of the corner at which a cheapest route arrives, or −1. Faces are traced as they are met."""
    darts = plane.darts
    counters, marks, keys, toll, _, distance = dual
    counters[STAMP] += 1
    stamp, base, noise = counters[STAMP], counters[BASE], counters[NOISE]
    source, target = plane.at[prices.ends[e, side]], prices.ends[e, 1 - side]
    # The heap holds darts to cross, and as −2 − d the corners to start from.
    size, d = 0, source if source >= 0 else start
    while True:
        size = _push(marks, keys, size, -2 - d, 1e-3 * uniform(counters))
        d = darts[d, AFTER]
        if source < 0 or d == source:
            break
    while size:
        via, key = marks[HEAP, 0], keys[0]
        size = _pop(marks, keys, size)
        d = first = via ^ 1 if via >= 0 else -2 - via
        if marks[SEEN, d] == stamp:
            continue
        if via < 0 and source < 0:
            via = -1
        if via >= 0 and lane >= 0:
            key -= distance[lane // LANES, marks[FACE, d] - base, lane % LANES]
        while True:
            marks[SEEN, d], marks[VIA, d] = stamp, via
            if darts[d, TAIL] == target:
                return d
            d = darts[d ^ 1, AFTER]
            if d == first:
                break
        while True:
            cost = key + _price(prices, e, darts[d, OWNER], noise) + toll[darts[d, OWNER]]
            if cost < FAR and marks[SEEN, d ^ 1] != stamp:
                if lane < 0:
                    size = _push(marks, keys, size, d, cost)
                elif marks[FACE, d ^ 1] >= base:
                    cost += distance[lane // LANES, marks[FACE, d ^ 1] - base, lane % LANES]
                    size = _push(marks, keys, size, d, cost)
            d = darts[d ^ 1, AFTER]
            if d == first:
                break
    return -1


@inner
def best_face(
    plane: Plane, dual: Dual, prices: Prices, v: int, star: Array, degree: int, most: int, heat: float
) -> int:
    """A dart of a face for v, drawn at random by the cost of the edges `star[:degree]` from there; or −1.

    Only the `most` faces nearest to the neighbours are looked at.
    """
    darts, ends = plane.darts, prices.ends
    counters, marks, _, _, price, distance = dual
    if degree > LANES * len(price):
        return -1
    counters[BASE] += counters[FACES]
    base, noise, most = counters[BASE], counters[NOISE], min(most, distance.shape[1] - 1)
    faces = size = looked = 0
    while faces < most and looked < degree + size:
        if looked < degree:
            d = plane.at[ends[star[looked], 0] + ends[star[looked], 1] - v]
        else:
            d = marks[LIST, looked - degree] ^ 1
        looked += 1
        if marks[FACE, d] < base:
            marks[BORDER, faces] = size
            while marks[FACE, d] < base:
                marks[FACE, d], marks[LIST, size] = base + faces, d
                d, size = darts[d ^ 1, AFTER], size + 1
            faces += 1
    marks[BORDER, faces], counters[FACES] = size, faces
    for k in range(size):
        d = marks[LIST, k]
        marks[BEYOND, k] = marks[FACE, d ^ 1] - base if marks[FACE, d ^ 1] >= base else faces
        marks[HEAP, k] = darts[d, OWNER]
    for group in range(-(-degree // LANES)):
        for f in range(faces + 1):
            store(distance, (group * distance.shape[1] + f) * LANES, spread(FAR))
    for i in range(degree):
        e, group, lane = star[i], i // LANES, i % LANES
        for k in range(min(size, len(ends))):
            f = k if len(ends) <= size else marks[HEAP, k]
            price[group, f, lane] = _price(prices, e, f, noise)
        d = first = plane.at[ends[e, 0] + ends[e, 1] - v]
        while True:
            if marks[FACE, d] >= base:
                distance[group, marks[FACE, d] - base, lane] = 0
            d = darts[d, AFTER]
            if d == first:
                break
    for group in range(-(-degree // LANES)):
        _relax(marks, faces, price[group], distance[group])
    best, place = FAR, -1
    for f in range(faces):
        cost = 0.0
        for i in range(degree):
            cost += distance[i // LANES, f, i % LANES]
        if cost < best + 8 * heat:
            cost += heat * np.log(1e-12 - np.log(uniform(counters) + 1e-12))
            if cost < best:
                best, place = cost, marks[LIST, marks[BORDER, f]]
    return place


@inner
def _relax(marks: Array, faces: int, price: Array, distance: Array) -> None:
    """Bellman and Ford, forth and back, in all lanes. HEAP holds the edge of each listed dart."""
    for sweep in range(faces):
        gain = spread(0.0)
        for step in range(faces):
            f = np.uint32(faces - 1 - step if sweep & 1 else step)
            best = old = load(distance, f * LANES)
            for k in range(np.uint32(marks[BORDER, f]), np.uint32(marks[BORDER, f + 1])):
                there = load(distance, marks[BEYOND, k] * LANES)
                best = least(best, there + load(price, marks[HEAP, k] * LANES))
            store(distance, f * LANES, best)
            gain = gain + (old - best)
        if total(gain) < 0.2:
            break


@inner
def _push(marks: Array, keys: Array, size: int, item: int, key: float) -> int:
    i = size
    while i and keys[(i - 1) >> 1] > key:
        marks[HEAP, i], keys[i] = marks[HEAP, (i - 1) >> 1], keys[(i - 1) >> 1]
        i = (i - 1) >> 1
    marks[HEAP, i], keys[i] = item, key
    return size + 1


@inner
def _pop(marks: Array, keys: Array, size: int) -> int:
    size -= 1
    i = 0
    while 2 * i + 1 < size:
        child = 2 * i + 1
        child += (child + 1 < size) & (keys[child + 1] < keys[child])
        if keys[child] >= keys[size]:
            break
        marks[HEAP, i], keys[i] = marks[HEAP, child], keys[child]
        i = child
    marks[HEAP, i], keys[i] = marks[HEAP, size], keys[size]
    return size
