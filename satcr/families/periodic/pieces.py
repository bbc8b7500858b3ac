"""Pieces: drawings of a few copies of the tile, cut through the edges that lead to other copies.

Those edges are the *strands*. A ring's piece lies in a rectangle, and a strip's on a cylinder. Two pieces
glue where the strands meet the cut in the same order, and their crossings then add up. So finitely many
pieces draw every member of a family. They are the tiles of Asiri et al., for any strip or ring.

To draw or to check a piece with tools for ordinary graphs, it is put in a `PieceFrame` that holds its orders.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from satcr.base.deadline import Deadline
from satcr.families.periodic.tile import Key, Tile, link
from satcr.graphs.planarity.planarization import Crossings, embed_drawing, realize
from satcr.model.instance import Capacity, Edge, Instance
from satcr.solver.heuristic.restarts import draw

Order = tuple[Key, ...]
"""The strands on the cut before copy 0: from top to bottom in a ring, and as `canonical` in a strip."""

FREE: Order = ()
"""Leaves the order to the heuristic."""


def least_cyclic(cycle: Sequence[Any]) -> tuple[Any, ...]:
    """The least of all rotations and reversals of a cyclic order."""
    start = cycle.index(min(cycle))
    rest = (*cycle[start + 1 :], *cycle[:start])
    return (cycle[start], *min(rest, rest[::-1]))


def canonical(tile: Tile, order: Sequence[Key]) -> Order:
    """One name for the orders that glue alike. A cylinder can be turned, and turned over."""
    return tuple(order) if tile.ring else least_cyclic(order)


def crossing_count(crossings: Crossings) -> int:
    """Each crossing is listed on both of its edges."""
    return sum(map(len, crossings)) // 2


@dataclass(frozen=True)
class PieceFrame:
    """A graph whose drawings are those of a piece, as long as no spoke and no rim is crossed.

    Each strand ends in a vertex of its own, its *tip*. `spokes` join the tips to a hub, and `rims` join them
    in a cycle. Such a wheel has only one plane drawing, so it holds the tips in their order. The `size`
    vertices are those of the copies, then the left tips, the right tips, and the hubs.
    """

    size: int
    edges: list[Edge]
    spokes: list[Edge]
    rims: list[Edge]

    @property
    def all_edges(self) -> list[Edge]:
        return self.edges + self.spokes + self.rims

    def padded(self, crossings: Crossings) -> Crossings:
        """The crossings of the piece, as those of `all_edges`."""
        return crossings + ((),) * (len(self.spokes) + len(self.rims))


@dataclass(frozen=True)
class Piece:
    """The front of a strip has no `left` cut, and its end no `right`.

    `crossings` has, for each of the `keys`, the edges that cross it. Without them this is only a *shape*.
    """

    copies: int
    left: Order | None
    right: Order | None
    crossings: Crossings = ()

    @property
    def cost(self) -> int:
        return crossing_count(self.crossings)

    @property
    def cuts(self) -> tuple[Order | None, Order | None]:
        return self.left, self.right

    def keys(self, tile: Tile) -> list[Key]:
        """Its edges: those within its copies, and those through one of its cuts."""
        return [
            (j, e)
            for j in range(0 if self.left is None else -tile.step, self.copies)
            for e, (_, _, s) in enumerate(tile.links)
            if j + s >= 0 and (self.right is not None or j + s < self.copies)
        ]

    def frame(self, tile: Tile) -> PieceFrame:
        """A strip's piece has a hub for each cut, and a ring's has one for both. A `FREE` cut has no rim."""
        left_tips = _tips(tile, self.left, self.copies * tile.size)
        right_tips = _tips(tile, self.right, self.copies * tile.size + len(left_tips))
        first_hub = self.copies * tile.size + len(left_tips) + len(right_tips)
        edges = []
        for j, e in self.keys(tile):
            u, v, s = tile.links[e]
            start = left_tips.get((j, e), j * tile.size + u)
            edges.append((start, right_tips.get((j - self.copies, e), (j + s) * tile.size + v)))
        left = [left_tips[key] for key in self.left or left_tips]
        right = [right_tips[key] for key in self.right or right_tips]
        if not tile.ring:
            wheels = [side for side in (left, right) if side]
            rims = _rim(left if self.left else []) + _rim(right if self.right else [])
        elif FREE in self.cuts:
            # An edge between the two hubs, the seam, slits the cylinder open to a rectangle.
            wheels, rims = [left, right], [(first_hub, first_hub + 1)]
        else:
            wheels = [left + right[::-1]]
            rims = _rim(wheels[0])
        spokes = [(hub, tip) for hub, wheel in enumerate(wheels, first_hub) for tip in sorted(wheel)]
        return PieceFrame(first_hub + len(wheels), edges, spokes, rims)

    def checked(self, tile: Tile) -> Piece | None:
        """None unless this is a good drawing with these orders. Edges that only touch are moved apart."""
        frame = self.frame(tile)
        found = realize(frame.size, frame.all_edges, frame.padded(self.crossings))
        return None if found is None else replace(self, crossings=found[: len(frame.edges)])

    def drawing_record(self, tile: Tile) -> dict[str, Any]:
        """For a certificate: embedded with the rims that hold its orders, and then without them."""
        from satcr.certificate.records import drawing_record

        frame = self.frame(tile)
        crossings = frame.padded(self.crossings)
        # Another embedding may let two edges touch that crossed in the first.
        crossings = realize(frame.size, frame.all_edges, crossings) or crossings
        record, kept = drawing_record(frame.size, frame.all_edges, crossings), len(frame.edges + frame.spokes)
        return {
            "crossings": record["crossings"][:kept],
            "rotations": [[e for e in around if e < kept] for around in record["rotations"]],
            "sides": record["sides"],
        }


def _tips(tile: Tile, order: Order | None, first: int) -> dict[Key, int]:
    return {} if order is None else {key: tip for tip, key in enumerate(tile.strands, first)}


def _rim(tips: list[int]) -> list[Edge]:
    """Up to three tips have only one cyclic order, and need no rim."""
    return [(tips[i - 1], tip) for i, tip in enumerate(tips)] if len(tips) > 3 else []


def draw_piece(tile: Tile, shape: Piece, seed: int, deadline: Deadline, effort: float) -> Piece | None:
    """The heuristic's drawing with these copies and cuts. In a ring, both cuts are `FREE` or neither is."""
    frame = shape.frame(tile)
    own, graph = len(frame.edges), _between_apexes(tile, shape, frame) or _in_frame(frame)
    drawing = draw(graph, seed, deadline, effort)
    if drawing is None:
        return None
    if FREE not in shape.cuts:
        return replace(shape, crossings=drawing.crossings[:own])
    embedded = embed_drawing(frame.size, graph.edges, drawing.crossings)
    if embedded is None:
        return None
    planarization, rotation = embedded

    def edges_around(hub: int) -> list[int]:
        return [int(planarization.owner[segment]) for segment in rotation[hub]]

    (first_hub, _), (last_hub, _) = frame.spokes[0], frame.spokes[-1]
    left = _order_of(tile, edges_around(first_hub)) if shape.left == FREE else shape.left
    right = _order_of(tile, edges_around(last_hub)[::-1]) if shape.right == FREE else shape.right
    return Piece(shape.copies, left, right, drawing.crossings[:own])


def _in_frame(frame: PieceFrame) -> Instance:
    """The frame, with a capacity that lets no spoke and no rim be crossed."""
    graph = Instance(tuple(range(frame.size)), tuple(frame.all_edges))
    on_frame = frozenset((e, f) for e, f in graph.pairs() if f >= len(frame.edges))
    return replace(graph, capacities=(Capacity(on_frame, 0),))


def _between_apexes(tile: Tile, shape: Piece, frame: PieceFrame) -> Instance | None:
    """Where all cuts of a strip are `FREE`, the strands may end in the hubs, unless that makes them parallel.

    This needs no capacity, so the heuristic always finds a drawing, and finds it sooner.
    """
    if tile.ring or any(shape.cuts):
        return None
    hub_of = {tip: hub for hub, tip in frame.spokes}
    edges = tuple((hub_of.get(u, u), hub_of.get(v, v)) for u, v in frame.edges)
    return Instance(tuple(range(frame.size)), edges) if len(set(edges)) == len(edges) else None


def _order_of(tile: Tile, around: list[int]) -> Order:
    """The order of the strands, from the edges around a hub, whose numbers rise as the strands' do.

    A ring's order starts after the seam, which is the last edge.
    """
    if tile.ring:
        seam = around.index(max(around))
        around = around[seam + 1 :] + around[:seam]
    strand_of = dict(zip(sorted(around), tile.strands, strict=True))
    return canonical(tile, [strand_of[e] for e in around])


def straight_piece(tile: Tile, shape: Piece) -> Piece:
    """A poor drawing that cannot fail: chords of a parabola, at points where no three of them meet."""
    inner = shape.copies * tile.size
    left_tips = _tips(tile, shape.left, inner)
    right_tips = _tips(tile, shape.right, inner + len(left_tips))
    left, right = [left_tips[key] for key in shape.left or ()], [right_tips[key] for key in shape.right or ()]
    x = {v: 5**i for i, v in enumerate([*left, *range(inner), *reversed(right)])}
    chords = [(x[u], x[v]) for u, v in shape.frame(tile).edges]

    def met(a: int, b: int) -> tuple[int, ...]:
        crossing = (f for f, (c, d) in enumerate(chords) if (a - c) * (a - d) * (b - c) * (b - d) < 0)
        # The chord from a to b lies on the line y = (a + b)x − ab.
        where = {f: Fraction(a * b - math.prod(chords[f]), a + b - sum(chords[f])) for f in crossing}
        return tuple(sorted(where, key=where.__getitem__, reverse=a > b))

    return replace(shape, crossings=tuple(met(*chord) for chord in chords))


def ends_of(tile: Tile, piece: Piece) -> list[Piece]:
    """Without the strands of one cut, a strip's middle piece is a front or an end, and costs no more."""
    keys, ends = piece.keys(tile), []
    met = {key: [keys[f] for f in others] for key, others in zip(keys, piece.crossings, strict=True)}
    for shape in (Piece(piece.copies, None, piece.right), Piece(piece.copies, piece.left, None)):
        number = {key: e for e, key in enumerate(shape.keys(tile))}
        kept = tuple(tuple(number[other] for other in met[key] if other in number) for key in number)
        ends.append(replace(shape, crossings=kept))
    return ends


def variants(tile: Tile, piece: Piece) -> list[Piece]:
    """The piece, twisted, reversed and upside down, as far as the tile has these symmetries."""
    found = [piece]
    if tile.is_twisted:
        found.append(moved(tile, piece, tile.twist, reverse=False))
    if tile.reflection:
        found += [moved(tile, each, tile.reflection, reverse=True) for each in found]
    if tile.ring:
        found += [replace(p, left=p.left[::-1], right=p.right[::-1]) for p in found if p.left and p.right]
    return found


def moved(tile: Tile, piece: Piece, images: Sequence[int], reverse: bool) -> Piece:
    """The image under the symmetry that takes vertex v to `images[v]`, and may `reverse` the copies."""
    left, right = (moved_order(tile, order, images, reverse) for order in piece.cuts)
    image = Piece(piece.copies, right, left) if reverse else Piece(piece.copies, left, right)
    number = {key: e for e, key in enumerate(image.keys(tile))}
    moves = [_moved_key(tile, key, images, piece.copies if reverse else None) for key in piece.keys(tile)]
    new_number = [number[key] for key, _ in moves]
    met = {
        key: tuple(new_number[f] for f in (others[::-1] if turns else others))
        for (key, turns), others in zip(moves, piece.crossings, strict=True)
    }
    return replace(image, crossings=tuple(met[key] for key in number))


def moved_order(
    tile: Tile, order: Order | None, images: Sequence[int], reverse: bool = False
) -> Order | None:
    """The order on a cut, after the symmetry of `moved`."""
    if not order:
        return order
    moves = (_moved_key(tile, key, images, 0 if reverse else None) for key in order)
    return canonical(tile, [key for key, _ in moves])


def _moved_key(tile: Tile, key: Key, images: Sequence[int], reversed_copies: int | None) -> tuple[Key, bool]:
    """The image of an edge, and whether its direction turns. A row of `reversed_copies` is reversed."""
    j, e = key
    u, v, s = tile.links[e]
    is_reversed = reversed_copies is not None
    image = link(images[u], images[v], -s if is_reversed else s)
    turns = is_reversed if s else images[u] > images[v]
    start = j if reversed_copies is None else reversed_copies - 1 - j - s
    return (start, tile.links.index(image)), turns
