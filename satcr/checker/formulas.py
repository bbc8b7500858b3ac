"""Formulas in n, and how the bounds that were checked for a family read."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from satcr.checker.reading import field, integer, items, require
from satcr.checker.wording import Proved

LISTED = 40
MAX_PERIOD = 840


def zarankiewicz(m: int, n: int) -> int:
    return (m // 2) * ((m - 1) // 2) * (n // 2) * ((n - 1) // 2)


@dataclass(frozen=True)
class Formula:
    """Z(m, n) + slope · n + constants[n mod period]."""

    slope: Fraction
    constants: tuple[Fraction, ...]
    m: int = 0

    def constant(self, n: int) -> Fraction:
        return self.constants[n % len(self.constants)]

    def at(self, n: int) -> Fraction:
        return zarankiewicz(self.m, n) + self.slope * n + self.constant(n)

    def text(self, n: int) -> str:
        """For the residue of n."""
        slope = f"({self.slope})" if self.slope.denominator > 1 else "" if self.slope == 1 else self.slope
        terms = [f"Z({self.m}, n)"] * bool(self.m) + [f"{slope}n"] * bool(self.slope)
        terms += [str(self.constant(n))] * bool(self.constant(n) or not terms)
        return " + ".join(terms).replace("+ -", "− ").replace("-", "−")

    def to_json(self) -> dict[str, Any]:
        return {"m": self.m, "slope": str(self.slope), "constants": list(map(str, self.constants))}


def fraction(value: Any, what: str) -> Fraction:
    form = isinstance(value, str) and re.fullmatch(r"-?[0-9]{1,30}(/[1-9][0-9]{0,29})?", value)
    require(bool(form), f'{what} must be a fraction as text, such as "-11/3"')
    return Fraction(value)


def read_formula(record: Any) -> Formula:
    constants = tuple(fraction(c, "a constant") for c in items(field(record, "constants"), "the constants"))
    require(1 <= len(constants) <= MAX_PERIOD, f"a formula has from 1 to {MAX_PERIOD} constants")
    slope = fraction(field(record, "slope"), "the slope")
    return Formula(slope, constants, integer(field(record, "m"), "m", 0, 1000))


def family_statement(
    name: str, lower: Formula, upper: Formula, from_n: int, small: Mapping[int, int]
) -> Proved:
    """The caller has checked ⌈lower⌉ ≤ cr ≤ ⌈upper⌉ for all n ≥ `from_n`, and the exact values `small`."""
    period = math.lcm(len(lower.constants), len(upper.constants))
    require(period <= MAX_PERIOD, "the two bounds have too long a period")
    cases: dict[str, list[str]] = {}
    for r in range(period):
        low, high = lower.text(r), upper.text(r)
        if any(upper.at(n).denominator > 1 for n in (r, r + period)):
            low, high = f"⌈{low}⌉", f"⌈{high}⌉"
        text = f"cr({name}) = {high}" if low == high else f"{low} ≤ cr({name}) ≤ {high}"
        cases.setdefault(text, []).append(str(r))
    parts = [f"{text} if n ≡ {' or '.join(these)} (mod {period})" for text, these in cases.items()]
    text = f"{', '.join(parts)}," if len(cases) > 1 else next(iter(cases))
    text += f" for all n ≥ {from_n}" + "".join(f"; {small[n]} at n = {n}" for n in sorted(small))

    bounds = {n: (math.ceil(lower.at(n)), math.ceil(upper.at(n))) for n in range(from_n, LISTED + 1)}
    values = {n: high for n, (low, high) in bounds.items() if max(0, low) == high} | dict(small)
    return text, {
        "status": "proved" if all(lower.text(r) == upper.text(r) for r in range(period)) else "open",
        "lower": lower.to_json(),
        "upper": upper.to_json(),
        "from_n": from_n,
        "small_n": {str(n): small[n] for n in sorted(small)},
        "values": {str(n): values[n] for n in sorted(values) if n <= LISTED},
    }
