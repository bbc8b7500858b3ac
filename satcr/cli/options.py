"""From the flags that several commands share to the typed options of `satcr.runs`."""

from __future__ import annotations

from argparse import Namespace

from satcr.runs.graphs import ReadOptions
from satcr.runs.output_files import OutputFiles
from satcr.runs.placement import TaskPlacement
from satcr.solver.settings import Settings


def settings_of(args: Namespace) -> Settings:
    """Also refuses, before any work is done, a solver that cannot do what is asked."""
    from satcr.solver.sat.backends.registry import find

    certify = args.certificate is not None or args.certificates or args.work is not None
    is_program_on_cluster = args.scheduler is not None and (args.solver or "").startswith("exec:")
    if not is_program_on_cluster:  # such a program need not be on this machine
        find(args.solver, certify)
    return Settings(solver=args.solver, lp=not args.no_lp, seed=args.seed, certify=certify)


def reading_of(args: Namespace) -> ReadOptions:
    return ReadOptions(format=args.format, multi=args.multi, header=args.header)


def placement_of(args: Namespace) -> TaskPlacement:
    return TaskPlacement(jobs=args.jobs, scheduler=args.scheduler)


def files_of(args: Namespace) -> OutputFiles:
    """The files that --certificate, --draw, --latex and --save ask for."""
    return OutputFiles(
        certificate=args.certificate,
        picture=args.draw,
        labels=args.labels,
        latex=args.latex,
        instances_folder=args.save,
    )
