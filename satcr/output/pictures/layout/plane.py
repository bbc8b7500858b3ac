"""A drawing as a plane graph, and the ways to choose its outer face."""

from __future__ import annotations

import random
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import networkx as nx

from satcr.base.errors import InputError
from satcr.graphs.planarity.embedding import embed
from satcr.model.instance import Edge

Rotation = dict[int, list[int]]
"""The neighbours of each node, anticlockwise."""

Dart = tuple[int, int]


@dataclass(frozen=True)
class Routes:
    """A planarization with a bend in every segment, which makes it a simple graph.

    The first `vertices` of the `size` nodes are vertices. `paths[e]` lists the nodes along edge e.
    """

    vertices: int
    size: int
    paths: list[list[int]]

    @classmethod
    def of(cls, vertices: int, edges: Sequence[Edge], crossings: Sequence[Sequence[int]]) -> Routes:
        node: dict[object, int] = {}
        paths = []
        for e, (u, v) in enumerate(edges):
            stops: list[object] = [(e,)]
            for f in crossings[e]:
                stops += [frozenset((e, f)), (e, f)]
            paths.append([u, *(node.setdefault(stop, vertices + len(node)) for stop in stops), v])
        return cls(vertices, vertices + len(node), paths)

    def pieces(self) -> list[Edge]:
        return [piece for path in self.paths for piece in pairwise(path)]

    def rims(self) -> list[Edge]:
        """A 4-cycle round each crossing. An embedding that has room for it makes the edges really cross."""
        sides = defaultdict(list)
        for path in self.paths:
            for i in range(2, len(path) - 1, 2):
                sides[path[i]].append((path[i - 1], path[i + 1]))
        return [(a, b) for one, other in sides.values() for a in one for b in other]

    def embed(self, braces: Sequence[Edge] = (), seed: int = 0) -> Rotation:
        """One of the embeddings that leave room for `braces`, which are not part of it."""
        pieces = self.pieces()
        links = [*pieces, *self.rims(), *braces]
        order, name = list(range(len(links))), list(range(self.size))
        if seed:
            random.Random(seed).shuffle(order)
            random.Random(seed).shuffle(name)
        around = embed(self.size, [(name[links[i][0]], name[links[i][1]]) for i in order])
        if around is None:
            raise InputError("no drawing has these crossings in this order")
        return {
            v: [sum(links[order[i]]) - v for i in around[name[v]] if order[i] < len(pieces)]
            for v in range(self.size)
        }


def faces(rotation: Rotation) -> list[list[Dart]]:
    """The darts of each face, which has the face on its left."""
    turn = {(u, v): (v, around[i - 1]) for v, around in rotation.items() for i, u in enumerate(around)}
    found = []
    for dart in list(turn):
        face = []
        while dart in turn:
            face.append(dart)
            dart = turn.pop(dart)
        if face:
            found.append(face)
    return found


def openings(routes: Routes, embeddings: int, most: int) -> Iterator[tuple[Rotation, Dart]]:
    """Promising embeddings of a connected drawing, each with a dart of its outer face."""
    blocks = [set(block) for block in nx.biconnected_components(nx.Graph(routes.pieces() + routes.rims()))]
    blocks.sort(key=len, reverse=True)
    choices = {}
    for seed in range(embeddings):
        rotation = routes.embed(seed=seed)
        main = faces(_within(rotation, blocks[0]))
        size = {dart: len(face) for face in main for dart in face}
        for face in main:
            corners = [v for v, _ in face if v < routes.vertices]
            # Faces that look alike are most often images of each other under a symmetry.
            look = sorted((v < routes.vertices, len(rotation[v]), size[w, v]) for v, w in face)
            choices[len(face) + 2 * len(corners), tuple(look)] = rotation, face[0]
    for key in sorted(choices, reverse=True)[:most]:
        rotation, outer = choices[key]
        yield _unfold(rotation, blocks, outer), outer


def without_bends(routes: Routes, rotation: Rotation, outer: Dart) -> tuple[Rotation, Dart, list[list[int]]]:
    """The embedding and the paths on the vertices and crossings alone. The graph must be simple."""
    bends = {bend for path in routes.paths for bend in path[1::2]}
    name = {v: i for i, v in enumerate(v for v in range(routes.size) if v not in bends)}

    def beyond(v: int, bend: int) -> int:
        return name[sum(rotation[bend]) - v]

    v, w = outer
    return (
        {name[v]: [beyond(v, bend) for bend in rotation[v]] for v in name},
        (beyond(w, v), name[w]) if v in bends else (name[v], beyond(v, w)),
        [[name[v] for v in path[::2]] for path in routes.paths],
    )


def _within(rotation: Rotation, block: set[int]) -> Rotation:
    return {v: [w for w in rotation[v] if w in block] for v in sorted(block)}


def _unfold(rotation: Rotation, blocks: list[set[int]], outer: Dart) -> Rotation:
    """Hang each further block in the outer face if its cut vertex lies there, else in the largest."""
    blocks_at = defaultdict(list)
    for i, block in enumerate(blocks):
        for v in block:
            blocks_at[v].append(i)
    parts = [_within(rotation, block) for block in blocks]
    face_at = {dart: face for part in parts for face in faces(part) for dart in face}
    result: Rotation = {}
    queue = [(0, outer)]
    for i, outside in queue:
        for v, around in parts[i].items():
            if v in result:
                continue
            room = [(face_at[v, w] is face_at[outside], len(face_at[v, w])) for w in around]
            result[v] = _ending_at(around, room.index(max(room)))
            for j in blocks_at[v]:
                if j != i:
                    sizes = [len(face_at[v, w]) for w in parts[j][v]]
                    result[v] += _ending_at(parts[j][v], sizes.index(max(sizes)))
                    queue.append((j, (v, result[v][-1])))
    return result


def _ending_at(around: list[int], i: int) -> list[int]:
    return around[i + 1 :] + around[: i + 1]
