"""A lower bound from Kuratowski subdivisions that share no edge.

Every drawing has a crossing between two edges of each subdivision of K5 or K3,3. Subdivisions without a
common edge cannot share that crossing, so their number is a lower bound. They are packed greedily, and each
is sought near a random vertex, so that it is small and leaves many edges for the others.
"""

from __future__ import annotations

from collections.abc import Generator

import numpy as np

from satcr.base.compiling import Array, as_ends
from satcr.graphs.planarity.kuratowski import subdivision
from satcr.graphs.planarity.left_right import workspace
from satcr.model.instance import Instance
from satcr.model.proof import LowerBound, ParityCut, Part
from satcr.solver.bracket import Bracket
from satcr.solver.cores import Core
from satcr.solver.large.subgraphs import breadth_first, neighbours
from satcr.solver.lp.facts import at_least

DISJOINT_PAIRS = {5: 15, 6: 18}
"""The pairs of disjoint edges in K5 and in K3,3, by the number of vertices."""


def pack_subdivisions(bracket: Bracket) -> Generator[None]:
    """Find one subdivision in each step, until the unused edges are planar. For plain instances only."""
    core = bracket.core
    n, ends = len(core.vertices), as_ends(core.edges)
    around, work = neighbours(n, core.edges), workspace(n, len(ends))
    unused = np.ones(len(ends), np.bool_)
    random = np.random.default_rng(bracket.settings.seed)
    parts: list[Part] = []
    while unused.any():
        centre, _ = core.edges[random.choice(np.flatnonzero(unused))]
        order = _far_edges_first(around, ends, centre)
        edges, path, branches = subdivision(n, ends, order[unused[order]], work)
        if not len(edges):
            return
        unused[edges] = False
        for u, v in ends[edges].tolist():
            del around[u][v], around[v][u]
        parts.append(_as_part(core, edges, path, branches[: path[-1] + 1]))
        bracket.offer_parts(tuple(parts), len(parts))
        yield


def _far_edges_first(around: list[dict[int, int]], ends: Array, centre: int) -> Array:
    """The order in which to drop edges, for as long as the rest is not planar.

    Dropping far edges first leaves a small subdivision. Sparing a tree leaves few edges to search for.
    """
    n = len(around)
    near, tree = breadth_first(around, centre)
    rank = np.full(n, n)
    rank[near] = np.arange(len(near))
    distance = rank[ends].max(axis=1)
    distance[tree] -= n
    return np.argsort(-distance, kind="stable")


def _as_part(core: Core, edges: Array, path: Array, path_ends: Array) -> Part:
    """A subdivision, as K5 or K3,3 with the bound 1. `edges[i]` lies on the path number `path[i]`."""
    corners = np.unique(path_ends).tolist()
    graph = Instance.from_edges(np.searchsorted(corners, path_ends).tolist(), vertices=range(len(corners)))
    cut = at_least(np.ones(DISJOINT_PAIRS[len(corners)], np.int64), 1, ParityCut())
    paths = tuple(
        (_in_whole(core, start, edges[path == i].tolist()),)
        for i, (start, _) in enumerate(path_ends.tolist())
    )
    return Part(LowerBound(graph, 1, cut), tuple(core.vertices[v] for v in corners), paths)


def _in_whole(core: Core, start: int, edges: list[int]) -> tuple[int, ...]:
    """A path of the core, from `start` along these edges, as a path of the whole instance."""
    along: list[int] = []
    at = start
    for e in edges:
        tail, head = core.edges[e]
        strand = core.bundles[e].paths[0]
        along += strand if at == tail else reversed(strand)
        at = head if at == tail else tail
    return tuple(along)
