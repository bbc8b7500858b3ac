"""What the documents of all families share, and the document of a kind that has none of its own."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from satcr.families.formula import Formula
from satcr.families.result import FamilyResult
from satcr.output.latex.certificate import describe
from satcr.output.latex.document import DRAWINGS, Document, listed
from satcr.output.latex.notation import code, formula, math
from satcr.output.pictures.subjects import plain_member, plain_member_picture
from satcr.output.pictures.writers.formulas import tex_family, tex_words

FIGURE_HEIGHT = 0.5
"""Of the plain document's figure, as a share of the page."""


def plain_document(result: FamilyResult, certificate: Path | None) -> Document:
    """The theorem, a drawing of one member, and the steps of the proof as the terminal prints them."""
    paper = Document(title(result))
    paper.section("The result")
    paper.add(DRAWINGS)
    paper.add(f"Let $T_n$ be {written(result)}.")
    state(paper, result, "T_n")
    member = f"$T_{{{plain_member(result)}}}$"
    picture = partial(plain_member_picture, result, "names", "")
    if paper.figure("member", picture, f"The best drawing known of {member}.", FIGURE_HEIGHT):
        paper.add(rf"Figure~\ref{{member}} shows {member}.")
    if result.status == "proved":
        paper.section("The proof")
        paper.add("The program reports:")
        _quote(paper, result.steps)
    else:
        what_fell_short(paper, result.steps)
    describe(paper, certificate, ["the upper bound", "the lower bound"])
    return paper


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
    _quote(paper, steps)


def _quote(paper: Document, steps: Sequence[str]) -> None:
    paper.add(
        r"\begin{quote}\small\raggedright", *(tex_words(step) + r"\par" for step in steps), r"\end{quote}"
    )
