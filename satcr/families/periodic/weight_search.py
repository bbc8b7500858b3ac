"""Where the cuts stall: small integer weights under which every drawing of the window is heavy enough.

A program moves the weights of the cuts as little as it can, so that all drawings seen so far are heavy. The
heuristic looks for a light one. When it finds none, the solver is asked for a proof, by LP and SAT.
"""

from __future__ import annotations

from collections.abc import Generator
from contextlib import closing
from dataclasses import replace
from fractions import Fraction
from typing import Any

import highspy
import numpy as np

from satcr.base.compiling import Array
from satcr.base.deadline import Deadline
from satcr.families.periodic.program import Program, add_rows, new_solver
from satcr.model.instance import Instance, Pair
from satcr.model.proof import Fact, MinorBound
from satcr.solver.bracket import Bracket
from satcr.solver.heuristic.restarts import draw
from satcr.solver.lp.exact import MinorCut
from satcr.solver.lp.facts import at_least
from satcr.solver.sat.backends.registry import find
from satcr.solver.schedule import narrow
from satcr.solver.settings import Settings

UNITS = (2, 4, 6, 12)
"""Times the denominator of the slope."""

MOST_DRAWINGS, DIVES, TRIES = 1500, 5, 5
FINE = 100
"""Fractional weights are drawn in so many parts."""


class _Bracket(Bracket):
    """It stops at the first solution of the parity equations that is too light."""

    def offer_model(self, crossed: list[Pair]) -> None:
        if sum(map(self.core.instance.weight, crossed)) < self.upper:
            self.candidate = crossed


class WeightSearch:
    """For the first window of a program that has stalled."""

    def __init__(self, program: Program, slope: Fraction, settings: Settings) -> None:
        self.window, self.slope, self.settings = program.classes.windows[0], slope, settings
        orbits = self.window.orbits
        self.loads = program.classes.matrix(0)
        self.start = np.zeros(len(orbits))
        for row in program.in_use:
            if isinstance(cut := row.source, MinorCut):
                np.add.at(self.start, orbits.of[cut.pairs], row.dual * cut.coefficients)
        self.start /= orbits.size
        self.random = np.random.default_rng(settings.seed)
        self.seen: list[Array] = []

    def steps(self) -> Generator[None, None, Fact | None]:
        """A cut for the window that has the slope by itself."""
        for unit in (self.slope.denominator * times for times in UNITS):
            goal, highs = int(unit * self.slope), self._program(unit)
            add_rows(highs, -np.array(self.seen).reshape(-1, len(self.start)), np.full(len(self.seen), -goal))
            while (
                len(self.seen) < MOST_DRAWINGS
                and (x := self._solve(highs, 0 * self.most, self.most)) is not None
            ):
                # Rounding costs far more than drawing, so it waits until fractions are heavy enough.
                light = self._light(np.ceil(x * FINE - 1e-6), int(0.99 * FINE * goal))
                if not light:
                    if (found := (yield from self._whole(highs))) is None:
                        break
                    light = self._light(found, goal) or self._light(found, goal)
                if not light:
                    assert found is not None
                    bracket = yield from self._prove(self._weighted(found), goal)
                    if bracket.candidate is None:
                        reason = MinorBound(bracket.parts[0].bound, self.window.instance.edges)
                        return at_least(found[self.window.orbits.of], goal, reason)
                    light = [self._counts(bracket.candidate)]
                self.seen += light
                add_rows(highs, -np.array(light), np.full(len(light), -goal))
                yield
        return None

    def _weighted(self, by_orbit: Array) -> Instance:
        weights = by_orbit.astype(np.int64)[self.window.orbits.of]
        paid = np.flatnonzero(weights)
        objective = dict(zip(self.window.pairs.named(paid), weights[paid].tolist(), strict=True))
        return replace(self.window.instance, weights=objective)

    def _counts(self, crossed: list[Pair]) -> Array:
        return np.bincount(
            self.window.orbits.of[self.window.pairs.numbers(crossed)], minlength=len(self.start)
        )

    def _light(self, weights: Array, goal: int) -> list[Array]:
        """The crossings in each orbit, of drawings that weigh less than the goal."""
        instance = self._weighted(weights)
        drawings = (
            draw(instance, seed, Deadline(), 1) for seed in self.random.integers(2**30, size=TRIES).tolist()
        )
        found = {
            tuple(self._counts(each.pairs())) for each in drawings if each and each.cost(instance) < goal
        }
        return list(map(np.array, sorted(found)))

    def _solve(self, highs: Any, low: Array, high: Array) -> Array | None:
        highs.changeColsBounds(len(low), np.arange(len(low), dtype=np.int32), low, high)
        highs.run()
        is_solved = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
        return np.array(highs.getSolution().col_value[: len(low)]) if is_solved else None

    def _program(self, unit: int) -> Any:
        """The columns are the weights, and by how much each falls short of the start."""
        highs, orbits, empty = new_solver("simplex"), self.window.orbits, np.zeros(0, np.int32)
        self.most = unit * ~self.window.free[orbits.leader] * 1.0
        costs, upper = np.append(-0.2 * orbits.size, orbits.size), np.append(self.most, self.most)
        highs.addCols(len(costs), costs, np.zeros(len(costs)), upper, 0, empty, empty, np.zeros(0))
        add_rows(highs, self.loads, np.full(len(self.loads), unit))
        add_rows(highs, -np.tile(np.eye(len(orbits)), 2), -unit * self.start)
        return highs

    def _whole(self, highs: Any) -> Generator[None, None, Array | None]:
        """Whole weights, by dives that round one at a time. HiGHS's own MILP search takes far longer."""
        count = len(self.start)
        for dive in range(DIVES):
            waiting = [(np.zeros(count), self.most)]
            for node in range(2 * count):
                low, high = waiting.pop()
                if (x := self._solve(highs, low, high)) is not None:
                    if not (fractional := np.abs(x - np.round(x)) > 1e-6).any():
                        return np.round(x).astype(np.int64)
                    i = np.argmax(fractional * (x % 1 + dive * self.random.random(count)))
                    here = np.arange(count) == i
                    waiting += (
                        (low, np.where(here, np.floor(x), high)),
                        (np.where(here, np.ceil(x), low), high),
                    )
                if not waiting:
                    return None
                if node % 20 == 19:
                    yield
        return None

    def _prove(self, instance: Instance, goal: int) -> Generator[None, None, Bracket]:
        bracket = _Bracket.of(instance, replace(self.settings, jobs=1), parity_only=True)
        bracket.upper = goal
        with closing(narrow(bracket, find(self.settings.solver, self.settings.certify))) as steps:
            while not bracket.done:
                yield next(steps)
        return bracket
