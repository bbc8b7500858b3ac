"""Where a search keeps the finished parts of its proof, so that they leave memory and outlast a kill.

There are three kinds:
- *LemmaWriter*: lower bounds for the small graphs, called patterns, whose minors give the LP its cuts. They
are
  found by their instance.
- *Refuted branches* of a search tree, found by the tree's key. `satcr.solver.tree` packs and reads them.
- The *cuts* of the LP at the root, which are only a start for the next LP.

The first two are stored as pieces (see `satcr.certificate.pieces`) in one file. Worker processes send their
work home in the same form. What an earlier run has left is checked before it is used.
"""

from __future__ import annotations

import hashlib
import io
from collections.abc import Callable, Container, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from functools import partial
from pathlib import Path
from typing import Any

from satcr.base.errors import InputError
from satcr.base.files import make_folder, remove_drafts, write_atomically
from satcr.base.interrupts import is_interrupt
from satcr.certificate.dependencies import cited_by
from satcr.certificate.pieces import HEAD, StepArchive, head_of, json_line
from satcr.certificate.records import Record, instance_from, instance_record
from satcr.certificate.steps import LemmaWriter
from satcr.certificate.store.audit import Audit
from satcr.certificate.store.piece_file import PieceFile
from satcr.checker.reading import Rejected
from satcr.model.instance import Instance
from satcr.model.proof import Discarded, LowerBound, WrittenSteps, contradiction

LemmaName = tuple[str, int]
"""A lemma: the key of its instance, and its value."""


def key_of(*values: Any) -> str:
    """A hash of JSON values, in the 32 characters that a key has in the file."""
    return hashlib.sha256(json_line(values)).hexdigest()[:32]


def name_of(lemma: LowerBound) -> LemmaName:
    return key_of(instance_record(lemma.instance)), lemma.value or 0


class ProofStore:
    """With a `path` it outlasts the process. Its lemmas must rest on parity alone, as those of patterns do.

    `notice` hears of stored work that is not believed, and `checking` surrounds a check that may be long.
    """

    def __init__(
        self,
        path: Path | None = None,
        notice: Callable[[str], None] = lambda _: None,
        checking: Callable[[], AbstractContextManager[None]] = nullcontext,
    ) -> None:
        self.piece_file, self._notice, self.checking = PieceFile(path), notice, checking
        self.lemmas: dict[LemmaName, LowerBound] = {}
        self._looked_for: set[str] = set()
        self._cuts_failure: InputError | None = None

    @property
    def failure(self) -> InputError | None:
        """Why some work could not be saved. A search that is being closed cannot raise that itself."""
        return self.piece_file.failure or self._cuts_failure

    @property
    def is_lasting(self) -> bool:
        return self.piece_file.path is not None

    def cuts_file(self, instance: Instance) -> Path:
        """For the root LP of this instance. Unlike a piece, this file is replaced again and again."""
        assert self.piece_file.path is not None
        return self.piece_file.path.with_suffix("") / f"{key_of(instance_record(instance))}.npz"

    def keep_cuts(self, instance: Instance, data: bytes) -> None:
        """Replace the instance's `cuts_file`."""
        path = self.cuts_file(instance)
        try:
            remove_drafts(make_folder(path.parent))
            write_atomically(path, data)
        except InputError as error:
            self._cuts_failure = error
            raise

    def find(self, instance: Instance) -> LowerBound | None:
        """The best lemma that is known of this instance."""
        key = key_of(instance_record(instance))
        self._recall(key)
        values = [value for other_key, value in self.lemmas if other_key == key]
        return self.lemmas[key, max(values)] if values else None

    def keep(self, lemma: LowerBound) -> LowerBound:
        """Store the lemma with all that it cites, and return it with a piece as its proof."""
        for data in self.pack_lemmas([lemma], self.lemmas):
            self.take_lemma(data)
        return self.lemmas[name_of(lemma)]

    def share(self, lemmas: list[LowerBound], certify: bool) -> dict[LemmaName, LowerBound]:
        """These lemmas and all others, in a form that can be pickled: a proof in memory is too deep."""
        for lemma in lemmas:
            if certify:
                self.keep(lemma)
            else:
                self.lemmas[name_of(lemma)] = LowerBound(
                    lemma.instance, lemma.value, contradiction(Discarded())
                )
        return dict(self.lemmas)

    def pack(self, write: Callable[[LemmaWriter], Record]) -> tuple[bytes, list[LowerBound]]:
        """The piece with the steps that `write` writes and the head that it returns, and what it cites."""
        file = io.BytesIO()
        with StepArchive(file) as archive:
            lemmas = LemmaWriter(archive.emit, citing_only=True)
            head = write(lemmas)
            archive.finish(lemmas.proofs, HEAD, head | {"cites": list(map(name_of, lemmas.numbers))})
        return file.getvalue(), list(lemmas.numbers)

    def pack_lemmas(self, lemmas: list[LowerBound], known: Container[LemmaName]) -> Iterator[bytes]:
        """Pieces for those that are not `known`, each after those that it cites."""
        for lemma in lemmas:
            if name_of(lemma) not in known:
                yield from self.pack_lemmas(list(dict.fromkeys(cited_by(lemma))), known)
                data, _ = self.pack(partial(_write_lemma, lemma))
                yield data

    def take_lemma(self, data: bytes) -> None:
        """Add the piece of a lemma. It is not checked, so this run must have made it."""
        lemma = self._lemma(data)
        key, value = name_of(lemma)
        if (key, value) not in self.lemmas:
            if self.is_lasting:
                self.piece_file.put(key, data)
            self.lemmas[key, value] = lemma

    def cites(self, head: Record) -> tuple[LowerBound, ...]:
        """The lemmas that the piece with this head cites. Raises KeyError if one is not known."""
        for key, _ in head["cites"]:
            self._recall(key)
        return tuple(self.lemmas[key, value] for key, value in head["cites"])

    def detach(self) -> None:
        """For a forked process, which must not write to the file of its parent."""
        self.piece_file = PieceFile()

    @contextmanager
    def doubting(self, entry: object) -> Iterator[None]:
        """The block checks an entry of an earlier run. If that fails, the run goes on without it."""
        try:
            yield
        except MemoryError:
            raise
        except Exception as error:  # damage can make zipfile, json or a look-up fail in any way
            if is_interrupt(error):
                raise
            cause = error if isinstance(error, Rejected) else "it is damaged, or cites something that is"
            self._notice(f"{self.piece_file.path}: {entry} is not used: {cause}")

    def _recall(self, key: str) -> None:
        """Check and take up the lemmas that earlier runs have left under this key, once."""
        if key not in self._looked_for:
            self._looked_for.add(key)
            for entry in self.piece_file.found(key):
                with self.checking(), self.doubting(entry):
                    lemma = self._lemma(bytes(entry))
                    Audit(lemma.instance).lemma(lemma)
                    self.lemmas.setdefault(name_of(lemma), lemma)

    def _lemma(self, data: bytes) -> LowerBound:
        head = head_of(data)
        return LowerBound(
            instance_from(head["instance"]), head["value"], WrittenSteps(data, self.cites(head))
        )


def _write_lemma(lemma: LowerBound, writer: LemmaWriter) -> Record:
    writer.write_reason(lemma)
    return {"instance": instance_record(lemma.instance), "value": lemma.value}
