"""The order of the crossings along an edge, and the Kuratowski clauses that speak of it."""

from __future__ import annotations

from collections import Counter, defaultdict
from itertools import combinations, pairwise
from typing import Any

from satcr.checker.problem import Pair, Table, pair
from satcr.checker.reading import distinct, field, integer, integers, items, require
from satcr.checker.sat.cnf import Cnf

Node = int | Pair
"""A vertex, or the crossing of two edges."""


class Orderings:
    """`before[e, f, g]` says that f crosses e before g does. Edges that do not cross e come last."""

    def __init__(self, cnf: Cnf, table: Table) -> None:
        self.cnf, self.table = cnf, table
        self.members: dict[int, list[int]] = defaultdict(list)
        self.before: dict[tuple[int, int, int], int] = {}

    def add(self, refinement: Any) -> None:
        if type(refinement) is list:
            self._order(*integers(refinement, "the edges ordered", 0, self.table.m, 2))
        else:
            self._forbid(self._read_orders(field(refinement, "orders")), field(refinement, "paths"))

    def _order(self, e: int, h: int) -> None:
        members, before = self.members[e], self.before
        require(h not in members, "an edge is ordered twice")
        self.cnf.budget.spend(20 * len(members))
        for f in members:
            before[e, f, h] = self.cnf.fresh()
            before[e, h, f] = -before[e, f, h]
        for f, g in combinations(members, 2):
            self.cnf.add(-before[e, f, g], -before[e, g, h], before[e, f, h])
            self.cnf.add(before[e, f, g], before[e, g, h], -before[e, f, h])
        members.append(h)

    def _read_orders(self, value: Any) -> dict[int, list[int]]:
        entries = [items(entry, "an order", 2) for entry in items(value, "the orders")]
        distinct([e for e, _ in entries], "the edges with orders", self.table.m)
        orders = {e: distinct(others, "the edges in an order", self.table.m) for e, others in entries}
        stops = {(e, f) for e in orders for f in orders[e]}
        require(stops == {(f, e) for e, f in stops}, "only one edge of a crossing lists it")
        require(all(self.table.problem.disjoint(e, f) for e, f in stops), "edges with a common vertex cross")
        return orders

    def _forbid(self, orders: dict[int, list[int]], paths: Any) -> None:
        """Put a vertex on each crossing in `orders`. Two disjoint paths of a subdivision still cross."""
        problem = self.table.problem
        degrees: list[Counter[Node]] = []
        for path in items(paths, "the paths"):
            degrees.append(Counter())
            for segment in items(path, "a path"):
                e = integer(items(segment, "a segment", 2)[0], "a segment's edge", 0, self.table.m)
                u, v = problem.edges[e]
                nodes: list[Node] = [u, *(pair(e, f) for f in orders.get(e, ())), v]
                i = integer(segment[1], "a segment's number", 0, len(nodes) - 1)
                degrees[-1].update(nodes[i : i + 2])
        require(_is_subdivision(degrees), "the paths are not a subdivision of K5 or K3,3")

        assumed = {pair(e, f) for e in orders for f in orders[e]}
        resolving = {
            pair(e, f)
            for one, other in combinations(range(len(paths)), 2)
            if degrees[one].keys().isdisjoint(degrees[other])
            for e in {e for e, _ in paths[one]}
            for f in {f for f, _ in paths[other]}
            if problem.disjoint(e, f)
        }
        steps = [(e, f, g) for e in orders for f, g in pairwise(orders[e])]
        require(all(step in self.before for step in steps), "an order has no variable")
        self.cnf.add(
            *(-(p + 1) for p in self.table.numbers(sorted(assumed)).tolist()),
            *(-self.before[step] for step in steps),
            *(p + 1 for p in self.table.numbers(sorted(resolving - assumed)).tolist()),
        )


def _is_subdivision(paths: list[Counter[Node]]) -> bool:
    """Each path is given by its nodes' degrees. Two of degree 1 and the rest of degree 2 hold a path."""
    links = {frozenset(node for node in path if path[node] == 1) for path in paths}
    branches = frozenset().union(*links)
    inner = [node for path in paths for node in path if path[node] == 2]
    if any(degree > 2 for path in paths for degree in path.values()) or any(len(link) != 2 for link in links):
        return False
    if len(links) != len(paths) or len(branches.union(inner)) != len(branches) + len(inner):
        return False
    if (len(branches), len(links)) != (6, 9):
        return (len(branches), len(links)) == (5, 10)
    return any(all(len(link & set(side)) == 1 for link in links) for side in combinations(branches, 3))
