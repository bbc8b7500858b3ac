"""What a good picture is, as a function to minimise: the terms of a force-directed layout.

Edges are springs, vertices and crossings repel each other, angles want to be even, and a barrier keeps each
node off the edges. `terms` says where each term acts in a sketch, and how strongly.

`at[v]` is the place of node v, as a complex number, and a gradient is ∂/∂x + i ∂/∂y. Each term returns its
value and adds its derivatives to `Sums`. A picture evaluates them thousands of times, so most are compiled.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from satcr.base.compiling import Array, inner, kernel, lean
from satcr.output.pictures.layout import tuning

NONE = -1
"""In an array, in place of a node or an edge."""


class Sums(NamedTuple):
    """What the terms find out about each node."""

    gradient: Array
    curvature: Array
    """An estimate of the second derivative, by which the minimiser scales the node's step."""
    room: Array
    """The least gap between a node and a piece in which it takes part, as that node or as an end."""


class Springs(NamedTuple):
    """Piece i joins the two nodes `ends[i]`, and pulls them together with `stiffness[i]`."""

    ends: Array
    stiffness: Array


class Charges(NamedTuple):
    """The node `nodes[i]` has `charge[i]`."""

    nodes: Array
    charge: Array


class Corners(NamedTuple):
    """`nodes[i]` is (v, a, b). The angle anticlockwise from va to vb should be `ideal[i]`."""

    nodes: Array
    ideal: Array
    weight: Array


class Barriers(NamedTuple):
    """Piece i joins the two nodes `ends[i]`. It is part of `edge[i]`, which has the ends `edge_ends[i]`."""

    ends: Array
    edge: Array
    edge_ends: Array
    lies_on: Array
    """For each node, the two edges that pass through it, or `NONE` for those that it lacks."""
    reach: Array
    """For each node, from how far an edge repels it."""
    own_reach: float
    """The same for an edge that passes through the node or ends in it."""


class Terms(NamedTuple):
    """Where each compiled term acts."""

    springs: Springs
    charges: Charges
    corners: Corners
    barriers: Barriers


@lean
def compiled_terms(at: Array, near: Array, terms: Terms, sums: Sums) -> float:
    """Their sum. In a small sketch, a call from Python for each would cost more than the terms do."""
    return (
        tension(at, terms.springs, sums)
        + repulsion(at, terms.charges, sums)
        + angles(at, terms.corners, sums)
        + barrier(at, near, terms.barriers, sums)
    )


@inner
def tension(at: Array, springs: Springs, sums: Sums) -> float:
    """Edges are short, and their bends evenly spaced: a piece costs its stiffness times its length²."""
    ends, stiffness = springs
    gradient, curvature, _ = sums
    total = 0.0
    for i in range(len(ends)):
        a, b, k = ends[i, 0], ends[i, 1], stiffness[i]
        apart = at[a] - at[b]
        total += k * (apart.real**2 + apart.imag**2)
        gradient[a] += 2 * k * apart
        gradient[b] -= 2 * k * apart
        curvature[a] += 2 * k
        curvature[b] += 2 * k
    return total


@inner
def repulsion(at: Array, charges: Charges, sums: Sums) -> float:
    """Vertices and crossings keep apart: two cost the product of their charges over their distance²."""
    nodes, charge = charges
    gradient, curvature, _ = sums
    total = 0.0
    for i in range(len(nodes)):
        for j in range(i):
            a, b = nodes[i], nodes[j]
            apart = at[a] - at[b]
            inverse = 1 / (apart.real**2 + apart.imag**2)
            value = charge[i] * charge[j] * inverse
            total += value
            push = 2 * value * inverse
            gradient[a] -= push * apart
            gradient[b] += push * apart
            curvature[a] += 2 * push
            curvature[b] += 2 * push
    return total


@inner
def angles(at: Array, corners: Corners, sums: Sums) -> float:
    """Each angle is near its ideal: a corner costs its weight times the error²."""
    nodes, ideal, weight = corners
    gradient, curvature, _ = sums
    total = 0.0
    for i in range(len(nodes)):
        v, a, b, k = nodes[i, 0], nodes[i, 1], nodes[i, 2], weight[i]
        to_a, to_b = at[a] - at[v], at[b] - at[v]
        turn = to_b * to_a.conjugate()
        angle = math.pi + math.atan2(-turn.imag, -turn.real)  # from 0 to 2π
        error = angle - ideal[i]
        total += k * error**2
        inverse_a, inverse_b = 1 / (to_a.real**2 + to_a.imag**2), 1 / (to_b.real**2 + to_b.imag**2)
        on_a, on_b = -2j * k * error * inverse_a * to_a, 2j * k * error * inverse_b * to_b
        gradient[a] += on_a
        gradient[b] += on_b
        gradient[v] -= on_a + on_b
        curvature[a] += k * inverse_a
        curvature[b] += k * inverse_b
        curvature[v] += 2 * k * (inverse_a + inverse_b)
    return total


@kernel
def in_sight(at: Array, ends: Array, sight: float, near: Array) -> int:
    """Count the pairs (node, piece) that may be within `sight`, and list as many as fit in `near`.

    The nodes are sorted into the cells of a grid, and a piece looks only at the cells round it.
    """
    left, low, right, high = np.inf, np.inf, -np.inf, -np.inf
    for point in at:
        left, right = min(left, point.real), max(right, point.real)
        low, high = min(low, point.imag), max(high, point.imag)
    # However wide the sketch is, the number of cells is only a few times that of the nodes.
    side = max(sight, (right - left + high - low) / (4 * math.sqrt(len(at))))
    columns, rows = int((right - left) / side) + 1, int((high - low) / side) + 1
    first_in_cell, next_in_cell = np.full(columns * rows, NONE), np.full(len(at), NONE)
    for v in range(len(at)):
        cell = int((at[v].imag - low) / side) * columns + int((at[v].real - left) / side)
        next_in_cell[v], first_in_cell[cell] = first_in_cell[cell], v
    count = 0
    for i in range(len(ends)):
        a, b = ends[i, 0], ends[i, 1]
        p, q = at[a] - complex(left, low), at[b] - complex(left, low)
        west, east = min(p.real, q.real) - sight, max(p.real, q.real) + sight
        south, north = min(p.imag, q.imag) - sight, max(p.imag, q.imag) + sight
        to_level = (q - p).conjugate() / abs(q - p)
        for row in range(max(0, int(south / side)), min(rows, int(north / side) + 1)):
            for column in range(max(0, int(west / side)), min(columns, int(east / side) + 1)):
                v = first_in_cell[row * columns + column]
                while v != NONE:
                    if abs(((at[v] - at[a]) * to_level).imag) < sight and v != a and v != b:
                        if count < len(near):
                            near[count, 0], near[count, 1] = v, i
                        count += 1
                    v = next_in_cell[v]
    return count


@inner
def barrier(at: Array, near: Array, barriers: Barriers, sums: Sums) -> float:
    """Nodes keep off the edges: a gap below the reach costs reach · (reach/gap − 1)², which has no bound.

    `near` has the pairs (node, piece) from `in_sight`. This term also finds `sums.room`.
    """
    ends, edge, edge_ends, lies_on, reach, own_reach = barriers
    gradient, curvature, room = sums
    total = 0.0
    for k in range(len(near)):
        v, i = near[k, 0], near[k, 1]
        a, b, e = ends[i, 0], ends[i, 1], edge[i]
        # The point of the piece that is nearest to v lies a share t of the way from a to b.
        along = at[b] - at[a]
        t = ((at[v] - at[a]) * along.conjugate()).real / (along.real**2 + along.imag**2)
        t = min(1.0, max(0.0, t))
        away = at[v] - at[a] - t * along
        gap = math.sqrt(away.real**2 + away.imag**2)
        room[v], room[a], room[b] = min(room[v], gap), min(room[a], gap), min(room[b], gap)
        own = lies_on[v, 0] == e or lies_on[v, 1] == e or edge_ends[i, 0] == v or edge_ends[i, 1] == v
        limit = own_reach if own else reach[v]
        if gap < limit:
            excess = limit / gap - 1
            total += limit * excess**2
            push = 2 * excess * limit**2 / gap**3
            gradient[v] -= push * away
            gradient[a] += (1 - t) * push * away
            gradient[b] += t * push * away
            stiffness = 2 * push + limit**3 / gap**4
            curvature[v] += stiffness
            curvature[a] += (1 - t) * stiffness
            curvature[b] += t * stiffness
    return total


def crossings(at: Array, crossed: Array, gradient: Array) -> float:
    """Straight edges cross squarely, and their crossings keep apart, although those are not nodes.

    `crossed[i]` is the two edges of crossing i, each as its two ends.
    """
    tails, heads = crossed[:, :, 0], crossed[:, :, 1]
    # These arrays have a row for each crossing, and a column for each of its two edges.
    start = at[tails]
    along = at[heads] - start
    other = along[:, ::-1]
    turn = along.conj() * other
    share = ((start[:, ::-1] - start).conj() * other).imag / turn.imag
    cotangent = turn.real / turn.imag

    points = start[:, 0] + share[:, 0] * along[:, 0]
    apart = points[:, None] - points
    inverse = 1 / (apart.real**2 + apart.imag**2 + tuning.CROSSING_SOFTNESS)
    np.fill_diagonal(inverse, 0)
    push = -2 * tuning.CROSSING_PUSH * (inverse**2 * apart).sum(axis=1)
    # A crossing slides along one edge as the other moves sideways.
    sideways = 1j * along * (push.conj()[:, None] * other).real / turn.imag
    twist = 2j * tuning.SLANT * cotangent * (1 + cotangent**2) / along.conj()
    np.add.at(gradient, tails, (1 - share) * sideways - twist)
    np.add.at(gradient, heads, share * sideways + twist)
    return float(tuning.CROSSING_PUSH * inverse.sum() / 2 + tuning.SLANT * (cotangent[:, 0] ** 2).sum())
