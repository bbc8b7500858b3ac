"""Certificates of `prove`, and the checker's own account of bands and weights."""

import dataclasses
import random
from collections import Counter
from itertools import product

import networkx as nx
import pytest
from forging import VERSION_1, Draft
from oracles import disjoint_pairs
from proving import prove

from satcr.base.deadline import Deadline
from satcr.base.errors import InputError
from satcr.checker.paths.product import ProductWindow
from satcr.checker.paths.theorems import check_step
from satcr.checker.problem import Problem
from satcr.checker.reading import Rejected
from satcr.checker.verify import check
from satcr.families.driver import write_proof
from satcr.families.paths.windows import restriction, window_instance
from satcr.families.result import evidence_of, for_users, with_evidence
from satcr.families.small import SmallBound
from satcr.model.factor import Factor
from satcr.model.instance import Instance
from satcr.solver.settings import Settings
from satcr.solver.solve import decide


def proved(graph6, method="auto"):
    graph = Instance.from_graph(nx.from_graph6_bytes(graph6.encode()))
    return prove(graph, method=method)


# The values for five vertices are Klešč's. The others are planar, disconnected or start late.
@pytest.mark.parametrize("method", ["paper", "auto"])
@pytest.mark.parametrize(
    ("graph6", "a", "b", "small_n"),
    [
        ("@", 0, 0, {}),
        ("B?", 0, 0, {}),
        ("Dhc", 0, 0, {}),
        ("D?_", 0, 0, {}),
        ("D?{", 2, 2, {}),
        ("D]o", 2, 0, {}),
        ("DF{", 3, 1, {}),
        ("EJyG", 3, 3, {"1": 0, "2": 4}),
    ],
)
def test_proved_formulas(graph6, a, b, small_n, method, tmp_path):
    result = proved(graph6, method)
    write_proof(tmp_path / "c.zip", result)
    verdict = check(tmp_path / "c.zip")
    assert verdict.error is None
    expected = {
        "status": "proved",
        "graph6": graph6,
        "a": a,
        "b": b,
        "small_n": small_n,
        "from_n_least": True,
    }
    assert expected.items() <= verdict.claim.items()
    assert (verdict.claim["from_n"], verdict.claim["method"]) == (len(small_n) + 1, result.method)


def test_a_small_bound_from_restricted_drawings(tmp_path):
    result = proved("D]o")
    proof = evidence_of(result).proof
    instance = window_instance(proof.graph, 2, None, restriction(proof.graph, 2, 2, first=True, last=True))
    bound = decide(instance, 3, Settings(certify=True), Deadline()).proof
    for value, reason in ((4, None), (5, "follows from none of the whole")):
        small = {**proof.small, 2: SmallBound(value, bound, restricted=True)}
        write_proof(
            tmp_path / "c.zip",
            with_evidence(result, proof=dataclasses.replace(proof, small=small)),
        )
        error = check(tmp_path / "c.zip").error
        assert reason in error if reason else error is None


def test_without_its_proof_a_formula_is_an_upper_bound(tmp_path):
    result = with_evidence(proved("DBc"), proof=None)
    with pytest.raises(InputError, match="has no proof"):
        write_proof(tmp_path / "c.zip", result)
    write_proof(tmp_path / "c.zip", dataclasses.replace(result, cause="time"))
    assert check(tmp_path / "c.zip").statement.startswith("cr(G □ Pn) ≤ n − 1 for all n ≥ 1, for G = g6:DBc")


@pytest.mark.parametrize(
    ("name", "statement"),
    [
        ("k7", "cr(G) = 9 for G = g6:F~~~w"),
        ("c5xc5", "cr(G) = 15 for"),
        ("star-theorem-2", "cr(G □ Pn) = 2n − 2 for all n ≥ 1, for G = g6:D?{"),
        (
            "late-theorem-1",
            "cr(G □ Pn) = 3n − 3 for all n ≥ 3, cr(G □ P1) = 0, cr(G □ P2) = 4, for G = g6:EJyG",
        ),
        ("late-theorem-2", "cr(G □ Pn) = 2n for all n ≥ 2, cr(G □ P1) = 0, for"),
        ("fork-weighted", "cr(G □ Pn) = n − 1 for all n ≥ 1, for"),
        ("open", "cr(G □ Pn) ≤ 9n − 3 for all n ≥ 1, for"),
    ],
)
def test_files_of_version_1_still_check(name, statement, tmp_path):
    assert check(VERSION_1 / f"{name}.zip").statement.startswith(statement)
    assert Draft.load(VERSION_1 / f"{name}.zip").check(tmp_path).statement.startswith(statement)


def test_bands_are_those_of_the_paper():
    window = ProductWindow(Problem(4, [(0, 1), (1, 2), (2, 3)]), 4)
    edges = window.plain.edges

    def part(kind, j):
        return {e for e, (u, v) in enumerate(edges) if (u // 4, v // 4) == (j, j + (kind == "H"))}

    for i in range(5):
        pairs = set()
        for j in range(2 * i + 1):
            others = part("G", 2 * i - j - 1) | part("H", 2 * i - j - 1) | part("G", 2 * i - j)
            pairs |= {
                *product(part("G", j) | part("H", j), others),
                *product(part("H", j), part("H", 2 * i - j - 2)),
            }
        assert window.bands(i, i) == {tuple(sorted(pair)) for pair in pairs} & set(disjoint_pairs(edges))


@pytest.mark.parametrize("seed", range(40))
def test_the_few_n_that_are_tested_find_the_heaviest_load_of_any_n(seed):
    rng, graph = random.Random(seed), Factor(2, ((0, 1),))
    argument = {"method": "weighted windows", "margin": rng.randint(0, 3)}
    placed = {}
    for name in ("front", "middle", "end"):
        d = rng.randint(1, 4)
        edges = graph.product_edges(d)
        weights = {pair: rng.randint(0, 99) for pair in disjoint_pairs(edges)}
        argument[name] = {
            "d": d,
            "pairs": [e for pair in weights for e in pair],
            "weights": [*weights.values()],
            "parts": [],
        }
        placed[name] = [([[divmod(v, 2) for v in edges[e]] for e in pair], w) for pair, w in weights.items()]
    margin, d = argument["margin"], argument["middle"]["d"]
    n0 = max(2, argument["front"]["d"], argument["end"]["d"], d - 1 + 2 * margin)
    heaviest = 0
    for n in range(n0, 26):
        load = Counter()
        places = [
            ("front", 0, 1),
            ("end", n, -1),
            *(("middle", t, 1) for t in range(margin, n - d - margin + 1)),
        ]
        for name, start, sign in places:
            for pair, w in placed[name]:
                load[frozenset(frozenset((start + sign * j, v) for j, v in edge) for edge in pair)] += w
        heaviest = max(heaviest, *load.values())
    for unit, reason in ((heaviest, "a middle window weighs 0"), (heaviest - 1, "more than once")):
        with pytest.raises(Rejected, match=reason):
            check_step(Problem(2, [(0, 1)]), 1, 0, n0, {**argument, "unit": unit}, [])


def test_an_open_formula_has_a_certified_bound_from_its_copies(tmp_path):
    result = prove(Instance.from_graph(nx.complete_graph(9)), deadline=Deadline(0))
    write_proof(tmp_path / "open.zip", result)
    slope, b = for_users(result).lower
    assert 36 - 21 <= slope == -b <= 36  # between Euler's bound and cr(K9)
    assert check(tmp_path / "open.zip").statement.startswith(f"{slope}n + {slope} ≤ cr(G □ Pn) ≤ ")

    draft = Draft.load(tmp_path / "open.zip")
    draft.head["open"]["copy"] *= 2
    assert not draft.check(tmp_path)
    draft.head["open"] = {"copy": [], "small": [{"n": 1, "value": 2, "restricted": False, "parts": []}]}
    assert "the lemmas give less" in draft.check(tmp_path).error
