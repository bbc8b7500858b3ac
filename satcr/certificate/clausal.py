"""The refutations that SAT solvers write, brought into the one form that a certificate holds.

Such a *clausal proof* is a list of steps, each of which adds or deletes a clause. Solvers write it as DRAT,
LRAT or FRAT, in text or in binary. A certificate holds binary DRAT or LRAT. A full disk can cut a proof short
while the solver's answer stands, so only proofs that are known to be whole get through.
"""

from __future__ import annotations

import io
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from satcr.base.errors import InputError, SolverError
from satcr.checker.reading import Rejected
from satcr.checker.sat.clausal import check_proof
from satcr.model.proof import ClausalProof

ADD, DELETE = 2**61, 2**61 + 1
"""Stand-ins for the letters a and d that open a binary step, far above any literal or clause number."""

TEXT_CHUNK = 2**22
"""The bytes of a text proof that are converted at a time."""

MOST_DIGITS = 5
"""A number of a binary proof has at most so many digits of seven bits."""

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
        """What is wrong with the proof, if anything."""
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
    """Raise InputError if a part of the proof was lost."""
    if isinstance(proof, LostProof | ForeignProof) and proof.fault:
        raise InputError(proof.fault)


def binary_chunks(proof: ClausalProof) -> Iterator[bytes]:
    """The proof as a certificate holds it."""
    require_whole(proof)
    return _converted(proof)


def _converted(proof: ClausalProof) -> Iterator[bytes]:
    if b"\0" in proof.data:  # it closes each step of a binary proof
        yield proof.data
        return
    text = io.BytesIO(proof.data)
    is_frat = proof.data.startswith(b"o ")
    while lines := text.readlines(TEXT_CHUNK):
        if is_frat:
            lines = list(map(_frat_to_drat, lines))
        yield _varints(b" ".join(_step(line, proof.format) for line in lines))


def _frat_to_drat(line: bytes) -> bytes:
    """CryptoMiniSat writes FRAT, which is DRAT with numbered clauses, hints and further kinds of step."""
    step = re.match(rb"(?:a|(?P<deletion>d)) \d+(?P<clause> (?:-?[1-9]\d* )*0)", line)
    return (step["deletion"] or b"") + step["clause"] if step else b""


def _step(line: bytes, format: str) -> bytes:
    """A line of text as the numbers of its binary step, still in text. A comment gives nothing."""
    line = line.strip()
    if not line or line.startswith(b"c"):
        return b""
    # A deletion in LRAT starts with a number that the binary form leaves out.
    deletion = re.match(rb"d" if format == "drat" else rb"\d+\s+d", line)
    if deletion:
        return b"%d %s" % (DELETE, line[deletion.end() :])
    return b"%d %s" % (ADD, line)


def _varints(text: bytes) -> bytes:
    """v as 2v and −v as 2v + 1, seven bits a byte, least first. The eighth bit says that more follow."""
    try:
        numbers = np.array(text.split(), np.int64)
    except (ValueError, OverflowError):
        raise SolverError("the SAT solver's proof is neither DRAT nor LRAT") from None
    unsigned = np.where(numbers < 0, 1 - 2 * numbers, 2 * numbers)
    values = np.select([numbers == ADD, numbers == DELETE], [ord("a"), ord("d")], unsigned)
    places = np.arange(MOST_DIGITS)
    remaining = values[:, None] >> (7 * places)  # for each number and place: that digit and all higher ones
    digits = np.where(remaining > 0x7F, remaining & 0x7F | 0x80, remaining)
    is_needed = (remaining > 0) | (places == 0)
    return digits[is_needed].astype(np.uint8).tobytes()
