"""The LP that looks for a count: a weighted sum of budgets that no counterexample of one stage can keep.

A *mixture* says how many of the unnamed stars have each type, in real numbers. Every budget is linear in
these amounts, so an LP tells whether some mixture keeps within all budgets. If none does, then by Farkas's
lemma the duals are the weights of a count. The LP is not trusted: the count is added up again in integers.

There are up to 61,440 types, and a budget for each set of named stars. So both enter the LP only as they are
needed, the types by column generation and the budgets as cutting planes.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache, lru_cache
from itertools import compress, product
from typing import get_args

import numpy as np

from satcr.base.compiling import Array
from satcr.families import tuning
from satcr.families.joins.budgets import Budget, Count, JoinClaim, Rule, Stage, added_up, inequality
from satcr.families.joins.cases import JoinCase
from satcr.families.joins.programs import TINY, minimize_first, whole_numbers
from satcr.families.joins.star_types import types_on

ROOM, PER_STAR, WITH_GRAPH, WITH_TYPES = range(4)
"""The places in a row of factors: the right side, and what an unnamed star is charged for being there, for
a crossing with G, and from `WITH_TYPES` on for a crossing with each of some types."""


class Mixtures:
    """The LP of one stage. It starts from these budgets and types, and takes no type that is `barred`.

    The caller may bar more types between two calls of `count`, by changing that array.
    """

    def __init__(
        self, case: JoinCase, stage: Stage, barred: Array, budgets: Iterable[Budget], types: Iterable[int]
    ) -> None:
        self.case, self.stage, self.barred = case, stage, barred
        self.types = types_on(stage.claim.formula.m)
        self.present, self.amounts = list(types), np.zeros(0)
        """After `count` has returned None, the types of a mixture and their numbers."""
        self.tight: list[Budget] = []
        """The budgets that leave this mixture little room."""
        self._budgets, self._columns = list(dict.fromkeys(budgets)), list(self.present)
        self._factors: dict[Budget, list[float]] = {}
        self._charged: list[int] = []
        """The types whose crossings with an unnamed star some budget counts."""

    def count(self, kleitman: bool) -> Count | None:
        """A count that no mixture of the types that are not barred can meet, if there is one.

        Without `kleitman`, it uses no budget of that rule.
        """
        while self._has_a_column():
            excess, duals = self._solve()
            if excess <= TINY:
                broken = [budget for budget in self._broken(kleitman) if budget not in self._budgets]
                if not broken:
                    return None
                self._budgets += broken
                continue
            weighted = zip(whole_numbers(duals), self._budgets, strict=True)
            count = tuple((weight, budget) for weight, budget in weighted if weight > 0)
            total = added_up(self.stage, count)
            shares = total.shares(self.case, self.barred)
            if total.is_exceeded(self.case, self.stage, int(shares.min())):
                return count
            if not self._add_cheaper_types(shares):
                return None  # Rounding has spoilt the dual. Naming another star is still sound.
        return ()  # no type is left, so there is no other star

    def _has_a_column(self) -> bool:
        """Drop the barred types. If no column is left, take the type that crosses G and the first least."""
        self._columns = [star for star in self._columns if not self.barred[star]]
        if not self._columns:
            self._columns = [int((self.barred + self.case.with_graph + self.types.with_star(0)).argmin())]
        return not self.barred[self._columns[0]]

    def _add_cheaper_types(self, shares: Array) -> bool:
        """Add the types with the least shares, if these are below those of all columns. Changes `shares`."""
        least_so_far, before = shares[self._columns].min(), len(self._columns)
        for _ in range(tuning.NEW_TYPES):
            star = int(shares.argmin())
            if shares[star] >= least_so_far:
                break
            self._columns.append(star)
            shares[star] = least_so_far
        return len(self._columns) > before

    def _rows(self, budgets: list[Budget], columns: list[int]) -> tuple[Array, Array]:
        """The budgets as matrix · amounts ≤ room, with n written as a sum of the amounts."""
        rows = [self._factors.get(budget) or self._new_factors(budget) for budget in budgets]
        factors = np.zeros((len(rows), WITH_TYPES + len(self._charged)))
        for i, row in enumerate(rows):
            factors[i, : len(row)] = row
        with_types = factors[:, WITH_TYPES:] @ self.types.between(self._charged, columns)
        with_graph = factors[:, WITH_GRAPH, None] * self.case.with_graph[columns]
        return with_types + factors[:, PER_STAR, None] + with_graph, factors[:, ROOM]

    def _new_factors(self, budget: Budget) -> list[float]:
        """The right side grows with each unnamed star. That growth goes to the left, as a negative charge."""
        row = inequality(self.stage, budget)
        self._charged += [star for star in row.share_of_types if star not in self._charged]
        growth_per_star = row.growth / 2
        room = row.allowed - row.spent(self.case) - growth_per_star * self.stage.unnamed
        with_types = (row.share_of_types.get(star, 0) for star in self._charged)
        self._factors[budget] = [room, -growth_per_star, row.share_of_graph, *with_types]
        return self._factors[budget]

    def _solve(self) -> tuple[float, Array]:
        """Minimise the largest excess over a budget, down to −1. Returns it, and the budgets' duals."""
        rows, room = self._rows(self._budgets, self._columns)
        # Column 0 is the excess, which eases each budget. Row 0 adds up the amounts.
        matrix = np.ones((len(rows) + 1, len(self._columns) + 1))
        matrix[0, 0], matrix[1:, 0], matrix[1:, 1:] = 0, -1, rows
        fewest = self.stage.unnamed
        most = np.inf if self.stage.onwards else fewest
        values, duals = minimize_first(matrix, [fewest] + [-np.inf] * len(rows), [most, *room], floor=-1.0)
        excess, amounts = values[0], values[1:]
        used = np.flatnonzero(amounts > TINY)
        self.present, self.amounts = [self._columns[i] for i in used], amounts[used]
        self.tight = list(compress(self._budgets, matrix[1:] @ values > room - tuning.TIGHT_SLACK))
        return excess, -duals[1:]

    def _broken(self, kleitman: bool) -> list[Budget]:
        """The budgets that the mixture exceeds most. All sets of named stars are tried at once."""
        case, stage, named = self.case, self.stage, list(self.stage.stars)
        among_named = self.types.between(named, named).astype(float)
        np.fill_diagonal(among_named, 0)
        with_stars = self.types.between(named, self.present) @ self.amounts + among_named.sum(1)
        with_graph = case.with_graph[named]
        all_on_graph = case.within + with_graph.sum() + case.with_graph[self.present] @ self.amounts

        subsets = _subsets(len(named))
        sizes = subsets.sum(1).astype(int)
        # A crossing between two stars of a subset is in the first sum twice.
        subset_with_stars = subsets @ with_stars - (subsets @ among_named * subsets).sum(1) / 2
        # The allowances are linear in n, so those of the mixture's own n follow from those of n and n + 2.
        further = (self.amounts.sum() - stage.unnamed) / 2
        allowances = _allowances(stage.claim, len(named), stage.n, stage.onwards) @ (1 - further, further)
        by_induction, by_kleitman, by_counting = allowances

        excesses: dict[Rule, Array] = {
            "induction": subset_with_stars + subsets @ with_graph - by_induction[sizes]
        }
        if kleitman:
            excesses["kleitman"] = subset_with_stars + all_on_graph - by_kleitman[sizes]
        found = [
            Budget(rule, tuple(np.flatnonzero(subsets[i]).tolist()))
            for rule, excess in excesses.items()
            for i in _most_exceeded(excess)
        ]
        if -all_on_graph - case.within > by_counting[0] + TINY:
            found.append(Budget("counting"))
        if not found and kleitman and len(named) == 1:
            return self._with_new_stars()
        return found

    def _with_new_stars(self) -> list[Budget]:
        """Budgets that add the star which crosses the mixture least. Deeper down they do not pay."""
        with_mixture = np.zeros(len(self.types), np.float32)
        for star, amount in zip(self.present, self.amounts, strict=True):
            with_mixture += self.types.with_star(star) * np.float32(amount)
        beside_first = int((with_mixture + self.types.with_star(0)).argmin())
        instead_of_first = int(with_mixture.argmin())
        instead_and_with_graph = int((with_mixture + self.case.with_graph).argmin())
        found = [Budget("induction", removed=(0,), added=(instead_and_with_graph,))]
        for copies in tuning.ADDED_COPIES:
            found.append(Budget("kleitman", added=(beside_first,) * copies))
            found.append(Budget("kleitman", removed=(0,), added=(instead_of_first,) * copies))
        matrix, room = self._rows(found, self.present)
        return [found[i] for i in _most_exceeded(matrix @ self.amounts - room)]


def _most_exceeded(excess: Array) -> list[int]:
    return [i for i in np.argsort(-excess)[: tuning.NEW_BUDGETS] if excess[i] > TINY]


@lru_cache(256)
def _allowances(claim: JoinClaim, named: int, n: int, onwards: bool) -> Array:
    """By rule, by the number of stars that are deleted, and for n and n + 2."""
    allowance = Stage(claim, (), n, onwards).allowance
    return np.array(
        [
            [[allowance(rule, fewer, n), allowance(rule, fewer, n + 2)] for fewer in range(named + 1)]
            for rule in get_args(Rule)
        ]
    )


@cache
def _subsets(size: int) -> Array:
    """A row of zeros and ones for each."""
    return np.array(list(product((0.0, 1.0), repeat=size)))
