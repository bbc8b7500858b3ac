"""Formulas for G + nK1 and G □ Sn, against published ones, direct solves and the heuristic."""

import itertools
import pickle
from fractions import Fraction
from functools import cache

import pytest
from oracles import is_good_drawing
from proving import prove

from satcr.base.deadline import Deadline
from satcr.base.errors import InputError
from satcr.base.steps import finish
from satcr.checker.verify import check
from satcr.families.driver import write_proof
from satcr.families.formula import Formula
from satcr.families.formula import zarankiewicz as Z
from satcr.families.joins.budgets import JoinClaim
from satcr.families.joins.library import JoinLibrary
from satcr.families.joins.rooted import RootedSearch, Survivor
from satcr.families.result import evidence_of
from satcr.inputs.constructions import build, parse
from satcr.model.factor import Factor
from satcr.model.instance import Instance
from satcr.model.result import Interrupted
from satcr.solver.heuristic.restarts import draw
from satcr.solver.settings import Settings
from satcr.solver.solve import minimize

JOIN, STARS = "G+nK1", "GxSn"


def member_of(kind, name, n):
    return build(parse(kind), n=n, graph=graph(name))


def graph(name):
    return Factor.from_graph6(name[3:]).product(0) if name.startswith("g6:") else build(parse(name))


@cache
def proved(name, kind=JOIN):
    return prove(graph(name), kind)


def assert_certified(result, folder):
    write_proof(folder / "c.zip", result)
    verdict, record = check(folder / "c.zip"), result.to_json()
    assert verdict.valid, verdict.error
    for key in ("graph6", "status", "lower", "upper", "from_n", "small_n", "values"):
        assert verdict.claim[key] == record[key]


def ticks(count):
    """A deadline that passes after so many looks at the clock."""
    return Deadline(count, itertools.count().__next__)


KNOWN = [
    ("K1", JOIN, lambda n: 0),
    ("K2", JOIN, lambda n: 0),
    ("K3", JOIN, lambda n: Z(3, n)),
    ("K1,3", JOIN, lambda n: Z(4, n) + n // 2),
    ("K4", JOIN, lambda n: Z(4, n) + n),
    ("C5", JOIN, lambda n: Z(5, n)),
    ("K2,3", JOIN, lambda n: Z(5, n) + n),
    ("K1,4", JOIN, lambda n: n * (n - 1)),
    ("K5-e", JOIN, lambda n: Z(5, n) + 2 * n),
    ("K2,4", JOIN, lambda n: Z(6, n) + 2 * n),
    ("K2", STARS, lambda n: 0),
    ("P3", STARS, lambda n: 2 * Z(3, n)),
    ("C4", STARS, lambda n: Z(4, n)),
    ("K4", STARS, lambda n: Z(4, n) + 2 * n),
    ("K2,3", STARS, lambda n: Z(5, n) + 2 * n),
    ("K5", STARS, lambda n: Z(5, n) + 5 * n + n // 2 + 1),
]


@pytest.mark.parametrize(("name", "kind", "formula"), KNOWN, ids=[f"{g} {kind}" for g, kind, _ in KNOWN])
def test_published_formulas_are_proved_certified_and_drawn(name, kind, formula, tmp_path):
    result = proved(name, kind)
    assert (result.status, result.from_n) == ("proved", 1)
    assert result.values == {n: formula(n) for n in range(1, 41)}
    assert_certified(result, tmp_path)
    for n in (1, 4, 5, 20):
        drawing, member = result.drawing(n), member_of(kind, name, n)
        assert drawing.edges == member.named_edges and drawing.crossing_count == formula(n)
        assert n > 5 or is_good_drawing(member.edges, drawing.crossings)


@pytest.mark.parametrize(("name", "kind"), [("g6:Dw?", JOIN), ("W4", JOIN), ("K4-e", STARS), ("W4", STARS)])
def test_direct_solves_agree_and_the_heuristic_does_no_better(name, kind, tmp_path):
    result = proved(name, kind)
    assert_certified(result, tmp_path)
    for n in range(1, 8):
        member = member_of(kind, name, n)
        if n <= 2:
            assert minimize(member, Settings(), Deadline()).upper == result.value(n)
        assert draw(member, n, Deadline(), 0.3).crossing_count >= result.value(n)


def test_a_formula_that_starts_late_has_its_first_value():
    result = proved("g6:Dw?")
    assert (result.from_n, result.small_n, result.from_n_least) == (2, {1: 0}, True)
    assert [result.value(n) for n in range(1, 9)] == [0, 1, 4, 10, 17, 27, 38, 52]


def refute(name, claim):
    with pytest.raises(Survivor) as caught:
        list(RootedSearch(Factor.from_instance(graph(name)), claim).steps())
    return caught.value


@pytest.mark.parametrize("name", ["K4", "K1,3", "K2,3", "K1,4", "g6:Dw?"])
@pytest.mark.parametrize("raised", [(Fraction(1, 2), 0, Fraction(-1, 2)), (0, 1, 0), (0, 0, 1)], ids=str)
def test_nothing_is_proved_with_the_slope_or_a_constant_raised(name, raised):
    true = proved(name).upper
    constants = [true.constants[r % true.period] + raised[1 + r] for r in (0, 1)]
    survivor = refute(name, JoinClaim(Formula.of(true.slope + raised[0], constants, true.m)))
    assert survivor.case.cost(survivor.stage.stars) < survivor.stage.claim.at(len(survivor.stage.stars))


def test_true_base_cases_do_not_carry_a_false_formula():
    small = tuple(proved("K4").value(n) for n in range(1, 7))
    assert len(refute("K4", JoinClaim(Formula.of(1, [1], 4), small)).stage.stars) > 6


def test_a_claim_may_dip_below_its_formula(tmp_path):
    """Then more base cases are needed, and the checker must agree on which."""
    library, factor = JoinLibrary(), Factor.from_instance(graph("K4"))
    steps = RootedSearch(factor, JoinClaim(Formula.of(1, [0], 4), (1, 2, 4))).steps()
    library.theorems.append(finish(steps, Deadline()))
    result = prove(graph("K4"), JOIN, stores={JoinLibrary: library})
    assert result.values == proved("K4").values and len(evidence_of(result).proof.lower.theorems) == 2
    assert_certified(result, tmp_path)


def test_a_graph_inherits_alone_and_in_a_census():
    alone = proved("g6:Djs")
    assert len(evidence_of(alone).proof.lower.theorems[0].theorem.graph.edges) < 7
    library = JoinLibrary()
    prove(graph("K1,4"), JOIN, stores={JoinLibrary: library})
    before = list(library.theorems)
    shared = prove(graph("g6:Djs"), JOIN, stores={JoinLibrary: library})
    assert library.theorems == before and shared.values == alone.values


@pytest.mark.parametrize(("name", "kind", "cause"), [("C7", JOIN, "Zarankiewicz"), ("C5", STARS, "routing")])
def test_what_the_method_cannot_reach_gets_bounds(name, kind, cause, tmp_path):
    result = proved(name, kind)
    assert (result.status, result.cause) == ("open", cause) and result.steps[-1].startswith("Open")
    assert result.lower.m == result.upper.m - 1 and result.drawing(9).crossing_count == result.upper.at(9)
    assert_certified(result, tmp_path)


@pytest.mark.parametrize("kind", [JOIN, STARS])
@pytest.mark.parametrize("looks", [0, 30, 600])
def test_a_search_that_is_stopped_has_certified_bounds(kind, looks, tmp_path):
    result = prove(graph("K3,3"), kind, deadline=ticks(looks))
    assert (result.status, result.cause) == ("open", "time")
    assert_certified(result, tmp_path)


def test_ctrl_c_names_the_case_that_is_left(monkeypatch):
    steps = RootedSearch.steps

    def interrupted(search):
        yield from itertools.islice(steps(search), 200)
        raise KeyboardInterrupt

    monkeypatch.setattr(
        RootedSearch, "steps", lambda s: interrupted(s) if len(s.graph.edges) == 5 else steps(s)
    )
    with pytest.raises(Interrupted) as caught:
        prove(graph("K1,5"), JOIN)
    text = caught.value.partial.text()
    assert "this one is left" in text and "≤ Z(6, n) + 2n" in text


def test_the_proof_reads_as_cases_and_counts():
    result = pickle.loads(pickle.dumps(proved("K2,3")))
    assert result.text() == proved("K2,3").text()
    assert sum(line.strip().startswith("Case") for line in result.steps) == result.parameters["cases"] == 2
    assert sum("Every other star" in line for line in result.steps) == result.parameters["counts"] == 4


@pytest.mark.parametrize(
    ("instance", "kind", "message"),
    [
        (graph("2K2"), STARS, "disconnected"),
        (graph("C17"), JOIN, "at most 16"),
        (Instance.from_edges([(0, 1), (0, 1)]), JOIN, "simple graph"),
    ],
)
def test_refusals(instance, kind, message):
    with pytest.raises(InputError, match=message):
        prove(instance, kind)


def test_a_huge_drawing_is_refused():
    with pytest.raises(InputError, match="limit"):
        proved("K4").drawing(10**6)
