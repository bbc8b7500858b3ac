"""Counters: facts of the form Σ w·x ≤ limit as clauses, by chained totalizers or by binary adders.

A *totalizer* (Bailleux and Boufkhad, 2003) adds its inputs up in a binary tree. Each node has a variable for
each value up to the limit, which says that its sum is at least this. A counter's pairs come in *groups*, and
each group's tree is added to the total of those before it, so that every total on the way can have a limit of
its own. *Adders* compute the bits of the sum, which takes fewer clauses where the weights are large.

Each variable stands for something that x determines. With these meanings, all clauses hold if the facts do.
"""

from __future__ import annotations

from collections import deque
from itertools import accumulate, combinations, pairwise
from typing import Any

from satcr.checker.facts import Derivation, Fact
from satcr.checker.reading import distinct, field, items, require
from satcr.checker.sat.cnf import Cnf, x

Outputs = dict[int, int]
"""For some values, rising, the literal that says: the sum is at least this."""


def add_counter(cnf: Cnf, derivation: Derivation, counter: Any) -> list[Fact]:
    """Add the clauses, and return the facts that they rest on."""
    groups = items(field(counter, "groups"), "the groups")
    require(groups and all(items(group, "a group") for group in groups), "a counter or a group is empty")
    pairs = distinct([p for group in groups for p in group], "the counted pairs", derivation.table.size)
    facts = _read_limits(derivation, field(counter, "limits"), groups, pairs)
    weights = _weights(facts[-1])
    # Weights are positive, so a limit on more groups binds fewer too.
    limits = list(accumulate((-fact.bound for fact in reversed(facts)), min))[::-1]

    require(type(field(counter, "binary")) is bool, "'binary' must be true or false")
    if limits[0] < 0:
        cnf.add()  # no sum is negative
    elif counter["binary"]:
        _at_most(cnf, _adders(cnf, {x(p): weights[p] for p in pairs}), limits[-1])
    else:
        totalizer = _Totalizer(cnf, weights)
        total: Outputs = {}
        for group, limit in zip(groups, limits, strict=True):
            total = totalizer.merge(total, totalizer.tree(group, limit), limit)
    return facts


def _read_limits(derivation: Derivation, limits: Any, groups: list[Any], pairs: list[int]) -> list[Fact]:
    """For each group, a fact that limits the sum up to and with it. For a null, that is the last fact."""
    numbers = items(limits, "the limits", len(groups))
    whole = derivation.fact(numbers[-1])
    weights = _weights(whole)
    is_on_pairs = weights.keys() == set(pairs) and min(weights.values()) > 0
    require(is_on_pairs, "the limit is not on the counted pairs")
    facts = [whole if number is None else derivation.fact(number) for number in numbers]
    for fact, end in zip(facts, accumulate(map(len, groups)), strict=True):
        matches = fact is whole or _weights(fact) == {p: weights[p] for p in pairs[:end]}
        require(matches, "a limit is not on the pairs counted so far")
    return facts


def _weights(fact: Fact) -> dict[int, int]:
    """The w of each pair in the fact −Σ w·x ≥ −limit."""
    return dict(zip(fact.pairs.tolist(), (-fact.coefficients).tolist(), strict=True))


class _Totalizer:
    """Makes the outputs of sums of weighted pairs, and forbids each sum to pass the limit that is given."""

    def __init__(self, cnf: Cnf, weights: dict[int, int]) -> None:
        self.cnf, self.weights = cnf, weights
        self.is_weighted = max(weights.values()) > 1

    def tree(self, pairs: list[int], limit: int) -> Outputs:
        """The sum of these pairs."""
        if len(pairs) > 1:
            half = len(pairs) // 2
            return self.merge(self.tree(pairs[:half], limit), self.tree(pairs[half:], limit), limit)
        [p] = pairs
        if self.weights[p] > limit:
            self.cnf.add(-x(p))
            return {}
        return {self.weights[p]: x(p)}

    def merge(self, a: Outputs, b: Outputs, limit: int) -> Outputs:
        """The sum of two sums: if one is at least i and the other at least j, it is at least i + j."""
        if not a or not b:
            return a or b
        cnf = self.cnf
        cnf.budget.spend(len(a) * len(b))
        sums = {i + j for i in (0, *a) for j in (0, *b)}
        total = {value: cnf.fresh() for value in sorted(sums) if 0 < value <= limit}
        if self.is_weighted:
            for lower, higher in pairwise(total.values()):
                cnf.add(-higher, lower)
        for side in (a, b):
            for i in side:
                cnf.add(-side[i], total[i])
        for i in a:
            for j in b:
                if i + j > limit:
                    cnf.add(-a[i], -b[j])
                    break
                cnf.add(-a[i], -b[j], total[i + j])
        return total


def _adders(cnf: Cnf, weights: dict[int, int]) -> list[int]:
    """The bits of Σ weight · literal, least first. 0 stands for a bit that is always 0."""
    bits: list[int] = []
    column: deque[int] = deque()  # the literals that are still to be added at this bit
    while column or max(weights.values()) >> len(bits):
        column += [literal for literal, weight in weights.items() if (weight >> len(bits)) & 1]
        carries: deque[int] = deque()
        while len(column) > 1:
            digit, carry = _adder(cnf, [column.popleft() for _ in range(min(3, len(column)))])
            column.append(digit)
            carries.append(carry)
        bits.append(column[0] if column else 0)
        column = carries
    return bits


def _adder(cnf: Cnf, inputs: list[int]) -> tuple[int, int]:
    """The two bits of the sum of two or three literals. The carry is true exactly if two of them are."""
    digit, carry = cnf.fresh(), cnf.fresh()
    cnf.xor([digit, *inputs], 0)
    for u, v in combinations(inputs, 2):
        cnf.add(-u, -v, carry)
    for all_but_one in combinations(inputs, len(inputs) - 1):
        cnf.add(*all_but_one, -carry)
    return digit, carry


def _at_most(cnf: Cnf, bits: list[int], limit: int) -> None:
    """A sum is too large if it has a 1 where the limit has a 0, and all the limit's higher 1s."""
    padded = bits + [0] * limit.bit_length()
    ones_of_limit = [j for j in range(limit.bit_length()) if (limit >> j) & 1]
    for i, bit in enumerate(bits):
        too_large = [bit, *(padded[j] for j in ones_of_limit if j > i)]
        if i not in ones_of_limit and 0 not in too_large:
            cnf.add(*(-literal for literal in too_large))
