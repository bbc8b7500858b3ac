"""`satcr forces`: the exact forces, plus-forces and star-forces of a graph, as Asiri et al. define them.

The six forces and plus-forces are the optima of six instances on G □ Pd, which `windows` builds. They are
solved in turns, so that a time limit leaves bounds on all. The star-forces follow from them.
"""

from __future__ import annotations

import math
from contextlib import ExitStack
from itertools import cycle

from satcr.base.deadline import Deadline
from satcr.families import tuning
from satcr.families.paths.results import ForcesResult
from satcr.families.paths.windows import FORCES, PARTS, check_parameters, copies, force_instance, star
from satcr.model.factor import Factor
from satcr.model.instance import Instance
from satcr.model.result import Interrupted, SearchResult
from satcr.solver.settings import NO_RESOURCES, Resources, Settings
from satcr.solver.solve import Search


def force_instances(graph: Instance, a: int, d: int, m: int, ell: int | None) -> dict[str, Instance]:
    """The six BCCNP instances. `ell` is the paper's l, and d − m + 1 if None."""
    factor, ell = Factor.from_instance(graph), _ell(a, d, m, ell)
    return {force: force_instance(factor, force, a, d, m, ell) for force in FORCES}


def forces(
    graph: Instance,
    a: int,
    d: int,
    m: int,
    ell: int | None,
    settings: Settings,
    deadline: Deadline,
    resources: Resources = NO_RESOURCES,
) -> ForcesResult:
    """Ctrl-C raises `Interrupted`, which holds the bounds so far."""
    began, known = deadline.elapsed, _Bounds(force_instances(graph, a, d, m, ell))
    factor = Factor.from_instance(graph)

    def result() -> ForcesResult:
        bounds = known.with_star_forces()
        values = {force: low if low == high else None for force, (low, high) in bounds.items()}
        return ForcesResult(
            graph.name,
            factor.graph6,
            a,
            d,
            m,
            _ell(a, d, m, ell),
            "bounded" if None in values.values() else "optimal",
            **values,
            bounds=bounds,
            seconds=deadline.elapsed - began,
        )

    with ExitStack() as stack:
        searches: dict[str, Search] = {}
        force = FORCES[0]
        try:
            for force in cycle(FORCES):
                if deadline.passed or not known.unsettled:
                    break
                if force not in known.unsettled:
                    continue
                if force not in searches:
                    search = Search(
                        known.instances[force], settings, hints=copies(factor, d), resources=resources
                    )
                    searches[force] = stack.enter_context(search)
                known.learn(force, searches[force].run(_turn(deadline)))
        except KeyboardInterrupt as interrupt:
            if isinstance(interrupt, Interrupted):
                known.learn(force, interrupt.partial)
            raise Interrupted(result()) from None
    return result()


class _Bounds:
    """What is known of the optima of the six instances."""

    def __init__(self, instances: dict[str, Instance]) -> None:
        self.instances = instances
        self.lower, self.upper = dict.fromkeys(FORCES, 0.0), dict.fromkeys(FORCES, math.inf)

    @property
    def unsettled(self) -> list[str]:
        return [force for force in FORCES if self.lower[force] < self.upper[force]]

    def learn(self, force: str, found: SearchResult) -> None:
        """A bound on a force holds for its plus-force, and a drawing serves every instance that it fits."""
        for other, instance in self.instances.items():
            if other in (force, force + "_plus"):
                self.lower[other] = max(self.lower[other], math.inf if found.lower is None else found.lower)
            if found.drawing and found.drawing.respects_capacities(instance):
                self.upper[other] = min(self.upper[other], found.drawing.cost(instance))

    def with_star_forces(self) -> dict[str, tuple[float, float]]:
        """The lower and the upper bound of all nine."""
        lower, upper = dict(self.lower), dict(self.upper)
        for side in (lower, upper):
            for part in PARTS:
                side[part + "_star"] = star(part, side[part], side[part + "_plus"])
        return {force: (_whole(lower[force]), _whole(upper[force])) for force in lower}


def _turn(deadline: Deadline) -> Deadline:
    """Near the end of the time, turns get shorter."""
    last_turns = deadline.left * tuning.LAST_FORCE_TURNS + tuning.SHORTEST_FORCE_TURN
    return deadline.within(min(tuning.FORCE_TURN, last_turns))


def _ell(a: int, d: int, m: int, ell: int | None) -> int:
    check_parameters(a, d, m, 0 if ell is None else ell)
    return d - m + 1 if ell is None else ell


def _whole(value: float) -> float:
    return value if value == math.inf else int(value)
