import random

import networkx as nx
import pytest
from oracles import brute_force, disjoint_pairs

import satcr
from satcr.base.errors import InputError
from satcr.inputs.constructions import construct
from satcr.inputs.restrictions import described, restricted
from satcr.model.instance import Instance


# Czap and Hudák, "1-planarity of complete multipartite graphs" (2012). K7 has more than 4n − 8 edges.
@pytest.mark.parametrize(
    ("name", "optimum"),
    [("K6", 3), ("K3,4", 2), ("K4,4", 4), ("K2,2,2,2", 6), ("K7", None), ("K1,1,1,1,3", None)],
)
def test_one_planarity_is_as_published(name, optimum):
    result = satcr.solve(restricted(construct(name), 1))
    assert (result.status, result.upper) == ("infeasible" if optimum is None else "optimal", optimum)
    assert optimum is None or max(map(len, result.drawing.crossings)) == 1


def test_clear_edges_agree_with_brute_force():
    rng, outcomes = random.Random(1), set()
    for _ in range(12):
        edges = list(rng.choice([nx.complete_graph(5), nx.complete_bipartite_graph(3, 3)]).edges)
        clear = rng.sample(range(len(edges)), len(edges) - rng.randint(2, 4))
        allowed = [pair for pair in disjoint_pairs(edges) if not set(pair) & set(clear)]
        expected = brute_force(edges, dict.fromkeys(allowed, 1), [], allowed)
        instance = restricted(Instance.from_edges(edges), None, ["{1}-{0}".format(*edges[e]) for e in clear])
        assert satcr.solve(instance).upper == expected
        outcomes.add(expected)
    assert outcomes == {1, None}


def test_an_instance_keeps_its_own_weights_and_capacities():
    own = Instance.from_edges(construct("K5").edges, objective={(0, 7): 2}, capacities=[([(0, 8)], 0)])
    both = restricted(own, 2, [(0, 1)])
    assert (both.weights, both.capacities[0]) == (own.weights, own.capacities[0])
    assert [capacity.max for capacity in both.capacities[1:]] == [0] + [2] * 9


def test_names_may_have_dashes():
    graph = Instance.from_edges([("a-b", "c"), ("a", "b-c"), (-1, -2), ("x-y", "z")])
    for name, edge in [('"a-b"-c', 0), ('a-"b-c"', 1), ("-2--1", 2), ("z-x-y", 3)]:
        (capacity,) = restricted(graph, None, [name]).capacities
        assert all(edge in pair for pair in capacity.pairs)
    with pytest.raises(InputError, match="more than one edge"):
        restricted(graph, None, ["a-b-c"])


def test_refusals():
    with pytest.raises(InputError, match=r"no edge '0-2'.*as in 0-1"):
        restricted(construct("C5"), None, ["0-2"])
    with pytest.raises(InputError, match="parallel"):
        restricted(Instance.from_edges([(0, 1), (0, 1), (2, 3)]), 1)
    with pytest.raises(InputError, match="limit"):
        restricted(construct("C9000"), 1)


def test_the_answer_says_which_drawings_it_is_about():
    assert described(None, []) == ""
    assert described(4, ["0-1"]) == " among good drawings with at most 4 crossings per edge and 0-1 uncrossed"
