"""Deletions: the ring at n − p, placed within the ring at n (Lemma 2 of docs/periodic-theorems.md).

In a least counterexample the smaller ring keeps the bound, and the whole does not. So leaving out p copies
saves only a few crossings. That is an inequality which may be added to those of the windows. For G □ Cn and
p = 1 it is the restriction of Asiri et al.: on average, fewer than a crossings lie on a copy of G.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

import networkx as nx
import numpy as np

from satcr.families import tuning
from satcr.families.periodic.tile import Spot, Tile
from satcr.families.periodic.windows import Steps
from satcr.model.pairs import Pairs
from satcr.model.proof import Ints

Walk = tuple[Spot, ...]


@dataclass(frozen=True)
class Deletion:
    """The copies 0 to p − 1 go. Each of the tile's strands, in their order, takes a walk through them."""

    p: int
    walks: tuple[Walk, ...]

    def loads(self, tile: Tile, member: Pairs, n: int) -> Ints:
        """How much more each pair counts in the smaller ring than in the whole, summed over all n places."""
        rest = n - self.p
        walks = [[(rest + j, v) for j, v in walk] for walk in self.walks]
        walks += [[(j, u), (j + s, v)] for j in range(rest) for u, v, s in tile.links if j + s < rest]
        ends = np.array([tile.vertex(n, *np.array([walk[0], walk[-1]]).T) for walk in walks])
        have_no_common_end = (ends[:, None, :, None] != ends[None, :, None, :]).all(axis=(2, 3))
        steps = Steps(tile, walks)
        a, b = np.nonzero(np.triu(have_no_common_end[np.ix_(steps.owner, steps.owner)]))
        total = np.full(len(member), -n)
        for shift in range(n):
            edges = steps.edges(member, n, shift)
            total += np.bincount(member.number[edges[a], edges[b]], minlength=len(member))
        return total


def deletions(tile: Tile, p: int) -> list[Deletion]:
    """Those with the shortest walks. The walks of strands that have no common end must not meet."""
    choices = _short_walks(tile, p)
    if not all(choices):
        return []
    tries = iter(range(tuning.DELETION_TRIES))

    def extend(chosen: tuple[Walk, ...], detour: int) -> Iterator[Deletion]:
        """The remaining walks are longer than the shortest by `detour` steps in all."""
        if len(chosen) == len(choices):
            if detour == 0:
                yield Deletion(p, chosen)
            return
        options = choices[len(chosen)]
        for walk, _ in zip(options, tries, strict=False):
            longer = len(walk) - len(options[0])
            apart = (other for other in chosen if other[0] != walk[0] and other[-1] != walk[-1])
            if longer <= detour and all(map(set(walk).isdisjoint, apart)):
                yield from extend((*chosen, walk), detour - longer)

    found = (deletion for detour in range(2 * p + 1) for deletion in extend((), detour))
    return list(islice(found, tuning.MOST_DELETIONS))


def _short_walks(tile: Tile, p: int) -> list[list[Walk]]:
    """For each strand, some walks through the copies 0 to p − 1, the shortest first."""
    row = nx.Graph(((j, u), (j + s, v)) for j in range(-tile.step, p) for u, v, s in tile.links)
    deleted = [(j, v) for j, v in row if 0 <= j < p]
    choices: list[list[Walk]] = []
    for j, e in tile.strands:
        u, v, s = tile.links[e]
        start, end = (j, u), (j + s + p, v)
        within = row.subgraph([start, end, *deleted])
        is_joined = end in within and nx.has_path(within, start, end)
        walks = nx.shortest_simple_paths(within, start, end) if is_joined else ()
        choices.append([tuple(walk) for walk in islice(walks, tuning.DELETION_WALKS)])
    return choices
