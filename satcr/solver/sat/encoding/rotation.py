"""Rotation systems: the cyclic order of the edges at each vertex, which the same y decide.

The variable y[e,v] says that the edge e was pulled over the vertex v (see `parity`). Pulling va over b, or vb
over a, *twists* these two edges around each other. But adjacent edges do not cross in a good drawing, so a
twist must be undone by their changing places around v. `encodings/rotation.md` is the specification.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations

import numpy as np

from satcr.model.pairs import Pairs
from satcr.solver.sat.encoding.cnf import Cnf, Group
from satcr.solver.sat.encoding.parity import Pull


def fans(pairs: Pairs, circle: Sequence[int]) -> Iterator[tuple[int, list[int]]]:
    """Each vertex of degree 3 or more, with its neighbours in their order on the circle after it."""
    for i, v in enumerate(circle):
        around = np.roll(circle, -i)
        neighbours = around[pairs.edge_at[v, around] >= 0].tolist()
        if len(neighbours) >= 3:
            yield v, neighbours


def twists(pairs: Pairs, v: int, a: int, b: int) -> tuple[Pull, ...]:
    """The two pulls that twist va and vb."""
    return (int(pairs.edge_at[v, a]), b), (int(pairs.edge_at[v, b]), a)


def add_rotations(cnf: Cnf, pairs: Pairs, circle: Sequence[int], y: Group) -> Iterator[None]:
    """t[v,a,b]: va and vb are twisted. r[v,a,b,c]: a, b, c lie in this cyclic order around v."""
    t, r = cnf.group("t"), cnf.group("r")
    for v, neighbours in fans(pairs, circle):
        for a, b in combinations(neighbours, 2):
            cnf.xor([t.new(v, a, b), *(y[pull] for pull in twists(pairs, v, a, b) if pull in y)], 0)
        for a, b, c in combinations(neighbours, 3):
            cnf.xor([r.new(v, a, b, c), t[v, a, b], t[v, a, c], t[v, b, c]], 1)
        for a, b, c, d in combinations(neighbours, 4):
            # The triples come from one cyclic order. The XORs leave only these two ways to fail.
            cnf.implies([r[v, a, b, c], r[v, a, c, d]], r[v, a, b, d])
            cnf.implies([-r[v, a, b, c], -r[v, a, c, d]], -r[v, a, b, d])
        yield
    if r:  # a mirror image turns every triple, so the first may be fixed
        cnf.require(next(iter(r.values())))
