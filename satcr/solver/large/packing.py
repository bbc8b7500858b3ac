"""A lower bound that needs no table of pairs: Kuratowski subdivisions that share no edge."""

from __future__ import annotations

from collections.abc import Generator

import numpy as np

from satcr.base.compiling import as_ends
from satcr.graphs.planarity.embedding import workspace
from satcr.graphs.planarity.kuratowski import subdivision
from satcr.model.instance import Instance
from satcr.model.proof import LowerBound, ParityCut, Part
from satcr.solver.bracket import Bracket
from satcr.solver.large.subgraphs import breadth_first, neighbours
from satcr.solver.lp.facts import at_least


def pack_subdivisions(bracket: Bracket) -> Generator[None]:
    """Each has a crossing of its own. For the plain problem only."""
    core = bracket.core
    n, ends = len(core.vertices), as_ends(core.edges)
    around, work = neighbours(n, core.edges), workspace(n, len(ends))
    unused = np.ones(len(ends), np.bool_)
    random = np.random.default_rng(bracket.settings.seed)
    parts: list[Part] = []
    while unused.any():
        # Dropping far edges first leaves a small subdivision. Sparing a tree leaves few edges to search for.
        near, tree = breadth_first(around, core.edges[random.choice(np.flatnonzero(unused))][0])
        rank = np.full(n, n)
        rank[near] = np.arange(len(near))
        distance = rank[ends].max(axis=1)
        distance[tree] -= n
        order = np.argsort(-distance, kind="stable")
        edges, path, branches = subdivision(n, ends, order[unused[order]], work)
        if not len(edges):
            return
        unused[edges] = False
        for u, v in ends[edges].tolist():
            del around[u][v], around[v][u]
        joined = branches[: path[-1] + 1]
        corners = np.unique(joined).tolist()
        model = Instance.from_edges(np.searchsorted(corners, joined).tolist(), vertices=range(len(corners)))
        paths = []
        for i, (v, _) in enumerate(joined.tolist()):
            along: list[int] = []
            for e in edges[path == i].tolist():
                along += list(core.bundles[e].paths[0])[:: 1 if core.edges[e][0] == v else -1]
                v = sum(core.edges[e]) - v
            paths.append((tuple(along),))
        cut = at_least(np.ones(15 if len(corners) == 5 else 18, np.int64), 1, ParityCut())
        vertices = tuple(core.vertices[v] for v in corners)
        parts.append(Part(LowerBound(model, 1, cut), vertices, tuple(paths)))
        bracket.offer_parts(tuple(parts), len(parts))
        yield
