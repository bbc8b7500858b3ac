"""Find and prove the formula of a strip or ring: pieces give the formula, and windows the lower bound.

1. A first round of drawing gives a formula, as an upper bound.
2. The lower bounds aim at it, while drawing goes on beside them. A better formula starts them afresh.
3. The n that no argument covers are solved directly, from the largest down.
"""

from __future__ import annotations

from collections.abc import Generator
from contextlib import closing
from fractions import Fraction
from typing import NamedTuple

from satcr.base.scheduler import race
from satcr.families import tuning
from satcr.families.driver import Context
from satcr.families.formula import Formula
from satcr.families.periodic.argument import ParitySplit, ResidueBound, sums
from satcr.families.periodic.cases import Cases
from satcr.families.periodic.explanation import explain
from satcr.families.periodic.family import Periodic
from satcr.families.periodic.kind import PERIODIC
from satcr.families.periodic.lower import LowerBounds
from satcr.families.periodic.pieces import crossing_count
from satcr.families.periodic.proof import PeriodicMembers, PeriodicProof
from satcr.families.periodic.small import SmallPeriodic
from satcr.families.periodic.upper import UpperBounds
from satcr.families.result import Evidence, FamilyResult
from satcr.model.factor import Factor

GRAPH6_VERTICES = 62
"""A result names its G in the short form of graph6 only, which has at most so many vertices."""


class _Proved(NamedTuple):
    """A lower bound for all large n, and for each residue its case, or None where the bound is 0."""

    formula: Formula
    cases: tuple[ResidueBound | None, ...]


class _Range(NamedTuple):
    """Where the crossing number of one member lies."""

    low: int
    high: int


class PeriodicProver:
    """Whenever `steps` is stopped, `result` tells what has been proved so far.

    `tried` has what is proved of each formula that has been the best. `finished` tells whether the search
    for all n has ended by itself.
    """

    def __init__(self, family: Periodic, context: Context) -> None:
        self.family, self.tile, self.report = family, family.tile, context.report
        self.upper = UpperBounds(self.tile, context.settings.seed, context.deadline)
        self.small = SmallPeriodic(self.upper, context)
        self.tried: list[Cases] = []
        self.finished = False

    def steps(self) -> Generator[None]:
        """The three stages that this module lists."""
        self.report("drawing pieces")
        yield from self.upper.round(0)
        with closing(self._later_rounds()) as drawing:
            while not self.tried or self.tried[-1].target != self.upper.tiling.formula:
                yield from self._aim_at_best_formula(drawing)
        self.finished = True
        for n in reversed(range(self.tile.first_n, self._covered_from())):
            low, high = self._range(n)
            if low < high:
                self.report(f"solving n = {n}")
                yield from self.small.settle(n)

    def _later_rounds(self) -> Generator[None]:
        for number in range(1, tuning.PIECE_ROUNDS):
            yield from self.upper.round(number)

    def _aim_at_best_formula(self, drawing: Generator[None]) -> Generator[None]:
        """Until it is proved, it is beaten, or nothing is left to try."""
        cases = Cases(self.tile, self.upper.tiling.formula)
        self.tried.append(cases)
        with closing(LowerBounds(cases, self.small, self.report).steps()) as proving:
            for _ in race([proving, drawing], tuning.PROVING_SHARE):
                if not cases.missing() or cases.target != self.upper.tiling.formula:
                    return
                yield

    def _best_lower_bound(self) -> _Proved:
        """That of the greatest slope, and then of the greatest mean constant."""
        found = [_Proved(Formula.of(0, [0]), (None,)), *filter(None, map(_common_bound, self.tried))]
        return max(
            found, key=lambda each: (each.formula.slope, sum(each.formula.constants) / each.formula.period)
        )

    def _covered_from(self) -> int:
        """From here on, the tiling and the cases speak of every n."""
        cases = self._best_lower_bound().cases
        firsts = (case.from_n - len(cases) + 1 for case in cases if case)
        return max(self.tile.first_n, self.upper.tiling.from_n, *firsts)

    def _range(self, n: int) -> _Range:
        formula, cases = self._best_lower_bound()
        case = cases[n % len(cases)]
        by_case = formula.at(n) if case and n >= case.from_n else 0
        return _Range(max(self.small.lower(n), by_case), crossing_count(self.upper.drawing(n)))

    def result(self) -> FamilyResult:
        """The bounds so far, with their proof."""
        ranges = {n: self._range(n) for n in range(self.tile.first_n, self._covered_from())}
        proof, upper, factor = self._proof(ranges), self.upper.tiling.formula, self.tile.factor
        cause, note = self._cause(proof.lower)
        return FamilyResult(
            graph6=Factor.from_instance(factor).graph6
            if factor and self.tile.size <= GRAPH6_VERTICES
            else None,
            upper=upper,
            lower=proof.lower,
            from_n=proof.from_n,
            from_n_least=proof.lower == upper and all(low == high for low, high in ranges.values()),
            small_n=proof.small_n,
            method=None if cause else _method(proof),
            parameters=_parameters(proof),
            cause=cause,
            steps=(*explain(proof), *note),
            _evidence=Evidence(PERIODIC, proof.members, proof),
        )

    def _proof(self, ranges: dict[int, _Range]) -> PeriodicProof:
        """`ranges` has the n that are not covered. The statement starts as far down as they allow."""
        (lower, cases), upper = self._best_lower_bound(), self.upper.tiling.formula
        from_n = self._covered_from()
        for n, (low, high) in reversed(ranges.items()):
            if not lower.at(n) <= low <= high <= upper.at(n):
                break
            from_n = n
        exact = {n: low for n, (low, high) in ranges.items() if low == high}
        small_n = {n: value for n, value in exact.items() if n < from_n or max(0, lower.at(n)) < upper.at(n)}
        used = [(n, each) for n, each in self.small.bounds.items() if n >= from_n or n in small_n]
        small = tuple((n, each.bound) for n, each in (*used, *self.small.bases.items()))
        return PeriodicProof(self._members(ranges), lower, from_n, cases, small, small_n)

    def _members(self, ranges: dict[int, _Range]) -> PeriodicMembers:
        tiling, drawn = self.upper.tiling, self.upper.drawn.items()
        needed = {n: each for n, each in drawn if n in ranges or crossing_count(each) < tiling.formula.at(n)}
        return PeriodicMembers(self.family, tiling, needed)

    def _cause(self, lower: Formula) -> tuple[str | None, list[str]]:
        """Why the formula is open, in a word and in a line. Neither, if it is proved."""
        upper = self.upper.tiling.formula
        if lower == upper:
            return None, []
        stopped = "" if self.finished else " before the search was stopped"
        if lower.slope == upper.slope:
            return "constant", [f"The slope is proved, but no bound met the best pieces{stopped}."]
        if lower.slope == 0 and stopped:
            return "time", ["The search was stopped before it had a slope."]
        return "slope", [f"No window reached the slope of the best pieces{stopped}."]


def _common_bound(known: Cases) -> _Proved | None:
    """The bound that all residues have, with the least of their slopes."""
    cases = tuple(known.best.get(r) for r in range(known.period))
    slope = min(case.slope if case else Fraction(0) for case in cases)
    # An induction proves its own formula, and no weaker one.
    if any(case and case.deletions and case.slope != slope for case in cases):
        return None
    return _Proved(Formula.of(slope, [case.constant_with(slope) if case else 0 for case in cases]), cases)


def _method(proof: PeriodicProof) -> str:
    arguments = [case.argument for case in proof.cases if case]
    leaves = [leaf for argument in arguments for leaf in sums(argument)]
    used = []
    if any(leaf.windows for leaf in leaves):
        used.append("ring windows" if proof.members.family.tile.ring else "strip windows")
    if any(isinstance(argument, ParitySplit) for argument in arguments):
        used.append("splits")
    if any(leaf.deletions for leaf in leaves):
        used.append("deletions")
    return ", ".join(used) or "planar"


def _parameters(proof: PeriodicProof) -> dict[str, int]:
    """The longest window and the number of sums. Residues may share a sum."""
    leaves = {id(leaf): leaf for case in proof.cases if case for leaf in sums(case.argument)}
    lengths = [window.d for leaf in leaves.values() for window, _ in leaf.windows]
    return {"d": max(lengths), "cases": len(leaves)} if lengths else {}
