"""Crossing orderings, and the Kuratowski clauses that cut off what cannot be drawn.

The clause is that of the ordering-based ILP of Chimani, Mutzel and Bomze (2008).
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from itertools import combinations, pairwise

from satcr.model.instance import Instance, Pair
from satcr.model.proof import Kuratowski, Ordered
from satcr.solver.sat.encoding.cnf import Cnf, Group


class Orderings:
    """before[e,f,g]: f crosses e before g does. Edges that do not cross e stand anywhere in its order."""

    def __init__(self, cnf: Cnf, instance: Instance, x: Group) -> None:
        self.cnf, self.instance, self.x = cnf, instance, x
        self.members: dict[int, list[int]] = defaultdict(list)
        self._before = cnf.group("before")

    def before(self, e: int, f: int, g: int) -> int:
        return self._before[e, f, g] if (e, f, g) in self._before else -self._before[e, g, f]

    def add(self, step: Ordered | Kuratowski) -> None:
        if isinstance(step, Ordered):
            self._order(step.edge, step.other)
        else:
            self._forbid(step)

    def _order(self, e: int, h: int) -> None:
        before = self.before
        for f in self.members[e]:
            self._before.new(e, f, h)
        for f, g in combinations(self.members[e], 2):
            self.cnf.clauses.append([-before(e, f, g), -before(e, g, h), before(e, f, h)])
            self.cnf.clauses.append([before(e, f, g), before(e, g, h), -before(e, f, h)])
        self.members[e].append(h)

    def _forbid(self, found: Kuratowski) -> None:
        self.cnf.clauses.append(
            [-self.x[pair] for pair in sorted(assumed_pairs(found))]
            + [-self.before(e, f, g) for e, others in found.orders for f, g in pairwise(others)]
            + [self.x[pair] for pair in sorted(resolving_pairs(self.instance, found))]
        )


def assumed_pairs(found: Kuratowski) -> set[Pair]:
    return {(e, f) for e, others in found.orders for f in others if e < f}


def resolving_pairs(instance: Instance, found: Kuratowski) -> set[Pair]:
    """The further pairs of which one must cross: those with segments on disjoint paths."""
    orders = dict(found.orders)

    def nodes(path: Sequence[tuple[int, int]]) -> set[int | Pair]:
        seen: set[int | Pair] = set()
        for e, i in path:
            u, v = instance.edges[e]
            along: list[int | Pair] = [u, *((min(e, f), max(e, f)) for f in orders.get(e, ())), v]
            seen.update(along[i : i + 2])
        return seen

    paths = [(nodes(path), {e for e, _ in path}) for path in found.paths]
    return {
        (min(e, f), max(e, f))
        for (one, these), (other, those) in combinations(paths, 2)
        if one.isdisjoint(other)
        for e in these
        for f in those
        if instance.disjoint(e, f)
    } - assumed_pairs(found)
