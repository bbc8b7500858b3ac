"""The formula of a SAT step, built from the graph alone once each of the step's choices is verified.

Why it has a model if the facts used hold in some feasible drawing: of all such drawings take one whose x
is least along the lex order, and mirror it if need be. Its pulls give y, and every other variable takes
the meaning that is stated where it is made.
"""

from __future__ import annotations

from collections import defaultdict
from itertools import combinations
from typing import Any

import numpy as np

from satcr.checker.facts import Derivation, Fact, open_in
from satcr.checker.problem import Pair, Problem, Table, pair
from satcr.checker.reading import Budget, distinct, field, integer, items, require, within
from satcr.checker.sat.cnf import Cnf
from satcr.checker.sat.counters import add_counter
from satcr.checker.sat.kuratowski import Orderings

Pull = tuple[int, int]
"""(e, v): y[e, v] says that edge e was pulled over vertex v an odd number of times, starting as a chord."""

Fan = tuple[int, list[int]]
"""A vertex and its neighbours, in their order on the circle after it."""


def build(derivation: Derivation, step: Any, budget: Budget) -> Cnf:
    table = derivation.table
    budget.spend(40 * table.size)
    cnf = Cnf(table.size, budget)
    circle = distinct(field(step, "circle"), "the vertices on the circle", table.n, table.n)
    require(type(field(step, "rotations")) is bool, "'rotations' must be true or false")
    _add_topology(cnf, table, circle, field(step, "gauge"), step["rotations"])

    used: list[Fact] = []
    for i, counter in enumerate(items(field(step, "counters"), "the counters")):
        with within(f"counter {i}"):
            used += add_counter(cnf, derivation, counter)
    for cut in map(derivation.fact, items(field(step, "cuts"), "the cuts")):
        is_clause = (np.abs(cut.coefficients) == 1).all() and cut.bound > -int((cut.coefficients < 0).sum())
        require(is_clause, "a cut is not a clause")
        cnf.add(*((cut.pairs + 1) * cut.coefficients).tolist())
        used.append(cut)
    cnf.assumptions = open_in(used)

    order = distinct(field(step, "lex_order"), "the pairs of the lex order", table.size)
    for image in derivation.group(field(step, "group"), cnf.assumptions).images:
        _add_lex_leader(cnf, order, image.tolist())
    orderings = Orderings(cnf, table)
    for i, refinement in enumerate(items(field(step, "refinements"), "the refinements")):
        with within(f"refinement {i}"):
            orderings.add(refinement)
    return cnf


def _add_topology(cnf: Cnf, table: Table, circle: list[int], gauge: Any, rotations: bool) -> None:
    problem, edges = table.problem, table.problem.edges
    y: dict[Pull, int] = {}
    for entry in items(gauge, "the gauge"):
        e, v = items(entry, "a pull", 2)
        y[integer(e, "a pulled edge", 0, table.m), integer(v, "a vertex", 0, table.n)] = cnf.fresh()
    place = np.argsort(circle)
    fans = _fans(problem, circle, place.tolist()) if rotations else []
    cnf.budget.spend(sum(10 * len(neighbours) ** 3 for _, neighbours in fans))

    def twists(v: int, *neighbours: int) -> list[Pull]:
        return [(problem.edge_at[pair(v, a)], b) for a in neighbours for b in neighbours if a != b]

    pairs: list[Pair] = list(zip(table.first.tolist(), table.second.tolist(), strict=True))
    rows = [[(e, edges[f][0]), (e, edges[f][1]), (f, edges[e][0]), (f, edges[e][1])] for e, f in pairs]
    turns = [twists(v, *triple) for v, neighbours in fans for triple in combinations(neighbours, 3)]
    _check_gauge(rows + turns, y, cnf.budget)

    # x[e, f] = chords_cross(e, f) ⊕ y[e, c] ⊕ y[e, d] ⊕ y[f, a] ⊕ y[f, b], for e = ab and f = cd.
    for p, crossed in enumerate(table.chords_cross(np.arange(table.size), place).tolist()):
        cnf.xor([p + 1, *(y[pull] for pull in rows[p] if pull in y)], crossed)

    # r[a, b, c] says that a, b, c lie in this cyclic order around v. Each twist t turns it over.
    first = 0
    for v, neighbours in fans:
        t, r = {}, {}
        for a, b in combinations(neighbours, 2):
            t[a, b] = cnf.fresh()
            cnf.xor([t[a, b], *(y[pull] for pull in twists(v, a, b) if pull in y)], 0)
        for a, b, c in combinations(neighbours, 3):
            r[a, b, c] = cnf.fresh()
            first = first or r[a, b, c]
            cnf.xor([r[a, b, c], t[a, b], t[a, c], t[b, c]], 1)
        for a, b, c, d in combinations(neighbours, 4):
            cnf.add(-r[a, b, c], -r[a, c, d], r[a, b, d])
            cnf.add(r[a, b, c], r[a, c, d], -r[a, b, d])
    if first:  # the mirror image has the same x and the same orders, and every r turned over
        cnf.add(first)


def _fans(problem: Problem, circle: list[int], place: list[int]) -> list[Fan]:
    around = defaultdict(list)
    for u, v in problem.edges:
        around[u].append(((place[v] - place[u]) % problem.n, v))
        around[v].append(((place[u] - place[v]) % problem.n, u))
    return [(v, [u for _, u in sorted(around[v])]) for v in circle if len(around[v]) >= 3]


def _check_gauge(rows: list[list[Pull]], kept: dict[Pull, int], budget: Budget) -> None:
    """A y may be fixed to 0 if its column of the XOR system is a sum, over GF(2), of columns kept."""
    columns: dict[Pull, set[int]] = defaultdict(set)
    for i, row in enumerate(rows):
        for pull in row:
            columns[pull].add(i)
    basis: dict[int, set[int]] = {}
    for pull in sorted(columns, key=lambda pull: -kept.get(pull, 0)):
        column = columns.pop(pull)
        while column and (pivot := min(column)) in basis:
            column ^= basis[pivot]
        if column:
            require(pull in kept, f"the gauge loses drawings: edge {pull[0]} cannot pass vertex {pull[1]}")
            budget.spend(4 * len(column))
            basis[pivot] = column


def _add_lex_leader(cnf: Cnf, order: list[int], image: list[int]) -> None:
    """(x[p] for p in order) ≤ (x[image[p]] for p in order). `equal` says that they agree so far."""
    unless: list[int] = []
    compared = set()
    for p in order:
        q = image[p]
        if p != q and (q, p) not in compared:
            compared.add((p, q))
            equal = cnf.fresh()
            cnf.add(*unless, -(p + 1), q + 1)
            cnf.add(*unless, -(p + 1), equal)
            cnf.add(*unless, q + 1, equal)
            unless = [-equal]
