import math
import random

import networkx as nx
import numpy as np
import pytest
from oracles import brute_force, disjoint_pairs

pytest.importorskip("pyscipopt")

from benchmarks.harness.suites import bccnp, named
from benchmarks.ilp import branch_and_cut
from benchmarks.ilp.branch_and_cut import solve
from benchmarks.ilp.separation import Separator
from satcr.base.deadline import Deadline
from satcr.inputs.constructions import construct
from satcr.model.instance import Instance
from satcr.solver.heuristic.restarts import draw
from satcr.solver.settings import Settings
from satcr.solver.solve import minimize


@pytest.mark.parametrize("case", list(bccnp()), ids=lambda case: case.name)
def test_bccnp_cases(case):
    assert solve(case.instance, Deadline()) == (case.known.lower, case.known.upper)


@pytest.mark.parametrize("heuristic", [True, False])
@pytest.mark.parametrize("case", named(["K4", "K6", "K3,5", "Petersen", "Heawood"]), ids=lambda c: c.name)
def test_published_values(case, heuristic):
    assert solve(case.instance, Deadline(), heuristic=heuristic) == (case.known.lower, case.known.upper)


def test_blocks_add_up_and_parallel_edges_multiply():
    graph = nx.MultiGraph(nx.disjoint_union(nx.complete_graph(5), nx.petersen_graph()))
    graph.add_edges_from(nx.complete_graph(5).edges)
    assert solve(Instance.from_graph(graph), Deadline()) == (6, 6)


@pytest.mark.parametrize("seed", range(25))
def test_agrees_with_brute_force(seed):
    rng = random.Random(seed)
    edges = construct(rng.choice(["K3,4", "K6-e", "K3,3+e"])).edges
    pairs = disjoint_pairs(edges)
    allowed = rng.sample(pairs, 8)
    weights = {pair: rng.randrange(4) for pair in allowed}
    capacities = [(rng.sample(allowed, 4), rng.randint(1, 2)), (set(pairs) - set(allowed), 0)]
    instance = Instance.from_edges(edges, objective=weights, capacities=capacities)
    best = brute_force(edges, weights, capacities, allowed)
    assert solve(instance, Deadline(), heuristic=False) == (math.inf if best is None else best,) * 2


@pytest.mark.parametrize("seed", range(10))
def test_agrees_with_satcr_on_weights_and_capacities(seed):
    rng = random.Random(seed)
    edges = construct(rng.choice(["K6", "K3,4", "petersen"])).edges
    pairs = disjoint_pairs(edges)
    weights = {pair: rng.choice([0, 1, 2, 5, 5]) for pair in pairs}
    capacities = [(rng.sample(pairs, len(pairs) // 2), rng.randint(0, 2)) for _ in range(2)]
    instance = Instance.from_edges(edges, objective=weights, capacities=capacities)
    best = minimize(instance, Settings(), Deadline()).upper
    assert solve(instance, Deadline(), heuristic=False) == (math.inf if best is None else best,) * 2


def test_running_out_of_ordering_columns_changes_no_answer(monkeypatch):
    monkeypatch.setattr(branch_and_cut, "ORDERING_COLUMNS", 1)
    models = []
    build = branch_and_cut.CoreSearch._model
    monkeypatch.setattr(branch_and_cut.CoreSearch, "_model", lambda *a: models.append(1) or build(*a))
    cases = [case for case in bccnp() if "undrawable" in case.name]
    for case in cases:
        assert solve(case.instance, Deadline(), heuristic=False) == (math.inf, math.inf)
    assert len(models) > len(cases)


def test_no_cut_excludes_a_drawing():
    graph, rng = construct("K7"), np.random.default_rng(0)
    separator = Separator(graph, 0, lambda _: None)
    cuts = []

    def some_drawing(seed):
        weights = {pair: int(rng.integers(3)) for pair in separator.pairs}
        return draw(Instance.from_edges(graph.edges, objective=weights), seed, Deadline(), effort=0.1)

    # A drawing's crossings in random orders give the cuts that rest on orders.
    drawings = [some_drawing(seed) for seed in range(60)]
    for drawing in drawings:
        values = (rng.random(separator.columns) < 0.5).astype(float)
        values[: len(separator.pairs)] = [pair in drawing.pairs() for pair in separator.pairs]
        cuts += separator.separate(values, 1, 10, 10)
    assert len(cuts) > 100 and len(separator.orders) > 20
    for drawing in drawings:
        crossed = set(drawing.pairs())
        values = [pair in crossed for pair in separator.pairs]
        for e, f, g in separator.orders:
            met = [*drawing.crossings[e], f, g]
            values.append(met.index(g) < met.index(f))
        for cut in cuts:
            assert any(values[c] for c in cut.some) or not all(values[c] for c in cut.not_all)


def test_a_time_out_gives_true_bounds():
    ticks = iter(range(10**6))
    lower, upper = solve(construct("K9"), Deadline(0.3, lambda: next(ticks) / 1000))
    assert 0 <= lower < 36 <= upper < math.inf
