"""Wide entries and long graphs in planar_code and multicode."""

import gzip
import struct

import networkx as nx
import pytest
from graph_writers import code

from satcr.base.errors import InputError
from satcr.inputs.sources import read

PLANAR, MULTI = b">>planar_code<<", b">>multi_code<<"


@pytest.fixture
def reread(tmp_path):
    def write_and_read(content):
        (path := tmp_path / "graphs").write_bytes(content)
        return [found if isinstance(found, InputError) else shape(found.instance) for found in read(path)]

    return write_and_read


def shape(graph):
    vertices = graph if isinstance(graph, nx.Graph) else graph.vertices
    return len(vertices), sorted(map(sorted, graph.edges))


def four_bytes(g, order):
    entries = [len(g), *(w + 1 for v in g for w in [*g[v], -1])]
    return bytes(3) + struct.pack(f"{order}{len(entries)}I", *entries)


@pytest.mark.parametrize("order", "<>")
@pytest.mark.parametrize("header", [PLANAR, MULTI, b""])
def test_either_byte_order_is_found(header, order, reread):
    # Swapped, these numbers of vertices are tiny, the same, or close.
    for n in (253, 256, 257, 258, 512, 513, 768):
        graphs = [nx.cycle_graph(n), nx.empty_graph(n)]
        graphs[1].add_edges_from([(0, n - 1), (5, 6)])
        content = b"".join(code(g, once=header != PLANAR, wide=order) for g in graphs)
        assert reread(header + content) == list(map(shape, graphs))


@pytest.mark.parametrize("order", "<>")
@pytest.mark.parametrize("header", [PLANAR, MULTI])
def test_small_graphs_may_have_wide_entries_too(header, order, reread):
    graphs = [g for g in nx.graph_atlas_g()[:60] if g.edges]
    content = header + b"".join(code(g, once=header == MULTI, wide=order) for g in graphs)
    assert reread(content * 2) == list(map(shape, graphs)) * 2


def test_a_wide_graph_that_is_cut_off_is_not_read_as_a_tiny_one(reread):
    for n in (256, 512):
        star = nx.Graph([(v, n - 1) for v in range(n - 1)])
        for graph in (nx.cycle_graph(n), star):
            [error] = reread(MULTI + code(nx.compose(nx.empty_graph(n), graph), once=True, wide="<")[:-9])
            assert "graph 1: the file ends" in str(error)


def test_two_byte_orders_that_both_fit_are_refused(reread):
    graph = nx.empty_graph(514)
    graph.add_edge(0, 257)
    content = code(graph, once=True, wide="<")
    assert "each byte order" in str(*reread(MULTI + content))
    assert reread(b">>multi_code le<<" + content) == [shape(graph)]


@pytest.mark.parametrize("order", "<>")
def test_four_byte_entries(order, reread):
    large = nx.empty_graph(2**16)
    large.add_edges_from([(0, 2**16 - 1), (0, 300)])
    small = nx.complete_graph(4)
    assert reread(PLANAR + four_bytes(large, order) + code(small)) == [shape(large), shape(small)]


@pytest.mark.parametrize(("n", "message"), [(0, "no vertices"), (0x7F00007F, "limit")])
def test_an_impossible_order_is_refused(n, message, reread):
    assert message in str(*reread(PLANAR + bytes(3) + struct.pack(">I", n)))


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_long_graphs_need_no_header(pack, reread):
    dense, cycle = nx.complete_graph(100), nx.cycle_graph(3000)
    assert reread(pack(code(dense, once=True))) == [shape(dense)]
    assert reread(pack(code(dense, once=True) * 3)) == [shape(dense)] * 3
    assert reread(pack(code(cycle, wide=">"))) == [shape(cycle)]
    assert reread(pack(four_bytes(cycle, ">"))) == [shape(cycle)]
    assert reread(pack(code(nx.path_graph(2)) + code(cycle, wide="<"))) == [(2, [[0, 1]]), shape(cycle)]
    assert isinstance(*reread(pack(code(dense, once=True)[:-9])), InputError)
