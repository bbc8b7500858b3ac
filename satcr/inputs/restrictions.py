"""Two questions about a graph, as capacities: at most K crossings on each edge, and edges that stay clear.

Like every instance, the result is about good drawings. A graph with any K-planar drawing has a good one if
K ≤ 3, but for larger K it may not.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace

from satcr.base.errors import InputError
from satcr.inputs import limits
from satcr.inputs.formats.places import quote
from satcr.model.instance import Capacity, Instance

EdgeName = str | Sequence[Hashable]
"""The text U-V, or the two vertices."""


def restricted(instance: Instance, max_per_edge: int | None, uncrossed: Iterable[EdgeName] = ()) -> Instance:
    """The instance with these capacities added to its own."""
    m = len(instance.edges)
    most = {} if max_per_edge is None or max_per_edge >= m else dict.fromkeys(range(m), max_per_edge)
    most |= {_position(instance, edge): 0 for edge in uncrossed}
    if not most:
        return instance
    if len(set(map(frozenset, instance.edges))) < m:
        raise InputError("the crossings on an edge can be limited only in a graph without parallel edges")
    limits.check(len(most) * m, limits.MAX_PAIRS, "pairs of edges")
    on = {e: frozenset((min(e, f), max(e, f)) for f in range(m) if instance.disjoint(e, f)) for e in most}
    added = (Capacity(on[e], k) for e, k in most.items() if len(on[e]) > k)
    return replace(instance, capacities=(*instance.capacities, *added))


def described(max_per_edge: int | None, uncrossed: Sequence[str]) -> str:
    """Which drawings an answer is about, as words to put after it. Empty if there is no restriction."""
    rules = [f"{', '.join(uncrossed)} uncrossed"] if uncrossed else []
    if max_per_edge is not None:
        rules.insert(0, f"at most {max_per_edge} {'crossing' if max_per_edge == 1 else 'crossings'} per edge")
    return f" among good drawings with {' and '.join(rules)}" if rules else ""


def _position(instance: Instance, edge: EdgeName) -> int:
    """A name may have dashes of its own, so every dash is tried, and exactly one must give an edge."""
    if isinstance(edge, str):
        splits = [(edge[:i], edge[i + 1 :]) for i, sign in enumerate(edge) if sign in "-–"]
        wanted = {frozenset(map(_unquoted, split)) for split in splits}
    else:
        wanted = {frozenset(map(str, edge))}
    found = {
        ends: e
        for e, pair in enumerate(instance.named_edges)
        if (ends := frozenset(map(str, pair))) in wanted
    }
    if len(found) > 1:
        raise InputError(f'{quote(edge)} could be more than one edge; put each name in quotes: "U"-"V"')
    if not found:
        like = "".join(f", as in {u}-{v}" for u, v in instance.named_edges[:1])
        raise InputError(f"there is no edge {quote(edge)}; name its two ends{like}")
    return next(iter(found.values()))


def _unquoted(name: str) -> str:
    name = name.strip()
    return name[1:-1] if len(name) > 1 and name[0] == name[-1] == '"' else name
