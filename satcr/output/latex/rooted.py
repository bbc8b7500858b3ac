"""The section with the rooted argument for a join: its cases, and the counts that end them."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from itertools import permutations

from satcr.base.compiling import Array
from satcr.families.formula import Formula
from satcr.families.joins.budgets import BARRED, Budget, Stage, added_up
from satcr.families.joins.cases import Case
from satcr.families.joins.model import types_on
from satcr.families.joins.rooted import Argument, Theorem, first_barred
from satcr.output.latex.document import Document, listed
from satcr.output.latex.notation import Names, formula, math
from satcr.output.latex.texts import joins as texts
from satcr.output.pictures.writers.text import counted

MOST_CASES, MOST_COUNTS = 60, 120


def argue(paper: Document, theorem: Theorem, names: list[str], whole: bool) -> list[str]:
    """`names` are those of the vertices of H, which is G if `whole`. Returns what is left to the program."""
    m, claim, size = theorem.graph.order, theorem.claim, theorem.size
    if claim.formula == Formula.of(0, [0], m) and not claim.small:
        paper.add(
            f"Let $H$ be {m} vertices of $G$ without edges. Then $H + nK_1$ is $K_{{{m},n}}$.",
            rf"Its crossing number is $Z({m}, n)$ by Kleitman's theorem \cite{{kleitman}}.",
            "A certificate proves that anew.",
        )
        return []
    begins = ", ".join(map(math, claim.small))
    edges = Names.list(rf"\mbox{{{names[u]}--{names[v]}}}" for u, v in theorem.graph.edges)
    paper.add(
        "Let $H = G$."
        if whole
        else f"Let $H$ be the subgraph of $G$ on {listed(names)} with the edges\n{edges}",
        rf"From here on $m = {m}$. Let \[ g(n) = {formula(claim.formula)} \]",
        f"for $n > {len(claim.small)}$, and let $g$ begin with ${begins}$." if begins else r"for $n \ge 1$.",
        r"We show that $\crn(H + nK_1) \ge g(n)$.",
        "The argument has not been peer reviewed.",
    )
    paper.add(texts.CONFIGURATIONS)
    paper.theorem("costs", texts.DRAWINGS_COST, kind="lemma")
    paper.proof(texts.DRAWINGS_COST_PROOF)
    paper.theorem("budgets", texts.BUDGETS, kind="lemma")
    paper.proof(texts.BUDGETS_PROOF)
    paper.add(texts.CASES)
    found = [(Case(at, row[0], row[1]), row[2:]) for at, rows in theorem.cases.items() for row in rows]
    with_cases, with_counts = 0 < size["cases"] <= MOST_CASES, 0 < size["counts"] <= MOST_COUNTS
    paper.add(
        f"The argument has {counted(size['cases'], 'case')}" + r" (Table~\ref{cases})" * with_cases,
        f"and {counted(size['counts'], 'count')}" + r" (Table~\ref{counts})" * with_counts + ".",
        "" if with_counts else "They are too many to print; a certificate holds them all.",
        r"So $C$ does not exist, and Lemma~\ref{costs} gives $\crn(H + nK_1) \ge g(n)$.",
    )
    if with_cases:
        rows = [[i, *_case(case, names)] for i, (case, _) in enumerate(found, 1)]
        head = ["case", "order at $T_1$", "crossings of $T_1$ with $H$", "$c_0$"]
        caption = "The cases. In the third column, $a$:~$b$--$c$ says that the edge to $a$ crosses $bc$."
        paper.long_table("cases", (0.08, 0.27, 0.57, 0.06), [head, *rows], caption)
    if with_counts:
        _counts(paper, theorem, found)
    return [
        rf"that $Q \ge Z({m}, n)$ in all configurations, which extends Kleitman's theorem \cite{{kleitman}}",
        "that no case is missing",
        "the least share of a type in each count" if with_counts else "the counts",
    ]


def _case(case: Case, names: list[str]) -> list[object]:
    name = [names[v] for v in case.placement.order]
    slots = [slot for i, slot in enumerate(case.placement.slots) if case.code >> i & 1]
    crossed = ", ".join(rf"\mbox{{{name[a]}: {name[b]}--{name[c]}}}" for (b, c), a in slots)
    return [" ".join(name), crossed or "none", case.within]


def _counts(paper: Document, theorem: Theorem, found: list[tuple[Case, tuple[Argument, Argument]]]) -> None:
    types = {0: 0}
    rows = [
        [i, *row]
        for i, (case, both) in enumerate(found, 1)
        for n, argument in enumerate(both, 1)
        for row in _rows(case, Stage(theorem.claim, (0,), n, True), first_barred(case), argument, types)
    ]
    paper.long_table(
        "counts",
        (0.07, 0.12, 0.14, 0.35, 0.15, 0.15),
        [["case", "$n$", "$T_2, T_3, \\dots$", "budgets", r"left $\ge$", "right"], *rows],
        r"The counts, in order. A budget shows the stars that it deletes ($-$) and the types that it "
        "adds ($+$). A row with $F$ has no other star, and compares the cost with $g(n) - 1$.",
    )
    m = theorem.graph.order
    cells, codes = list(permutations(range(1, m), 2)), types_on(m).codes

    def ones(star: int) -> str:
        return ", ".join(f"{a}{b}" for i, (a, b) in enumerate(cells) if int(codes[star]) >> i & 1)

    if named := [rf"$Y_{{{i}}}$:~\{{{ones(star)}\}}" for star, i in types.items() if star]:
        paper.add(
            r"In Table~\ref{counts}, the type $Y_0$ is $0$. With $H$ numbered from $0$ in the order at",
            "$T_1$, the others have their ones at these places $ab$:",
            Names.list(named),
        )


def _rows(
    case: Case, stage: Stage, barred: Array, argument: Argument, types: dict[int, int]
) -> Iterator[list[str]]:
    """`types` numbers the types as they occur."""

    def name(star: int) -> str:
        return f"Y_{{{types.setdefault(star, len(types))}}}"

    def term(weight: int, budget: Budget) -> str:
        moves = [f"-T_{{{i + 1}}}" for i in budget.removed] + [f"+{name(star)}" for star in budget.added]
        within = "(" + r",\allowbreak ".join(moves) + ")" if moves else ""
        return rf"{weight if weight > 1 else ''}\mathrm{{{budget.rule[0].upper()}}}{within}"

    named = ", ".join(f"${name(star)}$" for star in stage.stars[1:])
    if stage.others == 0:
        yield [str(stage.n), named, "$F$", f"${case.cost(stage.stars)}$", f"${stage.claim.at(stage.n) - 1}$"]
        if not stage.onwards:
            return
        stage = stage._replace(n=stage.n + 2)
    for single in argument.singly:
        yield from _rows(case, stage._replace(onwards=False), barred, single, types)
        stage = stage._replace(n=stage.n + 2)
    barred = barred.copy()
    for star, deeper in argument.stars:
        yield from _rows(case, stage._replace(stars=(*stage.stars, star)), barred, deeper, types)
        barred[star] = BARRED
    total = added_up(stage, argument.count)
    least = int(total.shares(case, barred).min())
    ns = rf"${stage.n}, {stage.n + 2}, \dots$" if stage.onwards else str(stage.n)
    if barred.all():
        yield [ns, named, "no type is left", "", ""]
        return
    left, rate = total.spent(case) + least * stage.others, Fraction(total.growth, 2)
    sides = [(Fraction(least), left), (rate, total.allowed)]
    lines = [Formula.of(slope * stage.onwards, [at - slope * stage.n * stage.onwards]) for slope, at in sides]
    budgets = " + ".join(term(weight, budget) for weight, budget in argument.count)
    yield [ns, named, f"${budgets}$", *(f"${math(line)}$".replace("-1n", "-n") for line in lines)]
