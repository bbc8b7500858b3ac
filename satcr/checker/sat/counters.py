"""Facts −Σ w·x ≥ −limit as clauses: chained totalizers, or binary adders."""

from __future__ import annotations

from collections import deque
from itertools import accumulate, combinations, pairwise
from typing import Any

from satcr.checker.facts import Derivation, Fact
from satcr.checker.reading import distinct, field, items, require
from satcr.checker.sat.cnf import Cnf

Outputs = dict[int, int]
"""For some values, rising, the literal that says: the sum is at least this."""


def add_counter(cnf: Cnf, derivation: Derivation, counter: Any) -> list[Fact]:
    """Add the clauses, and return the facts that they rest on."""
    groups = items(field(counter, "groups"), "the groups")
    require(groups and all(items(group, "a group") for group in groups), "a counter or a group is empty")
    pairs = distinct([p for group in groups for p in group], "the counted pairs", derivation.table.size)
    numbers = items(field(counter, "limits"), "the limits", len(groups))
    whole = derivation.fact(numbers[-1])
    weights = _weights(whole)
    require(
        weights.keys() == set(pairs) and min(weights.values()) > 0, "the limit is not on the counted pairs"
    )
    facts = [whole if number is None else derivation.fact(number) for number in numbers]
    for fact, end in zip(facts, accumulate(map(len, groups)), strict=True):
        matches = fact is whole or _weights(fact) == {p: weights[p] for p in pairs[:end]}
        require(matches, "a limit is not on the pairs counted so far")
    # Weights are positive, so a limit on more groups binds fewer too.
    limits = list(accumulate((-fact.bound for fact in reversed(facts)), min))[::-1]

    require(type(field(counter, "binary")) is bool, "'binary' must be true or false")
    if limits[0] < 0:
        cnf.add()
    elif counter["binary"]:
        _at_most(cnf, _adders(cnf, {p + 1: weights[p] for p in pairs}), limits[-1])
    else:
        weighted = max(weights.values()) > 1
        total: Outputs = {}
        for group, limit in zip(groups, limits, strict=True):
            total = _merge(cnf, total, _totalizer(cnf, group, weights, limit, weighted), limit, weighted)
    return facts


def _weights(fact: Fact) -> dict[int, int]:
    return dict(zip(fact.pairs.tolist(), (-fact.coefficients).tolist(), strict=True))


def _totalizer(cnf: Cnf, group: list[int], weights: dict[int, int], limit: int, weighted: bool) -> Outputs:
    if len(group) > 1:
        half = len(group) // 2
        left = _totalizer(cnf, group[:half], weights, limit, weighted)
        return _merge(cnf, left, _totalizer(cnf, group[half:], weights, limit, weighted), limit, weighted)
    if weights[group[0]] > limit:
        cnf.add(-(group[0] + 1))
        return {}
    return {weights[group[0]]: group[0] + 1}


def _merge(cnf: Cnf, a: Outputs, b: Outputs, limit: int, weighted: bool) -> Outputs:
    """The outputs of the sum of two sums, which is at most `limit`."""
    if not a or not b:
        return a or b
    cnf.budget.spend(len(a) * len(b))
    sums = {i + j for i in (0, *a) for j in (0, *b)}
    total = {value: cnf.fresh() for value in sorted(sums) if 0 < value <= limit}
    for lower, higher in pairwise(total.values() if weighted else ()):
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
    column: deque[int] = deque()
    while column or max(weights.values()) >> len(bits):
        column += [literal for literal, weight in weights.items() if weight >> len(bits) & 1]
        carries: deque[int] = deque()
        while len(column) > 1:
            inputs = [column.popleft() for _ in range(min(3, len(column)))]
            digit, carry = cnf.fresh(), cnf.fresh()
            cnf.xor([digit, *inputs], 0)
            for u, v in combinations(inputs, 2):
                cnf.add(-u, -v, carry)
            for rest in combinations(inputs, len(inputs) - 1):
                cnf.add(*rest, -carry)
            column.append(digit)
            carries.append(carry)
        bits.append(column[0] if column else 0)
        column = carries
    return bits


def _at_most(cnf: Cnf, bits: list[int], limit: int) -> None:
    """A sum is too large if it has a 1 where the limit has a 0, and all the limit's higher 1s."""
    padded = bits + [0] * limit.bit_length()
    for i, bit in enumerate(bits):
        ones = [bit, *(padded[j] for j in range(i + 1, limit.bit_length()) if limit >> j & 1)]
        if not limit >> i & 1 and all(ones):
            cnf.add(*(-literal for literal in ones))
