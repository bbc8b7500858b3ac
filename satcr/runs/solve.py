"""The task of solving one instance, going on from whatever earlier runs have left.

Earlier bounds come as certificates, which are checked before they are used. A search that is cut short, by
Ctrl-C, a full disk or a lack of memory, still gives the bounds so far, with the cause as their `trouble`.
"""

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
from satcr.base.files import read_or_empty
from satcr.model.instance import Instance
from satcr.model.result import Interrupted, SearchResult
from satcr.output.terminal.text import bounds_text
from satcr.runs.task import Report, Task, load_kernels, log

HANDLING = 2e-5
"""Seconds for each edge that a time limit leaves for reading a graph and writing its result."""

MOST_HANDLING = 0.25
"""That takes at most this share of the time limit."""

LEAST_TIME_FOR_SMALL = 0.1
"""The shortcut for small graphs is given no deadline, so it is tried only with at least so many seconds."""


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
    """Find the optimum, or with `at_most` only whether it is at most that.

    The search goes on from those of the certificates `start` that are valid and about the instance.
    With `had_its_time`, the first of them is the result, and there is a search only if that one is of no use.
    """

    at_most: int | None = None
    start: tuple[Path | bytes, ...] = ()
    progress: Progress | None = None
    had_its_time: bool = False
    many: bool = True
    """False for the first graphs of a command. They may be all, and too few to pay for `solver.small`."""

    def continuing(self, certificate: Path) -> Solve:
        return dataclasses.replace(self, start=(*self.start, certificate))

    def without_files(self) -> Solve:
        start = tuple(one if isinstance(one, bytes) else read_or_empty(one) for one in self.start)
        return dataclasses.replace(self, start=start, progress=None)

    def run(self, instance: Instance, report: Report | None = None) -> SearchResult:
        """As for any task, but a small graph may take a shortcut, and Ctrl-C always gives a result."""
        has_time = self.time_limit is None or self.time_limit >= LEAST_TIME_FOR_SMALL
        try:
            if has_time and not self.start and not self.progress:
                load_kernels()
                from satcr.solver.small.solve import solve_small

                if quick := solve_small(instance, self.settings, self.many):
                    return quick
            return super().run(instance, report)
        except Interrupted:
            raise
        except KeyboardInterrupt as stop:
            raise Interrupted(_troubled(nothing_known(instance), stop)) from None

    def is_answered(self, result: SearchResult) -> bool:
        """Whether the result settles the question that this task asks."""
        decided = self.at_most is not None and result.at_most(self.at_most) is not None
        return decided or result.status != "bounded"

    def certify(self, path: Path, instance: Instance, result: SearchResult) -> None:
        from satcr.certificate.writer import write_solution

        write_solution(path, instance, result)

    def _search(self, instance: Instance, deadline: Deadline, report: Report | None) -> SearchResult:
        if report and self.start:
            report("checking what is stored")
        start = [self._read(source, instance) for source in self.start]
        first = start[0] if start else None
        if first and len(start) == 1 and not first.book and (self.had_its_time or self.is_answered(first)):
            return first
        # The time starts afresh: like compiling, checking is not counted.
        limit = 0 if first and self.had_its_time else self.time_limit
        deadline = Deadline(_less_handling(limit, instance), deadline.clock)
        saved = first

        def save(result: SearchResult) -> None:
            nonlocal saved
            if self.progress and (not saved or (saved.lower, saved.upper) != (result.lower, result.upper)):
                self.certify(self.progress.certificate, instance, result)
                saved = result

        result = self._go_on(instance, list(filter(None, start)), deadline, report, save)
        return self._concluded(result, save)

    def _concluded(self, result: SearchResult, save: Callable[[SearchResult], None]) -> SearchResult:
        """Save the last bounds, and raise the Ctrl-C that was put off for that."""
        try:
            save(result)
            if self.progress and result.status != "bounded":
                self.progress.clear()
        except (InputError, MemoryError, KeyboardInterrupt) as error:
            if not isinstance(result.trouble, KeyboardInterrupt):
                result = _troubled(result, error)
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
        """Run the search. `save` hears its bounds now and then."""
        from satcr.certificate.store.proof_store import ProofStore
        from satcr.solver.solve import Search

        resources = self.resources
        if report:
            resources = dataclasses.replace(resources, progress=lambda *bounds: report(bounds_text(*bounds)))
        if self.progress:
            # If checking counted, a check that takes longer than the limit would never end.
            store = ProofStore(self.progress.branches, log, deadline.paused)
            resources = dataclasses.replace(resources, store=store)
        with Search(instance, self.settings, self.at_most, start=start, resources=resources) as search:
            began = deadline.elapsed
            try:
                result = search.run(deadline, save if self.progress else None)
                search.close()  # which saves the branches and the cuts
                unsaved = resources.store and resources.store.failure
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
        """The result in a certificate, or None if that is missing, rejected or about another instance."""
        from satcr.certificate.store.reader import read_solution
        from satcr.checker.reading import Rejected

        try:
            if not _is_empty(source):
                return read_solution(source, instance)
        except (Rejected, OSError) as error:
            name = f"the certificate of {instance.name}" if isinstance(source, bytes) else source
            log(f"{name} is not used, and will be replaced: {error}")
        return None


@dataclass(frozen=True)
class AlreadySolved(Task[SearchResult]):
    """A graph that needs no work, but has its place among those that do."""

    result: SearchResult

    def _search(self, instance: Instance, deadline: Deadline, report: Report | None) -> SearchResult:
        return self.result


def _troubled(result: SearchResult, trouble: BaseException) -> SearchResult:
    return dataclasses.replace(result, trouble=trouble)


def nothing_known(instance: Instance) -> SearchResult:
    return SearchResult(instance.name, "bounded", 0, None, 0.0, None)


def _is_empty(source: Path | bytes) -> bool:
    if isinstance(source, bytes):
        return not source
    return not os.path.isfile(source) or os.path.getsize(source) == 0


def _less_handling(limit: float | None, instance: Instance) -> float | None:
    """What a time limit leaves for the search itself."""
    if limit is None:
        return None
    return limit - min(MOST_HANDLING * limit, HANDLING * len(instance.edges))
