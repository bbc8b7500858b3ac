"""Lower bounds for every n: Theorems 1 and 2 of Asiri et al., and weighted windows.

Each shows, for all n ≥ n0, that an a-restricted drawing of G □ Pn has at least an − b crossings. Given the
bound for n − 1, a drawing with fewer would be a-restricted. So the bound passes from n − 1 to n.

The theorems themselves are trusted facts 8 and 9. This module checks their conditions. It builds each
instance from the parameters, and the certificate only says which lemmas bound it.
"""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy as np

from satcr.checker.facts import Lemma
from satcr.checker.lemmas import reduced_value
from satcr.checker.paths.product import MAX_N, ProductWindow, product
from satcr.checker.problem import MAX_TABLE, Capacity, Problem, read_weights
from satcr.checker.reading import Array, field, integer, items, require, within

Bound = int | float
"""The only float is infinity, for an instance with no feasible drawing."""


def bound(problem: Problem, parts: Any, lemmas: list[Lemma]) -> Bound:
    """The lower bound that these parts give."""
    value = reduced_value(problem, parts, lemmas)
    return math.inf if value is None else value


def small_bounds(graph: Problem, records: Any, lemmas: list[Lemma]) -> dict[int, int]:
    """Lower bounds on cr(G □ Pn) for single n.

    A drawing that beats a value which is g above the bound for n − 1 would be g-restricted. So with
    `restricted`, the lemmas need to bound only such drawings.
    """
    lower: dict[int, int] = {}
    for record in items(records, "the small bounds"):
        n = integer(field(record, "n"), "a small bound's n", 1, MAX_N)
        with within(f"the bound for n = {n}"):
            value = integer(field(record, "value"), "the value", 0)
            problem = product(graph, n)
            if field(record, "restricted") is True:
                gain = value - lower.get(n - 1, 0)
                require(gain >= 1, "a restricted bound must be above that for n − 1")
                window = ProductWindow(graph, n)
                problem = window.problem(None, window.restricted(gain, first=True, last=True))
            require(bound(problem, field(record, "parts"), lemmas) >= value, "the lemmas give less")
            lower[n] = value
    return lower


def check_step(graph: Problem, a: int, b: int, n0: int, argument: Any, lemmas: list[Lemma]) -> str:
    """That the bound passes from n − 1 to n for each n ≥ n0. Returns the name of the method."""
    method = field(argument, "method")
    require(method in ("theorem 1", "theorem 2", "weighted windows"), "the method is unknown")
    require(a >= 1, "the theorems need a ≥ 1")
    with within(method):
        if method == "weighted windows":
            _check_weighted_windows(graph, a, b, n0, argument, lemmas)
        else:
            _check_forces(graph, a, b, n0, argument, lemmas)
    return method


def _check_forces(graph: Problem, a: int, b: int, n0: int, argument: Any, lemmas: list[Lemma]) -> None:
    """Theorems 1 and 2, which need middle ≥ a and front + end ≥ a(d − 1) − b.

    In Theorem 1 these are *forces*: the fewest crossings of an a-restricted drawing of G □ Pd in the bands
    before m, in band m, and in those after m. A *plus-force* also limits the neighbouring bands, and Theorem
    2 takes the *star-forces*, which are made of both.
    """
    d = integer(field(argument, "d"), "d", 2, MAX_N)
    m = integer(field(argument, "m"), "m", 1, d)
    window, forces = ProductWindow(graph, d), field(argument, "forces")
    restricted = window.restricted(a)

    def force(name: str, first: int, last: int, *limits: Capacity) -> Bound:
        """A lower bound on the crossings in the bands from `first` to `last`."""
        problem = window.problem(dict.fromkeys(window.bands(first, last), 1), restricted + limits)
        with within(f"the force {name}"):
            return bound(problem, field(forces, name), lemmas)

    front, middle, end = force("front", 0, m - 1), force("middle", m, m), force("end", m + 1, d)
    first_n = d
    if argument["method"] == "theorem 2":
        l = integer(field(argument, "l"), "l", 0, d - m + 2)
        after_front = [Capacity(window.bands(m, m + r), (r + 1) * a) for r in range(l)]
        # A plus-force is at least its force, and star-forces grow with both.
        front_plus = max(front, force("front_plus", 0, m - 1, *after_front))
        middle_plus = max(middle, force("middle_plus", m, m, Capacity(window.bands(m + 1, m + 1), a)))
        end_plus = max(end, force("end_plus", m + 1, d, Capacity(window.bands(m, m), a - 1)))
        front, middle, end = min(front_plus, front + 1), min(middle_plus, middle + 1), min(end_plus - 1, end)
        first_n = d + max(l, 1) - 1
    require(n0 >= first_n, f"it says nothing below n = {first_n}")
    require(middle >= a, f"the middle gives {middle}, below a = {a}")
    require(front + end >= a * (d - 1) - b, f"front and end give {front + end}, below a(d − 1) − b")


class _Weighted(NamedTuple):
    """G □ Pd with `weights[e, f]` on its pairs, in which each restricted drawing weighs `least` or more."""

    d: int
    weights: Array
    least: Bound


class _Windows(NamedTuple):
    """On G □ Pn, the front lies at copy 0, the end lies reflected at copy n, and the middle at each start."""

    front: _Weighted
    middle: _Weighted
    end: _Weighted
    margin: int

    def starts(self, n: int) -> range:
        return range(self.margin, n - self.middle.d - self.margin + 1)


def _check_weighted_windows(
    graph: Problem, a: int, b: int, n0: int, argument: Any, lemmas: list[Lemma]
) -> None:
    """Conditions 1 to 3 of the theorem in docs/weighted-windows.md, with weights in multiples of 1/`unit`.

    If the windows together give no pair more than one unit, a drawing has at least as many crossings as
    they weigh. That is enough at n0, and each further n brings one more middle window, which weighs a.
    """
    unit = integer(field(argument, "unit"), "the unit", 1)
    margin = integer(field(argument, "margin"), "the margin", 0, MAX_N)
    front, middle, end = (
        _read_window(graph, a, argument, name, lemmas) for name in ("front", "middle", "end")
    )
    windows = _Windows(front, middle, end, margin)
    middles = n0 - middle.d + 1 - 2 * margin  # how many there are at n0
    require(n0 >= max(2, front.d, end.d) and middles >= 0, f"the windows do not fit at n = {n0}")

    # A pair with more than `reach` copies before it, or after it, has the load that it has with one fewer.
    # A pair that any window sees spans at most `span` steps. So larger n bring no new loads.
    span = max(front.d, middle.d, end.d)
    reach = max(span + 1, margin + middle.d)
    for n in range(n0, max(n0, 2 * reach + span) + 1):
        heaviest = _heaviest_load(graph, n, windows)
        require(heaviest <= unit, f"at n = {n} the weights count a crossing more than once")

    require(middle.least >= unit * a, f"a middle window weighs {middle.least}/{unit}, below a = {a}")
    total = front.least + end.least + (middles * middle.least if middles else 0)  # 0 · ∞ is 0
    require(total > unit * (a * n0 - b - 1), f"at n = {n0} the windows weigh {total}/{unit}, too little")


def _read_window(graph: Problem, a: int, argument: Any, name: str, lemmas: list[Lemma]) -> _Weighted:
    """Copy 0 of the front and of the end is an outer copy of the product, and counts with its path edges."""
    with within(f"the {name} window"):
        record = field(argument, name)
        window = ProductWindow(graph, integer(field(record, "d"), "d", 1, MAX_N))
        weights = read_weights(window.plain, record)
        problem = window.problem(weights, window.restricted(a, first=name != "middle"))
        least = bound(problem, field(record, "parts"), lemmas)
    matrix = np.zeros((len(problem.edges), len(problem.edges)), np.int64)
    e, f = np.array(list(weights), np.int64).reshape(-1, 2).T
    matrix[e, f] = matrix[f, e] = list(weights.values())
    return _Weighted(window.d, matrix, least)


def _heaviest_load(graph: Problem, n: int, windows: _Windows) -> int:
    """The largest *load* of a pair of G □ Pn: the sum of the weights that it gets from all windows."""
    period = len(graph.edges) + graph.n  # the edges of a copy, and the path edges after it
    size = (n + 1) * period - graph.n
    require(size <= MAX_TABLE, f"the weights would have to be added up on over {MAX_TABLE} edges")
    load = np.zeros((size, size), np.int64)  # under 2**12 windows, each under 2**40
    for window, start in [(windows.front, 0), *((windows.middle, start) for start in windows.starts(n))]:
        edges = slice(start * period, start * period + len(window.weights))
        load[edges, edges] += window.weights
    # Copy j of the end window is copy n − j, and the path edges after it come before that.
    j, i = np.divmod(np.arange(len(windows.end.weights)), period)
    reflected = np.where(i < len(graph.edges), n - j, n - j - 1) * period + i
    load[np.ix_(reflected, reflected)] += windows.end.weights
    return int(load.max())
