import io
import os
import subprocess
import sys

import networkx as nx
import pytest

from satcr.base.errors import InputError
from satcr.inputs.formats.graph6 import to_graph6
from satcr.inputs.sources import count, read, read_one
from satcr.model.instance import Instance


def test_a_pipe_gives_each_graph_before_the_next_is_written(monkeypatch):
    out, into = os.pipe()
    os.set_blocking(out, False)  # A reader that looks ahead fails instead of hanging.
    with open(out) as stdin, open(into, "wb", buffering=0) as pipe:
        monkeypatch.setattr(sys, "stdin", stdin)
        graphs = read("-")
        assert count("-") is None
        for number, (line, edges) in enumerate([(b"D~{\r\n", 10), (b"C~\n", 6), (b":Fa@x^\n", 4)], 1):
            pipe.write(line)
            instance = next(graphs).instance
            assert (instance.name, len(instance.edges)) == (f"stdin:{number}", edges)


@pytest.mark.parametrize(
    "chunks",
    [(b">>planar_code<<\2\2\0\1\0", b"\2\2\0\1\0"), (b"\2\2\0",) * 2],
    ids=["planar code", "multicode"],
)
def test_a_binary_pipe_is_streamed_too(chunks, monkeypatch):
    out, into = os.pipe()
    os.set_blocking(out, False)
    with open(out) as stdin, open(into, "wb", buffering=0) as pipe:
        monkeypatch.setattr(sys, "stdin", stdin)
        graphs = read("-")
        for chunk in chunks:
            pipe.write(chunk)
            assert next(graphs).instance.named_edges == ((1, 2),)


def test_a_long_collection_crosses_chunks(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b"D~{\r\n" * 14000)))
    found = [loaded.instance for loaded in read("-")]
    assert {len(instance.edges) for instance in found} == {10}
    assert (len(found), found[-1].name) == (14000, "stdin:14000")


def test_a_file_wins_over_a_name_but_a_folder_does_not(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "K5").write_text("a b\n")
    (tmp_path / "K6").mkdir()
    assert read_one("K5").instance.named_edges == (("a", "b"),)
    assert len(read_one("K6").instance.edges) == 15
    assert count("K6") == 1


@pytest.mark.parametrize(
    ("argument", "message"),
    [
        ("missing.txt", "missing.txt: no such file$"),
        ("k100000.txt", "no such file$"),
        ("peterson", "did you mean petersen"),
        ("D~{", "put g6: before it"),
        ("g6:D~", "cut off"),
        ("g6:", "ends before"),
        (".", "folder"),
        ("", "no such file"),
        ("K" + "9" * 5000, "no such file"),
    ],
    ids=range(9),
)
def test_bad_arguments(argument, message):
    with pytest.raises(InputError, match=message):
        read_one(argument)


def test_one_graph_is_not_taken_from_several(tmp_path):
    (path := tmp_path / "two.g6").write_text("D~{\nC~\n")
    with pytest.raises(InputError, match="several"):
        read_one(path)
    with pytest.raises(InputError, match="unknown format"):
        read_one(path, format="png")


@pytest.mark.parametrize("n", [0, 1, 2, 5, 62, 63, 100])
def test_graph6_agrees_with_networkx(n):
    graph = nx.gnp_random_graph(n, 0.3, seed=n)
    string = to_graph6(Instance.from_graph(graph))
    assert string == nx.to_graph6_bytes(graph, header=False).decode().strip()
    assert read_one(f"g6:{string}").instance.edges == tuple(sorted(graph.edges))


def test_graph6_refuses_parallel_edges():
    with pytest.raises(InputError, match="parallel"):
        to_graph6(Instance.from_edges([(0, 1), (1, 0)]))


def test_a_construction_loads_no_heavy_library():
    code = "import sys, satcr.inputs.sources as s; s.read_one('petersen'); print(*sys.modules)"
    modules = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert not {"networkx", "numpy"} & set(modules.split())
