"""Lower bounds: the list of lemmas, and the reductions that carry lemmas into a larger instance.

A lemma says that every feasible drawing of an instance costs at least some value. In steps.jsonl it is the
step `instance`, and then either facts and the step `conclude`, or a single step `reduce`, `euler` or
`copies`. It may use the lemmas before it.

A *part* of an instance is a copy of a lemma's graph in it, as a subgraph or by paths. Lists of parts are how
the rule `reduce`, and every kind of statement, get their lower bounds from the lemmas.
"""

from __future__ import annotations

from collections.abc import Callable
from itertools import combinations
from typing import Any

from satcr.checker.averaging import copies_value, euler_value
from satcr.checker.facts import Derivation, Lemma
from satcr.checker.problem import Problem, pair, read_problem
from satcr.checker.reading import Archive, Budget, distinct, earlier, field, integers, items, require, within
from satcr.checker.sat.clausal import Refutations

STEPS = "steps.jsonl"
MAX_RULE_NAME = 20
"""Messages quote the name of a rule, so it has to be short."""


def read_lemmas(archive: Archive, refutations: Refutations) -> list[Lemma]:
    """Check every step, and return the lemmas that they prove."""
    lemmas: list[Lemma] = []
    problem = derivation = None  # of the lemma that has begun, if any
    held = Budget(archive.max_numbers, "the list of lemmas")
    work = Budget(archive.max_work, "averaging over subgraphs")
    single_steps: dict[str, Callable[[Problem, Any], int | None]] = {
        "reduce": lambda problem, step: reduced_value(problem, field(step, "parts"), lemmas),
        "euler": lambda problem, step: euler_value(problem, step, work),
        "copies": lambda problem, step: copies_value(problem, step, lemmas, work),
    }

    for line, step in enumerate(archive.json_lines(STEPS), 1):
        with within(f"step {line}"):
            rule = field(step, "rule")
            require(type(rule) is str and len(rule) < MAX_RULE_NAME, "the rule is unknown")
        with within(f"step {line} ({rule})"):
            if problem is None:
                require(rule == "instance", "a lemma must begin with its instance")
                problem = read_problem(step)
                held.spend(_numbers_held(problem))
            elif rule in single_steps:
                require(derivation is None, "it must follow its instance directly")
                lemmas.append(Lemma(problem, single_steps[rule](problem, step)))
                problem = None
            else:
                if derivation is None:
                    budget = Budget(archive.max_numbers, "the lemma")
                    derivation = Derivation(problem, lemmas, budget, refutations.check)
                if rule == "conclude":
                    lemmas.append(derivation.conclude(field(step, "fact")))
                    problem = derivation = None
                else:
                    derivation.add(rule, step)
    require(problem is None, f"{STEPS} ends within a lemma")
    return lemmas


def _numbers_held(problem: Problem) -> int:
    in_capacities = sum(len(capacity.pairs) + 2 for capacity in problem.capacities)
    return 8 * (len(problem.edges) + len(problem.weights or ()) + in_capacities + 10)


def reduced_value(problem: Problem, parts: Any, lemmas: list[Lemma]) -> int | None:
    """The lower bound that these parts give: the sum of their lemmas' values, or None for infinity.

    In a feasible drawing, the crossings within each part cost at least its lemma's value. The parts share no
    edge, so no crossing counts twice.
    """
    values = []
    used: set[int] = set()
    for i, part in enumerate(items(parts, "the parts")):
        with within(f"part {i}"):
            lemma: Lemma = earlier(lemmas, field(part, "lemma"), "lemma")
            vertices = distinct(field(part, "vertices"), "the vertices", problem.n, lemma.problem.n)
            if "paths" in part:
                edges = _subdivision(problem, lemma.problem, vertices, part["paths"])
            else:
                edges = _subgraph(problem, lemma.problem, vertices)
            require(len(set(edges)) == len(edges) and used.isdisjoint(edges), "an edge is used twice")
            used.update(edges)
            values.append(lemma.value)
    finite = [value for value in values if value is not None]
    return sum(finite) if len(finite) == len(values) else None


def _subgraph(problem: Problem, part: Problem, vertices: list[int]) -> list[int]:
    """The edges of a part without `paths`, whose vertex v is `vertices[v]`.

    A feasible drawing of `problem` holds a feasible drawing of `part` that costs no more, if no pair weighs
    more in the part, and each capacity of the part forbids nothing or follows from one of the whole.
    """
    edges = problem.edge_images(part, vertices)
    require(_is_no_heavier(part, problem, edges), "a pair weighs more in the part than in the whole")
    for i, (limited, most) in enumerate(part.capacities):
        image = {pair(edges[e], edges[f]) for e, f in limited}
        implied = any(whole.most <= most and image <= whole.pairs for whole in problem.capacities)
        require(implied or len(image) <= most, f"the part's capacity {i} follows from none of the whole")
    return edges


def _is_no_heavier(part: Problem, problem: Problem, edges: list[int]) -> bool:
    """Whether no pair of `part` weighs more than its image, where edge e goes to `edges[e]`."""
    if part.weights is not None:
        return all(w <= problem.weight(pair(edges[e], edges[f])) for (e, f), w in part.weights.items())
    if problem.weights is None:
        return True
    pairs = ((e, f) for e, f in combinations(range(len(edges)), 2) if part.disjoint(e, f))
    return all(problem.weight(pair(edges[e], edges[f])) >= 1 for e, f in pairs)


def _subdivision(problem: Problem, part: Problem, vertices: list[int], bundles: Any) -> list[int]:
    """The edges of a part with `paths`, in which edge e of `part` stands for the bundle `bundles[e]`.

    Bundles share no inner vertex, so each is a subdivided edge whose thickness is its number of paths. By
    trusted fact 2, they have at least as many crossings as the best good drawing of `part` costs, if a pair
    weighs at most the product of its two thicknesses.
    """
    require(problem.is_plain and not part.capacities, "paths may stand for edges in a plain instance only")
    owner = dict.fromkeys(vertices, -1)  # for each inner vertex its bundle; none may pass `vertices`
    edges = []
    for e, bundle in enumerate(items(bundles, "the paths", len(part.edges))):
        require(items(bundle, "an edge's paths"), "an edge has no path")
        start, end = (vertices[v] for v in part.edges[e])
        for path in bundle:
            v = start
            for i, f in enumerate(integers(path, "a path's edges", 0, len(problem.edges))):
                if i > 0:
                    owner.setdefault(v, e)
                    require(owner[v] == e, "a path meets a vertex or another edge's path")
                a, b = problem.edges[f]
                require(v in (a, b), "a path is not connected")
                v = b if v == a else a
            require(v == end, "a path does not join the ends of its edge")
            edges += path
    for (e, f), weight in (part.weights or {}).items():
        require(weight <= len(bundles[e]) * len(bundles[f]), "a pair weighs more than its paths")
    return edges
