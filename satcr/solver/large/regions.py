"""A lower bound from regions of the graph that are small enough for the LP.

A *region* is a ball round a random vertex. Regions that share no edge share no pair of edges, so their bounds
add up, even with weights. Each round covers the graph with regions afresh, and gives each a limited search.
A region then keeps only the edges that its bound rests on, and leaves the rest to its neighbours.
"""

from __future__ import annotations

import dataclasses
from collections.abc import Generator, Sequence
from contextlib import closing
from itertools import count

import numpy as np

from satcr.model.instance import Instance
from satcr.model.proof import LowerBound, Part, Reduction
from satcr.solver import tuning
from satcr.solver.bracket import Bracket, Narrow
from satcr.solver.cores import Core, cores
from satcr.solver.large.subgraphs import neighbours
from satcr.solver.settings import Settings


def add_regions(bracket: Bracket, narrow: Narrow) -> Generator[None]:
    """Offer the sums of round after round, each with more steps for a region. This never ends."""
    random = np.random.default_rng(bracket.settings.seed)
    for number in count():
        centres = random.permutation(len(bracket.core.vertices)).tolist()
        cycles = tuning.REGION_CYCLES[number % len(tuning.REGION_CYCLES)]
        yield from _round(bracket, narrow, centres, cycles, tuning.REGION_STEPS * 2**number)


def _round(bracket: Bracket, narrow: Narrow, centres: list[int], cycles: int, steps: int) -> Generator[None]:
    """Grow a region round each of the centres that no region has reached, and add up their bounds."""
    core = bracket.core
    settings = dataclasses.replace(bracket.settings, jobs=1, lp=True)
    unused = neighbours(len(core.vertices), core.edges)
    parts: list[Part] = []
    total, reached = 0, set[int]()
    for centre in centres:
        if centre in reached:
            continue
        vertices, region = _grow(unused, centre, cycles)
        reached.update(vertices)
        edges = sorted({e for i in region for path in core.bundles[i].paths for e in path})
        instance, places = _restricted(core.whole, edges)
        found = yield from _bound(instance, settings, narrow, steps)
        if found:
            part = _trimmed(core.whole, edges, places, found)
            parts.append(part)
            total += part.bound.value or 0
            bracket.offer_parts(tuple(parts), total)
            _use_up(unused, core, region, part)
        yield


def _bound(
    instance: Instance, settings: Settings, narrow: Narrow, most_steps: int
) -> Generator[None, None, list[Part]]:
    """The parts of the lower bound that so many steps on each of its cores give."""
    found: list[Part] = []
    for core in cores(instance):
        bracket = Bracket(core, settings)
        with closing(narrow(bracket)) as steps:
            for _ in zip(range(most_steps), steps, strict=False):
                yield
                if bracket.done:
                    break
        found += bracket.parts
    return found


def _use_up(unused: list[dict[int, int]], core: Core, region: list[int], part: Part) -> None:
    """Remove from `unused` each edge of the region whose bundle the part touches."""
    used = {e for paths in part.paths for path in paths for e in path}
    for i in region:
        if any(not used.isdisjoint(path) for path in core.bundles[i].paths):
            u, v = core.edges[i]
            del unused[u][v], unused[v][u]


def _trimmed(whole: Instance, edges: list[int], places: tuple[int, ...], found: list[Part]) -> Part:
    """One part with only the edges that the parts `found` in a region use. The rest are free for others.

    The region's edge e is `edges[e]` in the whole, and its vertex v is `places[v]`.
    """
    used = sorted({edges[e] for part in found for paths in part.paths for path in paths for e in path})
    instance, kept = _restricted(whole, used)
    vertex, edge = _positions(kept), _positions(used)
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
    inside: set[int] = set()
    edges: list[int] = []
    queue, queued = [centre], {centre}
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
    vertex, edge = _positions(places), _positions(edges)
    ends = tuple((vertex[u], vertex[v]) for u, v in (whole.edges[e] for e in edges))
    weights = whole.weights
    if weights is not None:
        weights = {(edge[e], edge[f]): w for (e, f), w in weights.items() if e in edge and f in edge}
    return Instance(tuple(range(len(places))), ends, weights), places


def _positions(items: Sequence[int]) -> dict[int, int]:
    return {item: i for i, item in enumerate(items)}
