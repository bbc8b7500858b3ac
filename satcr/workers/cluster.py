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
from collections.abc import Callable, Hashable, Sequence
from concurrent.futures import CancelledError, ThreadPoolExecutor, wait
from functools import partial
from typing import Any

from satcr.base.errors import InputError
from satcr.version import __version__
from satcr.workers import versions
from satcr.workers.child import GRACE, Child, Failure
from satcr.workers.pool import Processes, Workers, WorkersGone

CONNECT_SECONDS = 10
LOSSES = 3
"""How often a call is sent again after Dask has given up on it because its workers kept leaving."""


def open_workers(jobs: int, scheduler: str | None, notice: Callable[[str], None]) -> Workers:
    return Processes(jobs) if scheduler is None else Cluster(scheduler, notice)


class Cluster:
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
        self._futures: dict[Any, Any] = {}
        """Each with its lane."""
        self._stranded: set[Any] = set()
        self._stopped = self._cancelled = False
        self._gone = WorkersGone(f"the Dask scheduler at {address} has gone, or has cancelled the work")
        self._lanes: list[tuple[str, int]] | None = None
        self._counted = -float("inf")
        try:
            versions.check_scheduler(self._client, address)
            self.lanes()
        except BaseException:
            self.close()
            raise

    def lanes(self) -> Sequence[Hashable]:
        """One for each thread of each worker. A worker that has just joined has its versions checked."""
        if self._cancelled:
            raise self._gone
        if self._lanes is None or time.monotonic() > self._counted + 1:
            try:
                threads = self._client.nthreads()
                if new := threads.keys() - {address for address, _ in self._lanes or ()}:
                    versions.check_workers(self._client, sorted(new))
            except InputError:
                raise
            except Exception:
                raise self._gone from None
            if not threads and self._lanes != []:
                self._notice(f"waiting for workers; start one with `dask worker {self._address}`")
            self._lanes = [(address, i) for address, count in threads.items() for i in range(count)]
            self._counted = time.monotonic()
            # Dask would keep such a call until its worker came back.
            for future, lane in list(self._futures.items()):
                if lane is not None and lane[0] not in threads and future not in self._stranded:
                    self._stranded.add(future)
                    future.cancel()
        return self._lanes

    def capacity(self) -> int:
        return 8 * max(1, len(self.lanes()))

    def submit(
        self, function: Callable[[], Any], done: Callable[[Any], None], lane: Any = None, losses: int = 0
    ) -> None:
        from distributed import KilledWorker

        def finished(future: Any) -> None:
            try:
                done(future.result())
            except KilledWorker:
                if losses < LOSSES and not self._stopped:
                    self.submit(function, done, lane, losses + 1)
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
        call = partial(_call, pickle.dumps(function), self._run, lane, __version__)
        try:
            future = self._client.submit(call, key=f"satcr-{uuid.uuid4().hex}", workers=lane and [lane[0]])
        except Exception:
            raise self._gone from None
        self._futures[future] = lane
        future.add_done_callback(finished)

    def stop(self) -> None:
        if self._stopped or not self._futures:
            return
        self._stopped, end = True, time.monotonic() + GRACE
        with contextlib.suppress(Exception):
            self._client.run(_stop, self._run, callback_timeout=GRACE, on_error="ignore")
        while self._futures and time.monotonic() < end:
            time.sleep(0.02)

    def close(self) -> None:
        self.stop()
        with contextlib.suppress(Exception):
            self._client.close(timeout=2)


# The rest runs on the workers.

_idle: dict[Child, Hashable] = {}
"""With the lane that each last served."""
_busy: dict[Child, str] = {}
_stopped_runs: set[str] = set()
_lock = threading.Lock()


def _call(call: bytes, run: str, lane: Hashable, version: str) -> Any:
    from distributed import get_worker

    if version != __version__:
        return Failure(f"a Dask worker has satcr {__version__}, not {version}", crashed=False)
    worker = get_worker()
    task = worker.state.tasks[worker.get_current_task()]
    with _lock:
        if run in _stopped_runs:
            return None
        child = _child_for(lane, worker.state.nthreads)
        _busy[child] = run
    with ThreadPoolExecutor(1) as thread:
        answer = thread.submit(child.call_pickled, call)
        while not wait([answer], 0.5).done:
            # Dask cannot end a task whose client or scheduler has gone; it would run on for ever.
            if task.state == "cancelled" or worker.status.name in ("closing", "closed"):
                child.stop()
    with _lock:
        del _busy[child]
        if not child.stopped:
            _idle[child] = lane
            return answer.result()
    child.close()
    return answer.result()


def _child_for(lane: Hashable, threads: int) -> Child:
    child = next((child for child in reversed(_idle) if _idle[child] == lane), None)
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
