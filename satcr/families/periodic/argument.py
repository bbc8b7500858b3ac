"""The lower bound for one residue of n, as a certificate states it. docs/periodic.md has the theorem."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from satcr.base.compiling import Array
from satcr.families.periodic.deletions import Deletion, step_edges, step_table
from satcr.families.periodic.tile import Tile
from satcr.families.periodic.windows import Window
from satcr.model.pairs import Pairs
from satcr.model.proof import Ints, LowerBound

Kind = tuple[int, int, int | None]
"""(e, f, δ): the pairs of link e from any copy and link f from δ copies later; at any distance for None."""


@dataclass(frozen=True)
class Count:
    """A weighted count of crossings, which has the same parity in all drawings of a ring."""

    weights: tuple[tuple[Kind, int], ...]

    def loads(self, tile: Tile, member: Pairs, n: int) -> Ints:
        copy, link = np.array(tile.placed(n)).T
        table = np.zeros((len(tile.links), len(tile.links), n), np.int64)
        for (e, f, distance), weight in self.weights:
            table[e, f, slice(None) if distance is None else distance % n] += weight
        g, h = member.first, member.second
        return (
            table[link[g], link[h], (copy[h] - copy[g]) % n]
            + table[link[h], link[g], (copy[g] - copy[h]) % n]
        )


@dataclass(frozen=True)
class Side:
    """The count is at most slope · n + constant − 1, or if `sign` is 1 at least that + 1."""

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
class Sum:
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
        reaches = [layout.reach for window, _ in self.windows for layout in window.layouts]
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
            for own, theirs in placements(window, member, n, weights > 0):
                if (theirs < 0).any():
                    return False
                np.add.at(total, theirs, weights[own])
        terms: tuple[tuple[Deletion | Side, int], ...] = (*self.deletions, *self.sides)
        for term, times in terms:
            total += times * term.loads(tile, member, n)
        return bool((total <= self.unit).all())


@dataclass(frozen=True)
class Split:
    """The count is never on the line between the two sides, as its parity is the other one."""

    side: Side
    below: Sum | Split
    above: Sum | Split


Argument = Sum | Split


def sums(argument: Argument) -> list[Sum]:
    return [argument] if isinstance(argument, Sum) else sums(argument.below) + sums(argument.above)


def placements(window: Window, member: Pairs, n: int, chosen: Array) -> Iterator[tuple[Array, Array]]:
    """For each place of the window, the `chosen` pairs of it and the pairs of the member that they lie on."""
    for layout in window.layouts:
        owner, *steps = step_table(list(window.walks(layout, n)))
        number = window.pairs.number[np.ix_(owner, owner)]
        a, b = np.nonzero(np.triu(np.append(chosen, False)[number]))
        for shift in layout.shifts(window.tile, n):
            edges = step_edges(window.tile, member, n, steps, shift)
            yield number[a, b], member.number[edges[a], edges[b]]


def horizon(tile: Tile, reach: int, period: int) -> int:
    """Loads repeat from here on. A ring without a twist has two gaps between a pair, and otherwise three."""
    return (2 if tile.ring and not tile.is_twisted else 3) * (reach + 2 * tile.step + period)


@dataclass(frozen=True)
class Case:
    """For all n ≥ `from_n` of one residue, the crossing number is at least slope · n + `constant`."""

    argument: Argument
    from_n: int
    slope: Fraction
    constant: Fraction

    def constant_with(self, slope: Fraction) -> Fraction:
        """With a smaller slope than its own, the bound is no longer whole, and cannot be rounded up."""
        return self.constant if slope == self.slope else min(leaf.constant for leaf in sums(self.argument))

    @property
    def deletions(self) -> Sequence[Deletion]:
        return [deletion for each in sums(self.argument) for deletion, _ in each.deletions]
