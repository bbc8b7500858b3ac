"""Slit a block open, from its left cut to its right one, so that it fits in a box.

A block is a drawing on a cylinder, with a loose end, a *tip*, for each edge that leaves it. To unroll it, the
cylinder is cut lengthwise along a *seam*. An edge that meets the seam then leaves the box at the top and
comes back at the bottom, so a good seam meets few edges: it is a shortest path in the dual graph.

To find the faces, each end of the cylinder is closed by a *hub*, a new node with a *spoke* to each tip there.
The seam runs from a face at one hub to a face at the other. A block with one cut needs no seam, and neither
does a flat one, whose two cuts share a hub.
"""

from __future__ import annotations

from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import networkx as nx

from satcr.base.errors import InputError
from satcr.output.pictures.layout.block import Block, Column
from satcr.output.pictures.layout.plane import Dart, Rotation, Routes, ending_at, faces, mirrored, other_of

# What a seam pays.
INNER_EDGE_PRICE = 1.0  # to meet an edge within a copy
STRAND_PRICE = 3.0  # to meet an edge that leaves its copy
TWIST_PRICE = 0.4  # to end between two other strands than it started


class BoxFrame(NamedTuple):
    """The nodes on the sides of a box, anticlockwise. Each side starts with its corner."""

    bottom: list[int]
    right: list[int]
    top: list[int]
    left: list[int]


@dataclass(frozen=True, eq=False)
class Slit:
    """A block in a box, as a plane graph whose first nodes are its vertices.

    The seam cuts edges into several `paths`, which keep their order; `owners` has the edge of each. `left`
    and `right` are the strands on those sides of the box, and `cost` is what the seam paid.
    """

    block: Block
    rotation: Rotation
    paths: list[list[int]]
    owners: list[int]
    frame: BoxFrame
    left: Column
    right: Column
    cost: float

    @property
    def on_top(self) -> list[int]:
        """The nodes in which edges meet the seam at the top of the box."""
        return self.frame.top[1:]

    @property
    def on_bottom(self) -> list[int]:
        return self.frame.bottom[1:]


class _Seam(NamedTuple):
    """It passes these `darts`, which lead into bends, from their left to their right."""

    cost: float
    darts: list[Dart]
    right: Column
    """The strands on the right cut, upwards from where the seam ends."""


class _Severed(NamedTuple):
    """`paths` and `owners` as in a `Slit`, and their new ends on the box, from left to right."""

    paths: list[list[int]]
    owners: list[int]
    tops: list[int]
    bottoms: list[int]


def slit(block: Block, column: Column) -> Slit:
    """`column` is wanted on the left side, or on the right if the block has no left cut."""
    left, right = (column, block.right) if block.left else ((), column)
    closed = _ClosedBlock(block)
    if block.flat:
        start = closed.orient(closed.rims[0])
    else:
        start = closed.orient(block.left_tips(left) or block.right_tips(right)[::-1])
    seam = closed.cheapest_seam(start, column) if len(closed.hubs) == 2 else _Seam(0.0, [], right)

    rotation = closed.rotation
    for bend, tip in closed.tip_at.items():
        rotation[tip].remove(bend)
    paths, owners, tops, bottoms = _sever(rotation, closed.paths, seam.darts)
    sides = _add_frame(
        rotation, [bottoms, block.right_tips(seam.right), tops[::-1], block.left_tips(left)[::-1]]
    )

    # The hubs and their spokes go, and the other nodes close ranks.
    kept = [v for v in rotation if v not in closed.hubs and v not in closed.tip_at]
    name = {v: i for i, v in enumerate(kept)}

    def renamed(lists: list[list[int]]) -> list[list[int]]:
        return [[name[v] for v in nodes] for nodes in lists]

    rotation = dict(enumerate(renamed([rotation[v] for v in kept])))
    return Slit(
        block, rotation, renamed(paths), owners, BoxFrame(*renamed(sides)), left, seam.right, seam.cost
    )


class _ClosedBlock:
    """A block with its hubs, embedded in the plane. `rims` has the tips round each hub, in order."""

    def __init__(self, block: Block) -> None:
        self.block = block
        lefts, rights = block.left_tips(block.left), block.right_tips(block.right)
        self.rims = [lefts + rights[::-1]] if block.flat else [rim for rim in (lefts, rights) if rim]
        first_hub = block.vertices + len(lefts) + len(rights)
        self.hubs = range(first_hub, first_hub + len(self.rims))
        spokes = [(hub, tip) for hub, rim in zip(self.hubs, self.rims, strict=True) for tip in rim]
        routes = Routes.of(self.hubs.stop, [*block.edges, *spokes], [*block.crossings, *[()] * len(spokes)])
        if len(nx.node_connected_component(nx.Graph(routes.pieces()), first_hub)) < routes.size:
            raise InputError("a part of the tile is not joined to the rest")
        # A cycle through the tips of a hub keeps them in their order.
        cycles = [link for rim in self.rims if len(rim) > 2 for link in pairwise(rim + rim[:1])]
        self.rotation = routes.embed(cycles)
        self.paths = routes.paths[: len(block.edges)]
        self.tip_at = {bend: tip for _, bend, tip in routes.paths[len(block.edges) :]}
        """For the bend of each spoke."""

    def orient(self, tips: list[int]) -> Dart:
        """Have these tips anticlockwise round the first hub, and return the face between last and first."""
        hub = self.hubs[0]
        last = next(bend for bend in self.rotation[hub] if self.tip_at[bend] == tips[-1])
        if self._tips_after(hub, last) != tips:
            self.rotation = mirrored(self.rotation)
        return hub, last

    def cheapest_seam(self, start: Dart, column: Column) -> _Seam:
        """From the face `start`, below `column` on the left cut, to any face at the right hub."""
        face_of = {dart: i for i, face in enumerate(faces(self.rotation)) for dart in face}
        dual = self._dual(face_of)
        dual.add_node(face_of[start])
        costs, walks = nx.single_source_dijkstra(dual, face_of[start])
        hub = self.hubs[1]
        first_tip = self.block.vertices + len(self.block.left)
        seams = []
        for bend in sorted(self.rotation[hub]):
            face = face_of[hub, bend]
            if face in costs:
                right = tuple(tip - first_tip for tip in reversed(self._tips_after(hub, bend)))
                twist = 0.0 if right in (column, column[::-1]) else TWIST_PRICE
                darts = [dual.edges[step]["dart"] for step in pairwise(walks[face])]
                seams.append(_Seam(costs[face] + twist, darts, right))
        return min(seams, key=lambda seam: seam.cost)

    def _tips_after(self, hub: int, bend: int) -> list[int]:
        """Anticlockwise round the hub, from after the spoke with this bend. That is upwards on the left."""
        around = self.rotation[hub]
        return [self.tip_at[other] for other in ending_at(around, around.index(bend))]

    def _dual(self, face_of: dict[Dart, int]) -> nx.DiGraph:
        """An arc from face to face for each way to pass an edge at a bend. It has a price and a dart."""
        block = self.block
        prices = []
        for u, v in block.edges:
            inner = max(u, v) < block.vertices and u // block.size == v // block.size
            prices.append(INNER_EDGE_PRICE if inner else STRAND_PRICE)
        dual = nx.DiGraph()
        # Of the arcs between two faces the last one stays, so the cheapest come last.
        for path, price in sorted(zip(self.paths, prices, strict=True), key=lambda pair: -pair[1]):
            for i in range(1, len(path), 2):
                bend = path[i]
                for end in (path[i - 1], path[i + 1]):
                    dual.add_edge(face_of[end, bend], face_of[bend, end], weight=price, dart=(end, bend))
        return dual


def _sever(rotation: Rotation, paths: list[list[int]], seam: list[Dart]) -> _Severed:
    """Cut at each bend on the seam. Its dart's tail then hangs from the top, and the rest from the bottom."""
    tops, bottoms = [], []
    # For a dart into a severed bend: the nodes with which its path now ends, and those that start the next.
    halves: dict[Dart, tuple[list[int], list[int]]] = {}
    for tail, bend in seam:
        head = other_of(rotation[bend], tail)
        twin = _add_node(rotation, [head])
        top, bottom = _add_node(rotation, [bend]), _add_node(rotation, [twin])
        rotation[bend], rotation[twin] = [tail, top], [head, bottom]
        rotation[head][rotation[head].index(bend)] = twin
        halves[tail, bend] = [bend, top], [bottom, twin]
        halves[head, bend] = [twin, bottom], [top, bend]
        tops.append(top)
        bottoms.append(bottom)
    parts, owners = [], []
    for e, path in enumerate(paths):
        parts.append(path[:1])
        owners.append(e)
        for v, w in pairwise(path):
            if (v, w) in halves:
                ending, starting = halves[v, w]
                parts[-1] += ending
                parts.append(starting)
                owners.append(e)
            else:
                parts[-1].append(w)
    return _Severed(parts, owners, tops, bottoms)


def _add_frame(rotation: Rotation, sides: list[list[int]]) -> list[list[int]]:
    """Start each side with a new corner, and join all their nodes in a cycle round the rest."""
    sides = [[_add_node(rotation, []), *side] for side in sides]
    cycle = [v for side in sides for v in side]
    for i, v in enumerate(cycle):
        rotation[v] = [cycle[(i + 1) % len(cycle)], *rotation[v], cycle[i - 1]]
    return sides


def _add_node(rotation: Rotation, neighbours: list[int]) -> int:
    v = len(rotation)
    rotation[v] = neighbours
    return v
