"""`satcr encode`."""

from __future__ import annotations

from argparse import Namespace

from satcr.base.deadline import Deadline
from satcr.base.errors import InputError
from satcr.base.files import ensure_writable, write_atomically
from satcr.cli import common
from satcr.cli.console import Console, Exit
from satcr.inputs.sources import read_one
from satcr.runs.task import announce_compiling, load_kernels

RECORD_VERSION = 1


def run(args: Namespace, console: Console) -> None:
    settings = common.settings_of(args)
    if args.output != "-":
        ensure_writable(args.output)
        common.refuse_overwriting(args.output, [args.graph])
    elif args.json:
        raise InputError("the formula and --json cannot both go to standard output; give -o a file")
    instance, notices, _ = read_one(args.graph, **common.reading(args))
    for notice in notices:
        console.notice(f"{instance.name}: {notice}")
    title = f"{instance.name} ({common.sizes(instance)})"

    from satcr.solver.sat.export import encode

    console.start_progress(1)
    console.status(title)
    announce_compiling()
    load_kernels()
    text = encode(instance, settings, Deadline(args.time_limit), args.at_most, args.exact, args.wcnf)
    console.end_progress()
    if text is None:
        return console.error(f"{title}: time ran out in the solve that --exact needs", Exit.BOUNDS)

    kind = "wcnf" if args.at_most is None else "cnf"
    report = f"{title}: {kind.upper()}, " + ("exact" if args.exact else "a relaxation (see --exact)")
    if args.output == "-":
        console.write(text)
        return console.notice(report)
    write_atomically(args.output, text.encode())
    record = {"name": instance.name, "file": args.output, "format": kind, "exact": args.exact}
    console.result(
        [f"{report}, written to {args.output}"],
        {"version": RECORD_VERSION, **record, **common.size_fields(instance)},
    )
