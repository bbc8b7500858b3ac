"""From a proof in memory to the steps of a certificate.

In memory, a lower bound is a directed acyclic graph of lemmas and facts (see `satcr.model.proof`). In a
certificate it is a list of steps, each a JSON object with a `rule`, which refers to earlier steps by number.
docs/certificate-format.md has the rules. Whatever the proof uses twice is written once.

A part of the proof may be a *piece*: steps that were written out earlier, with numbers of their own. Its
steps are copied, and renumbered on the way.
"""

from __future__ import annotations

import hashlib
from array import array
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np

from satcr.base.errors import InputError
from satcr.certificate import pieces
from satcr.certificate.dependencies import bottom_up, cited_by, premises_of
from satcr.certificate.records import Record, instance_record
from satcr.model import proof
from satcr.model.instance import Instance
from satcr.model.proof import (
    ClausalProof,
    Fact,
    FormulaPlan,
    LowerBound,
    Permutation,
    Reduction,
    WrittenSteps,
)


class LemmaWriter:
    """Writes lemmas, by handing each of their steps to `emit`.

    `numbers` has the number of each lemma so far. `proofs` has the clausal proofs to which the steps refer,
    by their names in the zip file, for the caller to add.

    If `citing_only`, as in a piece, a lemma that a step refers to gets a number but is not written.
    """

    def __init__(self, emit: Callable[[Record], object], citing_only: bool = False) -> None:
        self.emit, self._citing_only = emit, citing_only
        self.proofs: dict[str, pieces.ProofSource] = {}
        self.numbers: dict[LowerBound, int] = {}

    def parts(self, bound: LowerBound) -> list[Record]:
        """Write the lemmas that `bound` needs, and return the parts that prove it for its instance."""
        if isinstance(bound.reason, Reduction):
            for part in bound.reason.parts:
                self._write(part.bound)
            return self._parts(bound.instance, bound.reason)
        self._write(bound)
        return [{"lemma": self.numbers[bound], "vertices": list(range(len(bound.instance.vertices)))}]

    def write_reason(self, bound: LowerBound) -> None:
        """The steps of a lemma that follow its instance."""
        match bound.reason:
            case Reduction() as reduction:
                self.emit({"rule": "reduce", "parts": self._parts(bound.instance, reduction)})
            case proof.Euler(girth, sample):
                self.emit({"rule": "euler", "girth": girth, "sample": sample})
            case proof.Copies(lemma, classes, homes):
                self.emit({"rule": "copies", "lemma": self.number(lemma), "classes": classes, "homes": homes})
            case WrittenSteps() as piece:
                for step in self.read(piece):
                    self.emit(step)
            case Fact() as fact:
                self.emit({"rule": "conclude", "fact": FactWriter(self).write(fact)})

    def number(self, lemma: LowerBound) -> int:
        """The number by which a step cites this lemma."""
        if self._citing_only:
            self.numbers.setdefault(lemma, len(self.numbers))
        return self.numbers[lemma]

    def add_proof(self, format: str, source: pieces.ProofSource) -> str:
        """Note a clausal proof that the zip file must hold, and return its name there."""
        name = f"proofs/{len(self.proofs)}.{format}"
        self.proofs[name] = source
        return name

    def read(self, piece: WrittenSteps) -> Iterator[Record]:
        """Its steps, with the numbers that lemmas and clausal proofs have here."""
        for step in pieces.steps_of(piece):
            for record in pieces.citing(step):
                record["lemma"] = self.number(piece.cites[record["lemma"]])
            if step["rule"] == "unsatisfiable":
                format = step["proof"][-len("drat") :]  # or "lrat"
                step["proof"] = self.add_proof(format, pieces.proof_in(piece, step["proof"]))
            yield step

    def _parts(self, instance: Instance, reduction: Reduction) -> list[Record]:
        records = []
        for part in reduction.parts:
            record: Record = {"lemma": self.number(part.bound), "vertices": part.vertices}
            if instance.is_plain:  # any other instance has only subgraphs as parts
                record["paths"] = part.paths
            records.append(record)
        return records

    def _write(self, root: LowerBound) -> None:
        for bound in bottom_up(root, cited_by, self.numbers):
            self.emit({"rule": "instance", **instance_record(bound.instance)})
            self.write_reason(bound)
            self.numbers[bound] = len(self.numbers)


class FactWriter:
    """Writes the facts of one lemma.

    Equal assumptions become one, which is what joins pieces together. The left side of an inequality can be
    long, so a step that repeats one says only that it is `like` that of an earlier fact.
    """

    def __init__(self, lemmas: LemmaWriter) -> None:
        self.lemmas = lemmas
        self.numbers: dict[Fact, int] = {}
        self.groups: dict[tuple[Permutation, ...], int] = {(): 0}
        self._count = 0
        self._left_sides: dict[bytes, int] = {}
        """The first fact with each left side, by the side's digest."""
        self._assumed: dict[tuple[bytes, int], int] = {}
        """Each assumption, by that digest and its bound."""
        self._pieces: dict[WrittenSteps, Sequence[int]] = {}

    def write(self, root: Fact) -> int:
        """Write the fact and all that it rests on, unless that has been done, and return its number."""
        for fact in bottom_up(root, premises_of, self.numbers):
            if isinstance(fact.reason, proof.Stored):
                self.numbers[fact] = self._splice(fact.reason.piece)[fact.reason.number]
            elif isinstance(fact.reason, proof.Assumed | proof.Sum):
                side = _digest(fact.pairs, fact.coefficients)
                stated = {"bound": fact.bound} if side in self._left_sides else _inequality(fact)
                self.numbers[fact] = self._emit(self._step(fact) | stated, side)
            else:
                self.numbers[fact] = self._emit(self._step(fact))
        return self.numbers[root]

    def _emit(self, step: Record, side: bytes | None = None) -> int:
        """The number of the step's fact. `side` is the digest of the left side that the step states."""
        number = self._count
        if side is not None:
            if step["rule"] == "assume":
                first_equal = self._assumed.setdefault((side, step["bound"]), number)
                if first_equal != number:
                    return first_equal
            first_alike = self._left_sides.setdefault(side, number)
            if first_alike != number:
                step = {name: step[name] for name in step if name not in ("pairs", "coefficients")}
                step["like"] = first_alike
        self.lemmas.emit(step)
        self._count += 1
        return number

    def _splice(self, piece: WrittenSteps) -> Sequence[int]:
        """The numbers here of the facts of the piece, which is written when it is first needed."""
        if piece in self._pieces:
            return self._pieces[piece]
        # All three are indexed by the piece's own numbers. Group 0 is the trivial one everywhere.
        facts = array("q")
        groups = [0]
        sides: dict[int, bytes | None] = {}
        for step in self.lemmas.read(piece):
            if step["rule"] == "group":
                groups.append(self._group(tuple(map(tuple, step["generators"]))))
                continue
            own_number = len(facts)
            if "like" in step:
                sides[own_number] = sides.get(step["like"])
            elif step["rule"] in ("assume", "sum"):
                sides[own_number] = _digest(step["pairs"], step["coefficients"])
            pieces.renumber(step, facts, groups)
            facts.append(self._emit(step, sides.get(own_number)))
        self._pieces[piece] = facts
        return facts

    def _step(self, fact: Fact) -> Record:
        """The rule that gives the fact, with its arguments. The premises have been written."""
        number = self.numbers
        match fact.reason:
            case proof.Assumed():
                return {"rule": "assume"}
            case proof.Refuted(assumption, absurd):
                return {"rule": "refute", "assumption": number[assumption], "contradiction": number[absurd]}
            case proof.Given(capacity):
                return {"rule": "capacity", "number": capacity}
            case proof.ParityCut():
                return {"rule": "parity-cut", **_inequality(fact)}
            case proof.ParityRounding(premise):
                return {"rule": "parity-rounding", "premise": number[premise]}
            case proof.Sum(premises, multipliers, divisor, symmetries):
                return {
                    "rule": "sum",
                    "premises": [number[premise] for premise in premises],
                    "multipliers": multipliers,
                    "divisor": divisor,
                    "group": self._group(symmetries),
                }
            case proof.MinorBound(lemma, walks):
                return {"rule": "minor", "lemma": self.lemmas.number(lemma), "walks": walks}
            case proof.MinorBounds(lemma, table, copies, times):
                walks = tuple(vertices[:length] for length, *vertices in table.tolist())
                return {
                    "rule": "minors",
                    "lemma": self.lemmas.number(lemma),
                    "walks": walks,
                    "copies": copies.tolist(),
                    "multipliers": times.tolist(),
                }
            case proof.Unsatisfiable(plan, ClausalProof() as refutation):
                member = self.lemmas.add_proof(refutation.format, pieces.proof_of(refutation))
                return {"rule": "unsatisfiable", **self._plan(plan), "proof": member}
            case proof.Unsatisfiable() | proof.Discarded():
                raise InputError("this result has no proof: ask for the certificate when solving")
        raise NotImplementedError(f"{type(fact.reason).__name__} cannot be certified")

    def _group(self, generators: tuple[Permutation, ...]) -> int:
        """The number of the group of symmetries with these generators. It is written on its first use."""
        if generators not in self.groups:
            self.lemmas.emit({"rule": "group", "generators": generators})
            self.groups[generators] = len(self.groups)
        return self.groups[generators]

    def _plan(self, plan: FormulaPlan) -> Record:
        """The fields from which the checker builds the same CNF formula again."""
        return {
            "circle": plan.circle,
            "gauge": plan.gauge,
            "rotations": plan.rotations,
            "counters": [
                {
                    "groups": counter.groups,
                    "limits": [None if fact is None else self.numbers[fact] for fact in counter.limits],
                    "binary": counter.binary,
                }
                for counter in plan.counters
            ],
            "cuts": [self.numbers[cut] for cut in plan.cuts],
            "group": self._group(plan.symmetries),
            "lex_order": plan.lex_order,
            "refinements": [
                [step.edge, step.other]
                if isinstance(step, proof.Ordered)
                else {"orders": step.orders, "paths": step.paths}
                for step in plan.refinements
            ],
        }


def _inequality(fact: Fact) -> Record:
    """If all coefficients are equal, one number stands for them."""
    values = fact.coefficients.tolist()
    same = len(set(values)) == 1
    return {"pairs": fact.pairs.tolist(), "coefficients": values[0] if same else values, "bound": fact.bound}


def _digest(pairs: Any, coefficients: Any) -> bytes:
    """A hash of the left side of an inequality, which is far shorter than that side."""
    side = np.empty((2, len(pairs)), np.int64)
    side[0], side[1] = pairs, coefficients
    return hashlib.sha256(side.data).digest()
