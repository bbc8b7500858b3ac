"""The choices that make a formula quick to refute."""

from __future__ import annotations

from collections.abc import Generator, Sequence

import numpy as np

from satcr.graphs.automorphisms import elements
from satcr.model.pairs import Pairs
from satcr.model.proof import Fact, Permutation, Recipe
from satcr.solver.lp.facts import capacities
from satcr.solver.sat.encoding.counting import counter
from satcr.solver.sat.encoding.gauge import fix_gauge
from satcr.solver.sat.encoding.insertion_order import InsertionOrder

LEX_SYMMETRIES, LEX_PAIRS = 20, 150
"""Longer lex-leader constraints, or more of them, cost more than they prune."""

ROTATION_DEGREE = 12
"""Rotation clauses grow with the fourth power of a degree."""


def make_recipe(
    pairs: Pairs,
    order: InsertionOrder,
    limits: Sequence[Fact],
    symmetries: Sequence[Permutation],
    rotations: bool = True,
) -> Generator[None, None, Recipe]:
    """A formula for the drawings that respect the capacities and `limits`.

    The first limit is on the objective, and any others on its prefixes.
    """
    rotations &= bool(np.bincount(pairs.ends.ravel()).max(initial=0) <= ROTATION_DEGREE)
    gauge = yield from fix_gauge(pairs, order, rotations)
    counters = [counter(order, *limits)] if limits and len(limits[0].pairs) else []
    counters += [counter(order, fact) for fact in capacities(pairs)]
    broken = tuple(elements(symmetries, max(len(symmetries), LEX_SYMMETRIES)))
    lex_order = tuple(order.pairs[:LEX_PAIRS].tolist())
    return Recipe(order.vertices, gauge, rotations, tuple(counters), (), broken, lex_order)
