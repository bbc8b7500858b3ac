"""The clauses that every good drawing satisfies: its parity equations, and its rotations.

Put the vertices on a circle and draw the edges as chords. Any drawing comes from that one by pulling edges
over vertices, and y[e, v] says that e was pulled over v an odd number of times. These y determine which pairs
cross (trusted fact 3), and the cyclic order of the edges at each vertex (trusted fact 4).

Many y describe one drawing. So a step names the pulls that get a variable, its *gauge*, and all other y are
0. `_check_gauge` shows that this loses no drawing. encodings/parity.md and rotation.md specify the clauses.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np

from satcr.checker.problem import Problem, Table, pair
from satcr.checker.reading import Budget, integer, items, require
from satcr.checker.sat.cnf import Cnf, x

Pull = tuple[int, int]
"""An edge e, and a vertex v that it is pulled over."""

Gauge = dict[Pull, int]
"""The variable y of each pull that has one."""


class Fan(NamedTuple):
    """A vertex of degree 3 or more, and its neighbours in their order on the circle after it."""

    vertex: int
    neighbours: list[int]


def add_topology(cnf: Cnf, table: Table, circle: list[int], pulls: Any, rotations: bool) -> None:
    """The parity equations, and the rotations if asked, with a variable y for each of `pulls`."""
    problem = table.problem
    y = _read_gauge(cnf, table, pulls)
    place = np.argsort(circle)
    fans = _fans(problem, circle, place.tolist()) if rotations else []
    cnf.budget.spend(sum(10 * len(fan.neighbours) ** 3 for fan in fans))

    pairs = zip(table.first.tolist(), table.second.tolist(), strict=True)
    of_pairs = [_pulls_of_pair(problem, e, f) for e, f in pairs]
    of_triples = [_twists(problem, v, triple) for v, around in fans for triple in combinations(around, 3)]
    _check_gauge(of_pairs + of_triples, y, cnf.budget)

    # x[e, f] = chords_cross(e, f) ⊕ y[e, c] ⊕ y[e, d] ⊕ y[f, a] ⊕ y[f, b], for e = ab and f = cd.
    for p, chords_cross in enumerate(table.chords_cross(np.arange(table.size), place).tolist()):
        cnf.xor([x(p), *_variables(y, of_pairs[p])], chords_cross)

    first_r = [_add_rotation(cnf, problem, fan, y) for fan in fans]
    if first_r:  # the mirror image has the same x and the same orders along edges, and every r turned over
        cnf.add(first_r[0])


def _add_rotation(cnf: Cnf, problem: Problem, fan: Fan, y: Gauge) -> int:
    """The cyclic order around one vertex v. Returns its first variable r.

    r[a, b, c] says that the edges to a, b and c lie in this cyclic order, as their chords do. t[a, b] is
    y[va, b] ⊕ y[vb, a], the *twist* of two of them, and each twist turns the order over. The last clauses
    hold in any cyclic order of four things.
    """
    v, neighbours = fan
    t, r = {}, {}
    for a, b in combinations(neighbours, 2):
        t[a, b] = cnf.fresh()
        cnf.xor([t[a, b], *_variables(y, _twists(problem, v, (a, b)))], 0)
    for a, b, c in combinations(neighbours, 3):
        r[a, b, c] = cnf.fresh()
        cnf.xor([r[a, b, c], t[a, b], t[a, c], t[b, c]], 1)
    for a, b, c, d in combinations(neighbours, 4):
        cnf.add(-r[a, b, c], -r[a, c, d], r[a, b, d])
        cnf.add(r[a, b, c], r[a, c, d], -r[a, b, d])
    return min(r.values())


def _check_gauge(equations: list[list[Pull]], y: Gauge, budget: Budget) -> None:
    """That whatever all pulls can do to the x and the r, those with a variable can do as well.

    Over GF(2), each pull is a column: the set of the equations that it occurs in. Gaussian elimination takes
    the columns of the gauge first. Nothing may then be left of any other column.
    """
    columns: dict[Pull, set[int]] = defaultdict(set)
    for i, equation in enumerate(equations):
        for pull in equation:
            columns[pull].add(i)
    basis: dict[int, set[int]] = {}  # each under its least equation
    for pull in sorted(columns, key=lambda pull: y.get(pull, 0), reverse=True):
        column = columns.pop(pull)
        while column and (pivot := min(column)) in basis:
            column ^= basis[pivot]
        if column:
            e, v = pull
            require(pull in y, f"the gauge loses drawings: edge {e} cannot pass vertex {v}")
            budget.spend(4 * len(column))
            basis[pivot] = column


def _read_gauge(cnf: Cnf, table: Table, pulls: Any) -> Gauge:
    y = {}
    for entry in items(pulls, "the gauge"):
        e, v = items(entry, "a pull", 2)
        y[integer(e, "a pulled edge", 0, table.m), integer(v, "a vertex", 0, table.n)] = cnf.fresh()
    return y


def _variables(y: Gauge, pulls: Iterable[Pull]) -> list[int]:
    """The y of these pulls, without those that are 0."""
    return [y[pull] for pull in pulls if pull in y]


def _pulls_of_pair(problem: Problem, e: int, f: int) -> list[Pull]:
    (a, b), (c, d) = problem.edges[e], problem.edges[f]
    return [(e, c), (e, d), (f, a), (f, b)]


def _twists(problem: Problem, v: int, neighbours: tuple[int, ...]) -> list[Pull]:
    """The pulls of each edge from v to one of these neighbours, over each other one."""
    return [(problem.edge_at[pair(v, a)], b) for a in neighbours for b in neighbours if a != b]


def _fans(problem: Problem, circle: list[int], place: list[int]) -> list[Fan]:
    around = defaultdict(list)  # for each vertex its neighbours, each with its distance along the circle
    for u, v in problem.edges:
        around[u].append(((place[v] - place[u]) % problem.n, v))
        around[v].append(((place[u] - place[v]) % problem.n, u))
    return [Fan(v, [u for _, u in sorted(around[v])]) for v in circle if len(around[v]) >= 3]
