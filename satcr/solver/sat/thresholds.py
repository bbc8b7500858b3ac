"""Lower bounds and drawings from the SAT solver. This route is complete by itself."""

from __future__ import annotations

import math
from collections.abc import Generator, Iterator, Sequence
from contextlib import closing
from itertools import islice

from satcr.certificate.clausal import require_whole
from satcr.model.proof import Discarded, Fact, Permutation, Unsatisfiable, contradiction
from satcr.solver.bracket import Bracket
from satcr.solver.lp.facts import lowest_terms, refute
from satcr.solver.sat.backends.registry import Backend
from satcr.solver.sat.descent import Descent
from satcr.solver.sat.drawer import Drawer
from satcr.solver.sat.encoding.counting import is_unary
from satcr.solver.sat.maxsat import by_counter, by_crossings
from satcr.solver.sat.recipes import make_recipe

STRATIFIED_STEPS = 100
"""With large weights RC2 wins if few cores are enough. Otherwise bisection does."""


def sat_search(bracket: Bracket, backend: Backend) -> Generator[None]:
    """Settle the bracket: by RC2 where the solver can back it, and otherwise by threshold questions."""
    weights = bracket.core.pairs.weights
    has_rc2, has_stratified = backend.incremental and not bracket.settings.certify, False
    while not bracket.done:
        goal = bracket.goal
        if goal >= weights.sum():
            yield from _feasibility(bracket, backend)
        elif bracket.ceiling < math.inf or bracket.settings.lp:
            # The LP does the climbing, and one refutation at the top is cheaper than all those below it.
            yield from threshold(bracket, backend, int(goal))
        elif not is_unary(bracket.assume(int(goal))):
            if has_rc2 and not has_stratified:
                has_stratified = True
                yield from _stratified(bracket, backend)
            else:
                yield from threshold(bracket, backend, int(bracket.lower + goal + 1) // 2)
        elif has_rc2:
            yield from _maxsat(bracket, backend)
        else:
            yield from threshold(bracket, backend, int(bracket.lower))


def threshold(bracket: Bracket, backend: Backend, most: int) -> Iterator[None]:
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


def _feasibility(bracket: Bracket, backend: Backend) -> Iterator[None]:
    drawer = yield from _drawer(bracket, backend, [], bracket.symmetries)
    with closing(drawer):
        for absurd in _answer(bracket, drawer):
            if absurd:
                bracket.offer_bound(absurd)
            if bracket.goal < bracket.core.pairs.weights.sum():
                return
            yield


def _maxsat(bracket: Bracket, backend: Backend) -> Iterator[None]:
    assumption = bracket.assume(int(bracket.goal))
    limit, unit = lowest_terms(bracket.core.pairs, assumption)
    drawer = yield from _drawer(bracket, backend, [limit], bracket.symmetries)
    absurd = contradiction(Discarded())
    with closing(drawer):
        yield from drawer.load()
        with closing(by_counter(drawer, -(-int(bracket.lower) // unit))) as steps:
            for lower in steps:
                if lower * unit > bracket.lower:
                    bracket.offer_bound(refute(bracket.assume(lower * unit - 1), absurd))
                yield
        if drawer.crossings is None:
            bracket.offer_bound(refute(assumption, absurd))
        else:
            bracket.offer_drawing(drawer.crossings, bracket.core.cost(drawer.crossings))


def _stratified(bracket: Bracket, backend: Backend) -> Iterator[None]:
    """There is a drawing, so each stratum ends in one."""
    drawer = yield from _drawer(bracket, backend, [], bracket.symmetries)
    with closing(drawer):
        yield from drawer.load()
        with closing(by_crossings(drawer)) as steps:
            for lower in islice(steps, STRATIFIED_STEPS):
                if lower > bracket.lower:
                    bracket.offer_bound(refute(bracket.assume(lower - 1), contradiction(Discarded())))
                if drawer.crossings is not None:
                    bracket.offer_drawing(drawer.crossings, bracket.core.cost(drawer.crossings))
                yield


def _drawer(
    bracket: Bracket, backend: Backend, limits: Sequence[Fact], symmetries: Sequence[Permutation]
) -> Generator[None, None, Drawer]:
    settings, pairs = bracket.settings, bracket.core.pairs
    recipe = yield from make_recipe(pairs, bracket.order, limits, symmetries, not bracket.parity_only)
    relaxed = bracket.relaxed or bracket.parity_only
    return Drawer(pairs, recipe, backend, settings.seed, settings.certify, relaxed)


def _answer(bracket: Bracket, drawer: Drawer) -> Generator[Fact | None]:
    """Hand a drawing to the bracket, or yield a contradiction at the end."""
    yield from drawer.load()
    if not (yield from drawer.solve()):
        absurd = yield from drawer.refutation()
        if bracket.parity_only and isinstance(absurd.reason, Unsatisfiable) and absurd.reason.proof:
            # A lemma serves every later search of this process, so a broken proof would spoil them all.
            require_whole(absurd.reason.proof)
        yield absurd
    elif drawer.crossings is None:
        bracket.offer_model(drawer.chosen)
    else:
        bracket.offer_drawing(drawer.crossings, bracket.core.cost(drawer.crossings))
