"""Cuts from almost-embedded patterns: K3,3 and K5, and larger graphs whose bound is a lemma.

The walks of disjoint pattern edges cross at least as often as the pattern's parity equations demand.
For K3,3 and K5 that is a parity cut, which includes that of every Kuratowski subdivision.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations

import numpy as np

from satcr.bounds.facts import parity_cut
from satcr.bounds.rerouting import Host, pull_back, reroute
from satcr.bounds.rows import Row
from satcr.bounds.subdivisions import light_subdivisions
from satcr.model.instance import Instance
from satcr.model.pairs import Pairs
from satcr.model.proof import Fact, Ints, LowerBound, MinorBound
from satcr.planarity.compiling import Array
from satcr.planarity.embedding import workspace

LENGTH_PRICE = 2e-4
"""Added to each x, so that of two equally violated cuts the sparser wins."""


class Pattern:
    """A small plain instance. Cuts use `value` at once, but give facts only when `lemma` proves it."""

    def __init__(self, instance: Instance, value: int) -> None:
        self.pairs, self.value = Pairs(instance), value
        self.disjoint = self.pairs.number >= 0
        self.lemma: LowerBound | None = None

    @property
    def is_kuratowski(self) -> bool:
        return self is K33 or self is K5


K33 = Pattern(Instance.from_edges(((a, b) for a in range(3) for b in range(3, 6)), vertices=range(6)), 1)
K5 = Pattern(Instance.from_edges(combinations(range(5), 2)), 1)


class MinorCut(Row):
    def __init__(self, host: Pairs, pattern: Pattern, walks: Array, pairs: Ints, times: Ints) -> None:
        super().__init__(pairs, times, pattern.value)
        self.host, self.pattern, self.walks = host, pattern, walks

    def derive(self) -> Fact:
        if self.pattern.is_kuratowski:
            return parity_cut(self.host, self.pairs, self.coefficients)
        walks = tuple(tuple(walk[1 : walk[0] + 1]) for walk in self.walks.tolist())
        lemma, pattern = self.pattern.lemma, self.pattern.pairs
        # The search is not trusted to have kept its invariants.
        places = {
            (v, w)
            for (a, b), walk in zip(pattern.instance.edges, walks, strict=True)
            for v, w in ((a, walk[0]), (b, walk[-1]))
        }
        on = np.zeros((pattern.m, self.host.n), np.float32)
        for i, walk in enumerate(walks):
            on[i, walk] = 1
        if (
            not lemma
            or lemma.value != self.bound
            or len(places) != pattern.n
            or (on @ on.T)[self.pattern.disjoint].any()
        ):
            raise RuntimeError("an unsound cut: please report this bug")
        return Fact(self.pairs, self.coefficients, self.bound, MinorBound(lemma, walks))


class MinorSearch:
    """Finds cuts that the point given to `aim` violates."""

    def __init__(self, pairs: Pairs, random: np.random.Generator) -> None:
        self.pairs, self.random = pairs, random
        tails, heads = np.nonzero(pairs.edge_at >= 0)
        starts = np.searchsorted(tails, np.arange(pairs.n + 1))
        lists = [array.astype(np.uint32) for array in (starts, heads, pairs.edge_at[tails, heads])]
        self._host = Host(lists[0], lists[1], lists[2], pairs.edge_at, pairs.number)
        self._scratch = np.zeros(len(pairs), np.int64)
        self._work = workspace(pairs.n, pairs.m)

    def aim(self, x: Array) -> None:
        self._x = x
        noisy = x + LENGTH_PRICE * min(1, 2000 / len(x)) * (1 + self.random.random(len(x)))
        self._matrix = np.append(noisy, 0).astype(np.float32)[self.pairs.number]

    def from_subdivisions(self, tries: int) -> Iterator[MinorCut]:
        crossed = self._matrix.sum(axis=1, dtype=float)
        found = light_subdivisions(self.pairs.n, self.pairs.ends, crossed, tries, self._seed(), self._work)
        is_k5 = found[:, 9, 0] > 0
        yield from self._improve(K5, found[is_k5], 2, 0.0)
        yield from self._improve(K33, found[~is_k5, :9].copy(), 2, 0.0)

    def from_rows(self, rows: Sequence[Row], tries: int) -> Iterator[MinorCut]:
        """A row that is tight needs only a small improvement to be violated."""
        cuts = [row for row in rows if isinstance(row, MinorCut)]
        batches = defaultdict(list)
        for i in self.random.integers(len(cuts), size=tries).tolist() if cuts else ():
            batches[cuts[i].pattern].append(cuts[i].walks)
        for pattern, batch in batches.items():
            yield from self._improve(pattern, np.array(batch), 2, 0.3)

    def from_scratch(
        self, pattern: Pattern, tries: int, home: Sequence[int] | None = None
    ) -> Iterator[MinorCut]:
        """Start with the pattern's vertices at `home`, or else at random."""
        shape = (tries, pattern.pairs.n)
        places = (
            self.random.integers(self.pairs.n, size=shape) if home is None else np.broadcast_to(home, shape)
        )
        batch = np.full((tries, pattern.pairs.m, self.pairs.n + 1), -1, np.int16)
        batch[:, :, 1:3] = places[:, pattern.pairs.ends]
        yield from self._improve(pattern, batch, *((8, 6.0) if home is None else (3, 0.3)))

    def moved(self, cut: MinorCut, automorphism: Ints) -> MinorCut:
        walks = automorphism[np.clip(cut.walks, 0, self.pairs.n - 1)].astype(np.int16)
        walks[:, 0] = cut.walks[:, 0]
        return self._cut(cut.pattern, walks)

    def _improve(self, pattern: Pattern, batch: Array, sweeps: int, heat: float) -> Iterator[MinorCut]:
        loads = reroute(
            self._host, self._matrix, pattern.pairs.ends, pattern.disjoint, batch, sweeps, heat, self._seed()
        )
        for walks in batch[loads < 1.3 * pattern.value]:
            cut = self._cut(pattern, walks.copy())
            if cut.violation(self._x) > 1e-3:
                yield cut

    def _cut(self, pattern: Pattern, walks: Array) -> MinorCut:
        modulus = 2 if pattern.is_kuratowski else 2**62
        return MinorCut(
            self.pairs,
            pattern,
            walks,
            *pull_back(self._host, pattern.disjoint, walks, modulus, self._scratch),
        )

    def _seed(self) -> int:
        return int(self.random.integers(2**31))
