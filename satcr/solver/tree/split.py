"""The two cases of a branching, and how their refutations add up to one."""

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
        times = math.lcm(*(orbits.size // np.gcd(orbits.size, counts)).tolist())
        mean = at_least((counts * times // orbits.size)[orbits.of], times * (most + 1), Assumed())
        return cls(cls.on(chosen, -np.ones_like(chosen), -most).first, mean, orbits.symmetries, times)

    def join(self, first: Fact, second: Fact) -> Fact:
        """From a contradiction in each case, one that assumes neither."""
        holds, case = refute(self.first, first), self.second
        if self.symmetries:
            holds = Fact(
                case.pairs, case.coefficients, case.bound, Sum((holds,), (self.times,), 1, self.symmetries)
            )
        return clash(refute(case, second), holds)

    def record(self) -> Record:
        case = self.first
        record = {
            "pairs": case.pairs.tolist(),
            "coefficients": case.coefficients.tolist(),
            "bound": case.bound,
        }
        return record | {"symmetries": self.symmetries}

    @classmethod
    def from_record(cls, record: Record, pairs: Pairs) -> Split:
        chosen = np.array(record["pairs"], np.int64)
        if record["symmetries"]:
            orbits = Orbits(pairs, list(map(tuple, record["symmetries"])))
            return (
                cls.orbital(chosen, orbits)
                if record["bound"] > 0
                else cls.at_most(chosen, -record["bound"], orbits)
            )
        return cls.on(chosen, np.broadcast_to(record["coefficients"], chosen.shape), record["bound"])
