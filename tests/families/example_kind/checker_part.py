"""Disjoint copies nG: bounds on cr(G), times n, are bounds on cr(nG)."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

from satcr.checker.drawing import drawing_cost
from satcr.checker.facts import Lemma
from satcr.checker.formulas import Formula, family_statement
from satcr.checker.guard import Series, check_below_drawings
from satcr.checker.lemmas import reduced_value
from satcr.checker.problem import read_graph
from satcr.checker.reading import Rejected, field
from satcr.checker.wording import Proved, described, graph6


def check_copies(record: Any, lemmas: list[Lemma]) -> Proved:
    """A drawing of G and a lower bound for it."""
    graph = read_graph(field(record, "graph"))
    most = drawing_cost(graph, field(record, "drawing"))
    least = reduced_value(graph, field(record, "parts"), lemmas)
    if least is None:
        raise Rejected("a graph has a drawing")
    lower, upper = (Formula(Fraction(slope), (Fraction(0),)) for slope in (least, most))
    drawings = Series.linear(first=1, period=1, cost=most, step=most)
    check_below_drawings(lower, from_n=1, small={}, drawings=[drawings])
    text, claim = family_statement("nG", lower, upper, 1, {})
    return f"{text}, for {described(graph)}", {"kind": "copies", "graph6": graph6(graph), **claim}
