"""The `satcr` command: arguments in, text out."""

from __future__ import annotations

import gc
import io
import logging
import os
import traceback
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, redirect_stdout, suppress
from importlib import import_module

from satcr.base.clock import is_interrupt
from satcr.base.errors import SatcrError
from satcr.cli.arguments import parse
from satcr.cli.console import Console, Exit, OutputClosed, buffer_output
from satcr.cli.interrupts import interruptible
from satcr.workers import ONE_THREAD


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command, and return its exit code."""
    if argv is None:  # the process is ours, and numpy is not loaded yet
        os.environ.update(ONE_THREAD | dict(os.environ))
        buffer_output()
    try:
        with redirect_stdout(printed := io.StringIO()):
            args = parse(argv)
    except SystemExit as stop:
        return _print_help(printed.getvalue()) or int(stop.code or 0)
    console = Console(quiet=args.quiet, json=args.json)
    with interruptible(), _notices_to(console):
        try:
            try:
                import_module(f"satcr.cli.{args.command}").run(args, console)
            finally:
                console.end_progress()
        except OutputClosed:
            pass
        except SatcrError as error:
            console.error(str(error))
        except MemoryError:
            console.error("out of memory", Exit.FAULT)
        except (KeyboardInterrupt, Exception) as error:
            if is_interrupt(error):
                console.error("interrupted", Exit.INTERRUPTED)
            else:
                # Python's own exit code would be 1, which scripts read as a rejected certificate.
                traceback.print_exc()
                console.error("this is a bug in satcr; please report it with the lines above", Exit.FAULT)
    if argv is None:
        gc.freeze()  # the process is about to end, and collecting numba's objects takes a fifth of a second
    return int(console.exit)


def _print_help(text: str) -> int:
    """argparse would not notice that standard output cannot be written."""
    console = Console(quiet=False, json=False)
    try:
        with suppress(OutputClosed):
            console.write(text)
    except SatcrError as error:
        console.error(str(error))
    return int(console.exit)


@contextmanager
def _notices_to(console: Console) -> Iterator[None]:
    class Notices(logging.Handler):
        def emit(self, record: logging.LogRecord) -> None:
            console.notice(record.getMessage().removeprefix("satcr: "))

    logging.getLogger("satcr").addHandler(handler := Notices())
    try:
        yield
    finally:
        logging.getLogger("satcr").removeHandler(handler)
