"""The LaTeX section with the lower bound for a join H + nK1: its cases, and the counts that end them.

The general argument is fixed text, in `texts/joins.py`. What was found for this H goes into two tables.
"""

from __future__ import annotations

from fractions import Fraction

from satcr.base.words import counted
from satcr.families.formula import Formula
from satcr.families.joins.arguments import Counted, JoinTheorem, NoOtherStar, Supposed
from satcr.families.joins.budgets import Budget, Stage
from satcr.families.joins.cases import JoinCase
from satcr.families.joins.rooted import zarankiewicz_claim
from satcr.families.joins.star_types import types_on
from satcr.output.latex.document import Document, listed
from satcr.output.latex.notation import Names, formula, math
from satcr.output.latex.texts import joins as texts

MOST_CASES, MOST_COUNTS = 60, 120
"""A longer table is left to the certificate."""
CASE_COLUMNS = (0.08, 0.27, 0.57, 0.06)
COUNT_COLUMNS = (0.07, 0.12, 0.14, 0.35, 0.15, 0.15)
"""The widths of the two tables' columns, as shares of the line."""

RULE_LETTERS = {"induction": "I", "kleitman": "K", "counting": "C"}
"""As `texts.BUDGETS` tags them."""


def argue(paper: Document, theorem: JoinTheorem, names: list[str], whole: bool) -> list[str]:
    """`names` are those of the vertices of H, which is G if `whole`. Returns what is left to the program."""
    m, size = theorem.graph.order, theorem.size
    if theorem.claim == zarankiewicz_claim(m):
        paper.add(
            f"Let $H$ be {m} vertices of $G$ without edges. Then $H + nK_1$ is $K_{{{m},n}}$.",
            rf"Its crossing number is $Z({m}, n)$ by Kleitman's theorem \cite{{kleitman}}.",
            "A certificate proves that anew.",
        )
        return []
    _claim(paper, theorem, names, whole)
    paper.add(texts.CONFIGURATIONS)
    paper.theorem("costs", texts.DRAWINGS_COST, kind="lemma")
    paper.proof(texts.DRAWINGS_COST_PROOF)
    paper.theorem("budgets", texts.BUDGETS, kind="lemma")
    paper.proof(texts.BUDGETS_PROOF)
    paper.add(texts.CASES)
    with_cases, with_counts = 0 < size.cases <= MOST_CASES, 0 < size.counts <= MOST_COUNTS
    see_cases = r" (Table~\ref{cases})" if with_cases else ""
    see_counts = r" (Table~\ref{counts})" if with_counts else ""
    paper.add(
        f"The argument has {counted(size.cases, 'case')}{see_cases}",
        f"and {counted(size.counts, 'count')}{see_counts}.",
        "" if with_counts else "They are too many to print; a certificate holds them all.",
        r"So $C$ does not exist, and Lemma~\ref{costs} gives $\crn(H + nK_1) \ge g(n)$.",
    )
    if with_cases:
        _cases(paper, theorem, names)
    if with_counts:
        _counts(paper, theorem)
    return [
        rf"that $Q \ge Z({m}, n)$ in all configurations, which extends Kleitman's theorem \cite{{kleitman}}",
        "that no case is missing",
        "the least share of a type in each count" if with_counts else "the counts",
    ]


def _claim(paper: Document, theorem: JoinTheorem, names: list[str], whole: bool) -> None:
    claim = theorem.claim
    begins = ", ".join(map(math, claim.small))
    edges = Names.list(rf"\mbox{{{names[u]}--{names[v]}}}" for u, v in theorem.graph.edges)
    subgraph = f"Let $H$ be the subgraph of $G$ on {listed(names)} with the edges\n{edges}"
    paper.add(
        "Let $H = G$." if whole else subgraph,
        rf"From here on $m = {theorem.graph.order}$. Let \[ g(n) = {formula(claim.formula)} \]",
        f"for $n > {len(claim.small)}$, and let $g$ begin with ${begins}$." if begins else r"for $n \ge 1$.",
        r"We show that $\crn(H + nK_1) \ge g(n)$.",
        "The argument has not been peer reviewed.",
    )


def _cases(paper: Document, theorem: JoinTheorem, names: list[str]) -> None:
    rows: list[list[object]] = [["case", "order at $T_1$", "crossings of $T_1$ with $H$", "$c_0$"]]
    for number, (case, _) in enumerate(theorem.replay(), 1):
        name = [names[v] for v in case.placement.order]
        crossed = ", ".join(rf"\mbox{{{name[a]}: {name[b]}--{name[c]}}}" for (b, c), a in case.crossings)
        rows.append([number, " ".join(name), crossed or "none", case.within])
    caption = "The cases. In the third column, $a$:~$b$--$c$ says that the edge to $a$ crosses $bc$."
    paper.long_table("cases", CASE_COLUMNS, rows, caption)


class _TypeNames:
    """Y0 is the type of the first star. The others are numbered as they occur."""

    def __init__(self) -> None:
        self.numbers = {0: 0}

    def __getitem__(self, star: int) -> str:
        return f"Y_{{{self.numbers.setdefault(star, len(self.numbers))}}}"


def _counts(paper: Document, theorem: JoinTheorem) -> None:
    names = _TypeNames()
    rows: list[list[object]] = [["case", "$n$", "$T_2, T_3, \\dots$", "budgets", r"left $\ge$", "right"]]
    for number, (case, lines) in enumerate(theorem.replay(), 1):
        rows += [[number, *_row(case, line, names)] for line in lines if not isinstance(line, Supposed)]
    paper.long_table(
        "counts",
        COUNT_COLUMNS,
        rows,
        r"The counts, in order. A budget shows the stars that it deletes ($-$) and the types that it "
        "adds ($+$). A row with $F$ has no other star, and compares the cost with $g(n) - 1$.",
    )
    types, legend = types_on(theorem.graph.order), []
    for star in names.numbers:
        if star != 0:
            ones = ", ".join(f"{a}{b}" for a, b in types.ones(star))
            legend.append(rf"${names[star]}$:~\{{{ones}\}}")
    if legend:
        paper.add(
            r"In Table~\ref{counts}, the type $Y_0$ is $0$. With $H$ numbered from $0$ in the order at",
            "$T_1$, the others have their ones at these places $ab$:",
            Names.list(legend),
        )


def _row(case: JoinCase, line: NoOtherStar | Counted, names: _TypeNames) -> list[str]:
    """The n, the named stars, the budgets, and the two sides of their sum."""
    stage = line.stage
    named = ", ".join(f"${names[star]}$" for star in stage.stars[1:])
    if isinstance(line, NoOtherStar):
        return [str(stage.n), named, "$F$", f"${case.cost(stage.stars)}$", f"${stage.claim.at(stage.n) - 1}$"]
    ns = rf"${stage.n}, {stage.n + 2}, \dots$" if stage.onwards else str(stage.n)
    if line.least is None:
        return [ns, named, "no type is left", "", ""]
    total, least = line.total, line.least
    budgets = " + ".join(_budget(weight, budget, names) for weight, budget in line.argument.count)
    left = _side(stage, total.spent(case) + least * stage.unnamed, Fraction(least))
    right = _side(stage, total.allowed, Fraction(total.growth, 2))
    return [ns, named, f"${budgets}$", left, right]


def _budget(weight: int, budget: Budget, names: _TypeNames) -> str:
    moves = [f"-T_{{{i + 1}}}" for i in budget.removed] + [f"+{names[star]}" for star in budget.added]
    arguments = "(" + r",\allowbreak ".join(moves) + ")" if moves else ""
    return rf"{weight if weight > 1 else ''}\mathrm{{{RULE_LETTERS[budget.rule]}}}{arguments}"


def _side(stage: Stage, first_value: int, slope: Fraction) -> str:
    """The value at the stage's one n, or the line through its first n."""
    if not stage.onwards:
        slope = Fraction(0)
    return f"${math(Formula.of(slope, [first_value - slope * stage.n]))}$".replace("-1n", "-n")
