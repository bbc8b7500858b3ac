"""What each part of a proof rests on, and an order in which the parts can be written.

A proof has two levels (see `satcr.model.proof`). A lemma, which is a lower bound for one instance, may cite
other lemmas. Within a lemma, a fact follows from its premises. A certificate lists both bottom up, so that
the checker can read it in one pass.
"""

from __future__ import annotations

from collections.abc import Callable, Container, Iterable, Iterator
from typing import TypeVar

from satcr.model import proof
from satcr.model.proof import Fact, LowerBound

T = TypeVar("T")


def premises_of(fact: Fact) -> Iterable[Fact]:
    """The facts of the same lemma from which this one follows directly."""
    match fact.reason:
        case proof.Refuted(assumption, absurd):
            return assumption, absurd
        case proof.ParityRounding(premise):
            return (premise,)
        case proof.Sum(premises):
            return premises
        case proof.Unsatisfiable(plan):
            limits = (limit for counter in plan.counters for limit in counter.limits if limit is not None)
            return *limits, *plan.cuts
    return ()


def cited_by(bound: LowerBound) -> Iterator[LowerBound]:
    """The lemmas that the proof of `bound` uses directly. One may come more than once."""
    match bound.reason:
        case proof.Reduction(parts):
            yield from (part.bound for part in parts)
        case proof.Copies(lemma):
            yield lemma
        case proof.WrittenSteps(cites=cites):
            yield from cites
        case Fact() as root:
            for fact in bottom_up(root, premises_of, ()):
                if isinstance(fact.reason, proof.MinorBound | proof.MinorBounds):
                    yield fact.reason.lemma
                elif isinstance(fact.reason, proof.Stored):
                    yield from fact.reason.piece.cites


def bottom_up(root: T, beneath: Callable[[T], Iterable[T]], done: Container[T]) -> Iterator[T]:
    """`root` and what lies beneath it, less what is in `done`, each once and before whatever needs it.

    This is a depth-first search with a stack of its own, as branching nests too deeply for recursion.
    """
    if root in done:
        return
    seen = {root}
    stack = [(root, iter(beneath(root)))]
    while stack:
        node, unvisited = stack[-1]
        for below in unvisited:
            if below not in seen and below not in done:
                seen.add(below)
                stack.append((below, iter(beneath(below))))
                break
        else:
            stack.pop()
            yield node
