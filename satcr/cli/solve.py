"""`satcr solve`: the crossing number of each graph, or the optimum of each instance."""

from __future__ import annotations

import dataclasses
from argparse import Namespace
from collections import Counter
from contextlib import ExitStack, closing
from typing import TYPE_CHECKING

from satcr.base.errors import InputError
from satcr.cli.console import Console, Exit
from satcr.cli.options import files_of, placement_of, reading_of, settings_of
from satcr.cli.printer import ConsolePrinter
from satcr.model.drawing import Drawing
from satcr.model.result import SearchResult
from satcr.output.terminal.solve import SolveText, crossing_lines
from satcr.runs.collection import run_collection
from satcr.runs.graphs import GraphTask, RestrictedGraphs
from satcr.runs.solve import Solve, nothing_known
from satcr.workers.child import OUT_OF_MEMORY

if TYPE_CHECKING:
    from satcr.runs.work_folder import WorkFolder


def run(args: Namespace, console: Console) -> None:
    """Solve each graph, within the folder of --work if there is one."""
    task = Solve(settings_of(args), args.time_limit, args.at_most)
    uncrossed = args.uncrossed or ()
    graphs = RestrictedGraphs(args.graphs, reading_of(args), task, args.max_per_edge, uncrossed)
    text = SolveText(args.at_most, args.max_per_edge, uncrossed, args.multi)
    with ExitStack() as stack:
        work = None
        if args.work is not None:
            from satcr.runs.work_folder import WorkFolder

            work = stack.enter_context(closing(WorkFolder(args.work)))
            for notice in work.notices:
                console.notice(notice)
        printer = SolvePrinter(console, text, work)
        run_collection(graphs, placement_of(args), files_of(args), printer, console, work)


class SolvePrinter(ConsolePrinter):
    """Prints a line for each graph. After a single graph come its crossings, and after many a table."""

    def __init__(self, console: Console, text: SolveText, work: WorkFolder | None) -> None:
        super().__init__(console)
        self._text, self._work = text, work
        self._categories: Counter[int | str] = Counter()
        self._last_drawing: Drawing | None = None

    def show(self, graph: GraphTask, result: SearchResult, crash: str | None = None) -> None:
        """With a work folder, the time shown is that of all runs."""
        if self._work is not None:
            seconds = max(result.seconds, self._work.records[graph.index].seconds)
            result = dataclasses.replace(result, seconds=seconds)
        self._show_trouble(graph, result.trouble)
        assert isinstance(graph.task, Solve)
        if not graph.task.is_answered(result):
            self.console.fall_short(Exit.BOUNDS)
        self._categories[self._text.category(result)] += 1
        self._last_drawing = result.drawing
        if self.console.json:
            self.console.result([], self._text.record(graph.index, graph.loaded, result, crash))
        else:
            self.console.result([self._text.line(graph.loaded, result)])

    def show_crash(self, graph: GraphTask, message: str) -> None:
        """The graph still gets its line, with the bounds that hold for any graph."""
        code = Exit.FAULT if message == OUT_OF_MEMORY else Exit.BOUNDS
        self.console.error(f"{graph.name}: {message}", code)
        self.show(graph, nothing_known(graph.loaded.instance), crash=message)

    def finish(self, graph_count: int, error_count: int) -> None:
        if graph_count > 1:
            self.console.summary(["", *self._text.closing_table(self._categories, error_count)])
        elif self._last_drawing is not None:
            self.console.result(crossing_lines(self._last_drawing))

    def _show_trouble(self, graph: GraphTask, trouble: BaseException | None) -> None:
        """What ends the whole run is told then: Ctrl-C, or a failed write with a work folder."""
        ends_the_run = self._work is not None and isinstance(trouble, InputError)
        if isinstance(trouble, MemoryError):
            self.console.error(f"{graph.name}: out of memory; these are the bounds so far", Exit.BOUNDS)
        elif isinstance(trouble, Exception) and not ends_the_run:
            self.console.error(f"{graph.name}: {trouble}")
