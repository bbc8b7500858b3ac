"""Upper bounds: stars that are repeated side by side.

A copy of a star can be drawn right beside it. It has the same rotation, crosses whatever the star crosses,
and crosses the star Z(m, 3) times (Lemma 3 of docs/joins-proof.md). So a drawing of G with a few stars gives
one for any numbers of copies. A *plan* is such a drawing, with these numbers for n, n + 2, n + 4 and so on.

For G □ Sn, cut a small disc around the centre of each star, and sew in a *leaf*: a drawing of G whose m edges
leave it in the same cyclic order, up to reversal (trusted fact 7). The crossings add up.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations
from typing import Any

from satcr.checker.drawing import drawing_cost
from satcr.checker.formulas import Formula, zarankiewicz
from satcr.checker.guard import Series
from satcr.checker.problem import Problem
from satcr.checker.reading import distinct, field, integers, items, require, within

MAX_N = 1000
MAX_DRAWN_STARS = 100
GRAPH = -1
"""Stands for G among the numbers of the stars."""


@dataclass(frozen=True)
class Plan:
    """`counts[i]` copies of star i, and one more of each in `pair` for each further 2 in n.

    `crossings[i, j]` counts those of star i with star j ≥ i. The leaf of star i has `in_leaf[i]` more.
    """

    m: int
    crossings: Counter[tuple[int, int]]
    in_leaf: list[int]
    counts: list[int]
    pair: list[int]

    @property
    def first_n(self) -> int:
        return sum(self.counts)

    @property
    def series(self) -> Series:
        """Its drawings. Without a pair there is only one."""
        return Series(self.first_n, 2 if self.pair else 0, self.cost)

    def cost(self, n: int) -> int:
        """The crossings of its drawing with n stars, for an n that its series covers."""
        copies = list(self.counts)
        for i in self.pair:
            copies[i] += (n - self.first_n) // 2
        total = self.crossings[GRAPH, GRAPH]
        for i, j in combinations(range(len(copies)), 2):
            total += copies[i] * copies[j] * self.crossings[i, j]
        for i, p in enumerate(copies):
            total += p * (self.crossings[GRAPH, i] + self.in_leaf[i])
            total += p * (p - 1) // 2 * zarankiewicz(self.m, 3)
        return total


def costs_at(plans: list[Plan], n: int) -> Iterator[int]:
    """The crossings of each plan that has a drawing with n stars."""
    return (plan.cost(n) for plan in plans if plan.series.covers(n))


def read_plan(graph: Problem, record: Any, has_leaves: bool) -> Plan:
    """A plan, with its drawings checked. Star i has the centre m + i, and its edges follow those of G."""
    m, drawing = graph.n, field(record, "drawing")
    counts = integers(field(record, "counts"), "the counts", 0, MAX_N)
    require(len(counts) <= MAX_DRAWN_STARS and sum(counts) < MAX_N, "it has too many stars")
    stars = range(len(counts))
    join = Problem(m + len(stars), graph.edges + [(v, m + i) for i in stars for v in range(m)])
    drawing_cost(join, drawing)  # rejects unless it is a good drawing
    owner = [GRAPH] * len(graph.edges) + [i for i in stars for _ in range(m)]
    crossings = Counter(
        (owner[e], owner[f]) for e, others in enumerate(drawing["crossings"]) for f in others if e < f
    )
    pair = distinct(field(record, "pair"), "the pair", len(stars))
    is_uncrossed_pair = len(pair) == 2 and crossings[min(pair), max(pair)] == 0
    require(not pair or is_uncrossed_pair, "the pair must be two stars that do not cross")

    in_leaf = [0] * len(stars)
    for i, leaf in enumerate(items(field(record, "leaves"), "the leaves", len(stars) if has_leaves else 0)):
        with within(f"leaf {i}"):
            in_leaf[i] = _leaf_cost(graph, leaf, drawing["rotations"][m + i])
    return Plan(m, crossings, in_leaf, counts, pair)


def _leaf_cost(graph: Problem, leaf: Any, around_centre: list[int]) -> int:
    """The crossings of a leaf, which must fit a star with this rotation at its centre.

    A leaf is a front tile with one copy: G, an edge from each vertex to its tip, and uncrossed spokes from
    the hub m to the tips.
    """
    m, own = graph.n, len(graph.edges)
    to_tips, spokes = [(v, m + 1 + v) for v in range(m)], [(m, m + 1 + v) for v in range(m)]
    cost = drawing_cost(Problem(2 * m + 1, graph.edges + to_tips + spokes), leaf)
    require(not any(leaf["crossings"][own + m :]), "a spoke is crossed")
    # In both drawings, such an edge e belongs to the vertex (e − own) mod m of G.
    of_star = [(e - own) % m for e in around_centre]
    of_hub = [(e - own) % m for e in leaf["rotations"][m]]
    fitting = [order[j:] + order[:j] for order in (of_star, of_star[::-1]) for j in range(m)]
    require(of_hub in fitting, "its edges leave in another order than those of its star")
    return cost


def check_upper_bound(plans: list[Plan], m: int, upper: Formula, from_n: int) -> None:
    """That for each n ≥ `from_n`, some plan has at most `upper` crossings. The formula has the period 2.

    Each n is tried until all plans have begun. For the last two, a plan must also keep to it from there on.
    """
    require(zarankiewicz(upper.m, 3) == zarankiewicz(m, 3), "the formula must have Z(m, n)")
    last = max([from_n, *(plan.first_n for plan in plans)])
    for n in range(from_n, last + 2):
        good = [plan for plan in plans if plan.series.covers(n) and plan.cost(n) <= upper.at(n)]
        require(good, f"no drawing for n = {n} keeps to the formula")
        # As the pair does not cross, a plan's crossings less Z(m, n) are linear in n.
        step = upper.at(n + 2) - upper.at(n)
        lasting = [plan for plan in good if plan.pair and plan.cost(n + 2) - plan.cost(n) <= step]
        require(lasting or n < last, "the drawings grow faster than the formula")
