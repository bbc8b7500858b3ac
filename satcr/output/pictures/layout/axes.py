"""A join round its axes, as Zarankiewicz drew Km,n: G on the upright axis, and the stars on the level one.

Two stars that do not cross are repeated to the left and to the right. Their edges are straight, so geometry
says how they cross each other. Any other edge crosses all the copies of an edge, next to its end in G.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from satcr.base.compiling import Array
from satcr.graphs.planarity.planarization import Crossings
from satcr.model.instance import Edge
from satcr.output.pictures.layout.geometry import intersections
from satcr.output.pictures.layout.graph import Layout
from satcr.output.pictures.layout.plane import Rotation, Routes
from satcr.output.pictures.layout.relax import relax
from satcr.output.pictures.layout.sketch import Sketch
from satcr.output.pictures.layout.start import planar_start
from satcr.output.pictures.layout.straight import crossings_of

ACROSS, UP = 2.2, 1.6

Sides = tuple[range, range]
"""The stars on the left and on the right, from the inside out."""


def lay_out_join(m: int, edges: Sequence[Edge], crossings: Crossings, counts: tuple[int, int]) -> Layout:
    """The last 2m edges go from the m vertices of G to the two stars, which are the last two vertices.

    In the layout, `counts` copies of these stand in their place, with their edges in the same order.
    """
    own, left = len(edges) - 2 * m, edges[-1][1] - 1
    routes = Routes.of(left + 2, edges, crossings)
    rotation = routes.embed()
    owner = {routes.paths[own + v][-2]: v for v in range(m)}
    around = [owner[bend] for bend in rotation[left]]
    sides = range(left, left + counts[0]), range(left + counts[0], left + sum(counts))
    whole = [*edges[:own], *((v, star) for side in sides for star in side for v in range(m))]
    tries = []
    # G lies in a cyclic order between the two stars, and any of its vertices may be the lowest.
    for upwards in (around[i:] + around[:i] for i in range(m)):
        places = np.zeros(sides[1].stop, complex)
        places[upwards] = [1j * UP * (i + 0.75 if i >= 0 else i + 0.25) for i in range(-(m // 2), m - m // 2)]
        places[left:] = [
            sign * ACROSS * (i + 0.9) for sign, k in zip((-1, 1), counts, strict=True) for i in range(k)
        ]
        met = _repeated(routes, rotation, crossings, whole, places, sides)
        tries.append((_start(Routes.of(len(places), whole, met), places, upwards, sides), met))
    sketch, met = min(tries, key=lambda entry: entry[0].energy)
    for stiffness in (4.0, 15.0, 60.0, 400.0):
        sketch = relax(replace(sketch.refined(), stiffness=stiffness, pull=stiffness), 150)

    exact = sketch.points.copy()
    exact[list(sketch.anchors)] = list(sketch.anchors.values())
    lines = [exact[path if e < own else [path[0], path[-1]]] for e, path in enumerate(sketch.paths)]
    wanted = sorted((e, f) for e, others in enumerate(met) for f in others if e < f >= own)
    if sorted(pair for pair, _ in intersections(lines) if pair[1] >= own) != wanted:
        exact, lines = sketch.points, [sketch.points[path] for path in sketch.paths]
    return Layout(exact[: sketch.vertices], whole, met, lines)


def _repeated(
    routes: Routes, rotation: Rotation, crossings: Crossings, whole: list[Edge], places: Array, sides: Sides
) -> Crossings:
    m = (len(whole) - len(crossings)) // (len(places) - routes.vertices)
    own, left = len(crossings) - 2 * m, sides[0][0]
    met: list[list[int]] = [[] for _ in range(own)]
    for e in range(own):
        for i, f in enumerate(crossings[e]):
            if f < own:
                met[e].append(f)
                continue
            side, v = sides[(f - own) // m], (f - own) % m
            # Anticlockwise round v, or the reverse if e comes from the left of f.
            turns = np.angle((places[side] - places[v]) / (places[side[0]] - places[v]))
            before, node = routes.paths[e][2 * i + 1 : 2 * i + 3]
            ahead = routes.paths[f][routes.paths[f].index(node) + 1]
            from_left = rotation[node][rotation[node].index(before) - 1] == ahead
            met[e] += [own + (side[j] - left) * m + v for j in np.argsort(-turns if from_left else turns)]
    for (v, star), others in zip(whole[own:], crossings_of(places, whole[own:])[0], strict=True):
        met.append([*crossings[own + m * (star in sides[1]) + v], *(own + f for f in others)])
    return tuple(map(tuple, met))


def _start(routes: Routes, places: Array, upwards: list[int], sides: Sides) -> Sketch:
    rotation = routes.embed([(star, star + 1) for side in sides for star in side[:-1]])
    outermost = sides[0][-1]
    bend = {path[0]: path[-2] for path in routes.paths if path[-1] == outermost}
    top, bottom = bend[upwards[-1]], bend[upwards[0]]
    if rotation[outermost][rotation[outermost].index(bottom) - 1] != top:
        rotation = {v: nodes[::-1] for v, nodes in rotation.items()}
    points = planar_start(rotation, (outermost, top))
    assert points is not None
    points = relax(Sketch(len(places), points, routes.paths), 40).points
    anchors = {v: complex(places[v]) for v in (*upwards, *sides[0], *sides[1])}
    # The nearest affine image leaves the anchors little to do.
    basis = np.stack([points.real, points.imag, np.ones(len(points))], axis=1)
    fit = np.linalg.lstsq(basis[list(anchors)], places[list(anchors)], rcond=None)[0]
    if (fit[0].conjugate() * fit[1]).imag > 0.05:
        points = basis @ fit
    rays = frozenset(e for e, path in enumerate(routes.paths) if path[-1] >= sides[0][0])
    steps = set(map(frozenset, pairwise(upwards)))
    rays |= {e for e, path in enumerate(routes.paths) if len(path) == 3 and frozenset(path[::2]) in steps}
    sketch = Sketch(
        len(places), points, routes.paths, straight=rays, stiffness=1.0, anchors=anchors, pull=2.0
    )
    return relax(sketch.refined(), 100)
