"""Improve a planar sketch, by lowering its energy, without ever changing what crosses what.

The minimiser is L-BFGS, which corrects the gradient by what its last few steps showed of the curvature. One
rule is added, as in Bertault's PrEd: in one step a node moves less than half of the smallest gap between a
node and a piece of an edge in which it takes part. Both sides of a gap obey this, so no gap can close.
"""

from __future__ import annotations

import math
from collections import deque
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from satcr.base.compiling import Array
from satcr.output.pictures.layout import tuning
from satcr.output.pictures.layout.geometry import TINY
from satcr.output.pictures.layout.sketch import Sketch
from satcr.output.pictures.layout.terms import Evaluation, SketchEnergy


class _PastStep(NamedTuple):
    """The points made this `move`, and the gradient this `change`. `product` is their inner product."""

    move: Array
    change: Array
    product: float


def relax(sketch: Sketch, steps: int) -> Sketch:
    """A large sketch gets fewer steps. Work is counted and not timed, so the picture is always the same."""
    energy = SketchEnergy(sketch)
    at = sketch.points if sketch.frame or sketch.anchors else _rescaled(sketch.points, energy)
    here = energy(at)
    history: deque[_PastStep] = deque(maxlen=tuning.REMEMBERED_STEPS)
    recent = deque([math.inf], maxlen=tuning.SETTLED_VALUES)
    for _ in range(steps):
        found = _descend(energy, at, here, _direction(here, history))
        if found is None:
            if not history:
                break
            history.clear()  # it may have misled; try the plain gradient
            continue
        move, there = found
        change = there.gradient - here.gradient
        product = _dot(move, change)
        if product > 0:
            history.append(_PastStep(move, change, product))
        at, here = at + move, there
        recent.append(here.value)
        settled = recent[0] - here.value < tuning.SETTLED * here.value
        if settled or energy.work > steps * tuning.WORK_PER_STEP:
            break
    return replace(sketch, points=at, energy=here.value)


def _rescaled(at: Array, energy: SketchEnergy) -> Array:
    """Growing or shrinking is always safe, and would take a crowded sketch a great many small steps."""
    value = energy(at).value
    for factor in (tuning.ZOOM, 1 / tuning.ZOOM):
        while (trial := energy(at * factor).value) < value:
            at, value = at * factor, trial
    return at


def _descend(
    energy: SketchEnergy, at: Array, here: Evaluation, step: Array
) -> tuple[Array, Evaluation] | None:
    """A safe move along `step` that lowers the energy, and the energy after it."""
    for _ in range(tuning.STEP_TRIES):
        move = step * np.minimum(1, tuning.SAFE_SHARE * here.room / (abs(step) + TINY))
        there = energy(at + move)
        if there.value < here.value:
            return move, there
        step = step / tuning.STEP_SHRINK
    return None


def _direction(here: Evaluation, history: deque[_PastStep]) -> Array:
    """The two loops of L-BFGS, with the curvature at each node as the first guess at the Hessian."""
    step, shares = -here.gradient, []
    for move, change, product in reversed(history):
        shares.append(_dot(move, step) / product)
        step -= shares[-1] * change
    step /= here.curvature
    for move, change, product in history:
        step += (shares.pop() - _dot(change, step) / product) * move
    return step


def _dot(a: Array, b: Array) -> float:
    return float(np.vdot(a, b).real)
