"""The layout of one graph: straight edges if possible, and else curves round the best outer face.

Each component of the drawing is laid out on its own, and then they are put side by side.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import networkx as nx
import numpy as np

from satcr.base.compiling import Array
from satcr.graphs.planarity.planarization import Crossings
from satcr.model.instance import Edge
from satcr.output.pictures.layout import tuning
from satcr.output.pictures.layout.arrange import packed, upright
from satcr.output.pictures.layout.plane import Routes, faces, outer_faces
from satcr.output.pictures.layout.relax import relax
from satcr.output.pictures.layout.sketch import Sketch, looks_straight
from satcr.output.pictures.layout.start import planar_start
from satcr.output.pictures.layout.straight import straighten

LONE_EDGE = 1.2
"""The length of an edge that is a component by itself."""


class Caption(NamedTuple):
    """Lines of text that belong to no vertex, such as "repeats" under a tile."""

    lines: tuple[str, ...]
    centre: complex


@dataclass(frozen=True)
class Layout:
    """A drawing with coordinates, not yet scaled to a page. Points are complex numbers."""

    vertices: Array
    """The place of each vertex."""
    edges: Sequence[Edge]
    crossings: Crossings
    lines: list[Array]
    """A polyline for each edge."""
    tangents: Mapping[complex, complex] = field(default_factory=dict)
    """The direction, up to sign, that the smoothed lines must have at some of their points."""
    ground: Sequence[tuple[str, Array]] = ()
    """What lies behind the graph, as the style and the points of each `Stroke`."""
    captions: Sequence[Caption] = ()


class _DrawnComponent(NamedTuple):
    """Vertices and edges that hang together by ends or crossings. The last two fields number them afresh."""

    vertices: list[int]
    edges: list[int]
    ends: list[Edge]
    crossings: Crossings


def lay_out(
    n: int, edges: Sequence[Edge], crossings: Crossings, attempts: int = tuning.ATTEMPTS, free: bool = False
) -> Layout:
    """Try at most `attempts` outer faces for each component, and fewer in a large drawing.

    If `free`, other edges may cross than in the given drawing, though just as many times.
    """
    # Each edge has a bend, and each crossing is a node and brings two more bends.
    nodes = n + len(edges) + 3 * sum(map(len, crossings)) // 2
    attempts = min(attempts, max(1, tuning.NODES_IN_ALL_ATTEMPTS // max(1, nodes)))
    components = list(_components(n, edges, crossings))
    sketched = [_sketch(component, attempts, free, nodes) for component in components]
    placed = packed([upright(sketch) for sketch, _ in sketched])

    vertices, lines, shown = np.zeros(n, complex), {}, list(crossings)
    for component, (sketch, crossed), points in zip(components, sketched, placed, strict=True):
        vertices[component.vertices] = points[: sketch.vertices]
        for e, path, others in zip(component.edges, sketch.paths, crossed, strict=True):
            lines[e] = points[path]
            shown[e] = tuple(component.edges[f] for f in others)
    return Layout(vertices, edges, tuple(shown), [lines[e] for e in range(len(edges))])


def _components(n: int, edges: Sequence[Edge], crossings: Crossings) -> Iterator[_DrawnComponent]:
    """The largest first."""
    graph = nx.empty_graph(n)
    graph.add_edges_from(edges)
    graph.add_edges_from((edges[e][0], edges[f][0]) for e, others in enumerate(crossings) for f in others)
    edges_from: list[list[int]] = [[] for _ in range(n)]
    for e, (u, _) in enumerate(edges):
        edges_from[u].append(e)
    for part in sorted(nx.connected_components(graph), key=len, reverse=True):
        vertex = {v: i for i, v in enumerate(sorted(part))}
        edge = {e: i for i, e in enumerate(sorted(e for v in part for e in edges_from[v]))}
        ends = [(vertex[edges[e][0]], vertex[edges[e][1]]) for e in edge]
        crossed = tuple(tuple(edge[f] for f in crossings[e]) for e in edge)
        yield _DrawnComponent(list(vertex), list(edge), ends, crossed)


def _sketch(
    component: _DrawnComponent, attempts: int, free: bool, all_nodes: int
) -> tuple[Sketch, Crossings]:
    """A finished sketch, and the crossings that it shows."""
    n, chords = len(component.vertices), [list(ends) for ends in component.ends]
    if len(chords) < 2:
        return Sketch(n, LONE_EDGE * np.arange(n, dtype=complex), chords), component.crossings
    routes = Routes.of(n, component.ends, component.crossings)
    if straight := straighten(routes, component.crossings, attempts, free):
        return Sketch(n, straight.points, chords), straight.crossings
    hasty = all_nodes >= tuning.LARGE_DRAWING and routes.size <= tuning.SMALL_COMPONENT * all_nodes
    return _curved(routes, attempts, tuning.HASTY_STEPS if hasty else tuning.FINE_STEPS), component.crossings


class _Candidate(NamedTuple):
    """A sketch round one outer face, and the penalty for the crossings on that face."""

    sketch: Sketch
    penalty: float


def _curved(routes: Routes, attempts: int, steps: int) -> Sketch:
    """Relax a sketch briefly for each outer face, and polish only the best few."""
    brief = steps // 4
    candidates = []
    for rotation, outer in outer_faces(routes, tuning.EMBEDDINGS if attempts > 1 else 1, attempts):
        start = Sketch(routes.vertices, planar_start(rotation, outer), routes.paths)
        outline = next(face for face in faces(rotation) if outer in face)
        crossings = sum(v >= routes.vertices and len(rotation[v]) == 4 for v, _ in outline)
        sketch = relax(relax(start, brief), brief)
        candidates.append(_Candidate(sketch, tuning.OUTER_CROSSING_COST * crossings))
    candidates.sort(key=lambda one: one.sketch.energy + one.penalty)
    finalists = candidates[: 1 + attempts // tuning.ATTEMPTS_PER_FINALIST]
    polished = [_Candidate(polish(sketch, steps), penalty) for sketch, penalty in finalists]
    return min(polished, key=lambda one: _cost(one.sketch) + one.penalty).sketch


def polish(sketch: Sketch, steps: int) -> Sketch:
    """Let long edges curve. Then make ever more edges straight, and keep the stage that costs least."""
    for _ in range(2):
        sketch = relax(sketch.refined(), steps)
    stages: list[Sketch] = []
    for sag in tuning.SAGS:
        stiffer = sketch.straightened(sag)
        if not stages or stiffer.straight != sketch.straight:
            sketch = relax(stiffer, steps)
            stages.append(sketch)
    return min(stages, key=_cost)


def _cost(sketch: Sketch) -> float:
    curves = sum(not looks_straight(line) for line in sketch.lines())
    return sketch.energy + tuning.CURVE_COST * curves
