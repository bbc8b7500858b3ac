"""Taking the drawing of a member apart into pieces.

The heuristic is better at drawing a whole member than at guessing the orders on the cuts. So its drawing is
cut wherever a curve can pass between two copies and meet only the strands. Each crossing is given to the
earliest copy that the order along its edges allows. The curve then follows the faces from strand to strand.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from itertools import accumulate, pairwise

from satcr.families.periodic.gluing import MemberEdge, member_edges
from satcr.families.periodic.pieces import Order, Piece, canonical
from satcr.families.periodic.tile import Key, Tile
from satcr.graphs.planarity.planarization import Crossings, realize_embedded

_BEFORE_ALL = -(10**9)


def take_apart(tile: Tile, n: int, crossings: Crossings) -> Iterator[Piece]:
    """The pieces between those cuts that a curve can follow. They are not checked."""
    if tile.ring and n < tile.step:
        return  # an edge would pass one cut twice
    drawing, copies = _Unrolled(tile, n, crossings), tile.copies(n)
    places = range(2 * n) if tile.ring else range(tile.step, copies - tile.step + 1)
    cuts: list[tuple[int, Order | None]] = [(c, order) for c in places if (order := drawing.order_at(c))]
    if cuts and not tile.ring:
        cuts = [(0, None), *cuts, (copies, None)]
    for (start, left), (end, right) in pairwise(cuts):
        if start < copies:
            yield drawing.piece(start, Piece(end - start, left, right))


class _Unrolled:
    """A drawing of a member, as a row. A ring is unrolled to four turns, so that a piece may pass its seam.

    `met` has the edges that cross each edge, and `level` the copy to which each crossing is given.
    """

    def __init__(self, tile: Tile, n: int, crossings: Crossings) -> None:
        member = tile.member(n)
        embedded = realize_embedded(len(member.vertices), member.edges, crossings)
        assert embedded
        crossings, _, next_dart = embedded
        self.tile, self.next_dart = tile, next_dart.tolist()
        self.lies_on = member_edges(tile, n, range(-n, 3 * n) if tile.ring else range(tile.copies(n)))
        self.met = _lifted(self.lies_on, crossings)
        self.level = _levels(self.met)
        self.first_segment = list(accumulate((len(others) + 1 for others in crossings), initial=0))
        self.blocked: set[int] = set()
        """The cuts, each named by the copy after it, that lie between an edge's end and a crossing of it."""
        for ((j, e), _), level in self.level.items():
            _, _, s = tile.links[e]
            self.blocked.update(range(j + s + 1, level + 1))

    def order_at(self, cut: int) -> Order | None:
        """The order of the strands on a curve before this copy, if there is such a curve."""
        if cut in self.blocked:
            return None
        segments = {}
        for j, e in self.tile.strands:
            key = cut + j, e
            crossings_before = sum(self.level[key, other] < cut for other in self.met[key])
            segments[self.first_segment[self.lies_on[key].number] + crossings_before] = j, e
        chain = _chain(set(segments), self.next_dart)
        if len(chain) < len(segments):
            return None
        return canonical(self.tile, [segments[segment] for segment in chain])

    def piece(self, start: int, shape: Piece) -> Piece:
        """The part from copy `start` on. A crossing with an edge that is not in it spoils it, as −1."""
        keys = [(start + j, e) for j, e in shape.keys(self.tile)]
        number, copies = {key: e for e, key in enumerate(keys)}, range(start, start + shape.copies)
        crossings = tuple(
            tuple(number.get(other, -1) for other in self.met[key] if self.level[key, other] in copies)
            for key in keys
        )
        return Piece(shape.copies, shape.left, shape.right, crossings)


def _lifted(lies_on: dict[Key, MemberEdge], crossings: Crossings) -> dict[Key, list[Key]]:
    """The crossings in the row. An edge of a ring lies there once in each turn, and the nearest is taken."""
    lifts = defaultdict(list)
    for key, edge in lies_on.items():
        lifts[edge.number].append(key)

    def nearest(copy: int, e: int, f: int) -> Key:
        """The lift of f that crosses the lift of e from this copy."""

        def distance_then_side(lift: Key) -> tuple[int, int]:
            ahead = lift[0] - copy
            # Two lifts may be equally near. Both edges must choose alike: the lower number lies ahead.
            return abs(ahead), ahead if e < f else -ahead

        return min(lifts[f], key=distance_then_side)

    return {
        (j, link): [nearest(j, edge.number, f) for f in crossings[edge.number][:: edge.direction]]
        for (j, link), edge in lies_on.items()
    }


def _levels(met: dict[Key, list[Key]]) -> dict[tuple[Key, Key], int]:
    """For each crossing the least copy that is not before its edges' starts, or their earlier crossings."""
    level: dict[tuple[Key, Key], int] = defaultdict(lambda: _BEFORE_ALL)
    waiting = dict.fromkeys(met)
    while waiting:
        key, _ = waiting.popitem()
        copy, _ = key
        for other in met[key]:
            if level[key, other] < copy:
                level[key, other] = level[other, key] = copy
                waiting[other] = None
            copy = level[key, other]
    return level


def _chain(segments: set[int], next_dart: list[int]) -> list[int]:
    """The segments that one curve meets, in order. Segment i has the dart 2i forward and 2i + 1 back.

    The face beside each strand leads back along the next. In a ring, the last one's goes round instead.
    """
    following = {}
    for segment in segments:
        dart = next_dart[2 * segment + 1]
        while dart // 2 not in segments:
            dart = next_dart[dart ^ 1]
        if dart % 2:
            following[segment] = dart // 2
    chain = [min(segments - set(following.values()) or segments)]
    while chain[-1] in following and following[chain[-1]] != chain[0]:
        chain.append(following[chain[-1]])
    return chain
