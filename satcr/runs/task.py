"""What all tasks share: the kernels, the clock and Ctrl-C."""

from __future__ import annotations

import logging
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Generic, TypeVar

from satcr.base.clock import SafeClock
from satcr.base.deadline import Deadline
from satcr.model.instance import Instance
from satcr.model.result import Interrupted
from satcr.solver.settings import NO_RESOURCES, Resources, Settings

R = TypeVar("R")
Report = Callable[[str], None]

COMPILING = "compiling kernels on their first use; this takes 5 to 20 seconds, and they are then kept"


@dataclass(frozen=True)
class Task(ABC, Generic[R]):
    settings: Settings
    time_limit: float | None
    resources: Resources = field(default=NO_RESOURCES, kw_only=True)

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

    def continuing(self, certificate: Path | bytes) -> Task[R]:
        """The task, given what is now where its certificate will go."""
        return self

    def certify(self, path: Path, instance: Instance, result: R) -> None:
        raise NotImplementedError


def log(text: str) -> None:
    logging.getLogger("satcr").warning("satcr: %s", text)


def announce_compiling() -> None:
    from satcr.base.compiling import on_compile

    on_compile(lambda: log(COMPILING))


def load_kernels() -> None:
    from satcr.solver.warm_up import warm_up

    try:
        warm_up()
    except Interrupted:  # its bounds are those of another graph
        raise KeyboardInterrupt from None
