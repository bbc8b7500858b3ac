"""A clock that carries Ctrl-C safely past compiled code.

Python notices a signal in the first Python code that runs after it. After a kernel, that is often numba's
own, half-way through handing the values back, where an exception is dropped, or turns into a SystemError.
Such an interrupt is kept until the search next looks at its clock.
"""

from __future__ import annotations

import signal
import threading
import time
import traceback
from types import FrameType
from typing import Any


class SafeClock:
    """A context manager, and within it a clock. `pending` is an interrupt that is yet to be raised."""

    def __init__(self) -> None:
        self.pending = False
        self._handler: Any = None

    def __enter__(self) -> SafeClock:
        if threading.current_thread() is threading.main_thread() and callable(
            signal.getsignal(signal.SIGINT)
        ):
            self._handler = signal.signal(signal.SIGINT, self._interrupt)
        return self

    def __exit__(self, *_: object) -> None:
        if self._handler is not None:
            signal.signal(signal.SIGINT, self._handler)

    def __call__(self) -> float:
        if self.pending:
            self.pending = False
            raise KeyboardInterrupt
        return time.monotonic()

    def _interrupt(self, number: int, frame: FrameType | None) -> None:
        try:
            self._handler(number, frame)
        except KeyboardInterrupt:
            if frame is None or not is_at_a_kernel(frame):
                raise
            self.pending = True


def is_interrupt(error: BaseException | None) -> bool:
    """Whether this is Ctrl-C, perhaps wrapped in another error by an extension module."""
    while error is not None and not isinstance(error, KeyboardInterrupt):
        error = error.__cause__
    return error is not None


def is_at_a_kernel(frame: FrameType) -> bool:
    """In numba, but not in its compiler, which can be interrupted and may take long."""
    own = [
        caller.f_code.co_name
        for caller, _ in traceback.walk_stack(frame)
        if caller.f_globals.get("__name__", "").startswith("numba.")
    ]
    return bool(own) and "_compile_for_args" not in own
