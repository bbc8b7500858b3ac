"""Cuts, orbits and exact rounding, each against something that does not use them."""

import random
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

from satcr.base.compiling import random_state
from satcr.base.deadline import Deadline
from satcr.graphs.automorphisms import automorphisms
from satcr.model.instance import Capacity, Instance
from satcr.model.pairs import Pairs
from satcr.model.proof import Assumed, Fact
from satcr.solver.heuristic.restarts import draw
from satcr.solver.lp.cuts.cycles import CyclePairs
from satcr.solver.lp.cuts.minors import Embedder, MinorSearch
from satcr.solver.lp.cuts.patterns import K5, K33, TWO_CYCLES, Pattern, complete
from satcr.solver.lp.cutting import Cutter
from satcr.solver.lp.exact import Exact
from satcr.solver.lp.facts import Orbits, capacities, combine, lowest_terms, parity_cut
from satcr.solver.lp.relaxation import Relaxation
from satcr.solver.settings import Settings


def crossing_vectors(pairs, count):
    for seed in range(count):
        x = np.zeros(len(pairs))
        x[pairs.numbers(draw(pairs.instance, seed, Deadline(), effort=0.1 * (seed % 4)).pairs())] = 1
        yield x


@pytest.mark.parametrize("seed", range(4))
def test_no_drawing_violates_a_cut(seed):
    pairs = Pairs(Instance.from_graph(nx.gnm_random_graph(12, 36, seed)))
    rng = np.random.default_rng(seed)
    point = rng.random(len(pairs)) ** 20 * 0.2
    point[rng.integers(len(pairs), size=3)] = 1
    search = MinorSearch(pairs, rng)
    search.aim(point)
    k35 = Pattern(complete(3, 5), 4)
    kinds = [list(search.from_scratch(pattern, 20)) for pattern in (K33, K5, k35)]
    kinds += [list(search.from_subdivisions(20)), list(search.from_rows(kinds[0], 20))]
    cycles, embedder, exact = CyclePairs(pairs), Embedder(pairs, random_state(seed)), Exact(pairs)
    cycles.aim(point)
    kinds.append(list(exact.cuts(TWO_CYCLES, cycles.cuts(20))))
    embedder.aim(point, 1e-4)
    grown = embedder.from_kin(k35, K33, np.array([cut.walks for cut in kinds[0]]))
    kinds.append([cut for cut in exact.cuts(k35, grown) if cut.violation(point) > 0])
    assert all(cut.fact.bound == cut.bound for cuts in kinds for cut in cuts if cut.pattern.is_check)
    assert all(kinds)
    for x in crossing_vectors(pairs, 20):
        assert all(cut.violation(x) <= 0 < cut.violation(point) for cuts in kinds for cut in cuts)


def test_what_is_no_parity_check_gives_no_cut():
    pairs = Pairs(Instance.from_graph(nx.complete_graph(5)))
    everything, signs = np.arange(15), np.ones(15, np.int64)
    assert parity_cut(pairs, everything, signs).bound == 1
    with pytest.raises(RuntimeError):
        parity_cut(pairs, everything[1:], signs[1:])
    with pytest.raises(RuntimeError):
        parity_cut(pairs, everything, -signs)


@pytest.mark.parametrize(("n", "bound", "rounded"), [(7, 8, 9), (7, 9, 9), (6, 2, 2)])
def test_only_an_odd_complete_graph_has_a_parity(n, bound, rounded):
    pairs = Pairs(Instance.from_graph(nx.complete_graph(n)))
    fact = Fact(np.arange(len(pairs)), 3 * pairs.weights, 3 * bound - 2, Assumed())
    assert lowest_terms(pairs, fact)[0].bound == rounded


@pytest.mark.parametrize("size", [1, 10**30])
def test_a_sum_is_rounded_as_fractions_would_be(size):
    rng = random.Random(size)
    pairs = Pairs(Instance.from_graph(nx.complete_graph(5)))
    for _ in range(50):
        rows = [[rng.randint(-2, 3) for _ in range(15)] for _ in range(3)]
        facts = [Fact(np.arange(15), np.array(row), rng.randint(-5, 30), Assumed()) for row in rows]
        times, divisor = [rng.randint(0, 9 * size) for _ in rows], rng.randint(1, 9 * size)
        loads = [
            Fraction(sum(t * row[p] for t, row in zip(times, rows, strict=True)), divisor) for p in range(15)
        ]
        total = Fraction(sum(t * fact.bound for t, fact in zip(times, facts, strict=True)), divisor)
        exact = total - sum(max(0, load - 1) for load in loads)
        assert combine(pairs.weights, facts, times, divisor, Orbits(pairs)).bound == -(-exact // 1)


def test_walks_that_are_no_almost_embedding_give_no_row():
    pairs = Pairs(Instance.from_edges([*complete(3, 3), (0, 1)], vertices=range(6)))
    good = [[2, a, b, 0, 0, 0, 0, 0] for a, b in K33.edges]
    loose, meeting, jumping, unrouted = ([list(walk) for walk in good] for _ in range(4))
    loose[0][1], meeting[0][:4], jumping[0][:4], unrouted[0][0] = 1, (3, 0, 1, 3), (3, 0, 2, 3), -2
    batch = np.array([loose, meeting, good, jumping, unrouted], np.int16)
    assert [cut.walks.tolist() for cut in Exact(pairs).cuts(K33, batch)] == [good]


def test_the_lp_reaches_one_value_with_and_without_orbits():
    instance = Instance.from_graph(nx.complete_bipartite_graph(4, 5))
    pairs = Pairs(instance)
    for symmetries in ([], automorphisms(instance)):
        lp, cutter = Relaxation(pairs, Orbits(pairs, symmetries)), Cutter(pairs, Settings())
        for _ in range(60):
            cutter.round(lp)
        for copy in (lp, lp.copy(lp.orbits), lp.copy(Orbits(pairs))):
            for _ in range(20):
                cutter.round(copy)
            assert 6 < copy.polish() <= 20 / 3 + 1e-4  # 40 copies of K3,3, and 6 through each pair
            assert [copy.bound(cutter.exact, certify).bound for certify in (False, True)] == [7, 7]
        assert lp.polish() == pytest.approx(20 / 3, abs=0.05)


@pytest.mark.parametrize("certify", [False, True])
def test_no_duals_whatever_prove_more_than_is_true(certify):
    edges = complete(6)
    instance = Instance.from_edges(edges, capacities=[(list(Instance.from_edges(edges).pairs()), 4)])
    pairs, rng = Pairs(instance), np.random.default_rng(0)
    lp, cutter = Relaxation(pairs, Orbits(pairs)), Cutter(pairs, Settings())
    lp.add(capacities(pairs))
    for _ in range(10):
        cutter.round(lp)
    for _ in range(30):
        lp._duals = rng.choice([0, 0, 0.1, 0.5, -1, 1e30, np.nan, np.inf], len(lp.rows)).astype(np.float32)
        lp.infeasible = rng.random() < 0.3
        assert lp.bound(cutter.exact, certify).bound <= (0 if lp.infeasible else 3)


@pytest.mark.parametrize(("most", "is_infeasible"), [(2, True), (3, False)])
def test_a_ray_shows_that_k6_needs_three_crossings(most, is_infeasible):
    k6 = Instance.from_graph(nx.complete_graph(6))
    pairs = Pairs(Instance(k6.vertices, k6.edges, None, (Capacity(frozenset(k6.pairs()), most),)))
    lp, cutter = Relaxation(pairs, Orbits(pairs)), Cutter(pairs, Settings())
    lp.add(capacities(pairs))
    for _ in range(10):
        cutter.round(lp)
    before = lp.x
    assert lp.find_ray() == is_infeasible == lp.bound(cutter.exact, True).is_contradiction
    assert (lp.x == before).all()
