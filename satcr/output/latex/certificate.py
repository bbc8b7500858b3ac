"""The closing section of each document: what it does not prove itself, and which file proves that."""

from __future__ import annotations

import hashlib
import re
import zipfile
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from satcr.output.latex.document import Document, listed
from satcr.output.latex.notation import code
from satcr.version import __version__

STEPS = {
    "parity-cut": ("parity inequality", "parity inequalities"),
    "minor": ("bound taken from a smaller graph", "bounds taken from smaller graphs"),
    "minors": (
        "sum of many bounds taken from a smaller graph",
        "sums of many bounds taken from smaller graphs",
    ),
    "sum": ("sum of inequalities", "sums of inequalities"),
    "parity-rounding": ("rounding by parity", "roundings by parity"),
    "refute": ("refuted assumption", "refuted assumptions"),
    "unsatisfiable": ("refutation by a SAT solver", "refutations by a SAT solver"),
}
"""For each rule of a certificate that is worth counting, what one step and what several are called."""


def describe(document: Document, path: Path | None, computed: Sequence[str]) -> None:
    """Add the section. `computed` is what the text takes from the program without proving it."""
    document.section("The certificate")
    if path is None or not path.is_file():
        document.add(_what_is_taken(computed), _no_certificate(bool(computed)))
        return
    with path.open("rb") as file:
        digest = hashlib.file_digest(file, "sha256").hexdigest()
    sentences = [
        f"The file {code(path.name)}, whose SHA-256 digest is",
        rf"\begin{{center}}\footnotesize\texttt{{{digest}}},\end{{center}}",
        "holds the proofs." if computed else "holds a proof of its own.",
        r"The command \texttt{satcr check} verifies it in integer arithmetic, without a SAT or LP solver,",
        "and prints the statement that it proves.",
    ]
    if steps := _counted_steps(path):
        sentences += [
            f"The steps of its lower bounds include {listed(steps)}.",
            r"They rest on Tutte's parity equations for the crossings of a drawing \cite{tutte}.",
        ]
    document.add(_what_is_taken(computed), *sentences)


def _what_is_taken(computed: Sequence[str]) -> str:
    if not computed:
        return f"The program satcr {__version__} found the proof above, which needs no certificate."
    lines = [
        f"This document takes from the program satcr {__version__}, and does not itself prove,",
        r"\begin{itemize}\itemsep0pt",
        ";\n".join(rf"\item[$\bullet$] {claim}" for claim in computed) + ".",
        r"\end{itemize}",
    ]
    return "\n".join(lines)


def _no_certificate(needed: bool) -> str:
    warning = r"\textbf{No certificate was written, so for these you must trust that program.}"
    advice = r"With \texttt{-{}-certificate FILE}, the same command writes a proof that can be checked."
    return f"{warning} {advice}" if needed else advice


def _counted_steps(path: Path) -> list[str]:
    """Such as "12 parity inequalities"."""
    with zipfile.ZipFile(path) as archive, archive.open("steps.jsonl") as steps:
        counts = Counter(rule.decode() for line in steps for rule in re.findall(rb'"rule": ?"([^"]*)"', line))
    return [
        f"{counts[rule]:,} {one if counts[rule] == 1 else several}"
        for rule, (one, several) in STEPS.items()
        if counts[rule]
    ]
