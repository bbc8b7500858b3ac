"""The rows of an LP: a `RowTable` that grows as needed, and knows where each row comes from.

A row is a cut, made from the walks of a pattern, or a fact that was given, such as a capacity or the
assumption of a branch. Most cuts are dropped again, so a cut becomes a `Fact` only when a bound rests on it.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from satcr.base.compiling import Array
from satcr.base.vectors import padded
from satcr.model.pairs import Pairs
from satcr.model.proof import Fact, Ints
from satcr.solver.lp.cuts.inequalities import Candidates, append_cuts, read_walks, with_room
from satcr.solver.lp.cuts.patterns import Pattern
from satcr.solver.lp.cuts.walks import empty_batch
from satcr.solver.lp.table import empty_table, keep_rows

FIRST_ROWS, FIRST_ENTRIES = 256, 16384
"""The room in a new table."""

_NO_POINT = np.zeros(1, np.float32)


class Rows:
    """Pair p adds `scale[of[p]]` to the column `of[p]`. A row's `kind` is a place in `kinds`.

    `rows["dual"]` is a field of `ROW` for all the rows, as a view that can be written to.
    """

    def __init__(self, pairs: Pairs, of: Ints, scale: Array) -> None:
        self.pairs = pairs
        self.kinds: list[Pattern | Fact] = []
        self.columns = with_room(pairs.edge_at, pairs.number, of, scale)
        self.table = empty_table(FIRST_ROWS, FIRST_ENTRIES)

    def __len__(self) -> int:
        return int(self.table.used[0])

    def __getitem__(self, field: str) -> Array:
        return self.table.rows[field][: len(self)]

    @property
    def entries(self) -> int:
        """How much of the table the rows take up, with their walks."""
        count = len(self)
        return int(self.table.rows["end"][count - 1]) if count else 0

    def kind(self, kind: Pattern | Fact) -> int:
        """Its place in `kinds`, where it is added if it is new."""
        if kind not in self.kinds:
            self.kinds.append(kind)
        return self.kinds.index(kind)

    def append_violated(self, pattern: Pattern, batch: Array, z: Array, step: float, wanted: float) -> Array:
        """As `append_cuts`. Returns the violation of each candidate that became a row, and else −∞."""
        violations, done, kind = np.full(len(batch), -np.inf), 0, self.kind(pattern)
        candidates = Candidates(pattern.shape, kind, batch, violations)
        while True:
            done += append_cuts(self.table, self.columns, candidates, z, step, wanted)
            if done == len(batch):
                return violations
            self._grow()
            candidates = Candidates(pattern.shape, kind, batch[done:], violations[done:])

    def append_sound(self, pattern: Pattern, batch: Array) -> Array:
        """Append a row for each almost-embedding in the batch, violated or not. Returns which those are."""
        return self.append_violated(pattern, batch, _NO_POINT, step=0.0, wanted=-np.inf) > -np.inf

    def append(self, fact: Fact) -> None:
        """Append the fact as a row. Pairs that share a column add up."""
        of, scale = self.columns.of, self.columns.scale
        values = np.bincount(of[fact.pairs], fact.coefficients, len(scale)) * scale
        used = np.flatnonzero(values)
        c, start = len(self), self.entries
        stop, end = start + len(used), start + padded(len(used))
        while c == len(self.table.rows) or end > len(self.table.values):
            self._grow()
        table = self.table
        table.columns[start:stop], table.values[start:stop] = used, values[used]
        table.columns[stop:end] = table.values[stop:end] = 0
        table.rows[c] = 0
        row = table.rows[c]
        row["start"], row["size"], row["end"] = start, len(used), end
        row["kind"], row["bound"] = self.kind(fact), fact.bound
        table.used[0] += 1

    def walks(self, pattern: Pattern, chosen: Array) -> Array:
        """The batch from which these rows of the pattern were made."""
        batch = empty_batch(len(chosen), pattern.m, self.pairs.n)
        read_walks(self.table, chosen, pattern.m, batch)
        return batch

    def by_kind(self, chosen: Array) -> Iterator[tuple[Pattern | Fact, Array]]:
        """Each kind that occurs among these rows, with those that are of it."""
        kind = self.table.rows["kind"][chosen]
        for k in np.bincount(kind).nonzero()[0].tolist():
            yield self.kinds[k], chosen[kind == k]

    def keep(self, is_kept: Array) -> None:
        keep_rows(self.table, is_kept.nonzero()[0], self.table)

    def truncate(self, count: int) -> None:
        """Keep only the first so many rows."""
        self.table.used[0] = count

    def copy_from(self, other: Rows) -> None:
        """Become a copy of rows over the same columns."""
        self.kinds = list(other.kinds)
        self.table = empty_table(len(other.table.rows), len(other.table.values))
        keep_rows(other.table, np.arange(len(other)), self.table)

    def _grow(self) -> None:
        old = self.table
        if len(self) == len(old.rows):
            self.table = empty_table(4 * len(old.rows), len(old.values))
        else:
            self.table = empty_table(len(old.rows), 3 * len(old.values))
        keep_rows(old, np.arange(old.used[0]), self.table)
