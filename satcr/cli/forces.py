"""`satcr forces`: the exact forces of G □ Pd, the numbers on which the method of Asiri et al. rests."""

from __future__ import annotations

from argparse import Namespace
from typing import TYPE_CHECKING

from satcr.cli.console import Console, Exit
from satcr.cli.options import files_of, placement_of, reading_of, settings_of
from satcr.cli.printer import ConsolePrinter
from satcr.output.terminal.formulas import forces_lines, forces_record
from satcr.runs.collection import run_collection
from satcr.runs.graphs import Graphs, GraphTask
from satcr.runs.prove import Forces

if TYPE_CHECKING:
    from satcr.families.paths.results import ForcesResult


def run(args: Namespace, console: Console) -> None:
    task = Forces(settings_of(args), args.time_limit, args.a, args.d, args.m, args.l)
    graphs = Graphs(args.graphs, reading_of(args), task)
    run_collection(graphs, placement_of(args), files_of(args), ForcesPrinter(console), console)


class ForcesPrinter(ConsolePrinter):
    """Prints a table of the forces of each graph."""

    def show(self, graph: GraphTask, result: ForcesResult) -> None:
        if result.status == "bounded":
            self.console.fall_short(Exit.BOUNDS)
        loaded = graph.loaded
        self.console.result(forces_lines(loaded, result), forces_record(graph.index, loaded, result))
