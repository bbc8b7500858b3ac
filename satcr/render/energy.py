"""What a good picture is, as a function to minimise. Points are complex numbers.

Each term adds its gradient and an estimate of its curvature at every point, and returns its value.
A picture evaluates them thousands of times, which is why they are compiled.
"""

from __future__ import annotations

import math

import numpy as np

from satcr.planarity.compiling import Array, kernel

SIGHT = 0.8
"""No piece of an edge repels a node from further away."""

OWN_REACH = 0.12
"""From how far a node is repelled by an edge on which it lies."""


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
def barrier(
    at: Array,
    pieces: Array,
    owners: Array,
    lies_on: Array,
    reach: Array,
    gradient: Array,
    curvature: Array,
    room: Array,
) -> float:
    """Nodes keep off the edges. Also lowers `room` to the least gap in which each node takes part.

    `owners` has the edge of each piece and that edge's two ends; `lies_on` has up to two edges of a node.
    """
    total = 0.0
    x = at.real.copy()
    order = np.argsort(x, kind="mergesort")
    x = x[order]
    first = np.empty(len(at), np.int64)
    rank = 0
    for i in range(len(at)):
        while x[rank] < x[i] - SIGHT:
            rank += 1
        first[order[i]] = rank
    for i in range(len(pieces)):
        a, b, edge = pieces[i, 0], pieces[i, 1], owners[i, 0]
        along = at[b] - at[a]
        inverse = 1 / (along.real**2 + along.imag**2)
        right = max(at[a].real, at[b].real) + SIGHT
        low, high = min(at[a].imag, at[b].imag) - SIGHT, max(at[a].imag, at[b].imag) + SIGHT
        for j in range(min(first[a], first[b]), len(at)):
            if x[j] > right:
                break
            v = order[j]
            if not low < at[v].imag < high or v == a or v == b:  # noqa: SIM109
                continue
            t = min(1.0, max(0.0, ((at[v] - at[a]) * along.conjugate()).real * inverse))
            d = at[v] - at[a] - t * along
            gap = math.sqrt(d.real**2 + d.imag**2)
            room[v], room[a], room[b] = min(room[v], gap), min(room[a], gap), min(room[b], gap)
            own = lies_on[v, 0] == edge or lies_on[v, 1] == edge or owners[i, 1] == v or owners[i, 2] == v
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
