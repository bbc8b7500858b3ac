"""Solving a whole instance: reduce it, narrow the bounds of each core, and put the answer together."""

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
from satcr.solver.bracket import Bracket
from satcr.solver.cores import cores
from satcr.solver.sat.backends.registry import find
from satcr.solver.schedule import narrow
from satcr.solver.settings import NO_RESOURCES, Resources, Settings
from satcr.solver.start import offer_quick_bound, share_drawing, share_parts
from satcr.solver.upper import Upper

TURN = 0.05
"""Seconds that one core of the instance is worked on before the next."""

SAT_EDGES = 350
"""Without the LP, every lower bound of a core up to this size is left to the SAT solver."""

GRACE = 1.0
"""Seconds by which checking a huge drawing may overrun a time limit. If it needs more, it is left out."""

SAVE_AFTER = 1.0
"""The least seconds between two saves of the bounds."""


def minimize(
    instance: Instance, settings: Settings, deadline: Deadline, resources: Resources = NO_RESOURCES
) -> SearchResult:
    with Search(instance, settings, resources=resources) as search:
        return search.run(deadline)


def decide(
    instance: Instance, at_most: int, settings: Settings, deadline: Deadline, relaxed: bool = False
) -> SearchResult:
    """The threshold question: is there a drawing of cost at most `at_most`? See `Result.at_most`."""
    with Search(instance, settings, at_most, relaxed) as search:
        return search.run(deadline)


class Search:
    """A search that can be run, stopped and run on.

    With `at_most` it ends once that threshold is settled. With `relaxed` as well, it also ends at a
    minimal model of the static formula, which shows that no quick refutation is to be had. Each of
    `hints` is a set of vertices that, with the rest contracted, is likely to give the LP a good lemma.
    `start` are checked results for the same instance, and no result is weaker than any of them.
    """

    def __init__(
        self,
        instance: Instance,
        settings: Settings,
        at_most: int | None = None,
        relaxed: bool = False,
        hints: Sequence[Collection[int]] = (),
        start: Sequence[SearchResult] = (),
        resources: Resources = NO_RESOURCES,
    ) -> None:
        began = time.monotonic()
        self.instance, self.settings, self.at_most = instance, settings, at_most
        self.resources = resources
        backend = find(settings.solver, settings.certify)
        found = cores(instance, settings.reduce)
        relaxed = relaxed and at_most is not None and len(found) == 1
        self._brackets = [Bracket(core, settings, resources, relaxed=relaxed) for core in found]
        for bracket in self._brackets:
            bracket.hints = hints
        self._steps = {bracket: narrow(bracket, backend) for bracket in self._brackets}
        self._upper = Upper(instance, self._brackets)
        self._floor = LowerBound(instance, 0, Reduction(()))
        for result in start:
            self._start_from(result)
        for bracket in self._brackets:
            if settings.lp or len(bracket.core.edges) > SAT_EDGES:
                offer_quick_bound(bracket)
        self._upper.start()
        self._reported: tuple[float, float] | None = None
        self._seconds = time.monotonic() - began

    def __enter__(self) -> Search:
        return self

    def __exit__(self, *_: Any) -> None:
        self.close()

    def close(self) -> None:
        while self._steps:
            self._steps.popitem()[1].close()

    @property
    def done(self) -> bool:
        lower, upper = self._bounds()
        if self.at_most is not None and not lower <= self.at_most < upper:
            return True
        return lower >= upper or not self._steps

    def run(self, deadline: Deadline, save: Callable[[SearchResult], None] | None = None) -> SearchResult:
        """`save` is given the result so far when it has changed, but for at most a tenth of the time."""
        began = deadline.elapsed
        saved, saving = self._bounds(), Pace(SAVE_AFTER, clock=deadline.clock)
        try:
            self._report()
            while not self.done and self._has_time(deadline):
                # Each core gets a drawing before any is worked on further.
                waiting = [bracket for bracket in self._steps if bracket.crossings is None]
                lower = sum(bracket.lower for bracket in self._brackets)
                upper = sum(bracket.upper for bracket in self._brackets)
                for bracket in waiting or list(self._steps):
                    self._take_turn(bracket, lower, upper, deadline)
                    if not self._has_time(deadline):
                        break
                self._report()
                if save and saving.is_due and self._bounds() != saved and not self.done:
                    saved = self._bounds()
                    with saving:
                        save(self._result(deadline.left, deadline.elapsed - began))
            if self.done:
                self.close()
            result = self._result(math.inf if self._needs_drawing() else deadline.left, 0)
        except KeyboardInterrupt:
            raise Interrupted(self.so_far(deadline.elapsed - began)) from None
        self._seconds += deadline.elapsed - began
        return dataclasses.replace(result, seconds=self._seconds)

    def so_far(self, seconds: float) -> SearchResult:
        """End the search, after a run of so many seconds that an exception cut short."""
        self.close()
        try:
            return self._result(0, seconds)
        except MemoryError:
            return self._result(-math.inf, seconds)

    def _start_from(self, result: SearchResult) -> None:
        if result.proof is not None and isinstance(result.proof.reason, Reduction):
            self._floor = max(self._floor, result.proof, key=_value)
            share_parts(result.proof.reason.parts, self._brackets)
        if result.book is not None:
            self._upper.offer_book(result.book)
        elif result.drawing is not None:
            self._upper.offer(result.drawing)
            share_drawing(result.drawing, self._brackets)

    def _needs_drawing(self) -> bool:
        """Whether the answer rests on drawings of the cores that have yet to be checked."""
        enough = max(self._bounds()[0], self.at_most or 0)
        return self._upper.promised <= enough < self._upper.cost

    def _has_time(self, deadline: Deadline) -> bool:
        """Time is set aside to check a huge drawing, unless it is too late for that."""
        left, due = deadline.left, self._upper.seconds_due
        return left > 0 and not (due > GRACE / 10 and due - GRACE <= left <= due)

    def _take_turn(self, bracket: Bracket, lower: float, upper: float, deadline: Deadline) -> None:
        """Work until a bound moves. `lower` and `upper` are the sums over all cores."""
        if self.at_most is not None:
            # What the other cores cost at least, and at most, is not available to this one.
            bracket.ceiling = self.at_most - (lower - bracket.lower)
            if len(self._brackets) == 1:
                bracket.enough = self.at_most
            elif upper < math.inf:
                bracket.enough = self.at_most - (upper - bracket.upper)
        bracket.deadline = deadline
        before, turn = (bracket.lower, bracket.upper), deadline.within(TURN)
        while not bracket.done and advance(self._steps[bracket]):
            if not bracket.done and (turn.passed or (bracket.lower, bracket.upper) != before):
                return
        self._steps.pop(bracket).close()

    def _bounds(self) -> tuple[float, float]:
        return max(_value(self._floor), sum(one.lower for one in self._brackets)), self._upper.promised

    def _report(self) -> None:
        lower, upper = bounds = self._bounds()
        if self.resources.progress and bounds != self._reported and lower < math.inf:
            self._reported = bounds
            self.resources.progress(int(lower), None if upper == math.inf else int(upper))

    def _result(self, spare: float, seconds: float) -> SearchResult:
        """The best drawing is checked if that takes about `spare` seconds at most, or there is no other."""
        best = self._upper
        if best.seconds_due <= spare + GRACE or (best.cost == math.inf and spare >= 0):
            best.settle()
        lower = self._bounds()[0]
        value = None if lower == math.inf else int(lower)
        upper = None if best.cost == math.inf else int(best.cost)
        if upper is not None and lower > upper:
            raise RuntimeError(
                f"a lower bound of {lower} for a drawing of cost {upper}: please report this bug"
            )
        parts = tuple(part for bracket in self._brackets for part in bracket.parts)
        summed = sum(bracket.lower for bracket in self._brackets) == lower
        proof = LowerBound(self.instance, value, Reduction(parts)) if summed else self._floor
        models = [
            bracket.core.whole_pairs(bracket.candidate)
            for bracket in self._brackets
            if bracket.candidate is not None
        ]
        candidate = frozenset(models[0]) if models else None
        name, seconds = self.instance.name, self._seconds + seconds
        return SearchResult(
            name,
            status_of(value, upper),
            value,
            upper,
            seconds,
            best.drawing,
            proof=proof,
            candidate=candidate,
            book=best.book,
        )


def _value(bound: LowerBound) -> float:
    return math.inf if bound.value is None else bound.value
