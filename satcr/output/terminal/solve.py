"""What `satcr solve` prints: a line for each graph, and then its crossings, or a table of many graphs."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from satcr.base.words import counted
from satcr.inputs.formats.graph6 import to_graph6
from satcr.inputs.restrictions import described
from satcr.inputs.sources import Loaded
from satcr.model.drawing import Drawing
from satcr.model.result import Result, SearchResult
from satcr.output.terminal.text import bounds_text, size_fields, sizes, table
from satcr.workers.child import OUT_OF_MEMORY

MOST_CROSSINGS_LISTED = 100
MOST_VERTICES_IN_GRAPH6 = 62
"""Of a larger graph, the graph6 string is not repeated in the output."""

ANSWERS = {True: "yes", False: "no", None: "undecided"}


@dataclass(frozen=True)
class SolveText:
    """The wording of results. It depends on the question, which these flags of the command make up."""

    at_most: int | None
    max_per_edge: int | None
    uncrossed: Sequence[str]
    multi: bool

    def line(self, loaded: Loaded, result: Result) -> str:
        """As in "K5 (5 vertices, 10 edges): crossing number 1 [0.01 s]"."""
        graph = sizes(loaded.instance)
        if graph6 := self._graph6(loaded):
            graph = f"{graph6}, {graph}"
        verdict = self._value("crossing number" if loaded.instance.is_plain else "optimum", result)
        verdict += described(self.max_per_edge, self.uncrossed)
        if self.at_most is not None:
            verdict = f"{ANSWERS[result.at_most(self.at_most)]}, {verdict}"
        return f"{result.name} ({graph}): {verdict} [{result.seconds:.2f} s]"

    def record(self, index: int, loaded: Loaded, result: SearchResult, crash: str | None) -> dict[str, Any]:
        """The JSON for the graph at this place of the input. `crash` is why its search gave nothing."""
        record = result.to_json() | {"index": index} | size_fields(loaded.instance)
        if crash is not None:
            record["error"] = crash
        record["notices"] = list(loaded.notices)
        if isinstance(result.trouble, MemoryError):
            record["error"] = OUT_OF_MEMORY
        if graph6 := self._graph6(loaded):
            record["graph6"] = graph6
        if self._is_restricted:
            record |= {"max_per_edge": self.max_per_edge, "uncrossed": list(self.uncrossed)}
        if self.at_most is not None:
            record |= {"at_most": self.at_most, "answer": result.at_most(self.at_most)}
        return record

    def category(self, result: Result) -> int | str:
        """The row of the closing table in which the result is counted."""
        if self.at_most is not None:
            rows = {True: f"at most {self.at_most}", False: f"more than {self.at_most}", None: "undecided"}
            return rows[result.at_most(self.at_most)]
        if result.lower is None:
            return "infeasible"
        return result.lower if result.status == "optimal" else "only bounds"

    def closing_table(self, categories: Counter[int | str], errors: int) -> list[str]:
        """How many graphs each category has: first the numbers, and then the words."""
        counts = categories + Counter({"errors": errors})
        rows = sorted(counts.items(), key=lambda row: (isinstance(row[0], str), row[0]))
        noun = "optimum" if self._is_restricted else "crossing number"
        return table([(noun, "graphs"), *rows, ("total", counts.total())], ">>")

    @property
    def _is_restricted(self) -> bool:
        return self.max_per_edge is not None or bool(self.uncrossed)

    def _value(self, noun: str, result: Result) -> str:
        if result.lower is None:
            return "infeasible"
        if result.status == "optimal":
            return f"{noun} {result.lower}"
        if self.at_most is not None and result.upper is None and result.lower > self.at_most:
            return f"{noun} at least {result.lower}"
        return f"{noun} {bounds_text(result.lower, result.upper)}"

    def _graph6(self, loaded: Loaded) -> str | None:
        """For a graph that came in such a format, and has no better name."""
        is_small = len(loaded.instance.vertices) <= MOST_VERTICES_IN_GRAPH6
        if loaded.format in ("graph6", "sparse6") and is_small and not self.multi:
            return to_graph6(loaded.instance)
        return None


def crossing_lines(drawing: Drawing) -> list[str]:
    """Each crossed edge, with the edges that it meets on its way."""
    if drawing.crossing_count > MOST_CROSSINGS_LISTED:
        return [f"  the drawing has {counted(drawing.crossing_count, 'crossing')}; --json lists them"]
    names = [f"{_vertex_name(u)}-{_vertex_name(v)}" for u, v in drawing.edges]
    return [
        f"  {names[e]} crosses {', '.join(names[f] for f in others)}"
        for e, others in enumerate(drawing.crossings)
        if others
    ]


def _vertex_name(vertex: object) -> str:
    """In quotes, unless it is plain where the name ends."""
    text = str(vertex)
    is_word = text.replace("_", "").isalnum()
    is_tuple = text.startswith("(") and text.endswith(")")
    return text if is_word or is_tuple else f'"{text}"'
