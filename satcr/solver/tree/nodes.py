"""What a branching search has done: its splits, and the refutations of its finished subtrees.

What is new in a tree can be packed as a piece, and taken up by another copy of the tree: that of a later run,
or of the process that shares out the work. Nothing in a piece depends on how a node is solved.
"""

from __future__ import annotations

from collections.abc import Container, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import SupportsBytes

from satcr.certificate.pieces import head_of
from satcr.certificate.records import Record, instance_record
from satcr.certificate.steps import Facts, Lemmas
from satcr.certificate.store.audit import Audit
from satcr.certificate.store.library import Library, Name, key_of
from satcr.model.pairs import Pairs
from satcr.model.proof import Discarded, Fact, Piece, Stored, contradiction
from satcr.solver.lp.facts import assume_at_most
from satcr.solver.tree.split import Split


@dataclass(eq=False, slots=True)
class Node:
    """`key` is a hash of the cases that lead here, and `depth` counts the first cases among them.

    It is open until it has a `split` or is `absurd`, and `saved` once that has gone into a piece. Its `hint`
    is for a process that takes it over.
    """

    key: str
    parent: Node | None
    assumption: Fact
    depth: int
    split: Split | None = None
    children: tuple[Node, ...] = ()
    absurd: Fact | None = None
    saved: bool = False
    hint: bytes | None = None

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
    """Refutes `limit`, the assumption that the objective is at most `most`."""

    def __init__(self, pairs: Pairs, most: int, certify: bool, parity_only: bool, library: Library) -> None:
        self.pairs, self.most, self.certify, self.parity_only = pairs, most, certify, parity_only
        self.library, self.limit = library, assume_at_most(pairs.weights, most)
        self.root = Node(str(most), None, self.limit, 0)
        self.nodes = {self.root.key: self.root}
        self.open = dict(self.nodes)
        self.new: dict[str, Node] = {}
        self._unchecked: dict[Node, Stored] = {}

    @cached_property
    def key(self) -> str:
        return key_of(instance_record(self.pairs.instance), self.most, self.parity_only)

    def branch(self, node: Node, split: Split) -> None:
        record = split.record()
        node.split, self.new[node.key] = split, self.open.pop(node.key)
        node.children = tuple(
            Node(key_of(node.key, record, first), node, case, node.depth + first)
            for first, case in ((1, split.first), (0, split.second))
        )
        for child in node.children:
            self.nodes[child.key] = self.open[child.key] = child

    def close(self, node: Node, absurd: Fact) -> None:
        """A finished subtree shrinks to one node, unless a piece already has some of it."""
        node.absurd, self.new[node.key] = self._kept(absurd), self.open.pop(node.key)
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

    def outline(self, nodes: list[Node]) -> list[tuple[str, Record]]:
        """The splits that lead to these nodes."""
        above = {one.key: one for node in nodes for one in node.lineage()}
        return [(key, node.split.record()) for key, node in above.items() if node.split]

    def pack(self, known: Container[Name]) -> tuple[bytes, list[bytes]]:
        """A piece with all that is new, and pieces for the lemmas beneath it that are not `known`."""

        def write(lemmas: Lemmas) -> Record:
            facts, new = Facts(lemmas), self.new.values()
            closed = [(node.key, node.absurd) for node in new if node.absurd]
            return {
                "splits": [(node.key, node.split.record()) for node in new if node.split],
                "refuted": [(key, facts.write(absurd) if self.certify else None) for key, absurd in closed],
            }

        data, cited = self.library.pack(write)
        return data, list(self.library.pack_lemmas(cited, known))

    def save(self) -> None:
        """Move what is new to the library."""
        if self.new:
            self.take(*self.pack(self.library.lemmas))

    def take(self, data: bytes, lemmas: list[bytes]) -> None:
        """Take up, and put on the shelf, what a process of this run has packed."""
        for lemma in lemmas:
            self.library.take_lemma(lemma)
        self._take(self.library.shelf.put(self.key, data) if self.certify else data)

    def resume(self) -> Iterator[None]:
        """Take up what earlier runs have left. The splits are checked now, and the rest by `confirm`."""
        if self.library.is_lasting and (entries := self.library.shelf.found(self.key)):
            audit = Audit(self.pairs.instance)
            with self.library.checking():
                for entry in entries:
                    with self.library.doubting(entry):
                        self._take(entry, audit)
                    yield

    def confirm(self) -> Iterator[None]:
        """Check the refutations of earlier runs, and open the nodes of those that fail.

        This waits until they are all that is missing, so that each is checked by one run only.
        """
        claims: dict[Piece, list[tuple[Node, int]]] = {}
        for node, stored in self._unchecked.items():
            claims.setdefault(stored.piece, []).append((node, stored.number))
        for piece, nodes in claims.items():
            with self.library.checking(), self.library.doubting(piece.data):
                audit = Audit(self.pairs.instance)
                yield from audit.piece(piece, self.parity_only)
                for node, number in nodes:
                    audit.refutes(number, (self.limit, *node.assumed))
                    del self._unchecked[node]
        for node in list(self._unchecked):
            self._reopen(node)

    def follow(self, splits: list[tuple[str, Record]], audit: Audit | None = None) -> None:
        for key, record in splits:
            if (node := self.nodes.get(key)) and node in self._unchecked:  # a run has found it wanting
                self._reopen(node)
            if node := self.open.get(key):
                if audit is not None:
                    self._audit(node, record, audit)
                self.branch(node, Split.from_record(record, self.pairs))
            if node := self.new.get(key):
                self._mark_saved(node)

    def _take(self, data: SupportsBytes, audit: Audit | None = None) -> None:
        head = head_of(bytes(data))
        piece = Piece(data, self.library.cites(head))
        self.follow(head["splits"], audit)
        for key, number in head["refuted"]:
            if (node := self.nodes.get(key)) and not node.split:
                stored = Stored(piece, number)
                if audit is not None:
                    self._unchecked[node] = stored
                node.absurd = self._kept(contradiction(stored))
                self.open.pop(key, None)
                self._mark_saved(node)

    def _reopen(self, node: Node) -> None:
        del self._unchecked[node]
        node.absurd, node.saved, self.open[node.key] = None, False, node

    def _audit(self, node: Node, record: Record, audit: Audit) -> None:
        audit.inequality(record)
        if symmetries := tuple(map(tuple, record["symmetries"])):
            as_above = node.parent and node.parent.split and node.parent.split.symmetries == symmetries
            audit.symmetries(
                record["symmetries"], [node.assumption] if as_above else [self.limit, *node.assumed]
            )

    def _mark_saved(self, node: Node) -> None:
        node.saved, node.hint = True, None
        self.new.pop(node.key, None)

    def _join(self, node: Node) -> None:
        first, second = (child.absurd for child in node.children)
        assert node.split and first and second
        node.absurd = node.split.join(first, second) if self.certify else first

    def _kept(self, absurd: Fact) -> Fact:
        return absurd if self.certify else contradiction(Discarded())
