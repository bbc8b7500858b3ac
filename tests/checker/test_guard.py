"""With a theorem that is unsound on purpose, the certificate's own drawings still stop a false bound."""

import random
from fractions import Fraction

import pytest
from forging import VERSION_1, Draft, k5

from satcr.checker.formulas import Formula, read_formula, zarankiewicz
from satcr.checker.guard import CONTRADICTION, Series, check_below_drawings
from satcr.checker.joins import statement as joins
from satcr.checker.joins.rooted import Claim
from satcr.checker.paths import statement as paths
from satcr.checker.periodic import argument
from satcr.checker.periodic import statement as periodic
from satcr.checker.problem import read_graph
from satcr.checker.reading import Rejected


def sample(name):
    return Draft.load(VERSION_1 / f"{name}.zip")


@pytest.fixture
def unsound(monkeypatch):
    """Each theorem about a family now proves whatever it is asked to."""

    def believed(record, _):
        return Claim(read_graph(record["graph"]), read_formula(record["formula"]), record["small"])

    monkeypatch.setattr(paths, "check_step", lambda *_: "theorem 1")
    monkeypatch.setattr(paths, "small_bounds", lambda _, small, __: {one["n"]: one["value"] for one in small})
    monkeypatch.setattr(argument.Sum, "check", lambda *_: None)
    monkeypatch.setattr(joins, "check_theorem", believed)


def assert_only_the_guard_rejects(certificate, where, folder, monkeypatch):
    assert certificate.check(folder).error == f"{CONTRADICTION} for {where}"
    for kind in (paths, periodic, joins):
        monkeypatch.setattr(kind, "check_below_drawings", lambda *_: None)
    assert certificate.check(folder).valid


@pytest.mark.parametrize(("a", "b", "where"), [(1, 0, "n = 1"), (2, 2, "large n")])
def test_a_path_formula_above_its_tiles(unsound, tmp_path, monkeypatch, a, b, where):
    certificate = sample("fork-weighted")  # n − 1
    certificate.head.update(a=a, b=b)
    certificate.head["lower"]["small"] = [{"n": 1, "value": a - b}]
    assert_only_the_guard_rejects(certificate, where, tmp_path, monkeypatch)


def test_a_small_path_bound_above_its_drawing(unsound, tmp_path, monkeypatch):
    certificate = sample("late-theorem-1")  # 4 at n = 2
    certificate.head["lower"]["small"][0]["value"] = 5
    assert_only_the_guard_rejects(certificate, "n = 2", tmp_path, monkeypatch)


def test_an_open_path_bound_above_its_tiles(tmp_path, monkeypatch):
    monkeypatch.setattr(paths, "bound", lambda *_: 10)
    assert_only_the_guard_rejects(sample("open"), "large n", tmp_path, monkeypatch)  # 9n − 3


@pytest.mark.parametrize(
    ("name", "slope", "constants", "where"),
    [
        ("strip", "3", ["-6"], "n = 7"),  # 3n − 7
        ("strip", "3000001/1000000", ["-8"], "large n"),
        ("ring-twist", "1", ["1"], "n = 7"),  # n
        ("ring-twist", "1000001/1000000", ["-1"], "large n"),
    ],
)
def test_a_periodic_formula_above_its_pieces(unsound, tmp_path, monkeypatch, name, slope, constants, where):
    certificate = sample(name)
    certificate.head.update(from_n=7, lower={"m": 0, "slope": slope, "constants": constants})
    assert_only_the_guard_rejects(certificate, where, tmp_path, monkeypatch)


def test_a_solved_member_above_its_drawing(tmp_path, monkeypatch):
    value = periodic.reduced_value
    monkeypatch.setattr(periodic, "reduced_value", lambda graph, *rest: value(graph, *rest) + (graph.n == 16))
    assert_only_the_guard_rejects(sample("ring-twist"), "n = 4", tmp_path, monkeypatch)


@pytest.mark.parametrize(
    ("theorem", "where"),
    [
        ({"formula": {"m": 5, "slope": "1/2", "constants": ["1", "-3/2"]}}, "n = 2"),
        ({"formula": {"m": 5, "slope": "1/2", "constants": ["0", "-1/2"]}}, "n = 3"),
        ({"formula": {"m": 5, "slope": "1", "constants": ["-1000"]}}, "large n"),
        ({"small": [1]}, "n = 1"),
    ],
)
def test_a_join_theorem_above_its_plans(unsound, tmp_path, monkeypatch, theorem, where):
    certificate = sample("join-K3-2K1")  # Z(5, n) + n/2, less 3/2 for odd n; 0 at n = 1
    certificate.head["theorems"][0].update(theorem)
    certificate.head["lower"] = certificate.head["theorems"][0]["formula"]
    assert_only_the_guard_rejects(certificate, where, tmp_path, monkeypatch)


@pytest.mark.parametrize(("slope", "constant", "where"), [(2, 1, "n = 6"), (3, -1000, "large n")])
def test_a_star_theorem_above_its_plans(unsound, tmp_path, monkeypatch, slope, constant, where):
    certificate = sample("stars-K2,3")  # Z(5, n) + 2n, of which the leaves give n
    head = certificate.head
    head["from_n"] = 10
    head["theorems"][0]["formula"].update(slope=str(slope - 1), constants=[str(constant)])
    head["lower"].update(slope=str(slope), constants=[str(constant)])
    assert_only_the_guard_rejects(certificate, where, tmp_path, monkeypatch)


def test_a_bound_on_one_graph_above_its_drawing(tmp_path, monkeypatch):
    monkeypatch.setattr("satcr.checker.solve.reduced_value", lambda *_: 2)
    certificate = k5()
    certificate.head["lower"] = 2
    assert certificate.check(tmp_path).error == CONTRADICTION


def test_a_bound_that_is_too_high_only_for_a_while():
    drawings = Series(2, 2, lambda n: zarankiewicz(4, n))
    # At even n, Z(4, n) − Z(3, n) − 50n = (n − 101)²/4 − 2550.25.
    check_below_drawings(Formula(Fraction(50), (Fraction(-2550),), 3), 1, {}, [drawings])
    with pytest.raises(Rejected, match="n = 100"):
        check_below_drawings(Formula(Fraction(50), (Fraction(-2549),), 3), 1, {}, [drawings])


def test_the_guard_agrees_with_trying_each_n():
    chance, verdicts = random.Random(0), []
    for _ in range(300):
        first, from_n, period = chance.randint(1, 9), chance.randint(1, 9), chance.randint(0, 3)
        m, slope, constant = chance.choice((0, 3, 4)), chance.randint(0, 3), chance.randint(0, 5)
        period *= 2 if m else 1
        drawn = Formula(Fraction(slope), (Fraction(constant),), m)
        constants = tuple(Fraction(chance.randint(-12, 8), 2) for _ in range(chance.randint(1, 3)))
        lower = Formula(Fraction(chance.randint(0, 8), 2), constants, chance.choice((0, 3, 4)))
        # With numbers this small, two formulas that ever cross have done so by n = 100.
        members = range(first, 100, period) if period else [first]
        expected = all(lower.at(n) <= drawn.at(n) for n in members if n >= from_n)
        try:
            check_below_drawings(lower, from_n, {}, [Series(first, period, drawn.at)])
            verdicts.append(True)
        except Rejected:
            verdicts.append(False)
        assert verdicts[-1] == expected, (lower, from_n, drawn, first, period)
    assert 50 < sum(verdicts) < 250
