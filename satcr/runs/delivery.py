"""What the user gets for each graph of a collection, and in which order, wherever its task has run.

First come the reader's notices. Then the result is printed, and only then are its files written, so that a
failed write cannot lose it. The certificate is the first of the files.
"""

from __future__ import annotations

from typing import Any, Protocol

from satcr.base.errors import InputError
from satcr.base.interrupts import held
from satcr.runs.graphs import GraphTask, InputItem, Unreadable
from satcr.runs.messages import Messages
from satcr.runs.output_files import FileWriter, Write
from satcr.workers.child import Failure


class Printer(Protocol):
    """Prints the results of one command."""

    def show(self, graph: GraphTask, result: Any) -> None: ...

    def show_crash(self, graph: GraphTask, message: str) -> None:
        """The task has ended without a result, for a cause that the user cannot put right."""

    def finish(self, graph_count: int, error_count: int) -> None:
        """After the last graph, or Ctrl-C. Of so many graphs, so many had an error in place of a result."""


class Delivery:
    """Call `begin` for each item of the input, `end` for each that may go on, and last `finish`."""

    def __init__(self, printer: Printer, writer: FileWriter, messages: Messages) -> None:
        self._printer, self._writer, self._messages = printer, writer, messages
        self._last_index = 0
        self._error_count = 0

    def begin(self, item: InputItem) -> GraphTask | None:
        """Do what needs no result. Returns the graph, or None if it has ended in an error already."""
        self._last_index = item.index
        try:
            if isinstance(item, Unreadable):
                raise item.error
            for notice in item.loaded.notices:
                self._messages.notice(f"{item.name}: {notice}")
            self._writer.write_instances(item)
        except InputError as error:
            self._error_count += 1
            self._messages.error(str(error))
            self._messages.advance()
            return None
        return item

    def end(self, graph: GraphTask, outcome: Any | Failure, certify: Write) -> None:
        """Deliver the task's result, or tell why there is none. `certify` writes its certificate."""
        self._messages.advance()
        if not isinstance(outcome, Failure):
            self._deliver(graph, outcome, certify)
        elif outcome.crashed:
            self._printer.show_crash(graph, outcome.message)
        else:
            self._error_count += 1
            prefix = f"{graph.name}: "
            self._messages.error(prefix + outcome.message.removeprefix(prefix))

    def finish(self) -> None:
        self._messages.end_progress()
        self._printer.finish(self._last_index, self._error_count)

    def _deliver(self, graph: GraphTask, result: Any, certify: Write) -> None:
        try:
            result = self._writer.as_pictured(graph, result)
        finally:  # Ctrl-C during the search for a picture costs only the picture and the document
            try:
                with held():
                    self._printer.show(graph, result)
            except InputError:  # standard output is full, so the certificate is all that keeps the result
                self._writer.write_certificate(graph, certify)
                raise
            certificate = self._writer.write_certificate(graph, certify)
        self._writer.write_picture(graph, result)
        self._writer.write_document(graph, result, certificate)
