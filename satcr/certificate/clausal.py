"""Clausal proofs from text to binary, the one form that a certificate holds. Only whole ones get through."""

from __future__ import annotations

import io
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from satcr.base.errors import InputError, SolverError
from satcr.checker.clausal import check_proof
from satcr.checker.reading import Rejected
from satcr.model.proof import ClausalProof

# Stand-ins for the letters, far above any literal or clause number
ADD, DELETE = 2**61, 2**61 + 1

MOST_NUMBERS = 2**30
"""The checker can hold no more for one proof."""


@dataclass(frozen=True, eq=False)
class LostProof(ClausalProof):
    """The solver could not write it. Its answer stands, so only a certificate that needs the proof fails."""

    fault: str


@dataclass(frozen=True, eq=False)
class ForeignProof(ClausalProof):
    """From a solver whose failed writes nobody sees. It is checked when a certificate first needs it.

    `clauses` are the literals of the formula, each clause closed by 0.
    """

    solver: str
    variables: int
    clauses: Sequence[int]

    @cached_property
    def fault(self) -> str | None:
        try:
            binary = b"".join(_converted(self))
            check_proof(self.clauses, self.variables, binary, self.format == "lrat", MOST_NUMBERS)
        except (Rejected, SolverError) as error:
            return (
                f"the solver {self.solver!r} wrote a proof that does not check ({error}); "
                "if the temporary folder (TMPDIR) was full, a part of it is missing"
            )
        return None


def require_whole(proof: ClausalProof) -> None:
    if isinstance(proof, LostProof | ForeignProof) and proof.fault:
        raise InputError(proof.fault)


def binary_chunks(proof: ClausalProof) -> Iterator[bytes]:
    require_whole(proof)
    return _converted(proof)


def _converted(proof: ClausalProof) -> Iterator[bytes]:
    if b"\0" in proof.data:  # it closes each step of a binary proof
        yield proof.data
        return
    text = io.BytesIO(proof.data)
    while lines := text.readlines(2**22):
        if proof.data.startswith(b"o "):
            lines = list(map(_without_numbers, lines))
        yield _varints(b" ".join(_step(line, proof.format) for line in lines))


def _without_numbers(line: bytes) -> bytes:
    """CryptoMiniSat writes FRAT, which is DRAT with numbered clauses, hints and further kinds of step."""
    step = re.match(rb"(?:a|(d)) \d+( (?:-?[1-9]\d* )*0)", line)
    return (step[1] or b"") + step[2] if step else b""


def _step(line: bytes, format: str) -> bytes:
    line = line.strip()
    if not line or line.startswith(b"c"):
        return b""
    # A deletion in LRAT starts with a number that the binary form leaves out.
    deletion = re.match(rb"d" if format == "drat" else rb"\d+\s+d", line)
    return b"%d %s" % ((DELETE, line[deletion.end() :]) if deletion else (ADD, line))


def _varints(text: bytes) -> bytes:
    """v as 2v and −v as 2v + 1, seven bits a byte, least first."""
    try:
        numbers = np.array(text.split(), np.int64)
    except (ValueError, OverflowError):
        raise SolverError("the SAT solver's proof is neither DRAT nor LRAT") from None
    values = np.select([numbers == ADD, numbers == DELETE], list(b"ad"), 2 * np.abs(numbers) + (numbers < 0))
    digits = values[:, None] >> 7 * np.arange(5)
    needed = (digits > 0) | (np.arange(5) == 0)
    return ((digits & 127) | (digits > 127) << 7)[needed].astype(np.uint8).tobytes()
