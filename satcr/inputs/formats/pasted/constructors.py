"""The functions that only wrap data or make a graph of it. Any other would have to be run, and is refused."""

from __future__ import annotations

import re
from dataclasses import replace
from typing import Any

from satcr.base.errors import InputError
from satcr.inputs.formats import graph6
from satcr.inputs.formats.grammar import Options
from satcr.inputs.formats.pasted import data
from satcr.inputs.formats.pasted.syntax import Braces, Call, Setting, Walk, Word, name_of, whole_numbers
from satcr.inputs.formats.places import quote
from satcr.inputs.formats.raw import RawGraph, numbered

_WRAPPER = re.compile(r"list|tuple|set|sorted|Array|\w*Edge(?:Data)?View|DigraphSymmetricClosure")
_MATRIX = re.compile(
    r"(?i)(?:weighted)?adjacencygraph|from_numpy_(?:array|matrix)|(?:di)?graphbyadj(?:acency)?matrix|adjacency"
)
_BY_EDGES = re.compile(r"(?i)from_edgelist|(?:di)?graphbyedges|from(?:un)?orderedpairs")
_BY_NEIGHBOURS = re.compile(r"DigraphBy(?:Out|In)Neighbou?rs|GraphByAdjacencies|FromAdjacencyLists")
_GRAPH = re.compile(r"(?i)(?:multi)?(?:di)?graph<?|from_dict_of_(?:lists|dicts)|digraphfrom\w+6string")
_RINGS = ("GF", "Integers", "IntegerRing", "Rationals")
_OPTION = re.compile(r"(?:Vertex|Edge|Graph|Image|Plot)[A-Z][a-z]|PerformanceGoal|DirectedEdges|Properties")
_SWITCHES = ("directed", "undirected", "weighted", "unweighted", "IsMutableDigraph", "IsImmutableDigraph")
_SAGE_FORMATS = r"list_of_edges|vertices_and_edges|dict_of_\w+|(?:weighted_)?adjacency_matrix|\w+6|None"


def evaluate(call: Call, options: Options, assigns_with_colon: bool) -> Any:
    """The value of a call whose arguments have been evaluated. Maple, GAP and Magma assign with :=."""
    head = call.head.rpartition(".")[2]
    settings = {item.name: item.value for item in call.arguments if isinstance(item, Setting)}
    given = [item for item in call.arguments if not _is_option(item)]
    given += [settings[name] for name in ("n", "data", "edges") if name in settings]
    if head.lower() == "range" and len(given) in (1, 2):
        return _range(head, given)
    if _WRAPPER.fullmatch(head) and len(given) == 1:
        return given[0]
    if head in _RINGS:
        return Word(head)
    if head.lower() in ("matrix", "array") and given and isinstance(given[-1], list | tuple):
        return _array(head, given[-1])
    return _graph_with_settings(head, given, settings, options, assigns_with_colon)


def _range(head: str, bounds: list[Any]) -> list[int]:
    """Mathematica's Range counts from 1 and has its end. Python's counts from 0 and stops before it."""
    first = 1 if head == "Range" else 0
    numbers = whole_numbers(*bounds) if len(bounds) == 2 else whole_numbers(first, bounds[0])
    return numbers if head == "Range" else numbers[:-1]


def _array(head: str, rows: list[Any] | tuple[Any, ...]) -> Any:
    """numpy keeps edges in an array too."""
    are_edges = head == "array" and len(rows) > 2 and all(data.is_flat(row) and len(row) == 2 for row in rows)
    return rows if are_edges else data.Matrix(rows)


def _graph_with_settings(
    head: str, given: list[Any], settings: dict[str, Any], options: Options, assigns_with_colon: bool
) -> RawGraph:
    """The function's name, and arguments such as multiedges=True, say what kind of graph it is."""
    if not re.fullmatch(_SAGE_FORMATS, str(settings.get("format"))):
        raise InputError(f"the format {quote(settings['format'])} is not read; paste G.edges() instead")
    counts_edges = any(str(settings.get(name)).lower() == "true" for name in ("multiedges", "multigraph"))
    graph = _graph(head, given, replace(options, multi=options.multi or counts_edges), assigns_with_colon)
    kind = f"{head} {settings.get('create_using')}".lower()
    graph.multi |= counts_edges or "multi" in kind
    graph.directed |= "digraph" in kind
    inner = (row for item in given if isinstance(item, dict) for row in item.values())
    if graph.multi and any(isinstance(row, dict) for row in inner):
        raise InputError("a multigraph as a dictionary of dictionaries is not read; paste G.edges() instead")
    return graph


def _is_option(item: Any) -> bool:
    """Mathematica's are rules, such as VertexLabels -> "Name", alone or in a list."""
    if isinstance(item, Braces) and item:
        return all(isinstance(rule, Walk) and _OPTION.match(str(rule.vertices[0])) for rule in item)
    return isinstance(item, Setting) or (isinstance(item, Walk) and item.directed) or item in _SWITCHES


def _graph(head: str, given: list[Any], options: Options, assigns_with_colon: bool) -> RawGraph:
    if _MATRIX.fullmatch(head) and len(given) in (1, 2) and isinstance(given[-1], list | tuple | data.Matrix):
        return data.from_matrix(getattr(given[-1], "rows", given[-1]), options)
    if _BY_EDGES.fullmatch(head) and len(given) in (1, 2):
        graph = data.from_edges(given[0], options)
        return _numbered_up_to(graph, given[1:]) if given[1:] or head == "DigraphByEdges" else graph
    # GAP's Digraph takes lists of neighbours, while Maple's takes a set of arcs.
    lists = len(given) == 1 and type(given[0]) is list and all(type(row) is list for row in given[0])
    if (head == "Digraph" and lists) or (_BY_NEIGHBOURS.fullmatch(head) and len(given) == 1):
        return data.by_position(given[0])
    if not _GRAPH.fullmatch(head):
        raise InputError(f"{quote(head)} would have to be run; paste the list of the edges instead")
    return _from_arguments(_gathered(head, given), options, assigns_with_colon)


def _gathered(head: str, given: list[Any]) -> list[Any]:
    """The arguments, with edges and trails that stand one by one put into one list."""
    if head.endswith("<") and given:  # Magma's edges may stand one by one.
        loose = len(given) != 2 or (data.is_flat(given[1]) and len(given[1]) == 2)
        given = [given[0], Braces(given[1:])] if loose else given
    if trails := [item for item in given if data.as_walk(item)]:
        given = [*(item for item in given if not data.as_walk(item)), trails]
    return given


def _from_arguments(given: list[Any], options: Options, assigns_with_colon: bool) -> RawGraph:
    """What a function called Graph makes of its arguments, in any of the languages."""
    match given:
        case []:
            return RawGraph()
        case [int(n)]:
            return RawGraph(list(whole_numbers(0, n - 1)))
        case [str(string)] if not isinstance(string, Word):
            decoded = graph6.decode(string.encode(), multi=True).instance
            return RawGraph(list(range(len(decoded.vertices))), list(decoded.edges))
        case [value] if data.is_flat(value) and value:
            raise InputError(f"expected edges, not {quote(value)}")
        case [value]:
            return (assigns_with_colon and data.sets_of_neighbours(value)) or data.graph_of(value, options)
        case [vertices, edges]:
            return data.with_vertices(vertices, edges, options)
    raise InputError("expected the vertices and then the edges")


def _numbered_up_to(graph: RawGraph, order: list[Any]) -> RawGraph:
    """GAP's vertices run from 1 to the largest that is named."""
    numbers: list[Any] = [*order, *(end for edge in graph.edges for end in edge)]
    if not all(type(number) is int for number in numbers):
        raise InputError("expected pairs of numbers")
    graph.vertices = numbered(max(numbers, default=0), graph.edges).vertices
    return graph


def extend(graph: RawGraph, method: str, arguments: list[Any], options: Options) -> bool:
    """Applies one of networkx's, Sage's or igraph's methods that add to a graph. False for any other."""
    given = [item for item in arguments if not isinstance(item, Setting)]
    if given and re.fullmatch(r"add_edge|add_(?:weighted_)?edges(?:_from)?", method):
        if method == "add_edge":  # The name says that this is one edge, so there is nothing to doubt.
            edge = given[0] if len(given) == 1 else tuple(given)
            more = data.from_edges([edge], replace(options, format="python"))
        else:
            more = data.from_edges(given[0], options)
        graph.edges += more.edges
        graph.notices += [notice for notice in more.notices if notice not in graph.notices]
    elif method in ("add_node", "add_vertex") and len(given) == 1:
        graph.vertices.append(name_of(given[0]))
    elif (
        method in ("add_nodes_from", "add_vertices")
        and len(given) == 1
        and isinstance(given[0], list | tuple)
    ):
        graph.vertices += map(name_of, given[0])
    else:
        return False
    return True
