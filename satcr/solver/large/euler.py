"""Euler's bound, with the girth, averaged over random sets of vertices as in the crossing lemma."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import perm

from satcr.model.instance import Edge
from satcr.model.proof import Euler, LowerBound
from satcr.solver.bracket import Bracket
from satcr.solver.large.subgraphs import Subgraph, neighbours

MOST_GIRTH = 12
GIRTH_WORK = 3_000_000
"""Vertices visited before the search for the girth gives up."""


def offer_euler(bracket: Bracket) -> None:
    """For the best of the k-cores. Every pair must weigh at least 1."""
    core = bracket.core
    n, edges = len(core.vertices), core.edges
    g = girth(n, edges)
    found = [(*_best_sample(len(vertices), m, g), vertices) for vertices, m in _k_cores(n, edges)]
    value, sample, vertices = max(found, key=lambda one: one[0], default=(0, 0, set()))
    if value > bracket.lower:
        dense = Subgraph(core, [e for e, (u, v) in enumerate(edges) if u in vertices and v in vertices])
        bracket.offer_parts((dense.part(LowerBound(dense.graph, value, Euler(g, sample))),), value)


def euler_bound(n: int, m: int, girth: int, sample: int) -> int:
    """A planar graph on `sample` vertices has at most `planar` edges. Each further one is crossed."""
    planar = max(sample - 1, girth * (sample - 2) // (girth - 2))
    excess = m * perm(sample, 2) - planar * perm(n, 2)
    return max(0, -(-excess * perm(n - 2, 2) // perm(sample, 4)))


def _best_sample(n: int, m: int, girth: int) -> tuple[int, int]:
    # The best sample has half as many edges again as a planar graph.
    guess = min(n, 3 * girth * n * n // (2 * (girth - 2) * m))
    return max((euler_bound(n, m, girth, k), k) for k in range(max(4, guess - 8), min(n, guess + 2) + 1))


def girth(n: int, edges: Sequence[Edge]) -> int:
    """At most the length of a shortest cycle of the simple graph."""
    around: list[list[int]] = [[] for _ in range(n)]
    least, work = MOST_GIRTH, 0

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
        if work > GIRTH_WORK:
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
            del degree[v := thin.pop()]
            for u in around[v]:
                if u in degree:
                    degree[u] -= 1
                    if degree[u] == least:
                        thin.append(u)
