"""The rooted argument: name the stars of a least counterexample one by one, until a count rules it out."""

from __future__ import annotations

from collections.abc import Generator, Iterable, Iterator
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from satcr.base.compiling import Array
from satcr.families import tuning
from satcr.families.formula import Formula
from satcr.families.joins.budgets import BARRED, Budget, Claim, Count, Stage, added_up
from satcr.families.joins.cases import Case, Placement, placements
from satcr.families.joins.mixtures import Mixtures
from satcr.families.joins.model import types_on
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

    def walk(self, depth: int = 1) -> Iterator[tuple[int, Argument]]:
        """This argument and those within it, each with the number of stars that it names."""
        yield depth, self
        for argument in self.singly:
            yield from argument.walk(depth)
        for _, argument in self.stars:
            yield from argument.walk(depth + 1)


@dataclass(frozen=True, eq=False)
class Theorem:
    """cr(`graph` + nK1) is at least `claim`. A case is (code, crossings within G, for odd n, for even n)."""

    graph: Factor
    claim: Claim
    cases: dict[Placement, list[tuple[int, int, Argument, Argument]]]

    @cached_property
    def size(self) -> dict[str, int]:
        """The cases, the counts that end them, and the most stars that one of these names."""
        rows = [row for rows in self.cases.values() for row in rows]
        depths = [depth for row in rows for argument in row[2:] for depth, _ in argument.walk()]
        return {"cases": len(rows), "counts": len(depths), "stars": max(depths, default=0)}


class Survivor(Exception):
    """No count rules out these stars. If they cost less than the claim, they refute it in the model."""

    def __init__(self, case: Case, stage: Stage) -> None:
        self.case, self.stage = case, stage


class RootedSearch:
    """`current` is the case at hand. Without `kleitman`, the search may not assume Z(m, n)."""

    def __init__(self, graph: Factor, claim: Claim, kleitman: bool = True) -> None:
        self.graph, self.claim, self.kleitman = graph, claim, kleitman
        self.current: tuple[Case, Stage] | None = None
        self.closed = 0
        self._recent: dict[tuple[int, int, bool], list[Argument]] = {}

    def steps(self) -> Generator[None, None, Theorem]:
        """Raises `Survivor`."""
        theorem = Theorem(self.graph, self.claim, {})
        for placement in placements(self.graph):
            rows = theorem.cases[placement] = []
            for code, within in (
                yield from placement.codes(self.claim.room if self.kleitman else lambda k: 0)
            ):
                case = Case(placement, code, within)
                barred = first_barred(case)
                odd = yield from self._refute(case, Stage(self.claim, (0,), 1, True), barred)
                even = yield from self._refute(case, Stage(self.claim, (0,), 2, True), barred)
                rows.append((code, within, odd, even))
                self.closed += 1
        return theorem

    def _refute(
        self,
        case: Case,
        stage: Stage,
        barred: Array,
        budgets: Iterable[Budget] = (),
        types: Iterable[int] = (),
    ) -> Generator[None, None, Argument]:
        self.current, named = (case, stage), len(stage.stars)
        yield
        if named > tuning.MOST_NAMED_STARS or case.cost(stage.stars) < self.claim.at(named):
            raise Survivor(case, stage)
        if stage.others == 0:
            if not stage.onwards:
                return Argument()
            stage = stage._replace(n=stage.n + 2)
        singly = []
        while stage.onwards and (stage.n <= len(self.claim.small) or stage.others <= self.claim.last_dip):
            singly.append((yield from self._refute(case, stage._replace(onwards=False), barred)))
            stage = stage._replace(n=stage.n + 2)

        recent = self._recent.setdefault((named, stage.n, stage.onwards), [])
        for i, argument in enumerate(recent[: tuning.REMEMBERED_COUNTS if named == 1 else 0]):
            total = added_up(stage, argument.count)
            if total.is_exceeded(case, stage, int(total.shares(case, barred).min())):
                recent.insert(0, recent.pop(i))
                return Argument(argument.count, (), tuple(singly)) if singly else argument

        barred, stars = barred.copy(), []
        known = [budget for argument in recent[:1] for _, budget in argument.count]
        mixtures = Mixtures(case, stage, barred, (*budgets, *known, Budget("induction", (named - 1,))), types)
        while (count := mixtures.count(self.kleitman)) is None:
            star = self._next_star(case, stage, mixtures)
            deeper = stage._replace(stars=(*stage.stars, star))
            stars.append(
                (star, (yield from self._refute(case, deeper, barred, mixtures.tight, mixtures.present)))
            )
            barred[star] = BARRED
        recent[:] = Argument(count), *recent[: tuning.REMEMBERED_COUNTS]
        return Argument(count, tuple(stars), tuple(singly))

    def _next_star(self, case: Case, stage: Stage, mixtures: Mixtures) -> int:
        """The type that crosses what is named least: there are few such types, and they matter most."""
        present = mixtures.present
        crossings = case.with_graph[present] + types_on(self.graph.order).between(
            list(stage.stars), present
        ).sum(0)
        twins = [100 * (star in stage.stars) for star in present]
        return present[(crossings + twins - np.minimum(mixtures.amounts, 100) / 1000).argmin()]


def first_barred(case: Case) -> Array:
    """No star crosses G less often than the first."""
    return (case.with_graph < case.with_graph[0]).astype(np.int16) * BARRED


@cache
def kleitman(m: int) -> Theorem:
    """That m = 3 or 5 vertices and n stars cost at least Z(m, n). For m + 1 it follows by counting."""
    steps = RootedSearch(Factor(m, ()), Claim(Formula.of(0, [0], m)), kleitman=False).steps()
    while True:
        try:
            next(steps)
        except StopIteration as stop:
            return stop.value
