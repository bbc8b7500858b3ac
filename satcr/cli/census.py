"""`satcr census`: `prove` for every graph G of a collection, into a folder from which a later run goes on."""

from __future__ import annotations

import json
from argparse import Namespace
from contextlib import closing

from satcr.cli.console import Console, Exit
from satcr.cli.options import placement_of, reading_of, settings_of
from satcr.families.census_record import CensusRecord
from satcr.families.kind import Family
from satcr.families.notation import family_with_g
from satcr.output.terminal.census import statement, summary, title
from satcr.runs.census import CensusAttempt
from satcr.runs.census_folder import CensusFolder
from satcr.runs.census_run import CensusRun, census_graphs
from satcr.runs.prove import Prove


def run(args: Namespace, console: Console) -> None:
    """The results are printed in the end, or at Ctrl-C. Only a run that ends writes the reports."""
    family = family_with_g(args.family)
    task = Prove(settings_of(args), args.time_limit, args.method, share=True, family=family)
    graphs = census_graphs(args.source, reading_of(args), family, console)
    if not graphs:
        return
    with closing(CensusFolder(args.out, args.method, family)) as folder:
        for notice in folder.notices:
            console.notice(notice)
        census = CensusRun(graphs, folder, AttemptPrinter(console), console)
        try:
            census.run(task, placement_of(args))
        except KeyboardInterrupt:
            console.fall_short(Exit.INTERRUPTED)
            _show_results(console, census, len(graphs), family)
            console.notice("the same command goes on from here, and then writes the reports")
            raise
        if args.certificates and not all(map(folder.is_certified, census.records())):
            remedy = "another run" if console.exit == Exit.BAD_INPUT else "a larger --time-limit"
            console.notice(f"some graphs have no checked certificate; {remedy} may get them one")
            console.fall_short(Exit.BOUNDS)
        try:
            _show_results(console, census, len(graphs), family)
        finally:
            census.write_reports()


def _show_results(console: Console, census: CensusRun, total: int, family: Family) -> None:
    census.tidy()
    records = census.records()
    for record in records:
        console.result([], record.fields)
    if not all(record.is_proved for record in records):
        console.fall_short(Exit.BOUNDS)
    console.summary(summary(records, total, family))


class AttemptPrinter:
    """The `CensusPrinter` of the command line, which gives each kind of error its exit code."""

    def __init__(self, console: Console) -> None:
        self._console = console

    def show_interrupted(self, record: CensusRecord) -> None:
        self._console.summary([f"interrupted, and not stored: {statement(record)}"])

    def show_unstored(self, record: CensusRecord) -> None:
        self._console.result([json.dumps(record.fields)], record.fields)

    def show_errors(self, attempt: CensusAttempt) -> None:
        """A crash does not decide the exit code, as a later pass may yet make it good."""
        record = attempt.record
        if attempt.failure is not None:
            code = Exit.ANSWERED if attempt.failure.crashed else Exit.BAD_INPUT
            self._console.error(f"{title(record)}: {attempt.failure.message}", code)
        if record.certificate_error is not None:
            code = Exit.BAD_INPUT if attempt.lacked_room else Exit.REJECTED
            self._console.error(f"{title(record)}: the certificate failed: {record.certificate_error}", code)
