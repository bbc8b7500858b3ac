"""The formula against geometry: every straight-line drawing must be a model."""

import dataclasses
import math
import random
from itertools import combinations, product

import networkx as nx
import numpy as np
import pytest
from folders import ROOT
from pysat.examples.rc2 import RC2
from pysat.formula import CNF, WCNF
from pysat.solvers import Solver

from satcr.base.deadline import Deadline
from satcr.base.steps import finish
from satcr.model.instance import Instance
from satcr.model.pairs import Pairs
from satcr.model.proof import Counter
from satcr.solver.lp.facts import assume_at_most
from satcr.solver.sat.encoding.cnf import Cnf
from satcr.solver.sat.encoding.counting import add_counter
from satcr.solver.sat.encoding.formula import build
from satcr.solver.sat.encoding.insertion_order import insertion_order
from satcr.solver.sat.export import encode
from satcr.solver.sat.planning import plan_formula
from satcr.solver.settings import Settings

EXAMPLES = ROOT / "encodings" / "examples"


def left_turn(p, q, r):
    return (q[0] - p[0]) * (r[1] - p[1]) > (q[1] - p[1]) * (r[0] - p[0])


def segments_cross(a, b, c, d):
    return left_turn(a, b, c) != left_turn(a, b, d) and left_turn(c, d, a) != left_turn(c, d, b)


def static_formula(instance):
    pairs = Pairs(instance)
    return build(instance, finish(plan_formula(pairs, insertion_order(pairs), [], []), Deadline()))


@pytest.mark.parametrize("seed", range(25))
def test_a_straight_line_drawing_is_a_model_and_decides_every_y(seed):
    rng = random.Random(seed)
    instance = Instance.from_graph(nx.gnm_random_graph(8, rng.randint(10, 24), seed))
    at = [(rng.random(), rng.random()) for _ in instance.vertices]
    formula = static_formula(instance)
    crossed = [
        x if segments_cross(*(at[v] for v in instance.edges[e] + instance.edges[f])) else -x
        for (e, f), x in formula.x.items()
    ]
    turns = []
    for (v, *triple), r in next(group for group in formula.groups if group.name == "r").items():
        a, b, c = (math.atan2(at[u][1] - at[v][1], at[u][0] - at[v][0]) for u in triple)
        turns.append(r if (b - a) % math.tau < (c - a) % math.tau else -r)
    mirror = 1 if turns[0] > 0 else -1
    drawing = crossed + [mirror * turn for turn in turns]
    with Solver(bootstrap_with=formula.clauses) as solver:
        assert solver.solve(drawing)
        solver.add_clause([-solver.get_model()[y - 1] for y in formula.y.values()])
        assert not solver.solve(drawing)


@pytest.mark.parametrize("binary", [False, True])
@pytest.mark.parametrize("seed", range(12))
def test_a_counter_allows_exactly_the_sums_within_its_limit(seed, binary):
    rng = random.Random(seed)
    weights = np.array([rng.choice([1] if seed % 3 == 0 else [1, 2, 3, 7]) for _ in range(7)])
    most, cnf = rng.randint(-1, weights.sum()), Cnf()
    cnf.variables = 7
    counter = Counter(((0,), (1, 2, 3), (4, 5, 6)), (None, None, assume_at_most(weights, most)), binary)
    finish(add_counter(cnf, counter), Deadline())
    with Solver() as solver:
        for clause in cnf.clauses:
            solver.add_clause(clause)
        for x in product((0, 1), repeat=7):
            assert solver.solve([i + 1 if x[i] else -i - 1 for i in range(7)]) == (weights @ x <= most)


def optimum(text):
    with RC2(WCNF(from_string=text)) as solver:
        return None if solver.compute() is None else solver.cost


def satisfiable(text):
    with Solver(name="minisat22") as solver:
        for clause in CNF(from_string=text).clauses:
            solver.add_clause(clause)
        return solver.solve()


@pytest.mark.parametrize("exact", [False, True])
@pytest.mark.parametrize(
    ("graph", "value"),
    [(nx.petersen_graph(), 2), (nx.empty_graph(1), 0), (nx.star_graph(3), 0), (nx.cycle_graph(5), 0)],
)
def test_another_solver_finds_the_value_in_an_exported_file(graph, value, exact):
    instance = Instance.from_graph(graph)
    assert optimum(encode(instance, Settings(), Deadline(), exact=exact)) == value
    for most in (value - 1, value):
        assert satisfiable(encode(instance, Settings(), Deadline(), most, exact)) == (most == value)


def undrawable():
    """Parity lets K6 cross in just these ten pairs, but no drawing does."""
    edges = list(combinations(range(6), 2))
    allowed = {(0, 12), (2, 7), (3, 6), (5, 12), (6, 11), (6, 14), (7, 9), (7, 11), (8, 12), (10, 13)}
    return Instance.from_edges(edges, objective=set(combinations(range(15), 2)) - allowed)


def test_kuratowski_clauses_close_the_gap_of_the_relaxation(tune):
    tune(ROTATION_MAX_DEGREE=0)
    assert optimum(encode(undrawable(), Settings(), Deadline())) == 0
    assert optimum(encode(undrawable(), Settings(), Deadline(), exact=True)) == 1


@pytest.mark.parametrize(
    ("name", "graph", "most"),
    [("K5-at-most-0.cnf", nx.complete_graph(5), 0), ("K3,3.wcnf", nx.complete_bipartite_graph(3, 3), None)],
)
def test_the_worked_examples_are_current(name, graph, most):
    instance = dataclasses.replace(Instance.from_graph(graph), name=name.split("-")[0].split(".")[0])
    assert encode(instance, Settings(), Deadline(), most) == (EXAMPLES / name).read_text()
