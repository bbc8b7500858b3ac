import logging
import pickle

import networkx as nx
import pytest
from oracles import is_good_drawing

import satcr


def test_every_public_name_loads_and_no_other():
    assert all(getattr(satcr, name) for name in satcr.__all__)
    assert dir(satcr) == sorted(satcr.__all__)
    with pytest.raises(AttributeError):
        satcr.minimize  # noqa: B018


@pytest.mark.parametrize(
    ("graph", "value"),
    [
        (nx.Graph(), 0),
        (nx.empty_graph(3), 0),
        (nx.grid_2d_graph(3, 3), 0),
        (nx.petersen_graph(), 2),
        (nx.complete_graph(6, nx.DiGraph), 3),
        (nx.Graph([*nx.complete_graph("abcde").edges, "aa"]), 1),
        (nx.disjoint_union(nx.complete_graph(5), nx.complete_bipartite_graph(3, 3)), 2),
        (nx.MultiGraph(list(nx.complete_graph(5).edges) * 2), 4),
        ("heawood", 3),
    ],
)
def test_crossing_number_of_any_graph(graph, value):
    found = satcr.crossing_number(graph)
    assert (type(found), found) == (int, value)


def test_crossing_number_never_returns_a_mere_bound():
    with pytest.raises(satcr.IncompleteError, match="time ran out") as caught:
        satcr.crossing_number(nx.complete_graph(12), time_limit=0.2)
    result = pickle.loads(pickle.dumps(caught.value)).result
    assert result.status == "bounded"
    assert result.lower <= 150


def test_an_infeasible_instance_has_no_crossing_number():
    edges = list(nx.complete_graph(5).edges)
    instance = satcr.Instance.from_edges(edges, capacities=[(satcr.Instance.from_edges(edges).pairs(), 0)])
    assert satcr.solve(instance).status == "infeasible"
    with pytest.raises(satcr.IncompleteError, match="infeasible"):
        satcr.crossing_number(instance)


def test_the_drawing_keeps_the_graphs_own_vertices():
    graph = nx.cartesian_product(nx.cycle_graph(3), nx.cycle_graph("abc"))
    drawing = satcr.solve(graph).drawing
    assert nx.utils.edges_equal(drawing.edges, graph.edges)
    assert drawing.crossing_count == 3
    assert is_good_drawing(drawing.edges, drawing.crossings)


@pytest.mark.parametrize(
    "options",
    [{"time_limit": -1}, {"time_limit": "1"}, {"seed": -1}, {"jobs": 0}, {"at_most": 1.5}, {"at_most": True}],
)
def test_bad_options_are_named(options):
    with pytest.raises(satcr.InputError, match=next(iter(options))):
        satcr.solve("K5", **options)


def test_a_list_is_not_taken_for_a_graph():
    with pytest.raises(satcr.InputError, match="from_edges"):
        satcr.solve([(0, 1)])


def test_reading_warns_of_what_it_drops(tmp_path):
    (file := tmp_path / "a.txt").write_text("a b\nb c\nc c\nc a\n")
    with pytest.warns(UserWarning, match="loop"):
        (instance,) = satcr.read(file)
    assert len(instance.edges) == 3


def test_a_formula_from_proof_to_checked_statement(tmp_path):
    result = satcr.prove(nx.complete_graph(4), certificate=tmp_path / "a.zip")
    assert (result.status, result.a, result.b, result.from_n) == ("proved", 2, 0, 1)
    verdict = satcr.check(tmp_path / "a.zip")
    assert verdict
    assert (verdict.claim["a"], verdict.claim["b"]) == (2, 0)


def test_compiling_is_announced(caplog):
    import numba

    satcr.solve("K4")
    with caplog.at_level(logging.WARNING, "satcr"):
        numba.njit(lambda: 1)()
    assert "compiling" in caplog.text
