"""The LaTeX document for G + nK1 or G □ Sn.

Each part returns the claims that it takes from the program without proof. The last section lists them.
"""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from pathlib import Path

from satcr.base.words import counted
from satcr.families.formula import Formula, zarankiewicz
from satcr.families.joins.explanation import explain
from satcr.families.joins.plans import RepeatPlan
from satcr.families.joins.proof import JoinBound, JoinMembers, JoinProof
from satcr.families.result import FamilyResult, members_of, proof_of
from satcr.output.latex.certificate import describe
from satcr.output.latex.document import DRAWINGS, Document, listed
from satcr.output.latex.family import in_t, state, title, what_fell_short
from satcr.output.latex.notation import Names, code, formula, math
from satcr.output.latex.rooted import argue
from satcr.output.latex.texts import joins as texts
from satcr.output.pictures.families.joins import join_picture, member_picture, shown_stars

FIGURE_HEIGHT = 0.38
"""As a share of the page."""
ROUTING_COLUMNS = (0.12, 0.2, 0.66)
"""As shares of the line."""
EXCEPTIONS_BELOW = 100
"""The n at which the main theorem falls short of the formula are looked for below this."""


def document(result: FamilyResult, certificate: Path | None) -> Document:
    """The theorem, the drawings, the lower bound, and what the certificate must supply."""
    proof = proof_of(result, JoinProof, "document")
    graph, is_product = proof.graph, proof.kind.has_leaves
    names, member = Names(graph.names or range(graph.order)), r"G \cart S_n" if is_product else "G + nK_1"
    paper = Document(title(result))
    paper.section("The result")
    paper.add(DRAWINGS, texts.JOIN, texts.STAR_PRODUCT if is_product else "")
    paper.add(f"Here $G$, in graph6 {code(graph.graph6)}, has " + names.graph(graph.edges))
    state(paper, result, member)
    computed = _upper(paper, result, names)
    if proof.lower.formula != Formula.of(0, [0]):
        paper.section("The lower bound")
        computed += _lower(paper, proof, names, member)
        computed.append(
            "that the pulls of a star's edges over each other's ends give its rotation, which is trusted"
            " fact 4 in the manual; the checker uses this too, and does not prove it"
        )
    if result.status != "proved":
        what_fell_short(paper, result.steps[len(explain(proof)) :])
    if result.small_n:
        computed.append(f"the values for $n =$ {listed(sorted(result.small_n))}")
    describe(paper, certificate, computed)
    return paper


def _upper(paper: Document, result: FamilyResult, names: Names) -> list[str]:
    members, computed = members_of(result, JoinMembers), []
    tails, is_product = members.upper.tails, members.kind.has_leaves
    paper.section("The upper bound")
    paper.add(texts.REPEATING, texts.LEAVES if is_product else "")
    for parity, plan in zip(("even", "odd"), tails, strict=True):
        computed += _tail(paper, parity, plan, result.upper, names)
    if is_product:
        n = shown_stars(tails[0])
        crossings = counted(members.upper.at(n), "crossing")
        caption = rf"$G \cart S_{{{n}}}$ with {crossings}. The matchings are blue."
        if paper.figure("member", partial(member_picture, members, "", "none"), caption, FIGURE_HEIGHT):
            paper.add(r"Figure~\ref{member} shows a whole product.")
        computed.append("the drawings of $G$ in the discs")
    early = range(result.from_n, max(plan.first_n for plan in tails))
    if apart := [n for n in early if not tails[n % 2].covers(n)]:
        paper.add(f"For $n =$ {listed(apart)} there are drawings of their own.")
        computed.append(f"the drawings for $n =$ {listed(apart)}")
    return computed


def _tail(paper: Document, parity: str, plan: RepeatPlan, upper: Formula, names: Names) -> list[str]:
    """The drawings for all large n of one parity."""
    n, m = shown_stars(plan), plan.pattern.graph.order
    caption = f"$G + {n}K_1$ with {counted(plan.join_cost(n), 'crossing')}."
    picture = partial(join_picture, plan, "", names.labels, names.words)
    shown = paper.figure(parity, picture, caption, FIGURE_HEIGHT)
    step = f"Z({m}, n + 2) - Z({m}, n)"
    if more := plan.join_cost(n + 2) - plan.join_cost(n) - (zarankiewicz(m, n + 2) - zarankiewicz(m, n)):
        step += f" + {more}" if more > 0 else f" - {-more}"
    in_discs = " or ".join(map(str, sorted({leaf.cost for leaf in plan.leaves})))
    noun = "crossing" if in_discs == "1" else "crossings"
    paper.add(
        rf"Figure~\ref{{{parity}}} shows" if shown else "There is",
        f"a drawing of the join for $n = {n}$. One more star on each side adds",
        f"${step}$ crossings.",
        f"Each disc holds {in_discs} {noun}." if in_discs else "",
        f"That gives ${math(upper.residue(n))}$ for $n = {in_t(2, plan.first_n)}$, $t \\ge 0$.",
    )
    return [] if shown else [f"the drawing for {parity} $n$"]


def _lower(paper: Document, proof: JoinProof, names: Names, member: str) -> list[str]:
    lower = proof.lower
    if lower.path and lower.formula.m == 4:
        paper.theorem("path", texts.PATH_THEOREM, note="not peer reviewed")
        paper.proof(texts.PATH_PROOF)
        paper.add(f"Here $G$ has the path {names.path(lower.path)}.")
        return ["that each drawing of $K_{3,n}$ has $Z(3, n)$ crossings between disjoint edges"]
    computed = _routing(paper, lower, names) if lower.routing else []
    theorem, images = lower.theorems[0]
    computed += argue(paper, theorem, [names[v] for v in images], proof.is_about_all_of_g(theorem))
    in_print = replace(lower, theorems=lower.theorems[:1], path=None, solved={})
    short = [n for n in range(proof.from_n, EXCEPTIONS_BELOW) if in_print.at(n) < lower.formula.at(n)]
    paper.add(
        r"By Theorem~\ref{routing}," if lower.routing else "So",
        rf"\[ \crn({member}) \ge {formula(lower.formula)} \]",
        rf"for all $n \ge {proof.from_n}$" + (f" but {listed(short)}," if short else "."),
        "for which the bound was computed apart." if short else "",
    )
    if short:
        computed.append(f"the lower bound for $n =$ {listed(short)}")
    return computed


def _routing(paper: Document, lower: JoinBound, names: Names) -> list[str]:
    """The theorem that leads from the product to the join, and the routing that it is applied to."""
    routing = lower.routing
    assert routing is not None
    paper.add(texts.ROUTING)
    paper.theorem("routing", texts.ROUTING_THEOREM, note="not peer reviewed")
    paper.proof(texts.ROUTING_PROOF)
    ends = ", ".join(names[v] for v in routing.vertices)
    alpha = rf"$\alpha \ge {lower.per_leaf}$"
    paper.add(
        rf"Table~\ref{{paths}} has a routing to $S =$ \{{{ends}\}}.",
        rf"It has $\sigma = {math(lower.spare)}$ and {alpha}."
        if lower.apex
        else f"We use only that {alpha}.",
    )
    rows = [["root", "its probability", "paths, each with the probability that it is taken"]]
    for root, chance in sorted(routing.roots.items()):
        paths = sorted(path for path in routing.paths if path[0] == root and len(path) > 1)
        listing = ", ".join(f"{names.path(path)}~(${routing.paths[path]}$)" for path in paths)
        rows.append([names[root], f"${chance}$", listing])
    paper.long_table("paths", ROUTING_COLUMNS, rows, "The routing.")
    return [f"that {alpha}"] if lower.apex else []
