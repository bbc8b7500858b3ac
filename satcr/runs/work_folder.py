"""The folder of `solve --work`: for the graph at each place of the input, how far its search has come.

`certificates/N.zip` has the bounds of graph N, and `branches/` what its search has done towards better ones.
The journal says which graph is N, and what time it has had. No bound is taken from it.
"""

from __future__ import annotations

import dataclasses
import hashlib
import math
import os
from contextlib import closing, suppress
from pathlib import Path
from typing import Any

from satcr.base.errors import InputError
from satcr.base.files import make_folder, remove_drafts
from satcr.certificate.records import instance_record
from satcr.certificate.store.library import key_of
from satcr.certificate.store.reader import own_solution
from satcr.model.instance import Instance
from satcr.model.result import Interrupted, SearchResult
from satcr.runs.journal import Journal, Record
from satcr.runs.solve import Progress, Solve
from satcr.version import __version__

SEAL_VERSION = 2
"""Version 1 also sealed certificates whose proof a full disk had cut short, so it is not believed."""


class WorkFolder(Journal):
    NOUN, VERSION, KEY = "solve", 1, "index"
    OUTPUTS = ("certificates", "branches")
    SYNCED = False

    def __init__(self, path: str | os.PathLike[str]) -> None:
        super().__init__(path, {})
        remove_drafts(make_folder(self.path / "certificates"))

    def agree(self, manifest: Record) -> None:
        """A bound is true whatever the solver, the seed or the question was, and `begin` compares graphs."""

    def is_whole(self, record: Any) -> bool:
        kinds = {"index": int, "instance": str, "name": str, "runs": int, "seconds": int | float}
        whole = all(isinstance(record[name], kind) for name, kind in kinds.items())
        return whole and record["runs"] >= 0 and isinstance(record["time_limit"], int | float | None)

    def replaces(self, new: Record, old: Record) -> bool:
        return True

    def close(self) -> None:
        with suppress(InputError):
            if self.records:
                self.tidy(sorted(self.records))
        super().close()

    def certificate(self, index: int) -> Path:
        return self.path / "certificates" / f"{index}.zip"

    def recall(self, task: Solve, index: int, instance: Instance) -> SearchResult | None:
        """For one of many: its result if that needs no more work, and is byte for byte what was stored.

        The checker would take nearly as long over small graphs as solving them again. Any other file, and
        any that a search builds on, goes through it.
        """
        record = self._record(index, instance)
        if "seal" not in record or record["seal"] != self._seal(record):
            return None
        result = own_solution(self.certificate(index), instance)
        return result if result and (task.is_answered(result) or _had_its_time(record, task)) else None

    def begin(self, task: Solve, index: int, instance: Instance, is_one_of_many: bool) -> Solve:
        """The task that goes on with this graph. One of many is not tried again without more time."""
        record = self._record(index, instance)
        self.add(record | {"runs": record["runs"] + 1})
        # With the same seed, each run would try the drawings that the first has tried.
        settings = dataclasses.replace(task.settings, certify=True, seed=task.settings.seed + record["runs"])
        progress = Progress(self.certificate(index), self.path / "branches" / f"{index}.bin")
        return dataclasses.replace(
            task,
            settings=settings,
            start=(progress.certificate, *task.start),
            progress=progress,
            had_its_time=is_one_of_many and _had_its_time(record, task),
        )

    def end(self, task: Solve, index: int, result: SearchResult) -> None:
        """Unless there was trouble, this run has written the certificate or checked it."""
        record: Record = {"status": result.status, "lower": result.lower, "upper": result.upper}
        before = self.records[index]
        if _has_fallen(before.get("lower", 0), result.lower):
            record["time_limit"] = 0  # the certificate that had the earlier time was of no use
        record = before | record
        if result.trouble is None:
            record["seal"] = self._seal(record)
            if _limit(task) > 0 and not _had_its_time(record, task):
                record["time_limit"] = None if _limit(task) == math.inf else _limit(task)
                record["at_most"] = task.at_most
        self.add(record | {"seconds": round(record["seconds"] + result.seconds, 3)})

    def _record(self, index: int, instance: Instance) -> Record:
        key = key_of(instance_record(instance))
        new = {"index": index, "instance": key, "name": instance.name}
        record = self.records.get(index, new | {"runs": 0, "seconds": 0, "time_limit": 0})
        if record["instance"] != key:
            raise InputError(
                f"{self.path} was made for other input: its graph {index} is {record['name']}, which differs "
                f"from {instance.name}; choose another folder"
            )
        return record

    def _seal(self, record: Record) -> str:
        """Another release does not vouch for this one. No file matches the seal of a missing one."""
        try:
            with self.certificate(record["index"]).open("rb") as file:
                digest = hashlib.file_digest(file, "sha256").hexdigest()
            return key_of(SEAL_VERSION, __version__, record["instance"], digest)
        except OSError:
            return os.urandom(16).hex()


def solve_in(path: str | os.PathLike[str], task: Solve, instance: Instance) -> SearchResult:
    """One graph, with a folder of its own."""
    with closing(WorkFolder(path)) as folder:
        for notice in folder.notices:
            task.notice(notice)
        try:
            result = folder.begin(task, 1, instance, False).run(instance)
        except Interrupted as stop:
            with suppress(InputError):
                folder.end(task, 1, stop.partial)
            raise
        with suppress(InputError):  # the journal has no bound that is not elsewhere
            folder.end(task, 1, result)
        return result


def _had_its_time(record: Record, task: Solve) -> bool:
    had = math.inf if record["time_limit"] is None else record["time_limit"]
    return record.get("at_most") == task.at_most and had >= _limit(task) > 0


def _has_fallen(before: object, now: int | None) -> bool:
    return isinstance(before, int) and now is not None and now < before


def _limit(task: Solve) -> float:
    return math.inf if task.time_limit is None else task.time_limit
