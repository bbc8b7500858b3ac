"""Smoothing keeps the crossings of the answer."""

import numpy as np
import pytest

from satcr.base.errors import InputError
from satcr.output.pictures.layout import curves


def test_a_curve_that_would_cross_goes_back_to_its_polyline():
    roof = np.array([0, 50 + 50j, 100])
    above = np.array([10 + 22j, 10 + 60j])
    far = np.array([0, 50 - 50j, 100])
    lines = [roof, above, far]
    alone, _ = curves.checked_curves([roof], [], [{}])
    (bent, _, smooth), points = curves.checked_curves(lines, [], [{}] * 3)
    assert points == []
    assert np.allclose(bent[:4].real, bent[:4].imag)
    assert np.allclose(smooth, alone[0].conj())


def test_lines_with_other_crossings_than_the_answer_are_refused():
    cross = [np.array([0, 9 + 9j]), np.array([9, 9j])]
    assert curves.checked_curves(cross, [(0, 1)], [{}] * 2)[1] == [((0, 1), pytest.approx(4.5 + 4.5j))]
    with pytest.raises(InputError, match="too crowded"):
        curves.checked_curves(cross, [], [{}] * 2)
