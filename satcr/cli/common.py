"""What the commands that search have in common."""

from __future__ import annotations

import os
from argparse import Namespace
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from satcr.base.errors import InputError
from satcr.cli.console import counted
from satcr.model.instance import Instance
from satcr.runs.task import announce_compiling, load_kernels
from satcr.solver.settings import Settings


def settings_of(args: Namespace) -> Settings:
    """Also refuses, before any work is done, a solver that cannot do what is asked."""
    from satcr.solver.sat.backends.registry import find

    certify = args.certificate is not None or args.certificates or args.work is not None
    if args.scheduler is None or not (args.solver or "").startswith("exec:"):
        find(args.solver, certify)
    return Settings(solver=args.solver, lp=not args.no_lp, seed=args.seed, certify=certify)


def reading(args: Namespace) -> dict[str, Any]:
    return {"format": args.format, "multi": args.multi, "header": args.header}


def compile_for_workers(args: Namespace) -> None:
    """Here and once, and not in every worker at the same time."""
    if args.scheduler is None:
        announce_compiling()
        load_kernels()


def sizes(instance: Instance) -> str:
    return f"{counted(len(instance.vertices), 'vertex', 'vertices')}, {counted(len(instance.edges), 'edge')}"


def size_fields(instance: Instance) -> dict[str, int]:
    return {"vertex_count": len(instance.vertices), "edge_count": len(instance.edges)}


def refuse_overwriting(output: str | Path, others: Iterable[str | Path]) -> None:
    """`others` are the command's inputs and its other outputs."""
    for other in others:
        if os.path.realpath(output) == os.path.realpath(other):
            raise InputError(f"{output}: this command also reads or writes that file; choose another name")
