"""The search for almost-embedded patterns that a point x loads little."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from satcr.base.compiling import Array, floats
from satcr.base.vectors import padded
from satcr.graphs.planarity.embedding import workspace
from satcr.model.pairs import Pairs
from satcr.solver.lp.cuts.patterns import K5, K33, Pattern
from satcr.solver.lp.cuts.rerouting import NOISE, UNROUTED, Host, empty_room, reroute
from satcr.solver.lp.cuts.subdivisions import light_subdivisions
from satcr.solver.lp.exact import Exact, MinorCut

LENGTH_PRICE = 2e-4


class Embedder:
    """Finds batches of walks, as in `rerouting`. `work` counts the shortest walks that this has taken."""

    def __init__(self, pairs: Pairs, state: Array) -> None:
        self.pairs, self.state, self.work = pairs, state, 0
        tails, heads = (pairs.edge_at >= 0).nonzero()
        lists = np.searchsorted(tails, np.arange(pairs.n + 1)), heads, pairs.edge_at[tails, heads]
        unsigned = [array.astype(np.uint32) for array in lists]
        self._host = Host(unsigned[0], unsigned[1], unsigned[2], pairs.edge_at)
        self._room = empty_room(pairs.n, pairs.m, 4)
        self._x = floats(pairs.m, padded(pairs.m))
        self._priced = np.zeros(len(pairs) + 1, np.float32)
        self._noise = 1 + np.resize(NOISE, len(pairs) + 1024)

    @cached_property
    def random(self) -> np.random.Generator:
        return np.random.default_rng(int(self.state[0]) % 2**32)

    def aim(self, x: Array, length_price: float) -> None:
        """Each pair costs about `length_price` more than x, so that of two violated cuts the sparser wins."""
        at = int(self.state[0] >> 30) & 1023
        self._priced[:-1] = x + np.float32(length_price) * self._noise[at : at + len(x)]
        self._x[:, : self.pairs.m] = self._priced.take(self.pairs.number)

    def improve(
        self,
        pattern: Pattern,
        batch: Array,
        sweeps: float,
        heat: float,
        first: Sequence[int] = (),
        pinned: int = 0,
    ) -> Array:
        """Move the vertices `first`, and then each about `sweeps` times, with noise that dies away.

        In the first `pinned` moves a vertex stays where it is.
        """
        if pattern.degree > len(self._room.price):
            self._room = empty_room(self.pairs.n, self.pairs.m, pattern.degree)
        moves = int(sweeps * pattern.n)
        self.work += padded(len(batch)) * (moves + len(first)) * 2 * pattern.m // pattern.n
        order = np.array(first, np.int64)
        reroute(
            self._host,
            self._x,
            pattern.ends,
            pattern.weight,
            batch,
            order,
            pinned,
            moves,
            heat,
            self._room,
            self.state,
        )
        return batch

    def from_subdivisions(self, tries: int) -> Iterator[tuple[Pattern, Array]]:
        pairs = self.pairs
        found = light_subdivisions(
            pairs.n, pairs.ends, self._x.sum(axis=1), tries, self.state, workspace(pairs.n, pairs.m)
        )
        self.work += 500 * tries
        is_k5 = found[:, 9, 0] > 0
        for pattern, batch in ((K5, found[is_k5]), (K33, found[~is_k5, :9].copy())):
            if len(batch):
                yield pattern, batch

    def from_scratch(self, pattern: Pattern, tries: int, home: Sequence[int] | None = None) -> Array:
        """Start with the pattern's vertices at `home`, or else at random."""
        shape = (tries, pattern.n)
        places = (
            self.random.integers(self.pairs.n, size=shape) if home is None else np.broadcast_to(home, shape)
        )
        batch = np.full((tries, pattern.m, self.pairs.n + 2), UNROUTED, np.int16)
        batch[:, :, 1:3] = places[:, pattern.ends]
        return self.improve(pattern, batch, *((7, 6.0) if home is None else (4, 0.3)), (), pattern.n)

    def from_kin(self, pattern: Pattern, kin: Pattern, batch: Array) -> Array:
        """Start from walks for a pattern with as many parts. Vertices are left out, or copied and moved."""
        image: list[int] = []
        for size, theirs in zip(pattern.parts, kin.parts, strict=True):
            start = sum(kin.parts[: int(len(image) > 0)])
            image += sorted((start + np.resize(self.random.permutation(theirs), size)).tolist())
        position = {edge: i for i, edge in enumerate(kin.edges)}
        source = [position.get((image[a], image[b]), -1) for a, b in pattern.edges]
        grown = batch[:, source].copy()
        for i, (a, _) in enumerate(pattern.edges):
            if source[i] < 0:  # an edge between two copies is a single vertex
                j, side = np.argwhere(kin.ends == image[a])[0]
                grown[:, i, 0], grown[:, i, 1] = (
                    1,
                    batch[np.arange(len(batch)), j, batch[:, j, 0] if side else 1],
                )
        copies = [v for v in range(1, pattern.n) if image[v] == image[v - 1]]
        return self.improve(pattern, grown, 2 if copies else 1, 0.2, copies)


class MinorSearch:
    """The same search for an LP that holds its own rows. It gives cuts that the point of `aim` violates."""

    def __init__(self, pairs: Pairs, random: np.random.Generator) -> None:
        self.pairs, self.random = pairs, random
        self._embedder, self._exact = Embedder(pairs, random.integers(2**62, size=1)), Exact(pairs)

    def aim(self, x: Array) -> None:
        self._x = x
        self._embedder.aim(x, LENGTH_PRICE * min(1, 2000 / len(x)))

    def from_subdivisions(self, tries: int) -> Iterator[MinorCut]:
        for pattern, batch in self._embedder.from_subdivisions(tries):
            yield from self._violated(pattern, self._embedder.improve(pattern, batch, 2, 0.0))

    def from_rows(self, rows: Sequence[object], tries: int) -> Iterator[MinorCut]:
        """A row that is tight needs only a small improvement to be violated."""
        cuts = [row for row in rows if isinstance(row, MinorCut)]
        batches = defaultdict(list)
        for i in self.random.integers(len(cuts), size=tries).tolist() if cuts else ():
            batches[cuts[i].pattern].append(cuts[i].walks)
        for pattern, batch in batches.items():
            yield from self._violated(pattern, self._embedder.improve(pattern, np.array(batch), 2, 0.3))

    def from_scratch(
        self, pattern: Pattern, tries: int, home: Sequence[int] | None = None
    ) -> Iterator[MinorCut]:
        return self._violated(pattern, self._embedder.from_scratch(pattern, tries, home))

    def _violated(self, pattern: Pattern, batch: Array) -> Iterator[MinorCut]:
        return iter([cut for cut in self._exact.cuts(pattern, batch) if cut.violation(self._x) > 1e-3])
