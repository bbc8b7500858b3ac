"""The bound that duals prove, in integers.

Any multipliers ≥ 0 give a sound bound: add up the rows, and where the sum has more on a pair than that pair
weighs, give up the excess, as x ≤ 1. So the LP, with its floats, only suggests the multipliers. Its rows are
over orbits of pairs and are scaled, so they are made again here from their walks, over single pairs. A cut
counts only once its pattern has a lemma.
"""

from __future__ import annotations

from functools import cached_property
from typing import NamedTuple

import numpy as np

from satcr.base.compiling import Array
from satcr.model.pairs import Pairs
from satcr.model.proof import Discarded, Fact, Ints, MinorBound, MinorBounds
from satcr.solver import tuning
from satcr.solver.lp.cuts.patterns import TWO_CYCLES, Pattern
from satcr.solver.lp.cuts.walks import FIRST_VERTEX, LENGTH
from satcr.solver.lp.facts import Orbits, at_least, combine, parity_cut
from satcr.solver.lp.rows import Rows
from satcr.solver.lp.table import add_exactly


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
        """The cut with its reason. Raises an error if it needs a lemma that is not proved."""
        if self.pattern.is_check:
            return parity_cut(self.host, self.pairs, self.coefficients)
        _require_lemma(self.pattern, self.bound)
        assert self.pattern.lemma
        walks = tuple(tuple(walk[FIRST_VERTEX : walk[LENGTH] + 1]) for walk in self.walks.tolist())
        return Fact(self.pairs, self.coefficients, self.bound, MinorBound(self.pattern.lemma, walks))


class RoundedDuals(NamedTuple):
    """The multiplier of row c is `numerators[c]` · `unit` / `denominator`."""

    numerators: Ints
    denominator: int
    unit: int


class Exact:
    """Rows over single pairs. Their entries are small integers, which 32-bit floats hold exactly."""

    def __init__(self, pairs: Pairs) -> None:
        self.pairs = pairs
        self._rows = Rows(pairs, np.arange(len(pairs)), np.ones(len(pairs), np.float32))

    def cuts(self, pattern: Pattern, batch: Array) -> list[MinorCut]:
        """A cut for each almost-embedding in the batch."""
        rows = self._rows
        rows.truncate(0)
        is_sound = rows.append_sound(pattern, batch)
        starts, stops = rows["start"], rows["start"] + rows["size"]
        columns, values = rows.table.columns, rows.table.values
        return [
            MinorCut(self.pairs, pattern, walks, columns[a:b].astype(np.int64), values[a:b].astype(np.int64))
            for walks, a, b in zip(batch[is_sound], starts.tolist(), stops.tolist(), strict=True)
        ]

    def bound(self, rows: Rows, duals: RoundedDuals, target: Ints, over: Orbits, certify: bool) -> Fact:
        """What the rows, times these duals and averaged `over` the orbits, prove of target · x."""
        multipliers, divisor, unit = duals
        premises: list[Fact] = []
        times: list[int] = []
        are_few = np.count_nonzero(multipliers) <= tuning.FEW_CUTS
        for kind, chosen in rows.by_kind(multipliers.nonzero()[0]):
            if isinstance(kind, Fact):
                premises += [kind] * len(chosen)
                times += [unit * multiplier for multiplier in multipliers[chosen].tolist()]
            elif certify and (are_few or kind is TWO_CYCLES):
                premises += [cut.fact for cut in self.cuts(kind, rows.walks(kind, chosen))]
                times += [unit * multiplier for multiplier in multipliers[chosen].tolist()]
            else:
                cells = kind.m * (self.pairs.n + self.pairs.m)
                size = max(1, tuning.STEP_CELLS // cells) if certify else len(chosen)
                for first in range(0, len(chosen), size):
                    some = chosen[first : first + size]
                    premises.append(self._total(kind, rows, some, multipliers[some], certify))
                    times.append(unit)
        return combine(target, premises, times, divisor, over)

    def _total(self, pattern: Pattern, rows: Rows, chosen: Array, times: Ints, certify: bool) -> Fact:
        """The sum of the chosen rows, each so many times. Each was checked as it went into its table."""
        _require_lemma(pattern, pattern.value)
        reason = _derivation(pattern, rows.walks(pattern, chosen), times) if certify else Discarded()
        if len(rows.columns.scale) < len(self.pairs):  # its columns are orbits
            self._rows.truncate(0)
            self._rows.append_sound(pattern, rows.walks(pattern, chosen))
            rows, chosen = self._rows, np.arange(len(chosen))
        # No entry is above the square of the number of steps, which a row lists after its entries.
        steps = float((rows["end"] - rows["start"] - rows["size"]).max(initial=0))
        may_overflow = float(times.sum()) * steps**2 > 2**62
        if len(rows) < len(chosen) or times.min() < 0 or may_overflow:
            raise RuntimeError("an unsound cut: please report this bug")
        each, loads = np.zeros(len(rows), np.int64), np.zeros(len(self.pairs), np.int64)
        each[chosen] = times
        add_exactly(rows.table, each, loads)
        return at_least(loads, pattern.value * int(times.sum()), reason)


def _derivation(pattern: Pattern, batch: Array, multipliers: Ints) -> MinorBounds:
    """Each walk once, and the copies in order, as that compresses well."""
    assert pattern.lemma
    rows = np.ascontiguousarray(batch[:, :, : 1 + batch[:, :, LENGTH].max()])
    # Each walk is seen as one string of bytes, so that equal ones can be found by sorting.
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
