"""From the DAG of a lower bound to a list of steps, in which each refers to earlier ones only."""

from __future__ import annotations

from collections.abc import Callable, Container, Iterable, Iterator
from typing import TypeVar

from satcr.certificate.records import Record, instance_record
from satcr.model import proof
from satcr.model.errors import InputError
from satcr.model.instance import Instance
from satcr.model.proof import ClausalProof, Fact, LowerBound, Permutation, Recipe, Reduction

T = TypeVar("T")


class Lemmas:
    """Hands each step to `emit`. What is shared is written once. `proofs` are the members to be added."""

    def __init__(self, emit: Callable[[Record], object]) -> None:
        self.emit = emit
        self.proofs: dict[str, ClausalProof] = {}
        self.numbers: dict[LowerBound, int] = {}

    def parts(self, bound: LowerBound) -> list[Record]:
        """Write the lemmas that `bound` needs, and return the parts that prove it for its instance."""
        if isinstance(bound.reason, Reduction):
            for part in bound.reason.parts:
                self._write(part.bound)
            return self._parts(bound.instance, bound.reason)
        self._write(bound)
        return [{"lemma": self.numbers[bound], "vertices": list(range(len(bound.instance.vertices)))}]

    def _parts(self, instance: Instance, reduction: Reduction) -> list[Record]:
        return [
            {"lemma": self.numbers[part.bound], "vertices": part.vertices}
            | ({"paths": part.paths} if instance.is_plain else {})
            for part in reduction.parts
        ]

    def _write(self, root: LowerBound) -> None:
        for bound in _bottom_up(root, _lemmas_beneath, self.numbers):
            self.emit({"rule": "instance", **instance_record(bound.instance)})
            if isinstance(bound.reason, Reduction):
                self.emit({"rule": "reduce", "parts": self._parts(bound.instance, bound.reason)})
            else:
                self.emit({"rule": "conclude", "fact": _Facts(self).write(bound.reason)})
            self.numbers[bound] = len(self.numbers)


class _Facts:
    """The facts of one lemma."""

    def __init__(self, lemmas: Lemmas) -> None:
        self.lemmas = lemmas
        self.numbers: dict[Fact, int] = {}
        self.groups: dict[tuple[Permutation, ...], int] = {(): 0}
        self.left_sides: dict[tuple[bytes, bytes], int] = {}

    def write(self, root: Fact) -> int:
        for fact in _bottom_up(root, _premises, self.numbers):
            self.lemmas.emit(self._step(fact))
            self.numbers[fact] = len(self.numbers)
        return self.numbers[root]

    def _step(self, fact: Fact) -> Record:
        number = self.numbers
        match fact.reason:
            case proof.Assumed():
                return {"rule": "assume", **self._stated(fact)}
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
                    **self._stated(fact),
                    "premises": [number[premise] for premise in premises],
                    "multipliers": multipliers,
                    "divisor": divisor,
                    "group": self._group(symmetries),
                }
            case proof.MinorBound(lemma, walks):
                return {"rule": "minor", "lemma": self.lemmas.numbers[lemma], "walks": walks}
            case proof.Unsatisfiable(recipe, ClausalProof() as refutation):
                member = f"proofs/{len(self.lemmas.proofs)}.{refutation.format}"
                self.lemmas.proofs[member] = refutation
                return {"rule": "unsatisfiable", **self._recipe(recipe), "proof": member}
            case proof.Unsatisfiable() | proof.Discarded():
                raise InputError("this result has no proof: ask for the certificate when solving")
        raise NotImplementedError(f"{type(fact.reason).__name__} cannot be certified")

    def _stated(self, fact: Fact) -> Record:
        like = self.left_sides.setdefault(
            (fact.pairs.tobytes(), fact.coefficients.tobytes()), len(self.numbers)
        )
        return _inequality(fact) if like == len(self.numbers) else {"like": like, "bound": fact.bound}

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


def _lemmas_beneath(bound: LowerBound) -> Iterable[LowerBound]:
    if isinstance(bound.reason, Reduction):
        return [part.bound for part in bound.reason.parts]
    reasons = (fact.reason for fact in _bottom_up(bound.reason, _premises, ()))
    return [reason.lemma for reason in reasons if isinstance(reason, proof.MinorBound)]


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
