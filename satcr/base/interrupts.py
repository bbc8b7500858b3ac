"""Ctrl-C, as one KeyboardInterrupt that arrives at a safe moment and is never lost.

Python notices a signal in the first Python code that runs after it. That can be a bad place:

- After a compiled kernel, it is often numba's own code, half-way through handing the values back. There an
  exception is dropped, or turns into a SystemError.
- In a finaliser, or in a callback from the compiler, an exception is dropped too.
- While a result is being printed or stored, it would leave half of it.

Two tools deal with this. `SafeClock` surrounds each search, in any program: it keeps an interrupt that comes
at a kernel until the search next looks at its clock. `interruptible` surrounds a whole command: it sends such
an interrupt again a moment later, lets `held` put it off, and treats a batch system's SIGTERM like Ctrl-C.
"""

from __future__ import annotations

import _thread
import math
import signal
import sys
import threading
import time
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType
from typing import Any

PATIENCE = 2.0
"""A repeat within so many seconds is ignored: it would cut off the printing of the bounds so far."""

RESEND_AFTER = 0.005
"""Seconds after which an interrupt that came at a bad place is sent again."""


def is_interrupt(error: BaseException | None) -> bool:
    """Whether this is Ctrl-C, perhaps wrapped in another error by an extension module."""
    while error is not None and not isinstance(error, KeyboardInterrupt):
        error = error.__cause__
    return error is not None


class SafeClock:
    """A context manager, and within it a clock. `pending` is an interrupt that is yet to be raised."""

    def __init__(self) -> None:
        self.pending = False
        self._outer_handler: Any = None

    def __enter__(self) -> SafeClock:
        if _is_main_thread() and callable(signal.getsignal(signal.SIGINT)):
            self._outer_handler = signal.signal(signal.SIGINT, self._on_interrupt)
        return self

    def __exit__(self, *_: object) -> None:
        if self._outer_handler is not None:
            signal.signal(signal.SIGINT, self._outer_handler)

    def __call__(self) -> float:
        if self.pending:
            self.pending = False
            raise KeyboardInterrupt
        return time.monotonic()

    def _on_interrupt(self, number: int, frame: FrameType | None) -> None:
        try:
            self._outer_handler(number, frame)
        except KeyboardInterrupt:
            if not _is_at_a_kernel(frame):
                raise
            self.pending = True


class _CommandState:
    """Not a dataclass: importing that module would slow `satcr --help` by a tenth."""

    last_interrupt: float = -math.inf
    is_holding: bool = False
    """Whether a `held` block is running."""
    pending: bool = False
    """Whether an interrupt waits for the end of that block."""


_command = _CommandState()


@contextmanager
def interruptible() -> Iterator[None]:
    """Take charge of SIGINT and SIGTERM for the length of a command."""
    if not _is_main_thread():
        yield
        return
    _command.last_interrupt, _command.pending = -math.inf, False
    outer_handlers = {
        signal.SIGINT: signal.signal(signal.SIGINT, _on_command_interrupt),
        signal.SIGTERM: signal.signal(signal.SIGTERM, lambda *_: _thread.interrupt_main()),
    }
    outer_hook = sys.unraisablehook

    def on_dropped_exception(event: Any) -> None:
        if isinstance(event.exc_value, KeyboardInterrupt):
            _command.last_interrupt = -math.inf
            _resend()
        else:
            outer_hook(event)

    sys.unraisablehook = on_dropped_exception
    try:
        yield
    finally:
        sys.unraisablehook = outer_hook
        for number, handler in outer_handlers.items():
            signal.signal(number, handler)


@contextmanager
def held() -> Iterator[None]:
    """Within `interruptible`: put a first interrupt off until the block has ended. A later one is not."""
    _command.is_holding = True
    try:
        yield
    finally:
        _command.is_holding = False
    if _command.pending:
        _command.pending = False
        raise KeyboardInterrupt


def _on_command_interrupt(number: int, frame: FrameType | None) -> None:
    # If a SafeClock has passed the signal on, then it keeps the interrupt itself.
    has_no_safe_clock = signal.getsignal(number) is _on_command_interrupt
    if has_no_safe_clock and _is_at_a_kernel(frame):
        _resend()
        return
    now = time.monotonic()
    if now < _command.last_interrupt + PATIENCE:
        return
    is_first = _command.last_interrupt == -math.inf
    _command.last_interrupt = now
    _command.pending = is_first and _command.is_holding
    if not _command.pending:
        raise KeyboardInterrupt


def _resend() -> None:
    threading.Timer(RESEND_AFTER, _thread.interrupt_main).start()


def _is_at_a_kernel(frame: FrameType | None) -> bool:
    """In numba, but not in its compiler, which can be interrupted and may take long."""
    if frame is None:
        return False
    numba_functions = [
        caller.f_code.co_name
        for caller, _ in traceback.walk_stack(frame)
        if caller.f_globals.get("__name__", "").startswith("numba.")
    ]
    return bool(numba_functions) and "_compile_for_args" not in numba_functions


def _is_main_thread() -> bool:
    """Only that one may set a signal handler."""
    return threading.current_thread() is threading.main_thread()
