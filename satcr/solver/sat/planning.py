"""Deciding what goes into a formula, so that it is quick to refute.

Many formulas are sound for one question. They differ in the order of the vertices, in which variables are
left out, in how the crossings are counted, and in which symmetries are broken. The choices made here are
written down as a plan, from which the clauses follow with no further choice. A certificate stores the plan,
and the checker builds the same formula from it.
"""

from __future__ import annotations

from collections.abc import Generator, Sequence

import numpy as np

from satcr.graphs.automorphisms import elements
from satcr.model.pairs import Pairs
from satcr.model.proof import Fact, FormulaPlan, Permutation
from satcr.solver import tuning
from satcr.solver.lp.facts import capacities
from satcr.solver.sat.encoding.counting import plan_counter
from satcr.solver.sat.encoding.gauge import fix_gauge
from satcr.solver.sat.encoding.insertion_order import InsertionOrder


def plan_formula(
    pairs: Pairs,
    order: InsertionOrder,
    limits: Sequence[Fact],
    symmetries: Sequence[Permutation],
    rotations: bool = True,
) -> Generator[None, None, FormulaPlan]:
    """The plan of a formula for the drawings that respect the capacities and `limits`.

    The first limit is on the objective, and any others on its prefixes in the insertion order. `symmetries`
    must keep them all. Without `rotations`, the formula rests on parity alone.
    """
    largest_degree = int(np.bincount(pairs.ends.ravel()).max(initial=0))
    rotations = rotations and largest_degree <= tuning.ROTATION_MAX_DEGREE
    gauge = yield from fix_gauge(pairs, order, rotations)
    counters = [plan_counter(order, *limits)] if limits and len(limits[0].pairs) else []
    counters += [plan_counter(order, fact) for fact in capacities(pairs)]
    return FormulaPlan(
        circle=order.vertices,
        gauge=gauge,
        rotations=rotations,
        counters=tuple(counters),
        symmetries=tuple(elements(symmetries, max(len(symmetries), tuning.LEX_SYMMETRIES))),
        lex_order=tuple(order.pairs[: tuning.LEX_PAIRS].tolist()),
    )
