"""Reductions that keep the crossing number: blocks, and series and parallel edges.

The crossing number is the sum over the blocks (2-connected components), as their drawings can be joined at
the cut vertices. A vertex of degree 2 is only a point on an edge. Parallel edges may all follow the one that
is crossed least, so they act as one edge whose crossings count several times. A `Bundle` records which edges
such a merged edge stands for, so that drawings and proofs can be carried back to the whole graph.
"""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Iterable, MutableSequence, Sequence
from dataclasses import dataclass

from satcr.base.compiling import as_ends
from satcr.graphs.planarity.cuts import block_labels
from satcr.model.instance import Edge

FEWEST_EDGES = 9
"""Of a non-planar graph: those of K3,3."""


@dataclass(eq=False, slots=True)
class Bundle:
    """A planar piece of the graph that acts as one edge from `tail` to `head`.

    `paths` is a largest set of edge-disjoint paths through it. `cut` is a smallest cut, as large, as
    (edge, whether it points to the head) from left to right: whatever crosses the bundle crosses there.
    """

    tail: int
    head: int
    paths: list[MutableSequence[int]]
    cut: list[tuple[int, bool]]

    def leaving(self, v: int) -> Bundle:
        """This bundle, turned round in place unless its tail is v."""
        if v != self.tail:
            self.tail, self.head = self.head, self.tail
            self.cut = [(e, not forward) for e, forward in reversed(self.cut)]
            for path in self.paths:
                path.reverse()
        return self


def single(edges: Sequence[Edge], e: int) -> Bundle:
    """The bundle that is just the edge e."""
    return Bundle(*edges[e], [[e]], [(e, True)])


def blocks(edges: Sequence[Edge]) -> list[list[int]]:
    """The 2-connected components, as edge positions, less those too small to need a crossing."""
    ends, found = as_ends(edges), defaultdict(list)
    for e, label in enumerate(block_labels(int(ends.max(initial=0)) + 1, ends).tolist()):
        found[label].append(e)
    return [block for block in found.values() if len(block) >= FEWEST_EDGES]


def series_parallel(edges: Sequence[Edge], chosen: Iterable[int], suppress: bool = True) -> list[Bundle]:
    """Merge the parallel edges among `chosen`, and with `suppress` those at a vertex of degree 2.

    Sound for the plain problem only: the pieces of a subdivided edge may cross edges that it may not.
    """
    return merged([single(edges, e) for e in chosen], suppress)


def merged(bundles: list[Bundle], suppress: bool = True) -> list[Bundle]:
    """As `series_parallel`, for bundles, which it uses up."""
    around: dict[int, dict[int, Bundle]] = defaultdict(dict)

    def add(bundle: Bundle) -> None:
        if twin := around[bundle.tail].get(bundle.head):
            twin.paths += bundle.leaving(twin.tail).paths
            twin.cut += bundle.cut
        else:
            around[bundle.tail][bundle.head] = around[bundle.head][bundle.tail] = bundle

    for bundle in bundles:
        add(bundle)
    waiting = [v for v in around if len(around[v]) == 2] if suppress else []
    while waiting:
        v = waiting.pop()
        if len(around[v]) == 2:
            # Only the shorter is turned or copied, so that a long path takes little time.
            long, short = sorted(around[v].values(), key=lambda bundle: -len(bundle.paths[0]))
            for u in around.pop(v):
                del around[u][v]
                waiting.append(u)
            add(_in_series(long, short, v))
    found = [bundle for v, bundles in around.items() for bundle in bundles.values() if bundle.tail == v]
    return sorted(found, key=lambda bundle: bundle.cut[0])


def _in_series(long: Bundle, short: Bundle, v: int) -> Bundle:
    """`long`, continued by `short` beyond their common end v. The thinner of them gives the cut."""
    short.leaving(v)
    if long.head == v:
        long.head = short.head
        for path, more in zip(long.paths, short.paths, strict=False):
            path.extend(more)
    else:
        long.tail = short.head
        paths = [path if isinstance(path, deque) else deque(path) for path in long.paths]
        for start, more in zip(paths, short.paths, strict=False):
            start.extendleft(more)
        long.paths = [*paths]
        short.leaving(short.head)
    if len(short.cut) < len(long.cut):
        long.cut, long.paths = short.cut, long.paths[: len(short.cut)]
    return long
