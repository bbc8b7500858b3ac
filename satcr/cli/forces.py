"""`satcr forces`."""

from __future__ import annotations

from argparse import Namespace
from typing import TYPE_CHECKING

from satcr.base.files import make_folder, write_atomically
from satcr.cli import common
from satcr.cli.console import Console, Exit
from satcr.cli.each import EachGraph
from satcr.inputs.sources import Loaded
from satcr.runs.prove import Forces

if TYPE_CHECKING:
    from satcr.families.paths.results import ForcesResult


def run(args: Namespace, console: Console) -> None:
    task = Forces(common.settings_of(args), args.time_limit, args.a, args.d, args.m, args.l)
    Forcing(args, console, task).run()


class Forcing(EachGraph["ForcesResult"]):
    def before(self, loaded: Loaded) -> None:
        if (args := self.args).save is None:
            return
        from satcr.families.paths.forces import force_instances
        from satcr.inputs.formats.instance_file import dumps

        instances = force_instances(loaded.instance, args.a, args.d, args.m, args.l)
        folder = make_folder(args.save)
        for force, instance in instances.items():
            write_atomically(self.numbered(str(folder / f"{force}.json")), dumps(instance).encode())
        self.console.notice(f"{len(instances)} instance files are in {folder}")

    def show(self, loaded: Loaded, result: ForcesResult) -> None:
        if result.status == "bounded":
            self.console.fall_short(Exit.BOUNDS)
        title = f"G = {result.name} ({common.sizes(loaded.instance)}) [{result.seconds:.2f} s]"
        record = result.to_json() | {"index": self.index} | common.size_fields(loaded.instance)
        self.console.result([title, *result.text().splitlines()], record)
