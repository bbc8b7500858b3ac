"""The `satcr` command: arguments in, text and an exit code out.

`arguments` parses the command line. Each command has a module of its name with a function `run`, which turns
the flags into the options of `satcr.runs`, and prints the results through a `Console`. A command's module is
imported only when it is run, so that `--help` is instant.
"""

from __future__ import annotations

import gc
import io
import logging
import os
import traceback
from argparse import Namespace
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, redirect_stdout, suppress
from importlib import import_module

from satcr.base.errors import SatcrError
from satcr.base.interrupts import interruptible, is_interrupt
from satcr.cli.arguments import parse
from satcr.cli.console import Console, Exit, OutputClosed, buffer_output
from satcr.workers import ONE_THREAD


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command, and return its exit code. Without `argv`, it is that of this process."""
    owns_process = argv is None
    if owns_process:  # numpy is not loaded yet, and will read these
        os.environ.update(ONE_THREAD | dict(os.environ))
        buffer_output()
    printed = io.StringIO()
    try:
        with redirect_stdout(printed):
            args = parse(argv)
    except SystemExit as stop:
        return _print_help(printed.getvalue()) or int(stop.code or 0)
    console = Console(quiet=args.quiet, json=args.json)
    with interruptible(), _notices_to(console):
        _run(args, console)
    if owns_process:
        gc.freeze()  # the process is about to end, and collecting numba's objects takes a fifth of a second
    return int(console.exit)


def _run(args: Namespace, console: Console) -> None:
    """Whatever ends the command early becomes a message and an exit code."""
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
        console.fault("out of memory")
    except (KeyboardInterrupt, Exception) as error:
        if is_interrupt(error):
            console.error("interrupted", Exit.INTERRUPTED)
        else:
            # Python's own exit code would be 1, which scripts read as a rejected certificate.
            traceback.print_exc()
            console.fault("this is a bug in satcr; please report it with the lines above")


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
    """Print what the lower layers tell the logger `satcr`."""

    class Notices(logging.Handler):
        def emit(self, record: logging.LogRecord) -> None:
            console.notice(record.getMessage().removeprefix("satcr: "))

    logger, handler = logging.getLogger("satcr"), Notices()
    logger.addHandler(handler)
    try:
        yield
    finally:
        logger.removeHandler(handler)
