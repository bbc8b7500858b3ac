"""Straight edges and symmetry, measured on the SVG that a user gets."""

import random
from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from page_geometry import Page, assert_shows

import satcr
from satcr.graphs.planarity.planarization import is_drawing
from satcr.output.pictures.subjects import picture_of, pictured
from satcr.output.pictures.writers.svg import to_svg


def shown(instance):
    result = satcr.solve(instance)
    seen = pictured(instance, result)
    page = Page(to_svg(picture_of(seen)))
    assert_shows(page, instance.edges, seen.drawing.crossings)
    assert is_drawing(instance, seen.drawing) and seen.drawing.cost(instance) == result.upper
    return page, result.drawing, seen.drawing


def is_straight(page):
    return all(len(points) == 2 for points in page.controls)


def symmetries_of(page):
    """How many rotations and reflections take the picture to itself."""
    at = np.array([centre for centre, _ in page.vertices])
    at -= at.mean()
    far, edges, count = abs(at).argmax(), set(map(frozenset, page.ends)), 0
    for points in (at, at.conj()):
        for goal in at[abs(abs(at) - abs(at[far])) < 0.05]:
            distances = abs((points * goal / points[far])[:, None] - at)
            image = distances.argmin(axis=1)
            fits = distances.min(axis=1).max() < 0.1
            count += fits and edges == {frozenset(image[list(edge)]) for edge in edges}
    return count


@pytest.mark.parametrize(
    ("graph", "published", "symmetries"),
    [
        (nx.complete_graph(5), 1, 2),
        (nx.complete_graph(6), 3, 6),
        (nx.complete_graph(7), 9, 1),
        (nx.complete_bipartite_graph(4, 4), 4, 4),
        (nx.petersen_graph(), 2, 2),
        (nx.heawood_graph(), 3, 1),
        (nx.pappus_graph(), 5, 1),
        (nx.cubical_graph(), 0, 8),
    ],
)
def test_famous_graphs_are_straight_and_symmetric(graph, published, symmetries):
    page, _, _ = shown(satcr.Instance.from_graph(graph))
    assert is_straight(page) and len(page.marks) == published and symmetries_of(page) >= symmetries
    assert len({radius for _, radius in page.vertices}) == 1
    assert all(abs(a - b) > 4 for a, b in combinations(page.marks, 2))


def stacked(n, seed):
    """A random planar 3-tree, whose nested triangles leave little room."""
    rng, graph, faces = random.Random(seed), nx.cycle_graph(3), [(0, 1, 2)]
    for v in range(3, n):
        a, b, c = faces.pop(rng.choice([-1, rng.randrange(len(faces))]))
        graph.add_edges_from((v, w) for w in (a, b, c))
        faces += [(a, b, v), (a, c, v), (b, c, v)]
    return graph


@pytest.mark.parametrize(
    "graph",
    [
        stacked(40, 0),
        nx.cartesian_product(nx.cycle_graph(3), nx.path_graph(30)),
        nx.complete_bipartite_graph(2, 35),
        nx.random_labeled_tree(70, seed=1),
        nx.disjoint_union(nx.wheel_graph(6), nx.path_graph(2)),
    ],
    ids=str,
)
def test_planar_graphs_are_always_straight(graph):
    assert is_straight(shown(satcr.Instance.from_graph(graph))[0])


def test_weights_and_capacities_keep_the_crossings_of_the_answer():
    edges = list(combinations(range(6), 2))
    pairs, rng = list(combinations(range(15), 2)), random.Random(0)
    for options in (
        {"objective": {pair: rng.randint(1, 3) for pair in pairs}},
        {"capacities": [([pair for pair in pairs if pair[0] < 3], 0)]},
    ):
        page, found, seen = shown(satcr.Instance.from_edges(edges, **options))
        assert seen.crossings == found.crossings and is_straight(page)


def test_a_planarization_is_planar_and_can_be_planarized_again():
    drawing = satcr.solve("K6").drawing
    graph = drawing.planarization()
    assert nx.is_planar(graph) and (len(graph), graph.size()) == (6 + 3, 15 + 6)
    for node, pair in nx.get_node_attributes(graph, "crossing").items():
        assert sorted(e for _, _, e in graph.edges(node, data="edge")) == sorted(pair * 2)
    clash = satcr.Drawing(((("crossing", 0, 1), "a"), ("b", "c"), ("b", "c")), ((1,), (0,), ()))
    assert (len(clash.planarization()), clash.planarization().size()) == (5, 5)
