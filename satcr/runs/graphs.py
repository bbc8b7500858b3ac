"""The graphs of a command: each is read when it is needed, numbered, and paired with its task.

An argument may be a file of many graphs, or a pipe without end. A graph that cannot be read keeps its number,
and does not stop the others.
"""

from __future__ import annotations

import dataclasses
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from satcr.base.errors import InputError
from satcr.inputs import sources
from satcr.inputs.restrictions import restricted
from satcr.inputs.sources import Loaded
from satcr.runs.task import Task

if TYPE_CHECKING:
    from satcr.runs.prove import Prove


@dataclass(frozen=True)
class ReadOptions:
    """The options with which files are read. They are those of `sources.read`."""

    format: str | None = None
    multi: bool = False
    header: bool | None = None

    def read(self, argument: str) -> Iterator[Loaded | InputError]:
        return sources.read(argument, format=self.format, multi=self.multi, header=self.header)

    def read_one(self, argument: str) -> Loaded:
        return sources.read_one(argument, format=self.format, multi=self.multi, header=self.header)


@dataclass(frozen=True)
class GraphTask:
    """A graph, its place in the whole input, counted from 1, and what is to be done with it."""

    index: int
    loaded: Loaded
    task: Task[Any]

    @property
    def name(self) -> str:
        return self.loaded.instance.name


@dataclass(frozen=True)
class Unreadable:
    """A place in the input that should have held a graph."""

    index: int
    error: InputError


InputItem = GraphTask | Unreadable


@dataclass(frozen=True)
class Graphs:
    """The graphs that `arguments` name, all with the same task. Iterate over it once."""

    arguments: Sequence[str]
    reading: ReadOptions
    task: Task[Any]

    def __iter__(self) -> Iterator[InputItem]:
        index = 0
        for argument in self.arguments:
            task, graphs = self._open(argument)
            for loaded in graphs:
                index += 1
                if isinstance(loaded, InputError):
                    yield Unreadable(index, loaded)
                else:
                    yield GraphTask(index, loaded, task)

    def count(self) -> int | None:
        """How many items there are, if that is quick to tell."""
        counts = [sources.count(argument, format=self.reading.format) for argument in self.arguments]
        return None if None in counts else sum(filter(None, counts))

    def _open(self, argument: str) -> tuple[Task[Any], Iterable[Loaded | InputError]]:
        """The task for the graphs of one argument, and those graphs."""
        return self.task, self.reading.read(argument)


@dataclass(frozen=True)
class RestrictedGraphs(Graphs):
    """For `solve`: no edge may be crossed more than `max_per_edge` times, and none in `uncrossed` at all."""

    max_per_edge: int | None = None
    uncrossed: Sequence[str] = ()

    def _open(self, argument: str) -> tuple[Task[Any], Iterable[Loaded | InputError]]:
        return self.task, map(self._restricted, self.reading.read(argument))

    def _restricted(self, loaded: Loaded | InputError) -> Loaded | InputError:
        if isinstance(loaded, InputError):
            return loaded
        try:
            return loaded._replace(instance=restricted(loaded.instance, self.max_per_edge, self.uncrossed))
        except InputError as error:
            return InputError(f"{loaded.instance.name}: {error}")


@dataclass(frozen=True)
class GraphsOrFamilies(Graphs):
    """For `prove`: an argument may name a whole family, such as K4xCn, which gets a task of its own.

    `family_flag` is the text of `--family`, which such an argument must not come with.
    """

    task: Prove
    family_flag: str | None = None

    def _open(self, argument: str) -> tuple[Task[Any], Iterable[Loaded | InputError]]:
        from satcr.families.notation import read_family

        try:
            named = read_family(argument, self.family_flag)
            if named is None:
                return super()._open(argument)
            family, graph = named
            return dataclasses.replace(self.task, family=family), [graph]
        except InputError as error:
            return self.task, [error]
