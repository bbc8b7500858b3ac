"""`satcr prove`: a formula for the crossing numbers of each family, with its proof."""

from __future__ import annotations

from argparse import Namespace

from satcr.cli.console import Console, Exit
from satcr.cli.options import files_of, placement_of, reading_of, settings_of
from satcr.cli.printer import ConsolePrinter
from satcr.families.notation import family_with_g
from satcr.families.result import FamilyResult, evidence_of
from satcr.output.terminal.formulas import formula_lines, formula_record
from satcr.runs.collection import run_collection
from satcr.runs.graphs import GraphsOrFamilies, GraphTask
from satcr.runs.prove import Prove


def run(args: Namespace, console: Console) -> None:
    """An argument names a whole family, or graphs that stand for the G of --family."""
    family = family_with_g(args.family)
    task = Prove(settings_of(args), args.time_limit, args.method, family=family)
    graphs = GraphsOrFamilies(args.graphs, reading_of(args), task, args.family)
    run_collection(graphs, placement_of(args), files_of(args), FormulaPrinter(console), console)


class FormulaPrinter(ConsolePrinter):
    """Prints each formula with its proof, or the bounds with what is missing."""

    def show(self, graph: GraphTask, result: FamilyResult) -> None:
        """If a failed write has ended the search, that is told before the bounds so far."""
        if result.status != "proved":
            self.console.fall_short(Exit.BOUNDS)
        if trouble := evidence_of(result).trouble:
            self.console.error(f"{graph.name}: {trouble}")
        loaded = graph.loaded
        self.console.result(formula_lines(loaded, result), formula_record(graph.index, loaded, result))
