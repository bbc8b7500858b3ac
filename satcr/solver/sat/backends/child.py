"""Makes a DIMACS program of a solver that cannot be paused, so that a time limit can kill it.

Usage: python -m satcr.solver.sat.backends.child NAME SEED CNF [PROOF]
"""

from __future__ import annotations

import math
import sys
from contextlib import closing
from pathlib import Path

from satcr.base.errors import InputError
from satcr.base.files import write_atomically
from satcr.solver.sat.backends.program import NO_PROOF, SATISFIABLE, UNSATISFIABLE
from satcr.solver.sat.backends.registry import solver_class


def main(name: str, seed: str, cnf: str, proof: str | None = None) -> int:
    """Solve the file `cnf`, print the answer as in the SAT competitions, and return their exit code."""
    solver = solver_class(name)(with_proof=proof is not None, seed=int(seed))
    _header, *clauses = Path(cnf).read_text().splitlines()
    for line in clauses:  # each ends in 0
        solver.add_clause([int(word) for word in line.split()[:-1]])
    answer = solver.solve((), math.inf)
    if answer is True:
        model = list(solver.model())
        solver.close()  # its proof may have taken the room that the answer needs
        print("s SATISFIABLE\nv", *model, 0)
        return SATISFIABLE
    if answer is not False:
        print("s UNKNOWN")
        return 0
    if proof is not None:
        try:
            with closing(solver):
                data = solver.proof()
            write_atomically(proof, data)
        except InputError as error:
            print(f"{NO_PROOF}{error}")
    print("s UNSATISFIABLE")
    return UNSATISFIABLE


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
