"""Carrying a bound from a small graph H into G, where each edge of H is a walk.

If the walks of disjoint edges share no vertex, a drawing of G draws H, though perhaps badly. Let x′[e, f]
be the parity of the crossings between the walks of e and f. It solves the parity equations of H, as in any
drawing, and it is at most the number of those crossings. So a bound that needs only parity carries over.
"""

from __future__ import annotations

from itertools import chain
from typing import Any

import numpy as np

from satcr.checker.problem import MAX_COEFFICIENT, Table
from satcr.checker.reading import Array, integers, items, require

MAX_CELLS = 2**25


def carry(minor: Table, host: Table, walks: Any, copies: Any, times: list[int]) -> tuple[Array, Array]:
    """The minor's objective as pairs and coefficients of the host, summed over some copies of the minor.

    In copy k, which is taken `times[k]` times, edge e has the walk numbered `copies[e][k]`.
    """
    lengths = np.array(
        [len(items(walk, "a walk's vertices")) for walk in items(walks, "the walks")], np.int64
    )
    require(lengths.all(), "a walk is empty")
    vertex = np.array(integers(list(chain(*walks)), "a walk's vertices", 0, host.n), np.int64)
    lists = [
        integers(c, "the copies", 0, len(walks), len(times)) for c in items(copies, "the copies", minor.m)
    ]
    chosen = np.array(lists, np.int64).reshape(minor.m, len(times))
    owner, stops = np.repeat(np.arange(len(walks)), lengths), np.cumsum(lengths)
    steps = np.flatnonzero(owner[:-1] == owner[1:])
    edge = host.edge_at[vertex[steps], vertex[steps + 1]]
    require((edge >= 0).all(), "a walk takes a step that is no edge")
    require(max(len(walks), chosen.size) * (host.n + host.m) <= MAX_CELLS, "there are too many walks")

    ends = np.stack((vertex[stops - lengths][chosen], vertex[stops - 1][chosen]), axis=1)
    image = np.zeros((minor.n, len(times)), np.int64)
    image[minor.ends] = ends
    require((image[minor.ends] == ends).all(), "the walks at one vertex of the minor do not meet")
    visits = np.zeros((len(walks), host.n), bool)
    visits[owner, vertex] = True
    visited = np.packbits(visits, axis=1)[chosen]

    longest = int(lengths[chosen].sum(axis=0).max(initial=minor.m)) - minor.m
    require(int(minor.weights.max(initial=0)) * sum(times) * longest**2 < 2**63, "a coefficient is too large")
    used, column = np.unique(edge, return_inverse=True)
    uses = np.zeros((len(walks), len(used)), np.int64)
    np.add.at(uses, (owner[steps], column), 1)
    # What a step on walk e of copy k gets from the steps of the later walks, for each edge of the host.
    load = np.zeros((minor.m, len(times), len(used)), np.int64)
    for e in range(minor.m):
        later = e + np.flatnonzero(minor.number[e, e:] >= 0)
        require(not (visited[e] & visited[later]).any(), "the walks of disjoint edges meet")
        load[e] = np.einsum("f,fkh->kh", minor.weights[minor.number[e, later]], uses[chosen[later]])
    coefficients, multipliers = np.zeros((len(used), len(used)), np.int64), np.array(times, np.int64)
    for g in range(len(used)):
        on_g = uses[:, g][chosen].nonzero()
        coefficients[g] = np.einsum("i,ih->h", uses[chosen[on_g], g] * multipliers[on_g[1]], load[on_g])
    coefficients += coefficients.T
    require(coefficients.max(initial=0) < MAX_COEFFICIENT, "a coefficient is too large")
    first, second = np.nonzero(np.triu(coefficients))
    return host.number[used[first], used[second]], coefficients[first, second]
