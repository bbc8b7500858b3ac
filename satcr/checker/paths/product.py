"""G □ Pn, its bands and its a-restricted drawings.

G has k vertices and m edges. Vertex v of copy j is j·k + v. The edges run from left to right: copy 0, the
k path edges after it, copy 1, and so on. Copy j has position 2j, and the path edges after it 2j + 1.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from itertools import combinations

from satcr.checker.problem import Capacity, Pair, Problem
from satcr.checker.reading import require

MAX_N = 1000
"""Every n that a certificate names is below this."""
MAX_PRODUCT, MAX_WINDOW = 10**6, 1500
"""The most edges of a product that is built, and of one whose pairs are listed."""


def product(graph: Problem, n: int) -> Problem:
    """G □ Pn, numbered as above."""
    k = graph.n
    require((n + 1) * (len(graph.edges) + k) <= MAX_PRODUCT, f"a product has over {MAX_PRODUCT} edges")
    copy_and_path_edges = graph.edges + [(v, v + k) for v in range(k)]
    edges = [(u + j * k, v + j * k) for j in range(n + 1) for u, v in copy_and_path_edges]
    return Problem((n + 1) * k, edges[:-k])  # no path edges follow the last copy


class ProductWindow:
    """A short product G □ Pd, with its pairs grouped by the positions of their edges."""

    def __init__(self, graph: Problem, d: int) -> None:
        self.d, self.plain = d, product(graph, d)
        require(len(self.plain.edges) <= MAX_WINDOW, f"a window has over {MAX_WINDOW} edges")
        places = [divmod(e, len(graph.edges) + graph.n) for e in range(len(self.plain.edges))]
        position = [2 * j if i < len(graph.edges) else 2 * j + 1 for j, i in places]
        self._pairs: dict[tuple[int, int], list[Pair]] = defaultdict(list)
        for e, f in combinations(range(len(position)), 2):
            if self.plain.disjoint(e, f):
                self._pairs[position[e], position[f]].append((e, f))

    def bands(self, first: int, last: int) -> frozenset[Pair]:
        """The pairs in these bands. Edges at the positions p and q cross in the band ⌊(p + q + 2)/4⌋."""
        return self._where(lambda p, q: first <= (p + q + 2) // 4 <= last)

    def restricted(self, a: int, first: bool = False, last: bool = False) -> tuple[Capacity, ...]:
        """Fewer than a crossings on each copy. The product's `first` or `last` counts with its path edges.

        Delete any of these sets of edges from G □ Pn, and a subdivision of G □ P(n − 1) is left. So a
        drawing with fewer than cr(G □ P(n − 1)) + a crossings has fewer than a on each set. That is
        Lemma 1 of Asiri et al., and such a drawing is called *a-restricted*.
        """
        sets = [{2 * j} for j in range(self.d + 1)]
        if first:
            sets[0].add(1)
        if last:
            sets[-1].add(2 * self.d - 1)
        return tuple(Capacity(self._on(positions), a - 1) for positions in sets)

    def problem(self, weights: dict[Pair, int] | None, capacities: tuple[Capacity, ...]) -> Problem:
        """The instance on this window."""
        return Problem(self.plain.n, self.plain.edges, weights, capacities)

    def _on(self, positions: set[int]) -> frozenset[Pair]:
        """The pairs with an edge at one of these positions."""
        return self._where(lambda p, q: p in positions or q in positions)

    def _where(self, test: Callable[[int, int], bool]) -> frozenset[Pair]:
        return frozenset(pair for at, pairs in self._pairs.items() if test(*at) for pair in pairs)
