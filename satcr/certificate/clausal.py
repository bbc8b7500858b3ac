"""Clausal proofs from text to binary, the one form that a certificate holds."""

from __future__ import annotations

import io
import re
from collections.abc import Iterator

import numpy as np

from satcr.model.errors import SolverError
from satcr.model.proof import ClausalProof

# Stand-ins for the letters, far above any literal or clause number
ADD, DELETE = 2**61, 2**61 + 1


def binary_chunks(proof: ClausalProof) -> Iterator[bytes]:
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
