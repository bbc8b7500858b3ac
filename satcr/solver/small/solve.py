"""Solving a small plain graph in one call of a kernel. What this leaves open goes to the full search.

The kernel is many times faster than the full search on such a graph. But it takes longer to load than the
full search takes on one, and over half as long to compile as all other kernels together. So the caller says
whether the graph may be one of many. The choice does not depend on what the process has done before.
"""

from __future__ import annotations

import threading
import time
from collections.abc import Callable
from functools import cache, lru_cache
from itertools import chain, pairwise
from typing import Any, cast

import numba
import numpy as np

from satcr.base.compiling import Array
from satcr.graphs.planarity.left_right import left_right, workspace
from satcr.model.drawing import Drawing
from satcr.model.instance import Instance
from satcr.model.proof import Discarded, Fact, LowerBound, Reduction
from satcr.model.result import SearchResult
from satcr.solver import tuning
from satcr.solver.bracket import Bracket
from satcr.solver.heuristic.pricing import NONE
from satcr.solver.lp.cuts.patterns import K5, K33, complete
from satcr.solver.lp.cuts.walks import Shape
from satcr.solver.lp.lemmas import PatternSupply
from satcr.solver.schedule import narrow
from satcr.solver.settings import Settings
from satcr.solver.small.bounding import cut_room, small_lp
from satcr.solver.small.drawing import drawing_room
from satcr.solver.small.search import OPEN, SmallRooms, search_small

K7_VERTICES, K7_EDGES = 7, 21

_DISCARDED = Fact(NONE, NONE, 0, Discarded())


def solve_small(instance: Instance, settings: Settings, many: bool = False) -> SearchResult | None:
    """The optimum and a checked drawing, without a derivation of the bound; or None.

    Unless it may be one of `many`, only a planar graph is answered, which needs no kernel of its own.
    """
    n, m = len(instance.vertices), len(instance.edges)
    is_small = n <= tuning.SMALL_MOST_VERTICES and 0 < m <= tuning.SMALL_MOST_EDGES
    is_usual = settings.lp and settings.heuristic and settings.reduce and settings.solver is None
    if not (is_small and is_usual and instance.is_plain) or settings.certify:
        return None
    began = time.monotonic()
    ends = np.fromiter(chain.from_iterable(instance.edges), np.int32, 2 * m).reshape(m, 2)
    if left_right(n, ends, _all_active(m), workspace(n, m)):
        value, crossings = 0, ((),) * m
    elif many:
        search, rooms = _prepared(n, m, threading.get_ident())
        began = time.monotonic()  # compiling is not counted
        value = search(n, ends, settings.seed % 2**62, rooms)
        if value == OPEN:
            return None
        lists = rooms.drawing.crossings
        others = tuple(lists.others[: 2 * value].tolist())
        crossings = tuple([others[start:stop] for start, stop in pairwise(lists.starts.tolist())])
    else:
        return None
    proof = LowerBound(instance, value, _DISCARDED if value else Reduction(()))
    drawing = Drawing(instance.named_edges, crossings)
    seconds = time.monotonic() - began
    return SearchResult(instance.name, "optimal", value, value, seconds, drawing, proof=proof)


@cache
def _all_active(m: int) -> Array:
    return np.ones(m, np.bool_)


@lru_cache(maxsize=64)
def _prepared(n: int, m: int, thread: int) -> tuple[Callable[..., int], SmallRooms]:
    """The kernel, and room for one thread's graphs of this size.

    It is the code for just these types, as finding them at each call costs as much as an easy graph.
    """
    lp, fits_k7 = small_lp(n, m), m >= K7_EDGES and m - n >= K7_EDGES - K7_VERTICES
    rooms = SmallRooms(drawing_room(n, m), lp, cut_room(lp, _shapes(fits_k7)))
    arguments = n, np.zeros((m, 2), np.int32), 0, rooms
    return cast(Any, search_small).compile(tuple(map(numba.typeof, arguments))), rooms


@lru_cache(maxsize=2)
def _shapes(fits_k7: bool) -> tuple[Shape, ...]:
    """K3,3 and K5, and the smallest patterns that add to those, with their lemmas proved.

    The kernel takes four, so K3,5 stands in for a K7 that could be no minor.
    """
    k8 = Instance.from_edges(complete(8))  # which has both as minors
    lemmas = PatternSupply(Bracket.of(k8, Settings()), narrow)
    graphs = complete(3, 5), complete(7) if fits_k7 else complete(3, 5)
    patterns = [pattern for pattern, _ in lemmas.fitting((edges, None) for edges in graphs)]
    for pattern in patterns:
        if pattern.lemma is None:
            for _ in lemmas.prove(pattern):
                pass
    return tuple(pattern.shape for pattern in (K33, K5, *patterns))
