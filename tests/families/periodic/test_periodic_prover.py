"""Formulas for strips and rings, against published values and direct solves."""

import pickle
from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import count

import pytest

from satcr.base.deadline import Deadline
from satcr.base.steps import finish
from satcr.checker.verify import check
from satcr.families import driver
from satcr.families.driver import Context, write_proof
from satcr.families.formula import Formula
from satcr.families.notation import read_family
from satcr.families.periodic.cases import Cases
from satcr.families.periodic.classes import PairClasses
from satcr.families.periodic.family import from_expression
from satcr.families.periodic.lower import LowerBounds
from satcr.families.periodic.program import WeightProgram
from satcr.families.periodic.prover import PeriodicProver
from satcr.families.periodic.small import SmallPeriodic
from satcr.families.periodic.upper import UpperBounds
from satcr.families.periodic.weight_search import WeightSearch
from satcr.families.periodic.windows import ring_window
from satcr.families.result import evidence_of
from satcr.graphs.planarity.planarization import is_drawing
from satcr.inputs.constructions import construct, parse
from satcr.model.result import Interrupted
from satcr.solver.settings import Settings
from satcr.solver.solve import minimize

PENDANT = "(K1+union(K3,K1))xC#"

PUBLISHED = {
    "K4xC#": (3, lambda n: 3 * n),  # Beineke and Ringeisen 1980
    "C5xC#": (5, lambda n: 3 * n),  # Klešč, Richter and Stobert 1996
    PENDANT: (3, lambda n: 3 * n + n % 2),  # Klešč 1999
    "GP(#,2)": (6, lambda n: 3 * (n % 2)),  # Exoo, Harary and Kabell 1981
    "GP(#,3)": (10, lambda n: n // 3 + (0, 3, 2)[n % 3]),  # Richter and Salazar 2002
    "C#(1,3)": (8, lambda n: n // 3 + n % 3),
    "J#": (6, lambda n: n),
    "king(4,#)": (5, lambda n: 3 * (n - 1) - 4),
    "K2xC#": (3, lambda n: 0),
}


def family(text):
    return from_expression(text, parse(text.replace("#", "n")))


def prove(text, deadline, **more):
    named, loaded = read_family(text.replace("#", "n"))
    return driver.prove(named, loaded.instance, Context(Settings(certify=True), deadline, **more))


@cache
def proved(text):
    return prove(text, Deadline())


def certified(folder, result):
    write_proof(folder / "proof.zip", result)
    verdict, stated = check(folder / "proof.zip"), result.to_json()
    assert verdict, verdict.error
    shared = ("graph6", "status", "lower", "upper", "from_n", "small_n", "values")
    assert [verdict.claim[key] for key in shared] == [stated[key] for key in shared]
    return verdict


@pytest.mark.parametrize("text", PUBLISHED)
def test_a_published_formula_is_proved_and_certified(tmp_path, text):
    result, (from_n, value) = proved(text), PUBLISHED[text]
    assert (result.status, result.from_n, result.from_n_least) == ("proved", from_n, True)
    assert all(result.value(n) == value(n) for n in range(from_n, 60))
    assert len(result.values) == 41 - result.first_n
    certified(tmp_path, result)


@pytest.mark.parametrize("text", PUBLISHED)
def test_drawings_are_of_the_construction_and_have_the_proved_value(text):
    result = proved(text)
    members = pickle.loads(pickle.dumps(evidence_of(result).members))
    for n in (*range(result.first_n, result.from_n + 4), 101):
        assert is_drawing(construct(text.replace("#", str(n))), members.drawing(n))
        assert members.drawing(n).crossing_count == result.value(n)


@pytest.mark.parametrize(
    ("text", "n"), [("K4xC#", 9), ("GP(#,3)", 20), ("C#(1,3)", 23), ("J#", 12), ("king(4,#)", 14)]
)
def test_a_direct_solve_agrees(text, n):
    assert minimize(construct(text.replace("#", str(n))), Settings(), Deadline()).upper == proved(text).value(
        n
    )


def test_each_kind_of_constant_has_its_argument():
    assert proved(PENDANT).method == "ring windows, splits"
    assert proved("GP(#,3)").method == "ring windows, deletions"
    assert "By parity" in proved(PENDANT).text() and "Base case" in proved("GP(#,3)").text()


def steps_limit(steps):
    """A deadline that counts how often it is asked, and so does not depend on the clock."""
    return Deadline(steps, count().__next__)


@pytest.mark.parametrize(
    ("text", "slope", "constants", "false"),
    [
        ("K3xC#", 2, [0], 0),
        ("K3xC#", 1, [0, 1], 1),
        ("GP(#,2)", 0, [1, 3], 0),
        ("GP(#,2)", 0, [0, 4], 1),
        ("C#(1,3)", Fraction(1, 3), [0, Fraction(5, 3), Fraction(4, 3)], 1),
        ("king(3,#)", 1, [-2], 0),
    ],
)
def test_a_raised_formula_is_not_proved(text, slope, constants, false):
    tile = family(text).tile
    cases, small = (
        Cases(tile, Formula.of(slope, constants)),
        SmallPeriodic(UpperBounds(tile, 0, Deadline()), Context()),
    )
    finish(LowerBounds(cases, small, lambda _: None).steps(), steps_limit(400))
    assert false in cases.missing()


@pytest.mark.parametrize("text", ["GP(#,3)", "king(4,#)"])
@pytest.mark.parametrize("steps", [0, 30, 120])
def test_a_stopped_search_has_true_and_certified_bounds(tmp_path, text, steps):
    result = prove(text, steps_limit(steps))
    assert result.status == "open" or steps
    assert result.values.items() <= proved(text).values.items()
    for n in range(result.from_n, 41):
        assert result.lower.at(n) <= proved(text).value(n) <= result.upper.at(n)
    assert result.drawing(result.first_n).crossing_count >= proved(text).value(result.first_n)
    certified(tmp_path, result)


def test_ctrl_c_keeps_the_residues_that_are_proved(tmp_path):
    def report(text):
        if text.startswith("splitting"):
            raise KeyboardInterrupt

    with pytest.raises(Interrupted) as stop:
        prove(PENDANT, Deadline(), report=report)
    result = stop.value.partial
    assert (result.status, result.cause, result.value(20), result.value(21)) == ("open", "constant", 60, None)
    assert "3n ≤ cr(G □ Cn) ≤ 3n + 1 if n ≡ 1 (mod 2)" in certified(tmp_path, result).statement


@pytest.mark.parametrize(("slope", "exists"), [(3, True), (4, False)])
def test_weights_are_found_against_the_solver_only_for_a_true_slope(slope, exists):
    tile = family("K4xC#").tile
    program = WeightProgram(PairClasses(tile, [ring_window(tile, 2, 0)], 0))
    cut = finish(WeightSearch(program, Fraction(slope), Context()).steps(), Deadline())
    assert (cut is not None) == exists
    if exists:
        program.add(program.cut_row(0, cut))
        program.solve()
        assert program.value == pytest.approx(slope)


def test_residues_with_unequal_slopes_are_certified_with_the_least(tmp_path):
    """The bound of the second residue was rounded up, which holds for its own slope only."""
    prover = PeriodicProver(family("C#(1,3)"), Context(Settings(certify=True)))
    prover.upper.tiling = evidence_of(proved("C#(1,3)")).members.tiling
    cases = Cases(prover.tile, prover.upper.tiling.formula)
    for phase in range(3):
        finish(LowerBounds(cases, prover.small, lambda _: None).slope_by_cuts(phase), Deadline())
    cases.best[0] = replace(cases.best[0], slope=Fraction(33, 100))
    prover.tried = [cases]
    assert str(prover.result().lower) == "33n/100"
    certified(tmp_path, prover.result())
