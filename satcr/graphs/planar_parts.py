"""The non-planar core (Chimani and Gutwenger, 2009): a planar part between two vertices acts as one edge.

The part must stay planar with an edge between the two. Whatever crosses it then pays for a smallest cut,
and no less, as that many edge-disjoint paths run through it.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import MutableSequence
from itertools import pairwise

import networkx as nx
import numpy as np

from satcr.base.compiling import Array, as_ends
from satcr.graphs.planarity.cuts import separation_pairs
from satcr.graphs.planarity.embedding import dart_embedding
from satcr.graphs.reductions import FEWEST_EDGES, Bundle, merged

MOST_EDGES, MOST_PAIRS = 3000, 300
"""The search for separation pairs takes quadratic time, so it is kept to so many edges and pairs."""


def shrink_planar_parts(bundles: list[Bundle]) -> list[Bundle]:
    """Make one bundle of each planar part. For a non-planar block with no series or parallel edges."""
    while FEWEST_EDGES < len(bundles) <= MOST_EDGES:
        names, ends = _numbered([(bundle.tail, bundle.head) for bundle in bundles])
        fewer = bundles
        for s, t in separation_pairs(len(names), ends, MOST_PAIRS):
            fewer = _shrink_at(fewer, names[s], names[t])
        if len(fewer) == len(bundles):
            break
        bundles = merged(fewer)
    return bundles


def _numbered(edges: list[tuple[int, int]]) -> tuple[list[int], Array]:
    """The vertices in the order of their appearance, and the edges on their positions in that list."""
    position: dict[int, int] = {}
    ends = as_ends([position.setdefault(v, len(position)) for edge in edges for v in edge])
    return list(position), ends


def _shrink_at(bundles: list[Bundle], s: int, t: int) -> list[Bundle]:
    """Shrink each planar part that hangs on the vertices s and t alone."""
    around = defaultdict(list)
    for bundle in bundles:
        around[bundle.tail].append(bundle)
        around[bundle.head].append(bundle)
    if s not in around or t not in around:
        return bundles
    seen, shrunk = {s, t}, []
    for start in around:
        if start in seen:
            continue
        side = [start]
        seen.add(start)
        for v in side:
            for u in {bundle.tail + bundle.head - v for bundle in around[v]} - seen:
                seen.add(u)
                side.append(u)
        part = list(dict.fromkeys(bundle for v in side for bundle in around[v]))
        shrunk += _as_one(part, s, t) or part
    return shrunk + [bundle for bundle in around[s] if bundle.tail + bundle.head == s + t]


def _as_one(part: list[Bundle], s: int, t: int) -> list[Bundle] | None:
    """None unless the part is planar. A smallest cut is a shortest way across its faces, beside st."""
    names, ends = _numbered([(s, t), *((bundle.tail, bundle.head) for bundle in part)])
    after = dart_embedding(len(names), ends)
    if after is None:
        return None
    face = np.full(len(after), -1)
    for first in range(len(after)):
        dart = first
        while face[dart] < 0:
            face[dart], dart = first, after[dart ^ 1]
    # The darts 0 and 1 are those of st. Of several darts between two faces, the thinnest is added last.
    dual = nx.DiGraph()
    for dart in sorted(range(2, len(after)), key=lambda dart: -len(part[dart // 2 - 1].cut)):
        dual.add_edge(face[dart], face[dart ^ 1], dart=dart, weight=len(part[dart // 2 - 1].cut))
    cut = []
    for here, there in pairwise(nx.dijkstra_path(dual, face[1], face[0])):
        dart = dual[here][there]["dart"]
        cut += part[dart // 2 - 1].leaving(names[ends.flat[dart]]).cut
    return [Bundle(s, t, _disjoint_paths(part, s, t, len(cut)), cut)]


def _disjoint_paths(part: list[Bundle], s: int, t: int, count: int) -> list[MutableSequence[int]]:
    """`count` edge-disjoint paths from s to t, taken out of a maximum flow."""
    network = nx.Graph()
    strands: dict[tuple[int, int], list[list[int]]] = defaultdict(list)
    for bundle in part:
        strands[bundle.tail, bundle.head] += map(list, bundle.paths)
        strands[bundle.head, bundle.tail] += (list(path)[::-1] for path in bundle.paths)
        network.add_edge(bundle.tail, bundle.head, capacity=len(strands[bundle.tail, bundle.head]))
    flow = nx.maximum_flow(network, s, t, flow_func=nx.algorithms.flow.edmonds_karp)[1]
    paths: list[MutableSequence[int]] = []
    for _ in range(count):
        left = nx.DiGraph([(u, v) for u in flow for v in flow[u] if flow[u][v] > 0])
        steps = list(pairwise(nx.shortest_path(left, s, t)))
        for u, v in steps:
            flow[u][v] -= 1
        paths.append([e for step in steps for e in strands[step].pop()])
    return paths
