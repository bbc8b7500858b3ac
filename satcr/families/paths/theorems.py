"""Theorems 1 and 2 of Asiri et al., by threshold questions: no force is computed further than is needed.

Theorem 1 makes the step of the induction if the middle force is at least a, and the front and end forces add
up to at least a(d − 1) − b. Theorem 2 asks the same of the star-forces, which can be larger: a band with too
few crossings is made up for by a neighbouring band with too many. `windows` defines the forces.
"""

from __future__ import annotations

import time
from collections.abc import Generator
from functools import cached_property
from typing import NamedTuple

from satcr.families.paths.attempt import Attempt, Induction, StepClaim
from satcr.families.paths.proof import ForceArgument
from satcr.families.paths.questions import Oracle, Problem
from satcr.families.paths.windows import PARTS, STAR_OFFSETS, force_instance

PAPER_WINDOWS = ((2, 1), (3, 1), (4, 2))
"""The paper's choices of (d, m)."""


class _Term(NamedTuple):
    """The optimum of a problem, plus an offset."""

    problem: Problem
    offset: int


class _Force:
    """A force, or a star-force: the least of its terms. The first term is about the force itself."""

    def __init__(self, oracle: Oracle, terms: list[_Term]) -> None:
        self.oracle, self.terms = oracle, terms
        self.seconds = 0.0

    def _lower(self, term: _Term) -> float:
        """The force also bounds its plus-force."""
        return max(term.problem.lower, self.terms[0].problem.lower) + term.offset

    @property
    def lower(self) -> float:
        return min(map(self._lower, self.terms))

    @property
    def upper(self) -> float:
        return min(problem.upper + offset for problem, offset in self.terms)

    def plausible(self, at_least: int) -> bool:
        answers = (self.oracle.plausible(problem, at_least - offset) for problem, offset in self.terms)
        return self.upper >= at_least and all(answers)

    def work(self, at_least: int) -> None:
        """One slice, on the first term that is not yet this large."""
        began = time.process_time()
        if self.plausible(at_least):
            for term in self.terms:
                if self._lower(term) < at_least:
                    self.oracle.work(term.problem, at_least - term.offset)
                    break
        self.seconds += time.process_time() - began


class PaperTheorem(Attempt):
    """Theorem 1 where `ell` is None, and otherwise Theorem 2 with l = `ell`."""

    def __init__(self, oracle: Oracle, claim: StepClaim, d: int, m: int, ell: int | None) -> None:
        super().__init__(oracle, claim, d)
        self.m, self.ell = m, ell
        self.n0 = max(claim.n0, d + max(ell or 0, 1) - 1)
        self.kind = "force" if ell is None else "star-force"

    @property
    def title(self) -> str:
        window = f"d = {self.d}, m = {self.m}"
        return f"Theorem 1 with {window}" if self.ell is None else f"Theorem 2 with {window}, l = {self.ell}"

    @cached_property
    def problems(self) -> dict[str, Problem]:
        """By the name of the force. With l = 0, the front's plus-force is its force."""
        names = list(PARTS)
        if self.ell is not None:
            names += [part + "_plus" for part in PARTS if self.ell > 0 or part != "front"]
        return {name: self._problem(name) for name in names}

    def steps(self) -> Generator[None, None, Induction | None]:
        """The ends come before the middle, unless the heuristic refutes the middle at once."""
        front, middle, end = map(self._force, PARTS)
        need = self.a * (self.d - 1) - self.b
        yield
        if middle.plausible(self.a) and not (yield from self._ends(front, end, need)):
            most = front.upper + end.upper
            status = f"the front and end {self.kind}s add up to at most {front.upper} + {end.upper} = {most}"
            self.fail("ends", f"{status}, which is {need - most} short of a(d − 1) − b = {need}")
            return None
        while middle.lower < self.a <= middle.upper:
            self.status = f"the middle {self.kind} is at least {middle.lower}, and must reach {self.a}"
            middle.work(self.a)
            self.note_slope(self.problems["middle"])
            yield
        if middle.upper < self.a:
            status = f"the middle {self.kind} is at most {middle.upper}"
            self.fail("slope", f"{status}, which is {self.a - middle.upper} short of a = {self.a}")
            return None
        self.note_slope(self.problems["middle"])
        return Induction(self.n0, self._argument())

    def _argument(self) -> ForceArgument:
        """A plus-force is left out if no more is known of it than of its force."""
        bounds = {
            name: problem.bound
            for name, problem in self.problems.items()
            if name in PARTS or problem.lower > self.problems[name.removesuffix("_plus")].lower
        }
        return ForceArgument(1 if self.ell is None else 2, self.d, self.m, self.ell or 0, bounds)

    def _ends(self, front: _Force, end: _Force, need: int) -> Generator[None, None, bool]:
        """Whether the two add up to what is needed. Drawings first show how much each can give at most."""
        if front.lower + end.lower < need:
            for term in front.terms + end.terms:
                self.oracle.probe(term.problem)
                yield
        while front.lower + end.lower < need <= front.upper + end.upper:
            self.status = (
                f"the front and end {self.kind}s are at least {front.lower} and {end.lower}, "
                f"and must add up to {need}"
            )
            _raise_one(front, end, need)
            yield
        return front.lower + end.lower >= need

    def _problem(self, name: str) -> Problem:
        instance = force_instance(self.graph, name, self.a, self.d, self.m, self.ell or 0)
        role = f"{name.replace('_', ' ')} force (a = {self.a}, d = {self.d}, m = {self.m})"
        return self.oracle.problem(role, self.d, instance)

    def _force(self, part: str) -> _Force:
        if part + "_plus" not in self.problems:
            return _Force(self.oracle, [_Term(self.problems[part], 0)])
        both = self.problems[part], self.problems[part + "_plus"]
        return _Force(self.oracle, list(map(_Term, both, STAR_OFFSETS[part])))


def _raise_one(front: _Force, end: _Force, need: int) -> None:
    """Work on a force that must rise whatever the other does; else on the one that has had less time."""
    must_reach = {front: need - end.upper, end: need - front.upper}
    unsettled = [force for force in (front, end) if force.lower < force.upper]
    must_rise = [force for force in unsettled if force.lower < must_reach[force]]
    chosen = min(must_rise or unsettled, key=lambda force: force.seconds)
    chosen.work(int(max(must_reach[chosen], chosen.lower + 1)))


def theorems(oracle: Oracle, claim: StepClaim, d: int, m: int) -> list[Attempt]:
    """Both theorems for one window, in the order of their base cases."""
    return [PaperTheorem(oracle, claim, d, m, ell) for ell in (None, *range(d - m + 2))]
