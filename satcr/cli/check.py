"""`satcr check`: verify a certificate, and print what it proves."""

from __future__ import annotations

from argparse import Namespace

from satcr.api import check
from satcr.cli.console import Console, Exit
from satcr.runs.task import announce_compiling


def run(args: Namespace, console: Console) -> None:
    """A certificate that is rejected is a result, and has an exit code of its own."""
    announce_compiling()
    console.start_progress(1)
    console.status(f"checking {args.file}")
    verdict = check(args.file, export=args.export, max_bytes=args.max_bytes)
    console.end_progress()
    if not verdict.valid:
        console.fall_short(Exit.REJECTED)
    line = f"verified: {verdict.statement}" if verdict.valid else f"rejected: {verdict.error}"
    console.result([line], verdict.to_json())
