"""Checks the pieces of a proof that an earlier run has stored, before a search builds on them.

A piece (see `satcr.certificate.pieces`) holds a lemma, or refuted branches of a search tree. It may be
damaged, and a search that believed it could report a wrong bound. So its steps go through the same checker as
those of a certificate. That a proof *rests on parity* means that it uses only the parity equations, which a
lemma must if it is to be applied to minors.
"""

from __future__ import annotations

import io
import json
from collections.abc import Iterator, Sequence
from typing import Any

from satcr.certificate.pieces import STEPS, json_line
from satcr.certificate.records import instance_record
from satcr.checker import facts
from satcr.checker.problem import Problem, read_problem
from satcr.checker.reading import Archive, Budget, field, require
from satcr.checker.sat.clausal import Refutations
from satcr.model.instance import Instance
from satcr.model.proof import Fact, LowerBound, WrittenSteps

NO_LIMIT = 2**50
"""The limits on a stranger's certificate would only turn the user's own long proof away."""

STEPS_A_TURN = 200
"""A long check yields after so many steps, so that the search can be stopped."""


class Audit:
    """Each method raises `Rejected` unless what it is given is true of this instance."""

    def __init__(self, instance: Instance) -> None:
        self._problem = _problem(instance)
        self._derivation = facts.Derivation(self._problem, [], Budget(NO_LIMIT, ""), lambda *_: frozenset())
        self._groups: dict[bytes, facts.Group] = {}

    def lemma(self, lemma: LowerBound) -> None:
        """The lemma's piece proves its value, and rests on parity."""
        assert isinstance(lemma.reason, WrittenSteps)
        *_, last = self._read(lemma.reason)
        require(field(last, "rule") == "conclude", "the lemma has no conclusion")
        proved = self._derivation.conclude(field(last, "fact"))
        require(proved.by_parity and type(lemma.value) is int, "the lemma does not rest on parity")
        require(proved.value == lemma.value, "the lemma proves another value")

    def piece(self, piece: WrittenSteps, by_parity: bool) -> Iterator[None]:
        """Each step of this piece of branches is valid. `refutes` then refers to its facts."""
        for last in self._read(piece):
            require(last is None, "branches have no conclusion")
            yield
        require(self._derivation.by_parity or not by_parity, "the branches do not rest on parity")

    def refutes(self, number: Any, assumed: Sequence[Fact]) -> None:
        """The fact of this number, in the last piece, is a contradiction that assumes only `assumed`."""
        absurd = self._derivation.fact(number)
        used = {self._derivation.facts[i].key() for i in absurd.open}
        require(absurd.is_contradiction, "a branch ends in no contradiction")
        require(used <= {_fact(fact).key() for fact in assumed}, "a branch assumes more than it may")

    def inequality(self, record: Any) -> None:
        """The record is a well-formed inequality on the instance's pairs."""
        self._derivation.add(
            "assume", {name: field(record, name) for name in ("pairs", "coefficients", "bound")}
        )

    def symmetries(self, generators: Any, assumed: Sequence[Fact]) -> None:
        """They keep the instance, and each of these assumptions."""
        key = json_line(generators)
        if key not in self._groups:
            self._groups[key] = facts.Group(self._derivation.table, self._derivation.capacities, generators)
        kept = all(self._groups[key].keeps([_fact(fact)]) for fact in assumed)
        require(kept, "a symmetry does not keep the assumptions")

    def _read(self, piece: WrittenSteps) -> Iterator[Any]:
        """Check the facts, yielding None now and then, and last the step `conclude` if there is one."""
        archive = Archive(io.BytesIO(bytes(piece.data)), NO_LIMIT)
        cited = [facts.Lemma(_problem(lemma.instance), lemma.value, by_parity=True) for lemma in piece.cites]
        refute = Refutations(archive, None, set()).check
        self._derivation = facts.Derivation(self._problem, cited, Budget(NO_LIMIT, ""), refute)
        last = None
        for number, step in enumerate(archive.json_lines(STEPS)):
            require(last is None, "a step follows the conclusion")
            if field(step, "rule") == "conclude":
                last = step
            else:
                self._derivation.add(step["rule"], step)
            if number % STEPS_A_TURN == 0:
                yield None
        yield last


def _problem(instance: Instance) -> Problem:
    return read_problem(json.loads(json_line(instance_record(instance))))


def _fact(fact: Fact) -> facts.Fact:
    return facts.Fact(fact.pairs, fact.coefficients.astype("int64"), fact.bound)
