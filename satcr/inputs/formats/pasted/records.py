"""Dictionaries with fields: which program wrote one, and where in it the graph is."""

from __future__ import annotations

from typing import Any

from satcr.base.errors import InputError
from satcr.inputs import limits
from satcr.inputs.formats.grammar import Options, Text
from satcr.inputs.formats.json_text import has_key
from satcr.inputs.formats.pasted import elk, node_link
from satcr.inputs.formats.pasted.syntax import name_of
from satcr.inputs.formats.places import quote
from satcr.inputs.formats.raw import Name, RawGraph, numbered

_JGF_KEYS = {"id", "label", "directed", "type", "metadata", "nodes", "edges"}


def is_document(text: Text) -> bool:
    """Whether the text is JSON with the keys of a record."""
    keys = "nodes|numberOfNodes|tile|children|elements|graphs|hyperedges"
    return has_key(text, keys) or has_key(text, "data", in_list=True)


def is_record(value: Any) -> bool:
    """Whether a value has the fields of a known graph document, and so is no dictionary of neighbours."""
    if not isinstance(value, dict):
        return _are_elements(value)
    inner = _unwrapped(value)
    return (
        "tile" in value
        or "numberOfNodes" in inner
        or ("nodes" in inner and (inner is not value or any(key in inner for key in node_link.LISTS)))
        or any(_are_objects(inner.get(key)) for key in ("hyperedges", "children", "elements", "graphs"))
    )


def members(value: Any) -> list[Any] | None:
    """The graphs of a collection in JGF, the JSON Graph Format."""
    if not isinstance(value, dict) or value.keys() & {"nodes", *node_link.LISTS}:
        return None
    graphs = value.get("graphs")
    return graphs if graphs == [] or _are_objects(graphs) else None


def from_jgf(member: dict[Any, Any], options: Options) -> RawGraph:
    return graph_of({"graph": member}, options)


def graph_of(value: Any, options: Options) -> RawGraph:
    """The graph of a record, with what it says about directions and parallel edges."""
    if not isinstance(value, dict):
        value = {"elements": value}
    if "tile" in value:
        raise InputError("this is a tile, which stands for a family of graphs; give it to satcr prove")
    if graphs := members(value):
        if len(graphs) > 1:
            raise InputError("a list of several graphs is read only from a file that is one JSON object")
        return from_jgf(graphs[0], options)
    inner = _unwrapped(value)
    try:
        graph = _graph(inner, options, is_jgf=value.keys() == {"graph"})
        _read_kind(graph, inner | value)
    except (KeyError, TypeError, AttributeError):
        raise InputError("each of the nodes needs an id, and each link a source and a target") from None
    return graph


def _graph(record: dict[Any, Any], options: Options, is_jgf: bool) -> RawGraph:
    if record.get("hyperedges"):
        raise InputError("a graph with hyperedges cannot be read")
    if "numberOfNodes" in record:
        return _osnabrueck(record)
    if "nodes" not in record and "children" in record:
        return elk.graph_of(record)
    if "nodes" not in record and "elements" in record:
        record = _sorted_elements(record["elements"])
    # JGF may leave its edges out. Beside any other key, they could be under that one.
    if is_jgf and record.keys() <= _JGF_KEYS and record.get("edges") is None:
        nodes = record["nodes"].values() if isinstance(record["nodes"], dict) else record["nodes"]
        if all(node.keys() <= {"id", "label", "metadata"} for node in nodes):
            record = record | {"edges": []}
    return node_link.graph_of(record, options)


def _read_kind(graph: RawGraph, record: dict[Any, Any]) -> None:
    """graphology says under "options" what networkx says at the top. Its mixed graphs mark each edge."""
    kind = record["options"] if isinstance(record.get("options"), dict) else {}
    graph.multi |= _is_true(record.get("multigraph")) or _is_true(kind.get("multi"))
    graph.directed = _is_true(record.get("directed")) or kind.get("type") == "directed"
    if kind.get("type") == "mixed":
        graph.directed = not all(_is_true(edge.get("undirected")) for edge in record["edges"])


def _is_true(value: Any) -> bool:
    return str(value).lower() == "true"


def _are_objects(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and all(isinstance(item, dict) for item in value)


def _unwrapped(value: dict[Any, Any]) -> dict[Any, Any]:
    inner = value.get("elements", value.get("graph"))
    return inner if isinstance(inner, dict) and "nodes" not in value else value


def _are_elements(value: Any) -> bool:
    """Whether this is Cytoscape.js's one list of nodes and edges. Edges alone are a list of edges."""
    return (
        _are_objects(value)
        and all(isinstance(item.get("data"), dict) and "source" not in item for item in value)
        and not all(
            item["data"].keys() & {"source", "from"} and item.get("group") != "nodes" for item in value
        )
    )


def _sorted_elements(elements: list[Any]) -> dict[str, Any]:
    """Unless its group is given, an element is an edge if it has a source and a target."""
    groups: dict[str, list[Any]] = {"nodes": [], "edges": []}
    for i, element in enumerate(elements, 1):
        given = element["data"].keys() & {"source", "target", "from", "to"}
        group = element.get("group", "edges" if given else "nodes")
        if group not in groups or (group == "edges" and len(given) < 2):
            raise InputError(f"element {i} is neither a node nor an edge with a source and a target")
        groups[group].append(element)
    if not groups["edges"]:
        raise InputError("no element has a source and a target")
    return groups


def _osnabrueck(record: dict[Any, Any]) -> RawGraph:
    """A crossing costs the product of its edges' costs, just as if each were so many parallel edges."""
    edges: list[tuple[Name, Name]] = []
    for edge in record["edges"]:
        if type(cost := edge.get("cost", 1)) is not int or cost < 1:
            raise InputError(f"the cost of an edge is a whole number from 1, not {quote(cost)}")
        limits.check_size(0, len(edges) + cost)
        edges += [(name_of(edge["source"]), name_of(edge["target"]))] * cost
    graph = numbered(record["numberOfNodes"], edges)
    graph.multi = True
    if len(edges) > len(record["edges"]):
        graph.notices.append("an edge of cost c is read as c parallel edges")
    return graph
