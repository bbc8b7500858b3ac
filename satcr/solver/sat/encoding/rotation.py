"""Rotation systems: the cyclic order of the edges at each vertex, which the same y decide.

Adjacent edges do not cross in a good drawing. So twisting two of them around their common vertex, which
pulls do, must be undone by their changing places in its rotation.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations

import numpy as np

from satcr.model.pairs import Pairs
from satcr.solver.sat.encoding.cnf import Cnf, Group


def fans(pairs: Pairs, circle: Sequence[int]) -> Iterator[tuple[int, list[int]]]:
    """Each vertex of degree 3 or more, with its neighbours in their order on the circle after it."""
    for i, v in enumerate(circle):
        around = np.roll(circle, -i)
        neighbours = around[pairs.edge_at[v, around] >= 0].tolist()
        if len(neighbours) >= 3:
            yield v, neighbours


def twists(pairs: Pairs, v: int, a: int, b: int) -> tuple[tuple[int, int], ...]:
    """The two (edge, vertex) whose y twists va and vb."""
    return (int(pairs.edge_at[v, a]), b), (int(pairs.edge_at[v, b]), a)


def add_rotations(cnf: Cnf, pairs: Pairs, circle: Sequence[int], y: Group) -> Iterator[None]:
    """r[v,a,b,c]: the neighbours a, b, c lie in this cyclic order around v."""
    t, r = cnf.group("t"), cnf.group("r")
    for v, neighbours in fans(pairs, circle):
        for a, b in combinations(neighbours, 2):
            cnf.xor([t.new(v, a, b), *(y[pull] for pull in twists(pairs, v, a, b) if pull in y)], 0)
        for a, b, c in combinations(neighbours, 3):
            cnf.xor([r.new(v, a, b, c), t[v, a, b], t[v, a, c], t[v, b, c]], 1)
        for a, b, c, d in combinations(neighbours, 4):
            # The triples come from one cyclic order. The XORs leave only these two ways to fail.
            cnf.clauses.append([-r[v, a, b, c], -r[v, a, c, d], r[v, a, b, d]])
            cnf.clauses.append([r[v, a, b, c], r[v, a, c, d], -r[v, a, b, d]])
        yield
    if r:  # a mirror image turns every triple
        cnf.clauses.append([next(iter(r.values()))])
