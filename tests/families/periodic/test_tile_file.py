"""Tile files, good and bad."""

import json

import networkx as nx
import pytest

from satcr.base.errors import InputError
from satcr.families.periodic.tile_file import read_tile_file


def tile_file(folder, content):
    (folder / "tile.json").write_text(content if isinstance(content, str) else json.dumps(content))
    return read_tile_file(str(folder / "tile.json"))


def test_a_tile_file_gives_a_twisted_ring_or_a_strip(tmp_path):
    ladder = [["a", "b", 0], ["a", "a", 1], ["b", "b", -1]]
    ring = tile_file(
        tmp_path, {"version": 1, "tile": ladder, "ring": True, "twist": [["a", "b"], ["b", "a"]]}
    )
    assert nx.is_isomorphic(nx.Graph(ring.member(5)[0].edges), nx.circulant_graph(10, [1, 5]))
    assert {"a.4", "b.0"} in map(set, ring.member(5)[0].named_edges)
    strip = tile_file(tmp_path, {"tile": ladder})
    assert nx.is_isomorphic(nx.Graph(strip.member(5)[0].edges), nx.ladder_graph(6))
    assert tile_file(tmp_path, {"edges": [[0, 1]]}) is None and tile_file(tmp_path, "0 1\n") is None


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ('{"tile": [[0, 0, 1]', "line 1, column 20"),
        ('{"tile": [[0, 0, 1]], "ring": true, "ring": false}', "given twice"),
        ({"tile": [[0, 0, 1]], "rings": True}, "no field"),
        ({"tile": [[0, 0, 1]], "ring": "no"}, "true or false"),
        ({"tile": [[0, 0, 1]], "version": 2}, "version 1 only"),
        ({"tile": {}}, "must be a list"),
        ({"tile": []}, "no edge joins"),
        ({"tile": [[0, 0, 1], [0, 1]]}, "entry 2"),
        ({"tile": [[0, 0, 1.0]]}, "must be an integer"),
        ({"tile": [[0, 0, 0]]}, "is a loop"),
        ({"tile": [[0, 1, 2], [1, 0, -2]]}, "entries 1 and 2"),
        ({"tile": [[0, "0", 1]]}, "once as text"),
        ({"tile": [[0, 0, 10**30]]}, "too large"),
        ({"tile": [[0, 1, 1]], "twist": [[0, 1], [1, 0]]}, "only a ring"),
        ({"tile": [[0, 1, 1]], "ring": True, "twist": [[0, 1]]}, "must permute"),
        ({"tile": [[0, 1, 1]], "ring": True, "twist": [[0, 1], [1, 0]]}, "onto themselves"),
    ],
)
def test_a_bad_tile_file_is_named_with_its_fault(tmp_path, content, cause):
    with pytest.raises(InputError, match=rf"tile\.json: .*{cause}"):
        tile_file(tmp_path, content)
