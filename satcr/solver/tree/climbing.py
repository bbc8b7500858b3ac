"""One tree for each threshold, from the known bound up to the goal, so that a time limit leaves a bound."""

from __future__ import annotations

import math
from collections.abc import Generator

from satcr.base.deadline import Deadline
from satcr.solver.bracket import Bracket
from satcr.solver.lp.facts import refute
from satcr.solver.tree.crew import Crew
from satcr.solver.tree.explorer import Stuck

GROWTH, LEAP = 4, 10.0
"""A tree takes some GROWTH times as long as the one before. LEAP seconds may pass without a new bound."""


def climb(bracket: Bracket, crew: Crew) -> Generator[None]:
    """The last tree but one is skipped if the last will be quick. A threshold question has only the last."""
    unit, seconds, library = bracket.core.pairs.unit, math.inf, bracket.resources.library
    # A later run could not tell which tree was under way.
    is_stored = library is not None and library.is_lasting
    while bracket.goal < math.inf:
        is_quick = seconds * GROWTH**2 < min(LEAP, bracket.deadline.left / 2)
        leaps = is_quick and bracket.goal < bracket.lower + 2 * unit and not is_stored
        step = math.inf if leaps or bracket.ceiling < math.inf else unit
        most, age = int(min(bracket.goal, bracket.lower + step - 1)), Deadline()
        try:
            refuted = yield from crew.refute(most, lambda most: bracket.lower <= most <= bracket.goal)
        except Stuck:
            if not leaps:
                return
            refuted, seconds = None, math.inf
        if refuted:
            bracket.offer_bound(refute(*refuted))
            seconds = age.elapsed
        yield
