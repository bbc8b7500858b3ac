"""Working through the open nodes of a tree, within one process.

To solve a node takes a *state*, in practice an LP with its cuts, which is large and costly to rebuild. An
`Explorer` goes depth first, and keeps the states of its open nodes, so that each child goes on from its
parent's. A node that moves to another process takes a *hint* along: bytes from which its state is quick to
rebuild.
"""

from __future__ import annotations

from collections.abc import Generator
from typing import Any, Protocol

from satcr.model.pairs import Pairs
from satcr.model.proof import Fact, LowerBound
from satcr.solver import tuning
from satcr.solver.tree.nodes import Node, Tree
from satcr.solver.tree.split import Split


class NodeSolver(Protocol):
    """What happens at a node. Its state stays in the process that made it.

    `limit` is the assumption that the tree refutes, and `assumed` are the cases that lead to the node.
    """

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
    """A `NodeSolver`, and the states of the open nodes that it has made, by their keys."""

    def __init__(self, solver: NodeSolver) -> None:
        self.solver = solver
        self._states: dict[str, Any] = {}
        self._hinted: set[str] = set()

    def step(self, tree: Tree, nodes: list[Node], wide: bool) -> Generator[None]:
        """Solve one of the open `nodes`, and replace it by its children, if any.

        That is the last node. If `wide`, it is the nearest to the root, which makes work for other processes.
        """
        node = min(nodes, key=lambda node: node.depth) if wide else nodes[-1]
        nodes.remove(node)
        state = self._states.pop(node.key, None)
        if state is None:
            state = yield from self.solver.start(node.assumed, tree.limit, node.hint)
        node.hint = None
        outcome = yield from self.solver.visit(state, tree.limit)
        if isinstance(outcome, Fact):
            tree.close(node, outcome)
            return
        if outcome is None or node.depth > tuning.TREE_MAX_DEPTH:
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
