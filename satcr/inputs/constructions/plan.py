"""A graph whose size is known before it is built, so that an oversize one costs nothing."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import chain

from satcr.base.errors import InputError
from satcr.inputs import limits
from satcr.model.instance import Edge, Instance


@dataclass(frozen=True)
class Plan:
    """`vertices` and `edges` are lower bounds, and right if `exact`.

    Some vertex has at least `degree` neighbours, and some component at least `component` vertices.
    These two bound the sizes of line graphs and powers.
    """

    vertices: int
    edges: int
    build: Callable[[], Instance]
    degree: int = 0
    component: int = 0
    exact: bool = True

    def __post_init__(self) -> None:
        limits.check_size(self.vertices, self.edges)

    @classmethod
    def of(cls, graph: Instance) -> Plan:
        simple = {frozenset(edge) for edge in graph.edges}
        degree = max(Counter(chain.from_iterable(simple)).values(), default=0)
        exact = len(simple) == len(graph.edges)
        return cls(len(graph.vertices), len(simple), lambda: graph, degree, exact=exact)


def simple_graph(n: int, edges: Iterable[Edge]) -> Instance:
    """On the vertices 0 to n − 1, with each edge once and in order. It stops once there are too many."""
    found = set()
    for u, v in edges:
        found.add((u, v) if u < v else (v, u))
        if len(found) > limits.MAX_EDGES:
            break
    limits.check_size(n, len(found))
    return Instance(tuple(range(n)), tuple(sorted(found)))


def need(condition: bool, rule: str) -> None:
    if not condition:
        raise InputError(rule)
