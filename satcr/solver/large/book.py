"""A two-page book drawing, whose crossings can be counted without being listed.

The vertices lie on a line, and each edge is an arc above or below it. Two arcs on one page cross exactly if
their ends interleave. For Kn the first choice of pages gives Z(n), the fewest crossings that are known.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right, insort

import numpy as np

from satcr.base.compiling import Array
from satcr.graphs.planarity.planarization import realize, unflatten
from satcr.model.drawing import Drawing
from satcr.model.instance import Instance
from satcr.model.result import Book

TABLE_VERTICES = 600
"""Up to here the pages are improved, with a table of all pairs of places."""


def open_book(instance: Instance) -> Book:
    n, ends = len(instance.vertices), np.array(instance.edges, np.int64)
    places = np.argsort(_depth_first(n, instance))
    left, right = np.sort(places[ends], axis=1).T
    # On a circle, these are the chords of the steeper and of the flatter slopes.
    pages = ((left + right) % n < n // 2).astype(np.int64)
    if n <= TABLE_VERTICES:
        pages = _improved(n, left, right, pages)
    return Book(tuple(places.tolist()), tuple(pages.tolist()), _count(left, right, pages))


def listed(instance: Instance, book: Book) -> Drawing:
    """The checked drawing. An edge goes up from its left end, along at its own height, and down again."""
    ends = np.array(book.places)[np.array(instance.edges)]
    lists: list[Array] = [ends[0, :0]] * len(ends)
    for page in (0, 1):
        edges = np.flatnonzero(np.array(book.pages) == page)
        edges = edges[np.argsort(np.abs(ends[edges, 0] - ends[edges, 1]), kind="stable")]
        left, right = np.sort(ends[edges], axis=1).T
        # At one vertex the edges from the left come in first, inner ones before outer, then the others leave.
        m, height = len(edges), np.arange(len(edges))
        up, down = (2 * left + 2) * m - 1 - height, 2 * right * m + height
        for i, (e, a, b) in enumerate(zip(edges.tolist(), left.tolist(), right.tolist(), strict=True)):
            earlier = np.flatnonzero((left < a) & (a < right) & (right < b))
            later = np.flatnonzero((a < left) & (left < b) & (b < right))
            over = np.concatenate((earlier[earlier > i], later[later > i]))
            legs = np.concatenate((down[earlier[earlier > i]], up[later[later > i]]))
            met = np.concatenate((earlier[earlier < i], over[np.argsort(legs)], later[later < i][::-1]))
            lists[e] = edges[met if ends[e, 0] == a else met[::-1]].astype(np.int32)
    crossings = unflatten(np.cumsum([0, *map(len, lists)]), np.concatenate(lists))
    checked = realize(len(instance.vertices), instance.edges, crossings)
    if checked is None:
        raise RuntimeError("a drawing failed its check; this is a bug in satcr, please report it")
    return Drawing(instance.named_edges, checked)


def _depth_first(n: int, instance: Instance) -> list[int]:
    around: list[list[int]] = [[] for _ in range(n)]
    for u, v in instance.edges:
        around[u].append(v)
        around[v].append(u)
    order: dict[int, None] = {}
    stack = list(range(n))[::-1]
    while stack:
        if (v := stack.pop()) not in order:
            order[v] = None
            stack += around[v][::-1]
    return list(order)


def _count(left: Array, right: Array, pages: Array) -> int:
    order, total = np.lexsort((-right, left)), 0
    ended: tuple[list[int], list[int]] = [], []
    for a, b, page in np.stack((left, right, pages), axis=1)[order].tolist():
        total += bisect_left(ended[page], b) - bisect_right(ended[page], a)
        insort(ended[page], b)
    return total


def _improved(n: int, left: Array, right: Array, pages: Array) -> Array:
    """Move some of the edges that would have fewer crossings on the other page, again and again."""
    random, best, least = np.random.default_rng(0), pages, np.inf
    for _ in range(min(60, 5_000_000 // (n * n + 10 * len(left)))):
        sign = 2 * pages - 1
        # before[a, b] adds the signs of the arcs that begin before a and end before b.
        before = np.bincount((left + 1) * (n + 1) + right + 1, sign, (n + 1) ** 2).reshape(n + 1, n + 1)
        before = before.cumsum(axis=0).cumsum(axis=1)
        entering = before[left, right] - before[left, left + 1]
        leaving = (
            before[right, n] - before[left + 1, n] - before[right, right + 1] + before[left + 1, right + 1]
        )
        gain = sign * (entering + leaving)
        if gain.sum() < least:
            best, least = pages, gain.sum()
        pages = pages ^ ((gain > 0) & (random.random(len(pages)) < 0.2))
    return best
