"""A backward DRAT checker, after drat-trim (Wetzler, Heule and Hunt, 2014).

A DRAT proof adds and deletes clauses until unit propagation finds a conflict. An added clause, here called a
*lemma*, must be *RUP*: once it is made false, unit propagation finds a conflict. Or it must be *RAT*: all its
resolvents on its first literal are RUP. Either keeps a satisfiable formula satisfiable (trusted fact 6).

A forward pass adds and deletes clauses, unchecked, until there is a conflict. The backward pass undoes this
step by step, and checks each lemma that a conflict has *needed* against the clauses before it. Needed clauses
are propagated first, which keeps them few.

Soundness rests on `_propagate` assigning only what a present clause forces, and on `_need` marking all
the reasons of a conflict. `_propagate` tests each clause that it uses, so a watch that is stale or missing,
or a deletion of the wrong clause, could only reject a proof. No index is checked, so the pool is trusted.

It is all in one file, because compiled code is renewed only when the file of its kernel changes.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from satcr.checker.reading import Array, Rejected, require
from satcr.checker.sat.kernels import (
    ADD,
    DELETE,
    INCOMPLETE,
    MALFORMED,
    SPARE_VARIABLES,
    Record,
    inner,
    kernel,
    number,
    record,
)

# A clause is a place c > 0 in the array `clauses`, and 0 stands for none. These fields follow from c on.
SIZE = 0  # its number of literals
NEEDED = 1  # 1 once a conflict has rested on it
PRESENT = 2  # 1 while it is in the formula
PIVOT = 3  # the literal that the proof wrote first
FIRST = 4  # its literals, in an order that changes: the first two are watched
NEXT_IN_CHAIN = PRESENT  # what that field holds while the proof is being read

STEP = np.dtype([("clause", np.int32), ("trail", np.int32)])
"""`clause` is c to add it, −c to delete it, or 0 to do nothing. `trail` is the trail's length before that."""
WATCH = np.dtype([("clause", np.int32), ("blocker", np.int32)])
"""A clause to visit when a literal becomes false, unless `blocker`, another of its literals, is true."""
WATCH_LIST = np.dtype([("start", np.int32), ("end", np.int32), ("limit", np.int32)])
"""The watches `pool[start:end]`, which have room to grow up to `limit`."""

STEPS_AT_ONCE = 2000
"""A kernel returns after so many steps, which lets Ctrl-C through."""


class DratState(NamedTuple):
    """The clauses, and an assignment of some of their variables."""

    clauses: Array
    true: Array  # by literal
    reason: Array  # by literal: the clause that made it true, until `_need` has marked that; else 0
    trail: Array  # the true literals in order
    watching: Array  # by literal and by NEEDED: the WATCH_LIST of those clauses that watch it
    pool: Array  # of WATCH
    stack: Array  # the clauses that `_need` has yet to mark
    used: Record  # how much of `trail` and of `pool` is in use


class Index(NamedTuple):
    """A hash table that finds the clause to delete by its literals, in any order."""

    chains: Array  # by hash: the latest clause, from which NEXT_IN_CHAIN leads to the others
    seen: Array  # by literal: the stamp of the last deletion that named it


def check_drat(formula: Array, variables: int, proof: Array, most: int) -> None:
    """That `proof` refutes `formula`. `most` limits the integers for the clauses, and for the watches."""
    given = int((formula == 0).sum())
    most_steps = given + len(proof) - int(np.count_nonzero(proof))  # each step ends in a 0
    clauses = np.empty(min(most, len(formula) + len(proof) + FIRST * (most_steps + 1)), np.int32)
    steps = np.empty(min(most // 4, most_steps), STEP)
    index = Index(
        chains=np.zeros(len(steps) // 4 + 1, np.int32),
        seen=np.zeros(2 * (variables + SPARE_VARIABLES), np.int64),
    )
    count, end, largest_literal = _read(formula, proof, clauses, steps, index)
    require(count >= 0, MALFORMED)
    state = new_state(clauses[:end], max(largest_literal, 2 * variables) + 2, min(most // 2, 16 * end))
    try:
        count = _forward(state, steps[:count])
        require(count > 0, INCOMPLETE)
        # The first steps add the formula's own clauses, which need no check.
        for stop in range(count, given, -STEPS_AT_ONCE):
            follows = _backward(state, steps[max(given, stop - STEPS_AT_ONCE) : stop])
            require(follows, "a clause of the clausal proof does not follow")
    except MemoryError:
        raise Rejected("the clausal proof expands beyond the limit") from None


def new_state(clauses: Array, literals: int, watches: int) -> DratState:
    """Nothing is assigned or watched yet. There is room for so many literals and watches."""
    return DratState(
        clauses=clauses,
        true=np.zeros(literals, np.bool_),
        reason=np.zeros(literals, np.int32),
        trail=np.zeros(literals, np.int32),
        watching=np.zeros((literals, 2), WATCH_LIST),
        pool=np.empty(watches, WATCH),
        stack=np.zeros(literals, np.int32),
        used=record(trail=0, pool=0),
    )


# Reading


@kernel
def _read(formula: Array, proof: Array, clauses: Array, steps: Array, index: Index) -> tuple[int, int, int]:
    """Fill `clauses` and `steps`, first from the formula and then from the proof.

    Returns the number of steps, or −1 on failure; the end of the clauses; and a bound on their literals.
    """
    count = in_formula = in_proof = largest = 0
    c = 1
    while in_formula < len(formula) or in_proof < len(proof):
        is_given, kind = in_formula < len(formula), ADD
        if not is_given:
            kind, in_proof = proof[in_proof], in_proof + 1
        size = 0
        while True:
            if is_given:
                literal, in_formula = formula[in_formula], in_formula + 1
            else:
                literal, in_proof = number(proof, in_proof)
            if literal == 1 or literal >= len(index.seen) or c + FIRST + size >= len(clauses):
                return -1, 0, 0
            clauses[c + FIRST + size] = literal
            if literal == 0:
                break
            size, largest = size + 1, max(largest, literal | 1)
        if count == len(steps) or (kind != ADD and kind != DELETE):
            return -1, 0, 0
        clauses[c + SIZE], clauses[c + NEEDED], clauses[c + PIVOT] = size, 0, clauses[c + FIRST]
        chain = _hash(clauses, c) % len(index.chains)
        if kind == ADD:
            clauses[c + NEXT_IN_CHAIN], index.chains[chain] = index.chains[chain], c
            steps[count].clause = c
            count, c = count + 1, c + FIRST + size
        else:
            found = _take_equal(clauses, c, index, chain, in_proof)
            if found:
                steps[count].clause = -found
                count += 1
    for i in range(count):
        clauses[abs(steps[i].clause) + PRESENT] = 0
    return count, c, largest


@inner
def _hash(clauses: Array, c: int) -> int:
    """A sum of scrambled literals, so that their order does not matter."""
    total = 0
    for k in range(c + FIRST, c + FIRST + clauses[c + SIZE]):
        mixed = clauses[k] * 0x9E3779B1 % 2**32
        total += mixed ^ (mixed >> 15)
    return total


@inner
def _take_equal(clauses: Array, c: int, index: Index, chain: int, stamp: int) -> int:
    """Take a clause with the literals of c out of its chain, and return it, or 0. `stamp` must be new."""
    size = clauses[c + SIZE]
    for k in range(c + FIRST, c + FIRST + size):
        index.seen[clauses[k]] = stamp
    previous, d = 0, index.chains[chain]
    while d:
        same = 0
        while same < clauses[d + SIZE] and index.seen[clauses[d + FIRST + same]] == stamp:
            same += 1
        if same == size == clauses[d + SIZE]:
            if previous:
                clauses[previous + NEXT_IN_CHAIN] = clauses[d + NEXT_IN_CHAIN]
            else:
                index.chains[chain] = clauses[d + NEXT_IN_CHAIN]
            return d
        previous, d = d, clauses[d + NEXT_IN_CHAIN]
    return 0


# The two passes


@kernel
def _forward(s: DratState, steps: Array) -> int:
    """Take the steps, unchecked, up to the first conflict. Returns how many that are, or 0 without one."""
    for i in range(len(steps)):
        step = steps[i]
        step.trail = s.used.trail
        c = abs(np.int64(step.clause))
        literals = s.clauses[c + FIRST : c + FIRST + s.clauses[c + SIZE]]
        if step.clause < 0:
            # Solvers delete clauses whose units they go on using. Keeping a clause is always sound.
            for literal in literals:
                if s.true[literal] and s.reason[literal] == c:
                    step.clause = 0
            if step.clause:
                _detach(s, c)
            continue
        # Bring up to two different literals that are not false to the front, to be watched.
        free = 0
        for k in range(len(literals)):
            is_repeated = free == 1 and literals[k] == literals[0]
            if free < 2 and not s.true[literals[k] ^ 1] and not is_repeated:
                literals[k], literals[free] = literals[free], literals[k]
                free += 1
        _attach(s, c)
        conflict = c if free == 0 else 0
        if free == 1 and not s.true[literals[0]]:
            _assign(s, literals[0], c)
            conflict = _propagate(s, step.trail)
        if conflict:
            _need(s, conflict)
            return i + 1
    return 0


@kernel
def _backward(s: DratState, steps: Array) -> bool:
    """Undo these steps, last first. Returns whether each lemma that is needed is RUP or RAT."""
    for i in range(len(steps) - 1, -1, -1):
        c = np.int64(steps[i].clause)
        if c < 0:
            _attach(s, -c)
        elif c > 0:
            _detach(s, c)
            _undo(s, steps[i].trail)
            if s.clauses[c + NEEDED] and not _is_rup(s, c, c, 0) and not _is_rat(s, c):
                return False
    return True


@inner
def _is_rat(s: DratState, c: int) -> bool:
    """Whether the resolvent of clause c on its pivot with each present clause d is RUP."""
    opposite, d = s.clauses[c + PIVOT] ^ 1, 1
    while d < c:
        literals = s.clauses[d + FIRST : d + FIRST + s.clauses[d + SIZE]]
        for literal in literals:
            if literal == opposite and s.clauses[d + PRESENT] and not _is_rup(s, c, d, opposite):
                return False
        d += FIRST + len(literals)
    return s.clauses[c + SIZE] > 0  # the empty clause has no pivot


@inner
def _is_rup(s: DratState, c: int, d: int, without: int) -> bool:
    """Whether unit propagation refutes: all of clause c is false, and so is all of d but `without`.

    What the refutation rests on becomes needed. For clause c alone, d is c and `without` is 0.
    """
    start, refuted = s.used.trail, False
    for clause in (c, d):
        for literal in s.clauses[clause + FIRST : clause + FIRST + s.clauses[clause + SIZE]]:
            if refuted or s.true[literal ^ 1] or (literal == without and clause == d):
                continue
            if s.true[literal]:
                refuted = True
                _need(s, s.reason[literal])
            else:
                _assign(s, literal ^ 1, 0)
    if not refuted:
        conflict = _propagate(s, start)
        refuted = conflict > 0
        _need(s, conflict)
    _undo(s, start)
    return refuted


@inner
def _need(s: DratState, conflict: int) -> None:
    """Mark a clause as needed, and the reasons of its false literals, and so on."""
    s.stack[0] = conflict
    height = 1 if conflict else 0
    while height:
        height -= 1
        c = s.stack[height]
        if not s.clauses[c + NEEDED]:
            _detach(s, c)
            s.clauses[c + NEEDED] = 1
            _attach(s, c)
        for k in range(c + FIRST, c + FIRST + s.clauses[c + SIZE]):
            cause = s.clauses[k] ^ 1
            if s.true[cause] and s.reason[cause]:
                s.stack[height], s.reason[cause] = s.reason[cause], 0
                height += 1


# Unit propagation, with two watched literals in each clause


@inner
def _propagate(s: DratState, start: int) -> int:
    """Propagate the trail from `start` on. Returns a clause that has become false, or 0."""
    clauses, true, pool = s.clauses, s.true, s.pool
    # The trail is walked twice: ahead for the needed clauses, and only when they are done for the others.
    ahead = behind = start
    while behind < s.used.trail:
        if ahead < s.used.trail:
            false, needed, ahead = s.trail[ahead] ^ 1, 1, ahead + 1
        else:
            false, needed, behind = s.trail[behind] ^ 1, 0, behind + 1
        watches = s.watching[false, needed]
        at = watches.start
        while at < watches.end:
            watch, at = pool[at], at + 1
            if true[watch.blocker]:
                continue
            c = watch.clause
            if not clauses[c + PRESENT] or (false != clauses[c + FIRST] and false != clauses[c + FIRST + 1]):
                continue
            other = clauses[c + FIRST] ^ clauses[c + FIRST + 1] ^ false  # the other watched literal
            watch.blocker = other
            if true[other]:
                continue
            k, end = c + FIRST + 2, c + FIRST + clauses[c + SIZE]
            while k < end and (true[clauses[k] ^ 1] or clauses[k] == other):
                k += 1
            if k < end:  # a third literal is not false, and is watched from now on
                clauses[c + FIRST], clauses[c + FIRST + 1], clauses[k] = other, clauses[k], false
                at, watches.end = at - 1, watches.end - 1
                pool[at] = pool[watches.end]
                _watch(s.watching[clauses[c + FIRST + 1], needed], pool, s.used, c, other)
            elif true[other ^ 1]:
                return c
            else:
                _assign(s, other, c)
    return 0


@inner
def _assign(s: DratState, literal: int, reason: int) -> None:
    s.true[literal], s.reason[literal], s.trail[s.used.trail] = True, reason, literal
    s.used.trail += 1


@inner
def _undo(s: DratState, length: int) -> None:
    """Cut the trail back to this length."""
    for i in range(length, s.used.trail):
        s.true[s.trail[i]] = False
    s.used.trail = length


@inner
def _attach(s: DratState, c: int) -> None:
    """Put a clause into the formula. If it has two literals or more, the first two are watched."""
    s.clauses[c + PRESENT] = 1
    for k in range(2 if s.clauses[c + SIZE] > 1 else 0):
        watches = s.watching[s.clauses[c + FIRST + k], s.clauses[c + NEEDED]]
        _watch(watches, s.pool, s.used, c, s.clauses[c + FIRST + 1 - k])


@inner
def _detach(s: DratState, c: int) -> None:
    """Take a clause that is present out of the formula, and its watches out of their lists."""
    s.clauses[c + PRESENT] = 0
    for k in range(2 if s.clauses[c + SIZE] > 1 else 0):
        watches = s.watching[s.clauses[c + FIRST + k], s.clauses[c + NEEDED]]
        watches.end -= 1
        at = watches.end
        while s.pool[at].clause != c:
            at -= 1
        s.pool[at] = s.pool[watches.end]


@inner
def _watch(watches: Record, pool: Array, used: Record, c: int, blocker: int) -> None:
    """Add a watch to a list. A full list first moves to the end of the pool, with twice the room."""
    if watches.end == watches.limit:
        length = watches.end - watches.start
        start, limit = used.pool, used.pool + max(2, 2 * length)
        if limit > len(pool):
            raise MemoryError
        for i in range(length):
            pool[start + i] = pool[watches.start + i]
        watches.start, watches.end, watches.limit = start, start + length, limit
        used.pool = limit
    watch = pool[watches.end]
    watch.clause, watch.blocker = c, blocker
    watches.end += 1
