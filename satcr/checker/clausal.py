"""Clausal proofs in binary DRAT or LRAT: having them checked, and writing them out for other checkers."""

from __future__ import annotations

import hashlib
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from satcr.checker.facts import Derivation
from satcr.checker.reading import Archive, Budget, Rejected, field, require
from satcr.checker.sat.encoding import build


@dataclass
class Refutations:
    """`verified` holds the digests of the formulas that this process has seen refuted."""

    archive: Archive
    export: Path | None
    verified: set[bytes]
    exported: int = 0

    def check(self, derivation: Derivation, step: Any) -> frozenset[int]:
        """Check a SAT step, and return the assumptions that it rests on."""
        member = field(step, "proof")
        name = re.fullmatch(r"proofs/[0-9]{1,9}\.(?:(l)|d)rat", member) if type(member) is str else None
        if name is None:
            raise Rejected("a proof must be named proofs/N.drat or proofs/N.lrat")
        formula = build(derivation, step, Budget(self.archive.max_bytes // 32, "the formula"))
        proof = self.archive.read(member)
        if self.export is not None:
            # Numbered here: with the certificate's names, one step could overwrite the files of another.
            path = self.export / f"{self.exported}.{member[-4:]}"
            self.exported += 1
            path.write_bytes(proof)
            with path.with_suffix(".cnf").open("w") as file:
                file.write(f"p cnf {formula.variables} {formula.literals.count(0)}\n")
                file.writelines(f"{literal} " if literal else "0\n" for literal in formula.literals)
        # The proof is part of the digest, so that a verdict never depends on what was checked before.
        digest = b"".join(
            hashlib.sha256(data).digest() for data in (formula.literals, proof, member[-4:].encode())
        )
        if digest not in self.verified:
            most = min(self.archive.max_bytes // 8, 2**30)
            check_proof(formula.literals, formula.variables, proof, bool(name[1]), most)
            self.verified.add(digest)
        return formula.assumptions


def check_proof(clauses: Any, variables: int, proof: bytes, has_hints: bool, most: int) -> None:
    """`clauses` are DIMACS literals, each clause closed by 0. `most` limits the arrays of integers."""
    # numba takes a while to load, and only this needs it.
    from satcr.checker.drat import check_drat
    from satcr.checker.lrat import check_lrat

    require(proof[-1:] in (b"", b"\0"), "the clausal proof is cut off within a step")
    literals = np.asarray(clauses, np.int32)
    check = check_lrat if has_hints else check_drat
    check(2 * np.abs(literals) + (literals < 0), variables, np.frombuffer(proof, np.uint8), most)
