"""A finished lower bound for G + nK1: for each case, the tree of arguments that rules out a counterexample.

An argument may *name* a further star, that is, suppose that it has a certain type. Once that is refuted, the
type is *barred*: no unnamed star has it. Each argument ends in a *count*, a sum of budgets that the types
which remain must exceed. See "The rooted argument" in docs/joins-proof.md.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from satcr.base.compiling import Array
from satcr.families.joins.budgets import BARRED, BudgetSum, Count, JoinClaim, Stage, added_up
from satcr.families.joins.cases import JoinCase, JoinPlacement
from satcr.model.factor import Factor


@dataclass(frozen=True)
class Argument:
    """Why no counterexample is at a stage.

    `singly` deals with the stage's first values of n, one each. For the rest, each of `stars` shows that no
    further star has some type, and `count` that the types which remain exceed the budgets.
    """

    count: Count = ()
    stars: tuple[tuple[int, Argument], ...] = ()
    singly: tuple[Argument, ...] = ()

    def depths(self, named: int = 1) -> Iterator[int]:
        """For this argument and each one within it, the number of named stars."""
        yield named
        for argument in self.singly:
            yield from argument.depths(named)
        for _, argument in self.stars:
            yield from argument.depths(named + 1)


class ClosedCase(NamedTuple):
    """A case of some placement, with its arguments for the odd and for the even n."""

    code: int
    within: int
    odd: Argument
    even: Argument


class ProofSize(NamedTuple):
    """These are the `parameters` of a result."""

    cases: int
    counts: int
    stars: int
    """The most that are named at once."""


@dataclass(frozen=True, eq=False)
class JoinTheorem:
    """cr(`graph` + nK1) is at least `claim`, since every case is closed."""

    graph: Factor
    claim: JoinClaim
    cases: dict[JoinPlacement, list[ClosedCase]]

    @cached_property
    def size(self) -> ProofSize:
        """Each argument ends in one count."""
        closed = [case for cases in self.cases.values() for case in cases]
        depths = [
            depth for case in closed for argument in (case.odd, case.even) for depth in argument.depths()
        ]
        return ProofSize(len(closed), len(depths), max(depths, default=0))

    def replay(self) -> Iterator[tuple[JoinCase, Iterator[ProofLine]]]:
        """Each case with the lines of its proof, which are worked out only as they are asked for."""
        for placement, cases in self.cases.items():
            for closed in cases:
                case = JoinCase(placement, closed.code, closed.within)
                yield case, self._lines(case, closed)

    def _lines(self, case: JoinCase, closed: ClosedCase) -> Iterator[ProofLine]:
        yield from _replay(case, Stage.first(self.claim, 1), first_barred(case), closed.odd)
        yield from _replay(case, Stage.first(self.claim, 2), first_barred(case), closed.even)


def first_barred(case: JoinCase) -> Array:
    """No star crosses G less often than the first."""
    return (case.with_graph < case.with_graph[0]).astype(np.int16) * BARRED


class NoOtherStar(NamedTuple):
    """At the stage's first n all stars are named, and they cost as much as is claimed."""

    stage: Stage


class Supposed(NamedTuple):
    """The lines that follow, with one more star named, refute that an unnamed star has this type."""

    stage: Stage
    star: int


class Counted(NamedTuple):
    """The count that ends a stage."""

    stage: Stage
    argument: Argument
    total: BudgetSum
    least: int | None
    """The least share of an unnamed star, or None if every type is barred."""


ProofLine = NoOtherStar | Supposed | Counted


def _replay(case: JoinCase, stage: Stage, barred: Array, argument: Argument) -> Iterator[ProofLine]:
    """An argument does not store its stages or its barred types. They follow as they did in the search."""
    if stage.unnamed == 0:
        yield NoOtherStar(stage)
        if not stage.onwards:
            return
        stage = stage.from_next_n()
    for single in argument.singly:
        yield from _replay(case, stage.first_n_only(), barred, single)
        stage = stage.from_next_n()
    barred = barred.copy()
    for star, deeper in argument.stars:
        yield Supposed(stage, star)
        yield from _replay(case, stage.naming(star), barred, deeper)
        barred[star] = BARRED
    total = added_up(stage, argument.count)
    least = None if barred.all() else int(total.shares(case, barred).min())
    yield Counted(stage, argument, total, least)
