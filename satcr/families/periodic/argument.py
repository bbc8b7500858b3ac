"""The lower bound for one residue of n, as a certificate states it. docs/periodic-theorems.md has the proof.

Let x[p] be 1 if the pair of edges p crosses an odd number of times. Windows, deletions and the sides of
splits each give an inequality loads · x ≥ bound, in which `loads[p]` is called the *load* of p. If a sum of
them loads no pair above 1, its bound is one on the number of crossings. An *argument* is such a sum, or a
split into two cases with an argument for each.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Protocol

import numpy as np

from satcr.families.periodic.deletions import Deletion
from satcr.families.periodic.tile import Tile
from satcr.families.periodic.windows import Window
from satcr.model.pairs import Pairs
from satcr.model.proof import Ints, LowerBound

PairKind = tuple[int, int, int | None]
"""(e, f, δ): the pairs of link e from any copy and link f from δ copies later; at any distance for None."""


class Term(Protocol):
    """Anything that loads the pairs of a ring by itself: a count, a side or a deletion."""

    def loads(self, tile: Tile, member: Pairs, n: int) -> Ints: ...


@dataclass(frozen=True)
class Count:
    """A weighted count of crossings, which has the same parity in all drawings of a ring."""

    weights: tuple[tuple[PairKind, int], ...]

    def loads(self, tile: Tile, member: Pairs, n: int) -> Ints:
        """The weight of each pair of the member at n, which is looked up in both orders."""
        copy, link = np.array(tile.keys(n)).T
        table = np.zeros((len(tile.links), len(tile.links), n), np.int64)
        for (e, f, distance), weight in self.weights:
            table[e, f, slice(None) if distance is None else distance % n] += weight
        g, h = member.first, member.second
        ahead = copy[h] - copy[g]
        return table[link[g], link[h], ahead % n] + table[link[h], link[g], -ahead % n]


@dataclass(frozen=True)
class Side:
    """One case of a split: the count is above slope · n + constant for the `sign` 1, and below for −1."""

    count: Count
    slope: Fraction
    constant: Fraction
    sign: int

    @property
    def other(self) -> Side:
        return replace(self, sign=-self.sign)

    def loads(self, tile: Tile, member: Pairs, n: int) -> Ints:
        return self.sign * self.count.loads(tile, member, n)


@dataclass(frozen=True)
class WindowSum:
    """These windows and multiples of inequalities load no pair above `unit`, and give slope · n + constant.

    Each window comes with a lemma, whose instance has its weights. `sides` are those of the splits above.
    """

    unit: int
    windows: tuple[tuple[Window, LowerBound], ...]
    deletions: tuple[tuple[Deletion, int], ...]
    sides: tuple[tuple[Side, int], ...]
    slope: Fraction
    constant: Fraction

    def reach(self, tile: Tile) -> int:
        """Over how many copies one of its terms extends."""
        reaches = [window.reach for window, _ in self.windows]
        return max([0, *reaches, *(deletion.p + tile.step for deletion, _ in self.deletions)])

    def fits(self, tile: Tile, n: int) -> bool:
        """Whether the windows can be placed on the member at n, and load no pair too much."""
        if n < tile.first_n or tile.copies(n) <= self.reach(tile):
            return False
        if any(n - deletion.p < tile.first_n for deletion, _ in self.deletions):
            return False
        member = Pairs(tile.member(n))
        total = np.zeros(len(member), np.int64)
        for window, lemma in self.windows:
            weights = Pairs(lemma.instance).weights
            for in_window, in_member in window.placed_pairs(member, n, weights > 0):
                if (in_member < 0).any():
                    return False
                np.add.at(total, in_member, weights[in_window])
        terms: tuple[tuple[Term, int], ...] = (*self.deletions, *self.sides)
        for term, times in terms:
            total += times * term.loads(tile, member, n)
        return bool((total <= self.unit).all())


@dataclass(frozen=True)
class ParitySplit:
    """The count is never on the line between the two sides, as its parity is the other one.

    `side` is the one above the line.
    """

    side: Side
    below: Argument
    above: Argument


Argument = WindowSum | ParitySplit


def sums(argument: Argument) -> list[WindowSum]:
    """The leaves of the tree."""
    return [argument] if isinstance(argument, WindowSum) else sums(argument.below) + sums(argument.above)


def horizon(tile: Tile, reach: int, period: int) -> int:
    """The n from which the loads of terms of this reach repeat, as in Lemma 4.

    Two edges leave two gaps in a ring without a twist, and otherwise three.
    """
    gaps = 2 if tile.ring and not tile.is_twisted else 3
    return gaps * (reach + 2 * tile.step + period)


@dataclass(frozen=True)
class ResidueBound:
    """For all n ≥ `from_n` of one residue, the crossing number is at least slope · n + `constant`.

    A certificate calls this a *case*.
    """

    argument: Argument
    from_n: int
    slope: Fraction
    constant: Fraction

    def constant_with(self, slope: Fraction) -> Fraction:
        """With a smaller slope than its own, the bound is no longer whole, and cannot be rounded up."""
        return self.constant if slope == self.slope else min(leaf.constant for leaf in sums(self.argument))

    @property
    def deletions(self) -> list[Deletion]:
        return [deletion for leaf in sums(self.argument) for deletion, _ in leaf.deletions]
