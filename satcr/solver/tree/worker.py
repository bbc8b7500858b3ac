"""A worker's side of a branching search that several processes share, and the messages between them.

The coordinator sends an `Assignment` of open nodes. The worker rebuilds the paths to them in a tree of its
own, works on them for a set time, and answers with a `WorkerReport`: what it has split and refuted, and
which nodes are still open. Between assignments it keeps a `WorkerSession`, so that it goes on with its LPs at
hand. A fork inherits its session, and any other process builds one from a `Briefing`.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field

from satcr.base.deadline import Deadline
from satcr.certificate.store.proof_store import LemmaName, ProofStore
from satcr.model.proof import LowerBound
from satcr.solver import tuning
from satcr.solver.tree.explorer import Explorer, NodeSolver, Stuck
from satcr.solver.tree.nodes import Outline, Tree


@dataclass(frozen=True)
class Briefing:
    """What a new process needs. `build` makes its solver, given a store that has `lemmas`."""

    build: Callable[[ProofStore], NodeSolver]
    lemmas: dict[LemmaName, LowerBound]


@dataclass(frozen=True, kw_only=True)
class Assignment:
    """Work for `seconds` in the tree that refutes "the cost is at most `most`"."""

    session: str
    most: int
    certify: bool
    nodes: dict[str, bytes | None]
    """The keys of the nodes to work on, each with its hint."""
    outline: Outline
    """The splits that lead to them."""
    later: list[str]
    """Nodes that the worker is likely to be sent later, and whose states it should keep."""
    known_lemmas: frozenset[LemmaName]
    """Those that need not be sent back."""
    seconds: float
    wide: bool
    """Whether to work near the root, because other processes are short of nodes."""
    briefing: Briefing | None = None


@dataclass(frozen=True, kw_only=True)
class WorkerReport:
    """The answer to an assignment."""

    ready: bool
    """False if the process needs a briefing before it can work."""
    left: list[str]
    """The keys of the nodes that are open now."""
    piece: bytes | None = None
    """What was split and refuted, as `Tree.pack` gives it, together with `lemmas`."""
    lemmas: list[bytes] = field(default_factory=list)
    hints: dict[str, bytes | None] = field(default_factory=dict)
    stuck: bool = False
    """Whether some node could be neither refuted nor split."""


@dataclass
class WorkerSession:
    """What a worker keeps of one search between its assignments."""

    store: ProofStore
    explorer: Explorer


sessions: dict[str, WorkerSession] = {}
"""By the name of the search, the last used at the end. A forked process finds that of its parent here."""


def carry_out(assignment: Assignment) -> WorkerReport:
    """The call that a worker is sent."""
    if assignment.session not in sessions:
        if assignment.briefing is None:
            return WorkerReport(ready=False, left=list(assignment.nodes))
        _open_session(assignment.session, assignment.briefing)
    # Until the assignment is through, the session is not there: an error must not leave half of one.
    session = sessions.pop(assignment.session)
    session.store.detach()
    report = _explore(session, assignment)
    sessions[assignment.session] = session
    return report


def _open_session(name: str, briefing: Briefing) -> None:
    while len(sessions) >= tuning.WORKER_SEARCHES:
        del sessions[next(iter(sessions))]
    store = ProofStore()
    store.lemmas.update(briefing.lemmas)
    sessions[name] = WorkerSession(store, Explorer(briefing.build(store)))


def _explore(session: WorkerSession, assignment: Assignment) -> WorkerReport:
    deadline, explorer = Deadline(assignment.seconds), session.explorer
    explorer.keep([*assignment.nodes, *assignment.later])
    pairs = explorer.solver.pairs
    tree = Tree(pairs, assignment.most, session.store, certify=assignment.certify, parity_only=False)
    tree.follow(assignment.outline)
    nodes = [tree.open[key] for key in assignment.nodes]
    for node in nodes:
        node.hint = assignment.nodes[node.key]
    try:
        while nodes:
            for _ in explorer.step(tree, nodes, assignment.wide):
                pass
            if deadline.passed:
                break
    except Stuck:
        return WorkerReport(ready=True, left=[], stuck=True)
    left = [node.key for node in nodes]
    piece, lemmas = tree.pack(assignment.known_lemmas) if tree.new else (None, [])
    hints = explorer.hints([*assignment.later, *left][: tuning.HINTED_NODES])
    return WorkerReport(ready=True, left=left, piece=piece, lemmas=lemmas, hints=hints)
