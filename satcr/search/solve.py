"""Solving a whole instance: reduce it, narrow the bounds of each core, and put the answer together."""

from __future__ import annotations

import math
import time
from collections.abc import Collection, Sequence
from typing import Any

from satcr.backends.registry import find
from satcr.model.drawing import Drawing
from satcr.model.instance import Instance
from satcr.model.proof import LowerBound, Reduction
from satcr.model.result import Interrupted, Result, Status
from satcr.search.bracket import Bracket
from satcr.search.cores import cores, lift
from satcr.search.deadline import Deadline
from satcr.search.schedule import narrow
from satcr.search.settings import Settings

TURN = 0.05
"""Seconds that one core of the instance is worked on before the next."""

HUGE = 20_000
"""Checking a drawing with more crossings takes time that must be set aside."""


def minimize(instance: Instance, settings: Settings, deadline: Deadline) -> Result:
    with Search(instance, settings) as search:
        return search.run(deadline)


def decide(
    instance: Instance, at_most: int, settings: Settings, deadline: Deadline, relaxed: bool = False
) -> Result:
    """The threshold question: is there a drawing of cost at most `at_most`? See `Result.at_most`."""
    with Search(instance, settings, at_most, relaxed) as search:
        return search.run(deadline)


class Search:
    """A search that can be run, stopped and run on.

    With `at_most` it ends once that threshold is settled. With `relaxed` as well, it also ends at a
    minimal model of the static formula, which shows that no quick refutation is to be had. Each of
    `hints` is a set of vertices that, with the rest contracted, is likely to give the LP a good lemma.
    """

    def __init__(
        self,
        instance: Instance,
        settings: Settings,
        at_most: int | None = None,
        relaxed: bool = False,
        hints: Sequence[Collection[int]] = (),
    ) -> None:
        began = time.monotonic()
        self.instance, self.settings, self.at_most = instance, settings, at_most
        backend = find(settings.solver, settings.certify)
        found = cores(instance, settings.reduce)
        relaxed = relaxed and at_most is not None and len(found) == 1
        self._brackets = [Bracket(core, settings, relaxed) for core in found]
        for bracket in self._brackets:
            bracket.hints = hints
        self._steps = {bracket: narrow(bracket, backend) for bracket in self._brackets}
        self._drawing: Drawing | None = None
        self._lifted = math.inf
        self._lifting_seconds = 0.0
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

    def run(self, deadline: Deadline) -> Result:
        began = deadline.elapsed
        try:
            while not self.done and self._has_time(deadline):
                # Each core gets a drawing before any is worked on further.
                waiting = [bracket for bracket in self._steps if bracket.crossings is None]
                lower, upper = self._bounds()
                for bracket in waiting or list(self._steps):
                    self._take_turn(bracket, lower, upper, deadline)
                    if not self._has_time(deadline):
                        break
                self._report()
            self._lift()
        except KeyboardInterrupt:
            self.close()
            self._lift()
            raise Interrupted(self._result(deadline.elapsed - began)) from None
        if self.done:
            self.close()
        return self._result(deadline.elapsed - began)

    def _has_time(self, deadline: Deadline) -> bool:
        unchecked = self._lifting_seconds and self._bounds()[1] < self._lifted
        return deadline.left > (self._lifting_seconds if unchecked else 0)

    def _take_turn(self, bracket: Bracket, lower: float, upper: float, deadline: Deadline) -> None:
        """Work until a bound moves. `lower` and `upper` are those of the whole instance."""
        if self.at_most is not None:
            # What the other cores cost at least, and at most, is not available to this one.
            bracket.ceiling = self.at_most - (lower - bracket.lower)
            if len(self._brackets) == 1:
                bracket.enough = self.at_most
            elif upper < math.inf:
                bracket.enough = self.at_most - (upper - bracket.upper)
        before, turn = (bracket.lower, bracket.upper), deadline.within(TURN)
        while not bracket.done and next(self._steps[bracket], bracket) is not bracket:
            if not bracket.done and (turn.passed or (bracket.lower, bracket.upper) != before):
                return
        self._steps.pop(bracket).close()

    def _bounds(self) -> tuple[float, float]:
        upper = sum(bracket.upper for bracket in self._brackets)
        return sum(bracket.lower for bracket in self._brackets), upper

    def _report(self) -> None:
        lower, upper = bounds = self._bounds()
        if self.settings.progress and bounds != self._reported and lower < math.inf:
            self._reported = bounds
            self.settings.progress(int(lower), None if upper == math.inf else int(upper))
        if upper > HUGE and self._drawing is None:
            self._lift()

    def _lift(self) -> None:
        upper = self._bounds()[1]
        if upper < self._lifted:
            began = time.monotonic()
            drawn = [(bracket.core, bracket.crossings or ()) for bracket in self._brackets]
            self._drawing, self._lifted = lift(self.instance, drawn), upper
            self._lifting_seconds = (time.monotonic() - began) * (self._drawing.crossing_count > HUGE)

    def _result(self, seconds: float) -> Result:
        self._seconds += seconds
        lower = sum(bracket.lower for bracket in self._brackets)
        value = None if lower == math.inf else int(lower)
        upper = None if self._drawing is None else self._drawing.cost(self.instance)
        if upper is not None and lower > upper:
            raise RuntimeError(
                f"a lower bound of {lower} for a drawing of cost {upper}: please report this bug"
            )
        status: Status = "infeasible" if value is None else "optimal" if value == upper else "bounded"
        parts = tuple(part for bracket in self._brackets for part in bracket.parts)
        proof = LowerBound(self.instance, value, Reduction(parts))
        models = [
            bracket.core.whole_pairs(bracket.candidate)
            for bracket in self._brackets
            if bracket.candidate is not None
        ]
        candidate = frozenset(models[0]) if models else None
        return Result(
            self.instance.name, status, value, upper, self._seconds, self._drawing, proof, candidate
        )
