"""The document for G + nK1 or G □ Sn."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

from satcr.families.formula import Formula, zarankiewicz
from satcr.families.joins.explanation import explain
from satcr.families.joins.proof import JOIN, JoinProof, Members
from satcr.families.result import FamilyResult, members_of, proof_of
from satcr.output.latex.certificate import describe
from satcr.output.latex.document import DRAWINGS, Document, listed
from satcr.output.latex.family import in_t, state, title, what_fell_short
from satcr.output.latex.notation import Names, code, formula, math
from satcr.output.latex.rooted import argue
from satcr.output.latex.texts import joins as texts
from satcr.output.pictures.families.joins import join_picture, member_picture, shown_stars
from satcr.output.pictures.writers.text import counted


def document(result: FamilyResult, certificate: Path | None) -> Document:
    proof = proof_of(result, JoinProof, "document")
    graph, is_join = proof.graph, proof.kind == JOIN
    names, member = Names(graph.names or range(graph.order)), "G + nK_1" if is_join else r"G \cart S_n"
    paper = Document(title(result))
    paper.section("The result")
    paper.add(DRAWINGS, texts.JOIN, texts.STAR_PRODUCT * (not is_join))
    paper.add(f"Here $G$, in graph6 {code(graph.graph6)}, has " + names.graph(graph.edges))
    state(paper, result, member)
    computed = _upper(paper, result, proof, names)
    if proof.lower.formula != Formula.of(0, [0]):
        paper.section("The lower bound")
        computed += _lower(paper, proof, names, member)
    if result.status != "proved":
        what_fell_short(paper, result.steps[len(explain(proof)) :])
    computed += [f"the values for $n =$ {listed(sorted(result.small_n))}"] if result.small_n else []
    describe(paper, certificate, computed)
    return paper


def _upper(paper: Document, result: FamilyResult, proof: JoinProof, names: Names) -> list[str]:
    paper.section("The upper bound")
    paper.add(texts.REPEATING, texts.LEAVES * (proof.kind != JOIN))
    upper, m, computed = proof.upper, proof.graph.order, []
    for parity, plan in zip(("even", "odd"), upper.tails, strict=True):
        n = shown_stars(plan)
        in_join = [int(plan.pattern.costs(np.array(plan.counts_at(k)))) for k in (n, n + 2)]
        more = in_join[1] - in_join[0] - zarankiewicz(m, n + 2) + zarankiewicz(m, n)
        caption = f"$G + {n}K_1$ with {counted(in_join[0], 'crossing')}."
        shown = paper.figure(
            parity, partial(join_picture, plan, "", names.labels, names.words), caption, 0.38
        )
        computed += [f"the drawing for {parity} $n$"] * (not shown)
        costs = " or ".join(map(str, sorted({leaf.cost for leaf in plan.leaves})))
        paper.add(
            rf"Figure~\ref{{{parity}}} shows" if shown else "There is",
            f"a drawing of the join for $n = {n}$. One more star on each side adds",
            f"$Z({m}, n + 2) - Z({m}, n)" + f" {'+-'[more < 0]} {abs(more)}" * bool(more) + "$ crossings.",
            f"Each disc holds {costs} crossing{'s' * (costs != '1')}." if costs else "",
            f"That gives ${math(result.upper.residue(n))}$ for $n = {in_t(2, plan.first_n)}$, $t \\ge 0$.",
        )
    if proof.kind != JOIN:
        n = shown_stars(upper.tails[0])
        caption = rf"$G \cart S_{{{n}}}$ with {counted(upper.at(n), 'crossing')}. The matchings are blue."
        if paper.figure(
            "member", partial(member_picture, members_of(result, Members), "", "none"), caption, 0.38
        ):
            paper.add(r"Figure~\ref{member} shows a whole product.")
        computed.append("the drawings of $G$ in the discs")
    if own := [
        n
        for n in range(result.from_n, max(p.first_n for p in upper.tails))
        if not upper.tails[n % 2].covers(n)
    ]:
        paper.add(f"For $n =$ {listed(own)} there are drawings of their own.")
        computed.append(f"the drawings for $n =$ {listed(own)}")
    return computed


def _lower(paper: Document, proof: JoinProof, names: Names, member: str) -> list[str]:
    lower, computed = proof.lower, []
    if lower.path and lower.formula.m == 4:
        paper.theorem("path", texts.PATH_THEOREM, note="not peer reviewed")
        paper.proof(texts.PATH_PROOF)
        paper.add(f"Here $G$ has the path {names.path(lower.path)}.")
        return ["that each drawing of $K_{3,n}$ has $Z(3, n)$ crossings between disjoint edges"]
    if lower.routing:
        paper.add(texts.ROUTING)
        paper.theorem("routing", texts.ROUTING_THEOREM, note="not peer reviewed")
        paper.proof(texts.ROUTING_PROOF)
        ends = ", ".join(names[v] for v in lower.routing.vertices)
        paper.add(
            rf"Table~\ref{{paths}} has a routing to $S =$ \{{{ends}\}}.",
            rf"It has $\sigma = {math(lower.spare)}$ and $\alpha \ge {lower.per_leaf}$."
            if lower.apex
            else "",
            r"We use only that $\alpha \ge 0$." if not lower.apex else "",
        )
        rows = [["root", "its probability", "paths, each with the probability that it is taken"]]
        for root, chance in sorted((p[0], c) for p, c in lower.routing.paths.items() if len(p) == 1):
            own = sorted((p, c) for p, c in lower.routing.paths.items() if p[0] == root and p[1:])
            rows.append([names[root], f"${chance}$", ", ".join(f"{names.path(p)}~(${c}$)" for p, c in own)])
        paper.long_table("paths", (0.12, 0.2, 0.66), rows, "The routing.")
        computed += [rf"that $\alpha \ge {lower.per_leaf}$"] * bool(lower.apex)
    theorem, images = lower.theorems[0]
    whole = (theorem.graph.order, len(theorem.graph.edges)) == (proof.graph.order, len(proof.graph.edges))
    computed += argue(paper, theorem, [names[v] for v in images], whole)
    alone = replace(lower, theorems=lower.theorems[:1], path=None, solved={})
    short = [n for n in range(proof.from_n, 100) if alone.at(n) < lower.formula.at(n)]
    paper.add(
        r"By Theorem~\ref{routing}," if lower.routing else "So",
        rf"\[ \crn({member}) \ge {formula(lower.formula)} \]",
        rf"for all $n \ge {proof.from_n}$" + (f" but {listed(short)}," if short else "."),
        "for which the bound was computed apart." if short else "",
    )
    return computed + ([f"the lower bound for $n =$ {listed(short)}"] if short else [])
