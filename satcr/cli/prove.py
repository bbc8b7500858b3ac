"""`satcr prove`."""

from __future__ import annotations

import dataclasses
from argparse import Namespace
from collections.abc import Iterator
from pathlib import Path

from satcr.base.errors import InputError
from satcr.cli import common
from satcr.cli.console import Console, Exit
from satcr.cli.each import EachGraph
from satcr.families.notation import family_with_g, read_family
from satcr.families.result import FamilyResult, evidence_of, for_users
from satcr.inputs.sources import Loaded
from satcr.runs.prove import Prove


def run(args: Namespace, console: Console) -> None:
    Proving(args, console).run()


class Proving(EachGraph[FamilyResult]):
    task: Prove

    def __init__(self, args: Namespace, console: Console) -> None:
        family = family_with_g(args.family)
        super().__init__(
            args, console, Prove(common.settings_of(args), args.time_limit, args.method, family=family)
        )
        self.needs_proof = args.latex is not None
        self._own_tasks: dict[str, Prove] = {}
        """For the arguments that name a whole family."""

    def read(self, argument: str) -> Iterator[Loaded | InputError]:
        try:
            if (named := read_family(argument, self.args.family)) is None:
                return super().read(argument)
            self._own_tasks[argument] = dataclasses.replace(self.task, family=named.family)
            return iter([named.loaded])
        except InputError as error:
            return iter([error])

    def task_for(self, loaded: Loaded) -> Prove:
        return self._own_tasks[loaded.instance.name] if loaded.format == "family" else self.task

    def show(self, loaded: Loaded, result: FamilyResult) -> None:
        if result.status != "proved":
            self.console.fall_short(Exit.BOUNDS)
        graph, title, shown = loaded.instance, result.name, for_users(result)
        if trouble := evidence_of(result).trouble:
            self.console.error(f"{graph.name}: {trouble}")
        record = shown.to_json() | {"index": self.index, "notices": list(loaded.notices)}
        if graph.vertices:
            title = (
                f"{title}, where G has {common.sizes(graph)}"
                if loaded.format == "family"
                else f"G = {title} ({common.sizes(graph)})"
            )
            record |= common.size_fields(graph)
        self.console.result([f"{title} [{result.seconds:.2f} s]", *shown.text().splitlines()], record)

    def draw(self, path: Path, loaded: Loaded, result: FamilyResult) -> None:
        from satcr.output.pictures.files import draw

        self.console.status("drawing")
        draw(result, path, self.args.labels)
