"""The prover, against published formulas, direct solves and the independent checker."""

import dataclasses
import itertools
import json
from collections import Counter
from functools import cache

import networkx as nx
import proving
import pytest
from oracles import is_good_drawing

from satcr.base.deadline import Deadline
from satcr.base.errors import InputError
from satcr.checker.verify import check
from satcr.families.driver import Context, write_proof
from satcr.families.paths.lemmas import Lemma, SubgraphLemmas
from satcr.families.paths.prover import PathProver
from satcr.families.paths.results import ProductResult, formula
from satcr.families.paths.windows import force_instance
from satcr.families.result import evidence_of, for_users
from satcr.model.factor import Factor
from satcr.model.instance import Instance
from satcr.model.result import Interrupted
from satcr.solver.settings import Settings
from satcr.solver.solve import minimize

FIVE = [
    Factor.from_instance(Instance.from_graph(g)).graph6
    for g in nx.graph_atlas_g()
    if len(g) == 5 and nx.is_connected(g)
]


def graph(graph6):
    return Factor.from_graph6(graph6).product(0)


def prove(instance, **options):
    return for_users(proving.prove(instance, certify=False, **options))


@cache
def proved(graph6, method="auto"):
    return prove(graph(graph6), method=method)


def statement(result):
    return result.status, result.a, result.b, result.from_n, result.from_n_least, result.small_n


def test_the_papers_theorems_prove_all_five_vertex_graphs():
    """Asiri et al., Table 1: 19 by Theorem 1, the two planar families among them, and 21 by Theorem 2."""
    methods = Counter(proved(graph6, "paper").method for graph6 in FIVE)
    assert methods["planar"] == 2
    assert methods["theorem 1"] + methods["theorem 2"] == 19
    assert proved("D?{", "paper").method == "theorem 2"


@pytest.mark.parametrize("graph6", FIVE)
def test_five_vertex_formulas_agree_with_direct_solves_and_drawings(graph6):
    result, factor = proved(graph6), Factor.from_graph6(graph6)
    assert statement(result) == statement(proved(graph6, "paper"))
    assert result.from_n == 1
    for n in (1, 2):
        assert minimize(factor.product(n), Settings(), Deadline()).upper == result.a * n - result.b
    for n in (1, 2, 3, 12):
        drawing = result.drawing(n)
        assert is_good_drawing(drawing.edges, drawing.crossings)
        assert drawing.crossing_count == result.a * n - result.b


@pytest.mark.parametrize(
    ("graph6", "a", "b", "from_n", "small_n"),
    [
        ("D~{", 6, 0, 1, {}),  # K5: Klešč 1999
        ("E?Bw", 4, 4, 1, {}),  # the star: Bokal 2007
        ("E~~w", 15, -3, 1, {}),  # K6: Zheng et al. 2007
        ("E~|?", 9, 3, 1, {}),  # conjectured by Asiri et al.
        ("EBy?", 2, 4, 3, {1: 0, 2: 1}),
        ("E`Xg", 2, 0, 2, {1: 0}),
        ("EJyG", 3, 3, 3, {1: 0, 2: 4}),
    ],
)
def test_published_and_late_formulas(graph6, a, b, from_n, small_n):
    result = proved(graph6)
    assert statement(result) == ("proved", a, b, from_n, True, small_n)
    for n in range(1, from_n + 2):
        assert result.drawing(n).crossing_count == small_n.get(n, a * n - b)


@pytest.mark.parametrize("method", ["auto", "paper"])
@pytest.mark.parametrize("graph6", ["CF", "C~", "D?{"])
@pytest.mark.parametrize(("more_a", "more_b"), [(1, 0), (1, 50), (0, -1)])
def test_a_false_formula_is_not_proved(graph6, method, more_a, more_b):
    """Run to the end, with no help from the drawings that would show at once that it is false."""
    prover = PathProver(Factor.from_graph6(graph6), Context(method=method))
    true = proved(graph6)
    prover.upper = dataclasses.replace(prover.upper, a=true.a + more_a, b=true.b + more_b)
    for attempt in prover.attempts_from(2):
        if attempt.d <= 3:
            list(prover.with_base(attempt))
            assert attempt.cause
    assert prover.induction is None


def test_an_open_result_says_what_fell_short():
    result = proved("E?Bw", "paper")
    assert (result.status, result.formula, result.cause, result.method) == ("open", "4n − 4", "slope", None)
    assert "Theorem 1 with d = 2, m = 1: the middle force is at most" in result.text()
    assert "short of a = 4" in result.text()


def test_the_text_gives_the_theorem_and_its_arithmetic():
    text = proved("D?{", "paper").text()
    assert text.startswith("cr(G □ Pn) = 2n − 2 for n ≥ 1\n")
    assert "Theorem 2" in text and "star-force" in text and "a(d − 1) − b" in text and "Base case" in text


def test_a_result_survives_json_with_its_drawings():
    result = prove(Instance.from_edges(["ab", "bc", "bd"], name="claw"))
    again = ProductResult.from_json(json.loads(json.dumps(result.to_json())))
    assert again.to_json() == result.to_json()
    assert again.drawing(3) == result.drawing(3)
    assert (("a", 2), ("a", 3)) in again.drawing(3).edges
    with pytest.raises(InputError, match="newer"):
        ProductResult.from_json(result.to_json() | {"version": 99})
    with pytest.raises(InputError):
        ProductResult.from_json({"version": 1})
    with pytest.raises(InputError):
        result.drawing(0)


def test_lemmas_of_a_subgraph_give_the_same_formula_and_a_valid_certificate(tmp_path):
    stores = {}
    for graph6 in ("D?{", "D@{", "D`{", "E@Fw"):
        result = proving.prove(graph(graph6), stores=stores)
        assert statement(for_users(result)) == statement(proved(graph6))
        write_proof(tmp_path / "proof.zip", result)
        assert check(tmp_path / "proof.zip").valid
        if graph6 == "D@{":
            assert evidence_of(result).subgraphs == ("D?{",)


def test_a_lemma_is_not_carried_where_it_does_not_apply():
    k4, kite, square = map(Factor.from_graph6, ("C~", "DJ{", "Dl?"))
    lemma = Lemma(
        "middle", k4, 2, minimize(force_instance(k4, "middle", 2, 2, 1), Settings(), Deadline()).proof
    )
    assert lemma.carried_to(kite, force_instance(kite, "middle", 2, 2, 1)).value == 3
    assert lemma.carried_to(kite, force_instance(kite, "middle", 3, 2, 1)) is None
    assert lemma.carried_to(kite, force_instance(kite, "front", 2, 2, 1)) is None
    assert lemma.carried_to(square, force_instance(square, "middle", 2, 2, 1)) is None
    store = SubgraphLemmas(memory=1)
    store.add(lemma)
    assert not list(store.matching("middle", 2, 1))


def is_true_of_late_graph(result):
    def value(n):
        return {1: 0, 2: 4}.get(n, 3 * n - 3)

    for n in range(1, result.from_n + 3):
        assert result.lower[0] * n - result.lower[1] <= value(n) or n < result.from_n
        assert value(n) <= result.drawing(n).crossing_count
        assert result.small_n.get(n, value(n)) == value(n)
        if n >= result.from_n:
            assert result.drawing(n).crossing_count <= result.a * n - result.b
    assert result.status == "open" or (result.a, result.b, result.from_n) == (3, 3, 3)
    assert result.from_n_least == (result.status == "proved" and len(result.small_n) == 2)
    return bool(result.text() and json.dumps(result.to_json()))


@pytest.mark.parametrize("ticks", [0, 1, 3, 7, 15, 30, 60, 120, 200, 300, 450])
def test_stopping_at_any_moment_leaves_a_true_result(ticks):
    assert is_true_of_late_graph(prove(graph("EJyG"), deadline=Deadline(ticks, itertools.count().__next__)))

    calls = itertools.count()

    def clock():
        if next(calls) == ticks + 2:
            raise KeyboardInterrupt
        return 0.0

    try:
        result = prove(graph("EJyG"), deadline=Deadline(None, clock))
    except Interrupted as stop:
        result = for_users(stop.partial)
    assert is_true_of_late_graph(result)


@pytest.mark.parametrize("graph6", ["@", "A?", "A_", "C?", "C`", "Bw", "Dhc"])
def test_planar_families(graph6):
    assert statement(proved(graph6)) == ("proved", 0, 0, 1, True, {})
    assert proved(graph6).drawing(4).crossing_count == 0


def test_a_disconnected_graph_is_told_which_components_to_prove():
    with pytest.raises(InputError, match="sum over its 2 components; prove each of g6:C~"):
        prove(graph("D~?"))


def test_formulas_are_written_as_usual():
    written = [formula(*ab) for ab in [(0, 0), (1, 1), (6, 0), (15, -3)]]
    assert written == ["0", "n − 1", "6n", "15n + 3"]
