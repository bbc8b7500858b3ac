"""The wrapper round HiGHS, against optima that are known or found by trying every point."""

import doctest
from itertools import product

import highspy
import numpy as np
import pytest

from satcr.base import highs
from satcr.base.highs import IntegerProgram, InteriorProgram, LinearProgram


def covering(program, seed=0, height=12, width=8):
    """Fill a program with a random covering problem."""
    random = np.random.default_rng(seed)
    costs, matrix = random.integers(1, 9, width), random.integers(0, 4, (height, width))
    program.add_columns(costs, upper=2)
    program.add_rows(matrix, lower=5)
    return costs, matrix


def test_the_example_runs():
    assert doctest.testmod(highs) == (0, 4)


@pytest.mark.parametrize("options", [{}, {"method": "choose", "presolve": True}])
def test_the_duals_prove_the_optimum(options):
    random = np.random.default_rng(1)
    costs, matrix, room = -random.random(6), random.random((9, 6)), 1 + random.random(9)
    added, replaced = LinearProgram(**options), LinearProgram(**options)
    added.add_columns(costs)
    added.add_rows(matrix[:-1], upper=room[:-1])
    added.add_row(range(6), matrix[-1], upper=room[-1])
    covering(replaced)
    replaced.replace(costs, matrix, row_upper=room)
    for program in (added, replaced):
        assert program.solve() and not program.has_failed
        assert program.row_values == pytest.approx(matrix @ program.values)
        assert (program.row_values <= room + 1e-9).all() and (program.values >= 0).all()
        assert (program.duals <= 0).all() and (program.duals @ matrix <= costs + 1e-9).all()
        assert program.duals @ room == pytest.approx(costs @ program.values)


def test_a_changed_program_has_the_changed_optimum():
    program = LinearProgram()
    program.replace([1, 2], np.array([[1.0, 1.0], [0.0, 1.0]]), column_lower=[-1, 0], row_lower=[3, 1])
    program.set_cost(0, 3)
    assert program.solve() and program.values.tolist() == [-1, 4]
    program.set_bounds([1], lower=0, upper=2)
    assert program.solve() and program.values.tolist() == [1, 2]
    program.set_bounds([0, 1], lower=0, upper=[1, 1])
    assert not program.solve()
    program.free_row(0)
    assert program.solve() and program.values.tolist() == [0, 1]
    with pytest.raises(ValueError, match="broadcast"):
        program.add_rows(np.ones((3, 2)), lower=[1, 2])


def test_the_basis_outlives_its_basic_rows():
    program = LinearProgram()
    costs, _ = covering(program, height=40, width=20)
    assert program.basic_rows() is None and program.solve()
    optimum, basic = costs @ program.values, np.flatnonzero(program.basic_rows())
    program.delete_rows(basic)
    program.limit_iterations(1)
    assert program.solve() and costs @ program.values == pytest.approx(optimum)
    assert 1 < len(program.duals) == 40 - len(basic) < 40
    program.forget_basis()
    assert not program.solve()


def test_an_interior_solution_is_no_vertex():
    program = InteriorProgram(tolerance=1e-11)
    program.add_columns([0, 0, 1])
    program.add_rows([[1, 1]], upper=1)
    program.solve()
    x, y, z = program.values
    assert min(x, y, 1 - x - y) > 0.01 and z == pytest.approx(0, abs=1e-9)


@pytest.mark.parametrize("seed", range(3))
def test_integers_against_every_point(seed):
    program = IntegerProgram(gap=0, most_nodes=1000, should_stop=lambda: False)
    costs, matrix = covering(program, seed)
    points = np.array(list(product(range(3), repeat=len(costs))))
    assert program.solve()
    assert costs @ program.values == pytest.approx((points @ costs)[(points @ matrix.T >= 5).all(1)].min())
    program.add_row([0], [2], lower=1, upper=1)
    assert not program.solve() and not program.has_failed


def test_the_search_for_integers_can_be_stopped():
    asked = []
    program = IntegerProgram(gap=0, most_nodes=10**9, should_stop=lambda: not asked.append(True))
    matrix = np.random.default_rng(0).integers(0, 100, (6, 50))
    program.add_columns(np.zeros(50), upper=1)
    # A market split problem, on which branch and bound would run for hours.
    program.add_rows(matrix, lower=matrix.sum(1) // 2, upper=matrix.sum(1) // 2)
    assert not program.solve() and asked


def test_highs_knows_every_option(monkeypatch):
    """It passes over an unknown one in silence."""
    answers, real = [], highspy.Highs.setOptionValue
    monkeypatch.setattr(highspy.Highs, "setOptionValue", lambda *given: answers.append(real(*given)))
    InteriorProgram(tolerance=1e-11).limit_iterations(5)
    IntegerProgram(gap=0.3, most_nodes=5, should_stop=bool)
    assert set(answers) == {highspy.HighsStatus.kOk}
