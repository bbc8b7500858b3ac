"""Local search for cheap almost-embeddings of a small pattern graph, sixteen at a time.

An almost-embedding sends each vertex of the pattern to a vertex, and each edge to a walk, so that
disjoint edges get disjoint walks. Walks of adjacent edges may overlap, so every minor has one. Its load
is the LP's x summed over the pairs on the walks of disjoint edges.

In a batch, `batch[k, i]` is the number of vertices on the walk of edge i in embedding k, then those
vertices from the edge's first end. A walk that is yet to be found has the number −2, then its two ends.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from satcr.base.compiling import Array, floats, inner, lean, uniform
from satcr.base.vectors import LANES, if_less, least, load, padded, spread, store, total, transpose

CLASH = 8.0
"""The price of a vertex shared by walks that must be disjoint."""

STEP = 1e-4
"""The least price of an edge."""

FAR = 1e4
UNROUTED = -2
NOISE = np.random.default_rng(0).random(4096 + LANES, np.float32)


class Host(NamedTuple):
    """The edges at v are `edges[starts[v] : starts[v + 1]]`, and lead to the same slice of `heads`."""

    starts: Array
    heads: Array
    edges: Array
    edge_at: Array


class Room(NamedTuple):
    """The last axis is the lane, except in `rows`. The first counts the walks at the vertex that moves."""

    rows: Array
    price: Array
    distance: Array
    blocked: Array
    sums: Array
    noise: Array


def empty_room(n: int, m: int, degree: int) -> Room:
    size = padded(m)
    shapes = (LANES, size), (degree, size, LANES), (degree, n, LANES), (n, LANES), (n, LANES)
    rows, price, distance, blocked, sums = (floats(*shape) for shape in shapes)
    return Room(rows, price, distance, blocked, sums, NOISE)


@lean
def reroute(
    host: Host,
    x: Array,
    ends: Array,
    weight: Array,
    batch: Array,
    order: Array,
    pinned: int,
    moves: int,
    heat: float,
    room: Room,
    state: Array,
) -> None:
    """Put the pattern's vertices in `order`, and then `moves` more, where their walks cost least.

    A vertex's walks are adjacent, so they do not interact. In the first `pinned` moves only they move.
    `x` and `weight` are matrices over the edges of the host and of the pattern.
    """
    n, sums, size = len(host.edge_at), room.sums, 0
    for i in range(2 * len(ends)):
        size = max(size, ends[i >> 1, i & 1] + 1)
    for first in range(0, len(batch), LANES):
        lanes, v = min(LANES, len(batch) - first), int(uniform(state) * size)
        for move in range(len(order) + moves):
            v = (
                order[move]
                if move < len(order)
                else (v + 1 + (move > pinned and uniform(state) < 0.2)) % size
            )
            slot, noise = 0, spread(heat * max(0.0, 1 - move / (len(order) + 0.6 * moves)))
            for u in range(n):
                store(sums, u * LANES, load(room.noise, int(4096 * uniform(state))) * noise)
            for i in range(len(ends)):
                if ends[i, 0] == v or ends[i, 1] == v:
                    _set_prices(host, x, weight, batch, first, lanes, i, slot, ends[i, 0] == v, room)
                    _shortest_walks(host, slot, room)
                    slot += 1
            best, place = spread(2 * FAR * slot), spread(0.0)
            for u in range(n):
                place = if_less(load(sums, u * LANES), best, spread(float(u)), place)
                best = least(load(sums, u * LANES), best)
            store(sums, 0, place)
            slot = 0
            for i in range(len(ends)):
                if ends[i, 0] == v or ends[i, 1] == v:
                    for lane in range(lanes):
                        k, backwards = first + lane, ends[i, 1] == v
                        own = abs(batch[k, i, 0]) if backwards else 1
                        start = batch[k, i, own] if move < pinned else int(sums[0, lane])
                        _trace(host, batch, k, i, lane, slot, start, backwards, room)
                    slot += 1


@inner
def _set_prices(
    host: Host,
    x: Array,
    weight: Array,
    batch: Array,
    first: int,
    lanes: int,
    i: int,
    slot: int,
    last: bool,
    room: Room,
) -> None:
    """Price each edge and vertex for walk i, and start its distances at its first or its `last` vertex."""
    rows, price, distance, blocked = room.rows, room.price, room.distance, room.blocked
    n, size = len(blocked), rows.shape[1]
    for u in range(n):
        store(blocked, u * LANES, spread(0.0))
        store(distance, (slot * n + u) * LANES, spread(FAR))
    for at in range(0, LANES * size, LANES):
        store(rows, at, spread(STEP))
    for lane in range(lanes):
        k = first + lane
        distance[slot, batch[k, i, abs(batch[k, i, 0]) if last else 1], lane] = 0
        for j in range(len(weight)):
            if weight[i, j] and batch[k, j, 0] > 0:
                v = np.uint16(batch[k, j, 1])
                blocked[v, lane] += np.float32(CLASH)
                for step in range(2, batch[k, j, 0] + 1):
                    w = np.uint16(batch[k, j, step])
                    blocked[w, lane] += np.float32(CLASH)
                    row, v = host.edge_at[v, w] * size, w
                    for f in range(0, size, LANES):
                        store(rows, lane * size + f, load(rows, lane * size + f) + load(x, row + f))
    for f in range(0, size, LANES):
        transpose(rows, f, size, price, (slot * size + f) * LANES)


@inner
def _shortest_walks(host: Host, slot: int, room: Room) -> None:
    """Bellman and Ford, forth and back. It has no branch that depends on a price. Adds to `sums`."""
    starts, heads, edges, _ = host
    price, distance, n = room.price, room.distance, len(room.blocked)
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
            best = least(old, best + load(room.blocked, u * LANES))
            store(distance, (distances + u) * LANES, best)
            gain = gain + (old - best)
        if total(gain) < 0.05:
            break
    for v in range(n):
        store(room.sums, v * LANES, load(room.sums, v * LANES) + load(distance, (distances + v) * LANES))


@inner
def _trace(
    host: Host, batch: Array, k: int, i: int, lane: int, slot: int, start: int, backwards: bool, room: Room
) -> None:
    """Write walk i, from `start` down the distances."""
    starts, heads, edges, _ = host
    price, distance = room.price, room.distance
    goal = batch[k, i, 1 if backwards else abs(batch[k, i, 0])]
    u, length = np.uint32(start), 1
    batch[k, i, 1] = u
    while distance[slot, u, lane] > 0:
        if length == len(room.blocked) or distance[slot, u, lane] >= FAR:
            batch[k, i, 2], length = goal, UNROUTED
            break
        best, nearest = np.float32(2 * FAR), u
        for d in range(starts[u], starts[u + 1]):
            through = distance[slot, heads[d], lane] + price[slot, edges[d], lane]
            if through < best:
                best, nearest = through, heads[d]
        u, length = nearest, length + 1
        batch[k, i, length] = u
    batch[k, i, 0], length = length, abs(length)
    for step in range(length // 2 if backwards else 0):
        batch[k, i, 1 + step], batch[k, i, length - step] = batch[k, i, length - step], batch[k, i, 1 + step]
