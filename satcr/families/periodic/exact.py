"""From the duals of a `WeightProgram` to windows with integer weights and proved lemmas.

A slope must be met exactly, as any error would grow with n. So the multipliers are not merely rounded, but
replaced by fractions that solve the dual program. The weights of a window are then the sum of its cuts, and
the same sum, done in integers, is the proof of its lemma.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

import numpy as np

from satcr.families.periodic.argument import Side, WindowSum
from satcr.families.periodic.classes import Cut
from satcr.families.periodic.deletions import Deletion
from satcr.families.periodic.program import Constraint, WeightProgram
from satcr.families.periodic.rational import guesses
from satcr.families.periodic.windows import Window
from satcr.model.proof import LowerBound
from satcr.solver.lp.exact import MinorCut
from satcr.solver.lp.facts import combine

MAX_UNIT = 2**36
"""The checker takes weights up to 2**40."""

FLOAT_ERROR = 1e-11
"""A guess that exceeds a limit by more is not worth the exact test."""


def exact_sum(program: WeightProgram, slope: Fraction, constant: float | None = None) -> WindowSum | None:
    """A sum that is at least slope · n + constant from the program's least n on, or that has this slope."""
    rows = [row for row in program.rows if row.idle == 0 and _is_proved(row)]
    if not rows:
        return None
    slopes, constants = np.array([(row.slope, row.constant) for row in rows], float).T
    # Each of these is at most its limit: the loads, and the negated slope and value.
    matrix = np.vstack([np.array([row.loads for row in rows]).T, [row.escape for row in rows], -slopes])
    limits = np.append(np.ones(len(matrix) - 1), -float(slope))
    if constant is not None:
        matrix = np.vstack([-slopes * program.least - constants, matrix])
        limits = np.append(-float(slope * program.least) - constant, limits)
    for found in guesses(matrix, limits, np.array([row.dual for row in rows])):
        if min(found) >= 0 and (matrix @ np.array(found, float) < limits + FLOAT_ERROR).all():
            total = _sum(program, {row: times for row, times in zip(rows, found, strict=True) if times})
            if total and total.slope >= slope and total.fits(program.classes.tile, program.classes.n):
                return total
    return None


def _is_proved(row: Constraint) -> bool:
    cut = row.source
    return not isinstance(cut, MinorCut) or cut.pattern.is_kuratowski or cut.pattern.lemma is not None


def _sum(program: WeightProgram, multipliers: dict[Constraint, Fraction]) -> WindowSum | None:
    """In the least unit that makes all weights and multiples whole. None if that is too large."""
    divisor = math.lcm(*(times.denominator for times in multipliers.values()))
    cuts: list[list[tuple[Cut, int]]] = [[] for _ in program.classes.windows]
    assumed: dict[Deletion | Side, Fraction] = {}
    for row, times in multipliers.items():
        if isinstance(row.source, Deletion | Side):
            assumed[row.source] = times
        else:
            assert row.window is not None
            cuts[row.window].append((row.source, int(times * divisor)))
    in_use = zip(program.classes.windows, cuts, strict=True)
    windows = [_CutSum(window, these, divisor) for window, these in in_use if these]
    fractions = [*assumed.values(), *(weight for each in windows for weight in each.weights)]
    unit = math.lcm(*(x.denominator for x in fractions))
    if unit > MAX_UNIT:
        return None
    sides = [row.source for row in program.rows if isinstance(row.source, Side)]
    return WindowSum(
        unit,
        tuple((each.window, each.lemma(unit)) for each in windows),
        tuple((term, int(times * unit)) for term, times in assumed.items() if isinstance(term, Deletion)),
        tuple((side, int(assumed.get(side, 0) * unit)) for side in sides),
        sum((times * row.slope for row, times in multipliers.items()), Fraction(0)),
        sum((times * row.constant for row, times in multipliers.items()), Fraction(0)),
    )


class _CutSum:
    """Cuts of one window, each times its multiple over `divisor`. `weights` has their mean on each orbit."""

    def __init__(self, window: Window, cuts: Sequence[tuple[Cut, int]], divisor: int) -> None:
        self.window, self.cuts, self.divisor = window, cuts, divisor
        totals = np.zeros(len(window.orbits), np.int64)
        for cut, times in cuts:
            np.add.at(totals, window.orbits.of[cut.pairs], cut.coefficients * times)
        sizes = window.orbits.size.tolist()
        self.weights = [
            Fraction(total, size * divisor) for total, size in zip(totals.tolist(), sizes, strict=True)
        ]

    def lemma(self, unit: int) -> LowerBound:
        """The least weight of the window, with its weights counted in 1/`unit`."""
        window = self.window
        weights = np.array([int(x * unit) for x in self.weights], np.int64)[window.orbits.of]
        facts = [cut.fact if isinstance(cut, MinorCut) else cut for cut, _ in self.cuts]
        fact = combine(weights, facts, [times * unit for _, times in self.cuts], self.divisor, window.orbits)
        objective = dict(zip(window.pairs.named(fact.pairs), fact.coefficients.tolist(), strict=True))
        return LowerBound(replace(window.instance, weights=objective), fact.bound, fact)
