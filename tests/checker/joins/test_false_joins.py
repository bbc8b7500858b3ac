"""Certificates for G + nK1 and G □ Sn with one thing wrong."""

import copy
import json
from functools import cache

import pytest
from forging import VERSION_1, Draft

from satcr.base.deadline import Deadline
from satcr.checker.verify import check
from satcr.families.paths.certificate import tile_record
from satcr.families.paths.tile_search import draw_tile
from satcr.model.factor import Factor

SAMPLES = {"join": "join-K3-2K1.zip", "product": "stars-K2,3.zip", "path": "stars-P3.zip"}


@cache
def sample(name):
    return Draft.load(VERSION_1 / SAMPLES[name])


@pytest.mark.parametrize(
    ("name", "statement"),
    [
        (
            "join",
            "Z(5, n) + (1/2)n − 3/2 if n ≡ 1 (mod 2), for all n ≥ 2; 0 at n = 1, for G = g6:Dw?",
        ),
        ("product", "cr(G □ Sn) = Z(5, n) + 2n for all n ≥ 1, for G = g6:"),
        ("path", "cr(G □ Sn) = Z(4, n) for all n ≥ 1"),
    ],
)
def test_the_samples_are_valid(name, statement):
    verdict = check(VERSION_1 / SAMPLES[name])
    assert statement in verdict.statement and verdict.claim["status"] == "proved"


def theorem(head):
    return head["theorems"][0]


def arguments(record):
    """All arguments of a theorem, at any depth."""
    found = list(record["arguments"])
    for argument in found:
        found += [*argument["singly"], *(deeper for _, deeper in argument["stars"])]
    return found


def budgets(head, rule):
    return [budget for a in arguments(theorem(head)) for budget in a["count"] if budget[1] == rule]


def each(records, change):
    for record in records:
        change(record)


def branching(record):
    return next(argument for argument in arguments(record) if argument["stars"])


def exchange_leaves(head):
    graph = Factor(5, tuple(map(tuple, head["graph"]["edges"])))
    plan = head["plans"][0]
    order = [e - len(graph.edges) for e in plan["drawing"]["rotations"][5]]
    order[:2] = order[1::-1]
    plan["leaves"][0] = json.loads(
        json.dumps(tile_record(graph, draw_tile(graph, 1, None, tuple(order), 0, Deadline())))
    )


FORGERIES = {
    "a missing case": ("join", lambda h: theorem(h)["placements"][0]["cases"].pop(), "is missing"),
    "a missing placement": ("join", lambda h: theorem(h)["placements"].pop(), "placement is missing"),
    "a missing star": ("join", lambda h: branching(theorem(h))["stars"].clear(), "within its budgets"),
    "a placement of another graph": ("join", lambda h: theorem(h)["placements"][0]["edges"].pop(), "no copy"),
    "no budgets": ("product", lambda h: each(arguments(theorem(h)), lambda a: a["count"].clear()), "within"),
    "a wrong budget": ("product", lambda h: each(budgets(h, "kleitman"), lambda b: b[2].clear()), "within"),
    "a negative weight": ("product", lambda h: budgets(h, "kleitman")[0].__setitem__(0, -1), "out of range"),
    "a star deleted twice": (
        "product",
        lambda h: budgets(h, "kleitman")[0].__setitem__(2, [0, 0]),
        "distinct",
    ),
    "induction on more stars": (
        "join",
        lambda h: budgets(h, "induction")[0][3].extend([0] * 9),
        "cannot add",
    ),
    "an unknown rule": ("join", lambda h: budgets(h, "kleitman")[0].__setitem__(1, "magic"), "unknown"),
    "a raised constant": ("product", lambda h: theorem(h)["formula"].update(constants=["1"]), "case"),
    "a raised slope": ("product", lambda h: theorem(h)["formula"].update(slope="2"), "is missing"),
    "a formula in thirds": ("product", lambda h: theorem(h)["formula"].update(slope="2/3"), "integer values"),
    "a false base case": ("join", lambda h: theorem(h).update(small=[1]), "fails for n = 1"),
    "a missing base case": ("join", lambda h: theorem(h).update(small=[0, 1, 4]), "base case n = 3"),
    "a dip without base cases": ("join", lambda h: theorem(h).update(small=[-2]), "base case"),
    "a missing small solve": ("product", lambda h: h["solved"].pop(), "base case n = 4"),
    "a formula too early": ("join", lambda h: h.update(from_n=1, small_n=[]), "no drawing for n = 1"),
    "a false small value": ("join", lambda h: h.update(small_n=[[1, 1]]), "has no drawing"),
    "no Kleitman": ("join", lambda h: h.update(kleitman=None), "not proved"),
    "Kleitman for a path": ("path", lambda h: h.update(kleitman=None, routing=None), "not proved"),
    "Kleitman by Kleitman": (
        "join",
        lambda h: h["kleitman"]["arguments"][0]["count"].append([1, "kleitman", [], []]),
        "before it is proved",
    ),
    "a gap in Kleitman": ("join", lambda h: branching(h["kleitman"])["stars"].clear(), "within its budgets"),
    "a weak Kleitman": ("path", lambda h: h["kleitman"].update(small=[0]), "must claim"),
    "no subgraph": ("join", lambda h: theorem(h)["images"].reverse(), "non-edge"),
    "a lower bound of no theorem": ("join", lambda h: h["lower"].update(slope="1"), "no theorem"),
    "a lowered slope": ("product", lambda h: h["upper"].update(slope="1", constants=["50"]), "grow faster"),
    "a smaller Z": ("product", lambda h: h["upper"].update(m=4, constants=["50"]), "must have Z"),
    "no pair": ("join", lambda h: each(h["plans"], lambda plan: plan.update(pair=[])), "upper bound"),
    "a join for a product": ("join", lambda h: h.update(kind="star-product"), "routing"),
    "no leaves": ("product", lambda h: each(h["plans"], lambda plan: plan.update(leaves=[])), "the leaves"),
    "a leaf in another order": ("product", exchange_leaves, "another order"),
    "a missing path": ("product", lambda h: h["routing"]["paths"].pop(), "misses a vertex"),
    "a routing to fewer vertices": (
        "product",
        lambda h: h["routing"].update(vertices=[0], paths=[{"path": [0], "chance": "1"}], parts=[]),
        "does not reach",
    ),
    "an overloaded edge": (
        "path",
        lambda h: h["routing"].update(
            vertices=[0, 1, 2], paths=[{"path": p, "chance": "1"} for p in ([0], [0, 1], [0, 1, 2])]
        ),
        "load above 1",
    ),
    "no apex": ("product", lambda h: h["routing"].update(parts=[]), "no theorem"),
    "no path": ("path", lambda h: h.update(path=[0, 2, 1, 3]), "not in G"),
}


@pytest.mark.parametrize("forgery", FORGERIES)
def test_forgeries_are_rejected(forgery, tmp_path):
    name, change, reason = FORGERIES[forgery]
    draft = copy.deepcopy(sample(name))
    change(draft.head)
    verdict = draft.check(tmp_path)
    assert not verdict.valid and reason in verdict.error, verdict


def test_a_pair_that_crosses_is_rejected(tmp_path):
    draft = copy.deepcopy(sample("join"))
    plan = max(draft.head["plans"], key=lambda plan: len(plan["counts"]))
    errors = []
    for pair in ([0, 1], [0, 2], [1, 2]):
        plan["pair"] = pair
        errors.append(draft.check(tmp_path).error or "")
    assert any("do not cross" in error for error in errors)


def places(value):
    for key in value if isinstance(value, dict) else range(min(2, len(value))):
        yield value, key
        if isinstance(value[key], dict | list):
            yield from places(value[key])


def test_no_value_of_the_wrong_type_crashes_the_checker(tmp_path):
    draft = copy.deepcopy(sample("path"))
    true = draft.check(tmp_path).statement
    for holder, key in list(places(draft.head)):
        kept = holder[key]
        for wrong in (None, -1, [[]]):
            holder[key] = wrong
            verdict = draft.check(tmp_path)
            assert not verdict.valid or verdict.statement == true
        holder[key] = kept
