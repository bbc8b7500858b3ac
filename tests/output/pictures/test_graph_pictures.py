"""Pictures of graphs, measured on the SVG that a user gets."""

import random
from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from page_geometry import Page, assert_shows

from satcr.base.deadline import Deadline
from satcr.base.errors import InputError
from satcr.model.drawing import Drawing
from satcr.model.instance import Instance
from satcr.output.pictures.compose import MAX_NODES
from satcr.output.pictures.layout import start
from satcr.output.pictures.subjects import graph_picture
from satcr.output.pictures.writers.svg import to_svg
from satcr.solver.heuristic.restarts import draw


def checked_page(graph, drawing=None):
    instance = Instance.from_graph(graph)
    drawing = drawing or draw(instance, 0, Deadline(), 3)
    page = Page(to_svg(graph_picture(drawing, instance.vertices)))
    assert_shows(page, instance.edges, drawing.crossings)
    assert [text for text, _ in page.texts] == list(map(str, graph))
    return page


def test_curves_remain_where_straight_edges_would_cross_more():
    """The rectilinear crossing number of K2,2,2,2 is 8."""
    page = checked_page(nx.complete_multipartite_graph(2, 2, 2, 2))
    assert any(len(points) > 2 for points in page.controls)
    assert len(page.marks) == 6
    assert min(angle for met in page.crossings() for _, _, angle in met) > 35
    (radius,) = {radius for _, radius in page.vertices}
    assert all(abs(a - b) > 4 * radius for (a, _), (b, _) in combinations(page.vertices, 2))
    assert all(abs(a - b) > 12 for a, b in combinations(page.marks, 2))
    assert all(
        abs(at - centre) < radius for (_, at), (centre, _) in zip(page.texts, page.vertices, strict=True)
    )
    for points in page.controls:
        for i in range(3, len(points) - 1, 3):
            assert abs(np.angle((points[i + 1] - points[i]) / (points[i] - points[i - 1]))) < 0.02


@pytest.mark.parametrize(
    "graph",
    [
        nx.empty_graph(0),
        nx.empty_graph(1),
        nx.empty_graph(9),
        nx.path_graph(2),
        nx.star_graph(12),
        nx.balanced_tree(2, 3),
        nx.windmill_graph(3, 5),
        nx.barbell_graph(5, 2),
        nx.MultiGraph([(0, 1)] * 5),
        nx.MultiGraph([*nx.complete_graph(5).edges] * 2),
        nx.disjoint_union_all(
            [nx.complete_graph(5), nx.empty_graph(2), nx.petersen_graph(), nx.path_graph(3)]
        ),
    ],
    ids=str,
)
def test_graphs_that_are_not_3_connected(graph):
    checked_page(graph)


@pytest.mark.parametrize("seed", range(12))
def test_random_multigraphs(seed):
    rng = random.Random(seed)
    graph = nx.empty_graph(n := rng.randint(4, 16), nx.MultiGraph)
    graph.add_edges_from(rng.sample(range(n), 2) for _ in range(rng.randint(n // 2, 2 * n + 4)))
    checked_page(graph)


@pytest.mark.parametrize("seed", range(12))
def test_needless_crossings_are_kept(seed):
    """Capacities can force a bridge, or two components, to cross. Here random straight lines do."""
    rng = random.Random(seed)
    graph = nx.gnm_random_graph(10, rng.randint(4, 12), seed)
    at = [complex(rng.random(), rng.random()) for _ in graph]
    crossings = []
    for u, v in graph.edges:
        met = []
        for f, ends in enumerate(graph.edges):
            p, q = ((at[w] - at[u]) / (at[v] - at[u]) for w in ends)
            if not {u, v} & set(ends) and p.imag * q.imag < 0:
                met.append(((p + (q - p) * p.imag / (p.imag - q.imag)).real, f))
        crossings.append(tuple(f for share, f in sorted(met) if 0 < share < 1))
    checked_page(graph, Drawing(tuple(graph.edges), tuple(crossings)))


def test_a_pendant_edge_hangs_outside():
    page = checked_page(nx.Graph([(0, 1), (1, 2), (2, 0), (0, 3)]))
    a, b, c, leaf = (centre for centre, _ in page.vertices)
    assert abs(leaf - (a + b + c) / 3) > abs(a - (a + b + c) / 3)


def test_the_start_on_a_grid_gives_a_true_picture_too(monkeypatch):
    monkeypatch.setattr(start, "_barycentric", lambda *_: None)
    assert len(checked_page(nx.petersen_graph()).marks) == 2


def test_long_names_stand_beside_their_vertices_and_apart():
    instance = Instance.from_graph(nx.florentine_families_graph())
    picture = graph_picture(draw(instance, 0, Deadline()), instance.vertices)
    for label, dot in zip(picture.labels, picture.discs[-15:], strict=True):
        assert dot.radius < abs(label.centre - dot.centre) < abs(label.half) + 8
    for one, other in combinations(picture.labels, 2):
        apart, needed = one.centre - other.centre, one.half + other.half
        assert abs(apart.real) > needed.real or abs(apart.imag) > needed.imag


def test_the_same_drawing_gives_the_same_picture():
    drawing = draw(Instance.from_graph(nx.petersen_graph()), 0, Deadline())
    assert to_svg(graph_picture(drawing)) == to_svg(graph_picture(drawing))


def test_impossible_and_huge_drawings_are_refused():
    with pytest.raises(InputError, match="no drawing has"):
        graph_picture(Drawing(tuple(nx.complete_graph(5).edges), ((),) * 10))
    with pytest.raises(InputError, match="too large for a picture: 1,001 vertices"):
        graph_picture(Drawing((), ()), range(MAX_NODES + 1))


def test_a_grid_comes_out_even():
    page = checked_page(nx.convert_node_labels_to_integers(nx.grid_2d_graph(14, 14)))
    lengths = [abs(line[-1] - line[0]) for line in page.lines]
    assert max(lengths) < 1.6 * min(lengths)
