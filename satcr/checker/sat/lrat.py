"""An LRAT checker (Cruz-Filipe, Heule, Hunt, Kaufmann and Schneider-Kamp, 2017).

An LRAT proof adds and deletes numbered clauses until it has the empty one. An added clause, here called a
*lemma*, must be *RUP*: once it is made false, unit propagation finds a conflict. Or it must be *RAT*: all its
resolvents on its first literal are RUP. Either keeps a satisfiable formula satisfiable (trusted fact 6).

Each lemma comes with *hints*: the numbers of the clauses that become units, in order. So there is no search.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from satcr.checker.reading import Array, require
from satcr.checker.sat.kernels import (
    ADD,
    DELETE,
    INCOMPLETE,
    MALFORMED,
    SPARE_VARIABLES,
    TOO_LARGE,
    Record,
    inner,
    kernel,
    number,
    record,
)

GOING, REFUTED, UNREADABLE, FAILED = range(4)
BYTES_AT_ONCE = 2**22
"""The kernel returns after so much of the proof, which lets Ctrl-C through."""


class LratState(NamedTuple):
    """The proof, the clauses so far, and an assignment that is empty between two lemmas."""

    proof: Array
    clauses: Array  # a 0, and then the literals of the clauses, each clause closed by 0
    start: Array  # by the number of a clause: its place in `clauses`, or 0 if there is no such clause
    true: Array  # by literal
    trail: Array  # the true literals in order
    used: Record  # how much of `proof` has been read, and how much of `clauses` and of `trail` is in use
    lemma: Record  # the `number` of the latest clause; and the `hint` that was read last, as it is written


def check_lrat(formula: Array, variables: int, proof: Array, most: int) -> None:
    """That `proof` refutes `formula`. `most` limits the integers that hold the clauses, and their numbers."""
    require(len(formula) + 2 < most, "the formula expands beyond the limit")
    ends = np.flatnonzero(formula == 0)
    given = len(ends)
    state = LratState(
        proof=proof,
        clauses=np.zeros(min(most, len(formula) + len(proof) + 2), np.int32),
        start=np.zeros(min(most, given + len(proof) + SPARE_VARIABLES), np.int32),
        true=np.zeros(2 * (variables + SPARE_VARIABLES), np.bool_),
        trail=np.zeros(variables + SPARE_VARIABLES, np.int32),
        used=record(proof=0, clauses=len(formula) + 1, trail=0),
        lemma=record(number=given, hint=0),
    )
    state.clauses[1 : len(formula) + 1] = formula
    state.start[1 : given + 1] = np.concatenate(([1], ends + 2))[:-1]

    has_empty_clause = (state.clauses[state.start[1 : given + 1]] == 0).any()
    outcome = REFUTED if has_empty_clause else GOING
    while outcome == GOING and state.used["proof"] < len(proof):
        outcome = _steps(state)
    require(outcome != UNREADABLE, MALFORMED)
    require(outcome != FAILED, f"clause {state.lemma['number']} of the clausal proof does not follow")
    require(outcome == REFUTED, INCOMPLETE)


@kernel
def _steps(s: LratState) -> int:
    """Check the next steps, and return the outcome so far. The number of a clause is written doubled."""
    stop = min(len(s.proof), s.used.proof + BYTES_AT_ONCE)
    while s.used.proof < stop:
        kind = s.proof[s.used.proof]
        s.used.proof += 1
        written = _next(s.proof, s.used)
        while kind == DELETE and 0 < written // 2 < len(s.start):
            s.start[written // 2] = 0
            written = _next(s.proof, s.used)
        if kind == DELETE and written == 0:
            continue
        if kind != ADD or not s.lemma.number < written // 2 < len(s.start):
            return UNREADABLE
        s.lemma.number = written // 2
        c = s.used.clauses
        while True:
            literal = _next(s.proof, s.used)
            if literal == 1 or literal >= len(s.true) or s.used.clauses == len(s.clauses):
                return UNREADABLE
            s.clauses[s.used.clauses] = literal
            s.used.clauses += 1
            if literal == 0:
                break
        if not _follows(s, c):
            return FAILED
        if s.clauses[c] == 0:
            return REFUTED
        s.start[s.lemma.number] = c
    return GOING


@inner
def _follows(s: LratState, c: int) -> bool:
    """Whether the lemma at place c is RUP by its first hints, or else RAT. Reads the hints to their end."""
    follows = _propagate_hints(s, _falsify(s, c, 0))
    if not follows and s.clauses[c]:
        follows = _is_rat(s, s.clauses[c] ^ 1)
    _undo(s, 0)
    while 0 < s.lemma.hint < TOO_LARGE:
        s.lemma.hint = _next(s.proof, s.used)
    return follows and s.lemma.hint == 0


@inner
def _is_rat(s: LratState, opposite: int) -> bool:
    """With the lemma false: whether making false the rest of any clause with `opposite` leads to a conflict.

    The hints for clause d follow the hint −d. These clauses are looked for here, so none can be left out.
    """
    length, follows = s.used.trail, True
    for d in range(s.lemma.number):
        k = s.start[d]
        while s.clauses[k] and s.clauses[k] != opposite:
            k += 1
        if s.clauses[k]:
            conflict = _falsify(s, s.start[d], opposite)
            if s.lemma.hint == 2 * d + 1:
                conflict = _propagate_hints(s, conflict)
            follows = follows and conflict
            _undo(s, length)
    return follows


@inner
def _falsify(s: LratState, k: int, without: int) -> bool:
    """Make the clause at place k false, but for one literal. Returns whether that is a conflict already."""
    while s.clauses[k]:
        literal, k = s.clauses[k], k + 1
        if literal == without:
            continue
        if s.true[literal]:
            return True
        if not s.true[literal ^ 1]:
            _assign(s, literal ^ 1)
    return False


@inner
def _propagate_hints(s: LratState, conflict: bool) -> bool:
    """Propagate positive hints, up to the first number that is not one. Returns whether there is a conflict.

    A useless hint is skipped, and so is every hint once there is a conflict.
    """
    while True:
        hint = _next(s.proof, s.used)
        if hint == 0 or hint % 2 or hint == TOO_LARGE:
            s.lemma.hint = hint
            return conflict
        if conflict or hint // 2 >= s.lemma.number or not s.start[hint // 2]:
            continue
        k, unit, free = s.start[hint // 2], 0, 0  # `free` counts the literals that are not false
        while s.clauses[k]:
            if not s.true[s.clauses[k] ^ 1] and s.clauses[k] != unit:
                unit, free = s.clauses[k], free + 1
            k += 1
        conflict = free == 0
        if free == 1 and not s.true[unit]:
            _assign(s, unit)


@inner
def _next(proof: Array, used: Record) -> int:
    """Read a number."""
    value, used.proof = number(proof, used.proof)
    return value


@inner
def _assign(s: LratState, literal: int) -> None:
    s.true[literal], s.trail[s.used.trail] = True, literal
    s.used.trail += 1


@inner
def _undo(s: LratState, length: int) -> None:
    """Cut the trail back to this length."""
    for i in range(length, s.used.trail):
        s.true[s.trail[i]] = False
    s.used.trail = length
