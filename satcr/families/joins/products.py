"""Find and prove cr(G □ Sn), from the join G + nK1 and from what each outer copy of G adds to it.

From above, a drawing of G + K1 is sewn in at each star of a drawing of the join. From below, a routing turns
a drawing of the product back into one of the join, and the edges that it uses lightly give the crossings of
the outer copies. Where both work in full, the formula is cr(G + nK1) + n · cr(G + K1).
"""

from __future__ import annotations

from collections.abc import Generator
from dataclasses import replace
from fractions import Fraction

import networkx as nx

from satcr.base.errors import InputError
from satcr.families import tuning
from satcr.families.joins.kind import STAR_PRODUCTS
from satcr.families.joins.plans import SMALL
from satcr.families.joins.proof import JoinBound
from satcr.families.joins.prover import JoinProver, Shortfall
from satcr.families.joins.routing import Routing, path_on_four, widest_routing
from satcr.families.joins.star_types import LARGEST
from satcr.families.joins.subgraphs import induced
from satcr.families.joins.upper import PatternSearch
from satcr.model.instance import Edge, Instance
from satcr.model.proof import LowerBound
from satcr.solver.solve import Search


class StarProductProver(JoinProver):
    """It proves the join of the subgraph that a routing reaches, and adds the outer copies."""

    kind = STAR_PRODUCTS
    _has_sought_routing = _has_finished_drawing = False

    def check_graph(self) -> None:
        """G must be connected as well."""
        super().check_graph()
        parts = list(nx.connected_components(self.graph.to_networkx()))
        if len(parts) > 1:
            codes = ", ".join("g6:" + induced(self.graph, tuple(sorted(part))).graph6 for part in parts)
            raise InputError(
                f"G is disconnected, so cr(G □ Sn) is the sum over its components; prove {codes}"
            )

    def steps(self) -> Generator[None]:
        """The routing, the outer copies, the join, and last the small n that these miss."""
        routing = widest_routing(self.graph)
        self.vertices = routing.vertices if routing else ()
        path = path_on_four(self.graph) if len(self.vertices) < 4 else None
        self.lower, self._has_sought_routing = JoinBound(routing=routing, path=path), True
        yield from self.draw(self.drawings)
        if routing is None:
            return
        yield from self._bound_outer_copies(routing)
        join = PatternSearch(induced(self.graph, self.vertices), self.context.settings.seed)
        yield from self.draw(join)
        yield from self.prove_join(join)
        if join.graph == self.graph:
            yield from self._draw_until_proved(join)
        self._has_finished_drawing = True
        if self.proof().is_proved:
            yield from self._solve_small()

    def _bound_outer_copies(self, routing: Routing) -> Generator[None]:
        light, apex = routing.light(self.graph), self.graph.order
        bound = yield from self._solve(apex + 1, (*light, *((v, apex) for v in self.vertices)))
        if bound.value:
            self.lower = replace(self.lower, apex=bound, spare=Fraction(1) - max(light.values()))

    def _draw_until_proved(self, join: PatternSearch) -> Generator[None]:
        """The bounds meet if a best drawing of the join has, at each star, the order of a best G + K1."""
        for pattern in join.patterns:
            self.drawings.add(pattern)
        for _ in range(tuning.MORE_PATTERN_ROUNDS):
            if self.proof().is_proved:
                return
            yield from self.drawings.steps(self.context.deadline)

    def _solve_small(self) -> Generator[None]:
        proof, m = self.proof(), self.graph.order
        for n in range(1, SMALL):
            if proof.lower.at(n) < proof.upper.at(n) <= tuning.MOST_SOLVED_CROSSINGS:
                self.context.report(f"cr(G □ S{n})")
                copies = [(u + i * m, v + i * m) for i in range(n + 1) for u, v in self.graph.edges]
                matchings = [(v % m, v) for v in range(m, (n + 1) * m)]
                bound = yield from self._solve((n + 1) * m, (*copies, *matchings))
                self.lower = replace(self.lower, solved={**self.lower.solved, n: bound})

    def _solve(self, order: int, edges: tuple[Edge, ...]) -> Generator[None, None, LowerBound]:
        """The crossing number of one graph, with its proof."""
        instance, context = Instance(tuple(range(order)), edges), self.context
        with Search(instance, context.settings, resources=context.resources) as search:
            while True:
                yield
                found = search.run(context.deadline.within(tuning.SOLVE_SLICE))
                if search.done:
                    assert found.proof
                    return found.proof

    def shortfall(self) -> Shortfall:
        """A product can also lack a routing, or the right drawings of its outer copies."""
        if self._has_sought_routing and len(self.vertices) < self.graph.order <= LARGEST:
            why = "Open: G has no routing to all its vertices that loads each edge at most once."
            return Shortfall("routing", [why])
        if self._has_finished_drawing and self.subgraphs and self.subgraphs.succeeded:
            why = "Open: in the best drawing found, the outer copies add more than is proved."
            return Shortfall("leaves", [why])
        return super().shortfall()
