import json
import math

import pytest

from satcr.base.deadline import Deadline
from satcr.families.paths.forces import force_instances, forces
from satcr.families.paths.windows import FORCES
from satcr.model.factor import Factor
from satcr.solver.settings import Settings
from satcr.solver.solve import minimize

INF = math.inf

# Computed by an earlier, separate program: a refutation below each value and a checked drawing at it.
KNOWN = [
    ("C~", 2, 2, 1, (1, 3, 1, INF, 3, INF)),
    ("C~", 2, 3, 1, (1, 3, 4, INF, INF, INF)),
    ("D?{", 2, 2, 1, (0, 1, 0, 0, 1, 1)),
    ("D?{", 2, 3, 1, (0, 1, 2, 0, 2, 3)),
    ("Dl{", 3, 2, 1, (1, 4, 1, INF, 4, INF)),
]


def graph(graph6):
    return Factor.from_graph6(graph6).product(0)


@pytest.mark.parametrize(("graph6", "a", "d", "m", "values"), KNOWN)
def test_known_forces(graph6, a, d, m, values):
    found = forces(graph(graph6), a, d, m, None, Settings(), Deadline())
    assert (found.status, found.l) == ("optimal", d - m + 1)
    assert tuple(getattr(found, force) for force in FORCES) == values
    front, middle, end, front_plus, middle_plus, end_plus = values
    assert found.front_star == min(front_plus, front + 1)
    assert found.middle_star == min(middle_plus, middle + 1)
    assert found.end_star == min(end_plus - 1, end)


def test_each_instance_alone_gives_the_same_force():
    instances = force_instances(graph("D?{"), 2, 2, 1, None)
    assert tuple(minimize(instances[f], Settings(lp=False), Deadline()).upper for f in FORCES) == KNOWN[2][-1]


def test_with_l_zero_the_front_plus_force_is_the_front_force():
    found = forces(graph("C~"), 2, 2, 1, 0, Settings(), Deadline())
    assert found.front == found.front_plus == found.front_star == 1


def test_infinite_forces_in_json_and_text():
    found = forces(graph("C~"), 1, 2, 1, None, Settings(), Deadline())
    record = json.loads(json.dumps(found.to_json(), allow_nan=False))
    assert {record[force] for force in found.bounds} == {"infinite"}
    assert found.text().count("infinite") == 9


@pytest.mark.parametrize("graph6", ["@", "B?", "C`"])
def test_edgeless_and_disconnected_graphs(graph6):
    found = forces(graph(graph6), 1, 2, 1, None, Settings(), Deadline())
    assert (found.front, found.middle, found.end, found.end_star) == (0, 0, 0, -1)


def test_without_time_there_are_only_bounds():
    found = forces(graph("Dl{"), 3, 2, 1, None, Settings(), Deadline(0))
    assert (found.status, found.middle, found.bounds["middle"]) == ("bounded", None, (0, INF))
    assert found.to_json()["bounds"]["middle"] == [0, "infinite"]
