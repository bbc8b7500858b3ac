"""Running a task on each graph of a command: in this process, on local processes or on a cluster.

With several cores or a cluster, many graphs are shared out whole. A single graph stays in this process, and
its search shares out its branches. Either way, results are delivered in the order of the input.
"""

from __future__ import annotations

import dataclasses
from collections.abc import Callable, Iterable
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from itertools import chain, islice
from pathlib import Path
from typing import TYPE_CHECKING, Any

from satcr.base.errors import InputError
from satcr.model.result import Interrupted
from satcr.output.terminal.text import sizes
from satcr.runs.delivery import Delivery, Printer
from satcr.runs.graphs import Graphs, GraphTask, InputItem, Unreadable
from satcr.runs.messages import Messages
from satcr.runs.on_worker import WorkerResult, run_on_worker
from satcr.runs.output_files import FileWriter, OutputFiles
from satcr.runs.placement import TaskPlacement
from satcr.runs.solve import Solve
from satcr.runs.task import Report, Task, announce_compiling
from satcr.solver import tuning
from satcr.solver.settings import Resources, Settings
from satcr.workers.child import Failure, attempt

if TYPE_CHECKING:
    from satcr.runs.work_folder import WorkFolder
    from satcr.workers.pool import AddressableWorkers

CERTIFICATE_BACKLOG = 20
"""How many results may wait for their turn with a certificate. Thousands would not fit in memory."""

NAME_IN_STATUS = 30
"""The line of progress shows so many characters from the end of a single graph's name."""

WorkerOutcome = WorkerResult[Any] | Failure | None
"""None stands for a task that was stopped before it had anything, and for an item without a task."""


def run_collection(
    graphs: Graphs,
    placement: TaskPlacement,
    files: OutputFiles,
    printer: Printer,
    messages: Messages,
    work: WorkFolder | None = None,
) -> None:
    """Run the task of each graph, print its result and write its files. `work` keeps the progress."""
    files.check(graphs.arguments)
    # To tell one graph from many, two must be read. That would keep a program waiting that sends one graph
    # and then reads the answer, so it is done only where it makes a difference. Else it counts as neither.
    writes_files = files.any_wanted or work is not None
    looks_ahead = writes_files or messages.shows_progress or _may_share_out(placement, graphs)
    unread = iter(graphs)
    first_two = list(islice(unread, 2)) if looks_ahead else []
    is_single, is_many = len(first_two) == 1, len(first_two) == 2
    items = chain(first_two, unread)

    writer = FileWriter(files, graphs.arguments, is_many, messages)
    delivery = Delivery(printer, writer, messages)
    runner = _Runner(placement, writer, delivery, messages, work, is_many)
    needs_proofs_here = files.latex is not None and graphs.task.DOCUMENT_NEEDS_PROOF
    messages.start_progress(graphs.count() if is_many and messages.shows_progress else 1)
    try:
        if placement.scheduler is not None and is_single and _has_branches_to_send(graphs.task.settings):
            from satcr.workers.cluster import Cluster

            with closing(Cluster(placement.scheduler, messages.notice)) as cluster:
                runner.run_here(items, cluster)
        elif placement.is_remote or (is_many and placement.jobs > 1 and not needs_proofs_here):
            runner.run_on_workers(items)
        else:
            runner.run_here(items)
    except KeyboardInterrupt:
        delivery.finish()
        raise
    delivery.finish()


def _may_share_out(placement: TaskPlacement, graphs: Graphs) -> bool:
    """Whether a single graph would share out its branches. One from a pipe goes to a cluster whole."""
    return placement.jobs > 1 or (placement.is_remote and "-" not in graphs.arguments)


def _has_branches_to_send(settings: Settings) -> bool:
    """Without the LP there are no branches, and a solver program need be on the workers only."""
    return settings.lp and not (settings.solver or "").startswith("exec:")


@dataclass(frozen=True)
class _Runner:
    """The two ways to run the tasks. In both, the work folder gets each result as soon as it is known."""

    placement: TaskPlacement
    writer: FileWriter
    delivery: Delivery
    messages: Messages
    work: WorkFolder | None
    is_many: bool

    def _resumed(self, graph: GraphTask) -> Task[Any]:
        """The graph's task, going on from what earlier runs have left."""
        task = graph.task
        if graph.index <= tuning.SMALL_AFTER_GRAPHS and isinstance(task, Solve):
            task = dataclasses.replace(task, many=False)
        if certificate := self.writer.earlier_certificate(graph):
            task = task.continuing(certificate)
        if self.work is None:
            return task
        wants_proof = self.writer.files.certificate is not None
        return self.work.resume(task, graph.index, graph.loaded.instance, self.is_many, wants_proof)

    # In this process

    def run_here(self, items: Iterable[InputItem], cluster: AddressableWorkers | None = None) -> None:
        """One graph after the other. Each search may use all the cores, or the cluster."""
        is_announced = False
        for item in items:
            graph = self.delivery.begin(item)
            if graph is None:
                continue
            task = self._resumed(graph)
            if self.placement.jobs > 1 or cluster:
                settings = dataclasses.replace(task.settings, jobs=self.placement.jobs)
                task = dataclasses.replace(task, settings=settings, resources=Resources(cluster=cluster))
            try:
                if not is_announced:
                    is_announced = True
                    announce_compiling()
                outcome = attempt(partial(task.run, graph.loaded.instance, self._start_status(graph)))
            except Interrupted as stop:
                self._end_here(graph, stop.partial)
                raise
            self._end_here(graph, outcome)

    def _start_status(self, graph: GraphTask) -> Report | None:
        """Name the graph in the line of progress, and return what adds the task's reports to that line."""
        if not self.messages.shows_progress:
            return None
        title = graph.name
        if not self.is_many:
            title = f"{title[-NAME_IN_STATUS:]} ({sizes(graph.loaded.instance)})"
        self.messages.status(title)
        return lambda text: self.messages.status(f"{title}: {text}")

    def _end_here(self, graph: GraphTask, outcome: Any | Failure) -> None:
        def certify(path: Path) -> None:
            self.messages.status("writing the certificate")
            graph.task.certify(path, graph.loaded.instance, outcome)

        try:
            if self.work is not None and not isinstance(outcome, Failure):
                self.work.keep(graph.task, graph.index, outcome)
        finally:  # a folder that cannot be written ends the run, but the result is shown first
            self.delivery.end(graph, outcome, certify)

    # On workers

    def run_on_workers(self, items: Iterable[InputItem]) -> None:
        """Several graphs at a time, each whole on one worker."""
        from satcr.runs.stream import BACKLOG, Stream

        backlog = CERTIFICATE_BACKLOG if self.writer.files.certificate else BACKLOG
        with closing(self.placement.open_workers(self.messages)) as workers:
            Stream(items, self._call_for, workers, backlog).run(self._deliver, self._keep)

    def _call_for(self, item: InputItem) -> Callable[[], WorkerResult[Any]] | None:
        if isinstance(item, Unreadable):
            return None
        task = self._resumed(item)
        sends_certificate = self.writer.files.certificate is not None
        if self.placement.is_remote:
            # Such a worker cannot use the work folder, so the certificate for it must be sent as well.
            task = task.without_files()
            sends_certificate = sends_certificate or self.work is not None
        return partial(run_on_worker, task, item.loaded.instance, sends_certificate)

    def _keep(self, item: InputItem, outcome: WorkerOutcome) -> WorkerOutcome:
        """Store an outcome that has just arrived, and return what of it must wait for its turn."""
        if isinstance(item, Unreadable) or not isinstance(outcome, WorkerResult):
            return outcome
        if self.work is not None:
            certify = outcome.write_certificate if self.placement.is_remote else None
            try:
                self.work.keep(item.task, item.index, outcome.result, certify)
            except InputError:  # this ends the run, but the result is shown first
                self._deliver(item, outcome)
                raise
        return outcome if self.writer.files.certificate else WorkerResult(outcome.result)

    def _deliver(self, item: InputItem, outcome: WorkerOutcome) -> None:
        graph = self.delivery.begin(item)
        if graph is None:
            return
        if not isinstance(outcome, WorkerResult):
            outcome = WorkerResult(outcome or Failure("it was stopped"))
        self.delivery.end(graph, outcome.result, outcome.write_certificate)
