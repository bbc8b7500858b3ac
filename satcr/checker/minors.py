"""The rules `minor` and `minors`: carrying a bound from a small graph H into G, along walks.

H is the *minor* and G the *host*. Each edge of H is a walk in G, and a *step* is one edge of a walk.
If the walks of disjoint edges share no vertex, a drawing of G draws H, though perhaps badly. Let x′[e, f]
be the parity of the crossings between the walks of e and f. It solves the parity equations of H, as in any
drawing, and it is at most the number of those crossings. So a bound that rests on parity carries over:

    Σ over the pairs (e, f) of H, the steps g of e and the steps h of f: weight(e, f) · x[g, h] ≥ the bound.
"""

from __future__ import annotations

from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from satcr.checker.problem import MAX_COEFFICIENT, Table
from satcr.checker.reading import Array, integers, items, require

MAX_CELLS = 2**25
"""A limit on the tables that have a row for each walk, and a column for each vertex or edge of the host."""


class _Walks(NamedTuple):
    """Walks in the host, one after the other."""

    lengths: Array  # for each walk, its number of vertices
    vertex: Array  # the vertices of all walks
    walk_of_vertex: Array
    step: Array  # the edges of all walks
    walk_of_step: Array


def carry(minor: Table, host: Table, walks: Any, copies: Any, times: list[int]) -> tuple[Array, Array]:
    """The left side of that inequality, as pairs and coefficients, summed over some copies of the minor.

    In copy k, which is taken `times[k]` times, edge e has the walk numbered `copies[e][k]`.
    """
    lengths = np.array([len(items(w, "a walk's vertices")) for w in items(walks, "the walks")], np.int64)
    require(lengths.all(), "a walk is empty")
    vertices = np.array(integers(list(chain(*walks)), "a walk's vertices", 0, host.n), np.int64)
    rows = items(copies, "the copies", minor.m)
    numbers = [integers(row, "the copies", 0, len(walks), len(times)) for row in rows]
    chosen = np.array(numbers, np.int64).reshape(minor.m, len(times))
    traced = _trace(host, lengths, vertices)
    require(max(len(walks), chosen.size) * (host.n + host.m) <= MAX_CELLS, "there are too many walks")
    _check_ends(minor, traced, chosen)

    # No coefficient, and no sum on the way to one, is above this product.
    most_steps = int(lengths[chosen].sum(axis=0).max(initial=minor.m)) - minor.m
    heaviest = int(minor.weights.max(initial=0))
    require(heaviest * sum(times) * most_steps**2 < 2**63, "a coefficient is too large")
    _check_disjoint(minor, host, traced, chosen)
    return _left_side(minor, host, traced, chosen, np.array(times, np.int64))


def _trace(host: Table, lengths: Array, vertices: Array) -> _Walks:
    """Each vertex of a walk must be adjacent to the next."""
    walk = np.repeat(np.arange(len(lengths)), lengths)
    goes_on = np.flatnonzero(walk[:-1] == walk[1:])
    steps = host.edge_at[vertices[goes_on], vertices[goes_on + 1]]
    require((steps >= 0).all(), "a walk takes a step that is no edge")
    return _Walks(lengths, vertices, walk, steps, walk[goes_on])


def _check_ends(minor: Table, walks: _Walks, chosen: Array) -> None:
    """In each copy, each vertex of the minor has one image, at which the walks of all its edges end."""
    stops = np.cumsum(walks.lengths)
    first, last = walks.vertex[stops - walks.lengths], walks.vertex[stops - 1]
    ends = np.stack((first[chosen], last[chosen]), axis=1)
    # Of the ends that are written to one place, one stays. The others must be equal to it.
    image = np.zeros((minor.n, chosen.shape[1]), np.int64)
    image[minor.ends] = ends
    require((image[minor.ends] == ends).all(), "the walks at one vertex of the minor do not meet")


def _check_disjoint(minor: Table, host: Table, walks: _Walks, chosen: Array) -> None:
    """In each copy, the walks of disjoint edges share no vertex."""
    visits = np.zeros((len(walks.lengths), host.n), bool)
    visits[walks.walk_of_vertex, walks.vertex] = True
    visited = np.packbits(visits, axis=1)[chosen]  # for each edge and copy, a set of vertices as bits
    meet = (visited[e] & visited[later] for e, later in enumerate(minor.later_partners))
    require(not any(common.any() for common in meet), "the walks of disjoint edges meet")


def _left_side(minor: Table, host: Table, walks: _Walks, chosen: Array, times: Array) -> tuple[Array, Array]:
    """The pairs (g, h) with a coefficient, and these: Σ times[k] · weight(e, f) · uses(e, g) · uses(f, h).

    The sum is over the copies k and the pairs (e, f) of the minor, in both orders. uses(e, g) is how often
    the walk of e in copy k takes the edge g.
    """
    # Below, g and h count only those edges of the host that some walk uses.
    used, column = np.unique(walks.step, return_inverse=True)
    uses = np.zeros((len(walks.lengths), len(used)), np.int64)
    np.add.at(uses, (walks.walk_of_step, column), 1)
    # load[e, k, h] is the sum over f > e of weight(e, f) · uses(f, h), in copy k.
    load = np.zeros((minor.m, len(times), len(used)), np.int64)
    for e, later in enumerate(minor.later_partners):
        load[e] = np.einsum("f,fkh->kh", minor.weights[minor.number[e, later]], uses[chosen[later]])
    coefficients = np.zeros((len(used), len(used)), np.int64)
    for g in range(len(used)):
        edges, copies = uses[:, g][chosen].nonzero()  # those whose walk takes g
        factors = uses[chosen[edges, copies], g] * times[copies]
        coefficients[g] = np.einsum("i,ih->h", factors, load[edges, copies])
    coefficients += coefficients.T
    require(coefficients.max(initial=0) < MAX_COEFFICIENT, "a coefficient is too large")
    first, second = np.nonzero(np.triu(coefficients))
    return host.number[used[first], used[second]], coefficients[first, second]
