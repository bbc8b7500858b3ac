"""Where a command's text goes, and which exit code it ends with.

Results go to standard output, and nothing else does, so that they can be piped. Notices, errors and the
progress bar go to standard error. Each error notes an exit code, and the most pressing one counts.
"""

from __future__ import annotations

import io
import json
import os
import sys
import threading
from collections.abc import Mapping, Sequence
from enum import IntEnum
from typing import Any, TextIO

from satcr.base.errors import InputError
from satcr.output.terminal.text import printable

REFRESH_SECONDS = 0.1
"""How often the progress bar is drawn."""


class Exit(IntEnum):
    """From the least to the most pressing, which is the one reported."""

    ANSWERED = 0
    BOUNDS = 3
    BAD_INPUT = 2
    REJECTED = 1
    FAULT = 70
    INTERRUPTED = 130


class OutputClosed(BaseException):
    """Whoever read the results has had enough, as `head` does."""


class Console:
    """`quiet` and `json` are the flags of those names, and `exit` is the exit code so far.

    It is also the `Messages` of `satcr.runs`, where those methods are explained.
    """

    def __init__(self, quiet: bool, json: bool) -> None:
        self.quiet, self.json = quiet, json
        self.exit = Exit.ANSWERED
        self.shows_progress = not quiet and sys.stderr is not None and sys.stderr.isatty()
        self._bar: Any = None
        self._ended = threading.Event()
        self._lock = threading.RLock()
        """A thread of its own draws the bar, and must not do so in the middle of a line."""
        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(errors="backslashreplace")

    def result(self, lines: Sequence[str], record: Mapping[str, Any] | None = None) -> None:
        """The lines for people, or under --json the record, if there is one."""
        if not self.json:
            self.write("".join(f"{printable(line)}\n" for line in lines))
        elif record is not None:
            self.write(json.dumps(record) + "\n")

    def summary(self, lines: Sequence[str]) -> None:
        """A closing table. Under --json it is a notice, as every line of output must be a result."""
        if not self.json:
            self.result(lines)
        elif not self.quiet:
            self._tell("".join(f"{printable(line)}\n" for line in lines))

    def write(self, text: str) -> None:
        """To standard output, as it is. Raises `OutputClosed`, or InputError for a full disk."""
        try:
            self._put(sys.stdout, text)
        except OSError as error:
            _silence(sys.stdout)
            if isinstance(error, BrokenPipeError):
                raise OutputClosed from None
            raise InputError(f"standard output cannot be written: {error.strerror}") from None

    def notice(self, text: str) -> None:
        if not self.quiet:
            self._tell(f"satcr: {printable(text)}\n")

    def error(self, text: str, code: Exit = Exit.BAD_INPUT) -> None:
        self.fall_short(code)
        prefix = "satcr: " if code == Exit.INTERRUPTED else "satcr: error: "
        self._tell(f"{prefix}{printable(text)}\n")

    def fault(self, text: str) -> None:
        self.error(text, Exit.FAULT)

    def fall_short(self, code: Exit) -> None:
        """End with this exit code, unless a more pressing one comes up."""
        self.exit = max(self.exit, code, key=list(Exit).index)

    def start_progress(self, total: int | None) -> None:
        """On a terminal: a bar, or for a single graph a line that tells how things stand."""
        self.end_progress()
        if not self.shows_progress:
            return
        from tqdm import tqdm

        self._bar = tqdm(
            total=total,
            desc="starting" if total == 1 else None,
            unit=" graphs",
            bar_format="[{elapsed}] {desc}" if total == 1 else None,
            leave=False,
            dynamic_ncols=os.get_terminal_size(sys.stderr.fileno()).columns > 0,
            smoothing=0,
            ncols=80,
            nrows=24,
        )
        self._ended = threading.Event()
        threading.Thread(target=self._keep_drawing, args=(self._ended,), daemon=True).start()

    def status(self, text: str) -> None:
        """Show the text in the line of a single graph, or after the bar of many."""
        bar = self._bar
        if bar is None:
            return
        if bar.total == 1:
            bar.set_description_str(printable(text), refresh=False)
        else:
            bar.set_postfix_str(printable(text), refresh=False)

    def advance(self) -> None:
        if self._bar is not None:
            self._bar.n += 1

    def end_progress(self) -> None:
        """Take the bar off the screen, if there is one."""
        with self._lock:
            self._ended.set()
            bar, self._bar = self._bar, None
            if bar is not None:
                bar.close()

    def _keep_drawing(self, ended: threading.Event) -> None:
        while not ended.wait(REFRESH_SECONDS):
            with self._lock:
                if not ended.is_set():
                    self._bar.refresh()

    def _tell(self, text: str) -> None:
        """To standard error. If that fails, the run goes on without it."""
        try:
            self._put(sys.stderr, text)
        except OSError:
            _silence(sys.stderr)

    def _put(self, stream: TextIO | None, text: str) -> None:
        if stream is None:
            return
        with self._lock:
            if self._bar is not None and stream.isatty():
                self._bar.clear()
            stream.write(text)
            stream.flush()


def buffer_output() -> None:
    """Under `python -u` or PYTHONUNBUFFERED, Python ignores that a write took only a part of the text."""
    stream = sys.stdout
    if isinstance(stream, io.TextIOWrapper) and isinstance(stream.buffer, io.RawIOBase):
        sys.stdout = open(stream.fileno(), "w", encoding=stream.encoding, closefd=False)  # noqa: SIM115


def _silence(stream: TextIO) -> None:
    """Python would flush a broken stream once more at exit, and complain."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
