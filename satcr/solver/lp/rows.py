"""The rows of an LP, held in arrays. Most are dropped again, so a fact is derived only on demand."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from satcr.base.compiling import Array
from satcr.base.vectors import padded
from satcr.model.pairs import Pairs
from satcr.model.proof import Fact, Ints
from satcr.solver.lp.cuts.patterns import Pattern
from satcr.solver.lp.cuts.pulling import Columns, pull_back, read_walks
from satcr.solver.lp.proximal import END, KIND, Table, keep_rows

ALWAYS = -1e20
"""The violation to ask for if every sound row is wanted."""

_NOWHERE = np.zeros((1, 1), np.float32)


class Rows:
    """Pair p adds `scale[of[p]]` to the column `of[p]`. A row's KIND is its place in `kinds`."""

    def __init__(self, pairs: Pairs, of: Ints, scale: Array) -> None:
        self.pairs = pairs
        self.kinds: list[Pattern | Fact] = []
        room = np.zeros((2, len(pairs)), np.int32), np.empty((3, len(pairs) + pairs.n + 1000), np.int64)
        self.columns = Columns(pairs.edge_at, pairs.number, of, scale, *room)
        self.table = empty_table(256, 16384)

    def __len__(self) -> int:
        return int(self.table.used[0])

    @property
    def entries(self) -> int:
        return int(self.table.rows[len(self) - 1, END]) if len(self) else 0

    def field(self, which: int) -> Array:
        return self.table.rows[: len(self), which]

    def numbers(self, which: int) -> Array:
        return self.table.numbers[: len(self), which]

    def kind(self, kind: Pattern | Fact) -> int:
        if kind not in self.kinds:
            self.kinds.append(kind)
        return self.kinds.index(kind)

    def pull(
        self, pattern: Pattern, batch: Array, wanted: float = ALWAYS, z: Array = _NOWHERE, step: float = 0.0
    ) -> Array:
        """Append the rows of these walks that z violates by more than `wanted`. Gives that, or −∞."""
        gaps, done, kind = np.full(len(batch), -np.inf), 0, self.kind(pattern)
        while True:
            done = pull_back(
                self.columns, pattern.shape, batch, done, kind, self.table, z, step, wanted, gaps
            )
            if done == len(batch):
                return gaps
            self._grow()

    def append(self, fact: Fact) -> None:
        of, scale = self.columns.of, self.columns.scale
        values = np.bincount(of[fact.pairs], fact.coefficients, len(scale)) * scale
        used = np.flatnonzero(values)
        c, start, size = len(self), self.entries, padded(len(used))
        while c == len(self.table.rows) or start + size > len(self.table.values):
            self._grow()
        count, rows, numbers, columns, entries = self.table
        columns[start : start + size] = entries[start : start + size] = 0
        columns[start : start + len(used)], entries[start : start + len(used)] = used, values[used]
        rows[c], numbers[c] = (start, len(used), start + size, self.kind(fact), 0, 0), (fact.bound, 0, 0)
        count[0] += 1

    def walks(self, pattern: Pattern, chosen: Array) -> Array:
        batch = np.zeros((len(chosen), pattern.m, self.pairs.n + 2), np.int16)
        read_walks(self.table, chosen, pattern.m, batch)
        return batch

    def by_kind(self, chosen: Array) -> Iterator[tuple[Pattern | Fact, Array]]:
        kind = self.table.rows[chosen, KIND]
        for k in np.bincount(kind).nonzero()[0].tolist():
            yield self.kinds[k], chosen[kind == k]

    def keep(self, kept: Array) -> None:
        keep_rows(self.table, kept.nonzero()[0], self.table)

    def take(self, other: Rows, kept: Array) -> None:
        """Become a copy of these rows of a table over the same columns."""
        self.kinds, self.table = (
            list(other.kinds),
            empty_table(len(other.table.rows), len(other.table.values)),
        )
        keep_rows(other.table, kept.nonzero()[0], self.table)

    def _grow(self) -> None:
        old, full = self.table, len(self) == len(self.table.rows)
        self.table = empty_table(len(old.rows) * (4 if full else 1), len(old.values) * (1 if full else 3))
        keep_rows(old, np.arange(old.used[0]), self.table)


def empty_table(rows: int, entries: int) -> Table:
    heads = np.zeros(1, np.int64), np.empty((rows, 6), np.int32), np.empty((rows, 3), np.float32)
    return Table(*heads, np.empty(entries, np.int32), np.empty(entries, np.float32))
