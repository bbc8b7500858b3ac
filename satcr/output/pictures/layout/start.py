"""First coordinates for a plane graph: any straight-line drawing with the right faces.

The faces are filled with triangles, the outer one is fixed on a circle, and every other node is put at the
mean of its neighbours. This is Tutte's barycentric drawing, which is planar and keeps symmetries, but crowds
the middle. Any positive weights in the means leave it planar (Floater), so the sides of large triangles are
made stiffer, round by round, until the areas are more even.
"""

from __future__ import annotations

import networkx as nx
import numpy as np

from satcr.base.compiling import Array
from satcr.output.pictures.layout.plane import Dart, Rotation, faces, mirrored

RADIUS = 0.6  # of the outer circle, for each root of the number of nodes

# The area of a triangle is taken relative to the mean.
CRAMPED = 1e-4  # with a smaller triangle, a second set of weights is tried
DEGENERATE = 1e-9  # with a smaller one, floating point is too coarse for the drawing
AREA_RANGE = (1e-12, 5)  # an area is brought within this before it changes a weight
LEAST_ROUNDS, MOST_ROUNDS = 4, 16
WORTHWHILE_GROWTH = 1.3  # the rounds end when the smallest triangle grows by less than this factor
DEEPEST_EXPONENT = 100  # the second set weakens no node by more than e to this power

# The conjugate gradients.
MOST_ITERATIONS = 500
BALANCED = 1e-9  # how far a node may be from the mean of its neighbours


def planar_start(rotation: Rotation, outer: Dart) -> Array:
    """A point for each node. Where floating point is too coarse for Tutte's drawing, they lie on a grid."""
    points = _barycentric(rotation, outer, {})
    return _on_grid(rotation) if points is None else points


def pinned_start(rotation: Rotation, outer: Dart, pinned: dict[int, complex]) -> Array | None:
    """With the outer face at the `pinned` places, on a convex curve. None if floating point is too coarse."""
    return _barycentric(rotation, outer, pinned)


def _on_grid(rotation: Rotation) -> Array:
    """The drawing of Chrobak and Payne: ugly, but exact however deeply the cycles are nested."""
    embedding = nx.PlanarEmbedding()
    embedding.set_data(mirrored(rotation))
    at = nx.combinatorial_embedding_to_pos(embedding)
    return np.array([complex(*at[v]) for v in range(len(rotation))]) / np.sqrt(len(rotation))


def _barycentric(rotation: Rotation, outer: Dart, pinned: dict[int, complex]) -> Array | None:
    mesh = _triangulated(rotation, outer, pinned)
    # At equal weights, whatever lies between two hubs or inside nested cycles shrinks exponentially.
    # So hubs pull less, and if that is not enough, so do deep nodes.
    strength = 1 / np.bincount(mesh.tails) ** 2
    area, points = mesh.evened(strength)
    if area < CRAMPED:
        depth = mesh.depths()
        decay = min(1, DEEPEST_EXPONENT / depth.max())
        other_area, other_points = mesh.evened(strength * np.exp(-decay * depth))
        if other_area > area:
            area, points = other_area, other_points
    return points[: len(rotation)] if area > DEGENERATE else None


def _triangulated(rotation: Rotation, outer: Dart, pinned: dict[int, complex]) -> _Mesh:
    """Each inner face gets a node in its middle. Unless it is pinned, the outer face gets a circle."""
    size, fixed = len(rotation), pinned
    triangles: list[tuple[int, int, int]] = []
    for face in faces(rotation):
        nodes = [v for v, _ in face]
        outside = outer in face
        if outside and pinned:
            continue
        if outside or len(set(nodes)) < len(nodes):
            # A face may meet a node twice. A ring just inside it does not.
            ring = list(range(size, size + len(nodes)))
            for i in range(len(nodes)):
                triangles += [(nodes[i - 1], nodes[i], ring[i - 1]), (nodes[i], ring[i], ring[i - 1])]
            nodes = ring
            size += len(ring)
        if outside:
            circle = np.exp(-2j * np.pi * np.arange(len(nodes)) / len(nodes))
            fixed = dict(zip(nodes, RADIUS * np.sqrt(len(rotation)) * circle, strict=True))
        else:
            triangles += [(nodes[i - 1], nodes[i], size) for i in range(len(nodes))]
            size += 1
    return _Mesh(size, np.array(triangles), fixed)


class _Mesh:
    """Triangles on `size` nodes, of which some are `fixed`. Their sides run from `tails` to `heads`."""

    def __init__(self, size: int, triangles: Array, fixed: dict[int, complex]) -> None:
        self.triangles = triangles
        self.tails, self.heads = triangles.ravel(), np.roll(triangles, 1, axis=1).ravel()
        self.start = np.zeros(size, complex)
        self.start[list(fixed)] = list(fixed.values())
        self.free = np.ones(size)
        self.free[list(fixed)] = 0

    def evened(self, strength: Array) -> tuple[float, Array]:
        """The area of the smallest triangle and the points, from the round in which that area is largest.

        In the first round, the weight of a side is the product of the strengths of its ends.
        """
        weights = strength[self.tails] * strength[self.heads]
        points = self.start
        best_area, best = 0.0, points
        for rounds in range(1, MOST_ROUNDS + 1):
            points = self._balanced(points, weights)
            a, b, c = points[self.triangles.T]
            areas = ((b - a).conj() * (c - a)).imag
            areas /= areas.mean()
            settled = best_area > DEGENERATE and areas.min() < WORTHWHILE_GROWTH * best_area
            if areas.min() > best_area:
                best_area, best = areas.min(), points
            if rounds >= LEAST_ROUNDS and settled:
                break
            weights *= np.repeat(np.sqrt(np.clip(areas, *AREA_RANGE)), 3)
        return best_area, best

    def depths(self) -> Array:
        """How many links each node is from a fixed one."""
        depth, waiting = np.zeros(len(self.free)), self.free > 0
        while waiting.any():
            depth[waiting] += 1
            waiting[self.tails[~waiting[self.heads]]] = False
        return depth

    def _balanced(self, points: Array, weights: Array) -> Array:
        """Move each free point to the weighted mean of its neighbours, by conjugate gradients."""
        tails, heads = np.concatenate([self.tails, self.heads]), np.concatenate([self.heads, self.tails])
        weights = np.tile(weights, 2)
        degree = np.bincount(tails, weights)

        def forces(at: Array) -> Array:
            on_link = weights * (at[heads] - at[tails])
            return self.free * (np.bincount(tails, on_link.real) + 1j * np.bincount(tails, on_link.imag))

        residual = forces(points)
        direction, previous_error = np.zeros_like(points), 1.0
        for _ in range(MOST_ITERATIONS):
            to_mean = residual / degree
            if abs(to_mean).max() < BALANCED:
                break
            error = float(np.vdot(residual, to_mean).real)
            direction = to_mean + error / previous_error * direction
            previous_error = error
            change = forces(direction)
            length = -error / np.vdot(direction, change).real
            points = points + length * direction
            residual = residual + length * change
        return points
