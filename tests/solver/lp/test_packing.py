"""Weighted subdivisions, added up again over the whole group, and the test that must refuse false ones."""

from collections import Counter
from fractions import Fraction
from itertools import combinations, pairwise

import networkx as nx
import pytest

from satcr import Instance
from satcr.solver.lp.by_hand.packing import find_packing
from satcr.solver.lp.by_hand.subdivisions import is_kuratowski, verified

K33 = tuple((a, b) for a in range(3) for b in range(3, 6))


@pytest.mark.parametrize(
    ("graph", "published"),
    [
        (nx.petersen_graph(), 2),
        (nx.heawood_graph(), 3),
        (nx.complete_bipartite_graph(3, 4), 2),
        (nx.convert_node_labels_to_integers(nx.grid_2d_graph(3, 5, periodic=True)), 5),
    ],
)
def test_the_images_load_no_pair_above_1(graph, published):
    instance = Instance.from_graph(graph)
    packing = find_packing(instance, published)
    assert published - 1 < sum(packing.weights) <= published
    group = [tuple(graph)]
    for g in group:
        group += {tuple(h[v] for v in g) for h in packing.generators} - set(group)
    loads = Counter()
    for paths, weight in zip(packing.subdivisions, packing.weights, strict=True):
        for g in group:
            image = [[g[v] for v in path] for path in paths]
            edges = [edge for path in image for edge in pairwise(path)]
            assert all(graph.has_edge(*edge) for edge in edges) and not nx.is_planar(nx.Graph(edges))
            for p, q in combinations(image, 2):
                for e in pairwise(p) if set(p).isdisjoint(q) else ():
                    for f in pairwise(q):
                        loads[frozenset(map(frozenset, (e, f)))] += weight / len(group)
    assert max(loads.values()) <= 1
    assert find_packing(instance, published + 1) is None


def test_false_packings_are_refused():
    graph, one = Instance.from_edges([*K33, (0, 1)], vertices=range(6)), [Fraction(1)]
    assert verified(graph, [K33], one, [(1, 0, 2, 3, 4, 5)])
    assert not verified(graph, [K33], [Fraction(101, 100)], [])
    assert not verified(graph, [K33, K33], [Fraction(2), Fraction(-1)], [])
    assert not verified(graph, [K33], one, [(2, 1, 0, 3, 4, 5)])
    assert not verified(Instance.from_edges(K33[1:], vertices=range(6)), [K33], one, [])
    assert not verified(Instance.from_edges(K33, vertices=range(6), objective=[(0, 4)]), [K33], one, [])


def test_only_k5_and_k33_pass():
    assert is_kuratowski(K33) and is_kuratowski(tuple(combinations(range(5), 2)))
    assert not is_kuratowski(tuple(nx.circular_ladder_graph(3).edges))
    assert not is_kuratowski(((0, 6, 3), (1, 6, 4), *K33[1:4], *K33[5:]))
    assert not is_kuratowski((*K33[:-1], (0, 6, 3)))
