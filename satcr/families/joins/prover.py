"""Find and prove cr(G + nK1): drawings give the formula, and the rooted argument the lower bound."""

from __future__ import annotations

import dataclasses
from collections.abc import Generator
from typing import NamedTuple

from satcr.base.errors import InputError
from satcr.families import tuning
from satcr.families.driver import Context
from satcr.families.joins.arguments import JoinTheorem
from satcr.families.joins.explanation import explain, explain_survivor
from satcr.families.joins.kind import JOINS, StarKind
from satcr.families.joins.library import JoinLibrary, SubgraphSearch
from satcr.families.joins.plans import SMALL
from satcr.families.joins.proof import Inherited, JoinBound, JoinMembers, JoinProof
from satcr.families.joins.rooted import kleitman, zarankiewicz_claim
from satcr.families.joins.star_types import LARGEST
from satcr.families.joins.subgraphs import embedding, induced
from satcr.families.joins.upper import PatternSearch
from satcr.families.result import Evidence, FamilyResult
from satcr.model.factor import Factor
from satcr.model.instance import Instance

MOST_VERTICES = 16
"""A larger G is refused. Beyond `LARGEST` vertices there are only bounds."""
FEWEST_VERTICES = 3
"""With fewer, every join is planar, and there is nothing to prove."""


class Shortfall(NamedTuple):
    """Why a formula is open."""

    cause: str
    lines: list[str]


class JoinProver:
    """Whenever `steps` is stopped, `result` tells what has been proved so far."""

    kind: StarKind = JOINS

    def __init__(self, instance: Instance, context: Context) -> None:
        self.instance, self.graph, self.context = instance, Factor.from_instance(instance), context
        self.check_graph()
        self.library = context.shared(JoinLibrary)
        self.drawings = PatternSearch(self.graph, context.settings.seed, with_leaves=self.kind.has_leaves)
        self.vertices = tuple(range(min(self.graph.order, LARGEST)))
        """The lower bound is that of the join of the subgraph on these."""
        self.lower = JoinBound()
        """All of the lower bound but the theorems, which are in the library."""
        self.subgraphs: SubgraphSearch | None = None

    def check_graph(self) -> None:
        """Refuse a G that this prover cannot take."""
        if (order := self.graph.order) > MOST_VERTICES:
            raise InputError(f"in {self.kind.name}, G may have at most {MOST_VERTICES} vertices, not {order}")

    def steps(self) -> Generator[None]:
        yield from self.draw(self.drawings)
        yield from self.prove_join(self.drawings)

    def draw(self, drawings: PatternSearch) -> Generator[None]:
        """The first rounds of drawing, which give a formula to aim at."""
        self.context.report("drawing")
        for _ in range(tuning.FIRST_PATTERN_ROUNDS):
            yield from drawings.steps(self.context.deadline)

    def prove_join(self, drawings: PatternSearch) -> Generator[None]:
        """Try to show that these drawings of a join are the best, if the method reaches that far."""
        if drawings.graph.order >= FEWEST_VERTICES and self.graph.order <= LARGEST:
            seed, report = self.context.settings.seed, self.context.report
            self.subgraphs = SubgraphSearch(drawings, self.library, seed, report)
            yield from self.subgraphs.steps()

    def proof(self) -> JoinProof:
        """Both bounds so far."""
        lower, m = self.lower, len(self.vertices)
        if m >= FEWEST_VERTICES:
            odd_m = m if m % 2 else m - 1
            lower = dataclasses.replace(lower, theorems=self._theorems(), kleitman=kleitman(odd_m))
        return JoinProof(self.kind, self.graph, self.drawings.best(), lower)

    def _theorems(self) -> tuple[Inherited, ...]:
        """The strongest that the library has, and any that is better than those before it at a small n."""
        part = induced(self.graph, self.vertices)
        without_edges = JoinTheorem(Factor(part.order, ()), zarankiewicz_claim(part.order), {})
        known = [*self.library.within(part), without_edges]
        needed = known[:1]
        for n in range(1, SMALL + 1):
            best = max([*needed, *known], key=lambda theorem: theorem.claim.at(n))  # a tie goes to `needed`
            if best not in needed:
                needed.append(best)
        return tuple(
            Inherited(theorem, tuple(self.vertices[v] for v in embedding(theorem.graph, part) or ()))
            for theorem in needed
        )

    def result(self) -> FamilyResult:
        """The bounds so far, and their proof in words."""
        proof = self.proof()
        lower, proved = proof.lower, proof.is_proved
        main = lower.theorems[0].theorem if lower.theorems else None
        cause, what_is_missing = (None, []) if proved else self.shortfall()
        members = JoinMembers(self.kind, self.instance, proof.upper)
        return FamilyResult(
            graph6=self.graph.graph6,
            upper=proof.upper.formula,
            lower=lower.formula,
            from_n=proof.from_n,
            from_n_least=proved and len(proof.small_n) == proof.from_n - 1,
            small_n=proof.small_n,
            method=lower.method if proved else None,
            parameters=main.size._asdict() if main and proved else {},
            cause=cause,
            steps=(*explain(proof), *what_is_missing),
            _evidence=Evidence(self.kind, members, proof, subgraphs=(main.graph.graph6,) if main else ()),
        )

    def shortfall(self) -> Shortfall:
        """Only for bounds that do not meet."""
        m, search = self.graph.order, self.subgraphs
        if m > LARGEST:
            why = f"Open: the method needs cr(K{m},n) = Z({m}, n), which is only a conjecture."
            return Shortfall("Zarankiewicz", [why])
        if search and search.last_try and not search.succeeded:
            cause = "case" if search.survived else "time"
            return Shortfall(cause, explain_survivor(search.last_try, search.survived))
        return Shortfall("time", ["Open: the search was stopped."])
