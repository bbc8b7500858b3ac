"""Improve a planar sketch without ever changing what crosses what.

The minimiser is L-BFGS with one rule added, as in Bertault's PrEd: in one step a node moves less than half
of the smallest gap between a node and a piece of an edge in which it takes part. So no gap can close.
"""

from __future__ import annotations

import math
from collections import deque
from dataclasses import replace

import numpy as np

from satcr.base.compiling import Array
from satcr.output.pictures.layout.sketch import Sketch
from satcr.output.pictures.layout.terms import Terms

SETTLED = 1e-4
"""Stop when ten steps gain less than this share of the energy."""

WORK = 100_000
"""The most that a step may cost on average, in pairs of a node and a piece."""


def relax(sketch: Sketch, steps: int) -> Sketch:
    """A large sketch gets fewer steps. Work is counted and not timed, so the picture is always the same."""
    terms = Terms(sketch)
    at = sketch.points if sketch.frame or sketch.anchors else _rescaled(sketch.points, terms)
    value, gradient, curvature, room = terms(at)
    history: deque[tuple[Array, Array, float]] = deque(maxlen=6)
    recent = deque([math.inf], maxlen=10)
    for _ in range(steps):
        step = _direction(gradient, curvature, history)
        for _ in range(8):
            move = step * np.minimum(1, 0.45 * room / (abs(step) + 1e-30))
            if (trial := terms(at + move))[0] < value:
                break
            step /= 3
        else:
            if not history:
                break
            history.clear()
            continue
        change = trial[1] - gradient
        if (product := _dot(move, change)) > 0:
            history.append((move, change, product))
        at, (value, gradient, curvature, room) = at + move, trial
        recent.append(value)
        if recent[0] - value < SETTLED * value or terms.work > steps * WORK:
            break
    return replace(sketch, points=at, energy=value)


def _rescaled(at: Array, terms: Terms) -> Array:
    """Growing or shrinking is always safe, and would take a crowded sketch a great many small steps."""
    value = terms(at)[0]
    for factor in (1.3, 1 / 1.3):
        while (trial := terms(at * factor)[0]) < value:
            at, value = at * factor, trial
    return at


def _dot(a: Array, b: Array) -> float:
    return float(np.vdot(a, b).real)


def _direction(gradient: Array, curvature: Array, history: deque[tuple[Array, Array, float]]) -> Array:
    step, shares = -gradient, []
    for move, change, product in reversed(history):
        shares.append(_dot(move, step) / product)
        step -= shares[-1] * change
    step /= curvature
    for move, change, product in history:
        step += (shares.pop() - _dot(change, step) / product) * move
    return step
