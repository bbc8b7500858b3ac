"""The exact forces, plus-forces and star-forces of a graph, as the paper defines them."""

from __future__ import annotations

import math
from contextlib import ExitStack

from satcr.base.deadline import Deadline
from satcr.families.paths.results import ForcesResult
from satcr.families.paths.windows import FORCES, PARTS, check_parameters, copies, force_instance, star
from satcr.model.factor import Factor
from satcr.model.instance import Instance
from satcr.model.result import Interrupted, SearchResult
from satcr.solver.settings import NO_RESOURCES, Resources, Settings
from satcr.solver.solve import Search

TURN = 0.5
"""Seconds for one force before the next has its turn, so that a time limit leaves bounds on all."""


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
    began = deadline.elapsed
    instances = force_instances(graph, a, d, m, ell)
    hints = copies(Factor.from_instance(graph), d)
    bounds = dict.fromkeys(FORCES, (0.0, math.inf))

    def learn(force: str, found: SearchResult) -> None:
        """A bound on a force holds for its plus-force, and a drawing serves every instance that it fits."""
        for other, instance in instances.items():
            low, high = bounds[other]
            if other in (force, force + "_plus"):
                low = max(low, math.inf if found.lower is None else found.lower)
            if found.drawing and found.drawing.respects_capacities(instance):
                high = min(high, found.drawing.cost(instance))
            bounds[other] = low, high

    def result() -> ForcesResult:
        every = dict(bounds)
        for part in PARTS:
            low, high = (star(part, *both) for both in zip(bounds[part], bounds[part + "_plus"], strict=True))
            every[part + "_star"] = low, high
        every = {force: (_whole(low), _whole(high)) for force, (low, high) in every.items()}
        values = {force: low if low == high else None for force, (low, high) in every.items()}
        graph6 = Factor.from_instance(graph).graph6
        return ForcesResult(
            graph.name,
            graph6,
            a,
            d,
            m,
            _ell(a, d, m, ell),
            "bounded" if None in values.values() else "optimal",
            **values,
            bounds=every,
            seconds=deadline.elapsed - began,
        )

    with ExitStack() as stack:
        searches: dict[str, Search] = {}
        force = FORCES[0]
        try:
            while not deadline.passed and any(low < high for low, high in bounds.values()):
                for force in FORCES:
                    if bounds[force][0] < bounds[force][1] and not deadline.passed:
                        if force not in searches:
                            searches[force] = stack.enter_context(
                                Search(instances[force], settings, hints=hints, resources=resources)
                            )
                        learn(
                            force, searches[force].run(deadline.within(min(TURN, deadline.left / 3 + 0.01)))
                        )
        except KeyboardInterrupt as interrupt:
            if isinstance(interrupt, Interrupted):
                learn(force, interrupt.partial)
            raise Interrupted(result()) from None
    return result()


def _ell(a: int, d: int, m: int, ell: int | None) -> int:
    check_parameters(a, d, m, 0 if ell is None else ell)
    return d - m + 1 if ell is None else ell


def _whole(value: float) -> float:
    return value if value == math.inf else int(value)
