"""Cutting planes: raise one relaxation until it passes a threshold or stalls."""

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
from satcr.solver.lp.cuts.cycles import CyclePairs
from satcr.solver.lp.cuts.minors import Embedder
from satcr.solver.lp.cuts.patterns import K5, K33, TWO_CYCLES, Pattern
from satcr.solver.lp.exact import Exact
from satcr.solver.lp.lemmas import Home
from satcr.solver.lp.relaxation import Relaxation
from satcr.solver.settings import Settings

Found = Iterable[tuple[Pattern, Array]]
Prove = Callable[[Pattern], Generator[None]]

TRIES = 160
"""Tight rows that one round tries to improve, at most."""


@dataclass
class Source:
    """A way to find new rows. It rests for ever more rounds while it gives less than the old rows do."""

    find: Callable[[Relaxation], Found]
    period: int = 1
    due: int = 0
    pattern: Pattern | None = None


class Cutter:
    """The separation routines of one graph, and the patterns that have been of use in it."""

    def __init__(self, pairs: Pairs, settings: Settings, prove: Prove | None = None) -> None:
        self.pairs, self._prove, self.certify = pairs, prove, settings.certify
        self.embedder = Embedder(pairs, random_state(settings.seed))
        self.patterns: list[tuple[Pattern, Home]] = []
        self._sources = [
            Source(self._subdivisions),
            Source(partial(self._seeds, K33, None), 4, 8),
            Source(partial(self._seeds, K5, None), 4, 6),
        ]
        self.last: Relaxation | None = None
        self._round, self.violation = 0, 0.5

    @cached_property
    def cycles(self) -> CyclePairs:
        """From its first use on, two cycles give cuts too. They seldom help before there is a branching."""
        self._sources.append(Source(self._two_cycles))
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
            span = min(patience, 2 + len(lp.rows) // 20)
            if len(values) >= 2 * span and (self.violation < 0.3 or len(values) >= 4 * patience):
                now, before = sum(values[-span:]) / span, sum(values[-2 * span : -span]) / span
                missing = min(goal() - now, 3 * lp.unit)
                if now - before < tolerance * max(missing, 0.03) * span / patience:
                    return

    def round(self, lp: Relaxation) -> None:
        """Add cuts, and solve."""
        before = len(lp.rows)
        self._round, self.last = self._round + 1, lp
        self._aim(lp)
        usual = self._add(lp, self._from_rows(lp))
        for source in self._sources:
            if source.due <= self._round or (not usual and source.period < 8 + 99 * (not before)):
                good = self._add(lp, source.find(lp)) > 0.5 * usual
                source.period = max(1, source.period // 2) if good else min(32, 2 * source.period)
                source.due = self._round + source.period
        if len(lp.rows) == before:
            self.violation *= 0.6
        lp.solve()
        if self._round % 4 == 0:
            lp.drop_idle()

    def try_pattern(self, lp: Relaxation, pattern: Pattern, home: Home) -> bool:
        """Whether the pattern has a violated cut. If so, it is used from now on."""
        self._aim(lp)
        find = partial(self._seeds, pattern, home)
        found = any(self._add(lp, find(lp)) for _ in range(1 if home else 3))
        if found:
            self.adopt(pattern, home)
        return found

    def adopt(self, pattern: Pattern, home: Home) -> None:
        if (pattern, home) not in self.patterns:
            self.patterns.append((pattern, home))
            self._sources.append(Source(partial(self._seeds, pattern, home), pattern=pattern))

    def give_up(self, lp: Relaxation, pattern: Pattern) -> None:
        lp.drop(pattern)
        self.patterns = [(other, home) for other, home in self.patterns if other is not pattern]
        self._sources = [source for source in self._sources if source.pattern is not pattern]

    def bound(
        self, lp: Relaxation, above: float, is_doubted: bool = False
    ) -> Generator[None, None, Fact | None]:
        """The exact bound if it seems to be `above` this, once the lemmas that it rests on are proved.

        If it `is_doubted` that there is any drawing, a contradiction is looked for first.
        """
        value = math.inf if is_doubted and lp.find_ray() else lp.polish()
        if above + 1e-4 >= value > above - 0.05 * lp.unit and lp.value > above + 0.01:
            value = lp.polish(3)
        if value <= above + 1e-4:
            return None
        for pattern in sorted(lp.patterns_in_use(), key=lambda pattern: pattern.value):
            if not pattern.is_check and pattern.lemma is None:
                assert self._prove
                yield from self._prove(pattern)
        if lp.drop_stale():
            return None
        return lp.bound(self.exact, self.certify)

    def _aim(self, lp: Relaxation) -> None:
        length = (100 + lp.rows.entries) / (1 + len(lp.rows))
        self.embedder.aim(lp.x, max(0.01, self.violation) / max(length, self.pairs.m))

    def _add(self, lp: Relaxation, found: Found) -> float:
        """Returns the violation that was found for each unit of work."""
        work, gain = self.embedder.work, 0.0
        for pattern, batch in found:
            gaps = lp.cut(pattern, batch)
            if len(gaps):
                total = float(gaps.sum())
                gain += total / max(1, pattern.value) ** 0.5
                self.violation += (total / len(gaps) - self.violation) * min(1, 0.1 + len(gaps) / 100)
        return gain / max(1000, self.embedder.work - work)

    def _from_rows(self, lp: Relaxation) -> Found:
        """A row that is tight needs only a small improvement to be violated."""
        tight = lp.tight
        if not len(tight):
            return
        tries = min(TRIES, 8 + 2 * len(tight), 40_000 // self.pairs.m)
        chosen = tight[(self.embedder.random.random(padded(tries)) * len(tight)).astype(np.int64)]
        for kind, rows in lp.rows.by_kind(chosen):
            # A batch takes as long as if all its lanes were filled.
            if isinstance(kind, Pattern) and kind is not TWO_CYCLES and self._round % 8 < len(rows):
                rows = np.resize(rows, max(LANES, (len(rows) + 8) // LANES * LANES))
                yield kind, self.embedder.improve(kind, lp.rows.walks(kind, rows), 0.8, 0.1)

    def _subdivisions(self, lp: Relaxation) -> Found:
        for pattern, batch in self.embedder.from_subdivisions(max(2, min(4, 2000 // self.pairs.m))):
            yield pattern, self.embedder.improve(pattern, np.resize(batch, (LANES, *batch.shape[1:])), 2, 0.3)

    def _seeds(self, pattern: Pattern, home: Home, lp: Relaxation) -> Found:
        """From the rows of a pattern of the same family, mostly the nearest below; or from nothing."""
        random = self.embedder.random
        kin = [
            (kind, rows)
            for kind, rows in lp.rows.by_kind(lp.tight)
            if isinstance(kind, Pattern) and kind is not pattern and len(kind.parts) == len(pattern.parts) > 0
        ]
        if kin and random.random() < 0.75:
            kind, rows = min(kin, key=lambda one: abs(one[0].m + 1 - pattern.m) * (0.5 + random.random()))
            yield (
                pattern,
                self.embedder.from_kin(pattern, kind, lp.rows.walks(kind, random.choice(rows, LANES))),
            )
        else:
            yield pattern, self.embedder.from_scratch(pattern, LANES, home)

    def _two_cycles(self, lp: Relaxation) -> Found:
        self.cycles.aim(lp.x)
        self.embedder.work += 1500
        yield TWO_CYCLES, self.cycles.cuts(50)
