"""Bounds without a table of pairs, against published values, the exact solver and plain enumeration."""

from itertools import combinations
from math import comb

import networkx as nx
import numpy as np
import pytest
from oracles import is_good_drawing
from running import satcr

from satcr.base.deadline import Deadline
from satcr.certificate.writer import write_solution
from satcr.checker.verify import check
from satcr.model.instance import Instance
from satcr.solver import tuning
from satcr.solver.large.book import book_drawing, list_crossings
from satcr.solver.large.euler import girth
from satcr.solver.lp.lemmas import PatternSupply
from satcr.solver.settings import Settings
from satcr.solver.solve import Search, minimize


def harary_hill(n):
    return (n // 2) * ((n - 1) // 2) * ((n - 2) // 2) * ((n - 3) // 2) // 4


def certified(instance, folder, until=lambda result: True):
    with Search(instance, Settings(certify=True)) as search:
        result = search.run(Deadline(0))
        while not until(result):
            assert not search.done
            result = search.run(Deadline(0.02))
    write_solution(folder / "proof.zip", instance, result)
    verdict = check(folder / "proof.zip")
    assert verdict, verdict.error
    assert (verdict.claim["lower"], verdict.claim["upper"]) == (result.lower, result.upper)
    return result


def test_the_girth_is_that_of_networkx():
    graphs = [nx.gnm_random_graph(30, 30 + seed, seed) for seed in range(25)]
    for graph in (*graphs, nx.heawood_graph(), nx.LCF_graph(30, [-13, -9, 7, -7, 9, 13], 5)):
        assert girth(len(graph), list(graph.edges)) == min(nx.girth(graph), tuning.MAX_GIRTH)


def test_the_quick_bound_is_positive_and_never_above_the_optimum(tmp_path):
    graphs = [nx.gnm_random_graph(8, 15 + seed % 7, seed) for seed in range(14)]
    for graph in (*graphs, nx.petersen_graph(), nx.complete_bipartite_graph(3, 4)):
        instance = Instance.from_graph(graph)
        exact = minimize(instance, Settings(lp=False), Deadline()).lower
        assert (not nx.is_planar(graph)) <= certified(instance, tmp_path).lower <= exact


def test_a_book_is_a_drawing_with_as_many_crossings_as_it_says():
    for seed in range(12):
        edges = list(nx.gnm_random_graph(11, 20 + 2 * seed, seed).edges)
        instance = Instance.from_edges([*edges, *(edge[::-1] for edge in edges[: seed % 3])])
        book = book_drawing(instance)
        drawing = list_crossings(instance, book)
        arcs = [sorted(book.places[v] for v in edge) for edge in instance.edges]
        interleaved = sum(
            book.pages[e] == book.pages[f] and (a < c < b < d or c < a < d < b)
            for (e, (a, b)), (f, (c, d)) in combinations(enumerate(arcs), 2)
        )
        assert drawing.crossing_count <= book.crossings == interleaved
        assert is_good_drawing(drawing.edges, drawing.crossings)


@pytest.mark.parametrize("n", [40, 51])
def test_a_complete_graph_gets_both_bounds_at_once(n, tmp_path):
    result = certified(Instance.from_graph(nx.complete_graph(n)), tmp_path)
    assert result.lower >= comb(n, 5) / (n - 4)
    assert result.upper == result.drawing.crossing_count == harary_hill(n)


def test_a_drawing_too_large_to_list_is_counted_kept_and_said_so(tmp_path, tune):
    tune(BOOK_LISTED_CROSSINGS=100)
    command = [
        "solve",
        "K40",
        "--at-most",
        0,
        "--certificate",
        tmp_path / "c.zip",
        "--draw",
        tmp_path / "p.svg",
    ]
    for _ in range(2):
        ran = satcr(*command, "--json")
        [record] = ran.records
        assert (ran.code, record["answer"], record["upper"]) == (0, False, harary_hill(40))
        assert record["drawing"] is None and "too large" in ran.err
        assert check(tmp_path / "c.zip").claim["upper"] == harary_hill(40)


@pytest.fixture
def beyond_the_lp(tune):
    tune(LP_MAX_EDGES=35)


def test_copies_of_k7_and_of_k35_are_counted(beyond_the_lp, tmp_path):
    # cr(K7) = 9 and cr(K3,5) = 4; cr(K3,n) = ⌊n/2⌋⌊(n − 1)/2⌋ is Zarankiewicz's.
    wanted = 9 * comb(20, 7) / comb(16, 3)
    k20 = certified(Instance.from_graph(nx.complete_graph(20)), tmp_path, lambda it: it.lower >= wanted)
    assert k20.lower <= harary_hill(20)
    instance = Instance.from_graph(nx.complete_bipartite_graph(3, 30))
    assert certified(instance, tmp_path, lambda it: it.lower >= 4 * comb(30, 2) / 10).lower <= 15 * 14


def test_copies_are_counted_beside_the_lp(monkeypatch, tmp_path):
    monkeypatch.setattr(PatternSupply, "offers", lambda lemmas, _: iter(()))  # so the LP cannot get there
    wanted = 4 * comb(19, 3) * comb(19, 5) / (17 * comb(17, 3))
    instance = Instance.from_graph(nx.complete_bipartite_graph(19, 19))
    assert certified(instance, tmp_path, lambda it: it.lower >= wanted).lower <= 81**2


def necklace(beads):
    """K6 in a ring, which has 3 crossings a bead. Euler's bound gives about none, and subdivisions 1."""
    graph = nx.disjoint_union_all([nx.complete_graph(6)] * beads)
    graph.add_edges_from((6 * i, (6 * i + 7) % (6 * beads)) for i in range(beads))
    return list(graph.edges)


def test_regions_add_up(tune, tmp_path):
    tune(LP_MAX_EDGES=150)
    assert certified(Instance.from_edges(necklace(20)), tmp_path, lambda it: it.lower > 40).lower <= 60


def test_regions_add_up_under_weights_and_capacities(tune, tmp_path):
    tune(LP_MAX_EDGES=120)
    edges = necklace(9)
    bead = np.array(edges) // 6
    pairs = [(e, f) for e, f in combinations(range(len(edges)), 2) if len({*bead[e], *bead[f]}) == 1]
    instance = Instance.from_edges(edges, objective=dict.fromkeys(pairs, 5), capacities=[(pairs[:40], 2)])
    assert certified(instance, tmp_path, lambda it: it.lower > 50).lower <= 135
