"""The definitions of Asiri et al. (arXiv 2409.06755), as instances for the solver.

A *window* is G □ Pd, a few consecutive copies of G, with a weight on each pair of edges. Copy j has the
*position* 2j, and the path edges after it 2j + 1. The pairs are divided among *bands*, one for each copy, by
the mean position of their edges. A drawing is *a-restricted* if each copy has fewer than a crossings on its
edges. A *force* is the fewest crossings in some bands of a restricted drawing, so its window has the weight 1
on those bands and 0 elsewhere. A *plus-force* also caps the neighbouring bands.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from functools import lru_cache

from satcr.base.errors import InputError
from satcr.model.factor import Factor
from satcr.model.instance import Capacity, Instance, Pair

PARTS = ("front", "middle", "end")
FORCES = (*PARTS, "front_plus", "middle_plus", "end_plus")

STAR_OFFSETS = {"front": (1, 0), "middle": (1, 0), "end": (0, -1)}
"""A star-force is the lesser of its force and its plus-force, after adding these."""

MAX_WINDOW_EDGES = 1500
"""A window's instance lists its pairs of edges, which beyond this would take gigabytes."""


def star(part: str, force: float, plus_force: float) -> float:
    """The star-force of the front, the middle or the end."""
    force_offset, plus_offset = STAR_OFFSETS[part]
    return min(force + force_offset, plus_force + plus_offset)


@lru_cache(maxsize=16)
def pairs_by_position(graph: Factor, d: int) -> dict[tuple[int, int], list[Pair]]:
    """The pairs of the window, grouped by the positions p ≤ q of their edges."""
    window = graph.product(d)
    position = [graph.position(e) for e in range(len(window.edges))]
    groups: dict[tuple[int, int], list[Pair]] = {}
    for e, f in window.pairs():
        groups.setdefault((position[e], position[f]), []).append((e, f))
    return groups


def pairs_where(graph: Factor, d: int, test: Callable[[int, int], bool]) -> frozenset[Pair]:
    """The pairs of G □ Pd whose positions p ≤ q pass the test."""
    return frozenset(pair for at, pairs in pairs_by_position(graph, d).items() if test(*at) for pair in pairs)


def band(p: int, q: int) -> int:
    """The crossing band of two edges at these positions."""
    return (p + q + 2) // 4


def bands(graph: Factor, d: int, first: int, last: int) -> frozenset[Pair]:
    """The pairs in the bands from `first` to `last`."""
    return pairs_where(graph, d, lambda p, q: first <= band(p, q) <= last)


def crossings_on(graph: Factor, d: int, positions: Iterable[int]) -> frozenset[Pair]:
    """The pairs with an edge at one of these positions."""
    chosen = set(positions)
    return pairs_where(graph, d, lambda p, q: p in chosen or q in chosen)


@lru_cache(maxsize=16)
def restriction(
    graph: Factor, d: int, a: int, first: bool = False, last: bool = False
) -> tuple[Capacity, ...]:
    """Fewer than a crossings on each copy, in order.

    In a window that is the `first` of the product, copy 0 counts together with its path edges. So does
    copy d in the `last`.
    """
    positions = [{2 * j} for j in range(d + 1)]
    if first:
        positions[0].add(1)
    if last:
        positions[d].add(2 * d - 1)
    return tuple(Capacity(crossings_on(graph, d, chosen), a - 1) for chosen in positions)


def copies(graph: Factor, d: int) -> list[set[int]]:
    """The vertices of each copy, inner ones first: hints for the search, which cuts with their tiles."""
    return [set(range(j * graph.order, (j + 1) * graph.order)) for j in (*range(1, d), 0, d)]


def window_instance(
    graph: Factor,
    d: int,
    weights: Mapping[Pair, int] | None,
    capacities: tuple[Capacity, ...],
    name: str = "",
) -> Instance:
    """G □ Pd with these weights on its pairs, or with the weight 1 on all for None."""
    product = graph.product(d)
    return Instance(product.vertices, product.edges, weights, capacities, name)


def force_instance(graph: Factor, force: str, a: int, d: int, m: int, ell: int = 0) -> Instance:
    """The BCCNP instance whose optimum is one of `FORCES`. `ell` is the paper's l."""
    check_parameters(a, d, m, ell)
    check_size(graph, d)
    first, last = {"front": (0, m - 1), "middle": (m, m), "end": (m + 1, d)}[force.removesuffix("_plus")]
    # Each cap is a first band, a last band, and the most crossings in them.
    caps = {
        "front_plus": [(m, m + r, (r + 1) * a) for r in range(ell)],
        "middle_plus": [(m + 1, m + 1, a)],
        "end_plus": [(m, m, a - 1)],
    }.get(force, [])
    limits = tuple(Capacity(bands(graph, d, i, j), most) for i, j, most in caps)
    weights = dict.fromkeys(sorted(bands(graph, d, first, last)), 1)
    return window_instance(graph, d, weights, restriction(graph, d, a) + limits, force)


def check_parameters(a: int, d: int, m: int, ell: int) -> None:
    """Refuse parameters of a force that are outside the paper's ranges."""
    for name, value in (("a", a), ("d", d), ("m", m), ("l", ell)):
        if type(value) is not int:
            raise InputError(f"{name} must be an integer, not {value!r}")
    if a < 1:
        raise InputError(f"a must be at least 1, not {a}")
    if d < 2:
        raise InputError(f"d must be at least 2, not {d}")
    if not 0 < m < d:
        raise InputError(f"m must be between 1 and d - 1 = {d - 1}, not {m}")
    if not 0 <= ell <= d - m + 1:
        raise InputError(f"l must be between 0 and d - m + 1 = {d - m + 1}, not {ell}")


def check_size(graph: Factor, d: int) -> None:
    """Refuse a G for which a window of length d would be too large."""
    size = (d + 1) * graph.period - graph.order
    if size > MAX_WINDOW_EDGES:
        raise InputError(f"G □ P{d} has {size} edges, above the limit of {MAX_WINDOW_EDGES} for a window")
