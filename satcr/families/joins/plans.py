"""Upper bounds for G + nK1 and G □ Sn: plans that say how often to repeat each star of a small drawing.

If two stars do not cross, then one more copy of each adds as many crossings as Z(m, n) gains from n to
n + 2, and a constant. So one plan draws all further n of its parity, with Z(m, n) crossings plus a linear
term. For G □ Sn, the centre of each star is replaced by a *leaf*: a drawing of an outer copy of G, whose m
outgoing edges leave in the same cyclic order.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from satcr.families.formula import Formula, zarankiewicz
from satcr.families.joins.patterns import StarPattern
from satcr.families.paths.tiles import ProductTile

SMALL = 8
"""All ways to repeat a pattern's stars are tried up to this n."""


@dataclass(frozen=True)
class RepeatPlan:
    """`counts[i]` copies of star i, and for each further 2 in n, one more copy of each star in `pair`.

    A plan for a single n has no pair. For G □ Sn, each copy of star i gets the leaf `leaves[i]`.
    """

    pattern: StarPattern
    counts: tuple[int, ...]
    pair: tuple[int, ...]
    leaves: tuple[ProductTile, ...]

    @property
    def first_n(self) -> int:
        return sum(self.counts)

    def covers(self, n: int) -> bool:
        """Whether it draws the member at n."""
        return n == self.first_n or (bool(self.pair) and n > self.first_n and (n - self.first_n) % 2 == 0)

    def counts_at(self, n: int) -> list[int]:
        """The copies of each star, for an n that it covers."""
        more = (n - self.first_n) // 2
        return [count + more if i in self.pair else count for i, count in enumerate(self.counts)]

    def join_cost(self, n: int) -> int:
        """The crossings at n, but for those within the leaves."""
        return int(self.pattern.costs(np.array(self.counts_at(n))))

    def cost(self, n: int) -> int:
        """All crossings at n."""
        in_leaves = sum(
            count * leaf.cost for count, leaf in zip(self.counts_at(n), self.leaves, strict=False)
        )
        return self.join_cost(n) + in_leaves

    def line(self) -> tuple[Fraction, Fraction]:
        """The slope and the constant of its crossings beyond Z(m, n)."""
        n, m = self.first_n, self.pattern.graph.order
        first, second = (self.cost(k) - zarankiewicz(m, k) for k in (n, n + 2))
        slope = Fraction(second - first, 2)
        return slope, first - slope * n


@dataclass(frozen=True)
class BestPlans:
    """The upper bound for all n."""

    tails: tuple[RepeatPlan, RepeatPlan]
    """For all large even n, and for all large odd n. They have the same slope."""
    small: Mapping[int, RepeatPlan]
    """For each n up to `SMALL`."""

    @property
    def formula(self) -> Formula:
        """That of the tails."""
        (slope, even), (_, odd) = (plan.line() for plan in self.tails)
        return Formula.of(slope, (even, odd), self.tails[0].pattern.graph.order)

    def plan(self, n: int) -> RepeatPlan:
        """The cheapest for this n."""
        plans = [plan for plan in (self.tails[n % 2], self.small.get(n)) if plan and plan.covers(n)]
        return min(plans, key=lambda plan: plan.cost(n))

    def at(self, n: int) -> int:
        return self.plan(n).cost(n)

    @property
    def exceptions(self) -> tuple[int, ...]:
        """The crossings for n = 1, 2, …, as far as the last n at which they are not the formula's."""
        formula = self.formula
        last = max((n for n in self.small if self.at(n) != formula.at(n)), default=0)
        return tuple(map(self.at, range(1, last + 1)))
