"""The linear relaxation: a column for each orbit of pairs, and the exact bound that its duals prove."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence

import numpy as np

from satcr.base.compiling import Array, floats, random_state
from satcr.base.vectors import LANES, padded
from satcr.graphs.automorphisms import elements
from satcr.model.pairs import Pairs
from satcr.model.proof import Fact, contradiction
from satcr.solver.lp.cuts.patterns import Pattern
from satcr.solver.lp.exact import Exact
from satcr.solver.lp.facts import Orbits
from satcr.solver.lp.probing import ascend_lanes
from satcr.solver.lp.proximal import BOUND, DUAL, IDLE, KIND, MEAN, add_loads, ascend
from satcr.solver.lp.rows import Rows

STEP, POLISH = 0.2, 6.0
"""A short step follows new cuts, and a long one makes the duals feasible."""

DISCOUNT = 0.0005
"""The duals aim this far below each weight, so that their error seldom takes them above it."""

VIOLATION = 0.005
PRECISION = 2**20
"""Duals are rounded to integers over this denominator, at the finest."""
COARSE = 12, 720, 2**14, 2**17


class Relaxation:
    """Minimise weights · x over 0 ≤ x ≤ 1. The weights, and what the rows assume, must be symmetric.

    An LP has a symmetric optimum, so one column serves a whole orbit. It is scaled by the root of the
    orbit's size, and weights by a typical one, the `unit`. Nothing here is trusted but `bound`: `value`
    is where the optimum seems to be, and `polish` says what `bound` can be expected to prove.
    """

    def __init__(self, pairs: Pairs, orbits: Orbits) -> None:
        self.pairs, self.orbits, self.unit = pairs, orbits, pairs.unit
        root, size = np.sqrt(orbits.size), padded(len(orbits))
        self._scale = (1 / root).astype(np.float32)
        self.rows = Rows(pairs, orbits.of, self._scale)
        arrays = floats(6, size)
        self._point, self._costs = arrays[:4], arrays[4:]
        self._costs[0, : len(root)] = pairs.weights[orbits.leader] / self.unit * root
        self._point[3, : len(root)] = self._costs[1, : len(root)] = root
        self._point[0] = STEP * (DISCOUNT * self._costs[1] - self._costs[0])
        self._state = random_state(0)
        self._duals: Array = np.zeros(0, np.float32)
        self.value, self.infeasible = 0.0, False

    @property
    def x(self) -> Array:
        level = np.maximum(self._point[0, : len(self._scale)], 0)
        return (level * self._scale)[self.orbits.of] if self.orbits.symmetries else level

    @property
    def tight(self) -> Array:
        """The rows that the duals use."""
        return self.rows.numbers(DUAL).nonzero()[0]

    @property
    def lasting(self) -> Array:
        """Whether each row is a fact, and not a cut."""
        return np.array([isinstance(kind, Fact) for kind in self.rows.kinds], bool)[self.rows.field(KIND)]

    def move_to(self, x: Array) -> None:
        """Go on from this x, and from the duals as they have been set."""
        self._point[1, : len(self.orbits)] = x[self.orbits.leader] / self._scale
        self._refresh(STEP)

    def add(self, facts: Iterable[Fact]) -> None:
        """Rows that stay."""
        for fact in facts:
            self.rows.append(fact)

    def cut(self, pattern: Pattern, batch: Array) -> Array:
        """Add the violated rows of these walks, each with a dual that makes it tight. Returns by how much."""
        gaps = self.rows.pull(pattern, batch, VIOLATION, self._point, STEP)
        return gaps[gaps > 0]

    def solve(self, effort: int = 1) -> None:
        """Bring `x` and `value` nearer to the optimum."""
        ascend(self.rows.table, self._point, effort * self._sweeps(3, 20), STEP, self._state)
        # The Lagrangian, which errs by the product of the errors of x and of the duals.
        z, x, excess, root = self._point
        paid = self.rows.numbers(BOUND) @ self.rows.numbers(DUAL)
        self.value = float(paid - (x @ (z - x) + excess @ root) / STEP) * self.unit

    def probe(self, facts: Sequence[Fact], sweeps: int, random: np.random.Generator) -> Array:
        """How much the value rises in a few sweeps, with each of up to 15 rows. Changes nothing."""
        rows, count, kinds, size = self.rows, len(self.rows), len(self.rows.kinds), self._point.shape[1]
        order = np.concatenate((np.arange(count, count + len(facts)), random.permutation(self.tight)))
        self.add(facts)
        (z, x), (y, top) = floats(2, size, LANES), floats(2, len(order), LANES)
        z[:], x[:], y[:] = self._point[0, :, None], self._point[1, :, None], rows.numbers(DUAL)[order, None]
        top[len(facts) :] = top[range(len(facts)), range(len(facts))] = 1e9
        ascend_lanes(rows.table, order, z, x, y, top, sweeps, STEP)
        values = (rows.numbers(BOUND)[order, None] * y).sum(axis=0, dtype=float)
        values -= (x * (z - x)).sum(axis=0, dtype=float) / STEP
        rows.table.used[0] = count
        del rows.kinds[kinds:]
        return values[: len(facts)] - values[-1]

    def polish(self, effort: int = 1) -> float:
        """Find duals that are all but feasible, and return their bound."""
        self._duals = self._mean_duals(POLISH, effort * self._sweeps(4, 20))
        loads = self._loads(self._duals, 1)
        return math.inf if self._is_ray(loads) else self._proved(self._duals, loads)

    def find_ray(self) -> bool:
        """Like `polish`, but without the objective, which would long hide that there is no x."""
        arrays = self._costs[0], self._point, self.rows.numbers(DUAL)
        kept = [array.copy() for array in arrays]
        self._costs[0] = self._point[2] = self.rows.numbers(DUAL)[:] = 0
        self._duals = self._mean_duals(STEP, 3 * self._sweeps(4, 20))
        for array, values in zip(arrays, kept, strict=True):
            array[:] = values
        return self._is_ray(self._loads(self._duals, 0))

    def _mean_duals(self, step: float, sweeps: int) -> Array:
        """After some sweeps with this step, which leave no other trace."""
        rows = self.rows
        x, duals = self._point.copy(), rows.numbers(DUAL).copy()
        self._point[2] *= step / STEP
        self._refresh(step)
        ascend(rows.table, self._point, sweeps, step, self._state)
        rows.numbers(MEAN)[:] = 0
        ascend(rows.table, self._point, 2 * sweeps, step, self._state)
        self._point[:], rows.numbers(DUAL)[:] = x, duals
        self._refresh(STEP)
        return rows.numbers(MEAN) / np.float32(2 * sweeps)

    def _is_ray(self, loads: Array) -> bool:
        total = float(self.rows.numbers(BOUND) @ self._duals)
        self.infeasible = total > 1.001 * float(np.maximum(loads, 0) @ self._costs[1]) + 1e-3
        return self.infeasible

    def _proved(self, duals: Array, loads: Array) -> float:
        """In floats, what the duals are worth less what they overload the columns by."""
        excess = np.maximum(loads - self._costs[0] * (not self.infeasible), 0) @ self._costs[1]
        return (float(self.rows.numbers(BOUND) @ duals) - float(excess)) * self.unit

    def _survive_rounding(self, duals: Array, precision: int) -> bool:
        both = np.array([np.floor(duals * precision) / precision, duals], np.float32)
        ours, best = (self._proved(y, self._loads(y, 0)) for y in both)
        error = 1e-5 * (abs(best) + self.unit)
        return ours - error > (0 if self.infeasible else math.ceil(best + error) - 1)

    def patterns_in_use(self) -> list[Pattern]:
        """After `polish`."""
        return [kind for kind, _ in self.rows.by_kind(self._duals.nonzero()[0]) if isinstance(kind, Pattern)]

    def bound(self, exact: Exact, certify: bool) -> Fact:
        """What the duals of `polish` prove: a bound on the objective, or a contradiction."""
        target = self.pairs.weights * (not self.infeasible)
        duals = np.where(self._duals > 0, np.minimum(self._duals, 2**12), 0).astype(float)

        # Coarse duals make a short certificate.
        enough = (p for p in COARSE if self._survive_rounding(duals, p))
        precision = next(enough, PRECISION) if certify else PRECISION
        multipliers = (duals * precision).astype(np.int64)
        fact = exact.bound(self.rows, multipliers, self.unit, precision, target, self.orbits, certify)
        return contradiction(fact.reason) if fact.is_contradiction else fact

    def drop_idle(self) -> None:
        """Drop the rows that stay slack, and the least used if they far outnumber the columns."""
        rows, lasting, most = self.rows, self.lasting, 100 + 3 * len(self.orbits) // 2
        kept = rows.field(IDLE) < 5
        if np.count_nonzero(kept) <= 1.3 * most:
            return rows.keep(kept | lasting)
        worth = rows.numbers(DUAL) * np.maximum(1, rows.numbers(BOUND))
        self._keep((worth > np.partition(worth, -most)[-most]) | lasting)

    def share(self, pattern: Pattern) -> float:
        """How much of the value comes from this pattern's rows."""
        mine = self.rows.field(KIND) == self.rows.kind(pattern)
        return float(self.rows.numbers(DUAL)[mine].sum()) * pattern.value * self.unit / max(self.value, 1e-9)

    def drop(self, pattern: Pattern) -> None:
        self._keep(self.rows.field(KIND) != self.rows.kind(pattern))

    def drop_stale(self) -> bool:
        """Drop the rows of patterns whose lemma fell short of their value. Returns whether there were any."""
        values = [kind.bound if isinstance(kind, Fact) else kind.value for kind in self.rows.kinds]
        fresh = self.rows.numbers(BOUND) <= np.array(values, np.float32)[self.rows.field(KIND)]
        if fresh.all():
            return False
        self._keep(fresh)
        return True

    def _keep(self, kept: Array) -> None:
        self.rows.keep(kept)
        self._refresh(STEP)
        self.solve(3)

    def copy(self, orbits: Orbits) -> Relaxation:
        """The same state, perhaps under fewer symmetries."""
        child = Relaxation(self.pairs, orbits)
        child.value, rows = self.value, child.rows
        if len(child.orbits) == len(self.orbits):
            rows.take(self.rows, np.ones(len(self.rows), bool))
            child._point[:] = self._point
            return child
        # A row stood for all its images, which now are rows of their own, and share its dual.
        duals = self.rows.numbers(DUAL)
        room = min(3000, 100 + 2 * len(child.orbits))
        count = min(3 * len(child.orbits) // len(self.orbits), room // (1 + len(self.tight)))
        images = np.array([range(self.pairs.n), *elements(self.orbits.symmetries, count)], np.int16)
        for kind, chosen in self.rows.by_kind(np.arange(len(self.rows))):
            before = len(rows)
            if isinstance(kind, Fact):
                rows.append(kind)
                rows.numbers(DUAL)[before] = duals[chosen].sum()
            elif len(chosen := chosen[duals[chosen] > 0]):
                batch = self.rows.walks(kind, chosen)
                width = 1 + batch[:, :, 0].max()
                for image in images:
                    moved = batch.copy()
                    moved[:, :, 1:width] = image[batch[:, :, 1:width]]
                    rows.pull(kind, moved)
                rows.numbers(DUAL)[before:] = np.tile(duals[chosen], len(images)) / len(images)
        child.move_to(self.x)
        return child

    def _sweeps(self, least: int, most: int) -> int:
        return max(least, min(most, 50_000 // (1 + self.rows.entries)))

    def _refresh(self, step: float) -> None:
        """Make z anew from the duals."""
        (z, x, excess, root), loads = self._point, self._loads(self.rows.numbers(DUAL).copy(), 0)
        z[:] = x + step * (loads - self._costs[0] + DISCOUNT * root) - excess

    def _loads(self, y: Array, mend: int) -> Array:
        loads = np.zeros((1, self._costs.shape[1]), np.float32)
        add_loads(self.rows.table, y, loads, self._costs, mend)
        return loads[0]
