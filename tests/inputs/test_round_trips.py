"""Random graphs in every format, under a name that says nothing. A file may be refused, but never misread."""

import random
import re

import networkx as nx
import pytest
from foreign_writers import FOREIGN
from graph_writers import READ, code, shortcode

from satcr.base.errors import InputError
from satcr.inputs.sources import read

KNOWN = [nx.petersen_graph(), nx.complete_graph(6), nx.octahedral_graph()]


def random_graphs(seed, count):
    rng = random.Random(seed)
    for _ in range(count):
        n = rng.randint(2, 11)
        yield nx.gnm_random_graph(n, rng.randint(1, 3 * n), seed=rng)


@pytest.fixture
def reread(tmp_path):
    def write_and_read(content, **options):
        (path := tmp_path / "graph").write_bytes(
            content if isinstance(content, bytes) else f"{content}\n".encode()
        )
        return list(read(path, **options))

    return write_and_read


def is_same(found, graph):
    """Many formats cannot hold isolated vertices."""
    if len(found) != 1 or isinstance(found[0], InputError):
        return False
    instance = found[0].instance
    return len(instance.vertices) <= len(graph) and nx.is_isomorphic(
        nx.MultiGraph(list(instance.edges)), nx.MultiGraph(list(graph.edges))
    )


def is_refused(found):
    return all(isinstance(item, InputError) for item in found)


@pytest.mark.parametrize("form", READ)
def test_a_graph_comes_back_the_same_or_is_refused(form, reread):
    for graph in KNOWN:
        assert is_same(found := reread(READ[form](graph)), graph), found
        assert is_same(reread(READ[form](graph), format=found[0].format), graph)
    for graph in random_graphs(form, 15):
        found = reread(content := READ[form](graph))
        assert is_same(found, graph) or is_refused(found), content


@pytest.mark.parametrize("form", FOREIGN)
def test_another_notation_is_not_misread_even_under_a_suggested_flag(form, reread):
    for graph in [*KNOWN, nx.complete_graph(5), nx.chvatal_graph()]:
        found = reread(content := FOREIGN[form](graph))
        assert is_same(found, graph) or is_refused(found), content
        flags = re.findall(r"--format (\w+)|--(no-)?header", str(found[0])) if is_refused(found) else []
        readings = [reread(content, **{"format": name} if name else {"header": not no}) for name, no in flags]
        assert not flags or any(is_same(reading, graph) for reading in readings), found


def damaged(content, rng):
    lines = content.splitlines(keepends=True)
    i, place = rng.randrange(len(lines)), rng.randrange(len(content))
    stray = rng.choice(
        [*b"""[ ] { } ( ) < > " ' , ; : := # - -> = 0 -1 7 99999999999 x \\ * |""".split(), b"\0", b"\n"]
    )
    yield content[:place]
    yield b"".join([*lines[: i + 1], *lines[i:]])
    yield b"".join([*lines[:i], *lines[i + 1 :]])
    yield content[:place] + b" " + stray + b" " + content[place:]
    yield content[:place] + stray + content[place + rng.randint(1, 3) :]


@pytest.mark.parametrize("form", READ)
def test_damage_gives_a_graph_or_a_message(form, reread):
    rng = random.Random(form)
    refused = 0
    for graph in random_graphs(form, 5):
        content = READ[form](graph)
        for variant in damaged(content if isinstance(content, bytes) else content.encode(), rng):
            for item in reread(variant):
                refused += isinstance(item, InputError)
                if not isinstance(item, InputError):
                    assert len(set(item.instance.vertices)) == len(item.instance.vertices)
                    assert all(u != v for u, v in item.instance.edges)
    assert refused


@pytest.mark.parametrize(("k", "n"), [(2, 5), (3, 4), (3, 14), (4, 9), (5, 12)])
def test_shortcode_needs_neither_order_nor_degree(k, n, reread):
    graphs = [g for seed in range(9) if nx.is_connected(g := nx.random_regular_graph(k, n, seed))]
    graphs = sorted({shortcode(g): g for g in graphs}.values(), key=shortcode)
    found = [set(loaded.instance.edges) for loaded in reread(shortcode(*graphs))]
    assert found == [{tuple(sorted(edge)) for edge in g.edges} for g in graphs]


@pytest.mark.parametrize("header", [b"", b">>multi_code<<"])
def test_a_binary_collection_keeps_what_comes_before_the_cut(header, reread):
    # 10 and 13 are line ends in a text, and 300 needs two bytes.
    graphs = [nx.cycle_graph(n) for n in (10, 13, 300, 5)]
    content = header + b"".join(code(g, once=True, wide="<" if len(g) > 255 else None) for g in graphs)
    assert [len(loaded.instance.edges) for loaded in reread(content)] == [10, 13, 300, 5]
    *whole, error = reread(content[:-2])
    assert len(whole) == 3 and re.search("graph 4: .*cut off", str(error))
