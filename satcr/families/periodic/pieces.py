"""Pieces: drawings of a few copies of the tile, cut through the edges that lead to other copies.

A ring's piece lies in a rectangle, and a strip's on a cylinder. Two pieces glue where the strands meet the
cut in the same order.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from satcr.base.deadline import Deadline
from satcr.families.periodic.tile import Tile, link
from satcr.graphs.planarity.planarization import Crossings, embed_drawing, realize
from satcr.model.instance import Capacity, Edge, Instance
from satcr.solver.heuristic.restarts import draw

Key = tuple[int, int]
"""(j, e): the edge that link e has from copy j."""

Order = tuple[Key, ...]
"""The strands on the cut before copy 0: from top to bottom in a ring, and as `canonical` in a strip."""

FREE: Order = ()
"""Leaves the order to the heuristic."""


def strands(tile: Tile) -> Order:
    return tuple((j, e) for j in range(-tile.step, 0) for e, (_, _, s) in enumerate(tile.links) if j + s >= 0)


def canonical(tile: Tile, order: Sequence[Key]) -> Order:
    """A cylinder can be turned, and turned over."""
    if tile.ring:
        return tuple(order)
    start = order.index(min(order))
    rest = (*order[start + 1 :], *order[:start])
    return (order[start], *min(rest, rest[::-1]))


@dataclass(frozen=True)
class Piece:
    """The front of a strip has no `left` cut, and its end no `right`. `crossings` follows `keys`."""

    copies: int
    left: Order | None
    right: Order | None
    crossings: Crossings = ()

    @property
    def cost(self) -> int:
        return sum(map(len, self.crossings)) // 2

    def keys(self, tile: Tile) -> list[Key]:
        return [
            (j, e)
            for j in range(0 if self.left is None else -tile.step, self.copies)
            for e, (_, _, s) in enumerate(tile.links)
            if j + s >= 0 and (self.right is not None or j + s < self.copies)
        ]

    def framed(self, tile: Tile) -> tuple[int, list[Edge], list[Edge]]:
        """The number of vertices; the edges, each strand ending in a tip with a spoke to a hub; and rims.

        A ring's piece has one hub, and a strip's one for each cut. The rims hold the tips in their order.
        """
        k, size = tile.size, self.copies * tile.size
        tips: list[dict[Key, int]] = []
        for order in (self.left, self.right):
            tips.append({} if order is None else {key: size + i for i, key in enumerate(strands(tile))})
            size += len(tips[-1])
        edges = []
        for j, e in self.keys(tile):
            u, v, s = tile.links[e]
            edges.append((tips[0].get((j, e), j * k + u), tips[1].get((j - self.copies, e), (j + s) * k + v)))
        left, right = ([at[key] for key in order or at] for at, order in zip(tips, self.cuts, strict=True))
        one_hub = tile.ring and FREE not in self.cuts
        wheels = [left + right[::-1]] if one_hub else [side for side in (left, right) if side]
        edges += [(size + i, tip) for i, wheel in enumerate(wheels) for tip in sorted(wheel)]
        held = (
            wheels if one_hub else [side for side, cut in zip((left, right), self.cuts, strict=True) if cut]
        )
        rims = [(wheel[i - 1], tip) for wheel in held if len(wheel) > 3 for i, tip in enumerate(wheel)]
        return size + len(wheels), edges, rims + [(size, size + 1)] * (tile.ring and not one_hub)

    @property
    def cuts(self) -> tuple[Order | None, Order | None]:
        return self.left, self.right

    def checked(self, tile: Tile) -> Piece | None:
        size, edges, rims = self.framed(tile)
        own = len(self.crossings)
        found = realize(size, edges + rims, self.crossings + ((),) * (len(edges + rims) - own))
        return None if found is None else replace(self, crossings=found[:own])


def draw_piece(tile: Tile, shape: Piece, seed: int, deadline: Deadline, effort: float) -> Piece | None:
    """A drawing with these copies and cuts. In a ring, both cuts are `FREE` or neither is."""
    size, edges, rims = shape.framed(tile)
    own = len(shape.keys(tile))
    graph = Instance(tuple(range(size)), tuple(edges + rims))
    frame = Capacity(frozenset(pair for pair in graph.pairs() if pair[1] >= own), 0)
    drawing = draw(replace(graph, capacities=(frame,)), seed, deadline, effort)
    embedded = drawing and embed_drawing(size, graph.edges, drawing.crossings)
    if not (drawing and embedded):
        return None
    plan, rotation = embedded

    def order_at(hub: int, turn: int) -> Order:
        """From a ring's seam on, which is the last edge."""
        spokes = [int(plan.owner[segment]) for segment in rotation[hub]][::turn]
        start = spokes.index(max(spokes))
        spokes = spokes[start + tile.ring :] + spokes[:start]
        return canonical(tile, [strands(tile)[spoke - min(spokes)] for spoke in spokes])

    left = order_at(edges[own][0], 1) if shape.left == FREE else shape.left
    right = order_at(size - 1, -1) if shape.right == FREE else shape.right
    return Piece(shape.copies, left, right, drawing.crossings[:own])


def straight_piece(tile: Tile, shape: Piece) -> Piece:
    """A poor drawing that cannot fail: chords of a parabola, at points where no three of them meet."""
    keys, inner = shape.keys(tile), shape.copies * tile.size
    edges, width = shape.framed(tile)[1][: len(keys)], len(strands(tile))
    left, right = ([inner + strands(tile).index(key) for key in order or ()] for order in shape.cuts)
    line = [*left, *range(inner), *(tip + width * bool(left) for tip in reversed(right))]
    at = {v: 5**i for i, v in enumerate(line)}
    chords = [(at[u], at[v]) for u, v in edges]

    def met(a: int, b: int) -> tuple[int, ...]:
        crossing = (f for f, (c, d) in enumerate(chords) if (a - c) * (a - d) * (b - c) * (b - d) < 0)
        where = {f: Fraction(a * b - math.prod(chords[f]), a + b - sum(chords[f])) for f in crossing}
        return tuple(sorted(where, key=where.__getitem__, reverse=a > b))

    return replace(shape, crossings=tuple(met(*chord) for chord in chords))


def moved_key(tile: Tile, key: Key, images: Sequence[int], about: int | None = None) -> tuple[Key, bool]:
    """The image under a symmetry, which reverses a row of `about` copies; and whether the edge turns."""
    j, (u, v, s) = key[0], tile.links[key[1]]
    image = link(images[u], images[v], s if about is None else -s)
    turns = image[0] != images[u] if s == 0 else about is not None
    return (j if about is None else about - 1 - j - s, tile.links.index(image)), turns


def moved_order(tile: Tile, order: Order | None, images: Sequence[int], back: bool = False) -> Order | None:
    return order and canonical(tile, [moved_key(tile, key, images, 0 if back else None)[0] for key in order])


def moved(tile: Tile, piece: Piece, images: Sequence[int], back: bool) -> Piece:
    cuts = [moved_order(tile, order, images, back) for order in piece.cuts]
    image = Piece(piece.copies, cuts[back], cuts[not back])
    number = {key: i for i, key in enumerate(image.keys(tile))}
    moves = [moved_key(tile, key, images, piece.copies if back else None) for key in piece.keys(tile)]
    lists = {
        key: tuple(number[moves[f][0]] for f in others[:: -1 if turns else 1])
        for (key, turns), others in zip(moves, piece.crossings, strict=True)
    }
    return replace(image, crossings=tuple(lists[key] for key in number))


def variants(tile: Tile, piece: Piece) -> Iterable[Piece]:
    """The piece, twisted, reversed and upside down."""
    found = [piece]
    if tile.is_twisted:
        found.append(moved(tile, piece, tile.twist, False))
    if tile.reflection:
        found += [moved(tile, each, tile.reflection, True) for each in found]
    if tile.ring:
        found += [replace(p, left=p.left[::-1], right=p.right[::-1]) for p in found if p.left and p.right]
    return found
