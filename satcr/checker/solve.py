"""The kind `solve`: bounds on the least cost of a feasible drawing of one instance.

The lower bound is at most what the certificate's parts give, and the upper bound is the cost of its drawing.
A lower bound of None claims that no drawing is feasible, and an upper bound of None claims nothing.
"""

from __future__ import annotations

from itertools import chain
from typing import Any

from satcr.checker.drawing import book_cost, drawing_cost
from satcr.checker.facts import Lemma
from satcr.checker.guard import CONTRADICTION
from satcr.checker.lemmas import reduced_value
from satcr.checker.problem import Problem, read_problem
from satcr.checker.reading import field, integer, require, within
from satcr.checker.wording import Proved, described, graph6, graph_json


def check_solution(record: Any, lemmas: list[Lemma]) -> Proved:
    """That `lower` ≤ the optimum ≤ `upper`, or that the instance is infeasible."""
    with within("the instance"):
        problem = read_problem(field(record, "instance"))
    lower, upper = field(record, "lower"), field(record, "upper")
    with within("the lower bound"):
        value = reduced_value(problem, field(record, "parts"), lemmas)
        if lower is None:
            require(value is None and upper is None, "the instance is not shown to be infeasible")
        else:
            integer(lower, "the claim", 0)
            require(value is None or value >= lower, f"{lower} is claimed, but only {value} is proved")
    if upper is not None:
        with within("the upper bound"):
            drawing = field(record, "drawing")
            in_a_book = drawing is None and "book" in record
            cost = book_cost(problem, record["book"]) if in_a_book else drawing_cost(problem, drawing)
            require(cost == integer(upper, "the claim"), f"{upper} is claimed, but the drawing costs {cost}")
        require(lower <= upper, CONTRADICTION)
    return _worded(problem, lower, upper)


def _worded(problem: Problem, lower: int | None, upper: int | None) -> Proved:
    name = "cr(G)" if problem.is_plain else "optimum"
    if lower is None:
        status, text = "infeasible", "no good drawing respects the capacities"
    elif upper is None:
        status, text = "bounded", f"{name} ≥ {lower}"
    elif lower < upper:
        status, text = "bounded", f"{lower} ≤ {name} ≤ {upper}"
    else:
        status, text = "optimal", f"{name} = {lower}"
    text += f" for {described(problem)}"
    if not problem.is_plain:
        counted = "all" if problem.weights is None else sum(w > 0 for w in problem.weights.values())
        text += f", with the certificate's objective ({counted} pairs)"
        text += f" and capacities ({len(problem.capacities)})"
    return text, {
        "kind": "solve",
        "graph6": graph6(problem),
        "status": status,
        "lower": lower,
        "upper": upper,
        "instance": _instance_json(problem),
    }


def _instance_json(problem: Problem) -> dict[str, Any]:
    """The instance that was checked, without whatever else the certificate says beside it."""
    objective = None
    if problem.weights is not None:
        objective = {"pairs": list(chain(*problem.weights)), "weights": list(problem.weights.values())}
    capacities = [{"pairs": list(chain(*sorted(pairs))), "max": most} for pairs, most in problem.capacities]
    return {**graph_json(problem), "objective": objective, "capacities": capacities}
