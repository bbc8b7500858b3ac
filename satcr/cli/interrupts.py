"""Ctrl-C, and the SIGTERM of a batch system, as one well-timed KeyboardInterrupt."""

from __future__ import annotations

import _thread
import math
import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType
from typing import Any

from satcr.base.clock import is_at_a_kernel

PATIENCE = 2.0
"""A repeat within so many seconds is ignored: it would cut off the printing of the bounds so far."""


class _State:
    last = -math.inf
    holding = False
    pending = False


@contextmanager
def interruptible() -> Iterator[None]:
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    _State.last, _State.pending = -math.inf, False
    handlers = {
        signal.SIGINT: signal.signal(signal.SIGINT, _interrupt),
        signal.SIGTERM: signal.signal(signal.SIGTERM, lambda *_: _thread.interrupt_main()),
    }
    hook = sys.unraisablehook

    def retry(event: Any) -> None:
        # Python drops an exception that is raised in a finaliser, or in a callback from the compiler.
        if not isinstance(event.exc_value, KeyboardInterrupt):
            return hook(event)
        _State.last = -math.inf
        _again()

    sys.unraisablehook = retry
    try:
        yield
    finally:
        sys.unraisablehook = hook
        for number, handler in handlers.items():
            signal.signal(number, handler)


@contextmanager
def held() -> Iterator[None]:
    """Put a first interrupt off until the block has ended, so that no result is half written."""
    _State.holding = True
    try:
        yield
    finally:
        _State.holding = False
    if _State.pending:
        _State.pending = False
        raise KeyboardInterrupt


def _interrupt(number: int, frame: FrameType | None) -> None:
    if frame is not None and is_at_a_kernel(frame) and signal.getsignal(number) is _interrupt:
        return _again()  # it could be lost here, and there is no SafeClock to keep it
    now = time.monotonic()
    if now < _State.last + PATIENCE:
        return
    first, _State.last = _State.last == -math.inf, now
    _State.pending = first and _State.holding
    if not _State.pending:
        raise KeyboardInterrupt


def _again() -> None:
    threading.Timer(0.005, _thread.interrupt_main).start()
