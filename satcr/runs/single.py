"""Running a task on one graph for a Python program, which gets exceptions where the command has messages.

What was found before an error is not lost: `IncompleteError` and `Interrupted` hold the result so far. They
hold it as users get it, without its proof.
"""

from __future__ import annotations

import os
from pathlib import Path
from typing import TypeVar

from satcr.base.errors import IncompleteError, InputError
from satcr.base.files import ensure_writable
from satcr.families.result import FamilyView, evidence_of, for_users
from satcr.model.instance import Instance
from satcr.model.result import Interrupted, Result
from satcr.runs.prove import Prove
from satcr.runs.solve import Solve

OptionalPath = str | os.PathLike[str] | None
T = TypeVar("T", Solve, Prove)


class _OutOfMemory(IncompleteError, MemoryError):
    """Callers may be catching either."""


class _FailedWrite(IncompleteError, InputError):
    """A file of the search could not be written. Callers may be catching either."""


def solve_single(task: Solve, instance: Instance, certificate: OptionalPath, work: OptionalPath) -> Result:
    """Solve, within the folder `work` if there is one, and write the certificate if there is to be one."""
    task = _continuing(task, certificate)
    try:
        if work is None:
            found = task.run(instance)
        else:
            from satcr.runs.work_folder import solve_in

            found = solve_in(work, task, instance)
    except Interrupted as stop:
        raise Interrupted(stop.partial.for_users(instance)) from None
    result = found.for_users(instance)
    if certificate is not None:
        try:
            task.certify(Path(certificate), instance, found)
        except InputError as error:
            raise IncompleteError(str(error), result) from None
    if isinstance(found.trouble, MemoryError):
        raise _OutOfMemory("out of memory", result)
    if found.trouble is not None:
        raise IncompleteError(str(found.trouble), result)
    return result


def prove_single(task: Prove, graph: Instance, certificate: OptionalPath) -> FamilyView:
    """Prove the formula for this G, and write the certificate if there is to be one."""
    task = _continuing(task, certificate)
    try:
        found = task.run(graph)
    except Interrupted as stop:
        raise Interrupted(for_users(stop.partial)) from None
    result, trouble = for_users(found), evidence_of(found).trouble
    if certificate is not None:
        try:
            task.certify(Path(certificate), graph, found)
        except InputError as error:
            if trouble is None:  # else that came first, and is the one to tell
                raise IncompleteError(str(error), result) from None
    if trouble is not None:
        raise _FailedWrite(str(trouble), result)
    return result


def _continuing(task: T, certificate: OptionalPath) -> T:
    """The task, given what stands where the certificate will go. It is refused if that is not writable."""
    if certificate is None:
        return task
    ensure_writable(Path(certificate))
    return task.continuing(Path(certificate)) if os.path.isfile(certificate) else task
