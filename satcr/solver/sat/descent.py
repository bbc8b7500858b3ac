"""Descent: in a symmetric graph, the last vertex may be taken to have its share of the crossings.

If a drawing costs at most k, then by averaging some image of it costs at most a fraction of k without the
last vertex of the insertion order. The same goes for the vertex before it, under the symmetries that are
left, and so on. This is the counting argument for K8 from K7, and it tightens each link of the counter.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from satcr.graphs.automorphisms import generators
from satcr.model.pairs import Pairs
from satcr.model.proof import Fact, Ints, Permutation, contradiction
from satcr.solver import tuning
from satcr.solver.lp.facts import Orbits, assume_at_most, combine, lowest_terms, refute
from satcr.solver.sat.encoding.insertion_order import InsertionOrder


class _Removal(NamedTuple):
    """One step: if `outer` holds, then `inner` holds for some image, as on average it keeps only `share`."""

    outer: Fact
    inner: Fact
    share: Fraction
    orbits: Orbits


class Descent:
    """From one `limit` on the objective, further `limits` that may be assumed without loss of generality.

    They are on shorter and shorter prefixes of the insertion order, and `symmetries` keep them all.
    """

    def __init__(
        self, pairs: Pairs, order: InsertionOrder, limit: Fact, symmetries: Sequence[Permutation]
    ) -> None:
        self.limits, self.symmetries = [limit], list(symmetries)
        self._removals: list[_Removal] = []
        weights = np.zeros(len(pairs), np.int64)
        weights[limit.pairs] = -limit.coefficients
        for v in reversed(order.vertices):
            at_v = (pairs.ends == v).any(axis=1)
            weights = np.where(at_v[pairs.first] | at_v[pairs.second], 0, weights)
            # The limits of one counter share their weights, so none may be divided by a common factor.
            if not self.symmetries or not weights.any() or np.gcd.reduce(weights) > 1:
                break
            orbits = Orbits(pairs, self.symmetries)
            share = _largest_share(orbits, weights)
            if share > tuning.DESCENT_MAX_KEPT:
                break
            outer = self.limits[-1]
            inner = assume_at_most(weights, int(share * -outer.bound))
            self._removals.append(_Removal(outer, inner, share, orbits))
            self.limits.append(lowest_terms(pairs, inner)[0])
            self.symmetries = generators(pairs, [fact.pairs for fact in self.limits[1:]])

    def conclude(self, absurd: Fact) -> Fact:
        """From a contradiction under all the limits, one under the first alone.

        The innermost limit is refuted in every image. The mean of these exceeds the share of the next limit.
        """
        for outer, inner, share, orbits in reversed(self._removals):
            premises, times = [refute(inner, absurd), outer], [share.denominator, share.numerator]
            total = combine(np.zeros(len(orbits.of), np.int64), premises, times, 1, orbits)
            assert total.is_contradiction
            absurd = contradiction(total.reason)
        return absurd


def _largest_share(orbits: Orbits, weights: Ints) -> Fraction:
    """The largest fraction of any orbit that has a weight."""
    kept = np.bincount(orbits.of[weights > 0], minlength=len(orbits))
    largest = np.argmax(kept / orbits.size)
    return Fraction(int(kept[largest]), int(orbits.size[largest]))
