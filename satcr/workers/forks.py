"""Workers that are forks of this process, and so have its whole state at no cost.

A new process has to load the kernels and rebuild the LP before it can help. A fork can start at once, and so
pays off even for a short branching. Forks are killed when they are no longer needed, and end by themselves
if their parent dies.
"""

from __future__ import annotations

import multiprocessing
import os
import signal
import sys
import threading
import time
import warnings
from collections.abc import Callable, Hashable, Sequence
from multiprocessing.connection import Connection
from typing import Any, NamedTuple, NoReturn

from satcr.workers.child import Failure, attempt
from satcr.workers.pool import AddressableWorkers, Processes

SAFE = hasattr(os, "fork") and sys.platform != "darwin"
"""The system libraries of macOS may crash in a forked process."""


WATCH_SECONDS = 0.1
"""How often a fork looks whether its parent is still there."""


class _Fork(NamedTuple):
    pid: int
    pipe: Connection


class Forks:
    """Workers named by numbers. Each is forked when it is first used, and again if it has died."""

    def __init__(self, count: int) -> None:
        self._count = count
        self._running: dict[Hashable, _Fork] = {}

    def names(self) -> Sequence[Hashable]:
        return range(self._count)

    def submit(self, function: Callable[[], Any], done: Callable[[Any], None], worker: Hashable = 0) -> None:
        """Send the call from a thread of its own, which waits for the answer and hands it to `done`."""
        if worker in self._running and self._running[worker].pipe.closed:
            self._end(worker)
        if worker not in self._running:
            try:
                self._running[worker] = _fork()
            except OSError as error:
                done(Failure(f"no process could be forked: {error.strerror}"))
                return
        threading.Thread(target=_call, args=(self._running[worker].pipe, function, done), daemon=True).start()

    def close(self) -> None:
        for worker in list(self._running):
            self._end(worker)

    def _end(self, worker: Hashable) -> None:
        pid = self._running.pop(worker).pid
        os.kill(pid, signal.SIGKILL)
        os.waitpid(pid, 0)


def local(count: int) -> AddressableWorkers:
    """Forks where those are safe, and otherwise new processes."""
    return Forks(count) if SAFE else Processes(count)


def _call(pipe: Connection, function: Callable[[], Any], done: Callable[[Any], None]) -> None:
    try:
        pipe.send(function)
        value = pipe.recv()
    except (EOFError, OSError):
        value = Failure("its process was killed")
    if isinstance(value, Failure):  # its state is not to be trusted, and a fresh fork is cheap
        pipe.close()
    done(value)


def _fork() -> _Fork:
    ours, theirs = multiprocessing.Pipe()
    parent = os.getpid()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DeprecationWarning)  # the child needs no lock of another thread
        pid = os.fork()
    if pid == 0:
        _serve(theirs, parent)
    theirs.close()
    return _Fork(pid, ours)


def _serve(pipe: Connection, parent: int) -> NoReturn:
    """The fork's side. It leaves Ctrl-C to its parent, and never returns into the parent's code."""

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(WATCH_SECONDS)
        os._exit(0)

    try:
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        threading.Thread(target=watch, daemon=True).start()
        while True:
            pipe.send(attempt(pipe.recv()))
    finally:
        os._exit(0)
