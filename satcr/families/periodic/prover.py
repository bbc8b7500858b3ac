"""Find and prove the formula of a strip or ring: pieces give the formula, and windows the lower bound."""

from __future__ import annotations

from collections.abc import Generator
from contextlib import closing
from fractions import Fraction

from satcr.families.driver import Context
from satcr.families.formula import Formula
from satcr.families.periodic.argument import Case, Split, sums
from satcr.families.periodic.cases import Cases
from satcr.families.periodic.explanation import explain
from satcr.families.periodic.family import Periodic
from satcr.families.periodic.kind import PERIODIC
from satcr.families.periodic.lower import LowerBounds
from satcr.families.periodic.proof import PeriodicMembers, PeriodicProof
from satcr.families.periodic.small import SmallPeriodic
from satcr.families.periodic.upper import UpperBounds, count
from satcr.families.race import share_time
from satcr.families.result import Evidence, FamilyResult
from satcr.model.factor import Factor

ROUNDS = 6
"""Of drawing, for as long as the formula is not proved."""


class PeriodicProver:
    """Whenever `steps` is stopped, `result` tells what has been proved so far."""

    def __init__(self, family: Periodic, context: Context) -> None:
        self.family, self.tile, self.report = family, family.tile, context.report
        self.upper = UpperBounds(self.tile, context.settings.seed, context.deadline)
        self.small = SmallPeriodic(self.upper, context)
        self.tried: list[Cases] = []
        self.finished = False

    def steps(self) -> Generator[None]:
        self.report("drawing pieces")
        yield from self.upper.round(0)
        with closing(self._draw()) as drawing:
            while not self.tried or self.tried[-1].target != self.upper.tiling.formula:
                self.tried.append(lower := Cases(self.tile, self.upper.tiling.formula))
                with closing(LowerBounds(lower, self.small, self.report).steps()) as proving:
                    for _ in share_time([proving, drawing], 3):
                        if not lower.missing() or lower.target != self.upper.tiling.formula:
                            break
                        yield
        self.finished = True
        for n in reversed(range(self.tile.first_n, self._last())):
            if self._lower_at(n) < self._upper_at(n):
                self.report(f"solving n = {n}")
                yield from self.small.settle(n)

    def _draw(self) -> Generator[None]:
        for number in range(1, ROUNDS):
            yield from self.upper.round(number)

    def _cases(self) -> tuple[Formula, list[Case | None]]:
        """The best lower bound, and the case for each residue that has one."""
        found = [(Formula.of(0, [0]), list[Case | None]([None]))]
        for lower in self.tried:
            cases = [lower.best.get(r) for r in range(lower.period)]
            slope = min(case.slope if case else Fraction(0) for case in cases)
            # An induction proves its own formula, and no weaker one.
            if not any(case and case.deletions and case.slope != slope for case in cases):
                constants = [case.constant_with(slope) if case else 0 for case in cases]
                found.append((Formula.of(slope, constants), cases))
        return max(found, key=lambda each: (each[0].slope, sum(each[0].constants) / each[0].period))

    def _last(self) -> int:
        """From here on, the tiling and the cases speak of every n."""
        cases = self._cases()[1]
        firsts = (case.from_n - len(cases) + 1 for case in cases if case)
        return max(self.tile.first_n, self.upper.tiling.from_n, *firsts)

    def _lower_at(self, n: int) -> int:
        formula, cases = self._cases()
        case = cases[n % len(cases)]
        return max(self.small.lower(n), formula.at(n) if case and n >= case.from_n else 0)

    def _upper_at(self, n: int) -> int:
        return count(self.upper.drawing(n))

    def result(self) -> FamilyResult:
        tile, tiling, (lower, cases) = self.tile, self.upper.tiling, self._cases()
        from_n, upper = self._last(), tiling.formula
        bounds = {n: (self._lower_at(n), self._upper_at(n)) for n in range(tile.first_n, from_n)}
        while from_n - 1 in bounds and lower.at(from_n - 1) <= bounds[from_n - 1][0] <= bounds[from_n - 1][
            1
        ] <= upper.at(from_n - 1):
            from_n -= 1
        exact = {n: low for n, (low, high) in bounds.items() if low == high}
        small_n = {n: value for n, value in exact.items() if n < from_n or max(0, lower.at(n)) < upper.at(n)}
        drawn = {n: each for n, each in self.upper.drawn.items() if n in bounds or count(each) < upper.at(n)}
        members = PeriodicMembers(self.family, tiling, drawn)
        used = [(n, bound) for n, bound in self.small.bounds.items() if n >= from_n or n in small_n]
        small = tuple((n, each.bound) for n, each in (*used, *self.small.bases.items()))
        proof = PeriodicProof(members, lower, from_n, tuple(cases), small, small_n)
        cause, note = self._cause(lower)
        arguments = [case.argument for case in cases if case]
        leaves = [leaf for argument in arguments for leaf in sums(argument)]
        tools = [
            ("ring windows" if tile.ring else "strip windows", any(leaf.windows for leaf in leaves)),
            ("splits", any(isinstance(argument, Split) for argument in arguments)),
            ("deletions", any(leaf.deletions for leaf in leaves)),
        ]
        lengths = [window.d for leaf in leaves for window, _ in leaf.windows]
        return FamilyResult(
            graph6=Factor.from_instance(tile.factor[0]).graph6 if tile.factor and tile.size <= 62 else None,
            upper=upper,
            lower=lower,
            from_n=from_n,
            from_n_least=lower == upper and len(exact) == len(bounds),
            small_n=small_n,
            method=None if cause else ", ".join(name for name, used in tools if used) or "planar",
            parameters={"d": max(lengths), "cases": len({id(leaf) for leaf in leaves})} if lengths else {},
            cause=cause,
            steps=(*explain(proof), *note),
            _evidence=Evidence(PERIODIC, members, proof),
        )

    def _cause(self, lower: Formula) -> tuple[str | None, list[str]]:
        upper = self.upper.tiling.formula
        if lower == upper:
            return None, []
        stopped = "" if self.finished else " before the search was stopped"
        if lower.slope == upper.slope:
            return "constant", [f"The slope is proved, but no bound met the best pieces{stopped}."]
        if lower.slope == 0 and stopped:
            return "time", ["The search was stopped before it had a slope."]
        return "slope", [f"No window reached the slope of the best pieces{stopped}."]
