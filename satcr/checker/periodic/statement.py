"""The statement about a strip or ring: what it needs, and how it reads."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

from satcr.checker.drawing import drawing_cost
from satcr.checker.facts import Lemma
from satcr.checker.formulas import MAX_PERIOD, Formula, family_statement, read_formula
from satcr.checker.guard import check_below_drawings
from satcr.checker.lemmas import reduced_value
from satcr.checker.periodic.argument import Case
from satcr.checker.periodic.pieces import check_upper_bound
from satcr.checker.periodic.tile import Tile, read_tile
from satcr.checker.problem import MAX_TABLE
from satcr.checker.reading import field, integer, integers, items, require, within
from satcr.checker.statements import Proved


def check_periodic(record: Any, lemmas: list[Lemma]) -> Proved:
    with within("the tile"):
        tile = read_tile(field(record, "tile"))
    lower, upper = (read_formula(field(record, key)) for key in ("lower", "upper"))
    require(lower.m == upper.m == 0 and lower.slope >= 0, "a bound is not linear, or falls")
    from_n = integer(field(record, "from_n"), "from_n", 1, MAX_TABLE)
    for n in range(from_n, 2 * tile.step + 1):  # longer members are always simple
        tile.member(n)
    drawn: dict[int, int] = {}
    for drawing in items(field(record, "drawings"), "the drawings"):
        n = integer(field(drawing, "n"), "a drawing's n", 1, MAX_TABLE)
        with within(f"the drawing for n = {n}"):
            cost = drawing_cost(tile.member(n), drawing)
        drawn[n] = min(cost, drawn.get(n, cost))
    with within("the upper bound"):
        drawings = check_upper_bound(tile, upper, from_n, record, drawn)
    with within("the lower bound"):
        least = _check_lower_bound(tile, lower, from_n, record, lemmas)
    small = {}
    for entry in items(field(record, "small_n"), "the small values"):
        n, value = integers(entry, "a small value", 0, 2**63, 2)
        require(drawn.get(n) == value <= least(n), f"the value for n = {n} is not proved")
        small[n] = value
    named = [*drawn, *(entry["n"] for entry in record["small"])]
    check_below_drawings(lower, from_n, {n: least(n) for n in named}, drawings)

    name, meaning, code = tile.description()
    text, claim = family_statement(name, lower, upper, from_n, small)
    checked = {"vertices": tile.size, "links": list(map(list, tile.links)), "ring": tile.ring}
    checked |= {"spare": tile.spare, "twist": tile.twist}
    return f"{text}, for {meaning}", {"kind": "periodic", "graph6": code, "tile": checked, **claim}


def _check_lower_bound(
    tile: Tile, lower: Formula, from_n: int, record: Any, lemmas: list[Lemma]
) -> Callable[[int], int]:
    """That cr ≥ ⌈lower⌉ for n ≥ `from_n`. Returns the best lower bound that is proved for any n."""
    solved: dict[int, int] = {}
    by_parity: dict[int, int] = {}
    for entry in items(field(record, "small"), "the solved members"):
        n = integer(field(entry, "n"), "a member's n", 1, MAX_TABLE)
        with within(f"n = {n}"):
            value = reduced_value(tile.member(n), field(entry, "parts"), lemmas) or 0
        solved[n] = max(value, solved.get(n, 0))
        if all(lemmas[part["lemma"]].by_parity for part in entry["parts"]):
            by_parity[n] = max(value, by_parity.get(n, 0))

    records = items(field(record, "cases"), "the cases")
    period, cases = len(records), {}
    require(
        0 < period <= MAX_PERIOD and period % len(lower.constants) == 0, "the cases lack the bound's period"
    )
    for r, each in enumerate(records):
        with within(f"case {r}"):
            if each is None:
                require(lower.slope == 0 and lower.constant(r) <= 0, "only the bound 0 needs no argument")
            else:
                cases[r] = Case(tile, lower, period, each, lemmas)
                require(cases[r].from_n % period == r, "its first n has another residue")

    def least(n: int, direct: dict[int, int] = solved) -> int:
        covered = n % period in cases and n >= cases[n % period].from_n
        return max(direct.get(n, 0), math.ceil(lower.at(n)) if covered else 0)

    last = max([from_n, *(case.from_n for case in cases.values())])
    for n in range(from_n, last):
        require(least(n) >= lower.at(n), f"n = {n} is neither solved nor in a case")
    for case in cases.values():
        for p in case.deleted:
            for n in range(case.from_n - p, last, period):
                require(
                    least(n, by_parity) >= lower.at(n), f"the base case n = {n} is not proved from parity"
                )
    return least
