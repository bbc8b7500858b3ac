"""Why a model cannot be drawn: Kuratowski subdivisions that rest on few of its crossings.

Put a vertex on each crossing of the model. If that graph is not planar, it has a subdivision of K5 or K3,3.
Any drawing with the crossings that the subdivision uses, in the same orders, contains it too, and so needs a
further crossing. The fewer crossings this argument rests on, the more models its clause rules out. So a
crossing that the subdivision only passes straight through is left out. `encodings/ordering.md` has the
clause.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby, pairwise

import numpy as np

from satcr.graphs.planarity.kuratowski import kuratowski
from satcr.graphs.planarity.planarization import Planarization, planarize
from satcr.model.instance import Pair
from satcr.model.pairs import Pairs
from satcr.model.proof import Kuratowski
from satcr.solver import tuning
from satcr.solver.sat.encoding.ordering import resolving_pairs

Segment = tuple[int, int]
"""(e, i) is the piece of the edge e that follows its i-th crossing. The first piece has i = 0."""


def obstructions(
    pairs: Pairs, crossings: Sequence[Sequence[int]], random: np.random.Generator
) -> list[Kuratowski]:
    """Some reasons why these crossing orders are not planar. The clause of each is false in them."""
    graph = planarize(pairs.n, pairs.ends, crossings)
    segments_of_edge = np.bincount(graph.owner)
    found = []
    for _ in range(tuning.OBSTRUCTION_TRIES):
        # Dropping whole edges, the most crossed first, leaves a subdivision that needs few crossings.
        score = (segments_of_edge + tuning.OBSTRUCTION_NOISE * random.random(pairs.m))[graph.owner]
        subdivision = kuratowski(graph.n, graph.edges, np.argsort(-score, kind="stable"))
        assert subdivision is not None
        found.append(_on_few_crossings(pairs, crossings, graph, subdivision))
    return list(dict.fromkeys(found))


def _on_few_crossings(
    pairs: Pairs,
    crossings: Sequence[Sequence[int]],
    graph: Planarization,
    subdivision: Sequence[Sequence[int]],
) -> Kuratowski:
    """It rests on the crossings where it turns or branches, and on those that would seem to resolve it."""
    owner = graph.owner.tolist()
    first_segment = np.searchsorted(graph.owner, np.arange(pairs.m)).tolist()
    paths = [[(owner[s], s - first_segment[owner[s]]) for s in path] for path in subdivision]
    crossed = {(e, f) for e, f in graph.pairs.tolist()}

    nodes = graph.edges[np.concatenate(subdivision)].ravel()
    degree = np.bincount(nodes[nodes >= pairs.n] - pairs.n, minlength=len(graph.pairs))
    branches = {(e, f) for e, f in graph.pairs[degree > 2].tolist()}
    turns = {(min(e, f), max(e, f)) for path in paths for (e, _), (f, _) in pairwise(path)} & crossed
    kept = branches | turns
    while True:
        obstruction = _coarsened(crossings, paths, kept)
        resolving = resolving_pairs(pairs.instance, obstruction) & crossed
        if not resolving:
            return obstruction
        kept |= resolving


def _coarsened(crossings: Sequence[Sequence[int]], paths: list[list[Segment]], kept: set[Pair]) -> Kuratowski:
    """The same paths, where only the crossings in `kept` cut edges into segments."""

    def kept_among(e: int, others: Sequence[int]) -> tuple[int, ...]:
        return tuple(f for f in others if (min(e, f), max(e, f)) in kept)

    def coarse(path: list[Segment]) -> tuple[Segment, ...]:
        segments = ((e, len(kept_among(e, crossings[e][:i]))) for e, i in path)
        return tuple(segment for segment, _ in groupby(segments))

    cut_edges = sorted({e for pair in kept for e in pair})
    orders = tuple((e, kept_among(e, crossings[e])) for e in cut_edges)
    return Kuratowski(orders, tuple(map(coarse, paths)))
