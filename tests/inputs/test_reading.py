"""Files as people save them, against networkx's Petersen graph and networkx's writers."""

import bz2
import contextlib
import gzip
import json
import lzma
import random

import networkx as nx
import pytest
from graph_writers import workbook

from satcr.base.errors import InputError
from satcr.inputs.formats.choice import GRAMMARS
from satcr.inputs.formats.names import CODES, FORMATS, GRAPH6
from satcr.inputs.sources import count, read, read_one

G = nx.petersen_graph()
EDGES = list(G.edges)
LETTERS = "ABCDEFGHIJ"
TOWNS = ["São Paulo", "Köln", "New York", "Nîmes", "Oslo", "Los Ángeles", "L'Aquila", "Bonn", "Århus", "Rom"]
MATRIX = nx.to_numpy_array(G, dtype=int).tolist()


def listed(template, names=range(10), edges=EDGES, end="\n"):
    return end.join(template.format(names[u], names[v], i=i) for i, (u, v) in enumerate(edges)) + "\n"


def grid(separator, heads=None, rows=MATRIX):
    rows = [[heads[i], *row] for i, row in enumerate(rows)] if heads else rows
    return "".join(separator.join(map(str, row)) + "\n" for row in rows)


def neighbours(template, separator=" ", base=1):
    return "".join(template.format(v + base, separator.join(str(w + base) for w in G[v])) for v in G)


FROM_1 = range(1, 11)
CELLS = [(v // 3, v % 3) for v in range(10)]
SAME = {
    "graph6": "IheA@GUAo\n",
    "graph6 with header": ">>graph6<<IheA@GUAo",
    "graph6 with comment": "# Petersen\n\n  IheA@GUAo  \n",
    "sparse6": nx.to_sparse6_bytes(G).decode(),
    "sparse6 with long padding": nx.to_sparse6_bytes(G).decode().strip() + "~~~~\n",
    "plain": listed("{} {}"),
    "fenced": "```text\n" + listed("{} {}") + "```\n",
    "tabs and comments": "# Petersen\n% more\n" + listed("{}\t{}  # edge {i}\n"),
    "both ways": listed("{0} {1}\n{1} {0}"),
    "weights": listed("{} {} 0.5"),
    "unit weights": listed("{} {} 1"),
    "decimal commas": listed("{} {} 0,5"),
    "attributes": listed("{} {} {{'weight': 1, 'colour': 'red'}}"),
    "floats": listed("{}.0,{}.0"),
    "savetxt": listed("{:.18e} {:.18e}"),
    "arrows": listed("{} -> {}"),
    "dashes": listed("{}-{}"),
    "bars": listed("{} | {}"),
    "double dashes": listed("{} -- {};", LETTERS),
    "letters": listed("{} {}", "abcdefghij"),
    "letters like a header": listed("{} {}", "uvwxyzabcd"),
    "grid names": listed("{} {} {{}}", CELLS),
    "grid names in CSV": listed('"{}","{}"', CELLS),
    "counts": "10 15\n" + listed("{} {}", FROM_1),
    "counts the other way": "15 10\n" + listed("{} {}", FROM_1),
    "counts apart": "10\n15\n" + listed("{} {}"),
    "order only": "10\n" + listed("{} {}"),
    "size only": "15\n" + listed("{} {}", range(100, 110)),
    "counts above weights": "10 15\n" + listed("{} {} 7", FROM_1),
    "title and counts": "The Petersen graph\n10 15\n" + listed("{} {}"),
    "title like graph6": "Graphs\n" + listed("{} {}"),
    "title with a number": "Graph 1\n" + listed("{} {}"),
    "matrix market": "%%MatrixMarket matrix coordinate pattern symmetric\n10 10 15\n"
    + listed("{1} {0}", FROM_1),
    "header": "Source,Target\n" + listed("{},{}"),
    "short header": "u v\n" + listed("{} {}"),
    "unknown header": "left;right\n" + listed("{};{}"),
    "unknown header over weights": "town,other town,km\n" + listed("{},{},{i}", TOWNS),
    "title and header": "Roads, 2024;;\n;;\nFROM;TO;km\n" + listed("{};{};1,5", TOWNS) + ";;\n",
    "excel separator": "sep=;\nnode 1;node 2\n" + listed("{};{}", TOWNS),
    "index column": ",source,target\n" + listed("{i},{},{}"),
    "columns elsewhere": "id,Target,type,Source\n" + listed("e{i},{},road,{}", TOWNS),
    "header words as values": "id,source,target,role\n" + listed("{i},{},{},source"),
    "colons in names": listed("n:{} n:{}"),
    "empty columns": listed(",{},,{},"),
    "quoted": listed('"{}" "{}"', TOWNS),
    "quoted with commas": listed('"{}, EU" , "{}, EU"', TOWNS),
    "spaces in names": listed("{}, {}", TOWNS),
    "tabs between names": listed("{}\t{}", TOWNS),
    "matrix": grid(" "),
    "matrix of bits": grid(""),
    "matrix of bits with size": "10\n" + grid(""),
    "matrix with title and size": "Petersen graph\n10\n" + grid(" "),
    "matrix with blank rows": grid(",").replace("\n", "\n\n"),
    "matrix with labels": "," + ",".join(LETTERS) + "\n" + grid(",", LETTERS),
    "matrix with a corner": "name;" + ";".join(TOWNS) + "\n" + grid(";", TOWNS),
    "matrix with column labels": " ".join(LETTERS) + "\n" + grid(" "),
    "matrix with row labels": grid(" ", LETTERS),
    "matrix with aligned labels": "  " + " ".join(LETTERS) + "\n" + grid(" ", LETTERS),
    "matrix with shuffled columns": ",".join(["", *LETTERS[::-1]])
    + "\n"
    + grid(",", LETTERS, [row[::-1] for row in MATRIX]),
    "matrix from pandas": ",0,1,2,3,4,5,6,7,8,9\n" + grid(",", range(10)),
    "matrix from pandas without index": "0,1,2,3,4,5,6,7,8,9\n" + grid(","),
    "matrix printed by pandas": "  0 1 2 3 4 5 6 7 8 9\n" + grid(" ", range(10)),
    "matrix from R": '"",' + ",".join(f'"V{i}"' for i in FROM_1) + "\n" + grid(",", FROM_1),
    "matrix with blanks": "," + ",".join(LETTERS) + "\n" + grid(",", LETTERS).replace("0", ""),
    "matrix of weights": grid(" ").replace("1", "2.5"),
    "matrix of truth": grid(",").replace("1", "TRUE").replace("0", "FALSE"),
    "triangular matrix": grid(
        " ", rows=[[x * (i < j) for j, x in enumerate(r)] for i, r in enumerate(MATRIX)]
    ),
    "lists without colons": neighbours("{} {}\n"),
    "dashes in one line": listed("{}-{}", end=", "),
    "house of graphs": neighbours("{}: {}\n"),
    "lists with a title": "Name: Petersen\n" + neighbours("{}: {}\n\n", ", "),
    "showg": "\nGraph 1, order 10.\n" + neighbours("  {} : {};\n", base=0),
    "planarity suite": "N=10\n" + neighbours("{}: {} -4\n", base=0),
    "showg with broken rows": "Graph 1, order 10.\n" + neighbours("  {} : {};\n", "\n  ", base=0),
    "dimacs": "c Petersen\np edge 10 15\n" + listed("e {} {}", FROM_1),
    "dimacs in capitals": "C Petersen\nP EDGE 10 15\nN 1 5\n" + listed("E {} {}", FROM_1),
    "dimacs both ways": "p col 10 15\n" + listed("e {0} {1}\ne {1} {0}", FROM_1),
    "pace": "p tw 10 15\n" + listed("{} {}\nc comment", FROM_1),
    "graphml": "\n".join(nx.generate_graphml(nx.relabel_nodes(G, dict(enumerate(TOWNS))))),
    "gml": "\n".join(nx.generate_gml(nx.relabel_nodes(G, dict(enumerate(TOWNS))))),
    "gml in capitals": 'Creator "me"\n# comment\n' + "\n".join(nx.generate_gml(G)).upper(),
    "dot": '/* a -- z */ STRICT Graph "G" {\n' + listed('"{}" -- "{}" [label="x -- y"];', TOWNS) + "}",
    "dot with subgraphs": "digraph{rankdir=LR node[shape=box]" + neighbours("{}:n -> {{{}}} ") + "}",
    "python": repr(EDGES),
    "python lines": listed("({}, {}),"),
    "python sets": listed("{{{}, {}}}", end=", ").join("[]"),
    "python script": f"import networkx as nx\nG = nx.Graph()\nG.add_edges_from({EDGES})  # Petersen\n",
    "python view": f">>> {G.edges!r}",
    "python data": repr(list(G.edges(data=True))),
    "python grid": repr([(CELLS[u], CELLS[v]) for u, v in EDGES]),
    "python dict": "adj = " + repr(nx.to_dict_of_lists(G)),
    "python dict of dicts": repr(nx.to_dict_of_dicts(G)),
    "python neighbours": repr([list(G[v]) for v in G]),
    "python matrix": repr(MATRIX),
    "numpy": str(nx.to_numpy_array(G)),
    "numpy repr": repr(nx.to_numpy_array(G, dtype="int8")),
    "json edges": json.dumps(EDGES),
    "json dict": json.dumps(nx.to_dict_of_lists(G)),
    "json node-link": json.dumps(
        {"nodes": [{"id": v} for v in G], "links": [{"source": u, "target": v} for u, v in EDGES]}
    ),
    "sage": "sage: G = Graph({0: [1, 4, 5], 1: [2, 6], 2: [3, 7], 3: [4, 8], 4: [9],\n"
    "....: 5: [7, 8], 6: [8, 9], 7: [9]})",
    "sage edges": repr([(u, v, None) for u, v in EDGES]),
    "sage graph6": "Graph('IheA@GUAo')",
    "sage vertices and edges": f"Graph([{list(G)}, {EDGES}], format='vertices_and_edges')",
    "sage matrix": "".join(f"[{line}]\n" for line in grid(" ").splitlines()),
    "mathematica": "Graph[{" + listed("{} <-> {}", end=", ") + '}, VertexLabels -> "Name"]',
    "mathematica symbols": "Graph[{" + listed("{} <-> {}", LETTERS, end=", ") + "}]",
    "mathematica long": "(* P *) Out[3]= {" + listed(r"{} \[UndirectedEdge] {}", end=", ") + "}",
    "mathematica full": "Graph[{0,1,2,3,4,5,6,7,8,9}, {" + listed("UndirectedEdge[{}, {}]", end=", ") + "}];",
    "mathematica input form": "Graph[{1,2,3,4,5,6,7,8,9,10}, {Null, {"
    + listed("{{{}, {}}}", FROM_1, end=", ")
    + "}}, {GraphLayout -> Automatic}]",
    "mathematica rules": listed("{}->{}", end=", "),
    "mathematica matrix": "AdjacencyGraph[" + repr(MATRIX).replace("[", "{").replace("]", "}") + "]",
    "instance": json.dumps({"edges": EDGES}),
}

SAVED = {
    "utf-8": str.encode,
    "mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "utf-16 without mark": lambda text: text.encode("utf-16-be"),
    "windows": lambda text: text.replace("\n", "\r\n").encode("cp1252"),
    "old mac": lambda text: text.replace("\n", "\r").encode(),
    "gzip": lambda text: gzip.compress(text.encode("utf-16")),
    "bzip2": lambda text: bz2.compress(text.encode()),
    "xz": lambda text: lzma.compress(text.encode(), preset=0),
}


@pytest.fixture
def save(tmp_path):
    def write(content, name="graph"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


def as_graph(loaded):
    graph = nx.MultiGraph(list(loaded.instance.named_edges))
    graph.add_nodes_from(loaded.instance.vertices)
    return graph


def size(loaded):
    return len(loaded.instance.vertices), len(loaded.instance.edges)


@pytest.mark.parametrize("form", SAME)
def test_every_form_is_the_petersen_graph_however_it_is_saved(form, save):
    clean = read_one(save(SAME[form]))
    assert nx.is_isomorphic(as_graph(clean), nx.MultiGraph(G))
    for encode in SAVED.values():
        assert read_one(save(encode(SAME[form]))).instance == clean.instance
    assert read_one(save(SAME[form]), format=clean.format).instance == clean.instance
    assert as_graph(read_one(save(SAME[form], "wrong.g6"))).edges == as_graph(clean).edges


@pytest.mark.parametrize(
    "form", ["quoted", "title and header", "matrix with a corner", "graphml", "gml", "dot"]
)
def test_names_are_kept(form, save):
    found = read_one(save(SAME[form])).instance.named_edges
    assert set(map(frozenset, found)) == {frozenset((TOWNS[u], TOWNS[v])) for u, v in EDGES}


def test_what_networkx_writes_is_read_back(tmp_path):
    writers = {
        "g6": nx.write_graph6,
        "s6": nx.write_sparse6,
        "graphml": nx.write_graphml,
        "gml": nx.write_gml,
        "adjlist": nx.write_adjlist,
        "dot": nx.nx_pydot.write_dot,
    }
    rng = random.Random(1)
    for n in [1, 2, 3, 4, 4, 4, 7, 8, 8, 8, 15, 16, 16, 16, 17, 32, 62, 63, 64, 70]:
        graph = nx.gnm_random_graph(n, rng.randrange(2 * n), seed=rng)
        for extension, write in writers.items():
            write(graph, path := tmp_path / f"g.{extension}")
            instance = read_one(path).instance
            assert instance.vertices == tuple(graph), extension
            assert sorted(map(sorted, instance.edges)) == sorted(map(sorted, graph.edges)), extension


def test_a_bare_table_is_never_read_as_another_graph(save):
    """Small tables are the ones that can be taken for a matrix, or their first row for a header."""
    rng = random.Random(2)
    schemes = [range(20), range(1, 21), "uvabxyijstcdefgh", [f"v{i}" for i in range(20)]]
    refused = 0
    for _ in range(1000):
        graph = nx.gnm_random_graph(n := rng.randint(3, 12), rng.randint(n, 3 * n), seed=rng)
        graph.remove_nodes_from([v for v in graph if v not in nx.k_core(graph, 2)])
        edges = [rng.sample(edge, 2) for edge in rng.sample(list(graph.edges), len(graph.edges))]
        names = rng.choice(schemes)
        text = listed(rng.choice(["{} {}", "{},{}", "{}\t{}\t1", "{};{};0,5"]), names, edges)
        (found,) = read(save(text))
        if isinstance(found, InputError):
            refused += 1
            assert "header" in str(found) or "--format" in str(found), text
            found = read_one(save(text), format="edgelist", header=False)
        assert found.instance.named_edges == tuple((names[u], names[v]) for u, v in edges), text
    assert refused < 50


AMBIGUOUS = [
    ("4 3\n1 2\n2 3\n3 4\n", "--no-header", {"header": False}, (4, 3)),
    ("5 4\n1 2\n2 3\n3 4\n4 1\n", "--header", {"header": True}, (5, 4)),
    ("10 15\n" + listed("{} {}", edges=EDGES[:12]), "--no-header", {"header": False}, (12, 13)),
    ("Person,Friend\n" + listed("{},{}", TOWNS), "--header", {"header": True}, (10, 15)),
    ("apex 1\n" + listed("{} {}"), "--no-header", {"header": False}, (11, 16)),
    ("1 2 3 4\n2 3 4\n3 4\n", "--format adjlist reads 4 vertices and 6", {"format": "adjlist"}, (4, 6)),
    (
        grid(" ", rows=[list(G[v]) for v in G]),
        "metis reads 10 .*edgelist reads 9",
        {"format": "metis"},
        (10, 15),
    ),
    ("1 2\n2 3\n3 1\n#\n1 3\n", "tgf reads 3 vertices and 1 edge.*edgelist", {"format": "tgf"}, (3, 1)),
    (listed("{i},{},{}"), "id,source,target", {"format": "csv"}, (15, 14)),
    ("1 2 9\n2 3 9\n3 1 9\n4 1 9\n", "number the rows", {"format": "edgelist"}, (4, 4)),
    ("0 1 1\n0 0 1\n1 0 0\n", "--format matrix", {"format": "matrix"}, (3, 3)),
    ("1: 2 3\n2: 1 3\n3: 1\n", "--format adjlist", {"format": "adjlist"}, (3, 3)),
    ("1: 2(5)\n2: 1(5)\n", "not a number", {"format": "adjlist"}, (4, 2)),
    ("1 2\n2 3\n3 01\n", "--format", {"format": "edgelist"}, (4, 3)),
    ("[[0, 1, 5], [1, 2, 7]]", "--format python", {"format": "python"}, (3, 2)),
]


@pytest.mark.parametrize(("text", "flag", "options", "expected"), AMBIGUOUS)
def test_doubt_is_refused_and_a_flag_settles_it(text, flag, options, expected, save):
    with pytest.raises(InputError, match=flag):
        read_one(save(text))
    assert size(read_one(save(text), **options)) == expected


def test_a_header_of_numbers_is_skipped_when_asked(save):
    assert read_one(save("0,1\n1,2\n2,0\n"), header=True).instance.named_edges == ((1, 2), (2, 0))


BAD = [
    ("", "empty"),
    ("# nothing\n\n", "empty"),
    ("source,target\n", "line 1: no edges"),
    ("0 1\n1 2\n2\n", "line 3: .*cut off"),
    ("4 5\n0 0\n9 0\n9 9\n0 9\n1 2\n2 3\n3 4\n4 1\n1 3\n", "line 1: .*4 rows for the vertices"),
    ('"a b" "c\n', "line 1: .*quotation"),
    ("0 1\n1 2\n2 0\n0 3\n3 4\nthe end\n", "line 6: .*text among"),
    ("1,2 2,3 3,1\n", "line 1"),
    ("G := [[1, 2],\n[2, 3]\n", "line 2.*cut off"),
    ("Complement of\n1 2\n2 3\n", "line 1: .*other than the edges"),
    ("1 2\n2 3]\n3 1\n", "line 2: .*stray bracket"),
    ("target,weight\na,0.5\nb,1.5\na,2.5\n", "line 1: .*'weight'"),
    (SAME["matrix with a corner"].replace("\nBonn", "\nBonnn"), "line 9: .*'Bonnn'"),
    ("a b c d\na 1 1 1\nb 1\nc 1\nd\n", "line 2: expected 4 entries"),
    ("1 1 1\n1 1 1\n1 1 1\n", "biadjacency"),
    ("1 2 3\n1 2 4\n1 3 5\n1 4 5\n6 2 3\n6 2 4\n6 3 5\n6 4 5\n", "line 1"),
    ('{"tile": [[0, 0, 1]], "ring": true}', "satcr prove"),
    ("N=3\n1: 2 0\n2: 1 0\n", "3 vertices announced"),
    ("Graph 1, order 3.\n3 3\n0 1  0 2\n", "3 edges announced, but 2"),
    ("3 bc,ac,a\n", "'b' lists 'c', but not the reverse"),
    ("1 0\n2 0\n#\n1 0 1 2\n2 0 1", "line 5"),
    ("LEDA.GRAPH\nvoid\nvoid\n-2\n2\n|{}|\n|{}|\n2\n1 2 0 |{}|\n", "edge 2.*cut off"),
    (b">>planar_code<<\3\2\0\1\4\0", "graph 1: vertex 2 lists 4"),
    ('<?xml version="1.0"?>\n<mxfile><diagram/></mxfile>', "draw.io"),
    ('<graph label="x" xmlns="http://www.cs.rpi.edu/XGMML"><node id="1"/></graph>', "XGMML"),
    ("<NUMBER OF NODES> 2\n<END OF METADATA>\n1 2 ;\n", "TNTP"),
    ("*Partition p\n*Vertices 2\n1\n2\n", "no network"),
    ("6\n" + "3 1 3 5\n3 0 2 4\n" * 2 + "3 1 3 5\n", "line 1: 6 vertices announced, but 5 rows"),
    ("6\n" + "3 1 3 5\n3 0 2 6\n" * 3, "line 3: '6' is not a vertex"),
    ("a pp b 0.5\nb pp c 0.7\nc pp a 0.1\n", "line 1: '0.5' may be a weight"),
    ("flowchart TD\n a --> x & y\n", "Mermaid"),
    ("0 1 1 2 2 0\n", "line 1"),
    (listed("{} {}", TOWNS), "line .*(differ|tell)"),
    (listed("{} road {}", LETTERS), "other columns"),
    ("name,graph6\nK5,D~{\nK6,E~~w\n", "graph6"),
    ("10\n15\n" + listed("{} {}", edges=EDGES[:-1]), "line 1: 15 edges announced, but 14"),
    (grid(" ", rows=MATRIX[:7]), "line 7: .*cut off"),
    (grid(" ")[:-5], "line 10: expected 10 entries"),
    (grid(" ", rows=[*MATRIX, MATRIX[0]]), "line 11: .*more rows"),
    (SAME["matrix with labels"].replace("A,0", "A,n/a"), "line 2: .*'n/a'"),
    (SAME["matrix with labels"].replace("\n", ",remark\n"), r"line \d"),
    (",A,B,C,note\nA,0,1,1,x\nB,1,0,1,y\nC,1,1,0,z\n", r"line \d"),
    (",x,y,z\na,0,1,1\nb,1,0,1\nc,1,1,0\n", "different labels"),
    (neighbours("{}: {}\n")[:40], "cut off"),
    ("p edge 3 3\ne 1 2\ne 2 3\n", "line 1: .*cut off"),
    ("p edge 3 1\ne 1 4\n", "line 2: there is no vertex 4"),
    ("e 1 2\ne 2 3\n", "line 1: an edge comes before"),
    ("p cnf 2 1\n1 2 0\n", "another kind"),
    ("IheA@GUA\n", "line 1: .*cut off"),
    (">>graph6<<D~~\n", "line 1: .*bits beyond"),
    (SAME["graphml"][:-30], r"line \d+, column \d+: .*cut off"),
    ('<graphml><graph><node id="a"/>\n<edge source="a" target="b"/></graph></graphml>', "line 2: no node"),
    ("<graphml><graph><hyperedge/></graph></graphml>", "hyperedge"),
    ('<!DOCTYPE a [<!ENTITY b "c">]><graphml/>', "entities"),
    ('<?xml version="1.0"?><gxl/>', "not GraphML"),
    (SAME["gml"][:-30], r"line \d+, column \d+: .*cut off"),
    ("graph [ node [ id 1 ]\nedge [ source 1 target 2 ] ]", "line 2.*no node"),
    ("graph [ node [ id 1 node [ id 2 ] ] ]", "bracket missing"),
    ("graph {\n a -- b\n b --", "line 3, column 6: .*cut off"),
    ("graph { a-b -- c }", "line 1, column 10"),
    ("[(0, 1),\n (1, 2)", "line 2.*cut off"),
    ("[(0, 1), 2]", "item 2"),
    ("{0: [1], 0: [2]}", "same key twice"),
    ("G = nx.petersen_graph()", "would have to be run"),
    ("G = Graph([(0, 1), (1, 2)])\nG.delete_edge(1, 2)", "line 2.*would have to be run"),
    ("*Vertices 2\n1 a\n2 b\n*Edges\n1 3\n", "line 5: no node"),
    ("1 a\n2 b\n#\n1 2\n2 1\n1 2\n1 3\n", "line 7: no node"),
    (b"PK\x03\x04", "spreadsheet"),
    (b"\x89PNG\r\n\x1a\n\0\0", "not a text file"),
    ("é,b\n".encode() + "é".encode() + b"\xe9,c\n", "line 2: the encoding"),
    (gzip.compress(SAME["gml"].encode())[:-20], "cut off"),
    (gzip.compress(b"0 1\n")[:-8] + bytes(8), "damaged"),
    ("0 1\n".encode("utf-16")[:-1], "cut off"),
    ("p edge 100000000000 1\ne 1 2\n", "line 1: .*limit"),
    ("100000000000 1\n1 2\n", "--no-header"),
    ("100000000000\n1 2\n", "line 1: .*limit"),
    (":~~~~~~~~\n", "line 1: .*limit"),
    ("[" * 5000, "nesting"),
    ("Graph(" + "a=" * 5000 + "1)", "nesting"),
    ("a = [1, 1]\n" + "a = [a, a]\n" * 50, "limit"),
    ("graph " + "{" * 5000, "nesting"),
    ("graph [ " + "a [ " * 5000, "nesting"),
    ("<graphml>" + "<a>" * 5000, "nesting"),
    ('{"edges": ' + "[" * 5000, "nesting"),
    ("graph {{%s} -- {%s}}" % ((" ".join(map(str, range(2000))),) * 2), "limit"),
]


@pytest.mark.parametrize(("content", "message"), BAD, ids=range(len(BAD)))
def test_a_bad_file_is_named_with_the_place_and_the_cause(content, message, save):
    with pytest.raises(InputError, match=f"bad.txt: .*(?:{message})"):
        read_one(save(content, "bad.txt"))


def test_unpacking_stops_at_the_limit(save, monkeypatch):
    monkeypatch.setattr("satcr.inputs.limits.MAX_BYTES", 10**5)
    for content in (b"0 1\n" * 10**6, b"~" * 10**6):
        with pytest.raises(InputError, match="more bytes"):
            read_one(save(gzip.compress(content)))


@pytest.mark.parametrize(
    "form", ["graphml", "gml", "dot", "python", "mathematica", "instance", "dimacs", "matrix"]
)
def test_no_cut_goes_unnoticed_where_the_format_can_show_it(form, save):
    text = SAME[form].rstrip()
    for end in range(20, len(text) - 1, 7):
        with pytest.raises(InputError):
            read_one(save(text[:end]))


def test_random_damage_gives_a_graph_or_an_input_error(save):
    rng = random.Random(3)
    outcomes = set()
    for text in SAME.values():
        for _ in range(15):
            at = rng.randrange(len(text))
            damaged = (
                text[:at]
                + rng.choice(["", *"\n ,;:\"'[](){}<>-=#0a"])
                + text[at + rng.choice([0, 1, 9, 999]) :]
            )
            with contextlib.suppress(InputError):
                instance = read_one(save(damaged)).instance
                assert all(u != v for u, v in instance.edges)
                assert len(set(instance.vertices)) == len(instance.vertices)
                outcomes.add(len(instance.edges))
    assert {14, 15} <= outcomes


MULTI = [
    "0 1\n1 0\n1 2\n2 2\n",
    "0 2 0\n2 0 1\n0 1 1\n",
    "0: 1 1\n1: 0 0 2\n2: 1 2\n",
    "graph { 0 -- 1 -- 0; 1 -- 2 -- 2 }",
    "[(0, 1), (0, 1), (1, 2), (2, 2)]",
    '{"edges": [[0, 1], [0, 1], [1, 2], [2, 2]]}',
    nx.to_sparse6_bytes(nx.MultiGraph([(0, 1), (0, 1), (1, 2), (2, 2)])),
]


@pytest.mark.parametrize("content", MULTI)
def test_loops_go_and_parallel_edges_stay_only_if_asked(content, save):
    options = {"format": "matrix"} if content == MULTI[1] else {}
    simple, multi = (read_one(save(content), multi=multi, **options) for multi in (False, True))
    assert (size(simple), size(multi)) == ((3, 2), (3, 3))
    assert "1 loop dropped" in simple.notices
    assert any("--multi" in notice for notice in simple.notices)


@pytest.mark.parametrize("text", ["digraph { a -> b }", "{1 -> 2}", "p sp 2 1\na 1 2 7\n", "&AO\n"])
def test_directions_are_ignored_with_a_notice(text, save):
    loaded = read_one(save(text))
    assert size(loaded) == (2, 1)
    assert "directions ignored" in loaded.notices


def test_dot_agrees_with_its_grammar(save):
    text = r"""graph { a, b -- "c" + "d" [x=<<b>y -- z</b>>]; // e -- f
        subgraph s { g; "h\"i" } j -- subgraph s { k } -- <l>; 1.5 -- -2; m = n }"""
    edges = [("a", "cd"), ("b", "cd"), ("1.5", -2)] + [(end, v) for end in "jl" for v in ("g", 'h"i', "k")]
    assert nx.utils.graphs_equal(as_graph(read_one(save(text))), nx.MultiGraph(edges))


@pytest.mark.parametrize(
    "text",
    [
        "Graph([(0, 1), (0, 1), (1, 2)], multiedges=True)",
        "nx.MultiGraph([(0, 1), (0, 1), (1, 2)])",
        "\n".join(nx.generate_gml(nx.MultiGraph([(0, 1), (0, 1), (1, 2)]))),
        '{"graph": {"numberOfNodes": 3, "edges": '
        '[{"source": 0, "target": 1, "cost": 2}, {"source": 1, "target": 2}]}}',
    ],
)
def test_a_file_that_calls_itself_a_multigraph_is_one(text, save):
    assert size(read_one(save(text))) == (3, 3)


@pytest.mark.parametrize(
    "text", ["p edge 2 1\ne 1 2\ne 2 1\n", "graph { 1 -- 2 [key=k]; 2 -- 1 [color=red][key=k] }"]
)
def test_an_edge_that_is_stated_twice_is_not_parallel_to_itself(text, save):
    assert size(read_one(save(text), multi=True)) == (2, 1)


def test_a_subgraph_is_known_only_where_it_was_named(save):
    text = "graph { subgraph one { subgraph s { a } } subgraph two { subgraph s { b } -- c } }"
    assert read_one(save(text)).instance.named_edges == (("b", "c"),)


def test_gml_keys_in_another_case_are_attributes(save):
    graph = nx.Graph([(0, 1, {"Source": "x"})])
    nx.set_node_attributes(graph, "P", "ID")
    assert read_one(save("\n".join(nx.generate_gml(graph)))).instance.named_edges == ((0, 1),)


@pytest.mark.parametrize(("second", "names"), [("B", ("A", "B")), ("A", ("n0", "n1"))])
def test_the_labels_of_yed_are_kept_if_they_differ(second, names, save):
    node = '<node id="{}"><data><y:Shape><y:NodeLabel>{}<y:Model/></y:NodeLabel></y:Shape></data></node>'
    nodes = node.format("n0", "A") + node.format("n1", second)
    text = f'<graphml><graph>{nodes}<edge source="n0" target="n1"/></graph></graphml>'
    assert read_one(save(text)).instance.named_edges == (names,)


@pytest.mark.parametrize("format", FORMATS)
def test_a_wrong_flag_gives_a_graph_or_a_message(format, save):
    for content in (workbook([(0, 1), (1, 2)]), b"", b"\2\2\0", SAME["gml"], SAME["matrix"]):
        assert list(read(save(content), format=format))


def test_every_format_has_a_grammar():
    assert {*GRAPH6, *CODES, *(name for format in GRAMMARS for name in format.names)} == set(FORMATS)


COLLECTIONS = [
    (
        "\nGraph 1:\n\n" + neighbours("{} : {}\n") + "Taillenweite: 5\n\n1 : 2 1\nOrdnung: 2\n",
        "\nGraph 2:\n\n1 : 2\n2 : 1 3\n",
    ),
    (neighbours("{}: {}\n") + "\nGirth: 5\nNumber of Edges: 15\n\n", "1: 2\n2: 1\n\nNumber of Edges: 2\n\n"),
    ("10 " + ",".join("".join("abcdefghij"[w] for w in G[v]) for v in G) + "\n", "3 bc,ac\n"),
    ("IheA@GUAo\n", "IheA@\n"),
    (neighbours("{}: {}\n") + "\n", "1: 2\n2: 1 3\n\n"),
    (grid(" ") + "\n", "0 1 1\n1 0 x\n1 1 0\n\n"),
    (SAME["dimacs"], "p edge 2 2\ne 1 2\n"),
    (SAME["gml"] + "\n", "graph [ edge [ source 1 target 2 ] ]\n"),
    (SAME["python"] + "\n", "[(0, 1), 2]\n"),
    (SAME["instance"] + "\n", '{"edges": [[0, 1]\n'),
]


@pytest.mark.parametrize(("good", "bad"), COLLECTIONS, ids=range(len(COLLECTIONS)))
def test_one_bad_graph_does_not_spoil_a_collection(good, bad, save):
    path = save(good + bad + good)
    first, error, last = read(path)
    assert (first.instance.name, last.instance.name) == (f"{path}:1", f"{path}:3")
    assert size(first) == size(last) == (10, 15)
    assert isinstance(error, InputError) and "line" in str(error)
    assert count(path) == 3
