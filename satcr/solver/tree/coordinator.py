"""Refuting one tree with all the processes that there are, and saving it as it grows.

This process holds the whole tree. It starts alone, and takes on workers once the tree has proved large enough
to be worth them. Each process has a *backlog* of open nodes, for which it has the LP at hand. A worker is
sent some of its backlog for a short time, and reports what it has split and refuted.

A process whose backlog runs dry takes the node nearest the root from another's, as that is likely to hold the
most work. This is known as work stealing. A worker that dies loses the work since its last report, and its
nodes go to the others.
"""

from __future__ import annotations

import queue
import uuid
from collections.abc import Callable, Generator, Hashable
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from itertools import chain

from satcr.base.deadline import Deadline
from satcr.base.errors import SatcrError
from satcr.certificate.store.proof_store import ProofStore
from satcr.model.proof import Refuted
from satcr.solver import tuning
from satcr.solver.settings import Resources, Settings
from satcr.solver.tree.explorer import Explorer, NodeSolver, Stuck
from satcr.solver.tree.nodes import Node, Tree
from satcr.solver.tree.worker import Assignment, Briefing, WorkerReport, WorkerSession, carry_out, sessions
from satcr.workers import forks
from satcr.workers.child import Failure
from satcr.workers.pool import AddressableWorkers, WorkersGone

Answer = WorkerReport | Failure | None
"""What comes back from a worker. None says that it was stopped."""


@dataclass(eq=False)
class Backlog:
    """The open nodes of one process, and for a worker, how it stands."""

    nodes: list[Node] = field(default_factory=list)
    """Those that nobody works on now."""
    sent: list[Node] | None = None
    """Those of the assignment that is under way, or None if the worker is idle."""
    ready: bool = False
    """Whether the worker has a solver for this search."""
    is_stale: bool = False
    """Whether what was sent belongs to a tree that has been given up."""
    failures: int = 0
    """Assignments in a row that failed."""


class Coordinator:
    """Runs the trees of one search, one after another, with the same workers.

    `build` makes a solver like this process's in another. If `aside`, this processor is wanted for other
    work, and solves nodes only while no worker is ready.
    """

    def __init__(
        self,
        solver: NodeSolver,
        build: Callable[[ProofStore], NodeSolver],
        settings: Settings,
        resources: Resources,
        parity_only: bool,
        aside: bool,
    ) -> None:
        self._explorer, self._build, self._settings = Explorer(solver), build, settings
        self._parity_only, self._aside = parity_only, aside
        self._cluster = resources.cluster
        self._store = resources.store or ProofStore()
        self._uses_forks = resources.cluster is None and forks.SAFE
        self._workers: AddressableWorkers | None = None
        self._own = Backlog()
        self._backlogs: dict[Hashable, Backlog] = {}
        """By the name of the worker."""
        self._answers: queue.SimpleQueue[tuple[Backlog, Answer]] = queue.SimpleQueue()
        self._session = ""

    @property
    def backlogs(self) -> list[Backlog]:
        """That of this process, and then those of the workers."""
        return [self._own, *self._backlogs.values()]

    def close(self) -> None:
        """End the workers that were started here. A cluster is the caller's."""
        sessions.pop(self._session, None)
        if self._workers is not None and self._workers is not self._cluster:
            self._workers.close()

    def refute(self, most: int, is_open: Callable[[int], bool]) -> Generator[None, None, Refuted | None]:
        """The assumption that the objective is at most `most`, with a contradiction. May raise `Stuck`.

        It gives up, with None, once `is_open(most)` says that the question has been answered elsewhere.
        """
        pairs, certify = self._explorer.solver.pairs, self._settings.certify
        tree = Tree(pairs, most, self._store, certify=certify, parity_only=self._parity_only)
        yield from tree.resume()
        self._explorer.keep([])
        for backlog in self._backlogs.values():
            backlog.nodes, backlog.is_stale = [], bool(backlog.sent)
        age = Deadline()
        try:
            # What earlier runs have left is checked last. Whatever fails is open again.
            for _ in chain(self._explore(tree, age), tree.confirm(), self._explore(tree, age)):
                yield
                if not is_open(most):
                    return None
        finally:
            if self._store.is_lasting:
                with suppress(SatcrError, MemoryError):  # whatever ended the search matters more
                    tree.save()
        return Refuted(tree.limit, tree.refutation())

    def _explore(self, tree: Tree, age: Deadline) -> Generator[None]:
        """Until no node is open."""
        self._own.nodes = sorted(tree.open.values(), key=_depth)
        saving = self._next_save(age)
        while tree.open:
            for _ in self._work_here(tree):
                self._serve_workers(tree, age)
                yield
            if tree.certify and saving.passed:
                tree.save()
                saving = self._next_save(age)

    def _next_save(self, age: Deadline) -> Deadline:
        """Without a work folder, a save only moves the proof out of memory, and so can wait."""
        if self._store.is_lasting:
            return Deadline(max(tuning.TREE_SAVE_AFTER, _report_seconds(age)))
        return Deadline(tuning.REPORT_LONGEST)

    def _work_here(self, tree: Tree) -> Generator[None]:
        """Solve one node, or else wait a moment for a worker."""
        is_helped = any(backlog.ready for backlog in self._backlogs.values())
        leaves_it = is_helped and (self._aside or self._cluster is not None)
        if not leaves_it and self._supply(self._own):
            wide = is_helped and self._is_short(taken=1)
            yield from self._explorer.step(tree, self._own.nodes, wide)
        else:
            seconds = tuning.REPORT_WAIT_BESIDE_SAT if self._aside else tuning.REPORT_WAIT
            with suppress(queue.Empty):
                self._receive(tree, *self._answers.get(timeout=seconds))
        yield

    def _serve_workers(self, tree: Tree, age: Deadline) -> None:
        """Take in the answers, take back the nodes of workers that have gone, and send work to the idle."""
        if self._workers is None:
            self._workers = self._start_workers(age)
        if self._workers is None:
            return
        while not self._answers.empty():
            self._receive(tree, *self._answers.get())
        names = self._workers.names()
        for name in self._backlogs.keys() - set(names):
            if self._backlogs[name].sent is None:
                self._own.nodes[:0] = self._backlogs.pop(name).nodes
        for name in names:
            backlog = self._backlogs.setdefault(name, Backlog(ready=self._uses_forks))
            if backlog.sent is None and (assignment := self._assign(tree, backlog, age)):
                self._workers.submit(partial(carry_out, assignment), partial(self._post, backlog), name)

    def _post(self, backlog: Backlog, answer: Answer) -> None:
        """Runs on another thread, and so must leave the tree alone."""
        self._answers.put((backlog, answer))

    def _start_workers(self, age: Deadline) -> AddressableWorkers | None:
        """None if there are to be none, or if the tree is not yet worth them."""
        others = self._settings.jobs - 1
        worth_after = tuning.FORK_AFTER if self._uses_forks else tuning.SPAWN_AFTER
        if not (self._cluster or others) or age.elapsed < worth_after:
            return None
        self._session = uuid.uuid4().hex
        if self._uses_forks:
            sessions[self._session] = WorkerSession(self._store, self._explorer)
        return self._cluster or forks.local(others)

    def _assign(self, tree: Tree, backlog: Backlog, age: Deadline) -> Assignment | None:
        """The next work for an idle worker: a briefing, or some nodes, or None if there are none to spare."""
        nodes: list[Node] = []
        briefing, wide = None, False
        if not backlog.ready:
            lemmas = self._store.share(self._explorer.solver.lemmas(), tree.certify)
            briefing = Briefing(self._build, lemmas)
        elif self._supply(backlog):
            nodes, wide = self._take_nodes(backlog)
            # A later run can take up the worker's piece only after the splits above it.
            if not all(above.saved for node in nodes for above in node.lineage()[:-1]):
                tree.save()
        else:
            return None
        backlog.sent = nodes
        return Assignment(
            session=self._session,
            most=tree.most,
            certify=tree.certify,
            nodes={node.key: node.hint for node in nodes},
            outline=tree.outline(nodes),
            later=[node.key for node in backlog.nodes],
            known_lemmas=frozenset(self._store.lemmas),
            seconds=tuning.REPORT_SHORTEST if wide else _report_seconds(age),
            wide=wide,
            briefing=briefing,
        )

    def _take_nodes(self, backlog: Backlog) -> tuple[list[Node], bool]:
        """Remove the nodes for one assignment from a backlog. Also says whether to work on them in breadth.

        The nodes nearest the root stay behind, for whoever runs dry. But if nodes are short, one of them is
        sent alone, to be split into more.
        """
        top = min(backlog.nodes, key=_depth)
        nodes = [node for node in backlog.nodes if node.depth > top.depth] or backlog.nodes[-1:]
        wide = self._is_short(taken=len(nodes))
        if wide:
            nodes = [top]
        backlog.nodes = [node for node in backlog.nodes if node not in nodes]
        return nodes, wide

    def _receive(self, tree: Tree, backlog: Backlog, answer: Answer) -> None:
        """Add a worker's progress to the tree. If it has failed, its nodes return to its backlog."""
        assert backlog.sent is not None
        sent, backlog.sent = backlog.sent, None
        if backlog.is_stale:
            backlog.is_stale = False
            return
        if not isinstance(answer, WorkerReport):
            _count_failure(backlog, answer)
            answer = WorkerReport(ready=self._uses_forks, left=[node.key for node in sent])
        elif answer.piece is not None:
            tree.take(answer.piece, answer.lemmas)
            backlog.failures = 0
        if answer.stuck:
            raise Stuck
        backlog.ready = answer.ready
        backlog.nodes += [tree.open[key] for key in answer.left]
        for key in answer.hints.keys() & tree.open.keys():
            tree.open[key].hint = answer.hints[key]

    def _supply(self, backlog: Backlog) -> bool:
        """Whether the backlog has a node, if need be the one nearest the root of all that nobody works on."""
        if backlog.nodes:
            return True
        owners = {node: other for other in self.backlogs for node in other.nodes}
        if not owners:
            return False
        node = min(owners, key=_depth)
        owners[node].nodes.remove(node)
        node.hint = self._explorer.hints([node.key]).get(node.key, node.hint)
        backlog.nodes.append(node)
        self._explorer.keep([own.key for own in self._own.nodes])
        return True

    def _is_short(self, taken: int) -> bool:
        """Whether so few nodes would be spare, with some taken, that a process could run dry."""
        backlogs = self.backlogs
        spare = sum(len(backlog.nodes) for backlog in backlogs) - taken
        return spare < tuning.SPARE_NODES * len(backlogs)


def _count_failure(backlog: Backlog, failure: Failure | None) -> None:
    """Raise an error if the user can put the cause right, or if the worker has failed too often."""
    backlog.failures += 1
    if failure and not failure.crashed:
        raise SatcrError(failure.message)
    if backlog.failures == tuning.WORKER_FAILURES:
        raise WorkersGone(f"a helper keeps failing: {failure.message if failure else 'it was stopped'}")


def _report_seconds(age: Deadline) -> float:
    """The time between two reports grows with the age of the tree, and so stays a small part of it."""
    return min(tuning.REPORT_LONGEST, max(tuning.REPORT_SHORTEST, age.elapsed * tuning.REPORT_AGE_FRACTION))


def _depth(node: Node) -> int:
    return node.depth
