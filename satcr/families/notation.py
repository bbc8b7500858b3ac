"""From a family as it is written, such as K4xCn or G+nK1, to its kind and its graph G."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import lru_cache
from typing import Any, NamedTuple

from satcr.base.errors import InputError
from satcr.families.kind import Family, Kind, Recognised
from satcr.families.paths.kind import PATH_PRODUCTS
from satcr.families.presentation import Presentation
from satcr.families.registry import kinds
from satcr.inputs.constructions import Expression, G, N, build, notices, parse
from satcr.inputs.formats.places import quote
from satcr.inputs.sources import Loaded
from satcr.model.instance import Instance

PATHS = Family("GxPn", PATH_PRODUCTS)
"""The family that is meant where none is named."""


class NamedFamily(NamedTuple):
    """A family that one argument names in full. The graph is its G, and is empty if it has none."""

    family: Family
    loaded: Loaded


def family_with_g(text: str | None) -> Family:
    """A family with the letter G in it, as `--family` takes one."""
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
    # The prover will be given the user's graph as it is, so GxK2xPn cannot be read as a product with a path.
    suited = ((kind, reading) for kind, reading in _readings(expression) if reading.graph in (G, None))
    kind, reading = next(suited)
    return Family(text, kind, reading.source)


def read_family(argument: str, other: str | None = None) -> NamedFamily | None:
    """The family that an argument names, or None if the argument is for graphs.

    `other` is a family that was given apart, which is an error if the argument is a family too.
    """
    written = _from_file(argument) if os.path.isfile(argument) else _expression_with_n(argument)
    if written is None:
        return None
    told: tuple[str, ...] = ()
    try:
        if other is not None:
            raise InputError(f"this is a family itself, so it cannot be the G of {quote(other)}")
        if isinstance(written, Expression):
            if written.count(G):
                raise InputError(f"give G apart, as in: satcr prove graph.txt --family {quote(argument)}")
            _check_one_n(written)
            kind, reading = next(_readings(written))
            told = notices(written)
        else:
            kind, reading = written
        graph = build(reading.graph) if reading.graph else Instance((), ())
    except InputError as error:
        raise InputError(f"{argument}: {error}") from None
    family = Family(argument, kind, reading.source)
    return NamedFamily(family, Loaded(replace(graph, name=argument), told, "family"))


def presentation_of(line: Mapping[str, Any]) -> Presentation:
    """How to read a line of a census. The lines of the first release name no family, and are of G □ Pn."""
    return _presentation(str(line.get("family") or PATHS.text))


@lru_cache
def _presentation(text: str) -> Presentation:
    try:
        return family_with_g(text).kind.presentation
    except InputError:
        return Presentation()


def _readings(expression: Expression) -> Iterator[tuple[Kind, Recognised]]:
    """There is always one, since the last kind takes any expression."""
    for kind in kinds():
        if reading := kind.recognise(expression):
            yield kind, reading


def _from_file(path: str) -> tuple[Kind, Recognised] | None:
    for kind in kinds():
        if reading := kind.read_file(path):
            return kind, reading
    return None


def _expression_with_n(argument: str) -> Expression | None:
    try:
        expression = parse(argument)
    except InputError:
        return None  # reading it as a graph gives the message
    return expression if expression.count(N) else None


def _check_one_n(expression: Expression) -> None:
    if expression.count(N) > 1:
        raise InputError("the letter n may stand for one number only")
