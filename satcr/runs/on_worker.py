"""Running a task on a worker, and what comes back from there.

A worker may be on another machine, so it writes none of the user's files. A proof is too large to send as it
is in memory. So the worker sends the result without its proof, and the certificate as bytes.
"""

from __future__ import annotations

import dataclasses
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Generic, TypeVar

from satcr.base.errors import InputError
from satcr.base.files import temporary_folder, write_atomically
from satcr.families.result import FamilyResult, with_evidence
from satcr.model.instance import Instance
from satcr.model.result import Interrupted, SearchResult
from satcr.runs.task import Task
from satcr.workers.child import Failure, attempt

R = TypeVar("R")


@dataclass(frozen=True)
class WorkerResult(Generic[R]):
    """`certificate` is None if none was asked for, or if Ctrl-C came before it was made."""

    result: R
    certificate: bytes | Failure | None = None

    def write_certificate(self, path: Path) -> None:
        """In the process that asked. Raises InputError if the worker has sent none."""
        if not isinstance(self.certificate, bytes):
            cause = "interrupted" if self.certificate is None else self.certificate.message
            raise InputError(f"{path} was not written: {cause}")
        write_atomically(path, self.certificate)


def run_on_worker(task: Task[R], instance: Instance, sends_certificate: bool = True) -> WorkerResult[R]:
    """The worker's side. Ctrl-C raises `Interrupted` with a `WorkerResult` of the bounds so far."""
    try:
        result = task.run(instance)
    except Interrupted as stop:
        raise Interrupted(WorkerResult(_without_proof(stop.partial))) from None

    def certificate() -> bytes:
        with temporary_folder() as folder:
            path = Path(folder, "certificate.zip")
            task.certify(path, instance, result)
            return path.read_bytes()

    try:
        sent = attempt(certificate) if sends_certificate and task.settings.certify else None
        return WorkerResult(_without_proof(result), sent)
    except KeyboardInterrupt:
        raise Interrupted(WorkerResult(_without_proof(result))) from None


def _without_proof(result: Any) -> Any:
    if isinstance(result, SearchResult):
        return dataclasses.replace(result, proof=None)
    if isinstance(result, FamilyResult):
        return with_evidence(result, proof=None)
    return result
