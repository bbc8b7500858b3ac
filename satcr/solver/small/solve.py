"""Settling a small plain graph in one call. What this leaves open goes to the full search."""

from __future__ import annotations

import threading
import time
from collections.abc import Callable
from functools import lru_cache
from itertools import chain, pairwise
from typing import Any, cast

import numba
import numpy as np

from satcr.base.compiling import floats
from satcr.base.vectors import LANES, padded
from satcr.graphs.planarity.embedding import left_right, workspace
from satcr.graphs.planarity.kuratowski import subdivision_room
from satcr.model.drawing import Drawing
from satcr.model.instance import Edge, Instance
from satcr.model.proof import Discarded, Fact, LowerBound, Reduction
from satcr.model.result import SearchResult
from satcr.solver.bracket import Bracket
from satcr.solver.heuristic.insertion import Annealing
from satcr.solver.heuristic.plane import as_plane, plane_memory
from satcr.solver.heuristic.routing import Prices, empty_dual
from satcr.solver.lp.cuts.patterns import K5, K33, complete
from satcr.solver.lp.cuts.pulling import Columns, Shape
from satcr.solver.lp.cuts.rerouting import Host, empty_room
from satcr.solver.lp.lemmas import Lemmas
from satcr.solver.lp.rows import empty_table
from satcr.solver.sat.backends.registry import find
from satcr.solver.schedule import narrow
from satcr.solver.settings import Settings
from satcr.solver.small.settling import MOST_CROSSINGS, Above, Below, settle

MOST_VERTICES, MOST_EDGES = 30, 45

AFTER = 60
"""So many non-planar graphs go to the full search, as for fewer this path is not worth compiling.

They go there again when they come again, so that a graph keeps its drawing.
"""

_first: set[tuple[Edge, ...]] = set()
_NONE = np.zeros(0, np.int64)
_ALL = np.ones(MOST_EDGES, np.bool_)
_DISCARDED = Fact(_NONE, _NONE, 0, Discarded())


def solve_small(instance: Instance, settings: Settings) -> SearchResult | None:
    """The optimum and a checked drawing, without a derivation of the bound; or None."""
    n, m = len(instance.vertices), len(instance.edges)
    shortcuts = settings.lp and settings.heuristic and settings.reduce and settings.solver is None
    if (
        n > MOST_VERTICES
        or not 0 < m <= MOST_EDGES
        or settings.certify
        or not (shortcuts and instance.is_plain)
    ):
        return None
    began = time.monotonic()
    ends = np.fromiter(chain.from_iterable(instance.edges), np.int32, 2 * m).reshape(m, 2)
    if left_right(n, ends, _ALL, workspace(n, m)):
        value, crossings = 0, ((),) * m
    elif len(_first) < AFTER or instance.edges in _first:
        _first.add(instance.edges)
        return None
    else:
        compiled, above, below = _rooms(n, m, threading.get_ident())
        began = time.monotonic()
        value = compiled(n, ends, settings.seed % 2**62, above, below)
        if value < 0:
            return None
        others = tuple(above.others[: 2 * value].tolist())
        crossings = tuple([others[a:b] for a, b in pairwise(above.starts.tolist())])
    proof = LowerBound(instance, value, _DISCARDED if value else Reduction(()))
    drawing = Drawing(instance.named_edges, crossings)
    return SearchResult(
        instance.name, "optimal", value, value, time.monotonic() - began, drawing, proof=proof
    )


@lru_cache(maxsize=64)
def _rooms(n: int, m: int, thread: int) -> tuple[Callable[..., int], Above, Below]:
    """With `settle` for just these types, as finding them at each call costs as much as an easy graph."""

    def ints(*shape: int) -> np.ndarray:
        return np.zeros(shape, np.int64)

    memory, backup, best = (plane_memory(n, m, m * m // 2 + m) for _ in range(3))
    plane, segments = as_plane(n, m, memory), m + 2 * MOST_CROSSINGS
    above = Above(
        plane=plane,
        best=as_plane(n, m, best),
        dual=empty_dual(plane, n, 0),
        prices=Prices(np.zeros((m, 2), np.int32), ints(m), np.ones((1, 1)), _NONE, _NONE, _NONE, np.zeros(0)),
        annealing=Annealing(ints(1, 1) + 1, _NONE, np.ones(n + m, np.bool_), backup, best, ints(m), _NONE),
        work=workspace(n + MOST_CROSSINGS, segments),
        order=ints(m),
        active=np.ones(segments, np.bool_),
        after=np.zeros((2, 2 * m), np.int32),
        starts=ints(m + 1),
        others=ints(2 * MOST_CROSSINGS),
        segments=np.zeros((2, segments, 2), np.int32),
        owner=np.zeros(segments, np.int32),
        room=ints(3 * m + MOST_CROSSINGS + 1),
    )
    shapes, size, edge_at = _shapes(m >= 21 and m - n >= 14), padded(m * m // 2), np.zeros((n, n), np.int32)
    lists = [np.zeros(length, np.uint32) for length in (n + 1, 2 * m, 2 * m)]
    point, costs = floats(4, size), floats(2, size)
    point[3] = costs[:] = 1
    columns = np.arange(size), costs[0], np.zeros((2, size), np.int32), ints(3, size + 1000)
    subdivision, marks = subdivision_room(n, m)
    below = Below(
        shapes=shapes,
        host=Host(lists[0], lists[1], lists[2], edge_at),
        room=empty_room(n, m, 6),
        columns=Columns(edge_at, np.zeros((m, m), np.int32), *columns),
        table=empty_table(600, 60_000),
        point=point,
        costs=costs,
        x=floats(m, padded(m)),
        batch=np.zeros((LANES, max(len(shape.ends) for shape in shapes), n + 2), np.int16),
        duals=np.zeros(600, np.float32),
        loads=floats(1, size),
        scores=np.zeros(m + LANES),
        numbers=ints(n + LANES),
        subdivision=subdivision,
        marks=marks,
    )
    arguments = n, np.zeros((m, 2), np.int32), 0, above, below
    return cast(Any, settle).compile(tuple(map(numba.typeof, arguments))), above, below


@lru_cache(maxsize=2)
def _shapes(fits_k7: bool) -> tuple[Shape, ...]:
    """K3,3 and K5, and with their lemmas the smallest patterns that add to those. The kernel takes four."""
    lemmas = Lemmas(
        Bracket.of(Instance.from_edges(complete(8)), Settings()), lambda one: narrow(one, find(None))
    )
    graphs = complete(3, 5), complete(7) if fits_k7 else complete(3, 5)
    patterns = [pattern for pattern, _ in lemmas.fitting((edges, None) for edges in graphs)]
    for pattern in patterns:
        for _ in lemmas.prove(pattern) if pattern.lemma is None else ():
            pass
    return tuple(pattern.shape for pattern in (K33, K5, *patterns))
