import random
from itertools import combinations

import networkx as nx
import pytest
from oracles import is_good_drawing

from satcr.base.compiling import as_ends
from satcr.base.deadline import Deadline
from satcr.graphs.planarity.cuts import block_labels, separation_pairs
from satcr.graphs.planarity.embedding import embed, is_planar
from satcr.graphs.planarity.kuratowski import kuratowski
from satcr.graphs.planarity.planarization import planarize, realize
from satcr.model.instance import Instance
from satcr.solver.heuristic.restarts import draw


def near_planar_graphs(count, seed):
    rng = random.Random(seed)
    for _ in range(count):
        n = rng.randint(1, 30)
        pairs = list(combinations(range(n), 2))
        edges = rng.sample(pairs, min(len(pairs), rng.randint(n // 2, n + 14)))
        yield n, [edge[:: rng.choice((1, -1))] for edge in edges]


def satisfies_euler(edges, rotation):
    following = {
        (v, e): ring[(i + 1) % len(ring)] for v, ring in enumerate(rotation) for i, e in enumerate(ring)
    }
    assert len(following) == 2 * len(edges)
    unseen, faces = set(following), 0
    while unseen:
        v, e = next(iter(unseen))
        faces += 1
        while (v, e) in unseen:
            unseen.remove((v, e))
            v = sum(edges[e]) - v
            e = following[v, e]
    graph = nx.Graph(edges)
    return len(graph) - len(edges) + faces == 2 * nx.number_connected_components(graph)


def test_verdict_agrees_with_networkx_and_has_a_witness():
    verdicts = []
    for n, edges in near_planar_graphs(3000, seed=1):
        planar = nx.check_planarity(nx.Graph(edges))[0]
        verdicts.append(planar)
        assert is_planar(n, edges) == planar
        rotation, paths = embed(n, edges), kuratowski(n, edges)
        assert (rotation is not None) == planar == (paths is None)
        if planar:
            assert satisfies_euler(edges, rotation)
            continue
        found = nx.Graph([edges[e] for path in paths for e in path])
        branches = [[v for v, d in nx.Graph([edges[e] for e in path]).degree if d == 1] for path in paths]
        model = nx.complete_graph(5) if len(paths) == 10 else nx.complete_bipartite_graph(3, 3)
        assert nx.is_isomorphic(nx.Graph(branches), model)
        assert len(found) == len(model) + sum(len(path) - 1 for path in paths)
    assert 1000 < sum(verdicts) < 2500


def test_parallel_edges_change_nothing():
    for n, edges in near_planar_graphs(300, seed=2):
        doubled = edges + edges[::2]
        rotation = embed(n, doubled)
        assert (rotation is not None) == is_planar(n, edges)
        assert rotation is None or satisfies_euler(doubled, rotation)


def test_a_deep_graph_needs_no_recursion():
    grid = nx.convert_node_labels_to_integers(nx.grid_2d_graph(3, 5000))
    assert satisfies_euler(list(grid.edges), embed(len(grid), list(grid.edges)))


@pytest.mark.parametrize(
    "crossings",
    [
        [[1], [0], []],
        [[2], [], []],
        [[], [], [0]],
        [[2, 2], [], [0, 0]],
        [[7], [], []],
        [[-1], [], [0]],
        [[]],
    ],
    ids=["adjacent", "one-sided", "other-sided", "twice", "no such edge", "negative", "too few lists"],
)
def test_planarize_refuses_what_is_not_good(crossings):
    with pytest.raises(ValueError):
        planarize(4, [(0, 1), (1, 2), (2, 3)], crossings)


def test_edges_that_only_touch_do_not_cross():
    triangles = [(0, 1), (1, 2), (2, 0), (3, 4), (4, 5), (5, 3)]
    assert realize(6, triangles, [[3], [], [], [0], [], []]) == ((),) * 6


def test_blocks_and_separation_pairs_agree_with_networkx():
    for n, edges in near_planar_graphs(150, seed=3):
        graph, labels = nx.Graph(edges), block_labels(n, as_ends(edges)).tolist()
        ours = {
            frozenset(frozenset(e) for e, l in zip(edges, labels, strict=True) if l == one) for one in labels
        }
        assert ours == {frozenset(map(frozenset, block)) for block in nx.biconnected_component_edges(graph)}
        block = graph.subgraph(max(nx.biconnected_components(graph), key=len, default=()))
        if 3 < len(block) < 14:
            block = nx.convert_node_labels_to_integers(block)
            cuts = {
                p
                for p in combinations(range(len(block)), 2)
                if not nx.is_connected(nx.restricted_view(block, p, []))
            }
            assert set(map(tuple, separation_pairs(len(block), as_ends(list(block.edges)), 999))) == cuts


@pytest.mark.parametrize(
    ("graph", "published"),
    [
        (nx.complete_graph(8), 18),
        (nx.complete_bipartite_graph(5, 5), 16),
        (nx.desargues_graph(), 6),
        (nx.hypercube_graph(4), 8),
    ],
)
def test_the_heuristic_finds_published_optima(graph, published):
    drawing = draw(Instance.from_graph(graph), 0, Deadline(), effort=100, target=published)
    assert drawing.crossing_count == published
    assert is_good_drawing(drawing.edges, drawing.crossings)


def test_drawings_of_reduced_multigraphs_are_good():
    rng = random.Random(4)
    for _, edges in near_planar_graphs(150, seed=4):
        edges += rng.choices(edges, k=len(edges) // 3)
        drawing = draw(Instance.from_edges(edges), 0, Deadline(), effort=0.2)
        assert is_good_drawing(edges, drawing.crossings)
