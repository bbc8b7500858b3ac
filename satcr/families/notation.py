"""From a family as it is written, such as K4xCn or G+nK1, to the prover that it needs."""

from __future__ import annotations

import os
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import reduce
from typing import TYPE_CHECKING, Any, Literal

from satcr.base.errors import InputError
from satcr.inputs import sources
from satcr.inputs.constructions import Expression, G, N, build, notices, parse
from satcr.inputs.formats.places import quote
from satcr.model.instance import Instance

if TYPE_CHECKING:
    from satcr.families.periodic import Periodic

Kind = Literal["GxPn", "G+nK1", "GxSn", "periodic"]

_LEAVES = (Expression("empty", (N,)), Expression("copies", (N, Expression("complete", (1,)))))
_STARS = (Expression("star", (N,)), Expression("complete", (1, N)), Expression("complete", (N, 1)))
_SHAPES: tuple[tuple[Kind, str, tuple[Expression, ...]], ...] = (
    ("GxPn", "cartesian", (Expression("path", (N,)),)),
    ("GxSn", "cartesian", _STARS),
    ("G+nK1", "join", _LEAVES),
)


@dataclass(frozen=True)
class Family:
    """Three kinds have a prover for just their G. Any other is taken to be periodic, with this `source`."""

    text: str = field(compare=False)
    kind: Kind
    source: Expression | Periodic | None = None

    @classmethod
    def of_any_graph(cls, text: str | None) -> Family:
        """A family with G in it. The default is GxPn."""
        if text is None:
            return PATHS
        if not isinstance(text, str):
            raise InputError(f"the family must be text, such as 'GxCn', not {text!r}")
        try:
            expression = parse(text)
            if not expression.count(G) or not expression.count(N):
                raise InputError("it must have the letters G and n, as GxCn and G+nK1 have")
            _check_one_n(expression)
        except InputError as error:
            raise InputError(f"the family {quote(text)}: {error}") from None
        kind, graph = _split(expression)
        return cls(text, kind) if graph == G else cls(text, "periodic", expression)

    def tiled(self, graph: Instance) -> Periodic:
        """The strip or ring, with this graph for G."""
        from satcr.families.periodic import from_expression

        assert self.source is not None
        if isinstance(self.source, Expression):
            return from_expression(self.text, self.source, graph if self.source.count(G) else None)
        return self.source


PATHS = Family("GxPn", "GxPn")


def read_family(argument: str, other: str | None = None) -> tuple[Family, sources.Loaded] | None:
    """The family that an argument names, with its G if it has one. None if the argument is for graphs.

    `other` is a family that was given apart.
    """
    source = _source(argument)
    if source is None:
        return None
    try:
        if other is not None:
            raise InputError(f"this is a family itself, so it cannot be the G of {quote(other)}")
        kind: Kind = "periodic"
        part, told = None, tuple[str, ...]()
        if isinstance(source, Expression):
            if source.count(G):
                raise InputError(f"give G apart, as in: satcr prove graph.txt --family {quote(argument)}")
            _check_one_n(source)
            (kind, part), told = _split(source), notices(source)
        graph = replace(build(part), name=argument) if part else Instance((), (), name=argument)
    except InputError as error:
        raise InputError(f"{argument}: {error}") from None
    return Family(argument, kind, None if part else source), sources.Loaded(graph, told, "family")


def _source(argument: str) -> Expression | Periodic | None:
    if os.path.isfile(argument):
        from satcr.families.periodic import read_tile_file

        return read_tile_file(argument)
    try:
        expression = parse(argument)
    except InputError:
        return None  # reading it as a graph gives the message
    return expression if expression.count(N) else None


def _check_one_n(expression: Expression) -> None:
    if expression.count(N) > 1:
        raise InputError("the letter n may stand for one number only")


def _split(expression: Expression) -> tuple[Kind, Expression | None]:
    """The kind, and what stands for G in it."""
    if expression.operator == "complete" and len(parts := expression.arguments) > 1:  # K2,3,n is K2,3 + nK1
        rest = tuple(part for part in parts if part != N)
        return "G+nK1", Expression("complete" if rest[1:] else "empty", rest)
    for kind, operator, growing in _SHAPES:
        operands = list(_operands(expression, operator))
        fixed = [operand for operand in operands if operand not in growing]
        if 0 < len(fixed) < len(operands):
            return kind, reduce(lambda g, h: Expression(operator, (g, h)), fixed)
    return "periodic", None


def _operands(expression: Any, operator: str) -> Iterator[Expression]:
    """Joins and Cartesian products are associative and commutative."""
    if expression.operator != operator:
        yield expression
    else:
        for argument in expression.arguments:
            yield from _operands(argument, operator)
