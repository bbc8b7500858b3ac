"""The rules that derive linear inequalities on x, where x[p] is 1 if pair p crosses and 0 if not.

A *fact* is an inequality c·x ≥ b with a set of *open assumptions*, which are earlier facts. Every rule keeps

    the invariant: a fact holds in every feasible drawing in which its open assumptions hold.

A proof by cases assumes an inequality, derives a contradiction, and so refutes it. A fact with no open
assumption, whose left side is at most the cost, concludes a *lemma*: a lower bound for the instance.

Only capacities, and the rotations and refinements of a SAT step, use more about a drawing than that its x
solves the parity equations (see `Table.parity`). A lemma without them *rests on parity*, and holds for every
such x, drawable or not. The rule `minor` needs that.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from satcr.checker.minors import carry
from satcr.checker.problem import MAX_COEFFICIENT, Problem, Table, components
from satcr.checker.reading import (
    HUGE,
    Array,
    Budget,
    distinct,
    earlier,
    field,
    integer,
    integers,
    items,
    require,
)

NOTHING = np.zeros(0, np.int64)
FITS_64_BITS = 2**62


@dataclass(frozen=True, eq=False)
class Fact:
    """Σ coefficients[i] · x[pairs[i]] ≥ bound, on distinct pairs. `open` has its assumptions' numbers."""

    pairs: Array
    coefficients: Array
    bound: int
    open: frozenset[int] = frozenset()

    @property
    def is_contradiction(self) -> bool:
        """Whether it says 0 ≥ 1, or more."""
        return len(self.pairs) == 0 and self.bound > 0

    @cached_property
    def norm(self) -> int:
        """The sum of the absolute values of the coefficients."""
        return int(np.abs(self.coefficients).sum())

    @property
    def negatives(self) -> int:
        """How many coefficients are negative."""
        return int((self.coefficients < 0).sum())

    def key(self, image: Array | None = None) -> tuple[bytes, bytes, int]:
        """The inequality, or its image under a permutation of the pairs, in a form that can be compared."""
        pairs = (self.pairs if image is None else image[self.pairs]).astype(np.int32)
        order = np.argsort(pairs)
        return pairs[order].tobytes(), self.coefficients[order].tobytes(), self.bound


def open_in(facts: Iterable[Fact]) -> frozenset[int]:
    """The assumptions that are open in any of these facts."""
    return frozenset().union(*(fact.open for fact in facts))


@dataclass(frozen=True, eq=False)
class Lemma:
    """Every feasible drawing costs at least `value`. None says that no drawing is feasible.

    With `by_parity` it rests on parity: the bound holds for every x that solves the parity equations.
    """

    problem: Problem
    value: int | None
    by_parity: bool = False


class Group:
    """Automorphisms that keep the family of capacities, and so take feasible drawings to feasible ones.

    `images[g][p]` is where generator g takes pair p. `orbit[p]` is the least pair of p's orbit, and at that
    pair `orbit_size` has the size of the orbit.
    """

    def __init__(self, table: Table, capacities: list[Fact], generators: list[Any]) -> None:
        self.images = [table.images(distinct(g, "a symmetry's images", table.n, table.n)) for g in generators]
        # A capacity that lets all its pairs cross forbids nothing.
        binding = [fact for fact in capacities if len(fact.pairs) > -fact.bound]
        require(self.keeps(binding), "a symmetry does not keep the capacities")
        sources = np.tile(np.arange(table.size), len(generators))
        self.orbit = components(table.size, sources, np.concatenate([NOTHING, *self.images]))
        self.orbit_size = np.bincount(self.orbit, minlength=table.size)
        self.largest_orbit = int(self.orbit_size.max(initial=1))

    def keeps(self, facts: list[Fact]) -> bool:
        """Whether each generator maps this set of inequalities onto itself."""
        moved = [(fact, image) for fact in facts for image in self.images if not _fixes(image, fact)]
        keys = {fact.key() for fact in facts} if moved else set()
        return all(fact.key(image) in keys for fact, image in moved)


def _fixes(image: Array, fact: Fact) -> bool:
    """Whether each pair of the fact goes to one with the same coefficient. It is quicker than `key`."""
    dense = np.zeros(len(image), np.int64)
    dense[fact.pairs] = fact.coefficients
    return bool((dense[image[fact.pairs]] == fact.coefficients).all())


class Derivation:
    """The facts and groups of one lemma so far, in the order of their numbers. Group 0 is trivial.

    `lemmas` are the earlier lemmas. `check_sat_step` checks a step `unsatisfiable`, and returns the
    assumptions that it rests on. `by_parity` says whether all facts so far rest on parity.
    """

    def __init__(
        self,
        problem: Problem,
        lemmas: list[Lemma],
        budget: Budget,
        check_sat_step: Callable[[Derivation, Any], frozenset[int]],
    ) -> None:
        self.table = Table(problem)
        self.lemmas, self.budget, self.check_sat_step = lemmas, budget, check_sat_step
        self.capacities = [
            Fact(self.table.numbers(pairs), np.full(len(pairs), -1, np.int64), -most)
            for pairs, most in problem.capacities
        ]
        self.facts: list[Fact] = []
        self.by_parity = not problem.capacities
        self.groups = [Group(self.table, self.capacities, [])]
        self._minor_tables: dict[Lemma, Table] = {}

    def add(self, rule: str, step: Any) -> None:
        """Check one step, and give its fact or group the next number."""
        if rule == "group":
            generators = items(field(step, "generators"), "the generators")
            self.budget.spend((len(generators) + 2) * self.table.size + 100)
            self.groups.append(Group(self.table, self.capacities, generators))
            return
        rules = {
            "assume": self._assume,
            "refute": self._refute,
            "capacity": self._capacity,
            "parity-cut": self._parity_cut,
            "parity-rounding": self._parity_rounding,
            "sum": self._sum,
            "minor": self._minor,
            "minors": self._minor,
            "unsatisfiable": self._unsatisfiable,
        }
        require(rule in rules, "the rule is unknown")
        fact = rules[rule](step)
        shares_left_side = rule == "sum" and "like" in step
        self.budget.spend((0 if shares_left_side else len(fact.pairs)) + 4 * len(fact.open) + 40)
        self.facts.append(fact)

    def fact(self, number: Any) -> Fact:
        """The earlier fact that a step refers to."""
        return earlier(self.facts, number, "fact")

    def group(self, number: Any, assumptions: frozenset[int]) -> Group:
        """A group that may be applied to the feasible drawings in which these assumptions hold."""
        group: Group = earlier(self.groups, number, "group")
        require(group.keeps([self.facts[i] for i in assumptions]), "a symmetry does not keep the assumptions")
        return group

    def conclude(self, number: Any) -> Lemma:
        """From c·x ≥ b with no c[p] above the weight of p: as x ≥ 0, the cost is at least c·x, and so b."""
        fact = self.fact(number)
        require(not fact.open, "the conclusion rests on an assumption")
        weights = self.table.weights[fact.pairs]
        require((fact.coefficients <= weights).all(), "the fact is not about the objective")
        return Lemma(self.table.problem, None if fact.is_contradiction else fact.bound, self.by_parity)

    def _stated(self, step: Any, assumptions: frozenset[int] = frozenset()) -> Fact:
        """The inequality that a step states. It is not checked yet."""
        bound = integer(field(step, "bound"), "the bound")
        if "like" in step:
            like = self.fact(step["like"])
            return Fact(like.pairs, like.coefficients, bound, assumptions)
        pairs = distinct(field(step, "pairs"), "the pairs", self.table.size)
        values = field(step, "coefficients")
        if type(values) is int:
            values = [values] * len(pairs)
        integers(values, "the coefficients", 1 - MAX_COEFFICIENT, MAX_COEFFICIENT, len(pairs))
        return Fact(np.array(pairs, np.int64), np.array(values, np.int64), bound, assumptions)

    def _assume(self, step: Any) -> Fact:
        """Any inequality, with itself as its open assumption. Only such a fact is open on its own number."""
        return self._stated(step, frozenset({len(self.facts)}))

    def _refute(self, step: Any) -> Fact:
        """−c·x ≥ 1 − b, if the assumption c·x ≥ b has led to a contradiction.

        Wherever the contradiction's other assumptions hold, c·x ≥ b fails, and c·x is an integer.
        """
        number = field(step, "assumption")
        assumption, contradiction = self.fact(number), self.fact(field(step, "contradiction"))
        require(number in assumption.open, "what is refuted is not an assumption")
        require(contradiction.is_contradiction, "the refutation ends in no contradiction")
        others = contradiction.open - {number}
        return Fact(assumption.pairs, -assumption.coefficients, 1 - assumption.bound, others)

    def _capacity(self, step: Any) -> Fact:
        """−Σ x ≥ −max over the pairs of a capacity, as the drawing is feasible."""
        return earlier(self.capacities, field(step, "number"), "capacity")

    def _parity_cut(self, step: Any) -> Fact:
        """Σ ±x ≥ 1 − k over the pairs of a check, where k signs are minus and the check's parity is not k's.

        Only x = 1 on the k negative pairs and x = 0 on the others would break it, and has the parity of k.
        """
        fact = self._stated(step)
        require((np.abs(fact.coefficients) == 1).all(), "a parity cut's coefficients must be 1 or −1")
        k = fact.negatives
        require(self.table.parity(fact.pairs) != k % 2, "the parity check has the wrong parity")
        require(fact.bound <= 1 - k, "the parity cut's bound is too high")
        return fact

    def _parity_rounding(self, step: Any) -> Fact:
        """c·x ≥ b + 1 from c·x ≥ b, if the pairs with an odd c are a check whose parity is not that of b.

        c·x has the parity of that check, so it is not b.
        """
        premise = self.fact(field(step, "premise"))
        parity = self.table.parity(premise.pairs[premise.coefficients % 2 == 1])
        require(parity != premise.bound % 2, "the bound already has the parity of the sum")
        return Fact(premise.pairs, premise.coefficients, premise.bound + 1, premise.open)

    def _sum(self, step: Any) -> Fact:
        """The stated fact t·x ≥ B, from premises that add up to a·x ≥ b, a group and a divisor D.

        The group keeps the capacities and the assumptions, so each image of a·x ≥ b holds as well. Their
        mean is ā·x ≥ b, where ā is the mean of a on each orbit. As 0 ≤ x ≤ 1,

            D · t·x  =  ā·x + (D·t − ā)·x  ≥  b + Σ min(0, D·t[p] − ā[p]).

        If that is above D·(B − 1), then the integer t·x is at least B.
        """
        premises = [self.fact(number) for number in items(field(step, "premises"), "the premises")]
        multipliers = integers(field(step, "multipliers"), "the multipliers", 0, HUGE, len(premises))
        divisor = integer(field(step, "divisor"), "the divisor", 1)
        stated = self._stated(step, open_in(premises))
        group = self.group(field(step, "group"), stated.open)
        terms = list(zip(multipliers, premises, strict=True))
        b = sum(times * premise.bound for times, premise in terms)
        require(
            b - _overload(terms, group, divisor, stated) > divisor * (stated.bound - 1),
            "the sum, less what it overloads pairs by, is below the bound",
        )
        return stated

    def _minor(self, step: Any) -> Fact:
        """A lemma's bound on a copy of its graph that is made of walks; or for `minors`, a sum of these.

        The module `minors` says why it holds.
        """
        lemma: Lemma = earlier(self.lemmas, field(step, "lemma"), "lemma")
        require(lemma.by_parity, "a minor's lemma must be proved from parity alone")
        assert lemma.value is not None  # the chords solve the parity equations
        if lemma not in self._minor_tables:
            self.budget.spend(2 * len(lemma.problem.edges) ** 2)
            self._minor_tables[lemma] = Table(lemma.problem)
        minor, walks = self._minor_tables[lemma], field(step, "walks")
        if step["rule"] == "minor":
            items(walks, "the walks", minor.m)
            copies, multipliers = [[e] for e in range(minor.m)], [1]  # one copy, in which e has walk e
        else:
            copies = field(step, "copies")
            multipliers = integers(field(step, "multipliers"), "the multipliers", 0, MAX_COEFFICIENT)
        pairs, coefficients = carry(minor, self.table, walks, copies, multipliers)
        return Fact(pairs, coefficients, lemma.value * sum(multipliers))

    def _unsatisfiable(self, step: Any) -> Fact:
        """A contradiction, open on the assumptions of the facts in a refuted formula. See the folder sat."""
        assumptions = self.check_sat_step(self, step)
        if step["rotations"] or step["refinements"]:
            self.by_parity = False
        return Fact(NOTHING, NOTHING, 1, assumptions)


def _overload(terms: list[tuple[int, Fact]], group: Group, divisor: int, stated: Fact) -> int:
    """Σ max(0, ā[p] − D·t[p]) in the rule `sum`, rounded up on each orbit, which is against the certificate.

    `terms` are the premises with their multipliers.
    """
    # No number below is larger than this. Where it does not fit, the arrays hold Python integers.
    largest = (
        sum(times * (fact.norm + 1) for times, fact in [*terms, (divisor, stated)]) * group.largest_orbit
    )
    kind = np.int64 if largest < FITS_64_BITS else object
    # `load` and `shortfall` have an entry for each orbit, at its least pair. `target` is D·t.
    load, target, shortfall = np.zeros((3, len(group.orbit)), kind)
    for times, premise in terms:
        np.add.at(load, group.orbit[premise.pairs], premise.coefficients.astype(kind) * times)
    target[stated.pairs] = stated.coefficients.astype(kind) * divisor
    # ā is an orbit's load over its size. To stay with integers, divide last.
    size = group.orbit_size[group.orbit].astype(kind)
    np.add.at(shortfall, group.orbit, np.minimum(0, target * size - load[group.orbit]))
    return -int((shortfall // size).sum())
