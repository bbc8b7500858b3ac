"""`satcr census`."""

from __future__ import annotations

import dataclasses
import json
import os
from argparse import Namespace
from collections import defaultdict
from contextlib import ExitStack, closing

from satcr.base.errors import InputError
from satcr.cli import common
from satcr.cli.console import Console, Exit, counted, table
from satcr.cli.interrupts import held
from satcr.families.kind import Family
from satcr.families.notation import family_with_g, presentation_of
from satcr.inputs import sources
from satcr.model.instance import Instance
from satcr.runs.census import PASSES, Entry, atlas, key_of, left_to_do, prove_all
from satcr.runs.census_folder import Folder, Record
from satcr.runs.prove import Prove
from satcr.workers.cluster import open_workers

MOST_OPEN_LISTED = 20


def run(args: Namespace, console: Console) -> None:
    family = family_with_g(args.family)
    task = Prove(common.settings_of(args), None, args.method, share=True, family=family)
    graphs = _graphs(args, console, family)
    if not graphs:
        return
    with closing(Folder(args.out, args.method, family)) as folder:
        for notice in folder.notices:
            console.notice(notice)
        try:
            _passes(args, console, task, graphs, folder)
        except KeyboardInterrupt:
            console.fall_short(Exit.INTERRUPTED)
            _close(console, graphs, folder)
            console.notice("the same command goes on from here, and then writes the reports")
            raise
        if args.certificates and not all(folder.is_certified(folder.records[key]) for key in graphs):
            remedy = "another run" if console.exit == Exit.BAD_INPUT else "a larger --time-limit"
            console.notice(f"some graphs have no checked certificate; {remedy} may get them one")
            console.fall_short(Exit.BOUNDS)
        try:
            _close(console, graphs, folder)
        finally:
            _write_reports(console, folder)


def _graphs(args: Namespace, console: Console, family: Family) -> dict[str, Instance]:
    if args.source.isdecimal() and len(args.source) < 10 and not os.path.isfile(args.source):
        return {key_of(graph): graph for graph in atlas(int(args.source), family.kind.needs_connected_graph)}
    graphs: dict[str, Instance] = {}
    for loaded in sources.read(args.source, **common.reading(args)):
        try:
            if isinstance(loaded, InputError):
                raise loaded
            graph = loaded.instance
            first = graphs.setdefault(key_of(graph), graph)
        except InputError as error:
            console.error(str(error))
            continue
        for notice in (*loaded.notices, *[f"the same as {first.name}; skipped"] * (first is not graph)):
            console.notice(f"{graph.name}: {notice}")
    return graphs


def _passes(
    args: Namespace, console: Console, task: Prove, graphs: dict[str, Instance], folder: Folder
) -> None:
    def store(entry: Entry) -> None:
        record = entry.record
        if entry.interrupted:
            return console.summary([f"interrupted, and not stored: {_statement(record)}"])
        with held():
            try:
                folder.add(record, entry.certificate, entry.picture)
            except InputError:
                console.result([json.dumps(record)], record)
                raise
        graph = f"{record['name']} ({record['graph6']})"
        if entry.failure is not None:
            # A crash may yet be made good by a later pass.
            code = Exit.ANSWERED if entry.failure.crashed else Exit.BAD_INPUT
            console.error(f"{graph}: {entry.failure.message}", code)
        if "certificate_error" in record:
            code = Exit.BAD_INPUT if entry.lacked_room else Exit.REJECTED
            console.error(f"{graph}: the certificate failed: {record['certificate_error']}", code)
        proved.update([record["graph6"]] * (record["status"] == "proved"))
        console.advance()
        console.status(f"{len(proved)} of {len(graphs)} proved")

    proved = {key for key, record in folder.records.items() if key in graphs and record["status"] == "proved"}
    orders, sizes = zip(*((len(graph.vertices), len(graph.edges)) for graph in graphs.values()), strict=True)
    console.notice(
        f"{counted(len(graphs), 'graph')} with {_span(orders)} vertices and {_span(sizes)} edges"
        + f"; {len(proved)} proved already" * bool(proved)
    )
    with ExitStack() as stack:
        workers = None
        for limit in PASSES if args.time_limit is None else [args.time_limit]:
            task = dataclasses.replace(task, time_limit=limit)
            if not (due := left_to_do(folder, graphs, task, finish=args.time_limit is None)):
                continue
            if workers is None:
                common.compile_for_workers(args)
                workers = stack.enter_context(
                    closing(open_workers(args.jobs, args.scheduler, console.notice))
                )
            console.notice(f"{counted(len(due), 'graph')} to try, for up to {limit:g} s each")
            console.start_progress(len(due))
            prove_all(due, task, workers, store)
            console.end_progress()
            folder.tidy(list(graphs))


def _close(console: Console, graphs: dict[str, Instance], folder: Folder) -> None:
    console.end_progress()
    folder.tidy(list(graphs))
    records = [folder.records[key] for key in graphs if key in folder.records]
    for record in records:
        console.result([], record)
    unproved = [record for record in records if record["status"] != "proved"]
    if unproved:
        console.fall_short(Exit.BOUNDS)
    lines = [_statement(record) for record in unproved[:MOST_OPEN_LISTED]]
    if more := unproved[MOST_OPEN_LISTED:]:
        lines.append(f"and {len(more)} more open")
    console.summary([*lines, *[""] * bool(lines), *_table(records, len(graphs), folder.family)])


def _table(records: list[Record], total: int, family: Family) -> list[str]:
    times: dict[str, list[float]] = defaultdict(list)
    for record in records:
        times[record.get("method", "") if record["status"] == "proved" else "open"].append(record["seconds"])
    first = family.kind.presentation.first_methods
    groups = [(f"proved: {m}", times[m]) for m in dict.fromkeys((*first, *times)) if m != "open" and times[m]]
    groups += [("open", times["open"]), ("total", [record["seconds"] for record in records])]
    rows = [(what, len(t), f"{sum(t):.1f}", f"{max(t, default=0):.1f}") for what, t in groups]
    proved = [record for record in records if record["status"] == "proved"]
    verdict = f"{len(proved)} of {total} proved"
    if any("certificate_checked" in record for record in proved):
        verdict += f", {sum(bool(r.get('certificate_checked')) for r in proved)} with a checked certificate"
    if len(records) < total:
        verdict += f"; {total - len(records)} not tried yet"
    return [*table([("", "graphs", "seconds", "longest"), *rows], "<>>>"), verdict]


def _statement(record: Record) -> str:
    graph = f"{record.get('name', '')} ({record['graph6']})"
    if "error" in record or "lower" not in record:
        return f"{graph}: open; {record.get('error', 'no bounds')}"
    if "statement" in record:
        return f"{graph}: {record['statement']}" + f" ({record['cause']})" * bool(record.get("cause"))
    # An open line that 0.1.0 wrote.
    lower, upper = (presentation_of(record).formula(record, side) for side in ("lower", "upper"))
    return f"{graph}: open ({record['cause']}); cr ≥ {lower}, and cr ≤ {upper} for n ≥ {record['from_n']}"


def _span(values: tuple[int, ...]) -> str:
    return str(values[0]) if min(values) == max(values) else f"{min(values)} to {max(values)}"


def _write_reports(console: Console, folder: Folder) -> None:
    from satcr.output.reports.census import write_reports

    console.start_progress(1)
    console.status("writing the reports")
    files = write_reports(folder.path, list(folder.records.values()))
    console.end_progress()
    console.notice(f"{folder.path} has results.jsonl, {', '.join(file.name for file in files)}")
