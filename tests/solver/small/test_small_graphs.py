"""The compiled path for small graphs, against the full search and a published count."""

import random
from collections import Counter

import networkx as nx
from oracles import is_good_drawing

from satcr.base.deadline import Deadline
from satcr.model.instance import Instance
from satcr.solver.settings import Settings
from satcr.solver.small import solve
from satcr.solver.solve import minimize


def solve_small(instance, **settings):
    return solve.solve_small(instance, Settings(**settings), many=True)


def test_it_agrees_with_the_full_search():
    rng, values = random.Random(0), Counter()
    for seed in range(150):
        n = rng.randint(6, 16)
        graph = nx.gnm_random_graph(n, n + rng.randint(4, 14), seed)
        instance = Instance.from_edges([edge[:: rng.choice((1, -1))] for edge in graph.edges], vertices=graph)
        result = solve_small(instance, seed=seed)
        values[result and result.upper] += 1
        if result:
            assert result.lower == result.upper == minimize(instance, Settings(), Deadline()).upper
            assert result.drawing.crossing_count == result.upper
            assert is_good_drawing(result.drawing.edges, result.drawing.crossings)
    assert values[None] < 20 and all(values[value] for value in range(5))


def test_the_planar_graphs_on_seven_vertices_are_those_of_the_oeis():
    graphs = [graph for graph in nx.graph_atlas_g() if len(graph) == 7 and nx.is_connected(graph)]
    results = [solve_small(Instance.from_graph(graph)) for graph in graphs]
    assert sum(result.upper == 0 for result in results if result) == 646  # A003094
    assert results.count(None) < 5 and max(result.upper for result in results if result) <= 9


def test_what_it_cannot_answer_is_left_to_the_full_search():
    k5 = list(nx.complete_graph(5).edges)
    assert solve_small(Instance.from_edges(k5)).upper == 1
    assert solve_small(Instance.from_edges(k5), certify=True) is None
    assert solve_small(Instance.from_edges(k5), lp=False) is None
    for instance in (
        Instance.from_edges(k5 * 2),
        Instance.from_edges([*k5, (5, 6)]),
        Instance.from_edges(k5, objective={(0, 9): 5}),
        Instance.from_graph(nx.complete_graph(9)),
    ):
        assert solve_small(instance) is None


def test_a_graph_that_is_alone_never_takes_the_kernel():
    k5, k4 = (Instance.from_graph(nx.complete_graph(n)) for n in (5, 4))
    others = [solve_small(Instance.from_graph(nx.gnm_random_graph(7, 16, seed))) for seed in range(100)]
    assert others.count(None) < 10
    assert solve.solve_small(k5, Settings()) is None
    assert solve.solve_small(k4, Settings()).upper == 0


def test_a_drawing_does_not_depend_on_the_graphs_before_it():
    graphs = [nx.gnm_random_graph(9, 22, seed) for seed in range(40)]
    graphs += [nx.random_regular_graph(3, 16, seed) for seed in range(40)]

    def drawing(graph, is_first=False):
        if is_first:
            solve._prepared.cache_clear()
        result = solve_small(Instance.from_graph(graph))
        return result and result.drawing.crossings

    alone = [drawing(graph, is_first=True) for graph in graphs]
    assert [drawing(graph) for graph in graphs] == alone == [drawing(graph) for graph in graphs[::-1]][::-1]
    assert alone.count(None) < 5
