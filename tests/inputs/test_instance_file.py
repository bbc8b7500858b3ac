import json
import random
from itertools import combinations

import pytest

from satcr.base.errors import InputError
from satcr.inputs.formats.instance_file import dumps, loads
from satcr.inputs.sources import read_one
from satcr.model.instance import Capacity, Instance

MATCHING = [[0, 1], [2, 3], [4, 5], [6, 7]]


def load(**data):
    return loads(json.dumps({"edges": MATCHING} | data))


def test_a_version_1_file_keeps_its_meaning():
    instance = loads("""{"version": 1, "edges": [[0, 1], [0, 2], [1, 3], [2, 3]],
        "objective": [[3, 0], [1, 2, 5], [0, 1]], "capacities": [{"pairs": [[0, 3]], "max": 0}]}""")
    assert instance.named_edges == ((0, 1), (0, 2), (1, 3), (2, 3))
    assert instance.weights == {(0, 3): 1, (1, 2): 5}
    assert instance.capacities == (Capacity(frozenset({(0, 3)}), 0),)


def test_no_objective_is_all_pairs_and_an_empty_one_is_none():
    assert load().weights is None
    assert load(objective=[]).weights == {}


def test_shorthands():
    assert load(objective={"between": [[0, 1], [1, 2]]}).weights == {(0, 1): 1, (0, 2): 1, (1, 2): 1}
    assert load(objective=[{"on": [3], "weight": 2}, [0, 1]]).weights == {
        (0, 1): 1,
        (0, 3): 2,
        (1, 3): 2,
        (2, 3): 2,
    }
    assert load(objective=[{"on": [0], "weight": 0}, [2, 3, 7]], default_weight=1).weights == {
        (1, 2): 1,
        (1, 3): 1,
        (2, 3): 7,
    }
    limit = load(capacities=[{"on": [0, 1], "pairs": [[1, 0]], "max": 2}]).capacities[0]
    assert limit == Capacity(frozenset(combinations(range(4), 2)) - {(2, 3)}, 2)


def test_round_trips():
    rng = random.Random(1)
    for _ in range(100):
        names = rng.sample([0, 1, 2, -3, "4", "é", 'a"\n', "", 10**20], 7)
        edges = [rng.sample(edge, 2) for edge in rng.sample(list(combinations(names[1:], 2)), 8)]
        pairs = list(combinations(range(8), 2))
        instance = Instance.from_edges(
            edges,
            vertices=names,
            objective=rng.choice([None, [], {pair: rng.randrange(4) for pair in rng.sample(pairs, 9)}]),
            capacities=[
                (rng.sample(pairs, rng.randrange(5)), rng.randrange(3)) for _ in range(rng.randrange(3))
            ],
            name=rng.choice(["", "front"]),
        )
        assert loads(dumps(instance)) == instance
    for instance in (Instance.from_edges([(0, 1), (1, 0)]), Instance((), ())):
        assert loads(dumps(instance)) == instance
        assert json.loads(dumps(instance))["version"] == 1


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ({"version": 2}, "version 2"),
        ({"version": True}, "version"),
        ({"objectives": []}, 'unknown key "objectives"'),
        ({"edges": [[0, 1, 2]]}, r"edges\[0\]"),
        ({"edges": [[0, 1.5]]}, r"edges\[0\]"),
        ({"edges": [[0, True]]}, r"edges\[0\]"),
        ({"edges": [[0, 1], ["1", 2]]}, "both called '1'"),
        ({"edges": [[0, 0]], "objective": []}, "loop"),
        ({"edges": [[0, 1], [1, 0]], "objective": []}, "same two vertices"),
        ({"vertices": [0, 1]}, r"edges\[1\]"),
        ({"objective": None}, "must be a list"),
        ({"objective": [0, 1]}, r"objective\[0\]: a pair"),
        ({"objective": [[0, 1], [0, 4]]}, r"objective\[1\]: there is no edge 4"),
        ({"objective": [[0, -1]]}, "no edge -1"),
        ({"objective": [[0, 1, 0.5]]}, "integer"),
        ({"objective": [[0, 1, 10**10]]}, "limit"),
        ({"objective": [[0, 1], [1, 0, 2]]}, "two weights"),
        ({"objective": {"between": [0, 1]}}, "two lists"),
        ({"objective": {"on": [0], "max": 1}}, 'unknown key "max"'),
        ({"objective": {"between": [[0] * 3000, [1] * 3000]}}, "limit"),
        ({"capacities": [{"on": [0]}]}, r'capacities\[0\]: "max" is missing'),
        ({"capacities": [{"max": 1}]}, "expected"),
        ({"capacities": [{"on": [0], "max": "1"}]}, "integer"),
        ({"capacities": {}}, "must be a list"),
    ],
)
def test_strictness(data, message):
    with pytest.raises(InputError, match=message):
        load(**data)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"edges": [], "edges": [[0, 1]]}', "twice"),
        ('{"edges": [[0, 1],\n]}', "line 2, column 1"),
        ('{"edges": [[0, ' + "1" * 5000 + "]]}", "digits"),
        ('{"Edges": [[0, 1]]}', "unknown key"),
        ('{"edgs": [[0, 1], [1, 2]]}', "edgs"),
        ("{'edges': [(0, 1), (1, 2)], 'objective': []}", "edges"),
    ],
    ids=range(6),
)
def test_a_mistyped_file_is_not_read_as_something_else(text, message, tmp_path):
    (path := tmp_path / "instance.json").write_text(text)
    with pytest.raises(InputError, match=message):
        read_one(path)
