"""Solving one instance, from whatever earlier runs have left."""

from __future__ import annotations

import dataclasses
import os
import shutil
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from satcr.base.deadline import Deadline
from satcr.base.errors import InputError, SatcrError, SolverError
from satcr.model.instance import Instance
from satcr.model.result import Interrupted, SearchResult
from satcr.runs.task import Report, Task, load_kernels, log

HANDLING = 2e-5
"""Seconds for each edge that a time limit leaves for reading a graph and writing its result."""


@dataclass(frozen=True)
class Progress:
    """Where a search keeps its bounds, as a certificate, and its lemmas, branches and cuts."""

    certificate: Path
    branches: Path

    def clear(self) -> None:
        """Delete the branches, and the cuts beside them."""
        shutil.rmtree(self.branches.with_suffix(""), ignore_errors=True)
        with suppress(OSError):
            self.branches.unlink()


@dataclass(frozen=True)
class Solve(Task[SearchResult]):
    """The search goes on from those of the certificates `start` that are valid and about the instance.

    With `had_its_time`, the first of them is the result, and there is a search only if that one is of no use.
    """

    at_most: int | None = None
    start: tuple[Path | bytes, ...] = ()
    progress: Progress | None = None
    had_its_time: bool = False
    notice: Callable[[str], None] = log

    def continuing(self, certificate: Path | bytes) -> Solve:
        return dataclasses.replace(self, start=(*self.start, certificate))

    def run(self, instance: Instance, report: Report | None = None) -> SearchResult:
        try:
            if not self.start and not self.progress and (self.time_limit is None or self.time_limit >= 0.1):
                load_kernels()
                from satcr.solver.small.solve import solve_small

                if quick := solve_small(instance, self.settings):
                    return quick
            return super().run(instance, report)
        except Interrupted:
            raise
        except KeyboardInterrupt as stop:
            raise Interrupted(_troubled(nothing_known(instance), stop)) from None

    def is_answered(self, result: SearchResult) -> bool:
        decided = self.at_most is not None and result.at_most(self.at_most) is not None
        return decided or result.status != "bounded"

    def certify(self, path: Path, instance: Instance, result: SearchResult) -> None:
        from satcr.certificate.writer import write_solution

        write_solution(path, instance, result)

    def _search(self, instance: Instance, deadline: Deadline, report: Report | None) -> SearchResult:
        if report and self.start:
            report("checking what is stored")
        start = [self._read(source, instance) for source in self.start]
        stored = start[0] if len(start) == 1 else None
        if stored and (self.had_its_time or self.is_answered(stored)) and not stored.book:
            return stored
        # Like compiling, checking is not counted.
        limit = 0 if self.had_its_time and start and start[0] else self.time_limit
        deadline = Deadline(limit and limit - min(limit / 4, HANDLING * len(instance.edges)), deadline.clock)
        saved = start[0] if start else None

        def save(result: SearchResult) -> None:
            nonlocal saved
            if self.progress and (not saved or (saved.lower, saved.upper) != (result.lower, result.upper)):
                self.certify(self.progress.certificate, instance, result)
                saved = result

        result = self._go_on(instance, list(filter(None, start)), deadline, report, save)
        try:
            save(result)
            if self.progress and result.status != "bounded":
                self.progress.clear()
        except (InputError, MemoryError, KeyboardInterrupt) as error:
            is_stopped = isinstance(result.trouble, KeyboardInterrupt)
            result = result if is_stopped else _troubled(result, error)
        if isinstance(result.trouble, KeyboardInterrupt):
            raise Interrupted(result)
        return result

    def _go_on(
        self,
        instance: Instance,
        start: list[SearchResult],
        deadline: Deadline,
        report: Report | None,
        save: Callable[[SearchResult], None],
    ) -> SearchResult:
        from satcr.certificate.store.library import Library
        from satcr.solver.solve import Search

        resources = self.resources
        if report:
            resources = dataclasses.replace(resources, progress=lambda *bounds: report(bounds_text(*bounds)))
        if self.progress:
            # If checking counted, a check that takes longer than the limit would never end.
            library = Library(self.progress.branches, self.notice, deadline.paused)
            resources = dataclasses.replace(resources, library=library)
        with Search(instance, self.settings, self.at_most, start=start, resources=resources) as search:
            began = deadline.elapsed
            try:
                result = search.run(deadline, save if self.progress else None)
                search.close()  # which saves the branches and the cuts
                unsaved = resources.library and resources.library.failure
                return _troubled(result, unsaved) if unsaved and not self.is_answered(result) else result
            except Interrupted as stop:
                return _troubled(stop.partial, KeyboardInterrupt())
            except SolverError:
                raise
            except (MemoryError, SatcrError) as error:
                trouble = MemoryError() if isinstance(error, MemoryError) else type(error)(*error.args)
            # Only now, as the error's frames held the memory that ran out.
            return _troubled(search.so_far(deadline.elapsed - began), trouble)

    def _read(self, source: Path | bytes, instance: Instance) -> SearchResult | None:
        from satcr.certificate.store.reader import read_solution
        from satcr.checker.reading import Rejected

        try:
            if source if isinstance(source, bytes) else os.path.isfile(source) and os.path.getsize(source):
                return read_solution(source, instance)
        except (Rejected, OSError) as error:
            name = f"the certificate of {instance.name}" if isinstance(source, bytes) else source
            self.notice(f"{name} is not used, and will be replaced: {error}")
        return None


@dataclass(frozen=True)
class Known(Task[SearchResult]):
    """A graph that needs no work, but has its place among those that do."""

    result: SearchResult

    def _search(self, instance: Instance, deadline: Deadline, report: Report | None) -> SearchResult:
        return self.result


def _troubled(result: SearchResult, trouble: BaseException) -> SearchResult:
    return dataclasses.replace(result, trouble=trouble)


def nothing_known(instance: Instance) -> SearchResult:
    return SearchResult(instance.name, "bounded", 0, None, 0.0, None)


def bounds_text(lower: int, upper: int | None) -> str:
    return f"at least {lower}, no drawing yet" if upper is None else f"between {lower} and {upper}"
