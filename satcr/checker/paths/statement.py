"""The statement cr(G □ Pn) = an − b for all n ≥ `from_n`: what it needs, and how it reads.

Tiles give the upper bound, and an induction on n the lower one. Without an induction the formula is *open*,
and a weaker lower bound is stated beside it.
"""

from __future__ import annotations

from fractions import Fraction
from typing import Any, NamedTuple

from satcr.checker.drawing import drawing_cost
from satcr.checker.facts import Lemma
from satcr.checker.formulas import LISTED, Formula, read_small_values, values_json
from satcr.checker.guard import check_below_drawings
from satcr.checker.paths.product import MAX_N, product
from satcr.checker.paths.theorems import bound, check_step, small_bounds
from satcr.checker.paths.tiles import check_upper_bound
from satcr.checker.problem import Problem, read_graph
from satcr.checker.reading import field, integer, items, require, within
from satcr.checker.wording import Proved, described, graph6, graph_json

NOTHING_KNOWN: Any = {"copy": [], "small": [], "small_n": []}
"""Stands for the field `open` where a certificate has none."""


class _Claim(NamedTuple):
    """cr(G □ Pn) is at most an − b for all n ≥ `from_n`, and perhaps equal to it."""

    graph: Problem
    a: int
    b: int
    from_n: int

    def at(self, n: int) -> int:
        return self.a * n - self.b


class _Lower(NamedTuple):
    """Checked lower bounds: `single` for single n, and `formula` for n ≥ `from_n`.

    `method` is that of the induction, which holds from `n0` on. Both are None for an open formula.
    """

    single: dict[int, int]
    formula: Formula
    from_n: int
    method: str | None = None
    n0: int | None = None


def check_formula(record: Any, lemmas: list[Lemma]) -> Proved:
    """That cr(G □ Pn) is an − b, or at most that if `lower` is null; and the exact values in `small_n`."""
    with within("the graph"):
        graph = read_graph(field(record, "graph"))
        require(graph.n >= 1 and graph.is_simple, "it must be simple and have a vertex")
    a, b = integer(field(record, "a"), "a", 0), integer(field(record, "b"), "b")
    from_n = integer(field(record, "from_n"), "from_n", 1, MAX_N)
    claim = _Claim(graph, a, b, from_n)

    drawn = _read_drawings(graph, field(record, "drawings"))
    with within("the upper bound"):
        drawings = check_upper_bound(graph, a, b, from_n, field(record, "tiles"), drawn)

    proof = field(record, "lower")
    if proof is None:
        proof = record.get("open", NOTHING_KNOWN)
        lower = _check_open(claim, proof, lemmas)
    else:
        lower = _check_induction(claim, proof, lemmas)

    small = {}
    for n, value in read_small_values(field(proof, "small_n")):
        require(1 <= n < from_n and drawn.get(n) == value, f"the value for n = {n} has no drawing")
        by_induction = claim.at(n) if lower.n0 is not None and n >= lower.n0 else 0
        require(
            max(lower.single.get(n, 0), by_induction) >= value, f"the value for n = {n} has no lower bound"
        )
        small[n] = value
    check_below_drawings(lower.formula, lower.from_n, lower.single, drawings)
    return _worded(claim, lower, small)


def _read_drawings(graph: Problem, drawings: Any) -> dict[int, int]:
    """For each n that has a drawing of G □ Pn, the fewest crossings of one."""
    drawn: dict[int, int] = {}
    for drawing in items(drawings, "the drawings"):
        n = integer(field(drawing, "n"), "a drawing's n", 1, MAX_N)
        with within(f"the drawing for n = {n}"):
            cost = drawing_cost(product(graph, n), drawing)
        drawn[n] = min(cost, drawn.get(n, cost))
    return drawn


def _check_induction(claim: _Claim, proof: Any, lemmas: list[Lemma]) -> _Lower:
    """That cr(G □ Pn) ≥ an − b: by induction from n0 − 1 on, and one by one from `from_n` up to there."""
    graph, a, b, from_n = claim
    single = small_bounds(graph, field(proof, "small"), lemmas)
    n0 = integer(field(proof, "n0"), "n0", 1, MAX_N)
    argument = field(proof, "argument")
    if argument is None:
        require(a == b == 0, "only the formula 0 needs no argument")
        method = "planar"
    else:
        method = check_step(graph, a, b, n0, argument, lemmas)
        require(single.get(n0 - 1, 0) >= claim.at(n0 - 1), f"the base case n = {n0 - 1} is not proved")
        for n in range(from_n, n0):
            require(single.get(n, 0) >= claim.at(n), f"the formula is not proved for n = {n}")
    return _Lower(single, _linear(a, -b), min(from_n, n0), method, n0)


def _check_open(claim: _Claim, proof: Any, lemmas: list[Lemma]) -> _Lower:
    """The steeper of the bounds (n + 1) · cr(G) and n · ⌊cr(G □ P1)/2⌋.

    G □ Pn holds n + 1 copies of G, and at least n/2 of G □ P1, that share no edge.
    """
    single = small_bounds(claim.graph, field(proof, "small"), lemmas)
    per_copy = int(bound(product(claim.graph, 0), field(proof, "copy"), lemmas))
    per_step = single.get(1, 0) // 2
    formula = _linear(per_copy, per_copy) if per_copy >= per_step else _linear(per_step, 0)
    return _Lower(single, formula, claim.from_n)


def _worded(claim: _Claim, lower: _Lower, small: dict[int, int]) -> Proved:
    graph, a, b, from_n = claim
    upper, is_proved = _linear(a, -b), lower.method is not None
    if is_proved:
        text = f"cr(G □ Pn) = {upper.text(0)}"
    elif lower.formula.slope:
        text = f"{lower.formula.text(0)} ≤ cr(G □ Pn) ≤ {upper.text(0)}"
    else:
        text = f"cr(G □ Pn) ≤ {upper.text(0)}"
    text += f" for all n ≥ {from_n}" + "".join(f", cr(G □ P{n}) = {small[n]}" for n in sorted(small))

    by_formula = {n: claim.at(n) for n in range(from_n, LISTED + 1)} if is_proved else {}
    fails_just_before = from_n - 1 in small and small[from_n - 1] != claim.at(from_n - 1)
    return f"{text}, for {described(graph)}", {
        "kind": "prove",
        "graph6": graph6(graph),
        "graph": graph_json(graph),
        "a": a,
        "b": b,
        "lower": lower.formula.to_json(),
        "upper": upper.to_json(),
        "from_n": from_n,
        "status": "proved" if is_proved else "open",
        **values_json(small, by_formula),
        "from_n_least": is_proved and (from_n == 1 or fails_just_before),
        "method": lower.method,
    }


def _linear(slope: int, constant: int) -> Formula:
    return Formula(Fraction(slope), (Fraction(constant),))
