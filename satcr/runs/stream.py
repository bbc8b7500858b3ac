"""A stream of items in, a stream of their outcomes out, with only a window of them in memory."""

from __future__ import annotations

import queue
import sys
import threading
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any, Generic, TypeVar

from satcr.workers.pool import Workers, WorkersGone

Item = TypeVar("Item")

BACKLOG = 2000
"""How many outcomes may wait for an earlier, slower one before the workers wait too."""


@dataclass(frozen=True)
class _Event:
    kind: str
    index: int = 0
    value: Any = None


class Stream(Generic[Item]):
    """Runs `job(item)()` on the workers for each item; an item whose job is None needs no work.

    `run` hands each item and its outcome to `deliver`, in input order unless `backlog` is None. After
    Ctrl-C, or the loss of all workers, it delivers what there is before it raises.
    """

    def __init__(
        self,
        items: Iterable[Item],
        job: Callable[[Item], Callable[[], Any] | None],
        workers: Workers,
        backlog: int | None = BACKLOG,
    ) -> None:
        self._items, self._job, self._workers, self._backlog = iter(items), job, workers, backlog
        self._events: queue.SimpleQueue[_Event] = queue.SimpleQueue()
        self._wanted: queue.SimpleQueue[bool] = queue.SimpleQueue()
        self._waiting: dict[int, Item] = {}
        self._outcomes: dict[int, Any] = {}
        self._requested = self._finished = self._delivered = 0
        self._end: _Event | None = None

    def run(
        self, deliver: Callable[[Item, Any], None], arrived: Callable[[Item, Any], Any] = lambda _, kept: kept
    ) -> None:
        """`arrived` sees each outcome at once, and returns what of it is to wait for its turn."""
        # Reading may block on a slow pipe, which must not hold finished results back.
        threading.Thread(target=self._read, args=(sys.stdin,), daemon=True).start()
        try:
            while self._end is None or self._waiting:
                self._request()
                try:
                    self._handle(self._events.get(timeout=0.25), arrived)
                except queue.Empty:
                    continue
                for index in self._ready():
                    self._deliver(index, deliver)
        except (KeyboardInterrupt, WorkersGone):
            self._workers.stop()
            while not self._events.empty():
                if (event := self._events.get()).kind == "outcome" and event.value is not None:
                    self._handle(event, arrived)
            for index in sorted(self._outcomes.keys() & self._waiting.keys()):
                self._deliver(index, deliver)
            raise
        finally:
            self._wanted.put(False)
        if self._end.value is not None:
            raise self._end.value

    def _read(self, stdin: object) -> None:
        """Holding `stdin` keeps Python from closing it at exit, which is fatal during a read."""
        index = 0
        try:
            while self._wanted.get():
                self._events.put(_Event("item", index, next(self._items)))
                index += 1
        except StopIteration:
            self._events.put(_Event("end"))
        except Exception as error:
            self._events.put(_Event("end", value=error))

    def _request(self) -> None:
        capacity = self._workers.capacity()
        limit = min(self._finished, self._delivered + (self._backlog or 0)) + capacity
        while self._end is None and self._requested < limit:
            self._requested += 1
            self._wanted.put(True)

    def _handle(self, event: _Event, arrived: Callable[[Item, Any], Any]) -> None:
        if event.kind == "end":
            self._end = event
        elif event.kind == "outcome":
            self._outcomes[event.index] = arrived(self._waiting[event.index], event.value)
            self._finished += 1
        else:
            self._waiting[event.index] = event.value
            done = partial(self._post, event.index)
            if (function := self._job(event.value)) is None:
                done(None)
            else:
                self._workers.submit(function, done)

    def _post(self, index: int, outcome: Any) -> None:
        self._events.put(_Event("outcome", index, outcome))

    def _ready(self) -> Iterator[int]:
        if self._backlog is None:
            yield from list(self._outcomes)
        else:
            while self._delivered in self._outcomes:
                yield self._delivered

    def _deliver(self, index: int, deliver: Callable[[Item, Any], None]) -> None:
        self._delivered += 1
        deliver(self._waiting.pop(index), self._outcomes.pop(index))
