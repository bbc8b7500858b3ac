"""Fixing the gauge: many y give the same drawing, so keep only a basis of them.

Each y[e,v] is a column of the XOR system. A y whose column is a sum of others can be set to 0.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Generator, Sequence
from itertools import combinations

from satcr.model.pairs import Pairs
from satcr.solver.sat.encoding.insertion_order import InsertionOrder
from satcr.solver.sat.encoding.parity import pulls
from satcr.solver.sat.encoding.rotation import fans, twists


def fix_gauge(
    pairs: Pairs, order: InsertionOrder, rotations: bool
) -> Generator[None, None, tuple[tuple[int, int], ...]]:
    """A basis that prefers later edges, then later vertices: y[e,·] routes e through what is drawn."""
    rows: list[Sequence[tuple[int, int]]] = [pulls(pairs, e, f) for e, f in pairs.named(order.pairs)]
    if rotations:
        # The triples with the first neighbour span all the triples at a vertex.
        rows += [
            twists(pairs, v, a, b) + twists(pairs, v, a, c) + twists(pairs, v, b, c)
            for v, (a, *others) in fans(pairs, order.vertices)
            for b, c in combinations(others, 2)
        ]
    columns = defaultdict(list)
    for i, row in enumerate(rows):
        for pull in row:
            columns[pull].append(i)

    basis: dict[int, set[int]] = {}
    kept = []
    for e in reversed(order.edges):
        for v in reversed(order.vertices):
            column = set(columns.get((e, v), ()))
            while column and (pivot := min(column)) in basis:
                column ^= basis[pivot]
            if column:
                basis[pivot] = column
                kept.append((e, v))
        yield
    return tuple(reversed(kept))
