"""The cutting-plane loop."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from satcr.bounds.facts import capacities
from satcr.bounds.kuratowski_cuts import kuratowski_cuts
from satcr.bounds.lp import Relaxation
from satcr.search.bracket import Bracket


def lp_search(bracket: Bracket) -> Iterator[None]:
    pairs = bracket.core.pairs
    random = np.random.default_rng(bracket.settings.seed)
    lp = Relaxation(pairs.weights, bracket.orbits)
    lp.add(capacities(pairs), lasting=True)
    stalled = 0
    while stalled < 8:
        cuts = kuratowski_cuts(pairs, lp.x, min(100, 2 * pairs.m), int(random.integers(2**31)))
        before = lp.value
        if lp.add([cut for _, cut in sorted(cuts, key=lambda cut: -cut[0])[:50]]):
            if not (yield from lp.solve()):
                return
            if lp.infeasible or math.ceil(lp.value - 1e-6) > bracket.lower:
                bracket.offer_bound(lp.bound())
            lp.drop_idle(3)
        stalled = stalled + 1 if lp.value < before + 1e-3 else 0
        yield
