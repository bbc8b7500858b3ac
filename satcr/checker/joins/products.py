"""Lower bounds on cr(G □ Sn) that carry those on joins over, or come from solved members.

G □ Sn has a central copy of G and n outer copies, each joined to the central one by a matching. Vertex v of
copy i is i·m + v, and copy 0 is the central one.

A *routing* to a set S of vertices is a random root in S and, for each vertex of S, a random path in G from
the root to it. It turns each outer copy into a star. The *load* of an edge is the expected number of these
paths on it, and must be at most 1. The edges within S that have a load below 1 are *light*.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable
from fractions import Fraction
from itertools import pairwise
from typing import Any, NamedTuple

from satcr.checker.facts import Lemma
from satcr.checker.formulas import Formula, fraction, zarankiewicz
from satcr.checker.joins.rooted import Claim
from satcr.checker.lemmas import reduced_value
from satcr.checker.problem import Pair, Problem, pair
from satcr.checker.reading import distinct, field, integer, items, require, within

MAX_SOLVED_N = 100


class Bound(NamedTuple):
    """A lower bound `at(n)` for each n ≥ 1, which is at least `formula` from `from_n` on."""

    at: Callable[[int], int]
    formula: Formula
    from_n: int = 1


class Routing(NamedTuple):
    """A checked routing to `vertices`.

    The light edges, with an apex that is joined to `vertices`, have at least `per_leaf` crossings. Their
    loads are at most 1 − `spare`. Theorem 2 of docs/joins-proof.md calls these numbers a and σ.
    """

    vertices: set[int]
    per_leaf: int
    spare: Fraction

    def bound(self, claim: Claim) -> Bound:
        """Theorem 2: cr(G □ Sn) ≥ cr(H + nK1) + n·a·min(1, nσ), for the claim's graph H on `vertices`."""

        def at(n: int) -> int:
            return claim.at(n) + math.ceil(n * self.per_leaf * min(Fraction(1), n * self.spare))

        formula = Formula(claim.formula.slope + self.per_leaf, claim.formula.constants, claim.formula.m)
        return Bound(at, formula, from_n=max(len(claim.small) + 1, math.ceil(1 / self.spare)))


def read_routing(record: Any, graph: Problem, lemmas: list[Lemma]) -> Routing:
    """A routing, with the bound that its `parts` give for the light edges and an apex."""
    vertices = distinct(field(record, "vertices"), "the vertices", graph.n)
    loads = _loads(graph, vertices, field(record, "paths"))
    require(max(loads.values(), default=0) <= 1, "an edge has a load above 1")
    light = [edge for edge, load in loads.items() if load < 1 and set(edge) <= set(vertices)]
    with_apex = Problem(graph.n + 1, light + [(v, graph.n) for v in vertices])
    per_leaf = reduced_value(with_apex, field(record, "parts"), lemmas) or 0
    # If the light edges give nothing, σ does not matter, and 1 lets the formula start earliest.
    heaviest = max((loads[edge] for edge in light), default=Fraction(0)) if per_leaf else Fraction(0)
    return Routing(set(vertices), per_leaf, 1 - heaviest)


def _loads(graph: Problem, vertices: list[int], paths: Any) -> dict[Pair, Fraction]:
    """The load of each edge, once the paths and their chances are shown to be a routing.

    A path with one vertex stands for that root. Given the root, the paths to each vertex have the chance 1.
    """
    chances: dict[Pair, Fraction] = defaultdict(Fraction)  # by the root and the vertex reached
    loads = dict.fromkeys(graph.edge_at, Fraction(0))
    for entry in items(paths, "the paths"):
        path = distinct(field(entry, "path"), "a path's vertices", graph.n)
        chance = fraction(field(entry, "chance"), "a chance")
        has_its_ends = path and path[0] in vertices and path[-1] in vertices
        require(has_its_ends and chance > 0, "a path has wrong ends or no chance")
        chances[path[0], path[-1]] += chance
        for u, v in pairwise(path):
            require(pair(u, v) in loads, "a path is not in G")
            loads[pair(u, v)] += chance
    require(sum(chances[root, root] for root in vertices) == 1, "the chances of the roots must add up to 1")
    require(all(chances[r, v] == chances[r, r] for r in vertices for v in vertices), "a root misses a vertex")
    return loads


def bound_by_path(vertices: Any, graph: Problem, kleitman: set[int]) -> Bound:
    """Theorem 3: if G has a path on four vertices, then cr(G □ Sn) ≥ 2·Z(3, n) = Z(4, n)."""
    path = distinct(vertices, "the path's vertices", graph.n, 4)
    require(all(pair(u, v) in graph.edge_at for u, v in pairwise(path)), "the path is not in G")
    require(3 in kleitman, "Kleitman's bound for 3 vertices is not proved")
    return Bound(lambda n: zarankiewicz(4, n), only_z(4))


def bound_by_members(entries: Any, graph: Problem, lemmas: list[Lemma]) -> Bound:
    """What the lemmas give for G □ Sn at single n, and 0 at all others."""
    m, solved = graph.n, {}
    for entry in items(entries, "the solved members"):
        n = integer(field(entry, "n"), "a member's n", 1, MAX_SOLVED_N)
        copies = [(u + i * m, v + i * m) for i in range(n + 1) for u, v in graph.edges]
        matchings = [(v, v + i * m) for i in range(1, n + 1) for v in range(m)]
        member = Problem((n + 1) * m, copies + matchings)
        with within(f"the member n = {n}"):
            solved[n] = reduced_value(member, field(entry, "parts"), lemmas) or 0
    return Bound(lambda n: solved.get(n, 0), only_z(0))


def only_z(m: int) -> Formula:
    """The formula Z(m, n). For m = 0 that is the formula 0."""
    return Formula(Fraction(0), (Fraction(0),), m)
