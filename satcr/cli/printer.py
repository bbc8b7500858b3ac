"""What the commands that print a result for each graph have in common."""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import Any

from satcr.cli.console import Console
from satcr.runs.graphs import GraphTask


class ConsolePrinter(ABC):
    """A `Printer` for `run_collection`. Unless a command knows better, a crash is a fault, and nothing
    follows the last result.
    """

    def __init__(self, console: Console) -> None:
        self.console = console

    @abstractmethod
    def show(self, graph: GraphTask, result: Any) -> None:
        """Print the result, and tell the console if it is only bounds."""

    def show_crash(self, graph: GraphTask, message: str) -> None:
        self.console.fault(f"{graph.name}: {message}")

    def finish(self, graph_count: int, error_count: int) -> None:
        return None
