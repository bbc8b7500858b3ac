"""What the documents of all families share."""

from __future__ import annotations

import re
from collections.abc import Sequence

from satcr.families.formula import Formula
from satcr.families.result import FamilyResult
from satcr.output.latex.document import Document, listed
from satcr.output.latex.notation import code, formula, math
from satcr.output.pictures.writers.formulas import tex_family, tex_words


def title(result: FamilyResult) -> str:
    return f"The crossing number of {written(result)}"


def written(result: FamilyResult) -> str:
    family = tex_family(result.family)
    text = code(result.family) if "mbox" in family or len(result.family) > 30 else f"${family}$"
    given = re.search(r"G(?!P)", result.family) and result.name not in ("", result.family)
    return text + (f" for $G =$ {code(result.name)}" if given else "")


def state(paper: Document, result: FamilyResult, member: str) -> None:
    """`member` is how the member at n is written."""
    value, since = rf"\crn({member})", rf"For all $n \ge {result.from_n}$,"
    claims = [rf"\[ {value} = {formula(result.upper)} \]"]
    if result.status != "proved":
        claims = [
            rf"\[ {value} \le {formula(result.upper)} \]",
            rf"and \[ {value} \ge {formula(result.lower)} \]",
        ]
    claims[-1] = claims[-1].replace(r"\end{cases} \]", r".\end{cases}\]").replace(r" \]", r". \]")
    small = [f"{count} for $n = {n}$" for n, count in sorted(result.small_n.items())]
    paper.theorem("main", since, *claims, f"The crossing number is {listed(small)}." if small else "")


def in_t(slope: int, constant: int) -> str:
    return math(Formula.of(slope, [constant])).replace("n", "t")


def what_fell_short(paper: Document, steps: Sequence[str]) -> None:
    paper.section("What is missing")
    paper.add(r"\textbf{The bounds do not meet, so the formula is open.} The program reports:")
    paper.add(
        r"\begin{quote}\small\raggedright", *(tex_words(step) + r"\par" for step in steps), r"\end{quote}"
    )
