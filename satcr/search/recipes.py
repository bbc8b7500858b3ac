"""The choices that make a formula quick to refute."""

from __future__ import annotations

import os
from collections.abc import Generator, Sequence

from satcr.bounds.facts import capacities
from satcr.encoding.counting import counter
from satcr.encoding.gauge import fix_gauge
from satcr.encoding.insertion_order import insertion_order
from satcr.graphs.automorphisms import elements
from satcr.model.pairs import Pairs
from satcr.model.proof import Fact, Permutation, Recipe

LEX_BUDGET = int(os.environ.get("LEX", 30_000))
"""Pairs compared, over all the lex-leader constraints of a formula."""


def make_recipe(
    pairs: Pairs,
    limits: Sequence[Fact],
    symmetries: Sequence[Permutation],
    rotations: bool = False,
    seed: int = 0,
) -> Generator[None, None, Recipe]:
    """A formula for the drawings that respect the capacities and `limits`, which are counted first."""
    rotations = bool(int(os.environ.get("ROT", 0)))
    order = insertion_order(pairs, seed or int(os.environ.get("ORD", 0)))
    gauge = yield from fix_gauge(pairs, order, rotations)
    counters = tuple(counter(fact, order) for fact in (*limits, *capacities(pairs)) if len(fact.pairs))
    broken = elements(symmetries, max(len(symmetries), LEX_BUDGET // len(pairs)))
    return Recipe(order.vertices, gauge, rotations, counters, (), tuple(broken), tuple(order.pairs.tolist()))
