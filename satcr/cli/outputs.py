"""The files that a command writes for each of its graphs."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Callable
from pathlib import Path
from typing import Any

from satcr.base.files import ensure_writable
from satcr.cli import common
from satcr.cli.console import Console, Exit
from satcr.inputs.sources import Loaded
from satcr.workers.child import attempt


class Outputs:
    def __init__(self, args: Namespace, console: Console) -> None:
        self.args, self.console = args, console
        self.index = 0
        """The place of the current graph in the whole input, from 1."""
        self.many = False

    def numbered(self, name: str) -> Path:
        """With many graphs, out.svg stands for out-1.svg, out-2.svg and so on."""
        path = self._path(name, self.index)
        if self.many:
            common.refuse_overwriting(path, self.args.graphs)
        return path

    def _path(self, name: str, index: int) -> Path:
        path = Path(name)
        return path.with_name(f"{path.stem}-{index}{path.suffix}") if self.many else path

    def _check_outputs(self) -> None:
        args = self.args
        if args.draw is not None:
            from satcr.output.pictures.files import check_target

            check_target(args.draw)
            common.refuse_overwriting(args.draw, args.graphs)
        if args.certificate is not None:
            ensure_writable(args.certificate)
            common.refuse_overwriting(args.certificate, [*args.graphs, *filter(None, [args.draw])])
        if args.latex is not None:
            ensure_writable(args.latex)
            common.refuse_overwriting(
                args.latex, [*args.graphs, *filter(None, [args.draw, args.certificate])]
            )

    def _latex(self, path: Path, loaded: Loaded, result: Any, certificate: Path | None) -> None:
        from satcr.output.latex import write

        self.console.status("writing the document")
        write(path, result, loaded.instance, certificate)

    def _write(self, name: str | None, write: Callable[[Path], None]) -> Path | None:
        """The file, if it was asked for and has been written."""
        if name is None:
            return None
        failure = attempt(lambda: write(self.numbered(name)))
        if failure is None:
            return self.numbered(name)
        if failure.crashed:
            self.console.error(f"{name} was not written: {failure.message}", Exit.FAULT)
        elif failure.message.startswith(str(self._path(name, self.index))):
            self.console.error(failure.message)
        else:
            self.console.error(f"{self._path(name, self.index)} was not written: {failure.message}")
        return None
