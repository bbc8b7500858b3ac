"""Windows, bands and weights, against the paper's definitions written out afresh."""

from collections import Counter
from itertools import product

import networkx as nx
import pytest

from satcr.base.deadline import Deadline
from satcr.base.errors import InputError
from satcr.families.paths.weight_search import WeightChooser
from satcr.families.paths.weights import counts_once, first_weights, front_weights, translates, units
from satcr.families.paths.windows import bands, force_instance, restriction
from satcr.model.factor import Factor
from satcr.model.instance import Instance

KITE = Factor.from_graph6("DJ{")


def copy_edges(graph, d, j):
    k = graph.order
    return {e for e, (u, v) in enumerate(graph.product_edges(d)) if u // k == v // k == j}


def path_edges(graph, d, j):
    k = graph.order
    return {e for e, (u, v) in enumerate(graph.product_edges(d)) if (u // k, v // k) == (j, j + 1)}


def between(graph, d, one, other):
    window = graph.product(d)
    return {(min(e, f), max(e, f)) for e, f in product(one, other) if window.disjoint(e, f)}


@pytest.mark.parametrize("n", [0, 1, 3])
def test_the_product_is_the_cartesian_product(n):
    expected = nx.cartesian_product(KITE.to_networkx(), nx.path_graph(n + 1))
    numbered = [frozenset(j * KITE.order + v for v, j in edge) for edge in expected.edges]
    assert Counter(map(frozenset, KITE.product_edges(n))) == Counter(numbered)


@pytest.mark.parametrize("d", [2, 3, 4])
def test_bands_are_the_papers_and_partition_the_pairs(d):
    def g(j):
        return copy_edges(KITE, d, j)

    def h(j):
        return path_edges(KITE, d, j)

    for i in range(d + 1):
        expected = set()
        for j in range(2 * i + 1):
            expected |= between(KITE, d, g(j) | h(j), g(2 * i - j - 1) | h(2 * i - j - 1) | g(2 * i - j))
            expected |= between(KITE, d, h(j), h(2 * i - j - 2))
        assert bands(KITE, d, i, i) == expected
    assert sum(len(bands(KITE, d, i, i)) for i in range(d + 1)) == len(list(KITE.product(d).pairs()))


def test_restriction_caps_each_copy_and_the_outer_path_edges_only_at_an_end():
    every = range(len(KITE.product_edges(2)))
    copies = [between(KITE, 2, copy_edges(KITE, 2, j), every) for j in range(3)]
    paths = [between(KITE, 2, path_edges(KITE, 2, j), every) for j in range(2)]
    assert [(c.pairs, c.max) for c in restriction(KITE, 2, 3)] == [(pairs, 2) for pairs in copies]
    assert [c.pairs for c in restriction(KITE, 2, 3, first=True)] == [copies[0] | paths[0], *copies[1:]]
    assert [c.pairs for c in restriction(KITE, 2, 3, last=True)] == [*copies[:2], copies[2] | paths[1]]


@pytest.mark.parametrize(
    ("a", "d", "m", "ell", "message"),
    [
        (0, 2, 1, 0, "a must"),
        (2, 1, 1, 0, "d must"),
        (2, 2, 0, 0, "m must"),
        (2, 2, 2, 0, "m must"),
        (2, 3, 1, 4, "l must"),
        (2.0, 2, 1, 0, "integer"),
        (2, 10**9, 1, 0, "limit"),
    ],
)
def test_parameters_out_of_range(a, d, m, ell, message):
    with pytest.raises(InputError, match=message):
        force_instance(KITE, "middle", a, d, m, ell)


@pytest.mark.parametrize(
    "instance",
    [
        Instance.from_edges([]),
        Instance.from_edges([(0, 1), (1, 0)]),
        Instance.from_edges([(0, 1), (2, 3)], objective=[(0, 1)]),
    ],
)
def test_a_factor_is_a_plain_simple_graph(instance):
    with pytest.raises(InputError):
        Factor.from_instance(instance)


def loads(graph, n, d, margin, middle, front):
    """What each pair of G □ Pn gets from all windows, found by moving vertices rather than edge numbers."""
    k, edges = graph.order, graph.product_edges(max(n, d))
    placements = [(front, lambda j: j), (front, lambda j: n - j)]
    placements += [(middle, lambda j, t=t: t + j) for t in range(margin, n - d - margin + 1)]
    total = Counter()
    for weights, place in placements:
        for pair, weight in weights.items():
            total[frozenset(frozenset((place(v // k), v % k) for v in edges[e]) for e in pair)] += weight
    return total


@pytest.mark.parametrize(
    ("d", "margin", "front_d"), [(2, 0, 2), (2, 1, 2), (3, 0, 2), (3, 1, 3), (4, 0, 3), (5, 0, 4)]
)
def test_no_crossing_is_counted_more_than_once(d, margin, front_d):
    star = Factor.from_graph6("CF")
    unit = units(d)[0]
    first = first_weights(star, d, unit)
    unweighted = [pair for row in translates(star, d) for pair in row if pair not in first]
    demands = [(unweighted[::3], 3)]
    moved = [WeightChooser(star, d, coarse).choose(unit, demands, Deadline()) for coarse in (False, True)]
    assert first not in moved
    for weights in (first, *moved):
        assert counts_once(star, d, weights, unit) and not counts_once(star, d, weights, unit - 1)
        assert {sum(weights.get(pair, 0) for pair in row) for row in translates(star, d)} == {unit}
        front = front_weights(star, d, weights, margin, front_d)
        for n in range(max(front_d, d - 1 + 2 * margin), 9):
            assert max(loads(star, n, d, margin, weights, front).values()) == unit


def test_weights_that_differ_from_their_mirror_image_cannot_serve_both_ends():
    assert not counts_once(KITE, 2, dict.fromkeys(bands(KITE, 2, 1, 1), 1), 1)


def test_impossible_demands_give_no_weights():
    row = translates(KITE, 2)[0]
    assert WeightChooser(KITE, 2).choose(2, [(row, 3)], Deadline()) is None
    assert WeightChooser(KITE, 2).choose(2, [([], 1)], Deadline()) is None
