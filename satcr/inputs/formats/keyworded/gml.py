"""GML, the Graph Modelling Language: graph [ node [ id 0 ] node [ id 1 ] edge [ source 0 target 1 ] ].

Vertices go by their labels where all have different ones, and otherwise by their ids.
"""

from __future__ import annotations

import html
import re

from satcr.base.errors import InputError
from satcr.inputs import limits
from satcr.inputs.formats.grammar import COMMENTS, Format, Graphs, Options, Text, begins
from satcr.inputs.formats.places import Tokens, quote
from satcr.inputs.formats.raw import RawGraph, by_label

_TOKEN = re.compile(r'(?:\s++|#.*+)*+([^\s\[\]"]++|"[^"]*+"|.|\Z)')
_PARTS = ("node", "edge")
_WANTED = ("id", "label", "source", "target")


def read(text: Text, options: Options) -> Graphs:
    """Each `graph [ … ]` in turn. Other keys, such as Creator, are passed over."""
    tokens = Tokens(_TOKEN, text.string)
    directed = False
    try:
        while tokens.next:
            key = _key(tokens).lower()
            if key == "graph":
                yield _graph(tokens, directed)
            elif key in _PARTS:
                raise InputError(f"this {key} is outside any 'graph [ … ]'")
            else:
                directed |= _value(tokens, 0) == "1" and key == "directed"
    except InputError as error:
        raise tokens.located(error) from None


def _key(tokens: Tokens) -> str:
    if not (tokens.next[:1].isalpha() or tokens.next.startswith("_")):
        raise tokens.unexpected("a key or ']'")
    return tokens.take()


def _value(tokens: Tokens, depth: int) -> str:
    """A number or a string. A list is passed over."""
    if tokens.next == "[":
        _record(tokens, depth + 1)
        return ""
    if tokens.next in ("", "]", '"'):
        raise tokens.unexpected("a value")
    token = tokens.take()
    return html.unescape(token[1:-1]) if token[0] == '"' else token


def _record(tokens: Tokens, depth: int) -> dict[str, str]:
    """A key in another letter case, such as ID, counts only where the proper one is missing."""
    limits.check_depth(depth)
    tokens.expect("[")
    record: dict[str, str] = {}
    while tokens.next != "]":
        key = _key(tokens)
        if depth == 2 and (
            (key in record and key != "label") or (tokens.next == "[" and key.lower() in _PARTS)
        ):
            raise InputError(f"{quote(key)} is not expected here; is a bracket missing?")
        value = tokens.take() if tokens.next.isdigit() else _value(tokens, depth)
        if key in _WANTED or key.lower() in _WANTED:
            record[key] = value
    tokens.take()
    if all(map(str.islower, record)):
        return record
    return {key.lower(): value for key, value in record.items()} | record


def _graph(tokens: Tokens, directed: bool) -> RawGraph | InputError:
    tokens.expect("[")
    nodes: list[tuple[int, dict[str, str]]] = []
    edges: list[tuple[int, str | None, str | None]] = []
    switches = set()
    while not tokens.skip("]"):
        offset, key = tokens.offset, _key(tokens).lower()
        if key == "node":
            nodes.append((offset, _record(tokens, 2)))
            limits.check(len(nodes), limits.MAX_VERTICES, "vertices")
        elif key == "edge":
            record = _record(tokens, 2)
            edges.append((offset, record.get("source"), record.get("target")))
            limits.check(len(edges), limits.MAX_ROWS, "listed edges")
        elif _value(tokens, 2) == "1":
            switches.add(key)
    labels: dict[str, str] = {}
    for offset, node in nodes:
        if "id" not in node or node["id"] in labels:
            cause = f"two nodes have the id {quote(node['id'])}" if "id" in node else "a node has no id"
            return tokens.located(InputError(cause), offset)
        labels[node["id"]] = node.get("label", "")
    name = by_label(labels)
    graph = RawGraph(list(name.values()), directed=directed or "directed" in switches)
    graph.multi = "multigraph" in switches
    for offset, source, target in edges:
        if source not in name or target not in name:
            missing = target if source in name else source
            cause = (
                f"no node has the id {quote(missing)}" if missing else "an edge needs a source and a target"
            )
            return tokens.located(InputError(cause), offset)
        graph.edges.append((name[source], name[target]))
    return graph


# Keys with values, such as Creator, and then "graph [" before a key.
_OPENING = (
    rf"""{COMMENTS}(?:(?!graph\b)\w++\s+(?:"[^"]*+"|[^\s\[\]"]++){COMMENTS})*+"""
    rf"graph\s*\[{COMMENTS}(?:[a-z_]\w*\s++[^<\\-]|\]|\Z)"
)
FORMAT = Format(("gml",), read, begins(_OPENING))
