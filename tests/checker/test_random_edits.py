"""Seeded edits to valid certificates never crash the checker, and never get a false statement accepted."""

import copy
import random
from functools import partial

import pytest
from forging import VERSION_1, Draft, by_sat, infeasible, k6, subdivided

from satcr.base.deadline import Deadline
from satcr.model.instance import Instance
from satcr.solver.settings import Settings
from satcr.solver.solve import minimize

STRANGE = [None, True, -1, 0, 1, 2**31, 2**63, -(2**64), 1.5, "1", [], [[]], {}]
FORMULAS = ["star-theorem-2", "late-theorem-1", "fork-weighted"]


def edit(rng, certificate):
    """Walks down at random, so that short fields are hit as often as long lists."""
    parent, key = None, None
    value = rng.choice([certificate.head, certificate.steps, certificate.steps])
    while isinstance(value, dict | list) and value and (parent is None or rng.random() < 0.9):
        parent, key = value, rng.choice(list(value) if isinstance(value, dict) else range(len(value)))
        value = parent[key]
    roll = rng.random()
    if parent is None:
        return
    if type(value) is int and roll < 0.7:
        parent[key] = rng.choice([value + 1, value - 1, -value, 2 * value, rng.randrange(10)])
    elif roll < 0.8:
        del parent[key]
    elif isinstance(parent, list) and roll < 0.9:
        parent.insert(rng.randrange(len(parent)), copy.deepcopy(value))
    else:
        parent[key] = copy.deepcopy(rng.choice(STRANGE))


def edited(base, seed, raise_claim):
    rng, certificate = random.Random(seed), copy.deepcopy(base)
    if seed % 2:
        raise_claim(certificate)
    for _ in range(rng.randint(1, 2)):
        edit(rng, certificate)
    return certificate


def optimum(record):
    def pairs(flat):
        return list(zip(flat[::2], flat[1::2], strict=True))

    objective = record["objective"]
    instance = Instance.from_edges(
        record["edges"],
        objective=objective and dict(zip(pairs(objective["pairs"]), objective["weights"], strict=True)),
        capacities=[(pairs(limit["pairs"]), limit["max"]) for limit in record["capacities"]],
    )
    return minimize(instance, Settings(), Deadline()).lower


@pytest.mark.parametrize(
    "make", [k6, by_sat, infeasible, subdivided, partial(Draft.load, VERSION_1 / "c5xc5.zip")]
)
def test_solutions(make, tmp_path):
    def raise_claim(certificate):
        if certificate.head["lower"] is None:
            certificate.head["instance"]["capacities"][0]["max"] = 1
        else:
            certificate.head.update(lower=certificate.head["lower"] + 1, upper=None)

    base, accepted = make(), 0
    for seed in range(300):
        if claim := edited(base, seed, raise_claim).check(tmp_path).claim:
            accepted += 1
            same = claim["instance"] == base.head["instance"]
            value = base.head["lower"] if same else optimum(claim["instance"])
            if value is None:
                assert claim["upper"] is None
            else:
                assert claim["lower"] <= value <= (value if claim["upper"] is None else claim["upper"])
    assert 0 < accepted < 100


@pytest.mark.parametrize("name", FORMULAS)
def test_formulas(name, tmp_path):
    def raise_claim(certificate):
        certificate.head["b"] -= 1

    base, accepted = Draft.load(VERSION_1 / f"{name}.zip"), 0
    true = base.check(tmp_path).claim
    for seed in range(120):
        if claim := edited(base, seed, raise_claim).check(tmp_path).claim:
            accepted += 1
            assert claim["graph6"] == true["graph6"]
            for n in range(1, 30):
                value = true["small_n"].get(str(n), true["a"] * n - true["b"])
                stated = (
                    claim["a"] * n - claim["b"]
                    if n >= claim["from_n"]
                    else claim["small_n"].get(str(n), value)
                )
                assert stated == value if claim["status"] == "proved" else stated >= value
    assert 0 < accepted < 60
