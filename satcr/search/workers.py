"""Subtrees of one search on several cores.

A worker is a fork, so it has the whole state of its node at no cost, and may fork in turn. Where there is
no fork, everything runs in the one process.
"""

from __future__ import annotations

import multiprocessing
import os
import pickle
import select
import signal
import sys
import warnings
from collections.abc import Generator, Sequence
from io import BytesIO
from typing import Any, Generic, TypeVar

T = TypeVar("T")


class Processors:
    """The processor cores that are idle, counted across all the processes of a search."""

    def __init__(self, jobs: int) -> None:
        shared = self.are_shared(jobs)
        self._idle = multiprocessing.get_context("fork").Semaphore(jobs - 1) if shared else None

    @staticmethod
    def are_shared(jobs: int) -> bool:
        return jobs > 1 and hasattr(os, "fork")

    def take(self) -> bool:
        return self._idle is not None and self._idle.acquire(block=False)

    def give(self) -> None:
        assert self._idle is not None
        self._idle.release()


class Worker(Generic[T]):
    """Runs `steps` on a core that was taken for it. The result keeps the identity of `shared` objects."""

    def __init__(
        self, processors: Processors, steps: Generator[None, None, T], shared: Sequence[object]
    ) -> None:
        self._shared = {id(item): item for item in shared}
        self._received = bytearray()
        self._pipe, sending = os.pipe()
        parent = os.getpid()
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", DeprecationWarning)  # the child needs no lock of another thread
            self._pid = os.fork()
        if self._pid == 0:
            try:
                os.close(self._pipe)
                self._work(processors, steps, parent, sending)
            finally:
                os._exit(0)
        os.close(sending)

    def finished(self, seconds: float) -> bool:
        while self._pid and select.select([self._pipe], [], [], seconds)[0]:
            chunk = os.read(self._pipe, 1 << 20)
            self._received += chunk
            if not chunk:
                self.close()
        return not self._pid

    def result(self) -> T | None:
        """None if the worker died."""
        unpickler = _Unpickler(BytesIO(self._received))
        unpickler.shared = self._shared
        try:
            outcome: T | Exception = unpickler.load()
        except (EOFError, pickle.UnpicklingError):
            return None
        if isinstance(outcome, Exception):
            raise outcome
        return outcome

    def close(self) -> None:
        if self._pid:
            os.kill(self._pid, signal.SIGKILL)
            os.waitpid(self._pid, 0)
            os.close(self._pipe)
            self._pid = 0

    def _work(
        self, processors: Processors, steps: Generator[None, None, T], parent: int, sending: int
    ) -> None:
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        outcome: object = None
        try:
            while os.getppid() == parent:
                next(steps)
        except StopIteration as stop:
            outcome = stop.value
        except Exception as error:
            outcome = error
        steps.close()
        processors.give()
        sys.setrecursionlimit(20_000)  # a proof is deep
        with os.fdopen(sending, "wb") as file:
            pickler = _Pickler(file)
            pickler.shared = self._shared
            pickler.dump(outcome)


class _Pickler(pickle.Pickler):
    shared: dict[int, object]

    def persistent_id(self, item: Any) -> int | None:
        return id(item) if id(item) in self.shared else None


class _Unpickler(pickle.Unpickler):
    shared: dict[int, object]

    def persistent_load(self, key: Any) -> object:
        return self.shared[key]
