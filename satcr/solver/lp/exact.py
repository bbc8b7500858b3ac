"""The bound that duals prove, in integers."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from satcr.base.compiling import Array
from satcr.model.pairs import Pairs
from satcr.model.proof import Discarded, Fact, Ints, MinorBound, MinorBounds
from satcr.solver.lp.cuts.patterns import TWO_CYCLES, Pattern
from satcr.solver.lp.facts import Orbits, at_least, combine, parity_cut
from satcr.solver.lp.proximal import END, SIZE, START, add_exactly
from satcr.solver.lp.rows import Rows

FEW = 100
"""So many rows are each a step of the proof, which a person can follow. More share one step a pattern."""

CELLS = 2**23
"""A step's walks, times the size of the graph, are kept below this, as a checker needs a table that large."""


class MinorCut:
    """Σ coefficients · x[pairs] ≥ bound, from the walks of a pattern."""

    def __init__(self, host: Pairs, pattern: Pattern, walks: Array, pairs: Ints, coefficients: Ints) -> None:
        self.host, self.pattern, self.walks = host, pattern, walks
        if pattern.is_kuratowski:  # only the parity of a pair counts
            pairs = pairs[coefficients % 2 == 1]
            coefficients = np.ones_like(pairs)
        self.pairs, self.coefficients, self.bound = pairs, coefficients, pattern.value

    def violation(self, x: Array) -> float:
        return self.bound - float(x[self.pairs] @ self.coefficients)

    @cached_property
    def fact(self) -> Fact:
        if self.pattern.is_check:
            return parity_cut(self.host, self.pairs, self.coefficients)
        _require_lemma(self.pattern, self.bound)
        assert self.pattern.lemma
        walks = tuple(tuple(walk[1 : walk[0] + 1]) for walk in self.walks.tolist())
        return Fact(self.pairs, self.coefficients, self.bound, MinorBound(self.pattern.lemma, walks))


class Exact:
    """Rows over single pairs. Their entries are small integers, which 32-bit floats hold exactly."""

    def __init__(self, pairs: Pairs) -> None:
        self.pairs = pairs
        self._rows = Rows(pairs, np.arange(len(pairs)), np.ones(len(pairs), np.float32))

    def cuts(self, pattern: Pattern, batch: Array) -> list[MinorCut]:
        """For those of the walks that are an almost-embedding."""
        rows, sound = self._pull(pattern, batch)
        starts, stops = rows.field(START), rows.field(START) + rows.field(SIZE)
        columns, values = rows.table.columns, rows.table.values
        return [
            MinorCut(self.pairs, pattern, walks, columns[a:b].astype(np.int64), values[a:b].astype(np.int64))
            for walks, a, b in zip(batch[sound], starts.tolist(), stops.tolist(), strict=True)
        ]

    def total(self, pattern: Pattern, rows: Rows, chosen: Array, multipliers: Ints, certify: bool) -> Fact:
        """The sum of the chosen rows. Each was checked as it went into its table."""
        _require_lemma(pattern, pattern.value)
        times = multipliers[chosen]
        reason = _derivation(pattern, rows.walks(pattern, chosen), times) if certify else Discarded()
        if len(rows.columns.scale) < len(self.pairs):
            rows, chosen = self._pull(pattern, rows.walks(pattern, chosen))[0], np.arange(len(chosen))
        # No entry is above the square of the number of steps, which a row lists after its entries.
        steps = float((rows.field(END) - rows.field(START) - rows.field(SIZE)).max(initial=0))
        if len(rows) < len(chosen) or times.min() < 0 or float(times.sum()) * steps**2 > 2.0**62:
            raise RuntimeError("an unsound cut: please report this bug")
        each, loads = np.zeros(len(rows), np.int64), np.zeros(len(self.pairs), np.int64)
        each[chosen] = times
        add_exactly(rows.table, each, loads)
        return at_least(loads, pattern.value * int(times.sum()), reason)

    def _pull(self, pattern: Pattern, batch: Array) -> tuple[Rows, Array]:
        self._rows.table.used[0] = 0
        return self._rows, self._rows.pull(pattern, batch) > -np.inf

    def bound(
        self,
        rows: Rows,
        multipliers: Ints,
        unit: int,
        divisor: int,
        target: Ints,
        over: Orbits,
        certify: bool,
    ) -> Fact:
        """What the rows, times `unit` · `multipliers` / `divisor`, prove of target · x."""
        premises: list[Fact] = []
        times: list[int] = []
        are_few = np.count_nonzero(multipliers) <= FEW
        for kind, chosen in rows.by_kind(multipliers.nonzero()[0]):
            if isinstance(kind, Fact):
                premises += [kind] * len(chosen)
            elif certify and (are_few or kind is TWO_CYCLES):
                premises += [cut.fact for cut in self.cuts(kind, rows.walks(kind, chosen))]
            else:
                size = max(1, CELLS // (kind.m * (self.pairs.n + self.pairs.m))) if certify else len(chosen)
                for first in range(0, len(chosen), size):
                    premises.append(
                        self.total(kind, rows, chosen[first : first + size], multipliers, certify)
                    )
                    times.append(unit)
                continue
            times += [unit * multiplier for multiplier in multipliers[chosen].tolist()]
        return combine(target, premises, times, divisor, over)


def _derivation(pattern: Pattern, batch: Array, multipliers: Ints) -> MinorBounds:
    """Each walk once, and the copies in order, as that compresses well."""
    assert pattern.lemma
    rows = np.ascontiguousarray(batch[:, :, : 1 + batch[:, :, 0].max()])
    keys = rows.view(f"V{rows.strides[1]}").reshape(rows.shape[:2])
    _, first, numbers = np.unique(keys, return_index=True, return_inverse=True)
    copies = numbers.reshape(keys.shape).T.astype(np.int32)
    order = np.lexsort(copies[::-1])
    return MinorBounds(
        pattern.lemma, rows.reshape(-1, rows.shape[2])[first], copies[:, order], multipliers[order]
    )


def _require_lemma(pattern: Pattern, bound: int) -> None:
    if not pattern.is_check and (not pattern.lemma or pattern.lemma.value != bound):
        raise RuntimeError("an unsound cut: please report this bug")
