"""From the duals of a program to integer weights with their lemmas.

A slope must be met exactly, as any error would grow with n. So the multipliers are not merely rounded.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction

import numpy as np

from satcr.base.compiling import Array
from satcr.families.periodic.argument import Side, Sum
from satcr.families.periodic.classes import Cut
from satcr.families.periodic.deletions import Deletion
from satcr.families.periodic.program import ESCAPE, Program, Row, add_rows, new_solver
from satcr.model.proof import LowerBound
from satcr.solver.lp.exact import MinorCut
from satcr.solver.lp.facts import combine

MAX_UNIT = 2**36


def exact_sum(program: Program, slope: Fraction, constant: float | None = None) -> Sum | None:
    """A sum that is at least slope · n + constant from the program's least n on, or that has this slope."""
    rows = [row for row in program.rows if row.idle == 0 and _is_proved(row)]
    if not rows:
        return None
    slopes, constants = np.array([(row.slope, row.constant) for row in rows], float).T
    # Each of these is at most its limit: the loads, and the negated slope and value.
    matrix = np.vstack(
        [np.array([row.loads for row in rows]).T, [ESCAPE * (r.window is None) for r in rows], -slopes]
    )
    limits = np.append(np.ones(len(matrix) - 1), -float(slope))
    if constant is not None:
        matrix = np.vstack([-slopes * program.least - constants, matrix])
        limits = np.append(-float(slope * program.least) - constant, limits)
    for found in _guesses(matrix, limits, np.array([row.dual for row in rows])):
        if min(found) >= 0 and (matrix @ np.array(found, float) < limits + 1e-11).all():
            total = _sum(program, [(row, times) for row, times in zip(rows, found, strict=True) if times])
            if total and total.slope >= slope and total.fits(program.classes.tile, program.classes.n):
                return total
    return None


def _is_proved(row: Row) -> bool:
    cut = row.source
    return not isinstance(cut, MinorCut) or cut.pattern.is_kuratowski or cut.pattern.lemma is not None


def _guesses(matrix: Array, limits: Array, corner: Array) -> Iterator[list[Fraction]]:
    """A corner often has a huge denominator. A point inside can be rounded, but for a few pivots."""
    if unit := _denominator(corner, 10**4):
        yield [Fraction(round(x * unit), unit) for x in corner.tolist()]
    inside = _inside(matrix, limits)
    tight, used = matrix @ inside > limits - 1e-6, np.flatnonzero(inside > 1e-5)
    system, pivots = _eliminated(np.column_stack([matrix[tight][:, used], limits[tight]]), inside[used])
    unit = _denominator(np.unique(system.round(12)), 10**6)
    for grid in (6 * 2**power for power in range(20 if unit else 0)):
        guess = np.zeros(len(inside))
        guess[used] = np.round(inside[used] * grid) / grid
        guess[used[pivots]] = 0
        guess[used[pivots]] = system[:, -1] - system[:, :-1] @ guess[used]
        if unit and guess.min() > -1e-10 and (matrix @ guess < limits + 1e-9).all():
            yield [Fraction(round(x * unit * grid), unit * grid) for x in guess.tolist()]


def _eliminated(system: Array, room: Array) -> tuple[Array, list[int]]:
    """The equations, each solved for its pivot. Small pivots keep the denominator small."""
    pivots: list[int] = []
    while (sizes := np.abs(system[len(pivots) :, :-1])).max(initial=0) > 1e-7:
        i, j = divmod(int(np.argmin(np.where(sizes > 1e-7, sizes * room**-0.1, np.inf))), len(room))
        row = len(pivots)
        system[[row, row + i]] = system[[row + i, row]]
        pivot = system[row] / system[row, j]
        system -= np.outer(system[:, j], pivot)
        system[row] = pivot
        pivots.append(j)
    return system[: len(pivots)], pivots


def _inside(matrix: Array, limits: Array) -> Array:
    """A solution that is tight only where all are. The last limit is approached, as it may leave no room."""
    highs, empty = new_solver("ipm"), np.zeros(0, np.int32)
    highs.setOptionValue("run_crossover", "off")
    highs.setOptionValue("ipm_optimality_tolerance", 1e-11)
    matrix = np.column_stack([matrix, np.append(np.zeros(len(matrix) - 1), -1)])
    count = matrix.shape[1]
    costs = np.append(np.zeros(count - 1), 1)
    highs.addCols(count, costs, np.zeros(count), np.full(count, np.inf), 0, empty, empty, np.zeros(0))
    add_rows(highs, matrix, limits)
    highs.run()
    return np.array(highs.getSolution().col_value[:-1])


def _denominator(values: Array, most: int) -> int | None:
    unit = 1
    for value in values.tolist():
        if abs(value * unit - round(value * unit)) > 1e-9 * unit:
            near = (Fraction(value * unit).limit_denominator(4**power) for power in range(1, 11))
            unit *= next((x.denominator for x in near if abs(x - value * unit) < 1e-9 * unit), most + 1)
            if unit > most:
                return None
    return unit


def _sum(program: Program, terms: Sequence[tuple[Row, Fraction]]) -> Sum | None:
    windows, divisor = program.classes.windows, math.lcm(*(times.denominator for _, times in terms))
    cuts = [
        [
            (row.source, int(times * divisor))
            for row, times in terms
            if row.window == i and isinstance(row.source, Cut)
        ]
        for i in range(len(windows))
    ]
    weights = []
    for window, these in zip(windows, cuts, strict=True):
        totals = np.zeros(len(window.orbits), np.int64)
        for cut, times in these:
            np.add.at(totals, window.orbits.of[cut.pairs], cut.coefficients * times)
        weights.append(
            [
                Fraction(a, b * divisor)
                for a, b in zip(totals.tolist(), window.orbits.size.tolist(), strict=True)
            ]
        )
    others = [(row.source, times) for row, times in terms if row.window is None]
    unit = math.lcm(*(x.denominator for each in weights for x in each), *(x.denominator for _, x in others))
    if unit > MAX_UNIT:
        return None
    lemmas, sides = [], [row.source for row in program.rows if isinstance(row.source, Side)]
    for window, these, each in zip(windows, cuts, weights, strict=True):
        if these:
            target = np.array([int(x * unit) for x in each], np.int64)[window.orbits.of]
            facts, multipliers = (
                [cut.fact if isinstance(cut, MinorCut) else cut for cut, _ in these],
                [times * unit for _, times in these],
            )
            fact = combine(target, facts, multipliers, divisor, window.orbits)
            objective = dict(zip(window.pairs.named(fact.pairs), fact.coefficients.tolist(), strict=True))
            lemmas.append((window, LowerBound(replace(window.instance, weights=objective), fact.bound, fact)))
    return Sum(
        unit,
        tuple(lemmas),
        tuple((term, int(times * unit)) for term, times in others if isinstance(term, Deletion)),
        tuple((side, int(dict(others).get(side, 0) * unit)) for side in sides),
        sum((times * row.slope for row, times in terms), Fraction(0)),
        sum((times * row.constant for row, times in terms), Fraction(0)),
    )
