"""Where a graph falls apart at one vertex or at two, from the lowpoints of a depth-first search.

An edge out of v starts a new block exactly if nothing returns from beyond it to a vertex above v (Hopcroft
and Tarjan). A pair of vertices cuts a 2-connected graph if one is a cut vertex once the other is deleted.
"""

from __future__ import annotations

import numpy as np

from satcr.base.compiling import Array, lean
from satcr.graphs.planarity.left_right import DART, HEIGHT, LOWPT, PARENT, orient, workspace


def block_labels(n: int, ends: Array) -> Array:
    """For each edge, one edge of its 2-connected component, the same for all."""
    m, work = len(ends), workspace(n, len(ends))
    orient(n, ends, np.ones(m, np.bool_), work)
    tail = ends.ravel()[work[DART, :m]]
    label = np.where(work[LOWPT, :m] >= work[HEIGHT][tail], np.arange(m), work[PARENT][tail])
    # An edge that starts no block has the label of the tree edge above it.
    while (label[label] != label).any():
        label = label[label]
    return label


def separation_pairs(n: int, ends: Array, most: int) -> list[list[int]]:
    """Up to `most` pairs of vertices that cut a 2-connected graph."""
    found = np.empty((most, 2), np.int64)
    count = _separate(n, ends, np.empty(len(ends), np.bool_), workspace(n, len(ends)), found)
    return found[:count].tolist()


@lean
def _separate(n: int, ends: Array, active: Array, work: Array, found: Array) -> int:
    count = 0
    for gone in range(n):
        for e in range(len(ends)):
            active[e] = ends[e, 0] != gone and ends[e, 1] != gone
        orient(n, ends, active, work)
        root_children = 0
        for e in range(len(ends)):
            if active[e]:
                tail = ends[e, work[DART, e] & 1]
                root_children += work[HEIGHT, tail] == 0
                # The root is a cut vertex only if it has a second child.
                cuts = work[LOWPT, e] >= work[HEIGHT, tail] and (work[HEIGHT, tail] > 0 or root_children == 2)
                if cuts and tail > gone and count < len(found):
                    found[count, 0], found[count, 1] = gone, tail
                    count += 1
    return count
