"""Solve G once. Its copies are drawn apart, and no crossing lies within two of them."""

from __future__ import annotations

from collections.abc import Generator
from dataclasses import dataclass

from satcr.families.example_kind.kind import COPIES

from satcr.base.deadline import Deadline
from satcr.certificate.records import Record, drawing_record
from satcr.certificate.steps import LemmaWriter
from satcr.families.driver import Context
from satcr.families.formula import Formula
from satcr.families.result import Evidence, FamilyResult, members_of, proof_of
from satcr.model.drawing import Drawing
from satcr.model.factor import Factor
from satcr.model.instance import Instance
from satcr.model.proof import LowerBound, Reduction
from satcr.solver.heuristic.restarts import draw
from satcr.solver.solve import Search

SLICE = 0.2
"""The seconds in one step."""


@dataclass(frozen=True)
class CopyDrawings:
    """One drawing of G, repeated."""

    graph: Factor
    one: Drawing
    first_n: int = 1

    def drawing(self, n: int) -> Drawing:
        m = len(self.graph.edges)
        edges = tuple(((u, j), (v, j)) for j in range(n) for u, v in self.graph.edges)
        crossings = tuple(tuple(f + j * m for f in met) for j in range(n) for met in self.one.crossings)
        return Drawing(edges, crossings)


class CopiesProver:
    """It has some bounds from the start, so `result` can be asked at any time."""

    def __init__(self, instance: Instance, context: Context) -> None:
        self.graph, self.context = Factor.from_instance(instance), context
        self.one_copy = Instance(tuple(range(self.graph.order)), self.graph.edges)
        self.bound = LowerBound(self.one_copy, 0, Reduction(()))
        drawing = draw(self.one_copy, context.settings.seed, Deadline(), 0)
        assert drawing is not None
        self.drawing = drawing

    def steps(self) -> Generator[None]:
        context = self.context
        with Search(self.one_copy, context.settings, resources=context.resources) as search:
            while self.bound.value != self.drawing.crossing_count:
                yield
                found = search.run(context.deadline.within(SLICE))
                self.bound = found.proof or self.bound
                if found.drawing and found.drawing.crossing_count < self.drawing.crossing_count:
                    self.drawing = found.drawing

    def result(self) -> FamilyResult:
        lower, upper = self.bound.value or 0, self.drawing.crossing_count
        proved = lower == upper
        return FamilyResult(
            graph6=self.graph.graph6,
            upper=Formula.of(upper, [0]),
            lower=Formula.of(lower, [0]),
            from_n=1,
            from_n_least=proved,
            small_n={},
            method="copies" if proved else None,
            parameters={},
            cause=None if proved else "time",
            steps=(f"One copy has {lower} ≤ cr(G) ≤ {upper}.",),
            _evidence=Evidence(COPIES, CopyDrawings(self.graph, self.drawing), self.bound),
        )


def statement(result: FamilyResult, lemmas: LemmaWriter) -> Record:
    """The drawing of G, and the parts of its lower bound."""
    members = members_of(result, CopyDrawings)
    graph = members.graph
    return {
        "kind": "copies",
        "graph": {"vertices": graph.order, "edges": graph.edges},
        "drawing": drawing_record(graph.order, graph.edges, members.one.crossings),
        "parts": lemmas.parts(proof_of(result, LowerBound)),
    }
