"""Upper bounds: stars that are repeated side by side.

A copy of a star can be drawn right beside it. It has the same rotation, crosses whatever the star crosses,
and crosses the star Z(m, 3) times. For G □ Sn, a drawing of G is sewn in for each centre, as a tile is.
"""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from itertools import combinations
from typing import Any

from satcr.checker.drawing import drawing_cost
from satcr.checker.formulas import Formula, zarankiewicz
from satcr.checker.guard import Series
from satcr.checker.problem import Problem
from satcr.checker.reading import distinct, field, integers, items, require, within

MAX_N = 1000


@dataclass(frozen=True)
class Plan:
    """`counts[i]` copies of star i, and one more of each in `pair` for each further 2 in n.

    `crossings[i, j]` counts those of star i with star j ≥ i, where G is −1. `in_leaf[i]` is added at star i.
    """

    m: int
    crossings: Counter[tuple[int, int]]
    in_leaf: list[int]
    counts: list[int]
    pair: list[int]

    @property
    def series(self) -> Series:
        return Series(sum(self.counts), 2 if self.pair else 0, self.cost)

    def cost(self, n: int) -> int:
        p = [count + (n - sum(self.counts)) // 2 * (i in self.pair) for i, count in enumerate(self.counts)]
        total = self.crossings[-1, -1] + sum(
            p[i] * p[j] * self.crossings[i, j] for i, j in combinations(range(len(p)), 2)
        )
        for i, copies in enumerate(p):
            total += copies * (self.crossings[-1, i] + self.in_leaf[i])
            total += copies * (copies - 1) // 2 * zarankiewicz(self.m, 3)
        return total


def read_plan(graph: Problem, record: Any, has_leaves: bool) -> Plan:
    m, own, drawing = graph.n, len(graph.edges), field(record, "drawing")
    counts = integers(field(record, "counts"), "the counts", 0, MAX_N)
    require(len(counts) <= 100 and sum(counts) < MAX_N, "it has too many stars")
    drawing_cost(
        Problem(m + len(counts), graph.edges + [(v, m + i) for i in range(len(counts)) for v in range(m)]),
        drawing,
    )
    star = [-1] * own + [i for i in range(len(counts)) for _ in range(m)]
    crossings = Counter(
        (star[e], star[f]) for e, others in enumerate(drawing["crossings"]) for f in others if e < f
    )
    pair = distinct(field(record, "pair"), "the pair", len(counts))
    require(
        len(pair) in (0, 2) and not (pair and crossings[min(pair), max(pair)]),
        "the pair must be two stars that do not cross",
    )
    in_leaf = [0] * len(counts)
    # A leaf is a front tile with one copy: G, an edge from each vertex to its tip, and the spokes of a hub.
    tile = Problem(
        2 * m + 1, graph.edges + [(v, m + 1 + v) for v in range(m)] + [(m, m + 1 + v) for v in range(m)]
    )
    for i, leaf in enumerate(items(field(record, "leaves"), "the leaves", len(counts) * has_leaves)):
        with within(f"leaf {i}"):
            in_leaf[i] = drawing_cost(tile, leaf)
            require(not any(leaf["crossings"][own + m :]), "a spoke is crossed")
            ours, theirs = (
                [(e - own) % m for e in around]
                for around in (drawing["rotations"][m + i], leaf["rotations"][m])
            )
            fitting = [order[j:] + order[:j] for order in (ours, ours[::-1]) for j in range(m)]
            require(theirs in fitting, "its edges leave in another order than those of its star")
    return Plan(m, crossings, in_leaf, counts, pair)


def check_upper_bound(plans: list[Plan], m: int, upper: Formula, from_n: int) -> None:
    require(zarankiewicz(upper.m, 3) == zarankiewicz(m, 3), "the formula must have Z(m, n)")
    last = max([from_n, *(sum(plan.counts) for plan in plans)])
    for n in range(from_n, last + 2):
        good = [plan for plan in plans if plan.series.covers(n) and plan.cost(n) <= upper.at(n)]
        require(good, f"no drawing for n = {n} keeps to the formula")
        # As the pair does not cross, a plan's crossings less Z(m, n) are linear in n.
        step = upper.at(n + 2) - upper.at(n)
        lasting = [plan for plan in good if plan.pair and plan.cost(n + 2) - plan.cost(n) <= step]
        require(lasting or n < last, "the drawings grow faster than the formula")
