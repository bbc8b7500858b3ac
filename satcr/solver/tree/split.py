"""The two cases of a branching, and how their refutations add up to one.

In the simplest split, an inequality holds or it does not. Symmetry makes the second case stronger: if the
first case is refuted, then so is each of its images, and the second may assume the negation of them all. This
is orbital branching (Ostrowski, Linderoth, Rossi and Smriglio, 2011).
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from satcr.certificate.records import Record
from satcr.model.pairs import Pairs
from satcr.model.proof import Assumed, Fact, Ints, Permutation, Sum
from satcr.solver.lp.facts import Orbits, at_least, clash, refute


@dataclass(frozen=True, eq=False)
class Split:
    """A drawing, or else its image under the group of `symmetries`, satisfies `first` or `second`."""

    first: Fact
    second: Fact
    symmetries: tuple[Permutation, ...] = ()
    times: int = 1
    """`second` follows from this multiple of the mean of the images of the negation of `first`."""

    @classmethod
    def on(cls, pairs: Ints, coefficients: Ints, bound: int) -> Split:
        """An inequality, or its negation."""
        first = Fact(pairs.astype(np.int64), coefficients.astype(np.int64), int(bound), Assumed())
        return cls(first, Fact(first.pairs, -first.coefficients, 1 - first.bound, Assumed()))

    @classmethod
    def orbital(cls, chosen: Ints, orbits: Orbits) -> Split:
        """Some chosen pair crosses, or no image of any does. The group must keep each assumption so far."""
        plain = cls.on(chosen, np.ones_like(chosen), 1)
        if not orbits.symmetries:
            return plain
        images = np.isin(orbits.of, orbits.of[chosen]).astype(np.int64)
        # No orbit is larger than the multiplier, so the mean has −1 or less on every image.
        return cls(plain.first, at_least(-images, 0, Assumed()), orbits.symmetries, int(images.sum()))

    @classmethod
    def at_most(cls, chosen: Ints, most: int, orbits: Orbits) -> Split:
        """At most so many chosen pairs cross, or the mean over all images of the set is above that by 1."""
        counts = np.bincount(orbits.of[chosen], minlength=len(orbits))
        # The mean has counts / size on each orbit, and `times` clears the denominators.
        times = math.lcm(*(orbits.size // np.gcd(orbits.size, counts)).tolist())
        mean = at_least((counts * times // orbits.size)[orbits.of], times * (most + 1), Assumed())
        plain = cls.on(chosen, -np.ones_like(chosen), -most)
        return cls(plain.first, mean, orbits.symmetries, times)

    def join(self, first: Fact, second: Fact) -> Fact:
        """From a contradiction in each case, one that assumes neither."""
        case = self.second
        holds = refute(self.first, first)
        if self.symmetries:
            mean = Sum((holds,), (self.times,), 1, self.symmetries)
            holds = Fact(case.pairs, case.coefficients, case.bound, mean)
        return clash(refute(case, second), holds)

    def record(self) -> Record:
        """The split as it is stored: its first case and its symmetries, from which the rest follows."""
        return {
            "pairs": self.first.pairs.tolist(),
            "coefficients": self.first.coefficients.tolist(),
            "bound": self.first.bound,
            "symmetries": self.symmetries,
        }

    @classmethod
    def from_record(cls, record: Record, pairs: Pairs) -> Split:
        """The reverse of `record`. With symmetries, the sign of the bound tells the two kinds apart."""
        chosen, bound = np.array(record["pairs"], np.int64), record["bound"]
        if not record["symmetries"]:
            return cls.on(chosen, np.broadcast_to(record["coefficients"], chosen.shape), bound)
        orbits = Orbits(pairs, list(map(tuple, record["symmetries"])))
        if bound > 0:
            return cls.orbital(chosen, orbits)
        return cls.at_most(chosen, -bound, orbits)
