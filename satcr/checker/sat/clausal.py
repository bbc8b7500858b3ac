"""The rule `unsatisfiable`: build the step's formula, and check the clausal proof that it has no model.

A *clausal proof* is what a SAT solver writes down as it refutes a formula, here in binary DRAT or LRAT. The
formula and its proof can also be written out, for other checkers.
"""

from __future__ import annotations

import hashlib
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from satcr.checker.facts import Derivation
from satcr.checker.reading import Archive, Budget, Rejected, field, require
from satcr.checker.sat.cnf import Cnf
from satcr.checker.sat.encoding import build

PROOF_NAME = re.compile(r"proofs/[0-9]{1,9}\.(?P<format>drat|lrat)")
MAX_INTEGERS = 2**30
"""The kernels hold places in their arrays in 32 bits."""


@dataclass
class Refutations:
    """The SAT steps of one certificate.

    `export` is the folder to write them to, if any, and `exported` counts those written. `verified` holds a
    digest of each formula and proof that this process has checked, so that none is checked twice.
    """

    archive: Archive
    export: Path | None
    verified: set[bytes]
    exported: int = 0

    def check(self, derivation: Derivation, step: Any) -> frozenset[int]:
        """Check a SAT step, and return the assumptions that it rests on."""
        member = field(step, "proof")
        name = PROOF_NAME.fullmatch(member) if type(member) is str else None
        if name is None:
            raise Rejected("a proof must be named proofs/N.drat or proofs/N.lrat")
        formula = build(derivation, step, Budget(self.archive.max_numbers, "the formula"))
        proof, format = self.archive.read(member), name["format"]
        if self.export is not None:
            # Numbered here: with the certificate's names, one step could overwrite the files of another.
            _export(formula, proof, self.export / f"{self.exported}.{format}")
            self.exported += 1
        # The proof is part of the digest, so that a verdict never depends on what was checked before.
        digest = b"".join(
            hashlib.sha256(data).digest() for data in (formula.literals, proof, format.encode())
        )
        if digest not in self.verified:
            most = min(self.archive.max_work, MAX_INTEGERS)
            check_proof(formula.literals, formula.variables, proof, format == "lrat", most)
            self.verified.add(digest)
        return formula.assumptions


def _export(formula: Cnf, proof: bytes, path: Path) -> None:
    """Write the proof to `path`, and the formula in DIMACS beside it."""
    path.write_bytes(proof)
    with path.with_suffix(".cnf").open("w") as file:
        file.write(f"p cnf {formula.variables} {formula.literals.count(0)}\n")
        file.writelines(f"{literal} " if literal else "0\n" for literal in formula.literals)


def check_proof(clauses: Any, variables: int, proof: bytes, has_hints: bool, most: int) -> None:
    """That the proof, which is LRAT if it `has_hints` and else DRAT, refutes the clauses.

    `clauses` are DIMACS literals, each clause closed by 0. `most` limits the arrays of integers.
    """
    # numba takes a while to load, and only this needs it.
    from satcr.checker.sat.drat import check_drat
    from satcr.checker.sat.lrat import check_lrat

    require(proof[-1:] in (b"", b"\0"), "the clausal proof is cut off within a step")
    literals = np.asarray(clauses, np.int32)
    check = check_lrat if has_hints else check_drat
    as_in_proofs = 2 * np.abs(literals) + (literals < 0)  # v becomes 2v, and −v becomes 2v + 1
    check(as_in_proofs, variables, np.frombuffer(proof, np.uint8), most)
