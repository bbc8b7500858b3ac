"""The statements about cr(G + nK1) and cr(G □ Sn): what they need, and how they read."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable
from fractions import Fraction
from itertools import pairwise
from typing import Any, NamedTuple

from satcr.checker.facts import Lemma
from satcr.checker.formulas import Formula, family_statement, fraction, read_formula, zarankiewicz
from satcr.checker.guard import check_below_drawings
from satcr.checker.joins.plans import MAX_N, check_upper_bound, read_plan
from satcr.checker.joins.rooted import Claim, check_theorem
from satcr.checker.lemmas import reduced_value
from satcr.checker.problem import Problem, pair, read_graph
from satcr.checker.reading import distinct, field, integer, integers, items, require, within
from satcr.checker.wording import Proved, described, graph6


class Bound(NamedTuple):
    """A lower bound `at(n)` for each n ≥ 1, which is at least `formula` from `from_n` on."""

    at: Callable[[int], int]
    formula: Formula
    from_n: int = 1


def _plain(m: int) -> Formula:
    return Formula(Fraction(0), (Fraction(0),), m)


def check_join(record: Any, lemmas: list[Lemma]) -> Proved:
    graph = _graph(record)
    claims = _theorems(record, graph, set(range(graph.n)), _kleitman(record))
    return _statement(record, graph, [Bound(c.at, c.formula, len(c.small) + 1) for c in claims], False)


def check_star_product(record: Any, lemmas: list[Lemma]) -> Proved:
    graph, kleitman, bounds = _graph(record), _kleitman(record), []
    m = graph.n
    if field(record, "routing") is not None:
        with within("the routing"):
            vertices, per_leaf, spare = _routing(record["routing"], graph, lemmas)
        bounds += [
            _with_leaves(claim, per_leaf, spare) for claim in _theorems(record, graph, vertices, kleitman)
        ]
    if field(record, "path") is not None:
        path = distinct(record["path"], "the path's vertices", m, 4)
        require(all(pair(*edge) in graph.edge_at for edge in pairwise(path)), "the path is not in G")
        require(3 in kleitman, "Kleitman's bound for 3 vertices is not proved")
        bounds.append(Bound(lambda n: zarankiewicz(4, n), _plain(4)))
    solved = {}
    for entry in items(field(record, "solved"), "the solved members"):
        n = integer(field(entry, "n"), "a member's n", 1, 100)
        edges = [(u + i * m, v + i * m) for i in range(n + 1) for u, v in graph.edges]
        member = Problem((n + 1) * m, edges + [(v % m, v) for v in range(m, (n + 1) * m)])
        with within(f"the member n = {n}"):
            solved[n] = reduced_value(member, field(entry, "parts"), lemmas) or 0
    return _statement(record, graph, [*bounds, Bound(lambda n: solved.get(n, 0), _plain(0))], True)


def _graph(record: Any) -> Problem:
    with within("the graph"):
        graph = read_graph(field(record, "graph"))
        require(1 <= graph.n <= 62 and graph.is_simple, "it must be simple, with 1 to 62 vertices")
    return graph


def _kleitman(record: Any) -> set[int]:
    if field(record, "kleitman") is None:
        return set()
    with within("Kleitman's bound"):
        claim = check_theorem(record["kleitman"], set())
        m = claim.graph.n
        require(
            m % 2 and claim.formula == _plain(m) and not claim.small, "it must claim Z(m, n) for an odd m"
        )
    # Each crossing of two stars on m + 1 vertices outlives the deletion of m − 1 of these.
    return {m, m + 1}


def _theorems(record: Any, graph: Problem, vertices: set[int], kleitman: set[int]) -> list[Claim]:
    """Each is about a subgraph of G on some of `vertices`."""
    claims = []
    for i, entry in enumerate(items(field(record, "theorems"), "the theorems")):
        with within(f"theorem {i}"):
            claims.append(check_theorem(entry, kleitman))
            images = distinct(field(entry, "images"), "the images", graph.n, claims[-1].graph.n)
            require(vertices.issuperset(images), "the routing does not reach its vertices")
            graph.edge_images(claims[-1].graph, images)
    return claims


def _routing(record: Any, graph: Problem, lemmas: list[Lemma]) -> tuple[set[int], int, Fraction]:
    """The vertices that it reaches, the crossings of its light edges with an apex, and the room on those."""
    vertices = distinct(field(record, "vertices"), "the vertices", graph.n)
    chances: Any = Counter()
    loads = dict.fromkeys(graph.edge_at, Fraction(0))
    for entry in items(field(record, "paths"), "the paths"):
        path = distinct(field(entry, "path"), "a path's vertices", graph.n)
        chance = fraction(field(entry, "chance"), "a chance")
        require(
            path and chance > 0 and {path[0], path[-1]} <= set(vertices), "a path has wrong ends or no chance"
        )
        chances[path[0], path[-1]] += chance
        for edge in pairwise(path):
            require(pair(*edge) in loads, "a path is not in G")
            loads[pair(*edge)] += chance
    require(sum(chances[root, root] for root in vertices) == 1, "the chances of the roots must add up to 1")
    require(all(chances[r, v] == chances[r, r] for r in vertices for v in vertices), "a root misses a vertex")
    require(max(loads.values(), default=0) <= 1, "an edge has a load above 1")
    light = [edge for edge, load in loads.items() if load < 1 and set(edge) <= set(vertices)]
    with_apex = Problem(graph.n + 1, light + [(v, graph.n) for v in vertices])
    per_leaf = reduced_value(with_apex, field(record, "parts"), lemmas) or 0
    return set(vertices), per_leaf, 1 - max((loads[edge] for edge in light if per_leaf), default=Fraction(0))


def _with_leaves(claim: Claim, per_leaf: int, spare: Fraction) -> Bound:
    formula = Formula(claim.formula.slope + per_leaf, claim.formula.constants, claim.formula.m)
    from_n = max(len(claim.small) + 1, math.ceil(1 / spare))
    return Bound(
        lambda n: claim.at(n) + math.ceil(n * per_leaf * min(Fraction(1), n * spare)), formula, from_n
    )


def _statement(record: Any, graph: Problem, bounds: list[Bound], is_product: bool) -> Proved:
    lower, upper = read_formula(field(record, "lower")), read_formula(field(record, "upper"))
    require(len(upper.constants) <= 2, "the upper bound must have period 2")
    from_n, plans = integer(field(record, "from_n"), "from_n", 1, MAX_N), []
    for i, entry in enumerate(items(field(record, "plans"), "the plans")):
        with within(f"plan {i}"):
            plans.append(read_plan(graph, entry, is_product))
    with within("the upper bound"):
        check_upper_bound(plans, graph.n, upper, from_n)

    bounds = [*bounds, Bound(lambda n: 0, _plain(0))]
    last = min((bound.from_n for bound in bounds if bound.formula == lower), default=MAX_N)
    require(last < MAX_N, "no theorem gives the lower bound")
    for n in range(from_n, last):
        require(any(bound.at(n) >= lower.at(n) for bound in bounds), f"the base case n = {n} is missing")
    small = {}
    for entry in items(field(record, "small_n"), "the small values"):
        n, value = integers(entry, "a small value", 0, 2**63, 2)
        drawn = 1 <= n < from_n and any(plan.series.covers(n) and plan.cost(n) == value for plan in plans)
        require(drawn, f"the value for n = {n} has no drawing")
        require(any(bound.at(n) >= value for bound in bounds), f"the value for n = {n} has no lower bound")
        small[n] = value
    least = {n: max(bound.at(n) for bound in bounds) for n in range(1, max(from_n, last))}
    check_below_drawings(lower, min(from_n, last), least, [plan.series for plan in plans])
    text, claim = family_statement("G □ Sn" if is_product else "G + nK1", lower, upper, from_n, small)
    checked = {"vertices": graph.n, "edges": list(map(list, graph.edges))}
    about = {"kind": record["kind"], "graph6": graph6(graph), "graph": checked, "trusted": []}
    return f"{text}, for {described(graph)}", {**about, **claim}
