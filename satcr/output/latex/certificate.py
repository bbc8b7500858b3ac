"""The closing section: which file proves the computed claims, and what it holds."""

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


def describe(document: Document, path: Path | None, computed: Sequence[str]) -> None:
    """`computed` is what the text takes from the program without proving it."""
    document.section("The certificate")
    if computed:
        items = ";\n".join(rf"\item[$\bullet$] {claim}" for claim in computed)
        found = f"This document takes from the program satcr {__version__}, and does not itself prove,\n"
        found += "\\begin{itemize}\\itemsep0pt\n" + items + ".\n\\end{itemize}"
    else:
        found = f"The program satcr {__version__} found the proof above, which needs no certificate."
    if path is None or not path.is_file():
        missing = r"\textbf{No certificate was written, so for these you must trust that program.} "
        how = r"With \texttt{-{}-certificate FILE}, the same command writes a proof that can be checked."
        return document.add(found, missing * bool(computed) + how)
    with path.open("rb") as file:
        digest = hashlib.file_digest(file, "sha256").hexdigest()
    with zipfile.ZipFile(path) as archive, archive.open("steps.jsonl") as steps:
        rules = Counter(rule.decode() for line in steps for rule in re.findall(rb'"rule": ?"([^"]*)"', line))
    held = [f"{rules[rule]:,} {nouns[rules[rule] != 1]}" for rule, nouns in STEPS.items() if rules[rule]]
    document.add(
        found,
        f"The file {code(path.name)}, whose SHA-256 digest is",
        rf"\begin{{center}}\footnotesize\texttt{{{digest}}},\end{{center}}",
        "holds the proofs." if computed else "holds a proof of its own.",
        r"The command \texttt{satcr check} verifies it in integer arithmetic, without a SAT or LP solver,",
        "and prints the statement that it proves.",
        f"The steps of its lower bounds include {listed(held)}." if held else "",
        r"They rest on Tutte's parity equations for the crossings of a drawing \cite{tutte}." * bool(held),
    )
