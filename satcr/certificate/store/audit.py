"""Stored pieces of a proof go through the certificate checker before the search builds on them."""

from __future__ import annotations

import io
import json
from collections.abc import Iterator, Sequence
from itertools import count
from typing import Any

from satcr.certificate.pieces import STEPS, line
from satcr.certificate.records import instance_record
from satcr.checker import facts
from satcr.checker.clausal import Refutations
from satcr.checker.problem import Problem, read_problem
from satcr.checker.reading import Archive, Budget, field, require
from satcr.model.instance import Instance
from satcr.model.proof import Fact, LowerBound, Piece

NO_LIMIT = 2**50
"""The limits on a stranger's certificate would only turn the user's own long proof away."""


class Audit:
    """Each method raises `Rejected` unless what it is given is true of this instance."""

    def __init__(self, instance: Instance) -> None:
        self._problem = _problem(instance)
        self._derivation = facts.Derivation(self._problem, [], Budget(NO_LIMIT, ""), lambda *_: frozenset())
        self._groups: dict[bytes, facts.Group] = {}

    def lemma(self, lemma: LowerBound) -> None:
        assert isinstance(lemma.reason, Piece)
        *_, last = self._read(lemma.reason)
        require(field(last, "rule") == "conclude", "the lemma has no conclusion")
        proved = self._derivation.conclude(field(last, "fact"))
        require(proved.by_parity and type(lemma.value) is int, "the lemma does not rest on parity")
        require(proved.value == lemma.value, "the lemma proves another value")

    def piece(self, piece: Piece, by_parity: bool) -> Iterator[None]:
        """Its steps follow. `refutes` then refers to it."""
        for last in self._read(piece):
            require(last is None, "branches have no conclusion")
            yield
        require(self._derivation.by_parity or not by_parity, "the branches do not rest on parity")

    def refutes(self, number: Any, assumed: Sequence[Fact]) -> None:
        absurd = self._derivation.fact(number)
        used = {self._derivation.facts[i].key() for i in absurd.open}
        require(absurd.is_contradiction, "a branch ends in no contradiction")
        require(used <= {_fact(fact).key() for fact in assumed}, "a branch assumes more than it may")

    def inequality(self, record: Any) -> None:
        self._derivation.add(
            "assume", {name: field(record, name) for name in ("pairs", "coefficients", "bound")}
        )

    def symmetries(self, generators: Any, assumed: Sequence[Fact]) -> None:
        """They keep the instance, and each of these assumptions."""
        if (key := line(generators)) not in self._groups:
            self._groups[key] = facts.Group(self._derivation.table, self._derivation.capacities, generators)
        kept = all(self._groups[key].keeps([_fact(fact)]) for fact in assumed)
        require(kept, "a symmetry does not keep the assumptions")

    def _read(self, piece: Piece) -> Iterator[Any]:
        """Check the facts, yielding None now and then, and last the step `conclude` if there is one."""
        archive = Archive(io.BytesIO(bytes(piece.data)), NO_LIMIT)
        cited = [facts.Lemma(_problem(lemma.instance), lemma.value, by_parity=True) for lemma in piece.cites]
        refute = Refutations(archive, None, set()).check
        self._derivation = facts.Derivation(self._problem, cited, Budget(NO_LIMIT, ""), refute)
        last, counted = None, count()
        for step in archive.json_lines(STEPS):
            require(last is None, "a step follows the conclusion")
            if field(step, "rule") == "conclude":
                last = step
            else:
                self._derivation.add(step["rule"], step)
            if next(counted) % 200 == 0:
                yield None
        yield last


def _problem(instance: Instance) -> Problem:
    return read_problem(json.loads(line(instance_record(instance))))


def _fact(fact: Fact) -> facts.Fact:
    return facts.Fact(fact.pairs, fact.coefficients.astype("int64"), fact.bound)
