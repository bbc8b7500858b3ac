"""What a census knows of one graph: a line of its `results.jsonl`.

A census proves the formula of one family, such as G □ Pn, for each of many graphs G. A line is the JSON of
that result, with what the census adds: the time that it allowed, and the fate of the certificate. The line of
an attempt that crashed has no bounds, and an `error`.

Lines outlast the release that wrote them. So a record keeps the JSON as it is, fields that this release does
not know included, and gives typed access to it. Each property says what a missing field means.
"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class CensusRecord:
    """`fields` is the JSON object. Its order is kept."""

    fields: Mapping[str, Any]

    def updated(self, **changes: Any) -> CensusRecord:
        """A copy with these JSON fields set."""
        return CensusRecord({**self.fields, **changes})

    def to_json(self) -> dict[str, Any]:
        return dict(self.fields)

    # The graph

    @property
    def graph6(self) -> str:
        """The graph G. A census has one record for each such string."""
        return self.fields["graph6"]

    @property
    def name(self) -> str:
        return self.fields.get("name", "")

    @property
    def family(self) -> str:
        """The first release had only G □ Pn, and did not name it."""
        return self.fields.get("family") or "GxPn"

    # What is known

    @property
    def status(self) -> str:
        """Either "proved" or "open"."""
        return self.fields["status"]

    @property
    def is_proved(self) -> bool:
        return self.status == "proved"

    @property
    def has_bounds(self) -> bool:
        return self.error is None and "lower" in self.fields

    @property
    def statement(self) -> str | None:
        """The theorem, or the bounds, in one line. The first release did not store it."""
        return self.fields.get("statement")

    @property
    def from_n(self) -> int | None:
        """The formula holds from this n on."""
        return self.fields.get("from_n")

    @property
    def from_n_least(self) -> bool | None:
        """False if time ran out while `from_n` was being lowered, and None if the line does not say."""
        return self.fields.get("from_n_least")

    @property
    def small_n(self) -> Mapping[str, int]:
        """The exact values that the formula does not give, by n."""
        return self.fields.get("small_n") or {}

    @property
    def values(self) -> Mapping[str, int]:
        """The crossing numbers that are proved, by n, up to a fixed n."""
        return self.fields.get("values") or {}

    @property
    def method(self) -> str | None:
        return self.fields.get("method")

    @property
    def parameters(self) -> Mapping[str, int]:
        """Those of the method."""
        return self.fields.get("parameters") or {}

    @property
    def steps(self) -> Sequence[str]:
        """The proof in words, or what is missing from one."""
        return self.fields.get("steps") or ()

    @property
    def cause(self) -> str | None:
        """Why the formula is open."""
        return self.fields.get("cause")

    # The attempt

    @property
    def error(self) -> str | None:
        """Why the attempt ended without a result."""
        return self.fields.get("error")

    @property
    def seconds(self) -> float:
        return self.fields["seconds"]

    @property
    def time_limit(self) -> float:
        """The seconds that the attempt was allowed: infinite for no limit, and 0 if the line does not say."""
        limit = self.fields.get("time_limit", 0)
        return math.inf if limit is None else limit

    # The files

    @property
    def certificate_file(self) -> str | None:
        """Relative to the folder of the census."""
        return self.fields.get("certificate")

    @property
    def certificate_checked(self) -> bool | None:
        """Whether the checker accepted the certificate as a proof of this line. None if none was wanted."""
        return self.fields.get("certificate_checked")

    @property
    def certificate_error(self) -> str | None:
        """Why the certificate was not written, or not accepted."""
        return self.fields.get("certificate_error")

    @property
    def drawing_file(self) -> str | None:
        """Relative to the folder of the census."""
        return self.fields.get("drawing")
