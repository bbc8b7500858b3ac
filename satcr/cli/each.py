"""Running a task on each graph of the arguments: here, on local processes or on a cluster."""

from __future__ import annotations

import dataclasses
import os
from abc import ABC, abstractmethod
from argparse import Namespace
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from functools import partial
from itertools import chain, islice
from pathlib import Path
from typing import Any, Generic, TypeVar

from satcr.base.errors import InputError
from satcr.base.files import read_or_empty, write_atomically
from satcr.cli import common
from satcr.cli.console import Console, Exit
from satcr.cli.interrupts import held
from satcr.cli.outputs import Outputs
from satcr.inputs import sources
from satcr.inputs.sources import Loaded
from satcr.model.result import Interrupted
from satcr.runs.parcel import Parcel, run_and_pack
from satcr.runs.task import Task, announce_compiling
from satcr.solver.settings import Resources
from satcr.workers.child import Failure, attempt
from satcr.workers.pool import AddressableWorkers

R = TypeVar("R")


class EachGraph(Outputs, ABC, Generic[R]):
    """A result is printed before its files are written, so a failed write cannot lose it."""

    needs_proof = False
    """Whether results must keep the proofs that a worker leaves behind."""

    def __init__(self, args: Namespace, console: Console, task: Task[R]) -> None:
        super().__init__(args, console)
        self.task = task
        self.unread = 0
        self.keeps_certificates = args.certificate is not None
        """Whether workers must send certificates back."""

    @abstractmethod
    def show(self, loaded: Loaded, result: R) -> None:
        """Print the result, and tell the console if it is only bounds."""

    def read(self, argument: str) -> Iterator[Loaded | InputError]:
        return sources.read(argument, **common.reading(self.args))

    def task_for(self, loaded: Loaded) -> Task[R]:
        return self.task

    def prepared(self, task: Task[R], index: int, loaded: Loaded, here: bool) -> Task[R]:
        """The task as it is to be run, in this process or not."""
        return task

    def pictured(self, loaded: Loaded, result: R) -> R:
        """The result as --draw and --latex will show it."""
        return result

    def keep(self, index: int, result: R, certify: Callable[[Path], None]) -> None:
        """Store the result as soon as it is known. An InputError ends the run, once the result is shown."""

    def draw(self, path: Path, loaded: Loaded, result: R) -> None:
        raise NotImplementedError

    def before(self, loaded: Loaded) -> None:
        """What can be done without the result."""

    def crashed(self, loaded: Loaded, message: str) -> None:
        self.console.error(f"{loaded.instance.name}: {message}", Exit.FAULT)

    def finish(self) -> None:
        """After the last graph, or Ctrl-C."""

    def run(self) -> None:
        args = self.args
        self._check_outputs()
        graphs: Iterator[Loaded | InputError] = chain.from_iterable(map(self.read, args.graphs))
        # Looking ahead would keep a program waiting that sends one graph and then reads the answer.
        files = args.draw or args.latex or args.certificate or args.save or args.work
        from_files = args.scheduler is not None and "-" not in args.graphs
        alone = False
        if args.jobs > 1 or files or from_files or self.console.shows_progress:
            first = list(islice(graphs, 2))
            self.many, alone, graphs = len(first) > 1, len(first) == 1, chain(first, graphs)
        self.console.start_progress(self._total())
        try:
            if args.scheduler is not None and alone and self._can_be_spread():
                from satcr.workers.cluster import Cluster

                with closing(Cluster(args.scheduler, self.console.notice)) as cluster:
                    self._here(enumerate(graphs, 1), cluster)
            elif args.scheduler is not None or (self.many and args.jobs > 1 and not self.needs_proof):
                self._on_workers(enumerate(graphs, 1))
            else:
                self._here(enumerate(graphs, 1))
        except KeyboardInterrupt:
            self.console.end_progress()
            self.finish()
            raise
        self.console.end_progress()
        self.finish()

    def _can_be_spread(self) -> bool:
        """Without the LP there are no branches, and a solver program need be on the workers only."""
        settings = self.task.settings
        return settings.lp and not (settings.solver or "").startswith("exec:")

    def _task(self, index: int, loaded: Loaded, here: bool) -> Task[R]:
        task = self.task_for(loaded)
        if self.args.certificate is not None and os.path.isfile(
            old := self._path(self.args.certificate, index)
        ):
            task = task.continuing(old if here or self.args.scheduler is None else read_or_empty(old))
        return self.prepared(task, index, loaded, here)

    def _total(self) -> int | None:
        if not self.many or not self.console.shows_progress:
            return 1
        counts = [sources.count(argument, format=self.args.format) for argument in self.args.graphs]
        return None if None in counts else sum(filter(None, counts))

    def _here(
        self, graphs: Iterable[tuple[int, Loaded | InputError]], cluster: AddressableWorkers | None = None
    ) -> None:
        announced = False
        for self.index, loaded in graphs:
            if not self._begin(loaded) or isinstance(loaded, InputError):
                continue
            task = self._task(self.index, loaded, here=True)
            if self.args.jobs > 1 or cluster:
                settings = dataclasses.replace(task.settings, jobs=self.args.jobs)
                task = dataclasses.replace(task, settings=settings, resources=Resources(cluster=cluster))
            try:
                if not announced:
                    announced = True
                    announce_compiling()
                outcome = attempt(partial(task.run, loaded.instance, self._reporter(loaded)))
            except Interrupted as stop:
                self._end_here(loaded, stop.partial)
                raise
            self._end_here(loaded, outcome)

    def _end_here(self, loaded: Loaded, outcome: R | Failure) -> None:
        certify = partial(self._certify, loaded, outcome)
        try:
            if not isinstance(outcome, Failure):
                self.keep(self.index, outcome, certify)
        finally:
            self._end(loaded, outcome, certify)

    def _reporter(self, loaded: Loaded) -> Callable[[str], None] | None:
        if not self.console.shows_progress:
            return None
        instance = loaded.instance
        title = instance.name if self.many else f"{instance.name[-30:]} ({common.sizes(instance)})"
        self.console.status(title)
        return lambda text: self.console.status(f"{title}: {text}")

    def _certify(self, loaded: Loaded, result: Any, path: Path) -> None:
        self.console.status("writing the certificate")
        self.task_for(loaded).certify(path, loaded.instance, result)

    def _on_workers(self, graphs: Iterable[tuple[int, Loaded | InputError]]) -> None:
        from satcr.runs.stream import BACKLOG, Stream
        from satcr.workers.cluster import open_workers

        def job(item: tuple[int, Loaded | InputError]) -> Callable[[], Parcel[R]] | None:
            index, loaded = item
            if isinstance(loaded, InputError):
                return None
            return partial(
                run_and_pack, self._task(index, loaded, here=False), loaded.instance, self.keeps_certificates
            )

        def deliver(item: tuple[int, Loaded | InputError], outcome: Parcel[R] | Failure | None) -> None:
            self.index, loaded = item
            if self._begin(loaded) and not isinstance(loaded, InputError):
                parcel: Parcel[Any] = (
                    outcome if isinstance(outcome, Parcel) else Parcel(outcome or Failure("it was stopped"))
                )
                self._end(loaded, parcel.result, partial(_store, parcel.certificate))

        def arrived(item: tuple[int, Loaded | InputError], outcome: Parcel[R] | Failure | None) -> Any:
            if not isinstance(outcome, Parcel):
                return outcome
            try:
                self.keep(item[0], outcome.result, partial(_store, outcome.certificate))
            except InputError:
                deliver(item, outcome)
                raise
            return outcome if args.certificate else Parcel(outcome.result)

        args = self.args
        common.compile_for_workers(args)
        with closing(open_workers(args.jobs, args.scheduler, self.console.notice)) as workers:
            # Certificates are too large to wait in memory by the thousand.
            Stream(graphs, job, workers, 20 if args.certificate else BACKLOG).run(deliver, arrived)

    def _begin(self, loaded: Loaded | InputError) -> bool:
        try:
            if isinstance(loaded, InputError):
                raise loaded
            for notice in loaded.notices:
                self.console.notice(f"{loaded.instance.name}: {notice}")
            self.before(loaded)
        except InputError as error:
            self.unread += 1
            self.console.error(str(error))
            self.console.advance()
            return False
        return True

    def _end(self, loaded: Loaded, outcome: R | Failure, certify: Callable[[Path], None]) -> None:
        self.console.advance()
        if isinstance(outcome, Failure):
            name = loaded.instance.name
            if outcome.crashed:
                return self.crashed(loaded, outcome.message)
            self.unread += 1
            return self.console.error(f"{name}: {outcome.message.removeprefix(f'{name}: ')}")
        result: R = outcome
        try:
            if self.args.draw or self.args.latex:
                # If this fails, so does writing the picture, which then says why.
                seen = attempt(partial(self.pictured, loaded, outcome))
                result = outcome if isinstance(seen, Failure) else seen
        finally:
            try:
                with held():
                    self.show(loaded, result)
            except InputError:  # standard output is full, so the certificate is all that keeps the result
                self._write(self.args.certificate, certify)
                raise
            certified = self._write(self.args.certificate, certify)
        self._write(self.args.draw, lambda path: self.draw(path, loaded, result))
        self._write(self.args.latex, lambda path: self._latex(path, loaded, result, certified))


def _store(certificate: bytes | Failure | None, path: Path) -> None:
    if not isinstance(certificate, bytes):
        raise InputError(f"{path} was not written: {certificate.message if certificate else 'interrupted'}")
    write_atomically(path, certificate)
