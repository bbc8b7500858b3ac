"""The layout of a join G + nK1, as Zarankiewicz drew Km,n: G on the upright axis, the rest on the level one.

A *star* is a new vertex with its *rays*, the edges to all of G. Two stars that do not cross are repeated, one
to the left and one to the right. Their rays are straight, so geometry says how they cross each other. Any
other edge that crosses a ray crosses all its copies, next to their common end in G.

The drawing with these crossings gets a planar start, and is then pulled onto the axes by ever stronger
anchors while its rays stiffen.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from satcr.base.compiling import Array
from satcr.graphs.planarity.planarization import Crossings
from satcr.model.instance import Edge
from satcr.output.pictures.layout.geometry import intersections, straight_crossings
from satcr.output.pictures.layout.graph import Layout
from satcr.output.pictures.layout.plane import Routes, clockwise_from, mirrored
from satcr.output.pictures.layout.relax import relax
from satcr.output.pictures.layout.sketch import Sketch
from satcr.output.pictures.layout.start import planar_start

# Lengths are in units of a typical short edge.
VERTEX_SPACING, STAR_SPACING = 1.6, 2.2  # along the upright axis, and the level one
FIRST_VERTEX, FIRST_STAR = 0.75, 0.9  # their distances from the origin, as shares of those

# Steps of the minimiser, and the weights that pull the drawing onto the axes.
FREE_STEPS = 40  # before there are anchors
FIRST_STEPS, FIRST_ANCHOR_WEIGHT = 100, 2.0  # for each choice of the lowest vertex
STAGES = (4.0, 15.0, 60.0, 400.0)  # for the best choice: the stiffness and the anchor weight, in turn
STAGE_STEPS = 150
LEAST_DETERMINANT = 0.05  # an affine map with less would flatten the drawing, or reflect it


def lay_out_join(m: int, edges: Sequence[Edge], crossings: Crossings, counts: tuple[int, int]) -> Layout:
    """The last 2m edges go from the m vertices of G to the two stars, which are the last two vertices.

    In the layout, `counts` copies of these stand in their place, with their edges in the same order.
    """
    join = _Join(m, edges, crossings, counts)
    # G lies in a cyclic order between the two stars, and any of its vertices may be the lowest.
    around = join.cyclic_order()
    starts = [join.start(around[i:] + around[:i]) for i in range(m)]
    sketch, crossings = min(starts, key=lambda start: start[0].energy)
    for weight in STAGES:
        sketch = relax(replace(sketch.refined(), stiffness=weight, anchor_weight=weight), STAGE_STEPS)
    return join.finished(sketch, crossings)


class _Join:
    """The given drawing, with one star for each side, and the whole graph, with their copies."""

    def __init__(self, m: int, edges: Sequence[Edge], crossings: Crossings, counts: tuple[int, int]) -> None:
        self.m, self.given_crossings = m, crossings
        self.first_ray = len(edges) - 2 * m
        _, self.first_star = edges[self.first_ray]
        self.given = Routes.of(self.first_star + 2, edges, crossings)
        self.rotation = self.given.embed()
        left = range(self.first_star, self.first_star + counts[0])
        right = range(left.stop, left.stop + counts[1])
        self.sides = left, right
        """The copies of each star, from the inside out."""
        self.vertices = right.stop
        self.rays = [(v, star) for star in (*left, *right) for v in range(m)]
        self.edges = [*edges[: self.first_ray], *self.rays]

    def cyclic_order(self) -> list[int]:
        """The vertices of G, anticlockwise round the left star."""
        vertex_at = {self.given.paths[self.first_ray + v][-2]: v for v in range(self.m)}
        return [vertex_at[bend] for bend in self.rotation[self.first_star]]

    def start(self, upwards: list[int]) -> tuple[Sketch, Crossings]:
        """A first sketch of the whole graph with G in this order on its axis, and its crossings."""
        places = self._places(upwards)
        crossings = self._crossings(places)
        routes = Routes.of(self.vertices, self.edges, crossings)
        anchors = {v: complex(places[v]) for v in (*upwards, *range(self.first_star, self.vertices))}
        free = relax(Sketch(self.vertices, self._planar_start(routes, upwards), routes.paths), FREE_STEPS)
        # Beside the rays, an edge that nothing crosses is straight if it joins neighbours on the axis.
        neighbours = set(map(frozenset, pairwise(upwards)))
        on_axis = [
            e for e, ends in enumerate(self.edges) if not crossings[e] and frozenset(ends) in neighbours
        ]
        sketch = Sketch(
            self.vertices,
            _fitted(free.points, anchors),
            routes.paths,
            straight=frozenset([*on_axis, *range(self.first_ray, len(self.edges))]),
            stiffness=1.0,
            anchors=anchors,
            anchor_weight=FIRST_ANCHOR_WEIGHT,
        )
        return relax(sketch.refined(), FIRST_STEPS), crossings

    def finished(self, sketch: Sketch, crossings: Crossings) -> Layout:
        """With the vertices exactly on the axes and the rays straight, if those then cross as they must."""
        exact = sketch.points.copy()
        exact[list(sketch.anchors)] = list(sketch.anchors.values())
        lines = [exact[path] for path in sketch.paths[: self.first_ray]]
        lines += [exact[list(ray)] for ray in self.rays]
        wanted = [
            (e, f) for e, others in enumerate(crossings) for f in others if e < f and f >= self.first_ray
        ]
        found = [(e, f) for (e, f), _ in intersections(lines) if f >= self.first_ray]
        if sorted(found) == sorted(wanted):
            return Layout(exact[: self.vertices], self.edges, crossings, lines)
        return Layout(sketch.points[: self.vertices], self.edges, crossings, sketch.lines())

    def _places(self, upwards: list[int]) -> Array:
        """On the axes. Stars that do not repeat have no place yet."""
        places = np.zeros(self.vertices, complex)
        below, above = upwards[: self.m // 2][::-1], upwards[self.m // 2 :]
        for direction, half_axis in ((-1j, below), (1j, above)):
            for i, v in enumerate(half_axis):
                places[v] += direction * VERTEX_SPACING * (i + FIRST_VERTEX)
        for direction, stars in zip((-1, 1), self.sides, strict=True):
            for i, star in enumerate(stars):
                places[star] = direction * STAR_SPACING * (i + FIRST_STAR)
        return places

    def _crossings(self, places: Array) -> Crossings:
        """Those of the whole graph. A ray first meets what its original met, and then other rays."""
        crossings = []
        for e in range(self.first_ray):
            met = []
            for i, f in enumerate(self.given_crossings[e]):
                met += [f] if f < self.first_ray else self._copies_met(e, i, places)
            crossings.append(tuple(met))
        among_rays, _ = straight_crossings(places, self.rays)
        for (v, star), others in zip(self.rays, among_rays, strict=True):
            side = 0 if star in self.sides[0] else 1
            original = self.first_ray + side * self.m + v
            crossings.append((*self.given_crossings[original], *(self.first_ray + f for f in others)))
        return tuple(crossings)

    def _copies_met(self, e: int, i: int, places: Array) -> list[int]:
        """The copies of the ray at crossing i of edge e, in the order in which e meets them.

        That is anticlockwise round their end in G, or the reverse if e comes from the left of the ray.
        """
        ray = self.given_crossings[e][i]
        side, v = divmod(ray - self.first_ray, self.m)
        stars = self.sides[side]
        angles = np.angle((places[stars] - places[v]) / (places[stars[0]] - places[v]))
        bend_before, crossing = self.given.paths[e][2 * i + 1 : 2 * i + 3]
        along_ray = self.given.paths[ray]
        ahead = along_ray[along_ray.index(crossing) + 1]
        from_left = clockwise_from(self.rotation, crossing, bend_before) == ahead
        order = np.argsort(-angles if from_left else angles)
        return [self.first_ray + (stars[j] - self.first_star) * self.m + v for j in order]

    def _planar_start(self, routes: Routes, upwards: list[int]) -> Array:
        """With the copies of a star next to each other, and the outer face beyond the leftmost."""
        rotation = routes.embed([link for stars in self.sides for link in pairwise(stars)])
        leftmost = self.sides[0][-1]
        last_bend = {path[0]: path[-2] for path in routes.paths if path[-1] == leftmost}
        top, bottom = last_bend[upwards[-1]], last_bend[upwards[0]]
        if clockwise_from(rotation, leftmost, bottom) != top:
            rotation = mirrored(rotation)
        return planar_start(rotation, (leftmost, top))


def _fitted(points: Array, anchors: dict[int, complex]) -> Array:
    """The affine image of the points that is nearest to the anchors, and so leaves them little to do."""
    basis = np.stack([points.real, points.imag, np.ones(len(points))], axis=1)
    fit, *_ = np.linalg.lstsq(basis[list(anchors)], np.array(list(anchors.values())), rcond=None)
    image_of_1, image_of_i, _ = fit
    determinant = (image_of_1.conjugate() * image_of_i).imag
    return basis @ fit if determinant > LEAST_DETERMINANT else points
