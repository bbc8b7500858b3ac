"""What the documents of all families share, and the document of a kind that has none of its own."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from satcr.families.formula import Formula
from satcr.families.result import FamilyResult, FamilyView
from satcr.output.formulas import family_as_math, tex_words
from satcr.output.latex.certificate import describe
from satcr.output.latex.document import DRAWINGS, Document, listed
from satcr.output.latex.notation import code, formula, math
from satcr.output.pictures.subjects import has_graph_apart, plain_member, plain_member_picture

FIGURE_HEIGHT = 0.5
"""Of the plain document's figure, as a share of the page."""

LONGEST_FAMILY = 30
"""Characters. A longer name is set in typewriter type, in which it can be broken."""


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


def title(result: FamilyView) -> str:
    return f"The crossing number of {written(result)}"


def written(result: FamilyView) -> str:
    """The name of the family, for use in text, and that of its graph G if it has one."""
    family = family_as_math(result.family)
    text = code(result.family) if family is None or len(result.family) > LONGEST_FAMILY else f"${family}$"
    return f"{text} for $G =$ {code(result.name)}" if has_graph_apart(result) else text


def state(paper: Document, result: FamilyResult, member: str) -> None:
    """Add the main theorem. `member` is how the member at n is written."""
    value = rf"\crn({member})"
    lines = [rf"For all $n \ge {result.from_n}$,"]
    if result.status == "proved":
        lines.append(_last_display(f"{value} = {formula(result.upper)}"))
    else:
        lines.append(rf"\[ {value} \le {formula(result.upper)} \]")
        lines.append("and " + _last_display(rf"{value} \ge {formula(result.lower)}"))
    if small := [f"{count} for $n = {n}$" for n, count in sorted(result.small_n.items())]:
        lines.append(f"The crossing number is {listed(small)}.")
    paper.theorem("main", *lines)


def _last_display(claim: str) -> str:
    """With the full stop of its sentence, which goes inside the brace if there are cases."""
    end = r"\end{cases}"
    if claim.endswith(end):
        return rf"\[ {claim.removesuffix(end)}.{end}\]"
    return rf"\[ {claim}. \]"


def in_t(slope: int, constant: int) -> str:
    """slope · t + constant, for use in mathematics."""
    return math(Formula.of(slope, [constant])).replace("n", "t")


def what_fell_short(paper: Document, steps: Sequence[str]) -> None:
    """Add the section that an open formula has in place of a proof."""
    paper.section("What is missing")
    paper.add(r"\textbf{The bounds do not meet, so the formula is open.} The program reports:")
    _quote(paper, steps)


def _quote(paper: Document, steps: Sequence[str]) -> None:
    paper.add(
        r"\begin{quote}\small\raggedright", *(tex_words(step) + r"\par" for step in steps), r"\end{quote}"
    )
