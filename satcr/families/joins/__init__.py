"""Joins G + nK1 and products with stars G □ Sn. docs/joins.md has the method."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import closing

import networkx as nx

from satcr.base.deadline import Deadline
from satcr.base.errors import InputError
from satcr.families.joins.library import Library
from satcr.families.joins.products import ProductProver
from satcr.families.joins.proof import JOIN, STARS
from satcr.families.joins.prover import JoinProver
from satcr.families.joins.subgraphs import induced
from satcr.families.result import FamilyResult
from satcr.model.factor import Factor
from satcr.model.instance import Instance
from satcr.model.result import Interrupted
from satcr.solver.settings import Settings

__all__ = ["Library", "prove"]

MOST_VERTICES = 16


def prove(
    graph: Instance,
    kind: str,
    settings: Settings,
    deadline: Deadline,
    report: Callable[[str], None] | None = None,
    shared: Library | None = None,
) -> FamilyResult:
    """`kind` is "G+nK1" or "GxSn". Calls may share a `Library`, and then inherit from each other."""
    began, factor = deadline.elapsed, _factor(graph, kind)
    make = {JOIN: JoinProver, STARS: ProductProver}[kind]
    prover = make(factor, settings, deadline, report or (lambda _: None), shared or Library())
    try:
        with closing(prover.steps()) as steps:
            for _ in steps:
                if deadline.passed:
                    break
        return prover.result(graph, deadline.elapsed - began)
    except KeyboardInterrupt:
        raise Interrupted(prover.result(graph, deadline.elapsed - began)) from None


def _factor(instance: Instance, kind: str) -> Factor:
    graph = Factor.from_instance(instance)
    if graph.order > MOST_VERTICES:
        raise InputError(f"in {kind}, G may have at most {MOST_VERTICES} vertices, not {graph.order}")
    parts = list(nx.connected_components(graph.to_networkx()))
    if kind == STARS and len(parts) > 1:
        codes = ", ".join("g6:" + induced(graph, tuple(sorted(part))).graph6 for part in parts)
        raise InputError(f"G is disconnected, so cr(G □ Sn) is the sum over its components; prove {codes}")
    return graph
