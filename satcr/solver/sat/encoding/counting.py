"""Cardinality constraints: a totalizer for each group of pairs, chained in insertion order.

With weights this is the generalized totalizer of Joshi, Martins and Manquinho (2015). It has an output
for every sum that can occur, so very large limits go to binary adders instead.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Generator, Mapping, Sequence
from itertools import accumulate, combinations, groupby, pairwise

import numpy as np

from satcr.model.proof import Counter, Fact
from satcr.solver.sat.encoding.cnf import Cnf
from satcr.solver.sat.encoding.insertion_order import InsertionOrder

Outputs = dict[int, int]
"""For each sum that can occur, rising, a literal that is true where the sum is reached."""

MOST_OUTPUTS, MOST_CLAUSES = 150, 2_000_000


def is_unary(fact: Fact) -> bool:
    """Whether totalizers for this limit stay of a sensible size."""
    return -fact.bound <= MOST_OUTPUTS and -fact.bound * len(fact.pairs) <= MOST_CLAUSES


def counter(order: InsertionOrder, fact: Fact, *prefixes: Fact) -> Counter:
    """Count a fact −Σ w·x ≥ −limit edge by edge: each group is an edge's pairs with earlier edges.

    `prefixes` are further limits, each on the part of that sum among the first few edges.
    """
    inside = order.pairs[np.isin(order.pairs, fact.pairs)].tolist()
    groups = tuple(tuple(group) for _, group in groupby(inside, order.step.__getitem__))
    binary = not is_unary(fact)
    by_size = {len(limit.pairs): limit for limit in (*(() if binary else prefixes), fact)}
    return Counter(groups, tuple(map(by_size.get, accumulate(map(len, groups)))), binary)


def add_counter(cnf: Cnf, counted: Counter) -> Generator[None, None, Outputs]:
    """Enforce the limits on x, where pair p is variable p + 1. Returns the outputs of the whole sum."""
    whole = counted.limits[-1]
    assert whole is not None
    weights = dict(zip(whole.pairs.tolist(), (-whole.coefficients).tolist(), strict=True))
    if any(fact is not None and fact.bound > 0 for fact in counted.limits):
        cnf.clauses.append([])
        return {}
    if counted.binary:
        _at_most(cnf, _add(cnf, {p + 1: weights[p] for group in counted.groups for p in group}), -whole.bound)
        return {}
    # A limit on a longer prefix binds the shorter ones too.
    limits = [-whole.bound if fact is None else -fact.bound for fact in counted.limits]
    limits = np.minimum.accumulate(limits[::-1])[::-1].tolist()
    weighted = max(weights.values()) > 1
    total: Outputs = {}
    for group, limit in zip(counted.groups, limits, strict=True):
        total = _merge(cnf, total, _totalizer(cnf, group, weights, limit, weighted), limit, weighted)
        yield
    return total


def _totalizer(
    cnf: Cnf, group: Sequence[int], weights: Mapping[int, int], limit: int, weighted: bool
) -> Outputs:
    if len(group) > 1:
        half = len(group) // 2
        left = _totalizer(cnf, group[:half], weights, limit, weighted)
        return _merge(cnf, left, _totalizer(cnf, group[half:], weights, limit, weighted), limit, weighted)
    if weights[group[0]] > limit:
        cnf.clauses.append([-(group[0] + 1)])
        return {}
    return {weights[group[0]]: group[0] + 1}


def _merge(cnf: Cnf, a: Outputs, b: Outputs, limit: int, weighted: bool) -> Outputs:
    """a[i] ∧ b[j] → total[i + j], or false above the limit.

    Each output implies the smaller ones: by itself where all weights are 1, and otherwise by a clause.
    """
    if not a or not b:
        return a or b
    sums = {i + j for i in (0, *a) for j in (0, *b)}
    total = {value: cnf.fresh() for value in sorted(sums) if 0 < value <= limit}
    clauses = cnf.clauses
    clauses += [[-higher, lower] for lower, higher in pairwise(total.values())] if weighted else []
    clauses += [[-a[i], total[i]] for i in a]
    clauses += [[-b[j], total[j]] for j in b]
    for i in a:
        for j in b:
            if i + j <= limit:
                clauses.append([-a[i], -b[j], total[i + j]])
            else:
                clauses.append([-a[i], -b[j]])
                break
    return total


def _add(cnf: Cnf, weights: Mapping[int, int]) -> list[int | None]:
    """The bits of Σ weight · literal, least first, by full and half adders; None where a bit is 0."""
    bits: list[int | None] = []
    column: deque[int] = deque()
    while column or any(weight >> len(bits) for weight in weights.values()):
        column += [literal for literal, weight in weights.items() if weight >> len(bits) & 1]
        carries: deque[int] = deque()
        while len(column) > 1:
            inputs = [column.popleft() for _ in range(min(3, len(column)))]
            digit, carry = cnf.fresh(), cnf.fresh()
            cnf.xor([digit, *inputs], 0)
            for u, v in combinations(inputs, 2):
                cnf.clauses.append([-u, -v, carry])
            for rest in combinations(inputs, len(inputs) - 1):
                cnf.clauses.append([*rest, -carry])
            column.append(digit)
            carries.append(carry)
        bits.append(column[0] if column else None)
        column = carries
    return bits


def _at_most(cnf: Cnf, bits: list[int | None], limit: int) -> None:
    """A sum is too large if it has a 1 where the limit has a 0, and all the limit's higher 1s."""
    for i, bit in enumerate(bits):
        higher = [
            bits[j] if j < len(bits) else None for j in range(i + 1, limit.bit_length()) if limit >> j & 1
        ]
        if bit and not limit >> i & 1 and all(higher):
            cnf.clauses.append([-literal for literal in (bit, *higher) if literal])
