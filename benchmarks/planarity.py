"""The planarity kernel against networkx: the same answers, and the ratio of their CPU times.

python -m benchmarks.planarity [--vertices 100] [--graphs 300]

Each side is handed the graph in its own form: an array of edges, or a networkx graph. Both embed the
planar ones. Exits with 1 if they disagree.
"""

from __future__ import annotations

import argparse
import random
import sys
import time
from collections.abc import Callable
from typing import Any

import networkx as nx

from satcr.base.compiling import as_ends
from satcr.graphs.planarity.embedding import dart_embedding


def nearly_planar(n: int, extra: int, rng: random.Random) -> nx.Graph:
    """Three quarters of a random stacked triangulation, and `extra` random edges."""
    names = rng.sample(range(n), n)
    faces, edges = [tuple(names[:3])], list(zip(names[:3], [*names[1:3], names[0]], strict=True))
    for v in names[3:]:
        a, b, c = faces.pop(rng.randrange(len(faces)))
        faces += [(a, b, v), (b, c, v), (a, c, v)]
        edges += [(a, v), (b, v), (c, v)]
    graph = nx.empty_graph(n)
    graph.add_edges_from(rng.sample(edges, 3 * len(edges) // 4))
    graph.add_edges_from(rng.sample(names, 2) for _ in range(extra))
    return graph


def timed(test: Callable[[Any], bool], inputs: list[Any]) -> tuple[list[bool], float]:
    test(inputs[0])
    began = time.process_time()
    answers = [test(graph) for graph in inputs]
    return answers, (time.process_time() - began) / len(inputs)


def measure(n: int, count: int, extra: int) -> tuple[int, float, float]:
    """How many graphs were planar, and the seconds for one graph by networkx and by the kernel."""
    rng = random.Random(extra)
    graphs = [nearly_planar(n, extra, rng) for _ in range(count)]
    expected, theirs = timed(lambda graph: nx.check_planarity(graph)[0], graphs)
    arrays = [as_ends(list(graph.edges)) for graph in graphs]
    answers, ours = timed(lambda ends: dart_embedding(n, ends) is not None, arrays)
    if answers != expected:
        sys.exit("CONTRADICTION: the kernel and networkx disagree")
    return sum(answers), theirs, ours


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--vertices", type=int, default=100)
    parser.add_argument("--graphs", type=int, default=300)
    options = parser.parse_args()
    if options.vertices < 3 or options.graphs < 1:
        parser.error("at least 3 vertices and 1 graph are needed")
    for extra in (0, 3):
        planar, theirs, ours = measure(options.vertices, options.graphs, extra)
        print(
            f"{planar} of {options.graphs} planar: networkx {theirs * 1e6:.0f} µs, "
            f"kernel {ours * 1e6:.1f} µs, {theirs / ours:.0f} times as fast"
        )


if __name__ == "__main__":
    main()
