"""Find and prove cr(G + nK1): drawings give the formula, and the rooted argument the lower bound."""

from __future__ import annotations

import dataclasses
from collections.abc import Callable, Generator

from satcr.base.deadline import Deadline
from satcr.families.formula import Formula
from satcr.families.joins.budgets import Claim
from satcr.families.joins.explanation import explain, explain_survivor
from satcr.families.joins.library import Library, SubgraphSearch
from satcr.families.joins.model import LARGEST
from satcr.families.joins.proof import JOIN, STARS, JoinProof, Lower, Members
from satcr.families.joins.rooted import Theorem, kleitman
from satcr.families.joins.subgraphs import embedding, induced
from satcr.families.joins.upper import SMALL, PatternSearch
from satcr.families.result import FamilyResult
from satcr.model.factor import Factor
from satcr.model.instance import Instance
from satcr.solver.settings import Settings


class JoinProver:
    """Whenever `steps` is stopped, `result` tells what has been proved so far.

    The lower bound is that of the join of the subgraph on `vertices`.
    """

    kind, family = JOIN, "G + nK1"

    def __init__(
        self,
        graph: Factor,
        settings: Settings,
        deadline: Deadline,
        report: Callable[[str], None],
        library: Library,
    ) -> None:
        self.graph, self.deadline, self.report, self.library = graph, deadline, report, library
        self.settings = settings
        self.search = PatternSearch(graph, settings.seed, zipped=self.kind == STARS)
        self.vertices = tuple(range(min(graph.order, LARGEST)))
        self.lower = Lower()
        self.subgraphs: SubgraphSearch | None = None

    def steps(self) -> Generator[None]:
        yield from self.draw(self.search)
        yield from self.prove_join(self.search)

    def draw(self, search: PatternSearch) -> Generator[None]:
        self.report("drawing")
        for _ in range(2):
            yield from search.steps(self.deadline)

    def prove_join(self, search: PatternSearch) -> Generator[None]:
        if search.graph.order >= 3 and self.graph.order <= LARGEST:
            self.subgraphs = SubgraphSearch(search, self.library, self.settings.seed, self.report)
            yield from self.subgraphs.steps()

    def proof(self) -> JoinProof:
        lower, part, m = self.lower, induced(self.graph, self.vertices), len(self.vertices)
        if m >= 3:
            known = [*self.library.within(part), Theorem(Factor(m, ()), Claim(Formula.of(0, [0], m)), {})]
            needed = known[:1]
            for n in range(1, SMALL + 1):
                best = max([*needed, *known], key=lambda theorem: theorem.claim.at(n))
                needed += [best] * (best not in needed)
            images = [tuple(self.vertices[v] for v in embedding(t.graph, part) or ()) for t in needed]
            theorems = tuple(zip(needed, images, strict=True))
            lower = dataclasses.replace(lower, theorems=theorems, kleitman=kleitman(m - 1 + m % 2))
        return JoinProof(self.kind, self.graph, self.search.best(), lower)

    def result(self, instance: Instance, seconds: float) -> FamilyResult:
        proof = self.proof()
        lower, proved = proof.lower, proof.lower.formula == proof.upper.formula
        cause, *why = (None,) if proved else self.cause()
        return FamilyResult(
            instance.name,
            self.family,
            self.graph.graph6,
            proof.upper.formula,
            lower.formula,
            proof.from_n,
            proved and len(proof.small_n) == proof.from_n - 1,
            proof.small_n,
            lower.method if proved else None,
            lower.theorems[0][0].size if lower.theorems and proved else {},
            cause,
            (*explain(proof), *filter(None, why)),
            seconds,
            Members(self.kind, instance, proof.upper),
            proof,
        )

    def cause(self) -> tuple[str, ...]:
        """Why the formula is open: in a word, and then in full."""
        m, search = self.graph.order, self.subgraphs
        if m > LARGEST:
            return (
                "Zarankiewicz",
                f"Open: the method needs cr(K{m},n) = Z({m}, n), which is only a conjecture.",
            )
        if search and search.rooted and not search.succeeded:
            return "case" if search.survived else "time", *explain_survivor(search.rooted, search.survived)
        return "time", "Open: the search was stopped."
