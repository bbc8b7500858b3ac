"""Random graphs whose names look like comments, quotes or line ends, in each format that can hold them.

A file may be refused, but it must never give another graph.
"""

import csv
import io
import json
import random
from functools import partial

import networkx as nx
import pytest
from graph_writers import saved, workbook

from satcr.base.errors import InputError
from satcr.inputs.sources import read

SHAPES = [
    *("#{}", "# {}", "House #{}", "My house #{}", "flat # {}", "c#{}", "##{}", "{} #x"),
    *("%{}", "% {}", "{}%", "5 % of {}", "//{}", "// {}", "a // {}", "http://x/{}", "/*{}*/"),
    *('"{}"', 'say "{}"', '{}"', '"{}', "'{}'", "O'{}", "'{}", "{}'"),
    *("up\n{}", "up\n\n{}", "up\n#{}", '"\n{}', "up,\n{},", "up {}", "a,{}", "a;{}", "a\t{}", "a|{}"),
]
PLAIN = ["v{}", "{}", "town {}", "House"]


def random_graph(rng, can_hold):
    """One shape for some or all vertices, or several. Numbers recur, so that #1 may stand beside 1."""
    graph = nx.gnm_random_graph(n := rng.randint(5, 9), rng.randint(n, 3 * n), seed=rng)
    graph = nx.k_core(graph, 2) or nx.complete_graph(5)
    shapes = rng.sample([shape for shape in SHAPES if can_hold(shape.format(1))], rng.choice([1, 1, 3]))
    plain = rng.choice([shape for shape in PLAIN[:3] if can_hold(shape.format(1))])
    share, names = rng.choice([0.2, 0.5, 1]), {}
    for v in graph:
        shape = rng.choice(shapes) if rng.random() < share or not names else plain
        names[v] = shape.format(v + 1)
    edges = [rng.sample(edge, 2) if rng.random() < 0.3 else edge for edge in graph.edges]
    return [(names[u], names[v]) for u, v in edges]


def as_csv(rows, **dialect):
    csv.writer(text := io.StringIO(), **dialect).writerows(rows)
    return text.getvalue()


def matrix(edges):
    graph = nx.Graph(edges)
    return [["", *graph], *([u, *(int(graph.has_edge(u, v)) for v in graph)] for u in graph)]


def quoted(name):
    return '"' + name.replace('"', '""') + '"'


def lists(edges, name):
    graph = nx.Graph(edges)
    return "\n".join(f"{name(u)}: {' '.join(map(name, graph[u]))}" for u in graph)


def tgf(edges):
    number = {v: i for i, v in enumerate(nx.Graph(edges), 1)}
    lines = [*(f"{i} {v}" for v, i in number.items()), "#", *(f"{number[u]} {number[v]}" for u, v in edges)]
    return "\n".join(lines)


def dot(edges):
    escaped = [[name.replace('"', '\\"') for name in edge] for edge in edges]
    return "graph {\n" + "".join(f'"{u}" -- "{v}";\n' for u, v in escaped) + "}"


def by_networkx(write):
    return lambda edges: saved(write)(nx.Graph(edges))


def without(*marks):
    return lambda name: not any(mark in name for mark in marks)


def is_a_word(name):
    """Without quotes, a separator separates, and a name that begins like a comment or a quotation is one."""
    return without(*' \t\n",;|')(name) and not name.startswith(("#", "%", "//", "'"))


ANY, ONE_LINE = without(), without("\n")
HEADER = ("source", "target")
WRITERS = {
    "csv": (as_csv, ANY),
    "csv with a header": (lambda edges: as_csv([HEADER, *edges]), ANY),
    "csv with semicolons": (partial(as_csv, delimiter=";"), ANY),
    "csv with tabs": (lambda edges: as_csv([HEADER, *edges], delimiter="\t"), ANY),
    "csv with tabs and no header": (partial(as_csv, delimiter="\t"), ANY),
    "csv all in quotes": (partial(as_csv, quoting=csv.QUOTE_ALL), ANY),
    "csv with more columns": (
        lambda edges: as_csv(
            [("id", *HEADER, "note"), *((f"road #{i}", u, v, v) for i, (u, v) in enumerate(edges))]
        ),
        ANY,
    ),
    "csv with weights": (lambda edges: as_csv((u, v, 0.5) for u, v in edges), ANY),
    "matrix": (lambda edges: as_csv(matrix(edges)), ANY),
    "workbook": (workbook, ANY),
    "workbook with a header": (lambda edges: workbook([HEADER, *edges]), ANY),
    "workbook with a matrix": (lambda edges: workbook(matrix(edges)), ANY),
    "edge list": (lambda edges: "\n".join(f"{u} {v}" for u, v in edges), is_a_word),
    "edge list in quotes": (lambda edges: "\n".join(f"{quoted(u)} {quoted(v)}" for u, v in edges), ANY),
    "lists": (partial(lists, name=str), lambda name: is_a_word(name) and without(":")(name)),
    "lists in quotes": (partial(lists, name=quoted), ANY),
    "lists of networkx": (by_networkx(nx.write_adjlist), is_a_word),
    "sif": (lambda edges: "\n".join(f"{u}\tpp\t{v}" for u, v in edges), without("\t", "\n")),
    "tgf": (tgf, ONE_LINE),
    "pajek": (by_networkx(nx.write_pajek), without("\n", '"')),
    "graphml": (by_networkx(nx.write_graphml), ANY),
    "gexf": (by_networkx(nx.write_gexf), ANY),
    "gml": (by_networkx(nx.write_gml), ANY),
    "dot": (dot, ANY),
    "json": (lambda edges: json.dumps(nx.cytoscape_data(nx.Graph(edges))), ANY),
    "instance": (lambda edges: json.dumps({"edges": edges}), ANY),
    "python": (repr, ANY),
}
NEVER_IN_DOUBT = ["workbook with a header", "graphml", "gexf", "gml", "dot", "json", "instance"]


def outcomes(form, path, seed, count):
    """For each random graph: its edges, the file, and what was read."""
    rng = random.Random(f"{form} {seed}")
    write, can_hold = WRITERS[form]
    for _ in range(count):
        content = write(edges := random_graph(rng, can_hold))
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        yield edges, content, list(read(path))


def is_same(found, edges):
    return len(found) == 1 and nx.is_isomorphic(
        nx.MultiGraph(list(found[0].instance.edges)), nx.MultiGraph(edges)
    )


@pytest.mark.parametrize("form", WRITERS)
def test_a_file_gives_the_same_graph_or_a_refusal(form, tmp_path):
    count = 15 if "workbook" in form else 100
    refused = 0
    for edges, content, found in outcomes(form, tmp_path / "graph", 0, count):
        if all(isinstance(item, InputError) for item in found):
            refused += 1
            continue
        assert is_same(found, edges), content
        assert len(found[0].instance.vertices) == len(nx.Graph(edges)), content
        if form in NEVER_IN_DOUBT:
            assert set(map(frozenset, edges)) == {
                frozenset(map(str, e)) for e in found[0].instance.named_edges
            }
    assert refused <= (0 if form in NEVER_IN_DOUBT else count / 2)
