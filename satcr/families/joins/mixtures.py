"""The LP of one stage: is there a mixture of the unnamed stars that keeps within all budgets?

Types and budgets enter it only as they are needed. If there is no mixture, the dual is the count that ends
the case. The LP is not trusted: the count is added up again in integers.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cache, lru_cache
from itertools import compress, product
from typing import Any

import highspy
import numpy as np

from satcr.base.compiling import Array
from satcr.families import tuning
from satcr.families.joins.budgets import Budget, Claim, Count, Stage, added_up, inequality
from satcr.families.joins.cases import Case
from satcr.families.joins.model import types_on

TINY = 1e-6


class Mixtures:
    """After `count` has returned None, `present` has the types of a mixture and `amounts` their numbers."""

    def __init__(
        self, case: Case, stage: Stage, barred: Array, budgets: Iterable[Budget], types: Iterable[int]
    ) -> None:
        self.case, self.stage, self.barred = case, stage, barred
        self.types = types_on(stage.claim.formula.m)
        self.present, self.amounts = list(types), np.zeros(0)
        self.tight: list[Budget] = []
        self._budgets, self._columns = list(dict.fromkeys(budgets)), list(self.present)
        self._known: dict[Budget, list[float]] = {}
        self._stars: list[int] = []

    def count(self, kleitman: bool) -> Count | None:
        """A count that no mixture of the types that are not barred can meet, if there is one."""
        while True:
            self._columns = [star for star in self._columns if not self.barred[star]]
            if not self._columns:
                self._columns = [int((self.barred + self.case.with_graph + self.types.with_star(0)).argmin())]
                if self.barred[self._columns[0]]:
                    return ()
            excess, duals = self._solve()
            if excess <= TINY:
                broken = [budget for budget in self._broken(kleitman) if budget not in self._budgets]
                if not broken:
                    return None
                self._budgets += broken
                continue
            count = tuple((w, b) for w, b in zip(whole_numbers(duals), self._budgets, strict=True) if w > 0)
            total = added_up(self.stage, count)
            shares = total.shares(self.case, self.barred)
            if total.is_exceeded(self.case, self.stage, int(shares.min())):
                return count
            bar = shares[self._columns].min()
            if shares.min() >= bar:
                return None  # Rounding has spoilt the dual. Naming another star is still sound.
            for _ in range(tuning.NEW_TYPES):
                if shares[star := int(shares.argmin())] < bar:
                    self._columns.append(star)
                    shares[star] = bar

    def _rows(self, budgets: list[Budget], columns: list[int]) -> tuple[Array, Array]:
        """The budgets as matrix · amounts ≤ room, with n written as a sum of the amounts."""
        rows = [self._known.get(budget) or self._row(budget) for budget in budgets]
        factors = np.zeros((len(rows), len(self._stars) + 3))
        for i, row in enumerate(rows):
            factors[i, : len(row)] = row
        matrix = factors[:, 3:] @ self.types.between(self._stars, columns) + factors[:, 1:2]
        return matrix + factors[:, 2:3] * self.case.with_graph[columns], factors[:, 0]

    def _row(self, budget: Budget) -> list[float]:
        """The room, and the factors of 1, of c, and of d with each of `_stars`."""
        row = inequality(self.stage, budget)
        self._stars += [star for star in row.weights if star not in self._stars]
        room = row.allowed - row.spent(self.case) - row.growth / 2 * self.stage.others
        self._known[budget] = [
            room,
            -row.growth / 2,
            row.graph,
            *(row.weights.get(s, 0) for s in self._stars),
        ]
        return self._known[budget]

    def _solve(self) -> tuple[float, Array]:
        """Minimise the largest excess over a budget, down to −1."""
        rows, room = self._rows(self._budgets, self._columns)
        matrix = np.ones((len(rows) + 1, len(self._columns) + 1))
        matrix[0, 0], matrix[1:, 0], matrix[1:, 1:] = 0, -1, rows
        others, most = self.stage.others, np.inf if self.stage.onwards else self.stage.others
        values, duals = minimize_first(matrix, [others] + [-np.inf] * len(rows), [most, *room], -1.0)
        used = np.flatnonzero(values[1:] > TINY)
        self.present, self.amounts = [self._columns[i] for i in used], values[1:][used]
        self.tight = list(compress(self._budgets, matrix[1:] @ values > room - tuning.TIGHT_SLACK))
        return values[0], -duals[1:]

    def _broken(self, kleitman: bool) -> list[Budget]:
        """The budgets that the mixture exceeds most."""
        case, stage, stars = self.case, self.stage, list(self.stage.stars)
        among = self.types.between(stars, stars).astype(float)
        np.fill_diagonal(among, 0)
        on_star = self.types.between(stars, self.present) @ self.amounts + among.sum(1)
        own = case.with_graph[stars]
        on_graph = case.within + own.sum() + case.with_graph[self.present] @ self.amounts
        steps = (self.amounts.sum() - stage.others) / 2
        subsets = _subsets(len(stars))
        sizes, on_subset = (
            subsets.sum(1).astype(int),
            subsets @ on_star - (subsets @ among * subsets).sum(1) / 2,
        )
        allowed = _allowances(stage.claim, len(stars), stage.n, stage.onwards) @ (1 - steps, steps)
        excesses = on_subset + subsets @ own - allowed[0, sizes], on_subset + on_graph - allowed[1, sizes]
        found = [
            Budget(rule, tuple(np.flatnonzero(subsets[i]).tolist()))
            for rule, excess in zip(_RULES[: 1 + kleitman], excesses, strict=False)
            for i in np.argsort(-excess)[: tuning.NEW_BUDGETS]
            if excess[i] > TINY
        ]
        if -on_graph - case.within > allowed[2, 0] + TINY:
            found.append(Budget("counting"))
        return found or (self._with_new_stars() if kleitman and len(stars) == 1 else [])

    def _with_new_stars(self) -> list[Budget]:
        """Budgets that add the star which crosses the mixture least. Deeper down they do not pay."""
        met = np.zeros(len(self.types), np.float32)
        for star, amount in zip(self.present, self.amounts, strict=True):
            met += self.types.with_star(star) * np.float32(amount)
        beside, instead = int((met + self.types.with_star(0)).argmin()), int(met.argmin())
        found = [Budget("induction", (0,), (int((met + self.case.with_graph).argmin()),))]
        for copies in tuning.ADDED_COPIES:
            found += [
                Budget("kleitman", (), (beside,) * copies),
                Budget("kleitman", (0,), (instead,) * copies),
            ]
        matrix, room = self._rows(found, self.present)
        excess = matrix @ self.amounts - room
        return [found[i] for i in np.argsort(-excess)[: tuning.NEW_BUDGETS] if excess[i] > TINY]


_RULES: Any = "induction", "kleitman", "counting"


@lru_cache(256)
def _allowances(claim: Claim, named: int, n: int, onwards: bool) -> Array:
    """By rule, by the number of stars that are deleted, and for n and n + 2."""
    allowance = Stage(claim, (), n, onwards).allowance
    return np.array([[[allowance(r, i, k) for k in (n, n + 2)] for i in range(named + 1)] for r in _RULES])


@cache
def _subsets(size: int) -> Array:
    return np.array(list(product((0.0, 1.0), repeat=size)))


@cache
def _highs() -> Any:
    highs = highspy.Highs()
    for option, value in (("output_flag", False), ("presolve", "off"), ("solver", "simplex")):
        highs.setOptionValue(option, value)
    return highs


def minimize_first(
    matrix: Array, lower: Sequence[float], upper: Sequence[float], floor: float
) -> tuple[Array, Array]:
    """The x with the least x[0] ≥ `floor`, x[1:] ≥ 0 and `lower` ≤ matrix · x ≤ `upper`; and the duals."""
    (height, width), highs = matrix.shape, _highs()
    first = np.eye(1, width)[0]
    bounds = floor * first, np.full(width, np.inf), np.array(lower, float), np.array(upper, float)
    entries = np.arange(matrix.size, dtype=np.int32)
    by_rows = entries[::width].copy(), entries % width, matrix.ravel()
    highs.passModel(width, height, matrix.size, 2, 1, 0, first, *bounds, *by_rows, np.zeros(width, np.int32))
    highs.run()
    solution = highs.getSolution()
    return np.array(solution.col_value), np.array(solution.row_dual)


def whole_numbers(values: Array) -> list[int]:
    """Small integers in the same ratio, if there are any."""
    shares, scale = (values / max(values.max(), TINY)).tolist(), 1
    for share in shares:
        if abs(share * scale - round(share * scale)) > TINY:
            scale *= (
                Fraction(share * scale).limit_denominator(tuning.LARGEST_COUNT_WEIGHT // scale).denominator
            )
    return [round(share * scale) for share in shares]
