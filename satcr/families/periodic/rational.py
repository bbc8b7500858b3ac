"""Guessing a solution of matrix · x ≤ limits, x ≥ 0, in fractions with a small common denominator.

Rounding a floating-point solution would break the inequalities that are tight. So the first guess reads the
solution as fractions, which works if it is a simple corner. A corner often has a huge denominator, though.
The later guesses start from a point in the middle of the solutions, which is tight only where all are. There
most coordinates can be rounded to a grid, and the tight equations then give the others, the *pivots*.
"""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction

import numpy as np

from satcr.base.compiling import Array
from satcr.base.highs import InteriorProgram

CORNER_DENOMINATOR, PIVOT_DENOMINATOR = 10**4, 10**6
"""The largest common denominators that are believed: of a corner, and of the solved equations."""

GRIDS = [6 * 2**power for power in range(20)]
"""A point is rounded to multiples of 1/6, then of 1/12, and so on."""

INTERIOR_TOLERANCE = 1e-11
TIGHT, USED, NONZERO = 1e-6, 1e-5, 1e-7
"""The most slack of a tight row, the least value of a coordinate in use, and the least size of a pivot."""

ROUNDING, NEGATIVE = 1e-9, -1e-10
"""The error allowed when a float is read as a fraction, or tested against a limit; and against 0."""

ROOM_POWER = -0.1
"""A pivot's size is scaled by its coordinate to this power. That prefers coordinates with room to move."""


def guesses(matrix: Array, limits: Array, corner: Array) -> Iterator[list[Fraction]]:
    """The simplest first. `corner` is a solution in floats. The caller must check each guess."""
    if unit := _denominator(corner, CORNER_DENOMINATOR):
        yield _fractions(corner, unit)
    inside = _inside(matrix, limits)
    tight, used = matrix @ inside > limits - TIGHT, np.flatnonzero(inside > USED)
    system, pivots = _eliminated(np.column_stack([matrix[tight][:, used], limits[tight]]), inside[used])
    unit = _denominator(np.unique(system.round(12)), PIVOT_DENOMINATOR)
    if unit is None:
        return
    factors, right_sides = system[:, :-1], system[:, -1]
    for grid in GRIDS:
        guess = np.zeros(len(inside))
        guess[used] = np.round(inside[used] * grid) / grid
        guess[used[pivots]] = 0
        guess[used[pivots]] = right_sides - factors @ guess[used]
        if guess.min() > NEGATIVE and (matrix @ guess < limits + ROUNDING).all():
            yield _fractions(guess, unit * grid)


def _fractions(values: Array, denominator: int) -> list[Fraction]:
    return [Fraction(round(x * denominator), denominator) for x in values.tolist()]


def _inside(matrix: Array, limits: Array) -> Array:
    """A solution that is tight only where all are. The last limit is approached, as it may leave no room."""
    height, width = matrix.shape
    excess = np.zeros(height)
    excess[-1] = -1
    program = InteriorProgram(tolerance=INTERIOR_TOLERANCE)
    program.add_columns(np.append(np.zeros(width), 1))
    program.add_rows(np.column_stack([matrix, excess]), upper=limits)
    program.solve()
    return program.values[:width]


def _eliminated(system: Array, room: Array) -> tuple[Array, list[int]]:
    """The equations, each solved for its pivot by Gauss–Jordan. Small pivots keep the denominator small."""
    pivots: list[int] = []
    while True:
        row = len(pivots)
        sizes = np.abs(system[row:, :-1])
        if sizes.max(initial=0) <= NONZERO:
            return system[:row], pivots
        i, j = divmod(int(np.argmin(np.where(sizes > NONZERO, sizes * room**ROOM_POWER, np.inf))), len(room))
        system[[row, row + i]] = system[[row + i, row]]
        solved = system[row] / system[row, j]
        system -= np.outer(system[:, j], solved)
        system[row] = solved
        pivots.append(j)


def _denominator(values: Array, most: int) -> int | None:
    """A common denominator of these floats, read as fractions. None if it would be above `most`."""
    unit = 1
    for value in values.tolist():
        scaled, error = value * unit, ROUNDING * unit
        if abs(scaled - round(scaled)) > error:
            near = (Fraction(scaled).limit_denominator(4**power) for power in range(1, 11))
            simplest = next((x for x in near if abs(x - scaled) < error), None)
            if simplest is None or unit * simplest.denominator > most:
                return None
            unit *= simplest.denominator
    return unit
