"""The graph that a value stands for: a list of edges, a matrix, lists of neighbours or a dictionary."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from satcr.base.errors import InputError
from satcr.inputs.formats.grammar import Doubt, Options
from satcr.inputs.formats.neighbours import from_neighbours, is_symmetric, refuse_records
from satcr.inputs.formats.pasted import node_link, records
from satcr.inputs.formats.pasted.syntax import Braces, Call, Walk, Word, name_of, whole_numbers
from satcr.inputs.formats.places import quote
from satcr.inputs.formats.raw import Name, RawGraph, numbered
from satcr.inputs.formats.square import from_entries, value_of
from satcr.inputs.formats.tables.lookalikes import are_triangles, ends_are_elsewhere

_EDGES = {"undirectededge": False, "twowayrule": False, "edge": False, "directededge": True, "rule": True}
_SEQUENCES, _ATOMS = (list, tuple), frozenset((int, bool, str, Word))
_DECORATIONS = ("Labeled", "Style", "Property", "Annotation")


@dataclass
class Matrix:
    """Rows that the text itself calls a matrix."""

    rows: Any


def graph_of(value: Any, options: Options) -> RawGraph:
    """The graph that a value stands for, where nothing but its shape says how to read it."""
    if isinstance(value, RawGraph):
        return value
    if isinstance(value, Matrix):
        return from_matrix(value.rows, options)
    if records.is_record(value):
        return records.graph_of(value, options)
    if isinstance(value, dict):
        return _from_dictionary(value, options)
    if is_findstat(value):
        return with_vertices(whole_numbers(0, value[1] - 1), value[0], options)
    if as_walk(value) or (is_flat(value) and len(value) == 2):
        return from_edges([value], options)
    if not isinstance(value, list | tuple):
        raise InputError(f"expected a graph, not {quote(value)}")
    return _from_sequence(value, options)


def _from_sequence(value: Sequence[Any], options: Options) -> RawGraph:
    if len(value) == 2 and is_flat(value[0]) and value[0] and _are_edges(value[1]):
        return with_vertices(value[0], value[1], options)  # Sage's [vertices, edges]
    if value and all(isinstance(row, list) and is_flat(row) for row in value):
        return _from_rows(value, options)
    if value and all(map(is_flat, value)) and _are_plainly_no_edges(value):
        return _from_rows(value, options)
    return from_edges(value, options)


def _are_plainly_no_edges(tuples: Sequence[Any]) -> bool:
    """Tuples of two or three are edges, unless they are a matrix of bits or full lists of neighbours."""
    if len(tuples[0]) == 2:
        return False
    are_bits = len(tuples) == len(tuples[0]) and all(entry in (0, 1) for row in tuples for entry in row)
    return are_bits or any(is_symmetric(dict(enumerate(tuples, base))) for base in (0, 1))


def is_flat(value: Any) -> bool:
    """Whether this is a list or tuple of numbers and names."""
    return isinstance(value, _SEQUENCES) and _ATOMS.issuperset(map(type, value))


def is_findstat(value: Any) -> bool:
    """FindStat writes the edges and then the number of vertices, which count from 0: ([(0,1),(1,2)],3)."""
    match value:
        case tuple([list(edges), int()]):
            return all(is_flat(edge) and len(edge) == 2 for edge in edges)
    return False


def as_walk(value: Any) -> Walk | None:
    """An edge or a path that is written as one: with arrows, as UndirectedEdge[…] or as Maple's Trail(…)."""
    if not isinstance(value, Call):
        return value if isinstance(value, Walk) else None
    arguments = value.arguments
    if value.head in _DECORATIONS and arguments:
        return as_walk(arguments[0])
    if value.head == "Trail":
        return Walk(arguments[0] if len(arguments) == 1 and is_flat(arguments[0]) else arguments)
    return (
        Walk(arguments, _EDGES[value.head.lower()])
        if value.head.lower() in _EDGES and len(arguments) == 2
        else None
    )


def _are_edges(value: Any) -> bool:
    return isinstance(value, list) and all(isinstance(item, list | tuple) or as_walk(item) for item in value)


def from_edges(items: Any, options: Options) -> RawGraph:
    """Each item is a pair, perhaps with a label or weight, or a walk, or a dictionary with two ends."""
    if not isinstance(items, list | tuple):
        raise InputError(f"expected a list of edges, not {quote(items)}")
    graph, pairs, thirds = RawGraph(), list[Sequence[Any]](), []
    for i, item in enumerate(items, 1):
        if isinstance(item, _SEQUENCES) and len(item) in (2, 3):
            pairs.append(item)
            if len(item) == 3 and item[2] not in ("None", []):
                thirds.append(item[2])
        elif walk := as_walk(item):
            graph.directed |= walk.directed
            pairs += pairwise(walk.vertices)
        elif isinstance(item, dict):
            pairs.append(node_link.ends(item))
        else:
            raise InputError(f"item {i} of the list is {quote(item)}, not an edge")
    if len(items) > 2 and all(isinstance(item, Walk) and len(item.vertices) == 3 for item in items):
        raise InputError(f"{quote(items[0])} may be a path, a triangle or an edge with a weight")
    graph.edges = [(name_of(pair[0]), name_of(pair[1])) for pair in pairs]
    if pairs and not options.trusted:
        _refuse_other_pairs(pairs, thirds, options.multi)
    if thirds:
        graph.notices.append("the third entry of each edge is ignored, as a label or weight")
    return graph


def _refuse_other_pairs(pairs: list[Sequence[Any]], thirds: list[Any], multi: bool) -> None:
    """A pair may also be a vertex with its neighbours, or an edge with its weight; and a triple a face."""
    for whole, part in ((0, 1), (1, 0)):
        if all(isinstance(pair[whole], list | tuple) and isinstance(pair[part], int | str) for pair in pairs):
            raise InputError(f"{quote(pairs[0][whole])} may be an edge or neighbours, and not one vertex")
    if not thirds or any(isinstance(third, dict) for third in thirds):
        return
    rows = [pair if is_flat(pair) else [name_of(entry) for entry in pair] for pair in pairs]
    weight_first = all([type(entry) is int for entry in row] == [True, False, False] for row in rows)
    nested = isinstance(pairs[0][0], tuple) and isinstance(thirds[0], tuple)  # ((1, 5), (2, 7), (3, 1))
    others = are_triangles(rows) or (not multi and ends_are_elsewhere(rows))
    if _are_mostly_vertices(thirds, pairs) or weight_first or nested or others:
        raise InputError("the third entries seem to be vertices too, so the first two may be no edges")


def _are_mostly_vertices(thirds: list[Any], pairs: list[Sequence[Any]]) -> bool:
    """A number may be a weight. A name, a tuple, or an entry that only some lists have, may be a vertex."""
    ends = {name_of(end) for pair in pairs for end in pair[:2]}
    only_some_lists = len(thirds) < len(pairs) and not isinstance(pairs[0], tuple)
    vertices = sum(name_of(third) in ends for third in thirds if only_some_lists or type(third) is not int)
    return 2 * vertices > len(thirds)


def with_vertices(vertices: Any, edges: Any, options: Options) -> RawGraph:
    """The vertices are a list or their number. The edges may be a matrix, or each vertex's neighbours."""
    if not isinstance(vertices, int | list | tuple):
        raise InputError("expected the vertices and then the edges")
    counted = isinstance(vertices, int)
    names = [name_of(v) for v in (whole_numbers(1, vertices) if isinstance(vertices, int) else vertices)]
    if isinstance(edges, Matrix):
        return _renamed(from_matrix(edges.rows, options), names, 0)
    if isinstance(edges, list) and edges[:1] == ["Null"] and len(edges) > 1:
        return _renamed(from_edges(edges[1], options), names, 1)  # Mathematica's {directed, undirected}
    if isinstance(edges, list) and len(edges) == len(names) and (graph := sets_of_neighbours(edges)):
        return _renamed(graph, names, 1)
    graph = from_edges(edges, options)
    graph.vertices = numbered(len(names), graph.edges).vertices if counted else names
    listed = set(graph.vertices)
    for i, edge in enumerate(graph.edges, 1):
        if not listed.issuperset(edge):
            raise InputError(f"edge {i} has an end that is not in the list of vertices")
    return graph


def _renamed(graph: RawGraph, names: list[Name], base: int) -> RawGraph:
    """The graph's vertices are positions in `names`."""
    name: dict[Name, Name] = dict(enumerate(names, base))
    if graph.vertices not in ([], list(name)) or not all(u in name and v in name for u, v in graph.edges):
        raise InputError(f"the edges do not fit the {len(names)} vertices")
    graph.vertices, graph.edges = names, [(name[u], name[v]) for u, v in graph.edges]
    return graph


def by_position(lists: Any) -> RawGraph:
    """List i has the neighbours of vertex i, from 1."""
    if not isinstance(lists, list) or not all(is_flat(row) and _within(row, len(lists)) for row in lists):
        raise InputError("expected a list of neighbours for each of the vertices 1, 2, …")
    return from_neighbours(dict(enumerate(lists, 1)))


def _within(row: Sequence[Any], n: int) -> bool:
    return all(type(v) is int and 1 <= v <= n for v in row)


def sets_of_neighbours(value: Any) -> RawGraph | None:
    """In Maple and Magma, a list of sets has each vertex's neighbours. Edges come in a set."""
    if type(value) is not list or not value or not all(isinstance(row, Braces) for row in value):
        return None
    if not all(_within(row, len(value)) and v not in row for v, row in enumerate(value, 1)):
        return None
    if {len(row) for row in value} == {2} and not is_symmetric(dict(enumerate(value, 1))):
        raise InputError(
            "these pairs may be edges, or each vertex's neighbours; put edges in { }, not in [ ]"
        )
    return by_position(value)


def _from_rows(rows: Any, options: Options) -> RawGraph:
    """A list of lists: edges, the rows of a matrix, or each vertex's neighbours."""
    widths = {len(row) for row in rows}
    if widths == {2} and rows != [[0, 0], [0, 0]]:
        return from_edges(rows, options)
    for base in (0, 1):
        neighbours: dict[Name, list[Name]] = dict(enumerate(rows, base))
        if is_symmetric(neighbours):
            graph = from_neighbours(neighbours)
            graph.notices.append(f"read as the lists of neighbours of the vertices {base}, {base + 1}, …")
            return graph
    hollow = widths == {len(rows)} and all(value_of(str(row[i])) == 0 for i, row in enumerate(rows))
    if hollow or widths != {3} or all(value_of(str(x)) in (0, 1) for row in rows for x in row):
        return from_matrix(rows, options)
    graph = from_edges(rows, options)
    if all(isinstance(x, int) for row in rows for x in row) and not options.trusted:
        flags = {"--format python": "they are edges with weights"}
        raise Doubt("lists of three numbers may be weighted edges, triangles or neighbours", flags)
    return graph


def from_matrix(rows: Any, options: Options) -> RawGraph:
    """The rows must make a square. Mathematica writes Infinity where there is no edge."""
    entries = {}
    for i, row in enumerate(rows):
        if not isinstance(row, list | tuple) or len(row) != len(rows):
            raise InputError(f"this is neither a list of edges nor a square matrix: see row {i + 1}")
        for j, cell in enumerate(row):
            if (value := 0 if cell == "Infinity" else value_of(str(cell))) is None:
                raise InputError(f"row {i + 1} of the matrix holds {quote(cell)}, not a number")
            if value:
                entries[i, j] = value
    return from_entries(range(len(rows)), entries, options)


def _from_dictionary(value: dict[Name, Any], options: Options) -> RawGraph:
    neighbours = {}
    for vertex, others in value.items():
        # A tuple is a vertex of a grid, or else a neighbour with a weight.
        if not isinstance(others, list | tuple | dict) or any(
            isinstance(v, list | tuple) and name_of(v) not in value and "(" not in str(vertex) for v in others
        ):
            raise InputError(f"{quote(vertex)} should have a list of its neighbours, not {quote(others)}")
        neighbours[vertex] = [name_of(v) for v in others]
    if not options.trusted:
        refuse_records(neighbours)
        _refuse_other_dictionaries(value)
    return from_neighbours(neighbours)


def _refuse_other_dictionaries(value: dict[Name, Any]) -> None:
    """A dictionary of dictionaries may also be a matrix, or the attributes of each vertex."""
    rows = [row for row in value.values() if isinstance(row, dict)]
    if len(rows) == len(value) > 1 and all(row.keys() == value.keys() for row in rows):
        raise InputError("every vertex lists every vertex, so this may be a matrix; save it as CSV")
    inner = [key for row in rows for key in row]
    if inner and all(isinstance(key, str) and len(key) > 2 and key not in value for key in inner):
        raise InputError(f"{quote(inner[0])} seems to name an attribute, not a neighbour")
