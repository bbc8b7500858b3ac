"""What is known of G + nK1 or G □ Sn: the drawings, the lower bound, and both as a certificate."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction

from satcr.base.errors import InputError
from satcr.certificate.records import Record
from satcr.certificate.steps import Lemmas
from satcr.families.formula import Formula, zarankiewicz
from satcr.families.joins.library import strength
from satcr.families.joins.patterns import join_edges
from satcr.families.joins.rooted import Argument, Theorem
from satcr.families.joins.routing import Path, Routing
from satcr.families.joins.upper import SMALL, Plan, UpperBound
from satcr.families.paths.certificate import tile_record
from satcr.graphs.planarity.planarization import realize
from satcr.inputs.constructions import Expression, G, N, build
from satcr.model.drawing import Drawing, json_name
from satcr.model.factor import Factor
from satcr.model.instance import Instance
from satcr.model.proof import LowerBound
from satcr.solver.heuristic.restarts import MAX_CROSSINGS

JOIN, STARS = "G+nK1", "GxSn"
CONSTRUCTIONS = {
    JOIN: Expression("join", (G, Expression("empty", (N,)))),
    STARS: Expression("cartesian", (G, Expression("star", (N,)))),
}


@dataclass(frozen=True)
class Members:
    """The drawings, with the names and the order of edges that the construction has."""

    kind: str
    graph: Instance
    upper: UpperBound
    first_n: int = 1

    def drawing(self, n: int) -> Drawing:
        if self.upper.at(n) > MAX_CROSSINGS:
            raise InputError(
                f"the drawing for n = {n} has more than the limit of {MAX_CROSSINGS:,} crossings"
            )
        member, plan = build(CONSTRUCTIONS[self.kind], n=n, graph=self.graph), self.upper.plan(n)
        graph, counts = plan.pattern.graph, plan.counts_at(n)
        m, own = graph.order, len(graph.edges)
        edges, crossings = list(join_edges(graph, n)), list(plan.pattern.repeated(counts))
        leaves = [leaf for leaf, count in zip(plan.leaves, counts, strict=False) for _ in range(count)]
        for i, leaf in enumerate(leaves):
            star, shift = range(own + i * m, own + (i + 1) * m), (i + 1) * m
            number = [*range(len(edges), len(edges) + own), *star]
            edges += [(u + shift, v + shift) for u, v in graph.edges]
            crossings += [tuple(number[f] for f in others) for others in leaf.crossings[:own]]
            for v, e in enumerate(star):
                edges[e] = v, v + shift
                crossings[e] += tuple(number[f] for f in reversed(leaf.crossings[own + v]))
        place = {frozenset(edge): i for i, edge in enumerate(member.edges)}
        number = [place[frozenset(edge)] for edge in edges]
        placed: list[tuple[int, ...]] = [()] * len(edges)
        for edge, others, e in zip(edges, crossings, number, strict=True):
            placed[e] = tuple(number[f] for f in others[:: 1 if edge == member.edges[e] else -1])
        checked = realize(len(member.vertices), member.edges, placed)
        if checked is None:
            raise RuntimeError("a drawing failed its check; this is a bug in satcr, please report it")
        return Drawing(member.named_edges, checked)


@dataclass(frozen=True)
class Lower:
    """`theorems` are about subgraphs, each with the images of its vertices, and rest on `kleitman`.

    For G □ Sn they count through `routing`, and each outer copy adds up to the value of `apex`, the light
    edges with one vertex more. `path` has four vertices, and `solved` bounds single members.
    """

    theorems: tuple[tuple[Theorem, tuple[int, ...]], ...] = ()
    kleitman: Theorem | None = None
    routing: Routing | None = None
    apex: LowerBound | None = None
    spare: Fraction = Fraction(1)
    """1 less the largest load of a light edge."""
    path: Path | None = None
    solved: Mapping[int, LowerBound] = field(default_factory=dict)

    @property
    def per_leaf(self) -> int:
        return (self.apex.value or 0) if self.apex else 0

    @property
    def method(self) -> str:
        if not self.theorems:
            return "planar"
        if self.path and self.formula.m == 4:
            return "path"
        join = "rooted" if self.theorems[0][0].size["cases"] else "Kleitman"
        return f"routing, {join}" if self.routing else join

    def at(self, n: int) -> int:
        leaves = math.ceil(n * self.per_leaf * min(Fraction(1), n * self.spare))
        bounds = [theorem.claim.at(n) + leaves for theorem, _ in self.theorems]
        bounds += [zarankiewicz(4, n)] * bool(self.path)
        return max([0, *bounds, (self.solved[n].value or 0) if n in self.solved else 0])

    @property
    def formula(self) -> Formula:
        joins = [theorem.claim.formula for theorem, _ in self.theorems]
        formulas = [Formula.of(f.slope + self.per_leaf, f.constants, f.m) for f in joins]
        return max([*formulas, Formula.of(0, [0], 4 if self.path else 0)], key=strength)


@dataclass(frozen=True)
class JoinProof:
    kind: str
    graph: Factor
    upper: UpperBound
    lower: Lower

    @property
    def from_n(self) -> int:
        low, high, n = self.lower.formula, self.upper.formula, max(SMALL, math.ceil(1 / self.lower.spare))
        while n and self.lower.at(n) >= low.at(n) and self.upper.at(n) <= high.at(n):
            n -= 1
        return n + 1

    @property
    def small_n(self) -> dict[int, int]:
        return {n: self.upper.at(n) for n in range(1, self.from_n) if self.lower.at(n) == self.upper.at(n)}

    def statement(self, lemmas: Lemmas) -> Record:
        lower, plans = self.lower, dict.fromkeys([*self.upper.tails, *map(self.upper.plan, self.upper.small)])
        record: Record = {
            "kind": "join" if self.kind == JOIN else "star-product",
            "graph": {"vertices": self.graph.order, "edges": self.graph.edges},
            "vertex_names": list(map(json_name, self.graph.names)),
            "upper": self.upper.formula.to_json(),
            "lower": lower.formula.to_json(),
            "from_n": self.from_n,
            "small_n": sorted(self.small_n.items()),
            "plans": list(map(_plan_record, plans)),
            "kleitman": lower.kleitman and _theorem_record(lower.kleitman),
            "theorems": [{"images": images, **_theorem_record(t)} for t, images in lower.theorems],
        }
        if self.kind == STARS:
            record["routing"] = lower.routing and {
                "vertices": lower.routing.vertices,
                "paths": [{"path": path, "chance": str(p)} for path, p in lower.routing.paths.items()],
                "parts": lemmas.parts(lower.apex) if lower.apex else [],
            }
            record["path"] = lower.path
            record["solved"] = [{"n": n, "parts": lemmas.parts(b)} for n, b in sorted(lower.solved.items())]
        return record


def _plan_record(plan: Plan) -> Record:
    leaves = [tile_record(plan.pattern.graph, leaf) for leaf in plan.leaves]
    return {"drawing": plan.pattern.record, "counts": plan.counts, "pair": plan.pair, "leaves": leaves}


def _theorem_record(theorem: Theorem) -> Record:
    numbers: dict[Argument, int] = {}
    placements = [
        {
            "edges": placement.edges,
            "cases": [
                [code, *(numbers.setdefault(a, len(numbers)) for a in both)] for code, _, *both in rows
            ],
        }
        for placement, rows in theorem.cases.items()
    ]
    return {
        "graph": {"vertices": theorem.graph.order, "edges": theorem.graph.edges},
        "formula": theorem.claim.formula.to_json(),
        "small": theorem.claim.small,
        "placements": placements,
        "arguments": list(map(_argument_record, numbers)),
    }


def _argument_record(argument: Argument) -> Record:
    return {
        "singly": list(map(_argument_record, argument.singly)),
        "stars": [[star, _argument_record(deeper)] for star, deeper in argument.stars],
        "count": [[weight, *budget] for weight, budget in argument.count],
    }
