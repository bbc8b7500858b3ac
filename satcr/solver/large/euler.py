"""Euler's bound, with the girth, averaged over random sets of vertices as in the crossing lemma.

A planar graph with n vertices and girth g has at most g(n − 2)/(g − 2) edges, and each further edge costs a
crossing. For a dense graph it is better to apply this to a random *sample* of its vertices. The sample keeps
an edge if it has two given vertices, but a crossing only if it has four (Ajtai, Chvátal, Newborn and
Szemerédi, 1982; Leighton, 1983). Vertices of low degree weaken the bound, so each k-core is tried: the graph
that is left when vertices of degree below k are removed for as long as there are any.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import perm

from satcr.model.instance import Edge
from satcr.model.proof import Euler, LowerBound
from satcr.solver import tuning
from satcr.solver.bracket import Bracket
from satcr.solver.large.subgraphs import Subgraph, neighbours


def offer_euler(bracket: Bracket) -> None:
    """Offer the bound of the best k-core. Every pair must weigh at least 1."""
    core = bracket.core
    n, edges = len(core.vertices), core.edges
    g = girth(n, edges)
    best, best_sample, best_vertices = 0, 0, set[int]()
    for vertices, m in _k_cores(n, edges):
        value, sample = _best_sample(len(vertices), m, g)
        if value > best:
            best, best_sample, best_vertices = value, sample, vertices
    if best > bracket.lower:
        dense = Subgraph.induced(core, best_vertices)
        bound = LowerBound(dense.graph, best, Euler(g, best_sample))
        bracket.offer_parts((dense.part(bound),), best)


def euler_bound(n: int, m: int, girth: int, sample: int) -> int:
    """The bound for n vertices and m edges, from samples of `sample` vertices.

    With falling factorials, a sample has on average m · (sample)₂ / (n)₂ edges, of which at most `planar`
    cost no crossing. It keeps a crossing with probability (sample)₄ / (n)₄. The quotient is rounded up.
    """
    planar = max(sample - 1, girth * (sample - 2) // (girth - 2))
    excess = m * perm(sample, 2) - planar * perm(n, 2)
    return max(0, -(-excess * perm(n - 2, 2) // perm(sample, 4)))


def _best_sample(n: int, m: int, girth: int) -> tuple[int, int]:
    """The best bound, and the size of the sample that gives it."""
    # The best sample has half as many edges again as a planar graph.
    guess = min(n, 3 * girth * n * n // (2 * (girth - 2) * m))
    smallest = max(4, guess - tuning.EULER_SAMPLES_BELOW)
    largest = min(n, guess + tuning.EULER_SAMPLES_ABOVE)
    return max((euler_bound(n, m, girth, sample), sample) for sample in range(smallest, largest + 1))


def girth(n: int, edges: Sequence[Edge]) -> int:
    """At most the length of a shortest cycle of the simple graph.

    The edges are added one by one. An edge uv closes a cycle shorter than `least` if u and v are at most
    `least` − 2 apart, that is, if two balls round them meet whose radii add up to that.
    """
    around: list[list[int]] = [[] for _ in range(n)]
    least, work = tuning.MAX_GIRTH, 0

    def ball(centre: int, radius: int) -> set[int]:
        nonlocal work
        near = {centre, *around[centre]}
        for _ in range(radius - 1):
            work += sum(len(around[v]) for v in near)
            near.update(*[around[v] for v in near])
        work += len(near)
        return near

    for u, v in edges:
        while around[u] and around[v] and not ball(u, (least - 1) // 2).isdisjoint(ball(v, (least - 2) // 2)):
            least -= 1
            if least == 3:
                return 3
        if work > tuning.GIRTH_WORK:
            return 3
        around[u].append(v)
        around[v].append(u)
    return least


def _k_cores(n: int, edges: Sequence[Edge]) -> Iterator[tuple[set[int], int]]:
    """The vertices, and the number of edges, that are left as those of least degree are peeled off."""
    around = neighbours(n, edges)
    degree = {v: len(others) for v, others in enumerate(around) if others}
    while len(degree) > 4:
        yield set(degree), sum(degree.values()) // 2
        least = min(degree.values())
        thin = [v for v, d in degree.items() if d == least]
        while thin:
            v = thin.pop()
            del degree[v]
            for u in around[v]:
                if u in degree:
                    degree[u] -= 1
                    if degree[u] == least:
                        thin.append(u)
