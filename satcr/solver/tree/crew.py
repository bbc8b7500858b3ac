"""Refuting one tree with all the processes that there are, and saving it as it grows.

Each helper has a *lane* of open nodes, for which it has the LP at hand. It is sent some of them for a short
time, and reports a piece of the tree. A lane that runs dry takes a node from another. A helper that dies
loses the work since its last report, and its nodes go to the others.
"""

from __future__ import annotations

import queue
import uuid
from collections.abc import Callable, Generator, Hashable
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from itertools import chain
from typing import Any

from satcr.base.deadline import Deadline
from satcr.base.errors import SatcrError
from satcr.certificate.store.library import Library
from satcr.model.proof import Fact
from satcr.solver.settings import Resources, Settings
from satcr.solver.tree import explorer
from satcr.solver.tree.explorer import Briefing, Explorer, NodeSolver, Order, Report, Session, Stuck
from satcr.solver.tree.nodes import Node, Tree
from satcr.workers import forks
from satcr.workers.child import Failure
from satcr.workers.pool import AddressableWorkers, WorkersGone

SHORTEST, LONGEST = 0.25, 20.0
"""Seconds between two reports, or saves. They grow with the age of the tree."""

FORK_AFTER, START_AFTER = 0.03, 0.5
"""Seconds for which a tree is not worth a fork, or a new process."""

FAILURES = 3


@dataclass(eq=False)
class Lane:
    nodes: list[Node] = field(default_factory=list)
    sent: list[Node] | None = None
    ready: bool = False
    is_late: bool = False
    """Whether what was sent belongs to a tree that has been given up."""
    failures: int = 0


class Crew:
    """`build` makes a solver like this process's in another. If `aside`, this core is for other work."""

    def __init__(
        self,
        solver: NodeSolver,
        build: Callable[[Library], NodeSolver],
        settings: Settings,
        resources: Resources,
        parity_only: bool,
        aside: bool,
    ) -> None:
        self._explorer, self._build, self._settings = Explorer(solver), build, settings
        self._parity_only, self._aside = parity_only, aside
        self._cluster = resources.cluster
        self._library = resources.library or Library()
        self._forks = resources.cluster is None and forks.SAFE
        self._helpers: AddressableWorkers | None = None
        self._here = Lane()
        self._lanes: dict[Hashable, Lane] = {}
        self._reports: queue.SimpleQueue[tuple[Lane, Any]] = queue.SimpleQueue()
        self._session = ""

    def close(self) -> None:
        explorer.sessions.pop(self._session, None)
        if self._helpers is not None and self._helpers is not self._cluster:
            self._helpers.close()

    def refute(
        self, most: int, is_open: Callable[[int], bool]
    ) -> Generator[None, None, tuple[Fact, Fact] | None]:
        """The assumption that the objective is at most `most`, and a contradiction. May raise `Stuck`.

        It gives up, with None, once `is_open(most)` says that the question has been answered elsewhere.
        """
        pairs, certify = self._explorer.solver.pairs, self._settings.certify
        tree = Tree(pairs, most, certify, self._parity_only, self._library)
        yield from tree.resume()
        self._explorer.keep([])
        for lane in self._lanes.values():
            lane.nodes, lane.is_late = [], bool(lane.sent)
        age = Deadline()
        try:
            for _ in chain(self._explore(tree, age), tree.confirm(), self._explore(tree, age)):
                yield
                if not is_open(most):
                    return None
        finally:
            if self._library.is_lasting:
                with suppress(SatcrError, MemoryError):  # whatever ended the search matters more
                    tree.save()
        return tree.limit, tree.refutation()

    def _explore(self, tree: Tree, age: Deadline) -> Generator[None]:
        self._here.nodes = sorted(tree.open.values(), key=lambda node: node.depth)
        saving = self._next_save(age)
        while tree.open:
            for _ in self._work_here(tree):
                self._exchange(tree, age)
                yield
            if tree.certify and saving.passed:
                tree.save()
                saving = self._next_save(age)

    def _next_save(self, age: Deadline) -> Deadline:
        return Deadline(max(1, _turn(age)) if self._library.is_lasting else LONGEST)

    def _work_here(self, tree: Tree) -> Generator[None]:
        helped = any(lane.ready for lane in self._lanes.values())
        leaves_it = helped and (self._aside or self._cluster is not None)
        if not leaves_it and self._supply(self._here):
            yield from self._explorer.step(tree, self._here.nodes, helped and self._is_short(1))
        else:
            with suppress(queue.Empty):
                self._receive(tree, *self._reports.get(timeout=0.001 if self._aside else 0.02))
        yield

    def _exchange(self, tree: Tree, age: Deadline) -> None:
        if self._helpers is None and not self._enlist(age):
            return
        assert self._helpers is not None
        while not self._reports.empty():
            self._receive(tree, *self._reports.get())
        names = self._helpers.lanes()
        for name in self._lanes.keys() - set(names):
            if self._lanes[name].sent is None:
                self._here.nodes[:0] = self._lanes.pop(name).nodes
        for name in names:
            lane = self._lanes.setdefault(name, Lane(ready=self._forks))
            if lane.sent is None and (order := self._order(tree, lane, age)):
                done = partial(lambda lane, report: self._reports.put((lane, report)), lane)
                self._helpers.submit(partial(explorer.carry_out, order), done, name)

    def _enlist(self, age: Deadline) -> bool:
        cluster, others = self._cluster, self._settings.jobs - 1
        if not (cluster or others) or age.elapsed < (FORK_AFTER if self._forks else START_AFTER):
            return False
        self._session = uuid.uuid4().hex
        self._helpers = cluster or forks.local(others)
        if self._forks:
            explorer.sessions[self._session] = Session(self._library, self._explorer)
        return True

    def _order(self, tree: Tree, lane: Lane, age: Deadline) -> Order | None:
        nodes, briefing, wide = [], None, False
        if not lane.ready:
            lemmas = self._library.share(self._explorer.solver.lemmas(), tree.certify)
            briefing = Briefing(self._build, lemmas)
        elif self._supply(lane):
            # The nodes nearest the root stay behind, for whoever runs dry.
            top = min(lane.nodes, key=lambda node: node.depth)
            nodes = [node for node in lane.nodes if node.depth > top.depth] or lane.nodes[-1:]
            if wide := self._is_short(len(nodes)):
                nodes = [top]
            lane.nodes = [node for node in lane.nodes if node not in nodes]
            if not all(one.saved for node in nodes for one in node.lineage()[:-1]):
                tree.save()
        else:
            return None
        lane.sent = nodes
        hints, later = {node.key: node.hint for node in nodes}, [node.key for node in lane.nodes]
        seconds = SHORTEST if wide else _turn(age)
        known, outline = frozenset(self._library.lemmas), tree.outline(nodes)
        return Order(
            self._session, tree.most, tree.certify, outline, hints, later, known, seconds, wide, briefing
        )

    def _receive(self, tree: Tree, lane: Lane, report: Report | Failure | None) -> None:
        assert lane.sent is not None
        nodes, lane.sent = lane.sent, None
        if lane.is_late:
            lane.is_late = False
            return
        if not isinstance(report, Report):
            lane.failures += 1
            if report and not report.crashed:
                raise SatcrError(report.message)
            if lane.failures == FAILURES:
                raise WorkersGone(f"a helper keeps failing: {report.message if report else 'it was stopped'}")
            report = Report(self._forks, [node.key for node in nodes])
        elif report.piece is not None:
            tree.take(report.piece, report.lemmas)
            lane.failures = 0
        if report.stuck:
            raise Stuck
        lane.ready = report.ready
        lane.nodes += [tree.open[key] for key in report.left]
        for key in report.hints.keys() & tree.open.keys():
            tree.open[key].hint = report.hints[key]

    def _supply(self, lane: Lane) -> bool:
        """Whether the lane has a node, if need be the one nearest the root of all that nobody works on."""
        if not lane.nodes:
            spare = [(node, other) for other in (self._here, *self._lanes.values()) for node in other.nodes]
            if spare:
                node, other = min(spare, key=lambda found: found[0].depth)
                other.nodes.remove(node)
                node.hint = self._explorer.hints([node.key]).get(node.key, node.hint)
                lane.nodes.append(node)
                self._explorer.keep([node.key for node in self._here.nodes])
        return bool(lane.nodes)

    def _is_short(self, taken: int) -> bool:
        """Whether so few nodes would be spare that a lane could run dry."""
        lanes = (self._here, *self._lanes.values())
        return sum(len(lane.nodes) for lane in lanes) - taken < 2 * len(lanes)


def _turn(age: Deadline) -> float:
    return min(LONGEST, max(SHORTEST, age.elapsed / 20))
