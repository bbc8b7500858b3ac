"""Runs the prover of any family until it ends, its time is up, or the user stops it.

A prover is a generator of short steps, and between any two it can say what it has proved so far. So it
needs no care for time limits or Ctrl-C, which are all handled here, and it can share a core with other work.
"""

from __future__ import annotations

from collections.abc import Callable, Generator
from contextlib import closing
from dataclasses import dataclass, field, replace
from functools import partial
from typing import TYPE_CHECKING, Any, Protocol, TypeVar

from satcr.base.deadline import Deadline
from satcr.base.errors import InputError
from satcr.families.kind import Family
from satcr.families.result import FamilyResult, evidence_of, with_evidence
from satcr.model.instance import Instance
from satcr.model.result import Interrupted
from satcr.solver.settings import NO_RESOURCES, Resources, Settings

if TYPE_CHECKING:
    from satcr.certificate.writer import Destination

T = TypeVar("T")


def _tell_nobody(text: str) -> None:
    pass


@dataclass
class Context:
    """All that a prover is given beside its family. Each search that it starts gets the first three."""

    settings: Settings = field(default_factory=Settings)
    deadline: Deadline = field(default_factory=Deadline)
    """Only for a step that could overrun it. The driver ends the steps."""
    resources: Resources = NO_RESOURCES
    report: Callable[[str], None] = _tell_nobody
    """Hears a few words on what the prover turns to."""
    method: str = "auto"
    stores: dict[type, Any] = field(default_factory=dict)
    """What `shared` has made. Proofs with equal settings that get the same dict borrow from each other."""
    cut_short: bool = False
    """Whether Ctrl-C or a failed write has ended the steps."""

    def shared(self, store: type[T]) -> T:
        """The one object of this class, in which a prover keeps what may serve the next graph of a census."""
        if store not in self.stores:
            self.stores[store] = store()
        kept: T = self.stores[store]
        return kept

    def stop(self) -> None:
        """Leave no time for anything but putting the result together."""
        self.deadline, self.cut_short = Deadline(0), True


class Prover(Protocol):
    """The search for one family's formula and its proof."""

    def steps(self) -> Generator[None]:
        """Yields several times a second. It may be closed at any yield, or interrupted between two."""

    def result(self) -> FamilyResult:
        """What is proved so far, even before the first step. The driver adds name, family and seconds."""


def prove(family: Family, graph: Instance, context: Context) -> FamilyResult:
    """`graph` is the family's G. Ctrl-C raises `Interrupted`, which holds the result so far.

    If a file of the search cannot be written, the result so far is returned, with that error as its trouble.
    """
    context, deadline = replace(context), context.deadline  # a copy, since `stop` changes it
    began = deadline.elapsed
    prover = family.kind.prover(family, graph, context)

    def so_far() -> FamilyResult:
        return replace(prover.result(), name=graph.name, family=family.text, seconds=deadline.elapsed - began)

    try:
        try:
            with closing(prover.steps()) as steps:
                for _ in steps:
                    if deadline.passed:
                        break
            return so_far()
        except InputError as error:
            context.stop()
            # A new error, because the frames of the old one hold the whole search.
            return with_evidence(so_far(), trouble=InputError(str(error)))
    except KeyboardInterrupt:
        context.stop()
        raise Interrupted(so_far()) from None


def write_proof(path: Destination, result: FamilyResult) -> None:
    """Write the certificate of a result that was proved with `Settings.certify`."""
    from satcr.certificate.writer import write_certificate

    write_certificate(path, partial(evidence_of(result).kind.statement, result))
