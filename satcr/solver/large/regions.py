"""Adding up the bounds of regions that share no edge, and so no pair, each of which the LP can take."""

from __future__ import annotations

import dataclasses
from collections.abc import Callable, Generator, Sequence
from contextlib import closing
from itertools import count

import numpy as np

from satcr.model.instance import Instance
from satcr.model.proof import LowerBound, Part, Reduction
from satcr.solver.bracket import Bracket
from satcr.solver.cores import cores
from satcr.solver.large.subgraphs import neighbours

CYCLES = (40, 100, 250)
"""Independent cycles in a region. After the reductions it has at most three times as many edges."""

STEPS = 40
"""For each region in the first round. Each round has twice as many."""


def add_regions(bracket: Bracket, narrow: Callable[[Bracket], Generator[None]]) -> Generator[None]:
    core = bracket.core
    random = np.random.default_rng(bracket.settings.seed)
    settings = dataclasses.replace(bracket.settings, jobs=1, lp=True)
    for attempt in count():
        around = neighbours(len(core.vertices), core.edges)
        parts: list[Part] = []
        total, seen = 0, set[int]()
        for centre in random.permutation(len(around)).tolist():
            if centre in seen:
                continue
            vertices, region = _grow(around, centre, CYCLES[attempt % len(CYCLES)])
            seen.update(vertices)
            edges = sorted({e for i in region for path in core.bundles[i].paths for e in path})
            instance, places = _restricted(core.whole, edges)
            found: list[Part] = []
            for inner in (Bracket(block, settings) for block in cores(instance)):
                with closing(narrow(inner)) as steps:
                    for _ in zip(range(STEPS << attempt), steps, strict=False):
                        yield
                        if inner.done:
                            break
                found += inner.parts
            if found:
                parts.append(part := _trimmed(core.whole, edges, places, found))
                bracket.offer_parts(tuple(parts), total := total + (part.bound.value or 0))
                used = {e for ((e,),) in part.paths}
                for i in region:
                    if any(not used.isdisjoint(path) for path in core.bundles[i].paths):
                        u, v = core.edges[i]
                        del around[u][v], around[v][u]
            yield


def _trimmed(whole: Instance, edges: list[int], places: tuple[int, ...], found: list[Part]) -> Part:
    """One part with only the edges that these parts of a region use. The rest are free for others."""
    used = sorted({edges[e] for part in found for paths in part.paths for path in paths for e in path})
    instance, kept = _restricted(whole, used)
    vertex, edge = ({old: new for new, old in enumerate(olds)} for olds in (kept, used))
    inner = tuple(
        Part(
            part.bound,
            tuple(vertex[places[v]] for v in part.vertices),
            tuple(tuple(tuple(edge[edges[e]] for e in path) for path in paths) for paths in part.paths),
        )
        for part in found
    )
    bound = LowerBound(instance, sum(part.bound.value or 0 for part in found), Reduction(inner))
    return Part(bound, kept, tuple(((e,),) for e in used))


def _grow(around: list[dict[int, int]], centre: int, cycles: int) -> tuple[set[int], list[int]]:
    """The vertices and edges of a ball with about so many independent cycles."""
    inside, edges, queue, queued = set[int](), list[int](), [centre], {centre}
    for v in queue:
        inside.add(v)
        edges += [e for u, e in around[v].items() if u in inside]
        if len(edges) - len(inside) >= cycles:
            break
        queue += [u for u in around[v] if u not in queued]
        queued.update(around[v])
    return inside, edges


def _restricted(whole: Instance, edges: Sequence[int]) -> tuple[Instance, tuple[int, ...]]:
    """The instance on these edges, without capacities, and where its vertices lie."""
    places = tuple(sorted({v for e in edges for v in whole.edges[e]}))
    vertex, edge = ({old: new for new, old in enumerate(olds)} for olds in (places, edges))
    ends = tuple((vertex[u], vertex[v]) for u, v in (whole.edges[e] for e in edges))
    weights = whole.weights
    if weights is not None:
        weights = {(edge[e], edge[f]): w for (e, f), w in weights.items() if e in edge and f in edge}
    return Instance(tuple(range(len(places))), ends, weights), places
