"""The best tiling that a stock of tiles allows.

Charge each tile its crossings less the slope for each copy. No middle tile is then negative, those that
cost nothing can repeat, and the best way to reach their cut from an end is a shortest path.
"""

from __future__ import annotations

import heapq
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations_with_replacement, count

from satcr.families.paths.tiles import Family, Order, Tile, Tiling, framed, glue, mirror
from satcr.graphs.planarity.planarization import embed_crossings
from satcr.model.factor import Factor


@dataclass(frozen=True)
class UpperBound:
    """cr(G □ Pn) ≤ an − b from `tiling.first_n` on. Unless `is_linear`, some n take fewer."""

    a: int
    b: int
    is_linear: bool
    tiling: Tiling

    @classmethod
    def of(cls, tiling: Tiling) -> UpperBound:
        middle = tiling.families[0].middle
        a = -(-middle.cost // middle.copies)
        savings = {a * f.first_n - f.front.cost - f.end.cost for f in tiling.families}
        return cls(a, min(savings), len(savings) == 1 and a * middle.copies == middle.cost, tiling)

    def at(self, n: int) -> int:
        return self.a * n - self.b


def slope(tiles: Iterable[Tile]) -> Fraction:
    return min(Fraction(tile.cost, tile.copies) for tile in tiles if tile.left and tile.right)


def best_tiling(graph: Factor, tiles: list[Tile]) -> UpperBound | None:
    """`tiles` holds front tiles and middle tiles, the latter with their mirror images."""
    rate = slope(tiles)
    repeatable = [t for t in tiles if t.left and t.cost == rate * t.copies]
    best: tuple[tuple[Fraction, Fraction], Tiling] | None = None
    for length in sorted({t.copies * times for t in repeatable for times in (1, 2)}):
        fronts = _cheapest_fronts(tiles, rate, length)
        choices = []
        for tile in repeatable:
            if length == 2 * tile.copies or (length == tile.copies and tile.left == tile.right):
                reached = [fronts[tile.left, r] for r in range(length) if (tile.left, r) in fronts]
                for one, other in combinations_with_replacement(reached, 2):
                    choices.append((one[0] + other[0], one[1] + other[1], one[2], tile, other[2]))
        choices.sort(key=lambda choice: choice[:2])
        families: dict[int, Family] = {}
        charges = []
        for charge, copies, front, tile, end in choices:
            if copies % length not in families and (family := _family(graph, front, tile, end, length)):
                families[copies % length] = family
                charges.append(charge)
        if len(families) == length:
            rank = (max(charges), min(charges))
            if best is None or rank < best[0]:
                best = rank, Tiling(tuple(sorted(families.values(), key=lambda f: f.first_n)))
    return best and UpperBound.of(best[1])


Row = tuple[Tile, ...]


def _cheapest_fronts(
    tiles: list[Tile], rate: Fraction, length: int
) -> dict[tuple[Order | None, int], tuple[Fraction, int, Row]]:
    """For each order and each count of copies modulo `length`: the charge, the copies and the tiles."""
    starting: dict[Order | None, list[Tile]] = defaultdict(list)
    for tile in tiles:
        starting[tile.left].append(tile)
    ticket = count()

    def extensions(charge: Fraction, copies: int, row: Row) -> Iterator[tuple[Fraction, int, int, Row]]:
        for tile in starting[row[-1].right if row else None]:
            yield charge + tile.cost - rate * tile.copies, copies + tile.copies, next(ticket), (*row, tile)

    heap = sorted(extensions(Fraction(0), 0, ()))
    found: dict[tuple[Order | None, int], tuple[Fraction, int, Row]] = {}
    while heap:
        charge, copies, _, row = heapq.heappop(heap)
        if (state := (row[-1].right, copies % length)) not in found:
            found[state] = charge, copies, row
            for entry in extensions(charge, copies, row):
                heapq.heappush(heap, entry)
    return found


def _family(graph: Factor, front: Row, tile: Tile, end: Row, length: int) -> Family | None:
    """None if two path edges would cross on both sides of a cut, which no best tiling needs."""
    middle = tile if tile.copies == length else glue(graph, [tile, mirror(graph, tile)])
    family = Family(glue(graph, front), middle, mirror(graph, glue(graph, end)))
    rows = (family.tiles(family.first_n + times * length) for times in (0, 2))
    return family if all(is_tile(graph, glue(graph, row)) for row in rows) else None


def is_tile(graph: Factor, tile: Tile) -> bool:
    """Whether this is a good drawing that meets its cuts in the orders that it names."""
    size, edges = framed(graph, tile.copies, tile.left, tile.right)
    crossings = tile.crossings + ((),) * (len(edges) - len(tile.crossings))
    return embed_crossings(size, edges, crossings) is not None
