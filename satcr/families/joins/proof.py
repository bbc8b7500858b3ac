"""What is known of G + nK1 or G □ Sn: a drawing of each member, a lower bound, and where the two meet."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from satcr.base.errors import InputError
from satcr.families.formula import Formula, zarankiewicz
from satcr.families.joins.arguments import JoinTheorem
from satcr.families.joins.kind import StarKind
from satcr.families.joins.library import strength
from satcr.families.joins.patterns import join_edges
from satcr.families.joins.plans import SMALL, BestPlans, RepeatPlan
from satcr.families.joins.routing import Routing, VertexPath
from satcr.graphs.planarity.planarization import realize
from satcr.inputs.constructions import build
from satcr.model.drawing import Drawing
from satcr.model.factor import Factor
from satcr.model.instance import Edge, Instance
from satcr.model.proof import LowerBound
from satcr.solver.heuristic.restarts import MAX_CROSSINGS


@dataclass(frozen=True)
class JoinMembers:
    """The drawings, with the names and the order of edges that the construction has."""

    kind: StarKind
    graph: Instance
    upper: BestPlans
    first_n: int = 1

    def member(self, n: int) -> Instance:
        """The graph G + nK1 or G □ Sn."""
        return build(self.kind.construction, n=n, graph=self.graph)

    def drawing(self, n: int) -> Drawing:
        """It is made from the best plan, and checked."""
        if self.upper.at(n) > MAX_CROSSINGS:
            raise InputError(
                f"the drawing for n = {n} has more than the limit of {MAX_CROSSINGS:,} crossings"
            )
        member = self.member(n)
        edges, crossings = _drawn_by(self.upper.plan(n), n)
        # The construction has the same vertices, but lists the edges in another order and direction.
        place = {frozenset(edge): e for e, edge in enumerate(member.edges)}
        number = [place[frozenset(edge)] for edge in edges]
        placed: list[tuple[int, ...]] = [()] * len(edges)
        for edge, others, e in zip(edges, crossings, number, strict=True):
            in_order = others if edge == member.edges[e] else reversed(others)
            placed[e] = tuple(number[f] for f in in_order)
        checked = realize(len(member.vertices), member.edges, placed)
        if checked is None:
            raise RuntimeError("a drawing failed its check; this is a bug in satcr, please report it")
        return Drawing(member.named_edges, checked)


def _drawn_by(plan: RepeatPlan, n: int) -> tuple[list[Edge], list[tuple[int, ...]]]:
    """The edges and their crossings. With leaves, vertex v of the i-th outer copy is (i + 1)·m + v."""
    graph, counts = plan.pattern.graph, plan.counts_at(n)
    m, graph_edges = graph.order, len(graph.edges)
    edges, crossings = list(join_edges(graph, n)), list(plan.pattern.repeated(counts))
    leaves = [leaf for leaf, count in zip(plan.leaves, counts, strict=False) for _ in range(count)]
    for i, leaf in enumerate(leaves):
        star, shift = range(graph_edges + i * m, graph_edges + (i + 1) * m), (i + 1) * m
        # A leaf has the edges of G, which are new, and then its outgoing edges, which continue the star's.
        number = [*range(len(edges), len(edges) + graph_edges), *star]
        edges += [(u + shift, v + shift) for u, v in graph.edges]
        crossings += [tuple(number[f] for f in others) for others in leaf.crossings[:graph_edges]]
        for v, e in enumerate(star):
            edges[e] = v, v + shift
            crossings[e] += tuple(number[f] for f in reversed(leaf.crossings[graph_edges + v]))
    return edges, crossings


class Inherited(NamedTuple):
    """A theorem about a subgraph of G."""

    theorem: JoinTheorem
    images: tuple[int, ...]
    """Where the subgraph's vertices lie in G."""


@dataclass(frozen=True)
class JoinBound:
    """The lower bound. For a join it has only the first two fields.

    For G □ Sn, the theorems count through the `routing`. The edges that this leaves light are also drawn
    with an apex, once for each outer copy, and add their crossings (Theorem 2 of docs/joins-proof.md).
    """

    theorems: tuple[Inherited, ...] = ()
    """The first gives the formula, and the others are better for some small n."""
    kleitman: JoinTheorem | None = None
    """The proof of Z(m, n), on which the theorems rest."""
    routing: Routing | None = None
    apex: LowerBound | None = None
    """For the light edges together with one vertex that is joined to all."""
    spare: Fraction = Fraction(1)
    """1 less the largest load of a light edge."""
    path: VertexPath | None = None
    """A path on four vertices, which gives Z(4, n) by itself."""
    solved: Mapping[int, LowerBound] = field(default_factory=dict)
    """For single members."""

    @property
    def per_leaf(self) -> int:
        """What each outer copy adds to the bound of the join, once n is large."""
        return (self.apex.value or 0) if self.apex else 0

    @property
    def method(self) -> str:
        """The name of what gives the formula."""
        if not self.theorems:
            return "planar"
        if self.path and self.formula.m == 4:
            return "path"
        join = "rooted" if self.theorems[0].theorem.size.cases else "Kleitman"
        return f"routing, {join}" if self.routing else join

    def at(self, n: int) -> int:
        """The best of all the bounds at n."""
        in_leaves = math.ceil(n * self.per_leaf * min(Fraction(1), n * self.spare))
        bounds = [theorem.claim.at(n) + in_leaves for theorem, _ in self.theorems]
        if self.path:
            bounds.append(zarankiewicz(4, n))
        if n in self.solved:
            bounds.append(self.solved[n].value or 0)
        return max([0, *bounds])

    @property
    def formula(self) -> Formula:
        """The best bound for large n."""
        joins = [theorem.claim.formula for theorem, _ in self.theorems]
        formulas = [Formula.of(join.slope + self.per_leaf, join.constants, join.m) for join in joins]
        by_path = Formula.of(0, [0], 4 if self.path else 0)
        return max([*formulas, by_path], key=strength)


@dataclass(frozen=True)
class JoinProof:
    """Both bounds, whether they meet or not."""

    kind: StarKind
    graph: Factor
    upper: BestPlans
    lower: JoinBound

    @property
    def is_proved(self) -> bool:
        return self.lower.formula == self.upper.formula

    @property
    def from_n(self) -> int:
        """The least n from which both formulas hold."""
        lower, upper = self.lower.formula, self.upper.formula
        # Beyond this n no plan or claim has an exception, and each outer copy adds its full amount.
        n = max(SMALL, math.ceil(1 / self.lower.spare))
        while n > 0 and self.lower.at(n) >= lower.at(n) and self.upper.at(n) <= upper.at(n):
            n -= 1
        return n + 1

    @property
    def small_n(self) -> dict[int, int]:
        """The crossing numbers below `from_n` that are known."""
        return {n: self.upper.at(n) for n in range(1, self.from_n) if self.lower.at(n) == self.upper.at(n)}

    def is_about_all_of_g(self, theorem: JoinTheorem) -> bool:
        """Whether the theorem's subgraph is G itself."""
        return (theorem.graph.order, len(theorem.graph.edges)) == (self.graph.order, len(self.graph.edges))
