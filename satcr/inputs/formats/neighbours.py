"""Lists of neighbours, in whatever format they came."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import TypeVar

from satcr.base.errors import InputError
from satcr.inputs.formats.places import quote
from satcr.inputs.formats.raw import Name, RawGraph

T = TypeVar("T")

_FIELD = re.compile(
    r"(?i)nodes|vertices|edges?(?:[ _]?(?:list|index))?|links|arcs|faces|directed|weights?"
    r"|name|title|graph|network|description|author|date|comment"
)
_COLUMNS = ({"source", "target"}, {"from", "to"}, {"src", "dst"}, {"row", "col"})


def is_symmetric(neighbours: Mapping[T, Sequence[T]]) -> bool:
    """Whether these are the full lists of an undirected graph without loops."""
    if not all(v in neighbours and v != u for u, others in neighbours.items() for v in others):
        return False
    arcs = {(u, v) for u, others in neighbours.items() for v in others}
    return all((v, u) in arcs for u, v in arcs)


def from_neighbours(neighbours: Mapping[Name, Sequence[Name]]) -> RawGraph:
    """An edge may be listed at one of its ends or at both. If both happen, the graph is `directed`."""
    arcs = Counter((u, v) for u, others in neighbours.items() for v in others)
    graph = RawGraph(list(neighbours))
    mutual = {(u, v) in arcs for v, u in arcs if u != v}
    graph.directed = len(mutual) == 2
    for u, v in list(arcs):
        if (u, v) in arcs:
            graph.edges += [(u, v)] * max(arcs.pop((u, v)), arcs.pop((v, u), 0))
    return graph


def from_both_ends(neighbours: Mapping[Name, Sequence[Name]]) -> RawGraph:
    """Each edge must be listed at both of its ends."""
    arcs = Counter((u, v) for u, others in neighbours.items() for v in others)
    for (u, v), count in arcs.items():
        if arcs[v, u] != count:
            raise InputError(f"{quote(u)} lists {quote(v)}, but not the reverse")
    return from_neighbours(neighbours)


def refuse_records(neighbours: Mapping[Name, Sequence[Name]]) -> None:
    """Keys with lists may also be the fields of a record, the columns of a table, or named edges."""
    lists = list(neighbours.values())
    lengths, listed = set(map(len, lists)), {v for others in lists for v in others}
    unlisted = [key for key in neighbours if key not in listed]
    words = {key.lower() for key in unlisted if isinstance(key, str)}
    _refuse_names_of_fields(words)
    if len(lists) > 2 and lengths == {len(lists)} and listed <= {0, 1}:
        raise InputError("these seem to be the rows of a matrix, not lists of neighbours; leave out the keys")
    # Where no key is anyone's neighbour, the graph is bipartite, or the values are no vertices.
    apart = len(unlisted) == len(lists) > 1
    if apart and any(len(set(others)) < len(others) for others in lists):
        raise InputError("the lists repeat themselves and have none of the keys, so they may be columns")
    if apart and words and len(lists) > 2 and max(lengths) == 1:
        raise InputError("each key has one value, which is no key, so this may be no list of neighbours")
    loops = any(key in others for key, others in neighbours.items())
    if lengths == {2} and len(listed) > 2 and len(lists) > 2 and (apart or loops):
        raise InputError("each key has two values, so the keys may be edges, not vertices; leave them out")


def _refuse_names_of_fields(words: set[str]) -> None:
    """`words` are the keys that are nobody's neighbour."""
    for word in sorted(words):
        if _FIELD.fullmatch(word):
            raise InputError(f"{quote(word)} seems to name a field, not a vertex")
    if any(pair <= words for pair in _COLUMNS):
        raise InputError("these seem to be the columns of a table, not lists of neighbours; save it as CSV")
