"""One run of a census: it finds what is left to do, has that proved, and stores each result as it comes.

A census proves the formula of one family, such as G □ Pn, for each graph G of a collection. It may take days,
so it lives in a `CensusFolder`, from which a later run goes on.
"""

from __future__ import annotations

import dataclasses
import math
import os
from collections.abc import Mapping
from contextlib import ExitStack, closing
from typing import Protocol

from satcr.base.errors import InputError
from satcr.base.interrupts import held
from satcr.base.words import counted
from satcr.families.census_record import CensusRecord
from satcr.families.kind import Family
from satcr.model.instance import Instance
from satcr.output.terminal.census import opening_line
from satcr.runs.census import CensusAttempt, atlas, graph6_of, prove_all
from satcr.runs.census_folder import CensusFolder
from satcr.runs.graphs import ReadOptions
from satcr.runs.messages import Messages
from satcr.runs.placement import TaskPlacement
from satcr.runs.prove import Prove

PASSES = (20.0, 900.0)
"""The time limits where none is given: the easy graphs first, so that they do not wait for the hard."""

MOST_DIGITS = 9
"""A longer number is not taken for a number of vertices."""


class CensusPrinter(Protocol):
    """Tells the user of single attempts. The results are printed in the end, from the folder."""

    def show_interrupted(self, record: CensusRecord) -> None: ...

    def show_unstored(self, record: CensusRecord) -> None:
        """The folder could not take this record, so the output is all that keeps it."""

    def show_errors(self, attempt: CensusAttempt) -> None:
        """Whatever went wrong in an attempt that has been stored."""


def census_graphs(
    source: str, reading: ReadOptions, family: Family, messages: Messages
) -> dict[str, Instance]:
    """The graphs by their graph6 strings: all on so many vertices, or those of a file."""
    if source.isdecimal() and len(source) <= MOST_DIGITS and not os.path.isfile(source):
        return {graph6_of(graph): graph for graph in atlas(int(source), family.kind.needs_connected_graph)}
    graphs: dict[str, Instance] = {}
    for loaded in reading.read(source):
        try:
            if isinstance(loaded, InputError):
                raise loaded
            graph = loaded.instance
            first = graphs.setdefault(graph6_of(graph), graph)
        except InputError as error:
            messages.error(str(error))
            continue
        for notice in loaded.notices:
            messages.notice(f"{graph.name}: {notice}")
        if first is not graph:
            messages.notice(f"{graph.name}: the same as {first.name}; skipped")
    return graphs


def left_to_do(
    folder: CensusFolder, graphs: Mapping[str, Instance], task: Prove, finish: bool = False
) -> dict[str, Instance]:
    """New graphs, crashed ones, open ones that now get more time, and proofs that lack a certificate.

    An open graph whose certificate failed is also due if it gets the same time again.
    With `finish`, more time also goes to the proofs for which it ran out while `from_n` was being lowered.
    """
    time_limit = math.inf if task.time_limit is None else task.time_limit

    def is_due(record: CensusRecord | None) -> bool:
        if record is None or record.error is not None:
            return True
        if record.is_proved:
            if task.settings.certify and not folder.is_certified(record):
                return True
            if not finish or record.from_n_least is not False:
                return False
        if task.settings.certify and record.certificate_error is not None:
            return record.time_limit <= time_limit
        return record.time_limit < time_limit

    return {key: graph for key, graph in graphs.items() if is_due(folder.records.get(key))}


class CensusRun:
    """One run on `graphs`, which are by their graph6 strings."""

    def __init__(
        self, graphs: Mapping[str, Instance], folder: CensusFolder, printer: CensusPrinter, messages: Messages
    ) -> None:
        self._graphs, self._folder = graphs, folder
        self._printer, self._messages = printer, messages
        self._proved = {record.graph6 for record in self.records() if record.is_proved}

    def records(self) -> list[CensusRecord]:
        """Those of the graphs that have been tried, in the order of the input."""
        return [self._folder.records[key] for key in self._graphs if key in self._folder.records]

    def run(self, task: Prove, placement: TaskPlacement) -> None:
        """Make one pass with the task's time limit, or if it has none, the `PASSES`."""
        messages, has_limit = self._messages, task.time_limit is not None
        messages.notice(opening_line(self._graphs.values(), len(self._proved)))
        with ExitStack() as stack:
            workers = None  # they are started only if there is work
            for limit in (task.time_limit,) if has_limit else PASSES:
                limited = dataclasses.replace(task, time_limit=limit)
                due = left_to_do(self._folder, self._graphs, limited, finish=not has_limit)
                if not due:
                    continue
                if workers is None:
                    workers = stack.enter_context(closing(placement.open_workers(messages)))
                messages.notice(f"{counted(len(due), 'graph')} to try, for up to {limit:g} s each")
                messages.start_progress(len(due))
                prove_all(due, limited, workers, self._store)
                self.tidy()

    def tidy(self) -> None:
        """End the progress bar, and put the folder's lines in the order of the input."""
        self._messages.end_progress()
        self._folder.tidy(list(self._graphs))

    def write_reports(self) -> None:
        """The page, the spreadsheet and the LaTeX table, of all graphs that the folder has."""
        from satcr.output.reports.census import write_reports

        folder, messages = self._folder, self._messages
        messages.start_progress(1)
        messages.status("writing the reports")
        files = write_reports(folder.path, [record.fields for record in folder.records.values()])
        messages.end_progress()
        messages.notice(f"{folder.path} has results.jsonl, {', '.join(file.name for file in files)}")

    def _store(self, attempt: CensusAttempt) -> None:
        record = attempt.record
        if attempt.interrupted:
            self._printer.show_interrupted(record)
            return
        with held():
            try:
                self._folder.add(record, attempt.certificate, attempt.picture)
            except InputError:
                self._printer.show_unstored(record)
                raise
        self._printer.show_errors(attempt)
        if record.is_proved:
            self._proved.add(record.graph6)
        self._messages.advance()
        self._messages.status(f"{len(self._proved)} of {len(self._graphs)} proved")
