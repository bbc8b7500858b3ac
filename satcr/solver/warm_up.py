"""Getting the kernels ready before any clock starts.

A *kernel* is a function that numba compiles at its first call, or loads from its cache on disk. The jobs here
call each kernel of a search once, on a tiny graph. If the kernels must be compiled, a second process goes
through the same jobs from the other end. Each finds in the cache what the other has done, so they end
together.
"""

from __future__ import annotations

import gc
import os
from collections.abc import Callable
from contextlib import ExitStack, closing
from functools import cache

import numpy as np

from satcr.base.compiling import random_state, when_compiling
from satcr.base.garbage import no_collecting
from satcr.graphs.planarity.planarization import planarize
from satcr.graphs.reductions import series_parallel
from satcr.model.instance import Instance
from satcr.model.pairs import Pairs
from satcr.solver.cores import Core, cores
from satcr.solver.heuristic.restarts import Heuristic
from satcr.solver.lp.cuts.cycles import CyclePairs
from satcr.solver.lp.cuts.minors import Embedder
from satcr.solver.lp.cuts.patterns import K5, complete
from satcr.solver.lp.cutting import Cutter
from satcr.solver.lp.facts import Orbits
from satcr.solver.lp.relaxation import Relaxation
from satcr.solver.settings import Settings
from satcr.workers.forks import local

_GRAPH = Instance.from_edges(complete(6))


@cache
@no_collecting()
def warm_up() -> None:
    """Compile or load every kernel, so that no time limit is spent on that."""
    available = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    with ExitStack() as stack:

        def start_helper() -> None:
            if available > 1:
                stack.enter_context(closing(local(1))).submit(_jobs_backwards, lambda _: None)

        with when_compiling(start_helper):
            for job in _JOBS:
                job()
    # This makes numba's objects old without a look at them, which would take up to a fifth of a second.
    if not gc.get_freeze_count():
        gc.freeze()
        gc.unfreeze()


@no_collecting()
def _jobs_backwards() -> None:
    for job in reversed(_JOBS):
        job()


def _heuristic() -> Heuristic:
    k4 = Instance.from_edges(complete(4))
    return Heuristic(Core(k4, series_parallel(k4.edges, range(6)), is_block=True), 0)


def _planarity() -> None:
    cores(_GRAPH)
    _heuristic().compile_start()


def _lp() -> None:
    pairs = Pairs(_GRAPH)
    lp, cutter = Relaxation(pairs, Orbits(pairs)), Cutter(pairs, Settings())
    for pattern, batch in cutter.embedder.from_subdivisions(1):
        lp.cut(pattern, batch)
        lp.rows.walks(pattern, lp.tight)
    lp.solve()
    lp.polish()
    lp.bound(cutter.exact, False)
    lp.drop_idle()


def _branching() -> None:
    pairs = Pairs(_GRAPH)
    lp = Relaxation(pairs, Orbits(pairs))
    lp.probe([], 1, np.random.default_rng(0))
    CyclePairs(pairs).aim(lp.x)


_JOBS: tuple[Callable[[], object], ...] = (
    _planarity,
    _lp,
    _branching,
    lambda: planarize(len(_GRAPH.vertices), _GRAPH.edges, [()] * len(_GRAPH.edges)),
    lambda: Embedder(Pairs(_GRAPH), random_state(0)).from_scratch(K5, 0),
    lambda: _heuristic().compile_moves(),
)
