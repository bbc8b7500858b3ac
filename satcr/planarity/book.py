"""A two-page book drawing: poor, but good and quick, so that even a huge graph has an upper bound.

The vertices lie on a line. An edge goes up (or down) from its left end, along at its own height, and
back. Longer edges run higher, so two edges on one page cross exactly if their ends interleave.
"""

from __future__ import annotations

import numpy as np

from satcr.planarity.compiling import Array
from satcr.planarity.planarization import Crossings, unflatten


def book_drawing(ends: Array, spine: Array, most: int) -> Crossings | None:
    """The drawing with vertex v at `spine[v]`, or None if it has more than `most` crossings."""
    by_height = np.argsort(np.abs(spine[ends[:, 0]] - spine[ends[:, 1]]), kind="stable")
    left, right = np.sort(spine[ends[by_height]], axis=1).T
    m = len(ends)
    height = np.arange(m)
    # At one vertex the edges from the left come in first, inner ones before outer, then the others leave.
    up, down = (2 * left + 2) * m - 1 - height, 2 * right * m + height

    def interleaved(i: int) -> tuple[Array, Array]:
        a, b = left[i], right[i]
        return (left < a) & (a < right) & (right < b), (a < left) & (left < b) & (b < right)

    page, count = np.zeros(m, np.int8), 0
    for i in range(m - 1, -1, -1):
        met = page[np.logical_or(*interleaved(i))]
        above, below = int((met == 1).sum()), int((met == -1).sum())
        page[i], count = 1 if above <= below else -1, count + min(above, below)
        if count > most:
            return None

    lists: list[Array] = [height[:0]] * m
    for i in range(m):
        earlier, later = (np.flatnonzero(side & (page == page[i])) for side in interleaved(i))
        over = np.concatenate((earlier[earlier > i], later[later > i]))
        legs = np.concatenate((down[earlier[earlier > i]], up[later[later > i]]))
        met = np.concatenate((earlier[earlier < i], over[np.argsort(legs)], later[later < i][::-1]))
        e = by_height[i]
        lists[e] = by_height[met if spine[ends[e, 0]] == left[i] else met[::-1]]
    return unflatten(np.cumsum([0, *map(len, lists)]), np.concatenate(lists))
