"""What the two linear programs of this package share: their form, and the way back to exact numbers."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from functools import cache

import numpy as np

from satcr.base.compiling import Array
from satcr.base.highs import LinearProgram
from satcr.families import tuning

TINY = 1e-6
"""A smaller difference in the answer of an LP is taken for a rounding error."""

_program = cache(LinearProgram)
"""One object serves all, since a proof may solve a million tiny programs."""


def minimize_first(
    matrix: Array, lower: Sequence[float], upper: Sequence[float], floor: float
) -> tuple[Array, Array]:
    """The x with the least x[0] ≥ `floor`, x[1:] ≥ 0 and `lower` ≤ matrix · x ≤ `upper`; and the duals."""
    costs = np.zeros(matrix.shape[1])
    costs[0] = 1
    program = _program()
    program.replace(costs, matrix, column_lower=floor * costs, row_lower=lower, row_upper=upper)
    program.solve()
    return program.values, program.duals


def whole_numbers(values: Array) -> list[int]:
    """Small integers in the same ratio, if there are any, and else in nearly that ratio."""
    ratios, scale = (values / max(values.max(), TINY)).tolist(), 1
    for ratio in ratios:
        scaled = ratio * scale
        if abs(scaled - round(scaled)) > TINY:
            scale *= Fraction(scaled).limit_denominator(tuning.LARGEST_COUNT_WEIGHT // scale).denominator
    return [round(ratio * scale) for ratio in ratios]
