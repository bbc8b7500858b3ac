"""Slit a block open, from its left cut to its right one, so that it fits in a box."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import pairwise

import networkx as nx

from satcr.base.errors import InputError
from satcr.graphs.planarity.planarization import Crossings
from satcr.model.instance import Edge
from satcr.output.pictures.layout.plane import Dart, Rotation, Routes, faces

Column = tuple[int, ...]
"""The strands that meet one side of a box, from the bottom up."""

STRAND, TWIST = 3.0, 0.4
"""What a seam pays to meet an edge that leaves its copy, and to leave in another gap than it came."""


@dataclass(frozen=True)
class Block:
    """A drawing of some copies with `size` vertices each, cut through the strands that lead to other copies.

    After the vertices comes a tip for each strand on the `left` cut, and then one for each on the `right`.
    Edges run from left to right. On a cylinder the orders are cyclic; in a `flat` block they are columns.
    """

    copies: int
    size: int
    edges: tuple[Edge, ...]
    crossings: Crossings
    left: Column
    right: Column
    flat: bool = False

    @property
    def vertices(self) -> int:
        return self.copies * self.size

    @property
    def cost(self) -> int:
        return sum(map(len, self.crossings)) // 2

    def then(self, other: Block) -> Block:
        """The two glued together."""
        k, vertices = len(self.right), self.vertices + other.vertices
        own_tips, joint = vertices - self.vertices, self.vertices + len(self.left)
        ending = {v - joint: e for e, (_, v) in enumerate(self.edges) if v >= joint}
        edges = [[u + own_tips * (u >= self.vertices), v] for u, v in self.edges]
        number = []
        for u, v in other.edges:
            end = v + self.vertices + (len(self.left) - k) * (v >= other.vertices)
            number.append(ending[u - other.vertices] if u >= other.vertices else len(edges))
            edges += [[u + self.vertices, end]] * (u < other.vertices)
            edges[number[-1]][1] = end
        met = [*self.crossings, *[()] * (len(edges) - len(self.edges))]
        for e, others in zip(number, other.crossings, strict=True):
            met[e] += tuple(number[f] for f in others)
        joined = tuple((u, v) for u, v in edges)
        return Block(
            self.copies + other.copies, self.size, joined, tuple(met), self.left, other.right, self.flat
        )

    def tips(self, left: Column, right: Column) -> tuple[list[int], list[int]]:
        return [self.vertices + i for i in left], [self.vertices + len(self.left) + i for i in right]


@dataclass(frozen=True, eq=False)
class Slit:
    """A block in a box, as a plane graph whose first nodes are its vertices.

    `sides` are the bottom, right, top and left of the box, anticlockwise, each starting with its corner.
    The seam cuts edges into several `paths`, which keep their order; `owners` has the edge of each.
    """

    block: Block
    rotation: Rotation
    paths: list[list[int]]
    owners: list[int]
    sides: list[list[int]]
    left: Column
    right: Column
    cost: float

    @property
    def seam(self) -> int:
        return len(self.sides[0]) - 1


def slit(block: Block, column: Column) -> Slit:
    """`column` is wanted on the left side, or on the right if the block has no left cut."""
    m, first = len(block.edges), block.vertices + len(block.left) + len(block.right)
    lefts, rights = block.tips(block.left, block.right)
    rims = [lefts + rights[::-1]] if block.flat else [rim for rim in (lefts, rights) if rim]
    hubs = range(first, first + len(rims))
    spokes = [(hub, tip) for hub, rim in zip(hubs, rims, strict=True) for tip in rim]
    routes = Routes.of(hubs.stop, [*block.edges, *spokes], [*block.crossings, *[()] * len(spokes)])
    if len(nx.node_connected_component(nx.Graph(routes.pieces()), first)) < routes.size:
        raise InputError("a part of the tile is not joined to the rest")
    rotation = routes.embed([edge for rim in rims if rim[2:] for edge in pairwise(rim + rim[:1])])
    port = {bend: end for _, bend, end in routes.paths[m:]}

    def seen_from(hub: int, gap: int) -> list[int]:
        """Anticlockwise round the hub, from the gap after its spoke `gap`. That is upwards on the left."""
        around = rotation[hub]
        i = around.index(gap) + 1
        return [port[bend] for bend in around[i:] + around[:i]]

    left, right = (column, block.right) if block.left else ((), column)
    lefts, rights = block.tips(left, right)
    wanted = rims[0] if block.flat else lefts or rights[::-1]
    gap = next(bend for bend in rotation[first] if port[bend] == wanted[-1])
    if seen_from(first, gap) != wanted:
        rotation = {v: around[::-1] for v, around in rotation.items()}
    cost = 0.0
    seam: list[Dart] = []
    if len(hubs) == 2:
        exits = {
            (hubs[1], bend): tuple(tip - min(rights) for tip in seen_from(hubs[1], bend)[::-1])
            for bend in rotation[hubs[1]]
        }
        tolls = {dart: TWIST * (exit not in (column, column[::-1])) for dart, exit in exits.items()}
        within = [max(u, v) < block.vertices and u // block.size == v // block.size for u, v in block.edges]
        prices = [1.0 if inside else STRAND for inside in within]
        cost, seam, last = _seam(rotation, routes.paths[:m], prices, (first, gap), tolls)
        right = exits[last]
        rights = block.tips(left, right)[1]

    for bend, end in port.items():
        rotation[end].remove(bend)
    paths, owners, tops, bottoms = _sever(rotation, routes.paths[:m], seam)
    sides = [[_add(rotation, []), *side] for side in (bottoms, rights, tops[::-1], lefts[::-1])]
    frame = [v for side in sides for v in side]
    for before, v, after in zip(frame[-1:] + frame, frame, frame[1:] + frame[:1], strict=False):
        rotation[v] = [after, *rotation[v], before]

    name = {v: i for i, v in enumerate(v for v in rotation if v not in hubs and v not in port)}

    def renamed(lists: list[list[int]]) -> list[list[int]]:
        return [[name[v] for v in nodes] for nodes in lists]

    rotation = dict(enumerate(renamed([rotation[v] for v in name])))
    return Slit(block, rotation, renamed(paths), owners, renamed(sides), left, right, cost)


def _seam(
    rotation: Rotation, paths: list[list[int]], prices: list[float], start: Dart, tolls: dict[Dart, float]
) -> tuple[float, list[Dart], Dart]:
    """The cheapest walk from the face of `start` to that of a dart with a toll.

    Returns its cost, the darts into bends that it passes from their left to their right, and its last dart.
    """
    face_of = {dart: i for i, face in enumerate(faces(rotation)) for dart in face}
    dual = nx.DiGraph()
    dual.add_node(face_of[start])
    for path, price in sorted(zip(paths, prices, strict=True), key=lambda pair: -pair[1]):
        for i in range(1, len(path), 2):
            for end in (path[i - 1], path[i + 1]):
                dual.add_edge(face_of[end, path[i]], face_of[path[i], end], weight=price, dart=(end, path[i]))
    costs, walks = nx.single_source_dijkstra(dual, face_of[start])
    cost, last = min(
        (costs[face_of[dart]] + toll, dart) for dart, toll in tolls.items() if face_of[dart] in costs
    )
    return cost, [dual.edges[step]["dart"] for step in pairwise(walks[face_of[last]])], last


def _sever(
    rotation: Rotation, paths: list[list[int]], seam: list[Dart]
) -> tuple[list[list[int]], list[int], list[int], list[int]]:
    """Cut at each bend on the seam. Its dart's tail then hangs from the top, and the rest from the bottom."""
    tops, bottoms = [], []
    halves = {}
    for tail, bend in seam:
        head = sum(rotation[bend]) - tail
        twin = _add(rotation, [head])
        tops.append(_add(rotation, [bend]))
        bottoms.append(_add(rotation, [twin]))
        rotation[bend], rotation[twin] = [tail, tops[-1]], [head, bottoms[-1]]
        rotation[head][rotation[head].index(bend)] = twin
        halves[tail, bend] = [bend, tops[-1]], [bottoms[-1], twin]
        halves[head, bend] = [twin, bottoms[-1]], [tops[-1], bend]
    parts = []
    owners: list[int] = []
    for e, path in enumerate(paths):
        parts.append(path[:1])
        for dart in pairwise(path):
            ending, *starting = halves.get(dart, ([dart[1]],))
            parts[-1] += ending
            parts += starting
        owners += [e] * (len(parts) - len(owners))
    return parts, owners, tops, bottoms


def _add(rotation: Rotation, neighbours: list[int]) -> int:
    rotation[len(rotation)] = neighbours
    return len(rotation) - 1
