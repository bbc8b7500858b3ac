"""A stream of items in, a stream of their outcomes out, with only a few of them in memory.

The input may be a pipe without end, so an item is read only when a worker will soon be free for it. Three
parties meet in one queue of events: a thread that reads the items, the workers that hand in outcomes, and
the caller's thread, which takes the events one at a time and alone changes the state.
"""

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

POLL_SECONDS = 0.25
"""How long to wait for an event before asking again how many workers there are."""


@dataclass(frozen=True)
class _ItemRead:
    index: int
    item: Any


@dataclass(frozen=True)
class _ItemDone:
    index: int
    outcome: Any


@dataclass(frozen=True)
class _InputEnded:
    error: Exception | None = None


_Event = _ItemRead | _ItemDone | _InputEnded


class Stream(Generic[Item]):
    """Runs `call_for(item)()` on the workers for each item; an item whose call is None needs no work.

    `run` hands each item and its outcome to `deliver`, in input order unless `backlog` is None. After
    Ctrl-C, or the loss of all workers, it delivers what there is before it raises.
    """

    def __init__(
        self,
        items: Iterable[Item],
        call_for: Callable[[Item], Callable[[], Any] | None],
        workers: Workers,
        backlog: int | None = BACKLOG,
    ) -> None:
        self._items, self._call_for = iter(items), call_for
        self._workers, self._backlog = workers, backlog
        self._events: queue.SimpleQueue[_Event] = queue.SimpleQueue()
        self._wanted: queue.SimpleQueue[bool] = queue.SimpleQueue()
        """To the reading thread: True for each item that it may read, and False to end."""
        self._waiting: dict[int, Item] = {}
        """The items that have been read and not delivered, by their place in the input."""
        self._outcomes: dict[int, Any] = {}
        self._requested = self._finished = self._delivered = 0
        self._end: _InputEnded | None = None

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
                    self._handle(self._events.get(timeout=POLL_SECONDS), arrived)
                except queue.Empty:
                    continue
                for index in self._ready():
                    self._deliver(index, deliver)
        except (KeyboardInterrupt, WorkersGone):
            self._stop(deliver, arrived)
            raise
        finally:
            self._wanted.put(False)
        if self._end.error is not None:
            raise self._end.error

    def _stop(self, deliver: Callable[[Item, Any], None], arrived: Callable[[Item, Any], Any]) -> None:
        """Stop the workers, and deliver every outcome that there is, though earlier ones are missing."""
        self._workers.stop()
        while not self._events.empty():
            event = self._events.get()
            if isinstance(event, _ItemDone) and event.outcome is not None:
                self._handle(event, arrived)
        for index in sorted(self._outcomes.keys() & self._waiting.keys()):
            self._deliver(index, deliver)

    def _read(self, stdin: object) -> None:
        """Holding `stdin` keeps Python from closing it at exit, which is fatal during a read."""
        index = 0
        try:
            while self._wanted.get():
                self._events.put(_ItemRead(index, next(self._items)))
                index += 1
        except StopIteration:
            self._events.put(_InputEnded())
        except Exception as error:
            self._events.put(_InputEnded(error))

    def _request(self) -> None:
        """Ask for enough items to keep the workers busy, unless too many outcomes wait for their turn."""
        capacity = self._workers.capacity()
        limit = min(self._finished, self._delivered + (self._backlog or 0)) + capacity
        while self._end is None and self._requested < limit:
            self._requested += 1
            self._wanted.put(True)

    def _handle(self, event: _Event, arrived: Callable[[Item, Any], Any]) -> None:
        if isinstance(event, _ItemDone):
            self._outcomes[event.index] = arrived(self._waiting[event.index], event.outcome)
            self._finished += 1
        elif isinstance(event, _ItemRead):
            self._waiting[event.index] = event.item
            call = self._call_for(event.item)
            if call is None:
                self._post(event.index, None)
            else:
                self._workers.submit(call, partial(self._post, event.index))
        else:
            self._end = event

    def _post(self, index: int, outcome: Any) -> None:
        self._events.put(_ItemDone(index, outcome))

    def _ready(self) -> Iterator[int]:
        """The places of the outcomes whose turn it is. Each must be delivered before the next is taken."""
        if self._backlog is None:
            yield from list(self._outcomes)
        else:
            while self._delivered in self._outcomes:
                yield self._delivered

    def _deliver(self, index: int, deliver: Callable[[Item, Any], None]) -> None:
        self._delivered += 1
        deliver(self._waiting.pop(index), self._outcomes.pop(index))
