"""The LP's side of a search, at the root: Kuratowski cuts, then larger patterns, until branching takes over.

The LP's value is only an estimate. From time to time, and whenever it seems to reach the goal, the exact
bound is derived and offered to the bracket, which holds the best bounds of the search.
"""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Generator
from contextlib import suppress

import numpy as np

from satcr.base.compiling import Array
from satcr.base.deadline import Deadline, Pace
from satcr.base.errors import SatcrError
from satcr.base.files import read_or_empty
from satcr.certificate.store.proof_store import ProofStore
from satcr.solver import tuning
from satcr.solver.bracket import Bracket
from satcr.solver.lp.branching import Brancher
from satcr.solver.lp.cuts.patterns import Pattern
from satcr.solver.lp.cutting import Cutter
from satcr.solver.lp.facts import Orbits, capacities
from satcr.solver.lp.lemmas import PatternSupply, Places
from satcr.solver.lp.relaxation import Relaxation
from satcr.solver.lp.snapshots import restore, snapshot


class LinearSearch:
    """The LP at the root of one bracket. `branching` says that its cuts have stalled.

    If `aside`, branching leaves this processor to the other strategies.
    """

    def __init__(self, bracket: Bracket, lemmas: PatternSupply, aside: bool) -> None:
        self.bracket, self.lemmas, self.aside = bracket, lemmas, aside
        self.branching = False
        pairs = bracket.core.pairs
        self.cutter = Cutter(pairs, bracket.settings, lemmas.prove)
        is_small = len(pairs) <= tuning.QUICK_PAIRS and pairs.m < tuning.QUICK_EDGES_PER_VERTEX * pairs.n
        self._is_quick = is_small and not bracket.parity_only
        self.lp = self._relaxation(Orbits(pairs) if self._is_quick else bracket.orbits)
        self._values: deque[float] = deque(maxlen=tuning.FLAT_ROUNDS)
        self._pace = Pace(tuning.BOUND_AFTER, tuning.BOUND_TIME_FRACTION)
        self._rounds = self._last_offer = self._next_try = 0

    def guide(self) -> Array | None:
        """The x of the node in hand. A branching that cannot be refuted soon leads to the optimum."""
        lp = self.cutter.last
        return lp.x if lp and (self._rounds >= tuning.GUIDE_AFTER_ROUNDS or self.is_flat) else None

    def is_early(self) -> bool:
        """Whether the first cuts are still coming thick and fast."""
        is_fresh = self._rounds < tuning.EARLY_ROUNDS and self.cutter.violation > tuning.EARLY_VIOLATION
        return is_fresh and self.gap > 1 and not self.is_flat

    @property
    def is_flat(self) -> bool:
        """Whether the root has come to rest on a whole number. Most often that is the optimum."""
        if len(self._values) < tuning.FLAT_ROUNDS:
            return False
        values = np.array(self._values)
        tolerance = tuning.FLAT_TOLERANCE + tuning.FLAT_RELATIVE_TOLERANCE * values
        return bool((np.abs(values - values[-1].round()) < tolerance).all())

    @property
    def gap(self) -> float:
        """How far the relaxation is from ending the search, in typical weights."""
        return (self.bracket.goal - self.lp.value) / self.lp.unit

    def cut(self) -> Generator[None]:
        """Raise the bound at the root. With a lasting store, start from its cuts and leave these there."""
        store, is_stalled = self.bracket.resources.store, False
        if store and store.is_lasting:
            path = store.cuts_file(self.lp.pairs.instance)
            with store.doubting(f"{path.parent.name}/{path.name}"):
                if data := read_or_empty(path):
                    is_stalled = self.restore(data)
            if not is_stalled:
                yield from self._offer()
                yield from self._saving(self._raise(), store)
        else:
            yield from self._raise()
        yield from self._offer()
        self.branching = True

    def snapshot(self, is_stalled: bool = False) -> bytes:
        return snapshot(self.lp, self.cutter, is_stalled)

    def restore(self, data: bytes) -> bool:
        """Go on from a snapshot, and say whether its cuts had stalled."""
        lp = self._relaxation(self.bracket.orbits)
        is_stalled = restore(data, lp, self.cutter, self.lemmas)
        self.lp, self._is_quick = lp, False
        lp.solve(tuning.THOROUGH_EFFORT)
        return is_stalled

    def _saving(self, steps: Generator[None], store: ProofStore) -> Generator[None]:
        """The same steps, with the cuts left in the store now and then, and at the end."""
        age, pace, is_stalled = Deadline(), Pace(tuning.SAVE_CUTS_AFTER), False
        try:
            for _ in steps:
                if pace.is_due:
                    with pace:
                        store.keep_cuts(self.lp.pairs.instance, self.snapshot())
                yield
            is_stalled = True
        finally:
            if (is_stalled or age.elapsed > tuning.SAVE_LAST_CUTS_AFTER) and not self.bracket.done:
                with suppress(SatcrError, MemoryError):  # whatever ended the search matters more
                    store.keep_cuts(self.lp.pairs.instance, self.snapshot(is_stalled))

    def _raise(self) -> Generator[None]:
        """Add cuts, of ever larger patterns, until they stall."""
        if self._is_quick:
            for _ in range(tuning.QUICK_ROUNDS):
                self.cutter.round(self.lp)
                if self.gap < 0:
                    yield from self._offer()
                yield
            if self.bracket.symmetries:
                self.lp = self._relaxation(self.bracket.orbits)
        yield from self._cut(tuning.KURATOWSKI_TOLERANCE)
        for pattern, places in self.lemmas.offers(self.lp.share):
            # A lemma far above the goal would be harder to prove than the goal itself.
            if pattern.value <= self.bracket.goal / self.lp.unit + tuning.LEMMA_ABOVE_GOAL:
                yield from self._try(pattern, places)
            yield
        yield from self._cut(tuning.LAST_TOLERANCE)

    def _try(self, pattern: Pattern, places: Places) -> Generator[None]:
        """Add the cuts of a new pattern, and give it up again if they carry little of the bound."""
        bracket, lp = self.bracket, self.lp
        is_cheap = pattern.is_k3n or pattern.value <= tuning.CHEAP_LEMMA or bool(pattern.lemma)
        if pattern.value > tuning.SLOW_LEMMA and not is_cheap and bracket.lower < lp.value - lp.unit:
            yield from self._offer()
        if self.cutter.try_pattern(lp, pattern, places):
            yield from self._cut(tuning.PATTERN_TOLERANCE, trial=None if is_cheap else pattern)
            needed = tuning.CHEAP_PATTERN_FRACTION if is_cheap else tuning.DEAR_PATTERN_FRACTION
            if not bracket.hints and lp.share(pattern) < needed:
                self.cutter.give_up(lp, pattern)

    def brancher(self) -> Brancher:
        """What solves the nodes below this root."""
        self.lemmas.keep_to_one_core()
        return Brancher(self.cutter, self.lp, self.lemmas)

    def _relaxation(self, orbits: Orbits) -> Relaxation:
        lp = Relaxation(self.cutter.pairs, orbits)
        lp.add(capacities(lp.pairs))
        return lp

    def _cut(self, tolerance: float, trial: Pattern | None = None) -> Generator[None]:
        """Add cuts until they stall.

        The lemma of a pattern on `trial` is proved only if it is worth keeping, or ends the search.
        """
        for _ in self.cutter.rounds(self.lp, lambda: self.bracket.goal, tuning.ROOT_PATIENCE, tolerance):
            self._rounds += 1
            self._values.append(self.lp.value)
            is_due = self._is_bound_due() and not (
                trial and self.lp.share(trial) < tuning.DEAR_PATTERN_FRACTION
            )
            if is_due or (self.gap < 0 and self._rounds >= self._next_try):
                with self._pace:
                    yield from self._offer()
            yield

    def _is_bound_due(self) -> bool:
        """Deriving it takes as long as a few rounds. But with no drawing, it may show there is none."""
        has_goal = self.bracket.goal < math.inf
        factor, more = tuning.BOUND_ROUNDS if has_goal else tuning.BOUND_ROUNDS_WITHOUT_DRAWING
        return self._rounds > factor * self._last_offer + more or self._pace.is_due

    def _offer(self) -> Generator[None]:
        """Derive the exact bound, if it seems to be of use, and give it to the bracket."""
        bracket, lp = self.bracket, self.lp
        wait = min(tuning.ROOT_MOST_WAIT, len(lp.rows) // tuning.ROOT_ROWS_PER_WAIT)
        self._last_offer, self._next_try = self._rounds, self._rounds + 1 + wait
        # A threshold question has no use for a bound that does not settle it.
        wanted = bracket.lower
        if -tuning.JUST_PAST_GOAL < self.gap < 0 or (bracket.ceiling < math.inf and self.cutter.patterns):
            wanted = max(wanted, bracket.goal - lp.unit + 1)
        is_doubted = bracket.goal == math.inf and bool(lp.pairs.capacities)
        if lp.value > wanted and (fact := (yield from self.cutter.bound(lp, wanted, is_doubted))):
            bracket.offer_bound(fact)
