"""The exact steps from which every lower bound is derived. No float gets past this module.

Each function makes a `Fact`, a linear inequality on the crossings x with the reason why it holds. Those
reasons are defined in `satcr.model.proof`, and the checker has a rule for each. A step that would be unsound
raises an error here, whether or not a certificate is being written.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from satcr.graphs.automorphisms import few, orbits
from satcr.model.pairs import Pairs
from satcr.model.proof import (
    Assumed,
    Fact,
    Given,
    Ints,
    ParityCut,
    ParityRounding,
    Permutation,
    Reason,
    Refuted,
    Sum,
    contradiction,
)
from satcr.solver.sat.encoding.parity import chords_cross


def at_least(coefficients: Ints, bound: int, reason: Reason) -> Fact:
    """A fact from a coefficient for every pair."""
    used = np.flatnonzero(coefficients)
    return Fact(used, coefficients[used], int(bound), reason)


def assume_at_most(weights: Ints, most: int) -> Fact:
    """The assumption weights · x ≤ most."""
    return at_least(-weights, -most, Assumed())


def refute(assumption: Fact, absurd: Fact) -> Fact:
    """The negation of an assumption c · x ≥ b that led to a contradiction: c · x ≤ b − 1."""
    return Fact(assumption.pairs, -assumption.coefficients, 1 - assumption.bound, Refuted(assumption, absurd))


def capacities(pairs: Pairs) -> list[Fact]:
    """Those capacities that can be exceeded at all."""
    return [
        Fact(numbers, np.full(len(numbers), -1), -most, Given(i))
        for i, (numbers, most) in enumerate(pairs.capacities)
        if most < len(numbers)
    ]


class Orbits:
    """The orbits of the pairs under the group that `symmetries` generate, numbered from 0.

    Pair p lies in the orbit `of[p]`. Each orbit has a `size`, and its least pair as its `leader`.
    """

    def __init__(self, pairs: Pairs, symmetries: Sequence[Permutation] = ()) -> None:
        self.symmetries = tuple(few(symmetries))
        least = orbits(len(pairs), [pairs.images(symmetry) for symmetry in self.symmetries])
        self.leader = np.flatnonzero(least == np.arange(len(pairs)))
        self.of: Ints = np.searchsorted(self.leader, least)
        self.size = np.bincount(self.of)

    def __len__(self) -> int:
        return len(self.leader)


def combine(
    target: Ints, premises: Sequence[Fact], multipliers: Sequence[int], divisor: int, over: Orbits
) -> Fact:
    """The best bound on target · x that this sum gives, averaged `over` orbits on which target is constant.

    Where the sum loads a pair with more than divisor · target, the excess is charged, as x ≤ 1.
    """
    if divisor < 1:
        raise RuntimeError("an unsound sum: please report this bug")
    used = [(fact, int(times)) for fact, times in zip(premises, multipliers, strict=True) if times > 0]
    # Where 64 bits might not do, the sums are taken in Python's own integers.
    largest = sum(times * int(np.abs(fact.coefficients).sum()) for fact, times in used)
    fits = largest + divisor * int(np.abs(target).sum()) < 2**62
    room = (target[over.leader] * over.size).astype(np.int64 if fits else object) * divisor
    for fact, times in used:
        np.subtract.at(room, over.of[fact.pairs], fact.coefficients.astype(room.dtype) * times)
    total = sum(times * fact.bound for fact, times in used) + int(room[room < 0].sum())
    reason = Sum(tuple(fact for fact, _ in used), tuple(times for _, times in used), divisor, over.symmetries)
    return at_least(target, -(-total // divisor), reason)


def scaled(fact: Fact, times: int) -> Fact:
    """The fact, multiplied by a positive integer."""
    if times == 1:
        return fact
    return Fact(fact.pairs, fact.coefficients * times, fact.bound * times, Sum((fact,), (times,)))


def divided(fact: Fact) -> tuple[Fact, int]:
    """The fact over the greatest common divisor of its coefficients, rounded up, and that divisor."""
    divisor = max(1, int(np.gcd.reduce(fact.coefficients)))
    if divisor == 1:
        return fact, 1
    reason = Sum((fact,), (1,), divisor)
    return Fact(fact.pairs, fact.coefficients // divisor, -(-fact.bound // divisor), reason), divisor


def check_parity(pairs: Pairs, chosen: Ints) -> int | None:
    """The parity of the crossings among these pairs if every good drawing has the same; else None.

    Modulo 2, any drawing comes from the one by chords of a circle by moving edges over vertices (Tutte,
    1970). Moving e over v flips e's pairs with the edges at v. So each such move must flip an even number of
    these.
    """
    e, f = pairs.first[chosen], pairs.second[chosen]
    # The four moves that flip each pair, where e over v has the number e · n + v.
    moves = np.concatenate((e[:, None] * pairs.n + pairs.ends[f], f[:, None] * pairs.n + pairs.ends[e]))
    if (np.bincount(moves.ravel()) & 1).any():
        return None
    return int(chords_cross(pairs.ends[e], pairs.ends[f]).sum()) & 1


def parity_cut(pairs: Pairs, check: Ints, signs: Ints) -> Fact:
    """The cut of a parity check, where `signs` is −1 on a subset of the wrong parity and +1 elsewhere.

    It says that the crossings within the check are not exactly that subset.
    """
    flipped = int((signs < 0).sum())
    if check_parity(pairs, check) != 1 - flipped % 2:
        raise RuntimeError("an unsound cut: please report this bug")
    return Fact(check, signs, 1 - flipped, ParityCut())


def lowest_terms(pairs: Pairs, fact: Fact) -> tuple[Fact, int]:
    """As `divided`, with the bound raised to the parity that the sum must have."""
    fact, divisor = divided(fact)
    parity = check_parity(pairs, fact.pairs[fact.coefficients % 2 == 1])
    if len(fact.pairs) and parity is not None and parity != fact.bound % 2:
        fact = Fact(fact.pairs, fact.coefficients, fact.bound + 1, ParityRounding(fact))
    return fact, divisor


def tightened(pairs: Pairs, fact: Fact) -> Fact:
    """The same sum, with its bound raised to a value that it can take."""
    stronger = scaled(*lowest_terms(pairs, fact))
    return stronger if stronger.bound > fact.bound else fact


def clash(one: Fact, other: Fact) -> Fact:
    """The contradiction between a lower and a smaller upper bound on one sum."""
    if one.bound + other.bound <= 0:
        raise RuntimeError("two bounds do not clash: please report this bug")
    return contradiction(Sum((one, other), (1, 1)))
