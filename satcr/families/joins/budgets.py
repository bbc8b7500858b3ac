"""What a least counterexample to a lower bound for G + nK1 cannot afford.

Suppose that some drawing has fewer crossings than claimed, and take one with the fewest stars. Deleting
stars leaves a drawing that does have the claimed number, so the deleted stars can have had only so many
crossings. Such a limit is a *budget* (Theorem 1 of docs/joins-proof.md).

A proof *names* some stars, which means that it fixes their types. A budget deletes only named stars, so the
crossings among the unnamed ones cancel, and each unnamed star adds a *share* that depends on its type alone.
A *count* is a weighted sum of budgets that is exceeded even if every unnamed star has the least share.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import Literal, NamedTuple

import numpy as np

from satcr.base.compiling import Array
from satcr.families.formula import Formula, zarankiewicz
from satcr.families.joins.cases import JoinCase
from satcr.families.joins.star_types import types_on

BARRED = 2**14
"""Added to the share of a type that does not occur. Sums in 16 bits are several times faster than in 64."""
MOST_CROSSINGS = 30
"""No type has more crossings than this with G, or with another star."""
UNLIMITED = 2**14
"""More crossings than G can have with itself."""
TABLED_VALUES = 32
"""A claim keeps its formula's values below this n, as fractions are slow."""

Rule = Literal["induction", "kleitman", "counting"]


@dataclass(frozen=True)
class JoinClaim:
    """At least `small[n − 1]` crossings with n stars, and where that list ends, at least `formula`."""

    formula: Formula = field(hash=False)
    small: tuple[int, ...] = ()

    def at(self, n: int) -> int:
        return self.small[n - 1] if n <= len(self.small) else self.by_formula(n)

    def by_formula(self, n: int) -> int:
        """The value of the formula, even where `small` differs."""
        return self._first_values[n] if n < TABLED_VALUES else self.formula.at(n)

    @cached_property
    def _first_values(self) -> list[int]:
        return [self.formula.at(n) for n in range(TABLED_VALUES)]

    @cached_property
    def last_dip(self) -> int:
        """The last n at which the claim is below its formula, or 0."""
        return max((n for n, value in enumerate(self.small, 1) if value < self.formula.at(n)), default=0)

    def room(self, k: int) -> int:
        """The most crossings within G that a counterexample has if each star crosses G at least k times.

        The stars alone have Z(m, n). Where k reaches the slope, the room no longer grows with n, so it is
        enough to look as far as the first even and odd n of the formula.
        """
        if k < self.formula.slope:
            return UNLIMITED
        sizes = range(1, len(self.small) + 3)
        return max(self.at(n) - 1 - zarankiewicz(self.formula.m, n) - k * n for n in sizes)


class Budget(NamedTuple):
    """Delete the named stars at the positions `removed`, and add stars of the types `added`.

    By "induction" the claim holds for what is left; if that has as many stars, it costs no less. By
    "kleitman" the edges of G go too, and Z(m, n) holds. "counting" deletes each of the n stars in turn.
    """

    rule: Rule
    removed: tuple[int, ...] = ()
    added: tuple[int, ...] = ()


Count = tuple[tuple[int, Budget], ...]
"""Budgets with their weights, to be added up."""


class Stage(NamedTuple):
    """The types of the named stars, and the number n of all stars: exactly, or n, n + 2, … if `onwards`."""

    claim: JoinClaim
    stars: tuple[int, ...]
    n: int
    onwards: bool

    @classmethod
    def first(cls, claim: JoinClaim, n: int) -> Stage:
        """Only the first star is named. All odd numbers of stars start from n = 1, and all even from 2."""
        return cls(claim, (0,), n, onwards=True)

    @property
    def unnamed(self) -> int:
        """The number of the other stars, at the first n."""
        return self.n - len(self.stars)

    def naming(self, star: int) -> Stage:
        """With one more star named, of this type."""
        return self._replace(stars=(*self.stars, star))

    def first_n_only(self) -> Stage:
        return self._replace(onwards=False)

    def from_next_n(self) -> Stage:
        return self._replace(n=self.n + 2)

    def allowance(self, rule: Rule, fewer: int, n: int) -> int:
        """The right side of a budget that leaves n − `fewer` stars."""
        claimed = self.claim.by_formula if self.onwards else self.claim.at
        if rule == "counting":
            return (n - 2) * (claimed(n) - 1) - n * claimed(n - 1)
        if rule == "kleitman":
            return claimed(n) - 1 - zarankiewicz(self.claim.formula.m, n - fewer)
        return claimed(n) - 1 - claimed(n - fewer) if fewer else 0


@dataclass(frozen=True)
class BudgetSum:
    """The inequality `spent` + the `shares` of all unnamed stars ≤ `allowed`, in a form for every case."""

    within: int
    """The factor of the crossings within G."""
    named_with_graph: dict[int, int]
    """For some types, the factor of their crossings with G."""
    among_named: int
    """What is spent on crossings that involve neither G nor an unnamed star."""
    share_of_graph: int
    """The factor of an unnamed star's crossings with G."""
    share_of_types: dict[int, int]
    """For some types, the factor of an unnamed star's crossings with them."""
    allowed: int
    growth: int
    """By how much `allowed` rises with each 2 in n."""

    def spent(self, case: JoinCase) -> int:
        """The part of the left side that does not depend on the unnamed stars."""
        with_graph = sum(
            factor * int(case.with_graph[star]) for star, factor in self.named_with_graph.items()
        )
        return self.within * case.within + with_graph + self.among_named

    def shares(self, case: JoinCase, barred: Array) -> Array:
        """What an unnamed star of each type adds, on top of `barred`, which is 0 or `BARRED` for each."""
        types = types_on(len(case.placement.order))
        factors = abs(self.share_of_graph) + sum(map(abs, self.share_of_types.values()))
        if MOST_CROSSINGS * factors >= BARRED // 2:  # a share could overflow, or make up for being barred
            barred = barred.astype(np.int64) << 32
        total = barred + np.multiply(case.with_graph, self.share_of_graph, dtype=barred.dtype)
        for star, factor in self.share_of_types.items():
            total += np.multiply(types.with_star(star), factor, dtype=barred.dtype)
        return total

    def is_exceeded(self, case: JoinCase, stage: Stage, least: int) -> bool:
        """For all n of the stage, if each unnamed star adds at least `least`."""
        keeps_up = not stage.onwards or 2 * least >= self.growth
        return keeps_up and self.spent(case) + stage.unnamed * least > self.allowed


@lru_cache(4096)
def inequality(stage: Stage, budget: Budget) -> BudgetSum:
    """One budget, written out. Its left side is the crossings that the change to the drawing takes away."""
    rule, removed, added = budget
    fewer = len(removed) - len(added)
    allowed = stage.allowance(rule, fewer, stage.n)
    growth = stage.allowance(rule, fewer, stage.n + 2) - allowed if stage.onwards else 0
    if rule == "counting":
        return BudgetSum(
            within=-2,
            named_with_graph=_tally((star, -1) for star in stage.stars),
            among_named=0,
            share_of_graph=-1,
            share_of_types={},
            allowed=allowed,
            growth=growth,
        )
    types = types_on(stage.claim.formula.m)
    kept = [star for i, star in enumerate(stage.stars) if i not in removed]
    change = _tally([*((stage.stars[i], 1) for i in removed), *((star, -1) for star in added)])
    deletes_graph = rule == "kleitman"
    return BudgetSum(
        within=int(deletes_graph),
        named_with_graph=_tally((star, 1) for star in stage.stars) if deletes_graph else change,
        among_named=types.among(stage.stars) - types.among([*kept, *added]),
        share_of_graph=int(deletes_graph),
        share_of_types=change,
        allowed=allowed,
        growth=growth,
    )


@lru_cache(256)
def added_up(stage: Stage, count: Count) -> BudgetSum:
    """The budgets of a count, each times its weight, as one inequality."""
    parts = [(weight, inequality(stage, budget)) for weight, budget in count]
    return BudgetSum(
        within=sum(weight * part.within for weight, part in parts),
        named_with_graph=_weighted_tally((weight, part.named_with_graph) for weight, part in parts),
        among_named=sum(weight * part.among_named for weight, part in parts),
        share_of_graph=sum(weight * part.share_of_graph for weight, part in parts),
        share_of_types=_weighted_tally((weight, part.share_of_types) for weight, part in parts),
        allowed=sum(weight * part.allowed for weight, part in parts),
        growth=sum(weight * part.growth for weight, part in parts),
    )


def _weighted_tally(parts: Iterable[tuple[int, dict[int, int]]]) -> dict[int, int]:
    return _tally((star, weight * factor) for weight, factors in parts for star, factor in factors.items())


def _tally(terms: Iterable[tuple[int, int]]) -> dict[int, int]:
    """The total factor of each type, where that is not 0."""
    total: dict[int, int] = {}
    for star, factor in terms:
        total[star] = total.get(star, 0) + factor
    return {star: factor for star, factor in total.items() if factor}
