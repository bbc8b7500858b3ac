"""Working through open nodes, here or for another process."""

from __future__ import annotations

from collections.abc import Callable, Generator
from dataclasses import dataclass, field
from typing import Any, Protocol

from satcr.base.deadline import Deadline
from satcr.certificate.records import Record
from satcr.certificate.store.library import Library, Name
from satcr.model.pairs import Pairs
from satcr.model.proof import Fact, LowerBound
from satcr.solver.tree.nodes import Node, Tree
from satcr.solver.tree.split import Split

DEPTH = 60
HINTS = 3
"""So many of a helper's nodes, those that another is likeliest to take, come back with a hint."""

SESSIONS = 4
"""A worker keeps the LPs of so many searches."""


class NodeSolver(Protocol):
    """What happens at a node. Its state stays in the process that made it."""

    pairs: Pairs

    def start(self, assumed: tuple[Fact, ...], limit: Fact, hint: bytes | None) -> Generator[None, None, Any]:
        """The state of a node whose parent was solved elsewhere."""

    def hint(self, state: Any) -> bytes | None:
        """What helps `start` to get back to this state."""

    def visit(self, state: Any, limit: Fact) -> Generator[None, None, Fact | Split | None]:
        """A contradiction, how to branch, or None if there is nothing to branch on."""

    def children(self, state: Any, assumed: tuple[Fact, ...], split: Split) -> tuple[Any, Any]:
        """The states of the two cases. `state` is not used again."""

    def lemmas(self) -> list[LowerBound]:
        """Those that other processes should not have to prove again."""


class Stuck(Exception):
    """A node can be neither refuted nor split."""


class Explorer:
    def __init__(self, solver: NodeSolver) -> None:
        self.solver = solver
        self._states: dict[str, Any] = {}
        self._hinted: set[str] = set()

    def step(self, tree: Tree, nodes: list[Node], wide: bool) -> Generator[None]:
        """Replace a node by its children, if any: the last, or if `wide` the nearest to the root."""
        node = min(nodes, key=lambda node: node.depth) if wide else nodes[-1]
        nodes.remove(node)
        state = self._states.pop(node.key, None)
        if state is None:
            state = yield from self.solver.start(node.assumed, tree.limit, node.hint)
        node.hint = None
        outcome = yield from self.solver.visit(state, tree.limit)
        if isinstance(outcome, Fact):
            return tree.close(node, outcome)
        if outcome is None or node.depth > DEPTH:
            raise Stuck
        tree.branch(node, outcome)
        first, second = node.children
        self._states[first.key], self._states[second.key] = self.solver.children(state, node.assumed, outcome)
        nodes += [second, first]

    def hints(self, keys: list[str]) -> dict[str, bytes | None]:
        """For those of these nodes whose state is here, and has not been asked for before."""
        new = [key for key in keys if key in self._states and key not in self._hinted]
        self._hinted.update(new)
        return {key: self.solver.hint(self._states[key]) for key in new}

    def keep(self, keys: list[str]) -> None:
        """Forget the state of all other nodes."""
        self._states = {key: self._states[key] for key in keys if key in self._states}
        self._hinted &= self._states.keys()


@dataclass(frozen=True)
class Briefing:
    """What a new process needs. `build` makes its solver, given a library that has `lemmas`."""

    build: Callable[[Library], NodeSolver]
    lemmas: dict[Name, LowerBound]


@dataclass(frozen=True)
class Order:
    """Work on `nodes`, each with its hint, for `seconds`. The states of `later` are to be kept too."""

    session: str
    most: int
    certify: bool
    outline: list[tuple[str, Record]]
    nodes: dict[str, bytes | None]
    later: list[str]
    known: frozenset[Name]
    seconds: float
    wide: bool
    briefing: Briefing | None = None


@dataclass(frozen=True)
class Report:
    """`left` are the open nodes. Unless `ready`, the process needs a briefing."""

    ready: bool
    left: list[str]
    piece: bytes | None = None
    lemmas: list[bytes] = field(default_factory=list)
    hints: dict[str, bytes | None] = field(default_factory=dict)
    stuck: bool = False


@dataclass
class Session:
    library: Library
    explorer: Explorer


sessions: dict[str, Session] = {}
"""By the name of the search. A forked process finds that of its parent here."""


def carry_out(order: Order) -> Report:
    """On a worker."""
    if order.session not in sessions:
        if order.briefing is None:
            return Report(False, list(order.nodes))
        for old in list(sessions)[: 1 - SESSIONS]:
            del sessions[old]
        library = Library()
        library.lemmas.update(order.briefing.lemmas)
        sessions[order.session] = Session(library, Explorer(order.briefing.build(library)))
    # Until the order is through, the session is not there: an error must not leave half of one.
    session = sessions.pop(order.session)
    session.library.detach()
    report = _explore(session, order)
    sessions[order.session] = session
    return report


def _explore(session: Session, order: Order) -> Report:
    deadline, explorer = Deadline(order.seconds), session.explorer
    explorer.keep([*order.nodes, *order.later])
    tree = Tree(explorer.solver.pairs, order.most, order.certify, False, session.library)
    tree.follow(order.outline)
    nodes = [tree.open[key] for key in order.nodes]
    for node in nodes:
        node.hint = order.nodes[node.key]
    try:
        while nodes:
            for _ in explorer.step(tree, nodes, order.wide):
                pass
            if deadline.passed:
                break
    except Stuck:
        return Report(True, [], stuck=True)
    left = [node.key for node in nodes]
    piece, lemmas = tree.pack(order.known) if tree.new else (None, [])
    return Report(True, left, piece, lemmas, explorer.hints([*order.later, *left][:HINTS]))
