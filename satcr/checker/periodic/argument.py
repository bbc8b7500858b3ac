"""The lower bound of a strip or ring for all n of one residue: the theorem of docs/periodic-theorems.md.

An *argument* is a tree. An inner node splits the drawings in two by a count of their crossings. A leaf adds
up inequalities loads · x ≥ bound, in which x has the parities of the crossings. If no pair gets a load above
the unit K, then K times the number of crossings is at least the sum of the bounds.

The loads repeat once n is large (Lemma 4), so the argument is checked on finitely many members.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from satcr.checker.facts import Lemma
from satcr.checker.formulas import Formula, fraction
from satcr.checker.periodic.terms import MAX_LOAD, Count, Deletion, Inequality, Member, Window
from satcr.checker.periodic.tile import Tile
from satcr.checker.problem import MAX_COEFFICIENT
from satcr.checker.reading import field, integer, integers, items, require, within

MAX_DEPTH = 60
MAX_MULTIPLIER = 2**50


class ParityCase:
    """That `lower` holds for the n from `from_n` on in steps of `period`. It is checked as it is read.

    It assumes the bound at n − p for each p in `deleted`, which the caller must check. While the argument is
    read, its terms add to `deleted`, and raise `reach` to the longest of theirs.
    """

    def __init__(self, tile: Tile, lower: Formula, period: int, record: Any, lemmas: list[Lemma]) -> None:
        self.tile, self.lower, self.period, self.lemmas = tile, lower, period, lemmas
        self.from_n = integer(field(record, "from_n"), "from_n", 1)
        self.deleted: set[int] = set()
        self.reach = 0
        argument = self.read(field(record, "argument"), 0)
        # Beyond this n, some gap around any pair can be shortened by a period without changing its load.
        gaps = 2 if tile.ring and not tile.is_twisted else 3
        last = max(self.from_n, gaps * (self.reach + 3 * tile.step + period)) + period
        tile.require_small(last)
        for n in range(self.from_n, last + 1, period):
            with within(f"n = {n}"):
                argument.check(Member(tile, n), [])

    def read(self, record: Any, depth: int) -> Split | Sum:
        """An argument that lies beneath `depth` splits."""
        require(type(record) is dict and depth <= MAX_DEPTH, "an argument is no object, or lies too deep")
        return Split(self, record, depth) if "count" in record else Sum(self, record, depth)


class Split:
    """Lemma 3: a count is never slope · n + constant, as every drawing gives it the other parity."""

    def __init__(self, case: ParityCase, record: Any, depth: int) -> None:
        self.count = Count(case.tile, record["count"])
        self.slope = fraction(field(record, "slope"), "the slope")
        self.constant = fraction(field(record, "constant"), "the constant")
        self.below = case.read(field(record, "below"), depth + 1)
        self.above = case.read(field(record, "above"), depth + 1)
        case.reach = max(case.reach, self.count.reach)

    def check(self, member: Member, sides: Sequence[Inequality]) -> None:
        """`sides` are the inequalities that the splits above have assumed."""
        loads, value = self.count.on(member), self.slope * member.at + self.constant
        parity = member.parity(np.flatnonzero(loads % 2))
        require((value - parity) % 2 == 1, "a count can lie on its split")  # so the value is an integer
        self.below.check(member, [*sides, Inequality(-loads, 1 - int(value))])
        self.above.check(member, [*sides, Inequality(loads, 1 + int(value))])


class Sum:
    """A leaf. Its terms add up to loads · x ≥ total, with no load above the unit."""

    def __init__(self, case: ParityCase, record: Any, depth: int) -> None:
        self.lower, self.unit = case.lower, integer(field(record, "unit"), "the unit", 1, MAX_COEFFICIENT)
        self.side_multipliers = integers(field(record, "sides"), "the multipliers", 0, MAX_MULTIPLIER, depth)
        self.terms: list[tuple[Window | Deletion, int]] = []
        for window in items(field(record, "windows"), "the windows"):
            self.terms.append((Window(case.tile, window, case.lemmas, case.period), 1))
        for each in items(field(record, "deletions"), "the deletions"):
            deletion = Deletion(case.tile, each, case.lower)
            self.terms.append((deletion, integer(field(each, "times"), "a multiplier", 0, MAX_MULTIPLIER)))
            case.deleted.add(deletion.reach)
        case.reach = max([case.reach, *(term.reach for term, _ in self.terms)])
        growth, first = case.lower.slope * case.period, case.lower.at(case.from_n)
        self.is_whole = growth.denominator == first.denominator == 1
        """Whether the bound is an integer at each n of the case. Only then may the sum be rounded up."""
        self.margin: Fraction | None = None
        """By how much the sum was above the bound at the n before."""

    def check(self, member: Member, sides: Sequence[Inequality]) -> None:
        """Conditions (2) and (3) of the theorem at one n. It is called for each n in turn."""
        loads, total, largest = np.zeros(member.size, np.int64), 0, 0
        for inequality, times in self._multiples(member, sides):
            largest += times * int(np.abs(inequality.loads).max(initial=0))
            require(largest < MAX_LOAD, "the multipliers are too large")
            loads += times * inequality.loads
            total += times * inequality.bound
        require((loads <= self.unit).all(), "a pair is loaded above the unit")
        # The margin is linear in n, so if it does not fall from one n to the next it never does.
        margin = Fraction(total, self.unit) - self.lower.at(member.at)
        require(margin > -1 if self.is_whole else margin >= 0, "the sum is below the bound")
        require(self.margin is None or margin >= self.margin, "the sum has a smaller slope than the bound")
        self.margin = margin

    def _multiples(self, member: Member, sides: Sequence[Inequality]) -> Iterator[tuple[Inequality, int]]:
        for term, times in self.terms:
            yield term.on(member), times
        yield from zip(sides, self.side_multipliers, strict=True)
