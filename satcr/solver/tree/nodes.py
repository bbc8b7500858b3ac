"""What a branching search has done: its splits, and the refutations of its finished subtrees.

A node is *open* until it is split into two cases, or refuted by a contradiction. Once no node is open, the
contradictions are joined from the leaves up into one for the root.

What is new in a tree can be packed into bytes, a *piece*, and taken up by another copy of the tree: that of a
later run, or of the process that shares out the work. Nothing in a piece depends on how a node is solved.
Pieces are kept in the `ProofStore`. One that an earlier run has left there may be damaged or forged, so it is
checked before any bound rests on it.
"""

from __future__ import annotations

from collections.abc import Container, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import SupportsBytes

from satcr.certificate.pieces import head_of
from satcr.certificate.records import Record, instance_record
from satcr.certificate.steps import FactWriter, LemmaWriter
from satcr.certificate.store.audit import Audit
from satcr.certificate.store.proof_store import LemmaName, ProofStore, key_of
from satcr.model.pairs import Pairs
from satcr.model.proof import Discarded, Fact, Stored, WrittenSteps, contradiction
from satcr.solver.lp.facts import assume_at_most
from satcr.solver.tree.split import Split

Outline = list[tuple[str, Record]]
"""Splits, each as the key of its node and its record. A node's split comes before those of its children."""


@dataclass(eq=False, slots=True)
class Node:
    """One case of the branching."""

    key: str
    """A hash of the cases that lead here, and so the same in every copy of the tree."""
    parent: Node | None
    assumption: Fact
    depth: int
    """How many of the cases that lead here are the first of their split."""
    split: Split | None = None
    children: tuple[Node, ...] = ()
    absurd: Fact | None = None
    """The contradiction that refutes it."""
    saved: bool = False
    """Whether its split or its contradiction has gone into a piece."""
    hint: bytes | None = None
    """For a process that takes it over."""

    def lineage(self) -> list[Node]:
        """From the root to this node."""
        nodes = [self]
        while nodes[-1].parent is not None:
            nodes.append(nodes[-1].parent)
        return nodes[::-1]

    @property
    def assumed(self) -> tuple[Fact, ...]:
        """The cases that lead here."""
        return tuple(node.assumption for node in self.lineage()[1:])


class Tree:
    """Refutes `limit`, the assumption that the objective is at most `most`.

    `nodes`, `open` and `new` hold nodes by their keys: all, the open ones, and those that have been split or
    refuted since the last piece. Without `certify`, the derivations are not kept.
    """

    def __init__(
        self, pairs: Pairs, most: int, store: ProofStore, *, certify: bool, parity_only: bool
    ) -> None:
        self.pairs, self.most, self.certify, self.parity_only = pairs, most, certify, parity_only
        self.store, self.limit = store, assume_at_most(pairs.weights, most)
        self.root = Node(str(most), None, self.limit, 0)
        self.nodes = {self.root.key: self.root}
        self.open = dict(self.nodes)
        self.new: dict[str, Node] = {}
        self._unchecked: dict[Node, Stored] = {}
        """The nodes that an earlier run claims to have refuted, each with the place of its contradiction."""

    @cached_property
    def key(self) -> str:
        """The name under which the store keeps the pieces of this tree."""
        return key_of(instance_record(self.pairs.instance), self.most, self.parity_only)

    def branch(self, node: Node, split: Split) -> None:
        """Replace an open node by the two cases of a split."""
        record = split.record()
        node.split = split
        self.new[node.key] = self.open.pop(node.key)
        node.children = (
            Node(key_of(node.key, record, 1), node, split.first, node.depth + 1),
            Node(key_of(node.key, record, 0), node, split.second, node.depth),
        )
        for child in node.children:
            self.nodes[child.key] = self.open[child.key] = child

    def close(self, node: Node, absurd: Fact) -> None:
        """Refute an open node. A finished subtree shrinks to one node, unless a piece has some of it."""
        node.absurd = self._kept(absurd)
        self.new[node.key] = self.open.pop(node.key)
        parent = node.parent
        while parent and not parent.saved and all(child.absurd for child in parent.children):
            self._join(parent)
            for child in parent.children:
                del self.nodes[child.key], self.new[child.key]
            parent.split, parent.children = None, ()
            parent = parent.parent

    def refutation(self) -> Fact:
        """Once no node is open and all is confirmed: a contradiction that assumes only `limit`."""
        assert not self.open and not self._unchecked
        for node in reversed(self.nodes.values()):
            if node.absurd is None:
                self._join(node)
        absurd = self.root.absurd
        assert absurd is not None
        return absurd

    def outline(self, nodes: list[Node]) -> Outline:
        """The splits that lead to these nodes."""
        above = {one.key: one for node in nodes for one in node.lineage()}
        return [(key, node.split.record()) for key, node in above.items() if node.split]

    def pack(self, known: Container[LemmaName]) -> tuple[bytes, list[bytes]]:
        """A piece with all that is new, and pieces for the lemmas beneath it that are not `known`."""

        def write(lemmas: LemmaWriter) -> Record:
            facts, new = FactWriter(lemmas), self.new.values()
            closed = [(node.key, node.absurd) for node in new if node.absurd]
            return {
                "splits": [(node.key, node.split.record()) for node in new if node.split],
                "refuted": [(key, facts.write(absurd) if self.certify else None) for key, absurd in closed],
            }

        data, cited = self.store.pack(write)
        return data, list(self.store.pack_lemmas(cited, known))

    def save(self) -> None:
        """Move what is new to the store."""
        if self.new:
            self.take(*self.pack(self.store.lemmas))

    def take(self, data: bytes, lemmas: list[bytes]) -> None:
        """Take up, and keep in the store, what a process of this run has packed."""
        for lemma in lemmas:
            self.store.take_lemma(lemma)
        self._take(self.store.piece_file.put(self.key, data) if self.certify else data)

    def resume(self) -> Iterator[None]:
        """Take up what earlier runs have left. The splits are checked now, and the rest by `confirm`."""
        if self.store.is_lasting and (entries := self.store.piece_file.found(self.key)):
            audit = Audit(self.pairs.instance)
            with self.store.checking():
                for entry in entries:
                    with self.store.doubting(entry):
                        self._take(entry, audit)
                    yield

    def confirm(self) -> Iterator[None]:
        """Check the refutations of earlier runs, and open the nodes of those that fail.

        This waits until they are all that is missing, so that each is checked by one run only.
        """
        claims: dict[WrittenSteps, list[tuple[Node, int]]] = {}
        for node, stored in self._unchecked.items():
            claims.setdefault(stored.piece, []).append((node, stored.number))
        for piece, nodes in claims.items():
            with self.store.checking(), self.store.doubting(piece.data):
                audit = Audit(self.pairs.instance)
                yield from audit.piece(piece, self.parity_only)
                for node, number in nodes:
                    audit.refutes(number, (self.limit, *node.assumed))
                    del self._unchecked[node]
        for node in list(self._unchecked):
            self._reopen(node)

    def follow(self, splits: Outline, audit: Audit | None = None) -> None:
        """Make those of these saved splits whose nodes are open. With an `audit`, each is checked first."""
        for key, record in splits:
            node = self.nodes.get(key)
            if node is None:
                continue
            if node in self._unchecked:  # a run has found its refutation wanting, and has split it
                self._reopen(node)
            if key in self.open:
                if audit is not None:
                    self._audit(node, record, audit)
                self.branch(node, Split.from_record(record, self.pairs))
            if key in self.new:
                self._mark_saved(node)

    def _take(self, data: SupportsBytes, audit: Audit | None = None) -> None:
        """Take up a piece. With an `audit` it is from an earlier run, and its refutations are unchecked."""
        head = head_of(bytes(data))
        piece = WrittenSteps(data, self.store.cites(head))
        self.follow(head["splits"], audit)
        for key, number in head["refuted"]:
            node = self.nodes.get(key)
            if node and not node.split:
                stored = Stored(piece, number)
                if audit is not None:
                    self._unchecked[node] = stored
                node.absurd = self._kept(contradiction(stored))
                self.open.pop(key, None)
                self._mark_saved(node)

    def _reopen(self, node: Node) -> None:
        del self._unchecked[node]
        node.absurd, node.saved = None, False
        self.open[node.key] = node

    def _audit(self, node: Node, record: Record, audit: Audit) -> None:
        """Check that a stored split is well formed, and that its symmetries keep the node's assumptions."""
        audit.inequality(record)
        symmetries = tuple(map(tuple, record["symmetries"]))
        if symmetries:
            # If the parent's split has the same, they are known to keep all the assumptions but the last.
            as_above = node.parent and node.parent.split and node.parent.split.symmetries == symmetries
            to_keep = [node.assumption] if as_above else [self.limit, *node.assumed]
            audit.symmetries(record["symmetries"], to_keep)

    def _mark_saved(self, node: Node) -> None:
        node.saved, node.hint = True, None
        self.new.pop(node.key, None)

    def _join(self, node: Node) -> None:
        """Refute a node whose two children are refuted."""
        first, second = (child.absurd for child in node.children)
        assert node.split and first and second
        node.absurd = node.split.join(first, second) if self.certify else first

    def _kept(self, absurd: Fact) -> Fact:
        return absurd if self.certify else contradiction(Discarded())
