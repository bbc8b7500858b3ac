"""A two-page book drawing, whose crossings can be counted without being listed.

The vertices lie on a line, and each edge is an arc above or below it. Two arcs on one page cross exactly if
their ends interleave. For Kn the first choice of pages gives Z(n), the fewest crossings that are known.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right, insort
from collections.abc import Iterator

import numpy as np

from satcr.base.compiling import Array
from satcr.graphs.planarity.planarization import realize, unflatten
from satcr.model.drawing import Drawing
from satcr.model.instance import Instance
from satcr.model.result import Book
from satcr.solver import tuning


def book_drawing(instance: Instance) -> Book:
    """A book with few crossings. The vertices are in depth-first order, which keeps many arcs short."""
    n, ends = len(instance.vertices), np.array(instance.edges, np.int64)
    places = np.argsort(_depth_first(n, instance))
    left, right = np.sort(places[ends], axis=1).T
    # On a circle, these are the chords of the steeper and of the flatter slopes.
    pages = ((left + right) % n < n // 2).astype(np.int64)
    if n <= tuning.BOOK_IMPROVED_VERTICES:
        pages = _improved(n, left, right, pages)
    return Book(tuple(places.tolist()), tuple(pages.tolist()), _count(left, right, pages))


def list_crossings(instance: Instance, book: Book) -> Drawing:
    """The book as a checked drawing, with the order of the crossings along each edge."""
    ends = np.array(book.places)[np.array(instance.edges)]
    lists: list[Array] = [np.zeros(0, ends.dtype)] * len(ends)
    for page in (0, 1):
        edges = np.flatnonzero(np.array(book.pages) == page)
        edges = edges[np.argsort(np.abs(ends[edges, 0] - ends[edges, 1]), kind="stable")]
        left, right = np.sort(ends[edges], axis=1).T
        for e, met in zip(edges.tolist(), _crossings_on_page(left, right), strict=True):
            starts_left = ends[e, 0] < ends[e, 1]
            lists[e] = edges[met if starts_left else met[::-1]].astype(np.int32)
    crossings = unflatten(np.cumsum([0, *map(len, lists)]), np.concatenate(lists))
    checked = realize(len(instance.vertices), instance.edges, crossings)
    if checked is None:
        raise RuntimeError("a drawing failed its check; this is a bug in satcr, please report it")
    return Drawing(instance.named_edges, checked)


def _crossings_on_page(left: Array, right: Array) -> Iterator[Array]:
    """For each arc, the arcs that it meets from left to right. The arcs must be sorted by length.

    Arc i is drawn with corners: up from its left end, along at height i, and down to its right end.
    """
    m = len(left)
    height = np.arange(m)
    # Each vertex is 2m wide. First the arcs from the left come down, inner before outer. Then others go up.
    down_at = 2 * m * right + height
    up_at = 2 * m * (left + 1) - 1 - height
    for i, (a, b) in enumerate(zip(left.tolist(), right.tolist(), strict=True)):
        ending = np.flatnonzero((left < a) & (a < right) & (right < b))
        beginning = np.flatnonzero((a < left) & (left < b) & (b < right))
        # Going up and down it meets the lower arcs, and going along it meets the legs of the higher ones.
        going_up, going_down = ending[ending < i], beginning[beginning < i][::-1]
        ending, beginning = ending[ending > i], beginning[beginning > i]
        legs = np.concatenate((down_at[ending], up_at[beginning]))
        going_along = np.concatenate((ending, beginning))[np.argsort(legs)]
        yield np.concatenate((going_up, going_along, going_down))


def _depth_first(n: int, instance: Instance) -> list[int]:
    around: list[list[int]] = [[] for _ in range(n)]
    for u, v in instance.edges:
        around[u].append(v)
        around[v].append(u)
    order: dict[int, None] = {}
    stack = list(range(n))[::-1]
    while stack:
        v = stack.pop()
        if v not in order:
            order[v] = None
            stack += around[v][::-1]
    return list(order)


def _count(left: Array, right: Array, pages: Array) -> int:
    """The crossings, by a sweep from the left: an arc crosses the earlier ones that end beneath it."""
    order, total = np.lexsort((-right, left)), 0
    right_ends: tuple[list[int], list[int]] = [], []
    for a, b, page in np.stack((left, right, pages), axis=1)[order].tolist():
        total += bisect_left(right_ends[page], b) - bisect_right(right_ends[page], a)
        insort(right_ends[page], b)
    return total


def _improved(n: int, left: Array, right: Array, pages: Array) -> Array:
    """Move some of the edges that would have fewer crossings on the other page, again and again."""
    random, best, least = np.random.default_rng(0), pages, np.inf
    round_work = n * n + tuning.BOOK_EDGE_WORK * len(left)
    for _ in range(min(tuning.BOOK_ROUNDS, tuning.BOOK_WORK // round_work)):
        gains = _gains(n, left, right, pages)
        if gains.sum() < least:  # the sum rises and falls with the crossings
            best, least = pages, gains.sum()
        moves = (gains > 0) & (random.random(len(pages)) < tuning.BOOK_MOVE_CHANCE)
        pages = pages ^ moves
    return best


def _gains(n: int, left: Array, right: Array, pages: Array) -> Array:
    """For each edge, its crossings on its own page less those that it would have on the other."""
    sign = 2 * pages - 1
    # before[a, b] adds the signs of the arcs that begin before a and end before b.
    before = np.bincount((left + 1) * (n + 1) + right + 1, sign, (n + 1) ** 2).reshape(n + 1, n + 1)
    before = before.cumsum(axis=0).cumsum(axis=1)
    entering = before[left, right] - before[left, left + 1]
    leaving = before[right, n] - before[left + 1, n] - before[right, right + 1] + before[left + 1, right + 1]
    return sign * (entering + leaving)
