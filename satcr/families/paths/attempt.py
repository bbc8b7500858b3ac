"""What the methods for the lower bound of G □ Pn have in common.

Each tries to make the step of an induction: if cr(G □ Pn) ≥ an − b holds at n − 1, it holds at n. Several
of these *attempts* race, so each runs a slice at a time, and can say at any time how far it has come.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Generator
from dataclasses import dataclass
from typing import NamedTuple

from satcr.families.paths.proof import ForceArgument, WindowArgument
from satcr.families.paths.questions import Oracle, Problem

NOT_TRIED = "not tried"


class StepClaim(NamedTuple):
    """cr(G □ Pn) ≥ an − b. `n0` is the least n worth a step: some drawing beats the formula at n0 − 2."""

    a: int
    b: int
    n0: int


@dataclass(frozen=True)
class Induction:
    """`argument` makes the step for every n ≥ `n0`."""

    n0: int
    argument: ForceArgument | WindowArgument


class Attempt(ABC):
    """One method, with windows of length d."""

    def __init__(self, oracle: Oracle, claim: StepClaim, d: int) -> None:
        self.oracle, self.graph, self.d = oracle, oracle.graph, d
        self.a, self.b, self.n0 = claim
        self.status = NOT_TRIED
        """What it is working on, or what fell short."""
        self.cause: str | None = None
        """Why it failed, once it has: "slope", "ends" or "base case"."""
        self.slope = 0
        """A slope s that the middle window has shown, so that cr(G □ Pn) ≥ s·(n − d + 1)."""

    @property
    @abstractmethod
    def title(self) -> str: ...

    @abstractmethod
    def steps(self) -> Generator[None, None, Induction | None]:
        """They return None only after a call of `fail`."""

    def fail(self, cause: str, status: str) -> None:
        self.cause, self.status = cause, status

    def note_slope(self, middle: Problem, unit: int = 1) -> None:
        # An s-restricted drawing is a-restricted too, for any s ≤ a.
        self.slope = max(self.slope, int(min(middle.lower, unit * self.a)) // unit)
