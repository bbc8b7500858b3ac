"""What is known of a family: bounds on its crossing numbers, their proof in words, and the evidence.

Every prover returns a `FamilyResult`, and all of satcr works with that. Users see only its statement. The
drawings and the proof stay behind it as `Evidence`, which internal code reaches by the functions at the end.
"""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, Literal, Protocol, TypeVar

from satcr.base.errors import InputError
from satcr.families.formula import Formula, by_residue, in_words
from satcr.model.drawing import Drawing
from satcr.model.pictured import Pictured

if TYPE_CHECKING:
    from satcr.families.kind import Kind

T = TypeVar("T")

FAMILY_VERSION = 1

LISTED = 40
"""`values` goes up to this n."""


class Members(Protocol):
    """The upper bound: a drawing of every member. It is small, and is pickled with its result."""

    @property
    def first_n(self) -> int:
        """The family has a member, a simple graph, for each n from here on."""

    def drawing(self, n: int) -> Drawing:
        """With the names that the family's construction gives to the vertices."""


@dataclass(frozen=True)
class Evidence:
    """All that stands behind a result, and that users do not see."""

    kind: Kind
    members: Members
    proof: object = None
    """Whatever the kind writes its certificate from. It can be large, so a worker leaves it behind."""
    subgraphs: tuple[str, ...] = ()
    """The subgraphs of G on whose bounds the proof rests, in graph6."""
    trouble: InputError | None = None
    """The failed write that ended the search early."""


class FamilyView(Pictured, ABC):
    """What the two public results share: `FamilyResult`, and `ProductResult`, its view for G □ Pn."""

    name: str
    family: str
    from_n: int
    steps: tuple[str, ...]
    _evidence: Evidence

    @abstractmethod
    def value(self, n: int) -> int | None:
        """The crossing number of the member at n, or None where it is not proved."""

    @abstractmethod
    def statement(self) -> str:
        """The formula or the bounds, in one line."""

    @abstractmethod
    def to_json(self) -> dict[str, Any]:
        """The fields that `--json` prints."""

    @property
    def first_n(self) -> int:
        """The least n for which the family has a member."""
        return self._evidence.members.first_n

    @property
    def values(self) -> dict[int, int]:
        """The crossing numbers that are proved, up to n = 40."""
        return {n: value for n in range(self.first_n, LISTED + 1) if (value := self.value(n)) is not None}

    def drawing(self, n: int) -> Drawing:
        """The best drawing known of the member at n."""
        self._check_member(n)
        return self._evidence.members.drawing(n)

    def text(self) -> str:
        """The statement, and then its proof or what is missing from one."""
        return "\n".join([self.statement(), *(f"  {step}" for step in self.steps)])

    def _check_member(self, n: Any) -> None:
        if type(n) is not int or n < self.first_n:
            raise InputError(f"n must be an integer of at least {self.first_n}, not {n!r}")

    def __repr__(self) -> str:
        title = f"{type(self).__name__} {self.name}".strip()
        return f"<{title}: {self.statement()}>"


@dataclass(frozen=True, repr=False, kw_only=True)
class FamilyResult(FamilyView):
    """For all n ≥ `from_n`, the crossing number lies between `lower` and `upper`. If proved, they are equal.

    `family` is as it was written, with G for the graph `graph6` if one was given apart. `small_n` has the
    exact values that the formulas do not give. `from_n_least` is False if time ran out before `from_n` was as
    small as it can be and `small_n` full. `steps` is the proof, or says what fell short, and `cause` sums
    that up. A proved result has no `cause`, and an open one no `method`.

    >>> result = satcr.prove("K4xCn")
    >>> result.formula, result.from_n, result.drawing(5).crossing_count
    ('3n', 3, 15)
    """

    name: str = ""
    family: str = ""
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
    seconds: float = 0.0
    _evidence: Evidence = field(repr=False, compare=False)

    @property
    def status(self) -> Literal["proved", "open"]:
        """Equal bounds are not enough: a prover may know a lower bound that it cannot yet certify."""
        return "proved" if self.lower == self.upper and self.cause is None else "open"

    @property
    def formula(self) -> str:
        """The crossing number, or if it is open the upper bound."""
        return str(self.upper)

    def value(self, n: int) -> int | None:
        """The crossing number of the member at n, or None where it is not proved."""
        self._check_member(n)
        if n in self.small_n:
            return self.small_n[n]
        return self.upper.at(n) if n >= self.from_n and max(0, self.lower.at(n)) == self.upper.at(n) else None

    def statement(self) -> str:
        """The formula or the bounds, in one line."""
        if self.status == "proved":
            head, cases = f"cr({self.family}) =", self.upper.cases()
        else:
            period = math.lcm(self.lower.period, self.upper.period)
            pairs = [(self.lower.residue(r), self.upper.residue(r)) for r in range(period)]
            bounds = [f"= {up}" if low == up else f"≥ {low} and ≤ {up}" for low, up in pairs]
            head, cases = f"open: cr({self.family})", by_residue(bounds)
        comma = "," if len(cases) > 1 else ""
        small = "".join(f"; {value} at n = {n}" for n, value in sorted(self.small_n.items()))
        return f"{head} {in_words(cases)}{comma} for n ≥ {self.from_n}{small}"

    def to_json(self) -> dict[str, Any]:
        """The fields that `--json` prints."""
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
    """With each n as text, as JSON holds them."""
    return {str(n): value for n, value in sorted(values.items())}


def for_users(result: FamilyResult) -> FamilyView:
    """The result as `prove` returns and prints it."""
    return evidence_of(result).kind.presentation.view(result)


def evidence_of(result: FamilyView) -> Evidence:
    """The way in for internal code."""
    return result._evidence


def with_evidence(result: FamilyResult, **changes: Any) -> FamilyResult:
    """The same result, with some fields of its `Evidence` replaced."""
    return replace(result, _evidence=replace(evidence_of(result), **changes))


def members_of(result: FamilyView, expected: type[T]) -> T:
    """The drawings, for code that knows the result's kind and so their class."""
    members = evidence_of(result).members
    assert isinstance(members, expected)
    return members


def proof_of(result: FamilyView, expected: type[T], wanted: str = "certificate") -> T:
    """The proof, likewise. `wanted` names what cannot be written if a worker has left the proof behind."""
    proof = evidence_of(result).proof
    if not isinstance(proof, expected):
        raise InputError(f"this result has no proof: ask for the {wanted} when proving")
    return proof
