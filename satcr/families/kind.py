"""What a kind of family has to say about itself: how it is written, how it is proved, and how certified.

Each folder under `families` has a module `kind` with a subclass of `Kind`. That module is loaded merely to
read a command line, so it imports its prover only inside `prover`.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field
from functools import reduce
from typing import TYPE_CHECKING, Any, ClassVar

from satcr.families.presentation import Presentation
from satcr.inputs.constructions import Expression

if TYPE_CHECKING:
    from satcr.certificate.records import Record
    from satcr.certificate.steps import LemmaWriter
    from satcr.families.driver import Context, Prover
    from satcr.families.result import FamilyResult
    from satcr.model.instance import Instance


@dataclass(frozen=True)
class Recognised:
    """What a kind makes of a family that it recognises. One of the two fields is given."""

    graph: Expression | None = None
    """The fixed graph G, where that is all which the prover needs to know: K4, in K4xPn."""
    source: Hashable = None
    """Whatever else describes the family, such as its whole expression. It becomes `Family.source`."""


@dataclass(frozen=True)
class Kind(ABC):
    """Families that one prover serves. A kind holds no state, and is sent to workers with its results."""

    name: str
    """The key under which the tables of pictures and of documents may list it."""

    methods: ClassVar[tuple[str, ...]] = ("auto",)
    """The values of `--method` that it accepts."""
    presentation: ClassVar[Presentation] = Presentation()

    @property
    def needs_connected_graph(self) -> bool:
        """Whether a census of all graphs G of one order leaves out the disconnected ones."""
        return True

    @abstractmethod
    def recognise(self, expression: Expression) -> Recognised | None:
        """None if the family is not of this kind. The letter n occurs once in the expression, and G may."""

    def read_file(self, path: str) -> Recognised | None:
        """The same for a file, if this kind has a file format."""
        return None

    @abstractmethod
    def prover(self, family: Family, graph: Instance, context: Context) -> Prover:
        """`graph` is G, and is empty if the family has none. Raises InputError for what it cannot take."""

    @abstractmethod
    def statement(self, result: FamilyResult, lemmas: LemmaWriter) -> Record:
        """The fields of the certificate, from `kind` on. `lemmas.parts(bound)` writes a solver's bound."""


@dataclass(frozen=True)
class Family:
    """A family but for its graph G, which is given apart. GxPn and PnxG are equal."""

    text: str = field(compare=False)
    """As the user wrote it."""
    kind: Kind
    source: Hashable = None


def fixed_operand(
    expression: Expression, operator: str, growing: tuple[Expression, ...]
) -> Recognised | None:
    """Read the expression as a graph G, combined by the operator with one of the `growing` graphs.

    The operator must be associative and commutative, as joins and Cartesian products are. So for products
    with Pn, the G of K2xPnxK3 is K2xK3.
    """
    operands = list(_operands(expression, operator))
    fixed = [operand for operand in operands if operand not in growing]
    if not 0 < len(fixed) < len(operands):
        return None
    return Recognised(graph=reduce(lambda g, h: Expression(operator, (g, h)), fixed))


def _operands(expression: Any, operator: str) -> Iterator[Expression]:
    if expression.operator != operator:
        yield expression
    else:
        for argument in expression.arguments:
            yield from _operands(argument, operator)
