"""A Python process that runs calls one at a time, and that can be stopped or can die without harm.

`ProcessPoolExecutor` will not do: one crash breaks all its calls, and a running call cannot be stopped.
Calls arrive pickled on standard input. The end of that input means "stop", so a child also stops when its
parent is killed outright.
"""

from __future__ import annotations

import _thread
import contextlib
import os
import pickle
import queue
import signal
import subprocess
import threading
import time
import traceback
from collections.abc import Callable
from dataclasses import dataclass
from typing import IO, Any, TypeVar

from satcr.base.errors import SatcrError
from satcr.base.interrupts import is_interrupt
from satcr.model.result import Interrupted
from satcr.workers import PYTHON, python_environment

GRACE = 1.0
"""Seconds that a stopped call has to hand in its result so far."""

OUT_OF_MEMORY = "out of memory"

QUOTED_FRAMES = 3
"""The innermost places of a traceback that the message of a bug names."""

T = TypeVar("T")


@dataclass(frozen=True)
class Failure:
    """A call without a result. `crashed` is False where the user can put the cause right."""

    message: str
    crashed: bool = True


class Child:
    """The parent's side. The process starts with the first call, and again if it has died.

    `call` belongs to one thread at a time; any thread may `stop`.
    """

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._lock = threading.Lock()
        self.stopped = False

    def call(self, function: Callable[[], T]) -> T | Failure | None:
        """The function's value. After `stop`, its result so far, or None if it has none."""
        return self.call_pickled(pickle.dumps(function))

    def call_pickled(self, message: bytes) -> Any:
        """As `call`, for a function that is pickled already."""
        with self._lock:
            if self.stopped:
                return None
            if self._process is None or self._process.poll() is not None:
                self._reap()
                self._process = _start()
            process = self._process
        assert process.stdin and process.stdout
        try:
            _send(process.stdin, message)
            return pickle.loads(pickle.load(process.stdout))
        except (OSError, EOFError, ValueError, pickle.UnpicklingError):
            process.kill()
            code = process.wait()
        how = f"was killed by signal {-code}" if code < 0 else f"ended with exit code {code}"
        return None if self.stopped else Failure(f"the worker process {how}")

    def stop(self) -> None:
        """Interrupt the running call, and take no more."""
        with self._lock:
            self.stopped = True
            if self._process is not None and self._process.stdin:
                # The raw file, as the buffer's lock may be held by a write that is waiting.
                self._process.stdin.raw.close()  # type: ignore[attr-defined]

    def wait(self, seconds: float) -> None:
        """After `stop`: give the process so long to end, and then kill it."""
        if self._process is not None:
            with contextlib.suppress(subprocess.TimeoutExpired):
                self._process.wait(seconds)
            self._process.kill()
            self._process.wait()

    def close(self) -> None:
        """Once no call is running."""
        self.stop()
        self.wait(GRACE)
        self._reap()

    def _reap(self) -> None:
        """Close the pipes of a process that has ended."""
        if self._process is not None:
            for pipe in (self._process.stdin, self._process.stdout):
                with contextlib.suppress(OSError, ValueError):
                    pipe.close()  # type: ignore[union-attr]


def attempt(function: Callable[[], T]) -> T | Failure:
    """The function's value, or its error as a `Failure`: one graph's error must not end the run."""
    try:
        return function()
    except SatcrError as error:
        return Failure(str(error), crashed=False)
    except MemoryError:
        return Failure(OUT_OF_MEMORY)
    except Exception as error:
        if is_interrupt(error):
            raise KeyboardInterrupt from None
        frames = traceback.extract_tb(error.__traceback__)[-QUOTED_FRAMES:]
        places = ", ".join(f"{os.path.basename(frame.filename)}:{frame.lineno}" for frame in frames)
        return Failure(f"a bug in satcr, please report it: {type(error).__name__}: {error} ({places})")


def _start() -> subprocess.Popen[bytes]:
    # The child inherits this thread's mask, so a terminal's Ctrl-C reaches it once only, through `stop`.
    masks = hasattr(signal, "pthread_sigmask")
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT}) if masks else set()
    try:
        return subprocess.Popen(
            [*PYTHON, "-c", f"from {__name__} import serve; serve()"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=python_environment(),
        )
    finally:
        if masks:
            signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _send(pipe: IO[bytes], message: bytes) -> None:
    # Pickled twice, so that a message that cannot be loaded does not garble the next one.
    pickle.dump(message, pipe)
    pipe.flush()


def serve() -> None:
    """The child's side: answer calls until the input ends. The pipes are first moved out of their way."""
    requests, answers = open(os.dup(0), "rb"), open(os.dup(1), "wb")  # noqa: SIM115
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)  # whatever a solver prints is not an answer
    signal.signal(signal.SIGINT, signal.default_int_handler)
    calls: queue.SimpleQueue[bytes] = queue.SimpleQueue()
    try:
        threading.Thread(target=_listen, args=(requests, calls), daemon=True).start()
        while call := calls.get():
            try:
                value = attempt(lambda: pickle.loads(call)())
            except Interrupted as stop:
                value = stop.partial
            _send(answers, pickle.dumps(value))
    finally:
        os._exit(0)


def _listen(requests: IO[bytes], calls: queue.SimpleQueue[Any]) -> None:
    """Pass on the calls. At the end of the input, interrupt the running one, and exit if it does not end."""
    with contextlib.suppress(EOFError, OSError, pickle.UnpicklingError):
        while True:
            calls.put(pickle.load(requests))
    _thread.interrupt_main()
    calls.put(b"")
    time.sleep(2 * GRACE)
    os._exit(0)
