"""The folder of `solve --work`: for the graph at each place of the input, how far its search has come.

`certificates/N.zip` has the bounds of graph N, and `branches/` what its search has done towards better ones.
The journal says which graph is N, and what time it has had. No bound is taken from it.

A stored certificate goes through the checker before it is believed, with one shortcut. Checking a small graph
takes nearly as long as solving it again, so the journal notes a hash of each certificate that this release
has written or checked, its *seal*. One of many graphs that needs no more work is read unchecked if its seal
still fits.
"""

from __future__ import annotations

import dataclasses
import hashlib
import math
import os
from collections.abc import Callable, Mapping
from contextlib import closing, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from satcr.base.errors import InputError
from satcr.base.files import make_folder, remove_drafts
from satcr.certificate.records import instance_record
from satcr.certificate.store.proof_store import key_of
from satcr.certificate.store.reader import own_solution
from satcr.model.instance import Instance
from satcr.model.result import Interrupted, SearchResult
from satcr.runs.journal import Journal
from satcr.runs.solve import AlreadySolved, Progress, Solve
from satcr.runs.task import Task, log
from satcr.version import __version__

SEAL_VERSION = 2
"""Version 1 also sealed certificates whose proof a full disk had cut short, so it is not believed."""


@dataclass(frozen=True)
class WorkRecord:
    """A line of the journal. `fields` is its JSON, with any fields that this release does not know."""

    fields: Mapping[str, Any]

    def updated(self, **changes: Any) -> WorkRecord:
        return WorkRecord({**self.fields, **changes})

    def to_json(self) -> dict[str, Any]:
        return dict(self.fields)

    @property
    def index(self) -> int:
        """The graph's place in the input, from 1."""
        return self.fields["index"]

    @property
    def instance_hash(self) -> str:
        return self.fields["instance"]

    @property
    def name(self) -> str:
        return self.fields["name"]

    @property
    def runs(self) -> int:
        """How many searches have been begun."""
        return self.fields["runs"]

    @property
    def seconds(self) -> float:
        """The time of all searches that were not killed."""
        return self.fields["seconds"]

    @property
    def seal(self) -> str | None:
        return self.fields.get("seal")

    def had_the_time_of(self, task: Solve) -> bool:
        """Whether a search for the same question has run to its end with at least this task's time."""
        had = _seconds(self.fields["time_limit"])
        return self.fields.get("at_most") == task.at_most and had >= _seconds(task.time_limit) > 0

    def had_a_higher_bound_than(self, result: SearchResult) -> bool:
        lower = self.fields.get("lower", 0)
        return isinstance(lower, int) and result.lower is not None and result.lower < lower


class WorkFolder(Journal[WorkRecord]):
    """For each graph of a collection, call `resume` before its search and `keep` after it."""

    NOUN, VERSION = "solve", 1
    OUTPUTS = ("certificates", "branches")
    SYNCED = False

    def __init__(self, path: str | os.PathLike[str]) -> None:
        super().__init__(path, {})
        remove_drafts(make_folder(self.path / "certificates"))
        self._recalled: set[int] = set()
        """The graphs that are under way with a result that was only read back, and need not be stored."""

    def check_purpose(self, manifest: Mapping[str, Any]) -> None:
        """A bound is true whatever the solver, the seed or the question was, and `begin` compares graphs."""

    def record_from(self, fields: Any) -> WorkRecord | None:
        types = {"index": int, "instance": str, "name": str, "runs": int, "seconds": int | float}
        types["time_limit"] = int | float | None
        is_whole = all(isinstance(fields[name], kind) for name, kind in types.items())
        return WorkRecord(fields) if is_whole and fields["runs"] >= 0 else None

    def key_of(self, record: WorkRecord) -> int:
        return record.index

    def replaces(self, new: WorkRecord, old: WorkRecord) -> bool:
        return True

    def close(self) -> None:
        with suppress(InputError):
            if self.records:
                self.tidy(sorted(self.records))
        super().close()

    def resume(
        self, task: Task[Any], index: int, instance: Instance, is_one_of_many: bool, wants_proof: bool
    ) -> Task[SearchResult]:
        """The task that goes on with this graph, or one that merely hands back its stored result."""
        assert isinstance(task, Solve)
        if is_one_of_many and not wants_proof and (result := self._recall(task, index, instance)):
            self._recalled.add(index)
            return AlreadySolved(task.settings, None, result)
        return self.begin(task, index, instance, is_one_of_many)

    def keep(
        self, task: Task[Any], index: int, result: SearchResult, certify: Callable[[Path], None] | None = None
    ) -> None:
        """Note a result. `certify` writes its certificate, for a search that could not do so itself.

        Raises InputError if the search has met a full disk, as the other graphs would be lost too.
        """
        assert isinstance(task, Solve)
        if index in self._recalled:
            self._recalled.remove(index)
            return
        if isinstance(result.trouble, InputError):
            raise result.trouble
        if certify is not None and not isinstance(result.trouble, KeyboardInterrupt):
            certify(self._certificate(index))
        self.end(task, index, result)

    def begin(self, task: Solve, index: int, instance: Instance, is_one_of_many: bool) -> Solve:
        """The task that goes on with this graph. One of many is not tried again without more time."""
        record = self._record(index, instance)
        self.append(record.updated(runs=record.runs + 1))
        # With the same seed, each run would try the drawings that the first has tried.
        settings = dataclasses.replace(task.settings, certify=True, seed=task.settings.seed + record.runs)
        progress = Progress(self._certificate(index), self.path / "branches" / f"{index}.bin")
        return dataclasses.replace(
            task,
            settings=settings,
            start=(progress.certificate, *task.start),
            progress=progress,
            had_its_time=is_one_of_many and record.had_the_time_of(task),
        )

    def end(self, task: Solve, index: int, result: SearchResult) -> None:
        """Note the end of a search. Without trouble, it has written the certificate or checked it."""
        before = self.records[index]
        record = before.updated(status=result.status, lower=result.lower, upper=result.upper)
        if before.had_a_higher_bound_than(result):
            record = record.updated(time_limit=0)  # the certificate that had the earlier time was of no use
        if result.trouble is None:
            record = record.updated(seal=self._seal(record))
            limit = _seconds(task.time_limit)
            if limit > 0 and not record.had_the_time_of(task):
                record = record.updated(time_limit=None if limit == math.inf else limit, at_most=task.at_most)
        self.append(record.updated(seconds=round(record.seconds + result.seconds, 3)))

    def _certificate(self, index: int) -> Path:
        return self.path / "certificates" / f"{index}.zip"

    def _recall(self, task: Solve, index: int, instance: Instance) -> SearchResult | None:
        """The graph's result, unchecked, if it needs no more work and its certificate fits the seal."""
        record = self._record(index, instance)
        if record.seal is None or record.seal != self._seal(record):
            return None
        result = own_solution(self._certificate(index), instance)
        return result if result and (task.is_answered(result) or record.had_the_time_of(task)) else None

    def _record(self, index: int, instance: Instance) -> WorkRecord:
        """The graph's record, or a first one. Raises InputError if another graph has this place."""
        instance_hash = key_of(instance_record(instance))
        if index not in self.records:
            graph = {"index": index, "instance": instance_hash, "name": instance.name}
            return WorkRecord(graph | {"runs": 0, "seconds": 0, "time_limit": 0})
        record = self.records[index]
        if record.instance_hash != instance_hash:
            raise InputError(
                f"{self.path} was made for other input: its graph {index} is {record.name}, which differs "
                f"from {instance.name}; choose another folder"
            )
        return record

    def _seal(self, record: WorkRecord) -> str:
        """Another release does not vouch for this one. No file matches the seal of a missing one."""
        try:
            with self._certificate(record.index).open("rb") as file:
                digest = hashlib.file_digest(file, "sha256").hexdigest()
            return key_of(SEAL_VERSION, __version__, record.instance_hash, digest)
        except OSError:
            return os.urandom(16).hex()


def solve_in(path: str | os.PathLike[str], task: Solve, instance: Instance) -> SearchResult:
    """One graph, with a folder of its own."""
    with closing(WorkFolder(path)) as folder:
        for notice in folder.notices:
            log(notice)
        try:
            result = folder.begin(task, 1, instance, is_one_of_many=False).run(instance)
        except Interrupted as stop:
            with suppress(InputError):
                folder.end(task, 1, stop.partial)
            raise
        with suppress(InputError):  # the journal has no bound that is not elsewhere
            folder.end(task, 1, result)
        return result


def _seconds(time_limit: float | None) -> float:
    return math.inf if time_limit is None else time_limit
