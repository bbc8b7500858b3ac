"""From crossing orders to a graph with a vertex on each crossing: the test of every upper bound.

That graph is the *planarization*. If it is planar, its embedding is a drawing with at most these crossings.
There may be fewer, as two edges can touch at their common vertex and turn back; such a crossing is dropped.
A drawing is *good* if only disjoint edges cross, and each two at most once.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import chain, pairwise
from typing import Any, NamedTuple

import numpy as np

from satcr.base.compiling import Array, as_ends, lean
from satcr.graphs.planarity.embedding import dart_embedding, rotation_system
from satcr.model.drawing import Drawing
from satcr.model.instance import Instance

Crossings = tuple[tuple[int, ...], ...]
"""For each edge, the edges that cross it, from its first end on."""


class CrossingLists(NamedTuple):
    """`Crossings` as arrays: edge e is crossed by `others[starts[e] : starts[e + 1]]`."""

    starts: Array
    others: Array


class Planarization(NamedTuple):
    """The vertices come first; node `n - len(pairs) + i` is the crossing of the edges `pairs[i]`.

    `edges` are the segments, edge by edge and from each edge's first end on; `owner` is their edge.
    """

    n: int
    edges: Array
    owner: Array
    pairs: Array

    def leaving(self) -> Array:
        """The dart by which each edge leaves each of its crossings, in the order of `Crossings`."""
        return 2 * np.flatnonzero(self.edges[:, 0] >= self.n - len(self.pairs))


def flatten(crossings: Sequence[Sequence[int]]) -> CrossingLists:
    starts = np.zeros(len(crossings) + 1, np.int64)
    np.cumsum([len(others) for others in crossings], out=starts[1:])
    return CrossingLists(starts, np.fromiter(chain.from_iterable(crossings), np.int64, starts[-1]))


def unflatten(starts: Array, others: Array) -> Crossings:
    # Sharing one int object for each edge keeps a drawing with millions of crossings small.
    flat = np.arange(len(starts) - 1).astype(object)[others].tolist()
    return tuple(tuple(flat[a:b]) for a, b in pairwise(starts.tolist()))


def planarize(n: int, edges: Any, crossings: Sequence[Sequence[int]]) -> Planarization:
    """Raises ValueError unless only disjoint edges cross, once at most, and both of them say so."""
    ends = as_ends(edges)
    if len(crossings) != len(ends):
        raise ValueError("there must be one list of crossings for each edge")
    lists = flatten(crossings)
    plan = empty_planarization(n, len(ends), len(lists.others))
    if not fill_planarization(ends, lists, plan, planarization_room(len(ends), len(plan.pairs))):
        raise ValueError("the crossings are not those of a good drawing")
    return plan


def empty_planarization(n: int, m: int, listed: int) -> Planarization:
    """To be filled from lists with `listed` entries in all, which is two for each crossing."""
    return Planarization(
        n + listed // 2,
        edges=np.empty((m + listed, 2), np.int32),
        owner=np.empty(m + listed, np.int32),
        pairs=np.empty((listed // 2, 2), np.int32),
    )


def planarization_room(m: int, crossings: int) -> Array:
    """The zeros that `fill_planarization` needs."""
    return np.zeros(3 * m + crossings + 1, np.int64)


def embed_crossings(
    n: int, edges: Any, crossings: Sequence[Sequence[int]]
) -> tuple[Planarization, Array] | None:
    """A planarization with its embedding, in which edges may yet touch where they are said to cross."""
    try:
        plan = planarize(n, edges, crossings)
    except ValueError:
        return None
    after = dart_embedding(plan.n, plan.edges)
    return None if after is None else (plan, after)


def realize(n: int, edges: Any, crossings: Sequence[Sequence[int]]) -> Crossings | None:
    """A good drawing with these crossings in these orders, less those where edges only touch; or None."""
    realized = realize_embedded(n, edges, crossings)
    return None if realized is None else realized[0]


def realize_embedded(
    n: int, edges: Any, crossings: Sequence[Sequence[int]]
) -> tuple[Crossings, Planarization, Array] | None:
    """As `realize`, with the planarization and its embedding."""
    while embedded := embed_crossings(n, edges, crossings):
        real = _really_cross(*embedded)
        if real.all():
            return tuple(map(tuple, crossings)), *embedded
        starts, others = flatten(crossings)
        real_before = np.concatenate(([0], np.cumsum(real)))
        crossings = unflatten(real_before[starts], others[real])
    return None


def embed_drawing(
    n: int, edges: Any, crossings: Sequence[Sequence[int]]
) -> tuple[Planarization, list[list[int]]] | None:
    """The planarization of a result of `realize`, and the segments around each of its nodes."""
    embedded = embed_crossings(n, edges, crossings)
    if embedded is None or not _really_cross(*embedded).all():
        return None
    plan, after = embedded
    return plan, rotation_system(plan.n, plan.edges, after)


def is_drawing(instance: Instance, drawing: Drawing) -> bool:
    """Whether this is a good drawing of the instance's graph, as `realize` gives them."""
    if drawing.edges != instance.named_edges:
        return False
    embedded = embed_crossings(len(instance.vertices), instance.edges, drawing.crossings)
    return embedded is not None and bool(_really_cross(*embedded).all())


def _really_cross(plan: Planarization, after: Array) -> Array:
    # An edge arrives by the dart just below the one by which it leaves. They must be opposite.
    leaving = plan.leaving()
    return after[after[leaving]] == leaving - 1


@lean
def fill_planarization(ends: Array, lists: CrossingLists, plan: Planarization, room: Array) -> bool:
    """Fill in the arrays of `plan`, and tell whether the lists are those of a good drawing.

    Crossings are numbered from 1 here. The earlier of its edges makes a crossing, which then waits in a
    linked list (`waiting`, `link`) for the later one to close it.
    """
    starts, others = lists
    _, segments, owner, pairs = plan
    n, m = plan.n - len(pairs), len(ends)
    waiting, link = room[:m], room[3 * m :]
    node = room[m : 2 * m]  # the crossing of the edge in hand with an earlier one
    met = room[2 * m : 3 * m]  # 1 + the last edge that listed this one
    made = closed = size = 0
    for e in range(m):
        i = waiting[e]
        while i:
            node[pairs[i - 1, 0]] = i
            i = link[i]
        tail = ends[e, 0]
        for k in range(starts[e], starts[e + 1]):
            f = others[k]
            if not 0 <= f < m or met[f] == e + 1:
                return False
            met[f] = e + 1
            for side in range(2):
                if ends[e, side] == ends[f, 0] or ends[e, side] == ends[f, 1]:
                    return False
            if f > e and made < len(pairs):
                pairs[made, 0], pairs[made, 1] = e, f
                made += 1
                link[made], waiting[f], i = waiting[f], made, made
            elif f < e and node[f] and pairs[node[f] - 1, 1] == e:
                closed, i = closed + 1, node[f]
            else:
                return False
            segments[size, 0], segments[size, 1], owner[size] = tail, n + i - 1, e
            size, tail = size + 1, n + i - 1
        segments[size, 0], segments[size, 1], owner[size] = tail, ends[e, 1], e
        size += 1
    return made == closed
