"""Families whose members fall apart. The crossing numbers of the components add up."""

import json
from itertools import combinations, islice

import networkx as nx
import pytest

import satcr
from satcr.graphs.planarity.planarization import realize
from satcr.model.instance import Instance
from satcr.solver.bracket import Bracket
from satcr.solver.heuristic import restarts as heuristic
from satcr.solver.settings import Settings


def checked(folder, family, **options):
    result = satcr.prove(family, certificate=folder / "proof.zip", **options)
    verdict = satcr.check(folder / "proof.zip")
    assert verdict, verdict.error
    return result


def test_two_rings_have_twice_the_crossings_of_one(tmp_path):
    result = checked(tmp_path, "2K3xCn")
    assert (result.status, result.from_n) == ("proved", 3)
    assert all(result.value(n) == 2 * n for n in range(3, 50))  # Ringeisen and Beineke 1978: cr(C3 □ Cn) = n


def test_two_strips_have_twice_the_crossings_of_one(tmp_path):
    one, two = satcr.prove("strong(P2,Pn)"), checked(tmp_path, "strong(2P2,Pn)", time_limit=1)
    assert [one.value(n) for n in range(1, 6)] == [0, 0, 1, 2, 3]
    assert all(value == 2 * one.value(n) for n, value in two.values.items())
    assert all(two.lower.at(n) <= 2 * one.value(n) <= two.upper.at(n) for n in range(two.from_n, 50))


def test_a_ring_that_is_shorter_than_its_longest_edge(tmp_path):
    k5 = [[u, v, 0] for u, v in combinations(range(5), 2)]
    (tmp_path / "tile.json").write_text(json.dumps({"tile": [*k5, [5, 6, 2]], "ring": True}))
    result = checked(tmp_path, str(tmp_path / "tile.json"))
    assert result.status == "proved"
    assert all(result.value(n) == n for n in range(1, 50))  # n copies of K5, and n lone edges


@pytest.mark.parametrize(
    "large", [25, 35, 36, 600], ids=["large", "just large", "large with bridges", "small"]
)
def test_the_heuristic_draws_a_core_with_several_components(tune, large):
    tune(LARGE_EDGES=large)
    graph = nx.disjoint_union_all([nx.complete_graph(n) for n in (5, 6, 5)])
    core = Bracket.of(Instance.from_graph(graph), Settings()).core
    search = heuristic.Heuristic(core, 0)
    search.guide = lambda: [0.1] * len(core.pairs.first)
    for _ in islice(search.steps(), 300):
        pass
    assert search.cost == core.cost(search.crossings()) == 1 + 3 + 1
    assert realize(len(core.vertices), core.edges, search.crossings()) is not None
