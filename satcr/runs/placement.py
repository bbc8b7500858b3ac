"""Where the tasks of a run are carried out: on the cores of this machine, or on a Dask cluster."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from satcr.runs.messages import Messages
from satcr.runs.task import announce_compiling, load_kernels

if TYPE_CHECKING:
    from satcr.workers.pool import Workers


@dataclass(frozen=True)
class TaskPlacement:
    """`jobs` is the number of cores to use here, and `scheduler` the address of a Dask scheduler."""

    jobs: int = 1
    scheduler: str | None = None

    @property
    def is_remote(self) -> bool:
        """Whether the workers may be on other machines, which need not see this one's files."""
        return self.scheduler is not None

    def open_workers(self, messages: Messages) -> Workers:
        """Workers that take whole graphs. The caller closes them."""
        from satcr.workers.cluster import open_workers

        if not self.is_remote:  # compile here and once, and not in every worker at the same time
            announce_compiling()
            load_kernels()
        return open_workers(self.jobs, self.scheduler, messages.notice)
