"""Leaving out the y that are not needed.

The variable y[e,v] says that the edge e was pulled over the vertex v (see `parity`). Many settings of the y
give the same drawing, and a solver would refute each of them separately. Each y is a column of the system of
XOR equations, and one whose column is a sum of others can be set to 0. Gaussian elimination over GF(2) finds
a basis of the columns. It is called the *gauge*, as physicists call a choice among equivalent descriptions.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Generator, Iterator
from itertools import combinations

from satcr.model.pairs import Pairs
from satcr.solver.sat.encoding.insertion_order import InsertionOrder
from satcr.solver.sat.encoding.parity import Pull, pulls
from satcr.solver.sat.encoding.rotation import fans, twists


def fix_gauge(
    pairs: Pairs, order: InsertionOrder, rotations: bool
) -> Generator[None, None, tuple[Pull, ...]]:
    """A basis that prefers later edges, then later vertices: y[e,·] routes e through what is drawn."""
    equations_of = defaultdict(list)
    for i, equation in enumerate(_equations(pairs, order, rotations)):
        for pull in equation:
            equations_of[pull].append(i)

    column_with_pivot: dict[int, set[int]] = {}
    kept = []
    for e in reversed(order.edges):
        for v in reversed(order.vertices):
            column = set(equations_of.get((e, v), ()))
            while column:
                pivot = min(column)
                if pivot not in column_with_pivot:
                    column_with_pivot[pivot] = column
                    kept.append((e, v))
                    break
                column ^= column_with_pivot[pivot]
        yield
    return tuple(reversed(kept))


def _equations(pairs: Pairs, order: InsertionOrder, rotations: bool) -> Iterator[tuple[Pull, ...]]:
    """The y of each equation that decides an x or a rotation."""
    for e, f in pairs.named(order.pairs):
        yield pulls(pairs, e, f)
    if rotations:
        # The triples with the first neighbour span all the triples at a vertex.
        for v, (a, *others) in fans(pairs, order.vertices):
            for b, c in combinations(others, 2):
                yield twists(pairs, v, a, b) + twists(pairs, v, a, c) + twists(pairs, v, b, c)
