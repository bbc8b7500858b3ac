"""A task's outcome on its way back from a worker."""

from __future__ import annotations

import dataclasses
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Generic, TypeVar

from satcr.base.files import temporary_folder
from satcr.families.result import FamilyResult, with_evidence
from satcr.model.instance import Instance
from satcr.model.result import Interrupted, SearchResult
from satcr.runs.task import Task
from satcr.workers.child import Failure, attempt

R = TypeVar("R")


@dataclass(frozen=True)
class Parcel(Generic[R]):
    """A result without its heavy proof, and the bytes of its certificate if one was asked for."""

    result: R
    certificate: bytes | Failure | None = None


def run_and_pack(task: Task[R], instance: Instance, certify: bool = True) -> Parcel[R]:
    """For a worker, which need not share a file system with the process that asked."""
    try:
        result = task.run(instance)
    except Interrupted as stop:
        raise Interrupted(Parcel(_without_proof(stop.partial))) from None

    def certificate() -> bytes:
        with temporary_folder() as folder:
            path = Path(folder, "certificate.zip")
            task.certify(path, instance, result)
            return path.read_bytes()

    try:
        return Parcel(
            _without_proof(result), attempt(certificate) if certify and task.settings.certify else None
        )
    except KeyboardInterrupt:
        raise Interrupted(Parcel(_without_proof(result))) from None


def _without_proof(result: Any) -> Any:
    if isinstance(result, SearchResult):
        return dataclasses.replace(result, proof=None)
    return with_evidence(result, proof=None) if isinstance(result, FamilyResult) else result
