"""Find and prove cr(G + nK1): drawings give the formula, and the rooted argument the lower bound."""

from __future__ import annotations

import dataclasses
from collections.abc import Generator

from satcr.base.errors import InputError
from satcr.families import tuning
from satcr.families.driver import Context
from satcr.families.formula import Formula
from satcr.families.joins.budgets import Claim
from satcr.families.joins.explanation import explain, explain_survivor
from satcr.families.joins.kind import JOINS
from satcr.families.joins.library import Library, SubgraphSearch
from satcr.families.joins.model import LARGEST
from satcr.families.joins.proof import STARS, JoinProof, Lower, Members
from satcr.families.joins.rooted import Theorem, kleitman
from satcr.families.joins.subgraphs import embedding, induced
from satcr.families.joins.upper import SMALL, PatternSearch
from satcr.families.kind import Kind
from satcr.families.result import Evidence, FamilyResult
from satcr.model.factor import Factor
from satcr.model.instance import Instance

MOST_VERTICES = 16


class JoinProver:
    """Whenever `steps` is stopped, `result` tells what has been proved so far.

    The lower bound is that of the join of the subgraph on `vertices`.
    """

    kind: Kind = JOINS

    def __init__(self, instance: Instance, context: Context) -> None:
        self.instance, self.graph = instance, Factor.from_instance(instance)
        self.check_graph()
        graph, settings = self.graph, context.settings
        self.settings, self.deadline, self.report = settings, context.deadline, context.report
        self.resources, self.library = context.resources, context.shared(Library)
        self.search = PatternSearch(graph, settings.seed, zipped=self.kind.name == STARS)
        self.vertices = tuple(range(min(graph.order, LARGEST)))
        self.lower = Lower()
        self.subgraphs: SubgraphSearch | None = None

    def check_graph(self) -> None:
        """Refuse a G that this prover cannot take."""
        if (order := self.graph.order) > MOST_VERTICES:
            raise InputError(f"in {self.kind.name}, G may have at most {MOST_VERTICES} vertices, not {order}")

    def steps(self) -> Generator[None]:
        yield from self.draw(self.search)
        yield from self.prove_join(self.search)

    def draw(self, search: PatternSearch) -> Generator[None]:
        self.report("drawing")
        for _ in range(tuning.FIRST_PATTERN_ROUNDS):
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
        return JoinProof(self.kind.name, self.graph, self.search.best(), lower)

    def result(self) -> FamilyResult:
        proof = self.proof()
        lower, proved = proof.lower, proof.lower.formula == proof.upper.formula
        cause, *why = (None,) if proved else self.cause()
        members = Members(self.kind.name, self.instance, proof.upper)
        subgraphs = tuple(theorem.graph.graph6 for theorem, _ in lower.theorems[:1])
        return FamilyResult(
            graph6=self.graph.graph6,
            upper=proof.upper.formula,
            lower=lower.formula,
            from_n=proof.from_n,
            from_n_least=proved and len(proof.small_n) == proof.from_n - 1,
            small_n=proof.small_n,
            method=lower.method if proved else None,
            parameters=lower.theorems[0][0].size if lower.theorems and proved else {},
            cause=cause,
            steps=(*explain(proof), *filter(None, why)),
            _evidence=Evidence(self.kind, members, proof, subgraphs),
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
