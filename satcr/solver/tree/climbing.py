"""Raising a lower bound by branching: one tree for each threshold, from the known bound up to the goal.

The tree for the goal alone would settle the question, but gives nothing until it is finished. The trees below
it cost little in comparison, as each is several times smaller than the next, and so a time limit leaves a
bound.
"""

from __future__ import annotations

import math
from collections.abc import Generator

from satcr.base.deadline import Deadline
from satcr.solver import tuning
from satcr.solver.bracket import Bracket
from satcr.solver.lp.facts import refute
from satcr.solver.tree.coordinator import Coordinator
from satcr.solver.tree.explorer import Stuck


def climb(bracket: Bracket, coordinator: Coordinator) -> Generator[None]:
    """Refute one threshold after another. A threshold question needs only the last."""

    def is_open(most: int) -> bool:
        return bracket.lower <= most <= bracket.goal

    last_seconds = math.inf
    while bracket.goal < math.inf:
        leaps = _may_leap(bracket, last_seconds)
        if leaps or bracket.ceiling < math.inf:
            most = int(bracket.goal)
        else:
            most = int(min(bracket.goal, bracket.lower + bracket.core.pairs.unit - 1))
        age = Deadline()
        try:
            refuted = yield from coordinator.refute(most, is_open)
        except Stuck:
            if not leaps:
                return
            refuted, last_seconds = None, math.inf  # go back for the tree that was skipped
        if refuted:
            bracket.offer_bound(refute(refuted.assumption, refuted.contradiction))
            last_seconds = age.elapsed
        yield


def _may_leap(bracket: Bracket, last_seconds: float) -> bool:
    """Whether to skip the last tree but one, because the last will be quick."""
    store = bracket.resources.store
    if store is not None and store.is_lasting:  # a later run could not tell which tree was under way
        return False
    two_are_left = bracket.goal < bracket.lower + 2 * bracket.core.pairs.unit
    expected_seconds = last_seconds * tuning.TREE_GROWTH**2
    return two_are_left and expected_seconds < min(tuning.TREE_LEAP, bracket.deadline.left / 2)
