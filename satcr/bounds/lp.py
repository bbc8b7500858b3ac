"""The linear relaxation: a column for each orbit of pairs, and the exact bound that its duals prove."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from itertools import compress

import numpy as np

from satcr.bounds.facts import Orbits, combine, contradiction
from satcr.bounds.rows import Row
from satcr.model.proof import Fact, Ints
from satcr.planarity.compiling import Array

PRECISION = 2**26
"""Duals are rounded to integers over this denominator."""


class Relaxation(ABC):
    """Minimise weights · x over 0 ≤ x ≤ 1. The weights, and what the rows assume, must be symmetric.

    An LP has a symmetric optimum, so one column serves a whole orbit. Nothing here is trusted: `value`
    only says what `bound`, in integers, can be expected to prove. The engines work in typical weights.
    """

    def __init__(self, weights: Ints, orbits: Orbits) -> None:
        self.weights, self.orbits = weights, orbits
        self.unit = typical_weight(weights)
        self.rows: list[Row] = []
        self.duals = np.zeros(0)
        self.x = np.zeros(len(weights))
        self.value = 0.0
        self.infeasible = False
        self._costs = weights[orbits.leader] / self.unit
        self._entries: list[tuple[Ints, Array]] = []
        self._keys: list[float] = []
        self._fingerprint = np.random.default_rng(0).integers(2**30, size=len(orbits)).astype(float)
        self._idle = np.zeros(0, np.int64)

    def add(self, rows: Iterable[Row], duals: Array | None = None) -> int:
        """Add those rows that are new, with a guess at their duals if there is one."""
        known, before, guesses = set(self._keys), len(self.rows), []
        for i, row in enumerate(rows):
            columns, values = row.pairs, row.coefficients.astype(float)
            if self.orbits.symmetries:
                values = np.bincount(self.orbits.of[columns], values)
                columns = np.flatnonzero(values)
                values = values[columns]
            key = float(self._fingerprint[columns] @ values) + row.bound
            if key not in known or row.lasting:
                known.add(key)
                self.rows.append(row)
                self._entries.append((columns, values))
                self._keys.append(key)
                guesses.append(0 if duals is None else duals[i])
        self.duals = np.append(self.duals, guesses)
        self._idle = np.append(self._idle, np.zeros(len(guesses), np.int64))
        return len(self.rows) - before

    def drop(self, gone: Array) -> None:
        kept = (~gone).tolist()
        self.rows, self._entries = list(compress(self.rows, kept)), list(compress(self._entries, kept))
        self._keys, self.duals, self._idle = (
            list(compress(self._keys, kept)),
            self.duals[~gone],
            self._idle[~gone],
        )

    def drop_idle(self) -> None:
        self.drop((self._idle >= self.patience) & ~np.array([row.lasting for row in self.rows], bool))

    @property
    def in_use(self) -> list[Row]:
        return list(compress(self.rows, (self.duals * PRECISION * self.unit >= 1).tolist()))

    def bound(self) -> Fact:
        """What the duals prove exactly: a bound on the objective, or a contradiction."""
        multipliers = [int(times) for times in (self.duals * PRECISION * self.unit).tolist() if times >= 1]
        premises, target = [row.fact for row in self.in_use], self.weights * (not self.infeasible)
        fact = combine(target, premises, multipliers, 1 if self.infeasible else PRECISION, self.orbits)
        return contradiction(fact.reason) if fact.is_contradiction else fact

    def _matrix(self, first: int = 0) -> tuple[Array, Array, Array, Array]:
        """The rows from `first` on: where each starts, then columns, values and bounds."""
        columns, values = zip(*self._entries[first:], strict=True)
        starts = np.cumsum([0, *map(len, columns)])
        bounds = np.array([row.bound for row in self.rows[first:]], float)
        return starts, np.concatenate(columns), np.concatenate(values), bounds

    patience: int
    """How many solves a row may stay slack."""

    @abstractmethod
    def solve(self) -> Iterator[None]:
        """Bring `x`, `duals`, `value` and `infeasible` up to date, or at least nearer."""


def typical_weight(weights: Ints) -> int:
    paid = weights[weights > 0]
    return int(np.median(paid)) if len(paid) else 1
