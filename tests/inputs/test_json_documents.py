"""The JSON of graph libraries, and the notations of FindStat and Mathematica's functions."""

import json
import random

import networkx as nx
import pytest

from satcr.base.errors import InputError
from satcr.inputs.sources import read, read_one

NAMES = ["#1", "a // b", "/* c", "d */", 'say "e"', "f\ng", "%h", "Köln", "back\\", "source"]


@pytest.fixture
def save(tmp_path):
    def write(content):
        (path := tmp_path / "graph").write_text(content if isinstance(content, str) else json.dumps(content))
        return path

    return write


def links(edges, **more):
    return [{"source": u, "target": v, **more} for u, v in edges]


def by_position(g):
    return links((list(g).index(u), list(g).index(v)) for u, v in g.edges)


def objects(field, values):
    return [{field: value} for value in values]


def elements(g):
    return objects("data", links(g.edges) + objects("id", g))


def elk_edges(edges):
    return [{"id": f"e{i}", "sources": [u], "targets": [v]} for i, (u, v) in enumerate(edges)]


def jgf(g):
    return {"nodes": {v: {"label": "same"} for v in g}, "edges": links(g.edges, relation="knows")}


WRITERS = {
    "d3 by position": lambda g: {"nodes": objects("name", g), "links": by_position(g)},
    "d3 by position, with ids": lambda g: {"nodes": objects("id", g), "links": by_position(g)},
    "d3 by name": lambda g: {"nodes": objects("name", g), "links": links(g.edges)},
    "d3 after a layout": lambda g: {
        "nodes": objects("id", g),
        "links": links(objects("id", edge) for edge in g.edges),
    },
    "cytoscape list": elements,
    "cytoscape whole": lambda g: {"elements": elements(g), "style": [], "zoom": 1},
    "cytoscape groups": lambda g: (
        [{"group": "nodes", "data": {"id": v, "source": "a book"}} for v in g]
        + [{"group": "edges", "data": link} for link in links(g.edges)]
    ),
    "graphology": lambda g: {
        "options": {"type": "mixed", "multi": False},
        "nodes": objects("key", g),
        "edges": links(g.edges, undirected=True),
    },
    "elk": lambda g: {"id": "root", "children": objects("id", g), "edges": elk_edges(g.edges)},
    "elk primitive": lambda g: {"children": objects("id", g), "edges": links(g.edges, sourcePort="out")},
    "elk ports": lambda g: {
        "children": [{"id": v, "ports": objects("id", [f"{v}.in", f"{v}.out"])} for v in g],
        "edges": elk_edges((f"{u}.out", f"{v}.in") for u, v in g.edges),
    },
    "elk edges in nodes": lambda g: {
        "children": [{"id": v, "edges": elk_edges(e for e in g.edges if e[0] == v)} for v in g]
    },
    "jgf 1": lambda g: {"graph": {"nodes": objects("id", g), "edges": links(g.edges)}},
    "jgf 2": lambda g: {"graph": jgf(g)},
    "jgf list": lambda g: {"graphs": [jgf(g)]},
    "instance": lambda g: {"vertices": list(g), "edges": list(g.edges)},
}


def edge_set(loaded):
    return set(map(frozenset, loaded.instance.named_edges))


@pytest.mark.parametrize("form", WRITERS)
def test_a_graph_comes_back_with_its_names_with_or_without_comments(form, save):
    rng = random.Random(form)
    for _ in range(10):
        graph = nx.gnm_random_graph(n := rng.randint(2, 10), rng.randint(1, 2 * n), seed=rng)
        graph = nx.relabel_nodes(graph, dict(enumerate(rng.sample(NAMES, n))))
        text = json.dumps(WRITERS[form](graph), indent=1)
        for content in (text, '// a "b\n# c\n' + text.replace("\n", " /* d\n */ // e\n", 3)):
            loaded = read_one(save(content))
            assert loaded.instance.vertices == tuple(graph)
            assert edge_set(loaded) == set(map(frozenset, graph.edges))


def test_an_instance_keeps_its_objective_and_its_places_after_a_comment(save):
    text = '/* two\nlines */\n{"edges": [[0, 1], [2, 3]], "objective": [[0, 1, 7]]}'
    assert read_one(save(text)).instance.weights == {(0, 1): 7}
    with pytest.raises(InputError, match="line 3, column 19"):
        read_one(save(text.replace(", [2", " [2")))


def test_nodes_without_names_go_by_their_positions(save):
    loaded = read_one(save({"nodes": objects("name", "aab"), "links": links([(0, 2)])}))
    assert (loaded.instance.vertices, loaded.instance.named_edges) == ((0, 1, 2), ((0, 2),))


@pytest.mark.parametrize(("field", "values"), [("id", [1, 2, 0]), ("id", [1, 2, 3]), ("name", [2, 1, 0])])
def test_links_that_may_be_positions_or_ids_are_read_as_ids_with_a_notice(field, values, save):
    loaded = read_one(save({"nodes": objects(field, values), "links": links([(1, 2)])}))
    assert loaded.instance.named_edges == ((1, 2),)
    assert "not as its position" in loaded.notices[0]


def test_positions_and_ids_that_agree_are_no_doubt(save):
    triangle = links([(0, 1), (1, 2), (2, 0)])
    assert len(edge_set(read_one(save({"nodes": objects("id", [1, 2, 0]), "links": triangle})))) == 3


@pytest.mark.parametrize("key", ["links", "edges"])
def test_networkx_writes_ids(key, save):
    loaded = read_one(save(nx.node_link_data(nx.Graph([(2, 0), (0, 1)]), edges=key)))
    assert edge_set(loaded) == {frozenset((2, 0)), frozenset((0, 1))}


def test_groups_are_flattened(save):
    group = {"id": "g", "children": objects("id", "bc"), "edges": elk_edges(["bc"])}
    nested = {"id": "root", "children": [{"id": "a"}, group], "edges": elk_edges(["ab", "ag"])}
    nodes = [{"id": "a"}, {"id": "g"}, {"id": "b", "parent": "g"}, {"id": "c", "parent": "g"}]
    for document in (nested, objects("data", nodes + links(["bc", "ab", "ag"]))):
        loaded = read_one(save(document))
        assert edge_set(loaded) == set(map(frozenset, ["bc", "ab", "ag"]))
        assert "flattened" in loaded.notices[0]


@pytest.mark.parametrize(("kind", "edges"), [("undirected", 2), ("directed", 1), ("mixed", 1)])
def test_only_an_undirected_multigraph_keeps_parallel_edges(kind, edges, save):
    options = {"type": kind, "multi": True}
    document = {"options": options, "nodes": objects("key", "ab"), "edges": links(["ab", "ba"])}
    assert len(read_one(save(document)).instance.edges) == edges


def test_each_graph_of_jgf_stands_by_itself(save):
    hypergraph = {"nodes": {"a": {}}, "hyperedges": [{"nodes": ["a"]}]}
    graphs = [jgf(nx.path_graph("abc")), hypergraph, {"nodes": {"a": {}}}]
    path, error, point = read(save({"graphs": graphs}))
    assert edge_set(path) == {frozenset("ab"), frozenset("bc")}
    assert "graphs[1]: a graph with hyperedges" in str(error)
    assert (point.instance.vertices, point.instance.edges) == (("a",), ())


ABC = objects("id", "abc")
GROUP = {"id": "g", "children": ABC, "ports": objects("id", "p")}
BAD = [
    ({"nodes": ABC, "links": links([(1, 3)])}, "edge 1 has an end that is not in the list"),
    ({"nodes": ABC, "links": links([("a", "b"), ("a", 1)])}, "edge 2 has an end"),
    ({"nodes": [{}, {}], "links": links([(1, 2)])}, "positions from 0 to 1"),
    ({"nodes": objects("id", [1, 2]), "edges": links([(0, 1)])}, "edge 1 has an end"),
    ({"nodes": objects("key", "aa"), "edges": []}, "same key, 'a'"),
    ({"nodes": ABC, "edges": [["a", "b", "c"]]}, "hyperedge"),
    ({"graph": {"nodes": ABC, "connections": links(["ab"])}}, "one of links"),
    ({"graph": {"nodes": ABC}, "edges": links(["ab"])}, "one of links"),
    ({"graph": {"nodes": {"a": {"next": ["b"]}, "b": {}}}}, "one of links"),
    ({"graph": {"nodes": ABC, "edges": [], "hyperedges": links([(["a"], ["b", "c"])])}}, "hyperedges"),
    ({"graphs": []}, "no graph"),
    ('{"graph": {"nodes": {"a": {}}, "edges": [], "edges": []}}', "twice"),
    (objects("data", [*ABC, {"source": "a"}]), "element 4"),
    (objects("data", [*ABC, {"id": "e", "ends": ["a", "b"]}]), "no element has a source"),
    (objects("data", ABC + links(["ax"])), "not in the list of nodes: 'x'"),
    ({"name": "tree", "children": objects("name", "ab")}, 'no "edges"'),
    ({"children": ABC, "edges": [{"id": "e", "sources": ["a"], "targets": ["b", "c"]}]}, "'e'.*hyperedge"),
    ({"children": ABC, "edges": [{"sources": ["a"], "targets": []}]}, "no list of targets"),
    ({"children": ABC, "edges": elk_edges(["ax"])}, "no node or port has the id 'x'"),
    ({"children": [*ABC, GROUP], "edges": []}, "same id, 'a'"),
    ({"children": [GROUP], "edges": elk_edges(["ap"])}, "port of a group"),
    (GROUP | {"edges": elk_edges(["ap"])}, "port of a group"),
    ({"children": [v | {"ports": [{"id": "p"}]} for v in ABC], "edges": elk_edges(["ap"])}, "several"),
    ('{"edges": [[0, 1]]} /* and', "not JSON"),
    ("([(0,1),(1,3)],3)", "edge 2 has an end"),
    ("g[n_] := Graph[{1 <-> n}]", ""),
    ("E = [(0, 1), (1, 2)]\nE[0] = (0, 2)\nGraph(E)", "would have to be run"),
]


@pytest.mark.parametrize(("content", "message"), BAD, ids=range(len(BAD)))
def test_what_is_no_graph_is_refused(content, message, save):
    with pytest.raises(InputError, match=f"graph(:2)?: .*{message}"):
        read_one(save(content))


def test_a_value_of_the_wrong_type_is_an_input_error(save):
    rng = random.Random(1)
    for write in WRITERS.values():
        for _ in range(25):
            inner = document = json.loads(json.dumps(write(nx.path_graph("abc"))))
            while True:
                key = rng.choice(list(inner) if isinstance(inner, dict) else range(len(inner)))
                if not (isinstance(inner[key], dict | list) and inner[key]) or rng.random() < 0.3:
                    break
                inner = inner[key]
            inner[key] = rng.choice([None, True, 7, 0.5, "x", [], {}, [[]], [{}], {"a": None}])
            for found in read(save(document)):
                assert isinstance(found, InputError) or len(found.instance.edges) <= 2


@pytest.mark.parametrize("line", ["{}", "{} => 3"])
def test_findstat_keeps_isolated_vertices(line, save):
    graphs = nx.graph_atlas_g()[1:53]
    lines = [line.format(str((list(g.edges), len(g))).replace(" ", "")) for g in graphs]
    for chosen in (slice(None), slice(0, 1), slice(2, 3), slice(-2, None)):
        found = [loaded.instance for loaded in read(save("\n".join(lines[chosen])))]
        assert [(g.vertices, g.named_edges) for g in found] == [
            (tuple(g), tuple(g.edges)) for g in graphs[chosen]
        ]


@pytest.mark.parametrize(
    "text",
    [
        "g[] := Graph[{1 <-> 2,\n 2 <-> 3}]",
        "g[]:=Graph[{1 <-> 2, 2 <-> 3}];\nPlanarGraphQ[g[]]\ng[]",
        "e[] := {1 <-> 2, 2 <-> 3}\nGraph[e[]]",
    ],
)
def test_a_function_without_arguments_is_a_name(text, save):
    assert read_one(save(text)).instance.named_edges == ((1, 2), (2, 3))
