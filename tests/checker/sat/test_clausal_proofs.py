"""The compiled DRAT and LRAT checkers, against brute force and a naive checker."""

import random
from itertools import combinations, product

import pysolvers
import pytest
from forging import binary
from pysat.solvers import Solver

from satcr.base.errors import SolverError
from satcr.checker.reading import Rejected
from satcr.checker.sat.clausal import check_proof

# From the description of DRAT by Wetzler, Heule and Hunt: −1 is RAT, and is not RUP.
RAT_FORMULA = [
    [1, 2, -3],
    [-1, -2, 3],
    [2, 3, -4],
    [-2, -3, 4],
    [-1, -3, -4],
    [1, 3, 4],
    [-1, 2, 4],
    [1, -2, -4],
]


def error(formula, proof, format="drat", most=2**24):
    data = binary(proof, format) if isinstance(proof, str) else proof
    flat = [literal for clause in formula for literal in (*clause, 0)]
    try:
        check_proof(flat, max(map(abs, flat), default=0), data, format == "lrat", most)
    except Rejected as rejected:
        return str(rejected)
    return None


def random_formula(rng, variables, clauses):
    sizes = rng.choices([1, 2, 3, 4], [1, 8, 40, 10], k=clauses)
    return [[rng.choice((1, -1)) * rng.randint(1, variables) for _ in range(size)] for size in sizes]


def solved(formula, name="glucose4"):
    with Solver(name=name, bootstrap_with=formula, with_proof=True) as solver:
        return None if solver.solve() else [*solver.get_proof(), "0"]


def propagate(clauses, true):
    """The numbers of the clauses that become units, and last a false one; or None."""
    hints = []
    while True:
        for number, clause in clauses.items():
            free = {literal for literal in clause if -literal not in true}
            if len(free) <= 1 and not free & true:
                hints.append(number)
                if not free:
                    return hints
                true |= free
                break
        else:
            return None


def with_hints(formula, lines):
    clauses, out = dict(enumerate(formula, 1)), []
    for clause in (list(map(int, line.split()))[:-1] for line in lines if not line.startswith("d")):
        hints = propagate(clauses, {-literal for literal in clause})
        clauses[len(clauses) + 1] = clause
        out.append(" ".join(map(str, [len(clauses), *clause, 0, *hints, 0])))
    return out


def pigeons(n):
    holes = [[p * n + h + 1 for h in range(n)] for p in range(n + 1)]
    return holes + [[-a, -b] for hole in zip(*holes, strict=True) for a, b in combinations(hole, 2)]


def test_real_refutations_pass_and_never_for_a_satisfiable_formula():
    rng, refuted = random.Random(1), 0
    for _ in range(120):
        formula = random_formula(rng, 25, 110)
        if (lines := solved(formula, rng.choice(["glucose4", "cadical195"]))) is None:
            continue
        refuted += 1
        drat, lrat = "\n".join(lines), "\n".join(with_hints(formula, lines))
        assert error(formula, drat) is None
        assert error(formula, lrat, "lrat") is None
        while solved(formula):
            rng.choice(formula).append(26)
        assert error(formula, drat)
        assert error(formula, lrat, "lrat")
    assert refuted > 40


@pytest.mark.parametrize("format", ["drat", "lrat"])
def test_random_steps_never_refute_a_satisfiable_formula(format):
    rng, passed = random.Random(2), 0
    for _ in range(2500):
        formula = [clause[: rng.randint(1, 2)] for clause in random_formula(rng, 3, rng.randint(2, 7))]
        lines = []
        for number, clause in enumerate([*random_formula(rng, 4, rng.randint(0, 6)), []], len(formula) + 1):
            clause = clause[: rng.randint(1, 2)]
            hints = [rng.choice((1, 1, 1, -1)) * rng.randint(1, number) for _ in range(rng.randint(0, 12))]
            if format == "drat":
                lines += [["d", *rng.choice(formula), 0]] * (rng.random() < 0.3) + [[*clause, 0]]
            else:
                lines += [[number, "d", rng.randint(1, number), 0]] * (rng.random() < 0.3)
                lines += [[number, *clause, 0, *hints, 0]]
        if error(formula, "\n".join(" ".join(map(str, line)) for line in lines), format) is None:
            passed += 1
            assert not any(
                all(set(c) & set(true) for c in formula) for true in product((1, -1), (2, -2), (3, -3))
            )
    assert passed > 15


@pytest.mark.parametrize("format", ["drat", "lrat"])
def test_damaged_bytes_never_refute_a_satisfiable_formula(format):
    rng, formula = random.Random(3), pigeons(4)
    lines = solved(formula)
    proof = binary("\n".join(lines if format == "drat" else with_hints(formula, lines)), format)
    assert error(formula, proof, format) is None
    formula[0].append(21)
    for _ in range(1000):
        damaged = bytearray(proof)
        for _ in range(rng.randint(1, 4)):
            at = rng.randrange(len(damaged))
            damaged[at : at + rng.randint(0, 3)] = bytes(
                [rng.choice([0, 1, 97, 100, 255, rng.randrange(256)])]
            ) * rng.randint(0, 6)
        assert error(formula, bytes(damaged), format)


def test_rat_steps():
    assert propagate(dict(enumerate(RAT_FORMULA)), {1}) is None
    assert error(RAT_FORMULA, "c a comment\n-1 0\nd -1 -2 3 0\nd -1 -3 -4 0\nd -1 2 4 0\n2 0\n0\n") is None
    hinted = "9 -1 0 -1 5 7 -6 2 7 -8 5 2 0\n9 d 7 5 2 0\n10 2 0 9 1 6 3 0\n11 0 9 10 8 6 4 0"
    assert error(RAT_FORMULA, hinted, "lrat") is None
    assert "clause 9 " in error(RAT_FORMULA, hinted.replace("-8 5 2 ", ""), "lrat")


def test_a_new_variable_may_be_defined_but_not_twice():
    square = [[1, 2], [1, -2], [-1, 2], [-1, -2]]
    assert error(square, "3 0\n-3 1 0\n0") is None
    assert error(square[:3], "3 0\n-3 0\n0")


def test_a_deletion_takes_just_its_own_clause():
    # These two have the same hash.
    kept, deleted = [-1595, 1623], [-1599, 1619]
    formula = [deleted, kept, [1595, 1623], [-1623, 1], [-1623, -1]]
    assert error(formula, "d 1619 -1599 0\n1623 0\n0") is None
    assert error(formula, "d 1623 -1595 0\n1623 0\n0")


def test_deleting_a_unit_does_not_free_its_variable():
    assert error([[1], [-1, 2]], "d 1 0\n-1 0\n0")
    assert error([[1], [-1, 2]], "d -1 2 0\n-2 0\n0")
    assert error([[1], [-1, 2]], "2 d 1 0\n3 -1 0 0\n4 0 1 3 0", "lrat")


@pytest.mark.parametrize("format", ["drat", "lrat"])
def test_the_empty_cases(format):
    assert error([[1], []], "", format) is None
    assert "ends before" in error([], "", format)


@pytest.mark.parametrize("format", ["drat", "lrat"])
def test_limits(format):
    assert "malformed" in error([[1, 2]], "2 1000000000 0 0", format)
    many = "\n".join(f"{i} 1 2 0 1 0" if format == "lrat" else "1 2 0" for i in range(2, 500))
    assert "beyond the limit" in error([[1, 2]], many, format, most=1000)


def test_text_becomes_the_binary_form_that_drat_trim_describes():
    assert binary("d -63 -8193 0\n129 -8191 0\n") == bytes.fromhex("647f8380010061 8202ff7f00")
    with pytest.raises(SolverError, match="neither DRAT nor LRAT"):
        binary("UNSAT")


def test_lrat_as_cadical_writes_it(tmp_path):
    # PySAT has no public way to ask for it.
    with Solver(name="cadical195") as solver, (tmp_path / "proof").open("w+b") as file:
        solver.configure({"lrat": 1})
        stream = pysolvers.cadical195_tracepr(solver.solver.cadical, file)
        solver.append_formula(pigeons(6))
        assert not solver.solve()
        pysolvers.flushpr(stream)
    assert error(pigeons(6), (tmp_path / "proof").read_bytes(), "lrat") is None
