"""Solving a whole instance: reduce it, narrow the bounds of each core, and put the answer together.

The optimum of an instance is the sum of the optima of its non-planar cores. A `Search` keeps the bounds of
each core in a `Bracket`, and works on them in turn, so that a time limit leaves bounds on all of them.
`minimize` and `decide` run one search from start to end.
"""

from __future__ import annotations

import dataclasses
import math
import time
from collections.abc import Callable, Collection, Sequence
from typing import Any

from satcr.base.deadline import Deadline, Pace
from satcr.base.steps import advance
from satcr.model.instance import Instance
from satcr.model.proof import LowerBound, Reduction
from satcr.model.result import Interrupted, SearchResult, status_of
from satcr.solver import tuning
from satcr.solver.bracket import Bracket
from satcr.solver.cores import cores
from satcr.solver.sat.backends.registry import find
from satcr.solver.schedule import narrow
from satcr.solver.settings import NO_RESOURCES, Resources, Settings
from satcr.solver.start import offer_quick_bound, share_drawing, share_parts
from satcr.solver.upper import BestDrawing


def minimize(
    instance: Instance, settings: Settings, deadline: Deadline, resources: Resources = NO_RESOURCES
) -> SearchResult:
    """The least cost of a drawing, or bounds on it if the deadline comes first."""
    with Search(instance, settings, resources=resources) as search:
        return search.run(deadline)


def decide(instance: Instance, at_most: int, settings: Settings, deadline: Deadline) -> SearchResult:
    """The threshold question: is there a drawing of cost at most `at_most`? See `Result.at_most`."""
    with Search(instance, settings, at_most) as search:
        return search.run(deadline)


class Search:
    """A search that can be run, stopped and run on.

    With `at_most` it ends as soon as it is known whether some drawing costs at most that. Each of `hints` is
    a set of vertices that, with the rest contracted, is likely to give the LP a good lemma. `start` are
    checked results for the same instance, and no result is weaker than any of them.
    """

    def __init__(
        self,
        instance: Instance,
        settings: Settings,
        at_most: int | None = None,
        hints: Sequence[Collection[int]] = (),
        start: Sequence[SearchResult] = (),
        resources: Resources = NO_RESOURCES,
    ) -> None:
        began = time.monotonic()
        self.instance, self.settings, self.at_most = instance, settings, at_most
        self.resources = resources
        find(settings.solver, settings.certify)  # refuses a bad solver before any work
        self._brackets = [Bracket(core, settings, resources) for core in cores(instance, settings.reduce)]
        for bracket in self._brackets:
            bracket.hints = hints
        self._steps = {bracket: narrow(bracket) for bracket in self._brackets}
        """The work on each core that is not finished."""
        self._best = BestDrawing(instance, self._brackets)
        self._earlier_bound = LowerBound(instance, 0, Reduction(()))
        """The best lower bound in `start`. It may be more than the cores could take over from it."""
        for result in start:
            self._start_from(result)
        for bracket in self._brackets:
            if settings.lp or len(bracket.core.edges) > tuning.SAT_ONLY_MAX_EDGES:
                offer_quick_bound(bracket)
        self._best.start_with_book()
        self._reported: tuple[float, float] | None = None
        self._seconds = time.monotonic() - began

    def __enter__(self) -> Search:
        return self

    def __exit__(self, *_: Any) -> None:
        self.close()

    def close(self) -> None:
        """End all work, and free its solvers and processes. The bounds stay."""
        while self._steps:
            self._steps.popitem()[1].close()

    @property
    def done(self) -> bool:
        """Whether the question is answered, or no strategy has anything left to try."""
        lower, upper = self._bounds()
        if self.at_most is not None and not lower <= self.at_most < upper:
            return True
        return lower >= upper or not self._steps

    def run(self, deadline: Deadline, save: Callable[[SearchResult], None] | None = None) -> SearchResult:
        """Work until the search is done or the deadline comes. Ctrl-C raises `Interrupted`, with the result.

        `save` is given the result so far when it has changed, but for at most a tenth of the time.
        """
        began = deadline.elapsed
        saved, saving = self._bounds(), Pace(tuning.SAVE_BOUNDS_AFTER, clock=deadline.clock)
        try:
            self._report()
            while not self.done and self._has_time(deadline):
                self._take_turns(deadline)
                self._report()
                if save and saving.is_due and self._bounds() != saved and not self.done:
                    saved = self._bounds()
                    with saving:
                        save(self._result(spare=deadline.left, seconds=deadline.elapsed - began))
            if self.done:
                self.close()
            result = self._result(spare=math.inf if self._needs_drawing() else deadline.left, seconds=0)
        except KeyboardInterrupt:
            raise Interrupted(self.so_far(deadline.elapsed - began)) from None
        self._seconds += deadline.elapsed - began
        return dataclasses.replace(result, seconds=self._seconds)

    def so_far(self, seconds: float) -> SearchResult:
        """End the search, after a run of so many seconds that an exception cut short."""
        self.close()
        try:
            return self._result(spare=0, seconds=seconds)
        except MemoryError:  # do without the check of a new drawing
            return self._result(spare=-math.inf, seconds=seconds)

    def _start_from(self, result: SearchResult) -> None:
        if result.proof is not None and isinstance(result.proof.reason, Reduction):
            self._earlier_bound = max(self._earlier_bound, result.proof, key=_value)
            share_parts(result.proof.reason.parts, self._brackets)
        if result.book is not None:
            self._best.offer_book(result.book)
        elif result.drawing is not None:
            self._best.offer(result.drawing)
            share_drawing(result.drawing, self._brackets)

    def _needs_drawing(self) -> bool:
        """Whether the answer rests on drawings of the cores that have yet to be checked."""
        enough = max(self._bounds()[0], self.at_most or 0)
        return self._best.promised <= enough < self._best.cost

    def _has_time(self, deadline: Deadline) -> bool:
        """Time is set aside to check a huge drawing, unless it is too late for that."""
        left, due = deadline.left, self._best.seconds_to_check
        must_check_now = due > tuning.CHECK_NEGLIGIBLE and due - tuning.CHECK_OVERRUN <= left <= due
        return left > 0 and not must_check_now

    def _take_turns(self, deadline: Deadline) -> None:
        """One turn for each unfinished core. Each gets a drawing before any is worked on further."""
        undrawn = [bracket for bracket in self._steps if bracket.crossings is None]
        lower = sum(bracket.lower for bracket in self._brackets)
        upper = sum(bracket.upper for bracket in self._brackets)
        for bracket in undrawn or list(self._steps):
            self._pass_on_threshold(bracket, lower, upper)
            self._take_turn(bracket, deadline)
            if not self._has_time(deadline):
                break

    def _pass_on_threshold(self, bracket: Bracket, lower: float, upper: float) -> None:
        """Tell a core what the others leave of `at_most`. `lower` and `upper` are sums over all cores."""
        if self.at_most is None:
            return
        bracket.ceiling = self.at_most - (lower - bracket.lower)
        if len(self._brackets) == 1:
            bracket.enough = self.at_most
        elif upper < math.inf:
            bracket.enough = self.at_most - (upper - bracket.upper)

    def _take_turn(self, bracket: Bracket, deadline: Deadline) -> None:
        """Work on a core until one of its bounds moves, or its turn is over."""
        bracket.deadline = deadline
        before, turn = (bracket.lower, bracket.upper), deadline.within(tuning.CORE_TURN)
        while not bracket.done and advance(self._steps[bracket]):
            if not bracket.done and (turn.passed or (bracket.lower, bracket.upper) != before):
                return
        self._steps.pop(bracket).close()

    def _bounds(self) -> tuple[float, float]:
        """The lower and the upper bound on the whole instance."""
        of_cores = sum(bracket.lower for bracket in self._brackets)
        return max(_value(self._earlier_bound), of_cores), self._best.promised

    def _report(self) -> None:
        lower, upper = bounds = self._bounds()
        if self.resources.progress and bounds != self._reported and lower < math.inf:
            self._reported = bounds
            self.resources.progress(int(lower), None if upper == math.inf else int(upper))

    def _result(self, spare: float, seconds: float) -> SearchResult:
        """The result, `seconds` into this run.

        The best drawing is checked if that takes about `spare` seconds at most, or there is no other.
        """
        best = self._best
        if best.seconds_to_check <= spare + tuning.CHECK_OVERRUN or (best.cost == math.inf and spare >= 0):
            best.check()
        lower = self._bounds()[0]
        value = None if lower == math.inf else int(lower)
        upper = None if best.cost == math.inf else int(best.cost)
        if upper is not None and lower > upper:
            raise RuntimeError(
                f"a lower bound of {lower} for a drawing of cost {upper}: please report this bug"
            )
        proof = self._earlier_bound
        if sum(bracket.lower for bracket in self._brackets) == lower:
            parts = tuple(part for bracket in self._brackets for part in bracket.parts)
            proof = LowerBound(self.instance, value, Reduction(parts))
        name, status = self.instance.name, status_of(value, upper)
        return SearchResult(
            name, status, value, upper, self._seconds + seconds, best.drawing, proof=proof, book=best.book
        )


def _value(bound: LowerBound) -> float:
    return math.inf if bound.value is None else bound.value
