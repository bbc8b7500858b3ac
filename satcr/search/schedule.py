"""Sharing one core among the strategies, so that none waits for another."""

from __future__ import annotations

import os
import time
from collections.abc import Callable, Generator, Iterator
from dataclasses import dataclass
from functools import partial

from satcr.backends.registry import Backend
from satcr.search.bracket import Bracket
from satcr.search.lemmas import Lemmas
from satcr.search.linear import LinearSearch
from satcr.search.packing import pack_subdivisions
from satcr.search.sat import sat_search
from satcr.search.upper import Heuristic

LP_EDGES = 1200
SAT_PAIRS = 60_000
"""Beyond these sizes the LP, and the SAT formula, would need gigabytes."""


@dataclass
class Strategy:
    """`share` is how much time it should get now, relative to the others."""

    steps: Iterator[None]
    share: Callable[[], float]
    used: float = 0.0


def narrow(bracket: Bracket, backend: Backend) -> Generator[None]:
    core, settings = bracket.core, bracket.settings
    strategies = []
    if settings.heuristic and not bracket.parity_only:
        heuristic = Heuristic(core, settings.seed)
        steps = _improve(bracket, heuristic)
        while heuristic.moves < 3 * len(core.edges) and (bracket.crossings is None or len(core.edges) < 200):
            yield next(steps)
        strategies.append(Strategy(steps, lambda: float(os.environ.get("HS", 0.2))))
    if len(core.edges) > LP_EDGES:
        strategies.append(Strategy(pack_subdivisions(bracket), lambda: 1))
    else:
        if settings.lp:
            linear = LinearSearch(bracket, Lemmas(bracket, partial(narrow, backend=backend)))
            strategies.append(Strategy(linear.steps(), lambda: 1))
        if len(core.pairs) <= SAT_PAIRS:
            strategies.append(
                Strategy(
                    sat_search(bracket, backend),
                    lambda: float(os.environ.get("SS", 0.5)) if not bracket.parity_only else 1,
                    0.03 if settings.lp else 0,
                )
            )
    try:
        while strategies:
            strategy = min(strategies, key=lambda strategy: strategy.used)
            start = time.process_time()
            if next(strategy.steps, strategy) is strategy:
                strategies.remove(strategy)
            strategy.used += (time.process_time() - start + 1e-4) / strategy.share()
            yield
    finally:
        for strategy in strategies:
            strategy.steps.close()


def _improve(bracket: Bracket, heuristic: Heuristic) -> Generator[None]:
    for _ in heuristic.steps():
        if heuristic.cost < min(bracket.upper, 2**62):
            bracket.offer_drawing(heuristic.crossings(), heuristic.cost)
        heuristic.target = int(max(bracket.lower, bracket.enough))
        yield
