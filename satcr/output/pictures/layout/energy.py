"""What a good picture is, as a function to minimise. Points are complex numbers.

Each term adds its gradient and an estimate of its curvature at every point, and returns its value.
A picture evaluates them thousands of times, which is why most are compiled.
"""

from __future__ import annotations

import math

import numpy as np

from satcr.base.compiling import Array, kernel

SIGHT = 0.8
"""No piece of an edge repels a node from further away."""

OWN_REACH = 0.12
"""From how far a node is repelled by an edge on which it lies."""

CROSSING_PUSH, SLANT = 0.2, 0.3


@kernel
def tension(at: Array, pieces: Array, stiffness: Array, gradient: Array, curvature: Array) -> float:
    """Edges are short, and their bends evenly spaced."""
    total = 0.0
    for i in range(len(pieces)):
        a, b, k = pieces[i, 0], pieces[i, 1], stiffness[i]
        d = at[a] - at[b]
        total += k * (d.real**2 + d.imag**2)
        gradient[a] += 2 * k * d
        gradient[b] -= 2 * k * d
        curvature[a] += 2 * k
        curvature[b] += 2 * k
    return total


@kernel
def spread(at: Array, nodes: Array, charge: Array, gradient: Array, curvature: Array) -> float:
    """Vertices and crossings keep apart."""
    total = 0.0
    for i in range(len(nodes)):
        for j in range(i):
            a, b = nodes[i], nodes[j]
            d = at[a] - at[b]
            inverse = 1 / (d.real**2 + d.imag**2)
            value = charge[i] * charge[j] * inverse
            total += value
            push = 2 * value * inverse
            gradient[a] -= push * d
            gradient[b] += push * d
            curvature[a] += 2 * push
            curvature[b] += 2 * push
    return total


@kernel
def angles(
    at: Array, corners: Array, ideal: Array, weight: Array, gradient: Array, curvature: Array
) -> float:
    """The angle at each corner (v, a, b), anticlockwise from va to vb, is near its ideal."""
    total = 0.0
    for i in range(len(corners)):
        v, a, b, k = corners[i, 0], corners[i, 1], corners[i, 2], weight[i]
        p, q = at[a] - at[v], at[b] - at[v]
        turn = q * p.conjugate()
        error = math.pi + math.atan2(-turn.imag, -turn.real) - ideal[i]
        total += k * error**2
        by_p, by_q = 1 / (p.real**2 + p.imag**2), 1 / (q.real**2 + q.imag**2)
        on_a, on_b = -2j * k * error * by_p * p, 2j * k * error * by_q * q
        gradient[a] += on_a
        gradient[b] += on_b
        gradient[v] -= on_a + on_b
        curvature[a] += k * by_p
        curvature[b] += k * by_q
        curvature[v] += 2 * k * (by_p + by_q)
    return total


@kernel
def in_sight(at: Array, pieces: Array, found: Array) -> int:
    """Count the pairs (node, piece) that may be within `SIGHT`, and list as many as fit in `found`."""
    left, low, right, high = np.inf, np.inf, -np.inf, -np.inf
    for point in at:
        left, right = min(left, point.real), max(right, point.real)
        low, high = min(low, point.imag), max(high, point.imag)
    cell = max(SIGHT, (right - left + high - low) / (4 * math.sqrt(len(at))))
    columns, rows = int((right - left) / cell) + 1, int((high - low) / cell) + 1
    first, link = np.full(columns * rows, -1), np.full(len(at), -1)
    for v in range(len(at)):
        home = int((at[v].imag - low) / cell) * columns + int((at[v].real - left) / cell)
        link[v], first[home] = first[home], v
    count = 0
    for i in range(len(pieces)):
        a, b = pieces[i, 0], pieces[i, 1]
        p, q = at[a] - complex(left, low), at[b] - complex(left, low)
        west, east = min(p.real, q.real) - SIGHT, max(p.real, q.real) + SIGHT
        south, north = min(p.imag, q.imag) - SIGHT, max(p.imag, q.imag) + SIGHT
        normal = (q - p).conjugate() / abs(q - p)
        for row in range(max(0, int(south / cell)), min(rows, int(north / cell) + 1)):
            for column in range(max(0, int(west / cell)), min(columns, int(east / cell) + 1)):
                v = first[row * columns + column]
                while v >= 0:
                    if abs(((at[v] - at[a]) * normal).imag) < SIGHT and v != a and v != b:
                        if count < len(found):
                            found[count, 0], found[count, 1] = v, i
                        count += 1
                    v = link[v]
    return count


@kernel
def barrier(
    at: Array,
    near: Array,
    pieces: Array,
    lies_on: Array,
    reach: Array,
    gradient: Array,
    curvature: Array,
    room: Array,
) -> float:
    """Nodes keep off the edges. Also lowers `room` to the least gap in which each node takes part.

    A piece is its two nodes, its edge and that edge's two ends. `lies_on` has up to two edges of a node.
    """
    total = 0.0
    for k in range(len(near)):
        v, i = near[k, 0], near[k, 1]
        a, b, edge = pieces[i, 0], pieces[i, 1], pieces[i, 2]
        along = at[b] - at[a]
        t = ((at[v] - at[a]) * along.conjugate()).real / (along.real**2 + along.imag**2)
        t = min(1.0, max(0.0, t))
        d = at[v] - at[a] - t * along
        gap = math.sqrt(d.real**2 + d.imag**2)
        room[v], room[a], room[b] = min(room[v], gap), min(room[a], gap), min(room[b], gap)
        own = lies_on[v, 0] == edge or lies_on[v, 1] == edge or pieces[i, 3] == v or pieces[i, 4] == v
        limit = OWN_REACH if own else reach[v]
        if gap < limit:
            excess = limit / gap - 1
            total += limit * excess**2
            push = 2 * excess * limit**2 / gap**3
            gradient[v] -= push * d
            gradient[a] += (1 - t) * push * d
            gradient[b] += t * push * d
            stiff = 2 * push + limit**3 / gap**4
            curvature[v] += stiff
            curvature[a] += (1 - t) * stiff
            curvature[b] += t * stiff
    return total


def crossings(at: Array, crossed: Array, gradient: Array) -> float:
    """Straight edges cross squarely, and their crossings keep apart. `crossed[i]` is two pairs of ends."""
    start = at[crossed[:, :, 0]]
    along = at[crossed[:, :, 1]] - start
    other = along[:, ::-1]
    turn = along.conj() * other
    share = ((start[:, ::-1] - start).conj() * other).imag / turn.imag
    points = start[:, 0] + share[:, 0] * along[:, 0]
    apart = points[:, None] - points
    # The push stays finite, so that an edge can pass over a crossing.
    inverse = 1 / (apart.real**2 + apart.imag**2 + 0.002)
    np.fill_diagonal(inverse, 0)
    push = -2 * CROSSING_PUSH * (inverse**2 * apart).sum(axis=1)
    # A crossing slides along one edge as the other moves sideways.
    sideways = 1j * along * (push.conj()[:, None] * other).real / turn.imag
    slant = turn.real / turn.imag
    twist = 2j * SLANT * slant * (1 + slant**2) / along.conj()
    np.add.at(gradient, crossed[:, :, 0], (1 - share) * sideways - twist)
    np.add.at(gradient, crossed[:, :, 1], share * sideways + twist)
    return float(CROSSING_PUSH * inverse.sum() / 2 + SLANT * (slant[:, 0] ** 2).sum())
