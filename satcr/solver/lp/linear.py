"""The LP's side of a search: Kuratowski cuts, then larger patterns, then branching."""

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
from satcr.certificate.store.library import Library
from satcr.solver.bracket import Bracket
from satcr.solver.lp.branching import Brancher
from satcr.solver.lp.cuts.patterns import Pattern
from satcr.solver.lp.cutting import Cutter
from satcr.solver.lp.facts import Orbits, capacities
from satcr.solver.lp.lemmas import Lemmas
from satcr.solver.lp.relaxation import Relaxation
from satcr.solver.lp.snapshots import restore, snapshot

QUICK_PAIRS, QUICK_ROUNDS = 600, 6
"""On a graph this small, a few rounds take less time than finding its symmetries, and mostly settle it."""

OFFER_AFTER, SAVE_AFTER = 0.5, 5.0
"""The least seconds between two bounds that only the clock asks for, and between two saves of the cuts."""

SHARE, DEAR_SHARE = 0.04, 0.2
"""A pattern that carries less of the bound is not worth its long rows, or a lemma that needs a search."""

SLOW_LEMMA = 25
"""A lemma of more crossings may take seconds, so the bound without it is derived first."""


class LinearSearch:
    """If `aside`, branching leaves this core to the other strategies."""

    def __init__(self, bracket: Bracket, lemmas: Lemmas, aside: bool) -> None:
        self.bracket, self.lemmas, self.aside = bracket, lemmas, aside
        self.branching = False
        pairs = bracket.core.pairs
        self.cutter = Cutter(pairs, bracket.settings, lemmas.prove)
        self._is_quick = len(pairs) <= QUICK_PAIRS and pairs.m < 3 * pairs.n and not bracket.parity_only
        self.lp = self._relaxation(Orbits(pairs) if self._is_quick else bracket.orbits)
        self._values: deque[float] = deque(maxlen=3)
        self._pace = Pace(OFFER_AFTER, 0.05)
        self._rounds = self._last_offer = self._next_try = 0

    def guide(self) -> Array | None:
        """The x of the node in hand. A branching that cannot be refuted soon leads to the optimum."""
        return self.cutter.last.x if self.cutter.last and (self._rounds >= 10 or self.is_flat) else None

    def is_early(self) -> bool:
        """Whether the first cuts are still coming thick and fast."""
        return self._rounds < 60 and self.cutter.violation > 0.08 and self.gap > 1 and not self.is_flat

    @property
    def is_flat(self) -> bool:
        """Whether the root has come to rest on a whole number. Most often that is the optimum."""
        values = np.array(self._values)
        return len(values) == 3 and bool((np.abs(values - values[-1].round()) < 0.03 + values / 1000).all())

    @property
    def gap(self) -> float:
        """How far the relaxation is from ending the search, in typical weights."""
        return (self.bracket.goal - self.lp.value) / self.lp.unit

    def cut(self) -> Generator[None]:
        """Raise the bound at the root. With a lasting library, start from its cuts and leave these there."""
        library, is_stalled = self.bracket.resources.library, False
        if library and library.is_lasting:
            path = library.cuts_file(self.lp.pairs.instance)
            with library.doubting(f"{path.parent.name}/{path.name}"):
                if data := read_or_empty(path):
                    is_stalled = self.restore(data)
            if not is_stalled:
                yield from self._offer()
                yield from self._saving(self._raise(), library)
        else:
            yield from self._raise()
        yield from self._offer()
        self.branching = True

    def snapshot(self, is_stalled: bool = False) -> bytes:
        return snapshot(self.lp, self.cutter, is_stalled)

    def restore(self, data: bytes) -> bool:
        lp = self._relaxation(self.bracket.orbits)
        is_stalled = restore(data, lp, self.cutter, self.lemmas)
        self.lp, self._is_quick = lp, False
        lp.solve(3)
        return is_stalled

    def _saving(self, steps: Generator[None], library: Library) -> Generator[None]:
        age, pace, is_stalled = Deadline(), Pace(SAVE_AFTER), False
        try:
            for _ in steps:
                if pace.is_due:
                    with pace:
                        library.keep_cuts(self.lp.pairs.instance, self.snapshot())
                yield
            is_stalled = True
        finally:
            if (is_stalled or age.elapsed > SAVE_AFTER / 10) and not self.bracket.done:
                with suppress(SatcrError, MemoryError):  # whatever ended the search matters more
                    library.keep_cuts(self.lp.pairs.instance, self.snapshot(is_stalled))

    def _raise(self) -> Generator[None]:
        """With ever larger patterns."""
        bracket = self.bracket
        if self._is_quick:
            for _ in range(QUICK_ROUNDS):
                self.cutter.round(self.lp)
                if self.gap < 0:
                    yield from self._offer()
                yield
            if bracket.symmetries:
                self.lp = self._relaxation(bracket.orbits)
        lp = self.lp
        yield from self._cut(0.3)
        for pattern, home in self.lemmas.offers(lp.share):
            is_cheap = pattern.is_claws or pattern.value <= 9 or bool(pattern.lemma)
            # A lemma far above the goal would be harder to prove than the goal itself.
            if pattern.value <= bracket.goal / lp.unit + 4:
                if pattern.value > SLOW_LEMMA and not is_cheap and bracket.lower < lp.value - lp.unit:
                    yield from self._offer()
                if self.cutter.try_pattern(lp, pattern, home):
                    yield from self._cut(0.1, None if is_cheap else pattern)
                    if not bracket.hints and lp.share(pattern) < (SHARE if is_cheap else DEAR_SHARE):
                        self.cutter.give_up(lp, pattern)
            yield
        yield from self._cut(0.05)

    def brancher(self) -> Brancher:
        self.lemmas.keep_to_one_core()
        return Brancher(self.cutter, self.lp, self.lemmas)

    def _relaxation(self, orbits: Orbits) -> Relaxation:
        lp = Relaxation(self.cutter.pairs, orbits)
        lp.add(capacities(lp.pairs))
        return lp

    def _cut(self, tolerance: float, trial: Pattern | None = None) -> Generator[None]:
        """The lemma of a pattern on `trial` is proved only if it is worth keeping, or ends the search."""
        for _ in self.cutter.rounds(self.lp, lambda: self.bracket.goal, 6, tolerance):
            self._rounds += 1
            self._values.append(self.lp.value)
            # Deriving the bound takes as long as a few rounds.
            # Without a drawing, though, it may show that there is none.
            due = 2 * self._last_offer + 30 if self.bracket.goal < math.inf else 1.3 * self._last_offer + 3
            is_due = self._rounds > due or self._pace.is_due
            is_due = is_due and not (trial and self.lp.share(trial) < DEAR_SHARE)
            if is_due or (self.gap < 0 and self._rounds >= self._next_try):
                with self._pace:
                    yield from self._offer()
            yield

    def _offer(self) -> Generator[None]:
        bracket, lp = self.bracket, self.lp
        self._last_offer, self._next_try = self._rounds, self._rounds + 1 + min(4, len(lp.rows) // 150)
        # A threshold question has no use for a bound that does not settle it.
        wanted = bracket.lower
        if -0.5 < self.gap < 0 or (bracket.ceiling < math.inf and self.cutter.patterns):
            wanted = max(wanted, bracket.goal - lp.unit + 1)
        is_doubted = bracket.goal == math.inf and bool(lp.pairs.capacities)
        if lp.value > wanted and (fact := (yield from self.cutter.bound(lp, wanted, is_doubted))):
            bracket.offer_bound(fact)
