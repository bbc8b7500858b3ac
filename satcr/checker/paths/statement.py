"""The statement cr(G □ Pn) = an − b: what it needs, and how it reads."""

from __future__ import annotations

import math
from fractions import Fraction
from typing import Any

from satcr.checker.drawing import drawing_cost
from satcr.checker.facts import Lemma
from satcr.checker.formulas import LISTED, Formula
from satcr.checker.guard import check_below_drawings
from satcr.checker.paths.product import MAX_N, product
from satcr.checker.paths.theorems import bound, check_step, small_bounds
from satcr.checker.paths.tiles import check_upper_bound
from satcr.checker.problem import Problem, read_graph
from satcr.checker.reading import field, integer, integers, items, require, within
from satcr.checker.wording import Proved, described, graph6

NOTHING_KNOWN: Any = {"copy": [], "small": [], "small_n": []}


def check_formula(record: Any, lemmas: list[Lemma]) -> Proved:
    with within("the graph"):
        graph = read_graph(field(record, "graph"))
        require(graph.n >= 1 and graph.is_simple, "it must be simple and have a vertex")
    a, b = integer(field(record, "a"), "a", 0), integer(field(record, "b"), "b")
    from_n = integer(field(record, "from_n"), "from_n", 1, MAX_N)
    drawn: dict[int, int] = {}
    for drawing in items(field(record, "drawings"), "the drawings"):
        n = integer(field(drawing, "n"), "a drawing's n", 1, MAX_N)
        with within(f"the drawing for n = {n}"):
            cost = drawing_cost(product(graph, n), drawing)
        drawn[n] = min(cost, drawn.get(n, cost))
    with within("the upper bound"):
        drawings = check_upper_bound(graph, a, b, from_n, field(record, "tiles"), drawn)

    formula, proof = _linear(a, -b), field(record, "lower")
    known = record.get("open", NOTHING_KNOWN) if proof is None else proof
    lower = small_bounds(graph, field(known, "small"), lemmas)
    if proof is None:
        method, n0 = None, math.inf
        # Different copies share no pair of edges, and neither do disjoint pairs of copies.
        copy = int(bound(product(graph, 0), field(known, "copy"), lemmas))
        below = _linear(*max((copy, copy), (lower.get(1, 0) // 2, 0)))
        text = f"{below.text(0)} ≤ " * bool(below.slope) + f"cr(G □ Pn) ≤ {formula.text(0)}"
    else:
        n0 = integer(field(proof, "n0"), "n0", 1, MAX_N)
        method = _check_induction(graph, a, b, from_n, n0, field(proof, "argument"), lower, lemmas)
        below, text = formula, f"cr(G □ Pn) = {formula.text(0)}"
    small = {}
    for entry in items(field(known, "small_n"), "the small values"):
        n, value = integers(entry, "a small value", 0, 2**63, 2)
        require(1 <= n < from_n and drawn.get(n) == value, f"the value for n = {n} has no drawing")
        least = max(lower.get(n, 0), a * n - b if n >= n0 else 0)
        require(least >= value, f"the value for n = {n} has no lower bound")
        small[n] = value
    check_below_drawings(below, int(min(from_n, n0)), lower, drawings)

    text += f" for all n ≥ {from_n}" + "".join(f", cr(G □ P{n}) = {small[n]}" for n in sorted(small))
    values = small | {n: a * n - b for n in range(from_n, LISTED + 1) if method}
    starts_there = from_n == 1 or small.get(from_n - 1) not in (None, a * (from_n - 1) - b)
    return f"{text}, for {described(graph)}", {
        "kind": "prove",
        "graph6": graph6(graph),
        "graph": {"vertices": graph.n, "edges": [list(edge) for edge in graph.edges]},
        "a": a,
        "b": b,
        "lower": below.to_json(),
        "upper": formula.to_json(),
        "from_n": from_n,
        "status": "proved" if method else "open",
        "small_n": {str(n): small[n] for n in sorted(small)},
        "values": {str(n): values[n] for n in sorted(values) if n <= LISTED},
        "from_n_least": bool(method) and starts_there,
        "method": method,
    }


def _check_induction(
    graph: Problem,
    a: int,
    b: int,
    from_n: int,
    n0: int,
    argument: Any,
    lower: dict[int, int],
    lemmas: list[Lemma],
) -> str:
    """Returns the method."""
    if argument is None:
        require(a == b == 0, "only the formula 0 needs no argument")
        return "planar"
    method = check_step(graph, a, b, n0, argument, lemmas)
    require(lower.get(n0 - 1, 0) >= a * (n0 - 1) - b, f"the base case n = {n0 - 1} is not proved")
    for n in range(from_n, n0):
        require(lower.get(n, 0) >= a * n - b, f"the formula is not proved for n = {n}")
    return method


def _linear(slope: int, constant: int) -> Formula:
    return Formula(Fraction(slope), (Fraction(constant),))
