"""How a pattern lies in the instance, and the arrays that say so.

A *pattern* is a small graph such as K3,3, and the *host* is the instance's graph. An *almost-embedding* sends
each vertex of the pattern to a vertex of the host, and each edge to a walk, so that disjoint edges get
disjoint walks. Walks of adjacent edges may overlap, so every minor has one.

A *batch* holds several of them. `batch[k, i]` is the walk of edge i in the k-th: first the number of its
vertices, and then those vertices, from the edge's first end on. A walk that is yet to be found has the number
UNROUTED, and then its two ends. So the last vertex of any walk is `walk[abs(walk[LENGTH])]`.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from satcr.base.compiling import Array

LENGTH, FIRST_VERTEX = 0, 1
UNROUTED = -2


class Shape(NamedTuple):
    """A pattern as kernels see it. In every drawing, its walks cross with a weight of at least `bound`."""

    ends: Array
    weight: Array  # of each two edges; it is 0 if their walks may meet
    bound: int


def empty_batch(count: int, walks: int, n: int) -> Array:
    """Zeros for `count` almost-embeddings, each with so many walks, in a host with n vertices."""
    return np.zeros((count, walks, n + 2), np.int16)
