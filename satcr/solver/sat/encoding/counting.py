"""Limits Σ w · x ≤ k on the crossings, as `encodings/counting.md` specifies them.

A *totalizer* (Bailleux and Boufkhad, 2003) counts in unary along a binary tree. Each node has an *output* for
each sum that its leaves can make, which is forced to be true once they reach that sum. Here each edge has a
totalizer for its pairs with earlier edges, and these are chained in insertion order. So the solver learns how
many crossings each first part of the graph needs.

With weights this is the generalized totalizer of Joshi, Martins and Manquinho (2015). It has an output
for every sum that can occur, so very large limits go to binary adders instead.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Generator, Mapping, Sequence
from itertools import accumulate, combinations, groupby, pairwise

import numpy as np

from satcr.model.proof import Counter, Fact
from satcr.solver import tuning
from satcr.solver.sat.encoding.cnf import Cnf, pair_variable
from satcr.solver.sat.encoding.insertion_order import InsertionOrder

Outputs = dict[int, int]
"""For each sum that can occur, rising, a literal that is true where the sum is reached."""


def is_unary(fact: Fact) -> bool:
    """Whether totalizers for this limit stay of a sensible size."""
    limit = -fact.bound
    return limit <= tuning.UNARY_MAX_LIMIT and limit * len(fact.pairs) <= tuning.UNARY_MAX_CLAUSES


def plan_counter(order: InsertionOrder, fact: Fact, *prefixes: Fact) -> Counter:
    """Count a fact −Σ w·x ≥ −limit edge by edge: each group is an edge's pairs with earlier edges.

    `prefixes` are further limits, each on the part of that sum among the first few edges.
    """
    inside = order.pairs[np.isin(order.pairs, fact.pairs)].tolist()
    groups = tuple(tuple(group) for _, group in groupby(inside, order.step.__getitem__))
    binary = not is_unary(fact)
    limits = [fact] if binary else [*prefixes, fact]
    # A limit belongs to the link at which the chain has taken in as many pairs as the limit has.
    by_size = {len(limit.pairs): limit for limit in limits}
    return Counter(groups, tuple(by_size.get(size) for size in accumulate(map(len, groups))), binary)


def add_counter(cnf: Cnf, counter: Counter) -> Generator[None, None, Outputs]:
    """Enforce the counter's limits. Returns the outputs of the whole sum, of which adders have none."""
    whole = counter.limits[-1]
    assert whole is not None
    weights = dict(zip(whole.pairs.tolist(), (-whole.coefficients).tolist(), strict=True))
    if any(fact is not None and fact.bound > 0 for fact in counter.limits):  # a limit below 0
        cnf.contradict()
        return {}
    if counter.binary:
        terms = {pair_variable(p): weights[p] for group in counter.groups for p in group}
        _binary_at_most(cnf, _binary_sum(cnf, terms), -whole.bound)
        return {}
    # A limit on a longer prefix binds the shorter ones too.
    limits = [-whole.bound if fact is None else -fact.bound for fact in counter.limits]
    limits = np.minimum.accumulate(limits[::-1])[::-1].tolist()
    weighted = max(weights.values()) > 1
    total: Outputs = {}
    for group, limit in zip(counter.groups, limits, strict=True):
        total = _merge(cnf, total, _totalizer(cnf, group, weights, limit, weighted), limit, weighted)
        yield
    return total


def _totalizer(
    cnf: Cnf, group: Sequence[int], weights: Mapping[int, int], limit: int, weighted: bool
) -> Outputs:
    """The outputs of a balanced tree over these pairs."""
    if len(group) > 1:
        half = len(group) // 2
        left = _totalizer(cnf, group[:half], weights, limit, weighted)
        right = _totalizer(cnf, group[half:], weights, limit, weighted)
        return _merge(cnf, left, right, limit, weighted)
    weight, x = weights[group[0]], pair_variable(group[0])
    if weight > limit:
        cnf.forbid(x)
        return {}
    return {weight: x}


def _merge(cnf: Cnf, a: Outputs, b: Outputs, limit: int, weighted: bool) -> Outputs:
    """The outputs o of the sum of a and b.

    Each output implies the smaller ones: by itself where all weights are 1, and otherwise by a clause.
    """
    if not a or not b:
        return a or b
    sums = {i + j for i in (0, *a) for j in (0, *b)}
    o = {value: cnf.fresh() for value in sorted(sums) if 0 < value <= limit}
    if weighted:
        for smaller, larger in pairwise(o):
            cnf.implies([o[larger]], o[smaller])
    # Most clauses of a formula are made here, so they are written out, which saves a call for each.
    clauses = cnf.clauses
    clauses += [[-a[i], o[i]] for i in a]  # a[i] → o[i]
    clauses += [[-b[j], o[j]] for j in b]  # b[j] → o[j]
    for i in a:
        for j in b:
            if i + j <= limit:
                clauses.append([-a[i], -b[j], o[i + j]])  # a[i] ∧ b[j] → o[i + j]
            else:
                clauses.append([-a[i], -b[j]])  # ¬a[i] ∨ ¬b[j], for the least such j
                break
    return o


def _binary_sum(cnf: Cnf, weights: Mapping[int, int]) -> list[int | None]:
    """The bits of Σ weight · literal, least first; None where a bit is 0."""
    bits: list[int | None] = []
    column: deque[int] = deque()
    while column or any(weight >> len(bits) for weight in weights.values()):
        column += [literal for literal, weight in weights.items() if _has_bit(weight, len(bits))]
        carries: deque[int] = deque()
        while len(column) > 1:
            digit, carry = _adder(cnf, [column.popleft() for _ in range(min(3, len(column)))])
            column.append(digit)
            carries.append(carry)
        bits.append(column[0] if column else None)
        column = carries
    return bits


def _adder(cnf: Cnf, inputs: list[int]) -> tuple[int, int]:
    """The digit and the carry of the sum of two or three literals. The carry says that two are true."""
    digit, carry = cnf.fresh(), cnf.fresh()
    cnf.xor([digit, *inputs], 0)
    for two in combinations(inputs, 2):
        cnf.implies(two, carry)
    for all_but_one in combinations(inputs, len(inputs) - 1):
        cnf.implies([-literal for literal in all_but_one], -carry)
    return digit, carry


def _binary_at_most(cnf: Cnf, bits: list[int | None], limit: int) -> None:
    """A sum is too large if it has a 1 where the limit has a 0, and all the limit's higher 1s."""
    literal_at = {i: bit for i, bit in enumerate(bits) if bit is not None}
    ones = [j for j in range(limit.bit_length()) if _has_bit(limit, j)]
    for i, bit in literal_at.items():
        higher = [j for j in ones if j > i]
        if i not in ones and all(j in literal_at for j in higher):
            cnf.forbid(bit, *(literal_at[j] for j in higher))


def _has_bit(number: int, place: int) -> bool:
    return bool(number >> place & 1)
