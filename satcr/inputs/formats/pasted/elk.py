"""The JSON of the Eclipse Layout Kernel.

The graph is a node whose `children` are its nodes. Any node may have children, `ports` and `edges` of its
own. An edge has lists of `sources` and `targets`, which are nodes or ports, or just one of each.
"""

from __future__ import annotations

from collections import defaultdict
from typing import Any

from satcr.base.errors import InputError
from satcr.inputs.formats.pasted import node_link
from satcr.inputs.formats.pasted.syntax import name_of
from satcr.inputs.formats.places import quote, within
from satcr.inputs.formats.raw import Name, RawGraph

Node = dict[Any, Any]


def graph_of(root: Node) -> RawGraph:
    """All nodes at any depth, and all their edges. An edge at a port ends at the node of that port."""
    everything = [root]
    for node in everything:
        everything += node.get("children") or []
    if not any("edges" in node for node in everything):
        raise InputError('there are "children" but no "edges"; a tree that is only nested is not read')
    nodes: dict[Name, Node] = {}
    for node in everything[1:]:
        if nodes.setdefault(name_of(node["id"]), node) is not node:
            raise InputError(f"two nodes have the same id, {quote(node['id'])}")
    owners: defaultdict[Name, list[Node]] = defaultdict(list)
    for node in everything:
        for port in node.get("ports") or []:
            owners[name_of(port["id"])].append(node)
    graph = RawGraph(list(nodes))
    for i, edge in enumerate((edge for node in everything for edge in node.get("edges") or []), 1):
        with within(f"edge {quote(edge.get('id', i))}"):
            graph.edges.append((_end(edge, "source", nodes, owners), _end(edge, "target", nodes, owners)))
    if any(node.get("children") for node in nodes.values()):
        graph.notices.append(node_link.FLATTENED)
    return graph


def _end(edge: Node, side: str, nodes: dict[Name, Node], owners: dict[Name, list[Node]]) -> Name:
    """An edge that ends at a port ends at the port's node."""
    given = edge.get(f"{side}s", [edge[side]] if side in edge else [])
    if not isinstance(given, list) or not given:
        raise InputError(f"it has no list of {side}s")
    if len(given) > 1:
        raise InputError(f"it has {len(given)} {side}s, and a graph with a hyperedge cannot be read")
    name = name_of(given[0])
    found = [nodes[name]] if name in nodes else []
    at_port = not found or f"{side}Port" in edge
    if f"{side}s" in edge:
        found += owners.get(name, [])
    if not found:
        raise InputError(f"no node or port has the id {quote(name)}")
    if any(node is not found[0] for node in found):
        raise InputError(f"several nodes or ports have the id {quote(name)}")
    if at_port and found[0].get("children"):
        raise InputError("it ends at a port of a group, which may be a vertex or only a way into the group")
    return name_of(found[0]["id"])
