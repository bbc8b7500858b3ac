"""The linear relaxation: a column for each orbit of pairs, and the exact bound that its duals prove.

An LP whose weights and rows are symmetric has a symmetric optimum, since the mean of an optimum's images is
one. So one column serves a whole orbit of pairs, and one row stands for all its images. `proximal` solves it
roughly, in floats. A bound is then taken in two steps. `polish` finds duals that are all but feasible, and
`bound` rounds those and hands them to `exact`. If there is no x at all, the duals run off along a *ray*, and
add up to a contradiction in the same way (Farkas's lemma).
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence

import numpy as np

from satcr.base.compiling import Array, floats, random_state
from satcr.base.vectors import LANES, padded
from satcr.graphs.automorphisms import elements
from satcr.model.pairs import Pairs
from satcr.model.proof import Fact, contradiction
from satcr.solver import tuning
from satcr.solver.lp.cuts.patterns import Pattern
from satcr.solver.lp.cuts.walks import FIRST_VERTEX, LENGTH
from satcr.solver.lp.exact import Exact, RoundedDuals
from satcr.solver.lp.facts import Orbits
from satcr.solver.lp.probing import Probes, ascend_lanes
from satcr.solver.lp.proximal import Point, add_loads, ascend
from satcr.solver.lp.rows import Rows

PRECISION = 2**20
"""Duals are rounded to integers over this denominator, at the finest."""

COARSE = 12, 720, 2**14, 2**17
"""Denominators that are tried first for a certificate, which they make shorter."""

GREATEST_DUAL = 2**12
"""Larger duals are cut down to this, which keeps their sums within 64 bits."""

RAY_MARGIN, ROUNDING_MARGIN = 1e-3, 1e-5
"""The relative errors of floats that are allowed for, in calling duals a ray and in trusting coarse ones."""

UNLIMITED, TINY = 1e9, 1e-9


class Relaxation:
    """Minimise weights · x over 0 ≤ x ≤ 1. The weights, and what the rows assume, must be symmetric.

    A column is scaled by the root of its orbit's size, and weights by a typical one, the `unit`. Nothing here
    is trusted but `bound`: `value` is where the optimum seems to be, and `polish` says what `bound` can be
    expected to prove.
    """

    def __init__(self, pairs: Pairs, orbits: Orbits) -> None:
        self.pairs, self.orbits, self.unit = pairs, orbits, pairs.unit
        root = np.sqrt(orbits.size)
        self._scale = (1 / root).astype(np.float32)
        self.rows = Rows(pairs, orbits.of, self._scale)
        self._costs, *arrays = floats(1 + len(Point._fields), padded(len(orbits)))
        self.point = point = Point(*arrays)
        self._costs[: len(root)] = pairs.weights[orbits.leader] / self.unit * root
        point.limit[: len(root)] = root
        point.z[:] = tuning.LP_STEP * (tuning.DUAL_DISCOUNT * point.limit - self._costs)
        self._state = random_state(0)
        self._duals: Array = np.zeros(0, np.float32)
        """What `polish` or `find_ray` found last."""
        self.value, self.infeasible = 0.0, False

    @property
    def x(self) -> Array:
        """The present solution, for each pair."""
        level = np.maximum(self.point.z[: len(self._scale)], 0)
        return (level * self._scale)[self.orbits.of] if self.orbits.symmetries else level

    @property
    def tight(self) -> Array:
        """The rows that the duals use."""
        return self.rows["dual"].nonzero()[0]

    @property
    def lasting(self) -> Array:
        """Whether each row is a fact, and not a cut."""
        return np.array([isinstance(kind, Fact) for kind in self.rows.kinds], bool)[self.rows["kind"]]

    def move_to(self, x: Array) -> None:
        """Go on from this x, and from the duals as they have been set."""
        self.point.last_x[: len(self.orbits)] = x[self.orbits.leader] / self._scale
        self._refresh(tuning.LP_STEP)

    def add(self, facts: Iterable[Fact]) -> None:
        """Add rows that stay."""
        for fact in facts:
            self.rows.append(fact)

    def cut(self, pattern: Pattern, batch: Array) -> Array:
        """Add the violated rows of these walks, each with a dual that makes it tight. Returns by how much."""
        found = self.rows.append_violated(pattern, batch, self.point.z, tuning.LP_STEP, tuning.CUT_VIOLATION)
        return found[found > 0]

    def solve(self, effort: int = 1) -> None:
        """Bring `x` and `value` nearer to the optimum."""
        sweeps = effort * self._sweeps(tuning.LEAST_SWEEPS)
        ascend(self.rows.table, self.point, sweeps, tuning.LP_STEP, self._state)
        # The Lagrangian, which errs by the product of the errors of x and of the duals.
        z, x, excess, limit = self.point
        paid = self.rows["bound"] @ self.rows["dual"]
        self.value = float(paid - (x @ (z - x) + excess @ limit) / tuning.LP_STEP) * self.unit

    def probe(self, facts: Sequence[Fact], sweeps: int, random: np.random.Generator) -> Array:
        """How much the value rises in a few sweeps, with each of up to 15 rows. Changes nothing.

        Each row has a lane, and the last lane, which has none, is what they are compared with.
        """
        rows, count, kinds = self.rows, len(self.rows), len(self.rows.kinds)
        order = np.concatenate((np.arange(count, count + len(facts)), random.permutation(self.tight)))
        self.add(facts)
        z, x = floats(2, len(self._costs), LANES)
        z[:], x[:] = self.point.z[:, None], self.point.last_x[:, None]
        duals, greatest = floats(2, len(order), LANES)
        duals[:] = rows["dual"][order, None]
        greatest[len(facts) :] = greatest[range(len(facts)), range(len(facts))] = UNLIMITED
        ascend_lanes(rows.table, Probes(order, z, x, duals, greatest), sweeps, tuning.LP_STEP)
        values = (rows["bound"][order, None] * duals).sum(axis=0, dtype=float)
        values -= (x * (z - x)).sum(axis=0, dtype=float) / tuning.LP_STEP
        rows.truncate(count)
        del rows.kinds[kinds:]
        return values[: len(facts)] - values[-1]

    def polish(self, effort: int = 1) -> float:
        """Find duals that are all but feasible, and return their bound."""
        self._duals = self._mean_duals(tuning.POLISH_STEP, effort * self._sweeps(tuning.LEAST_POLISH_SWEEPS))
        loads = self._loads(self._duals, mend=True)
        self.infeasible = self._is_ray(loads)
        return math.inf if self.infeasible else self._proved(self._duals, loads)

    def find_ray(self) -> bool:
        """Like `polish`, but without the objective, which would long hide that there is no x."""
        arrays = self._costs, *self.point, self.rows["dual"]
        saved = [array.copy() for array in arrays]
        self._costs[:] = self.point.excess[:] = self.rows["dual"][:] = 0
        sweeps = tuning.THOROUGH_EFFORT * self._sweeps(tuning.LEAST_POLISH_SWEEPS)
        self._duals = self._mean_duals(tuning.LP_STEP, sweeps)
        _copy_into(arrays, saved)
        self.infeasible = self._is_ray(self._loads(self._duals))
        return self.infeasible

    def _mean_duals(self, step: float, sweeps: int) -> Array:
        """Make so many sweeps with this step, and take the mean of twice as many more. No trace is left."""
        rows = self.rows
        arrays = *self.point, rows["dual"]
        saved = [array.copy() for array in arrays]
        self.point.excess[:] *= step / tuning.LP_STEP
        self._refresh(step)
        ascend(rows.table, self.point, sweeps, step, self._state)
        rows["dual_sum"][:] = 0
        ascend(rows.table, self.point, 2 * sweeps, step, self._state)
        _copy_into(arrays, saved)
        self._refresh(tuning.LP_STEP)
        return rows["dual_sum"] / np.float32(2 * sweeps)

    def _is_ray(self, loads: Array) -> bool:
        """Whether the rows, times the duals, ask for more than any x ≤ 1 gives."""
        asked = float(self.rows["bound"] @ self._duals)
        return asked > (1 + RAY_MARGIN) * float(np.maximum(loads, 0) @ self.point.limit) + RAY_MARGIN

    def _proved(self, duals: Array, loads: Array) -> float:
        """In floats, what the duals are worth less what they overload the columns by."""
        overloads = loads if self.infeasible else loads - self._costs
        charged = np.maximum(overloads, 0) @ self.point.limit
        return (float(self.rows["bound"] @ duals) - float(charged)) * self.unit

    def _survive_rounding(self, duals: Array, precision: int) -> bool:
        """Whether the duals, rounded down to this denominator, still prove the same whole number."""
        both = np.array([np.floor(duals * precision) / precision, duals], np.float32)
        rounded, best = (self._proved(some, self._loads(some)) for some in both)
        error = ROUNDING_MARGIN * (abs(best) + self.unit)
        return rounded - error > (0 if self.infeasible else math.ceil(best + error) - 1)

    def patterns_in_use(self) -> list[Pattern]:
        """Those on which the duals of `polish` rest."""
        return [kind for kind, _ in self.rows.by_kind(self._duals.nonzero()[0]) if isinstance(kind, Pattern)]

    def bound(self, exact: Exact, certify: bool) -> Fact:
        """What the duals of `polish` prove: a bound on the objective, or a contradiction."""
        target = np.zeros_like(self.pairs.weights) if self.infeasible else self.pairs.weights
        duals = np.where(self._duals > 0, np.minimum(self._duals, GREATEST_DUAL), 0).astype(float)
        precision = PRECISION
        if certify:
            precision = next(
                (coarse for coarse in COARSE if self._survive_rounding(duals, coarse)), PRECISION
            )
        rounded = RoundedDuals((duals * precision).astype(np.int64), precision, self.unit)
        fact = exact.bound(self.rows, rounded, target, self.orbits, certify)
        return contradiction(fact.reason) if fact.is_contradiction else fact

    def drop_idle(self) -> None:
        """Drop the rows that stay slack, and the least used if they far outnumber the columns."""
        rows, lasting = self.rows, self.lasting
        most = tuning.SPARE_ROWS + int(tuning.ROWS_PER_COLUMN * len(self.orbits))
        is_busy = rows["idle"] < tuning.IDLE_SOLVES
        if np.count_nonzero(is_busy) <= tuning.ROWS_OVERSHOOT * most:
            rows.keep(is_busy | lasting)
        else:
            worth = rows["dual"] * np.maximum(1, rows["bound"])
            self._keep((worth > np.partition(worth, -most)[-most]) | lasting)

    def share(self, pattern: Pattern) -> float:
        """How much of the value comes from this pattern's rows."""
        is_mine = self.rows["kind"] == self.rows.kind(pattern)
        return float(self.rows["dual"][is_mine].sum()) * pattern.value * self.unit / max(self.value, TINY)

    def drop(self, pattern: Pattern) -> None:
        self._keep(self.rows["kind"] != self.rows.kind(pattern))

    def drop_stale(self) -> bool:
        """Drop the rows of patterns whose lemma fell short of their value. Returns whether there were any."""
        values = [kind.bound if isinstance(kind, Fact) else kind.value for kind in self.rows.kinds]
        is_fresh = self.rows["bound"] <= np.array(values, np.float32)[self.rows["kind"]]
        if is_fresh.all():
            return False
        self._keep(is_fresh)
        return True

    def _keep(self, is_kept: Array) -> None:
        """Drop rows that may have duals, and let the others make up for them."""
        self.rows.keep(is_kept)
        self._refresh(tuning.LP_STEP)
        self.solve(tuning.THOROUGH_EFFORT)

    def copy(self, orbits: Orbits) -> Relaxation:
        """The same state, perhaps under fewer symmetries."""
        child = Relaxation(self.pairs, orbits)
        child.value = self.value
        if len(orbits) == len(self.orbits):
            child.rows.copy_from(self.rows)
            _copy_into(child.point, self.point)
        else:
            self._unfold_rows(child.rows, len(orbits))
            child.move_to(self.x)
        return child

    def _unfold_rows(self, rows: Rows, columns: int) -> None:
        """A tight row stood for all its images. Some become rows of their own, and share its dual."""
        duals = self.rows["dual"]
        room = min(tuning.MOST_UNFOLDED_ROWS, tuning.SPARE_ROWS + tuning.UNFOLDED_ROWS_PER_COLUMN * columns)
        count = min(tuning.UNFOLDED_IMAGES * columns // len(self.orbits), room // (1 + len(self.tight)))
        images = np.array([range(self.pairs.n), *elements(self.orbits.symmetries, count)], np.int16)
        for kind, chosen in self.rows.by_kind(np.arange(len(self.rows))):
            before, tight = len(rows), chosen[duals[chosen] > 0]
            if isinstance(kind, Fact):
                rows.append(kind)
                rows["dual"][before] = duals[chosen].sum()
            elif len(tight):
                batch = self.rows.walks(kind, tight)
                vertices = slice(FIRST_VERTEX, FIRST_VERTEX + batch[:, :, LENGTH].max())
                for image in images:
                    moved = batch.copy()
                    moved[:, :, vertices] = image[batch[:, :, vertices]]
                    rows.append_sound(kind, moved)
                rows["dual"][before:] = np.tile(duals[tight], len(images)) / len(images)

    def _sweeps(self, least: int) -> int:
        """A small LP gets more sweeps, as they cost little."""
        return max(least, min(tuning.MOST_SWEEPS, tuning.ENTRIES_PER_SOLVE // (1 + self.rows.entries)))

    def _refresh(self, step: float) -> None:
        """Make z anew from the duals."""
        z, last_x, excess, limit = self.point
        loads = self._loads(self.rows["dual"].copy())
        z[:] = last_x + step * (loads - self._costs + tuning.DUAL_DISCOUNT * limit) - excess

    def _loads(self, duals: Array, mend: bool = False) -> Array:
        """As `add_loads`, which with `mend` changes the duals."""
        loads = np.zeros(len(self._costs), np.float32)
        add_loads(self.rows.table, duals, loads, self._costs, self.point.limit, mend)
        return loads


def _copy_into(targets: Iterable[Array], sources: Iterable[Array]) -> None:
    for target, source in zip(targets, sources, strict=True):
        target[:] = source
