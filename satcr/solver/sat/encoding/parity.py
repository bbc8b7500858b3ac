"""Parity (Hanani–Tutte, van Kampen): which sets of pairs can cross an odd number of times.

Put the vertices on a circle and draw the edges as chords. Every other drawing arises by moving the
edges about. The parity of two disjoint edges changes only when one is *pulled* over an end of the other,
which is also known as an edge-vertex switch. y[e,v] says that e was pulled over v an odd number of times.
In a good drawing two edges cross at most once, so the parity is the crossing x[e,f]. `encodings/parity.md`
is the specification.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from satcr.model.pairs import Pairs
from satcr.model.proof import Ints
from satcr.solver import tuning
from satcr.solver.sat.encoding.cnf import Cnf, Group

Pull = tuple[int, int]
"""(e, v), the index of y[e,v]. A y that the formula does not have is 0."""


def chords_cross(one: NDArray[np.integer], other: NDArray[np.integer]) -> Ints:
    """Row by row, 1 if two disjoint chords cross. A chord is the places of its ends on the circle."""
    (a, b), (c, d) = one.T, other.T
    return ((a < c) ^ (b < c) ^ (a < d) ^ (b < d)).astype(np.int64)


def pulls(pairs: Pairs, e: int, f: int) -> tuple[Pull, ...]:
    """The four pulls that flip the parity of e with f."""
    (a, b), (c, d) = pairs.instance.edges[e], pairs.instance.edges[f]
    return (e, c), (e, d), (f, a), (f, b)


def add_parity(cnf: Cnf, pairs: Pairs, circle: Sequence[int], x: Group, y: Group) -> Iterator[None]:
    """x[e,f] = chords_cross(e,f) ⊕ y[e,c] ⊕ y[e,d] ⊕ y[f,a] ⊕ y[f,b], for e = ab and f = cd."""
    chords = np.argsort(circle)[pairs.ends]
    crossing = chords_cross(chords[pairs.first], chords[pairs.second])
    for (e, f), crossed in zip(x, crossing.tolist(), strict=True):
        cnf.xor([x[e, f], *(y[pull] for pull in pulls(pairs, e, f) if pull in y)], crossed)
        if x[e, f] % tuning.PARITY_STEP_PAIRS == 0:
            yield
