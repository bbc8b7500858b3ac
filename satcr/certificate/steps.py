"""From the DAG of a lower bound to a list of steps, in which each refers to earlier ones only."""

from __future__ import annotations

import hashlib
from array import array
from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from typing import Any, TypeVar

import numpy as np

from satcr.base.errors import InputError
from satcr.certificate import pieces
from satcr.certificate.records import Record, instance_record
from satcr.model import proof
from satcr.model.instance import Instance
from satcr.model.proof import ClausalProof, Fact, LowerBound, Permutation, Piece, Recipe, Reduction

T = TypeVar("T")


class Lemmas:
    """Hands each step to `emit`. What is shared is written once. `proofs` are the members to be added.

    If `citing_only`, as in a piece, a lemma that a step refers to gets a number but is not written.
    """

    def __init__(self, emit: Callable[[Record], object], citing_only: bool = False) -> None:
        self.emit, self._citing_only = emit, citing_only
        self.proofs: dict[str, Callable[[], Iterable[bytes]]] = {}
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
            case Piece() as piece:
                for step in self.read(piece):
                    self.emit(step)
            case Fact() as fact:
                self.emit({"rule": "conclude", "fact": Facts(self).write(fact)})

    def number(self, lemma: LowerBound) -> int:
        return self.numbers.setdefault(lemma, len(self.numbers)) if self._citing_only else self.numbers[lemma]

    def member(self, format: str, chunks: Callable[[], Iterable[bytes]]) -> str:
        self.proofs[name := f"proofs/{len(self.proofs)}.{format}"] = chunks
        return name

    def read(self, piece: Piece) -> Iterator[Record]:
        """Its steps, with the numbers that lemmas and clausal proofs have here."""
        for step in pieces.steps_of(piece):
            for record in pieces.citing(step):
                record["lemma"] = self.number(piece.cites[record["lemma"]])
            if step["rule"] == "unsatisfiable":
                step["proof"] = self.member(step["proof"][-4:], pieces.proof_in(piece, step["proof"]))
            yield step

    def _parts(self, instance: Instance, reduction: Reduction) -> list[Record]:
        return [
            {"lemma": self.number(part.bound), "vertices": part.vertices}
            | ({"paths": part.paths} if instance.is_plain else {})
            for part in reduction.parts
        ]

    def _write(self, root: LowerBound) -> None:
        for bound in _bottom_up(root, cited_by, self.numbers):
            self.emit({"rule": "instance", **instance_record(bound.instance)})
            self.write_reason(bound)
            self.numbers[bound] = len(self.numbers)


class Facts:
    """The facts of one lemma. Equal assumptions become one, which is what joins pieces together."""

    def __init__(self, lemmas: Lemmas) -> None:
        self.lemmas = lemmas
        self.numbers: dict[Fact, int] = {}
        self.groups: dict[tuple[Permutation, ...], int] = {(): 0}
        self._count = 0
        self._left_sides: dict[bytes, int] = {}
        self._assumed: dict[tuple[bytes, int], int] = {}
        self._pieces: dict[Piece, Sequence[int]] = {}

    def write(self, root: Fact) -> int:
        for fact in _bottom_up(root, _premises, self.numbers):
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
        """`side` is the digest of the left side that the step states."""
        if side is not None:
            if step["rule"] == "assume":
                same = self._assumed.setdefault((side, step["bound"]), self._count)
                if same != self._count:
                    return same
            if (like := self._left_sides.setdefault(side, self._count)) != self._count:
                step = {name: step[name] for name in step if name not in ("pairs", "coefficients")}
                step["like"] = like
        self.lemmas.emit(step)
        self._count += 1
        return self._count - 1

    def _splice(self, piece: Piece) -> Sequence[int]:
        """The numbers here of the facts of the piece, which is written when it is first needed."""
        if piece not in self._pieces:
            facts, groups, sides = array("q"), [0], dict[int, bytes | None]()
            for step in self.lemmas.read(piece):
                if step["rule"] == "group":
                    groups.append(self._group(tuple(map(tuple, step["generators"]))))
                    continue
                if "like" in step:
                    sides[len(facts)] = sides.get(step["like"])
                elif step["rule"] in ("assume", "sum"):
                    sides[len(facts)] = _digest(step["pairs"], step["coefficients"])
                pieces.renumber(step, facts, groups)
                facts.append(self._emit(step, sides.get(len(facts))))
            self._pieces[piece] = facts
        return self._pieces[piece]

    def _step(self, fact: Fact) -> Record:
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
                return {
                    "rule": "minors",
                    "lemma": self.lemmas.number(lemma),
                    "walks": [walk[1 : 1 + walk[0]] for walk in table.tolist()],
                    "copies": copies.tolist(),
                    "multipliers": times.tolist(),
                }
            case proof.Unsatisfiable(recipe, ClausalProof() as refutation):
                member = self.lemmas.member(refutation.format, pieces.proof_of(refutation))
                return {"rule": "unsatisfiable", **self._recipe(recipe), "proof": member}
            case proof.Unsatisfiable() | proof.Discarded():
                raise InputError("this result has no proof: ask for the certificate when solving")
        raise NotImplementedError(f"{type(fact.reason).__name__} cannot be certified")

    def _group(self, generators: tuple[Permutation, ...]) -> int:
        if generators not in self.groups:
            self.lemmas.emit({"rule": "group", "generators": generators})
            self.groups[generators] = len(self.groups)
        return self.groups[generators]

    def _recipe(self, recipe: Recipe) -> Record:
        return {
            "circle": recipe.circle,
            "gauge": recipe.gauge,
            "rotations": recipe.rotations,
            "counters": [
                {
                    "groups": counter.groups,
                    "limits": [None if fact is None else self.numbers[fact] for fact in counter.limits],
                    "binary": counter.binary,
                }
                for counter in recipe.counters
            ],
            "cuts": [self.numbers[cut] for cut in recipe.cuts],
            "group": self._group(recipe.symmetries),
            "lex_order": recipe.lex_order,
            "refinements": [
                [step.edge, step.other]
                if isinstance(step, proof.Ordered)
                else {"orders": step.orders, "paths": step.paths}
                for step in recipe.refinements
            ],
        }


def _inequality(fact: Fact) -> Record:
    values = fact.coefficients.tolist()
    same = len(set(values)) == 1
    return {"pairs": fact.pairs.tolist(), "coefficients": values[0] if same else values, "bound": fact.bound}


def _digest(pairs: Any, coefficients: Any) -> bytes:
    side = np.empty((2, len(pairs)), np.int64)
    side[0], side[1] = pairs, coefficients
    return hashlib.sha256(side.data).digest()


def _premises(fact: Fact) -> Iterable[Fact]:
    match fact.reason:
        case proof.Refuted(assumption, absurd):
            return assumption, absurd
        case proof.ParityRounding(premise):
            return (premise,)
        case proof.Sum(premises):
            return premises
        case proof.Unsatisfiable(recipe):
            limits = (limit for counter in recipe.counters for limit in counter.limits if limit is not None)
            return *limits, *recipe.cuts
    return ()


def cited_by(bound: LowerBound) -> Iterator[LowerBound]:
    match bound.reason:
        case Reduction(parts):
            yield from (part.bound for part in parts)
        case proof.Copies(lemma):
            yield lemma
        case Piece(cites=cites):
            yield from cites
        case Fact() as root:
            for fact in _bottom_up(root, _premises, ()):
                if isinstance(fact.reason, proof.MinorBound | proof.MinorBounds):
                    yield fact.reason.lemma
                elif isinstance(fact.reason, proof.Stored):
                    yield from fact.reason.piece.cites


def _bottom_up(root: T, beneath: Callable[[T], Iterable[T]], done: Container[T]) -> Iterator[T]:
    """What lies beneath `root` and is not in `done`, each once and before whatever needs it.

    Branching nests too deeply for recursion.
    """
    seen = {root}
    stack = [] if root in done else [(root, iter(beneath(root)))]
    while stack:
        for node in stack[-1][1]:
            if node not in seen and node not in done:
                seen.add(node)
                stack.append((node, iter(beneath(node))))
                break
        else:
            yield stack.pop()[0]
