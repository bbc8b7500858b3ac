"""The groups that are found, against networkx and against orders that can be counted by hand."""

import networkx as nx

from satcr.graphs.automorphisms import automorphisms, elements
from satcr.model.instance import Instance


def test_automorphism_groups_have_the_order_that_networkx_counts():
    graphs = [nx.petersen_graph(), nx.heawood_graph(), nx.frucht_graph(), *nx.graph_atlas_g()[30:1250:25]]
    for graph in graphs:
        order = sum(1 for _ in nx.isomorphism.GraphMatcher(graph, graph).isomorphisms_iter())
        assert 1 + len(elements(automorphisms(Instance.from_graph(graph)), 10**4)) == order


def test_automorphisms_keep_weights_and_may_swap_capacities():
    edges = list(nx.complete_graph(4).edges)  # its three pairs are (0, 5), (1, 4) and (2, 3)

    def order(**problem):
        return 1 + len(elements(automorphisms(Instance.from_edges(edges, **problem)), 100))

    assert order(objective={(0, 5): 1, (1, 4): 2}) == 4
    assert order(capacities=[([(0, 5)], 0), ([(1, 4)], 0)]) == 8
    assert order(capacities=[([(0, 5)], 0), ([(1, 4)], 1)]) == 4
