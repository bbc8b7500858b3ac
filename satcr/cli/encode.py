"""`satcr encode`: the formula of one graph as a file, for a SAT or MaxSAT solver outside satcr."""

from __future__ import annotations

from argparse import Namespace

from satcr.base.deadline import Deadline
from satcr.base.errors import InputError
from satcr.base.files import ensure_writable, write_atomically
from satcr.cli.console import Console, Exit
from satcr.cli.options import reading_of, settings_of
from satcr.output.terminal.text import size_fields, sizes
from satcr.runs.output_files import refuse_overwriting
from satcr.runs.task import announce_compiling, load_kernels

RECORD_VERSION = 1


def run(args: Namespace, console: Console) -> None:
    """With `-o -` the formula is the output, and the line about it becomes a notice."""
    settings = settings_of(args)
    if args.output != "-":
        ensure_writable(args.output)
        refuse_overwriting(args.output, [args.graph])
    elif args.json:
        raise InputError("the formula and --json cannot both go to standard output; give -o a file")
    instance, notices, _ = reading_of(args).read_one(args.graph)
    for notice in notices:
        console.notice(f"{instance.name}: {notice}")
    title = f"{instance.name} ({sizes(instance)})"

    from satcr.solver.sat.export import encode

    console.start_progress(1)
    console.status(title)
    announce_compiling()
    load_kernels()
    text = encode(instance, settings, Deadline(args.time_limit), args.at_most, args.exact, args.wcnf)
    console.end_progress()
    if text is None:
        console.error(f"{title}: time ran out in the solve that --exact needs", Exit.BOUNDS)
        return

    kind = "wcnf" if args.at_most is None else "cnf"
    report = f"{title}: {kind.upper()}, " + ("exact" if args.exact else "a relaxation (see --exact)")
    if args.output == "-":
        console.write(text)
        console.notice(report)
        return
    write_atomically(args.output, text.encode())
    record = {"name": instance.name, "file": args.output, "format": kind, "exact": args.exact}
    console.result(
        [f"{report}, written to {args.output}"],
        {"version": RECORD_VERSION, **record, **size_fields(instance)},
    )
