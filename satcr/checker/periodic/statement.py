"""The certificate of a strip or ring: what its statement needs, and how that reads.

The statement is ⌈lower⌉ ≤ cr(Tn) ≤ ⌈upper⌉ for all n ≥ from_n, with exact values for some single n. From
above, rows of pieces and single drawings cover every n. From below, each residue of n has a case that covers
its large n, and the smaller ones are solved one by one.
"""

from __future__ import annotations

import math
from typing import Any

from satcr.checker.drawing import drawing_cost
from satcr.checker.facts import Lemma
from satcr.checker.formulas import MAX_PERIOD, Formula, family_statement, read_formula
from satcr.checker.guard import check_below_drawings
from satcr.checker.lemmas import reduced_value
from satcr.checker.periodic.argument import ParityCase
from satcr.checker.periodic.pieces import check_upper_bound
from satcr.checker.periodic.tile import Tile, read_tile
from satcr.checker.problem import MAX_TABLE
from satcr.checker.reading import field, integer, integers, items, require, within
from satcr.checker.wording import Proved


def check_periodic(record: Any, lemmas: list[Lemma]) -> Proved:
    """Check a certificate of the kind `periodic`, whose `lemmas` are already checked."""
    with within("the tile"):
        tile = read_tile(field(record, "tile"))
    lower, upper = (read_formula(field(record, key)) for key in ("lower", "upper"))
    require(lower.m == upper.m == 0 and lower.slope >= 0, "a bound is not linear, or falls")
    from_n = integer(field(record, "from_n"), "from_n", 1, MAX_TABLE)
    for n in range(from_n, 2 * tile.step + 1):  # each must be simple, and longer members always are
        tile.member(n)
    drawn = _single_drawings(tile, field(record, "drawings"))
    with within("the upper bound"):
        drawings = check_upper_bound(tile, upper, from_n, record, drawn)
    with within("the lower bound"):
        proved = _LowerBounds(tile, lower, record, lemmas)
        proved.check_from(from_n)
    small = {}
    for entry in items(field(record, "small_n"), "the small values"):
        n, value = integers(entry, "a small value", 0, 2**63, 2)
        require(drawn.get(n) == value <= proved.at(n), f"the value for n = {n} is not proved")
        small[n] = value
    check_below_drawings(lower, from_n, {n: proved.at(n) for n in (*drawn, *proved.solved)}, drawings)

    name, meaning, code = tile.description()
    text, claim = family_statement(name, lower, upper, from_n, small)
    checked = {"vertices": tile.size, "links": list(map(list, tile.links)), "ring": tile.ring}
    checked |= {"spare": tile.spare, "twist": tile.twist}
    return f"{text}, for {meaning}", {"kind": "periodic", "graph6": code, "tile": checked, **claim}


def _single_drawings(tile: Tile, records: Any) -> dict[int, int]:
    """For each n that has a drawing of its own, the fewest crossings."""
    drawn: dict[int, int] = {}
    for drawing in items(records, "the drawings"):
        n = integer(field(drawing, "n"), "a drawing's n", 1, MAX_TABLE)
        with within(f"the drawing for n = {n}"):
            cost = drawing_cost(tile.member(n), drawing)
        drawn[n] = min(cost, drawn.get(n, cost))
    return drawn


class _LowerBounds:
    """`solved` bounds single n, and `by_parity` has those bounds that hold for all parity vectors.

    `cases[r]` covers the large n ≡ r modulo `period`. Its base cases are checked only by `check_from`.
    """

    def __init__(self, tile: Tile, lower: Formula, record: Any, lemmas: list[Lemma]) -> None:
        self.lower = lower
        self.solved: dict[int, int] = {}
        self.by_parity: dict[int, int] = {}
        for entry in items(field(record, "small"), "the solved members"):
            n = integer(field(entry, "n"), "a member's n", 1, MAX_TABLE)
            with within(f"n = {n}"):
                value = reduced_value(tile.member(n), field(entry, "parts"), lemmas) or 0
            self.solved[n] = max(value, self.solved.get(n, 0))
            if all(lemmas[part["lemma"]].by_parity for part in entry["parts"]):
                self.by_parity[n] = max(value, self.by_parity.get(n, 0))

        records = items(field(record, "cases"), "the cases")
        self.period = len(records)
        has_period = 0 < self.period <= MAX_PERIOD and self.period % len(lower.constants) == 0
        require(has_period, "the cases lack the bound's period")
        self.cases: dict[int, ParityCase] = {}
        for r, each in enumerate(records):
            with within(f"case {r}"):
                if each is None:
                    require(lower.slope == 0 and lower.constant(r) <= 0, "only the bound 0 needs no argument")
                else:
                    self.cases[r] = ParityCase(tile, lower, self.period, each, lemmas)
                    require(self.cases[r].from_n % self.period == r, "its first n has another residue")

    def at(self, n: int) -> int:
        """The best lower bound that is proved for n."""
        return max(self.solved.get(n, 0), self._by_case(n))

    def check_from(self, from_n: int) -> None:
        """That cr ≥ ⌈lower⌉ for all n ≥ `from_n`, and that each deletion has its base cases."""
        last = max([from_n, *(case.from_n for case in self.cases.values())])
        for n in range(from_n, last):
            require(self.at(n) >= self.lower.at(n), f"n = {n} is neither solved nor in a case")
        for case in self.cases.values():
            for p in case.deleted:
                for n in range(case.from_n - p, last, self.period):
                    known = max(self.by_parity.get(n, 0), self._by_case(n))
                    require(known >= self.lower.at(n), f"the base case n = {n} is not proved from parity")

    def _by_case(self, n: int) -> int:
        case = self.cases.get(n % self.period)
        return math.ceil(self.lower.at(n)) if case and n >= case.from_n else 0
