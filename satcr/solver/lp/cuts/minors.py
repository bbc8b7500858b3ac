"""The search for almost-embeddings of patterns (see `walks`) whose cuts a point x violates.

`rerouting` improves an almost-embedding, and this module gives it its starts: Kuratowski subdivisions, random
places, the walks of a related pattern, and those of cuts that are already tight.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from satcr.base.compiling import Array, floats
from satcr.base.vectors import padded
from satcr.model.pairs import Pairs
from satcr.solver import tuning
from satcr.solver.lp.cuts.patterns import K5, K33, Pattern
from satcr.solver.lp.cuts.rerouting import NOISE, Host, Schedule, reroute, rerouting_room
from satcr.solver.lp.cuts.subdivisions import light_subdivisions
from satcr.solver.lp.cuts.walks import FIRST_VERTEX, LENGTH, UNROUTED, empty_batch
from satcr.solver.lp.exact import Exact, MinorCut

NOISE_SHIFTS = 1024
"""The noise on the prices of the pairs is one fixed array, shifted by less than this."""


class Embedder:
    """Finds batches of walks. `work` counts the shortest walks that this has taken."""

    def __init__(self, pairs: Pairs, state: Array) -> None:
        self.pairs, self.state, self.work = pairs, state, 0
        tails, heads = (pairs.edge_at >= 0).nonzero()
        self._host = Host(
            starts=np.searchsorted(tails, np.arange(pairs.n + 1)).astype(np.uint32),
            heads=heads.astype(np.uint32),
            edges=pairs.edge_at[tails, heads].astype(np.uint32),
            edge_at=pairs.edge_at,
            x=floats(pairs.m, padded(pairs.m)),
        )
        self._room = rerouting_room(pairs.n, pairs.m, K5.degree)
        self._priced = np.zeros(len(pairs) + 1, np.float32)  # the last, for edges that meet, stays 0
        self._noise = 1 + np.resize(NOISE, len(pairs) + NOISE_SHIFTS)

    @cached_property
    def random(self) -> np.random.Generator:
        return np.random.default_rng(int(self.state[0]) % 2**32)

    def aim(self, x: Array, length_price: float) -> None:
        """Search at x from now on.

        Each pair costs about `length_price` more than x, so that of two violated cuts the sparser wins.
        """
        shift = int(self.state[0] >> 30) % NOISE_SHIFTS
        self._priced[:-1] = x + np.float32(length_price) * self._noise[shift : shift + len(x)]
        self._host.x[:, : self.pairs.m] = self._priced.take(self.pairs.number)

    def improve(
        self,
        pattern: Pattern,
        batch: Array,
        effort: tuple[float, float],
        first: Sequence[int] = (),
        pinned: int = 0,
    ) -> Array:
        """Change the batch in place, and return it. `first` and `pinned` are as in `Schedule`.

        `effort` is about how often each vertex then moves, and the heat with which they start.
        """
        sweeps, heat = effort
        if pattern.degree > len(self._room.price):
            self._room = rerouting_room(self.pairs.n, self.pairs.m, pattern.degree)
        schedule = Schedule(np.array(first, np.int64), int(sweeps * pattern.n), pinned, heat)
        self.work += padded(len(batch)) * (schedule.more + len(first)) * 2 * pattern.m // pattern.n
        reroute(self._host, pattern.shape, batch, schedule, self._room, self.state)
        return batch

    def from_subdivisions(self, tries: int) -> Iterator[tuple[Pattern, Array]]:
        """Kuratowski subdivisions that x crosses little, as they are."""
        crossed = self._host.x.sum(axis=1)
        found = light_subdivisions(self.pairs.n, self.pairs.ends, crossed, tries, self.state)
        self.work += tuning.SUBDIVISION_WORK * tries
        is_k5 = found[:, -1, LENGTH] > 0
        for pattern, batch in ((K5, found[is_k5]), (K33, found[~is_k5, : K33.m].copy())):
            if len(batch):
                yield pattern, batch

    def from_scratch(self, pattern: Pattern, tries: int, places: Sequence[int] | None = None) -> Array:
        """Start with the pattern's vertices at these places, or else at random."""
        if places is None:
            starts = self.random.integers(self.pairs.n, size=(tries, pattern.n))
            effort = tuning.EFFORT_FROM_RANDOM_PLACES
        else:
            starts = np.broadcast_to(places, (tries, pattern.n))
            effort = tuning.EFFORT_FROM_GIVEN_PLACES
        batch = empty_batch(tries, pattern.m, self.pairs.n)
        batch[:, :, LENGTH] = UNROUTED
        batch[:, :, FIRST_VERTEX : FIRST_VERTEX + 2] = starts[:, pattern.ends]
        return self.improve(pattern, batch, effort, pinned=pattern.n)

    def from_kin(self, pattern: Pattern, kin: Pattern, batch: Array) -> Array:
        """Start from the walks of another Kn or Ka,b. Vertices are left out, or copied and moved."""
        image: list[int] = []  # the vertex of `kin` for each of the pattern
        start = 0
        for size, theirs in zip(pattern.parts, kin.parts, strict=True):
            image += sorted((start + np.resize(self.random.permutation(theirs), size)).tolist())
            start += theirs
        position = {edge: i for i, edge in enumerate(kin.edges)}
        source = [position.get((image[a], image[b]), -1) for a, b in pattern.edges]
        grown = batch[:, source].copy()
        for i, (a, _) in enumerate(pattern.edges):
            if source[i] < 0:  # the walk between two copies of a vertex is just that vertex
                j, side = np.argwhere(kin.ends == image[a])[0]
                at = batch[:, j, LENGTH] if side else FIRST_VERTEX
                grown[:, i, LENGTH], grown[:, i, FIRST_VERTEX] = 1, batch[np.arange(len(batch)), j, at]
        copies = [v for v in range(1, pattern.n) if image[v] == image[v - 1]]
        effort = tuning.EFFORT_FROM_SMALLER_PATTERN if copies else tuning.EFFORT_FROM_LARGER_PATTERN
        return self.improve(pattern, grown, effort, first=copies)


class MinorSearch:
    """The same search for an LP that holds its own rows. It gives cuts that the point of `aim` violates."""

    def __init__(self, pairs: Pairs, random: np.random.Generator) -> None:
        self.pairs, self.random = pairs, random
        self._embedder, self._exact = Embedder(pairs, random.integers(2**62, size=1)), Exact(pairs)

    def aim(self, x: Array) -> None:
        self._x = x
        share = min(1, tuning.OWN_LP_FULL_PRICE_PAIRS / len(x))
        self._embedder.aim(x, tuning.OWN_LP_LENGTH_PRICE * share)

    def from_subdivisions(self, tries: int) -> Iterator[MinorCut]:
        for pattern, batch in self._embedder.from_subdivisions(tries):
            improved = self._embedder.improve(pattern, batch, tuning.OWN_LP_EFFORT_FROM_SUBDIVISIONS)
            yield from self._violated(pattern, improved)

    def from_rows(self, rows: Sequence[object], tries: int) -> Iterator[MinorCut]:
        """Start from cuts among these rows. A tight one needs little improvement to be violated."""
        cuts = [row for row in rows if isinstance(row, MinorCut)]
        if not cuts:
            return
        batches = defaultdict(list)
        for i in self.random.integers(len(cuts), size=tries).tolist():
            batches[cuts[i].pattern].append(cuts[i].walks)
        for pattern, batch in batches.items():
            improved = self._embedder.improve(pattern, np.array(batch), tuning.OWN_LP_EFFORT_FROM_ROWS)
            yield from self._violated(pattern, improved)

    def from_scratch(
        self, pattern: Pattern, tries: int, places: Sequence[int] | None = None
    ) -> Iterator[MinorCut]:
        """Start with the pattern's vertices at these places, or else at random."""
        return self._violated(pattern, self._embedder.from_scratch(pattern, tries, places))

    def _violated(self, pattern: Pattern, batch: Array) -> Iterator[MinorCut]:
        cuts = self._exact.cuts(pattern, batch)
        return iter([cut for cut in cuts if cut.violation(self._x) > tuning.OWN_LP_VIOLATION])
