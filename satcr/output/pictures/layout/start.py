"""First coordinates for a plane graph: any straight-line drawing with the right faces.

Tutte's barycentric drawing keeps symmetries, but crowds the middle. Positive weights leave it planar
(Floater), so the sides of large triangles are made stiffer, round by round, until the areas are more even.
"""

from __future__ import annotations

import networkx as nx
import numpy as np

from satcr.base.compiling import Array
from satcr.output.pictures.layout.plane import Dart, Rotation, faces

ROUNDS = 4
MOST_ROUNDS = 16
CRAMPED, DEGENERATE = 1e-4, 1e-9
"""Areas of the smallest triangle, relative to the mean."""


def planar_start(rotation: Rotation, outer: Dart, pinned: dict[int, complex] | None = None) -> Array | None:
    """A point x + iy for each node, or None if floating point is too coarse for the drawing.

    `pinned` places the outer face on a convex curve. Without it there is always an answer.
    """
    size = len(rotation)
    triangles: list[tuple[int, int, int]] = []
    fixed = pinned or {}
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
            nodes, size = ring, size + len(ring)
        if outside:
            circle = np.exp(-2j * np.pi * np.arange(len(nodes)) / len(nodes))
            fixed = dict(zip(nodes, 0.6 * np.sqrt(len(rotation)) * circle, strict=True))
        else:
            triangles += [(nodes[i - 1], nodes[i], size) for i in range(len(nodes))]
            size += 1
    points = _barycentric(size, np.array(triangles), fixed)
    if points is not None:
        return points[: len(rotation)]
    return None if pinned else grid_start(rotation)


def grid_start(rotation: Rotation) -> Array:
    """The drawing of Chrobak and Payne: ugly, but exact however deeply the cycles are nested."""
    embedding = nx.PlanarEmbedding()
    embedding.set_data({v: around[::-1] for v, around in rotation.items()})
    at = nx.combinatorial_embedding_to_pos(embedding)
    return np.array([complex(*at[v]) for v in range(len(rotation))]) / np.sqrt(len(rotation))


def _barycentric(size: int, triangles: Array, fixed: dict[int, complex]) -> Array | None:
    points, free = np.zeros(size, complex), np.ones(size)
    points[list(fixed)], free[list(fixed)] = list(fixed.values()), 0
    tails, heads = triangles.ravel(), np.roll(triangles, 1, axis=1).ravel()
    # At equal weights, whatever lies between two hubs or inside nested cycles shrinks exponentially.
    # So hubs pull less, and if that is not enough, so do deep nodes.
    pull = 1 / np.bincount(tails) ** 2
    area, best = _evened(points, free, triangles, pull)
    if area < CRAMPED:
        depth = _depths(free, tails, heads)
        deeper = _evened(points, free, triangles, pull * np.exp(-min(1, 100 / depth.max()) * depth))
        if deeper[0] > area:
            area, best = deeper
    return best if area > DEGENERATE else None


def _evened(points: Array, free: Array, triangles: Array, pull: Array) -> tuple[float, Array]:
    """The area of the smallest triangle and the points, from the round in which that area is largest."""
    tails, heads = triangles.ravel(), np.roll(triangles, 1, axis=1).ravel()
    weights = pull[tails] * pull[heads]
    best_area, best = 0.0, points
    for done in range(1, MOST_ROUNDS + 1):
        points = _balance(points, free, (tails, heads), weights)
        a, b, c = points[triangles.T]
        areas = ((b - a).conj() * (c - a)).imag
        areas /= areas.mean()
        settled = best_area > DEGENERATE and areas.min() < 1.3 * best_area
        if areas.min() > best_area:
            best_area, best = areas.min(), points
        if done >= ROUNDS and settled:
            break
        weights *= np.repeat(np.sqrt(np.clip(areas, 1e-12, 5)), 3)
    return best_area, best


def _depths(free: Array, tails: Array, heads: Array) -> Array:
    """How many links each node is from a fixed one."""
    depth, waiting = np.zeros(len(free)), free > 0
    while waiting.any():
        depth += waiting
        waiting[tails[~waiting[heads]]] = False
    return depth


def _balance(points: Array, free: Array, links: tuple[Array, Array], weights: Array) -> Array:
    """Move each free point to the weighted mean of its neighbours, by conjugate gradients."""
    tails, heads, weights = np.concatenate(links), np.concatenate(links[::-1]), np.tile(weights, 2)
    degree = np.bincount(tails, weights)

    def pull(at: Array) -> Array:
        force = weights * (at[heads] - at[tails])
        return free * (np.bincount(tails, force.real) + 1j * np.bincount(tails, force.imag))

    residual = pull(points)
    direction, previous = np.zeros_like(points), 1.0
    for _ in range(500):
        step = residual / degree
        if abs(step).max() < 1e-9:
            break
        size = float(np.vdot(residual, step).real)
        direction, previous = step + size / previous * direction, size
        change = pull(direction)
        length = -size / np.vdot(direction, change).real
        points, residual = points + length * direction, residual + length * change
    return points
