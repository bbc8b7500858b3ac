"""Why a model cannot be drawn: Kuratowski subdivisions that rest on few of its crossings."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby, pairwise

import numpy as np

from satcr.graphs.planarity.kuratowski import kuratowski
from satcr.graphs.planarity.planarization import planarize
from satcr.model.instance import Pair
from satcr.model.pairs import Pairs
from satcr.model.proof import Kuratowski
from satcr.solver.sat.encoding.ordering import resolving_pairs

TRIES = 8


def obstructions(
    pairs: Pairs, crossings: Sequence[Sequence[int]], random: np.random.Generator
) -> list[Kuratowski]:
    """Some reasons why these crossing orders are not planar. The clause of each is false in them."""
    plan = planarize(pairs.n, pairs.ends, crossings)
    owner = plan.owner.tolist()
    start = np.searchsorted(plan.owner, np.arange(pairs.m)).tolist()
    crossed = {(e, f) for e, f in plan.pairs.tolist()}
    found = []
    for _ in range(TRIES):
        # Dropping whole edges, the most crossed first, leaves a subdivision that needs few crossings.
        score = (np.bincount(plan.owner) + 3 * random.random(pairs.m))[plan.owner]
        segments = kuratowski(plan.n, plan.edges, np.argsort(-score, kind="stable"))
        assert segments is not None
        paths = [[(owner[s], s - start[owner[s]]) for s in path] for path in segments]
        # It rests on the crossings where it turns or branches, and on those that would seem to resolve it.
        used = plan.edges[np.concatenate(segments)].ravel() - pairs.n
        degree = np.bincount(used[used >= 0], minlength=len(plan.pairs))
        kept = {(e, f) for e, f in plan.pairs[degree > 2].tolist()}
        kept |= {(min(e, f), max(e, f)) for path in paths for (e, _), (f, _) in pairwise(path)} & crossed
        while more := resolving_pairs(pairs.instance, coarse := _coarsened(crossings, paths, kept)) & crossed:
            kept |= more
        found.append(coarse)
    return list(dict.fromkeys(found))


def _coarsened(
    crossings: Sequence[Sequence[int]], paths: list[list[tuple[int, int]]], kept: set[Pair]
) -> Kuratowski:
    """The same paths, where only the crossings in `kept` cut edges into segments."""

    def order(e: int, before: int | None = None) -> tuple[int, ...]:
        return tuple(f for f in crossings[e][:before] if (min(e, f), max(e, f)) in kept)

    return Kuratowski(
        tuple((e, order(e)) for e in sorted({e for pair in kept for e in pair})),
        tuple(
            tuple(segment for segment, _ in groupby((e, len(order(e, i))) for e, i in path)) for path in paths
        ),
    )
