"""Cutting planes: raise one relaxation until it passes a threshold or stalls.

A *round* looks for cuts that x violates, adds them, and solves the LP a little further. Most new cuts are
small changes to tight ones. Every other way to find cuts is a `Source`, which rests for ever more rounds
while it gives less for its work than those do.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Generator, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from satcr.base.compiling import Array, random_state
from satcr.base.vectors import LANES, padded
from satcr.model.pairs import Pairs
from satcr.model.proof import Fact
from satcr.solver import tuning
from satcr.solver.lp.cuts.cycles import CyclePairs
from satcr.solver.lp.cuts.minors import Embedder
from satcr.solver.lp.cuts.patterns import K5, K33, TWO_CYCLES, Pattern
from satcr.solver.lp.exact import Exact
from satcr.solver.lp.lemmas import Places
from satcr.solver.lp.relaxation import Relaxation
from satcr.solver.settings import Settings

Found = Iterable[tuple[Pattern, Array]]
"""Patterns, each with a batch of walks."""

Prove = Callable[[Pattern], Generator[None]]
"""Steps that give a pattern its lemma."""

FLOAT_ERROR = 1e-4
"""By so much a bound in floats must pass a threshold, before the exact one is worth deriving."""


@dataclass
class Source:
    """A way to find cuts. It is next asked in the round `due`, having rested for `period` rounds."""

    find: Callable[[Relaxation], Found]
    period: int = 1
    due: int = 0
    pattern: Pattern | None = None


class Cutter:
    """The separation routines of one graph, and the patterns that have been of use in it.

    `last` is the LP of the last round, and `violation` a running mean of how far new cuts were violated.
    """

    def __init__(self, pairs: Pairs, settings: Settings, prove: Prove | None = None) -> None:
        self.pairs, self._prove, self.certify = pairs, prove, settings.certify
        self.embedder = Embedder(pairs, random_state(settings.seed))
        self.patterns: list[tuple[Pattern, Places]] = []
        self._sources = [
            Source(self._from_subdivisions),
            Source(partial(self._afresh, K33, None), tuning.FRESH_PERIOD, due=tuning.FRESH_K33_ROUND),
            Source(partial(self._afresh, K5, None), tuning.FRESH_PERIOD, due=tuning.FRESH_K5_ROUND),
        ]
        self.last: Relaxation | None = None
        self._round, self.violation = 0, tuning.FIRST_VIOLATION

    @cached_property
    def cycles(self) -> CyclePairs:
        """From its first use on, two cycles give cuts too. They seldom help before there is a branching."""
        self._sources.append(Source(self._from_cycles))
        return CyclePairs(self.pairs)

    @cached_property
    def exact(self) -> Exact:
        return Exact(self.pairs)

    def rounds(
        self, lp: Relaxation, goal: Callable[[], float], patience: int, tolerance: float
    ) -> Iterator[None]:
        """Add cuts until `patience` rounds gain less than `tolerance` of what is missing to the goal."""
        values = []
        while True:
            self.round(lp)
            yield
            values.append(lp.value)
            # The value swings, so means are compared. A small LP needs fewer rounds to show its trend.
            span = min(patience, 2 + len(lp.rows) // tuning.ROWS_PER_TREND_ROUND)
            is_calm = (
                self.violation < tuning.CALM_VIOLATION or len(values) >= tuning.UNCALM_PATIENCE * patience
            )
            if len(values) >= 2 * span and is_calm:
                now, before = sum(values[-span:]) / span, sum(values[-2 * span : -span]) / span
                missing = max(min(goal() - now, tuning.FAR_FROM_GOAL * lp.unit), tuning.LEAST_MISSING)
                if now - before < tolerance * missing * span / patience:
                    return

    def round(self, lp: Relaxation) -> None:
        """Add cuts, and solve."""
        before = len(lp.rows)
        self._round, self.last = self._round + 1, lp
        self._aim(lp)
        usual = self._add(lp, self._from_rows(lp))
        for source in self._sources:
            is_needed = not usual and (source.period < tuning.SHORT_REST or not before)
            if source.due <= self._round or is_needed:
                if self._add(lp, source.find(lp)) > tuning.GOOD_SOURCE_YIELD * usual:
                    source.period = max(1, source.period // 2)
                else:
                    source.period = min(tuning.LONGEST_REST, 2 * source.period)
                source.due = self._round + source.period
        if len(lp.rows) == before:
            self.violation *= tuning.VIOLATION_FADING
        lp.solve()
        if self._round % tuning.ROUNDS_PER_DROP == 0:
            lp.drop_idle()

    def try_pattern(self, lp: Relaxation, pattern: Pattern, places: Places) -> bool:
        """Whether the pattern has a violated cut. If so, it is used from now on."""
        self._aim(lp)
        for _ in range(1 if places else tuning.PATTERN_TRIES):
            if self._add(lp, self._afresh(pattern, places, lp)):
                self.adopt(pattern, places)
                return True
        return False

    def adopt(self, pattern: Pattern, places: Places) -> None:
        """Look for cuts of this pattern from now on."""
        if (pattern, places) not in self.patterns:
            self.patterns.append((pattern, places))
            self._sources.append(Source(partial(self._afresh, pattern, places), pattern=pattern))

    def give_up(self, lp: Relaxation, pattern: Pattern) -> None:
        """Drop the pattern's rows, and look for no more."""
        lp.drop(pattern)
        self.patterns = [(other, places) for other, places in self.patterns if other is not pattern]
        self._sources = [source for source in self._sources if source.pattern is not pattern]

    def bound(
        self, lp: Relaxation, above: float, is_doubted: bool = False
    ) -> Generator[None, None, Fact | None]:
        """The exact bound if it seems to be `above` this, once the lemmas that it rests on are proved.

        If it `is_doubted` that there is any drawing, a contradiction is looked for first.
        """
        value = math.inf if is_doubted and lp.find_ray() else lp.polish()
        is_near_miss = above - tuning.NEAR_MISS * lp.unit < value <= above + FLOAT_ERROR
        if is_near_miss and lp.value > above + tuning.NEAR_MISS_PROMISE:
            value = lp.polish(tuning.THOROUGH_EFFORT)
        if value <= above + FLOAT_ERROR:
            return None
        for pattern in sorted(lp.patterns_in_use(), key=lambda pattern: pattern.value):
            if not pattern.is_check and pattern.lemma is None:
                assert self._prove
                yield from self._prove(pattern)
        if lp.drop_stale():
            return None
        return lp.bound(self.exact, self.certify)

    def _aim(self, lp: Relaxation) -> None:
        """The price on length is such that a row of the usual length pays about the usual violation."""
        length = (tuning.FIRST_ROW_LENGTH + lp.rows.entries) / (1 + len(lp.rows))
        self.embedder.aim(lp.x, max(tuning.LEAST_LENGTH_PRICE, self.violation) / max(length, self.pairs.m))

    def _add(self, lp: Relaxation, found: Found) -> float:
        """Add the violated cuts. Returns the violation that was found for each unit of work."""
        work, gain = self.embedder.work, 0.0
        for pattern, batch in found:
            violations = lp.cut(pattern, batch)
            if count := len(violations):
                total = float(violations.sum())
                gain += total / max(1, pattern.value) ** 0.5
                weight = min(1, tuning.VIOLATION_LEAST_WEIGHT + count / tuning.VIOLATION_FULL_WEIGHT_CUTS)
                self.violation += (total / count - self.violation) * weight
        return gain / max(tuning.LEAST_WORK, self.embedder.work - work)

    def _from_rows(self, lp: Relaxation) -> Found:
        """A row that is tight needs only a small improvement to be violated."""
        tight = lp.tight
        if not len(tight):
            return
        tries = tuning.LEAST_ROW_TRIES + tuning.TRIES_PER_TIGHT_ROW * len(tight)
        tries = min(tries, tuning.MOST_ROW_TRIES, tuning.ROW_TRIES_TIMES_EDGES // self.pairs.m)
        chosen = tight[(self.embedder.random.random(padded(tries)) * len(tight)).astype(np.int64)]
        half = LANES // 2
        for kind, rows in lp.rows.by_kind(chosen):
            # A batch takes as long as if all its lanes were filled. So the rows are rounded to whole vectors,
            # and a pattern with less than half of one takes part in only some of the rounds.
            if isinstance(kind, Pattern) and kind is not TWO_CYCLES and self._round % half < len(rows):
                rows = np.resize(rows, max(LANES, (len(rows) + half) // LANES * LANES))
                yield kind, self.embedder.improve(kind, lp.rows.walks(kind, rows), tuning.EFFORT_FROM_ROWS)

    def _from_subdivisions(self, lp: Relaxation) -> Found:
        tries = min(tuning.MOST_SUBDIVISIONS, tuning.SUBDIVISIONS_TIMES_EDGES // self.pairs.m)
        for pattern, batch in self.embedder.from_subdivisions(max(tuning.LEAST_SUBDIVISIONS, tries)):
            repeated = np.resize(batch, (LANES, *batch.shape[1:]))
            yield pattern, self.embedder.improve(pattern, repeated, tuning.EFFORT_FROM_SUBDIVISIONS)

    def _afresh(self, pattern: Pattern, places: Places, lp: Relaxation) -> Found:
        """From the rows of a pattern of the same family, mostly the nearest in size; or from nothing."""
        random = self.embedder.random
        kin = {
            kind: rows
            for kind, rows in lp.rows.by_kind(lp.tight)
            if isinstance(kind, Pattern) and kind is not pattern and len(kind.parts) == len(pattern.parts) > 0
        }
        if kin and random.random() < tuning.FROM_KIN_CHANCE:
            just_below = pattern.m - 1
            kind = min(kin, key=lambda kind: abs(kind.m - just_below) * (0.5 + random.random()))
            batch = lp.rows.walks(kind, random.choice(kin[kind], LANES))
            yield pattern, self.embedder.from_kin(pattern, kind, batch)
        else:
            yield pattern, self.embedder.from_scratch(pattern, LANES, places)

    def _from_cycles(self, lp: Relaxation) -> Found:
        self.cycles.aim(lp.x)
        self.embedder.work += tuning.CYCLES_WORK
        yield TWO_CYCLES, self.cycles.cuts(tuning.CYCLES_CUTS)
