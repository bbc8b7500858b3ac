"""Find and prove cr(G □ Sn), from the join and from what each outer copy of G adds to it."""

from __future__ import annotations

from collections.abc import Generator
from dataclasses import replace
from fractions import Fraction

import networkx as nx

from satcr.base.errors import InputError
from satcr.families import tuning
from satcr.families.joins.kind import STAR_PRODUCTS
from satcr.families.joins.model import LARGEST
from satcr.families.joins.proof import Lower
from satcr.families.joins.prover import JoinProver
from satcr.families.joins.routing import Routing, path_on_four, widest_routing
from satcr.families.joins.subgraphs import induced
from satcr.families.joins.upper import SMALL, PatternSearch
from satcr.model.instance import Edge, Instance
from satcr.model.proof import LowerBound
from satcr.solver.solve import Search


class StarProductProver(JoinProver):
    kind = STAR_PRODUCTS
    _routed = _drawn = False

    def check_graph(self) -> None:
        super().check_graph()
        parts = list(nx.connected_components(self.graph.to_networkx()))
        if len(parts) > 1:
            codes = ", ".join("g6:" + induced(self.graph, tuple(sorted(part))).graph6 for part in parts)
            raise InputError(
                f"G is disconnected, so cr(G □ Sn) is the sum over its components; prove {codes}"
            )

    def steps(self) -> Generator[None]:
        routing = widest_routing(self.graph)
        self.vertices = routing.vertices if routing else ()
        self.lower = Lower(routing=routing, path=path_on_four(self.graph) if len(self.vertices) < 4 else None)
        self._routed = True
        yield from self.draw(self.search)
        if routing is None:
            return
        yield from self._weigh_leaves(routing)
        joins = PatternSearch(induced(self.graph, self.vertices), self.settings.seed)
        yield from self.draw(joins)
        yield from self.prove_join(joins)
        # The bounds meet if a best drawing of the join has, at each star, the order of a best G + K1.
        if joins.graph == self.graph:
            for pattern in joins.patterns:
                self.search.add(pattern)
            for _ in range(tuning.MORE_PATTERN_ROUNDS):
                if not self._met():
                    yield from self.search.steps(self.deadline)
        self._drawn = True
        if self._met():
            yield from self._solve_small()

    def _met(self) -> bool:
        proof = self.proof()
        return proof.lower.formula == proof.upper.formula

    def _weigh_leaves(self, routing: Routing) -> Generator[None]:
        light, m = routing.light(self.graph), self.graph.order
        apex = yield from self._solve(m + 1, (*light, *((v, m) for v in self.vertices)))
        if apex.value:
            self.lower = replace(self.lower, apex=apex, spare=Fraction(1) - max(light.values()))

    def _solve_small(self) -> Generator[None]:
        proof, m = self.proof(), self.graph.order
        for n in range(1, SMALL):
            if proof.lower.at(n) < proof.upper.at(n) <= tuning.MOST_SOLVED_CROSSINGS:
                self.report(f"cr(G □ S{n})")
                edges = [(u + i * m, v + i * m) for i in range(n + 1) for u, v in self.graph.edges]
                edges += [(v % m, v) for v in range(m, (n + 1) * m)]
                bound = yield from self._solve((n + 1) * m, tuple(edges))
                self.lower = replace(self.lower, solved={**self.lower.solved, n: bound})

    def _solve(self, order: int, edges: tuple[Edge, ...]) -> Generator[None, None, LowerBound]:
        with Search(Instance(tuple(range(order)), edges), self.settings, resources=self.resources) as search:
            while True:
                yield
                found = search.run(self.deadline.within(tuning.SOLVE_SLICE))
                if search.done:
                    assert found.proof
                    return found.proof

    def cause(self) -> tuple[str, ...]:
        if self._routed and len(self.vertices) < self.graph.order <= LARGEST:
            return "routing", "Open: G has no routing to all its vertices that loads each edge at most once."
        if self._drawn and self.subgraphs and self.subgraphs.succeeded:
            return "leaves", "Open: in the best drawing found, the outer copies add more than is proved."
        return super().cause()
