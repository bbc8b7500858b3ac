"""`satcr solvers`: a table of the SAT solvers, and of what each can do on this machine."""

from __future__ import annotations

from argparse import Namespace
from dataclasses import asdict

from satcr.cli.console import Console
from satcr.output.terminal.text import table
from satcr.solver.sat.backends.registry import DEFAULT, solvers

RECORD_VERSION = 1


def run(args: Namespace, console: Console) -> None:
    """Under --json, each solver is a line."""
    rows = [("name", "available", "backs RC2", "proofs", "")]
    for solver in solvers():
        available, incremental, proofs = (
            "yes" if can else "no" for can in (solver.available, solver.incremental, solver.proofs)
        )
        is_default = solver.name == DEFAULT
        description = f"{solver.description} (default)" if is_default else solver.description
        rows.append((solver.name, available, incremental, proofs, description))
        console.result([], {"version": RECORD_VERSION, **asdict(solver), "default": is_default})
    console.result([*table(rows, "<<<<<"), "", "--solver 'exec:COMMAND' runs any other DIMACS solver."])
