"""What workers offer, and workers that are new processes of this machine.

A worker runs one call at a time in another process. Independent graphs can go to whichever is idle. The
branches of one graph are sent to a worker by its *name*, because it keeps their LPs between calls.
"""

from __future__ import annotations

import queue
import time
from collections.abc import Callable, Hashable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any, Protocol

from satcr.base.errors import SatcrError
from satcr.workers.child import GRACE, Child, Failure

CALLS_PER_PROCESS = 4
"""So many calls are under way for each process, so that the next is there when one ends."""


class WorkersGone(SatcrError):
    """No call that is under way will ever end."""


class AddressableWorkers(Protocol):
    """Workers that can be told apart. Calls to one name go to one process, for as long as that lives."""

    def names(self) -> Sequence[Hashable]:
        """Those of the workers that there are now. May raise `WorkersGone`."""

    def submit(
        self, function: Callable[[], Any], done: Callable[[Any], None], worker: Hashable = None
    ) -> None:
        """`done` is called once, on another thread, with what `Child.call` gives."""

    def close(self) -> None:
        """Leave nothing running."""


class Workers(AddressableWorkers, Protocol):
    """A call without a `worker` goes to whichever is idle. A run names one in all its calls, or in none."""

    def capacity(self) -> int:
        """How many calls should be under way, to keep every worker busy. May raise `WorkersGone`."""

    def stop(self) -> None:
        """Interrupt all calls, and wait a moment for their results so far."""


class Processes:
    """Up to `jobs` children, started as they are needed, each served by a thread."""

    def __init__(self, jobs: int) -> None:
        self._children = [Child() for _ in range(jobs)]
        self._idle: queue.LifoQueue[Child] = queue.LifoQueue()
        for child in self._children:
            self._idle.put(child)
        self._threads = ThreadPoolExecutor(jobs)

    def capacity(self) -> int:
        return CALLS_PER_PROCESS * len(self._children)

    def names(self) -> Sequence[Hashable]:
        return self._children

    def submit(
        self, function: Callable[[], Any], done: Callable[[Any], None], worker: Hashable = None
    ) -> None:
        self._threads.submit(lambda: done(self._call(function, worker)))

    def _call(self, function: Callable[[], Any], worker: Hashable) -> Any:
        child = worker if isinstance(worker, Child) else self._idle.get()
        try:
            return child.call(function)
        except Exception as error:
            return Failure(f"no worker process could take it: {error}")
        finally:
            if child is not worker:
                self._idle.put(child)

    def stop(self) -> None:
        """All children are interrupted first, so that they share one period of grace."""
        end = time.monotonic() + GRACE
        for child in self._children:
            child.stop()
        for child in self._children:
            child.wait(max(0.0, end - time.monotonic()))
        self._threads.shutdown()

    def close(self) -> None:
        self.stop()
        for child in self._children:
            child.close()
