"""Refinements: the order of the crossings along an edge, and the Kuratowski clauses that speak of it.

A solution of the parity equations need not be a drawing. A *Kuratowski clause* rules some out. Suppose that
certain pairs cross, in a certain order along each edge, and put a node on each of these crossings. If the
graph then has a subdivision of K5 or K3,3, two of its paths without a common node must cross (trusted fact
5). That is a further crossing, of a pair with one edge on each path.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from itertools import combinations, pairwise, product
from typing import Any

from satcr.checker.problem import Pair, Table, pair
from satcr.checker.reading import distinct, field, integer, integers, items, require
from satcr.checker.sat.cnf import Cnf, x

Node = int | Pair
"""A vertex, or the crossing of two edges."""

Orders = dict[int, list[int]]
"""For some edges, edges that cross it, from its first end on."""


class Orderings:
    """The variables `before[e, f, g]`, for the edges f and g in `members[e]`, and the clauses on them.

    The variable says that f crosses e before g does. Edges that do not cross e come last, in any order.
    """

    def __init__(self, cnf: Cnf, table: Table) -> None:
        self.cnf, self.table = cnf, table
        self.members: dict[int, list[int]] = defaultdict(list)
        self.before: dict[tuple[int, int, int], int] = {}

    def add(self, refinement: Any) -> None:
        """One refinement: [e, h] to order one more edge along e, or else a Kuratowski clause."""
        if type(refinement) is list:
            self._order(*integers(refinement, "the edges ordered", 0, self.table.m, 2))
        else:
            self._forbid(self._read_orders(field(refinement, "orders")), field(refinement, "paths"))

    def _order(self, e: int, h: int) -> None:
        """Give h a place among the edges that are ordered along e. An order is transitive."""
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

    def _read_orders(self, value: Any) -> Orders:
        """Each crossing must be a pair, and be listed by both its edges."""
        entries = [items(entry, "an order", 2) for entry in items(value, "the orders")]
        distinct([e for e, _ in entries], "the edges with orders", self.table.m)
        orders = {e: distinct(others, "the edges in an order", self.table.m) for e, others in entries}
        stops = {(e, f) for e in orders for f in orders[e]}
        require(stops == {(f, e) for e, f in stops}, "only one edge of a crossing lists it")
        require(all(self.table.problem.disjoint(e, f) for e, f in stops), "edges with a common vertex cross")
        return orders

    def _forbid(self, orders: Orders, paths: Any) -> None:
        """The clause: a crossing of `orders` is absent or out of order, or two disjoint paths cross."""
        problem = self.table.problem
        degrees = [self._degrees(orders, path) for path in items(paths, "the paths")]
        require(_is_subdivision(degrees), "the paths are not a subdivision of K5 or K3,3")

        assumed = {pair(e, f) for e in orders for f in orders[e]}
        edges = [{e for e, _ in path} for path in paths]
        on_disjoint_paths = {
            pair(e, f)
            for one, other in combinations(range(len(paths)), 2)
            if degrees[one].keys().isdisjoint(degrees[other])
            for e, f in product(edges[one], edges[other])
            if problem.disjoint(e, f)
        }
        in_order = [(e, f, g) for e in orders for f, g in pairwise(orders[e])]
        require(all(triple in self.before for triple in in_order), "an order has no variable")
        # A pair crosses once at most, so the further crossing is none of those that have become nodes.
        self.cnf.add(
            *(-x(p) for p in self._numbers(assumed)),
            *(-self.before[triple] for triple in in_order),
            *(x(p) for p in self._numbers(on_disjoint_paths - assumed)),
        )

    def _degrees(self, orders: Orders, path: Any) -> Counter[Node]:
        """How many segments of the path end at each node. Segment [e, i] follows i crossings on edge e."""
        degrees: Counter[Node] = Counter()
        for segment in items(path, "a path"):
            e, i = items(segment, "a segment", 2)
            u, v = self.table.problem.edges[integer(e, "a segment's edge", 0, self.table.m)]
            nodes: list[Node] = [u, *(pair(e, f) for f in orders.get(e, ())), v]
            integer(i, "a segment's number", 0, len(nodes) - 1)
            degrees.update(nodes[i : i + 2])
        return degrees

    def _numbers(self, pairs: set[Pair]) -> list[int]:
        return self.table.numbers(sorted(pairs)).tolist()


def _is_subdivision(paths: list[Counter[Node]]) -> bool:
    """Whether these hold a subdivision of K5 or K3,3. Each is given by the degrees of its nodes.

    Segments with two nodes of degree 1, and the rest of degree 2, hold a path between those two.
    """
    ends = {frozenset(node for node in path if path[node] == 1) for path in paths}
    inner = [node for path in paths for node in path if path[node] == 2]
    branches = frozenset().union(*ends)
    are_paths = all(max(path.values(), default=0) <= 2 for path in paths) and all(
        len(two) == 2 for two in ends
    )
    have_own_ends = len(ends) == len(paths)
    have_own_inner_nodes = len(branches.union(inner)) == len(branches) + len(inner)
    return are_paths and have_own_ends and have_own_inner_nodes and _is_k5_or_k33(branches, ends)


def _is_k5_or_k33(vertices: frozenset[Node], edges: set[frozenset[Node]]) -> bool:
    if (len(vertices), len(edges)) == (6, 9):
        sides = map(set, combinations(vertices, 3))
        return any(all(len(edge & side) == 1 for edge in edges) for side in sides)
    return (len(vertices), len(edges)) == (5, 10)
