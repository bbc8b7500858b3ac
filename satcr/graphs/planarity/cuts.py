"""Where a graph falls apart at one vertex or at two, from the lowpoints of a depth-first search."""

from __future__ import annotations

import numpy as np

from satcr.base.compiling import Array, lean
from satcr.graphs.planarity.embedding import DART, HEIGHT, LOWPT, PARENT, orient, workspace


def block_labels(n: int, ends: Array) -> Array:
    """For each edge, one edge of its 2-connected component, the same for all."""
    m, work = len(ends), workspace(n, len(ends))
    orient(n, ends, np.ones(m, np.bool_), work)
    tail = ends.ravel()[work[DART, :m]]
    label = np.where(work[LOWPT, :m] >= work[HEIGHT][tail], np.arange(m), work[PARENT][tail])
    while ((jumped := label[label]) != label).any():
        label = jumped
    return label


def separation_pairs(n: int, ends: Array, most: int) -> list[list[int]]:
    """Up to `most` pairs of vertices that cut a 2-connected graph."""
    found = np.empty((most, 2), np.int64)
    count = _separate(n, ends, np.empty(len(ends), np.bool_), workspace(n, len(ends)), found)
    return found[:count].tolist()


@lean
def _separate(n: int, ends: Array, active: Array, w: Array, found: Array) -> int:
    count = 0
    for gone in range(n):
        for e in range(len(ends)):
            active[e] = ends[e, 0] != gone and ends[e, 1] != gone
        orient(n, ends, active, w)
        children = 0
        for e in range(len(ends)):
            if active[e]:
                tail = ends[e, w[DART, e] & 1]
                children += w[HEIGHT, tail] == 0
                cuts = w[LOWPT, e] >= w[HEIGHT, tail] and (w[HEIGHT, tail] > 0 or children == 2)
                if cuts and tail > gone and count < len(found):
                    found[count, 0], found[count, 1] = gone, tail
                    count += 1
    return count
