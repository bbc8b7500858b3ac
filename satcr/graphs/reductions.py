"""Reductions that keep the crossing number: blocks, and series and parallel edges."""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import networkx as nx

from satcr.model.instance import Edge


@dataclass
class Bundle:
    """A series-parallel piece of the graph that acts as one edge from `tail` to `head`.

    `paths` is a largest set of edge-disjoint paths through it. `cut` is a smallest cut, as large, as
    (edge, whether it points to the head) from left to right: whatever crosses the bundle crosses there.
    """

    tail: int
    head: int
    paths: list[deque[int]]
    cut: list[tuple[int, bool]]

    def leaving(self, v: int) -> Bundle:
        if v != self.tail:
            self.tail, self.head = self.head, self.tail
            self.cut = [(e, not forward) for e, forward in reversed(self.cut)]
            for path in self.paths:
                path.reverse()
        return self


def single(edges: Sequence[Edge], e: int) -> Bundle:
    return Bundle(*edges[e], [deque([e])], [(e, True)])


def blocks(edges: Sequence[Edge]) -> list[list[int]]:
    """The 2-connected components, as edge positions, less those too small to need a crossing."""
    positions = defaultdict(list)
    for e, (u, v) in enumerate(edges):
        positions[min(u, v), max(u, v)].append(e)
    return [
        sorted(e for u, v in block for e in positions[min(u, v), max(u, v)])
        for block in nx.biconnected_component_edges(nx.Graph(list(positions)))
        if len(block) >= 9
    ]


def series_parallel(edges: Sequence[Edge], chosen: Iterable[int], suppress: bool = True) -> list[Bundle]:
    """Merge the parallel edges among `chosen`, and with `suppress` those at a vertex of degree 2.

    Sound for the plain problem only: the pieces of a subdivided edge may cross edges that it may not.
    """
    around: dict[int, dict[int, Bundle]] = defaultdict(dict)

    def add(bundle: Bundle) -> None:
        if twin := around[bundle.tail].get(bundle.head):
            twin.paths += bundle.leaving(twin.tail).paths
            twin.cut += bundle.cut
        else:
            around[bundle.tail][bundle.head] = around[bundle.head][bundle.tail] = bundle

    for e in chosen:
        add(single(edges, e))
    waiting = list(around) if suppress else []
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
    short.leaving(v)
    if long.head == v:
        long.head = short.head
        for path, more in zip(long.paths, short.paths, strict=False):
            path.extend(more)
    else:
        long.tail = short.head
        for path, more in zip(long.paths, short.paths, strict=False):
            path.extendleft(more)
        short.leaving(short.head)
    if len(short.cut) < len(long.cut):
        long.cut, long.paths = short.cut, long.paths[: len(short.cut)]
    return long
