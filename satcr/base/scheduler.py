"""Sharing one processor among several methods, when nobody can tell beforehand which will succeed.

Each method is a generator of steps (see `satcr.base.steps`). The scheduler keeps an account of the time
that each has used, divided by the share that it deserves, and always gives the next step to the method whose
account is lowest. So the times grow in proportion to the shares, and the method that succeeds is slowed
by a known factor only. Operating systems know this as stride scheduling.

The solver uses `Scheduler` with shares that change as it learns more. The provers of families use `race`.
"""

from __future__ import annotations

import time
from collections.abc import Callable, Generator, Iterable
from dataclasses import dataclass
from typing import Generic, TypeVar

T = TypeVar("T")

RACE_START = 0.1
"""Seconds that each method of a race counts as having used at the start. It makes the later ones wait."""


@dataclass(eq=False)
class Method(Generic[T]):
    """Work that competes for the processor, with its account."""

    steps: Generator[None, None, T]
    share: Callable[[], float] = lambda: 1.0
    """How much time it deserves now, relative to the others. This is asked after each of its steps."""
    account: float = 0.0
    """The seconds of its steps, each divided by the share. Adding to this makes the method wait."""


class Scheduler(Generic[T]):
    """Takes the steps of several methods in turn. Whoever made their generators closes them.

    With a `ratio` above 1 the order matters too: among the methods that are still running, each gets that
    many times the time of the next. When one ends, those behind it move up, and make up for lost time.

    By the default `clock`, a step also pays for the time in which it waits for another process.
    """

    def __init__(
        self, methods: Iterable[Method[T]], ratio: float = 1, clock: Callable[[], float] = time.perf_counter
    ) -> None:
        self.running = list(methods)
        self._ratio, self._clock = ratio, clock

    def step(self) -> T | None:
        """Take one step of the method that is furthest behind. If that ends it, return what it returned."""
        accounts = [method.account * self._ratio**rank for rank, method in enumerate(self.running)]
        method = self.running[accounts.index(min(accounts))]
        try:
            cost = self._cost_of_step(method)
        except StopIteration as stop:
            self.running.remove(method)
            value: T = stop.value
            return value
        method.account += cost / method.share()
        return None

    def _cost_of_step(self, method: Method[T]) -> float:
        """Take the step. This is the only place that measures what one costs."""
        began = self._clock()
        next(method.steps)
        return self._clock() - began


def race(
    runs: Iterable[Generator[None, None, T | None]],
    ratio: float = 1,
    clock: Callable[[], float] = time.process_time,
) -> Generator[None, None, T | None]:
    """Interleave the runs until one returns something other than None, and return that.

    Each run gets `ratio` times the time of the next, so the likeliest should come first. The losers are
    left open, and can go on in another race.
    """
    scheduler = Scheduler((Method(run, account=RACE_START) for run in runs), ratio, clock)
    while scheduler.running:
        result = scheduler.step()
        if result is not None:
            return result
        yield
    return None
