"""What a solved instance needs, and how statements read. No text of the certificate is shown."""

from __future__ import annotations

from itertools import chain
from typing import Any

from satcr.checker.drawing import book_cost, drawing_cost
from satcr.checker.facts import Lemma
from satcr.checker.lemmas import reduced_value
from satcr.checker.problem import Problem, read_problem
from satcr.checker.reading import field, integer, require, within

Proved = tuple[str, dict[str, Any]]
"""The statement for people, and for programs."""


def check_solution(record: Any, lemmas: list[Lemma]) -> Proved:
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
        require(lower <= upper, "the lower bound exceeds the certificate's own drawing")

    status = "infeasible" if lower is None else "optimal" if lower == upper else "bounded"
    name = "cr(G)" if problem.is_plain else "optimum"
    text = {
        "infeasible": "no good drawing respects the capacities",
        "optimal": f"{name} = {lower}",
        "bounded": f"{name} ≥ {lower}" if upper is None else f"{lower} ≤ {name} ≤ {upper}",
    }[status] + f" for {described(problem)}"
    if not problem.is_plain:
        counted = "all" if problem.weights is None else sum(map(bool, problem.weights.values()))
        text += (
            f", with the certificate's objective ({counted} pairs) and capacities ({len(problem.capacities)})"
        )
    claim = {"status": status, "lower": lower, "upper": upper, "instance": as_read(problem)}
    return text, {"kind": "solve", "graph6": graph6(problem), **claim}


def as_read(problem: Problem) -> dict[str, Any]:
    """The instance that was checked, without whatever else the certificate says beside it."""
    weights = problem.weights
    objective = {"pairs": list(chain(*weights or ())), "weights": list((weights or {}).values())}
    return {
        "vertices": problem.n,
        "edges": list(map(list, problem.edges)),
        "objective": None if weights is None else objective,
        "capacities": [{"pairs": list(chain(*sorted(p))), "max": most} for p, most in problem.capacities],
    }


def described(problem: Problem) -> str:
    n, m = problem.n, len(problem.edges)
    size = f"{n} {'vertex' if n == 1 else 'vertices'}, {m} edge{'s' * (m != 1)}"
    if code := graph6(problem):
        return f"G = g6:{code} ({size})"
    listed = [f"{u}-{v}" for u, v in problem.edges[:300]] + ["and the rest in the certificate"] * (m > 300)
    return f"G ({size}) = {{{' '.join(listed)}}}"


def graph6(problem: Problem) -> str | None:
    if problem.n > 62 or not problem.is_simple:
        return None
    bits = "".join("01"[(u, v) in problem.edge_at] for v in range(problem.n) for u in range(v))
    numbers = [problem.n, *(int(bits[i : i + 6].ljust(6, "0"), 2) for i in range(0, len(bits), 6))]
    return "".join(chr(63 + number) for number in numbers)
