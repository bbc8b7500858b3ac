"""From pieces to the drawing of a member, and from the drawing of a member to pieces."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise

from satcr.families.periodic.pieces import Key, Order, Piece, canonical, strands
from satcr.families.periodic.tile import Tile
from satcr.graphs.planarity.planarization import Crossings, realize, realize_embedded
from satcr.model.instance import Edge


def _member_edges(tile: Tile, n: int, copies: range) -> dict[Key, tuple[int, int]]:
    """The member's edge on which each edge from these copies lies, and its direction there, 1 or −1."""
    found = {}
    number = {
        e: (i, turn) for i, edge in enumerate(tile.edges(n)) for turn in (1, -1) for e in [edge[::turn]]
    }
    for j in copies:
        for e, (u, v, s) in enumerate(tile.links):
            if tile.ring or 0 <= j < tile.copies(n) - s:
                found[j, e] = number[int(tile.vertex(n, j, u)), int(tile.vertex(n, j + s, v))]
    return found


def glue(tile: Tile, pieces: Sequence[Piece]) -> Crossings:
    """The checked drawing of the member that these pieces make."""
    *offsets, copies = accumulate((piece.copies for piece in pieces), initial=0)
    n = copies - tile.spare
    on, member = _member_edges(tile, n, range(-tile.step, copies)), tile.member(n)
    parts: list[dict[int, list[object]]] = [{} for _ in member.edges]
    for offset, piece in zip(offsets, pieces, strict=True):
        for e, (j, link) in enumerate(piece.keys(tile)):
            parts[on[offset + j, link][0]][-j] = [(offset, min(e, f), max(e, f)) for f in piece.crossings[e]]
    stops = [[stop for place in sorted(each) for stop in each[place]] for each in parts]
    drawn = realize(len(member.vertices), member.edges, _untangled(member.edges, stops))
    if drawn is None:
        raise RuntimeError("glued pieces failed their check; this is a bug in satcr, please report it")
    return drawn


def _untangled(edges: Sequence[Edge], stops: list[list[object]]) -> list[list[int]]:
    """A good drawing. Edges that meet twice swap what lies between, and an edge leaves out its loops."""
    walks = [[u, *between, v] for (u, v), between in zip(edges, stops, strict=True)]
    while True:
        through = defaultdict(list)
        for e, walk in enumerate(walks):
            for stop in walk:
                through[stop].append(e)
        loops = [(these[0], stop) for stop, these in through.items() if len(set(these)) < len(these)]
        if loops:
            e, stop = loops[0]
            first = walks[e].index(stop)
            gone = set(walks[e][first : walks[e].index(stop, first + 1)])
        elif twice := next(_meetings(walks, through), None):
            e, f, both = twice
            (a, b), (c, d) = (sorted(map(walks[g].index, both)) for g in (e, f))
            turn = 1 if walks[e][a] == walks[f][c] else -1
            mine, theirs = walks[e][a : b + 1], walks[f][c : d + 1]
            walks[e][a : b + 1], walks[f][c : d + 1] = theirs[::turn], mine[::turn]
            gone = {stop for stop in both if type(stop) is not int}
        else:
            return [[sum(through[stop]) - e for stop in walk[1:-1]] for e, walk in enumerate(walks)]
        walks = [[stop for stop in walk if stop not in gone] for walk in walks]


def _meetings(
    walks: list[list[object]], through: dict[object, list[int]]
) -> Iterator[tuple[int, int, tuple[object, object]]]:
    for e, walk in enumerate(walks):
        met: dict[int, object] = {}
        for stop in walk:
            for f in through[stop]:
                if f != e and met.setdefault(f, stop) != stop:
                    yield e, f, (met[f], stop)


def take_apart(tile: Tile, n: int, crossings: Crossings) -> Iterator[Piece]:
    """The pieces between those cuts that a curve can follow. They are not checked.

    A ring is unrolled first. Each crossing goes to the earliest copy that the order along its edges allows.
    """
    if tile.ring and n < tile.step:
        return  # an edge would pass one cut twice
    member, copies = tile.member(n), tile.copies(n)
    embedded = realize_embedded(len(member.vertices), member.edges, crossings)
    assert embedded
    crossings, after = embedded[0], embedded[2].tolist()
    on = _member_edges(tile, n, range(-n, 3 * n) if tile.ring else range(copies))
    lifts = defaultdict(list)
    for key, (e, _) in on.items():
        lifts[e].append(key)
    met = {
        key: [min(lifts[f], key=lambda other: abs(other[0] - key[0] + 0.1 * (f > e) - 0.05)) for f in others]
        for key, (e, turn) in on.items()
        for others in [crossings[e][::turn]]
    }
    level = _levels(met)
    crossed = {c for (key, _), at in level.items() for c in range(key[0] + tile.links[key[1]][2], at)}
    first_segment = list(accumulate((len(others) + 1 for others in crossings), initial=0))

    def order_at(cut: int) -> Order | None:
        segments = {}
        for j, e in strands(tile):
            key = cut + j, e
            segments[first_segment[on[key][0]] + sum(level[key, other] < cut for other in met[key])] = j, e
        return _around(tile, segments, after)

    places = range(2 * n) if tile.ring else range(tile.step, copies - tile.step + 1)
    cuts = [(c, order) for c in places if c - 1 not in crossed for order in [order_at(c)] if order]
    ends: list[tuple[int, Order | None]] = [*cuts] if tile.ring else [(0, None), *cuts, (copies, None)]
    for (start, left), (end, right) in pairwise(ends):
        if start < copies and cuts:
            keys = [(start + j, e) for j, e in Piece(end - start, left, right).keys(tile)]
            number = {key: i for i, key in enumerate(keys)}
            within = ([other for other in met[key] if start <= level[key, other] < end] for key in keys)
            yield Piece(
                end - start, left, right, tuple(tuple(number.get(o, -1) for o in each) for each in within)
            )


def _levels(met: dict[Key, list[Key]]) -> dict[tuple[Key, Key], int]:
    """For each crossing the least copy that is not before its edges' starts, or their earlier crossings."""
    level: dict[tuple[Key, Key], int] = defaultdict(lambda: -(10**9))
    waiting = dict.fromkeys(met)
    while waiting:
        key = waiting.popitem()[0]
        at = key[0]
        for other in met[key]:
            if level[key, other] < at:
                level[key, other] = level[other, key] = at
                waiting[other] = None
            at = level[key, other]
    return level


def _around(tile: Tile, segments: dict[int, Key], after: list[int]) -> Order | None:
    """The face beside each strand leads back along the next. In a ring, the last one's goes round."""
    following = {}
    for segment in segments:
        dart = after[2 * segment + 1]
        while dart // 2 not in segments:
            dart = after[dart ^ 1]
        if dart % 2:
            following[segment] = dart // 2
    chain = [min(set(segments) - set(following.values()) or segments)]
    while chain[-1] in following and following[chain[-1]] != chain[0]:
        chain.append(following[chain[-1]])
    return canonical(tile, [segments[segment] for segment in chain]) if len(chain) == len(segments) else None
