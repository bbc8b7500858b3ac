"""The SAT strategy: which questions to ask the solver about one core, and in which order.

A *threshold question* is: is there a drawing of cost at most k? Yes gives a better drawing, and no gives the
lower bound k + 1. Beside the LP, k is always one below the best drawing. On its own, the strategy climbs from
below, so that a time limit leaves a bound. It is complete: with enough time it settles any bracket.
"""

from __future__ import annotations

import math
from collections.abc import Generator, Iterator, Sequence
from contextlib import closing
from itertools import islice

from satcr.certificate.clausal import require_whole
from satcr.model.proof import Discarded, Fact, Permutation, Unsatisfiable, contradiction
from satcr.solver import tuning
from satcr.solver.bracket import Bracket
from satcr.solver.lp.facts import lowest_terms, refute
from satcr.solver.sat.backends.registry import Backend
from satcr.solver.sat.descent import Descent
from satcr.solver.sat.drawer import Drawer
from satcr.solver.sat.encoding.counting import is_unary
from satcr.solver.sat.maxsat import by_counter, by_crossings
from satcr.solver.sat.planning import plan_formula


def sat_search(bracket: Bracket, backend: Backend) -> Generator[None]:
    """Settle the bracket: by RC2 where the solver can back it, and otherwise by threshold questions."""
    total_weight = bracket.core.pairs.weights.sum()
    can_rc2 = backend.incremental and not bracket.settings.certify
    tried_strata = False
    while not bracket.done:
        goal = bracket.goal
        if goal >= total_weight:
            yield from _any_drawing(bracket, backend)
        elif bracket.ceiling < math.inf or bracket.settings.lp:
            # The LP does the climbing, and one refutation at the top is cheaper than all those below it.
            yield from _threshold(bracket, backend, int(goal))
        elif is_unary(bracket.assume(int(goal))):
            if can_rc2:
                yield from _rc2_by_counter(bracket, backend)
            else:
                yield from _threshold(bracket, backend, int(bracket.lower))
        elif can_rc2 and not tried_strata:
            tried_strata = True
            yield from _rc2_by_strata(bracket, backend)
        else:  # the weights are large, so bisect
            yield from _threshold(bracket, backend, int(bracket.lower + goal + 1) // 2)


def _threshold(bracket: Bracket, backend: Backend, most: int) -> Iterator[None]:
    """Is there a drawing of cost at most `most`? Gives up once the bracket knows."""
    assumption = bracket.assume(most)
    limit, _ = lowest_terms(bracket.core.pairs, assumption)
    descent = Descent(bracket.core.pairs, bracket.order, limit, bracket.symmetries)
    drawer = yield from _drawer(bracket, backend, descent.limits, descent.symmetries)
    with closing(drawer):
        for absurd in _answer(bracket, drawer):
            if absurd:
                bracket.offer_bound(refute(assumption, descent.conclude(absurd)))
            if not bracket.lower <= most <= bracket.goal:
                return
            yield


def _any_drawing(bracket: Bracket, backend: Backend) -> Iterator[None]:
    """Does any drawing respect the capacities? Gives up once the bracket has one."""
    drawer = yield from _drawer(bracket, backend, [], bracket.symmetries)
    with closing(drawer):
        for absurd in _answer(bracket, drawer):
            if absurd:
                bracket.offer_bound(absurd)
            if bracket.goal < bracket.core.pairs.weights.sum():
                return
            yield


def _rc2_by_counter(bracket: Bracket, backend: Backend) -> Iterator[None]:
    """Climb to the optimum, or refute the goal. The counter counts in multiples of `unit`."""
    assumption = bracket.assume(int(bracket.goal))
    limit, unit = lowest_terms(bracket.core.pairs, assumption)
    drawer = yield from _drawer(bracket, backend, [limit], bracket.symmetries)
    absurd = contradiction(Discarded())
    with closing(drawer):
        yield from drawer.load()
        known = (int(bracket.lower) + unit - 1) // unit
        with closing(by_counter(drawer, known)) as steps:
            for lower in steps:
                if lower * unit > bracket.lower:
                    bracket.offer_bound(refute(bracket.assume(lower * unit - 1), absurd))
                yield
        if drawer.crossings is None:
            bracket.offer_bound(refute(assumption, absurd))
        else:
            bracket.offer_drawing(drawer.crossings, bracket.core.cost(drawer.crossings))


def _rc2_by_strata(bracket: Bracket, backend: Backend) -> Iterator[None]:
    """A short try of RC2 on large weights. There is a drawing, so each stratum ends in one."""
    drawer = yield from _drawer(bracket, backend, [], bracket.symmetries)
    with closing(drawer):
        yield from drawer.load()
        with closing(by_crossings(drawer)) as steps:
            for lower in islice(steps, tuning.STRATIFIED_STEPS):
                if lower > bracket.lower:
                    bracket.offer_bound(refute(bracket.assume(lower - 1), contradiction(Discarded())))
                if drawer.crossings is not None:
                    bracket.offer_drawing(drawer.crossings, bracket.core.cost(drawer.crossings))
                yield


def _drawer(
    bracket: Bracket, backend: Backend, limits: Sequence[Fact], symmetries: Sequence[Permutation]
) -> Generator[None, None, Drawer]:
    settings, pairs = bracket.settings, bracket.core.pairs
    plan = yield from plan_formula(
        pairs, bracket.order, limits, symmetries, rotations=not bracket.parity_only
    )
    return Drawer(
        pairs, plan, backend, settings.seed, certify=settings.certify, parity_only=bracket.parity_only
    )


def _answer(bracket: Bracket, drawer: Drawer) -> Generator[Fact | None]:
    """Steps that yield None. In the end the bracket is handed a model, or a contradiction is yielded."""
    yield from drawer.load()
    if not (yield from drawer.solve()):
        absurd = yield from drawer.refutation()
        if bracket.parity_only and isinstance(absurd.reason, Unsatisfiable) and absurd.reason.proof:
            # A lemma serves every later search of this process, so a broken proof would spoil them all.
            require_whole(absurd.reason.proof)
        yield absurd
    elif drawer.crossings is None:
        bracket.offer_model(drawer.crossed)
    else:
        bracket.offer_drawing(drawer.crossings, bracket.core.cost(drawer.crossings))
