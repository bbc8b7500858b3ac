"""What anyone says about an instance's optimum, and whether it can all be true."""

from __future__ import annotations

import csv
import io
import math
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from satcr.base.errors import InputError

INFINITE = ("inf", "infinite", "infeasible")


class Claim(NamedTuple):
    """`lower` ≤ optimum ≤ `upper`. The optimum of an infeasible instance is infinite."""

    source: str
    lower: float
    upper: float = math.inf
    seconds: float | None = None


def contradiction(claims: Iterable[Claim]) -> str | None:
    claims = [Claim("nobody", 0), *claims]
    high, low = max(claims, key=lambda claim: claim.lower), min(claims, key=lambda claim: claim.upper)
    if high.lower <= low.upper:
        return None
    said = "infeasible" if high.lower == math.inf else f"at least {high.lower:.0f}"
    return f"{high.source} says {said}, but {low.source} says at most {low.upper:.0f}"


def number(text: str | float) -> float:
    value = math.inf if str(text).strip().lower() in INFINITE else float(text)
    if not value >= 0:
        raise ValueError(f"{text!r} is not a number of at least 0")
    return value


def read_claims(path: Path) -> dict[str, list[Claim]]:
    """A CSV with the columns graph and lower, and perhaps upper and seconds. A blank cell claims nothing."""
    try:
        data = path.read_bytes()
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}") from None
    text = data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig", errors="replace")
    delimiter = max(",;\t", key=text.partition("\n")[0].count)
    rows = csv.DictReader(io.StringIO(text, newline=""), delimiter=delimiter, restval="")
    claims: dict[str, list[Claim]] = {}
    try:
        rows.fieldnames = [name.strip().lower() for name in rows.fieldnames or ()]
        if not {"graph", "lower"} <= set(rows.fieldnames):
            raise ValueError("the header must name the columns graph and lower")
        for row in rows:
            if None in row:
                raise ValueError("more cells than the header has; quote a name that holds a comma")
            lower, upper, seconds = (row.get(column, "").strip() for column in ("lower", "upper", "seconds"))
            # Optima are whole numbers, and an ILP's dual bound may be off by a rounding error.
            low, high = number(lower or 0), number(upper or "inf")
            claim = Claim(
                path.name,
                low if low == math.inf else math.ceil(low - 1e-4),
                high if high == math.inf else math.floor(high + 1e-4),
                number(seconds) if seconds else None,
            )
            claims.setdefault(row["graph"].strip(), []).append(claim)
    except (ValueError, csv.Error) as error:
        raise InputError(f"{path}, line {max(1, rows.line_num)}: {error}") from None
    return claims
