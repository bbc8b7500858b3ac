"""What a least counterexample cannot afford. Each budget is linear in the stars that are not yet named."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import Literal, NamedTuple

import numpy as np

from satcr.base.compiling import Array
from satcr.families.formula import Formula, zarankiewicz
from satcr.families.joins.cases import Case
from satcr.families.joins.model import types_on

BARRED = 2**14
"""Added to the share of a type that does not occur. Sums in 16 bits are several times faster than in 64."""


@dataclass(frozen=True)
class Claim:
    """At least `small[n − 1]` crossings with n stars, and where that list ends, at least `formula`."""

    formula: Formula = field(hash=False)
    small: tuple[int, ...] = ()

    def at(self, n: int) -> int:
        return self.small[n - 1] if n <= len(self.small) else self.usual(n)

    def usual(self, n: int) -> int:
        return self._first_values[n] if n < len(self._first_values) else self.formula.at(n)

    @cached_property
    def _first_values(self) -> list[int]:
        return [self.formula.at(n) for n in range(32)]

    @cached_property
    def last_dip(self) -> int:
        """The last n at which the claim is below its formula, or 0."""
        return max((n for n, value in enumerate(self.small, 1) if value < self.formula.at(n)), default=0)

    def room(self, k: int) -> int:
        """The most crossings within G that a counterexample has if each star crosses G at least k times."""
        if k < self.formula.slope:
            return BARRED
        sizes = range(1, len(self.small) + 3)
        return max(self.at(n) - 1 - zarankiewicz(self.formula.m, n) - k * n for n in sizes)


class Budget(NamedTuple):
    """Delete the named stars at the positions `removed`, and add stars of the types `added`.

    By "induction" the claim holds for what is left; if that has as many stars, it costs no less. By
    "kleitman" the edges of G go too, and Z(m, n) holds. "counting" deletes each of the n stars in turn.
    """

    rule: Literal["induction", "kleitman", "counting"]
    removed: tuple[int, ...] = ()
    added: tuple[int, ...] = ()


Count = tuple[tuple[int, Budget], ...]
"""Budgets with their weights, to be added up."""


class Stage(NamedTuple):
    """The types of the named stars, and the number n of all stars: exactly, or n, n + 2, … if `onwards`."""

    claim: Claim
    stars: tuple[int, ...]
    n: int
    onwards: bool

    @property
    def others(self) -> int:
        return self.n - len(self.stars)

    def allowance(self, rule: str, fewer: int, n: int) -> int:
        """The right side of a budget that leaves n − `fewer` stars."""
        claimed = self.claim.usual if self.onwards else self.claim.at
        if rule == "counting":
            return (n - 2) * (claimed(n) - 1) - n * claimed(n - 1)
        if rule == "kleitman":
            return claimed(n) - 1 - zarankiewicz(self.claim.formula.m, n - fewer)
        return claimed(n) - 1 - claimed(n - fewer) if fewer else 0


@dataclass(frozen=True)
class Inequality:
    """`spent` + the `shares` of all unnamed stars ≤ `allowed`, which rises by `growth` with each 2 in n.

    It holds in every case. `weights` has the factor of each type's crossings with an unnamed star, `own` that
    of its crossings with G, and `graph` that of an unnamed star's crossings with G.
    """

    within: int
    own: dict[int, int]
    among: int
    graph: int
    weights: dict[int, int]
    allowed: int
    growth: int

    def spent(self, case: Case) -> int:
        own = sum(weight * int(case.with_graph[star]) for star, weight in self.own.items())
        return self.within * case.within + own + self.among

    def shares(self, case: Case, barred: Array) -> Array:
        """What an unnamed star of each type adds, on top of `barred`."""
        types = types_on(len(case.placement.order))
        # No type has over 30 crossings with G or with a star.
        if 30 * (abs(self.graph) + sum(map(abs, self.weights.values()))) >= BARRED // 2:
            barred = barred.astype(np.int64) << 32
        total = barred + np.multiply(case.with_graph, self.graph, dtype=barred.dtype)
        for star, weight in self.weights.items():
            total += np.multiply(types.with_star(star), weight, dtype=barred.dtype)
        return total

    def is_exceeded(self, case: Case, stage: Stage, least: int) -> bool:
        """For all n of the stage, if each unnamed star adds at least `least`."""
        keeps_up = not stage.onwards or 2 * least >= self.growth
        return keeps_up and self.spent(case) + stage.others * least > self.allowed


@lru_cache(4096)
def inequality(stage: Stage, budget: Budget) -> Inequality:
    rule, removed, added = budget
    now, next_ = (stage.allowance(rule, len(removed) - len(added), n) for n in (stage.n, stage.n + 2))
    right = now, (next_ - now) * stage.onwards
    if rule == "counting":
        return Inequality(-2, _tally((star, -1) for star in stage.stars), 0, -1, {}, *right)
    types = types_on(stage.claim.formula.m)
    kept = [star for i, star in enumerate(stage.stars) if i not in removed]
    among = types.among(stage.stars) - types.among([*kept, *added])
    change = _tally([*((stage.stars[i], 1) for i in removed), *((star, -1) for star in added)])
    if rule == "kleitman":
        return Inequality(1, _tally((star, 1) for star in stage.stars), among, 1, change, *right)
    return Inequality(0, change, among, 0, change, *right)


@lru_cache(256)
def added_up(stage: Stage, count: Count) -> Inequality:
    parts = [(weight, inequality(stage, budget)) for weight, budget in count]
    return Inequality(
        sum(w * part.within for w, part in parts),
        _tally((star, w * weight) for w, part in parts for star, weight in part.own.items()),
        sum(w * part.among for w, part in parts),
        sum(w * part.graph for w, part in parts),
        _tally((star, w * weight) for w, part in parts for star, weight in part.weights.items()),
        sum(w * part.allowed for w, part in parts),
        sum(w * part.growth for w, part in parts),
    )


def _tally(terms: Iterable[tuple[int, int]]) -> dict[int, int]:
    total: dict[int, int] = {}
    for star, weight in terms:
        total[star] = total.get(star, 0) + weight
    return {star: weight for star, weight in total.items() if weight}
