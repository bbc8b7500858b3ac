"""The order of the crossings along an edge, and clauses against what cannot be drawn.

These are added on demand, as `encodings/ordering.md` specifies. A drawing that has certain crossings in
certain orders contains a certain subdivision of K5 or K3,3, and in every drawing of that, two disjoint paths
cross. The *Kuratowski clause* says so. It is the constraint of the ordering-based ILP of Chimani, Mutzel and
Bomze (2008).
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
        """For each edge, the edges that have a place in its order so far."""
        self._before = cnf.group("before")

    def before(self, e: int, f: int, g: int) -> int:
        """The literal, for two members of e. One variable serves both directions."""
        return self._before[e, f, g] if (e, f, g) in self._before else -self._before[e, g, f]

    def add(self, step: Ordered | Kuratowski) -> None:
        """Add the variables and clauses of one refinement."""
        if isinstance(step, Ordered):
            self._order(step.edge, step.other)
        else:
            self._forbid(step)

    def _order(self, e: int, h: int) -> None:
        """Give h a place in the order of e, which stays transitive."""
        before = self.before
        for f in self.members[e]:
            self._before.new(e, f, h)
        for f, g in combinations(self.members[e], 2):
            self.cnf.implies([before(e, f, g), before(e, g, h)], before(e, f, h))
            self.cnf.implies([-before(e, f, g), -before(e, g, h)], -before(e, f, h))
        self.members[e].append(h)

    def _forbid(self, found: Kuratowski) -> None:
        crossed = [self.x[pair] for pair in sorted(_assumed_pairs(found))]
        in_order = [self.before(e, f, g) for e, others in found.orders for f, g in pairwise(others)]
        resolved = [self.x[pair] for pair in sorted(resolving_pairs(self.instance, found))]
        self.cnf.implies(crossed + in_order, *resolved)


def _assumed_pairs(found: Kuratowski) -> set[Pair]:
    return {(e, f) for e, others in found.orders for f in others if e < f}


def resolving_pairs(instance: Instance, found: Kuratowski) -> set[Pair]:
    """The further pairs of which one must cross: those with segments on disjoint paths."""
    orders = dict(found.orders)

    def nodes(path: Sequence[tuple[int, int]]) -> set[int | Pair]:
        """The vertices and crossings on a path."""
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
    } - _assumed_pairs(found)
