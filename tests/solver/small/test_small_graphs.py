"""The compiled path for small graphs, against the full search and a published count."""

import random
from collections import Counter

import networkx as nx
import pytest
from oracles import is_good_drawing

from satcr.base.deadline import Deadline
from satcr.model.instance import Instance
from satcr.solver.settings import Settings
from satcr.solver.small import solve
from satcr.solver.solve import minimize


@pytest.fixture(autouse=True)
def at_once(monkeypatch):
    monkeypatch.setattr(solve, "AFTER", 0)
    monkeypatch.setattr(solve, "_first", set())


def test_it_agrees_with_the_full_search():
    rng, values = random.Random(0), Counter()
    for seed in range(150):
        n = rng.randint(6, 16)
        graph = nx.gnm_random_graph(n, n + rng.randint(4, 14), seed)
        instance = Instance.from_edges([edge[:: rng.choice((1, -1))] for edge in graph.edges], vertices=graph)
        result = solve.solve_small(instance, Settings(seed=seed))
        values[result and result.upper] += 1
        if result:
            assert result.lower == result.upper == minimize(instance, Settings(), Deadline()).upper
            assert result.drawing.crossing_count == result.upper
            assert is_good_drawing(result.drawing.edges, result.drawing.crossings)
    assert values[None] < 20 and all(values[value] for value in range(5))


def test_the_planar_graphs_on_seven_vertices_are_those_of_the_oeis():
    graphs = [graph for graph in nx.graph_atlas_g() if len(graph) == 7 and nx.is_connected(graph)]
    results = [solve.solve_small(Instance.from_graph(graph), Settings()) for graph in graphs]
    assert sum(result.upper == 0 for result in results if result) == 646  # A003094
    assert results.count(None) < 5 and max(result.upper for result in results if result) <= 9


def test_what_it_cannot_answer_is_left_to_the_full_search():
    k5 = list(nx.complete_graph(5).edges)
    assert solve.solve_small(Instance.from_edges(k5), Settings()).upper == 1
    assert solve.solve_small(Instance.from_edges(k5), Settings(certify=True)) is None
    assert solve.solve_small(Instance.from_edges(k5), Settings(lp=False)) is None
    for instance in (
        Instance.from_edges(k5 * 2),
        Instance.from_edges([*k5, (5, 6)]),
        Instance.from_edges(k5, objective={(0, 9): 5}),
        Instance.from_graph(nx.complete_graph(9)),
    ):
        assert solve.solve_small(instance, Settings()) is None
