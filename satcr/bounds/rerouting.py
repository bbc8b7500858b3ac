"""Local search for cheap almost-embeddings of a small pattern graph.

An almost-embedding sends each vertex of the pattern to a vertex, and each edge to a walk, so that
disjoint edges get disjoint walks. Walks of adjacent edges may overlap, so every minor has one. Its load
is the LP's x summed over the pairs on the walks of disjoint edges.

`walks[i]` is the number of vertices on the walk of edge i, then those vertices from the edge's first end.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from satcr.planarity.compiling import Array, inner, kernel

CLASH = 8.0
"""The price of a vertex shared by walks that must be disjoint."""


class Host(NamedTuple):
    """The edges at v are `edges[starts[v] : starts[v + 1]]`, and lead to the same slice of `heads`."""

    starts: Array
    heads: Array
    edges: Array
    edge_at: Array
    number: Array


class Room(NamedTuple):
    shadow: Array  # what each walk adds to the price of each edge, then vertex, for a walk disjoint from it
    price: Array
    total: Array
    distance: Array
    toward: Array
    queue: Array
    queued: Array


@kernel
def reroute(
    host: Host, x: Array, ends: Array, disjoint: Array, batch: Array, sweeps: int, heat: float, seed: int
) -> Array:
    """Improve each embedding in `batch`, and return their loads: infinite where walks clash.

    `x` and `disjoint` are matrices over the edges of the host and of the pattern. A walk given by its two
    ends alone has the length −1. Each vertex moves about `sweeps` times, with noise that dies away.
    """
    np.random.seed(seed)
    n, m, size = len(host.edge_at), len(x), ends.max() + 1
    room = Room(
        np.empty((len(ends), m + n), np.float32),
        np.empty((len(ends), m + n), np.float32),
        np.empty(n),
        np.empty(n),
        np.empty((len(ends), n), np.int32),
        np.empty(2 ** int(np.log2(n) + 2), np.uint32),
        np.zeros(n, np.bool_),
    )
    loads = np.empty(len(batch))
    for k in range(len(batch)):
        loads[k] = np.inf
        if _start(host, x, batch[k], room):
            v = np.random.randint(size)
            for move in range(sweeps * size):
                v = (v + 1 + (np.random.random() < 0.2)) % size
                noise = heat * max(0.0, 1 - move / (size * max(1, sweeps - 1.5)))
                _move(host, x, ends, disjoint, batch[k], v, noise, room)
            loads[k] = _load(host, disjoint, batch[k], room)
    return loads


@kernel
def pull_back(host: Host, disjoint: Array, walks: Array, modulus: int, scratch: Array) -> tuple[Array, Array]:
    """The host's pairs on walks of disjoint edges, and how often each occurs. `scratch` stays all 0."""
    edges = 0
    for i in range(len(walks)):
        edges += walks[i, 0] - 1
    pairs, size = np.empty(min(len(scratch), edges * edges // 2), np.int64), 0
    for i in range(len(walks)):
        for j in range(i):
            for a in range(1, walks[i, 0] if disjoint[i, j] else 0):
                e = host.edge_at[walks[i, a], walks[i, a + 1]]
                for b in range(1, walks[j, 0]):
                    p = host.number[e, host.edge_at[walks[j, b], walks[j, b + 1]]]
                    if scratch[p] == 0:
                        pairs[size] = p
                        size += 1
                    scratch[p] += 1
    times, kept = np.empty(size, np.int64), 0
    for k in range(size):
        p = pairs[k]
        pairs[kept], times[kept], scratch[p] = p, scratch[p] % modulus, 0
        kept += times[kept] > 0
    return pairs[:kept].copy(), times[:kept].copy()


@inner
def _start(host: Host, x: Array, walks: Array, room: Room) -> bool:
    for i in range(len(walks)):
        if walks[i, 0] < 0:
            for k in range(room.price.shape[1]):
                room.price[i, k] = 1
            _shortest_walks(host, np.int64(walks[i, 2]), i, np.inf, room)
            if room.distance[walks[i, 1]] == np.inf:
                return False
            _trace(room.toward, np.int64(walks[i, 1]), walks, i, np.int64(0))
        _cast_shadow(host, x, walks, i, room.shadow)
    return True


@inner
def _move(
    host: Host, x: Array, ends: Array, disjoint: Array, walks: Array, v: int, noise: float, room: Room
) -> None:
    """Put the pattern's vertex v where its walks cost least. They are adjacent, so they do not interact."""
    total, distance = room.total, room.distance
    for u in range(len(total)):
        total[u] = noise * np.random.random() if noise else 0
    # No walk needs to be longer than all the present ones together.
    radius = noise + 1e-3
    for i in range(len(ends)):
        if ends[i, 0] == v or ends[i, 1] == v:
            radius += _set_price(host, disjoint, walks, i, room)
    for i in range(len(ends)):
        if ends[i, 0] == v or ends[i, 1] == v:
            _shortest_walks(
                host, np.int64(walks[i, walks[i, 0] if ends[i, 0] == v else 1]), i, 1.001 * radius, room
            )
            for u in range(len(total)):
                total[u] += distance[u]
    place = np.int64(0)
    for u in range(len(total)):
        if total[u] < total[place]:
            place = np.int64(u)
    for i in range(len(ends)):
        if ends[i, 0] == v or ends[i, 1] == v:
            _trace(room.toward, place, walks, i, np.int64(ends[i, 1] == v))
            _cast_shadow(host, x, walks, i, room.shadow)


@inner
def _load(host: Host, disjoint: Array, walks: Array, room: Room) -> float:
    load = 0.0
    for i in range(len(walks)):
        load += _set_price(host, disjoint, walks, i, room)
        for k in range(1, walks[i, 0] + 1):
            if room.price[i, len(host.number) + walks[i, k]] > 0:
                return np.inf
    return load / 2


@inner
def _cast_shadow(host: Host, x: Array, walks: Array, i: int, shadow: Array) -> None:
    m = len(x)
    for k in range(shadow.shape[1]):
        shadow[i, k] = 0
    for k in range(1, walks[i, 0] + 1):
        shadow[i, m + walks[i, k]] = CLASH
        if k > 1:
            e = host.edge_at[walks[i, k - 1], walks[i, k]]
            for f in range(m):
                shadow[i, f] += x[e, f]


@inner
def _set_price(host: Host, disjoint: Array, walks: Array, i: int, room: Room) -> float:
    """Price each edge and vertex for walk i, and return what it costs as it is."""
    price, shadow = room.price, room.shadow
    for k in range(price.shape[1]):
        price[i, k] = 0
    for j in range(len(disjoint)):
        if disjoint[i, j]:
            for k in range(price.shape[1]):
                price[i, k] += shadow[j, k]
    cost = 0.0
    for k in range(1, walks[i, 0] + 1):
        cost += price[i, len(host.number) + walks[i, k]]
        if k > 1:
            cost += price[i, host.edge_at[walks[i, k - 1], walks[i, k]]]
    return cost


@inner
def _shortest_walks(host: Host, source: int, i: int, radius: float, room: Room) -> None:
    """Label correcting with a queue: on graphs this small it beats Dijkstra's heap."""
    starts, heads, edges, m = host.starts, host.heads, host.edges, np.uint32(len(host.number))
    _, price, _, distance, toward, queue, queued = room
    for u in range(len(distance)):
        distance[u] = radius
    distance[source], toward[i, source], queue[0] = 0, -1, source
    front, back, mask = 0, 1, len(queue) - 1
    while front < back:
        u = queue[front & mask]
        front, queued[u] = front + 1, False
        for k in range(starts[u], starts[u + 1]):
            v = heads[k]
            total = distance[u] + price[i, edges[k]] + price[i, m + v]
            if total < distance[v]:
                distance[v], toward[i, v], queue[back & mask] = total, u, v
                back, queued[v] = back + 1 - queued[v], True
    for u in range(len(distance)):
        if distance[u] >= radius:
            distance[u] = np.inf


@inner
def _trace(toward: Array, place: int, walks: Array, i: int, backwards: int) -> None:
    length, u = 0, place
    while u >= 0:
        length, u = length + 1, toward[i, u]
    walks[i, 0], u = length, place
    for k in range(length):
        walks[i, length - k if backwards else k + 1], u = u, toward[i, u]
