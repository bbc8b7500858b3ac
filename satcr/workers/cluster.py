"""Calls on a Dask cluster.

Each thread of a Dask worker hands its calls to a `Child`. So threads do not share an interpreter lock, a
crash does not take the worker and its other graphs down, and a running call can be stopped.
"""

from __future__ import annotations

import contextlib
import logging
import pickle
import threading
import time
import uuid
import warnings
from collections.abc import Callable, Container, Hashable, Sequence
from concurrent.futures import CancelledError, ThreadPoolExecutor, wait
from functools import partial
from typing import Any, NamedTuple

from satcr.base.errors import InputError
from satcr.version import __version__
from satcr.workers import versions
from satcr.workers.child import GRACE, Child, Failure
from satcr.workers.pool import Processes, Workers, WorkersGone

CONNECT_SECONDS, CLOSE_SECONDS = 10, 2
"""How long to wait for the scheduler, at the start and at the end."""
RECOUNT_SECONDS = 1
"""How long the list of Dask's workers is used before it is asked for again."""
STOP_POLL_SECONDS, CANCEL_POLL_SECONDS = 0.02, 0.5
"""How often to look whether the stopped calls have ended, and on a worker, whether its call is cancelled."""
CALLS_PER_THREAD = 8
"""So many calls are under way for each thread, so that the next is there when one ends."""
LOSSES = 3
"""How often a call is sent again after Dask has given up on it because its workers kept leaving."""


def open_workers(jobs: int, scheduler: str | None, notice: Callable[[str], None]) -> Workers:
    """The cluster whose scheduler has this address, or without one, so many processes of this machine."""
    return Processes(jobs) if scheduler is None else Cluster(scheduler, notice)


class DaskThread(NamedTuple):
    """The name of one of our workers: a thread of the Dask worker at `address`."""

    address: str
    number: int


class Cluster:
    """`Workers` behind the Dask scheduler at `address`. `notice` is told when there are none yet."""

    def __init__(self, address: str, notice: Callable[[str], None]) -> None:
        try:
            import distributed
        except ImportError:
            raise InputError(
                '--scheduler needs Dask: run `pip install ".[cluster]"` in satcr\'s folder, '
                'or `pip install "dask[distributed]"`'
            ) from None
        if not address.strip():  # Dask would start a cluster of its own
            raise InputError("--scheduler needs an address, such as tcp://127.0.0.1:8786")
        logging.getLogger("distributed.client").setLevel(logging.CRITICAL)
        warnings.filterwarnings("ignore", category=distributed.versions.VersionMismatchWarning)
        try:
            self._client = distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(f"no Dask scheduler answers at {address}: {error}") from None
        except Exception as error:
            raise InputError(
                f"the Dask scheduler at {address} is not understood ({type(error).__name__}: {error}); "
                f"it must have distributed {distributed.__version__}, as this machine has"
            ) from None
        self._address, self._notice = address, notice
        self._run = uuid.uuid4().hex
        self._futures: dict[Any, DaskThread | None] = {}
        """The calls that are under way, each with the worker that it is meant for, if any."""
        self._stranded: set[Any] = set()
        """Those that were cancelled here, because their Dask worker has gone."""
        self._stopped = self._cancelled = False
        self._gone = WorkersGone(f"the Dask scheduler at {address} has gone, or has cancelled the work")
        self._names: list[DaskThread] | None = None
        self._counted = -float("inf")
        try:
            versions.check_scheduler(self._client, address)
            self.names()
        except BaseException:
            self.close()
            raise

    def names(self) -> Sequence[Hashable]:
        """One for each thread of each Dask worker."""
        if self._cancelled:
            raise self._gone
        if self._names is None or time.monotonic() > self._counted + RECOUNT_SECONDS:
            threads = self._count_threads()
            if not threads and self._names != []:
                self._notice(f"waiting for workers; start one with `dask worker {self._address}`")
            self._names = [DaskThread(address, i) for address, count in threads.items() for i in range(count)]
            self._counted = time.monotonic()
            self._cancel_stranded(threads)
        return self._names

    def _count_threads(self) -> dict[str, int]:
        """By the address of each Dask worker. One that has just joined has its versions checked."""
        try:
            threads: dict[str, int] = self._client.nthreads()
            joined = threads.keys() - {name.address for name in self._names or ()}
            if joined:
                versions.check_workers(self._client, sorted(joined))
        except InputError:
            raise
        except Exception:
            raise self._gone from None
        return threads

    def _cancel_stranded(self, addresses: Container[str]) -> None:
        """Cancel each call whose Dask worker is not among these. Dask would keep it until that came back."""
        for future, worker in list(self._futures.items()):
            if worker is not None and worker.address not in addresses and future not in self._stranded:
                self._stranded.add(future)
                future.cancel()

    def capacity(self) -> int:
        return CALLS_PER_THREAD * max(1, len(self.names()))

    def submit(
        self, function: Callable[[], Any], done: Callable[[Any], None], worker: Any = None, losses: int = 0
    ) -> None:
        """Make a Dask task of the call. `losses` counts how often Dask has given up on it before."""
        from distributed import KilledWorker

        def finished(future: Any) -> None:
            try:
                done(future.result())
            except KilledWorker:
                if losses < LOSSES and not self._stopped:
                    self.submit(function, done, worker, losses + 1)
                else:
                    done(Failure("its Dask workers kept dying"))
            except CancelledError:
                if future in self._stranded:
                    done(Failure("its Dask worker has gone"))
                else:
                    self._cancelled = True
            except Exception as error:
                done(None if self._stopped else Failure(f"Dask: {type(error).__name__}: {error}"))
            finally:
                self._futures.pop(future, None)
                self._stranded.discard(future)
                future.release()

        # As bytes, the call is neither searched for tasks nor loaded before it reaches its child.
        call = partial(_call, pickle.dumps(function), self._run, repr(worker), __version__)
        addresses = None if worker is None else [worker.address]
        try:
            future = self._client.submit(call, key=f"satcr-{uuid.uuid4().hex}", workers=addresses)
        except Exception:
            raise self._gone from None
        self._futures[future] = worker
        future.add_done_callback(finished)

    def stop(self) -> None:
        """Interrupt the calls of this run on every Dask worker, and wait a moment for their results."""
        if self._stopped or not self._futures:
            return
        self._stopped, end = True, time.monotonic() + GRACE
        with contextlib.suppress(Exception):
            self._client.run(_stop, self._run, callback_timeout=GRACE, on_error="ignore")
        while self._futures and time.monotonic() < end:
            time.sleep(STOP_POLL_SECONDS)

    def close(self) -> None:
        self.stop()
        with contextlib.suppress(Exception):
            self._client.close(timeout=CLOSE_SECONDS)


# The rest runs on the Dask workers.

_idle: dict[Child, str] = {}
"""Each with the name under which it was last called."""
_busy: dict[Child, str] = {}
"""Each with the run whose call it has."""
_stopped_runs: set[str] = set()
_lock = threading.Lock()


def _call(call: bytes, run: str, name: str, version: str) -> Any:
    """The Dask task: hand the call to a child, and wait for its answer."""
    from distributed import get_worker

    if version != __version__:
        return Failure(f"a Dask worker has satcr {__version__}, not {version}", crashed=False)
    worker = get_worker()
    task = worker.state.tasks[worker.get_current_task()]
    with _lock:
        if run in _stopped_runs:
            return None
        child = _child_for(name, worker.state.nthreads)
        _busy[child] = run
    with ThreadPoolExecutor(1) as thread:
        answer = thread.submit(child.call_pickled, call)
        while not wait([answer], CANCEL_POLL_SECONDS).done:
            # Dask cannot end a task whose client or scheduler has gone; it would run on for ever.
            if task.state == "cancelled" or worker.status.name in ("closing", "closed"):
                child.stop()
    with _lock:
        del _busy[child]
        if not child.stopped:
            _idle[child] = name
            return answer.result()
    child.close()
    return answer.result()


def _child_for(name: str, threads: int) -> Child:
    """The child that last had this name; or else a new one, if there is room; or else the longest idle."""
    child = next((child for child in reversed(_idle) if _idle[child] == name), None)
    if child is None:
        if len(_idle) + len(_busy) < threads or not _idle:
            return Child()
        child = next(iter(_idle))
    del _idle[child]
    return child


def _stop(run: str) -> None:
    with _lock:
        _stopped_runs.add(run)
        for child, owner in _busy.items():
            if owner == run:
                child.stop()
