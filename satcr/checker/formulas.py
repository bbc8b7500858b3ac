"""Formulas in n, such as Z(5, n) + n/2 − 3/2, and how the bounds that were checked for a family read.

A *family* is a graph for each n. Its certificate bounds the crossing number by a formula from below and by
one from above, for all n from some `from_n` on, and may give exact values for single n.
"""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from satcr.checker.reading import field, integer, integers, items, require
from satcr.checker.wording import Proved

LISTED = 40
"""A claim lists the known values up to this n."""
MAX_PERIOD = 840
MAX_M = 1000


def zarankiewicz(m: int, n: int) -> int:
    """Z(m, n), the crossings in Zarankiewicz's drawing of Km,n. It is 0 for m < 3."""
    return (m // 2) * ((m - 1) // 2) * (n // 2) * ((n - 1) // 2)


@dataclass(frozen=True)
class Formula:
    """Z(m, n) + slope · n + constants[n mod period], where the period is the number of constants."""

    slope: Fraction
    constants: tuple[Fraction, ...]
    m: int = 0

    def constant(self, n: int) -> Fraction:
        return self.constants[n % len(self.constants)]

    def at(self, n: int) -> Fraction:
        return zarankiewicz(self.m, n) + self.slope * n + self.constant(n)

    def text(self, n: int) -> str:
        """The formula as it reads for the residue of n."""
        terms = []
        if self.m:
            terms.append(f"Z({self.m}, n)")
        if self.slope == 1:
            terms.append("n")
        elif self.slope.denominator > 1:
            terms.append(f"({self.slope})n")
        elif self.slope:
            terms.append(f"{self.slope}n")
        if self.constant(n) or not terms:
            terms.append(str(self.constant(n)))
        return " + ".join(terms).replace("+ -", "− ").replace("-", "−")

    def to_json(self) -> dict[str, Any]:
        return {"m": self.m, "slope": str(self.slope), "constants": list(map(str, self.constants))}


def fraction(value: Any, what: str) -> Fraction:
    """A fraction from its text, with at most 30 digits above and below."""
    form = isinstance(value, str) and re.fullmatch(r"-?[0-9]{1,30}(/[1-9][0-9]{0,29})?", value)
    require(bool(form), f'{what} must be a fraction as text, such as "-11/3"')
    return Fraction(value)


def read_formula(record: Any) -> Formula:
    """The inverse of `Formula.to_json`."""
    constants = tuple(fraction(c, "a constant") for c in items(field(record, "constants"), "the constants"))
    require(1 <= len(constants) <= MAX_PERIOD, f"a formula has from 1 to {MAX_PERIOD} constants")
    slope = fraction(field(record, "slope"), "the slope")
    return Formula(slope, constants, integer(field(record, "m"), "m", 0, MAX_M))


def read_small_values(entries: Any) -> Iterator[tuple[int, int]]:
    """The entries [n, value] of `small_n`, each of which claims an exact value. They are not checked yet."""
    for entry in items(entries, "the small values"):
        n, value = integers(entry, "a small value", 0, 2**63, 2)
        yield n, value


def values_json(small: Mapping[int, int], by_formula: Mapping[int, int]) -> dict[str, Any]:
    """The fields `small_n` and `values` of a claim, from the exact values that are known in either way."""
    values = {**by_formula, **small}
    return {
        "small_n": {str(n): small[n] for n in sorted(small)},
        "values": {str(n): values[n] for n in sorted(values) if n <= LISTED},
    }


def family_statement(
    name: str, lower: Formula, upper: Formula, from_n: int, small: Mapping[int, int]
) -> Proved:
    """The statement and the claim about the family `name`, to which the caller adds what graph it is.

    The caller has checked ⌈lower⌉ ≤ cr ≤ ⌈upper⌉ for all n ≥ `from_n`, and the exact values `small`.
    """
    period = math.lcm(len(lower.constants), len(upper.constants))
    require(period <= MAX_PERIOD, "the two bounds have too long a period")
    text = f"{_bounds_text(name, lower, upper, period)} for all n ≥ {from_n}"
    text += "".join(f"; {small[n]} at n = {n}" for n in sorted(small))

    exact = {}
    for n in range(from_n, LISTED + 1):
        low, high = max(0, math.ceil(lower.at(n))), math.ceil(upper.at(n))
        if low == high:
            exact[n] = high
    return text, {
        "status": "proved" if all(lower.text(r) == upper.text(r) for r in range(period)) else "open",
        "lower": lower.to_json(),
        "upper": upper.to_json(),
        "from_n": from_n,
        **values_json(small, exact),
    }


def _bounds_text(name: str, lower: Formula, upper: Formula, period: int) -> str:
    """The bounds for each residue of n. Residues whose bounds read alike are named together."""
    residues: dict[str, list[str]] = {}
    for r in range(period):
        low, high = lower.text(r), upper.text(r)
        if any(upper.at(n).denominator > 1 for n in (r, r + period)):
            low, high = f"⌈{low}⌉", f"⌈{high}⌉"
        text = f"cr({name}) = {high}" if low == high else f"{low} ≤ cr({name}) ≤ {high}"
        residues.setdefault(text, []).append(str(r))
    if len(residues) == 1:
        return next(iter(residues))
    return " ".join(f"{text} if n ≡ {' or '.join(these)} (mod {period})," for text, these in residues.items())
