"""The files that a command writes for each of its graphs: a certificate, a picture and a document.

Their names are checked before any work is done. A file that fails later all the same is reported, and costs
neither the result nor the other files.
"""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, Literal

from satcr.base.errors import InputError
from satcr.base.files import ensure_writable, make_folder, write_atomically
from satcr.model.result import SearchResult
from satcr.runs.graphs import GraphTask
from satcr.runs.messages import Messages
from satcr.workers.child import Failure, attempt

Write = Callable[[Path], None]
"""Writes one file to the path that it is given."""


@dataclass(frozen=True)
class OutputFiles:
    """The files that were asked for, by name. `labels` is how the picture shows the vertices."""

    certificate: str | None = None
    picture: str | None = None
    labels: Literal["names", "math", "none"] = "names"
    latex: str | None = None
    instances_folder: str | None = None
    """For the instances that the task is going to solve, which `forces --save` keeps."""

    @property
    def any_wanted(self) -> bool:
        return any((self.certificate, self.picture, self.latex, self.instances_folder))

    def check(self, inputs: Sequence[str]) -> None:
        """Raise InputError if a file cannot be written, or would take the place of another."""
        taken = list(inputs)
        if self.picture is not None:
            from satcr.output.pictures.files import check_target

            check_target(self.picture)
            refuse_overwriting(self.picture, taken)
            taken.append(self.picture)
        for name in (self.certificate, self.latex):
            if name is not None:
                ensure_writable(name)
                refuse_overwriting(name, taken)
                taken.append(name)


@dataclass(frozen=True)
class FileWriter:
    """Writes the `files` of each graph. If `numbered`, out.svg stands for out-1.svg, out-2.svg and so on."""

    files: OutputFiles
    inputs: Sequence[str]
    numbered: bool
    messages: Messages

    def earlier_certificate(self, graph: GraphTask) -> Path | None:
        """The file that already stands where the graph's certificate will go."""
        if self.files.certificate is None:
            return None
        path = self._path(self.files.certificate, graph)
        return path if os.path.isfile(path) else None

    def write_instances(self, graph: GraphTask) -> None:
        """This needs no result, so it is done first. Unlike the other methods, it raises InputError."""
        if self.files.instances_folder is None:
            return
        from satcr.inputs.formats.instance_file import dumps

        instances = graph.task.subproblems(graph.loaded.instance)
        folder = make_folder(self.files.instances_folder)
        for name, instance in instances.items():
            write_atomically(self._safe_path(folder / f"{name}.json", graph), dumps(instance).encode())
        self.messages.notice(f"{len(instances)} instance files are in {folder}")

    def as_pictured(self, graph: GraphTask, result: Any) -> Any:
        """The result with the drawing that its picture will show, so that the text has the same one."""
        is_shown = self.files.picture or self.files.latex
        if not is_shown or not isinstance(result, SearchResult):
            return result
        # If this fails, so does writing the picture, which then says why.
        pictured = attempt(partial(self._choose_drawing, graph, result))
        return result if isinstance(pictured, Failure) else pictured

    def write_certificate(self, graph: GraphTask, certify: Write) -> Path | None:
        """Returns the file, if it was asked for and has been written."""
        return self._write(self.files.certificate, graph, certify)

    def write_picture(self, graph: GraphTask, result: Any) -> None:
        self._write(self.files.picture, graph, partial(self._draw, result))

    def write_document(self, graph: GraphTask, result: Any, certificate: Path | None) -> None:
        """The LaTeX document refers to the certificate, if there is one."""

        def write(path: Path) -> None:
            from satcr.output import latex

            self.messages.status("writing the document")
            latex.write(path, result, graph.loaded.instance, certificate)

        self._write(self.files.latex, graph, write)

    def _choose_drawing(self, graph: GraphTask, result: SearchResult) -> SearchResult:
        from satcr.output.pictures.subjects import pictured

        self.messages.status("drawing")
        return pictured(graph.loaded.instance, result)

    def _draw(self, result: Any, path: Path) -> None:
        from satcr.output.pictures.files import draw

        if isinstance(result, SearchResult) and result.drawing is None:
            has = "no drawing" if result.upper is None else "a drawing that is too large to list"
            self.messages.notice(f"{result.name} has {has}, so {path} was not written")
        else:
            self.messages.status("drawing")
            draw(result, path, self.files.labels)

    def _write(self, name: str | None, graph: GraphTask, write: Write) -> Path | None:
        if name is None:
            return None
        path = self._path(name, graph)
        failure = attempt(lambda: write(self._safe_path(name, graph)))
        if failure is None:
            return path
        if failure.crashed:
            self.messages.fault(f"{name} was not written: {failure.message}")
        elif failure.message.startswith(str(path)):
            self.messages.error(failure.message)
        else:
            self.messages.error(f"{path} was not written: {failure.message}")
        return None

    def _path(self, name: str | Path, graph: GraphTask) -> Path:
        path = Path(name)
        return path.with_name(f"{path.stem}-{graph.index}{path.suffix}") if self.numbered else path

    def _safe_path(self, name: str | Path, graph: GraphTask) -> Path:
        """`OutputFiles.check` saw only the name without its number, which may yet be that of an input."""
        path = self._path(name, graph)
        if self.numbered:
            refuse_overwriting(path, self.inputs)
        return path


def refuse_overwriting(output: str | Path, others: Iterable[str | Path]) -> None:
    """`others` are the command's inputs and its other outputs."""
    for other in others:
        if os.path.realpath(output) == os.path.realpath(other):
            raise InputError(f"{output}: this command also reads or writes that file; choose another name")
