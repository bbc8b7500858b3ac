"""Descent: in a symmetric graph, the last vertex may be taken to have its share of the crossings.

If a drawing costs at most k, then by averaging some image of it costs at most a fraction of k without the
last vertex of the insertion order. The same goes for the vertex before it, under the symmetries that are
left, and so on. This is the counting argument for K8 from K7, and it tightens each link of the counter.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from satcr.graphs.automorphisms import generators
from satcr.model.pairs import Pairs
from satcr.model.proof import Fact, Permutation, contradiction
from satcr.solver.lp.facts import Orbits, assume_at_most, combine, lowest_terms, refute
from satcr.solver.sat.encoding.insertion_order import InsertionOrder


class Descent:
    """`limits` are assumed of shorter and shorter prefixes, and `symmetries` keep them all."""

    def __init__(
        self, pairs: Pairs, order: InsertionOrder, limit: Fact, symmetries: Sequence[Permutation]
    ) -> None:
        self.limits, self.symmetries = [limit], list(symmetries)
        self._steps: list[tuple[Fact, Fact, Fraction, Orbits]] = []
        weights = np.zeros(len(pairs), np.int64)
        weights[limit.pairs] = -limit.coefficients
        for v in reversed(order.vertices):
            at_v = (pairs.ends == v).any(axis=1)
            rest = weights * ~(at_v[pairs.first] | at_v[pairs.second])
            if not self.symmetries or not rest.any() or np.gcd.reduce(rest) > 1:
                break
            orbits = Orbits(pairs, self.symmetries)
            kept = np.bincount(orbits.of[rest > 0], minlength=len(orbits))
            largest = np.argmax(kept / orbits.size)
            share = Fraction(int(kept[largest]), int(orbits.size[largest]))
            most = int(share * -self.limits[-1].bound)
            if share > Fraction(4, 5):
                break
            assumption = assume_at_most(rest, most)
            self._steps.append((self.limits[-1], assumption, share, orbits))
            self.limits.append(lowest_terms(pairs, assumption)[0])
            self.symmetries = generators(pairs, [fact.pairs for fact in self.limits[1:]])
            weights = rest

    def conclude(self, absurd: Fact) -> Fact:
        """From a contradiction under all the limits, one under the first alone."""
        for outer, assumption, share, orbits in reversed(self._steps):
            premises, times = [refute(assumption, absurd), outer], [share.denominator, share.numerator]
            total = combine(np.zeros(len(orbits.of), np.int64), premises, times, 1, orbits)
            assert total.is_contradiction
            absurd = contradiction(total.reason)
        return absurd
