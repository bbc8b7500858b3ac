"""A short text that stands for a huge one is refused before that is built."""

import networkx as nx
import pytest

from satcr.base.errors import InputError
from satcr.inputs.sources import read, read_one

EDGES = f"E = {[(v, v + 1) for v in range(3000)]}\n"
COMPLETE = nx.to_graph6_bytes(nx.complete_graph(200), header=False).decode().strip()

GROWING = {
    "add_edges": EDGES + "G = Graph()\n" + "G.add_edges(E)\n" * 5000,
    "add_edges_from": EDGES + "G.add_edges_from(list(E))\n" * 5000,
    "a graph each time": EDGES + "Graph(E)\n" * 5000,
    "inside a question": EDGES + "print(Graph(E))\n" * 5000,
    "a second name": EDGES + "F = E\n" + "G.add_edges(F)\n" * 5000,
    "a function": "e[] := {" + "1 <-> 2, " * 3000 + "2 <-> 3}\n" + "Graph[e[]]\n" * 5000,
    "a grown graph": EDGES + "G.add_edges(E)\n" + "L = [" + "G, " * 5000 + "]",
    "neighbours": "L = range(3000)\nGraph({" + "".join(f"{v}: L, " for v in range(3000)) + "})",
    "vertices": "G = Graph()\nV = range(9000)\n" + "G.add_nodes_from(V)\n" * 5000,
    "doubling": "a = (1, 1)\n" + "a = (a, a)\n" * 21 + "Graph([(a, 1)])",
    "a long name": f"G = Graph()\ns = '{'x' * 50000}'\nG.add_edges([" + "((s, 1), 2), " * 5000 + "])",
    "graph6": f"s = '{COMPLETE}'\n" + "Graph(s)\n" * 5000,
    "ranges": "Graph(" + "range(9000), " * 5000 + ")",
    "GAP's ranges": "Digraph([" + "[1..3000], " * 3000 + "]);",
    "orders": "Graph(9000)\n" * 5000,
    "largest vertices": "DigraphByEdges([[1, 9000]]);\n" * 5000,
    "multiplicities": "Graph(matrix([[0, 9000], [9000, 0]]), multiedges=True)\n" * 5000,
    "FindStat": "([],9000)\n" * 5000,
    "costs": '{"numberOfNodes": 2, "edges": [{"source": 0, "target": 1, "cost": 9000}]}\n' * 3000,
}


@pytest.fixture
def path(tmp_path):
    return tmp_path / "graph"


@pytest.mark.parametrize("form", GROWING)
def test_pasted_code_that_grows_is_refused(form, path, monkeypatch):
    if form != "add_edges":  # One case meets the real limit. A lower one keeps the others quick.
        monkeypatch.setattr("satcr.inputs.limits.MAX_IMPLIED", 50000)
    path.write_text(GROWING[form])
    [error] = read(path)
    assert isinstance(error, InputError) and "the text grows by more values than the limit" in str(error)


def test_what_is_spelled_out_does_not_count(path, monkeypatch):
    monkeypatch.setattr("satcr.inputs.limits.MAX_IMPLIED", 0)
    path.write_text(EDGES + "G = Graph(E)\n" + "print(G, E)\nG.plot()\n" * 100)
    assert len(read_one(path).instance.edges) == 3000
    path.write_text(f"Graph('{COMPLETE}')\n" * 3)
    assert [len(loaded.instance.edges) for loaded in read(path)] == [19900] * 3


@pytest.mark.parametrize("root", ["graphml", "gexf"])
@pytest.mark.parametrize("declared", ["node label", "edge source", "data key"])
def test_xml_attribute_defaults_are_refused(root, declared, path):
    doctype = f'<!DOCTYPE {root} [\n<!ATTLIST {declared} CDATA "{"x" * 9000}">]>'
    path.write_text(f'{doctype}<{root}><graph><node id="a"/></graph></{root}>')
    with pytest.raises(InputError, match=r"line 2: .*ATTLIST"):
        read_one(path)
