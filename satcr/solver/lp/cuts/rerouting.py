"""Local search for cheap almost-embeddings of a pattern (see `walks`), sixteen at a time.

The *load* of an almost-embedding is the LP's x, summed over the pairs on the walks of disjoint edges. Its cut
is violated if that is below the pattern's bound. A move takes out one vertex of the pattern with its walks.
Those are adjacent, so they do not interact: each has a price for every edge of the host, from the walks that
stay. The vertex goes to where its shortest walks cost least in all, and noise on that choice anneals the
search.

Sixteen almost-embeddings move at once, one in each lane of a vector. So shortest walks are found by the
algorithm of Bellman and Ford, which has no branch that depends on a price. Walks that must be disjoint are
only made to pay for meeting, so a result may be no almost-embedding. `inequalities` leaves those out.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from satcr.base.compiling import Array, floats, inner, lean, uniform
from satcr.base.vectors import LANES, if_less, least, load, padded, spread, store, total, transpose
from satcr.solver import tuning
from satcr.solver.lp.cuts.walks import FIRST_VERTEX, LENGTH, UNROUTED, Shape

FAR = 1e4
"""The distance of a vertex that no walk has reached."""

NOISE_VECTORS = 4096
NOISE = np.random.default_rng(0).random(NOISE_VECTORS + LANES, np.float32)
"""Sixteen random numbers are read from a random place in these, which is cheaper than drawing them."""


class Host(NamedTuple):
    """The edges at v are `edges[starts[v] : starts[v + 1]]`, and lead to the same slice of `heads`."""

    starts: Array
    heads: Array
    edges: Array
    edge_at: Array  # the edge between two vertices, or −1
    x: Array  # what two edges cost if they lie on disjoint walks; its rows are padded to whole vectors


class Schedule(NamedTuple):
    """Move the pattern's vertices `first`, and then `more` others, with noise that falls from `heat` to 0.

    In the first `pinned` moves a vertex stays where it is, and only its walks are found anew.
    """

    first: Array
    more: int
    pinned: int
    heat: float


class ReroutingRoom(NamedTuple):
    """The *slots* number the walks at the vertex that moves."""

    price_by_lane: Array  # by lane and edge of the host
    price: Array  # by slot, edge of the host, and lane
    distance: Array  # by slot, vertex of the host, and lane
    vertex_price: Array  # by vertex of the host and lane
    place_cost: Array  # by vertex of the host and lane: of moving there
    noise: Array


class MovingWalk(NamedTuple):
    """The walk of an edge of the pattern, whose end `side` moves."""

    edge: int
    side: int
    slot: int


def rerouting_room(n: int, m: int, degree: int) -> ReroutingRoom:
    """For a host with n vertices and m edges, and patterns of up to this degree."""
    return ReroutingRoom(
        price_by_lane=floats(LANES, padded(m)),
        price=floats(degree, padded(m), LANES),
        distance=floats(degree, n, LANES),
        vertex_price=floats(n, LANES),
        place_cost=floats(n, LANES),
        noise=NOISE,
    )


@lean
def reroute(
    host: Host, shape: Shape, batch: Array, schedule: Schedule, room: ReroutingRoom, state: Array
) -> None:
    """Improve each almost-embedding of the batch, in place."""
    ends, (first, more, pinned, heat) = shape.ends, schedule
    n, place_cost, vertices = len(host.edge_at), room.place_cost, 0
    for i in range(len(ends)):
        vertices = max(vertices, ends[i, 0] + 1, ends[i, 1] + 1)
    for start in range(0, len(batch), LANES):
        group, v = batch[start : start + LANES], int(uniform(state) * vertices)
        for move in range(len(first) + more):
            if move < len(first):
                v = first[move]
            else:
                is_skipping = move > pinned and uniform(state) < tuning.SKIP_VERTEX_CHANCE
                v = (v + (2 if is_skipping else 1)) % vertices
            noise = spread(heat * max(0.0, 1 - move / (len(first) + tuning.NOISY_MOVES_FRACTION * more)))
            for u in range(n):
                store(place_cost, u * LANES, load(room.noise, int(NOISE_VECTORS * uniform(state))) * noise)
            slot = 0
            for i in range(len(ends)):
                if ends[i, 0] == v or ends[i, 1] == v:
                    _set_prices(host, shape.weight, group, MovingWalk(i, int(ends[i, 1] == v), slot), room)
                    _shortest_walks(host, slot, room)
                    slot += 1
            # The cheapest place in each lane goes into the first row of `place_cost`.
            best, place = spread(2 * FAR * slot), spread(0.0)
            for u in range(n):
                place = if_less(load(place_cost, u * LANES), best, spread(float(u)), place)
                best = least(load(place_cost, u * LANES), best)
            store(place_cost, 0, place)
            slot = 0
            for i in range(len(ends)):
                if ends[i, 0] == v or ends[i, 1] == v:
                    walk = MovingWalk(i, int(ends[i, 1] == v), slot)
                    for lane in range(len(group)):
                        to = _end(group, lane, i, walk.side) if move < pinned else int(place_cost[0, lane])
                        _trace(host, group, lane, walk, to, room)
                    slot += 1


@inner
def _end(batch: Array, k: int, i: int, side: int) -> int:
    """The first (0) or the last (1) vertex of a walk."""
    return batch[k, i, abs(batch[k, i, LENGTH]) if side else FIRST_VERTEX]


@inner
def _set_prices(host: Host, weight: Array, group: Array, walk: MovingWalk, room: ReroutingRoom) -> None:
    """Price each edge and vertex of the host for this walk, and start its distances at the end that stays."""
    by_lane, price, distance, vertex_price, _, _ = room
    i, side, slot = walk
    n, size, clash = len(vertex_price), by_lane.shape[1], np.float32(tuning.CLASH_PRICE)
    for u in range(n):
        store(vertex_price, u * LANES, spread(0.0))
        store(distance, (slot * n + u) * LANES, spread(FAR))
    for at in range(0, LANES * size, LANES):
        store(by_lane, at, spread(tuning.LEAST_STEP_PRICE))
    for lane in range(len(group)):
        distance[slot, _end(group, lane, i, 1 - side), lane] = 0
        for j in range(len(weight)):
            if weight[i, j] and group[lane, j, LENGTH] > 0:
                v = np.uint16(group[lane, j, FIRST_VERTEX])
                vertex_price[v, lane] += clash
                for step in range(FIRST_VERTEX + 1, group[lane, j, LENGTH] + 1):
                    w = np.uint16(group[lane, j, step])
                    vertex_price[w, lane] += clash
                    row, v = host.edge_at[v, w] * size, w
                    for f in range(0, size, LANES):
                        at = lane * size + f
                        store(by_lane, at, load(by_lane, at) + load(host.x, row + f))
    for f in range(0, size, LANES):
        transpose(by_lane, f, size, price, (slot * size + f) * LANES)


@inner
def _shortest_walks(host: Host, slot: int, room: ReroutingRoom) -> None:
    """Find the distances of this slot, sweeping forth and back, and add them to `place_cost`."""
    starts, heads, edges, _, _ = host
    _, price, distance, vertex_price, place_cost, _ = room
    n = len(vertex_price)
    prices, distances = slot * price.shape[1], slot * n
    for sweep in range(n):
        gain = spread(0.0)
        for step in range(n):
            u = np.uint32(n - 1 - step if sweep & 1 else step)
            best = spread(FAR)
            for k in range(starts[u], starts[u + 1]):
                there = load(distance, (distances + heads[k]) * LANES)
                best = least(best, there + load(price, (prices + edges[k]) * LANES))
            old = load(distance, (distances + u) * LANES)
            best = least(old, best + load(vertex_price, u * LANES))
            store(distance, (distances + u) * LANES, best)
            gain = gain + (old - best)
        if total(gain) < tuning.WALK_SWEEP_GAIN:
            break
    for v in range(n):
        store(place_cost, v * LANES, load(place_cost, v * LANES) + load(distance, (distances + v) * LANES))


@inner
def _trace(host: Host, group: Array, lane: int, walk: MovingWalk, place: int, room: ReroutingRoom) -> None:
    """Write the walk anew, from the `place` of its moving end down the distances."""
    starts, heads, edges, _, _ = host
    price, distance = room.price, room.distance
    i, side, slot = walk
    goal = _end(group, lane, i, 1 - side)
    u, length = np.uint32(place), 1
    group[lane, i, FIRST_VERTEX] = u
    while distance[slot, u, lane] > 0:
        if length == len(room.vertex_price) or distance[slot, u, lane] >= FAR:
            group[lane, i, FIRST_VERTEX + 1], length = goal, UNROUTED
            break
        best, nearest = np.float32(2 * FAR), u
        for d in range(starts[u], starts[u + 1]):
            through = distance[slot, heads[d], lane] + price[slot, edges[d], lane]
            if through < best:
                best, nearest = through, heads[d]
        u, length = nearest, length + 1
        group[lane, i, length] = u
    group[lane, i, LENGTH] = length
    if side == 1:  # it was traced from its last end
        for step in range(abs(length) // 2):
            front, back = FIRST_VERTEX + step, abs(length) - step
            group[lane, i, front], group[lane, i, back] = group[lane, i, back], group[lane, i, front]
