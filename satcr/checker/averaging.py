"""The rules `euler` and `copies`: bounds for graphs too large for a table of pairs, by averaging.

A good drawing holds a good drawing of each subgraph. If a random subgraph has at least c crossings on
average, and keeps each crossing with probability at most p, then the drawing has at least c / p crossings.
Below, (n)k is n(n − 1)…(n − k + 1), which Python calls `perm(n, k)`.
"""

from __future__ import annotations

from collections import Counter
from fractions import Fraction
from itertools import permutations
from math import ceil, perm, prod
from typing import Any

from satcr.checker.facts import Lemma
from satcr.checker.problem import Problem, pair
from satcr.checker.reading import Budget, distinct, earlier, field, integer, integers, items, require

MAX_GIRTH = 100


def euler_value(problem: Problem, step: Any, budget: Budget) -> int:
    """The rule `euler`: the subgraph is induced by k random vertices, and has no cycle shorter than g.

    It keeps an edge with the probability (k)2 / (n)2, and a crossing, which has four distinct vertices, with
    p = (k)4 / (n)4. Deleting an edge of each crossing leaves it planar. A connected plane graph is a tree,
    or has a cycle in each face, so by Euler's formula it has at most max(k − 1, g(k − 2)/(g − 2)) edges.
    So c is the mean number of edges beyond that.
    """
    require(problem.weights is None and problem.is_simple, "it needs a simple graph without an objective")
    n = problem.n
    girth = integer(field(step, "girth"), "the girth", 3, MAX_GIRTH + 1)
    k = integer(field(step, "sample"), "the sample", 4, n + 1)
    require(girth == 3 or not _has_shorter_cycle(problem, girth, budget), "the graph has a shorter cycle")
    mean_edges = len(problem.edges) * Fraction(perm(k, 2), perm(n, 2))
    planar_edges = max(k - 1, girth * (k - 2) // (girth - 2))
    c = max(Fraction(0), mean_edges - planar_edges)
    p = Fraction(perm(k, 4), perm(n, 4))
    return ceil(c / p)


def _has_shorter_cycle(problem: Problem, girth: int, budget: Budget) -> bool:
    """The last edge of such a cycle joins vertices that earlier edges put at most girth − 2 apart.

    So the edges are added one by one. Balls round the two ends, whose radii add up to that, must not meet.
    """
    around: dict[int, list[int]] = {v: [] for edge in problem.edges for v in edge}

    def ball(centre: int, radius: int) -> set[int]:
        near = {centre}
        for _ in range(radius):
            budget.spend(sum(1 + len(around[v]) for v in near))
            near = near.union(*(around[v] for v in near))
        return near

    for u, v in problem.edges:
        if ball(u, (girth - 1) // 2) & ball(v, (girth - 2) // 2):
            return True
        around[u].append(v)
        around[v].append(u)
    return False


def copies_value(problem: Problem, step: Any, lemmas: list[Lemma], budget: Budget) -> int:
    """The rule `copies`: the subgraph is a random copy of a lemma's graph, and c is that lemma's value.

    The step lists disjoint `classes` of vertices, and gives each vertex of the lemma one as its *home*. The
    copy places the vertices at random, without repetition, in their homes.
    """
    lemma: Lemma = earlier(lemmas, field(step, "lemma"), "lemma")
    small = lemma.problem
    require(problem.weights is None and small.is_plain and small.is_simple, "it needs plain graphs")
    classes = [items(members, "a class") for members in items(field(step, "classes"), "the classes")]
    distinct([v for members in classes for v in members], "the vertices of the classes", problem.n)
    home = integers(field(step, "homes"), "the homes", 0, len(classes), small.n)
    require(all(count <= len(classes[i]) for i, count in Counter(home).items()), "a class is too small")
    for i, j in {pair(home[a], home[b]) for a, b in small.edges}:
        joined = (pair(u, v) in problem.edge_at for u in classes[i] for v in classes[j] if u != v)
        require(all(joined), "a copy lacks an edge")

    p = _chance_of_keeping(small, home, [len(members) for members in classes], budget)
    return ceil((lemma.value or 0) / p)


def _chance_of_keeping(small: Problem, home: list[int], sizes: list[int], budget: Budget) -> Fraction:
    """The largest probability with which a random copy of `small` keeps any one crossing.

    A crossing of ab with cd is kept if two disjoint edges of `small`, each with a direction, land on (a, b)
    and (c, d). Each choice of them with the right four homes does so with the same probability: one over the
    number of ways to place four vertices in those homes.
    """
    directed = small.edges + [(v, u) for u, v in small.edges]
    budget.spend(len(directed) ** 2)
    quadruples = (e + f for e, f in permutations(directed, 2) if len({*e, *f}) == 4)
    choices = Counter(tuple(home[v] for v in quadruple) for quadruple in quadruples)

    def placings(homes: tuple[int, ...]) -> int:
        return prod(perm(sizes[i], times) for i, times in Counter(homes).items())

    return max((Fraction(count, placings(homes)) for homes, count in choices.items()), default=Fraction(1))
