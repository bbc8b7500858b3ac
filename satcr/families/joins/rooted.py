"""The search for a lower bound on cr(G + nK1): name the stars of a least counterexample until none is left.

The argument is *rooted* at the star that crosses G least, and goes through the ways in which G can lie
around it. In each such case an LP looks for a count, a sum of budgets that the other stars must exceed. If
there is none, the LP shows a mixture of types that keeps all budgets. One of these types is then supposed to
occur, and is refuted in the same way, with more budgets at hand since one more star is known. Then that type
is barred, and the LP is asked again. `arguments.py` describes the proof that results.
"""

from __future__ import annotations

from collections.abc import Generator, Iterable
from functools import cache

import numpy as np

from satcr.base.compiling import Array
from satcr.base.deadline import Deadline
from satcr.base.steps import finish
from satcr.families import tuning
from satcr.families.formula import Formula
from satcr.families.joins.arguments import Argument, ClosedCase, JoinTheorem, first_barred
from satcr.families.joins.budgets import BARRED, Budget, JoinClaim, Stage, added_up
from satcr.families.joins.cases import JoinCase, placements
from satcr.families.joins.mixtures import Mixtures
from satcr.families.joins.star_types import types_on
from satcr.model.factor import Factor

PLENTY = 100
"""Types of which a mixture has more stars than this count as equally common."""
AMOUNT_DIGITS = 9
"""So do those whose amounts agree to so many digits."""


class Survivor(Exception):
    """No count rules out these stars. If they cost less than the claim, types alone cannot prove it."""

    def __init__(self, case: JoinCase, stage: Stage) -> None:
        self.case, self.stage = case, stage


class RootedSearch:
    """Tries to prove the claim for this graph. Without `kleitman`, it may not assume Z(m, n)."""

    def __init__(self, graph: Factor, claim: JoinClaim, kleitman: bool = True) -> None:
        self.graph, self.claim, self.kleitman = graph, claim, kleitman
        self.current: tuple[JoinCase, Stage] | None = None
        """What is at hand."""
        self.closed = 0
        """The number of cases that are done."""
        self._recent: dict[tuple[int, int, bool], list[Argument]] = {}
        """The last counts that worked, the latest first: by the number of named stars, n, and `onwards`."""

    def steps(self) -> Generator[None, None, JoinTheorem]:
        """Raises `Survivor` if some case cannot be closed."""
        theorem = JoinTheorem(self.graph, self.claim, {})
        # Only the proof of Kleitman's theorem does without it, and there G has no edge that could be crossed.
        room = self.claim.room if self.kleitman else lambda k: 0
        for placement in placements(self.graph):
            closed = theorem.cases[placement] = []
            codes = yield from placement.codes(room)
            for code, within in codes:
                case = JoinCase(placement, code, within)
                barred = first_barred(case)
                odd = yield from self._refute(case, Stage.first(self.claim, 1), barred)
                even = yield from self._refute(case, Stage.first(self.claim, 2), barred)
                closed.append(ClosedCase(code, within, odd, even))
                self.closed += 1
        return theorem

    def _refute(
        self,
        case: JoinCase,
        stage: Stage,
        barred: Array,
        budgets: Iterable[Budget] = (),
        types: Iterable[int] = (),
    ) -> Generator[None, None, Argument]:
        """`budgets` and `types` are those with which the LP starts."""
        self.current, named = (case, stage), len(stage.stars)
        yield
        if named > tuning.MOST_NAMED_STARS or case.cost(stage.stars) < self.claim.at(named):
            raise Survivor(case, stage)
        if stage.unnamed == 0:
            if not stage.onwards:
                return Argument()
            stage = stage.from_next_n()
        # One count serves all further n only where the claim is its formula, also after deleting stars.
        singly = []
        while stage.onwards and (stage.n <= len(self.claim.small) or stage.unnamed <= self.claim.last_dip):
            singly.append((yield from self._refute(case, stage.first_n_only(), barred)))
            stage = stage.from_next_n()

        recent = self._recent.setdefault((named, stage.n, stage.onwards), [])
        if named == 1 and (known := _recall(recent, case, stage, barred)):
            # Most cases end here. Sharing the one object keeps a proof with a million of them small.
            return Argument(known.count, (), tuple(singly)) if singly else known

        barred, stars = barred.copy(), []
        last_used = [budget for argument in recent[:1] for _, budget in argument.count]
        delete_newest = Budget("induction", (named - 1,))
        mixtures = Mixtures(case, stage, barred, (*budgets, *last_used, delete_newest), types)
        while (count := mixtures.count(self.kleitman)) is None:
            star = self._next_star(case, stage, mixtures)
            deeper = yield from self._refute(
                case, stage.naming(star), barred, mixtures.tight, mixtures.present
            )
            stars.append((star, deeper))
            barred[star] = BARRED
        recent[:] = Argument(count), *recent[: tuning.REMEMBERED_COUNTS]
        return Argument(count, tuple(stars), tuple(singly))

    def _next_star(self, case: JoinCase, stage: Stage, mixtures: Mixtures) -> int:
        """The type in the mixture that crosses what is named least: few types do, and they matter most.

        A type that is named already comes last. Of two that cross as often, the commoner comes first.
        """
        present = mixtures.present
        with_named = types_on(self.graph.order).between(list(stage.stars), present).sum(0)
        crossings = case.with_graph[present] + with_named
        is_named = np.array([star in stage.stars for star in present])
        amounts = np.minimum(mixtures.amounts, PLENTY).round(AMOUNT_DIGITS)
        ranked = np.lexsort((-amounts, crossings, is_named))  # the last key decides first
        return present[ranked[0]]


def _recall(recent: list[Argument], case: JoinCase, stage: Stage, barred: Array) -> Argument | None:
    """A recent argument whose count ends this stage too. It moves to the front."""
    for i, argument in enumerate(recent[: tuning.REMEMBERED_COUNTS]):
        total = added_up(stage, argument.count)
        if total.is_exceeded(case, stage, int(total.shares(case, barred).min())):
            recent.insert(0, recent.pop(i))
            return argument
    return None


def zarankiewicz_claim(m: int) -> JoinClaim:
    """That m vertices and n stars have at least Z(m, n) crossings."""
    return JoinClaim(Formula.of(0, [0], m))


@cache
def kleitman(m: int) -> JoinTheorem:
    """Kleitman's theorem for m = 3 or 5, proved by the same search. For m + 1 it follows by counting."""
    theorem = finish(RootedSearch(Factor(m, ()), zarankiewicz_claim(m), kleitman=False).steps(), Deadline())
    assert theorem is not None
    return theorem
