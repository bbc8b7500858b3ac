"""The statements about cr(G + nK1) and cr(G □ Sn): what they need, and how they read.

Both have the same shape. Plans of drawings give the upper formula. The lower formula must be that of a
checked bound, and at the small n where that bound is not yet its formula, any other bound may stand in.
"""

from __future__ import annotations

from typing import Any

from satcr.checker.facts import Lemma
from satcr.checker.formulas import family_statement, read_formula, read_small_values
from satcr.checker.guard import check_below_drawings
from satcr.checker.joins.plans import MAX_N, check_upper_bound, costs_at, read_plan
from satcr.checker.joins.products import Bound, bound_by_members, bound_by_path, only_z, read_routing
from satcr.checker.joins.rooted import Claim, check_theorem
from satcr.checker.problem import Problem, read_graph
from satcr.checker.reading import distinct, field, integer, items, require, within
from satcr.checker.wording import MAX_GRAPH6, Proved, described, graph6, graph_json


def check_join(record: Any, lemmas: list[Lemma]) -> Proved:
    """G + nK1 contains H + nK1 for each subgraph H, so each theorem is a bound. It needs no lemma."""
    graph = _read_graph(record)
    claims = _check_theorems(record, graph, set(range(graph.n)), _check_kleitman(record))
    bounds = [Bound(claim.at, claim.formula, len(claim.small) + 1) for claim in claims]
    return _check_statement(record, graph, bounds, is_product=False)


def check_star_product(record: Any, lemmas: list[Lemma]) -> Proved:
    """The bounds on G □ Sn come from theorems through a routing, from a path, and from solved members."""
    graph = _read_graph(record)
    kleitman = _check_kleitman(record)
    bounds: list[Bound] = []
    if field(record, "routing") is not None:
        with within("the routing"):
            routing = read_routing(record["routing"], graph, lemmas)
        bounds += map(routing.bound, _check_theorems(record, graph, routing.vertices, kleitman))
    if field(record, "path") is not None:
        bounds.append(bound_by_path(record["path"], graph, kleitman))
    bounds.append(bound_by_members(field(record, "solved"), graph, lemmas))
    return _check_statement(record, graph, bounds, is_product=True)


def _read_graph(record: Any) -> Problem:
    with within("the graph"):
        graph = read_graph(field(record, "graph"))
        is_small = 1 <= graph.n <= MAX_GRAPH6
        require(is_small and graph.is_simple, f"it must be simple, with 1 to {MAX_GRAPH6} vertices")
    return graph


def _check_kleitman(record: Any) -> set[int]:
    """The m for which the certificate proves Kleitman's bound: n stars on m vertices cost Z(m, n)."""
    if field(record, "kleitman") is None:
        return set()
    with within("Kleitman's bound"):
        claim = check_theorem(record["kleitman"], set())  # without that bound, its graph can have no edge
        m = claim.graph.n
        claims_z = claim.formula == only_z(m) and not claim.small
        require(m % 2 == 1 and claims_z, "it must claim Z(m, n) for an odd m")
    # Each crossing of two stars on m + 1 vertices outlives the deletion of m − 1 of these.
    return {m, m + 1}


def _check_theorems(record: Any, graph: Problem, vertices: set[int], kleitman: set[int]) -> list[Claim]:
    """The claims of the theorems. Each must be about a subgraph of G on some of `vertices`."""
    claims = []
    for i, entry in enumerate(items(field(record, "theorems"), "the theorems")):
        with within(f"theorem {i}"):
            claim = check_theorem(entry, kleitman)
            images = distinct(field(entry, "images"), "the images", graph.n, claim.graph.n)
            require(vertices.issuperset(images), "the routing does not reach its vertices")
            graph.edge_images(claim.graph, images)  # rejects unless it is a subgraph
            claims.append(claim)
    return claims


def _check_statement(record: Any, graph: Problem, bounds: list[Bound], is_product: bool) -> Proved:
    """That `lower` ≤ cr ≤ `upper` for all n ≥ `from_n`, and the exact values in `small_n`."""
    lower, upper = read_formula(field(record, "lower")), read_formula(field(record, "upper"))
    require(len(upper.constants) <= 2, "the upper bound must have period 2")
    from_n = integer(field(record, "from_n"), "from_n", 1, MAX_N)
    plans = []
    for i, entry in enumerate(items(field(record, "plans"), "the plans")):
        with within(f"plan {i}"):
            plans.append(read_plan(graph, entry, is_product))
    with within("the upper bound"):
        check_upper_bound(plans, graph.n, upper, from_n)

    bounds = [*bounds, Bound(lambda n: 0, only_z(0))]

    def least(n: int) -> int:
        return max(bound.at(n) for bound in bounds)

    holds_from = min((bound.from_n for bound in bounds if bound.formula == lower), default=MAX_N)
    require(holds_from < MAX_N, "no theorem gives the lower bound")
    for n in range(from_n, holds_from):
        require(least(n) >= lower.at(n), f"the base case n = {n} is missing")
    small = {}
    for n, value in read_small_values(field(record, "small_n")):
        require(1 <= n < from_n and value in costs_at(plans, n), f"the value for n = {n} has no drawing")
        require(least(n) >= value, f"the value for n = {n} has no lower bound")
        small[n] = value
    single = {n: least(n) for n in range(1, max(from_n, holds_from))}
    check_below_drawings(lower, min(from_n, holds_from), single, [plan.series for plan in plans])

    text, claim = family_statement("G □ Sn" if is_product else "G + nK1", lower, upper, from_n, small)
    about = {"kind": record["kind"], "graph6": graph6(graph), "graph": graph_json(graph), "trusted": []}
    return f"{text}, for {described(graph)}", {**about, **claim}
