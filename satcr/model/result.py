"""What a search for the optimum of one instance has found: two bounds, and a drawing for the upper one."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Generic, Literal, TypeVar

from satcr.model.drawing import Drawing
from satcr.model.instance import Instance
from satcr.model.pictured import Pictured

if TYPE_CHECKING:
    from satcr.model.proof import LowerBound

Status = Literal["optimal", "infeasible", "bounded"]

RESULT_VERSION = 1


@dataclass(frozen=True)
class Book:
    """A two-page book drawing: vertex v is at `places[v]` on a line, and edge e is an arc on side `pages[e]`.

    It is small however many crossings it has.
    """

    places: tuple[int, ...]
    pages: tuple[int, ...]
    crossings: int


@dataclass(frozen=True)
class Result(Pictured):
    """`lower` ≤ optimum ≤ `upper`, and `drawing` costs `upper`. An infeasible instance has none of them.

    A drawing with millions of crossings is counted but not listed, so there may be `upper` without `drawing`.
    `status` is "optimal" if the bounds meet, "infeasible" if no drawing respects the capacities, and else
    "bounded".

    >>> result = satcr.solve("K3,4")
    >>> result.status, result.lower, result.upper, result.drawing.crossing_count
    ('optimal', 2, 2, 2)
    >>> result.at_most(1), result.at_most(2)
    (False, True)
    """

    name: str
    status: Status
    lower: int | None
    upper: int | None
    seconds: float
    drawing: Drawing | None
    _instance: Instance | None = field(default=None, repr=False, compare=False)

    def at_most(self, cost: int) -> bool | None:
        """Whether some feasible drawing costs at most `cost`, or None where the bounds do not tell."""
        if self.lower is None or self.lower > cost:
            return False
        return True if self.upper is not None and self.upper <= cost else None

    def to_json(self) -> dict[str, Any]:
        """The fields that `satcr solve --json` has for every result."""
        return {
            "version": RESULT_VERSION,
            "name": self.name,
            "status": self.status,
            "lower": self.lower,
            "upper": self.upper,
            "seconds": round(self.seconds, 3),
            "drawing": self.drawing and self.drawing.to_json(),
        }


@dataclass(frozen=True)
class SearchResult(Result):
    """A result with all that stands behind it. Users get only the `Result`, from `for_users`."""

    proof: LowerBound | None = field(default=None, repr=False, compare=False, kw_only=True)
    """The derivation of `lower`."""
    book: Book | None = field(default=None, repr=False, compare=False, kw_only=True)
    """What shows `upper`, where the drawing is too large to list."""
    trouble: BaseException | None = field(default=None, repr=False, compare=False, kw_only=True)
    """What ended the search early, other than the time limit."""

    def for_users(self, instance: Instance) -> Result:
        """Without the proof, which is large, and with the instance, from which a picture is made."""
        return Result(self.name, self.status, self.lower, self.upper, self.seconds, self.drawing, instance)


def instance_of(result: Result) -> Instance | None:
    """What the result is about, if it says. A picture needs this for isolated vertices and capacities."""
    return result._instance


def status_of(lower: int | None, upper: int | None) -> Status:
    if lower is None:
        return "infeasible"
    return "optimal" if lower == upper else "bounded"


T = TypeVar("T")


class Interrupted(KeyboardInterrupt, Generic[T]):
    """Ctrl-C, with the result so far in `partial`.

    >>> try:
    ...     result = satcr.solve("K6")
    ... except satcr.Interrupted as stop:
    ...     result = stop.partial
    >>> result.lower <= 3
    True
    """

    def __init__(self, partial: T) -> None:
        super().__init__(partial)
        self.partial = partial
