"""Where the cuts stall: small integer weights under which every drawing of the window is heavy enough.

A program moves the weights of the cuts as little as it can, so that all drawings seen so far are heavy. The
heuristic looks for a light one. When it finds none, the solver is asked for a proof, by LP and SAT. Either
gives the proof, or one more light drawing to start again with.
"""

from __future__ import annotations

from collections.abc import Generator
from contextlib import closing
from dataclasses import replace
from fractions import Fraction

import numpy as np

from satcr.base.compiling import Array
from satcr.base.deadline import Deadline
from satcr.base.highs import LinearProgram
from satcr.families import tuning
from satcr.families.driver import Context
from satcr.families.periodic.program import WeightProgram
from satcr.model.instance import Instance, Pair
from satcr.model.proof import Fact, MinorBound
from satcr.solver.bracket import Bracket
from satcr.solver.heuristic.restarts import draw
from satcr.solver.lp.exact import MinorCut
from satcr.solver.lp.facts import at_least
from satcr.solver.schedule import narrow

WHOLE = 1e-6
"""A weight that is as close as this to an integer counts as one."""


class _FirstLightModel(Bracket):
    """It stops at the first solution of the parity equations that is too light."""

    def offer_model(self, crossed: list[Pair]) -> None:
        if sum(map(self.core.instance.weight, crossed)) < self.upper:
            self.candidate = crossed


class WeightSearch:
    """For the first window of a program that has stalled. All arrays here go by the orbits of that window.

    `start` has the weights of the program's cuts, and `seen` the crossings of the light drawings so far.
    """

    def __init__(self, program: WeightProgram, slope: Fraction, context: Context) -> None:
        self.window, self.slope, self.context = program.classes.windows[0], slope, context
        orbits = self.window.orbits
        self.loads = program.classes.matrix(0)
        self.start = np.zeros(len(orbits))
        for row in program.in_use:
            if isinstance(cut := row.source, MinorCut):
                np.add.at(self.start, orbits.of[cut.pairs], row.dual * cut.coefficients)
        self.start /= orbits.size
        self.random = np.random.default_rng(context.settings.seed)
        self.seen: list[Array] = []

    def steps(self) -> Generator[None, None, Fact | None]:
        """A cut for the window that has the slope by itself."""
        for times in tuning.SEARCHED_UNITS:
            if cut := (yield from self._in_unit(self.slope.denominator * times)):
                return cut
        return None

    def _in_unit(self, unit: int) -> Generator[None, None, Fact | None]:
        goal, program = int(unit * self.slope), _NearestWeights(self, unit)
        program.demand(self.seen, goal)
        while len(self.seen) < tuning.MOST_LIGHT_DRAWINGS and (fractional := program.solve()) is not None:
            # Rounding costs far more than drawing, so it waits until fractions are heavy enough.
            fine = np.ceil(fractional * tuning.FINE_PARTS - WHOLE)
            light = self._light(fine, int(tuning.NEARLY_HEAVY * tuning.FINE_PARTS * goal))
            if not light:
                weights = yield from program.whole(self.random)
                if weights is None:
                    return None
                # A proof costs more still, so the heuristic has two goes.
                light = self._light(weights, goal) or self._light(weights, goal)
                if not light:
                    bracket = yield from self._prove(self._weighted(weights), goal)
                    if bracket.candidate is None:
                        reason = MinorBound(bracket.parts[0].bound, self.window.instance.edges)
                        return at_least(weights[self.window.orbits.of], goal, reason)
                    light = [self._counts(bracket.candidate)]
            self.seen += light
            program.demand(light, goal)
            yield
        return None

    def _weighted(self, by_orbit: Array) -> Instance:
        weights = by_orbit.astype(np.int64)[self.window.orbits.of]
        paid = np.flatnonzero(weights)
        objective = dict(zip(self.window.pairs.named(paid), weights[paid].tolist(), strict=True))
        return replace(self.window.instance, weights=objective)

    def _counts(self, crossed: list[Pair]) -> Array:
        orbits = self.window.orbits
        return np.bincount(orbits.of[self.window.pairs.numbers(crossed)], minlength=len(orbits))

    def _light(self, weights: Array, goal: int) -> list[Array]:
        """The crossings in each orbit, of drawings that weigh less than the goal."""
        instance, seeds = self._weighted(weights), self.random.integers(2**30, size=tuning.LIGHT_TRIES)
        drawings = (draw(instance, seed, Deadline(), tuning.LIGHT_EFFORT) for seed in seeds.tolist())
        found = {
            tuple(self._counts(each.pairs())) for each in drawings if each and each.cost(instance) < goal
        }
        return list(map(np.array, sorted(found)))

    def _prove(self, instance: Instance, goal: int) -> Generator[None, None, Bracket]:
        settings = replace(self.context.settings, jobs=1)
        bracket = _FirstLightModel.of(instance, settings, self.context.resources, parity_only=True)
        bracket.upper = goal
        with closing(narrow(bracket)) as steps:
            while not bracket.done:
                yield next(steps)
        return bracket


class _NearestWeights:
    """Weights that load no pair above the unit, and fall short of the search's start as little as they can.

    The columns are the weights, and then by how much each falls short.
    """

    def __init__(self, search: WeightSearch, unit: int) -> None:
        orbits = search.window.orbits
        self.count = len(orbits)
        self.most = np.where(search.window.two_arcs[orbits.leader], 0.0, unit)
        self._lp = LinearProgram()
        self._lp.add_columns(-tuning.WEIGHT_REWARD * orbits.size, upper=self.most)
        self._lp.add_columns(orbits.size, upper=self.most)
        self._lp.add_rows(search.loads, upper=unit)
        self._lp.add_rows(-np.tile(np.eye(self.count), 2), upper=-unit * search.start)

    def demand(self, drawings: list[Array], goal: int) -> None:
        """Each of these drawings must weigh at least the goal."""
        self._lp.add_rows(-np.array(drawings).reshape(-1, self.count), upper=-goal)

    def solve(self) -> Array | None:
        return self._solve_within(np.zeros(self.count), self.most)

    def _solve_within(self, low: Array, high: Array) -> Array | None:
        self._lp.set_bounds(np.arange(self.count), lower=low, upper=high)
        return self._lp.values[: self.count] if self._lp.solve() else None

    def whole(self, random: np.random.Generator) -> Generator[None, None, Array | None]:
        """Whole weights, by dives that round one at a time. HiGHS's own MILP search takes far longer.

        The first dive rounds up the weight with the largest fraction. Each later one adds more noise.
        """
        for noise in range(tuning.DIVES):
            waiting = [(np.zeros(self.count), self.most)]
            for node in range(1, 2 * self.count + 1):
                low, high = waiting.pop()
                if (x := self._solve_within(low, high)) is not None:
                    is_fractional = np.abs(x - np.round(x)) > WHOLE
                    if not is_fractional.any():
                        return np.round(x).astype(np.int64)
                    scores = np.where(is_fractional, x % 1 + noise * random.random(self.count), 0)
                    chosen = np.arange(self.count) == np.argmax(scores)
                    waiting.append((low, np.where(chosen, np.floor(x), high)))
                    waiting.append((np.where(chosen, np.ceil(x), low), high))
                if not waiting:
                    return None
                if node % tuning.DIVE_NODES_PER_STEP == 0:
                    yield
        return None
