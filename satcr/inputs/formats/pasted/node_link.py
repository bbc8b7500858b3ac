"""A list of nodes and a list of links, as networkx, d3, Cytoscape.js, graphology and JGF write them.

A link gives each end by a field of its node, such as the id. In d3 it may give the node's position instead.
"""

from __future__ import annotations

from collections import Counter
from typing import Any

from satcr.base.errors import InputError
from satcr.inputs.formats.grammar import Doubt, Options
from satcr.inputs.formats.neighbours import from_neighbours
from satcr.inputs.formats.pasted.syntax import name_of
from satcr.inputs.formats.places import quote
from satcr.inputs.formats.raw import Name, RawGraph

LISTS = ("links", "edges", "adjacency")
FLATTENED = "nested graphs flattened; each group is a vertex too"

_IDS = ("id", "key")
_FIELDS = (*_IDS, "name", "label", "index")
"""What may tell the nodes apart. The first that does so names the vertices."""

Pairs = list[tuple[int, int]]


def graph_of(record: dict[Any, Any], options: Options) -> RawGraph:
    """The graph of a record that has a list of nodes, and a list of links or of neighbours."""
    keys = [key for key in LISTS if key in record]
    if len(keys) != 1 or not isinstance(record.get("nodes"), list | dict):
        raise InputError(f"expected a list of nodes, and one of {', '.join(LISTS)}")
    nodes, links = list(record["nodes"]), record[keys[0]]
    columns = {field: column for field in _FIELDS if (column := _column(nodes, field)) is not None}
    names = next(iter(columns.values()), list[Name](range(len(nodes))))
    if keys == ["adjacency"]:
        graph = _from_adjacency(names, links)
    else:
        pairs, notices = _positions(record, columns, [ends(link) for link in links])
        graph = RawGraph(names, [(names[u], names[v]) for u, v in pairs], notices=notices)
        if not options.trusted:
            _refuse_triples(links, names)
    if any(isinstance(node, dict) and "data" in node and _value(node, "parent") for node in nodes):
        graph.notices.append(FLATTENED)
    return graph


def ends(link: Any) -> tuple[Any, Any]:
    """The two ends of a link, as the file writes them."""
    if isinstance(link, list | tuple) and len(link) in (2, 3):
        return link[0], link[1]
    for fields in (link, link.get("data")) if isinstance(link, dict) else ():
        for source, target in (("source", "target"), ("from", "to")):
            if isinstance(fields, dict) and source in fields and target in fields:
                return fields[source], fields[target]
    raise InputError(f"{quote(link)} has no source and target")


def _value(node: Any, field: str) -> Any:
    """A node may be just its name. Cytoscape.js keeps the fields under "data"."""
    if not isinstance(node, dict):
        return node
    if field not in node and isinstance(node.get("data"), dict):
        return node["data"].get(field)
    return node.get(field)


def _column(nodes: list[Any], field: str) -> list[Name] | None:
    """The field of each node, if all have it and it tells them apart."""
    try:
        column = [name_of(_value(node, field)) for node in nodes]
    except InputError:
        return None
    if len(set(column)) == len(column):
        return column
    if field == "id" or (field == "key" and _column(nodes, "id") is None):
        raise InputError(f"two nodes have the same {field}, {quote(Counter(column).most_common(1)[0][0])}")
    return None


def _positions(
    record: dict[Any, Any], columns: dict[str, list[Name]], links: list[tuple[Any, Any]]
) -> tuple[Pairs, list[str]]:
    """Where the ends of each link stand in the list of nodes, and the notices."""
    n = len(record["nodes"])
    readings = ((field, _by_field(links, field, column)) for field, column in columns.items())
    field, by_field = next(((field, pairs) for field, pairs in readings if pairs is not None), ("", None))
    # Only d3 counts nodes that have numbers of their own, and it calls its list "links".
    may_count = "links" in record or not any(type(v) is int for key in _IDS for v in columns.get(key, []))
    are_positions = may_count and all(type(end) is int and 0 <= end < n for link in links for end in link)
    if by_field is None:
        if not are_positions:
            raise _unknown_end(columns, links, n)
        notice = "the ends of links are read as positions in the list of nodes, from 0"
        return links, [notice] if columns else []
    if not are_positions or Counter(map(frozenset, links)) == Counter(map(frozenset, by_field)):
        return by_field, []
    # Either way it is the same graph, and only the names of its vertices change places.
    return by_field, [f"the ends of links are read as each node's {quote(field)}, and not as its position"]


def _by_field(links: list[tuple[Any, Any]], field: str, column: list[Name]) -> Pairs | None:
    """Once d3 has laid a graph out, each end is a whole node."""
    position = {name: i for i, name in enumerate(column)}
    try:
        return [(position[name_of(_value(u, field))], position[name_of(_value(v, field))]) for u, v in links]
    except (KeyError, InputError):
        return None


def _unknown_end(columns: dict[str, list[Name]], links: list[tuple[Any, Any]], n: int) -> InputError:
    if not columns:
        return InputError(f"each of the nodes needs an id, or each link two positions from 0 to {n - 1}")
    field, column = next(iter(columns.items()))
    listed = set(column)
    i, end = next(
        (i, end)
        for i, link in enumerate(links, 1)
        for end in link
        if (value := _value(end, field)) is None or name_of(value) not in listed
    )
    return InputError(f"edge {i} has an end that is not in the list of nodes: {quote(end)}")


def _refuse_triples(links: Any, names: list[Name]) -> None:
    triples = [link for link in links if isinstance(link, list | tuple) and len(link) == 3]
    listed = set(names)
    if triples and all(isinstance(w, int | str) and w in listed and w not in (u, v) for u, v, w in triples):
        raise Doubt(
            f"{quote(triples[0])} is three nodes, so it may be a hyperedge",
            {"--format json": "the third entries are weights"},
        )


def _from_adjacency(names: list[Name], rows: Any) -> RawGraph:
    if len(rows) != len(names):
        raise InputError("there should be one list of neighbours for each node")
    graph = from_neighbours(
        {v: [name_of(_value(w, "id")) for w in row] for v, row in zip(names, rows, strict=True)}
    )
    if unknown := {end for edge in graph.edges for end in edge}.difference(names):
        raise InputError(f"the neighbour {quote(min(unknown, key=str))} is not in the list of nodes")
    return graph
