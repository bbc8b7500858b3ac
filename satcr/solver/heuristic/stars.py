"""Choosing a face for a vertex that has been taken out of a plane.

A vertex with its edges is a *star*. Those edges are adjacent, so they never cross each other, and a face
costs the sum of its distances in the dual graph from the vertex's neighbours. The distances from sixteen
neighbours are found at once, one in each lane of a vector.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from satcr.base.compiling import Array, inner, uniform
from satcr.base.vectors import LANES, least, load, spread, store, total
from satcr.solver import tuning
from satcr.solver.heuristic.dual import (
    BASE,
    BEYOND,
    BORDER,
    EDGE,
    FACE,
    FACES,
    FAR,
    LIST,
    NO_DART,
    NOISE,
    Dual,
    Prices,
    price_of,
)
from satcr.solver.heuristic.plane import AFTER, OWNER, Plane

TINY = 1e-12
"""Keeps a logarithm finite."""


class Star(NamedTuple):
    """A vertex that is taken out, with its edges `edges[:degree]`."""

    centre: int
    edges: Array
    degree: int


@inner
def best_face(plane: Plane, dual: Dual, prices: Prices, star: Star, most: int, heat: float) -> int:
    """A dart of a face for the star, drawn at random by the cost of its edges from there; or NO_DART.

    Only the `most` faces nearest to the neighbours are looked at.
    """
    darts, ends = plane.darts, prices.ends
    counters, marks, _, _, price, distance = dual
    v, edges, degree = star
    if degree > LANES * len(price):
        return NO_DART
    counters[BASE] += counters[FACES]
    base, noise, groups = counters[BASE], counters[NOISE], -(-degree // LANES)
    faces = counters[FACES] = _list_faces(plane, marks, ends, star, base, min(most, distance.shape[1] - 1))
    listed = marks[BORDER, faces]
    for group in range(groups):
        for f in range(faces + 1):
            store(distance, (group * distance.shape[1] + f) * LANES, spread(FAR))
    for i in range(degree):
        e, group, lane = edges[i], i // LANES, i % LANES
        # Price all edges, or those of the listed darts if they are fewer.
        for k in range(min(listed, len(ends))):
            f = k if len(ends) <= listed else marks[EDGE, k]
            price[group, f, lane] = price_of(prices, e, f, noise)
        d = first = plane.at[ends[e, 0] + ends[e, 1] - v]
        while True:
            if marks[FACE, d] >= base:
                distance[group, marks[FACE, d] - base, lane] = 0
            d = darts[d, AFTER]
            if d == first:
                break
    for group in range(groups):
        _relax(marks, faces, price[group], distance[group])
    best, place = FAR, NO_DART
    for f in range(faces):
        cost = 0.0
        for i in range(degree):
            cost += distance[i // LANES, f, i % LANES]
        if cost < best + tuning.FACE_REACH * heat:
            # With Gumbel noise, the least falls on each face in proportion to exp(−cost / heat).
            cost += heat * np.log(TINY - np.log(uniform(counters) + TINY))
            if cost < best:
                best, place = cost, marks[LIST, marks[BORDER, f]]
    return place


@inner
def _list_faces(plane: Plane, marks: Array, ends: Array, star: Star, base: int, most: int) -> int:
    """List up to `most` faces, breadth first from the star's neighbours, and return their number.

    In BEYOND, that number stands for all the faces that are not listed.
    """
    darts = plane.darts
    v, edges, degree = star
    faces = listed = looked = 0
    while faces < most and looked < degree + listed:
        if looked < degree:
            d = plane.at[ends[edges[looked], 0] + ends[edges[looked], 1] - v]
        else:
            d = marks[LIST, looked - degree] ^ 1
        looked += 1
        if marks[FACE, d] < base:
            marks[BORDER, faces] = listed
            while marks[FACE, d] < base:
                marks[FACE, d], marks[LIST, listed] = base + faces, d
                d, listed = darts[d ^ 1, AFTER], listed + 1
            faces += 1
    marks[BORDER, faces] = listed
    for k in range(listed):
        d = marks[LIST, k]
        marks[BEYOND, k] = marks[FACE, d ^ 1] - base if marks[FACE, d ^ 1] >= base else faces
        marks[EDGE, k] = darts[d, OWNER]
    return faces


@inner
def _relax(marks: Array, faces: int, price: Array, distance: Array) -> None:
    """Shorten the distances by the algorithm of Bellman and Ford, sweeping forth and back, in all lanes."""
    for sweep in range(faces):
        gain = spread(0.0)
        for step in range(faces):
            f = np.uint32(faces - 1 - step if sweep & 1 else step)
            best = old = load(distance, f * LANES)
            for k in range(np.uint32(marks[BORDER, f]), np.uint32(marks[BORDER, f + 1])):
                there = load(distance, marks[BEYOND, k] * LANES)
                best = least(best, there + load(price, marks[EDGE, k] * LANES))
            store(distance, f * LANES, best)
            gain = gain + (old - best)
        if total(gain) < tuning.FACE_SWEEP_GAIN:
            break
