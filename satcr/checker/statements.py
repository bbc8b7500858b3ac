"""The two kinds of statement: what each needs, and how it reads. No text of the certificate is shown."""

from __future__ import annotations

from typing import Any

from satcr.checker.drawing import drawing_cost
from satcr.checker.facts import Lemma
from satcr.checker.lemmas import reduced_value
from satcr.checker.problem import Problem, read_graph, read_problem
from satcr.checker.product import MAX_N, product
from satcr.checker.reading import field, integer, integers, items, require, within
from satcr.checker.theorems import check_step, small_bounds
from satcr.checker.tiles import check_upper_bound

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
            cost = drawing_cost(problem, field(record, "drawing"))
            require(cost == integer(upper, "the claim"), f"{upper} is claimed, but the drawing costs {cost}")

    status = "infeasible" if lower is None else "optimal" if lower == upper else "bounded"
    name = "cr(G)" if problem.is_plain else "optimum"
    text = {
        "infeasible": "no good drawing respects the capacities",
        "optimal": f"{name} = {lower}",
        "bounded": f"{name} ≥ {lower}" if upper is None else f"{lower} ≤ {name} ≤ {upper}",
    }[status] + f" for {_described(problem)}"
    if not problem.is_plain:
        counted = "all" if problem.weights is None else sum(map(bool, problem.weights.values()))
        text += (
            f", with the certificate's objective ({counted} pairs) and capacities ({len(problem.capacities)})"
        )
    claim = {"status": status, "lower": lower, "upper": upper, "instance": record["instance"]}
    return text, {"kind": "solve", "graph6": _graph6(problem), **claim}


def check_formula(record: Any, lemmas: list[Lemma]) -> Proved:
    with within("the graph"):
        graph = read_graph(field(record, "graph"))
        require(graph.n >= 1 and graph.is_simple, "it must be simple and have a vertex")
    a, b = integer(field(record, "a"), "a", 0), integer(field(record, "b"), "b")
    from_n = integer(field(record, "from_n"), "from_n", 1, MAX_N)
    drawn = {}
    for drawing in items(field(record, "drawings"), "the drawings"):
        n = integer(field(drawing, "n"), "a drawing's n", 1, MAX_N)
        with within(f"the drawing for n = {n}"):
            drawn[n] = drawing_cost(product(graph, n), drawing)
    with within("the upper bound"):
        check_upper_bound(graph, a, b, from_n, field(record, "tiles"), drawn)

    claim = {
        "kind": "prove",
        "graph6": _graph6(graph),
        "graph": record["graph"],
        "a": a,
        "b": b,
        "from_n": from_n,
    }
    if field(record, "lower") is None:
        text = f"cr(G □ Pn) ≤ {_formula(a, b)} for all n ≥ {from_n}, for {_described(graph)}"
        return text, {**claim, "status": "open", "small_n": {}, "from_n_least": False, "method": None}
    method, values = _check_lower_bound(graph, a, b, from_n, record["lower"], drawn, lemmas)
    least = from_n == 1 or values.get(from_n - 1) not in (None, a * (from_n - 1) - b)
    text = f"cr(G □ Pn) = {_formula(a, b)} for all n ≥ {from_n}"
    text += "".join(f", cr(G □ P{n}) = {value}" for n, value in values.items()) + f", for {_described(graph)}"
    small_n = {str(n): value for n, value in values.items()}
    return text, {**claim, "status": "proved", "small_n": small_n, "from_n_least": least, "method": method}


def _check_lower_bound(
    graph: Problem, a: int, b: int, from_n: int, record: Any, drawn: dict[int, int], lemmas: list[Lemma]
) -> tuple[str, dict[int, int]]:
    """Returns the method, and the exact values below `from_n`."""
    lower = small_bounds(graph, field(record, "small"), lemmas)
    n0 = integer(field(record, "n0"), "n0", 1, MAX_N)
    if field(record, "argument") is None:
        require(a == b == 0, "only the formula 0 needs no argument")
        method = "planar"
    else:
        method = check_step(graph, a, b, n0, record["argument"], lemmas)
        require(lower.get(n0 - 1, 0) >= a * (n0 - 1) - b, f"the base case n = {n0 - 1} is not proved")
    for n in range(from_n, n0):
        require(lower.get(n, 0) >= a * n - b, f"the formula is not proved for n = {n}")
    values = {}
    for entry in items(field(record, "small_n"), "the small values"):
        n, value = integers(entry, "a small value", 0, 2**63, 2)
        require(1 <= n < from_n and drawn.get(n) == value, f"the value for n = {n} has no drawing")
        least = max(lower.get(n, 0), a * n - b if n >= n0 else 0)
        require(least >= value, f"the value for n = {n} has no lower bound")
        values[n] = value
    return method, dict(sorted(values.items()))


def _formula(a: int, b: int) -> str:
    if a == 0:
        return str(-b)
    return f"{'' if a == 1 else a}n" + (f" − {b}" if b > 0 else f" + {-b}" if b else "")


def _described(problem: Problem) -> str:
    n, m = problem.n, len(problem.edges)
    size = f"{n} {'vertex' if n == 1 else 'vertices'}, {m} edge{'s' * (m != 1)}"
    if code := _graph6(problem):
        return f"G = g6:{code} ({size})"
    listed = [f"{u}-{v}" for u, v in problem.edges[:300]] + ["and the rest in the certificate"] * (m > 300)
    return f"G ({size}) = {{{' '.join(listed)}}}"


def _graph6(problem: Problem) -> str | None:
    if problem.n > 62 or not problem.is_simple:
        return None
    bits = "".join("01"[(u, v) in problem.edge_at] for v in range(problem.n) for u in range(v))
    numbers = [problem.n, *(int(bits[i : i + 6].ljust(6, "0"), 2) for i in range(0, len(bits), 6))]
    return "".join(chr(63 + number) for number in numbers)
