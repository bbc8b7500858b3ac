"""The gradients of the energy, against differences of its values."""

import numpy as np
import pytest

from satcr.output.pictures.layout import energy
from satcr.output.pictures.layout.sketch import Sketch
from satcr.output.pictures.layout.terms import SketchEnergy


def test_the_gradient_of_the_crossing_term():
    at = np.random.default_rng(0).normal(size=12).view(complex)
    crossed = np.array([[[0, 1], [2, 3]], [[0, 1], [4, 5]], [[2, 5], [3, 4]]])
    gradient, step = np.zeros(6, complex), 1e-7 * np.random.default_rng(1).normal(size=12).view(complex)
    value = energy.crossings(at, crossed, gradient)
    change = energy.crossings(at + step, crossed, np.zeros(6, complex)) - value
    assert change == pytest.approx(np.vdot(gradient, step).real, rel=1e-3)


def test_the_gradient_of_a_whole_sketch():
    """A square whose diagonals cross in node 4, with a bend in one side, and so small that all terms act."""
    random = np.random.default_rng(0)
    at = 0.4 * np.array([1, 1j, -1, -1j, 0, 0.7 + 0.7j]) + 0.02 * random.normal(size=12).view(complex)
    paths = [[0, 5, 1], [1, 2], [2, 3], [3, 0], [0, 4, 2], [1, 4, 3]]
    evaluate = SketchEnergy(Sketch(4, at, paths, anchors={0: 1 + 1j}, anchor_weight=2.0))
    here, step = evaluate(at), 1e-7 * random.normal(size=12).view(complex)
    change = evaluate(at + step).value - here.value
    assert change == pytest.approx(np.vdot(here.gradient, step).real, rel=1e-3)
