"""A task is what is to be done with a graph: solve it, prove its formula, or find its forces.

It is a frozen value, so one task serves many graphs and can be sent to a worker. This file has what all
kinds share: the compiled kernels are loaded first, the time limit starts after that, and Ctrl-C gives the
result so far.
"""

from __future__ import annotations

import logging
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import ClassVar, Generic, Self, TypeVar

from satcr.base.deadline import Deadline
from satcr.base.interrupts import SafeClock
from satcr.model.instance import Instance
from satcr.model.result import Interrupted
from satcr.solver.settings import NO_RESOURCES, Resources, Settings

R = TypeVar("R")
Report = Callable[[str], None]

COMPILING = "compiling kernels on their first use; this takes 5 to 20 seconds, and they are then kept"


@dataclass(frozen=True)
class Task(ABC, Generic[R]):
    """A task whose result is an R. `time_limit` is in seconds, for each graph."""

    settings: Settings
    time_limit: float | None
    resources: Resources = field(default=NO_RESOURCES, kw_only=True)

    DOCUMENT_NEEDS_PROOF: ClassVar[bool] = False
    """Whether the LaTeX document of a result needs its proof, which a worker would leave behind."""

    def run(self, instance: Instance, report: Report | None = None) -> R:
        """`report` hears a short line at each step forward. Ctrl-C raises `Interrupted`."""
        load_kernels()
        with SafeClock() as clock:
            result = self._search(instance, Deadline(self.time_limit, clock), report)
        if clock.pending:
            raise Interrupted(result)
        return result

    @abstractmethod
    def _search(self, instance: Instance, deadline: Deadline, report: Report | None) -> R: ...

    def continuing(self, certificate: Path) -> Self:
        """The task, given the file that now stands where its certificate will go."""
        return self

    def without_files(self) -> Self:
        """The task for a worker that does not see this machine's files."""
        return self

    def certify(self, path: Path, instance: Instance, result: R) -> None:
        """Write the certificate of a result, for the kinds of task that have one."""
        raise NotImplementedError

    def subproblems(self, instance: Instance) -> Mapping[str, Instance]:
        """The instances that the task will solve, by name, for the kinds that know them beforehand."""
        raise NotImplementedError


def log(text: str) -> None:
    """A notice from deep within a run. The command line prints it; a program gets it from the logger."""
    logging.getLogger("satcr").warning("satcr: %s", text)


def announce_compiling() -> None:
    """From now on, tell the user when numba starts to compile."""
    from satcr.base.compiling import on_compile

    on_compile(lambda: log(COMPILING))


def load_kernels() -> None:
    """Load or compile the kernels, by solving a small graph, so that no time limit pays for that."""
    from satcr.solver.warm_up import warm_up

    try:
        warm_up()
    except Interrupted:  # its bounds are those of another graph
        raise KeyboardInterrupt from None
