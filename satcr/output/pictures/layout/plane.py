"""A drawing as a plane graph, and the ways to choose its outer face.

With a node on each crossing, a drawing becomes a planar graph, its *planarization*. Any plane drawing of that
graph in which the two edges at each such node really cross, and do not just touch, shows the given crossings.
What is left to choose is the embedding and the outer face, and a picture is clearest with a large one.
"""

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
"""An embedding: the neighbours of each node, anticlockwise."""

Dart = tuple[int, int]
"""A link from one node to another. It stands also for the face on its left."""

VERTEX_BONUS = 2
"""An outer face is as promising as it has nodes, plus this for each that is a vertex."""


@dataclass(frozen=True)
class Routes:
    """A planarization with a bend in every segment, which makes it a simple graph.

    The first `vertices` of the `size` nodes are vertices. `paths[e]` lists the nodes along edge e: a vertex,
    a bend, and then in turn crossings and bends up to the other vertex.
    """

    vertices: int
    size: int
    paths: list[list[int]]

    @classmethod
    def of(cls, vertices: int, edges: Sequence[Edge], crossings: Sequence[Sequence[int]]) -> Routes:
        """`crossings[e]` lists the edges that e crosses, in order."""
        numbers: dict[object, int] = {}

        def node(key: object) -> int:
            return numbers.setdefault(key, vertices + len(numbers))

        paths = []
        for e, (u, v) in enumerate(edges):
            path = [u, node(("first bend", e))]
            for f in crossings[e]:
                path += [node(("crossing", min(e, f), max(e, f))), node(("bend after", e, f))]
            paths.append([*path, v])
        return cls(vertices, vertices + len(numbers), paths)

    def pieces(self) -> list[Edge]:
        return [piece for path in self.paths for piece in pairwise(path)]

    def rims(self) -> list[Edge]:
        """A 4-cycle round each crossing. An embedding that has room for it makes the edges really cross."""
        bends_beside = defaultdict(list)
        for path in self.paths:
            for i in range(2, len(path) - 1, 2):
                bends_beside[path[i]].append((path[i - 1], path[i + 1]))
        return [(a, b) for one, other in bends_beside.values() for a in one for b in other]

    def embed(self, braces: Sequence[Edge] = (), seed: int = 0) -> Rotation:
        """One of the embeddings that leave room for the links `braces`, which are not part of it.

        A seed shuffles the nodes and the links, so that the planarity test may find another.
        """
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
            v: [other_of(pieces[order[i]], v) for i in around[name[v]] if order[i] < len(pieces)]
            for v in range(self.size)
        }


def other_of(two: Sequence[int], one: int) -> int:
    first, second = two
    return second if one == first else first


def mirrored(rotation: Rotation) -> Rotation:
    return {v: around[::-1] for v, around in rotation.items()}


def clockwise_from(rotation: Rotation, v: int, w: int) -> int:
    """The neighbour of v that comes next after w, clockwise."""
    return rotation[v][rotation[v].index(w) - 1]


def ending_at(around: list[int], i: int) -> list[int]:
    """The same cyclic order, written so that `around[i]` is last."""
    return around[i + 1 :] + around[: i + 1]


def faces(rotation: Rotation) -> list[list[Dart]]:
    """For each face, the darts that have it on their left, in order."""
    following = {(u, v): (v, around[i - 1]) for v, around in rotation.items() for i, u in enumerate(around)}
    found = []
    for dart in list(following):
        face = []
        while dart in following:
            face.append(dart)
            dart = following.pop(dart)
        if face:
            found.append(face)
    return found


def outer_faces(routes: Routes, embeddings: int, most: int) -> Iterator[tuple[Rotation, Dart]]:
    """The `most` promising outer faces in so many embeddings of a connected drawing, with those embeddings.

    They are faces of the largest block.
    """
    blocks = [set(block) for block in nx.biconnected_components(nx.Graph(routes.pieces() + routes.rims()))]
    blocks.sort(key=len, reverse=True)
    choices = {}
    for seed in range(embeddings):
        rotation = routes.embed(seed=seed)
        candidates = faces(_within(rotation, blocks[0]))
        face_size = {dart: len(face) for face in candidates for dart in face}
        for face in candidates:
            promise = len(face) + VERTEX_BONUS * sum(v < routes.vertices for v, _ in face)
            # Faces that look alike are most often images of each other under a symmetry, so one is kept.
            look = sorted((v < routes.vertices, len(rotation[v]), face_size[w, v]) for v, w in face)
            choices[promise, tuple(look)] = rotation, face[0]
    for key in sorted(choices, reverse=True)[:most]:
        rotation, outer = choices[key]
        yield _unfolded(rotation, blocks, outer), outer


def without_bends(routes: Routes, rotation: Rotation, outer: Dart) -> tuple[Rotation, Dart, list[list[int]]]:
    """The embedding, its outer face and the paths, on the vertices and crossings alone.

    The graph must be simple.
    """
    bends = {bend for path in routes.paths for bend in path[1::2]}
    name = {v: i for i, v in enumerate(v for v in range(routes.size) if v not in bends)}

    def beyond(v: int, bend: int) -> int:
        return name[other_of(rotation[bend], v)]

    v, w = outer
    return (
        {name[v]: [beyond(v, bend) for bend in rotation[v]] for v in name},
        (beyond(w, v), name[w]) if v in bends else (name[v], beyond(v, w)),
        [[name[v] for v in path[::2]] for path in routes.paths],
    )


def _within(rotation: Rotation, block: set[int]) -> Rotation:
    return {v: [w for w in rotation[v] if w in block] for v in sorted(block)}


def _unfolded(rotation: Rotation, blocks: list[set[int]], outer: Dart) -> Rotation:
    """Hang each further block in the outer face if its cut vertex lies there, and else in the largest.

    The block itself turns outwards its largest face at that vertex.
    """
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
            result[v] = ending_at(around, room.index(max(room)))
            for j in blocks_at[v]:
                if j != i:
                    sizes = [len(face_at[v, w]) for w in parts[j][v]]
                    result[v] += ending_at(parts[j][v], sizes.index(max(sizes)))
                    queue.append((j, (v, result[v][-1])))
    return result
