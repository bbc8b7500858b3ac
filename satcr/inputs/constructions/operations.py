"""Graphs made from graphs. Each operation states its size first, and then how to build it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from itertools import combinations, product
from math import comb

from satcr.base.errors import InputError
from satcr.inputs import limits
from satcr.inputs.constructions.plan import Plan, need, simple_graph
from satcr.model.instance import Edge, Instance

_MAX_VERTICES_FOR_ANY_EDGE = 200


def cartesian(g: Plan, h: Plan) -> Plan:
    return _product(g, h, straight=True, diagonal=False)


def strong(g: Plan, h: Plan) -> Plan:
    return _product(g, h, straight=True, diagonal=True)


def tensor(g: Plan, h: Plan) -> Plan:
    return _product(g, h, straight=False, diagonal=True)


def _product(g: Plan, h: Plan, straight: bool, diagonal: bool) -> Plan:
    """Vertex u of g in copy v is called "u.v". The copies of g come one after another.

    A `straight` edge moves along an edge of one factor, and a `diagonal` one along an edge of each.
    """

    def size(n: int, m: int, other_n: int, other_m: int) -> tuple[int, int]:
        straight_edges = m * other_n + n * other_m if straight else 0
        diagonal_edges = 2 * m * other_m if diagonal else 0
        return n * other_n, straight_edges + diagonal_edges

    def build() -> Instance:
        a, b = g.build(), h.build()
        n, edges = len(a.vertices), list[Edge]()
        limits.check_size(*size(n, len(a.edges), len(b.vertices), len(b.edges)))
        if straight:
            edges += ((j * n + u, j * n + v) for j in range(len(b.vertices)) for u, v in a.edges)
            edges += ((i * n + u, j * n + u) for i, j in b.edges for u in range(n))
        if diagonal:
            for (i, j), (u, v) in product(b.edges, a.edges):
                edges += (i * n + u, j * n + v), (i * n + v, j * n + u)
        return Instance(tuple(f"{u}.{v}" for v in b.vertices for u in a.vertices), tuple(edges))

    n, m = size(g.vertices, g.edges, h.vertices, h.edges)
    degree = (g.degree + h.degree if straight else 0) + (g.degree * h.degree if diagonal else 0)
    component = g.component * h.component if straight else 0
    return Plan(n, m, build, degree if m else 0, component, g.exact and h.exact)


def _side_by_side(graphs: Iterable[Instance]) -> Instance:
    n, edges = 0, list[Edge]()
    for graph in graphs:
        limits.check_size(n + len(graph.vertices), len(edges) + len(graph.edges))
        edges += ((n + u, n + v) for u, v in graph.edges)
        n += len(graph.vertices)
    return Instance(tuple(range(n)), tuple(edges))


def union(g: Plan, h: Plan) -> Plan:
    """The vertices are numbered afresh, those of g first."""
    return Plan(
        g.vertices + h.vertices,
        g.edges + h.edges,
        lambda: _side_by_side((g.build(), h.build())),
        max(g.degree, h.degree),
        max(g.component, h.component),
        g.exact and h.exact,
    )


def copies(k: int, g: Plan) -> Plan:
    """k disjoint copies of g."""
    limits.check(k, limits.MAX_VERTICES, "copies")
    degree, component = (g.degree, g.component) if k else (0, 0)
    return Plan(
        k * g.vertices, k * g.edges, lambda: _side_by_side([g.build()] * k), degree, component, g.exact
    )


def join(g: Plan, h: Plan) -> Plan:
    """The union, and then every edge from g to h."""

    def build() -> Instance:
        a, b = g.build(), h.build()
        both, n = _side_by_side((a, b)), len(a.vertices)
        limits.check_size(0, len(both.edges) + n * len(b.vertices))
        return Instance(both.vertices, (*both.edges, *product(range(n), range(n, len(both.vertices)))))

    n, between = g.vertices + h.vertices, g.vertices * h.vertices
    degree = max(g.degree + h.vertices, h.degree + g.vertices) if between else 0
    return Plan(n, g.edges + h.edges + between, build, degree, n if between else 0, g.exact and h.exact)


def _on_the_same_vertices(g: Plan, edges: Callable[[list[set[int]]], Iterable[Edge]]) -> Instance:
    """The simple graph that `edges` makes from the neighbours in g."""
    graph = g.build()
    neighbours: list[set[int]] = [set() for _ in graph.vertices]
    for u, v in graph.edges:
        neighbours[u].add(v)
        neighbours[v].add(u)
    return Instance(graph.vertices, simple_graph(len(neighbours), edges(neighbours)).edges)


def complement(g: Plan) -> Plan:
    """The pairs that are no edges of g, on the same vertices."""

    def edges(neighbours: list[set[int]]) -> Iterator[Edge]:
        return ((u, v) for u, v in combinations(range(len(neighbours)), 2) if v not in neighbours[u])

    m = max(0, comb(g.vertices, 2) - (g.edges if g.exact else limits.MAX_EDGES))
    return Plan(g.vertices, m, lambda: _on_the_same_vertices(g, edges), exact=g.exact)


def power(g: Plan, k: int) -> Plan:
    """Vertices are joined if their distance is at most k."""
    need(k > 0, "a power needs an exponent of at least 1")

    def edges(neighbours: list[set[int]]) -> Iterator[Edge]:
        for u in range(len(neighbours)):
            seen, layer = {u}, {u}
            for _ in range(k):
                layer = {w for v in layer for w in neighbours[v]} - seen
                if not layer:
                    break
                seen |= layer
                yield from ((u, v) for v in layer if u < v)

    # Of all connected graphs, the path has the smallest powers; and a vertex's neighbours become a clique.
    reach = max(0, min(k, g.component - 1))
    m = max(g.edges, reach * g.component - comb(reach + 1, 2), comb(g.degree + 1, 2) if k > 1 else 0)
    return Plan(g.vertices, m, lambda: _on_the_same_vertices(g, edges), g.degree, g.component, exact=False)


def line(g: Plan) -> Plan:
    """Vertex i is edge i of g."""

    def build() -> Instance:
        graph = g.build()
        at: list[list[int]] = [[] for _ in graph.vertices]
        for i, edge in enumerate(graph.edges):
            for v in edge:
                at[v].append(i)
        return simple_graph(len(graph.edges), (pair for edges in at for pair in combinations(edges, 2)))

    # There are Σ C(degree, 2) edges, which is least when all degrees are equal.
    if_regular = 2 * g.edges**2 // g.vertices - g.edges if g.exact and g.vertices else 0
    return Plan(g.edges, max(comb(g.degree, 2), if_regular), build, max(0, g.degree - 1), exact=False)


def add_edge(g: Plan, *ends: str) -> Plan:
    return Plan(
        g.vertices, g.edges + 1, lambda: _changed(g.build(), True, ends), g.degree, g.component, g.exact
    )


def remove_edge(g: Plan, *ends: str) -> Plan:
    m, degree = max(0, g.edges - 1), max(0, g.degree - 1)
    return Plan(g.vertices, m, lambda: _changed(g.build(), False, ends), degree, g.component // 2, g.exact)


def _changed(graph: Instance, add: bool, ends: tuple[str, ...]) -> Instance:
    """The graph with one edge more or less: the one between these ends, or any if all are alike."""
    present = {frozenset(edge) for edge in graph.edges}
    if ends:
        u, v = ends
        position = {str(name): i for i, name in enumerate(graph.vertices)}
        if missing := [name for name in ends if name not in position]:
            raise InputError(f"there is no vertex {missing[0]}")
        edge = position[u], position[v]
        need(u != v, "an edge needs two different vertices")
        need((frozenset(edge) in present) != add, f"{u} and {v} are {'already' if add else 'not'} adjacent")
    else:
        edge = _any_edge(graph, add, present)
    edges = (*graph.edges, edge) if add else tuple(e for e in graph.edges if set(e) != set(edge))
    return Instance(graph.vertices, edges)


def _any_edge(graph: Instance, add: bool, present: set[frozenset[int]]) -> Edge:
    sign, n = "+" if add else "-", len(graph.vertices)
    if not add and n > 1 and len(present) == n * (n - 1) // 2:
        return graph.edges[0]
    if n > _MAX_VERTICES_FOR_ANY_EDGE:
        raise InputError(f"on more than {_MAX_VERTICES_FOR_ANY_EDGE} vertices, say which edge: {sign}e(U,V)")
    choices = [(u, v) for u, v in combinations(range(n), 2) if (frozenset((u, v)) in present) != add]
    if not choices:
        raise InputError(f"there is no edge to {'add' if add else 'remove'}")

    from satcr.graphs.automorphisms import automorphisms

    generators = automorphisms(graph)
    orbit, frontier = {choices[0]}, [choices[0]]
    for u, v in frontier:
        images = {(min(g[u], g[v]), max(g[u], g[v])) for g in generators} - orbit
        orbit |= images
        frontier += images
    if other := next((choice for choice in choices if choice not in orbit), None):
        examples = [f"{sign}e({graph.vertices[u]},{graph.vertices[v]})" for u, v in (choices[0], other)]
        raise InputError(f"it may matter which edge; say which, as in {' or '.join(examples)}")
    return choices[0]
