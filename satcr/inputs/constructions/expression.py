"""A construction as a tree, and the graph that it stands for."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from satcr.base.errors import InputError
from satcr.inputs.constructions import operations, series
from satcr.inputs.constructions.named import NAMED
from satcr.inputs.constructions.plan import Plan
from satcr.model.instance import Instance


@dataclass(frozen=True)
class Expression:
    """`operator` is a function of `series` or `operations`, or the name of a graph, or a letter.

    K2,3+nK1 is join(complete(2, 3), copies(N, complete(1))). A string names the end of an edge.
    """

    operator: str
    arguments: tuple[Expression | int | str, ...] = ()

    def parts(self) -> Iterator[Expression]:
        """This expression and all that it holds, from left to right."""
        yield self
        for argument in self.arguments:
            if isinstance(argument, Expression):
                yield from argument.parts()

    def count(self, letter: Expression) -> int:
        """How often `N` or `G` occurs."""
        return sum(part == letter for part in self.parts())


N = Expression("n")
"""The number that runs through a family."""

G = Expression("G")
"""A graph that is given apart."""


def build(expression: Expression, *, n: int | None = None, graph: Instance | None = None) -> Instance:
    """The graph, with `n` and `graph` in place of the letters. All sizes are checked before any is built."""
    return plan(expression, n, graph).build()


def plan(expression: Expression, n: int | None = None, graph: Instance | None = None) -> Plan:
    """The size of the graph and the way to build it, without building it."""

    def evaluate(part: Expression | int | str) -> Any:
        if not isinstance(part, Expression):
            return part
        if part == N:
            if n is None:
                raise InputError("with n in it, this is a family; write a number for n, or use satcr prove")
            return n
        if part == G:
            if graph is None:
                raise InputError("G stands for a graph only in the --family of satcr prove or satcr census")
            return Plan.of(graph)
        if part.operator in NAMED:
            return Plan.of(NAMED[part.operator]())
        function = getattr(series, part.operator, None) or getattr(operations, part.operator)
        return function(*map(evaluate, part.arguments))

    return evaluate(expression)


def notices(expression: Expression) -> tuple[str, ...]:
    """Where the literature may mean another graph by the same words."""
    found = []
    for part in expression.parts():
        match part:
            case Expression("power", (Expression("path", (int(edges),)), k)):
                found.append(
                    f"P{edges} has {edges + 1} vertices here; papers on powers count vertices, and call this "
                    f"graph P{edges + 1}^{'n' if k == N else k}"
                )
            case Expression("power", (Expression("path", _), int(k))):
                found.append(
                    "Pn has n + 1 vertices here; papers on powers count vertices, and call this "
                    f"graph P(n+1)^{k}"
                )
    return tuple(dict.fromkeys(found))
