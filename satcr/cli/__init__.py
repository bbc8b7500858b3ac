"""The `satcr` command: arguments in, text out."""

from __future__ import annotations

from collections.abc import Sequence
from importlib import import_module

from satcr.cli.arguments import parse
from satcr.cli.console import Console, Exit, OutputClosed
from satcr.cli.interrupts import interruptible
from satcr.model.errors import SatcrError


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command, and return its exit code."""
    try:
        args = parse(argv)
    except SystemExit as stop:
        return int(stop.code or 0)
    console = Console(quiet=args.quiet, json=args.json)
    with interruptible():
        try:
            try:
                import_module(f"satcr.cli.{args.command}").run(args, console)
            finally:
                console.end_progress()
        except OutputClosed:
            pass
        except KeyboardInterrupt:
            console.error("interrupted", Exit.INTERRUPTED)
        except SatcrError as error:
            console.error(str(error))
        except MemoryError:
            console.error("out of memory", Exit.FAULT)
        except Exception:
            # Python's own exit code would be 1, which scripts read as a rejected certificate.
            import traceback

            traceback.print_exc()
            console.error("this is a bug in satcr; please report it with the lines above", Exit.FAULT)
    return int(console.exit)
