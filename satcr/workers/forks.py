"""Workers that are forks of this process, and so have its whole state at no cost."""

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
from typing import Any, NoReturn

from satcr.workers.child import Failure, attempt
from satcr.workers.pool import AddressableWorkers, Processes

SAFE = hasattr(os, "fork") and sys.platform != "darwin"
"""The system libraries of macOS may crash in a forked process."""


class Forks:
    """A lane is forked when it is first used, and again if it has died."""

    def __init__(self, count: int) -> None:
        self._count = count
        self._running: dict[Hashable, tuple[int, Connection]] = {}

    def lanes(self) -> Sequence[Hashable]:
        return range(self._count)

    def submit(self, function: Callable[[], Any], done: Callable[[Any], None], lane: Hashable = 0) -> None:
        if lane in self._running and self._running[lane][1].closed:
            self._end(lane)
        if lane not in self._running:
            try:
                self._running[lane] = _fork()
            except OSError as error:
                return done(Failure(f"no process could be forked: {error.strerror}"))
        threading.Thread(target=_call, args=(self._running[lane][1], function, done), daemon=True).start()

    def close(self) -> None:
        for lane in list(self._running):
            self._end(lane)

    def _end(self, lane: Hashable) -> None:
        pid, _ = self._running.pop(lane)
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


def _fork() -> tuple[int, Connection]:
    (ours, theirs), parent = multiprocessing.Pipe(), os.getpid()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DeprecationWarning)  # the child needs no lock of another thread
        pid = os.fork()
    if pid == 0:
        _serve(theirs, parent)
    theirs.close()
    return pid, ours


def _serve(pipe: Connection, parent: int) -> NoReturn:
    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(0.1)
        os._exit(0)

    try:
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        threading.Thread(target=watch, daemon=True).start()
        while True:
            pipe.send(attempt(pipe.recv()))
    finally:
        os._exit(0)
