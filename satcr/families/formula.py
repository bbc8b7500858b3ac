"""Formulas in n: a slope, a constant for each residue of n, and for joins Zarankiewicz's number.

For example, "3n for even n, 3n + 1 for odd n" has the slope 3 and the constants 0 and 1.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple


def zarankiewicz(m: int, n: int) -> int:
    """Z(m, n), the crossings of the usual drawing of Km,n."""
    return (m // 2) * ((m - 1) // 2) * (n // 2) * ((n - 1) // 2)


class FormulaCase(NamedTuple):
    """One line of a formula as it is written, such as "3n + 1" for "odd n"."""

    value: str
    condition: str
    """Empty if the value is for all n."""


@dataclass(frozen=True)
class Formula:
    """Z(m, n) + slope · n + constants[n mod period]. Build it with `of`, so that equal ones compare equal."""

    slope: Fraction
    constants: tuple[Fraction, ...]
    m: int = 0

    @classmethod
    def of(cls, slope: Fraction | int, constants: Iterable[Fraction | int], m: int = 0) -> Formula:
        """With the shortest period, and with m = 0 wherever Z(m, n) is 0."""
        given = tuple(map(Fraction, constants))
        period = next(p for p in range(1, len(given) + 1) if given[p:] + given[:p] == given)
        return cls(Fraction(slope), given[:period], m if m > 2 else 0)

    @property
    def period(self) -> int:
        return len(self.constants)

    def at(self, n: int) -> int:
        """Rounded up, which a lower bound allows and an exact value does not need."""
        return zarankiewicz(self.m, n) + math.ceil(self.slope * n + self.constants[n % self.period])

    def residue(self, r: int) -> Formula:
        """The formula that this one is for n ≡ r."""
        return Formula(self.slope, (self.constants[r % self.period],), self.m)

    def cases(self) -> list[FormulaCase]:
        """As it is written: in one line where ⌊n/p⌋ or ⌈n/p⌉ allows that, and else by the residue of n."""
        rest = _linear(self.slope, self.constants[0]) if self.period == 1 else self._rounded()
        if rest is None:
            return by_residue([str(self.residue(r)) for r in range(self.period)])
        if not self.m:
            return [FormulaCase(rest, "")]
        return [FormulaCase(f"Z({self.m}, n){_added(rest)}", "")]

    def __str__(self) -> str:
        return in_words(self.cases())

    def _rounded(self) -> str | None:
        """As an + b⌊n/p⌋ + c or an + b⌈n/p⌉ + c with a ≥ 0 and b > 0, which is how papers write joins."""
        p, c = self.period, self.constants[0]
        for left, right, rounding in (("⌊", "⌋", math.floor), ("⌈", "⌉", math.ceil)):
            # What rounding adds to n/p, for each residue. The constants must be c plus b times these.
            errors = [rounding(Fraction(r, p)) - Fraction(r, p) for r in range(p)]
            b = (self.constants[1] - c) / errors[1]
            a = self.slope - b / p
            fits = self.constants == tuple(c + b * error for error in errors)
            if fits and a >= 0 and b > 0 and a.denominator == b.denominator == c.denominator == 1:
                if b > 1 and self.slope.denominator == 1 and not self.m:
                    return None  # "3n + 1 for odd n" is plainer than 2n + 2⌈n/2⌉
                text = _times(int(b), f"{left}n/{p}{right}") + _added(_linear(0, c))
                return f"{_linear(a, 0)} + {text}" if a else text
        return None

    def to_json(self) -> dict[str, Any]:
        """Fractions are text, such as "11/3"."""
        return {"m": self.m, "slope": str(self.slope), "constants": list(map(str, self.constants))}

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> Formula:
        return cls.of(Fraction(data["slope"]), map(Fraction, data["constants"]), data["m"])


def by_residue(values: Sequence[str]) -> list[FormulaCase]:
    """`values[r]` is for the n ≡ r. Residues with equal values make one case."""
    residues: dict[str, list[int]] = {}
    for r, value in enumerate(values):
        residues.setdefault(value, []).append(r)
    if len(residues) == 1:
        return [FormulaCase(values[0], "")]
    return [FormulaCase(value, condition(these, len(values))) for value, these in residues.items()]


def in_words(cases: Iterable[FormulaCase]) -> str:
    """All cases in one line."""
    return ", ".join(f"{case.value} for {case.condition}" if case.condition else case.value for case in cases)


def condition(residues: list[int], period: int) -> str:
    """The n that have these residues, which are not all, in words."""
    if period == 2:
        return "odd n" if residues[0] else "even n"
    return f"n ≡ {' or '.join(map(str, residues))} (mod {period})"


def _linear(slope: Fraction | int, constant: Fraction | int) -> str:
    """Over one denominator: 3n − 5, n/3, (11n − 62)/3."""
    denominator = math.lcm(slope.denominator, constant.denominator)
    a, c = int(slope * denominator), int(constant * denominator)
    number = str(c).replace("-", "−")
    text = _times(a, "n") + _added(number) if a else number
    if denominator == 1:
        return text
    return f"({text})/{denominator}" if a and c else f"{text}/{denominator}"


def _times(factor: int, term: str) -> str:
    return term if factor == 1 else f"{factor}{term}"


def _added(term: str) -> str:
    """A term as it follows another: with its sign as the operator, and left out if it is 0."""
    if term == "0":
        return ""
    return f" − {term[1:]}" if term.startswith("−") else f" + {term}"
