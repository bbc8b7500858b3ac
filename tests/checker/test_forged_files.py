"""Files that the first release accepted and should not have, or reported wrongly."""

from pathlib import Path

import numba
import numpy as np
from forging import Draft, complete, instance
from pysat.formula import CNF
from pysat.solvers import Solver

from satcr.checker.sat import drat
from satcr.checker.verify import check

FORGED = Path(__file__).with_name("forged")


def test_each_exported_formula_has_files_of_its_own(tmp_path):
    draft = Draft.load(FORGED / "export-collision.zip")
    assert check(FORGED / "export-collision.zip", export=tmp_path)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["0.cnf", "0.drat", "1.cnf", "1.drat"]
    assert (tmp_path / "0.drat").read_bytes() == draft.proofs["proofs/0.drat"]
    formula = CNF(from_file=str(tmp_path / "0.cnf"))
    with Solver(bootstrap_with=formula) as solver:
        assert len(formula.clauses) > 45 and not solver.solve()


def test_two_steps_with_one_proof_are_exported_apart(tmp_path):
    draft = Draft.load(FORGED / "export-collision.zip")
    draft.step("unsatisfiable", 1)["proof"] = "proofs/0.drat"
    assert draft.check(tmp_path, export=tmp_path / "out")
    assert (tmp_path / "out" / "0.cnf").read_text() != (tmp_path / "out" / "1.cnf").read_text()


def test_the_claim_has_only_what_was_checked(tmp_path):
    assert check(FORGED / "json-name.zip").claim["instance"] == instance(complete(5))
    draft, true = Draft.load(FORGED / "json-name.zip"), instance(complete(5), {(0, 7): 2}, [([(0, 8)], 1)])
    objective, limits = true["objective"] | {"name": "all"}, [true["capacities"][0] | {"min": 1}]
    draft.head |= {"instance": true | {"objective": objective, "capacities": limits}}
    draft.head |= {"lower": 0, "upper": None, "parts": []}
    assert draft.check(tmp_path).claim["instance"] == true


def test_a_reduction_after_facts_is_rejected():
    assert "must follow its instance" in check(FORGED / "reduce-after-facts.zip").error


def test_a_stale_watch_propagates_nothing():
    # These kernels have no entry from Python.
    attach = numba.njit(lambda state: drat._attach(state, 1))
    propagate = numba.njit(lambda state: drat._propagate(state, 0))

    def propagated(present):
        clauses = np.array([0, 2, 0, 0, 2, 2, 4], np.int32)  # x1 or x2
        state = drat.new_state(clauses, literals=8, watches=16)
        attach(state)
        clauses[1 + drat.PRESENT] = present
        state.true[3], state.trail[0], state.used["trail"] = True, 3, 1
        propagate(state)
        return state.true[4]

    assert propagated(present=1) and not propagated(present=0)
