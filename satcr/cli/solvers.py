"""`satcr solvers`."""

from __future__ import annotations

from argparse import Namespace
from dataclasses import asdict

from satcr.cli.console import Console, table
from satcr.solver.sat.backends.registry import DEFAULT, solvers

RECORD_VERSION = 1


def run(args: Namespace, console: Console) -> None:
    rows = [("name", "available", "backs RC2", "proofs", "")]
    for solver in solvers():
        available, incremental, proofs = (
            "yes" if can else "no" for can in (solver.available, solver.incremental, solver.proofs)
        )
        default = solver.name == DEFAULT
        rows.append(
            (solver.name, available, incremental, proofs, solver.description + " (default)" * default)
        )
        console.result([], {"version": RECORD_VERSION, **asdict(solver), "default": default})
    console.result([*table(rows, "<<<<<"), "", "--solver 'exec:COMMAND' runs any other DIMACS solver."])
