"""The rooted argument: a least counterexample falls under some case, and each case breaks its budgets.

The *claim* is that each configuration with n ≥ 1 stars costs F ≥ g(n). If it is false, take a counterexample
C with the least n, and then the least F. Deleting and adding stars gives other configurations, which are no
smaller counterexamples. Each of these comparisons is a *budget*, an inequality that C keeps to (Theorem 1 of
docs/joins-proof.md).

Some stars of C are *named*: their types are known. At first that is the star of type 0. An *argument* names
more stars, one type after the other, until a weighted sum of budgets, a *count*, is broken whatever types the
unnamed stars have.
"""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from functools import cache
from itertools import combinations, permutations
from typing import Any, NamedTuple

import numpy as np

from satcr.checker.formulas import Formula, read_formula, zarankiewicz
from satcr.checker.joins.model import Placement, renamed, turns, types_on
from satcr.checker.problem import Problem, read_graph
from satcr.checker.reading import Array, distinct, field, integer, integers, items, require, within

MAX_STARS, MAX_SMALL, MAX_WEIGHT, MAX_BUDGETS = 30, 100, 2**30, 1000
"""These keep each sum of weighted crossings within 64 bits."""
LIGHT_WEIGHTS = 1000
"""No type has over 30 crossings with G or with a star, so below this total weight a share fits in 16 bits."""
MAX_CODE = 2**60
"""The code of a case has 4 bits for each of the 15 edges of K6."""
ANY_ROOM = 127
"""More crossings than any case has within G."""


class Claim:
    """With n ≥ 1 stars, each configuration of `graph` costs at least `at(n)`, which is g(n).

    That is `small[n − 1]`, and where this list ends `usual(n)`, the value of the formula. `last_dip` is the
    last n at which g is below the formula, or 0.
    """

    def __init__(self, graph: Problem, formula: Formula, small: list[int]) -> None:
        self.graph, self.formula, self.small = graph, formula, small
        self.usual = cache(lambda n: int(formula.at(n)))
        self.last_dip = max((n for n, value in enumerate(small, 1) if value < self.usual(n)), default=0)

    def at(self, n: int) -> int:
        return self.small[n - 1] if n <= len(self.small) else self.usual(n)

    def room(self, k: int) -> int:
        """The largest c₀ of a counterexample in which each star crosses G at least k times, or −1.

        By Kleitman's bound, c₀ + kn ≤ g(n) − 1 − Z(m, n). If k is at least the slope, that leaves no more
        room at n + 2 than at n, once g is its formula.
        """
        if k < self.formula.slope:
            return ANY_ROOM
        sizes = range(1, len(self.small) + 3)
        most = max(self.at(n) - 1 - zarankiewicz(self.graph.n, n) - k * n for n in sizes)
        return max(-1, min(most, ANY_ROOM))


def check_theorem(record: Any, kleitman: set[int]) -> Claim:
    """The claim of a theorem, once every case that could hold a counterexample is refuted.

    `kleitman` has the m for which *Kleitman's bound* is known: that the stars alone cost Z(m, n).
    """
    claim = _read_claim(record)
    arguments = items(field(record, "arguments"), "the arguments")
    m, edges = claim.graph.n, claim.graph.edges
    has_kleitman = m in kleitman
    require(has_kleitman or not edges, f"Kleitman's bound for {m} vertices is not proved")
    room = claim.room if has_kleitman else lambda k: 0  # without edges there is one case, with c₀ = 0

    copies = {renamed(edges, name) for name in permutations(range(m))}
    uncovered = set(copies) if room(0) >= 0 else set()
    for number, entry in enumerate(items(field(record, "placements"), "the placements")):
        with within(f"placement {number}"):
            placed = read_graph({"vertices": m, "edges": field(entry, "edges")}).edges
            require(frozenset(placed) in copies and len(placed) == len(edges), "it is no copy of G")
            placement = Placement(m, placed)
            cases = items(field(entry, "cases"), "the cases")
            rows = [integers(row, "a case", 0, MAX_CODE, 3) for row in cases]
            codes = np.array([code for code, _, _ in rows], np.int64)
            _check_all_listed(placement, placement.cases(room), codes)
            for (code, for_odd, for_even), inside in zip(rows, placement.inside(codes).tolist(), strict=True):
                with within(f"case {code}"):
                    case = Case(claim, has_kleitman, inside, placement.with_graph(code))
                    case.refute_from(1, arguments, for_odd)
                    case.refute_from(2, arguments, for_even)
            uncovered -= {renamed(placed, turn) for turn in turns(m)}
    require(not uncovered, "a placement is missing")
    return claim


def _read_claim(record: Any) -> Claim:
    graph, formula = read_graph(field(record, "graph")), read_formula(field(record, "formula"))
    require(3 <= graph.n <= 6 and graph.is_simple, "its graph must be simple, with 3 to 6 vertices")
    require(
        formula.m == graph.n and len(formula.constants) <= 2, "its formula must have Z(m, n) and period 2"
    )
    # Two integer values for each parity of n make all values integers.
    require(all(formula.at(n).denominator == 1 for n in range(4)), "its formula must have integer values")
    small = integers(field(record, "small"), "its small values", -(2**30), 2**30)
    require(len(small) <= MAX_SMALL, "it has too many small values")
    return Claim(graph, formula, small)


def _check_all_listed(placement: Placement, needed: Array, listed: Array) -> None:
    """That each needed case is listed, up to the symmetries of the m-gon that keep the placement."""
    missing = needed
    for turn in turns(placement.m):
        if renamed(placement.edges, turn) == frozenset(placement.edges):
            missing = missing[~np.isin(missing, placement.turned(listed, turn))]
    require(len(missing) == 0, f"case {missing[:1].sum()} is missing")


class _Budget(NamedTuple):
    """An inequality for C:  `known` + the shares of the unnamed stars ≤ the right side.

    The *share* of a star of type Y is `on_graph` · c(Y), plus d(Y, S) for each type S in `deleted`, less
    that for each in `added`. The right side is `allowed` for n stars, and `allowed_next` for n + 2.
    """

    known: int
    on_graph: int
    deleted: list[int]
    added: list[int]
    allowed: int
    allowed_next: int


@dataclass(frozen=True)
class Case:
    """One case of a claim. `inside` is its c₀, and `with_graph` has c for each type."""

    claim: Claim
    has_kleitman: bool
    inside: int
    with_graph: Array

    def among(self, stars: list[int]) -> int:
        """Q: the crossings of stars of these types with each other."""
        types = types_on(self.claim.graph.n)
        return sum(types.with_star(a).item(b) for a, b in combinations(stars, 2))

    def on_graph(self, stars: list[int]) -> int:
        """L: their crossings with G."""
        return sum(map(self.with_graph.item, stars))

    def cost(self, stars: list[int]) -> int:
        """F = c₀ + L + Q."""
        return self.inside + self.on_graph(stars) + self.among(stars)

    def refute_from(self, n: int, arguments: list[Any], number: int) -> None:
        """That by this argument, no least counterexample in this case has n, n + 2, … stars."""
        require(number < len(arguments), "its argument is missing")
        no_fewer_than_first = self.with_graph >= self.with_graph[0]
        self._refute(arguments[number], [0], n, True, no_fewer_than_first)

    def _refute(self, argument: Any, stars: list[int], n: int, onwards: bool, possible: Array) -> None:
        """That no least counterexample has the named `stars`, others of `possible` types only, and n in all.

        With `onwards`, the same for n + 2, n + 4 and so on.
        """
        require(len(stars) <= MAX_STARS, "it names too many stars")
        # No other star: then the cost is known.
        if n == len(stars):
            require(self.cost(stars) >= self.claim.at(n), f"the claim fails for n = {n}")
            if not onwards:
                return
            n += 2
        # Base cases, which only an argument for all n can have.
        for single in items(field(argument, "singly"), "the single n", None if onwards else 0):
            self._refute(single, stars, n, False, possible)
            n += 2
        # From here on there is an unnamed star, and onwards the formula can stand for the claim.
        regular = n > len(self.claim.small) and n - len(stars) > self.claim.last_dip
        require(regular or not onwards, f"the base case n = {n} is missing")
        # Name a star. Once that is refuted, no unnamed star has its type.
        for entry in items(field(argument, "stars"), "the stars"):
            star, with_that_star = items(entry, "a star", 2)
            integer(star, "a star's type", 0, len(possible))
            self._refute(with_that_star, [*stars, star], n, onwards, possible)
            possible = possible.copy()
            possible[star] = False
        if possible.any():
            self._count(items(field(argument, "count"), "the count"), stars, n, onwards, possible)

    def _count(self, entries: list[Any], stars: list[int], n: int, onwards: bool, possible: Array) -> None:
        """That the weighted sum of these budgets is broken, whichever possible types the unnamed stars have.

        The right side is linear on n, n + 2, …. So onwards it is enough that the sum is broken at n, and that
        two more stars add no less to the left side than the right side gains.
        """
        require(len(entries) <= MAX_BUDGETS, "a count has too many budgets")
        known = on_graph = allowed = allowed_next = 0
        on_stars: Counter[int] = Counter()
        for entry in entries:
            weight, budget = self._read_budget(entry, stars, n, onwards)
            known += weight * budget.known
            on_graph += weight * budget.on_graph
            allowed += weight * budget.allowed
            allowed_next += weight * budget.allowed_next
            for star in budget.deleted:
                on_stars[star] += weight
            for star in budget.added:
                on_stars[star] -= weight
        least_share = (allowed - known) // (n - len(stars)) + 1
        if onwards:
            least_share = max(least_share, (allowed_next - allowed + 1) // 2)
        too_light = self._shares(on_graph, on_stars) < least_share
        require(not (possible & too_light).any(), "a count is within its budgets")

    def _read_budget(self, entry: Any, stars: list[int], n: int, onwards: bool) -> tuple[int, _Budget]:
        """A weight, and a budget of Theorem 1. C′ is C with some named stars deleted, and others added.

        The crossings among the unnamed stars are the same in C and C′, and cancel.
        """
        weight, rule, positions, added = items(entry, "a budget", 4)
        integer(weight, "a weight", 0, MAX_WEIGHT)
        deleted = [stars[i] for i in distinct(positions, "the deleted stars", len(stars))]
        integers(added, "the added stars", 0, len(self.with_graph))
        require(len(added) <= MAX_STARS, "too many are added")
        after = [star for i, star in enumerate(stars) if i not in positions] + added
        fewer = len(deleted) - len(added)
        m, g = self.claim.graph.n, self.claim.usual if onwards else self.claim.at

        if rule == "induction":
            # F(C) − F(C′) ≤ g(n) − 1 − g(n − fewer), as n is least; or ≤ 0 with as many stars, as F is least.
            require(fewer >= 0, "the induction cannot add stars")
            known, on_graph = self.cost(stars) - self.cost(after), 0
            right = [g(k) - 1 - g(k - fewer) if fewer else 0 for k in (n, n + 2)]
        elif rule == "kleitman":
            # F(C) − Q(C′) ≤ g(n) − 1 − Z(m, n − fewer).
            require(self.has_kleitman, "Kleitman's bound is used before it is proved")
            known, on_graph = self.cost(stars) - self.among(after), 1
            right = [g(k) - 1 - zarankiewicz(m, k - fewer) for k in (n, n + 2)]
        else:
            # −L − 2c₀ ≤ (n − 2)(g(n) − 1) − n·g(n − 1), by deleting each star in turn.
            require(rule == "counting" and not deleted and not added, "a budget's rule is unknown")
            known, on_graph = -self.on_graph(stars) - 2 * self.inside, -1
            right = [(k - 2) * (g(k) - 1) - k * g(k - 1) for k in (n, n + 2)]
        return weight, _Budget(known, on_graph, deleted, added, *right)

    def _shares(self, on_graph: int, on_stars: Counter[int]) -> Array:
        """For each type Y: `on_graph` · c(Y) + Σ `on_stars[S]` · d(Y, S)."""
        types = types_on(self.claim.graph.n)
        terms = [(on_graph, self.with_graph), *((w, types.with_star(star)) for star, w in on_stars.items())]
        is_light = sum(abs(weight) for weight, _ in terms) < LIGHT_WEIGHTS
        shares: Array = np.zeros(len(types.codes), np.int16 if is_light else np.int64)  # 16 bits are faster
        for weight, crossings in terms:
            if weight:
                shares += weight * crossings.astype(shares.dtype)
        return shares
