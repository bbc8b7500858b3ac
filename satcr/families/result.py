"""What `prove` returns for a family."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal, Protocol

from satcr.base.errors import InputError
from satcr.families.formula import Formula, cases
from satcr.model.drawing import Drawing
from satcr.model.pictured import Pictured

if TYPE_CHECKING:
    from satcr.certificate.records import Record
    from satcr.certificate.steps import Lemmas

FAMILY_VERSION = 1

LISTED = 40
"""`values` goes up to this n."""


class Members(Protocol):
    """The upper bound: a drawing of every member. It is small, and is pickled with its result."""

    @property
    def first_n(self) -> int:
        """The family has a member, a simple graph, for each n from here on."""

    def drawing(self, n: int) -> Drawing: ...


class Proof(Protocol):
    def statement(self, lemmas: Lemmas) -> Record:
        """The certificate's fields, from `kind` on."""


class Theorem(Pictured, ABC):
    """How the result for any family is shown."""

    name: str
    steps: tuple[str, ...]

    @property
    @abstractmethod
    def first_n(self) -> int:
        """The least n for which the family has a member."""

    @abstractmethod
    def value(self, n: int) -> int | None:
        """The crossing number of the member at n, or None where it is not proved."""

    @abstractmethod
    def statement(self) -> str: ...

    @property
    def values(self) -> dict[int, int]:
        return {n: value for n in range(self.first_n, LISTED + 1) if (value := self.value(n)) is not None}

    def text(self) -> str:
        """The statement, and then its proof or what is missing from one."""
        return "\n".join([self.statement(), *(f"  {step}" for step in self.steps)])

    def _check_member(self, n: Any) -> None:
        if type(n) is not int or n < self.first_n:
            raise InputError(f"n must be an integer of at least {self.first_n}, not {n!r}")

    def __repr__(self) -> str:
        return f"<{f'{type(self).__name__} {self.name}'.strip()}: {self.statement()}>"


@dataclass(frozen=True, repr=False)
class FamilyResult(Theorem):
    """For all n ≥ `from_n`, the crossing number lies between `lower` and `upper`. If proved, they are equal.

    `family` is as it was written, with G for the graph `graph6` if one was given apart. `small_n` has the
    exact values that the formulas do not give. `from_n_least` is False if time ran out before `from_n` was as
    small as it can be and `small_n` full. `steps` is the proof, or says what fell short, and `cause` sums
    that up.
    """

    name: str
    family: str
    graph6: str | None
    upper: Formula
    lower: Formula
    from_n: int
    from_n_least: bool
    small_n: Mapping[int, int]
    method: str | None
    parameters: Mapping[str, int]
    cause: str | None
    steps: tuple[str, ...]
    seconds: float
    _members: Members = field(repr=False, compare=False)
    _proof: Proof | None = field(default=None, repr=False, compare=False)

    @property
    def status(self) -> Literal["proved", "open"]:
        return "proved" if self.lower == self.upper else "open"

    @property
    def formula(self) -> str:
        """The crossing number, or if it is open the upper bound."""
        return str(self.upper)

    @property
    def first_n(self) -> int:
        return self._members.first_n

    def value(self, n: int) -> int | None:
        self._check_member(n)
        if n in self.small_n:
            return self.small_n[n]
        return self.upper.at(n) if n >= self.from_n and max(0, self.lower.at(n)) == self.upper.at(n) else None

    def drawing(self, n: int) -> Drawing:
        """The best drawing known of the member at n."""
        self._check_member(n)
        return self._members.drawing(n)

    def statement(self) -> str:
        if self.status == "proved":
            text = f"cr({self.family}) = {self.formula}"
        else:
            period = math.lcm(self.lower.period, self.upper.period)
            pairs = [(self.lower.residue(r), self.upper.residue(r)) for r in range(period)]
            bounds = [f"= {up}" if low == up else f"≥ {low} and ≤ {up}" for low, up in pairs]
            text = f"open: cr({self.family}) {cases(bounds)}"
        text += f"{',' * (' for ' in text)} for n ≥ {self.from_n}"
        return text + "".join(f"; {value} at n = {n}" for n, value in sorted(self.small_n.items()))

    def _statement(self, lemmas: Lemmas) -> Record:
        if self._proof is None:
            raise InputError("this result has no proof: ask for the certificate when proving")
        return self._proof.statement(lemmas)

    def to_json(self) -> dict[str, Any]:
        plain = ("name", "family", "graph6", "status", "formula", "from_n", "from_n_least", "method", "cause")
        return {
            "version": FAMILY_VERSION,
            **{key: getattr(self, key) for key in plain},
            "statement": self.statement(),
            "first_n": self.first_n,
            "upper": self.upper.to_json(),
            "lower": self.lower.to_json(),
            "small_n": by_text(self.small_n),
            "values": by_text(self.values),
            "parameters": dict(self.parameters),
            "seconds": round(self.seconds, 3),
            "steps": list(self.steps),
        }


def by_text(values: Mapping[int, int]) -> dict[str, int]:
    """As JSON holds them."""
    return {str(n): value for n, value in sorted(values.items())}
