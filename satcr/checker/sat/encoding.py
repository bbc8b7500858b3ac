"""The formula of a SAT step, built from the graph alone once each of the step's choices is verified.

The claim: if some feasible drawing meets the assumptions of the facts that the formula uses, then the formula
has a model. Of all such drawings take one whose x is least along the step's `lex_order`, and mirror it if
need be. Its pulls give y, and every other variable takes the meaning that is stated where it is made. Each
family of clauses then holds, for the reason that stands beside it.

The solver has built the same formula with code of its own. A clausal proof refers to the numbers of variables
and clauses, so their order is part of the format.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from satcr.checker.facts import Derivation, Fact, open_in
from satcr.checker.reading import Budget, distinct, field, items, require, within
from satcr.checker.sat.cnf import Cnf, x
from satcr.checker.sat.counters import add_counter
from satcr.checker.sat.kuratowski import Orderings
from satcr.checker.sat.topology import add_topology


def build(derivation: Derivation, step: Any, budget: Budget) -> Cnf:
    """The six families of clauses, in the order of the format."""
    table = derivation.table
    budget.spend(40 * table.size)
    cnf = Cnf(table.size, budget)

    # 1 and 2: parity and rotations
    circle = distinct(field(step, "circle"), "the vertices on the circle", table.n, table.n)
    require(type(field(step, "rotations")) is bool, "'rotations' must be true or false")
    add_topology(cnf, table, circle, field(step, "gauge"), step["rotations"])

    # 3 and 4: counters and cuts, which are facts
    used: list[Fact] = []
    for i, counter in enumerate(items(field(step, "counters"), "the counters")):
        with within(f"counter {i}"):
            used += add_counter(cnf, derivation, counter)
    for cut in map(derivation.fact, items(field(step, "cuts"), "the cuts")):
        _add_cut(cnf, cut)
        used.append(cut)
    cnf.assumptions = open_in(used)

    # 5: symmetry
    order = distinct(field(step, "lex_order"), "the pairs of the lex order", table.size)
    for image in derivation.group(field(step, "group"), cnf.assumptions).images:
        _add_lex_leader(cnf, order, image.tolist())

    # 6: refinements
    orderings = Orderings(cnf, table)
    for i, refinement in enumerate(items(field(step, "refinements"), "the refinements")):
        with within(f"refinement {i}"):
            orderings.add(refinement)
    return cnf


def _add_cut(cnf: Cnf, cut: Fact) -> None:
    """The clause of the signed x in Σ ±x ≥ b, where k signs are minus and b > −k.

    Where that clause is false, the sum is −k.
    """
    require((np.abs(cut.coefficients) == 1).all() and cut.bound > -cut.negatives, "a cut is not a clause")
    cnf.add(*(sign * x(p) for p, sign in zip(cut.pairs.tolist(), cut.coefficients.tolist(), strict=True)))


def _add_lex_leader(cnf: Cnf, order: list[int], image: list[int]) -> None:
    """(x[p] for p in order) ≤ (x[image[p]] for p in order), lexicographically.

    The symmetry keeps the capacities and the assumptions, so the right side belongs to a drawing as well,
    and we took the least. `equal` says that the two sides agree so far.
    """
    differed: list[int] = []  # the literal that says that they have not, once there is one
    compared = set()
    for p in order:
        q = image[p]
        if p != q and (q, p) not in compared:  # otherwise, if they agree so far, they agree here
            compared.add((p, q))
            equal = cnf.fresh()
            cnf.add(*differed, -x(p), x(q))
            cnf.add(*differed, -x(p), equal)
            cnf.add(*differed, x(q), equal)
            differed = [-equal]
