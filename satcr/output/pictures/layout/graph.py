"""Lines for the edges of a drawing: straight if possible, and else curved round the best outer face."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import networkx as nx
import numpy as np

from satcr.base.compiling import Array
from satcr.graphs.planarity.planarization import Crossings
from satcr.model.instance import Edge
from satcr.output.pictures.layout.arrange import packed, upright
from satcr.output.pictures.layout.plane import Routes, faces, openings
from satcr.output.pictures.layout.relax import relax
from satcr.output.pictures.layout.sketch import Sketch, looks_straight
from satcr.output.pictures.layout.start import planar_start
from satcr.output.pictures.layout.straight import straighten

CURVE, OUTER_CROSSING = 0.9, 1.5
"""The energy that it is worth to have one more edge straight, and one crossing fewer on the outline."""


class Note(NamedTuple):
    lines: tuple[str, ...]
    centre: complex


@dataclass(frozen=True)
class Layout:
    """Points are complex numbers. `tangents` has the direction, up to sign, of lines at some of them.

    `ground` is what lies behind the graph, as the style and the points of strokes.
    """

    vertices: Array
    edges: Sequence[Edge]
    crossings: Crossings
    lines: list[Array]
    tangents: Mapping[complex, complex] = field(default_factory=dict)
    ground: Sequence[tuple[str, Array]] = ()
    notes: Sequence[Note] = ()


def lay_out(n: int, edges: Sequence[Edge], crossings: Crossings, attempts: int, free: bool = False) -> Layout:
    """Try at most this many outer faces for each component, and fewer in a large drawing.

    If `free`, other edges may cross than in the given drawing, though just as many times.
    """
    graph = nx.empty_graph(n)
    graph.add_edges_from(edges)
    graph.add_edges_from((edges[e][0], edges[f][0]) for e, others in enumerate(crossings) for f in others)
    parts = [sorted(part) for part in sorted(nx.connected_components(graph), key=len, reverse=True)]
    home = {v: (i, j) for i, part in enumerate(parts) for j, v in enumerate(part)}
    members: list[list[int]] = [[] for _ in parts]
    place = []
    for e, (u, _) in enumerate(edges):
        place.append(len(members[home[u][0]]))
        members[home[u][0]].append(e)
    size = n + len(edges) + 3 * sum(map(len, crossings)) // 2
    attempts = min(attempts, max(1, 800 // max(1, size)))
    sketches, shown = [], list(crossings)
    for part, own in zip(parts, members, strict=True):
        ends = [(home[edges[e][0]][1], home[edges[e][1]][1]) for e in own]
        met = tuple(tuple(place[f] for f in crossings[e]) for e in own)
        routes = Routes.of(len(part), ends, met)
        if len(own) < 2:
            sketches.append(
                Sketch(len(part), 1.2 * np.arange(len(part), dtype=complex), list(map(list, ends)))
            )
        elif straight := straighten(routes, met, attempts, free):
            sketches.append(Sketch(len(part), straight.points, list(map(list, ends))))
            for e, others in zip(own, straight.crossings, strict=True):
                shown[e] = tuple(own[f] for f in others)
        else:
            sketches.append(_curved(routes, attempts, 200 if size < 1000 or 4 * routes.size > size else 40))
    points = packed([upright(sketch) if sketch.paths else sketch.points for sketch in sketches])
    return Layout(
        np.array([points[home[v][0]][home[v][1]] for v in range(n)], complex),
        edges,
        tuple(shown),
        [points[home[u][0]][sketches[home[u][0]].paths[place[e]]] for e, (u, _) in enumerate(edges)],
    )


def polish(sketch: Sketch, steps: int) -> Sketch:
    """Let long edges curve, and make those straight that nearly are."""
    for _ in range(2):
        sketch = relax(sketch.refined(), steps)
    attempts: list[Sketch] = []
    for sag in (0.05, 0.08, 0.14, 0.2, 0.32):
        stiffer = sketch.straightened(sag)
        if not attempts or stiffer.straight != sketch.straight:
            sketch = relax(stiffer, steps)
            attempts.append(sketch)
    return min(attempts, key=_cost)


def _cost(sketch: Sketch) -> float:
    return sketch.energy + CURVE * sum(not looks_straight(sketch.points[path]) for path in sketch.paths)


def _curved(routes: Routes, attempts: int, steps: int) -> Sketch:
    sketches = []
    for rotation, outer in openings(routes, 4 if attempts > 1 else 1, attempts):
        points = planar_start(rotation, outer)
        assert points is not None
        rough = relax(Sketch(routes.vertices, points, routes.paths), steps // 4)
        outline = next(face for face in faces(rotation) if outer in face)
        fine = OUTER_CROSSING * sum(v >= routes.vertices and len(rotation[v]) == 4 for v, _ in outline)
        sketches.append((relax(rough, steps // 4), fine))
    sketches.sort(key=lambda entry: entry[0].energy + entry[1])
    finalists = [(polish(sketch, steps), fine) for sketch, fine in sketches[: 1 + attempts // 4]]
    return min(finalists, key=lambda entry: _cost(entry[0]) + entry[1])[0]
